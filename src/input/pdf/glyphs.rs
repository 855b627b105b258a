//! Collects the glyphs that a PDF page shows, with their places and outlines.

use super::fonts::Fonts;
use crate::input::picture::ink_of;
use crate::printer::Paper;
use hayro::hayro_interpret::font::{Glyph, GlyphId, GlyphRun};
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps,
    InterpreterCache, InterpreterSettings, Paint, SoftMask, interpret_page,
};
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{Affine, BezPath, Rect};

/// Far more than a page of the smallest print; past it, the page stays a picture.
const MOST_GLYPHS: usize = 50_000;
/// Outlines are drawn on an em of this many units.
pub const EM: f64 = 1000.0;

/// One use of a shape.
#[derive(Clone)]
pub struct Shown {
    /// An index into `Fonts::shapes`.
    pub shape: usize,
    /// From the outline to points on the paper.
    pub transform: Affine,
    /// How dark it is drawn; 0 for a pattern, a mask or a blend.
    pub ink: u8,
    /// The width in points of a line drawn round it, as for imitation bold.
    pub stroke: f64,
}

impl Shown {
    pub fn x(&self) -> f64 {
        self.transform.translation().x
    }

    pub fn baseline(&self) -> f64 {
        self.transform.translation().y
    }

    /// The em in points, across and down. Both are positive for upright text.
    pub fn em(&self) -> (f64, f64) {
        let [across, _, _, down, _, _] = self.transform.as_coeffs();
        (across * EM, -down * EM)
    }

    pub fn is_level(&self) -> bool {
        let [across, rise, ..] = self.transform.as_coeffs();
        rise.abs() < across * 0.002
    }

    pub fn is_slanted(&self) -> bool {
        let [_, _, lean, down, _, _] = self.transform.as_coeffs();
        lean > down.abs() * 0.1
    }
}

#[derive(Default)]
pub struct Found {
    pub fonts: Fonts,
    pub glyphs: Vec<Shown>,
    /// A character that should be seen has no outline.
    pub has_missing: bool,
}

pub fn collect<'a>(
    page: &Page<'a>,
    cache: &InterpreterCache<'a>,
    settings: &InterpreterSettings,
    transform: Affine,
    paper: &Paper,
) -> Found {
    let area = Rect::new(0.0, 0.0, paper.width.in_points(), paper.length.in_points());
    let mut found = Found::default();
    interpret_page(
        page,
        &mut Context::new(transform, area, cache, page.xref(), settings.clone()),
        &mut found,
    );
    if found.glyphs.len() >= MOST_GLYPHS {
        found.glyphs.clear();
    }
    found
}

impl<'a> Device<'a> for Found {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        let stroke = match mode {
            DrawMode::Invisible => return,
            DrawMode::Fill(_) => 0.0,
            DrawMode::Stroke(line) | DrawMode::FillAndStroke(_, line) => {
                f64::from(line.line_width) * props.transform.determinant().abs().sqrt()
            }
        };
        let is_plain = props.soft_mask.is_none()
            && matches!(props.blend_mode, BlendMode::Normal | BlendMode::Multiply);
        let ink = match &props.paint {
            Paint::Color(colour) if is_plain => {
                let [red, green, blue, alpha] = colour.to_rgba().to_rgba8();
                (u16::from(ink_of([red, green, blue])) * u16::from(alpha) / 255) as u8
            }
            _ => 0,
        };
        let mut previous = None;
        for placed in run.glyphs() {
            let Glyph::Outline(glyph) = &**placed else { continue };
            let shape = self.fonts.note(glyph, previous);
            previous = Some(shape);
            let known = &self.fonts.shapes[shape];
            let is_lettering = known.text.chars().any(char::is_alphanumeric);
            self.has_missing |=
                is_lettering && (known.outline.is_empty() || glyph.glyph_id() == GlyphId::NOTDEF);
            if self.glyphs.len() < MOST_GLYPHS {
                self.glyphs.push(Shown {
                    shape,
                    transform: props.transform * placed.transform(),
                    ink,
                    stroke,
                });
            }
        }
    }

    // Everything else is judged from the pixels.
    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {}
    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}
