//! The clean look: characters from installed outline fonts, each filling its cell.

use super::character_shape::{CharacterShape, metrics};
use crate::fonts::{OutlineFont, Wanted};
use crate::machine::Face;
use crate::printer::{Typeface, is_box_drawing};
use kurbo::{Affine, BezPath, Shape as _};
use std::cell::RefCell;
use std::collections::HashMap;

/// The size at which an outline font's capitals are as tall as a printer's.
pub const OUTLINE_POINTS: f64 = 10.5;
/// A narrower glyph is centred in its cell, not stretched across it.
const NARROWEST_EMS: f64 = 0.33;

/// A family, and whether it is bold and italic.
type FontName = (&'static str, bool, bool);

thread_local! {
    static LOADED: RefCell<HashMap<FontName, Option<OutlineFont>>> = RefCell::default();
}

fn font_name(face: &Face) -> FontName {
    let family = match (face.typeface, face.proportional) {
        (Some(Typeface::Sans), true) => "Liberation Sans",
        (_, true) => "Liberation Serif",
        (Some(Typeface::Sans), _) => "DejaVu Sans Mono",
        (Some(Typeface::OcrB), _) => "OCR B",
        (Some(Typeface::OcrA), _) => "OCRA",
        (Some(Typeface::Courier | Typeface::Prestige), _) => "Nimbus Mono PS",
        _ => "Liberation Mono",
    };
    let is_italic = face.italic || face.typeface == Some(Typeface::Script);
    (family, face.bold || face.double_strike, is_italic)
}

fn load((name, bold, italic): FontName) -> Option<OutlineFont> {
    let families = &["Liberation Mono", "DejaVu Sans Mono"];
    OutlineFont::find(&Wanted { name, families, characters: "", bold, italic })
}

/// In points from the left end of the baseline, downwards. `None` if it is better drawn in dots.
pub fn outline(shape: &CharacterShape) -> Option<BezPath> {
    let CharacterShape { character, marks, face, .. } = *shape;
    if marks[0].is_some() || is_box_drawing(character) || face.outline || face.shadow {
        return None;
    }
    LOADED.with_borrow_mut(|loaded| {
        let name = font_name(&face);
        let font = loaded.entry(name).or_insert_with(|| load(name)).as_ref()?;
        let (path, ems) = font.character(character)?;
        let cell = face.width.in_points();
        let cell_ems = if face.proportional { ems } else { font.character('M')?.1 };
        let across = cell / cell_ems.max(NARROWEST_EMS);
        let (height, raise) = metrics(&face);
        // On a form's first line, a capital under an accent is shortened, as a printer's is.
        let room = shape.headroom.map_or(f64::MAX, |room| room.in_points() - raise);
        let down =
            (OUTLINE_POINTS * height).min(room.max(1.0) / path.bounding_box().y1.max(f64::EPSILON));
        let place = Affine::translate(((cell - ems * across) / 2.0, -raise));
        Some(place * Affine::scale_non_uniform(across, -down) * path)
    })
}
