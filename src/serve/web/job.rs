//! A job's own page: its picture as it will print, and all that can be done with it.

use super::fields::Fields;
use super::frame::Problem;
use super::jobs::cancel_button;
use super::visit::Visit;
use super::wording::{self, advice, progress};
use super::{choices, files, home, recovery};
use crate::serve::clock::day_and_minute;
use crate::serve::intake::on_disk;
use crate::serve::lifecycle::{Job, Request, State, Stopping, WorkerNews};
use crate::serve::rights::Act;
use crate::serve::spool::key_of;
use crate::settings::is_named_as_table;
use axum::extract::{Path, Query};
use axum::response::{IntoResponse, Redirect, Response};
use maud::{Markup, html};

const MOST_FILES_LINKED: usize = 5;

/// The address of one of a job's pages. After another jam, it leads to the page that was cut then.
pub fn address_of_page(job: &Job, page: u64) -> String {
    format!("/jobs/{}?page={page}&cuts={}", job.id, job.cuts())
}

pub async fn page(
    visit: Visit,
    Path(id): Path<String>,
    Query(asked): Query<Fields>,
) -> Result<Response, Problem> {
    let mut job = visit.job(id.parse().unwrap_or_default())?;
    let page = asked.get("page").parse().ok();
    if let Some(page) = page
        && !asked.has("cuts")
    {
        return Ok(Redirect::to(&address_of_page(&job, page)).into_response());
    }
    let spooler = visit.server.spooler.clone();
    let printer = visit.server.config.printer(&job.printer);
    if job.state == State::Draft && job.is_stuck {
        job = on_disk(move || spooler.change(job.id, Request::Look)).await?;
    } else if job.may_be_prepared_again() && printer.is_some_and(|own| own.has_changed_under(&job))
    {
        job = on_disk(move || spooler.change(job.id, WorkerNews::OutOfLine)).await?;
    }
    let page = if asked.get("cuts").parse() == Ok(job.cuts()) { page } else { None };
    Ok(show(&visit, &job, page, &choices::of_job(&job)).await)
}

/// `fields` are a draft's choices.
pub async fn show(visit: &Visit, job: &Job, page: Option<u64>, fields: &Fields) -> Response {
    let last = if job.state == State::Held { job.final_page() } else { job.pages() };
    let usual = if job.state == State::Printing { 1 } else { recovery::usual_page(job) };
    let stopped_page = if job.is_stopped() { job.stopped_page } else { None };
    let page = page.or(stopped_page).unwrap_or(usual).clamp(1, last.max(1));
    let line =
        if job.is_cut() { files::telling_line(visit, job.id, page).await } else { String::new() };
    let filed = filed(visit, job);
    let queues = visit.server.spooler.queues();
    let printer = if job.is_finished() { None } else { visit.server.config.printer(&job.printer) };
    let content = html! {
        div #notices data-live { @if let Some(printer) = printer { (home::alert(visit, printer, &queues)) } }
        h1 #title data-live { bdi { (job.title()) } }
        div.job {
            section.card {
                div #state data-live {
                    p.progress role="status" { (wording::state(job)) " " (progress(job)) }
                    p.quiet {
                        "Job " (job.id) " on " (job.printer) ", from " bdi { (job.user) } ", " (day_and_minute(job.created))
                        @if !job.format.is_empty() { ", sent as " (job.format) }
                    }
                    @if job.is_stopped() && !job.is_finished() {
                        p.warning { "The paper would not say what the document says, so nothing has been printed." }
                    } @else if let Some(message) = wording::message(job, &queues) { div.warning[job.state != State::Completed] { (message) } }
                    @if visit.may(Act::Operate) { (filed) }
                }
                div #actions data-live { (actions(visit, job, page, &line, fields)) }
            }
            div #picture data-live {
                @for warning in &job.warnings { div.warning { (advice(warning)) } }
                (picture(job, page))
            }
        }
    };
    visit.form_page(&format!("Job {}", job.id), fields, content)
}

