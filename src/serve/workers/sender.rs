//! Gives each of a printer's jobs its turn, once the device is ready.

use super::turn::{Lots, Step, Turn};
use super::{RETRY, check_files, filing, office, report};
use crate::files::stored::load;
use crate::job::Lot;
use crate::serve::child::Child;
use crate::serve::config::Printer;
use crate::serve::device::{Address, Connection, Link, LpdWire, Port, Trouble, Wire};
use crate::serve::life::{Job, Outcome, Progress, Queues, Refused};
use crate::serve::server::Server;
use crate::serve::spool::{Part, Spooler};
use crate::serve::task::{Task, Work};
use crate::settings::forms::Alignment;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use std::io::{self, BufReader, PipeReader};
use std::time::{Duration, Instant};

const MOMENT: Timespec = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };

pub fn run(server: &Server, name: &str) {
    let spooler = &server.spooler;
    let mut was_special = false;
    let pick =
        |queues: &Queues| queues.next_to_print(name).filter(|_| server.has_printer(name)).cloned();
    while let Some(next) = spooler.wait_for(pick) {
        let server = &server.renewed();
        let Some(printer) = server.config.printer(name).filter(|_| check_files(spooler, &next))
        else {
            continue;
        };
        if is_out_of_line(printer, &next) {
            report(spooler, next.id, || Progress::OutOfLine);
            continue;
        }
        let begin = || begin(server, printer, &next);
        let outcome = match &printer.device {
            Address::Port(connection) => {
                locate(printer, spooler);
                let link = connect(name, connection, &mut was_special, spooler);
                link.and_then(|link| Some(send(printer, begin()?, link, &connection.port, spooler)))
            }
            Address::Office(office) => {
                let is_ready =
                    show_or_wait(name, office::trouble(server, office), RETRY * 4, spooler);
                is_ready
                    .then(begin)
                    .flatten()
                    .map(|job| office::send(server, printer, office, &job))
            }
            Address::Virtual { options, .. } => {
                begin().map(|job| filing::print_virtually(server, printer, &job, options))
            }
        };
        if outcome.is_some() || spooler.queues().next_to_print(name).is_none() {
            spooler.show_trouble(name, None);
        }
        if let Some(outcome) = outcome {
            report(spooler, next.id, || Progress::Ended(outcome.clone()));
        }
    }
}

/// A job may wait for its form, and the printer be aligned once that is loaded.
fn is_out_of_line(printer: &Printer, job: &Job) -> bool {
    let laid_out = job.prepared.filter(|prepared| !prepared.is_passed_on);
    laid_out.is_some_and(|prepared| {
        let form = job.form.as_deref();
        ![0, printer.stamp(form)].contains(&prepared.stamp)
            || Alignment::of(&job.printer, form).is_ok_and(|now| now != prepared.alignment)
    })
}

/// Shows whether a printer that has nothing to print is plugged in. One on the network is not asked.
pub fn look_at_idle(printer: &Printer, was_special: &mut bool, spooler: &Spooler) {
    let is_idle = |queues: &Queues| {
        queues.printing_on(&printer.name).or(queues.next_on_device(&printer.name)).is_none()
    };
    let missing = match &printer.device {
        Address::Port(Connection { port, .. }) if port.is_missing(was_special) => {
            Some(Trouble::of_error(&port.in_words(), &io::ErrorKind::NotFound.into()))
        }
        _ => None,
    };
    if is_idle(&spooler.queues()) {
        spooler.show_trouble(&printer.name, missing);
    }
}

/// Two printers have one device if they have any place in common.
pub fn locate(printer: &Printer, spooler: &Spooler) {
    if let Address::Port(connection) = &printer.device {
        let places = connection.port.places();
        spooler.note(|queues| queues.note_places(&printer.name, places));
    }
}

