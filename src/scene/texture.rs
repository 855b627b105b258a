//! Pixels that a fill is painted with: a picture, a gradient, a pattern's tile or a mask.

use cairo::{Format, ImageSurface};
use kurbo::Point;

pub struct Texture {
    /// Already multiplied by the opacity.
    pub(super) ink: ImageSurface,
    /// `None` if it is opaque.
    pub(super) opacity: Option<ImageSurface>,
    pub(super) repeats: bool,
}

fn surface(
    width: usize,
    height: usize,
    value: impl Fn(usize, usize) -> u8,
) -> Option<ImageSurface> {
    let mut surface =
        ImageSurface::create(Format::A8, width.try_into().ok()?, height.try_into().ok()?).ok()?;
    let stride = usize::try_from(surface.stride()).ok().filter(|&stride| stride > 0)?;
    for (y, row) in surface.data().ok()?.chunks_mut(stride).enumerate() {
        for (x, pixel) in row[..width].iter_mut().enumerate() {
            *pixel = value(x, y);
        }
    }
    Some(surface)
}

impl Texture {
    /// `None` if it is empty, or larger than cairo takes.
    pub fn opaque(width: usize, height: usize, ink: impl Fn(usize, usize) -> u8) -> Option<Self> {
        Some(Self { ink: surface(width, height, ink)?, opacity: None, repeats: false })
    }

    /// `pixel` gives the ink and the opacity.
    pub fn translucent(
        width: usize,
        height: usize,
        pixel: impl Fn(usize, usize) -> (u8, u8),
    ) -> Option<Self> {
        let laid_on = |x, y| {
            let (ink, opacity) = pixel(x, y);
            (u16::from(ink) * u16::from(opacity) / 255) as u8
        };
        let opacity = Some(surface(width, height, |x, y| pixel(x, y).1)?);
        Some(Self { opacity, ..Self::opaque(width, height, laid_on)? })
    }

    pub(super) fn checksum(&self) -> u32 {
        let mut sum = flate2::Crc::new();
        for surface in [&self.ink].into_iter().chain(&self.opacity) {
            let _ = surface.with_data(|pixels| sum.update(pixels));
        }
        sum.sum()
    }

    pub fn repeating(self) -> Self {
        Self { repeats: true, ..self }
    }

    /// The ink that it lays on at a place in its pixels, and its opacity, each from 0 to 1.
    pub(super) fn at(&self, place: Point) -> (f64, f64) {
        let index = |at: f64, size: i32| {
            if self.repeats {
                at.rem_euclid(size.into()).min((size - 1).into()) as usize
            } else {
                at.clamp(0.0, (size - 1).into()) as usize
            }
        };
        let x = index(place.x, self.ink.width());
        let y = index(place.y, self.ink.height());
        let read = |surface: &ImageSurface| {
            let mut value = 0;
            let at = y * surface.stride() as usize + x;
            let _ = surface.with_data(|data| value = data.get(at).copied().unwrap_or(0));
            f64::from(value) / 255.0
        };
        (read(&self.ink), self.opacity.as_ref().map_or(1.0, read))
    }
}
