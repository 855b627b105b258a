//! `pinfeed form`: adds, lists, shows and removes named forms.

use super::arguments::{FormArguments, FormTask};
use super::files::show;
use super::serving;
use crate::cups;
use crate::forms::{Draft, ScanReport, check_scan, marks_of_form};
use crate::layout::paper_area::in_millimetres;
use crate::layout::preprinted::{BlankMark, MarkKind};
use crate::printer::Length;
use crate::report::logging::one_line;
use crate::report::{Context, Error, Result, reading};
use crate::settings::forms::{self, Alignment, BLANK_PICTURE, Description, Form};
use std::io::{self, IsTerminal, Write};
use std::path::Path;

pub fn perform(task: FormTask) -> Result<()> {
    match task {
        FormTask::List => return list(),
        FormTask::Show { name } => return describe(&Form::named(&name)?),
        FormTask::Move(request) => return describe_places(&request.perform()?),
        FormTask::Field(request) => return describe_places(&request.perform()?),
        FormTask::Add(request) => add(request)?,
        FormTask::Remove { name, config } => remove(&name, config.as_deref())?,
    }
    if let Err(error) = cups::offer_forms() {
        log::warn!(
            "the forms in print dialogs are not up to date ({error}); run this as root. `lp -o Form=NAME` works anyway"
        );
    }
    Ok(())
}

fn add(request: FormArguments) -> Result<()> {
    let FormArguments { name, size, blank, learn, scan, crop, options, keep, drop, replace, yes } =
        request;
    let new = crate::forms::NewForm {
        name,
        replaces: replace,
        size,
        blank,
        learn,
        scan,
        crop,
        options,
        keep,
        drop,
    };
    let mut draft = new.draft()?;
    if draft.description.is_unconfirmed && (yes || is_confirmed_by_person(&draft)?) {
        draft.description.is_unconfirmed = false;
    }
    let name = draft.name.clone();
    draft.save()?;
    let form = Form::named(&name)?;
    if form.description.is_unconfirmed {
        log::warn!(
            "the learnt text prints until it is confirmed; check the list, and run this again with --yes"
        );
    }
    describe(&form)
}

fn is_confirmed_by_person(draft: &Draft) -> Result<bool> {
    if !io::stdin().is_terminal() {
        return Ok(false);
    }
    let is_proposed = |mark: &&BlankMark| {
        mark.kind == MarkKind::Text && draft.description.proposed_choice().leaves_out(mark)
    };
    show(|out| {
        write_marks(
            out,
            "This text is the same on every page of the run",
            &Vec::from_iter(draft.marks.iter().filter(is_proposed)),
        )?;
        write!(out, "\nIt will never print. Is all of it printed on the paper already? [y/N] ")
    })?;
    let mut answer = String::new();
    io::stdin().read_line(&mut answer).map_err(reading)?;
    Ok(["y", "yes"].contains(&answer.trim().to_lowercase().as_str()))
}

fn remove(name: &str, config: Option<&Path>) -> Result<()> {
    let mut users = cups::users_of_form(name).doing("ask CUPS who uses the form")?;
    users.extend(serving::users_of_form(config, name)?);
    if !users.is_empty() {
        return Err(Error::Document(format!(
            "the form {name} is used by {}; give each queue another with `pinfeed setup`, and print or cancel each job",
            users.join(", ")
        )));
    }
    forms::remove(name)
}

fn list() -> Result<()> {
    let line = |name: String| match Form::named(&name) {
        Ok(form) => {
            let Description { blank, scan, .. } = &form.description;
            let has =
                [blank.as_ref().map(|_| ", with a blank"), scan.as_ref().map(|_| ", with a scan")];
            format!(
                "{name:20} {} by {}{}",
                form.size.0,
                form.size.1,
                has.into_iter().flatten().collect::<String>()
            )
        }
        Err(error) => format!("{name:20} {}", one_line(&error.to_string())),
    };
    let lines: Vec<String> = forms::names().into_iter().map(line).collect();
    if lines.is_empty() {
        log::info!("there are no forms yet; add one with `pinfeed form add`");
    }
    show(|out| lines.iter().try_for_each(|line| writeln!(out, "{line}")))
}

