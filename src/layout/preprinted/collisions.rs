//! Finds data that would print across the stationery's rules or captions.

use super::marks::{BlankMark, MarkInScene, MarkKind};
use crate::proof::place_on_paper;
use crate::report::{Finding, Stop, quoted};
use crate::scene::{Field, Heading, Letter, fields_towards};
use kurbo::Rect;

/// In points. Ink may touch by this much, as figures do the sides of a tight box.
const TOUCH: f64 = 1.0;
/// Of a word's capitals, this share at the top and at the foot may lie on a rule, as on a line to
/// write on.
const EDGE_SHARE: f64 = 0.25;
/// Text that is so many times as tall as the data is a watermark, and is meant to lie under it.
const WATERMARK: f64 = 2.5;

/// The middle of each word: what nothing else may cross.
fn cores(field: &Field, heading: Heading) -> impl Iterator<Item = Rect> {
    let edge = field.cap_height * EDGE_SHARE;
    field.words().filter_map(move |word| {
        let ink = word.iter().map(Letter::bounds).reduce(|a, b| a.union(b))?;
        let top = (field.baseline - field.cap_height + edge).max(ink.y0);
        let core =
            Rect::new(ink.x0 + TOUCH, top, ink.x1 - TOUCH, (field.baseline - edge).min(ink.y1));
        let has_area = core.width() > 0.0 && core.height() > 0.0;
        has_area.then(|| heading.upright().inverse().transform_rect_bbox(core))
    })
}

/// Whether data have no business on a text of the blank.
fn is_caption(mark: &BlankMark, data: &BlankMark) -> bool {
    // A date takes the place of the blank's own, and a value may be written on after its caption.
    let is_replaced = mark.has_figure() || data.text.contains(&mark.text);
    let is_line_to_write_on =
        ["__", "..", ". .", "--", "…"].iter().any(|line| mark.text.contains(line));
    let is_watermark =
        mark.bounds().size().min_side() > WATERMARK * data.bounds().size().min_side();
    !is_replaced && !is_line_to_write_on && !is_watermark
}

/// `paper` are the stationery's marks, and `on_paper` says where the `data` go.
pub(super) fn collision<'a>(
    paper: &[BlankMark],
    data: impl Iterator<Item = &'a MarkInScene>,
    on_paper: &dyn Fn(Rect) -> Rect,
) -> Option<Finding> {
    for part in data.filter(|part| part.mark.kind == MarkKind::Text) {
        let data = &part.mark.placed_at(on_paper(part.mark.bounds()));
        let shift = data.bounds().origin() - part.mark.bounds().origin();
        let is_in_the_way = |mark: &&BlankMark| match mark.kind {
            _ if !mark.bounds().overlaps(data.bounds()) => false,
            MarkKind::Rule => true,
            MarkKind::Text => is_caption(mark, data),
            MarkKind::Picture | MarkKind::Code => false,
        };
        for mark in paper.iter().filter(is_in_the_way) {
            if crosses(&part.letters, mark.bounds() - shift) {
                return Some(finding(data, mark));
            }
        }
    }
    None
}

fn crosses(letters: &[Letter], area: Rect) -> bool {
    Heading::ALL.into_iter().any(|heading| {
        let fields = fields_towards(heading, letters);
        fields.iter().flat_map(|field| cores(field, heading)).any(|core| core.overlaps(area))
    })
}

fn finding(data: &BlankMark, mark: &BlankMark) -> Finding {
    let other = if mark.kind == MarkKind::Text { quoted(&mark.text) } else { "a rule".into() };
    let place = place_on_paper(data.bounds(), Default::default());
    Finding::stop(
        Stop::Layout,
        "data would print across the form's rules or captions",
        "shorten them; or, if the program's layout has changed, add the form again with a new blank",
    )
    .such_as(format!("{} on {other}, {place}", quoted(&data.text)))
}
