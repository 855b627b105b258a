//! One form with crosses on it, whose arms are rulers that show how far the print is off.

use super::blanks::blank_of;
use crate::files::pdf::PdfFile;
use crate::layout::moves::Move;
use crate::layout::paper_area::POINTS_IN_A_MILLIMETRE as MILLIMETRE;
use crate::layout::preprinted::{Blank, BlankMark, MarkKind};
use crate::printer::{Length, Target, how_to_reach};
use crate::report::{Context, Result};
use crate::settings::PrintSettings;
use kurbo::{Point, Rect, Size, Vec2};
use pdf_writer::{Content, Name, Str};
use std::io;

/// The marks are placed to the dot, on one form, whatever the queue usually does.
pub const ALIGNMENT_OPTIONS: [&str; 9] = [
    "Force=Cut+Layout",
    "cupsPrintQuality=High",
    "print-scaling=none",
    "PdfText=Graphics",
    "Rules=Print",
    "Pictures=Print",
    "Labels=None",
    "copies=1",
    "number-up=1",
];
pub const LONGEST_SHIFT: Length = Length::inches(2);
/// Fields stand about this many points inside their boxes. A job stops for any that would be cut off.
const INSIDE_BOXES: f64 = 4.0;
/// In millimetres.
const ARM: i32 = 6;
/// Where there is no blank, each cross is a whole number of these from the paper's edges.
const ROUND_DISTANCE: f64 = 10.0 * MILLIMETRE;
/// Rules whose ends are this many points apart make a corner.
const MEETING: f64 = 1.5;
const FONT: Name = Name(b"F");

/// What the head reaches once the offsets are applied, in points from the paper's corner.
fn reach_on_paper(target: &Target) -> Rect {
    let Target { paper, model, .. } = target;
    let corner = [paper.side_margin(model) - paper.offset_x, paper.top_margin() - paper.offset_y]
        .map(|edge| edge.in_points());
    Rect::from_origin_size(
        (corner[0], corner[1]),
        (paper.reach(model).in_points(), paper.printable_length().in_points()),
    )
}

fn corners_of_boxes(marks: &[BlankMark]) -> Vec<Point> {
    let rules = || marks.iter().filter(|mark| mark.kind == MarkKind::Rule).map(BlankMark::bounds);
    let mut corners = Vec::new();
    for level in rules().filter(|rule| rule.width() > rule.height()) {
        let uprights = rules()
            .filter(|rule| rule.height() > rule.width() && rule.inset(MEETING).overlaps(level));
        corners.extend(uprights.map(|upright| Point::new(upright.center().x, level.center().y)));
    }
    corners
}

/// The places that are nearest to the corners of `reach`, and far enough apart.
fn outermost(places: &[Point], reach: Rect) -> Vec<Point> {
    let mut chosen: Vec<Point> = Vec::new();
    for corner in
        [(reach.x0, reach.y0), (reach.x1, reach.y0), (reach.x0, reach.y1), (reach.x1, reach.y1)]
    {
        let is_free = |place: &&Point| {
            reach.inset(-MILLIMETRE).contains(**place)
                && chosen
                    .iter()
                    .all(|other| other.distance(**place) > 3.0 * f64::from(ARM) * MILLIMETRE)
        };
        let nearest = places
            .iter()
            .filter(is_free)
            .min_by(|a, b| a.distance(corner.into()).total_cmp(&b.distance(corner.into())));
        chosen.extend(nearest.copied());
    }
    chosen
}

fn round_places(size: Size, reach: Rect) -> Vec<Point> {
    let steps = |length: f64| {
        (1..(length / ROUND_DISTANCE) as i32 + 1).map(|step| f64::from(step) * ROUND_DISTANCE)
    };
    let room = reach.intersect(size.to_rect()).inset(-f64::from(ARM) * MILLIMETRE);
    let all = steps(size.width).flat_map(|x| steps(size.height).map(move |y| Point::new(x, y)));
    all.filter(|place| room.contains(*place)).collect()
}

struct AlignmentDrawing {
    content: Content,
    height: f64,
    reach: Rect,
}

impl AlignmentDrawing {
    /// As much of it as the head reaches.
    fn line(&mut self, from: Point, to: Point) {
        let area = Rect::from_points(from, to).inset(0.2).intersect(self.reach.inset(-0.5));
        if !area.is_zero_area() {
            let [x, y, width, height] =
                [area.x0, self.height - area.y1, area.width(), area.height()]
                    .map(|value| value as f32);
            self.content.rect(x, y, width, height).fill_nonzero();
        }
    }