fn write_marks(out: &mut dyn Write, heading: &str, marks: &[&BlankMark]) -> io::Result<()> {
    if marks.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n{heading} (mm from the left and the top):")?;
    for mark in marks.iter().filter(|mark| mark.kind == MarkKind::Text) {
        let [left, top] = [mark.area[0], mark.area[1]]
            .map(|edge| Length::from_points(edge).in_rounded_millimetres());
        writeln!(out, "  {left:4.0} {top:4.0}  {}", one_line(&mark.text))?;
    }
    for kind in [MarkKind::Rule, MarkKind::Picture, MarkKind::Code] {
        let own: Vec<&&BlankMark> = marks.iter().filter(|mark| mark.kind == kind).collect();
        own.first()
            .map_or(Ok(()), |first| writeln!(out, "  {:>9}  {}(s)", own.len(), first.label()))?;
    }
    Ok(())
}

fn describe_places(form: &Form) -> Result<()> {
    let scan = check_scan(form, marks_of_form(form)?.first().map_or(&[], Vec::as_slice))?;
    show(|out| write_places(out, form, &scan))
}

fn write_places(out: &mut dyn Write, form: &Form, scan: &ScanReport) -> io::Result<()> {
    for own in &form.description.moves {
        writeln!(out, "Move: {}", one_line(&own.to_string()))?;
    }
    for field in &form.description.fields {
        writeln!(out, "Field: {field}")?;
    }
    if let Some(cause) = &scan.wrong_shape {
        log::warn!("{cause}; if it has a margin round the paper, give --crop");
    }
    if scan.lacking.is_empty() {
        return Ok(());
    }
    writeln!(out, "\nThe paper lacks these boxes of the blank (mm from the left and the top):")?;
    for lacking in &scan.lacking {
        let [left, top] = [lacking.area.x0, lacking.area.y0].map(in_millimetres);
        let caption = if lacking.caption.is_empty() { "(no caption)" } else { &lacking.caption };
        writeln!(out, "  {left:4.0} {top:4.0}  {}", one_line(caption))?;
    }
    writeln!(
        out,
        "If it has one elsewhere, say where: pinfeed form move {} --box CAPTION --right LENGTH --down LENGTH",
        form.name
    )
}

fn describe(form: &Form) -> Result<()> {
    let description = &form.description;
    let pages = marks_of_form(form)?;
    let scan = check_scan(form, pages.first().map_or(&[], Vec::as_slice))?;
    let marks = pages.concat();
    let (left_out, printed): (Vec<&BlankMark>, Vec<&BlankMark>) =
        marks.iter().partition(|mark| description.choice().leaves_out(mark));
    let alignments = Alignment::all_of(&form.name)?;
    show(|out| {
        writeln!(
            out,
            "Form {}: {} by {}, in {}",
            form.name,
            form.size.0,
            form.size.1,
            form.path("").display()
        )?;
        description
            .options
            .iter()
            .try_for_each(|option| writeln!(out, "Option: {}", one_line(option)))?;
        description.scan.iter().try_for_each(|scan| writeln!(out, "Scan: {scan}"))?;
        alignments.iter().try_for_each(|(printer, alignment)| {
            writeln!(out, "On {}: moved {alignment}", one_line(printer))
        })?;
        write_places(out, form, &scan)?;
        write_marks(out, "Left out, since the paper has it", &left_out)?;
        write_marks(out, "Printed, although it is the same on every page", &printed)?;
        if description.is_unconfirmed {
            writeln!(
                out,
                "\nNo learnt text is left out yet, since some may be data, such as terms or a currency."
            )?;
            writeln!(
                out,
                "Name any that the paper lacks, and confirm the rest: pinfeed form add {} --keep 'TEXT' --yes",
                form.name
            )?;
        }
        if description.is_learnt() {
            writeln!(
                out,
                "\nA picture of what is left out: {}",
                form.path(BLANK_PICTURE).display()
            )?;
            writeln!(
                out,
                "To leave out a field with a figure, add the form again with --drop 'PART OF ITS TEXT'."
            )?;
        }
        if !left_out.is_empty() {
            writeln!(
                out,
                "To print a field that the paper lacks, add the form again with --keep 'PART OF ITS TEXT'."
            )?;
        }
        Ok(())
    })
}
