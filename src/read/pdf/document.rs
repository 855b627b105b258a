//! Opens a PDF, and reads one page at a time.

use super::damage::{PageOperators, mend_stream_starts, page_numbers};
use super::exemplars::exemplars;
use super::fonts::{KnownShapes, SeenGlyphs};
use super::form_fields::FieldWriter;
use super::layers::Layers;
use super::notes::draw_printed_notes;
use super::recorder::{MISSING_CHARACTER, SceneRecorder};
use super::substitutes::{Substitutes, resolver};
use crate::read::pixels::Pixels;
use crate::report::{Finding, Stop};
use crate::scene::{Drawn, Fill, PRIMARIES, Scene, Separation, classify, ink_of, paint, text_of};
use hayro_interpret::hayro_syntax::content::TypedIter;
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use hayro_interpret::{
    Context, Device, InterpreterCache, InterpreterSettings, InterpreterWarning, TransformExt,
    interpret,
};
use kurbo::{Affine, Size, Vec2};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

/// The library's caches only grow, so they are begun afresh this often.
const PAGES_PER_CACHE: usize = 10;
/// PDF allows no larger `UserUnit`.
const LARGEST_UNIT: f64 = 75_000.0;

pub const SAVE_AGAIN: &str = "save or download the PDF again";

#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unreadable {
    NeedsPassword,
    Damaged,
}

pub struct Document {
    pub(super) pdf: Pdf,
    /// For each page, the library's number for it, unless it is gone from the file.
    pages: Vec<Option<usize>>,
    layers: Rc<Layers>,
    layer_defaults: Pdf,
}

impl Document {
    pub fn open(mut bytes: Vec<u8>) -> Result<Self, Unreadable> {
        mend_stream_starts(&mut bytes);
        let pdf = match Pdf::new(bytes) {
            Ok(pdf) if !pdf.pages().is_empty() => pdf,
            Err(LoadPdfError::Decryption(DecryptionError::PasswordProtected)) => {
                return Err(Unreadable::NeedsPassword);
            }
            _ => return Err(Unreadable::Damaged),
        };
        let layers = Rc::new(Layers::of(&pdf));
        let layer_defaults = layers.as_defaults().ok_or(Unreadable::Damaged)?;
        Ok(Self { pages: page_numbers(&pdf), pdf, layers, layer_defaults })
    }

    pub fn page_count(&self) -> usize {
        self.pages.len()
    }

    /// `None` if it is gone from the file.
    pub(super) fn page(&self, index: usize) -> Option<&Page<'_>> {
        self.pdf.pages().get((*self.pages.get(index)?)?)
    }

    pub(super) fn first_size(&self) -> Size {
        self.pdf.pages().first().map(size).unwrap_or_default()
    }

    /// The words of each page, a line to a field, as the file says that its glyphs mean.
    pub fn texts(&self) -> Vec<String> {
        let mut reader = PageReader { known_shapes: None, is_for_words: true, ..self.reader() };
        let text = |index| reader.read(index).map(|reading| text_of(&reading.scene.letters));
        (0..self.page_count()).map(text).map(Option::unwrap_or_default).collect()
    }

    /// A page as a picture with so many pixels along its longer side, and its size in points.
    pub fn in_colour(&self, index: usize, pixels: f64) -> Option<(Pixels, Size)> {
        let page = self.page(index)?;
        let size = size(page);
        let contents = PageOperators::of(page);
        let scale = pixels / size.max_side();
        let separation = |ink_of: Separation| {
            let mut reader = PageReader {
                known_shapes: None,
                fonts: FontCache::new(Substitutes::Installed),
                ..self.reader()
            };
            let fills: Vec<Fill> =
                reader.draw(page, &contents, ink_of).0.into_iter().map(Drawn::into_fill).collect();
            paint(&fills, size.to_rect(), Vec2::splat(scale))
        };
        let [red, green, blue] = PRIMARIES.map(separation);
        let planes = [red?, green?, blue?];
        let pixel = |x: usize, y: usize| planes.each_ref().map(|plane| !plane.row(y)[x]);
        let columns = planes[0].width();
        let rows = planes[0].height();
        let samples = (0..rows).flat_map(|y| (0..columns).flat_map(move |x| pixel(x, y))).collect();
        Some((Pixels { columns: columns as u32, rows: rows as u32, is_grey: false, samples }, size))
    }

    pub fn reader(&self) -> PageReader<'_> {
        PageReader {
            document: self,
            pages_read: 0,
            fonts: FontCache::new(Substitutes::BuiltIn),
            fallback_fonts: FontCache::new(Substitutes::Installed),
            writer: FieldWriter::default(),
            may_mend: true,
            known_shapes: Some(exemplars),
            is_for_words: false,
        }
    }
}

#[derive(Default)]
pub struct ReadPage {
    pub scene: Scene,
    /// Why something may be missing, so that another renderer should draw the page.
    pub doubt: Option<String>,
    /// What is missing, and no other renderer would mend.
    pub findings: Vec<Finding>,
}

/// What has been read with one choice of substitutes.
struct FontCache<'a> {
    substitutes: Substitutes,
    library: InterpreterCache<'a>,
    glyphs: SeenGlyphs,
}

impl FontCache<'_> {
    fn new(substitutes: Substitutes) -> Self {
        Self { substitutes, library: InterpreterCache::new(), glyphs: SeenGlyphs::default() }
    }
}

