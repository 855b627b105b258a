//! Leaves out the panels behind the type of a scan, so that all its type is dark on paper.

use crate::scene::{Grey, Rule, THICKEST_RULE, Window};
use std::ops::Range;

/// The smallest panel, in points: a short word of small type, with a margin.
const LEAST_WIDTH: f64 = 14.0;
const LEAST_HEIGHT: f64 = 6.0;
/// Its edge blurs over this many points.
const BLUR: f64 = 0.8;
/// Type differs from its panel by at least this much ink.
const CONTRAST: u8 = 4 * NOISE;

fn share(inks: impl Iterator<Item = u8>, test: impl Fn(u8) -> bool) -> f64 {
    let (passed, all) =
        inks.fold((0, 0), |(passed, all), ink| (passed + usize::from(test(ink)), all + 1));
    passed as f64 / all.max(1) as f64
}

/// The stretches of a row that are of one ink other than paper, each with that ink.
fn flat_stretches(row: &[u8], least: usize) -> Vec<(Range<usize>, u8)> {
    let mut found = Vec::new();
    let mut start = 0;
    while let Some(offset) = row[start..].iter().position(|&ink| ink > 0) {
        start += offset;
        let length = row[start..]
            .iter()
            .take_while(|&&ink| ink > 0 && ink.abs_diff(row[start]) <= NOISE)
            .count();
        if length >= least {
            found.push((start..start + length, row[start + length / 2]));
        }
        start += length;
    }
    found
}

/// The box of one `ink` that begins with a stretch of a row.
fn panel(grey: &Grey, top: usize, columns: Range<usize>, ink: u8) -> Window {
    let is_alike = |other: u8| other > 0 && other.abs_diff(ink) <= NOISE;
    let in_row = |y: usize| share(grey.row(y)[columns.clone()].iter().copied(), is_alike);
    // A line of type hides up to two thirds of its panel, which ends with a row that is clear.
    let reach = (top..grey.height()).take_while(|&y| in_row(y) > 1.0 / 3.0).last().unwrap_or(top);
    let rows = top..(top..=reach).rfind(|&y| in_row(y) > 0.9).unwrap_or(top) + 1;
    // Rounded corners make its first row shorter than the rest.
    let goes_on = |&x: &usize| share(rows.clone().map(|y| grey.row(y)[x]), is_alike) > 0.5;
    let left = (0..columns.start).rev().take_while(goes_on).last().unwrap_or(columns.start);
    let right =
        (columns.end..grey.width()).take_while(goes_on).last().map_or(columns.end, |x| x + 1);
    Window { columns: left..right, rows }
}

/// The ink of the type on a panel, if what differs from the panel is strokes and nothing else.
fn type_ink(grey: &Grey, inside: &Window, ground: u8) -> Option<u8> {
    let rows = || inside.rows.clone().map(|y| &grey.row(y)[inside.columns.clone()]);
    let differs = |ink: &u8| ink.abs_diff(ground) >= CONTRAST;
    let strokes = rows()
        .flat_map(|row| row.chunk_by(|a, b| differs(a) == differs(b)))
        .filter(|run| differs(&run[0]));
    let mut strokes: Vec<&[u8]> = strokes.collect();
    strokes.sort_by_key(|run| run.len());
    let is_thin =
        strokes.get(strokes.len() * 3 / 4)?.len() as f64 <= 2.0 * THICKEST_RULE * grey.scale.x;
    let peak = |run: &&[u8]| run.iter().copied().max_by_key(|ink| ink.abs_diff(ground));
    let mut peaks: Vec<u8> = strokes.iter().filter_map(peak).collect();
    peaks.sort_unstable();
    let is_flat = share(rows().flatten().copied(), |ink| ink.abs_diff(ground) <= NOISE) > 0.5;
    (is_thin && is_flat && strokes.len() as f64 >= LEAST_HEIGHT * grey.scale.y)
        .then(|| peaks[peaks.len() / 2])
}

/// Gives the rules that stand for their edges.
pub fn leave_out(grey: &mut Grey) -> Vec<Rule> {
    let mut seen: Vec<Window> = Vec::new();
    let mut rules = Vec::new();
    for y in 0..grey.height() {
        seen.retain(|window| window.rows.contains(&y));
        for (columns, ground) in flat_stretches(grey.row(y), (LEAST_WIDTH * grey.scale.x) as usize)
        {
            if seen
                .iter()
                .any(|window| window.columns.contains(&columns.start.midpoint(columns.end)))
            {
                continue;
            }
            let window = panel(grey, y, columns, ground);
            let area = grey.area(&window);
            seen.push(window.clone());
            let inside = grey.around(&window, -BLUR);
            let Some(ink) =
                (area.height() >= LEAST_HEIGHT).then(|| type_ink(grey, &inside, ground)).flatten()
            else {
                continue;
            };
            let level = |own: usize| {
                let towards_type =
                    (own as f64 - f64::from(ground)) / (f64::from(ink) - f64::from(ground));
                if (own as u8).abs_diff(ground) <= NOISE { 0 } else { (towards_type * 255.0) as u8 }
            };
            let Some(mut lettering) = grey.part(&inside) else { continue };
            lettering.relevel(&lettering.whole(), &std::array::from_fn(level));
            // The blur towards paper goes with the panel, but a darker border stays.
            grey.erase_paler(&grey.around(&window, BLUR), ground.saturating_add(NOISE + 1));
            grey.lay(&lettering);
            rules.extend(Rule::edges_of_panel(area, ground));
        }
    }
    rules
}

/// Inks this close are one, with the noise of a scanner or of compression.
pub const NOISE: u8 = 12;
