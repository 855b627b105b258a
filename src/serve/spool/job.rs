//! A job's record. Later releases read it, so a field may be added but never renamed.

use super::refused::Refused;
use serde::{Deserialize, Serialize};
use std::net::IpAddr;
use std::time::{SystemTime, UNIX_EPOCH};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    /// Dropped on the web page, and not yet confirmed.
    Draft,
    /// Its client has not yet said that it is whole.
    Incoming,
    #[default]
    Pending,
    Held,
    Printing,
    Completed,
    Cancelled,
    Aborted,
}

/// What encoding a job showed.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Prepared {
    pub pages: u64,
    pub seconds: f64,
    pub bytes: u64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Job {
    pub id: u32,
    pub uuid: String,
    pub printer: String,
    pub name: String,
    pub user: String,
    pub client: Option<IpAddr>,
    /// As its client named it.
    pub format: String,
    /// Its own, as `NAME=VALUE`.
    pub options: Vec<String>,
    /// The IPP attributes that those came from, as a message, to be echoed.
    pub template: Vec<u8>,
    pub is_test_page: bool,
    /// `None` until its document has come.
    pub document_bytes: Option<u64>,
    pub state: State,
    /// Whether it is held once it is whole.
    pub wants_hold: bool,
    /// Why it is in its state.
    pub message: String,
    pub warnings: Vec<String>,
    pub prepared: Option<Prepared>,
    /// The pages at its start that are left out.
    pub skipped_pages: u64,
    pub pages_sent: u64,
    /// In seconds since 1970.
    pub created: u64,
    pub started: Option<u64>,
    pub finished: Option<u64>,
    /// When its client last sent something for it.
    #[serde(skip)]
    pub heard_from: u64,
    #[serde(skip)]
    pub bytes_sent: u64,
    /// The worker is to stop it.
    #[serde(skip)]
    pub is_cancelling: bool,
    /// It could not be encoded just now, and is not tried again until it is released.
    #[serde(skip)]
    pub is_stuck: bool,
}

pub fn now() -> u64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs())
}

impl Job {
    pub fn is_finished(&self) -> bool {
        matches!(self.state, State::Completed | State::Cancelled | State::Aborted)
    }

    pub fn finish(&mut self, state: State, message: &str) {
        (self.state, self.message, self.finished) = (state, message.into(), Some(now()));
    }

    /// Nobody knows how much reached the paper, and forms are numbered, so a person must decide.
    pub fn interrupt(&mut self, cause: &str) {
        let page = self
            .pages_sent
            .saturating_add(1)
            .min(self.prepared.map_or(1, |prepared| prepared.pages));
        self.state = State::Held;
        self.message = format!(
            "{cause} while page {page} was being sent. See what was printed, set the top of form, and release the job from the page you need."
        );
    }

    /// For when its client has sent all that it will.
    pub fn close(&mut self) -> Result<(), Refused> {
        match (self.state, self.document_bytes) {
            (State::Incoming, None) => self.finish(State::Aborted, "Its document never came."),
            (State::Incoming, _) => {
                self.state = if self.wants_hold { State::Held } else { State::Pending }
            }
            _ => return Err(Refused::NotPossible("the job is closed already")),
        }
        Ok(())
    }

    pub fn hold(&mut self) -> Result<(), Refused> {
        match self.state {
            State::Incoming => self.wants_hold = true,
            State::Pending | State::Held => self.state = State::Held,
            _ => {
                return Err(Refused::NotPossible(
                    "only a job that has not begun to print can be held",
                ));
            }
        }
        Ok(())
    }

    /// Lets a held job or a draft print, from a page that counts from 1.
    pub fn release(&mut self, first_page: u64) -> Result<(), Refused> {
        match self.state {
            State::Incoming if self.wants_hold => self.wants_hold = false,
            State::Held | State::Draft => {
                self.skipped_pages = self.pages_before(first_page)?;
                (self.state, self.is_stuck, self.pages_sent) =
                    (State::Pending, false, self.skipped_pages);
                self.message.clear();
            }
            _ => return Err(Refused::NotPossible("the job is not held")),
        }
        Ok(())
    }

    pub fn cancel(&mut self) -> Result<(), Refused> {
        match self.state {
            _ if self.is_finished() => {
                return Err(Refused::NotPossible("the job has ended already"));
            }
            State::Printing => self.is_cancelling = true,
            _ => self.finish(State::Cancelled, ""),
        }
        Ok(())
    }

    pub fn pages_before(&self, page: u64) -> Result<u64, Refused> {
        let pages = self.prepared.map_or(1, |prepared| prepared.pages.max(1));
        (1..=pages)
            .contains(&page)
            .then(|| page - 1)
            .ok_or(Refused::NotPossible("the job has no such page"))
    }

    pub fn bytes_on_disk(&self) -> u64 {
        let stream = self.prepared.map_or(0, |prepared| prepared.bytes);
        self.document_bytes.unwrap_or(0).saturating_add(stream)
    }

    /// By the timing model.
    pub fn seconds_left(&self) -> Option<f64> {
        let Prepared { pages, seconds, bytes } = self.prepared.filter(|_| !self.is_finished())?;
        let sent = if self.state == State::Printing { self.bytes_sent } else { 0 };
        let done =
            self.skipped_pages as f64 / pages.max(1) as f64 + sent as f64 / bytes.max(1) as f64;
        Some(seconds * (1.0 - done).max(0.0))
    }
}
