//! Cuts a long page into slices, so that memory does not grow with its length.

use super::Imposed;
use crate::page::Tail;
use crate::printer::{LONGEST_FORM, Length};
use crate::scene::{Letter, Rule, Scene};
use kurbo::{Affine, Rect, Size};
use std::ops::RangeInclusive;

/// A slice's length in points is a multiple of the step, which both heads' rows divide.
const LENGTHS: RangeInclusive<i32> = 576..=792;
const STEP: usize = 2;

impl Imposed {
    /// Takes off the top of a page that is longer than any form.
    pub fn take_slice(&mut self) -> Option<Self> {
        if self.length <= LONGEST_FORM {
            return None;
        }
        let cut = clearest_cut(&self.scene.letters);
        let length = Length::points(cut);
        let at = f64::from(cut);
        let mut scene = divide(&mut self.scene, at);
        scene.size = Size::new(self.scene.size.width, at);
        self.scene.transform(Affine::translate((0.0, -at)));
        self.scene.size.height -= at;
        let corner = self.corner;
        self.corner.1 += length;
        self.length -= length;
        self.reach.1 -= length;
        let reach = (self.reach.0, length);
        let findings = std::mem::take(&mut self.findings);
        Some(Self {
            scene,
            length,
            reach,
            label: String::new(),
            corner,
            tail: Tail::Continues,
            is_exact: self.is_exact,
            findings,
        })
    }
}

/// The place furthest from any letter.
fn clearest_cut(letters: &[Letter]) -> i32 {
    let reach = f64::from(2 * LENGTHS.end());
    let near: Vec<Rect> =
        letters.iter().map(Letter::bounds).filter(|bounds| bounds.y0 < reach).collect();
    let clearance = |&cut: &i32| {
        let from = |bounds: &Rect| (bounds.y0 - f64::from(cut)).max(f64::from(cut) - bounds.y1);
        near.iter().map(from).fold(f64::MAX, f64::min)
    };
    LENGTHS
        .step_by(STEP)
        .max_by(|a, b| clearance(a).total_cmp(&clearance(b)))
        .unwrap_or(*LENGTHS.end())
}

/// Returns what lies above `cut`, and leaves what lies below. What crosses it is in both.
fn divide(scene: &mut Scene, cut: f64) -> Scene {
    let crosses = |letter: &mut Letter| letter.bounds().y0 < cut && cut < letter.bounds().y1;
    let crossing: Vec<Letter> = scene.letters.extract_if(.., crosses).collect();
    scene.fills.extend(crossing.iter().map(Letter::as_drawn));
    let letters = scene.letters.extract_if(.., |letter| letter.bounds().y0 < cut).collect();
    let fills = scene.fills.iter().filter(|fill| fill.bounds().y0 < cut).cloned().collect();
    scene.fills.retain(|fill| fill.bounds().y1 > cut);
    let is_above =
        |rule: &mut Rule| if rule.is_level() { rule.area.center().y } else { rule.area.y1 } <= cut;
    let mut rules: Vec<Rule> = scene.rules.extract_if(.., is_above).collect();
    for rule in scene.rules.iter_mut().filter(|rule| !rule.is_level() && rule.area.y0 < cut) {
        rules.push(Rule { area: Rect { y1: cut, ..rule.area }, ..*rule });
        rule.area.y0 = cut;
    }
    let preprinted = scene.preprinted.clone();
    Scene { size: scene.size, letters, rules, fills, codes: Vec::new(), preprinted }
}
