//! What to do about ink that is out of the head's reach.

use super::Length;
use kurbo::Rect;

/// In points. Less than this is less than a dot.
pub const REACH_SLACK: f64 = 0.6;

/// The head stays where it is, so the paper must move under it. `None` if the ink is within reach.
pub fn how_to_reach(ink: Rect, reach: Rect) -> Option<String> {
    let sides = [
        (reach.x0 - ink.x0, "on the left", "move the tractors", "to the right"),
        (ink.x1 - reach.x1, "on the right", "move the tractors", "to the left"),
        (reach.y0 - ink.y0, "at the top", "set the top of form", "higher on the paper"),
        (ink.y1 - reach.y1, "at the foot", "set the top of form", "lower on the paper"),
    ];
    let (points, side, cure, way) =
        sides.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).filter(|side| side.0 > REACH_SLACK)?;
    let distance = (Length::from_points(points).in_rounded_millimetres() * 10.0).ceil() / 10.0;
    Some(format!(
        "{distance} mm out of the head's reach {side}; {cure} {distance} mm {way}, and align the form again"
    ))
}
