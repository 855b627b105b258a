//! Places a document's pages on a form: which way up, how many, and where the head can reach.
//!
//! Takes scenes, and gives one scene for each form. Whatever is shrunk, moved or cut off gets a
//! finding.

mod cells;
mod choices;
mod closing;
mod labels;
mod placing;
mod reach;
mod slices;
#[cfg(test)]
mod tests;

pub use choices::{Border, CellOrder, Imposition, Orientation, Scaling};
pub use placing::shrinking_note;
pub use reach::{dots_lost, ink_lost};

use crate::page::Tail;
use crate::printer::Target;
use crate::printer::{LONGEST_ROLL_PAGE, Length, Model, Paper};
use crate::report::Finding;
use crate::scene::{Rule, Scene};
use kurbo::{Affine, Rect, Size};
use placing::{Rotation, fitting, into_reach, is_within, mirror, scale_to_fit};

/// The line at the top and at the bottom that a label takes.
pub const LABEL_LINE: Length = Length::fraction(1, 6);
/// A border's lines are this many points apart, and this far from the page's ink.
const BORDER_SPACING: f64 = 2.4;

/// A form whose scene counts from the head's first column and row.
pub struct Imposed {
    pub scene: Scene,
    pub length: Length,
    /// How far across and down the head can print.
    pub reach: (Length, Length),
    pub label: String,
    /// Where the head's first column and row are, from the paper's corner.
    pub corner: (Length, Length),
    pub tail: Tail,
    /// Whether it keeps its own size and place, as data for a pre-printed form does.
    pub is_exact: bool,
    pub findings: Vec<Finding>,
}

impl Imposed {
    pub fn blank(paper: &Paper, model: &Model, is_exact: bool) -> Self {
        let reach = (paper.reach(model), paper.printable_length());
        Self {
            scene: Scene {
                size: Size::new(reach.0.in_points(), reach.1.in_points()),
                ..Scene::default()
            },
            length: paper.length,
            reach,
            label: String::new(),
            corner: (paper.side_margin(model), paper.top_margin()),
            tail: Tail::Spare,
            is_exact,
            findings: Vec::new(),
        }
    }
}

pub fn impose(mut pages: Vec<Scene>, imposition: &Imposition, target: &Target) -> Imposed {
    let (imposition, tail) = match &mut pages[..] {
        [page]
            if target.paper.is_roll
                && imposition.pages_per_form <= 1
                && imposition.labels.is_none() =>
        {
            &along_roll(page, imposition, target)
        }
        _ => &(imposition.clone(), Tail::Spare),
    };
    let paper = paper(pages.first().map(|page| page.size).unwrap_or_default(), imposition, target);
    let model = &target.model;
    let mut findings = Vec::new();
    let blank = Imposed::blank(&paper, model, imposition.scaling == Scaling::None);
    let reach = blank.reach;
    let width = (paper.printable_width(model) + paper.offset_x.max(Length::ZERO)).min(reach.0);
    let label = if imposition.label.is_empty() { 0.0 } else { LABEL_LINE.in_points() };
    let room = Rect::new(0.0, label, width.in_points(), reach.1.in_points() - label);
    let mut scene = if let Some(labels) = imposition.labels {
        let shift = kurbo::Vec2::new(paper.offset_x.in_points(), paper.offset_y.in_points());
        let row =
            Rect::new(0.0, 0.0, paper.printable_width(model).in_points(), reach.1.in_points());
        labels::in_a_row(pages, labels, row + shift, blank.scene.size.to_rect(), &mut findings)
    } else if imposition.pages_per_form > 1 {
        cells::side_by_side(pages, imposition, room)
    } else {
        let mut page = pages.pop().unwrap_or_default();
        placing::turn(&page, imposition, &paper, room).apply(&mut page);
        if imposition.mirror {
            mirror(&mut page);
        }
        let corner = (
            centring(page.size, &paper) + (paper.offset_x - paper.side_margin(model)).in_points(),
            (paper.offset_y - paper.top_margin()).in_points(),
        );
        let inside = imposition.border.draw(room, &mut Vec::new());
        match imposition.scaling {
            Scaling::Fit => {
                findings.extend(shrinking_note(scale_to_fit(page.size, inside.size())));
                page.transform(fitting(page.size, inside));
            }
            Scaling::None => {
                page.transform(Affine::translate(corner));
                let all = Rect::new(0.0, 0.0, reach.0.in_points(), reach.1.in_points());
                if !is_within(&page, all) {
                    findings.push(ink_lost(&page, all, &paper, blank.corner));
                }
            }
            Scaling::Auto => {
                page.transform(Affine::translate(corner));
                let moved = into_reach(&mut page, inside, &mut findings);
                if moved && paper.has_offsets() {
                    findings.push(Finding::note(
                        "the print is moved from its offsets to stay in the head's reach",
                        "give print-scaling=none to keep them",
                    ));
                }
            }
        }
        imposition.border.draw(room, &mut page.rules);
        page
    };
    scene.size = blank.scene.size;
    Imposed { scene, label: imposition.label.clone(), tail: *tail, findings, ..blank }
}

