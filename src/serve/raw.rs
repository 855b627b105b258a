//! A printer's raw port: whatever comes is a job, which ends at a close or a silence.

use super::intake::{Intake, on_disk};
use super::seats::{Seats, accept};
use super::server::Server;
use super::spool::{Job, Packing, Refused, State};
use axum::body::Bytes;
use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;
use tokio::io::AsyncReadExt;
use tokio::net::{TcpListener, TcpStream};
use tokio::time::timeout;

/// Emulators hold their connection open between jobs.
const LONGEST_SILENCE: Duration = Duration::from_secs(24 * 60 * 60);

/// `printer` is its place in the settings.
pub async fn listen(server: Arc<Server>, listener: TcpListener, printer: usize) {
    let seats = Seats::new(server.config.limits.connections);
    loop {
        let (mut socket, peer) = accept(&listener).await;
        let (server, seat) = (server.clone(), seats.take(peer));
        tokio::spawn(async move {
            let outcome = match seat {
                _ if !server.config.allows(peer) => {
                    Err(Refused::NotPossible("the address is not in `allow`"))
                }
                None => Err(Refused::NotPossible("the port is at its limit of connections")),
                Some(_) => receive(&server, &mut socket, peer, printer).await,
            };
            if let Err(refusal) = outcome {
                log::warn!("a raw job from {peer} is refused: {refusal}");
                // A reset is the only way to tell the sender.
                let _ = rustix::net::sockopt::set_socket_linger(&socket, Some(Duration::ZERO));
            }
        });
    }
}

/// Any web page can make a browser send a request to any port.
fn is_from_browser(start: &[u8]) -> bool {
    let line = start.split(|&byte| byte == b'\r').next().unwrap_or_default();
    let is_request = [&b"GET /"[..], b"POST /", b"HEAD /", b"OPTIONS /"]
        .iter()
        .any(|verb| line.starts_with(verb));
    (is_request && line.ends_with(b" HTTP/1.1")) || start.starts_with(b"\x16\x03\x01")
}

async fn receive(
    server: &Server,
    socket: &mut TcpStream,
    peer: IpAddr,
    printer: usize,
) -> Result<(), Refused> {
    let (printer, pause) = (
        &server.config.printers[printer],
        Duration::from_secs(server.config.limits.raw_idle_seconds.into()),
    );
    let (mut intake, mut bytes) =
        (Intake::new(&server.queues, printer, Packing::None), vec![0; 32 * 1024]);
    rustix::net::sockopt::set_socket_keepalive(&*socket, true).map_err(std::io::Error::from)?;
    loop {
        let read = timeout(
            if intake.is_empty() { LONGEST_SILENCE } else { pause },
            socket.read(&mut bytes),
        )
        .await;
        if let Ok(Ok(length @ 1..)) = read {
            if intake.is_empty() && is_from_browser(&bytes[..length]) {
                return Err(Refused::NotPossible(
                    "it is a browser's request; the web page is on the server's other port",
                ));
            }
            intake.add(Bytes::copy_from_slice(&bytes[..length])).await?;
            continue;
        }
        let Some(document) = intake.finish().await? else { return Ok(()) };
        let mut job = Job {
            printer: printer.name.clone(),
            name: "Raw port".into(),
            user: peer.to_string(),
            client: Some(peer),
            ..Job::default()
        };
        if let Ok(Err(error)) = &read {
            (job.state, job.message) = (
                State::Held,
                format!(
                    "Its connection broke ({error}), so its end may be missing. Look at it before you release it."
                ),
            );
        }
        let queues = server.queues.clone();
        on_disk(move || queues.accept_with(job, document)).await?;
        if read.is_ok() {
            return Ok(());
        }
    }
}
