//! `pinfeed align`: prints a form with marks, or stores how far the print must move.

use super::arguments::AlignArguments;
use super::files::show;
use super::queue::NamedQueue;
use crate::cups::cups_command;
use crate::forms::{ALIGNMENT_OPTIONS, LONGEST_SHIFT, alignment_page, marks_of_form, reach_advice};
use crate::printer::Length;
use crate::report::{Context, Error, Result, SPOOLING};
use crate::settings::forms::Alignment;
use crate::settings::table::FORM;
use crate::settings::{Kinds, PrintSettings, length_with_unit};
use std::io::Write;

fn length(flag: &str, given: Option<&str>) -> Result<Length> {
    let Some(given) = given else { return Ok(Length::ZERO) };
    length_with_unit(given).ok_or_else(|| {
        Error::Usage(format!("{flag} cannot be '{given}'; give a length with its unit, such as 1.5mm, or -1.5mm for the other way"))
    })
}

pub fn align(request: &AlignArguments) -> Result<()> {
    let queue = NamedQueue::named(&request.queue, request.config.as_deref())?;
    let mut own: Vec<String> = ALIGNMENT_OPTIONS.map(String::from).into();
    own.extend(request.form.iter().map(|form| format!("{}={form}", FORM.about.name())));
    let settings = || PrintSettings::new(&queue.model, queue.options(&own)?, "");
    if request.right.is_none() && request.down.is_none() && !request.set {
        return print_marks(request, &queue, &settings()?, &own);
    }
    let before = settings()?;
    let start = if request.set { Alignment::default() } else { before.options.alignment };
    let alignment = Alignment {
        right: start.right + length("--right", request.right.as_deref())?,
        down: start.down + length("--down", request.down.as_deref())?,
    };
    if alignment.right.abs().max(alignment.down.abs()) > LONGEST_SHIFT {
        return Err(Error::Usage(format!(
            "the print would be moved {alignment} in all, past the limit of {LONGEST_SHIFT}; move the paper"
        )));
    }
    let form = before.options.form();
    alignment.store(&request.queue, form.map(|form| form.name.as_str()))?;
    let paper =
        form.map_or("jobs that name no form".into(), |form| format!("the form {}", form.name));
    show(|out| {
        writeln!(out, "On {}, the print for {paper} is now moved {alignment}.", request.queue)
    })?;
    let marks = form.map(marks_of_form).transpose()?.unwrap_or_default().concat();
    if let Some(advice) = reach_advice(&settings()?, &marks) {
        log::warn!("{advice}");
    }
    Ok(())
}

fn print_marks(
    request: &AlignArguments,
    queue: &NamedQueue,
    settings: &PrintSettings,
    options: &[String],
) -> Result<()> {
    if let Some(stop) =
        settings.options.findings(Kinds::PDF).iter().find(|finding| finding.stop.is_some())
    {
        return Err(Error::Document(stop.to_string()));
    }
    let (pdf, is_on_boxes) = alignment_page(settings)?;
    match &queue.server {
        Some(server) => server.print("Alignment", options, &pdf)?,
        None => print_with_cups(&request.queue, options, &pdf)?,
    }
    let place = if is_on_boxes {
        "on a corner of one of the form's boxes"
    } else {
        "as far from the paper's left and top edges as is written beside it"
    };
    let form = request.form.as_ref().map_or_else(String::new, |form| format!(" --form {form}"));
    show(|out| {
        writeln!(out, "One form is sent to {}. Each cross belongs {place}.", request.queue)?;
        writeln!(
            out,
            "Its ticks are 1 mm apart. Say how far the crosses must move, with a minus for left or up:"
        )?;
        writeln!(out, "    sudo pinfeed align {}{form} --right 1.5mm --down -0.5mm", request.queue)
    })
}

fn print_with_cups(queue: &str, options: &[String], pdf: &[u8]) -> Result<()> {
    let mut file = tempfile::Builder::new().suffix(".pdf").tempfile().doing(SPOOLING)?;
    file.write_all(pdf).doing(SPOOLING)?;
    let mut lp = cups_command("lp");
    lp.args(["-d", queue, "-t", "Alignment"])
        .args(options.iter().flat_map(|option| ["-o", option]));
    let outcome = lp.arg(file.path()).output().doing("run lp (install cups-client)")?;
    if !outcome.status.success() {
        return Err(Error::Document(format!(
            "CUPS did not take the job: {}",
            String::from_utf8_lossy(&outcome.stderr).trim()
        )));
    }
    Ok(())
}
