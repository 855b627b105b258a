//! Saves a named form from the files that a person gives.

use super::blanks::{learn_blank, marks_of_form, read_blank};
use super::placing::{follow_captions, set_crop};
use crate::layout::preprinted::{BlankMark, MarkKind, PICTURE_SCALE};
use crate::printer::Length;
use crate::read::picture::Picture;
use crate::read::pixels::{Crop, Pixels};
use crate::render::load_background;
use crate::report::{Context, Error, Result};
use crate::scene::Grey;
use crate::settings::forms::{
    self, BLANK_MARKS, BLANK_PDF, BLANK_PICTURE, Description, Form, SAME_PICTURE, SCANS,
};

use crate::settings::{Purpose, name_and_value};
use serde::{Deserialize, Serialize};

use std::path::{Path, PathBuf};

#[derive(Default, Serialize, Deserialize)]
pub struct NewForm {
    pub name: String,
    /// Otherwise, what is not named here stays as it is in any form of that name.
    pub replaces: bool,
    pub size: Option<String>,
    pub blank: Option<PathBuf>,
    /// A run to learn the blank from.
    pub learn: Option<PathBuf>,
    pub scan: Option<PathBuf>,
    pub crop: Option<Crop>,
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
        for row in rows {
            row[columns.clone()].fill(u8::MAX);
        }
    }
    Ok([(SAME_PICTURE, whole), (BLANK_PICTURE, as_png(&same)?)])
}

/// A form that is not saved yet.
pub struct Draft {
    pub name: String,
    pub description: Description,
    pub marks: Vec<BlankMark>,
    files: Vec<(&'static str, Vec<u8>)>,
    /// Of a learnt blank.
    same: Option<Pixels>,
}

impl Draft {
    fn of(form: &Form) -> Self {
        Self {
            name: form.name.clone(),
            description: form.description.clone(),
            marks: Vec::new(),
            files: Vec::new(),
            same: None,
        }
    }

    fn keep_file(&mut self, form: &Form, name: Option<&str>) -> Result<()> {
        let known =
            [BLANK_PDF, BLANK_MARKS].into_iter().chain(SCANS).find(|known| Some(*known) == name);
        if let Some(file) = known {
            self.files.push((file, read(&form.path(file))?));
        }
        Ok(())
    }

    fn keep_blank(&mut self, form: &Form) -> Result<()> {
        self.keep_file(form, form.description.blank.as_deref())?;
        if form.description.is_learnt() {
            let picture =
                Picture::read(read(&form.path(SAME_PICTURE))?).and_then(Picture::into_pixels);
            self.same =
                Some(picture.map_err(|error| form.damaged(SAME_PICTURE, &error.to_string()))?);
        }
        Ok(())
    }

    fn take_blank(&mut self, path: &Path, size: (Length, Length)) -> Result<()> {
        let pdf = read(path)?;
        let unusable =
            |why| Error::Document(format!("{} cannot be the form's blank: {why}", path.display()));
        self.marks = read_blank(pdf.clone(), size).map_err(unusable)?.concat();
        self.description.blank = Some(BLANK_PDF.into());
        self.description.is_unconfirmed = false;
        self.files.push((BLANK_PDF, pdf));
        Ok(())
    }

    fn learn(&mut self, path: &Path, size: (Length, Length)) -> Result<()> {
        let (same, picture) = learn_blank(read(path)?, size)?;
        self.description.blank = Some(BLANK_MARKS.into());
        self.description.is_unconfirmed = same.iter().any(|mark| mark.kind == MarkKind::Text);
        self.files.push((BLANK_MARKS, Form::marks_as_file(same.clone()).doing("write the blank")?));
        self.marks = same;
        self.same = Some(as_pixels(&picture));
        Ok(())
    }

    fn take_scan(&mut self, path: &Path) -> Result<()> {
        load_background(path, 1)?;
        let bytes = read(path)?;
        let [png, jpeg, pdf] = SCANS;
        let file = match bytes.first() {
            Some(b'%') => pdf,
            Some(0xFF) => jpeg,
            _ => png,
        };
        self.description.scan = Some(file.into());
        self.description.crop = None;
        self.files.push((file, bytes));
        Ok(())
    }

