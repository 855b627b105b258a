//! Prints a whole form as one picture, with nothing moved or redrawn.

use super::choices::Typesetter;
use super::clearings::clearings;
use super::lines::Line;
use super::pictures::{pixels_per_point, reduce};
use super::setting::SetLine;
use crate::layout::halftone::Canvas;
use crate::layout::impose::Imposed;
use crate::page::Page;
use crate::printer::{Head, Quality};
use crate::proof::{Fault, Flaw};
use crate::scene::{Brush, Fill, paint};

/// A paler rule would be taken for a scanner's noise.
const PALEST_RULE: u8 = 64;

/// `set` has an entry for each line, or for none. Those with runs are in the printer's fonts.
pub fn page(form: &Imposed, lines: &[Line], set: Vec<SetLine>, typesetter: &Typesetter) -> Page {
    let Typesetter { model, picture, .. } = typesetter;
    let scene = &form.scene;
    let mut fields = Vec::new();
    let mut letters = Vec::new();
    for (at, line) in lines.iter().enumerate() {
        for bounded in &line.fields {
            fields.push((&bounded.field.letters[..], line.frame.on_page(bounded.ink).into()));
        }
        if set.get(at).is_none_or(|set| set.runs.is_empty()) {
            let back = line.frame.transform().inverse();
            letters.extend(
                line.letters().map(|letter| letter.moved(back).as_fill(Brush::flat(u8::MAX))),
            );
        }
    }
    let paper = clearings(fields.into_iter(), &scene.fills);
    let paper = paper.into_iter().map(|area| Fill::rectangle(area, Brush::flat(0)));
    let rules = scene.rules.iter().map(|rule| rule.as_fill(rule.ink.max(PALEST_RULE)));
    let over: Vec<Fill> = paper.chain(rules).chain(letters).collect();
    let scale = pixels_per_point(model.grey_grid(Quality::Normal));
    let grey = paint(scene.fills.iter().chain(&over), scene.size.to_rect(), scale);
    let canvas = Canvas::covering(model, picture.grid(model), form.reach, Default::default());
    let planes = grey.map(|grey| reduce(&grey, u8::MAX, picture, canvas)).unwrap_or_default();
    let runs = set.into_iter().flat_map(|line| line.runs).collect();
    Page { runs, planes, ..Page::blank(form.length) }
}

/// Glyphs that keep their drawn places may just touch, and still read, from six dots tall.
pub fn matters(fault: &Fault, head: Head) -> bool {
    fault.flaw != Flaw::RunTogether
        || fault.area.size().min_side() < (head.dot_size() * 6).in_points()
}
