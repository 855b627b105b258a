//! Takes a grey picture a row at a time, holding only two rows of tiles, and yields its dots.

use super::screen::{SIDE, Screen};
use super::separate::{Extremes, PALE, TilePlan, judge, mark_solid};
use super::thin::{Stitch, meet_baselines, sample_rows, shorten};
use super::{Canvas, Halftoning};
use crate::printer::{Bitmap, Grid, Length};

/// A tile is wider than the strokes of any body text.
const TILES_PER_INCH: i32 = 30;
/// A pale tint is left off this near to line art.
const HALO: Length = Length::fraction(1, 48);

/// A stroke made of round dots has scalloped sides and looks thinner than it measures, so each
/// side is moved out by this share of a dot. Coarse columns are too wide to allow for it.
const WEIGHT: f64 = 0.14;
const WEIGHT_WHERE_ROWS_ONLY_TOUCH: f64 = 0.24;

/// How the picture's maker treats pixels that a shape covers only in part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rendering {
    /// It fills them, as Ghostscript does, which makes every shape a pixel larger.
    WholePixels,
    Antialiased,
}

pub struct Reducer {
    canvas: Canvas,
    source: Grid,
    darkness: i32,
    rendering: Rendering,
    tile: (usize, usize),
    /// Pixels in a stored row: the width, padded to whole words.
    stride: usize,
    /// The row of tiles being filled, and the one before it, which waits to be judged.
    filling: Vec<u8>,
    waiting: Vec<u8>,
    measured: [Extremes; 2],
    rows_done: usize,
    /// The row of pixels under the middle of each row of dots.
    samples: Vec<usize>,
    screen: Option<Screen>,
    solid: Bitmap,
    pale_tone: Bitmap,
    dark_tone: Bitmap,
}

impl Reducer {
    pub fn new(
        canvas: Canvas,
        picture: &Halftoning,
        source: Grid,
        (width, height): (usize, usize),
        rendering: Rendering,
    ) -> Self {
        let pixel = Length::step(source.down);
        let bottom = Length::fraction(height as i32, source.down);
        let positions =
            (0..).map(|row| canvas.row_position(row)).take_while(|&y| y + pixel / 2 < bottom);
        let under = |y: Length| {
            (((y + canvas.head.pin_pitch() / 2).in_inches() * f64::from(source.down)) as usize)
                .min(height - 1)
        };
        let samples: Vec<usize> = positions.map(under).collect();
        let columns = (width * canvas.grid.across as usize).div_ceil(source.across as usize);
        let tile_side = |dpi: i32| (dpi / TILES_PER_INCH).max(2) as usize;
        Self {
            canvas,
            source,
            darkness: picture.darkness,
            rendering,
            tile: (tile_side(source.across), tile_side(source.down)),
            stride: width.next_multiple_of(64),
            filling: Vec::new(),
            waiting: Vec::new(),
            measured: Default::default(),
            rows_done: 0,
            screen: None,
            solid: Bitmap::new(width, height),
            pale_tone: Bitmap::new(columns, samples.len()),
            dark_tone: Bitmap::new(columns, samples.len()),
            samples,
        }
    }

    /// `ink` runs from 0 for paper to 255 for black.
    pub fn add_row(&mut self, ink: &[u8]) {
        self.filling.extend_from_slice(ink);
        self.filling.resize(self.filling.len().next_multiple_of(self.stride), 0);
        if self.filling.len() == self.stride * self.tile.1 {
            self.next_tile_row();
        }
    }

    fn next_tile_row(&mut self) {
        let below = if self.filling.is_empty() {
            Extremes::default()
        } else {
            Extremes::measure(&self.filling, self.stride, self.tile.0)
        };
        if !self.measured[1].is_blank() {
            self.separate(&judge([&self.measured[0], &self.measured[1], &below]));
        }
        self.rows_done += self.waiting.len() / self.stride;
        self.measured.swap(0, 1);
        self.measured[1] = below;
        std::mem::swap(&mut self.waiting, &mut self.filling);
        self.filling.clear();
    }

