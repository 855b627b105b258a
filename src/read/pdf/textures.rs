//! A PDF's pictures and gradients as textures.

use crate::scene::{Fill, Separation, Texture, paint};
use hayro_interpret::pattern::ShadingPattern;
use hayro_interpret::{ImageData, LumaData};
use kurbo::{Affine, Point, Rect, Vec2};

/// A gradient is sampled once a point, but no more than this often along a side.
const MOST_GRADIENT_SAMPLES: f64 = 300.0;
/// Masks and tiles are drawn at this many pixels a point, within this many pixels.
const DRAWN_SCALE: f64 = 3.0;
const MOST_DRAWN_PIXELS: f64 = 4e6;

/// A texture, and the transform from its pixels.
pub type PlacedTexture = (Texture, Affine);

fn sample(
    layer: (&[u8], u32, u32),
    (x, y): (usize, usize),
    (width, height): (usize, usize),
    depth: usize,
) -> &[u8] {
    let data = layer.0;
    let own_width = layer.1 as usize;
    let own_height = layer.2 as usize;
    let at = if (own_width, own_height) == (width, height) {
        y * width + x
    } else {
        y * own_height / height * own_width + x * own_width / width
    };
    data.get(at * depth..(at + 1) * depth).unwrap_or_default()
}

/// The transform leads to the pixels that the PDF says that the picture has.
pub fn picture(
    colours: &ImageData,
    opacity: Option<&LumaData>,
    ink_of: Separation,
) -> Option<PlacedTexture> {
    let own = (colours.width() as usize, colours.height() as usize);
    let size = opacity.map_or(own, |opacity| {
        (own.0.max(opacity.width as usize), own.1.max(opacity.height as usize))
    });
    let (data, depth) = match colours {
        ImageData::Rgb(picture) => (&picture.data, 3),
        ImageData::Luma(picture) => (&picture.data, 1),
    };
    let ink = |x, y| match *sample((data, colours.width(), colours.height()), (x, y), size, depth) {
        [red, green, blue] => ink_of([red, green, blue]),
        [grey] => !grey,
        _ => 0,
    };
    let texture = match opacity {
        None => Texture::opaque(size.0, size.1, ink)?,
        Some(opacity) => {
            Texture::translucent(size.0, size.1, |x, y| (ink(x, y), level(opacity, (x, y), size)))?
        }
    };
    let (across, down) = colours.scale_factors();
    let scale = |factor: f32, own: usize, size: usize| f64::from(factor) * own as f64 / size as f64;
    Some((
        texture,
        Affine::scale_non_uniform(scale(across, own.0, size.0), scale(down, own.1, size.1)),
    ))
}

fn level(layer: &LumaData, at: (usize, usize), size: (usize, usize)) -> u8 {
    sample((&layer.data, layer.width, layer.height), at, size, 1).first().copied().unwrap_or(0)
}

/// A stencil, through which `ink` is painted.
pub fn stencil(holes: &LumaData, ink: u8) -> Option<PlacedTexture> {
    let size = (holes.width as usize, holes.height as usize);
    let (across, down) = holes.scale_factors;
    let texture = Texture::translucent(size.0, size.1, |x, y| (ink, level(holes, (x, y), size)))?;
    Some((texture, Affine::scale_non_uniform(across.into(), down.into())))
}

/// The part of a gradient that lies in an `area` of the page.
pub fn gradient(pattern: &ShadingPattern, area: Rect, ink_of: Separation) -> Option<PlacedTexture> {
    let shading = pattern.encode();
    let [width, height] =
        [area.width(), area.height()].map(|side| side.ceil().clamp(1.0, MOST_GRADIENT_SAMPLES));
    let place = Affine::translate(area.origin().to_vec2())
        * Affine::scale_non_uniform(area.width() / width, area.height() / height);
    let width = width as usize;
    let height = height as usize;
    let to_shading = shading.base_transform * place;
    let pixel = |at: usize| {
        let middle = Point::new((at % width) as f64 + 0.5, (at / width) as f64 + 0.5);
        let [red, green, blue, opacity] =
            shading.sample(to_shading * middle).map(|part| (part * 255.0).round() as u8);
        (ink_of([red, green, blue]), opacity)
    };
    let pixels: Vec<(u8, u8)> = (0..width * height).map(pixel).collect();
    Some((Texture::translucent(width, height, |x, y| pixels[y * width + x])?, place))
}

/// Draws an `area` of `fills` that have `units` points to their unit, on white paper and on black.
/// `pixel` makes an ink and an opacity of the two results.
pub fn drawn(
    fills: &[Fill],
    area: Rect,
    units: f64,
    pixel: impl Fn(u8, u8) -> (u8, u8),
) -> Option<PlacedTexture> {
    let scale = (DRAWN_SCALE * units).min((MOST_DRAWN_PIXELS / area.area()).sqrt());
    let whole = |side: f64| (side * scale).round().max(1.0) / side;
    let scale = Vec2::new(whole(area.width()), whole(area.height()));
    let black = Fill::rectangle(area, crate::scene::Brush::flat(u8::MAX));
    let on_white = paint(fills, area, scale)?;
    let on_black = paint([&black].into_iter().chain(fills), area, scale)?;
    let texture = Texture::translucent(on_white.width(), on_white.height(), |x, y| {
        pixel(on_white.row(y)[x], on_black.row(y)[x])
    })?;
    Some((
        texture,
        Affine::translate(area.origin().to_vec2())
            * Affine::scale_non_uniform(1.0 / scale.x, 1.0 / scale.y),
    ))
}

/// The ink and opacity of what looks like this on white paper and on black.
pub fn unmixed(on_white: u8, on_black: u8) -> (u8, u8) {
    let opacity = !on_black.saturating_sub(on_white);
    ((u16::from(on_white) * 255 / u16::from(opacity).max(1)).min(255) as u8, opacity)
}
