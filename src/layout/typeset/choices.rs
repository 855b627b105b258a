//! What a scene is set for, and how.

use super::glyphs::GlyphCache;
use super::omissions::KeptRules;
use super::tints::Tints;
use crate::layout::halftone::Halftoning;
use crate::printer::{Model, Repertoire};
use std::cell::Cell;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PdfText {
    #[default]
    Auto,
    Printer,
    Graphics,
}

impl PdfText {
    pub fn may_use_printer(self, picture: &Halftoning) -> bool {
        self == Self::Printer || (self == Self::Auto && !picture.is_as_drawn())
    }
}

pub struct Typesetter<'a> {
    pub model: &'a Model,
    pub picture: Halftoning,
    pub text: PdfText,
    pub tints: Tints,
    pub rules: KeptRules,
    pub omits_pictures: bool,
    /// Whether the printer's fonts are its letter-quality ones.
    pub letter_quality: bool,
    pub repertoire: &'a Repertoire,
    /// Whether passes that must line up are all printed from the left.
    pub joins_one_way: bool,
    /// Those of earlier pages, which change nothing but the time that the next takes.
    pub kept_glyphs: Cell<Option<GlyphCache>>,
}
