//! A job's record. Later releases read it, so a field may be added but never renamed.

use super::conditions::{Content, Hold, LeftPrinter};
use super::history_entry::{Happening, HistoryEntry};
use super::refused::Refused;
use crate::report::{Force, Progress, headline};
use crate::settings::forms::Alignment;
use serde::{Deserialize, Serialize};
use std::net::IpAddr;

pub const RAW_NAME: &str = "Raw port";
pub const NO_NAME: &str = "Untitled";
/// CUPS asks after its job twice a second.
pub(super) const ATTENDED_SECONDS: u64 = 3;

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

/// What a person has asked of a job that is printing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Stopping {
    AtFormEnd,
    /// Wherever the paper is, for a printer that has jammed.
    AtOnce,
    Cancel,
}

/// What encoding a job showed.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Prepared {
    pub pages: u64,
    pub seconds: f64,
    pub bytes: u64,
    pub index_bytes: u64,
    /// Whether it is the printer's own commands, which a later part may go on with.
    pub is_passed_on: bool,
    /// Whether it ends in mid-form or inside a command. Known only if a part may follow.
    pub is_unfinished: bool,
    /// So many bytes at its stream's start are of the part before it.
    pub carried_bytes: u64,
    /// That of its printer and its form, when it was encoded.
    pub alignment: Alignment,
    /// Its printer's stamp at that time; 0 if that is not known.
    pub stamp: u32,
    /// That of its named form at that time; 0 if it has none, or that is not known.
    pub form_digest: u32,
    /// Whether it is drawn as one long page.
    pub is_roll: bool,
}

impl Prepared {
    pub fn bytes_on_disk(self) -> u64 {
        self.bytes.saturating_add(self.index_bytes)
    }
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
    /// The user id of its sender, if that is on this machine.
    pub account: Option<u32>,
    /// As its client named it.
    pub format: String,
    /// Its own, as `NAME=VALUE`.
    pub options: Vec<String>,
    /// The IPP attributes that those came from, as a message, to be echoed.
    pub template: Vec<u8>,
    /// The named form that it is for.
    pub form: Option<String>,
    /// What `Force` must be for it to print as it is prepared, and the stops that call for that.
    pub needs_force: Force,
    pub stops: Vec<String>,
    /// The first page that has one.
    pub stopped_page: Option<u64>,
    /// What a person has allowed, having been told of it.
    pub forced: Force,
    /// Its copy is in its printer's archive.
    pub is_filed: bool,
    /// A job that comes with the same is this one again.
    pub key: Option<String>,
    /// A digest of what was asked under that key.
    pub request: Option<String>,
    /// For a reprint: the digest that its form had when it first printed.
    pub first_form_digest: Option<u32>,
    /// Its sender may not have heard that it was taken. A job that comes with the same may be its
    /// double.
    pub unacknowledged: Option<String>,
    /// Of its first page, once it is prepared.
    pub first_line: String,
    #[serde(flatten)]
    pub content: Content,
    /// It sends the very bytes of an earlier job.
    pub is_reprint: bool,
    /// The job whose pages it prints again.
    pub copy_of: Option<Original>,
    /// A CUPS job stands for it, and it begins only while CUPS asks after it.
    pub is_from_cups: bool,
    /// CUPS has been told that it has ended.
    pub is_reported: bool,
    /// The stops that its `Force` allows.
    pub allowed: Vec<String>,
    /// The printer has said that it has printed all of it.
    pub is_confirmed: bool,
    /// What the log says of it. It is stored here first, so that no crash can lose a row.
    pub history: Vec<HistoryEntry>,
    /// The last page that its history accounts for.
    pub logged_pages: u64,
    /// The part that came before it on a raw connection.
    pub follows: Option<u32>,
    /// Its raw connection stayed open after it.
    pub awaits_more: bool,
    /// `None` until its document has come.
    pub document_bytes: Option<u64>,
    pub state: State,
    #[serde(flatten)]
    pub hold: Hold,
    pub stopping: Option<Stopping>,
    /// It was held in mid-run, and goes on before any other job.
    pub is_interrupted: bool,
    #[serde(flatten)]
    pub left_printer: LeftPrinter,
    /// Why it is in its state.
    pub message: String,
    pub warnings: Vec<String>,
    pub prepared: Option<Prepared>,
    /// The pages at its start that are left out.
    pub skipped_pages: u64,
    /// `None` is its own last.
    pub last_page: Option<u64>,
    /// The last page that the device has taken whole.
    pub pages_sent: u64,
    /// So many of those may not have left the device's buffers.
    pub doubtful_pages: u64,
    /// In seconds since 1970.
    pub created: u64,
    pub started: Option<u64>,
    pub finished: Option<u64>,
    /// When its client last sent something for it.
    #[serde(skip)]
    pub heard_from: u64,
    #[serde(skip)]
    pub bytes_sent: u64,
    /// The printer is just where the part before it stopped.
    #[serde(skip)]
    pub joins_on: bool,
    /// It is not encoded until it is released, or as a draft looked at.
    #[serde(skip)]
    pub is_stuck: bool,
    /// How far it has been prepared, while that goes on.
    #[serde(skip)]
    pub preparing: Option<Progress>,
    /// The size of a stream that the spool had no room for.
    #[serde(skip)]
    pub needs_bytes: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Original {
    /// Its UUID.
    pub job: String,
    /// Which of its filed documents, for a reprint from the archive.
    pub part: Option<usize>,
}

/// What decides a document's stream.
#[derive(Clone, PartialEq)]
pub struct Choices {
    pub printer: String,
    pub options: Vec<String>,
    /// The one that they name.
    pub form: Option<String>,
}

impl Job {
    pub fn choices(&self) -> Choices {
        Choices {
            printer: self.printer.clone(),
            options: self.options.clone(),
            form: self.form.clone(),
        }
    }

