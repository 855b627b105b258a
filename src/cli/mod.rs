//! The front door for people: subcommands, files and exit codes.
//!
//! Takes the program's arguments, and gives its exit code. A file is written whole or not at all.

mod align;
mod arguments;
mod discovery;
mod files;
mod forms;
mod models;
#[cfg_attr(not(feature = "serve"), path = "without_server.rs")]
mod serving;
mod setup;

use crate::cups::{Driver, Verdict};
use crate::job::{self, PdfSetter};
use crate::output::{Recording, Workspace, deliver};
use crate::render::BackgroundPainter;
use crate::report::logging::{self, Reader};
use crate::report::{Context, Error, Result};
use crate::settings::{
    Options, PreviewSettings, PrintSettings, Purpose, manual, model_named, product_named, table,
};
use crate::worker::{self, Service};
use crate::{cups, sys};
use arguments::{Arguments, Task};
use clap::{CommandFactory, Parser};
use files::{PreviewFiles, Sink, show};
use std::ffi::OsString;
use std::io::{self, BufWriter};
use std::path::Path;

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
    logging::start(Reader::Person);
    if let Some(socket) = &arguments.syslog {
        logging::copy_to_syslog(socket.as_deref());
    }
    let is_listing = !matches!(
        arguments.task,
        Task::Encode { .. } | Task::Preview { .. } | Task::TestPage { .. }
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
    if matches!(error, Error::Usage(_)) { 2 } else { 1 }
}

fn read_options(purpose: Purpose, items: &[String]) -> Result<Options> {
    let options = Options::strict(purpose, items)?;
    if options.value(&table::SYSLOG) {
        logging::copy_to_syslog(None);
    }
    Ok(options)
}

fn print_settings(model: &str, items: &[String], title: &str) -> Result<PrintSettings> {
    PrintSettings::new(&model_named(model)?, read_options(Purpose::Print, items)?, title)
}

fn preview_settings(model: Option<&str>, options: Options) -> Result<PreviewSettings> {
    PreviewSettings::new(model.map(model_named).transpose()?.as_ref(), options)
}

fn print_to(path: Option<&Path>, work: impl FnOnce(Workspace) -> Result<Recording>) -> Result<()> {
    let mut sink = Sink::open(path, true)?;
    sys::catch_cancel();
    let recording = work(Workspace::temporary(&|_| {}))?;
    recording.report.findings.iter().for_each(|finding| log::warn!("{finding}"));
    deliver(recording, &mut sink, &mut drop)?;
    sink.commit()
}

fn perform(task: Task) -> Result<()> {
    match task {
        Task::Encode { printer, output, file } => {
            let title = file
                .as_deref()
                .and_then(Path::file_name)
                .map_or("(stdin)".into(), |name| name.to_string_lossy());
            let settings = print_settings(&printer.model, &printer.options, &title)?;
            let mut source = files::open_input(file.as_deref())?;
            print_to(output.as_deref(), |workspace| job::prepare(&mut source, &settings, workspace))
        }
        Task::TestPage { printer, output } => {
            let settings = print_settings(&printer.model, &printer.options, "")?;
            print_to(output.as_deref(), |workspace| {
                job::prepare_with(&settings, workspace, |recorder| {
                    crate::test_page::record(&settings, recorder)
                })
            })
        }
        Task::Preview { stream, output } => {
            let mut options = read_options(Purpose::Preview, &stream.options)?;
            files::take_format_from_name(output.as_deref(), &mut options)?;
            let settings = preview_settings(stream.model.as_deref(), options)?;
            let mut destination = PreviewFiles::new(output, settings.look.format)?;
            let mut source = files::spool_stream(stream.file.as_deref())?;
            job::preview(&mut source, &settings, &mut destination)?
                .iter()
                .for_each(|finding| log::warn!("{finding}"));
            Ok(())
        }
        Task::Inspect { stream, json } => {
            let settings = preview_settings(
                stream.model.as_deref(),
                read_options(Purpose::Preview, &stream.options)?,
            )?;
            let mut source = files::spool_stream(stream.file.as_deref())?;
            crate::stream::inspect(
                &mut source,
                &settings,
                json,
                &mut BufWriter::new(io::stdout().lock()),
            )
        }
        Task::Models { markdown: true, .. } => show(models::write_manual),
        Task::Models { word, json, .. } => {
            models::models((!word.is_empty()).then(|| word.join(" ")).as_deref(), json)
        }
        Task::Serve { config, set_password: true, .. } => serving::set_password(config.as_deref()),
        Task::Serve { config, listen, state, .. } => serving::serve(config, listen, state),
        Task::Doctor { queue } => doctor(queue.as_deref()),
        Task::Options { name, markdown } => {
            let listing = match name {
                Some(name) => manual::details(&name)?,
                None if markdown => manual::markdown(),
                None => manual::summary(),
            };
            show(|out| out.write_all(listing.as_bytes()))
        }
        Task::Ppd { id } => {
            let ppd = cups::ppd(&Driver::of(&product_named(&id)?));
            show(|out| out.write_all(ppd.as_bytes()))
        }
        Task::Ppds { folder } => Driver::all().iter().try_for_each(|driver| {
            std::fs::write(folder.join(format!("{}.ppd", driver.id)), cups::ppd(driver))
                .doing("write the PPDs")
        }),
        Task::Form { task } => forms::perform(task),
        Task::Align(request) => align::align(&request),
        Task::Setup(request) => setup::setup(&request),
        Task::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "pinfeed", &mut script);
            show(|out| out.write_all(&script))
        }
        Task::Manuals { folder } => {
            clap_mangen::generate_to(Arguments::command(), folder).doing("write the manual pages")
        }
        Task::Worker { service } => work_for_parent(&service),
    }
}

fn work_for_parent(service: &str) -> Result<()> {
    match service {
        PdfSetter::NAME => worker::run::<PdfSetter>(),
        BackgroundPainter::NAME => worker::run::<BackgroundPainter>(),
        #[cfg(feature = "serve")]
        crate::serve::ServerTask::NAME => worker::run::<crate::serve::ServerTask>(),
        _ => Err(Error::Usage("only pinfeed itself starts a worker".into())),
    }
}

fn doctor(queue: Option<&str>) -> Result<()> {
    let findings = cups::doctor(queue);
    show(|out| findings.iter().try_for_each(|finding| writeln!(out, "{finding}")))?;
    match findings.iter().filter(|finding| finding.verdict == Verdict::Fault).count() {
        0 => Ok(()),
        faults => Err(Error::Document(format!("{faults} fault(s) found"))),
    }
}
