//! The kinds of type that a line can be set in.

use super::choices::Typesetter;
use super::frame::{Density, Frame};
use super::lines::Line;
use super::printer_type;
use crate::fonts::{Lattice, PIN_ACCENT, PIN_CAPITAL, PIN_SHORT};
use crate::printer::{Head, ImageMode, Length, Model, Quality, Style, TextSpeed, Wires};

/// In hundredths of the drawn width. Wider than this, it is no longer the same layout.
const WIDTHS: [u8; 4] = [140, 125, 112, 100];
/// In hundredths of the pin face's own width.
const PIN_WIDTHS: [u8; 5] = [117, 100, 84, 67, 50];
/// Its heights where rows are half a dot apart. With nine, a comma is a point; with twelve, the
/// rows are uneven.
const PIN_HALF_ROWS: [i32; 3] = [10, 11, 13];
/// Its heights on 24 pins. With fewer rows its loops close, and with more any font is as clear.
const PIN_FINE_ROWS: [i32; 4] = [9, 10, 11, 13];
/// Capitals this tall have ten of nine pins' rows.
const CLEAR_IN_ONE_PASS: Length = Length::points(10);
/// Stems are widened by this share of a dot, since round dots look thinner than they measure.
const SPREAD: f64 = 0.3;

/// Capitals up to this height may be pressed into one band: those of 13-point type, or of 16 in a
/// draft.
pub fn tallest_pressed(quality: Quality) -> Length {
    Length::from_points(if quality == Quality::Draft { 11.6 } else { 9.45 })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Face {
    /// One of the printer's fonts.
    Printer(Style),
    /// The face drawn for nine pins, which also stands in for small type on 24.
    Pins,
    /// The page's own font, fitted to the pins.
    Outline,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeStyle {
    pub face: Face,
    pub frame: Frame,
    pub density: Density,
    /// The rows of a capital.
    pub capital: i32,
    /// One of `WIDTHS`, or for the pin face of `PIN_WIDTHS`.
    pub width: u8,
    /// Whether bold letters are so in print. The pin face needs room for that.
    pub shows_bold: bool,
}

impl TypeStyle {
    pub fn stretch(self) -> f64 {
        f64::from(self.width) / 100.0
    }

    pub fn lattice(self, darkness: i32) -> Lattice {
        let spread = if self.density.passes > 1 { 0.0 } else { SPREAD };
        self.frame.lattice(self.density, spread + f64::from(darkness) / 4.0)
    }

    pub fn column_step(self) -> Length {
        self.frame.steps(self.density).0
    }

    pub fn row_step(self) -> Length {
        self.frame.steps(self.density).1
    }

    /// The pin face's strokes break up at any width but its own if they are dotted, and its loops
    /// close if it has under four columns.
    fn pin_widths(self) -> &'static [u8] {
        match self.column_step() >= self.frame.head.dot_size() {
            _ if self.is_dotted() => &PIN_WIDTHS[1..2],
            true => &PIN_WIDTHS[..3],
            false => &PIN_WIDTHS,
        }
    }

    /// Itself, and then its narrower widths, which a field that lacks room takes.
    pub fn and_narrower(self) -> impl Iterator<Item = Self> {
        let widths: &[u8] = match self.face {
            Face::Pins => self.pin_widths(),
            Face::Outline => &WIDTHS,
            _ => &[],
        };
        let narrower = widths.iter().filter(move |&&width| width < self.width);
        [self].into_iter().chain(narrower.map(move |&width| Self { width, ..self }))
    }

    pub fn is_one_pass_of_nine_pins(self) -> bool {
        self.frame.head.is_coarse() && self.density.passes == 1
    }

    /// Whether paper shows between the dots of a level stroke, as it does at nine pins' full speed.
    pub fn is_dotted(self) -> bool {
        self.column_step() * self.lattice(0).closest > self.frame.head.dot_size() * 9 / 8
    }

    /// How tall the ink of so many rows is.
    pub fn height_of(self, rows: i32) -> Length {
        self.row_step() * (rows - 1) + self.frame.head.dot_size()
    }

    /// The rows above the baseline and below it that one band holds, if its capitals are no taller.
    pub fn band(self) -> Option<(i32, i32)> {
        let head = self.frame.head;
        let above = head.baseline().steps(self.row_step());
        let below = (head.pin_pitch() * head.band_pins()).steps(self.row_step()) - above;
        // On 24 pins a descender can spare a row.
        let lent = (self.capital - above).clamp(0, below / 4);
        // Where the pins are as far apart as a dot is wide, an ascender is no taller than a capital.
        let tallest = if head.is_coarse() { self.capital } else { above + lent };
        (self.capital <= above + lent).then_some((tallest, below - lent))
    }

    /// How many bands a level line lies in.
    pub fn bands(self) -> u8 {
        if self.frame.heading.is_sideways() || self.band().is_some() {
            return 1;
        }
        let rows = self.frame.head.band_pins() * self.density.passes;
        ((self.capital + rows - 1) / rows).clamp(2, u8::MAX.into()) as u8
    }

    /// The rows that an accent on a capital wants.
    pub fn accent_rows(self) -> i32 {
        (self.capital * PIN_ACCENT + PIN_CAPITAL - 1) / PIN_CAPITAL
    }

    pub fn speed(self, is_bold: bool, typesetter: &Typesetter) -> Option<TextSpeed> {
        let model = typesetter.model;
        if let Face::Printer(style) = self.face {
            let style = model.printable_style(Style { bold: is_bold, ..style });
            return Some(model.text_speed(style, typesetter.letter_quality));
        }
        let inches_per_second = speed_at(self.frame, self.density, model)?;
        Some(TextSpeed { inches_per_second, passes: self.density.passes as u8 })
    }
}

/// Of the fastest mode that prints dots of this density in one stroke.
fn speed_at(frame: Frame, density: Density, model: &Model) -> Option<f64> {
    let step = model.head.finest_column() * density.stride;
    let prints_it = |mode: &ImageMode| {
        let has_rest = mode.neighbours || mode.step() < step || !frame.fires_in_neighbours(density);
        step.is_multiple_of(mode.step())
            && has_rest
            && model.row_step(*mode) == model.head.pin_pitch()
    };
    model.exact_modes().filter(prints_it).map(|mode| model.image_speed(mode)).reduce(f64::max)
}

/// One for each speed that the head has, with the most faithful last.
fn densities(frame: Frame) -> Vec<Density> {
    let pairs: &[(i32, i32)] = match (frame.head, frame.heading.is_sideways()) {
        (Head::Nine, false) => &[(2, 1), (1, 1), (1, 2)],
        (Head::Nine, true) => &[(3, 1), (3, 2), (2, 2)],
        (Head::Receipt, false) => &[(1, 1), (1, 2)],
        (Head::Receipt, true) => &[(2, 1), (2, 2)],
        (Head::TwentyFour, false) => &[(3, 1), (1, 1)],
        (Head::TwentyFour, true) => &[(3, 1), (2, 1)],
    };
    pairs.iter().map(|&(stride, passes)| Density { stride, passes }).collect()
}

/// The heights worth trying, in rows: its own, the least that is legible, and one band's.
fn heights(style: TypeStyle, cap_height: Length) -> Vec<i32> {
    let lattice = style.lattice(0);
    let own = lattice.rows_for(cap_height.in_points());
    // A level stroke and the paper under it take a dot's height each.
    let legible = lattice.rows_for(lattice.dot * f64::from(PIN_CAPITAL));
    let mut heights = match (style.face, style.frame.head.wires()) {
        (Face::Pins, Wires::Fine) => {
            PIN_FINE_ROWS.into_iter().filter(|&rows| rows >= own).collect()
        }
        (Face::Pins, _) if lattice.rows_per_dot() == 1 => {
            (PIN_SHORT + i32::from(style.is_dotted())..=PIN_CAPITAL).collect()
        }
        (Face::Pins, _) => PIN_HALF_ROWS.into_iter().filter(|&rows| rows >= own).collect(),
        (_, Wires::Coarse) if own < legible => vec![own + 1, legible],
        (_, Wires::Coarse) => vec![own, legible],
        (_, Wires::Fine) if own < legible => vec![own, legible - 1, legible],
        (_, Wires::Fine) => {
            let fits_band = |&capital: &i32| TypeStyle { capital, ..style }.band().is_some();
            vec![own, (1..=own).rfind(fits_band).unwrap_or(own)]
        }
    };
    heights.dedup();

    heights
}

/// The page's own font at its own size on the finest lattice, which any line can fall back on.
pub fn most_faithful(line: &Line) -> TypeStyle {
    let density = densities(line.frame).pop().unwrap_or(Density { stride: 1, passes: 1 });
    let style = TypeStyle {
        face: Face::Outline,
        frame: line.frame,
        density,
        capital: 0,
        width: 100,
        shows_bold: true,
    };
    TypeStyle { capital: heights(style, line.cap_height).first().copied().unwrap_or(1), ..style }
}

/// Whether its own font is too small for nine pins, and the pin face could stand in. Under five and
/// a half dots, letters lose their loops on any lattice.
pub fn loses_loops(line: &Line) -> bool {
    let head = line.frame.head;
    head.is_coarse() && line.suits_pin_face() && line.cap_height < head.dot_size() * 11 / 2
}

/// Whether a face on a lattice can show a line at all, whatever room it has.
fn can_show(line: &Line, style: TypeStyle, quality: Quality) -> bool {
    let is_finest = style.density == most_faithful(line).density;
    match style.face {
        Face::Pins if line.frame.head.is_coarse() => line.suits_pin_face(),
        // Serifs clog small type even on 24 pins. The face's monospaced forms need a larger cell.
        Face::Pins => {
            let is_monospaced = line.letters().any(|letter| letter.shape.font.monospaced);
            line.suits_pin_face() && is_finest && !is_monospaced
        }
        // An ideograph has more strokes than any coarser lattice has room for.
        _ if line.fields[0].field.is_intricate() => is_finest,
        // Its stems would be hollow.
        _ if style.is_dotted() => false,
        // Nothing can stand in for a digit that is not known, and coarse rows may close its loops.
        _ if line.is_traced() => {
            is_finest || quality == Quality::Draft || line.cap_height >= CLEAR_IN_ONE_PASS
        }
        _ => !loses_loops(line),
    }
}

/// In the page's font or the pin face.
fn in_dots(line: &Line, typesetter: &Typesetter) -> Vec<TypeStyle> {
    let quality = typesetter.picture.quality;
    let faithful = most_faithful(line);
    let on_lattices = |face: Face| {
        densities(line.frame).into_iter().map(move |density| TypeStyle {
            face,
            density,
            ..faithful
        })
    };
    let is_possible = |plain: &TypeStyle| {
        can_show(line, *plain, quality) && plain.speed(false, typesetter).is_some()
    };
    let mut styles = Vec::new();
    for plain in [Face::Pins, Face::Outline].into_iter().flat_map(on_lattices).filter(is_possible) {
        let is_tall_enough = |&rows: &i32| {
            let lack = line.cap_height - plain.height_of(rows);
            lack <= plain.row_step()
                || (rows >= PIN_CAPITAL && line.cap_height <= tallest_pressed(quality))
        };
        for capital in heights(plain, line.cap_height).into_iter().filter(is_tall_enough) {
            let style = TypeStyle { capital, ..plain };
            for width in widths(style, line) {
                styles.push(TypeStyle { width, ..style });
                if style.face == Face::Pins && line.has_bold() {
                    styles.push(TypeStyle { width, shows_bold: false, ..style });
                }
            }
        }
    }
    styles
}

pub fn candidates(line: &Line, typesetter: &Typesetter) -> Vec<TypeStyle> {
    let faithful = most_faithful(line);
    let head = line.frame.head;
    let capital = head.baseline().steps(head.pin_pitch());
    let density = Density { stride: 1, passes: 1 };
    let in_font = |font| TypeStyle { face: Face::Printer(font), density, capital, ..faithful };
    let mut styles: Vec<TypeStyle> =
        printer_type::fonts(line, typesetter).into_iter().map(in_font).collect();
    if !typesetter.picture.is_as_drawn() {
        styles.extend(in_dots(line, typesetter));
    }
    if !styles.contains(&faithful) {
        styles.push(faithful);
    }
    styles
}

/// An outline is widened only to make up for being taller than drawn, or for having few dots across.
fn widths(style: TypeStyle, line: &Line) -> Vec<u8> {
    let dot = style.frame.head.dot_size();
    if style.face == Face::Pins {
        return style.pin_widths().to_vec();
    }
    let roomy = style.height_of(style.capital).max(dot * PIN_CAPITAL).ratio(line.cap_height);
    let is_worth_trying = |&width: &u8| {
        width == 100 || (!line.is_traced() && f64::from(width) <= 100.0 * roomy + 6.0)
    };
    WIDTHS.into_iter().filter(is_worth_trying).collect()
}
