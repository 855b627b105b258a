//! Gives each phrase a pitch and its words their places. Distances are in points on the paper.

use super::Setup;
use super::grey::Grey;
use super::phrases::{Alignment, Phrase, Text, Word};
use super::spacing::{Line, Slot};
use super::visible::Footprint;
use crate::page::Run;
use crate::printer::{Features, Length, Paper, Style};
use hayro::kurbo::{Rect, Vec2};
use std::collections::BTreeMap;
use std::ops::Range;

/// The share of a cell that is kept clear of other ink, where the original kept as much.
const CLEARANCE: f64 = 0.6;
/// A pitch serves as the usual one for a font size if it suits this share of the characters.
const USUAL_SHARE: f64 = 0.85;
/// The height in points that a line of printer characters needs to itself.
const LINE_HEIGHT: f64 = 7.9;

struct Candidate<'a> {
    phrase: &'a Phrase,
    footprint: Footprint,
    clear: Range<f64>,
}

struct Fit {
    style: Style,
    /// The left edge of each word.
    starts: Vec<f64>,
    /// How far the worst word's free edge is from its place, in cells.
    error: f64,
}

impl Fit {
    fn is_close(&self) -> bool {
        self.error <= 1.5
    }
}

struct Fitter<'a> {
    setup: &'a Setup<'a>,
    /// Where the head's first column and row lie, with the offsets taken off.
    origin: (f64, f64),
    reach: Range<f64>,
    depth: Length,
}

/// Returns the text that the printer can set, and takes it out of `grey`.
pub fn lift_text(text: Text, grey: &mut Grey, paper: &Paper, setup: &Setup) -> Vec<Run> {
    let model = &setup.target.model;
    let origin = (
        (paper.side_margin(model) - paper.offset_x).in_points(),
        (paper.top_margin() - paper.offset_y).in_points(),
    );
    let fitter = Fitter {
        setup,
        origin,
        reach: origin.0..origin.0 + paper.reach(model).in_points(),
        depth: paper.printable_length(),
    };
    let has_italic = model.has(Features::ITALIC);
    let candidates: Vec<Candidate> = (text.phrases.iter())
        .filter(|phrase| {
            has_italic
                || !phrase.words.iter().flat_map(|word| &word.letters).any(|letter| letter.italic)
        })
        .filter_map(|phrase| {
            let footprint = Footprint::of(phrase, &text.fonts, grey)?;
            Some(Candidate { phrase, clear: footprint.clear_span(phrase, grey, 30.0), footprint })
        })
        .collect();
    let usual = fitter.usual_styles(&candidates);
    let (mut runs, mut taken) = (Vec::new(), Vec::<Rect>::new());
    for candidate in &candidates {
        let phrase = candidate.phrase;
        let (Some(y), Some(&usual)) = (fitter.top_pin(phrase), usual.get(&size_class(phrase)))
        else {
            continue;
        };
        taken.retain(|area| area.y1 > phrase.baseline - LINE_HEIGHT);
        let area = |fit: &Fit| {
            let last = fit.starts.iter().zip(&phrase.words).next_back();
            let right = last.map_or(0.0, |(start, word)| {
                start + fit.style.advance().in_points() * word.letters.len() as f64
            });
            Rect::new(fit.starts[0], phrase.baseline - LINE_HEIGHT, right, phrase.baseline)
        };
        let is_free = |fit: &Fit| {
            let with_space = area(fit).inflate(fit.style.advance().in_points() * 0.55, 0.0);
            taken.iter().all(|other| other.intersect(with_space).is_zero_area())
        };
        let fits = fitter
            .styles(phrase)
            .into_iter()
            .filter_map(|style| fitter.fit(candidate, style))
            .filter(is_free);
        // The usual pitch if it will do, then the widest that will, which is also the fastest.
        let rank = |fit: &Fit| match fit.is_close() {
            true if fit.style == usual => f64::MIN,
            true => -fit.style.advance().in_points(),
            false => fit.error,
        };
        if let Some(fit) = fits.min_by(|a, b| rank(a).total_cmp(&rank(b))) {
            taken.push(area(&fit));
            candidate.footprint.erase(grey);
            candidate
                .footprint
                .clear_ground((area(&fit) + Vec2::new(0.0, 1.0)).inflate(1.5, 1.5), grey);
            fitter.add_runs(phrase, &fit, y, &mut runs);
        }
    }
    runs
}

fn size_class(phrase: &Phrase) -> (i32, bool) {
    ((phrase.size * 2.0).round() as i32, phrase.cell.is_some())
}

