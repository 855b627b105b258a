//! What a text's characters say of its country: whose Han it wants, and how wide its rules are.

use super::cells::TAB_COLUMNS;
use super::speller::columns;
use crate::printer::{DoubleByte, is_wide};
use std::collections::HashSet;
use unicode_script::{Script, UnicodeScript};

#[derive(Default)]
pub struct Census {
    wide: HashSet<char>,
    /// The width of this line and of the last, with signs read as narrow and as wide.
    line: [usize; 2],
    inked: [usize; 2],
    last: [usize; 2],
    /// For each reading, the lines that it alone makes as long as the line before.
    votes: [u64; 2],
}

impl Census {
    pub fn add(&mut self, text: &str) {
        for character in text.chars() {
            match character {
                '\n' | '\r' | '\x0c' | '\u{85}' => self.end_line(),
                '\t' => self.line = self.line.map(|at| (at + 1).next_multiple_of(TAB_COLUMNS)),
                _ => {
                    self.line[0] += columns(character, false);
                    self.line[1] += columns(character, true);
                    if !character.is_whitespace() {
                        self.inked = self.line;
                    }
                    self.wide.extend(is_wide(character).then_some(character));
                }
            }
        }
    }

    pub fn end_line(&mut self) {
        self.line = [0; 2];
        let widths = std::mem::take(&mut self.inked);
        if widths[0] > 0 {
            let agrees = [0, 1].map(|reading| widths[reading] == self.last[reading]);
            if agrees[0] != agrees[1] {
                self.votes[usize::from(agrees[1])] += 1;
            }
            self.last = widths;
        }
    }

    /// Whether the text's borders line up only if signs take two columns.
    pub fn widens_signs(&self) -> bool {
        !self.wide.is_empty() && self.votes[1] > self.votes[0]
    }

    /// The set that has most of the text's wide characters; among equals, `preferred`.
    pub fn forms(&self, preferred: Option<DoubleByte>) -> DoubleByte {
        let has = |script: Script| self.wide.iter().any(|character| character.script() == script);
        let preferred = match () {
            _ if has(Script::Hiragana) || has(Script::Katakana) => DoubleByte::Jis,
            _ if has(Script::Hangul) => DoubleByte::Ks,
            _ => preferred.unwrap_or_default(),
        };
        let lacks = |set: DoubleByte| self.wide.iter().filter(|&&c| set.code(c).is_none()).count();
        if lacks(preferred) == 0 {
            return preferred;
        }
        DoubleByte::ALL
            .into_iter()
            .min_by_key(|&set| (lacks(set), set != preferred))
            .unwrap_or(preferred)
    }
}
