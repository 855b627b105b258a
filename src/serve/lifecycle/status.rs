//! A printer's state, as IPP and the web page both show it.

use super::conditions::LeftPrinter;
use super::explaining::{Audience, what_to_load};
use super::job::Job;
use super::queues::Queues;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Idle = 3,
    Printing = 4,
    Stopped = 5,
}

pub struct Status {
    pub activity: Activity,
    /// Whether it goes on only when it is resumed.
    pub is_paused: bool,
    /// Whether a person must see to it.
    pub needs_attention: bool,
    /// The job that has stopped it.
    pub stopped_by: Option<u32>,
    /// Differs for each stop, and is empty if there is none.
    pub stop_mark: String,
    /// IPP's keywords.
    pub reasons: Vec<&'static str>,
    pub message: String,
    pub queued: usize,
}

impl Status {
    pub fn of(printer: &str, queues: &Queues) -> Self {
        Self::worded(printer, queues, Audience::Program)
    }

    pub fn worded(printer: &str, queues: &Queues, reader: Audience) -> Self {
        let is_printing = queues.printing_on(printer).is_some_and(|job| job.printer == printer);
        let has_waiting = queues.waiting_on(printer).next().is_some();
        let is_paused = queues.ledger().paused.contains(printer);
        let is_at_rest =
            queues.printing_on(printer).is_none() && queues.next_on_device(printer).is_none();
        let stopping = queues.blocking(printer).find(|job| job.stops_printer());
        let keeping = if has_waiting && is_at_rest && !is_paused {
            queues.blocking(printer).next()
        } else {
            None
        };
        let stop = stopping.or(keeping);
        let trouble = queues.trouble_of(printer);
        let disk = queues.disk_fault.as_ref().map(|fault| {
            format!("The server cannot write to its spool ({fault}). Make room on its disk.")
        });
        let wanting = if is_at_rest && !has_waiting { queues.wanting_form(printer) } else { None };
        let set_up = if is_printing { None } else { queues.fault_in_set_up(printer) };
        let complaints: Vec<String> = [
            stop.map(why_stopped),
            trouble.map(|trouble| trouble.in_words()),
            wanting.map(|job| format!("Job {}: {}", job.id, what_to_load(job, reader))),
            set_up.map(|why| format!("Jobs wait, since {why}.")),
            disk,
        ]
        .into_iter()
        .flatten()
        .collect();
        let (activity, message) = match () {
            _ if !complaints.is_empty() => (Activity::Stopped, complaints.join(" ")),
            _ if is_paused && is_printing => (Activity::Printing, "Pausing after this job".into()),
            _ if is_paused => (Activity::Stopped, "Paused".into()),
            _ if is_printing || has_waiting => (Activity::Printing, "Printing".into()),
            _ => (Activity::Idle, "Ready".into()),
        };
        let is_paused = is_paused || stop.is_some();
        let mut reasons = trouble.map_or(&[][..], |trouble| trouble.keywords()).to_vec();
        reasons.extend(is_paused.then_some(if is_printing {
            "moving-to-paused"
        } else {
            "paused"
        }));
        if wanting.is_some() && !reasons.contains(&"media-needed") {
            reasons.push("media-needed");
        }
        if set_up.is_some() && !reasons.contains(&"other") {
            reasons.push("other");
        }
        reasons.extend(queues.disk_fault.as_ref().map(|_| "spool-area-full"));
        Self {
            activity,
            is_paused,
            needs_attention: !complaints.is_empty(),
            stopped_by: stop.map(|job| job.id),
            stop_mark: stop.map(|job| format!("{}-{}", job.id, job.cuts())).unwrap_or_default(),
            reasons,
            message,
            queued: queues.queued_on(printer),
        }
    }
}

fn why_stopped(job: &Job) -> String {
    match &job.left_printer {
        LeftPrinter::Stopped(cause) => {
            format!("Job {}: {cause} Set the top of form, and then go on.", job.id)
        }
        _ => format!(
            "Job {} has left the paper in mid-form, and its sender may send more. To do without that, set the top of form, and then go on.",
            job.id
        ),
    }
}
