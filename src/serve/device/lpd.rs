//! Sends a job to a print server box or a host by LPD (RFC 1179).

use super::link::Link;
use super::lpd_queue::LpdQueue;
use super::trouble::Trouble;
use super::wire::{Buffers, Closing, Wire};
use crate::serve::hosts::host_name;
use crate::serve::lifecycle::Job;
use crate::serve::text::start_of;
use std::collections::VecDeque;
use std::io;
use std::time::{Duration, Instant};

/// As long as CUPS waits.
const TO_ANSWER: Duration = Duration::from_secs(300);
const LONGEST_NAME: usize = 31;
const LONGEST_TITLE: usize = 99;

/// A line break in a title would add a line to the control file.
fn operand(text: &str, longest: usize) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ");
    start_of(&text, longest).into()
}

/// Sends one job, whose length is known. Each message but the data waits for a zero byte.
pub struct LpdWire {
    link: Link,
    before: VecDeque<Vec<u8>>,
    /// Of the bytes that were announced.
    left: u64,
    after: VecDeque<Vec<u8>>,
    /// Since when an answer has been awaited.
    asked: Option<Instant>,
}

impl LpdWire {
    pub fn new(link: Link, queue: &LpdQueue, job: &Job, length: u64) -> Self {
        let host = operand(&host_name().replace(' ', "-"), LONGEST_NAME);
        let user = operand(&job.user, LONGEST_NAME);
        let title = operand(&job.name, LONGEST_TITLE);
        let file = format!("fA{:03}{host}", job.id % 1000);
        let lines = format!("H{host}\nP{user}\nJ{title}\nld{file}\nUd{file}\nN{title}\n");
        let control =
            [format!("\x02{} c{file}\n", lines.len()), lines + "\0"].map(String::into_bytes);
        // A length of 0 would mean that it is not known.
        let left = length.max(1);
        let mut before = VecDeque::from([format!("\x03{left} d{file}\n").into_bytes()]);
        let mut after = VecDeque::from([vec![0]]);
        if queue.sends_data_first {
            after.extend(control);
        } else {
            for message in control.into_iter().rev() {
                before.push_front(message);
            }
        }
        Self { link, before, left, after, asked: None }
    }

    /// Takes the first of `messages` a step further.
    fn exchange(&mut self, messages: fn(&mut Self) -> &mut VecDeque<Vec<u8>>) -> io::Result<()> {
        let mut message = messages(self).pop_front().unwrap_or_default();
        let answer = if message.is_empty() {
            let waited = self.asked.get_or_insert_with(Instant::now).elapsed();
            if waited > TO_ANSWER {
                Err(io::ErrorKind::TimedOut.into())
            } else {
                self.link.answer()
            }
        } else {
            self.link.offer(&message).map(|taken| drop(message.drain(..taken))).map(|()| None)
        };
        if let Ok(Some(0)) = answer {
            self.asked = None;
            return Ok(());
        }
        messages(self).push_front(message);
        answer?.map_or(Ok(()), |_| {
            Err(io::Error::new(io::ErrorKind::PermissionDenied, "it refused the job"))
        })
    }

    /// A job that is stopped early must still be as long as it was said to be. Printers ignore NUL.
    fn fill_up(&mut self) -> io::Result<()> {
        self.offer(&[0; 4096][..self.left.min(4096) as usize]).map(drop)
    }
}

impl Wire for LpdWire {
    /// A host prints none of a job until it has it all.
    fn buffers(&self) -> Buffers {
        Buffers { depth: u32::MAX.into(), ..self.link.buffers() }
    }

    fn offer(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.before.is_empty() {
            return self.exchange(|own| &mut own.before).map(|()| 0);
        }
        if bytes.len() as u64 > self.left {
            return Err(io::Error::other("the job's end does not fit its announced length"));
        }
        let taken = self.link.offer(bytes)?;
        self.left -= taken as u64;
        Ok(taken)
    }

    fn unsent(&mut self) -> io::Result<u64> {
        self.link.unsent()
    }

    fn trouble(&mut self) -> Option<Trouble> {
        None
    }

    fn close(&mut self) -> Closing {
        let step = if self.left > 0 { self.fill_up() } else { self.exchange(|own| &mut own.after) };
        let is_all_sent = self.after.iter().all(Vec::is_empty);
        match step {
            Ok(()) if self.after.is_empty() => Closing::Closed,
            Ok(()) => Closing::Spoke,
            // Only the last answer is lost, and sending the job again might print it twice.
            Err(error) if is_all_sent && error.kind() != io::ErrorKind::PermissionDenied => {
                Closing::Reset
            }
            Err(_) => Closing::Refused,
        }
    }
}
