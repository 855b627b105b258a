//! Character codes into characters on the line.

use super::double_byte::Read;
use super::glyphs::{CharacterSource, natural_width};
use super::line::{Pending, PendingMark};
use super::state::Scores;
use super::{Character, Face, Machine, Patch};
use crate::language::UserGlyph;
use crate::printer::{
    Length, Pitch, Stroke, Style, TextSpeed, is_box_drawing, is_taller_than_head,
};
use unicode_width::UnicodeWidthChar;

/// Whose rules give a character its size.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sizing {
    Usual,
    /// In double-byte mode.
    HalfWidth,
    FullWidth,
}

/// How the next character is printed.
struct NextCharacter {
    face: Face,
    /// How far it moves the head, and how far the head may go.
    advance: Length,
    limit: Length,
    speed: TextSpeed,
    scores: Scores,
    /// Whether letters are two thirds of their height.
    is_short: bool,
}

fn is_printable(code: &u8) -> bool {
    (b' '..=b'~').contains(code)
}

impl Machine {
    /// Works out the style once for each stretch of ASCII on a line, which is most of any text.
    pub(super) fn receive_text(&mut self, mut codes: &[u8]) {
        while let [code, rest @ ..] = codes {
            self.receive(*code, false);
            codes =
                if rest.first().is_some_and(is_printable) { self.print_plain(rest) } else { rest };
        }
    }

