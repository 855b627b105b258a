//! `pinfeed encode` and `test-page`: a job is prepared whole, and written only if nothing stops it.

use super::arguments::{JobArguments, PrinterChoice};
use super::files::{Sink, open_input, refuse_own_input, title_of};
use super::queue::NamedQueue;
use crate::output::{Recording, Workspace, deliver};
use crate::report::logging;
use crate::report::{Error, Progress, Result, Verdict, now_and_then};
use crate::settings::USUAL_MODEL;
use crate::settings::{Options, PrintSettings, Purpose, model_named, table};
use crate::{job, sys, test_page};
use indicatif::{ProgressBar, ProgressFinish};
use std::path::Path;

pub fn read_options(purpose: Purpose, items: &[String]) -> Result<Options> {
    let options = Options::strict(purpose, items)?;
    if options.value(&table::SYSLOG) {
        logging::copy_to_syslog(None);
    }
    Ok(options)
}

fn settings_for(model: &str, items: &[String], title: &str) -> Result<PrintSettings> {
    PrintSettings::new(&model_named(model)?, read_options(Purpose::Print, items)?, title)
}

/// `items` are those of the job's options that are for printing.
pub fn settings_of(job: &JobArguments, items: &[String]) -> Result<PrintSettings> {
    let title = title_of(job.file.as_deref());
    let Some(name) = &job.queue else {
        return settings_for(job.model.as_deref().unwrap_or(USUAL_MODEL), items, &title);
    };
    read_options(Purpose::Print, items)?;
    let queue = NamedQueue::named(name, job.config.as_deref())?;
    PrintSettings::new(&queue.model, queue.options(items)?, &title)
}

pub fn say_if_model_is_usual(job: &JobArguments) {
    if job.model.is_none() && job.queue.is_none() {
        log::info!(
            "the printer is taken to be {USUAL_MODEL}; choose another with --model or --queue"
        );
    }
}

/// Shows how far long work has come, if standard error is a terminal.
pub fn with_progress(prepare: impl FnOnce(Workspace) -> Result<Recording>) -> Result<Recording> {
    let line = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
    let progress = now_and_then(|progress: Progress| line.set_message(progress.to_string()));
    sys::catch_cancel();
    prepare(Workspace::temporary(&progress))
}

pub fn stopped(verdict: &Verdict, what: &str) -> Error {
    Error::Document(format!("{what}; to print it anyway, give -o Force={}", verdict.needed))
}

fn print(
    settings: &PrintSettings,
    output: Option<&Path>,
    prepare: impl FnOnce(Workspace) -> Result<Recording>,
) -> Result<()> {
    let mut sink = Sink::open(output, true)?;
    let recording = with_progress(prepare)?;
    let verdict = Verdict::of(&recording.report.findings, settings.force);
    for note in &verdict.notes {
        log::warn!("{note}");
    }
    for stop in &verdict.stops {
        log::error!("{stop}");
    }
    if !verdict.prints() {
        return Err(stopped(&verdict, "nothing was printed"));
    }
    deliver(recording, &mut sink, &mut drop)?;
    sink.commit()
}

pub fn encode(printer: &PrinterChoice, file: Option<&Path>, output: Option<&Path>) -> Result<()> {
    let settings = settings_for(&printer.model, &printer.options, &title_of(file))?;
    let mut source = open_input(file)?;
    refuse_own_input(&source.0, output)?;
    print(&settings, output, |workspace| job::prepare(&mut source, &settings, workspace))
}

pub fn test_page(printer: &PrinterChoice, output: Option<&Path>) -> Result<()> {
    let settings = settings_for(&printer.model, &printer.options, "")?;
    print(&settings, output, |workspace| {
        job::prepare_with(&settings, workspace, |recorder| test_page::record(&settings, recorder))
    })
}
