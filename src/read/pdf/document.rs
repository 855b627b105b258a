//! Opens a PDF, and reads one page at a time.

use super::exemplars::exemplars;
use super::notes::{draw_printed_notes, unreadable_part};
use super::recorder::{MISSING_CHARACTER, Recorder};
use super::substitutes::{Substitutes, resolver};
use crate::scene::{Scene, classify};
use hayro::hayro_interpret::{
    Context, Device, InterpreterCache, InterpreterSettings, InterpreterWarning, RenderContent,
    TransformExt, interpret_page,
};
use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use kurbo::{Affine, Size};
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};

/// The library's caches only grow, so they are begun afresh this often.
const PAGES_PER_CACHE: usize = 10;
/// PDF allows no larger `UserUnit`.
const LARGEST_UNIT: f64 = 75_000.0;

#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unreadable {
    NeedsPassword,
    Damaged,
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

    pub fn reader(&self) -> Reader<'_> {
        Reader {
            pdf: &self.0,
            cache: InterpreterCache::new(),
            pages_read: 0,
            substitutes: Substitutes::BuiltIn,
        }
    }
}

pub struct Reading {
    pub scene: Scene,
    /// Why something may be missing, so that another renderer should draw the page.
    pub doubt: Option<String>,
}

pub struct Reader<'a> {
    pdf: &'a Pdf,
    cache: InterpreterCache<'a>,
    pages_read: usize,
    substitutes: Substitutes,
}

impl<'a> Reader<'a> {
    pub fn read(&mut self, index: usize) -> Option<Reading> {
        let page = self.pdf.pages().get(index)?;
        self.pages_read += 1;
        if self.pages_read.is_multiple_of(PAGES_PER_CACHE) {
            self.cache = InterpreterCache::new();
        }
        let reading = self.read_page(page);
        if reading.doubt.as_deref() != Some(MISSING_CHARACTER)
            || self.substitutes == Substitutes::Installed
        {
            return Some(reading);
        }
        (self.substitutes, self.cache) = (Substitutes::Installed, InterpreterCache::new());
        Some(self.read_page(page))
    }

    fn read_page(&self, page: &'a Page<'a>) -> Reading {
        let unit = page
            .raw()
            .get::<f64>(b"UserUnit")
            .filter(|unit| (f64::EPSILON..=LARGEST_UNIT).contains(unit))
            .unwrap_or(1.0);
        let (width, height) = page.render_dimensions();
        let size = Size::new(width.into(), height.into()) * unit;
        let trouble = Arc::new(OnceLock::new());
        let noted = trouble.clone();
        let settings = InterpreterSettings {
            warning_sink: Arc::new(move |warning| {
                noted.get_or_init(|| match warning {
                    InterpreterWarning::UnsupportedFont => "a font could not be read",
                    _ => "a picture could not be read",
                });
            }),
            font_resolver: resolver(self.substitutes),
            render_content: RenderContent::PAGE,
            ..InterpreterSettings::default()
        };
        let transform = Affine::scale(unit) * page.initial_transform(true).to_kurbo();
        let context =
            || Context::new(transform, size.to_rect(), &self.cache, page.xref(), settings.clone());
        let mut recorder = Recorder::new(size.to_rect());
        recorder.push_clip_rect(&size.to_rect());
        interpret_page(page, &mut context(), &mut recorder);
        let notes_doubt = draw_printed_notes(page, &mut context(), &mut recorder);
        let (drawn, own_doubt) = recorder.finish(Some(exemplars));
        let doubt =
            own_doubt.or(trouble.get().copied()).or(notes_doubt).or_else(|| unreadable_part(page));
        Reading { scene: classify(drawn, size), doubt: doubt.map(String::from) }
    }
}
