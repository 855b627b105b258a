//! Takes connections, and limits how many are open.

use std::net::IpAddr;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use tokio::net::{TcpListener, TcpStream};

/// One address on the network gets this share of the connections at most.
const SHARE: usize = 4;
const OUT_OF_DESCRIPTORS_PAUSE: Duration = Duration::from_millis(100);

pub async fn accept(listener: &TcpListener) -> (TcpStream, IpAddr) {
    loop {
        match listener.accept().await {
            Ok((socket, peer)) => return (socket, peer.ip().to_canonical()),
            Err(_) => tokio::time::sleep(OUT_OF_DESCRIPTORS_PAUSE).await,
        }
    }
}

#[derive(Clone)]
pub struct Seats {
    taken: Arc<Mutex<Vec<IpAddr>>>,
    most: usize,
}

/// It is free again once dropped.
pub struct Seat(Seats, IpAddr);

impl Seats {
    pub fn new(most: u32) -> Self {
        Self { taken: Arc::default(), most: most as usize }
    }

    fn taken(&self) -> MutexGuard<'_, Vec<IpAddr>> {
        self.taken.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn take(&self, peer: IpAddr) -> Option<Seat> {
        let mut taken = self.taken();
        let own = taken.iter().filter(|&&other| other == peer && !peer.is_loopback()).count();
        (taken.len() < self.most && own < self.most.div_ceil(SHARE)).then(|| {
            taken.push(peer);
            Seat(self.clone(), peer)
        })
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        let mut taken = self.0.taken();
        taken.iter().position(|&other| other == self.1).map(|at| taken.swap_remove(at));
    }
}
