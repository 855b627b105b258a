//! Leaves out rules and pictures where the user would rather have the time.

use crate::scene::{Fill, KeptEdges, Lifting, Rule, SCAN_COVERS, Scene, in_dense_group};
use kurbo::Rect;

/// A shape of up to this height, in points, may be a letter that is drawn as its outline.
const TALLEST_LETTER: f64 = 20.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KeptRules {
    #[default]
    Print,
    Level,
    Omit,
}

/// What is left out still bounds the fields beside it, so that columns stay apart.
pub fn leave_out_rules(scene: &mut Scene, rules: KeptRules) {
    if rules == KeptRules::Print {
        return;
    }
    // A short stroke may be a sign, such as a minus or a tick.
    let is_left_out = |rule: &mut Rule| {
        !rule.is_level() || (rules == KeptRules::Omit && rule.area.width() > TALLEST_LETTER)
    };
    let left_out: Vec<Rect> =
        scene.rules.extract_if(.., is_left_out).map(|rule| rule.area).collect();
    let ends_one = |area: Rect| {
        left_out
            .iter()
            .any(|rule| rule.size().max_side() > TALLEST_LETTER && rule.inset(1.0).overlaps(area))
    };
    // These are the ends of a box whose corners were rounded.
    scene.rules.retain(|rule| rules != KeptRules::Omit || !ends_one(rule.area));
    for fill in &mut scene.fills {
        fill.kept_edges = match fill.kept_edges {
            KeptEdges::All | KeptEdges::Level if rules == KeptRules::Level => KeptEdges::Level,
            _ => KeptEdges::None,
        };
        let is_small = fill.bounds().size().max_side() <= TALLEST_LETTER;
        if is_small
            && fill.panel_ink().is_none()
            && !fill.is_type
            && !fill.is_picture()
            && ends_one(fill.bounds())
        {
            // It is a box's rounded corner.
            fill.is_left_out = true;
        }
    }
    scene.preprinted.extend(left_out);
}

/// Codes, scans and anything that may be type stay.
pub fn leave_out_pictures(scene: &mut Scene) {
    let mut searched = scene.clone();
    searched.take_pictures_apart(Lifting::Codes);
    let areas: Vec<Rect> = scene.fills.iter().map(Fill::bounds).collect();
    let page = scene.size.area();
    for (fill, is_dense) in scene.fills.iter_mut().zip(in_dense_group(&areas)) {
        let area = fill.bounds();
        let is_code = is_dense || searched.codes.iter().any(|code| code.area.overlaps(area));
        let is_picture = if fill.is_picture() {
            area.area() < SCAN_COVERS * page
        } else {
            fill.panel_ink().is_none() && area.height() > TALLEST_LETTER && !fill.is_type
        };
        if is_picture && !is_code {
            fill.whiten();
        }
    }
    scene.clear_lost_grounds();
}
