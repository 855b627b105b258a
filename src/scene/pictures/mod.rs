//! Looks into what a page paints, and takes out the codes, rules and type that are only pixels.
//!
//! Takes a scene's fills, and gives what it finds as parts of the scene. What it is unsure of stays
//! a picture.

mod bars;
mod blobs;
mod contour;
mod letters;
mod matrix;
mod panels;
mod regions;
mod ruling;
#[cfg(test)]
mod tests;

use super::fill::{Brush, Fill};
use super::grey::Grey;
use super::page::Scene;
use super::paint::paint;
use kurbo::{Rect, Vec2};
use panels::NOISE;
pub use regions::inked_boxes;

/// Pixels to the point: a whole number for each row of either head, and two for the finest bar
/// that one can print.
const SCALE: Vec2 = Vec2::new(5.0, 5.0);
/// A picture that covers this share of the page may be a scan of one.
pub const SCAN_COVERS: f64 = 0.25;

/// In points.
const LARGEST_SPECK: f64 = 3.0;

/// How much of a picture may be taken for something else.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lifting {
    Codes,
    /// Rules and type too.
    Type,
    /// The same, with the panels behind type left out.
    TypeOffPanels,
}

impl Scene {
    /// Paints the fills, moves what it finds in them to the scene's own lists, and gives the
    /// patches that are left. The corner of each is on a row and a column of any head.
    pub fn take_pictures_apart(&mut self, lifting: Lifting) -> Vec<Grey> {
        let page = self.size.to_rect();
        let is_large =
            |fill: &&Fill| fill.is_picture() && fill.bounds().area() >= SCAN_COVERS * page.area();
        let scanned =
            self.fills.iter().filter(is_large).map(Fill::bounds).reduce(|a, b| a.union(b));
        let mut patches = Vec::new();
        for area in regions::regions(&self.fills, scanned, page) {
            let painted = |fills: &[Fill]| paint(fills, area, SCALE);
            let is_scanned =
                lifting != Lifting::Codes && scanned.is_some_and(|scan| scan.overlaps(area));
            let scan = is_scanned.then(|| painted(&self.fills)).flatten();
            if let Some(rest) = scan.and_then(|scan| self.add_scan(scan, lifting)) {
                patches.extend(rest);
            } else if let Some(mut patch) = painted(&self.fills) {
                self.lift_codes(&mut patch);
                patches.push(patch);
            }
        }
        patches
    }

    fn lift_codes(&mut self, patch: &mut Grey) {
        let mut erased = Vec::new();
        let mut found = bars::lift(patch, &mut erased);
        found.extend(matrix::lift(patch));
        erased.extend(found.iter().map(|code| code.area));
        for code in &found {
            let emblem = code.emblem.and_then(|emblem| patch.part(&patch.window(emblem)));
            patch.erase_paler(&patch.window(code.area.inset(blobs::FRINGE * 2.0)), bars::EDGE);
            for emblem in emblem.iter() {
                patch.lay(emblem);
            }
        }
        self.fills.extend(erased.into_iter().map(|area| Fill::rectangle(area, Brush::flat(0))));
        self.codes.extend(found);
    }

    /// Lays a picture of a page over the scene, and gives the patches of it that are not codes,
    /// rules or type. `None` if there is no type, which leaves the scene as it was.
    pub fn add_scan(&mut self, mut scan: Grey, lifting: Lifting) -> Option<Vec<Grey>> {
        if !clean_paper(&mut scan) {
            return None;
        }
        let whole = scan.area(&scan.whole());
        let mut found = Self::default();
        found.lift_codes(&mut scan);
        if lifting == Lifting::TypeOffPanels {
            found.rules = panels::leave_out(&mut scan);
        }
        let dark = blobs::threshold(&scan);
        found.rules.extend(ruling::lift(&mut scan, dark));
        // Type that the page sets over its own scan would print twice.
        let own_type: Vec<Rect> = self.letters.iter().map(|letter| letter.bounds()).collect();
        found.letters = letters::lift(&mut scan, dark, &own_type);
        if found.letters.is_empty() && found.codes.is_empty() {
            return None;
        }
        self.add(found);
        // A pale speck would print black, and beside a figure would be a point.
        for speck in
            inked_boxes(&scan).into_iter().filter(|area| area.size().max_side() < LARGEST_SPECK)
        {
            scan.erase_paler(&scan.window(speck), dark);
        }
        let rest = regions::merged(inked_boxes(&scan), self.size.to_rect());
        let patches: Vec<Grey> =
            rest.into_iter().filter_map(|area| scan.part(&scan.window(area))).collect();
        self.fills.push(Fill::rectangle(whole, Brush::flat(0)));
        self.fills.extend(patches.iter().filter_map(Grey::as_fill));
        Some(patches)
    }
}

/// Takes away the tone of the paper, if most of the picture is one pale tone as a page is.
fn clean_paper(scan: &mut Grey) -> bool {
    let counts = scan.counts(&scan.whole());
    let near = |ink: u8| {
        counts[ink.saturating_sub(NOISE).into()..=(ink + NOISE).into()].iter().sum::<usize>()
    };
    let tone = (0..u8::MAX / 3).rev().max_by_key(|&ink| counts[usize::from(ink)]).unwrap_or(0);
    if 2 * near(tone) < counts.iter().sum() {
        return false;
    }
    let level = |ink: usize| match ink.saturating_sub(tone.into()) {
        over if over <= usize::from(NOISE) => 0,
        over => (over * 255 / usize::from(u8::MAX - tone)) as u8,
    };
    scan.relevel(&scan.whole(), &std::array::from_fn(level));
    true
}
