//! Sets scenes made by hand, and prints them on the virtual printer.

use super::*;
use crate::layout::halftone::Picture;
use crate::machine::testing::{Printed, model, print};
use crate::plan::{Planner, Preferences};
use crate::printer::{Length, Repertoire};
use crate::scene::testing::Sketch;

pub const NINE: &str = "epson-lx-350";
pub const TWENTY_FOUR: &str = "epson-lq-590";
pub const BLACK: u8 = u8::MAX;

#[derive(Clone, Copy, Default)]
pub struct Choices {
    pub quality: Quality,
    pub text: PdfText,
    pub tints: Tints,
}

pub const DRAFT: Choices =
    Choices { quality: Quality::Draft, text: PdfText::Auto, tints: Tints::Auto };

pub fn sketch() -> Sketch {
    Sketch::new(576.0, 216.0)
}

pub fn set(id: &str, choices: Choices, sketch: Sketch) -> Page {
    let (model, mut scene) = (model(id), sketch.scene());
    let typesetter = Typesetter {
        model: &model,
        picture: Picture { quality: choices.quality, ..Picture::default() },
        text: choices.text,
        tints: choices.tints,
        letter_quality: false,
        repertoire: &Repertoire::new(&model, &[]),
        seconds: &|page| Planner::new(&model, &Preferences::default()).seconds(page),
    };
    typesetter.choose_tints(&mut scene);
    let (length, reach) = (Length::inches(3), (Length::inches(8), Length::inches(3)));
    typesetter
        .set(Imposed {
            scene,
            length,
            reach,
            label: String::new(),
            tail: Default::default(),
            warnings: Vec::new(),
        })
        .page
}

pub fn printed(id: &str, choices: Choices, sketch: Sketch) -> Printed {
    let (mut planner, mut stream) = (Planner::new(&model(id), &Preferences::default()), Vec::new());
    planner.page(&set(id, choices, sketch), &[], &mut stream, &|| false).unwrap();
    let printed = print(id, &stream);
    assert_eq!(printed.summary.warnings, [], "{id}");
    printed
}

/// Each dot's place in points.
pub fn dots(printed: &Printed) -> Vec<(f64, f64)> {
    printed.dots().into_iter().map(|(_, x, y)| (x.in_points(), y.in_points())).collect()
}
