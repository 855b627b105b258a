//! What Western characters look like, from the library's own standard fonts.

use super::standard_fonts::standard_glyphs;
use crate::fonts::Exemplars;
use crate::scene::FontTraits;
use kurbo::{Affine, Shape as _};
use std::sync::LazyLock;

/// Each with how far its stems lean.
const STYLES: [(&str, f64); 7] = [
    ("Helvetica", 0.0),
    ("Helvetica-Bold", 0.0),
    ("Times-Roman", 0.0),
    ("Times-Bold", 0.0),
    ("Times-Italic", 0.27),
    ("Courier", 0.0),
    ("Courier-Bold", 0.0),
];

pub fn exemplars() -> &'static Exemplars {
    static KNOWN: LazyLock<Exemplars> = LazyLock::new(|| {
        let mut exemplars = Exemplars::default();
        for (name, lean) in STYLES {
            add_style(&mut exemplars, name, lean);
        }
        exemplars
    });
    &KNOWN
}

fn add_style(exemplars: &mut Exemplars, name: &str, lean: f64) {
    for (character, shape) in standard_glyphs(name) {
        let upright = Affine::skew(-lean, 0.0) * &shape.outline;
        let bounds = if lean == 0.0 { shape.bounds } else { upright.bounding_box() };
        let FontTraits { cap_height, x_height, .. } = shape.font;
        // Old-style figures are as short as small letters, or hang below the baseline.
        let old_style = match character {
            'o' => Some(('0', Affine::IDENTITY)),
            '1' | '2' => Some((character, Affine::scale_non_uniform(1.0, x_height / cap_height))),
            '3' | '4' | '5' | '7' | '9' => {
                Some((character, Affine::translate((0.0, x_height - cap_height))))
            }
            _ => None,
        };
        if let Some((digit, change)) = old_style {
            exemplars.add(digit, change * &upright, change.transform_rect_bbox(bounds), cap_height);
        }
        exemplars.add(character, upright, bounds, cap_height);
    }
}
