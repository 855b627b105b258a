//! Draws fills into grey pixels. Cairo's one-channel surfaces hold the ink where opacity would be.

use super::fill::{Fill, Paint};
use super::grey::Grey;
use cairo::{
    Content, Context, Extend, FillRule, Filter, Format, ImageSurface, Matrix, Operator,
    SurfacePattern,
};
use kurbo::{Affine, BezPath, PathEl, Rect, Vec2};

/// A picture's pixels keep their square edges once each covers this many of ours.
const BLOCKY_FROM: f64 = 4.0;
/// Below this scale, interpolating would skip pixels, so they are averaged.
const AVERAGED_BELOW: f64 = 0.5;

/// Draws the `area` of a page with `scale` pixels to the point. `None` if it is too large.
pub fn paint<'a>(
    fills: impl IntoIterator<Item = &'a Fill>,
    area: Rect,
    scale: Vec2,
) -> Option<Grey> {
    // A sliver of a pixel is only rounding.
    let pixels = |length: f64| (length - 1e-6).ceil().max(1.0) as i32;
    let surface = ImageSurface::create(
        Format::A8,
        pixels(area.width() * scale.x),
        pixels(area.height() * scale.y),
    )
    .ok()?;
    let to_pixels =
        Affine::scale_non_uniform(scale.x, scale.y) * Affine::translate(-area.origin().to_vec2());
    let mut context = Context::new(&surface).ok()?;
    for fill in fills.into_iter().filter(|fill| fill.bounds().overlaps(area)) {
        // Cairo refuses only what has no area, but a context that has refused once is spent.
        if draw(&context, fill, to_pixels * fill.place).is_err() {
            context = Context::new(&surface).ok()?;
        }
    }
    drop(context);
    surface.flush();
    Grey::of(surface, area.origin(), scale)
}

pub fn matrix(transform: Affine) -> Matrix {
    let [xx, yx, xy, yy, x0, y0] = transform.as_coeffs();
    Matrix::new(xx, yx, xy, yy, x0, y0)
}

pub fn trace(context: &Context, path: &BezPath, even_odd: bool) {
    context.set_fill_rule(if even_odd { FillRule::EvenOdd } else { FillRule::Winding });
    for element in path.iter() {
        match element {
            PathEl::MoveTo(to) => context.move_to(to.x, to.y),
            PathEl::LineTo(to) => context.line_to(to.x, to.y),
            PathEl::QuadTo(via, to) => {
                let from = context.current_point().map_or(via, Into::into);
                let first = via.lerp(from, 1.0 / 3.0);
                let second = via.lerp(to, 1.0 / 3.0);
                context.curve_to(first.x, first.y, second.x, second.y, to.x, to.y);
            }
            PathEl::CurveTo(first, second, to) => {
                context.curve_to(first.x, first.y, second.x, second.y, to.x, to.y)
            }
            PathEl::ClosePath => context.close_path(),
        }
    }
}

/// `place` leads from the surface's pixels to the fill's space, and `to_pixels` on to ours.
fn pattern(
    surface: &ImageSurface,
    repeats: bool,
    place: Affine,
    to_pixels: Affine,
) -> SurfacePattern {
    let pattern = SurfacePattern::create(surface);
    pattern.set_matrix(matrix(place.inverse()));
    pattern.set_extend(if repeats { Extend::Repeat } else { Extend::Pad });
    let [a, b, c, d, ..] = (to_pixels * place).as_coeffs();
    pattern.set_filter(match a.hypot(b).min(c.hypot(d)) {
        BLOCKY_FROM.. => Filter::Nearest,
        AVERAGED_BELOW.. => Filter::Bilinear,
        _ => Filter::Good,
    });
    pattern
}

fn draw(context: &Context, fill: &Fill, to_pixels: Affine) -> Result<(), cairo::Error> {
    let brush = &fill.brush;
    context.save()?;
    context.set_matrix(matrix(to_pixels));
    for clip in brush.clip.iter().flat_map(|clip| clip.nest()) {
        trace(context, &clip.outline, clip.even_odd);
        context.clip();
    }
    trace(context, &fill.outline, fill.even_odd);
    context.clip();
    let lay = |operator: Operator| {
        if let Some((mask, place)) = &brush.mask {
            context.push_group_with_content(Content::Alpha);
            context.set_operator(Operator::Over);
            context.paint_with_alpha(brush.opacity)?;
            context.pop_group_to_source()?;
            context.set_operator(operator);
            return context.mask(pattern(&mask.ink, false, *place, to_pixels));
        }
        context.set_operator(operator);
        context.paint_with_alpha(brush.opacity)
    };
    let texture = match &brush.paint {
        Paint::Flat(_) => None,
        Paint::Gradient(texture, place) | Paint::Picture(texture, place) => Some((texture, *place)),
    };
    let choose = |surface: Option<&ImageSurface>, flat: u8| match surface.zip(texture) {
        Some((surface, (texture, place))) => {
            context.set_source(pattern(surface, texture.repeats, place, to_pixels))
        }
        None => context.set_source(cairo::SolidPattern::from_rgba(
            0.0,
            0.0,
            0.0,
            f64::from(flat) / 255.0,
        )),
    };
    // What it hides is taken away first, and its own ink then added.
    if !brush.only_darkens {
        choose(texture.and_then(|(texture, _)| texture.opacity.as_ref()), u8::MAX)?;
        lay(Operator::DestOut)?;
    }
    if fill.is_left_out {
        return context.restore();
    }
    choose(
        texture.map(|(texture, _)| &texture.ink),
        if let Paint::Flat(ink) = brush.paint { ink } else { 0 },
    )?;
    lay(if brush.only_darkens { Operator::Over } else { Operator::Add })?;
    context.restore()
}
