//! A page as passes of the head, in the order of the paper.

use super::allowed::Allowed;
use super::bands::{Band, bands};
use super::image::ImagePass;
use super::modes::Modes;
use super::pass::{Content, Pass, Probe, time};
use super::strokes::{StrokeDots, parts};
use super::text;
use crate::page::{Area, Page, Plane};
use crate::printer::{Length, Quirks, Repertoire};
use std::ops::Range;

/// Ink this near a band's edge would show it if the next band were out of line.
const JOINED_WITHIN: Length = Length::fraction(1, 36);

/// How to tell which passes must line up with others.
#[derive(Clone, Copy)]
enum Joins<'a> {
    Everywhere,
    WhereInkRunsOn,
    Within(&'a [Area]),
}

pub fn passes(
    page: &Page,
    probes: &[Probe],
    allowed: &Allowed,
    repertoire: &Repertoire,
) -> Vec<Pass> {
    let (mut passes, drawn) = text::passes(page, allowed, repertoire);
    let joins = match &page.joins {
        Some(areas) => Joins::Within(areas),
        None if page.planes.len() > 1 => Joins::Everywhere,
        None => Joins::WhereInkRunsOn,
    };
    passes.extend(page.planes.iter().flat_map(|plane| image_passes(plane, joins, allowed)));
    passes
        .extend(drawn.iter().flat_map(|plane| image_passes(plane, Joins::WhereInkRunsOn, allowed)));
    let as_pass =
        |probe: &Probe| Pass { y: probe.y, content: Content::Probe(probe.commands.clone()) };
    passes.extend(probes.iter().map(as_pass));
    passes.sort_by_key(|pass| pass.y);
    if !allowed.plain && !page.planes.is_empty() {
        order_by_nearness(&mut passes, allowed);
    }
    passes
}

fn image_passes(plane: &Plane, joins: Joins, allowed: &Allowed) -> Vec<Pass> {
    let modes = Modes::new(plane, allowed);
    let mut passes = Vec::new();
    for Band { rows, dots } in bands(plane, &modes) {
        let y = plane.y + plane.row_step * rows.start as i32;
        for part in parts(dots, &modes, allowed) {
            let joined = part.is_interlaced
                || match joins {
                    Joins::Everywhere => true,
                    Joins::WhereInkRunsOn => runs_on(plane, rows.start) || runs_on(plane, rows.end),
                    Joins::Within(areas) => has_ink_in(&part, y, plane, areas),
                };
            let image = ImagePass::new(part.dots, plane.column_step, part.mode, joined, allowed);
            passes.push(Pass { y, content: Content::Image(image) });
        }
    }
    passes
}

fn has_ink_in(part: &StrokeDots, y: Length, plane: &Plane, areas: &[Area]) -> bool {
    let span = |from: Length, step: Length, range: Range<usize>| {
        from + step * range.start as i32..from + step * range.end as i32
    };
    part.dots.inked_columns().zip(part.dots.inked_rows()).is_some_and(|(columns, rows)| {
        let across = span(Length::ZERO, plane.column_step, columns);
        let inked = Area::new(across, span(y, plane.row_step, rows));
        areas.iter().any(|area| area.meets(&inked))
    })
}

/// Whether ink meets the line above row `below` from both sides, as a stroke or a tint does.
fn runs_on(plane: &Plane, below: usize) -> bool {
    let dots = &plane.dots;
    let reach = JOINED_WITHIN.steps(plane.row_step).max(1) as usize;
    let ink = |rows: Range<usize>, word: usize| rows.fold(0, |ink, y| ink | dots.row(y)[word]);
    (0..dots.words_per_row()).any(|word| {
        let under = ink(below..dots.height().min(below + reach), word);
        ink(below.saturating_sub(reach)..below, word)
            & (under | under << 1 | under >> 1 | under << 2 | under >> 2)
            != 0
    })
}

/// The modelled seconds of `passes` without their feeds, and where they leave the head.
pub fn seconds<'a>(
    passes: impl Iterator<Item = &'a Pass>,
    head: Length,
    allowed: &Allowed,
) -> (f64, Length) {
    let stroke = |pass: &Pass| {
        let is_forced = matches!(pass.content, Content::Image(_))
            && allowed.model.suffers(Quirks::GRAPHICS_ONE_WAY);
        Some((pass.stroke(allowed)?, is_forced || pass.is_one_way(allowed)))
    };
    time(passes.filter_map(stroke), head, allowed)
}

/// Sends the passes at each position of the paper from the side that the head is on.
fn order_by_nearness(passes: &mut [Pass], allowed: &Allowed) {
    let mut head = Length::ZERO;
    for line in passes.chunk_by_mut(|a, b| a.y == b.y) {
        line.sort_by_cached_key(|pass| {
            pass.stroke(allowed).map(|stroke| stroke.left + stroke.right)
        });
        let forward = seconds(line.iter(), head, allowed);
        let backward = seconds(line.iter().rev(), head, allowed);
        head = if backward.0 < forward.0 {
            line.reverse();
            backward.1
        } else {
            forward.1
        };
    }
}