pub struct PageReader<'a> {
    document: &'a Document,
    pages_read: usize,
    fonts: FontCache<'a>,
    /// For a page that lacks a character with `fonts`. No page's choice depends on an earlier one.
    fallback_fonts: FontCache<'a>,
    writer: FieldWriter,
    /// A file that has been mended is not mended again.
    may_mend: bool,
    /// What each glyph is checked against, before its character is believed.
    known_shapes: Option<KnownShapes>,
    /// Glyphs of strokes or of pixels then count as letters too.
    is_for_words: bool,
}

fn size_of_unit(page: &Page) -> f64 {
    let unit = page.raw().get::<f64>(b"UserUnit");
    unit.filter(|unit| (f64::EPSILON..=LARGEST_UNIT).contains(unit)).unwrap_or(1.0)
}

fn size(page: &Page) -> Size {
    let (width, height) = page.render_dimensions();
    Size::new(width.into(), height.into()) * size_of_unit(page)
}

impl<'a> PageReader<'a> {
    pub fn read(&mut self, index: usize) -> Option<ReadPage> {
        let pages = self.document.pdf.pages();
        let Some(number) = *self.document.pages.get(index)? else {
            // A blank form keeps those after it on their own numbers.
            let scene = Scene { size: size(pages.first()?), ..Scene::default() };
            let gone = Finding::stop(Stop::Damaged, "it is gone from the PDF", SAVE_AGAIN);
            return Some(ReadPage { scene, doubt: None, findings: vec![gone] });
        };
        let page = pages.get(number)?;
        self.pages_read += 1;
        if self.pages_read.is_multiple_of(PAGES_PER_CACHE) {
            self.fonts.library = InterpreterCache::new();
            self.fallback_fonts.library = InterpreterCache::new();
        }
        let contents = PageOperators::of(page);
        let forms = contents.forms(page.resources());
        let mended = self.may_mend.then(|| forms.with_bounds(&self.document.pdf)).flatten();
        if let Some(document) = mended.and_then(|file| Document::open(file).ok()) {
            return PageReader {
                may_mend: false,
                known_shapes: self.known_shapes,
                is_for_words: self.is_for_words,
                ..document.reader()
            }
            .read(index);
        }
        let reading = self.read_page(page, &contents, forms.doubt);
        if reading.doubt.as_deref() != Some(MISSING_CHARACTER)
            || self.fonts.substitutes == Substitutes::Installed
        {
            return Some(reading);
        }
        std::mem::swap(&mut self.fonts, &mut self.fallback_fonts);
        let reading = self.read_page(page, &contents, forms.doubt);
        std::mem::swap(&mut self.fonts, &mut self.fallback_fonts);
        Some(reading)
    }

    fn read_page(
        &mut self,
        page: &'a Page<'a>,
        contents: &PageOperators,
        forms_doubt: Option<&'static str>,
    ) -> ReadPage {
        let (drawn, doubt) = self.draw(page, contents, ink_of);
        let mut findings = Vec::new();
        if contents.was_damaged {
            findings.push(Finding::stop(
                Stop::Damaged,
                "it is damaged, so parts of it may be missing",
                SAVE_AGAIN,
            ));
        }
        if std::mem::take(&mut self.writer.lacks_a_character) {
            let cause = "no installed font has all of a form field's characters";
            findings.push(Finding::stop(Stop::Characters, cause, "install one, such as Noto Sans"));
        }
        let doubt = doubt.or(forms_doubt).map(String::from);
        ReadPage { scene: classify(drawn, size(page)), doubt, findings }
    }

    /// What the page draws, and why something may be missing.
    fn draw(
        &mut self,
        page: &'a Page<'a>,
        contents: &PageOperators,
        ink_of: Separation,
    ) -> (Vec<Drawn>, Option<&'static str>) {
        let size = size(page);
        let trouble = Arc::new(OnceLock::new());
        let noted = trouble.clone();
        let settings = InterpreterSettings {
            warning_sink: Arc::new(move |warning| {
                noted.get_or_init(|| match warning {
                    InterpreterWarning::UnsupportedFont => "a font could not be read",
                    _ => "a picture could not be read",
                });
            }),
            font_resolver: resolver(self.fonts.substitutes),
            ..InterpreterSettings::default()
        };
        let transform = Affine::scale(size_of_unit(page)) * page.initial_transform(true).to_kurbo();
        let layers = self.document.layer_defaults.xref();
        let context = || {
            Context::new(transform, size.to_rect(), &self.fonts.library, layers, settings.clone())
        };
        let mut recorder = SceneRecorder::new(size.to_rect(), self.document.layers.clone())
            .with_glyphs(self.fonts.glyphs.clone());
        recorder.ink_of = ink_of;
        recorder.is_for_words = self.is_for_words;
        recorder.push_clip_rect(&size.to_rect());
        interpret(
            TypedIter::new(&contents.operators),
            page.resources(),
            &mut context(),
            &mut recorder,
        );
        let notes_doubt =
            draw_printed_notes(page, transform, &mut context(), &mut recorder, &mut self.writer);
        let (drawn, own_doubt) = recorder.finish(self.known_shapes);
        let doubt = own_doubt
            .or(trouble.get().copied())
            .or(notes_doubt)
            .or(contents.is_unread.then_some("its contents could not be read"));
        (drawn, doubt)
    }
}
