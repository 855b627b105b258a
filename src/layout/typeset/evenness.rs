//! Which lines must look alike, and what it costs if they do not.

use super::lines::Line;
use super::styles::{FaceKind, TypeStyle};
use crate::scene::{Groups, Letter, NEXT_ROW, SAME_PLACE};
use std::cmp::Ordering;

/// A paragraph's lines are no more than this many capitals' heights apart.
const PARAGRAPH_LEADING: f64 = 2.3;
/// A line of so many words is running text, and no row of a table.
const RUNNING_WORDS: usize = 4;
/// A bold line is compared with no more plain ones than this, above it and again below.
const MOST_COMPARED: usize = 3;

/// Why two lines are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tie {
    Column,
    Paragraph,
    /// The first is bold, and must not be paler than the second.
    BoldAndPlain,
}

#[derive(Clone, Copy)]
pub struct Pair {
    pub lines: [usize; 2],
    pub tie: Tie,
}

impl Tie {
    /// In units of one change of face within a column.
    pub fn mismatch(self, [first, second]: [TypeStyle; 2]) -> f64 {
        // A line with no bold in it agrees with either way of showing bold.
        let is_same = TypeStyle { shows_bold: second.shows_bold, ..first } == second;
        let is_one_face = (first.face, first.density) == (second.face, second.density);
        match self {
            Self::BoldAndPlain => {
                match darkness(first, first.shows_bold).cmp(&darkness(second, false)) {
                    Ordering::Less => 3.0,
                    Ordering::Equal => 0.2,
                    Ordering::Greater => 0.0,
                }
            }
            _ if is_same => 0.0,
            Self::Paragraph => 3.0,
            Self::Column if is_one_face => 0.5,
            Self::Column => 1.0,
        }
    }
}

/// A rank. Dotted strokes look paler than solid ones, even where they are doubled.
fn darkness(style: TypeStyle, is_bold: bool) -> i32 {
    let (plain, bold) = match style.face {
        FaceKind::Printer(_) => (1, 3),
        _ if style.is_dotted() => (0, 1),
        _ if style.density.passes == 1 => (2, 4),
        _ => (3, 5),
    };
    if is_bold { bold } else { plain }
}

fn is_paragraph(upper: &Line, lower: &Line) -> bool {
    let is_running = |line: &Line| match &line.fields[..] {
        [only] => only.field.words().count() >= RUNNING_WORDS,
        _ => false,
    };
    let start = |line: &Line| line.fields[0].field.ends().0;
    (is_running(upper) || is_running(lower))
        && (start(upper) - start(lower)).abs() < SAME_PLACE
        && lower.baseline - upper.baseline <= upper.cap_height.scaled(PARAGRAPH_LEADING)
}

fn is_near(line: &Line, other: &Line) -> bool {
    other.frame == line.frame
        && (other.baseline - line.baseline).abs() <= line.cap_height.scaled(NEXT_ROW)
}

/// `lines` run from the top down.
pub fn pairs(lines: &[Line]) -> Vec<Pair> {
    let has_bold: Vec<bool> = lines.iter().map(Line::has_bold).collect();
    let mut pairs = Vec::new();
    for (at, line) in lines.iter().enumerate() {
        let below = (at + 1..lines.len()).take_while(|&other| is_near(line, &lines[other]));
        let above = (0..at).rev().take_while(|&other| is_near(line, &lines[other]));
        if let Some(next) = below.clone().find(|&other| line.is_in_column_with(&lines[other])) {
            let tie = if is_paragraph(line, &lines[next]) { Tie::Paragraph } else { Tie::Column };
            pairs.push(Pair { lines: [at, next], tie });
        }
        if !has_bold[at] {
            continue;
        }
        // A larger line may well be darker.
        let is_plain = |&other: &usize| {
            lines[other].cap_height <= line.cap_height * 5 / 4
                && !lines[other].letters().all(Letter::is_bold)
        };
        let plain_above = above.filter(is_plain).take(MOST_COMPARED);
        for plain in plain_above.chain(below.filter(is_plain).take(MOST_COMPARED)) {
            pairs.push(Pair { lines: [at, plain], tie: Tie::BoldAndPlain });
        }
    }
    pairs
}

/// The lines that any of `ties` join, in order. The others stand alone.
pub fn groups(lines: usize, pairs: &[Pair], ties: &[Tie]) -> Vec<Vec<usize>> {
    let mut groups = Groups::new(lines);
    for pair in pairs.iter().filter(|pair| ties.contains(&pair.tie)) {
        groups.join(pair.lines[0], pair.lines[1]);
    }
    groups.into_lists()
}
