//! The samples that show the head's pins, and the densities of its graphics.

use super::sheets::{LINE, Sheets, at_column};
use crate::printer::{Length, Style};

const INCH: Length = Length::inches(1);
const SQUARE: Length = Length::fraction(1, 3);

pub fn pins(sheets: &mut Sheets) {
    let head = sheets.model.head;
    let cure = format!("--model with {} pins", head.pick(24, 9));
    let place = sheets.sample(&format!("Head of {} pins", head.pins()), 3, &cure);
    sheets.write(place.wanted, place.y, "A square, with");
    sheets.write(place.wanted, place.y + LINE, "whole sides");
    let [right, bottom] =
        [Length::step(120), head.pin_pitch()].map(|step| SQUARE.steps(step) as usize - 1);
    sheets.draw((at_column(place.tried), place.y), 120, (SQUARE, SQUARE), |column, row| {
        column % right == 0 || row % bottom == 0
    });

    let pins = head.band_pins();
    let place = sheets.sample("Each pin", 1, "(repair the head)");
    sheets.write(place.wanted, place.y, "Stairs, no gap");
    let size = (INCH, head.pin_pitch() * pins);
    sheets.draw((at_column(place.tried), place.y), 120, size, |column, row| {
        column * pins as usize / 120 == row
    });
    sheets.write_in(
        at_column(place.tried + 10),
        place.y,
        Style { underline: true, ..Style::default() },
        "   ",
    );
}

/// An inch of each density, beside ten characters.
pub fn graphics(sheets: &mut Sheets) {
    let model = sheets.model;
    let on_pins =
        model.exact_modes().filter(|&mode| model.row_step(mode) == model.head.pin_pitch());
    let mut densities: Vec<i32> = on_pins.map(|mode| mode.dpi).collect();
    densities.sort_unstable();
    densities.dedup();
    for dpi in densities {
        let other = if dpi == 120 { 60 } else { 120 };
        let cure = format!("Resolution={other}x{}dpi", model.head.pick(72, 180));
        let place = sheets.sample(&format!("Graphics, {dpi} dpi"), 1, &cure);
        sheets.write(place.wanted, place.y, "<--a bar->");
        let corner = (at_column(place.tried).ceil_to(Length::step(dpi)), place.y);
        sheets.draw(corner, dpi, (INCH, Length::points(7)), |column, row| {
            (column + row) % 2 == 0 || dpi < 240
        });
    }
}