    /// Its printer's usual form may have changed since it came.
    pub fn options_with_form(&self) -> Vec<String> {
        let form = format!("Form={}", self.form.as_deref().unwrap_or("None"));
        [self.options.clone(), vec![form]].concat()
    }

    /// Whether its pages are counted on, by paper or by another job, so that its stream must stay.
    pub(super) fn is_tied(&self) -> bool {
        self.started.is_some() || self.is_reprint || self.follows.is_some() || self.awaits_more
    }

    pub fn may_be_prepared_again(&self) -> bool {
        self.state == State::Pending
            || (matches!(self.state, State::Draft | State::Held) && !self.is_tied())
    }

    /// Whether it would print wrongly, and nobody has allowed that.
    pub fn is_stopped(&self) -> bool {
        self.prepared.is_some() && !self.stops.is_empty() && !self.forced.covers(self.needs_force)
    }

    pub(super) fn hold_for_stops(&mut self) {
        self.state = State::Held;
        self.hold = Hold::ForStops;
        self.message = self.stop_message();
    }

    pub(super) fn stop_message(&self) -> String {
        format!("Nothing was printed: {}.", headline(&self.stops))
    }

    /// How often it has been cut. A page to go on from is chosen for one of those times.
    pub fn cuts(&self) -> usize {
        self.history.iter().filter(|entry| entry.event == Happening::Cut).count()
    }

    pub fn stops_printer(&self) -> bool {
        matches!(self.left_printer, LeftPrinter::Stopped(_))
    }

    /// Whether a person must look at the paper, and say where it goes on.
    pub fn is_cut(&self) -> bool {
        self.state == State::Held && (self.is_interrupted || self.stops_printer())
    }

    /// What its format's `charset` says, as an option. UTF-8 needs none.
    pub fn encoding_option(&self) -> Option<String> {
        let mut parameters = self.format.split(';').filter_map(|part| part.split_once('='));
        let (_, name) = parameters.find(|own| own.0.trim().eq_ignore_ascii_case("charset"))?;
        let name = name.trim().trim_matches('"').to_lowercase();
        (!["utf-8", "utf8", "us-ascii"].contains(&&name[..]))
            .then(|| format!("InputEncoding={name}"))
    }

