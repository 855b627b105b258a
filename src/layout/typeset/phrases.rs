//! Letters into phrases: words of one size that follow each other on a line.

use crate::scene::Letter;
use kurbo::Rect;
use std::rc::Rc;

/// These are shares of the capitals' height: the least gap that parts two words, the most that
/// leaves them in one phrase, and the furthest that a letter moves when it is drawn twice.
const WORD_GAP: f64 = 0.2;
const PHRASE_GAP: f64 = 1.3;
const REDRAWN_WITHIN: f64 = 0.1;
/// Baselines this many points apart are one.
const SAME_BASELINE: f64 = 0.35;
/// Phrases whose baselines are this near share a row, and so a pass.
const SAME_LINE: f64 = 1.6;
/// Capitals whose heights are within this ratio are of one size.
const SAME_SIZE: f64 = 1.12;

pub struct Phrase {
    /// From left to right; never empty.
    pub letters: Vec<Letter>,
    /// That of its line.
    pub baseline: f64,
    pub cap_height: f64,
    /// From the first letter's origin to the last one's end, and over all their ink.
    pub bounds: Rect,
}

impl Phrase {
    fn new(letters: Vec<Letter>) -> Self {
        let cell = |letter: &Letter| Rect {
            x0: letter.x(),
            x1: letter.x() + letter.advance(),
            ..letter.bounds()
        };
        let bounds = letters.iter().map(cell).reduce(|a, b| a.union(b)).unwrap_or_default();
        let cap_height = letters.iter().map(Letter::cap_height).sum::<f64>() / letters.len() as f64;
        Self { baseline: letters[0].baseline(), cap_height, bounds, letters }
    }

    pub fn words(&self) -> impl Iterator<Item = &[Letter]> {
        self.letters.chunk_by(|a, b| gap(a, b) < WORD_GAP * self.cap_height)
    }

    pub fn is_intricate(&self) -> bool {
        self.letters.iter().any(|letter| letter.shape.is_intricate)
    }

    /// Whether some letter stands on another, as a separate accent does.
    pub fn is_overprinted(&self) -> bool {
        self.letters.windows(2).any(|pair| {
            gap(&pair[0], &pair[1]) < -pair[0].advance().min(pair[1].advance()) / 2.0
                || pair[1].advance() <= 0.0
        })
    }

    /// The distance from letter to letter, if its font is monospaced.
    pub fn cell(&self) -> Option<f64> {
        let step = self
            .words()
            .find(|word| word.len() > 1)
            .map_or(self.letters[0].advance(), |word| word[1].x() - word[0].x());
        self.letters.iter().all(|letter| letter.shape.font.monospaced).then_some(step)
    }
}

/// Typographic forms that plain ones replace without loss of meaning.
pub fn plain_forms(text: &str) -> String {
    let plain = |character: char| match character {
        '‘' | '’' => "'".into(),
        '“' | '”' => "\"".into(),
        '‐' | '‑' | '–' | '−' | '\u{AD}' => "-".into(),
        '\u{FB00}'..='\u{FB04}' => {
            ["ff", "fi", "fl", "ffi", "ffl"][character as usize - 0xFB00].into()
        }
        _ => String::from(character),
    };
    text.chars().map(plain).collect()
}

pub fn sole_character(letter: &Letter) -> Option<char> {
    plain_forms(letter.shape.text.as_deref()?).parse().ok()
}

pub fn are_one_size(a: f64, b: f64) -> bool {
    a.max(b) <= a.min(b) * SAME_SIZE
}

fn gap(first: &Letter, next: &Letter) -> f64 {
    next.x() - first.x() - first.advance()
}

/// Cuts sorted items into runs that each span no more than `span`.
fn runs_within<T>(items: Vec<T>, span: f64, key: impl Fn(&T) -> f64) -> Vec<Vec<T>> {
    let mut runs: Vec<Vec<T>> = Vec::new();
    for item in items {
        match runs.last_mut().filter(|run| key(&item) - key(&run[0]) <= span) {
            Some(run) => run.push(item),
            None => runs.push(vec![item]),
        }
    }
    runs
}

/// From the top down.
pub fn gather(mut letters: Vec<Letter>) -> Vec<Phrase> {
    letters.sort_by(|a, b| a.baseline().total_cmp(&b.baseline()));
    let mut phrases = Vec::new();
    for mut line in runs_within(letters, SAME_BASELINE, Letter::baseline) {
        line.sort_by(|a, b| a.x().total_cmp(&b.x()));
        line.dedup_by(|again, first| {
            let is_redrawn = Rc::ptr_eq(&again.shape, &first.shape)
                && again.x() - first.x() < REDRAWN_WITHIN * first.cap_height();
            first.is_thickened |= is_redrawn;
            is_redrawn
        });
        let follows = |a: &Letter, b: &Letter| {
            gap(a, b) < PHRASE_GAP * a.cap_height() && are_one_size(a.cap_height(), b.cap_height())
        };
        phrases.extend(line.chunk_by(follows).map(|letters| Phrase::new(letters.to_vec())));
    }
    phrases.sort_by(|a, b| a.baseline.total_cmp(&b.baseline));
    let mut lines = runs_within(phrases, SAME_LINE, |phrase| phrase.baseline);
    for line in &mut lines {
        let baseline = line[line.len() / 2].baseline;
        line.iter_mut().for_each(|phrase| phrase.baseline = baseline);
    }
    lines.into_iter().flatten().collect()
}