    fn separate(&mut self, verdicts: &[TilePlan]) {
        let mut thresholds = vec![0; self.stride];
        for (tile, verdict) in thresholds.chunks_mut(self.tile.0).zip(verdicts) {
            tile.fill(verdict.solid_from);
        }
        for (y, pixels) in (self.rows_done..).zip(self.waiting.chunks_exact(self.stride)) {
            mark_solid(pixels, &thresholds, self.solid.row_mut(y));
        }
        let canvas = &self.canvas;
        let darkness = self.darkness;
        // Tones keep to the columns that need no second pass.
        let column_step = Length::step(canvas.grid.across) * canvas.closest_dots as i32;
        let pixels_per_dot = column_step.in_inches() * f64::from(self.source.across);
        let toned: Vec<(usize, usize, TilePlan)> = (0..self
            .pale_tone
            .width()
            .div_ceil(canvas.closest_dots))
            .map(|dot| {
                (dot, (((dot as f64 + 0.5) * pixels_per_dot) as usize).min(self.solid.width() - 1))
            })
            .map(|(dot, x)| (dot, x, verdicts[x / self.tile.0]))
            .filter(|(_, _, verdict)| verdict.darkest_tone > 0)
            .collect();
        if toned.is_empty() {
            return;
        }
        let screen = self.screen.get_or_insert_with(|| {
            Screen::new(
                column_step,
                |row| canvas.row_position(row),
                canvas.head.dot_size(),
                darkness,
            )
        });
        for row in self.samples.partition_point(|&y| y < self.rows_done)..self.samples.len() {
            let Some(pixels) =
                self.waiting.chunks_exact(self.stride).nth(self.samples[row] - self.rows_done)
            else {
                break;
            };
            for &(dot, x, verdict) in &toned {
                let tone = pixels[x].min(verdict.darkest_tone);
                if pixels[x] < verdict.solid_from
                    && tone >= screen.thresholds[row % SIDE][dot % SIDE]
                {
                    let layer = if tone < PALE { &mut self.pale_tone } else { &mut self.dark_tone };
                    layer.set(dot * canvas.closest_dots, row);
                }
            }
        }
    }

    pub fn finish(mut self) -> Canvas {
        self.next_tile_row();
        self.next_tile_row();
        let mut dots = self.line_art();
        if self.screen.is_some() {
            self.add_tones(&mut dots);
        }
        if self.canvas.closest_dots > 1 {
            dots.remove_neighbours();
        }
        for row in 0..dots.height() {
            self.canvas.put_row(row, dots.row(row));
        }
        self.canvas
    }

    fn line_art(&mut self) -> Bitmap {
        let grid = self.canvas.grid;
        let dot = self.canvas.head.dot_size().in_inches();
        let surplus_pixels = f64::from(u8::from(self.rendering == Rendering::WholePixels));
        // Each step of darkness widens a stroke by a quarter of a dot.
        let spread = f64::from(self.darkness) * dot / 4.0;
        let pitch = self.canvas.head.pin_pitch().exact_steps(Length::step(self.source.down));
        let rows_overlap = dot * f64::from(grid.down) > 1.2;
        if !rows_overlap && let Some(pitch @ 3..) = pitch {
            meet_baselines(&self.solid, &mut self.samples, pitch as usize);
        }
        let overhang = dot - 1.0 / f64::from(grid.down) - spread;
        shorten(
            &mut self.solid,
            (overhang * f64::from(self.source.down) + surplus_pixels).round() as usize,
        );

        let rows = sample_rows(&self.solid, &self.samples);
        let columns_per_pixel = f64::from(grid.across) / f64::from(self.source.across);

        let weight = match self.canvas.closest_dots {
            1 => 0.0,
            _ if rows_overlap => WEIGHT,
            _ => WEIGHT_WHERE_ROWS_ONLY_TOUCH,
        };
        let stitch = Stitch {
            columns_per_pixel,
            dot_width: dot.max(1.0 / f64::from(grid.across)) * f64::from(grid.across),
            inset: surplus_pixels * columns_per_pixel / 2.0
                - (weight * dot + spread / 2.0) * f64::from(grid.across),
            closest: self.canvas.closest_dots,
        };
        let mut dots = Bitmap::new(self.pale_tone.width(), rows.height());
        for row in 0..rows.height() {
            stitch.apply(rows.row(row), &mut dots, row);
        }
        dots
    }

    fn add_tones(&self, dots: &mut Bitmap) {
        let art = dots.clone();
        let [across, down] = [self.canvas.grid.across, self.canvas.grid.down]
            .map(|dpi| HALO.nearest_steps(Length::step(dpi)) as usize);
        let widened = |row: &[u64], word: usize, by: usize| {
            (-(by as isize)..=by as isize)
                .fold(0, |ink, shift| ink | Bitmap::word_at(row, word as isize * 64 + shift))
        };
        let mut near = vec![0; art.words_per_row()];
        for row in (0..art.height())
            .filter(|&row| !(self.pale_tone.row_is_blank(row) && self.dark_tone.row_is_blank(row)))
        {
            near.fill(0);
            for other in row.saturating_sub(down)..art.height().min(row + down + 1) {
                for (near, word) in near.iter_mut().zip(art.row(other)) {
                    *near |= word;
                }
            }
            for (index, word) in dots.row_mut(row).iter_mut().enumerate() {
                *word |= self.pale_tone.row(row)[index] & !widened(&near, index, across);
                *word |= self.dark_tone.row(row)[index]
                    & !widened(art.row(row), index, self.canvas.closest_dots - 1);
            }
        }
    }
}
