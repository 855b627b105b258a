//! Reads a form's blank, and learns one from a run.

use crate::layout::preprinted::{Blank, BlankMark, marks_of, picture_of, same_on_all};
use crate::printer::Length;
use crate::read::pdf::{Document, Unreadable};
use crate::report::{Error, Finding, Result};
use crate::scene::{Grey, Scene};
use crate::settings::forms::{BLANK_PDF, Form};
use kurbo::Size;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Two pages may well be for one customer, with the same address.
const FEWEST_PAGES_TO_LEARN: usize = 3;

/// Hands over each page of a PDF that is to have this size. The error says what is wrong with it.
fn each_page(
    pdf: Vec<u8>,
    size: (Length, Length),
    mut take: impl FnMut(Scene),
) -> Result<usize, String> {
    let damaged = || "it is damaged, or is no PDF; save it again".to_owned();
    let read = || {
        let document = Document::open(pdf).map_err(|fault| match fault {
            Unreadable::NeedsPassword => "it needs a password; save it without one".into(),
            Unreadable::Damaged => damaged(),
        })?;
        let mut reader = document.reader();
        for index in 0..document.page_count() {
            let reading = reader.read(index).ok_or_else(damaged)?;
            if let Some(doubt) = reading.doubt.or(reading.findings.first().map(Finding::to_string))
            {
                return Err(format!("page {}: {doubt}", index + 1));
            }
            if !empty_blank(size).has_size(reading.scene.size) {
                let [width, length] =
                    [reading.scene.size.width, reading.scene.size.height].map(Length::from_points);
                return Err(format!(
                    "its page is {width} by {length}, and the form is {} by {}; give that size, or have the program use the form's",
                    size.0, size.1
                ));
            }
            take(reading.scene);
        }
        Ok(document.page_count())
    };
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(damaged()))
}

fn empty_blank((width, length): (Length, Length)) -> Blank {
    Blank { size: Size::new(width.in_points(), length.in_points()), pages: Vec::new() }
}

/// The marks of each page of a blank. The error says what is wrong with it.
pub fn read_blank(pdf: Vec<u8>, size: (Length, Length)) -> Result<Vec<Vec<BlankMark>>, String> {
    let mut pages = Vec::new();
    match each_page(pdf, size, |scene| pages.push(marks_of(&scene)))? {
        1 | 2 => Ok(pages),
        count => Err(format!(
            "it has {count} pages, and a blank has one or two; to make one from a run, use --learn"
        )),
    }
}

/// All the marks of a form's blank, those that the user keeps in print too.
pub fn marks_of_form(form: &Form) -> Result<Vec<Vec<BlankMark>>> {
    match form.description.blank {
        None => Ok(Vec::new()),
        Some(_) if form.description.is_learnt() => Ok(vec![form.learnt_marks()?]),
        Some(_) => {
            let pdf = std::fs::read(form.path(BLANK_PDF)).map_err(|error| error.to_string());
            pdf.and_then(|pdf| read_blank(pdf, form.size))
                .map_err(|fault| form.damaged(BLANK_PDF, &fault))
        }
    }
}

pub fn blank_of(form: &Form) -> Result<Blank> {
    let mut pages = marks_of_form(form)?;
    for marks in pages.iter_mut() {
        marks.retain(|mark| form.description.choice().leaves_out(mark));
    }
    Ok(Blank { pages, ..empty_blank(form.size) })
}

/// What is the same on every page of a run, and a picture of it.
pub fn learn_blank(pdf: Vec<u8>, size: (Length, Length)) -> Result<(Vec<BlankMark>, Grey)> {
    let mut first: Option<Scene> = None;
    let mut same = Vec::new();
    let mut different_pages: Vec<Vec<BlankMark>> = Vec::new();
    let refusal =
        |why: &str| Error::Document(format!("no blank can be learnt from the run: {why}"));
    let take = |scene: Scene| {
        let marks = marks_of(&scene);
        if first.is_none() {
            same.clone_from(&marks);
            first = Some(scene);
        }
        same_on_all(&mut same, &marks);
        if different_pages.len() < FEWEST_PAGES_TO_LEARN && !different_pages.contains(&marks) {
            different_pages.push(marks);
        }
    };
    each_page(pdf, size, take).map_err(|why| refusal(&why))?;
    if different_pages.len() < FEWEST_PAGES_TO_LEARN {
        return Err(refusal(&format!(
            "it has {} different page(s), too few to tell the data from the form; give a run of at least {FEWEST_PAGES_TO_LEARN}, for different customers",
            different_pages.len()
        )));
    }
    let picture = match first {
        Some(first) if !same.is_empty() => picture_of(&first, &same),
        _ => None,
    };
    picture.map(|picture| (same, picture)).ok_or_else(|| {
        refusal("nothing is the same on every page; a run of data alone needs no blank, and one with several layouts needs its blank given")
    })
}
