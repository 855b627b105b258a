//! Chooses each line's style, and sets it so.

use super::choices::Typesetter;
use super::costs::{Candidate, PageCosts};
use super::evenness::{Tie, groups, pairs};
use super::lines::Line;
use super::setting::{SetLine, Setter};
use super::{search, seconds};
use crate::page::Area;
use crate::printer::Quality;
use kurbo::Rect;

/// How much more time may count, in turn, on a page that is so dense that it would be slow.
const HASTES: [f64; 3] = [2.0, 4.0, 10.0];

/// The seconds that a page's type may take: less than the stock driver needs for it.
fn allowed_seconds(lines: &[Line], typesetter: &Typesetter) -> f64 {
    let on_page = |line: &Line| {
        Vec::from_iter(line.fields.iter().map(|bounded| line.frame.on_page(bounded.ink)))
    };
    let areas: Vec<Area> = lines.iter().flat_map(on_page).collect();
    let share = if typesetter.picture.quality == Quality::Draft { 0.8 } else { 0.95 };
    share * seconds::band_by_band(&areas, typesetter.model)
}

/// `obstacles` are all the ink that is not type.
pub fn set_cheapest(
    lines: &[Line],
    obstacles: &[Rect],
    page: Area,
    typesetter: &Typesetter,
    setter: &mut Setter,
) -> Vec<SetLine> {
    let mut costs = PageCosts::new(lines, obstacles, page, &mut setter.glyphs, typesetter);
    let pairs = pairs(lines);
    // A few lines take little time however they are set, and a title may need its passes.
    let allowed = allowed_seconds(lines, typesetter)
        .max(seconds::band_by_band(&[page], typesetter.model) / 4.0);
    let mut chosen = search::cheapest(&costs, &pairs);
    for haste in HASTES {
        if costs.seconds_of_type(&chosen) <= allowed {
            break;
        }
        costs.haste = haste;
        chosen = search::cheapest(&costs, &pairs);
    }
    let picked: Vec<&Candidate> =
        costs.candidates.iter().zip(chosen).map(|(candidates, at)| &candidates[at]).collect();
    let mut letter_gaps = vec![None; lines.len()];
    for paragraph in groups(lines.len(), &pairs, &[Tie::Paragraph]) {
        for alike in paragraph.chunk_by(|&a, &b| picked[a].style.density == picked[b].style.density)
        {
            let gap =
                alike.iter().filter_map(|&at| setter.letter_gap(&lines[at], picked[at])).min();
            for &at in alike {
                letter_gaps[at] = gap;
            }
        }
    }
    (0..lines.len()).map(|at| setter.set(&lines[at], picked[at], letter_gaps[at])).collect()
}