/// What puts a page on a named form's paper, before any offset. Pages that share a form, or are
/// scaled to it, are measured from their own corners.
pub fn page_on_paper(page: &Scene, imposition: &Imposition, paper: &Paper) -> Affine {
    if imposition.scaling != Scaling::None
        || imposition.pages_per_form > 1
        || imposition.labels.is_some()
    {
        return Affine::IDENTITY;
    }
    let whole = Rect::new(0.0, 0.0, paper.width.in_points(), paper.length.in_points());
    let turn = placing::turn(page, imposition, paper, whole);
    Affine::translate((centring(turn.size(page.size), paper), 0.0)) * turn.transform(page.size)
}

/// A narrow page lies in the middle of the paper.
fn centring(page: Size, paper: &Paper) -> f64 {
    ((paper.width.in_points() - page.width) / 2.0).max(0.0)
}

/// Turns a page for a roll, whose length is whatever the page then needs. Gives what is left to do.
fn along_roll(page: &mut Scene, imposition: &Imposition, target: &Target) -> (Imposition, Tail) {
    let paper = Paper { length: LONGEST_ROLL_PAGE, ..paper(page.size, imposition, target) };
    let width = paper.printable_width(&target.model).in_points();
    let turn = placing::turn(
        page,
        imposition,
        &paper,
        Rect::new(0.0, 0.0, width, paper.length.in_points()),
    );
    turn.apply(page);
    // The pages of a banner join only if all are scaled alike.
    let is_banner = matches!(turn, Rotation::Clockwise | Rotation::Anticlockwise);
    let is_too_wide = page.size.width > paper.width.in_points() + 1.0;
    if imposition.scaling == Scaling::Fit
        || (is_banner && is_too_wide && imposition.scaling == Scaling::Auto)
    {
        let scale = width / page.size.width;
        page.transform(Affine::scale(scale));
        page.size *= scale;
    }
    let rest =
        Imposition { orientation: Orientation::Auto, stays_upright: true, ..imposition.clone() };
    (rest, if is_banner { Tail::Joins } else { Tail::Spare })
}

/// Where nobody has said what is loaded, it is the page's own size, whichever way that goes in.
fn paper(page: Size, imposition: &Imposition, target: &Target) -> Paper {
    let width = Length::from_points(page.width);
    let length = Length::from_points(page.height);
    let is_sideways =
        matches!(imposition.orientation, Orientation::Landscape | Orientation::ReverseLandscape);
    let has_turned = target.paper.is_roll && imposition.stays_upright;
    if width > length && !has_turned && (is_sideways || width > target.model.widest_paper()) {
        target.paper_for(length, width)
    } else {
        target.paper_for(width, length)
    }
}

impl Border {
    /// Draws it just inside `area`, and gives what is left.
    fn draw(self, mut area: Rect, rules: &mut Vec<Rule>) -> Rect {
        let thickness = if self.is_thick { 2.0 } else { 0.5 };
        for _ in 0..self.lines {
            rules.extend(Rule::frame(area.inset(-thickness / 2.0), thickness));
            area = area.inset(-thickness - BORDER_SPACING);
        }
        area
    }
}

impl Orientation {
    /// The turn that it asks for on a form of this size. A wide form is landscape as it lies.
    fn turn(self, form: Size) -> Option<Rotation> {
        Some(match (self, form.width > form.height) {
            (Self::Auto, _) => return None,
            (Self::Landscape, true) => Rotation::None,
            (Self::Landscape, false) => Rotation::Anticlockwise,
            (Self::ReverseLandscape, false) => Rotation::Clockwise,
            (Self::ReverseLandscape, true) | (Self::UpsideDown, _) => Rotation::Half,
        })
    }
}
