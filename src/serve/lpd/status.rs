//! A queue's state, laid out as BSD's is, since hosts parse it.

use crate::report::logging::one_line;
use crate::serve::lifecycle::{Activity, Job, Queues, State, Status};
use crate::serve::peer::Peer;

const MOST_LISTED: usize = 100;

fn rank(place: usize) -> String {
    let ending = match (place % 10, place % 100) {
        (_, 11..=13) => "th",
        (1, _) => "st",
        (2, _) => "nd",
        (3, _) => "rd",
        _ => "th",
    };
    format!("{place}{ending}")
}

pub fn listing(printer: &str, asker: &Peer, queues: &Queues) -> String {
    let is_listed =
        |job: &&Job| job.printer == printer && !job.is_finished() && job.state != State::Draft;
    let jobs: Vec<&Job> = queues.jobs().filter(is_listed).take(MOST_LISTED).collect();
    if jobs.is_empty() {
        return "no entries\n".into();
    }
    // A host that reads "down" stops sending, and jobs are taken whatever the printer does.
    let mut text = match Status::of(printer, queues).activity {
        Activity::Stopped => format!("waiting for {printer} to become ready (offline ?)\n"),
        _ => format!("{printer} is ready and printing\n"),
    };
    text += "Rank   Owner      Job  Files                                 Total Size\n";
    let mut places = 1..;
    for job in jobs {
        let rank = if job.state == State::Printing {
            "active".into()
        } else {
            places.next().map(rank).unwrap_or_default()
        };
        let names = if asker.has_sent(job) { [&job.user[..], &job.name] } else { ["-"; 2] };
        let [user, name] = names.map(|text| one_line(text).replace(' ', "_"));
        text += &format!(
            "{rank:6} {user:10.10} {:<4} {name:37.37} {} bytes\n",
            job.id,
            job.document_bytes.unwrap_or(0)
        );
    }
    text
}
