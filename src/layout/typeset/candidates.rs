//! The styles that are worth trying for a line.

use super::choices::Typesetter;
use super::frame::{Density, Frame};
use super::lines::Line;
use super::printer_type;
use super::styles::{FaceKind, TypeStyle, WIDTHS, tallest_pressed};
use crate::fonts::{PIN_CAPITAL, PIN_SHORT};
use crate::printer::{Head, Length, Quality, Wires};

/// The pin face's heights where rows are half a dot apart. With nine, a comma is a point; with twelve, the
/// rows are uneven.
const PIN_HALF_ROWS: [i32; 3] = [10, 11, 13];

/// Its heights on 24 pins. With fewer rows its loops close, and with more any font is as clear.
const PIN_FINE_ROWS: [i32; 4] = [9, 10, 11, 13];

/// Capitals this tall have ten of nine pins' rows.
const CLEAR_IN_ONE_PASS: Length = Length::points(10);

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
        (FaceKind::Pins, Wires::Fine) => {
            PIN_FINE_ROWS.into_iter().filter(|&rows| rows >= own).collect()
        }
        (FaceKind::Pins, _) if lattice.rows_per_dot() == 1 => {
            (PIN_SHORT + i32::from(style.is_dotted())..=PIN_CAPITAL).collect()
        }
        (FaceKind::Pins, _) => PIN_HALF_ROWS.into_iter().filter(|&rows| rows >= own).collect(),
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
        face: FaceKind::Outline,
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
        FaceKind::Pins if line.frame.head.is_coarse() => line.suits_pin_face(),
        // Serifs clog small type even on 24 pins. The face's monospaced forms need a larger cell.
        FaceKind::Pins => {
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
    let on_lattices = |face: FaceKind| {
        densities(line.frame).into_iter().map(move |density| TypeStyle {
            face,
            density,
            ..faithful
        })
    };
    let is_possible = |plain: &TypeStyle| {
        can_show(line, *plain, quality)
            && plain.speed(false, typesetter.model, typesetter.letter_quality).is_some()
    };
    let mut styles = Vec::new();
    for plain in
        [FaceKind::Pins, FaceKind::Outline].into_iter().flat_map(on_lattices).filter(is_possible)
    {
        let is_tall_enough = |&rows: &i32| {
            let lack = line.cap_height - plain.height_of(rows);
            lack <= plain.row_step()
                || (rows >= PIN_CAPITAL && line.cap_height <= tallest_pressed(quality))
        };
        for capital in heights(plain, line.cap_height).into_iter().filter(is_tall_enough) {
            let style = TypeStyle { capital, ..plain };
            for width in widths(style, line) {
                styles.push(TypeStyle { width, ..style });
                if style.face == FaceKind::Pins && line.has_bold() {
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
    let in_font = |font| TypeStyle { face: FaceKind::Printer(font), density, capital, ..faithful };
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
pub fn widths(style: TypeStyle, line: &Line) -> Vec<u8> {
    let dot = style.frame.head.dot_size();
    if style.face == FaceKind::Pins {
        return style.pin_widths().to_vec();
    }
    let roomy = style.height_of(style.capital).max(dot * PIN_CAPITAL).ratio(line.cap_height);
    let is_worth_trying = |&width: &u8| {
        width == 100 || (!line.is_traced() && f64::from(width) <= 100.0 * roomy + 6.0)
    };
    WIDTHS.into_iter().filter(is_worth_trying).collect()
}