/// `None`, after a pause, if the device is not ready.
fn connect(
    printer: &str,
    connection: &Connection,
    was_special: &mut bool,
    spooler: &Spooler,
) -> Option<Link> {
    // Finding its places may have shown that another printer has the device.
    spooler.queues().next_to_print(printer)?;
    let mut link = Link::open(connection, was_special);
    let trouble = match &mut link {
        Ok(link) => link.trouble(),
        Err(error) => Some(Trouble::of_error(&connection.port.in_words(), error)),
    };
    let pause = if link.is_ok() { RETRY * 3 } else { RETRY };
    let is_ready = show_or_wait(printer, trouble, pause, spooler);
    link.ok().filter(|_| is_ready)
}

/// Says whether there is no trouble.
fn show_or_wait(
    printer: &str,
    trouble: Option<Trouble>,
    pause: Duration,
    spooler: &Spooler,
) -> bool {
    let is_ready = trouble.is_none();
    spooler.show_trouble(printer, trouble);
    if !is_ready {
        spooler.pause(pause);
    }
    is_ready
}

/// The job as it is now, if it is still the next. It is filed only now, so that the archive has what
/// was printed, and not what was cancelled while it waited.
fn begin(server: &Server, printer: &Printer, next: &Job) -> Option<Job> {
    let spooler = &server.spooler;
    let must_be_filed = spooler.queues().must_be_filed(next);
    let filed = if must_be_filed {
        spooler.change(next.id, filing::archive(server, printer, next)?).map(drop)
    } else {
        Ok(())
    };
    let begun = filed.and_then(|()| spooler.change(next.id, Progress::Begun));
    if matches!(begun, Err(Refused::Disk(_))) {
        std::thread::sleep(RETRY);
    }
    begun.ok()
}

fn send(printer: &Printer, job: Job, link: Link, port: &Port, spooler: &Spooler) -> Outcome {
    let start = || ChildLots::start(printer, &job, spooler).map_err(|error| error.to_string());
    let sent = start().and_then(|lots| match port {
        Port::Lpd(queue) => {
            let wire = LpdWire::new(link, queue, &job, lots.length()?);
            Ok(take_turn(job.clone(), wire, start()?, spooler))
        }
        _ => Ok(take_turn(job.clone(), link, lots, spooler)),
    });
    sent.unwrap_or_else(|why| Outcome::Unsent(format!("Sending failed ({why})")))
}

fn take_turn(job: Job, wire: impl Wire, lots: ChildLots, spooler: &Spooler) -> Outcome {
    let start = Instant::now();
    let mut turn = Turn::new(job, wire, lots, spooler);
    loop {
        match turn.step(spooler, start.elapsed()) {
            Step::Going => {}
            Step::WaitingForDisk => std::thread::sleep(RETRY),
            Step::Ended(outcome) => return outcome,
        }
    }
}

/// A stream is anyone's bytes, so a child follows it.
struct ChildLots {
    child: Option<Child>,
    pipe: BufReader<PipeReader>,
}

impl ChildLots {
    fn start(printer: &Printer, job: &Job, spooler: &Spooler) -> io::Result<Self> {
        let store = &spooler.store;
        let (ours, theirs) = io::pipe()?;
        let bytes = job.prepared.map_or(0, |prepared| prepared.bytes);
        let task = Task::new(printer, job, Work::Send { extent: job.extent(), bytes });
        let child = Child::start(&task, &store.path(job.id, Part::Stream), theirs, store)?;
        Ok(Self { child: Some(child), pipe: BufReader::new(ours) })
    }

    fn length(mut self) -> Result<u64, String> {
        let mut length = 0;
        loop {
            let Some(lot) = self.next_lot()? else { continue };
            length += lot.bytes.len() as u64;
            if lot.is_last {
                return Ok(length);
            }
        }
    }
}

impl Lots for ChildLots {
    fn next_lot(&mut self) -> Result<Option<Lot>, String> {
        let mut watched = [PollFd::new(self.pipe.get_ref(), PollFlags::IN)];
        if self.pipe.buffer().is_empty()
            && !poll(&mut watched, Some(&MOMENT)).is_ok_and(|ready| ready > 0)
        {
            return Ok(None);
        }
        load(&mut self.pipe).map(Some).map_err(|error| {
            let failure = self.child.take().and_then(|child| child.finish(|| true).err());
            failure.map_or(error.to_string(), |failure| failure.into_cause())
        })
    }
}
