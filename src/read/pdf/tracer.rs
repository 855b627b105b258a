//! Gathers the outline of a glyph that a PDF draws with its own operators.

use hayro_interpret::font::{GlyphRun, Type3Glyph};
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, FillRule, Image, ImageDrawProps, Paint,
    SoftMask,
};
use kurbo::{Affine, BezPath};

/// `None` unless it is one filled shape.
pub fn traced<'a>(glyph: &Type3Glyph<'a>, paint: &Paint<'a>) -> Option<BezPath> {
    let mut tracer = Tracer { outline: BezPath::new(), is_plain: true };
    glyph.interpret(&mut tracer, Affine::IDENTITY, Affine::IDENTITY, paint);
    tracer.is_plain.then_some(tracer.outline)
}

struct Tracer {
    outline: BezPath,
    is_plain: bool,
}

impl<'a> Device<'a> for Tracer {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.is_plain &=
            matches!(mode, DrawMode::Fill(FillRule::NonZero)) && self.outline.is_empty();
        self.outline = props.transform * path;
    }

    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {
        self.is_plain = false;
    }

    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {
        self.is_plain = false;
    }

    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}
