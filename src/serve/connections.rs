//! Takes connections, and limits how many are open.

use super::config::Config;
use super::lifecycle::Refused;
use crate::report::{Context, Result};
use std::net::{IpAddr, SocketAddr};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use tokio::net::{TcpListener, TcpStream};

/// One address on the network gets this share of the connections at most.
const SHARE: usize = 4;
const OUT_OF_DESCRIPTORS_PAUSE: Duration = Duration::from_millis(100);

pub async fn bind(address: SocketAddr) -> Result<(TcpListener, SocketAddr)> {
    let listener = TcpListener::bind(address).await;
    let bound = listener.and_then(|listener| listener.local_addr().map(|own| (listener, own)));
    bound.doing(format!(
        "listen on {address} (stop what uses that port, or set another in the settings file)"
    ))
}

pub async fn accept(listener: &TcpListener) -> (TcpStream, IpAddr) {
    loop {
        match listener.accept().await {
            Ok((socket, peer)) => return (socket, peer.ip().to_canonical()),
            Err(_) => tokio::time::sleep(OUT_OF_DESCRIPTORS_PAUSE).await,
        }
    }
}

#[derive(Clone)]
pub struct ConnectionLimit {
    open: Arc<Mutex<Vec<IpAddr>>>,
    most: usize,
}

/// For one connection. It is free again once dropped.
pub struct Permit(ConnectionLimit, IpAddr);

impl ConnectionLimit {
    pub fn new(most: u32) -> Self {
        Self { open: Arc::default(), most: most as usize }
    }

    fn open(&self) -> MutexGuard<'_, Vec<IpAddr>> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For a port that has no way to ask who is calling but the address.
    pub fn admit(&self, peer: IpAddr, config: &Config) -> Result<Permit, Refused> {
        if !config.allows(peer) {
            return Err(Refused::NotPossible("the address is not in `allow`"));
        }
        self.take(peer).ok_or(Refused::NotPossible("the port is at its limit of connections"))
    }

    pub fn take(&self, peer: IpAddr) -> Option<Permit> {
        let mut open = self.open();
        let own = open.iter().filter(|&&other| other == peer && !peer.is_loopback()).count();
        (open.len() < self.most && own < self.most.div_ceil(SHARE)).then(|| {
            open.push(peer);
            Permit(self.clone(), peer)
        })
    }
}

impl Drop for Permit {
    fn drop(&mut self) {
        let mut open = self.0.open();
        if let Some(at) = open.iter().position(|&other| other == self.1) {
            open.swap_remove(at);
        }
    }
}
