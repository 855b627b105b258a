//! Text into glyphs. Small type is monospaced, so that the printer's fonts can stand in for it.

use super::stored::USUAL_SIZE;
use crate::fonts::{FontId, Shaper};
use crate::layout::text::mirror_image;
use crate::read::pdf::standard_glyphs;
use crate::scene::{EM, FontTraits, Shape};
use kurbo::{Affine, BezPath, Shape as _, Vec2};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;
use unicode_bidi::ParagraphBidiInfo;
use unicode_script::{Script, UnicodeScript};
use unicode_width::UnicodeWidthChar;

/// Their letters do not change with their neighbours.
const UNSHAPED: [Script; 9] = [
    Script::Common,
    Script::Latin,
    Script::Greek,
    Script::Cyrillic,
    Script::Han,
    Script::Hiragana,
    Script::Katakana,
    Script::Hangul,
    Script::Bopomofo,
];
/// The capitals of installed fonts are about this share of their em.
const INSTALLED_CAPITAL: f64 = 0.72;

/// A line, in the outlines' units.
#[derive(Default)]
pub struct Spelt {
    /// Each with its origin, from the left, and y running up.
    pub glyphs: Vec<(Rc<Shape>, Vec2)>,
    pub width: f64,
}

/// One of the standard fonts, and what it has borrowed from installed ones.
pub struct Lettering {
    shapes: BTreeMap<char, Rc<Shape>>,
    shaped: HashMap<(FontId, u16), Rc<Shape>>,
    shaper: Shaper,
    pub font: FontTraits,
    space: f64,
}

/// Characters that are set together.
enum LetterRun {
    Letter(char),
    Phrase(FontId, String),
}

impl Lettering {
    pub fn new(size: f64, is_bold: bool) -> Self {
        let family = if size <= USUAL_SIZE { "Courier" } else { "Helvetica" };
        let shapes = standard_glyphs(&format!("{family}{}", if is_bold { "-Bold" } else { "" }));
        let (font, space) =
            shapes.get(&'.').map(|point| (point.font, point.advance)).unwrap_or_default();
        Self { shapes, shaped: HashMap::new(), shaper: Shaper::default(), font, space }
    }

    /// The error is a character that no font has.
    pub fn spell(&mut self, text: &str) -> Result<Spelt, char> {
        let mut spelt = Spelt::default();
        if text.is_empty() {
            return Ok(spelt);
        }
        let (levels, runs) = ParagraphBidiInfo::new(text, None).visual_runs(0..text.len());
        for run in runs {
            let runs_leftward = levels[run.start].is_rtl();
            let mut stretches = self.stretches(&text[run])?;
            if runs_leftward {
                stretches.reverse();
            }
            for stretch in stretches {
                match stretch {
                    LetterRun::Letter(letter) if runs_leftward => {
                        self.add_letter(mirror_image(letter), &mut spelt)?
                    }
                    LetterRun::Letter(letter) => self.add_letter(letter, &mut spelt)?,
                    LetterRun::Phrase(font, phrase) => self.add_phrase(font, &phrase, &mut spelt),
                }
            }
        }
        Ok(spelt)
    }

    fn stretches(&mut self, text: &str) -> Result<Vec<LetterRun>, char> {
        let mut stretches = Vec::new();
        for character in text.chars() {
            let script = character.script();
            if UNSHAPED.contains(&script) {
                stretches.push(LetterRun::Letter(character));
                continue;
            }
            match stretches.last_mut() {
                Some(LetterRun::Phrase(font, phrase))
                    if self.shaper.has(*font, character)
                        && (script == Script::Inherited || script == self.shaper.script(*font)) =>
                {
                    phrase.push(character)
                }
                _ => {
                    let font = self.shaper.font_for(character).ok_or(character)?;
                    stretches.push(LetterRun::Phrase(font, character.into()));
                }
            }
        }
        Ok(stretches)
    }

    /// From the ems of an installed font.
    fn borrowed_scale(&self) -> f64 {
        self.font.cap_height / INSTALLED_CAPITAL
    }

    fn add_letter(&mut self, letter: char, spelt: &mut Spelt) -> Result<(), char> {
        if letter == char::REPLACEMENT_CHARACTER {
            return Err(letter);
        }
        if letter.is_whitespace() {
            spelt.width += self.space;
            return Ok(());
        }
        let cells = letter.width().ok_or(letter)?;
        if cells == 0 {
            return Ok(());
        }
        if !self.shapes.contains_key(&letter) {
            let shape = self.borrow(letter, cells).ok_or(letter)?;
            self.shapes.insert(letter, Rc::new(shape));
        }
        let shape = self.shapes[&letter].clone();
        let advance = shape.advance;
        spelt.glyphs.push((shape, Vec2::new(spelt.width, 0.0)));
        spelt.width += advance;
        Ok(())
    }

    /// In a monospaced font, it is pressed into its cells.
    fn borrow(&mut self, letter: char, cells: usize) -> Option<Shape> {
        let font = self.shaper.font_for(letter)?;
        let phrase = self.shaper.shape(font, &letter.to_string());
        let mut outline = BezPath::new();
        for placed in &phrase.glyphs {
            outline.extend(
                Affine::translate((placed.x, placed.y)) * self.shaper.outline(font, placed.glyph),
            );
        }
        let scale = if cells > 1 { EM } else { self.borrowed_scale() };
        let own = phrase.ems * scale;
        let advance = if self.font.monospaced { self.space * cells as f64 } else { own };
        let narrowing = (advance / own).min(1.0);
        let place = Affine::translate(((advance - own * narrowing) / 2.0, 0.0))
            * Affine::scale_non_uniform(scale * narrowing, scale);
        let shape = Shape::new(place * outline, advance, self.font);
        let has_ink = shape.outline.bounding_box().area() > 0.0;
        has_ink.then(|| Shape { text: Some(letter.into()), is_intricate: cells > 1, ..shape })
    }

    fn add_phrase(&mut self, font: FontId, text: &str, spelt: &mut Spelt) {
        let scale = self.borrowed_scale();
        let phrase = self.shaper.shape(font, text);
        for (at, placed) in phrase.glyphs.iter().enumerate() {
            let shape = self.shaped.entry((font, placed.glyph)).or_insert_with(|| {
                let outline = Affine::scale(scale) * self.shaper.outline(font, placed.glyph);
                let next = phrase.glyphs.get(at + 1).map_or(phrase.ems, |next| next.x);
                let own_font = FontTraits { monospaced: false, ..self.font };
                let shape = Shape::new(outline, (next - placed.x).max(0.0) * scale, own_font);
                Rc::new(Shape { is_intricate: true, ..shape })
            });
            if shape.bounds.area() > 0.0 {
                let origin = Vec2::new(spelt.width + placed.x * scale, placed.y * scale);
                spelt.glyphs.push((shape.clone(), origin));
            }
        }
        spelt.width += phrase.ems * scale;
    }
}
