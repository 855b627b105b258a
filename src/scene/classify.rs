//! Sorts what a page draws into letters, rules and the rest. Only what is plainly seen is taken
//! out of the picture, so nothing clipped, covered or white ever prints.

use super::dense_bars::in_dense_group;
use super::fill::{Brush, Fill};
use super::letter::Letter;
use super::page::Scene;
use super::rule::Rule;
use super::stack::Stack;
use kurbo::{Point, Rect, Size, Vec2};

/// Anything thicker is a panel.
pub const THICKEST_RULE: f64 = 3.0;
/// Less difference from its ground than this does not show.
pub const LEAST_CONTRAST: u8 = 12;
/// Colours of one ink are told apart if they differ by this much in red, green or blue.
const OTHER_COLOUR: u8 = 48;
/// Where a letter is tried for being seen, as shares of its width and of its height.
const PROBES: [f64; 3] = [0.2, 0.5, 0.8];
/// A letter that is cut by no more points than this may print whole. The probes miss much of a
/// large one, such as that which two pages of a banner share.
const MOST_OVERHANG: f64 = 3.0;
/// A rule is tried this often, in points along it, and this far beside it.
const RULE_PROBE_STEP: f64 = 1.5;
const BESIDE_RULE: f64 = 0.4;

/// One thing that a page draws.
pub enum Drawn {
    /// Its ink and ground are not yet known.
    Glyph(Letter, Brush),
    Fill(Fill),
}

impl Drawn {
    pub fn into_fill(self) -> Fill {
        match self {
            Self::Fill(fill) => fill,
            Self::Glyph(letter, brush) => letter.as_fill(brush),
        }
    }
}

struct Classifier<'a> {
    fills: &'a [Fill],
    stack: Stack<'a>,
    /// Whether each fill is thin, and stands by itself.
    is_line: Vec<bool>,
}

pub fn classify(drawn: Vec<Drawn>, size: Size) -> Scene {
    let mut fills = Vec::new();
    let mut glyphs = Vec::new();
    for item in drawn {
        match item {
            Drawn::Glyph(letter, brush) if letter.shape.is_bars() => {
                fills.push(letter.as_fill(brush))
            }
            Drawn::Glyph(letter, brush) => glyphs.push((fills.len(), letter, brush)),
            Drawn::Fill(fill) if fill.bounds().area() > 0.0 => fills.push(fill),
            Drawn::Fill(_) => {}
        }
    }
    let classifier =
        Classifier { stack: Stack::new(&fills), is_line: lines(&fills), fills: &fills };
    let mut scene = Scene { size, ..Scene::default() };
    let rules: Vec<Option<Vec<Rule>>> =
        (0..fills.len()).map(|at| classifier.as_rules(at)).collect();
    let mut left_in_picture = Vec::new();
    for (under, letter, brush) in glyphs {
        match classifier.seen_share(&letter, &brush, under) {
            0.0 => {}
            1.0 => scene.letters.extend(classifier.inked(letter, &brush, under)),
            _ => left_in_picture.push((under, letter.as_fill(brush))),
        }
    }
    let mut left_in_picture = left_in_picture.into_iter().peekable();
    for (at, (fill, rules)) in fills.into_iter().zip(rules).enumerate() {
        scene.fills.extend(
            std::iter::from_fn(|| left_in_picture.next_if(|glyph| glyph.0 <= at))
                .map(|glyph| glyph.1),
        );
        match rules {
            Some(rules) => scene.rules.extend(rules),
            None => scene.fills.push(fill),
        }
    }
    scene.fills.extend(left_in_picture.map(|glyph| glyph.1));
    scene
}

fn lines(fills: &[Fill]) -> Vec<bool> {
    let is_bar =
        |fill: &Fill| fill.flat_ink().is_some_and(|ink| ink > 0) && fill.panel_ink().is_some();
    let bars: Vec<usize> = (0..fills.len()).filter(|&at| is_bar(&fills[at])).collect();
    let areas: Vec<Rect> = bars.iter().map(|&at| fills[at].bounds()).collect();
    let mut is_line = vec![false; fills.len()];
    for ((at, area), is_dense) in bars.into_iter().zip(&areas).zip(in_dense_group(&areas)) {
        is_line[at] = !is_dense && area.size().min_side() <= THICKEST_RULE;
    }
    is_line
}

fn probes(area: Rect) -> impl Iterator<Item = Point> {
    let at = move |across: f64, down: f64| {
        area.origin() + Vec2::new(area.width() * across, area.height() * down)
    };
    PROBES.into_iter().flat_map(move |across| PROBES.map(|down| at(across, down)))
}

