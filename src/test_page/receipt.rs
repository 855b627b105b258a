//! The test page of a receipt printer: its width, its pins, its type and its ribbon.

use crate::page::{Area, Page, Plane, Run};
use crate::printer::{Bitmap, Length, Pitch, Style};
use crate::settings::PrintSettings;

const LINE: Length = Length::step(6);
/// The columns of one pin's dash.
const DASH: usize = 16;

pub fn page(settings: &PrintSettings) -> Page {
    let model = &settings.target.model;
    let mut page = Page::blank(Length::ZERO);
    let width = settings.target.paper.printable_width(model);
    let small = Style::at(Pitch::FontB);
    let mut write = |style: Style, text: &str| {
        page.length += LINE * i32::from(style.tall);
        let text = text.chars().take(width.steps(style.advance()) as usize).collect();
        page.runs.push(Run { x: Length::ZERO, y: page.length, style, text });
        page.length += LINE;
        page.length
    };
    write(Style { bold: true, ..small }, "pinfeed test page");
    write(small, "1 Each ruler fills one line,");
    write(small, "  or else change PageSize");
    let ruler = "1234567890".repeat(5);
    write(Style::at(Pitch::FontA), &ruler);
    write(small, &ruler);
    write(small, "2 Type");
    write(Style { bold: true, ..small }, "bold");
    write(Style { underline: true, ..small }, "underlined");
    write(Style { wide: true, ..small }, "wide");
    write(Style { tall: true, ..small }, "tall");
    write(small, "3 Accents, or else CodePages");
    write(small, "ÄÖÜ éèç ñ £");
    let red = write(small, "4 Red, with Ribbon=BlackRed");
    let stairs = write(small, "5 Eight steps, one for each pin");
    let head = model.head;
    let pins = model.head.band_pins() as usize;
    let mut dots = Bitmap::new(pins * DASH, pins);
    for column in 0..pins * DASH {
        dots.set(column, column / DASH);
    }
    page.planes.push(Plane::new(stairs, head.finest_column() * 2, head.pin_pitch(), dots));
    page.red.push(Area::new(Length::ZERO..width, red - LINE..red));
    page.length += LINE;
    page
}
