//! Glyphs, with their outlines and places.

use super::fill::{Brush, Fill};
use kurbo::{Affine, BezPath, Rect, Shape as _};
use std::ops::Range;
use std::rc::Rc;

/// Outlines are drawn on an em of this many units, with y running up.
pub const EM: f64 = 1000.0;
/// The most that a baseline may rise over a point and still count as level.
const LEVEL: f64 = 0.002;
/// A stem that leans more than this is italic.
const LEAN: f64 = 0.1;

/// What a font's outlines show of it. Heights are in the outlines' units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FontTraits {
    pub cap_height: f64,
    pub x_height: f64,
    pub descent: f64,
    pub monospaced: bool,
    pub bold: bool,
    pub italic: bool,
}

impl Default for FontTraits {
    fn default() -> Self {
        Self {
            cap_height: 0.7 * EM,
            x_height: 0.5 * EM,
            descent: 0.21 * EM,
            monospaced: false,
            bold: false,
            italic: false,
        }
    }
}

pub struct Shape {
    pub outline: BezPath,
    pub bounds: Rect,
    /// How far its ink would reach to each side, if its stems did not lean.
    pub upright: Range<f64>,
    pub advance: f64,
    pub font: FontTraits,
    /// What it stands for, if its outline bears that out.
    pub text: Option<String>,
    /// It has more strokes, one above another, than European letters have.
    pub is_intricate: bool,
}

impl Shape {
    pub fn new(outline: BezPath, advance: f64, font: FontTraits) -> Self {
        let bounds = outline.bounding_box();
        Self {
            bounds,
            upright: bounds.x0..bounds.x1,
            outline,
            advance,
            font,
            text: None,
            is_intricate: false,
        }
    }

    /// Whether it is a character of a bar code font: three or more narrow bars of its full height.
    pub fn is_bars(&self) -> bool {
        let is_bar = |part: &&[kurbo::PathEl]| {
            let bounds = part.bounding_box();
            bounds.height() > 3.0 * bounds.width()
                && bounds.height() > self.bounds.height() / 2.0
                && part.area().abs() > 0.99 * bounds.area()
        };
        self.text.is_none()
            && !self.is_intricate
            && self.outline.subpaths().filter(is_bar).count() >= 3
    }
}

/// One use of a shape, which the page shows whole.
#[derive(Clone)]
pub struct Letter {
    pub shape: Rc<Shape>,
    /// From the outline to the page.
    pub place: Affine,
    pub ink: u8,
    /// The ink of what it stands on.
    pub ground: u8,
    /// It is outlined or drawn twice, in imitation of bold.
    pub is_thickened: bool,
    pub is_red: bool,
}

impl Letter {
    /// Black on paper.
    pub fn new(shape: Rc<Shape>, place: Affine) -> Self {
        Self { shape, place, ink: u8::MAX, ground: 0, is_thickened: false, is_red: false }
    }

    pub fn moved(&self, by: Affine) -> Self {
        Self { place: by * self.place, ..self.clone() }
    }

    /// What it stands for, with plain forms for the typographic ones that mean the same.
    pub fn text(&self) -> Option<&str> {
        Some(match self.shape.text.as_deref()? {
            "" => return None,
            "‘" | "’" => "'",
            "“" | "”" => "\"",
            "‐" | "‑" | "–" | "−" | "\u{AD}" => "-",
            "ﬀ" => "ff",
            "ﬁ" => "fi",
            "ﬂ" => "fl",
            "ﬃ" => "ffi",
            "ﬄ" => "ffl",
            text => text,
        })
    }

    pub fn bounds(&self) -> Rect {
        self.place.transform_rect_bbox(self.shape.bounds)
    }

    /// The ends of its ink, for a letter on a level baseline. One that is slanted in imitation of
    /// italics does not fill its bounds.
    pub fn ink_across(&self) -> Range<f64> {
        let is_slanted = self.place.as_coeffs()[2].abs() > self.place.as_coeffs()[0] * LEAN;
        let ink = if is_slanted {
            (self.place * &self.shape.outline).control_box()
        } else {
            self.bounds()
        };
        ink.x0..ink.x1
    }

    /// The same if it did not lean.
    pub fn upright_ink(&self) -> Range<f64> {
        let on_page = |x: f64| self.x() + x * self.place.as_coeffs()[0];
        on_page(self.shape.upright.start)..on_page(self.shape.upright.end)
    }

    pub fn x(&self) -> f64 {
        self.place.translation().x
    }

    pub fn baseline(&self) -> f64 {
        self.place.translation().y
    }

    /// Points on the page for each of the outline's units, at right angles to the baseline.
    pub fn scale(&self) -> f64 {
        let [across, rise, ..] = self.place.as_coeffs();
        self.place.determinant().abs() / across.hypot(rise)
    }

    /// The height of a capital, which tells more than a font's nominal size.
    pub fn cap_height(&self) -> f64 {
        self.shape.font.cap_height * self.scale()
    }

    pub fn advance(&self) -> f64 {
        self.shape.advance * self.place.as_coeffs()[0]
    }

    /// Whether it reads left to right along a level baseline.
    pub fn is_upright(&self) -> bool {
        let [across, rise, _, down, ..] = self.place.as_coeffs();
        rise.abs() < across * LEVEL && down < 0.0
    }

    pub fn is_digit(&self) -> bool {
        self.text().is_some_and(|text| text.contains(|character: char| character.is_ascii_digit()))
    }

    pub fn is_bold(&self) -> bool {
        self.shape.font.bold || self.is_thickened
    }

    pub fn is_italic(&self) -> bool {
        self.shape.font.italic || self.place.as_coeffs()[2] > self.scale() * LEAN
    }

    /// Whether it is lighter than its ground.
    pub fn is_reversed(&self) -> bool {
        self.ink < self.ground
    }

    /// In its own ink.
    pub fn as_drawn(&self) -> Fill {
        self.as_fill(Brush { only_darkens: !self.is_reversed(), ..Brush::flat(self.ink) })
    }

    pub fn as_fill(&self, brush: Brush) -> Fill {
        let mut fill = Fill::new(self.place * &self.shape.outline, false, brush);
        fill.is_type = true;
        fill
    }
}
