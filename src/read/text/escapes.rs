//! Terminal escape sequences: emphasis, red and moves along the line are kept, the rest dropped.

use super::cells::Emphasis;
use crate::scene::is_red;

/// No real sequence is longer, so one without an end cannot swallow the text.
const LONGEST_SEQUENCE: usize = 2048;
/// In columns. Programs send 999 to mean the right edge.
const FURTHEST_MOVE: usize = 255;

#[derive(Default)]
pub struct TerminalSequences {
    /// What has followed the ESC so far.
    sequence: Option<String>,
    pub emphasis: Emphasis,
}

pub enum SequenceStep {
    /// The character is not part of a sequence.
    Outside,
    Swallowed,
    /// To a column, counted from 0.
    MoveTo(usize),
    MoveRight(usize),
    MoveLeft(usize),
    /// What followed an ESC was no sequence, and is text after all.
    Abandoned(String),
}

impl TerminalSequences {
    pub fn is_idle(&self) -> bool {
        self.sequence.is_none()
    }

    pub fn abandon(&mut self) -> Option<String> {
        self.sequence.take()
    }

    pub fn step(&mut self, character: char) -> SequenceStep {
        let Some(sequence) = &mut self.sequence else {
            self.sequence = (character == '\x1b').then(String::new);
            return if self.is_idle() { SequenceStep::Outside } else { SequenceStep::Swallowed };
        };
        sequence.push(character);
        let goes_on = sequence.len() < LONGEST_SEQUENCE;
        match (sequence.as_bytes()[0], sequence.len(), character) {
            (b'[' | b']' | b'(', 1, _) => return SequenceStep::Swallowed,
            (b'[', _, ' '..='?') if goes_on => return SequenceStep::Swallowed,
            (b'[', _, 'm') => {
                self.emphasis = select_rendition(&sequence[1..sequence.len() - 1], self.emphasis)
            }
            (b'[', _, 'G' | '`' | 'C' | 'a' | 'D') => {
                let count =
                    sequence[1..sequence.len() - 1].parse().unwrap_or(1).clamp(1, FURTHEST_MOVE);
                self.sequence = None;
                return match character {
                    'G' | '`' => SequenceStep::MoveTo(count - 1),
                    'D' => SequenceStep::MoveLeft(count),
                    _ => SequenceStep::MoveRight(count),
                };
            }
            (b'[', _, '@'..='~') | (b'(', _, 'B') | (b']', _, '\x07') | (b'\\', 1, _) => {}
            (b']', _, '\x1b') => {
                sequence.clear();
                return SequenceStep::Swallowed;
            }
            (b']', _, ' '..) if goes_on => return SequenceStep::Swallowed,
            _ => return SequenceStep::Abandoned(self.abandon().unwrap_or_default()),
        }
        self.sequence = None;
        SequenceStep::Swallowed
    }
}

/// By its place among a terminal's 256 colours, or by its three parts.
fn names_red(numbers: &[u8]) -> bool {
    match *numbers {
        [red, green, blue] => is_red([red, green, blue]),
        [number] => matches!(number, 1 | 9 | 88 | 124 | 160 | 196),
        _ => false,
    }
}

fn select_rendition(parameters: &str, mut emphasis: Emphasis) -> Emphasis {
    let mut parameters = parameters.split(';').map(|parameter| parameter.trim_start_matches('0'));
    while let Some(parameter) = parameters.next() {
        match parameter {
            "" => emphasis = Emphasis::default(),
            "1" | "22" => emphasis.bold = parameter == "1",
            "3" | "23" => emphasis.italic = parameter == "3",
            "4" | "24" => emphasis.underline = parameter == "4",
            // A colour's own numbers are not attributes.
            "38" | "48" | "58" => {
                let count = if parameters.next() == Some("2") { 3 } else { 1 };
                let numbers: Vec<u8> = parameters
                    .by_ref()
                    .take(count)
                    .map(|number| number.parse().unwrap_or(0))
                    .collect();
                if parameter == "38" {
                    emphasis.red = names_red(&numbers);
                }
            }
            _ if matches!(parameter.parse(), Ok(30..=39 | 90..=97)) => {
                emphasis.red = matches!(parameter, "31" | "91")
            }
            _ => {}
        }
    }
    emphasis
}