fn filed(visit: &Visit, job: &Job) -> Markup {
    let all =
        visit.server.index.of_job(&job.uuid, MOST_FILES_LINKED as u32 + 1).unwrap_or_default();
    html! {
        @if !all.is_empty() {
            p { "Its copy:"
                @for found in all.iter().take(MOST_FILES_LINKED) { " " a href={ "/archive/" (found.address(&visit.server)) "/pdf" } { bdi { (found.name) } } }
                @if all.len() > MOST_FILES_LINKED { ", and more in the " a href={ "/archive?printer=" (job.printer) } { "archive" } }
            }
        }
    }
}

fn actions(visit: &Visit, job: &Job, page: u64, line: &str, fields: &Fields) -> Markup {
    let path = |action: &str| format!("/jobs/{}/{action}", job.id);
    html! {
        @match job.state {
            State::Draft if job.content.is_own_page() => (visit.form(&path("print"), html! { button.main { "Print" } })),
            // Print sends the fields too, so what they say is what prints.
            State::Draft => form #choices method="post" action=(path("print")) autocomplete="off" {
                (visit.hidden_fields())
                div data-previews=(path("change")) {
                    (choices::markup(visit, fields, is_named_as_table(&job.name)))
                    span #refusal .fault role="alert" {}
                    div.buttons { button.without-script formaction=(path("change")) { "Update the preview" } @if job.is_stopped() { (recovery::print_anyway(job)) } @else { button.main { "Print" } } }
                }
            },
            State::Held => (recovery::release(visit, job, page, line)),
            State::Completed | State::Cancelled if job.can_be_reprinted() => (recovery::reprint(visit, job)),
            State::Printing if job.stopping == Some(Stopping::AtFormEnd) => p.warning data-key="stopping" {
                "It stops once the printer has taken the rest of this form. If the printer has jammed, press Stop now."
            },
            State::Aborted => p.buttons { a.button.main href="/#print" { "Choose another file" } },
            _ => {}
        }
        div.places data-key="places" {
            div {
                @match job.state {
                    State::Pending => (visit.button(&path("hold"), "Hold")),
                    State::Printing if job.stopping.is_none() => (visit.button(&path("stop"), "Stop here")),
                    State::Printing if job.stopping == Some(Stopping::AtFormEnd) => (visit.button(&path("stop-now"), "Stop now")),
                    _ => {}
                }
            }
            div { @if !job.is_finished() { (cancel_button(visit, job)) } }
        }
    }
}

/// It has the focus again on the page that it leads to. A draft's sends the fields along.
fn turning(job: &Job, label: &str, page: Option<u64>) -> Markup {
    let id = label.to_lowercase();
    html! {
        @match page {
            None => a.button id=(id) tabindex="0" { (label) },
            Some(page) if job.state == State::Draft && !job.content.is_own_page() => {
                button id=(id) form="choices" formaction={ "/jobs/" (job.id) "/change#" (id) } name="page" value=(page) { (label) }
            }
            Some(page) => a.button id=(id) href={ (address_of_page(job, page)) "#" (id) } { (label) },
        }
    }
}

fn picture(job: &Job, page: u64) -> Markup {
    let Some(prepared) = job.prepared.filter(|prepared| prepared.pages > 0) else {
        return html! {};
    };
    let pages = if prepared.is_roll { 1 } else { prepared.pages };
    let page = page.clamp(1, pages);
    // Another stream gives another address, so that the browser fetches the picture again.
    let cause =
        format!("{} {:?} {} {}", job.printer, job.options, prepared.stamp, prepared.alignment);
    let address = format!("/pictures/{}/{page}?{:.8}", job.id, key_of(&[cause.as_bytes()]));
    html! {
        p.buttons data-key="pages" {
            @if pages > 1 {
                (turning(job, "Previous", (page > 1).then(|| page - 1)))
                (turning(job, "Next", (page < pages).then(|| page + 1)))
                span { "Page " (page) " of " (pages) }
            }
            a href={ "/previews/" (job.id) } { "All pages as PDF" }
        }
        a href=(address) { img.sheet src=(address) alt={ "Page " (page) " as it prints" } data-options=(job.options.join(" ")); }
    }
}