    /// What is said now of a mark overrides what was said before.
    fn take_choices(&mut self, keep: Vec<String>, drop: Vec<String>) -> Result<()> {
        let marks = &self.marks;
        let named_by =
            |words: &str| Vec::from_iter(marks.iter().filter(|mark| mark.is_named_by(words)));
        if let Some(words) =
            keep.iter().chain(&drop).find(|words| words.is_empty() || named_by(words).is_empty())
        {
            return Err(Error::Usage(format!(
                "nothing on the blank has '{words}' in it; give part of a field's text, or picture, rule or code"
            )));
        }
        let is_dropped = |mark: &&BlankMark| drop.iter().any(|words| mark.is_named_by(words));
        let mut kept = Vec::new();
        for words in std::mem::take(&mut self.description.keep) {
            let named = named_by(&words);
            if named.iter().any(is_dropped) {
                kept.extend(
                    named.into_iter().filter(|mark| !is_dropped(mark)).map(BlankMark::place),
                );
            } else if !named.is_empty() && !keep.contains(&words) {
                kept.push(words);
            }
        }
        self.description.keep = [kept, keep].concat();
        self.description.drop.retain(|words| !named_by(words).is_empty() && !drop.contains(words));
        self.description.drop.extend(drop);
        Ok(())
    }

    pub fn save(mut self) -> Result<()> {
        if let Some(same) = self.same {
            self.files.extend(pictures(same, &self.marks, &self.description)?);
        }
        forms::save(&self.name, &self.description, &self.files)
    }
}

/// `new` options take the place of `old` ones that set the same, under any name.
fn merged(old: Vec<String>, new: Vec<String>) -> Vec<String> {
    let option_of = |item: &String| {
        Purpose::Print.find(name_and_value(item).0).map(|found| found.0.about().name())
    };
    let is_kept = |item: &String| new.iter().all(|other| option_of(other) != option_of(item));
    let kept: Vec<String> = old.into_iter().filter(is_kept).collect();
    [kept, new].concat()
}

impl NewForm {
    pub fn draft(self) -> Result<Draft> {
        let exists = forms::names().iter().any(|name| name.eq_ignore_ascii_case(&self.name));
        let old = if exists && !self.replaces { Some(Form::named(&self.name)?) } else { None };
        let new =
            Form { name: self.name, description: Description::default(), size: Default::default() };
        let mut draft = Draft::of(old.as_ref().unwrap_or(&new));
        let description = &mut draft.description;
        match self.size {
            Some(size) => description.size = size,
            None if old.is_some() => {}
            None => {
                return Err(Error::Usage(
                    "a new form needs its size; give one such as --size 9.5x5.5".into(),
                ));
            }
        }
        description.options = merged(std::mem::take(&mut description.options), self.options);
        let size = description.checked_size().map_err(Error::Usage)?;
        match (&self.blank, &self.learn, &old) {
            (Some(path), ..) => draft.take_blank(path, size)?,
            (_, Some(path), _) => draft.learn(path, size)?,
            (.., Some(old)) if old.description.blank.is_some() && old.size != size => {
                return Err(Error::Usage("the form's blank is for its old size; give --blank or --learn too, or --replace to do without".into()));
            }
            (.., Some(old)) => {
                draft.marks = marks_of_form(old)?.concat();
                draft.keep_blank(old)?;
            }
            _ => {}
        }
        draft.take_choices(self.keep, self.drop)?;
        match (&self.scan, &old) {
            (Some(path), _) => draft.take_scan(path)?,
            (_, Some(old)) => draft.keep_file(old, old.description.scan.as_deref())?,
            _ => {}
        }
        if let Some(crop) = self.crop {
            set_crop(&mut draft.description, crop)?;
        }
        follow_captions(&mut draft.description, &draft.marks)?;
        draft.description.checked_size().map_err(Error::Usage)?;
        Ok(draft)
    }
}

/// Saves a form again, with just those of its blank's `marks` left out that a person says are on the paper.
pub fn choose_preprinted(
    form: &Form,
    marks: &[BlankMark],
    is_on_paper: impl Fn(&BlankMark) -> bool,
) -> Result<()> {
    let mut draft = Draft { marks: marks.into(), ..Draft::of(form) };
    let (on_paper, printed): (Vec<&BlankMark>, _) =
        marks.iter().partition(|mark| is_on_paper(mark));
    let with_figures =
        on_paper.into_iter().filter(|mark| form.description.is_learnt() && mark.has_figure());
    draft.description.keep = printed.into_iter().map(BlankMark::place).collect();
    draft.description.drop = with_figures.map(BlankMark::place).collect();
    draft.description.is_unconfirmed = false;
    draft.keep_blank(form)?;
    draft.keep_file(form, form.description.scan.as_deref())?;
    draft.save()
}
