//! Has a page proofread, and sets the lines that fail again as they are drawn.

use super::lines::Line;
use super::setting::{SetLine, Setter};
use crate::page::Page;
use crate::proof::{Fault, Proofreader};

fn faults_of(line: &Line, faults: &[Fault]) -> usize {
    let is_own = |fault: &&Fault| {
        let middle = line.frame.transform() * fault.area.center();
        fault.text.is_some()
            && line.fields.iter().any(|bounded| bounded.field.ink.inset(1.0).contains(middle))
    };
    faults.iter().filter(is_own).count()
}

/// The page that `compose` makes of the lines, and the faults that are left in it.
pub fn corrected(
    lines: &[Line],
    mut set: Vec<SetLine>,
    proofreader: &Proofreader,
    setter: &mut Setter,
    compose: impl Fn(&[SetLine]) -> Page,
) -> (Page, Vec<Fault>) {
    let proof = |set: &[SetLine]| {
        let page = compose(set);
        let faults = proofreader.read(&page);
        (page, faults)
    };
    let first = proof(&set);
    let failed = (0..lines.len()).filter(|&at| faults_of(&lines[at], &first.1) > 0);
    let set_again = |at: usize| (at, std::mem::replace(&mut set[at], setter.as_drawn(&lines[at])));
    let mut earlier: Vec<(usize, SetLine)> = failed.map(set_again).collect();
    if earlier.is_empty() {
        return first;
    }
    let second = proof(&set);
    // Type that is too small for the head is no clearer as drawn.
    earlier.retain(|(at, _)| faults_of(&lines[*at], &second.1) >= faults_of(&lines[*at], &first.1));
    if earlier.is_empty() {
        return second;
    }
    for (at, line) in earlier {
        set[at] = line;
    }
    proof(&set)
}
