//! A preview's shapes as Type 3 fonts, whose text can be searched.

use super::courier::Courier;
use crate::files::pdf::{COMPACT, PdfFile, fill_outline};
use crate::render::character_shape::CharacterShape;
use crate::render::spots::{EM, Spots, shown};
use kurbo::{Rect, Shape as _};
use pdf_writer::types::{LineCapStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Name, Ref, Str};
use std::io::{self, Write};

/// A font's codes are printable, which keeps its strings at one byte a character.
const FIRST_CODE: u8 = b'*';
const CODES: usize = (b'~' - FIRST_CODE + 1) as usize;
/// Poppler judges such a font's size by its first letter, and parts a word where the size changes.
/// So each font begins with a blank one of this width.
const GAUGE_WIDTH: f32 = 500.0;
const UNITS_PER_EM: f64 = 1000.0;
const NO_COLLECTION: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"UCS"), supplement: 0 };

pub fn font_and_code(shape: usize) -> (usize, u8) {
    (shape / CODES, FIRST_CODE + (shape % CODES) as u8)
}

pub fn font_name(font: usize) -> String {
    format!("F{font}")
}

fn units(points: f64) -> f32 {
    (points * UNITS_PER_EM / EM) as f32
}

/// Left, bottom, right and top in whole units, which count upwards.
fn edges(area: Rect) -> [f32; 4] {
    [area.x0, -area.y1, area.x1, -area.y0].map(|points| units(points).round())
}

fn bounds(spots: &Spots) -> Rect {
    // Twice the room, so that rounding never clips a dot.
    let dots = spots
        .dots
        .iter()
        .map(|&dot| Rect::from_center_size(dot, (spots.diameter * 2.0, spots.diameter * 2.0)));
    dots.chain(spots.boxes.iter().copied())
        .chain([spots.outline.bounding_box().inset(0.1)])
        .reduce(|a, b| a.union(b))
        .unwrap_or_default()
}

fn drawing(shape: &CharacterShape, spots: &Spots) -> Content {
    let mut drawing = Content::with_settings(COMPACT);
    let [left, bottom, right, top] = edges(bounds(spots));
    drawing.start_shape_glyph(units(shape.advance.in_points()), left, bottom, right, top);
    fill_outline(&mut drawing, &spots.outline, |point| {
        [units(point.x).round(), units(-point.y).round()]
    });
    if !spots.boxes.is_empty() {
        for [left, bottom, right, top] in spots.boxes.iter().copied().map(edges) {
            drawing.rect(left, bottom, right - left, top - bottom);
        }
        drawing.fill_nonzero();
    }
    if !spots.dots.is_empty() {
        drawing.set_line_cap(LineCapStyle::RoundCap).set_line_width(units(spots.diameter).round());
        for dot in &spots.dots {
            // Some viewers draw nothing for a line of no length.
            let x = units(dot.x).round();
            let y = units(-dot.y).round();
            drawing.move_to(x, y).line_to(x + 1.0, y);
        }
        drawing.stroke();
    }
    drawing
}

fn add_font(file: &mut PdfFile<impl Write>, shapes: &[CharacterShape]) -> io::Result<Ref> {
    let mut gauge = Content::with_settings(COMPACT);
    gauge.start_shape_glyph(GAUGE_WIDTH, 0.0, 0.0, 0.0, 0.0);
    let mut glyphs = vec![("a".to_owned(), file.add_stream(&gauge.finish())?)];
    let mut extent = Rect::ZERO;
    let mut meanings = UnicodeCmap::<u8>::new(Name(b"Dots"), NO_COLLECTION);
    for (code, shape) in (FIRST_CODE..).zip(shapes) {
        let spots = shown(shape);
        extent = extent.union(bounds(&spots));
        glyphs.push((format!("g{code}"), file.add_stream(&drawing(shape, &spots).finish())?));
        meanings.pair_with_multiple(
            code,
            [shape.character].into_iter().chain(shape.marks.into_iter().flatten()),
        );
    }
    let meanings = file.add_stream(&meanings.finish())?;
    let [left, bottom, right, top] = edges(extent);
    let named = || glyphs.iter().map(|(name, id)| (Name(name.as_bytes()), *id));
    file.add(|chunk, id| {
        let mut font = chunk.type3_font(id);
        let unit = 1.0 / UNITS_PER_EM as f32;
        font.bbox(pdf_writer::Rect::new(left, bottom, right, top))
            .matrix([unit, 0.0, 0.0, unit, 0.0, 0.0]);
        font.first_char(FIRST_CODE - 1)
            .last_char(font_and_code(shapes.len() - 1).1)
            .to_unicode(meanings);
        font.widths(
            [GAUGE_WIDTH]
                .into_iter()
                .chain(shapes.iter().map(|shape| units(shape.advance.in_points()))),
        );
        font.char_procs().pairs(named());
        font.encoding_custom()
            .differences()
            .consecutive(FIRST_CODE - 1, named().map(|glyph| glyph.0));
    })
}

/// Writes the fonts, and as `id` the dictionary that names them.
pub fn write(
    file: &mut PdfFile<impl Write>,
    id: Ref,
    shapes: &[CharacterShape],
    courier: Option<&Courier>,
) -> io::Result<()> {
    let fonts: Vec<Ref> =
        shapes.chunks(CODES).map(|own| add_font(file, own)).collect::<Result<_, _>>()?;
    file.write(id, |chunk, id| {
        let mut named = chunk.indirect(id).dict();
        if let Some(courier) = courier {
            courier.name_fonts(&mut named);
        }
        for (number, font) in fonts.into_iter().enumerate() {
            named.pair(Name(font_name(number).as_bytes()), font);
        }
    })
}
