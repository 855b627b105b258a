//! The one way for a document from the network into the spool. The disk is written on other threads.

use super::config::Printer;
use super::lifecycle::{Job, Refused};
use super::spool::{Arrival, Packing, ReceivedDocument, Spooler};
use crate::input::is_packed;
use crate::settings::ControlCodes;
use axum::body::Bytes;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A client that trickles bytes must not hold its connection for ever.
const LONGEST_ARRIVAL: Duration = Duration::from_secs(60 * 60);

pub async fn on_disk<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, Refused> + Send + 'static,
) -> Result<T, Refused> {
    tokio::task::spawn_blocking(work)
        .await
        .unwrap_or_else(|error| Err(std::io::Error::other(error).into()))
}

/// Admits a job whose page the server draws itself.
pub async fn admit_own_page(spooler: &Arc<Spooler>, job: Job) -> Result<Job, Refused> {
    let spooler = spooler.clone();
    on_disk(move || {
        spooler.admit_with(job, ReceivedDocument { file: spooler.store.new_file()?, bytes: 0 })
    })
    .await
}

pub struct Intake {
    spooler: Arc<Spooler>,
    /// `None` is told from the first bytes.
    packing: Option<Packing>,
    arrival: Option<Arrival>,
    start: Instant,
}

impl Intake {
    pub fn new(spooler: &Arc<Spooler>, printer: &Printer, named: Packing) -> Self {
        let is_as_named = named != Packing::None || printer.control_codes == ControlCodes::Printer;
        Self { packing: is_as_named.then_some(named), ..Self::as_it_comes(spooler) }
    }

    /// For a file that is no printer's.
    pub fn as_it_comes(spooler: &Arc<Spooler>) -> Self {
        Self {
            spooler: spooler.clone(),
            packing: Some(Packing::None),
            arrival: None,
            start: Instant::now(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.arrival.is_none()
    }

    /// How long the document has been coming.
    pub fn age(&self) -> Duration {
        if self.is_empty() { Duration::ZERO } else { self.start.elapsed() }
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
        let spooler = self.spooler.clone();
        let begun = self.arrival.take();
        let arrival = on_disk(move || {
            let mut arrival = begun.map_or_else(|| Arrival::new(spooler, packing), Ok)?;
            arrival.add(&bytes).map(|()| arrival)
        });
        self.arrival = Some(arrival.await?);
        Ok(())
    }

    /// The document, if any came. Another may follow.
    pub async fn finish(&mut self) -> Result<Option<ReceivedDocument>, Refused> {
        let arrival = self.arrival.take();
        on_disk(move || arrival.map(Arrival::finish).transpose()).await
    }

    /// Makes the document this job's, if any came.
    pub async fn submit(&mut self, job: Job) -> Result<Option<Job>, Refused> {
        let Some(document) = self.finish().await? else { return Ok(None) };
        let spooler = self.spooler.clone();
        on_disk(move || spooler.admit_with(job, document)).await.map(Some)
    }
}
