//! `pinfeed form`: adds, lists, shows and removes named forms.

use super::arguments::{FormTask, NewForm};
use super::files::show;
use crate::cups;
use crate::error::{Context, Error, Result};
use crate::job;
use crate::layout::preprinted::{Kind, Mark};
use crate::logging::one_line;
use crate::printer::Length;
use crate::render::Background;
use crate::scene::Grey;
use crate::settings::forms::{
    self, Alignment, BLANK_MARKS, BLANK_PDF, BLANK_PICTURE, Description, Form, SCANS,
};
use std::io::{self, Write};
use std::path::Path;

pub fn perform(task: FormTask) -> Result<()> {
    match task {
        FormTask::List => return list(),
        FormTask::Show { name } => return describe(&Form::named(&name)?),
        FormTask::Add(request) => add(request)?,
        FormTask::Remove { name } => forms::remove(&name)?,
    }
    if let Err(error) = cups::offer_forms() {
        log::warn!(
            "the forms in print dialogs are not up to date ({error}); run this as root. `lp -o Form=NAME` works anyway"
        );
    }
    Ok(())
}

fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).doing(format!("read {}", path.display()))
}

fn as_png(picture: &Grey) -> io::Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, picture.width() as u32, picture.height() as u32);
    encoder.set_color(png::ColorType::Grayscale);
    let pixels: Vec<u8> = picture.rows().flatten().map(|ink| !ink).collect();
    encoder.write_header()?.write_image_data(&pixels)?;
    Ok(file)
}

fn add(request: NewForm) -> Result<()> {
    let NewForm { name, size, blank, learn, scan, options, keep, drop } = request;
    let mut description = Description { size, options, keep, drop, ..Description::default() };
    let size = description.checked_size().map_err(Error::Usage)?;
    let mut files = Vec::new();
    let mut marks = Vec::new();
    if let Some(path) = blank {
        let pdf = read(&path)?;
        let unusable =
            |why| Error::Document(format!("{} cannot be the form's blank: {why}", path.display()));
        marks = job::read_blank(pdf.clone(), size).map_err(unusable)?.concat();
        description.blank = Some(BLANK_PDF.into());
        files.push((BLANK_PDF, pdf));
    }
    if let Some(path) = learn {
        description.blank = Some(BLANK_MARKS.into());
        let (same, picture) = job::learn_blank(read(&path)?, size, description.choice())?;
        files.push((BLANK_PICTURE, as_png(&picture).doing("draw the blank")?));
        files.push((BLANK_MARKS, Form::marks_as_file(same.clone()).doing("write the blank")?));
        marks = same;
    }
    let is_unknown =
        |words: &&String| words.is_empty() || !marks.iter().any(|mark| mark.is_named_by(words));
    if let Some(words) = description.keep.iter().chain(&description.drop).find(is_unknown) {
        return Err(Error::Usage(format!(
            "nothing on the blank has '{words}' in it; give part of a field's text, or picture, rule or code"
        )));
    }
    if let Some(path) = scan {
        Background::load(&path, 1)?;
        let bytes = read(&path)?;
        let [png, jpeg, pdf] = SCANS;
        let file = match bytes.first() {
            Some(b'%') => pdf,
            Some(0xFF) => jpeg,
            _ => png,
        };
        description.scan = Some(file.into());
        files.push((file, bytes));
    }
    forms::save(&name, &description, &files)?;
    describe(&Form::named(&name)?)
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

fn write_marks(out: &mut dyn Write, heading: &str, marks: &[&Mark]) -> io::Result<()> {
    if marks.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n{heading} (mm from the left and the top):")?;
    for mark in marks.iter().filter(|mark| mark.kind == Kind::Text) {
        let [left, top] = [mark.area[0], mark.area[1]]
            .map(|edge| Length::from_points(edge).in_rounded_millimetres());
        writeln!(out, "  {left:4.0} {top:4.0}  {}", one_line(&mark.text))?;
    }
    for kind in [Kind::Rule, Kind::Picture, Kind::Code] {
        let own: Vec<&&Mark> = marks.iter().filter(|mark| mark.kind == kind).collect();
        own.first()
            .map_or(Ok(()), |first| writeln!(out, "  {:>9}  {}(s)", own.len(), first.label()))?;
    }
    Ok(())
}

fn describe(form: &Form) -> Result<()> {
    let description = &form.description;
    let marks = job::marks_of_form(form)?.concat();
    let (left_out, printed): (Vec<&Mark>, Vec<&Mark>) =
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
        write_marks(out, "Left out, since the paper has it", &left_out)?;
        write_marks(out, "Printed, although it is the same on every page", &printed)?;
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
