//! ASA carriage control, in which the first character of a line says how the paper moves before it.

/// Turns such a file's characters into those of a plain one.
#[derive(Default)]
pub struct Asa {
    is_within_line: bool,
    has_begun: bool,
    after_return: bool,
    /// Whether the line in hand began with no control, and whether the next one does.
    strays: [bool; 2],
}

impl Asa {
    /// Whether the line that ends now began with no control. It is ended by the next one's first character.
    pub fn take_stray(&mut self) -> bool {
        let [own, next] = self.strays;
        self.strays = [next, false];
        own
    }

    /// What stands in a character's place, if it is not the character itself.
    pub fn translate(&mut self, character: char) -> Option<&'static str> {
        let after_return = std::mem::replace(&mut self.after_return, character == '\r');
        let ends_line = matches!(character, '\r' | '\n' | '\u{85}');
        if (after_return && ends_line && character != '\r') || character == '\x1a' {
            return Some("");
        }
        if std::mem::replace(&mut self.is_within_line, !ends_line) {
            return ends_line.then_some("");
        }
        let moves = match character {
            '0' => "\n\n",
            '-' => "\n\n\n",
            '1' | '\x0c' => "\n\x0c",
            '+' => "\r",
            _ => "\n",
        };
        self.strays[usize::from(self.has_begun)] = moves == "\n" && character != ' ' && !ends_line;
        // The paper already stands on the first line.
        Some(if std::mem::replace(&mut self.has_begun, true) { moves } else { &moves[1..] })
    }
}

/// Counts how lines begin, to tell a report that has carriage control from one that has none.
#[derive(Default)]
pub struct FirstColumn {
    lines: u64,
    begins_with_page: bool,
    spaces: u64,
    pages: u64,
    skips: u64,
    others: u64,
}

impl FirstColumn {
    pub fn note(&mut self, first: char) {
        self.begins_with_page |= self.lines == 0 && first == '1';
        self.lines += 1;
        *match first {
            ' ' => &mut self.spaces,
            '1' => &mut self.pages,
            '0' | '-' | '+' => &mut self.skips,
            _ => &mut self.others,
        } += 1;
    }

    pub fn looks_like_asa(&self) -> bool {
        let moves_paper = self.begins_with_page || (self.pages > 0 && self.skips > 0);
        moves_paper && self.others == 0 && self.spaces > 0 && self.pages * 2 <= self.lines
    }
}
