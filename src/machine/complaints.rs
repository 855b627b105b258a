//! Collects warnings, each kind once, so that a damaged stream cannot flood a log.

use std::fmt;

const MOST_KINDS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Harm {
    /// All that was meant is still on the paper, as far as can be told.
    None,
    /// The model lacks a command or a set that others of its kind have.
    Lacking,
    /// The same for a density of graphics, which shows that the stream is for another head.
    LackingDots,
    /// Something that the stream meant to print is missing, or is something else.
    LostPrint,
    /// The stream ends inside a command.
    Truncated,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Complaint {
    /// Where it first happened.
    pub offset: u64,
    pub message: String,
    pub count: u64,
    pub harm: Harm,
}

impl fmt::Display for Complaint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "byte {}: {}", self.offset, self.message)?;
        if self.count > 1 { write!(f, " ({} times)", self.count) } else { Ok(()) }
    }
}

#[derive(Default)]
pub struct Complaints {
    /// Of the command being obeyed.
    pub offset: u64,
    pub total: u64,
    list: Vec<Complaint>,
}

impl Complaints {
    pub fn add(&mut self, message: String, harm: Harm) {
        self.total += 1;
        self.list(message, harm);
    }

    /// For a command that is obeyed all the same, and so is not counted.
    pub fn doubt(&mut self, message: String) {
        self.list(message, Harm::None);
    }

    fn list(&mut self, mut message: String, harm: Harm) {
        let known =
            |list: &[Complaint], message: &str| list.iter().position(|w| w.message == message);
        if self.list.len() >= MOST_KINDS && known(&self.list, &message).is_none() {
            message = if harm == Harm::None {
                "further problems are not listed"
            } else {
                "more is left out"
            }
            .into();
        }
        match known(&self.list, &message) {
            Some(index) => self.list[index].count += 1,
            None => self.list.push(Complaint { offset: self.offset, message, count: 1, harm }),
        }
    }

    pub fn into_list(self) -> Vec<Complaint> {
        self.list
    }
}
