//! Jobs as rows, and the page that searches them all.

use super::fields::Fields;
use super::visit::Visit;
use super::wording::{self, paging, progress};
use crate::serve::clock::day_and_minute;
use crate::serve::lifecycle::{Job, Queues, State};
use crate::serve::rights::Act;
use axum::extract::Query;
use axum::response::Html;
use maud::{Markup, html};

const TO_A_PAGE: usize = 20;
/// A filter's value and label, and the states that it shows.
const FILTERS: [(&str, &str, &[State]); 6] = [
    ("waiting", "In the queue", &[State::Incoming, State::Pending, State::Held, State::Printing]),
    ("held", "Held", &[State::Held]),
    ("printed", "Printed", &[State::Completed]),
    ("cancelled", "Cancelled", &[State::Cancelled]),
    ("failed", "Failed", &[State::Aborted]),
    ("previews", "Not printed yet", &[State::Draft]),
];

/// `wanted` is in lower case. A figure is a job's number or part of its name, and never of its date.
fn is_found(job: &Job, wanted: &str) -> bool {
    let number = wanted.trim_start_matches("job").trim_start_matches([' ', '#']);
    let text = format!("{} {}", job.title(), job.user).to_lowercase();
    let has = |word: &str| {
        text.contains(word)
            || (word.contains(['-', ':']) && day_and_minute(job.created).contains(word))
    };
    number.parse() == Ok(job.id) || wanted.split_whitespace().all(has)
}

pub async fn page(visit: Visit, Query(asked): Query<Fields>) -> Html<String> {
    let [words, printer, state] = ["q", "printer", "state"].map(|name| asked.get(name).to_owned());
    let page = asked.get("page").parse().unwrap_or(1usize).clamp(1, 10_000);
    let filter = FILTERS.iter().find(|filter| filter.0 == state);
    let wanted = words.to_lowercase();
    let queues = visit.server.spooler.queues();
    let jobs = queues.jobs().rev().filter(|job| visit.may(Act::UseJob(job)));
    let jobs = jobs.filter(|job| {
        (printer.is_empty() || job.printer == printer)
            && filter.is_none_or(|filter| filter.2.contains(&job.state))
    });
    let jobs: Vec<&Job> = jobs
        .filter(|job| is_found(job, &wanted))
        .skip((page - 1) * TO_A_PAGE)
        .take(TO_A_PAGE + 1)
        .collect();
    let filters = [("", "Any")].into_iter().chain(FILTERS.map(|filter| (filter.0, filter.1)));
    let content = html! {
        h1 { "Jobs" }
        form.search role="search" action="/jobs#found" {
            label.wide { "Name, number or sender" input type="search" name="q" value=(words); }
            (visit.printer_filter(&printer))
            (asked.select("State", "state", filters.map(|(value, label)| (value.into(), label.into()))))
            button.main { "Find" }
        }
        div #found data-live {
            @if jobs.is_empty() { p.quiet { "Nothing was found." } }
            (rows(&visit, &jobs[..jobs.len().min(TO_A_PAGE)], &queues))
            (paging(&[("q", &words), ("printer", &printer), ("state", &state)], page, jobs.len() > TO_A_PAGE))
        }
    };
    visit.page("Jobs", content)
}

pub fn cancel_button(visit: &Visit, job: &Job) -> Markup {
    let verb = if job.state == State::Draft { "Discard" } else { "Cancel" };
    let act = format!("{verb} job {}, \"{}\"", job.id, job.title());
    let question = (job.state != State::Draft).then(|| format!("{act}?"));
    visit.form(
        &format!("/jobs/{}/cancel", job.id),
        html! { button aria-label=(act) data-asks=[question] { (verb) } },
    )
}

pub fn rows(visit: &Visit, jobs: &[&Job], queues: &Queues) -> Markup {
    html! { ul.rows data-key="rows" { @for job in jobs { (row(visit, job, queues)) } } }
}

fn row(visit: &Visit, job: &Job, queues: &Queues) -> Markup {
    let path = format!("/jobs/{}", job.id);
    let action = |name: &str, label: &str| visit.button(&format!("{path}/{name}"), label);
    html! {
        li data-key=(job.id) {
            div.about {
                a href=(path) { bdi { (job.title()) } } " " (wording::state(job))
                p.quiet { "Job " (job.id) " on " (job.printer) ", from " bdi { (job.user) } ", " (day_and_minute(job.created)) }
                p { (progress(job)) }
                @if let Some(message) = wording::message(job, queues).filter(|_| job.state != State::Completed) {
                    div.warning[job.state != State::Cancelled] { (message) }
                }
                @else if !job.warnings.is_empty() { p.quiet { a href=(path) { (job.warnings.len()) " warning(s)" } } }
            }
            // Each button has a place of its own, so that none moves into another's.
            div.places {
                div {
                    @match job.state {
                            State::Draft => a.button href=(path) { "Look at it" },
                        State::Pending => (action("hold", "Hold")),
                        State::Printing if job.stopping.is_none() => (action("stop", "Stop here")),
                        // Someone must choose the page, or look at what is wrong.
                        State::Held if !job.message.is_empty() => a.button href=(path) { "Look at it" },
                        State::Held => (action("release", "Release")),
                        State::Completed | State::Cancelled if job.can_be_reprinted() && job.pages() > 1 => a.button href=(path) { "Print pages again" },
                        State::Completed | State::Cancelled if job.can_be_reprinted() => (action("reprint", "Print again")),
                        _ => {}
                    }
                }
                div { @if !job.is_finished() { (cancel_button(visit, job)) } }
            }
        }
    }
}
