//! PDF into pages: text that the printer's fonts can stand in for, and dots for the rest.
//!
//! The page is drawn whole, and a piece of text is lifted out of that picture only if the pixels
//! show it plainly. So what is clipped, covered or white never prints, and nothing prints twice.

mod fit;
mod fonts;
mod glyphs;
mod grey;
mod phrases;
mod rules;
mod spacing;
mod visible;

use super::Target;
use super::picture::{Canvas, Picture, Reducer, Rendering};
use crate::page::Page;
use crate::printer::{Grid, Length, Paper, Quality, Repertoire};
use grey::Grey;
use hayro::hayro_interpret::{
    InterpreterCache, InterpreterSettings, InterpreterWarning, TransformExt,
};
use hayro::hayro_syntax::object::{Array, Dict, Name};
use hayro::hayro_syntax::{DecryptionError, LoadPdfError, Pdf, page};
use hayro::kurbo::Affine;
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};

/// A page may exceed the paper by this many points and keep its size: sizes get rounded.
const SIZE_TOLERANCE: f64 = 2.0;
/// The library's caches only grow, so they are begun afresh this often.
const PAGES_PER_CACHE: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PdfText {
    /// By quality: all suitable text in Draft, monospaced text in Normal, none in High.
    #[default]
    Auto,
    Printer,
    Graphics,
}

pub struct Setup<'a> {
    pub target: &'a Target,
    pub picture: &'a Picture,
    pub text: PdfText,
    /// Shrinks each page into the part of the paper that the head can reach.
    pub fit_to_page: bool,
    pub letter_quality: bool,
    pub repertoire: &'a Repertoire,
}

#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unreadable {
    NeedsPassword,
    Damaged,
}

#[derive(Serialize, Deserialize)]
pub struct Converted {
    pub page: Page,
    pub lost_ink: bool,
    /// Why something may be missing, so that another renderer should draw the page.
    pub doubt: Option<String>,
}

pub fn is_pdf(start: &[u8]) -> bool {
    start.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(start).trim_ascii_start().starts_with(b"%PDF-")
}

pub struct Document(Pdf);

impl Document {
    pub fn open(bytes: Vec<u8>) -> Result<Self, Unreadable> {
        match Pdf::new(bytes) {
            Ok(pdf) if !pdf.pages().is_empty() => Ok(Self(pdf)),
            Err(LoadPdfError::Decryption(DecryptionError::PasswordProtected)) => {
                Err(Unreadable::NeedsPassword)
            }
            _ => Err(Unreadable::Damaged),
        }
    }

    pub fn page_count(&self) -> usize {
        self.0.pages().len()
    }

    /// Converts the pages from `first` on, one at a time.
    pub fn pages<'a>(&'a self, first: usize, setup: &'a Setup) -> impl Iterator<Item = Converted> {
        self.0.pages().get(first..).unwrap_or_default().chunks(PAGES_PER_CACHE).flat_map(
            move |pages| {
                let caches = (hayro::RenderCache::new(), InterpreterCache::new());
                pages.iter().map(move |page| convert(page, &caches, setup))
            },
        )
    }
}

/// How a page of some size lies on the paper.
pub struct Placement {
    pub paper: Paper,
    /// From the page's points to the paper's, both with y running down.
    pub transform: Affine,
}

/// A page that fits keeps its size, centred at the top. One that does not is turned if that
/// helps, and shrunk as far as it must be.
pub fn place(width: f64, height: f64, target: &Target, fit_to_page: bool) -> Placement {
    let paper = target.paper_for(Length::from_points(width), Length::from_points(height));
    let scale_into = |room: (Length, Length), width: f64, height: f64| {
        (room.0.in_points() / width).min(room.1.in_points() / height)
    };
    let whole = (
        paper.width + Length::from_points(SIZE_TOLERANCE),
        paper.length + Length::from_points(SIZE_TOLERANCE),
    );
    let turn = scale_into(whole, width, height) < scale_into(whole, height, width).min(1.0);
    let (turned, (width, height)) = match turn {
        true => (Affine::new([0.0, -1.0, 1.0, 0.0, 0.0, width]), (height, width)),
        false => (Affine::IDENTITY, (width, height)),
    };
    let (scale, top) = match fit_to_page || scale_into(whole, width, height) < 1.0 {
        true => (
            scale_into(
                (paper.printable_width(&target.model), paper.printable_length()),
                width,
                height,
            ),
            paper.top_margin(),
        ),
        false => (1.0, Length::ZERO),
    };
    let corner = ((paper.width.in_points() - width * scale) / 2.0, top.in_points());
    Placement { paper, transform: Affine::translate(corner) * Affine::scale(scale) * turned }
}

