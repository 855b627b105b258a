//! Scenes that are drawn in code, in real fonts.

use super::{Brush, Drawn, EM, Fill, Letter, Scene, Shape, classify};
use crate::read::pdf::standard_glyphs;
use kurbo::{Affine, Rect, Size};
use std::collections::BTreeMap;
use std::rc::Rc;

pub const FONTS: [&str; 5] =
    ["Helvetica", "Helvetica-Bold", "Times-Roman", "Times-Italic", "Courier"];

thread_local! {
    static GLYPHS: [BTreeMap<char, Rc<Shape>>; FONTS.len()] = FONTS.map(standard_glyphs);
}

/// A page that is drawn on in the order of the calls.
pub struct Sketch {
    size: Size,
    font: usize,
    turn: Affine,
    drawn: Vec<Drawn>,
}

impl Sketch {
    pub fn new(width: f64, height: f64) -> Self {
        Self { size: Size::new(width, height), font: 0, turn: Affine::IDENTITY, drawn: Vec::new() }
    }

    pub fn fill(mut self, [x0, y0, x1, y1]: [f64; 4], ink: u8) -> Self {
        self.drawn.push(Drawn::Fill(Fill::rectangle(Rect::new(x0, y0, x1, y1), Brush::flat(ink))));
        self
    }

    /// A picture with a pixel to the point, from the page's corner.
    #[cfg(test)]
    pub fn picture(mut self, ink: impl Fn(usize, usize) -> u8) -> Self {
        let pixels =
            super::Texture::opaque(self.size.width as usize, self.size.height as usize, ink);
        let paint = super::Paint::Picture(Rc::new(pixels.unwrap()), Affine::IDENTITY);
        self.drawn.push(Drawn::Fill(Fill::rectangle(
            self.size.to_rect(),
            Brush { paint, ..Brush::flat(0) },
        )));
        self
    }

    /// One of `FONTS`, for what is written from now on.
    pub fn in_font(self, name: &str) -> Self {
        Self { font: FONTS.iter().position(|&font| font == name).unwrap_or(0), ..self }
    }

    /// What is written from now on is turned clockwise about its start.
    pub fn turned(self, quarters: u8) -> Self {
        Self { turn: Affine::rotate(f64::from(quarters) * std::f64::consts::FRAC_PI_2), ..self }
    }

    fn glyph(&self, character: char) -> Option<Rc<Shape>> {
        GLYPHS.with(|fonts| fonts[self.font].get(&character).cloned())
    }

    /// In points, for each point of size.
    pub fn width_of(&self, text: &str) -> f64 {
        let advance = |character: char| {
            self.glyph(if character == ' ' { '.' } else { character })
                .map_or(0.0, |shape| shape.advance)
        };
        text.chars().map(advance).sum::<f64>() / EM
    }

    pub fn write_in(mut self, ink: u8, origin: (f64, f64), size: f64, text: &str) -> Self {
        for (at, character) in text.char_indices() {
            let own = Affine::new([
                size / EM,
                0.0,
                0.0,
                -size / EM,
                self.width_of(&text[..at]) * size,
                0.0,
            ]);
            let letter = self
                .glyph(character)
                .map(|shape| Letter::new(shape, Affine::translate(origin) * self.turn * own));
            self.drawn.extend(letter.map(|letter| Drawn::Glyph(letter, Brush::flat(ink))));
        }
        self
    }

    #[cfg(test)]
    pub fn write(self, origin: (f64, f64), size: f64, text: &str) -> Self {
        self.write_in(u8::MAX, origin, size, text)
    }

    pub fn scene(self) -> Scene {
        classify(self.drawn, self.size)
    }
}