    /// Prints for as long as each code is simply its character in one cell. Gives what is left.
    fn print_plain<'a>(&mut self, mut codes: &'a [u8]) -> &'a [u8] {
        let state = &self.state;
        if state.graphics_mode
            || state.user_glyphs
            || state.proportional
            || state.pairs.is_on
            || state.top_bit == Some(true)
        {
            return codes;
        }
        let cell =
            self.cell(&CharacterSource::Resident { character: ' ', italic: false }, Sizing::Usual);
        while let [code, rest @ ..] = codes
            && is_printable(code)
            && self.line.x + cell.advance <= cell.limit
        {
            self.add_character(self.state.decode(*code), false, &cell);
            self.line.advance(cell.advance);
            codes = rest;
        }
        codes
    }

    /// Prints one code. `literal` makes even a control code print.
    pub(super) fn receive(&mut self, code: u8, literal: bool) {
        if self.state.graphics_mode {
            return self.lose("text is not printed in graphics mode");
        }
        if self.panel.is_utf8 && !code.is_ascii() {
            return self.receive_utf8(code);
        }
        let code = match self.state.top_bit {
            Some(true) => code | 0x80,
            Some(false) => code & 0x7F,
            None => code,
        };
        let set = match self.model.double_byte {
            Some(set) if self.state.pairs.is_on && !literal => set,
            _ => return self.print_code(code, literal, Sizing::Usual),
        };
        let shape = match self.state.pairs.read(code, set, &self.glyphs.own_pairs) {
            Read::Waiting => return,
            Read::HalfWidth(code) => return self.print_code(code, false, Sizing::HalfWidth),
            Read::FullWidth(character) => CharacterSource::Resident { character, italic: false },
            Read::Defined(dots) => CharacterSource::User(UserGlyph {
                code,
                dots,
                rows_per_inch: 180,
                columns_per_inch: 180,
            }),
            Read::Meaningless => {
                self.lose(format!("some bytes are no {} character; check DoubleByte", set.name()));
                CharacterSource::Resident { character: char::REPLACEMENT_CHARACTER, italic: false }
            }
        };
        self.print(&shape, Sizing::FullWidth);
    }

    fn receive_utf8(&mut self, code: u8) {
        self.partial_character.push(code);
        let character = match str::from_utf8(&self.partial_character) {
            Err(error) if error.error_len().is_none() => return,
            text => text.ok().and_then(|text| text.chars().next()),
        };
        self.partial_character.clear();
        let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
        match character.width() {
            Some(0) if self.stack(character) || character == '\u{FEFF}' => {}
            Some(2) => self
                .print(&CharacterSource::Resident { character, italic: false }, Sizing::FullWidth),
            _ => self.print(&CharacterSource::Resident { character, italic: false }, Sizing::Usual),
        }
    }

    fn print_code(&mut self, code: u8, literal: bool, sizing: Sizing) {
        match self.glyphs.shape(code, literal, &self.state, self.model.rules()) {
            Some(CharacterSource::Resident { character, .. }) if self.stack(character) => {}
            Some(shape) => self.print(&shape, sizing),
            None => self.warn(format!("code 0x{code:02X} has no meaning here and is skipped")),
        }
    }

    /// Puts a mark on the letter before it, as a Thai printer does. Says whether it did.
    fn stack(&mut self, mark: char) -> bool {
        if mark < '\u{300}' || mark.width() != Some(0) {
            return false;
        }
        let Some(Pending { mark: PendingMark::Character(letter, _), .. }) =
            self.line.pending.last_mut()
        else {
            return false;
        };
        let is_beside =
            letter.x + letter.advance == self.line.x && letter.character.width() == Some(1);
        if !is_beside || letter.character == ' ' {
            return false;
        }
        let Some(free) = letter.marks.iter_mut().find(|free| free.is_none()) else { return false };
        *free = Some(mark);
        true
    }

    fn print(&mut self, shape: &CharacterSource, sizing: Sizing) {
        let mut cell = self.cell(shape, sizing);
        if self.line.x + cell.advance > cell.limit && self.line.x > self.state.left {
            self.line.wraps += 1;
            self.new_line();
            cell = self.cell(shape, sizing);
        }
        match *shape {
            CharacterSource::User(ref glyph) if !glyph.dots.is_blank() => {
                let x = self.line.x;
                let y = self.paper.y;
                let colour = self.state.colour;
                let column_step =
                    (cell.face.width / glyph.dots.width() as i32).max(Length::step(720));
                let row_step = Length::step(glyph.rows_per_inch);
                let dots = glyph.dots.clone();
                self.add_to_line(
                    Stroke::new(x, x + cell.advance, cell.speed),
                    PendingMark::UserGlyph(Patch { x, y, column_step, row_step, dots, colour }),
                );
            }
            CharacterSource::User(_) => {}
            CharacterSource::Resident { character, italic } => {
                self.add_character(character, italic, &cell)
            }
        }
        self.line.advance(cell.advance);
    }

    #[inline(always)]
    fn add_character(&mut self, character: char, italic: bool, cell: &NextCharacter) {
        let character = if matches!(character, '\u{a0}' | '\u{3000}') { ' ' } else { character };
        let is_box = is_box_drawing(character);
        let &NextCharacter { mut face, advance, .. } = cell;
        let scores = if is_box { [0; 3] } else { cell.scores };
        if character == ' ' && scores == [0; 3] {
            return;
        }
        face.italic = (face.italic || italic) && !is_box;
        if cell.is_short && !is_box {
            face.half_points = (u16::from(face.half_points) * 2 / 3) as u8;
        }
        let x = self.line.x;
        let y = self.paper.y;
        let colour = self.state.colour;
        let tall = (is_box && is_taller_than_head(character)).then_some((x, x + advance));
        self.add_to_line(
            Stroke { tall, ..Stroke::new(x, x + advance, cell.speed) },
            PendingMark::Character(
                Character { x, y, advance, character, marks: [None; 2], face, colour },
                scores,
            ),
        );
    }

    fn cell(&self, shape: &CharacterSource, sizing: Sizing) -> NextCharacter {
        let style = self.style();
        let mut scores = self.state.scores;
        let (face, advance) = self.face_and_advance(shape, style, sizing);
        if sizing != Sizing::Usual {
            scores[0] = scores[0].max(self.state.pairs.underline);
        }
        let is_fine = sizing == Sizing::FullWidth || self.state.is_letter_quality(&self.model);
        let is_short = self.model.is_short_at(style.pitch) && sizing == Sizing::Usual;
        let limit = self.text_limit(style);
        let speed = self.model.text_speed(style, is_fine);
        NextCharacter { face, advance, limit, speed, scores, is_short }
    }

    fn face_and_advance(
        &self,
        shape: &CharacterSource,
        style: Style,
        sizing: Sizing,
    ) -> (Face, Length) {
        let mut face = self.state.face(&self.model, style);
        let pairs = &self.state.pairs;
        let is_tall = self.state.tall || (sizing != Sizing::Usual && pairs.tall);
        if is_tall && !self.state.tall {
            face.half_points = Face::NORMAL_HALF_POINTS * 2;
        }
        if is_tall && self.paper.y < self.model.head.baseline() {
            // There is no paper above a form's first line for the upper half.
            face.half_points = Face::NORMAL_HALF_POINTS;
        }
        if let Some(font) = self.state.font {
            if let (Some(laser), &CharacterSource::Resident { character, .. }) =
                (font.proportional, shape)
            {
                let own = laser.width(character, style.bold, style.italic);
                let width = if character == ' ' { font.advance } else { own };
                return (Face { width, ..face }, width);
            }
            if sizing == Sizing::FullWidth {
                return (Face { width: font.width * 2, ..face }, font.advance * 2);
            }
        }
        if sizing != Sizing::Usual {
            let (width, advance) = pairs.cell(sizing == Sizing::FullWidth, style.wide);
            return (Face { width, script: pairs.script, proportional: false, ..face }, advance);
        }
        if face.proportional && self.state.fixed_advance.is_none() {
            let scale = self.state.half_points.map_or(1.0, |_| face.scale());
            let width = self.state.font.map_or(style.width(), |font| font.width);
            let stretch = scale * width.in_inches() / Pitch::Pica.width().in_inches();
            face.width = Length::from_inches(natural_width(shape).in_inches() * stretch);
            return (face, face.width + style.advance() - style.width());
        }
        face.proportional = false;
        let fixed = self.state.font.map(|font| font.advance).or(self.state.fixed_advance);
        (face, fixed.unwrap_or(style.advance()))
    }

    /// Scores the gap that a move from `from` has just left.
    pub(super) fn score_gap(&mut self, from: Length) {
        if self.state.scores != [0; 3] {
            let style = self.style();
            let advance = self.line.x - from;
            let face = self.state.face(&self.model, style);
            let colour = self.state.colour;
            let gap = Character {
                x: from,
                y: self.paper.y,
                advance,
                character: ' ',
                marks: [None; 2],
                face,
                colour,
            };
            let speed = self.model.text_speed(style, self.state.is_letter_quality(&self.model));
            self.add_to_line(
                Stroke::new(from, self.line.x, speed),
                PendingMark::Character(gap, self.state.scores),
            );
        }
    }
}
