//! Sets characters in the fonts of shapes, in strings that last until a gap or another font.

use super::courier::{ADVANCE, Courier};
use super::fonts::{font_and_code, font_name};
use crate::machine::Character;
use crate::printer::Length;
use crate::render::look::Geometry;
use crate::render::shapes::Shapes;
use crate::render::spots::EM;
use pdf_writer::{Content, Name, Str};

/// Moves are rounded to so many steps a point, and made from the rounded place, so none adds up.
const STEPS: f64 = 100.0;

#[derive(Clone, Copy, PartialEq)]
enum PdfFont {
    OfShapes(usize),
    /// With the advance that it is stretched to.
    Courier(&'static str, Length),
}

pub struct Typist<'a> {
    drawing: &'a mut Content,
    shapes: &'a mut Shapes,
    geometry: &'a Geometry,
    is_clean: bool,
    courier: Option<&'a mut Courier>,
    font: Option<PdfFont>,
    /// Where the last move led, in steps.
    origin: [f64; 2],
    /// Where the next character must be to join `codes`: across, and its baseline.
    pen: Option<(Length, f64)>,
    codes: Vec<u8>,
}

impl<'a> Typist<'a> {
    pub fn begin(
        drawing: &'a mut Content,
        shapes: &'a mut Shapes,
        courier: Option<&'a mut Courier>,
        geometry: &'a Geometry,
        is_clean: bool,
    ) -> Self {
        drawing.begin_text();
        Self {
            drawing,
            shapes,
            geometry,
            is_clean,
            courier,
            font: None,
            origin: [0.0; 2],
            pen: None,
            codes: Vec::new(),
        }
    }

    fn font_code_and_advance(&mut self, mark: &Character) -> (PdfFont, u8, Length) {
        if let Some((face, code)) = self.courier.as_mut().and_then(|own| own.face_and_code(mark)) {
            return (PdfFont::Courier(face, mark.advance), code, mark.advance);
        }
        let number = self.shapes.number(mark, self.geometry, self.is_clean);
        let (font, code) = font_and_code(number);
        (PdfFont::OfShapes(font), code, self.shapes.list[number].advance)
    }

    /// For the `next` font, if it differs in that from the last.
    fn stretch(&mut self, next: Option<PdfFont>) {
        let percent = |font| match font {
            Some(PdfFont::Courier(_, advance)) => 100.0 * advance.in_points() / (ADVANCE * EM),
            _ => 100.0,
        };
        if percent(next) != percent(self.font) {
            self.drawing.set_horizontal_scaling(percent(next) as f32);
        }
    }

    pub fn add(&mut self, mark: &Character) {
        let (font, code, advance) = self.font_code_and_advance(mark);
        let baseline = self.geometry.baseline(mark);
        if self.font != Some(font) {
            self.show();
            let name = match font {
                PdfFont::OfShapes(number) => font_name(number),
                PdfFont::Courier(face, _) => face.into(),
            };
            self.drawing.set_font(Name(name.as_bytes()), EM as f32);
            self.stretch(Some(font));
            self.font = Some(font);
        }
        if self.pen != Some((mark.x, baseline)) {
            self.show();
            let place = [
                (self.geometry.left + mark.x).in_points(),
                -self.geometry.top.in_points() - baseline,
            ]
            .map(|points| (points * STEPS).round());
            let [across, up] =
                [0, 1].map(|axis| ((place[axis] - self.origin[axis]) / STEPS) as f32);
            self.drawing.next_line(across, up);
            self.origin = place;
        }
        self.codes.push(code);
        self.pen = Some((mark.x + advance, baseline));
    }

    fn show(&mut self) {
        if !self.codes.is_empty() {
            self.drawing.show(Str(&self.codes));
            self.codes.clear();
        }
    }

    pub fn end(mut self) {
        self.show();
        self.stretch(None);
        self.drawing.end_text();
    }
}