impl Fitter<'_> {
    /// Widest first. Monospaced text gets its own advance if the printer can make it.
    fn styles(&self, phrase: &Phrase) -> Vec<Style> {
        let model = &self.setup.target.model;
        let gaps = if model.has(Features::CHARACTER_GAP) { 0..4 } else { 0..1 };
        let step = model.gap_step(self.setup.letter_quality);
        let mut spaced = gaps.flat_map(|gap| {
            model.pitches().map(move |pitch| Style { gap: step * gap, ..Style::at(pitch) })
        });
        let exact = phrase.cell.and_then(|cell| {
            spaced.find(|style| (style.advance().in_points() / cell - 1.0).abs() < 0.01)
        });
        exact.map_or_else(|| model.pitches().map(Style::at).collect(), |exact| vec![exact])
    }

    /// For each font size, the widest pitch that suits nearly all of its text, so that a table or
    /// a paragraph keeps to one. A size that mostly cannot be set is left out, to stay graphics.
    fn usual_styles(&self, candidates: &[Candidate]) -> BTreeMap<(i32, bool), Style> {
        let mut classes: BTreeMap<_, Vec<&Candidate>> = BTreeMap::new();
        candidates.iter().for_each(|candidate| {
            classes.entry(size_class(candidate.phrase)).or_default().push(candidate)
        });
        let usual = |members: &[&Candidate]| {
            let share = |test: &dyn Fn(&Candidate) -> bool| {
                let letters = |member: &&Candidate| {
                    member.phrase.words.iter().map(|word| word.letters.len()).sum::<usize>() as f64
                };
                members.iter().filter(|member| test(member)).map(letters).sum::<f64>()
                    / members.iter().map(letters).sum::<f64>()
            };
            let settable = share(&|member| {
                self.styles(member.phrase)
                    .into_iter()
                    .any(|style| self.fit(member, style).is_some())
            });
            let suits = |style: Style| {
                share(&|member| self.fit(member, style).is_some_and(|fit| fit.is_close()))
                    .min(USUAL_SHARE)
            };
            let widest_last = self.styles(members.first()?.phrase).into_iter().rev();
            widest_last.max_by(|a, b| suits(*a).total_cmp(&suits(*b))).filter(|_| settable >= 0.5)
        };
        classes.into_iter().filter_map(|(class, members)| Some((class, usual(&members)?))).collect()
    }

    fn top_pin(&self, phrase: &Phrase) -> Option<Length> {
        let head = self.setup.target.model.head;
        let y = (Length::from_points(phrase.baseline - self.origin.1) - head.baseline())
            .round_to(head.feed_step());
        (y >= Length::ZERO && y + head.pin_pitch() * head.pins() <= self.depth).then_some(y)
    }

    /// Sets the words from the phrase's aligned edge. Each must come within a cell of its place,
    /// and the phrase must stay in its clear span.
    fn fit(&self, candidate: &Candidate, style: Style) -> Option<Fit> {
        let (phrase, cell) = (candidate.phrase, style.advance().in_points());
        // A printer without fine moves reaches its own columns most cheaply.
        let moves_finely = self.setup.target.model.has(Features::RELATIVE_MOVE);
        let step = if moves_finely { Length::step(120).in_points() } else { cell };
        let left =
            (candidate.clear.start + CLEARANCE * cell).min(phrase.left - 0.3).max(self.reach.start);
        let right =
            (candidate.clear.end - CLEARANCE * cell).max(phrase.right + 0.3).min(self.reach.end);
        // Positions count from the head's first column; right-aligned text is set in a mirror.
        let mirrored = phrase.alignment == Alignment::Right;
        let span = |left: f64, right: f64| match mirrored {
            true => self.origin.0 - right..self.origin.0 - left,
            false => left - self.origin.0..right - self.origin.0,
        };
        let slot = |word: &Word| Slot {
            place: span(word.left, word.right),
            width: word.letters.len() as f64 * cell,
        };
        let mut slots: Vec<Slot> = phrase.words.iter().map(slot).collect();
        if mirrored {
            slots.reverse();
        }
        let line = Line { slots: &slots, room: span(left, right), cell, step };
        let mut starts = line.set(phrase.alignment == Alignment::Centre, phrase.cell.is_some())?;
        let mut error: f64 = 0.0;
        for (start, Slot { place, width }) in starts.iter_mut().zip(&slots) {
            let far = (*start + width - place.end).abs() / cell;
            // A mirrored word's free edge is its start, which matters more than its end.
            error = error.max(if mirrored { far * 1.5 } else { far });
            *start = self.origin.0 + if mirrored { -(*start + width) } else { *start };
        }
        if mirrored {
            starts.reverse();
        }
        Some(Fit { style, starts, error })
    }

    fn add_runs(&self, phrase: &Phrase, fit: &Fit, y: Length, runs: &mut Vec<Run>) {
        let column = self.setup.target.model.head.finest_column();
        for (word, start) in phrase.words.iter().zip(&fit.starts) {
            let mut x = Length::from_points(start - self.origin.0).round_to(column);
            for same in word.letters.chunk_by(|a, b| (a.bold, a.italic) == (b.bold, b.italic)) {
                let style = Style { bold: same[0].bold, italic: same[0].italic, ..fit.style };
                let run =
                    Run { x, y, style, text: same.iter().map(|letter| letter.character).collect() };
                x = run.end();
                runs.push(run);
            }
        }
    }
}