    fn cross(&mut self, middle: Point) {
        for (along, across) in
            [(Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)), (Vec2::new(0.0, 1.0), Vec2::new(1.0, 0.0))]
        {
            let at = |millimetres: i32| middle + along * f64::from(millimetres) * MILLIMETRE;
            self.line(at(-ARM), at(ARM));
            for tick in (-ARM..=ARM).filter(|&tick| tick != 0) {
                let half = across * if tick % 5 == 0 { 3.5 } else { 1.5 };
                self.line(at(tick) - half, at(tick) + half);
            }
        }
    }

    /// In Courier, which is 0.6 of its size wide. It is left out if it has no room.
    fn text(&mut self, middle: Point, text: &str) {
        let area = Rect::from_center_size(middle, (6.0 * text.len() as f64, 10.0));
        if self.reach.contains_rect(area) {
            let [x, y] = [area.x0, self.height - area.y1 + 2.0].map(|value| value as f32);
            self.content
                .begin_text()
                .set_font(FONT, 10.0)
                .next_line(x, y)
                .show(Str(text.as_bytes()))
                .end_text();
        }
    }
}

/// What to do if the alignment in `settings` takes fields within the blank's `marks` out of reach.
pub fn reach_advice(settings: &PrintSettings, marks: &[BlankMark]) -> Option<String> {
    let reach = reach_on_paper(&settings.target);
    let alignment = settings.options.alignment;
    let unshifted = reach + Vec2::new(alignment.right.in_points(), alignment.down.in_points());
    let boxes = marks.iter().map(BlankMark::bounds).reduce(|a, b| a.union(b));
    let ink = boxes.map(|boxes| boxes.inset(-INSIDE_BOXES).intersect(unshifted));
    // Without a blank, text begins at the head's first column and row.
    let ink = ink.unwrap_or(unshifted.with_size(unshifted.size() / 2.0));
    how_to_reach(ink, reach).map(|advice| format!("print at the form's edge would be {advice}"))
}

/// A PDF of the paper's size, and whether its crosses are at corners of the blank's boxes.
pub fn alignment_page(settings: &PrintSettings) -> Result<(Vec<u8>, bool)> {
    let blank = settings.options.form().map(blank_of).transpose()?;
    let moves = settings.options.form().map_or(&[][..], |form| &form.description.moves);
    draw(&settings.target, blank.as_ref(), moves).doing("draw the marks")
}

fn draw(target: &Target, blank: Option<&Blank>, moves: &[Move]) -> io::Result<(Vec<u8>, bool)> {
    // A cross would go with an area that the form moves.
    let staying = |mut places: Vec<Point>| {
        let arm = f64::from(ARM) * MILLIMETRE;
        places.retain(|&place| {
            moves.iter().all(|own| !own.area.in_points().inset(arm).contains(place))
        });
        places
    };
    let size = Size::new(target.paper.width.in_points(), target.paper.length.in_points());
    let reach = reach_on_paper(target).intersect(size.to_rect());
    let corners = blank.and_then(|blank| blank.pages.first()).map(|marks| corners_of_boxes(marks));
    let mut crosses = outermost(&staying(corners.unwrap_or_default()), reach);
    let is_on_boxes = !crosses.is_empty();
    let mut drawing = AlignmentDrawing { content: Content::new(), height: size.height, reach };
    if is_on_boxes {
        drawing.text(reach.center(), "Each cross belongs on a corner. A tick is 1 mm.");
    } else {
        crosses = outermost(&staying(round_places(size, reach)), reach);
        for cross in &crosses {
            let inward = (reach.center().x - cross.x).signum() * 22.0 * MILLIMETRE;
            let label = format!("{:.0}, {:.0} mm", cross.x / MILLIMETRE, cross.y / MILLIMETRE);
            drawing.text(*cross + Vec2::new(inward, 0.0), &label);
        }
    }
    for cross in crosses {
        drawing.cross(cross);
    }
    let mut pdf = PdfFile::new(Vec::new())?;
    let font = pdf.add(|chunk, id| {
        chunk.type1_font(id).base_font(Name(b"Courier"));
    })?;
    pdf.add_page(size, &drawing.content.finish(), |resources| {
        resources.fonts().pair(FONT, font);
    })?;
    Ok((pdf.finish()?, is_on_boxes))
}
