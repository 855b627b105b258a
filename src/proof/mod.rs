//! Proofreads a finished page.
//!
//! Takes a `Scene` and the `Page` that is meant to show it, and gives a `Fault` for each field,
//! rule, panel edge, code or picture that is missing, has moved or has run together. It reads
//! only the page's dots and characters, and knows nothing of how they were chosen.

mod codes;
mod decoding;
mod fault;
mod fields;
mod ink;
mod shapes;
#[cfg(test)]
mod tests;

pub use fault::{Fault, Flaw, findings, place_on_paper};

use crate::page::Page;
use crate::printer::{Head, Length};
use crate::scene::{Letter, Scene};
use fields::DrawnField;
use ink::PrintedDots;
use shapes::ExpectedInk;

pub struct Proofreader<'a> {
    scene: &'a Scene,
    head: Head,
    fields: Vec<DrawnField>,
    probes: Vec<ExpectedInk>,
    has_dashes: bool,
}

impl<'a> Proofreader<'a> {
    /// `stamps` are large pale letters, which lie under the scene's own. Upright rules may be
    /// dashed, with gaps of up to `rule_gap`.
    pub fn new(scene: &'a Scene, stamps: &[Letter], head: Head, rule_gap: Length) -> Self {
        let fields = fields::drawn(scene, stamps, head);
        let probes = shapes::probes(scene, stamps, &fields, rule_gap.in_points());
        Self { scene, head, fields, probes, has_dashes: rule_gap > Length::ZERO }
    }

    pub fn read(&self, page: &Page) -> Vec<Fault> {
        let mut ink = PrintedDots::of(page, self.head, self.scene.size);
        let mut faults: Vec<Fault> =
            self.probes.iter().filter_map(|probe| probe.check(&ink)).collect();
        faults.extend(self.scene.codes.iter().filter_map(|code| codes::check(code, &ink)));
        for rule in &self.scene.rules {
            ink.set_aside_rule(rule, self.has_dashes && !rule.is_level());
        }
        faults.extend(self.fields.iter().filter_map(|field| field.check(&ink, &page.runs)));
        faults
    }
}
