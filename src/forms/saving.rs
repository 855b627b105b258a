//! Saves a named form from the files that a person gives.

use super::blanks::{learn_blank, read_blank};
use crate::layout::preprinted::{BlankMark, PICTURE_SCALE};
use crate::read::picture::{Picture, Pixels};
use crate::render::load_background;
use crate::report::{Context, Error, Result};
use crate::scene::Grey;
use crate::settings::forms::{
    self, BLANK_MARKS, BLANK_PDF, BLANK_PICTURE, Description, Form, SAME_PICTURE, SCANS,
};

use serde::{Deserialize, Serialize};

use std::path::{Path, PathBuf};

#[derive(Default, Serialize, Deserialize)]
pub struct NewForm {
    pub name: String,
    pub size: String,
    pub blank: Option<PathBuf>,
    /// A run to learn the blank from.
    pub learn: Option<PathBuf>,
    pub scan: Option<PathBuf>,
    pub options: Vec<String>,
    pub keep: Vec<String>,
    pub drop: Vec<String>,
}

fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).doing(format!("read {}", path.display()))
}

fn as_png(picture: &Pixels) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    picture.write_png(&mut file).doing("draw the blank")?;
    Ok(file)
}

fn as_pixels(picture: &Grey) -> Pixels {
    let samples = picture.rows().flatten().map(|ink| !ink).collect();
    Pixels {
        columns: picture.width() as u32,
        rows: picture.height() as u32,
        is_grey: true,
        samples,
    }
}

/// The pictures of all that a run's pages share, and of as much of it as is left out.
fn pictures(
    mut same: Pixels,
    marks: &[BlankMark],
    description: &Description,
) -> Result<[(&'static str, Vec<u8>); 2]> {
    let whole = as_png(&same)?;
    for mark in marks.iter().filter(|mark| !description.choice().leaves_out(mark)) {
        let area = mark.bounds().scale_from_origin(PICTURE_SCALE).inset(1.0);
        let depth = same.depth();
        let width = same.columns as usize;
        let columns =
            (area.x0 as usize).min(width) * depth..(area.x1.ceil() as usize).min(width) * depth;
        let rows = same
            .samples
            .chunks_exact_mut((width * depth).max(1))
            .take(area.y1.ceil() as usize)
            .skip(area.y0 as usize);
        rows.for_each(|row| row[columns.clone()].fill(u8::MAX));
    }
    Ok([(SAME_PICTURE, whole), (BLANK_PICTURE, as_png(&same)?)])
}

impl NewForm {
    pub fn save(self) -> Result<()> {
        let Self { name, size, blank, learn, scan, options, keep, drop } = self;
        let mut description = Description { size, options, keep, drop, ..Description::default() };
        let size = description.checked_size().map_err(Error::Usage)?;
        let mut files = Vec::new();
        let mut marks = Vec::new();
        if let Some(path) = blank {
            let pdf = read(&path)?;
            let unusable = |why| {
                Error::Document(format!("{} cannot be the form's blank: {why}", path.display()))
            };
            marks = read_blank(pdf.clone(), size).map_err(unusable)?.concat();
            description.blank = Some(BLANK_PDF.into());
            files.push((BLANK_PDF, pdf));
        }
        if let Some(path) = learn {
            description.blank = Some(BLANK_MARKS.into());
            let (same, picture) = learn_blank(read(&path)?, size)?;
            files.extend(pictures(as_pixels(&picture), &same, &description)?);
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
            load_background(&path, 1)?;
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
        forms::save(&name, &description, &files)
    }
}

/// Saves a form again, with just those of its blank's `marks` left out that are on the paper.
pub fn choose_preprinted(
    form: &Form,
    marks: &[BlankMark],
    is_on_paper: impl Fn(&BlankMark) -> bool,
) -> Result<()> {
    let places = |is_wanted: &dyn Fn(&BlankMark) -> bool| {
        marks.iter().filter(|mark| is_wanted(mark)).map(BlankMark::place).collect()
    };
    let description = Description {
        keep: places(&|mark| !is_on_paper(mark)),
        drop: places(&|mark| {
            form.description.is_learnt() && mark.has_figure() && is_on_paper(mark)
        }),
        ..form.description.clone()
    };
    let named = description.blank.iter().chain(&description.scan);
    let mut files = named
        .map(|file| Ok((file.as_str(), read(&form.path(file))?)))
        .collect::<Result<Vec<_>>>()?;
    if description.is_learnt() {
        let same = Picture::read(read(&form.path(SAME_PICTURE))?)
            .and_then(Picture::into_pixels)
            .map_err(|error| form.damaged(SAME_PICTURE, &error.to_string()))?;
        files.extend(pictures(same, marks, &description)?);
    }
    forms::save(&form.name, &description, &files)
}
