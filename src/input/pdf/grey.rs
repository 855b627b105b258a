//! A whole PDF page drawn as amounts of ink.

use crate::input::picture::ink_of;
use crate::printer::{Grid, Length, Paper};
use hayro::hayro_interpret::InterpreterSettings;
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{Affine, Rect};
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::vello_cpu::{Pixmap, RasterizerSettings, RenderContext, Resources, TargetInit};
use hayro::{RenderCache, RenderSettings};
use std::ops::Range;

pub struct Grey {
    pub grid: Grid,
    pub width: usize,
    pub height: usize,
    pub ink: Vec<u8>,
}

impl Grey {
    /// `transform` leads to points on the paper.
    pub fn render<'a>(
        page: &'a Page<'a>,
        cache: &RenderCache<'a>,
        settings: &InterpreterSettings,
        transform: Affine,
        paper: &Paper,
        grid: Grid,
    ) -> Self {
        let pixels = |side: Length, dpi: i32| side.steps(Length::step(dpi)).max(1) as u16;
        let (width, height) = (pixels(paper.width, grid.across), pixels(paper.length, grid.down));
        let mut grey = Self { grid, width: width.into(), height: height.into(), ink: Vec::new() };
        let mut context = RenderContext::new(width, height);
        // Glyphs must lie exactly where their outlines say, to be found again.
        let exact =
            RenderSettings { hinting: false, glyph_caching: false, ..RenderSettings::default() };
        hayro::render_into(
            page,
            cache,
            settings,
            &exact,
            &mut context,
            grey.to_pixels() * transform,
        );
        context.flush();
        let mut colour = Pixmap::new(width, height);
        let on_white = RasterizerSettings {
            target_init: TargetInit::Clear(WHITE),
            ..RasterizerSettings::default()
        };
        context.render_with(&mut colour, &mut Resources::default(), on_white);
        grey.ink = vec![0; grey.width * grey.height];
        for (ink, pixels) in grey.ink.chunks_mut(64).zip(colour.data_as_u8_slice().chunks(256)) {
            if pixels.iter().fold(u8::MAX, |all, byte| all & byte) != u8::MAX {
                for (ink, &[red, green, blue, _]) in ink.iter_mut().zip(pixels.as_chunks().0) {
                    *ink = ink_of([red, green, blue]);
                }
            }
        }
        grey
    }

    /// From points.
    pub fn to_pixels(&self) -> Affine {
        Affine::scale_non_uniform(
            f64::from(self.grid.across) / 72.0,
            f64::from(self.grid.down) / 72.0,
        )
    }

    /// The columns and rows of the pixels that an area in points touches.
    pub fn window(&self, area: Rect) -> (Range<usize>, Range<usize>) {
        let area = self.to_pixels().transform_rect_bbox(area).expand();
        let span =
            |from: f64, to: f64, limit: usize| (from as usize).min(limit)..(to as usize).min(limit);
        (span(area.x0, area.x1, self.width), span(area.y0, area.y1, self.height))
    }

    pub fn at(&self, x: usize, y: usize) -> u8 {
        self.ink[y * self.width + x]
    }

    /// The ink of each pixel in an area.
    pub fn within(&self, area: Rect) -> impl Iterator<Item = u8> {
        let (columns, rows) = self.window(area);
        rows.flat_map(move |y| self.ink[y * self.width..][columns.clone()].iter().copied())
    }
}
