//! Gives each of a printer's jobs its turn, once the device is ready.

use super::turn::{Lots, Step, Turn};
use super::{RETRY, check_files, filing, report};
use crate::job::Lot;
use crate::job::message::load;
use crate::serve::child::Child;
use crate::serve::config::Printer;
use crate::serve::device::{Address, Connection, Link, Trouble, Wire};
use crate::serve::life::{Job, Outcome, Progress, Refused};
use crate::serve::spool::{Part, Spooler};
use crate::serve::task::{Task, Work};
use crate::settings::forms::Alignment;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use std::io::{self, BufReader, PipeReader};
use std::time::Instant;

const MOMENT: Timespec = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };

pub fn run(printer: &Printer, spooler: &Spooler) {
    let name = &printer.name;
    let mut was_special = false;
    while let Some(next) = spooler.wait_for(|queues| queues.next_to_print(name).cloned()) {
        if !check_files(spooler, &next) {
            continue;
        }
        if is_out_of_line(&next) {
            report(spooler, next.id, || Progress::OutOfLine);
            continue;
        }
        let outcome = match &printer.device {
            Address::Port(connection) => {
                locate(printer, spooler);
                let link = connect(name, connection, &mut was_special, spooler);
                link.and_then(|link| Some(send(printer, begin(&next, spooler)?, link, spooler)))
            }
            Address::Virtual { options, .. } => {
                begin(&next, spooler).map(|job| filing::file(printer, &job, options, spooler))
            }
        };
        if outcome.is_some() || spooler.queues().next_to_print(name).is_none() {
            spooler.show_trouble(name, None);
        }
        outcome.inspect(|outcome| report(spooler, next.id, || Progress::Ended(outcome.clone())));
    }
}

/// A job may wait for its form, and the printer be aligned once that is loaded.
fn is_out_of_line(job: &Job) -> bool {
    let laid_out = job.prepared.filter(|prepared| !prepared.is_passed_on);
    laid_out.is_some_and(|prepared| {
        Alignment::of(&job.printer, job.form.as_deref()).is_ok_and(|now| now != prepared.alignment)
    })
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
        Err(error) => Some(Trouble::Unreachable(error.to_string())),
    };
    let pause = trouble.as_ref().map(|_| if link.is_ok() { RETRY * 3 } else { RETRY });
    spooler.show_trouble(printer, trouble);
    pause.inspect(|&pause| std::thread::sleep(pause));
    link.ok().filter(|_| pause.is_none())
}

/// The job as it is now, if it is still the next.
fn begin(next: &Job, spooler: &Spooler) -> Option<Job> {
    let begun = spooler.change(next.id, Progress::Begun);
    if matches!(begun, Err(Refused::Disk(_))) {
        std::thread::sleep(RETRY);
    }
    begun.ok()
}

fn send(printer: &Printer, job: Job, link: Link, spooler: &Spooler) -> Outcome {
    let lots = match ChildLots::start(printer, &job, spooler) {
        Ok(lots) => lots,
        Err(error) => return Outcome::Unsent(format!("Sending failed ({error})")),
    };
    let start = Instant::now();
    let mut turn = Turn::new(job, link, lots, spooler);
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
