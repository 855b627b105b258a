//! Gives each of a printer's jobs its turn, once the device is ready.

use super::probing::Watch;
use super::reporting::{RETRY, check_files, report};
use super::sending::{Sending, Step};
use super::{filing, office};
use crate::output::Chunks;
use crate::serve::child::stream_and_index;
use crate::serve::config::Printer;
use crate::serve::device::{Address, Connection, LpdWire, Opened, Port, Trouble, Wire};
use crate::serve::lifecycle::{Job, Outcome, Queues, Refused, WorkerNews};
use crate::serve::server::Server;
use crate::serve::spool::Spooler;
use crate::worker::Failure;
use std::fs::File;
use std::io;
use std::time::{Duration, Instant};

pub fn run(server: &Server, name: &str) {
    let spooler = &server.spooler;
    let mut watch = Watch::new("");
    let pick = |queues: &Queues| {
        if server.has_printer(name) { queues.next_to_print(name).cloned() } else { None }
    };
    let mut patience = Duration::ZERO;
    while !spooler.queues().is_stopping {
        let next = spooler.wait_a_while(std::mem::replace(&mut patience, RETRY), pick);
        let server = &server.renewed();
        let Some(printer) = server.config.printer(name) else {
            spooler.show_trouble(name, None);
            continue;
        };
        watch.follow(printer, spooler);
        let Some(next) = next else {
            spooler.queues().note_archive_fault(name, None);
            watch.look(printer, spooler);
            continue;
        };
        if !check_files(spooler, &next) {
            continue;
        }
        if printer.has_changed_under(&next) {
            report(spooler, next.id, || WorkerNews::OutOfLine);
            continue;
        }
        if !filing::can_file(server, printer, &next) {
            spooler.pause(RETRY * 2);
            continue;
        }
        let begin = || begin(server, printer, &next);
        let outcome = match &printer.device {
            Address::Port(connection) => {
                locate(printer, spooler);
                // A part may begin or end inside a command, where no question can be put.
                let may_ask =
                    printer.answers_questions && next.follows.is_none() && !next.awaits_more;
                let link =
                    connect(name, connection, || watch.device.open(connection, may_ask), spooler);
                link.and_then(|link| Some(send(printer, begin()?, link, &connection.port, spooler)))
            }
            Address::Office(office) => {
                let abilities = office::abilities(server, office);
                show_or_wait(name, abilities.clone().err(), RETRY * 4, spooler);
                let send =
                    |abilities| Some(office::send(server, printer, office, &abilities, &begin()?));
                abilities.ok().and_then(send)
            }
            Address::Virtual { options, .. } => {
                begin().map(|job| filing::print_virtually(server, printer, &job, options))
            }
        };
        watch.has_had_job();
        if outcome.is_some() || spooler.queues().next_to_print(name).is_none() {
            spooler.show_trouble(name, None);
        }
        if let Some(outcome) = outcome {
            report(spooler, next.id, || WorkerNews::Ended(outcome.clone()));
        }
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
    open: impl FnOnce() -> io::Result<Opened>,
    spooler: &Spooler,
) -> Option<Opened> {
    // Finding its places may have shown that another printer has the device.
    spooler.queues().next_to_print(printer)?;
    let mut link = open();
    let trouble = match &mut link {
        Ok(link) => link.trouble(),
        Err(error) => Some(Trouble::of_error(&connection.port.in_words(), error)),
    };
    let pause = if link.is_ok() { RETRY * 3 } else { RETRY };
    let is_ready = show_or_wait(printer, trouble, pause, spooler);
    if is_ready { link.ok() } else { None }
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
    let begun = filed.and_then(|()| spooler.change(next.id, WorkerNews::Begun));
    if matches!(begun, Err(Refused::Disk(_))) {
        std::thread::sleep(RETRY);
    }
    begun.ok()
}

fn send(printer: &Printer, job: Job, link: Opened, port: &Port, spooler: &Spooler) -> Outcome {
    try_to_send(printer, job, link, port, spooler).unwrap_or_else(|failure| {
        Outcome::Unsent(format!("Sending failed ({})", failure.into_cause()))
    })
}

fn try_to_send(
    printer: &Printer,
    job: Job,
    link: Opened,
    port: &Port,
    spooler: &Spooler,
) -> Result<Outcome, Failure> {
    let [stream, index] = stream_and_index(printer, &job, &spooler.store)?;
    let extent = job.extent();
    let chunks = || Chunks::new(File::open(&stream)?, File::open(&index)?, extent);
    let link = match link {
        Opened::Plain(link) => link,
        Opened::Talking(printer) => return Ok(take_turn(job, printer, chunks()?, spooler)),
    };
    let Port::Lpd(queue) = port else { return Ok(take_turn(job, link, chunks()?, spooler)) };
    let mut length = 0;
    for chunk in chunks()? {
        length += chunk?.bytes.len() as u64;
    }
    let wire = LpdWire::new(link, queue, &job, length);
    Ok(take_turn(job, wire, chunks()?, spooler))
}

fn take_turn(job: Job, wire: impl Wire, chunks: Chunks<File>, spooler: &Spooler) -> Outcome {
    let start = Instant::now();
    let mut turn = Sending::new(job, wire, chunks, spooler);
    loop {
        match turn.step(spooler, start.elapsed()) {
            Step::Going => {}
            Step::WaitingForDisk => std::thread::sleep(RETRY),
            Step::Ended(outcome) => return outcome,
        }
    }
}
