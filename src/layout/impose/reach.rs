//! The warning for a page that loses ink.

use crate::printer::{Paper, REACH_SLACK, how_to_reach};
use crate::report::Finding;
use kurbo::Rect;

/// For a page that keeps its place and loses ink, whose bounds may be known.
pub fn ink_lost(paper: &Paper, ink: Option<(Rect, Rect)>) -> Finding {
    let shift = kurbo::Vec2::new(paper.offset_x.in_points(), paper.offset_y.in_points());
    // Without its bounds, the ink is taken to have filled the head's reach before the shift.
    let (ink, reach) = ink.unwrap_or((Rect::ZERO + shift, Rect::ZERO));
    let would_fit =
        ink.width() <= reach.width() + REACH_SLACK && ink.height() <= reach.height() + REACH_SLACK;
    match how_to_reach(ink, reach).filter(|_| would_fit && shift.length() > 0.0) {
        Some(advice) => Finding::note(format!("ink is cut off, up to {advice}"), ""),
        None => Finding::note(
            "ink that the head cannot reach is cut off",
            "check PageSize and the offsets, or print with fit-to-page",
        ),
    }
}
