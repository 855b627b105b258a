//! Takes a document from the network into the spool. The disk is written on other threads.

use super::config::Printer;
use super::spool::{Arrival, Packing, Queues, Refused};
use crate::job::is_packed;
use crate::settings::ControlCodes;
use axum::body::Bytes;
use std::sync::Arc;
use std::time::{Duration, Instant};
use tempfile::NamedTempFile;

/// A client that trickles bytes must not hold its connection for ever.
const LONGEST_ARRIVAL: Duration = Duration::from_secs(60 * 60);

pub async fn on_disk<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, Refused> + Send + 'static,
) -> Result<T, Refused> {
    tokio::task::spawn_blocking(work)
        .await
        .unwrap_or_else(|error| Err(std::io::Error::other(error).into()))
}

pub struct Intake {
    queues: Arc<Queues>,
    /// `None` is told from the first bytes.
    packing: Option<Packing>,
    arrival: Option<Arrival>,
    start: Instant,
}

impl Intake {
    pub fn new(queues: &Arc<Queues>, printer: &Printer, named: Packing) -> Self {
        let is_as_named = named != Packing::None || printer.control_codes == ControlCodes::Printer;
        Self {
            queues: queues.clone(),
            packing: is_as_named.then_some(named),
            arrival: None,
            start: Instant::now(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.arrival.is_none()
    }

    pub async fn add(&mut self, bytes: Bytes) -> Result<(), Refused> {
        if bytes.is_empty() {
            return Ok(());
        }
        if self.is_empty() {
            self.start = Instant::now();
        } else if self.start.elapsed() > LONGEST_ARRIVAL {
            return Err(Refused::BrokenOff);
        }
        let packing =
            self.packing.unwrap_or(if is_packed(&bytes) { Packing::Gzip } else { Packing::None });
        let (queues, begun) = (self.queues.clone(), self.arrival.take());
        let arrival = on_disk(move || {
            let mut arrival = begun.map_or_else(|| Arrival::new(queues, packing), Ok)?;
            arrival.add(&bytes).map(|()| arrival)
        });
        self.arrival = Some(arrival.await?);
        Ok(())
    }

    /// The document and its size, if any came. Another may follow.
    pub async fn finish(&mut self) -> Result<Option<(NamedTempFile, u64)>, Refused> {
        let arrival = self.arrival.take();
        on_disk(move || arrival.map(Arrival::finish).transpose()).await
    }
}
