//! Stamps graphics as round dots into one mask, which is far smaller and quicker than a shape
//! for each dot.

use super::Geometry;
use crate::error::Result;
use crate::machine::Patch;
use crate::printer::{Bitmap, Grid, Length};
use cairo::{Context, Filter, Format, ImageSurface, Matrix, SurfacePattern};

/// A dot is placed to this fraction of a pixel.
const PHASES: usize = 4;
const SAMPLES: usize = 6;

/// The pixels that one dot covers, for each position within a pixel.
struct Stamps {
    width: usize,
    height: usize,
    cover: Vec<Vec<u8>>,
}

impl Stamps {
    /// A dot's top left corner lies in the stamp's first pixel.
    fn new(across: f64, down: f64, smooth: bool) -> Self {
        let (width, height) = (across.ceil() as usize + 1, down.ceil() as usize + 1);
        let stamp = |phase: usize| {
            let offset = |pixel: usize, sample: usize, phase: usize, size: f64| {
                (pixel as f64 + (sample as f64 + 0.5) / SAMPLES as f64
                    - phase as f64 / PHASES as f64)
                    / size
                    * 2.0
                    - 1.0
            };
            let cover = |pixel: usize| {
                let is_inside =
                    |sample: &usize| {
                        offset(pixel % width, sample % SAMPLES, phase % PHASES, across)
                            .hypot(offset(pixel / width, sample / SAMPLES, phase / PHASES, down))
                            <= 1.0
                    };
                let cover = ((0..SAMPLES * SAMPLES).filter(is_inside).count() * 255
                    / (SAMPLES * SAMPLES)) as u8;
                if smooth { cover } else { u8::from(cover > 110) * 255 }
            };
            (0..width * height).map(cover).collect()
        };
        Self {
            width,
            height,
            cover: (0..if smooth { PHASES * PHASES } else { 1 }).map(stamp).collect(),
        }
    }
}

/// Paints with the context's source. Without `smooth` the mask has one bit a pixel.
pub fn paint(
    context: &Context,
    patches: &[&Patch],
    geometry: &Geometry,
    grid: Grid,
    smooth: bool,
) -> Result<()> {
    let phase = |position: Length, dpi: i32| {
        (position.in_inches() * f64::from(dpi) * PHASES as f64).round() as usize
    };
    // In a one-bit mask every dot must get the same shape, or even patterns would shimmer.
    let snap = |phase: usize| if smooth { phase } else { (phase + PHASES / 2) / PHASES * PHASES };
    let across = |x: Length| snap(phase((geometry.left + x).min(geometry.width), grid.across));
    let down = |y: Length| snap(phase(geometry.top + y, grid.down));
    let (Some(left), Some(top)) = (
        patches.iter().map(|p| across(p.x) / PHASES).min(),
        patches.iter().map(|p| down(p.y) / PHASES).min(),
    ) else {
        return Ok(());
    };
    let size = geometry.head.dot_size().in_inches();
    let stamps = Stamps::new(size * f64::from(grid.across), size * f64::from(grid.down), smooth);
    let right = patches.iter().map(|patch| across(patch.right()) / PHASES).max().unwrap_or(left);
    let bottom = patches.iter().map(|patch| down(patch.bottom()) / PHASES).max().unwrap_or(top);
    let (width, height) =
        ((right - left + stamps.width).next_multiple_of(32), bottom - top + stamps.height);

    let mut cover = vec![0_u8; width * height];
    for patch in patches {
        for row in 0..patch.dots.height() {
            let y = down(patch.y + patch.row_step * row as i32);
            for column in Bitmap::runs(patch.dots.row(row)).flatten() {
                let x = across(patch.x + patch.column_step * column as i32);
                let corner = (y / PHASES - top) * width + x / PHASES - left;
                for (line, stamp) in stamps.cover[y % PHASES * PHASES + x % PHASES]
                    .chunks_exact(stamps.width)
                    .enumerate()
                {
                    let pixels = &mut cover[corner + line * width..][..stamps.width];
                    pixels
                        .iter_mut()
                        .zip(stamp)
                        .for_each(|(pixel, ink)| *pixel = pixel.saturating_add(*ink));
                }
            }
        }
    }
    let (format, stride, data) =
        if smooth { (Format::A8, width, cover) } else { (Format::A1, width / 8, to_bits(&cover)) };
    let mask = SurfacePattern::create(ImageSurface::create_for_data(
        data,
        format,
        width as i32,
        height as i32,
        stride as i32,
    )?);
    mask.set_filter(Filter::Nearest);
    mask.set_matrix(Matrix::new(
        f64::from(grid.across) / 72.0,
        0.0,
        0.0,
        f64::from(grid.down) / 72.0,
        -(left as f64),
        -(top as f64),
    ));
    Ok(context.mask(&mask)?)
}

/// Cairo orders the bits of a one-bit image as the processor orders bytes.
fn to_bits(cover: &[u8]) -> Vec<u8> {
    let pack = |eight: &[u8; 8]| {
        let bits = ((u64::from_le_bytes(*eight) & 0x0101_0101_0101_0101)
            .wrapping_mul(0x0102_0408_1020_4080)
            >> 56) as u8;
        if cfg!(target_endian = "big") { bits.reverse_bits() } else { bits }
    };
    cover.as_chunks().0.iter().map(pack).collect()
}