fn convert<'a>(
    page: &'a page::Page<'a>,
    caches: &(hayro::RenderCache<'a>, InterpreterCache<'a>),
    setup: &Setup,
) -> Converted {
    let model = &setup.target.model;
    let (width, height) = page.render_dimensions();
    let Placement { paper, transform } =
        place(width.into(), height.into(), setup.target, setup.fit_to_page);
    let transform = transform * page.initial_transform(true).to_kurbo();

    let trouble = Arc::new(OnceLock::new());
    let noted = trouble.clone();
    let warning_sink = Arc::new(move |warning| {
        noted.get_or_init(|| match warning {
            InterpreterWarning::UnsupportedFont => "a font could not be read",
            InterpreterWarning::ImageDecodeFailure => "a picture could not be read",
            _ => "an annotation could not be drawn",
        });
    });
    let settings = InterpreterSettings { warning_sink, ..InterpreterSettings::default() };
    let mut grey = Grey::render(
        page,
        &caches.0,
        &settings,
        transform,
        &paper,
        model.head.pick(Grid::new(480, 216), Grid::new(360, 360)),
    );
    let found = glyphs::collect(page, &caches.1, &settings, transform, &paper);
    let doubt = trouble
        .get()
        .copied()
        .or(found.has_missing.then_some("a font lacks a character"))
        .or_else(|| structural_doubt(page));

    let wanted = match (setup.text, setup.picture.quality) {
        (PdfText::Printer, _) | (PdfText::Auto, Quality::Draft) => Some(phrases::Wanted::All),
        (PdfText::Auto, Quality::Normal) => Some(phrases::Wanted::Monospaced),
        _ => None,
    };
    let runs = wanted.map(|wanted| {
        fit::lift_text(
            phrases::gather(found, wanted, setup.repertoire, &grey),
            &mut grey,
            &paper,
            setup,
        )
    });

    let canvas = Canvas::new(model, &paper, setup.picture.grid(model), Default::default());
    let mut reducer = Reducer::new(
        canvas,
        setup.picture,
        grey.grid,
        (grey.width, grey.height),
        Rendering::Antialiased,
    );
    grey.ink.chunks(grey.width).for_each(|row| reducer.add_row(row));
    let canvas = reducer.finish();
    let lost_ink = canvas.lost_ink();
    let mut page = Page { runs: runs.unwrap_or_default(), ..canvas.into_page() };
    if !page.runs.is_empty() {
        rules::simplify(&mut page, setup);
    }
    Converted { page, lost_ink, doubt: doubt.map(String::from) }
}

/// Content that the library passes over without a word.
fn structural_doubt(page: &page::Page) -> Option<&'static str> {
    let needs_drawing = |note: Dict| {
        let kind = note.get::<Name>(b"Subtype");
        let has_value = note.contains_key(b"V")
            || note.get::<Dict>(b"Parent").is_some_and(|field| field.contains_key(b"V"));
        !note.contains_key(b"AP")
            && kind.is_some_and(|kind| match &*kind {
                b"Link" | b"Popup" => false,
                b"Widget" => has_value,
                _ => true,
            })
    };
    if page
        .raw()
        .get::<Array>(b"Annots")
        .is_some_and(|notes| notes.iter::<Dict>().any(needs_drawing))
    {
        return Some("a form field or note has no stored appearance");
    }
    (page.raw().contains_key(b"Contents") && page.page_stream().is_none())
        .then_some("its contents could not be read")
}
