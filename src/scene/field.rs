//! Letters into fields: text of one size on a line, set apart by more than a word space.

use super::Heading;
use super::letter::Letter;
use kurbo::Rect;
use std::rc::Rc;

/// Gaps, as shares of the capitals' height. A space is 0.35 to 0.48 of it in common fonts, so the
/// first lies between no space and one, and the second between one and two.
const WORD_GAP: f64 = 0.2;
const FIELD_GAP: f64 = 0.62;
/// The same for a monospaced font, in cells.
const FIELD_GAP_IN_CELLS: f64 = 1.5;
/// Programs round their coordinates, so places this many points apart are meant to be one.
pub const SAME_PLACE: f64 = 0.35;
/// Capitals whose heights are within this ratio are of one size: less than from 8 to 9 points.
const SAME_SIZE: f64 = 1.12;
/// The next row of a table is no further off than this many capitals' heights.
pub const NEXT_ROW: f64 = 4.5;

#[derive(Clone)]
pub struct Field {
    /// From left to right; never empty.
    pub letters: Vec<Letter>,
    pub baseline: f64,
    pub cap_height: f64,
    pub ink: Rect,
}

impl Field {
    fn new(letters: &[Letter]) -> Self {
        let ink = letters.iter().map(Letter::bounds).reduce(|a, b| a.union(b));
        let heights: f64 = letters.iter().map(Letter::cap_height).sum();
        Self {
            baseline: letters[0].baseline(),
            cap_height: heights / letters.len() as f64,
            ink: ink.unwrap_or_default(),
            letters: letters.to_vec(),
        }
    }

    pub fn words(&self) -> impl Iterator<Item = &[Letter]> {
        self.letters.chunk_by(|a, b| gap(a, b) < WORD_GAP * self.cap_height)
    }

    /// Where the program began it, and where it would have gone on.
    pub fn ends(&self) -> (f64, f64) {
        ends(&self.letters)
    }

    pub fn is_intricate(&self) -> bool {
        self.letters.iter().any(|letter| letter.shape.is_intricate)
    }

    /// Whether some letter stands on another, as a separate accent does.
    pub fn is_overprinted(&self) -> bool {
        self.letters.windows(2).any(|pair| {
            let narrower = pair[0].advance().min(pair[1].advance());
            narrower <= 0.0 || gap(&pair[0], &pair[1]) < -narrower / 2.0
        })
    }

    /// The distance from letter to letter, if its font is monospaced.
    pub fn cell(&self) -> Option<f64> {
        if !self.letters.iter().all(|letter| letter.shape.font.monospaced) {
            return None;
        }
        let word = self.words().find(|word| word.len() > 1);
        Some(word.map_or(self.letters[0].advance(), |word| word[1].x() - word[0].x()))
    }

    /// Its words with a space between each two, if every glyph's character is known.
    pub fn text(&self) -> Option<String> {
        let spell = |word: &[Letter]| word.iter().map(Letter::text).collect::<Option<String>>();
        Some(self.words().map(spell).collect::<Option<Vec<_>>>()?.join(" "))
    }
}

/// The fields that run this way, with the page turned so that they read left to right.
pub fn fields_towards(heading: Heading, letters: &[Letter]) -> Vec<Field> {
    let own = letters.iter().filter(|letter| Heading::of(letter) == Some(heading));
    fields(own.map(|letter| letter.moved(heading.upright())).collect())
}

/// Each row of type, from the top down, with two spaces between its fields.
pub fn text_of(letters: &[Letter]) -> String {
    let mut text = String::new();
    for heading in Heading::ALL {
        let fields = fields_towards(heading, letters);
        for row in fields.chunk_by(|a, b| a.baseline == b.baseline) {
            text += &row.iter().filter_map(Field::text).collect::<Vec<_>>().join("  ");
            text.push('\n');
        }
    }
    text
}

/// Whether a word has digits and no letters.
pub fn is_figure(word: &[Letter]) -> bool {
    let text: String = word.iter().filter_map(Letter::text).collect();
    text.contains(|character: char| character.is_ascii_digit())
        && !text.contains(char::is_alphabetic)
}

pub fn are_one_size(a: f64, b: f64) -> bool {
    a.max(b) <= a.min(b) * SAME_SIZE
}

fn ends(letters: &[Letter]) -> (f64, f64) {
    let last = &letters[letters.len() - 1];
    (letters[0].x(), last.x() + last.advance())
}

fn gap(first: &Letter, next: &Letter) -> f64 {
    next.x() - first.x() - first.advance()
}

fn follows(first: &Letter, next: &Letter) -> bool {
    let widest = if first.shape.font.monospaced && next.shape.font.monospaced {
        FIELD_GAP_IN_CELLS * first.advance()
    } else {
        FIELD_GAP * first.cap_height()
    };
    let [own, other] = [first, next].map(Letter::cap_height);
    // Within a word, a sign from another font may be of a slightly different size.
    let is_in_word = gap(first, next).abs() < WORD_GAP * own
        && own.max(other) < own.min(other) * SAME_SIZE.powi(3);
    gap(first, next) < widest && (are_one_size(own, other) || is_in_word)
}

/// A letter that is drawn again a hair further on imitates bold.
fn merge_redrawn(line: &mut Vec<Letter>) {
    line.dedup_by(|again, first| {
        let is_redrawn = Rc::ptr_eq(&again.shape, &first.shape)
            && again.x() - first.x() < WORD_GAP / 2.0 * first.cap_height();
        first.is_thickened |= is_redrawn;
        is_redrawn
    });
}

/// From the top down, and then from the left. The letters must be upright.
pub fn fields(mut letters: Vec<Letter>) -> Vec<Field> {
    letters.sort_by(|a, b| a.baseline().total_cmp(&b.baseline()));
    let mut found = Vec::new();
    let mut rest = &letters[..];
    while let Some(first) = rest.first() {
        let count = rest.partition_point(|next| next.baseline() - first.baseline() <= SAME_PLACE);
        let (line, below) = rest.split_at(count.max(1));
        let mut line = line.to_vec();
        line.sort_by(|a, b| a.x().total_cmp(&b.x()));
        merge_redrawn(&mut line);
        let field = |letters| Field { baseline: first.baseline(), ..Field::new(letters) };
        found.extend(line.chunk_by(follows).map(field));
        rest = below;
    }
    found.iter().flat_map(|field| part_columns(field, &found)).collect()
}

/// Two figures with one space between are in two columns if the next row has an edge there too.
fn part_columns(field: &Field, all: &[Field]) -> Vec<Field> {
    let reach = NEXT_ROW * field.cap_height;
    let first = all.partition_point(|other| other.baseline < field.baseline - reach);
    let near = all[first..].iter().take_while(|other| other.baseline < field.baseline + reach);
    let others = near.filter(|other| other.baseline != field.baseline);
    let meet = |a: f64, b: f64| (a - b).abs() < SAME_PLACE;
    let is_column_edge = |before: &[Letter], after: &[Letter]| {
        let lines_up =
            |(start, end): (f64, f64)| meet(end, ends(before).1) || meet(start, ends(after).0);
        is_figure(before)
            && is_figure(after)
            && others.clone().flat_map(Field::words).map(ends).any(lines_up)
    };
    let words: Vec<&[Letter]> = field.words().collect();
    let parts = words.chunk_by(|before, after| !is_column_edge(before, after));
    parts.map(|part| Field { baseline: field.baseline, ..Field::new(&part.concat()) }).collect()
}
