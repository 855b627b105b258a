//! Shares a stroke's seconds between the things that it crosses the page for.

use crate::page::Area;
use crate::printer::{Head, Length, TimeSpent, TimeUse};

/// Each has what it adds to the stroke that those before it need.
const CLAIMANTS: [TimeUse; 6] = [
    TimeUse::Codes,
    TimeUse::Pictures,
    TimeUse::Type,
    TimeUse::LevelRules,
    TimeUse::PanelEdges,
    TimeUse::UprightRules,
];

/// `band` is the paper under the pins during one stroke of graphics.
pub fn share_out(
    seconds: f64,
    band: Area,
    contents: &[(TimeUse, Area)],
    head: Head,
    spent: &mut TimeSpent,
) {
    let is_between_rows = !band.top.is_multiple_of(head.pin_pitch());
    let is_printed = |&&(time_use, area): &&(TimeUse, Area)| {
        let middle = area.top.midpoint(area.bottom);
        // A row of type that a band only grazes has a band of its own.
        let is_one_row = time_use == TimeUse::Type && area.height() <= band.height();
        area.meets(&band) && (!is_one_row || (band.top..band.bottom).contains(&middle))
    };
    let crossed: Vec<&(TimeUse, Area)> = contents.iter().filter(is_printed).collect();
    let mut left = band.right;
    let mut right = band.left;
    let mut claimed = 0.0;
    let mut last = TimeUse::OtherGraphics;
    for claimant in CLAIMANTS {
        for (_, area) in crossed.iter().filter(|content| content.0 == claimant) {
            left = left.min(area.left.max(band.left));
            right = right.max(area.right.min(band.right));
        }
        let share = (right - left).max(Length::ZERO).ratio(band.width().max(head.dot_size()));
        if share > claimed {
            let is_second_pass = is_between_rows && claimant == TimeUse::Type;
            last = if is_second_pass { TimeUse::SecondPasses } else { claimant };
            spent.add(last, seconds * (share - claimed));
            claimed = share;
        }
    }
    spent.add(last, seconds * (1.0 - claimed));
}
