//! What a preview is to look like, and where the print lies on its page.

use super::marks::Rgb;
use super::stationery::Stationery;
use crate::machine::{Character, Colour, Face, Script};
use crate::printer::{DoubleByte, Head, LONGEST_ROLL_PAGE, Length};

use kurbo::{Affine, Size};

pub const MOST_PIXELS: f64 = 80e6;
/// Cairo makes no larger image.
pub const LONGEST_SIDE: f64 = 32_000.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Pdf,
    Png,
    Svg,
    Text,
}

impl Format {
    pub fn extension(self) -> &'static str {
        ["pdf", "png", "svg", "txt"][self as usize]
    }

    pub fn is_file_per_page(self) -> bool {
        matches!(self, Self::Png | Self::Svg)
    }
}

pub struct Look {
    pub format: Format,
    /// Sets text in outline fonts instead of dots.
    pub clean: bool,
    /// Sets a PDF's Latin text in Courier, which every viewer has, so that the file needs no font.
    pub is_small: bool,
    /// Pixels per inch of a PNG.
    pub resolution: u32,
    pub stationery: Stationery,
}

impl Look {
    /// The most of a roll that one page of this width can hold.
    pub fn longest_page(&self, width: Length) -> Length {
        let per_inch = f64::from(self.resolution);
        let pixels = LONGEST_SIDE.min(MOST_PIXELS / (width.in_inches() * per_inch).ceil());
        match self.format {
            Format::Png => Length::from_inches((pixels - 1.0) / per_inch),
            Format::Pdf | Format::Svg => LONGEST_ROLL_PAGE,
            Format::Text => LONGEST_ROLL_PAGE * 20,
        }
    }
}

/// Where the head's positions fall on the page.
#[derive(Clone, Copy, Debug)]
pub struct Geometry {
    pub head: Head,
    /// Whose way of drawing Han.
    pub forms: DoubleByte,
    pub width: Length,
    pub left: Length,
    pub top: Length,
    pub placed: Option<PrintPlacement>,
}

/// How the print is moved and scaled, in points.
#[derive(Clone, Copy, Debug)]
pub struct PrintPlacement {
    /// `None` is the form's own size.
    pub page: Option<Size>,
    pub transform: Affine,
}

impl Geometry {
    /// In points, for a form of this length.
    pub fn page(&self, length: Length) -> Size {
        self.placed
            .and_then(|placed| placed.page)
            .unwrap_or(Size::new(self.width.in_points(), length.in_points()))
    }

    /// In points below the top of form. Large type on a form's first line is lowered, not cropped.
    pub fn baseline(&self, mark: &Character) -> f64 {
        let ascent = self.head.baseline().in_points();
        let usual = mark.y.in_points() + ascent;
        if mark.face.half_points <= Face::NORMAL_HALF_POINTS || mark.face.script != Script::None {
            return usual;
        }
        usual.max(ascent * mark.face.scale())
    }
}

pub fn rgb(colour: Colour) -> Rgb {
    match colour {
        Colour::Black => [0.0, 0.0, 0.0],
        Colour::Magenta => [0.92, 0.1, 0.6],
        Colour::Cyan => [0.0, 0.62, 0.9],
        Colour::Violet => [0.4, 0.15, 0.65],
        Colour::Yellow => [1.0, 0.88, 0.0],
        Colour::Red => [0.92, 0.15, 0.05],
        Colour::Green => [0.0, 0.58, 0.2],
    }
}
