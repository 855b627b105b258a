//! What a page that keeps its place loses beyond the head's reach.

use crate::printer::{Length, Paper, REACH_SLACK, how_to_reach};
use crate::proof::place_on_paper;
use crate::report::{Finding, Stop, quoted};
use crate::scene::{DARK_PANEL, Fill, Heading, Lifting, Scene, fields_towards};
use kurbo::{Affine, Rect, Vec2};

/// In points. A character that loses no more than this has lost a dot at most.
const SLIVER: f64 = 1.0;
/// A flat shape of up to this size, in points, may be a letter's outline or a code's bar.
const LARGEST_PIECE: f64 = 30.0;
const THICKEST_BAR: f64 = 12.0;

/// `ink` is its bounds and the head's reach, if those are known.
fn cure(paper: &Paper, ink: Option<(Rect, Rect)>) -> String {
    let shift = Vec2::new(paper.offset_x.in_points(), paper.offset_y.in_points());
    // Without its bounds, the ink is taken to have filled the head's reach before the shift.
    let (ink, reach) = ink.unwrap_or((Rect::ZERO + shift, Rect::ZERO));
    let would_fit =
        ink.width() <= reach.width() + REACH_SLACK && ink.height() <= reach.height() + REACH_SLACK;
    match how_to_reach(ink, reach) {
        Some(advice) if would_fit && paper.has_offsets() => format!("it is up to {advice}"),
        _ => "check PageSize and the offsets, have its program keep further from the edges, or give print-scaling=fit".into(),
    }
}

/// For dots of which nobody can tell what they are.
pub fn dots_lost(paper: &Paper) -> Finding {
    Finding::stop(
        Stop::Cut,
        "ink is out of the head's reach, and would be cut off",
        cure(paper, None),
    )
}

/// For a page whose ink is not all within `reach`. `corner` is where that begins on the paper.
pub fn ink_lost(page: &Scene, reach: Rect, paper: &Paper, corner: (Length, Length)) -> Finding {
    let cure = cure(paper, page.ink_bounds().map(|ink| (ink, reach)));
    let room = reach.inset(SLIVER);
    let Some((what, area)) = lost_meaning(page, room).or_else(|| lost_in_pictures(page, room))
    else {
        return Finding::note(
            "a rule, a tint or a picture is out of the head's reach, and is cut off",
            cure,
        );
    };
    Finding::stop(
        Stop::Cut,
        "text or a code is out of the head's reach, and would be cut off",
        cure,
    )
    .such_as(format!("{what} {}", place_on_paper(area, corner)))
}

/// The first field or code that is not all in the `room`, in words, and where it is.
fn lost_meaning(page: &Scene, room: Rect) -> Option<(String, Rect)> {
    let strays = |area: &Rect| !room.contains_rect(*area);
    for heading in Heading::ALL {
        for field in fields_towards(heading, &page.letters) {
            let area = heading.upright().inverse().transform_rect_bbox(field.ink);
            if strays(&area) {
                return Some((field.text().map_or("text".into(), |text| quoted(&text)), area));
            }
        }
    }
    let slanting = page.letters.iter().map(|letter| letter.bounds()).find(strays);
    let code = page.codes.iter().map(|code| code.area).find(strays);
    slanting.map(|area| ("text".into(), area)).or(code.map(|area| ("a code".into(), area)))
}

fn lost_in_pictures(page: &Scene, room: Rect) -> Option<(String, Rect)> {
    let straying =
        || page.fills.iter().filter(|fill| !fill.is_white() && !room.contains_rect(fill.bounds()));
    let is_piece = |fill: &&Fill| {
        let size = fill.bounds().size();
        let is_small = size.max_side() <= LARGEST_PIECE && size.min_side() > SLIVER;
        fill.is_type || (is_small && fill.flat_ink().is_some_and(|ink| ink >= DARK_PANEL))
    };
    if let Some(piece) = straying().find(is_piece) {
        return Some(("a shape that may be either".into(), piece.bounds()));
    }
    straying().find(|fill| fill.is_picture() || fill.bounds().size().min_side() <= THICKEST_BAR)?;
    // Codes and type are looked for only on the page, so the page is made to hold everything.
    let all = page.rough_bounds()?.union(room);
    let shift = -all.origin().to_vec2();
    let mut pictures = Scene { size: all.size(), fills: page.fills.clone(), ..Scene::default() };
    pictures.transform(Affine::translate(shift));
    pictures.take_pictures_apart(Lifting::Type);
    lost_meaning(&pictures, room + shift).map(|(what, area)| (what, area - shift))
}
