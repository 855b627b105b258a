//! One LPD connection.

use super::control::{ControlFile, MOST_FILES};
use super::copies::take_copies;
use super::parser::{LpdEvent, LpdParser};
use super::status::listing;
use crate::serve::config::Printer;
use crate::serve::intake::{Intake, on_disk};
use crate::serve::lifecycle::{Hold, Job, NO_NAME, Refused, Request};
use crate::serve::peer::Peer;
use crate::serve::server::Server;
use crate::serve::spool::{Packing, ReceivedDocument, key_of};
use rustix::net::sockopt;
use std::time::Duration;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::time::timeout;

/// An AS/400 is silent while it transforms a file. It gets this many times `idle_seconds`.
const PATIENCE: u32 = 10;
/// After one NUL of a file whose length was given as 0, this much silence says that it is empty.
const EMPTY_AFTER: Duration = Duration::from_secs(2);
const NO_SUCH_QUEUE: Refused = Refused::NotPossible("no printer has the queue's name");

pub struct Receiver<'a> {
    server: &'a Server,
    peer: Peer,
    printer: Option<&'a Printer>,
    /// The data file that is coming, with its name.
    coming: Option<(Vec<u8>, Intake)>,
    /// Those that no whole job has yet. An empty one is `None`.
    files: Vec<(Vec<u8>, Option<ReceivedDocument>)>,
    controls: Vec<ControlFile>,
    is_done: bool,
}

impl<'a> Receiver<'a> {
    pub fn new(server: &'a Server, peer: Peer) -> Self {
        Self {
            server,
            peer,
            printer: None,
            coming: None,
            files: Vec::new(),
            controls: Vec::new(),
            is_done: false,
        }
    }

    pub async fn receive(mut self, socket: &mut TcpStream) -> Result<(), Refused> {
        let patience = self.server.config.limits.idle() * PATIENCE;
        let mut parser = LpdParser::default();
        let mut bytes = vec![0; 32 * 1024];
        while !self.is_done {
            let may_be_empty = parser.may_be_empty();
            let patience = if may_be_empty { EMPTY_AFTER } else { patience };
            let length = match timeout(patience, socket.read(&mut bytes)).await {
                Ok(Ok(0)) => break,
                Ok(Ok(length)) => length,
                Err(_) if may_be_empty => {
                    self.files.extend(self.coming.take().map(|(name, _)| (name, None)));
                    parser.close().map_err(Refused::NotPossible)?;
                    self.handle(LpdEvent::Acknowledge, socket).await?;
                    continue;
                }
                // Such a sender waits for no answer, and may not send the job again.
                _ if parser.is_open_ended() => {
                    self.end_data().await?;
                    return self
                        .hold_the_rest("Its connection broke, so its end may be missing.")
                        .await;
                }
                _ if self.coming.is_none() && self.files.is_empty() => return Ok(()),
                _ => return Err(Refused::BrokenOff),
            };
            let mut input = &bytes[..length];
            while let Some(event) = parser.next(&mut input).map_err(Refused::NotPossible)?
                && !self.is_done
            {
                self.handle(event, socket).await?;
            }
        }
        if let Some(event) = parser.close().map_err(Refused::NotPossible)?
            && !self.is_done
        {
            self.handle(event, socket).await?;
        }
        self.hold_the_rest("Its sender closed the connection before the job was whole.").await
    }

    async fn handle(&mut self, event: LpdEvent, socket: &mut TcpStream) -> Result<(), Refused> {
        let config = &self.server.config;
        let mut answer = vec![0];
        match event {
            LpdEvent::Receive(queue) => {
                self.printer = Some(config.printer(&queue).ok_or(NO_SUCH_QUEUE)?)
            }
            LpdEvent::Data(bytes) => {
                return match &mut self.coming {
                    Some((_, intake)) => intake.add(bytes.into()).await,
                    None => Ok(()),
                };
            }
            LpdEvent::DataStart(name, length) => {
                // Until the file is stored the connection ends with a reset, even if the server is killed.
                let _ = sockopt::set_socket_linger(
                    &*socket,
                    length.is_none().then_some(Duration::ZERO),
                );
                self.begin_data(name, length)?;
            }
            LpdEvent::DataEnd => self.end_data().await?,
            LpdEvent::Control(control) if self.controls.len() < MOST_FILES => {
                self.controls.push(control)
            }
            LpdEvent::Control(_) => {
                return Err(Refused::NotPossible("it has too many control files"));
            }
            LpdEvent::Acknowledge => {}
            LpdEvent::Abort => {
                self.files.clear();
                self.controls.clear();
            }
            LpdEvent::End => self.is_done = true,
            LpdEvent::List(queue) => {
                let list = |printer: &Printer| {
                    listing(&printer.name, &self.peer, &self.server.spooler.queues())
                };
                answer = config.printer(&queue).map_or("unknown printer\n".into(), list).into();
                self.is_done = true;
            }
            LpdEvent::Remove { queue, user, jobs } => {
                answer = self
                    .remove(config.printer(&queue).ok_or(NO_SUCH_QUEUE)?, &user, &jobs)
                    .await?
                    .into();
                self.is_done = true;
            }
        }
        let jobs = self.submit_whole_jobs().await?;
        if self.coming.is_none() {
            let _ = sockopt::set_socket_linger(&*socket, None);
        }
        let sent = timeout(config.limits.idle(), socket.write_all(&answer)).await;
        let spooler = self.server.spooler.clone();
        if matches!(sent, Ok(Ok(()))) && !jobs.is_empty() {
            let note = move || {
                jobs.into_iter()
                    .try_for_each(|id| spooler.change(id, Request::Acknowledged).map(drop))
            };
            // The sender has its answer, whatever becomes of this.
            let _ = on_disk(note).await;
        }
        Ok(())
    }

