//! One installed font's outlines, in ems, with y running up.

use super::system::{Wanted, find_font};
use kurbo::{Affine, BezPath};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider, Tag};
use std::sync::Arc;

/// Outlines are drawn at this size, and then scaled.
const DRAWN_SIZE: f32 = 1000.0;

pub struct OutlineFont {
    data: Arc<Vec<u8>>,
    index: u32,
}

impl OutlineFont {
    pub fn find(wanted: &Wanted) -> Option<Self> {
        find_font(wanted).map(|file| Self { data: Arc::new(file.data), index: file.index })
    }

    fn font(&self) -> Option<FontRef<'_>> {
        FontRef::from_index(&self.data, self.index).ok()
    }

    pub fn for_shaping(&self) -> Option<harfrust::Font> {
        let data: Arc<dyn AsRef<[u8]> + Send + Sync> = self.data.clone();
        harfrust::Font::new(data, self.index)
    }

    pub fn has(&self, character: char) -> bool {
        self.font().is_some_and(|font| font.charmap().map(character).is_some())
    }

    pub fn has_shaping_rules(&self) -> bool {
        self.font().is_some_and(|font| font.table_data(Tag::new(b"GSUB")).is_some())
    }

    /// Its outline and its advance.
    pub fn character(&self, character: char) -> Option<(BezPath, f64)> {
        let font = self.font()?;
        let glyph = font.charmap().map(character)?;
        let advance = font
            .glyph_metrics(Size::new(DRAWN_SIZE), LocationRef::default())
            .advance_width(glyph)?;
        Some((self.outline(glyph.to_u32()), (advance / DRAWN_SIZE).into()))
    }

    pub fn outline(&self, glyph: u32) -> BezPath {
        let mut pen = Pen(BezPath::new());
        let outline = self.font().and_then(|font| font.outline_glyphs().get(GlyphId::from(glyph)));
        let size = DrawSettings::unhinted(Size::new(DRAWN_SIZE), LocationRef::default());
        match outline.map(|outline| outline.draw(size, &mut pen)) {
            Some(Ok(_)) => Affine::scale(1.0 / f64::from(DRAWN_SIZE)) * pen.0,
            _ => BezPath::new(),
        }
    }
}

struct Pen(BezPath);

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to((x1, y1), (x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to((x1, y1), (x2, y2), (x, y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}
