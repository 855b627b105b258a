//! A receipt printer that says how it is, and when it has printed a job.

use super::link::Link;
use super::trouble::Trouble;
use super::wire::{Buffers, Closing, Wire};
use std::io;
use std::time::{Duration, Instant};

/// `DLE EOT n` is answered at once, off line too. Each `n` with the bits that tell of trouble.
const QUESTIONS: [(u8, &[(u8, Trouble)]); 3] = [
    (4, &[(0x60, Trouble::PaperOut)]),
    (2, &[(0x04, Trouble::CoverOpen), (0x20, Trouble::PaperOut), (0x40, Trouble::Fault)]),
    (1, &[(0x08, Trouble::OffLine)]),
];
/// `GS r 1` waits its turn in the printer's buffer.
const HAS_IT_PRINTED: &[u8] = b"\x1dr\x01";
const PATIENCE: Duration = Duration::from_millis(700);
const ASKED_EVERY: Duration = Duration::from_millis(1500);

pub struct Talking {
    link: Link,
    /// Within a job, a question could be taken for the data of a command.
    is_in_job: bool,
    has_asked_for_end: bool,
    has_printed: bool,
    /// Those of a report that the printer sends unasked, after its first.
    bytes_to_skip: u8,
    asked: Instant,
    trouble: Option<Trouble>,
}

impl Talking {
    /// Gives the link back if the printer does not answer, as through a one-way cable.
    pub fn new(link: Link) -> Result<Self, Link> {
        let mut own = Self {
            link,
            is_in_job: false,
            has_asked_for_end: false,
            has_printed: false,
            bytes_to_skip: 0,
            asked: Instant::now(),
            trouble: None,
        };
        if own.ask() { Ok(own) } else { Err(own.link) }
    }

    fn send(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        let start = Instant::now();
        while !bytes.is_empty() && start.elapsed() < PATIENCE {
            bytes = &bytes[self.link.offer(bytes)?..];
        }
        if bytes.is_empty() { Ok(()) } else { Err(io::ErrorKind::TimedOut.into()) }
    }

    /// The answer to `DLE EOT`, if that is what comes within a moment. Fixed bits tell the kinds apart.
    fn listen(&mut self) -> io::Result<Option<u8>> {
        match self.link.answer()? {
            None => {}
            Some(_) if self.bytes_to_skip > 0 => self.bytes_to_skip -= 1,
            Some(byte) if byte & 0x93 == 0x12 => return Ok(Some(byte)),
            Some(byte) if byte & 0x93 == 0x10 => self.bytes_to_skip = 3,
            Some(byte) => self.has_printed |= self.has_asked_for_end && byte & 0x90 == 0,
        }
        Ok(None)
    }

    fn answer_to(&mut self, question: u8) -> Option<u8> {
        self.send(&[0x10, 0x04, question]).ok()?;
        let start = Instant::now();
        while start.elapsed() < PATIENCE {
            if let Some(answer) = self.listen().ok()? {
                return Some(answer);
            }
        }
        None
    }

    /// Says whether it answered. If not, its last answer holds.
    fn ask(&mut self) -> bool {
        self.asked = Instant::now();
        for (question, meanings) in QUESTIONS {
            let Some(answer) = self.answer_to(question) else { return false };
            if let Some((_, trouble)) = meanings.iter().find(|meaning| answer & meaning.0 != 0) {
                self.trouble = Some(trouble.clone());
                return true;
            }
        }
        self.trouble = None;
        true
    }
}

impl Wire for Talking {
    fn buffers(&self) -> Buffers {
        self.link.buffers()
    }

    fn offer(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_in_job = true;
        self.link.offer(bytes)
    }

    fn unsent(&mut self) -> io::Result<u64> {
        self.link.unsent()
    }

    fn trouble(&mut self) -> Option<Trouble> {
        if self.is_in_job {
            return self.link.trouble();
        }
        if self.asked.elapsed() >= ASKED_EVERY {
            self.ask();
        }
        self.trouble.clone()
    }

    fn stall(&self) -> Trouble {
        self.link.stall()
    }

    fn close(&mut self) -> Closing {
        self.is_in_job = false;
        if !self.has_asked_for_end {
            self.has_asked_for_end = self.send(HAS_IT_PRINTED).is_ok();
            self.asked = Instant::now();
        }
        let heard = self.listen();
        match heard {
            _ if self.has_printed => Closing::Confirmed,
            // It has answered before, so it has gone before its job's end.
            Err(_) => Closing::Reset,
            Ok(_) if self.trouble().is_some() => Closing::InTrouble,
            Ok(_) => Closing::Silent,
        }
    }
}