    fn begin_data(&mut self, name: Vec<u8>, length: Option<u64>) -> Result<(), Refused> {
        let limits = &self.server.config.limits;
        let waiting: u64 = self.files.iter().flat_map(|file| &file.1).map(|file| file.bytes).sum();
        if waiting + length.unwrap_or(0) > limits.document_bytes() || self.files.len() >= MOST_FILES
        {
            return Err(Refused::TooLarge(limits.largest_document()));
        }
        let intake =
            Intake::new(&self.server.spooler, self.printer.ok_or(NO_SUCH_QUEUE)?, Packing::None);
        self.coming = Some((name, intake));
        Ok(())
    }

    async fn end_data(&mut self) -> Result<(), Refused> {
        if let Some((name, mut intake)) = self.coming.take() {
            self.files.push((name, intake.finish().await?));
        }
        Ok(())
    }

    /// Gives their ids.
    async fn submit_whole_jobs(&mut self) -> Result<Vec<u32>, Refused> {
        let mut ids = Vec::new();
        loop {
            let is_whole = |control: &ControlFile| {
                control
                    .files
                    .iter()
                    .all(|printed| self.files.iter().any(|file| file.0 == printed.name))
            };
            let Some(at) = self.controls.iter().position(is_whole) else { return Ok(ids) };
            let control = self.controls.remove(at);
            ids.extend(self.submit(&control, self.peer.new_job()).await?);
        }
    }

    /// A job for each of the control file's data files that is there, and otherwise like `job`.
    async fn submit(&mut self, control: &ControlFile, job: Job) -> Result<Vec<u32>, Refused> {
        let printer = self.printer.ok_or(NO_SUCH_QUEUE)?;
        let mut ids = Vec::new();
        for (number, printed) in control.files.iter().enumerate() {
            let place = self.files.iter().position(|file| file.0 == printed.name);
            let Some(mut document) = place.and_then(|at| self.files.remove(at).1) else { continue };
            let counted = on_disk(move || Ok((take_copies(&mut document)?, document)));
            let (in_file, document) = counted.await?;
            let copies = in_file * printed.copies as u64;
            let copies = (copies > 1).then(|| format!("copies={copies}"));
            let carriage_control =
                printed.has_carriage_control.then(|| "CarriageControl=ASA".into());
            let options: Vec<String> = copies.into_iter().chain(carriage_control).collect();
            if !printer.takes(&options) {
                return Err(Refused::NotPossible("it asks for too many copies"));
            }
            let name = control.title_of(number).unwrap_or(NO_NAME);
            let about = format!("{} {} {} {name}", self.peer.address, printer.name, document.bytes);
            let job = Job {
                printer: printer.name.clone(),
                name: name.into(),
                user: if control.user.is_empty() {
                    self.peer.address.to_string()
                } else {
                    control.user.clone()
                },
                form: printer.form_of(&options).unwrap_or_default(),
                options,
                unacknowledged: Some(key_of(&[about.as_bytes(), &printed.name])),
                ..job.clone()
            };
            let spooler = self.server.spooler.clone();
            ids.push(on_disk(move || spooler.admit_with(job, document)).await?.id);
        }
        Ok(ids)
    }

    /// Files whose job never became whole were acknowledged, so they are kept for a person to judge.
    async fn hold_the_rest(&mut self, why: &str) -> Result<(), Refused> {
        let job = Job {
            hold: Hold::Asked,
            message: format!("{why} Look at it before you release it."),
            ..self.peer.new_job()
        };
        for control in std::mem::take(&mut self.controls) {
            self.submit(&control, job.clone()).await?;
        }
        let lines: Vec<Vec<u8>> =
            self.files.iter().map(|file| [b"l", &file.0[..], b"\n"].concat()).collect();
        if !lines.is_empty() {
            self.submit(&ControlFile::parse(&lines.concat()), job).await?;
        }
        Ok(())
    }

    /// Cancels the named jobs of this user from this address, or with no names the first.
    async fn remove(
        &self,
        printer: &Printer,
        user: &str,
        named: &[String],
    ) -> Result<String, Refused> {
        let is_own = |job: &&Job| {
            job.printer == printer.name
                && self.peer.has_sent(job)
                && job.user == user
                && !job.is_finished()
        };
        let is_named = |job: &&Job| {
            named.is_empty() || named.iter().any(|name| *name == job.id.to_string() || name == user)
        };
        let most = if named.is_empty() { 1 } else { usize::MAX };
        let ids: Vec<u32> = self
            .server
            .spooler
            .queues()
            .jobs()
            .filter(is_own)
            .filter(is_named)
            .map(|job| job.id)
            .take(most)
            .collect();
        let spooler = self.server.spooler.clone();
        let cancel = move |id: u32| {
            spooler.change(id, Request::Cancel).map(|_| format!("job {id} dequeued\n"))
        };
        on_disk(move || ids.into_iter().map(cancel).collect()).await
    }
}
