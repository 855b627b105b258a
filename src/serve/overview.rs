//! A printer's state and counters, for the API, `pinfeed status` and `/metrics` alike.

use super::access::Caller;
use super::config::Printer;
use super::lifecycle::{Activity, Loaded, Queues, State, Status};
use super::rights::Act;
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Overview {
    pub name: String,
    pub model: String,
    /// `idle`, `processing` or `stopped`.
    pub state: String,
    pub message: String,
    /// IPP's keywords.
    pub reasons: Vec<String>,
    pub needs_attention: bool,
    /// The named form that is loaded, as far as that is known.
    pub form: Option<String>,
    pub form_is_unknown: bool,
    /// Jobs that have not ended and are not printing, held ones too.
    pub waiting: usize,
    pub oldest_waiting_seconds: u64,
    pub held: Vec<HeldJob>,
    /// Since its log began.
    pub pages: u64,
    pub dots: u64,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct HeldJob {
    pub id: u32,
    /// Empty if a person has asked for it to be held.
    pub message: String,
}

impl Overview {
    pub fn of(printer: &Printer, queues: &Queues, now: u64, caller: &Caller) -> Self {
        let name = &printer.name;
        let status = Status::of(name, queues);
        let state = match status.activity {
            Activity::Idle => "idle",
            Activity::Printing => "processing",
            Activity::Stopped => "stopped",
        };
        let loaded = queues.loaded_on(name);
        let totals = queues.totals.get(name).copied().unwrap_or_default();
        let mut own = Self {
            name: name.clone(),
            model: printer.model.id.into(),
            state: state.into(),
            message: status.message,
            reasons: status.reasons.iter().map(ToString::to_string).collect(),
            needs_attention: status.needs_attention,
            form: match &loaded {
                Loaded::Anything => printer.traits().usual_form,
                known => known.name().map(String::from),
            },
            form_is_unknown: loaded == Loaded::Unknown,
            pages: totals.pages,
            dots: totals.dots,
            ..Self::default()
        };
        for job in queues.queued_jobs(name) {
            if job.state == State::Printing {
                own.pages += job.pages_sent.saturating_sub(job.skipped_pages);
                continue;
            }
            own.waiting += 1;
            own.oldest_waiting_seconds =
                own.oldest_waiting_seconds.max(now.saturating_sub(job.created));
            if job.state == State::Held {
                let message = queues.explain(job, caller.reader(Act::UseJob(job)));
                own.held.push(HeldJob { id: job.id, message });
            }
        }
        own
    }
}
