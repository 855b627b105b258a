//! Paints graphics as round dots, with a cairo context's source.

use super::look::Geometry;
use super::masks::masks;
use super::stamp::{PHASES, Stamp};
use crate::machine::Patch;
use crate::printer::{Grid, Length};
use crate::report::Result;
use cairo::{Context, Filter, Format, ImageSurface, Matrix, SurfacePattern, SurfaceType};

/// `corner` is in pixels of `grid`.
fn paint_through(
    context: &Context,
    mask: ImageSurface,
    grid: Grid,
    corner: [usize; 2],
) -> Result<()> {
    let [across, down] = [grid.across, grid.down].map(|dpi| f64::from(dpi) / 72.0);
    let mask = SurfacePattern::create(mask);
    // A print that is shrunk would lose whole rows of its pixels.
    let is_shrunk =
        context.matrix().xx() < across * 0.999 && context.target().type_() == SurfaceType::Image;
    mask.set_filter(if is_shrunk { Filter::Good } else { Filter::Nearest });
    mask.set_matrix(Matrix::new(across, 0.0, 0.0, down, -(corner[0] as f64), -(corner[1] as f64)));
    Ok(context.mask(&mask)?)
}

/// For files that are scaled as they are shown.
pub fn paint_sharp(context: &Context, patches: Vec<&Patch>, geometry: &Geometry) -> Result<()> {
    for mask in masks(patches, geometry) {
        let mut bytes = mask.bytes();
        let width = mask.dots.width() as i32;
        let height = mask.dots.height() as i32;
        // Cairo orders the bits of a one-bit image as the processor orders bytes.
        if cfg!(target_endian = "little") {
            for byte in bytes.iter_mut() {
                *byte = byte.reverse_bits();
            }
        }
        let surface = ImageSurface::create_for_data(bytes, Format::A1, width, height, width / 8)?;
        paint_through(context, surface, mask.grid, [mask.left, mask.top])?;
    }
    Ok(())
}

/// With grey edges, for a picture of `resolution` pixels to the inch.
pub fn paint_smooth(
    context: &Context,
    patches: &[&Patch],
    geometry: &Geometry,
    resolution: u32,
) -> Result<()> {
    let grid = Grid::new(resolution as i32, resolution as i32);
    let phase = |position: Length| {
        (position.in_inches() * f64::from(resolution) * PHASES as f64).round() as usize
    };
    let across = |x: Length| phase((geometry.left + x).min(geometry.width));
    let down = |y: Length| phase(geometry.top + y);
    let (Some(left), Some(top)) = (
        patches.iter().map(|p| across(p.x) / PHASES).min(),
        patches.iter().map(|p| down(p.y) / PHASES).min(),
    ) else {
        return Ok(());
    };
    let stamps: Vec<Stamp> = (0..PHASES * PHASES)
        .map(|at| Stamp::new(geometry.head, grid, [at % PHASES, at / PHASES]))
        .collect();
    let right = patches.iter().map(|patch| across(patch.right()) / PHASES).fold(left, usize::max);
    let bottom = patches.iter().map(|patch| down(patch.bottom()) / PHASES).fold(top, usize::max);
    let width = (right - left + stamps[0].width).next_multiple_of(32);
    let height = bottom - top + stamps[0].height;

    let mut cover = vec![0_u8; width * height];
    for patch in patches {
        for (column, row) in patch.dots.dots() {
            let x = across(patch.x + patch.column_step * column as i32);
            let y = down(patch.y + patch.row_step * row as i32);
            let corner = (y / PHASES - top) * width + x / PHASES - left;
            let stamp = &stamps[y % PHASES * PHASES + x % PHASES];
            for (line, inks) in stamp.cover.chunks_exact(stamp.width).enumerate() {
                let pixels = cover[corner + line * width..].iter_mut();
                for (pixel, ink) in pixels.zip(inks) {
                    *pixel = pixel.saturating_add(*ink);
                }
            }
        }
    }
    let [width, height] = [width, height].map(|side| side as i32);
    let surface = ImageSurface::create_for_data(cover, Format::A8, width, height, width)?;
    paint_through(context, surface, grid, [left, top])
}