impl Classifier<'_> {
    /// A line across something only adds to it.
    fn is_hidden(&self, point: Point, first: usize) -> bool {
        self.stack.hiding(point, first).any(|at| !self.is_line[at])
    }

    /// `under` is the number of fills that were drawn before it.
    fn seen_share(&self, letter: &Letter, brush: &Brush, under: usize) -> f64 {
        // White text is struck through in white.
        let is_strike = |at: usize| {
            let fill = &self.fills[at];
            fill.bounds().height() <= THICKEST_RULE
                && fill.brush.colour.is_some()
                && fill.brush.colour == brush.colour
        };
        let is_covered = |point: Point| {
            self.stack.hiding(point, under).any(|at| !self.is_line[at] && !is_strike(at))
        };
        let is_seen = |point: &Point| brush.reaches(*point) && !is_covered(*point);
        let seen = probes(letter.bounds()).filter(is_seen).count();
        let covers_it = |at: usize| {
            let fill = &self.fills[at];
            fill.is_opaque_box() && fill.bounds().contains_rect(letter.bounds())
        };
        if self.stack.hiding(letter.bounds().center(), under).any(covers_it) {
            return 0.0;
        }
        // A thin cover may leave an edge showing, so a letter that seems hidden stays in the picture.
        let share = (seen as f64 / PROBES.len().pow(2) as f64).max(f64::MIN_POSITIVE);
        let Some(clip) = brush.clip.as_ref().map(|clip| clip.bounds()) else { return share };
        if clip.intersect(letter.bounds()).is_zero_area() {
            0.0
        } else if clip.inset(MOST_OVERHANG).contains_rect(letter.bounds()) {
            share
        } else {
            share / 2.0
        }
    }

    /// With its ink and ground, unless it cannot be told from its ground.
    fn inked(&self, letter: Letter, brush: &Brush, under: usize) -> Option<Letter> {
        let on_ground = |point: Point| {
            let ground = self.stack.ink_at(point, under);
            let (ink, hides) = brush.at(point);
            ((f64::from(ground) * (1.0 - hides) + ink * 255.0).round() as u8, ground)
        };
        let mut samples: Vec<(u8, u8)> = probes(letter.bounds()).map(on_ground).collect();
        samples.sort_by_key(|(ink, ground)| ink.abs_diff(*ground));
        let (ink, ground) = samples[samples.len() / 2];
        if ink.abs_diff(ground) >= LEAST_CONTRAST {
            return Some(Letter { ink, ground, ..letter });
        }
        let shows = self.differs_in_colour(brush, letter.bounds().center(), under);
        shows.then_some(Letter { ink: u8::MAX, ground, ..letter })
    }

    /// A picture's colours are not kept, so they are taken to differ from any but a grey.
    fn differs_in_colour(&self, brush: &Brush, point: Point, under: usize) -> bool {
        let ground = self.stack.hiding(point, 0).take_while(|&at| at < under).last();
        let (Some(own), Some(ground)) = (brush.colour, ground) else { return false };
        let theirs = self.fills[ground].brush.colour.unwrap_or([own[1]; 3]);
        let is_apart =
            own.iter().zip(theirs).any(|(own, theirs)| own.abs_diff(theirs) >= OTHER_COLOUR);
        is_apart && brush.at(point).1 >= 0.5
    }

    /// The stretches of a fill that are seen, if it is a rule.
    fn as_rules(&self, at: usize) -> Option<Vec<Rule>> {
        if !self.is_line[at] {
            return None;
        }
        let fill = &self.fills[at];
        let whole = Rule::new(fill.bounds(), fill.flat_ink().filter(|&ink| ink >= LEAST_CONTRAST)?);
        let area = whole.area;
        let others = self.stack.meeting(area.inflate(BESIDE_RULE, BESIDE_RULE));
        if others
            .iter()
            .all(|&other| self.is_line[other] || (other < at && self.fills[other].is_white()))
        {
            return Some(vec![whole]);
        }
        let across = if whole.is_level() {
            Vec2::new(0.0, area.height() / 2.0)
        } else {
            Vec2::new(area.width() / 2.0, 0.0)
        };
        let is_part_of_panel = [1.0, -1.0].into_iter().any(|side| {
            let beside = area.center() + across * side * (1.0 + BESIDE_RULE / across.length());
            let top = self.stack.hiding(beside, 0).filter(|&other| !self.is_line[other]).last();
            top.is_some_and(|top| {
                self.fills[top].panel_ink() == Some(whole.ink) && whole.ink < u8::MAX
            })
        });
        let is_lighter = self.stack.ink_at(area.center(), at)
            > whole.ink.saturating_add(LEAST_CONTRAST)
            && others.iter().any(|&other| {
                other < at && !self.is_line[other] && self.fills[other].bounds().contains_rect(area)
            });
        if is_part_of_panel || is_lighter {
            return None;
        }
        let is_seen = |piece: &Rect| {
            [-0.8, 0.8]
                .into_iter()
                .any(|side| !self.is_hidden(piece.center() + across * side, at + 1))
        };
        Some(whole.stretches(RULE_PROBE_STEP, is_seen))
    }
}
