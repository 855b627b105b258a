//! A printer's raw port.
//!
//! Takes whatever comes, and gives the intake a job that ends at a close, a silence or a receipt's cut. A sender
//! whose bytes were not kept gets a reset, which is the only way to tell it.

mod parts;
mod till;

use super::config::Printer;
use super::connections::{ConnectionLimit, accept, bind};
use super::intake::{Intake, on_disk};
use super::lifecycle::{Activity, Job, RAW_NAME, Refused, Request, Status};
use super::peer::Peer;
use super::server::{OpenPort, Server};
use super::spool::Packing;
use crate::serve::lifecycle::Hold;
use axum::body::Bytes;
use parts::PartCutter;
use rustix::net::sockopt;
use std::io;
use std::net::SocketAddr;
use std::time::{Duration, Instant};
use till::{Heard, Till};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::time::timeout;

/// Bytes that have come for this many times the pause that would end them are printed anyway.
const PAUSES_TO_A_PART: u32 = 3;
/// A sender that has left the paper in mid-form keeps others waiting for this many times
/// `idle_seconds`.
const PATIENCE_IN_MID_FORM: u32 = 10;

/// A drawer's pulse that belongs to a receipt follows its cut within this.
const AFTER_RECEIPT: Duration = Duration::from_millis(200);

/// Closes the ports that the settings no longer have, and opens the new ones.
pub async fn open_ports(server: &Server) -> crate::report::Result<()> {
    let mut open = server.raw_ports.lock().await;
    let wanted_by = |name: &str| server.config.printer(name).and_then(|printer| printer.raw_port);
    for (_, old) in
        open.extract_if(.., |name, port| wanted_by(name) != Some(port.wanted)).collect::<Vec<_>>()
    {
        old.task.abort();
        let _ = old.task.await;
    }
    for printer in &server.config.printers {
        if open.contains_key(&printer.name) {
            continue;
        }
        let Some(wanted) = printer.raw_port else {
            continue;
        };
        let (listener, address) = bind(SocketAddr::new(server.config.listen.ip(), wanted)).await?;
        let task = tokio::spawn(listen(server.clone(), listener, printer.name.clone()));
        open.insert(printer.name.clone(), OpenPort { wanted, address, task });
    }
    Ok(())
}

