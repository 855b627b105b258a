//! Fits a field's text to its box: wrapped, then in narrower type, and never shortened.

use super::lettering::{Lettering, Spelt};
use super::stored::{FieldKind, FormField, INK_HEIGHT, USUAL_SIZE};
use crate::layout::paper_area::POINTS_IN_A_MILLIMETRE;
use crate::printer::{Model, Pitch};
use crate::scene::{EM, Letter};
use kurbo::{Affine, Point, Rect};
use unicode_width::UnicodeWidthChar;

/// In points: what rounding a length to millimetres may have taken.
const ROUNDING: f64 = 0.05;
/// It fills the line after an amount in words.
const FILLER: &str = "*";

pub enum Unfit {
    NoFontFor(char),
    TooLong,
}

/// Of the usual width, from the widest: the printer's pitches, as far as they are easy to read.
pub fn narrowings(model: &Model) -> Vec<f64> {
    let is_legible =
        |pitch: &Pitch| !model.is_short_at(*pitch) && pitch.width() >= Pitch::Condensed.width();
    let shares =
        model.pitches().filter(is_legible).map(|pitch| pitch.width().ratio(Pitch::Pica.width()));
    let shares: Vec<f64> = shares.collect();
    if shares.is_empty() { vec![1.0] } else { shares }
}

pub struct LineSetter<'a> {
    pub field: &'a FormField,
    pub room: Rect,
    pub lettering: &'a mut Lettering,
    pub narrowings: &'a [f64],
}

impl LineSetter<'_> {
    /// Points for each of the outlines' units.
    fn scale(&self) -> f64 {
        self.field.size() / EM
    }

    fn spell(&mut self, text: &str) -> Result<Spelt, Unfit> {
        self.lettering.spell(text).map_err(Unfit::NoFontFor)
    }

    /// Of the first of so many lines, which together stand in the middle of the box.
    fn first_baseline(&self, lines: usize) -> f64 {
        let capital = self.lettering.font.cap_height * self.scale();
        let spread = self.field.size() * (lines - 1) as f64;
        let descent = self.lettering.font.descent * self.scale();
        let centred = self.room.center().y + (capital - spread) / 2.0;
        centred.min(self.room.y1 - descent - spread).max(self.room.y0 + capital)
    }

    fn place(&self, spelt: &Spelt, start: Point, narrowing: f64) -> impl Iterator<Item = Letter> {
        let line = Affine::translate(start.to_vec2())
            * Affine::scale_non_uniform(self.scale() * narrowing, -self.scale());
        let glyphs = spelt.glyphs.iter();
        glyphs.map(move |(shape, origin)| {
            Letter::new(shape.clone(), line * Affine::translate(*origin))
        })
    }

    pub fn in_lines(&mut self, text: &str) -> Result<Vec<Letter>, Unfit> {
        let size = self.field.size();
        let most_lines = ((self.room.height() - size * INK_HEIGHT + ROUNDING) / size) as usize + 1;
        for &narrowing in self.narrowings {
            let width = (self.room.width() + ROUNDING) / (self.scale() * narrowing);
            let Some(mut lines) = self.wrapped(text, width, most_lines)? else { continue };
            if self.field.kind == FieldKind::Words {
                self.fill_up(&mut lines, width)?;
            }
            let mut letters = Vec::new();
            let mut baseline = self.first_baseline(lines.len());
            for line in &lines {
                let spelt = self.spell(line)?;
                let spare = self.room.width() - spelt.width * self.scale() * narrowing;
                let start = Point::new(self.room.x0 + spare * self.field.align.share(), baseline);
                letters.extend(self.place(&spelt, start, narrowing));
                baseline += size;
            }
            return Ok(letters);
        }
        Err(Unfit::TooLong)
    }

    /// `None` if it takes more lines, or a word is wider than one. A number is never parted.
    fn wrapped(
        &mut self,
        text: &str,
        width: f64,
        most: usize,
    ) -> Result<Option<Vec<String>>, Unfit> {
        let mut lines = Vec::new();
        for mut rest in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
            while !rest.is_empty() {
                if lines.len() >= most {
                    return Ok(None);
                }
                let Some(end) = self.longest_start(rest, width)? else {
                    return Ok(None);
                };
                lines.push(rest[..end].trim_end().to_owned());
                rest = rest[end..].trim_start();
            }
        }
        Ok(Some(lines))
    }

    /// Where the last line that fits would end.
    fn longest_start(&mut self, text: &str, width: f64) -> Result<Option<usize>, Unfit> {
        let mut longest = None;
        let mut before = ' ';
        let mut ends = Vec::new();
        for (at, character) in text.char_indices().skip_while(|start| start.1 == ' ') {
            let is_in_number = before.is_ascii_digit()
                && text[at..].trim_start().starts_with(|next: char| next.is_ascii_digit());
            if at > 0 && ((character == ' ' && !is_in_number) || character.width() == Some(2)) {
                ends.push(at);
            }
            before = character;
        }
        for end in ends.into_iter().chain([text.len()]) {
            if self.spell(text[..end].trim_end())?.width > width {
                break;
            }
            longest = Some(end);
        }
        Ok(longest)
    }

    /// Leaves no room on any line to add a word in.
    fn fill_up(&mut self, lines: &mut [String], width: f64) -> Result<(), Unfit> {
        let each = self.spell(FILLER)?.width.max(1.0);
        for line in lines {
            let count = ((width - self.spell(line)?.width) / each) as usize;
            let before = (count as f64 * self.field.align.share()) as usize;
            *line = format!("{}{line}{}", FILLER.repeat(before), FILLER.repeat(count - before));
        }
        Ok(())
    }

    /// A ruler's error must not lose the last one.
    pub fn box_count(&self, pitch: f64) -> usize {
        (self.field.area.width / pitch + 0.25) as usize
    }

    /// `pitch` is in millimetres.
    pub fn in_boxes(&mut self, text: &str, pitch: f64) -> Result<Vec<Letter>, Unfit> {
        let spare =
            self.box_count(pitch).checked_sub(text.chars().count()).ok_or(Unfit::TooLong)?;
        let first = (spare as f64 * self.field.align.share()) as usize;
        let pitch = pitch * POINTS_IN_A_MILLIMETRE;
        let cell = Pitch::Pica.width().in_points() * self.field.size() / USUAL_SIZE;
        let fitting =
            self.narrowings.iter().find(|&&narrowing| cell * narrowing <= pitch + ROUNDING);
        let narrowing = *fitting.ok_or(Unfit::TooLong)?;
        let mut letters = Vec::new();
        for (place, character) in (first..).zip(text.chars()) {
            let spelt = self.spell(&character.to_string())?;
            let middle = self.room.x0 + pitch * (place as f64 + 0.5);
            let left = middle - spelt.width * self.scale() * narrowing / 2.0;
            letters.extend(self.place(&spelt, Point::new(left, self.first_baseline(1)), narrowing));
        }
        Ok(letters)
    }
}
