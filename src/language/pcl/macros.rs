//! A PCL printer's store of macros, and the limit on how much they may repeat.

use std::collections::BTreeMap;
use std::sync::Arc;

/// A macro may call one that calls one.
const DEEPEST: u8 = 3;
const MOST_STORED: usize = 16 << 20;
/// The commands of one call are all held at once.
const MOST_IN_A_CALL: usize = 2 << 20;
/// Bytes of macros that each byte of the stream may lead to, and that any stream may.
const REPEATS_OF_A_BYTE: usize = 500;
const FIRST_ALLOWANCE: usize = 4 << 20;
pub const PAST_LIMIT: &str = "a macro past the limit of size or of repeats";

#[derive(Clone)]
struct Macro {
    body: Arc<[u8]>,
    outlasts_reset: bool,
}

#[derive(Default)]
pub struct Macros {
    stored: BTreeMap<i32, Macro>,
    stored_bytes: usize,
    /// The one that commands are about.
    pub id: i32,
    /// The bytes so far of the one that is being defined.
    pub recording: Vec<u8>,
    depth: u8,
    bytes_read: usize,
    bytes_repeated: usize,
    bytes_in_call: usize,
}

impl Macros {
    pub fn count_read(&mut self, bytes: usize) {
        if self.depth == 0 {
            self.bytes_read += bytes;
        }
    }

    pub fn is_running(&self) -> bool {
        self.depth > 0
    }

    pub fn record(&mut self, bytes: &[u8]) {
        if self.recording.len() <= MOST_IN_A_CALL {
            self.recording.extend(bytes);
        }
    }

    /// Ends the definition.
    pub fn store(&mut self) -> Result<(), &'static str> {
        let body = std::mem::take(&mut self.recording);
        self.remove_one();
        if body.len() > MOST_IN_A_CALL || self.stored_bytes + body.len() > MOST_STORED {
            return Err(PAST_LIMIT);
        }
        self.stored_bytes += body.len();
        self.stored.insert(self.id, Macro { body: body.into(), outlasts_reset: false });
        Ok(())
    }

    pub fn remove_one(&mut self) {
        self.stored_bytes -= self.stored.remove(&self.id).map_or(0, |old| old.body.len());
    }

    pub fn remove_all(&mut self, even_lasting: bool) {
        self.stored.retain(|_, own| own.outlasts_reset && !even_lasting);
        self.stored_bytes = self.stored.values().map(|own| own.body.len()).sum();
    }

    pub fn set_lasting(&mut self, outlasts_reset: bool) {
        if let Some(own) = self.stored.get_mut(&self.id) {
            own.outlasts_reset = outlasts_reset;
        }
    }

    /// Gives the body to run, until `leave`.
    pub fn enter(&mut self) -> Result<Arc<[u8]>, &'static str> {
        let own =
            self.stored.get(&self.id).ok_or("a macro that only the stream's own printer holds")?;
        if self.depth == 0 {
            self.bytes_in_call = 0;
        }
        self.bytes_in_call += own.body.len();
        self.bytes_repeated += own.body.len();
        let allowance = FIRST_ALLOWANCE + self.bytes_read.saturating_mul(REPEATS_OF_A_BYTE);
        if self.depth >= DEEPEST
            || self.bytes_in_call > MOST_IN_A_CALL
            || self.bytes_repeated > allowance
        {
            return Err(PAST_LIMIT);
        }
        self.depth += 1;
        Ok(own.body.clone())
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }
}