    pub fn is_finished(&self) -> bool {
        matches!(self.state, State::Completed | State::Cancelled | State::Aborted)
    }

    pub(super) fn finish(&mut self, state: State, message: &str, now: u64) {
        self.state = state;
        self.message = message.into();
        self.finished = Some(now);
    }

    /// One, until it is prepared.
    pub fn pages(&self) -> u64 {
        self.prepared.map_or(1, |prepared| prepared.pages.max(1))
    }

    /// The last that it is to print.
    pub fn final_page(&self) -> u64 {
        self.last_page.unwrap_or(u64::MAX).min(self.pages())
    }

    /// Where it goes on. This is past its final page if all have been sent.
    pub fn next_page(&self) -> u64 {
        self.pages_sent.saturating_add(1)
    }

    /// A part that was cancelled is still needed, to show where the next one begins.
    pub fn needs_stream(&self) -> bool {
        let is_wanted = match self.state {
            State::Draft | State::Pending | State::Held => true,
            State::Cancelled => self.awaits_more,
            _ => false,
        };
        is_wanted && self.prepared.is_none()
    }

    /// Its name, or its first line if its sender could give it none.
    pub fn title(&self) -> &str {
        let is_unnamed = [RAW_NAME, NO_NAME].contains(&self.name.as_str());
        if is_unnamed && !self.first_line.is_empty() { &self.first_line } else { &self.name }
    }

    /// CUPS may have cancelled a job that it does not ask after. One that has begun is a person's affair.
    pub fn is_attended(&self, now: u64) -> bool {
        !self.is_from_cups || self.started.is_some() || self.heard_from + ATTENDED_SECONDS >= now
    }

    pub fn can_be_reprinted(&self) -> bool {
        self.is_finished() && self.document_bytes.is_some()
    }

    pub fn bytes_on_disk(&self) -> u64 {
        let stream = self.prepared.map_or(0, Prepared::bytes_on_disk);
        self.document_bytes.unwrap_or(0).saturating_add(stream)
    }

    /// By the timing model.
    pub fn seconds_left(&self) -> Option<f64> {
        if self.is_finished() {
            return None;
        }
        let Prepared { seconds, bytes, .. } = self.prepared?;
        let is_printing = self.state == State::Printing;
        let done_pages = if is_printing { self.skipped_pages } else { self.pages_sent };
        let sent = if is_printing { self.bytes_sent } else { 0 };
        let wanted = self.final_page().saturating_sub(done_pages) as f64 / self.pages() as f64;
        Some(seconds * (wanted - sent as f64 / bytes.max(1) as f64).max(0.0))
    }
}

pub(super) fn close(job: &mut Job, now: u64) -> Result<(), Refused> {
    match (job.state, job.document_bytes) {
        (State::Incoming, None) => job.finish(State::Aborted, "Its document never came.", now),
        (State::Incoming, _) if job.hold == Hold::Asked => job.state = State::Held,
        (State::Incoming, _) => job.state = State::Pending,
        _ => return Err(Refused::NotPossible("the job is closed already")),
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_that_a_record_has_together_give_the_one_that_decides() {
        let record = r#"{"id": 7, "wants_hold": true, "is_held_for_stops": true, "keeps_printer": true,
            "stops_printer": "Jam.", "is_test_page": true, "is_alignment_page": true}"#;
        let stored = serde_json::to_string(&serde_json::from_str::<Job>(record).unwrap()).unwrap();
        let job: Job = serde_json::from_str(&stored).unwrap();
        assert_eq!((job.id, job.hold, job.content), (7, Hold::ForStops, Content::AlignmentPage));
        assert_eq!(job.left_printer, LeftPrinter::Stopped("Jam.".into()));
    }
}
