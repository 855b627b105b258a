//! The front door for people: subcommands, files and exit codes.
//!
//! Takes the program's arguments, and gives its exit code. A file is written whole or not at all.

mod align;
mod arguments;
mod check;
mod discovery;
mod files;
mod form_places;
mod forms;
mod models;
mod preview;
mod printing;
mod queue;
#[cfg_attr(not(feature = "serve"), path = "without_server.rs")]
mod serving;
mod setup;

use crate::cups::{Driver, Health};
use crate::job::PageSetter;
use crate::render::BackgroundPainter;
use crate::report::logging::{self, LogReader};
use crate::report::{Context, Error, Result};
use crate::settings::{PreviewSettings, Purpose, manual, model_named, product_named};
use crate::worker::{self, Service};
use crate::{cups, stream, sys};
use arguments::{Arguments, CliCommand, StreamArguments};
use clap::{CommandFactory, Parser};
use files::show;
use std::ffi::OsString;
use std::io::{self, BufWriter};

/// Returns the exit code.
pub fn run(arguments: Vec<OsString>) -> u8 {
    // CUPS's arguments go by position: a job's title may be `--help`.
    match arguments.get(1).and_then(|task| task.to_str()) {
        Some("cups-filter") => return cups::filter(&arguments[2..]),
        Some("cups-backend") => return cups::backend(&arguments[2..]),
        Some("cups-to-pdf") => return cups::to_pdf(&arguments[2..]),
        _ => {}
    }
    let arguments = Arguments::parse_from(arguments);
    logging::start(LogReader::Person);
    if let Some(socket) = &arguments.syslog {
        logging::copy_to_syslog(socket.as_deref());
    }
    let is_listing = !matches!(
        arguments.task,
        CliCommand::Encode { .. } | CliCommand::Preview { .. } | CliCommand::TestPage { .. }
    );
    match perform(arguments.task) {
        _ if sys::is_cancelled() => fail(&Error::Cancelled),
        // Whoever pipes a listing into `head` has what they wanted.
        Err(error) if !(is_listing && error.is_closed_pipe()) => fail(&error),
        _ => 0,
    }
}

fn fail(error: &Error) -> u8 {
    log::error!("{error}");
    if matches!(error, Error::Usage(_) | Error::SetUp(_)) { 2 } else { 1 }
}

fn perform(task: CliCommand) -> Result<()> {
    match task {
        CliCommand::Encode { printer, output, file } => {
            printing::encode(&printer, file.as_deref(), output.as_deref())
        }
        CliCommand::TestPage { printer, output } => {
            printing::test_page(&printer, output.as_deref())
        }
        CliCommand::Check { job, json } => check::check(&job, json),
        CliCommand::Preview { job, output } => preview::preview(&job, output.as_deref()),
        CliCommand::Inspect { stream, json } => inspect(&stream, json),
        CliCommand::Models { markdown: true, .. } => show(models::write_manual),
        CliCommand::Models { word, json, .. } => {
            models::models((!word.is_empty()).then(|| word.join(" ")).as_deref(), json)
        }
        CliCommand::Serve { config, set_password: true, .. } => {
            serving::set_owners_password(config.as_deref())
        }
        CliCommand::Serve { config, set_clerk_password: true, .. } => {
            serving::set_clerks_password(config.as_deref())
        }
        CliCommand::Serve { config, listen, state, .. } => serving::serve(config, listen, state),
        CliCommand::Doctor { queue, server } => doctor(queue.as_deref(), server.config.as_deref()),
        CliCommand::Ask(question) => serving::ask(question),
        CliCommand::OfferForms => cups::offer_forms().doing("list the forms in CUPS's queues"),
        CliCommand::MoveOldAlignments => crate::settings::forms::move_old_alignments(),
        CliCommand::Options { name, markdown } => {
            let listing = match name {
                Some(name) => manual::details(&name)?,
                None if markdown => manual::markdown(),
                None => manual::summary(),
            };
            show(|out| out.write_all(listing.as_bytes()))
        }
        CliCommand::Ppd { id } => {
            let ppd = cups::ppd(&Driver::of(&product_named(&id)?));
            show(|out| out.write_all(ppd.as_bytes()))
        }
        CliCommand::Ppds { folder } => Driver::all().iter().try_for_each(|driver| {
            std::fs::write(folder.join(format!("{}.ppd", driver.id)), cups::ppd(driver))
                .doing("write the PPDs")
        }),
        CliCommand::Form { task } => forms::perform(task),
        CliCommand::Align(request) => align::align(&request),
        CliCommand::Setup(request) => setup::setup(&request),
        CliCommand::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "pinfeed", &mut script);
            show(|out| out.write_all(&script))
        }
        CliCommand::Manuals { folder } => {
            clap_mangen::generate_to(Arguments::command(), folder).doing("write the manual pages")
        }
        CliCommand::KeepDefaultForms => {
            cups::keep_default_forms().doing("keep the queues' default forms")
        }
        CliCommand::Worker { service } => work_for_parent(&service),
    }
}

fn inspect(request: &StreamArguments, as_json: bool) -> Result<()> {
    let options = printing::read_options(Purpose::Preview, &request.options)?;
    let model = request.model.as_deref().map(model_named).transpose()?;
    let settings = PreviewSettings::new(model.as_ref(), options)?;
    let mut source = files::spool_stream(request.file.as_deref())?;
    stream::inspect(&mut source, &settings, as_json, &mut BufWriter::new(io::stdout().lock()))
}

fn work_for_parent(service: &str) -> Result<()> {
    match service {
        PageSetter::NAME => worker::run::<PageSetter>(),
        BackgroundPainter::NAME => worker::run::<BackgroundPainter>(),
        #[cfg(feature = "serve")]
        crate::serve::ServerTask::NAME => worker::run::<crate::serve::ServerTask>(),
        _ => Err(Error::Usage("only pinfeed itself starts a worker".into())),
    }
}

fn doctor(queue: Option<&str>, config: Option<&std::path::Path>) -> Result<()> {
    let of_server = serving::check_server(config, queue);
    let mut findings = cups::doctor(queue, !of_server.is_empty());
    findings.extend(of_server);
    show(|out| findings.iter().try_for_each(|finding| writeln!(out, "{finding}")))?;
    match findings.iter().filter(|finding| finding.verdict == Health::Fault).count() {
        0 => Ok(()),
        faults => Err(Error::Document(format!("{faults} fault(s) found"))),
    }
}