async fn listen(server: Server, listener: TcpListener, printer: String) {
    let limit = ConnectionLimit::new(server.config.limits.connections);
    loop {
        let (mut socket, peer) = accept(&listener).await;
        // Until all that came is stored, the connection ends with a reset, even if the server is
        // killed.
        let _ = sockopt::set_socket_linger(&socket, Some(Duration::ZERO));
        let server = server.renewed();
        let printer = printer.clone();
        let permit = limit.admit(peer, &server.config);
        tokio::spawn(async move {
            let outcome = match permit {
                Err(refusal) => Err(refusal),
                Ok(_permit) => match server.config.printer(&printer) {
                    Some(printer) => {
                        let peer = Peer::of(&socket, peer).await;
                        Sender::new(&server, peer, printer).receive(&mut socket).await
                    }
                    None => Err(Refused::NotPossible("its printer has been removed")),
                },
            };
            match outcome {
                Ok(()) => drop(sockopt::set_socket_linger(&socket, None)),
                Err(refusal) => log::warn!("a raw job from {peer} is refused: {refusal}"),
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

struct Sender<'a> {
    server: &'a Server,
    printer: &'a Printer,
    peer: Peer,
    intake: Intake,
    parts: PartCutter,
    /// For a receipt printer.
    till: Option<Till>,
    last_part: Option<u32>,
}

impl Drop for Sender<'_> {
    fn drop(&mut self) {
        if !self.intake.is_empty() {
            log::warn!(
                "a raw job from {} was still arriving, and its sender gets a reset",
                self.peer.address
            );
        }
    }
}

impl<'a> Sender<'a> {
    fn new(server: &'a Server, peer: Peer, printer: &'a Printer) -> Self {
        let intake = Intake::new(&server.spooler, printer, Packing::None);
        Self {
            server,
            printer,
            peer,
            intake,
            parts: PartCutter::new(printer.lines_per_form),
            till: printer.model.rules().is_for_receipts.then(|| Till::new(&printer.model)),
            last_part: None,
        }
    }

    async fn receive(mut self, socket: &mut TcpStream) -> Result<(), Refused> {
        let limits = &self.server.config.limits;
        let pause = Duration::from_secs(limits.raw_idle_seconds.into());
        let mut bytes = vec![0; 32 * 1024];
        let mut last_heard = Instant::now();
        sockopt::set_socket_keepalive(&*socket, true).map_err(io::Error::from)?;
        loop {
            let has_ended = self.till.as_ref().is_some_and(Till::may_have_ended);
            let wait = if has_ended {
                AFTER_RECEIPT
            } else if self.intake.is_empty() {
                pause.min(limits.idle())
            } else {
                pause
            };
            match timeout(wait, socket.read(&mut bytes)).await {
                Ok(Ok(0)) => break,
                Ok(Ok(length)) => {
                    last_heard = Instant::now();
                    self.hear(&bytes[..length], socket, pause * PAUSES_TO_A_PART).await?;
                }
                Ok(Err(error)) if self.intake.is_empty() => {
                    log::info!("the raw connection from {} broke ({error})", self.peer.address);
                    return Ok(());
                }
                Ok(Err(error)) => {
                    let message = format!(
                        "Its connection broke ({error}), so its end may be missing. Look at it before you release it."
                    );
                    return self.submit(Job { hold: Hold::Asked, message, ..Job::default() }).await;
                }
                Err(_) if has_ended => {
                    if let Some(till) = &mut self.till {
                        till.end_job();
                    }
                    self.end_job().await?;
                }
                Err(_) if !self.intake.is_empty() => self.submit_part().await?,
                Err(_) if last_heard.elapsed() >= self.longest_silence() => break,
                Err(_) => {}
            }
        }
        if let Some(till) = &self.till {
            self.intake.add(Bytes::copy_from_slice(till.rest())).await?;
        }
        self.end_job().await
    }

    async fn end_job(&mut self) -> Result<(), Refused> {
        self.parts.begin_another();
        let ended = match self.last_part {
            Some(last) if self.intake.is_empty() => {
                let spooler = self.server.spooler.clone();
                // A last part that has been cancelled meanwhile has nothing left to end.
                on_disk(move || spooler.change(last, Request::EndParts).map(drop).or(Ok(()))).await
            }
            _ => self.submit(Job::default()).await,
        };
        self.last_part = None;
        ended
    }

    async fn hear(
        &mut self,
        bytes: &[u8],
        socket: &mut TcpStream,
        period: Duration,
    ) -> Result<(), Refused> {
        if self.last_part.is_none() && self.intake.is_empty() && is_from_browser(bytes) {
            return Err(Refused::NotPossible(
                "it is a browser's request; the web page is on the server's other port",
            ));
        }
        let Some(till) = &mut self.till else { return self.add(bytes, period).await };
        for heard in till.hear(bytes) {
            match heard {
                Heard::Bytes(bytes) => self.add(&bytes, period).await?,
                Heard::EndOfJob => self.end_job().await?,
                Heard::Question(question) => {
                    let answer = {
                        let queues = self.server.spooler.queues();
                        let is_stopped =
                            Status::of(&self.printer.name, &queues).activity == Activity::Stopped;
                        question.answer(queues.trouble_of(&self.printer.name), is_stopped)
                    };
                    // A till that does not listen still has its receipt printed.
                    let _ = timeout(AFTER_RECEIPT, socket.write_all(&[answer])).await;
                }
            }
        }
        Ok(())
    }

    fn longest_silence(&self) -> Duration {
        let limits = &self.server.config.limits;
        let keeps_others_waiting = || {
            Status::of(&self.printer.name, &self.server.spooler.queues()).stopped_by
                == self.last_part
        };
        match self.last_part {
            // A till keeps its connection from one sale to the next.
            None if self.till.as_ref().is_some_and(Till::has_spoken) => {
                limits.longest_raw_silence()
            }
            None => limits.idle(),
            Some(_) if keeps_others_waiting() => limits.idle() * PATIENCE_IN_MID_FORM,
            Some(_) => limits.longest_raw_silence(),
        }
    }

    async fn add(&mut self, bytes: &[u8], period: Duration) -> Result<(), Refused> {
        let periods = self.intake.age().div_duration_f64(period) as u32;
        let Some(end) = self.parts.end_in(bytes, periods) else {
            return self.intake.add(Bytes::copy_from_slice(bytes)).await;
        };
        let (own, rest) = bytes.split_at(end);
        self.intake.add(Bytes::copy_from_slice(own)).await?;
        self.submit_part().await?;
        if !rest.is_empty() {
            self.parts.end_in(rest, 0);
        }
        self.intake.add(Bytes::copy_from_slice(rest)).await
    }

    async fn submit_part(&mut self) -> Result<(), Refused> {
        self.parts.begin_another();
        self.submit(Job { awaits_more: true, ..Job::default() }).await
    }

    async fn submit(&mut self, job: Job) -> Result<(), Refused> {
        let own = self.peer.new_job();
        let job = Job {
            printer: self.printer.name.clone(),
            name: RAW_NAME.into(),
            user: self.peer.address.to_string(),
            client: own.client,
            account: own.account,
            follows: self.last_part,
            form: self.printer.form_of(&[]).unwrap_or_default(),
            ..job
        };
        self.last_part = self.intake.submit(job).await?.map(|job| job.id).or(self.last_part);
        Ok(())
    }
}
