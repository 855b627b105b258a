//! Sets scenes that are drawn in code, and prints them on the virtual printer.

use super::*;
use crate::layout::halftone::Halftoning;
use crate::machine::testing::{Printed, model, print};
use crate::plan::{Planner, Preferences};

use crate::printer::{Length, Paper, Quality, Repertoire};
use crate::scene::testing::Sketch;

pub const NINE: &str = "epson-lx-350";
pub const TWENTY_FOUR: &str = "epson-lq-590";
pub const BLACK: u8 = u8::MAX;

#[derive(Clone, Copy, Default)]
pub struct Choices {
    pub quality: Quality,
    pub text: PdfText,
    pub tints: Tints,
    pub is_exact: bool,
}

pub const DRAFT: Choices =
    Choices { quality: Quality::Draft, text: PdfText::Auto, tints: Tints::Auto, is_exact: false };

pub fn sketch() -> Sketch {
    Sketch::new(576.0, 216.0)
}

pub fn typeset(id: &str, choices: Choices, mut scene: Scene) -> Typeset {
    let model = model(id);
    let typesetter = Typesetter {
        model: &model,
        picture: Halftoning { quality: choices.quality, ..Halftoning::default() },
        text: choices.text,
        tints: choices.tints,
        rules: Default::default(),
        omits_pictures: false,
        letter_quality: false,
        joins_one_way: true,
        kept_glyphs: Default::default(),
        repertoire: &Repertoire::new(&model, &[]),
    };
    typesetter.choose_tints(&mut scene);
    let reach = (Length::from_points(scene.size.width), Length::from_points(scene.size.height));
    let blank = Imposed::blank(&Paper::default(), &model, choices.is_exact);
    typesetter.set(Imposed { scene, length: reach.1, reach, ..blank })
}

pub fn set(id: &str, choices: Choices, sketch: Sketch) -> Page {
    typeset(id, choices, sketch.scene()).page
}

pub fn printed(id: &str, choices: Choices, sketch: Sketch) -> Printed {
    let mut planner = Planner::new(&model(id), &Preferences::default());
    let mut stream = Vec::new();
    planner.page(&set(id, choices, sketch), &[], &mut stream).unwrap();
    let printed = print(id, &stream);
    assert_eq!(printed.summary.warnings, [], "{id}");
    printed
}

/// Each dot's place in points.
pub fn dots(printed: &Printed) -> Vec<(f64, f64)> {
    printed.dots().into_iter().map(|(_, x, y)| (x.in_points(), y.in_points())).collect()
}
