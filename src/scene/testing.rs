//! Scenes made by hand.

use super::{Brush, Drawn, Fill, Font, Letter, Paint, Scene, Shape, Texture, classify};
use kurbo::{Affine, BezPath, Rect, Shape as _, Size};
use std::rc::Rc;

/// A page that is drawn on in the order of the calls.
pub struct Sketch {
    size: Size,
    font: Font,
    drawn: Vec<Drawn>,
}

/// An `E` of square strokes, 0.6 em wide, which claims to be `text`.
fn shape(text: Option<char>, font: Font) -> Shape {
    let strokes = [
        (100.0, 0.0, 190.0, 700.0),
        (190.0, 0.0, 500.0, 80.0),
        (190.0, 310.0, 450.0, 390.0),
        (190.0, 620.0, 500.0, 700.0),
    ];
    let outline: BezPath = strokes
        .into_iter()
        .flat_map(|(x0, y0, x1, y1)| Rect::new(x0, y0, x1, y1).to_path(1.0))
        .collect();
    let is_intricate = text.is_some_and(|text| ('一'..='龥').contains(&text));
    Shape { text: text.map(String::from), is_intricate, ..Shape::new(outline, 600.0, font) }
}

impl Sketch {
    pub fn new(width: f64, height: f64) -> Self {
        Self { size: Size::new(width, height), font: Font::default(), drawn: Vec::new() }
    }

    pub fn fill(mut self, [x0, y0, x1, y1]: [f64; 4], ink: u8) -> Self {
        self.drawn.push(Drawn::Fill(Fill::rectangle(Rect::new(x0, y0, x1, y1), Brush::flat(ink))));
        self
    }

    /// A picture with a pixel to the point, from the page's corner.
    pub fn picture(mut self, ink: impl Fn(usize, usize) -> u8) -> Self {
        let pixels = Texture::opaque(self.size.width as usize, self.size.height as usize, ink);
        let paint = Paint::Picture(Rc::new(pixels.unwrap()), Affine::IDENTITY);
        self.drawn.push(Drawn::Fill(Fill::rectangle(
            self.size.to_rect(),
            Brush { paint, ..Brush::flat(0) },
        )));
        self
    }

    /// For what is written from now on.
    pub fn in_font(self, font: Font) -> Self {
        Self { font, ..self }
    }

    /// A `?` is a glyph whose character is not known.
    pub fn write_in(mut self, ink: u8, (x, baseline): (f64, f64), size: f64, text: &str) -> Self {
        let unknown = Rc::new(shape(None, self.font));
        for (cell, character) in (0..).zip(text.chars()).filter(|cell| cell.1 != ' ') {
            let shape = if character == '?' {
                unknown.clone()
            } else {
                Rc::new(shape(Some(character), self.font))
            };
            let place = Affine::new([
                size / 1000.0,
                0.0,
                0.0,
                -size / 1000.0,
                x + f64::from(cell) * 0.6 * size,
                baseline,
            ]);
            self.drawn.push(Drawn::Glyph(
                Letter { shape, place, ink: 0, ground: 0, is_thickened: false },
                Brush::flat(ink),
            ));
        }
        self
    }

    pub fn write(self, origin: (f64, f64), size: f64, text: &str) -> Self {
        self.write_in(u8::MAX, origin, size, text)
    }

    pub fn scene(self) -> Scene {
        classify(self.drawn, self.size)
    }
}
