//! Collects warnings, each kind once, so that a damaged stream cannot flood a log.

use std::fmt;

const MOST_KINDS: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Complaint {
    /// Where it first happened.
    pub offset: u64,
    pub message: String,
    pub count: u64,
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
    pub fn add(&mut self, message: String) {
        self.total += 1;
        self.doubt(message);
    }

    /// For a command that is obeyed all the same, and so is not counted.
    pub fn doubt(&mut self, mut message: String) {
        let known =
            |list: &[Complaint], message: &str| list.iter().position(|w| w.message == message);
        if self.list.len() >= MOST_KINDS && known(&self.list, &message).is_none() {
            message = "further problems are not listed".into();
        }
        match known(&self.list, &message) {
            Some(index) => self.list[index].count += 1,
            None => self.list.push(Complaint { offset: self.offset, message, count: 1 }),
        }
    }

    pub fn into_list(self) -> Vec<Complaint> {
        self.list
    }
}
