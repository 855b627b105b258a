//! Gathers the outline of a glyph that a PDF draws with its own operators.

use hayro_interpret::font::{GlyphRun, Type3Glyph};
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, FillRule, Image, ImageDrawProps, Paint,
    SoftMask,
};
use kurbo::{Affine, BezPath, Rect, Shape};

/// `None` unless it is one filled shape. Where `any_will_do`, a box stands for strokes and pictures.
pub fn traced<'a>(glyph: &Type3Glyph<'a>, paint: &Paint<'a>, any_will_do: bool) -> Option<BezPath> {
    let mut tracer = Tracer { outline: BezPath::new(), is_plain: true, bounds: None };
    glyph.interpret(&mut tracer, Affine::IDENTITY, Affine::IDENTITY, paint);
    if tracer.is_plain {
        return Some(tracer.outline);
    }
    if any_will_do { Some(tracer.bounds?.to_path(1.0)) } else { None }
}

struct Tracer {
    outline: BezPath,
    is_plain: bool,
    bounds: Option<Rect>,
}

impl Tracer {
    fn include(&mut self, area: Rect) {
        self.bounds = Some(self.bounds.map_or(area, |bounds| bounds.union(area)));
    }
}

impl<'a> Device<'a> for Tracer {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.is_plain &=
            matches!(mode, DrawMode::Fill(FillRule::NonZero)) && self.outline.is_empty();
        self.outline = props.transform * path;
        let reach = match mode {
            DrawMode::Stroke(pen) | DrawMode::FillAndStroke(_, pen) => {
                f64::from(pen.line_width) / 2.0
            }
            _ => 0.0,
        };
        self.include(props.transform.transform_rect_bbox(path.bounding_box().inset(reach)));
    }

    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {
        self.is_plain = false;
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.is_plain = false;
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        self.include(props.transform.transform_rect_bbox(pixels));
    }

    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}
