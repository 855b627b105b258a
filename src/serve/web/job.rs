//! A job's own page: its picture as it will print, and all that can be done with it.

use super::fields::Fields;
use super::frame::Problem;
use super::jobs::cancel_button;
use super::visit::Visit;
use super::wording::{self, progress, sentence};
use super::{choices, files, recovery};
use crate::serve::clock::day_and_minute;
use crate::serve::intake::on_disk;
use crate::serve::life::{Job, Refused, Request, State};
use crate::serve::spool::key_of;
use crate::settings::is_named_as_table;
use axum::extract::{Path, Query};
use axum::response::Response;
use maud::{Markup, html};

const MOST_FILES_LINKED: usize = 5;

pub async fn page(
    visit: Visit,
    Path(id): Path<String>,
    Query(asked): Query<Fields>,
) -> Result<Response, Problem> {
    let spooler = visit.server.spooler.clone();
    let job = id.parse().map_err(|_| Refused::NoSuchJob).and_then(|id| spooler.job(id));
    let mut job =
        job.map_err(|refused| Problem::from(refused).with_way_on("/jobs", "Look among the jobs"))?;
    if job.state == State::Draft && job.is_stuck && visit.is_trusted() {
        job = on_disk(move || spooler.change(job.id, Request::Look)).await?;
    }
    Ok(show(&visit, &job, asked.get("page").parse().ok(), &choices::of_job(&job)).await)
}

/// `fields` are a draft's choices.
pub async fn show(visit: &Visit, job: &Job, page: Option<u64>, fields: &Fields) -> Response {
    let is_choosing = job.state == State::Held && visit.is_trusted();
    let last = if is_choosing { job.final_page() } else { job.pages() };
    let usual = if job.state == State::Printing { 1 } else { recovery::usual_page(job) };
    let page = page
        .or(job.stopped_page.filter(|_| job.is_stopped()))
        .unwrap_or(usual)
        .clamp(1, last.max(1));
    let first_line = if is_choosing && job.is_interrupted {
        files::first_line(visit, job.id, page).await
    } else {
        String::new()
    };
    let content = html! {
        h1 #title data-live { bdi { (visit.title_of(job)) } }
        div.job {
            section.card {
                div #state data-live {
                    p.progress role="status" { (wording::state(job)) " " (progress(job)) }
                    p.quiet {
                        "Job " (job.id) " on " (job.printer) ", from " bdi { (job.user) } ", " (day_and_minute(job.created))
                        @if !job.format.is_empty() { ", sent as " (job.format) }
                    }
                    @if job.is_stopped() && !job.is_finished() && visit.is_trusted() {
                        p.warning { "The paper would not say what the document says, so nothing has been printed." }
                    } @else if !job.message.is_empty() { p.warning[job.state != State::Completed] { (wording::message(job, visit.is_trusted())) } }
                    @if visit.is_trusted() { (filed(visit, job)) }
                }
                div #actions data-live { (actions(visit, job, page, &first_line, fields)) }
            }
            div #picture data-live {
                @for warning in job.warnings.iter().filter(|_| visit.is_trusted()) { p.warning { (sentence(warning)) } }
                (picture(visit, job, page))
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

fn actions(visit: &Visit, job: &Job, page: u64, first_line: &str, fields: &Fields) -> Markup {
    let path = |action: &str| format!("/jobs/{}/{action}", job.id);
    html! {
        @match job.state {
            State::Draft if job.is_test_page => (visit.form(&path("print"), html! { button.main { "Print" } })),
            // Print sends the fields too, so what they say is what prints.
            State::Draft => (visit.form(&path("print"), html! {
                div data-previews=(path("change")) {
                    (choices::markup(visit, fields, is_named_as_table(&job.name)))
                    span #refusal .fault role="alert" {}
                    div.buttons { button.without-script formaction=(path("change")) { "Update the preview" } @if job.is_stopped() { (recovery::print_anyway(job)) } @else { button.main { "Print" } } }
                }
            })),
            State::Held => (recovery::release(visit, job, page, first_line)),
            State::Completed | State::Cancelled if job.can_be_reprinted() => (recovery::reprint(visit, job)),
            State::Aborted if visit.is_trusted() => p.buttons { a.button.main href="/#print" { "Choose another file" } },
            _ => {}
        }
        div.places data-key="places" {
            div {
                @match job.state {
                    State::Pending => (visit.button(&path("hold"), "Hold")),
                    State::Printing if job.stopping.is_none() => (visit.button(&path("stop"), "Stop here")),
                    _ => {}
                }
            }
            div { @if !job.is_finished() { (cancel_button(visit, job)) } }
        }
    }
}

fn picture(visit: &Visit, job: &Job, page: u64) -> Markup {
    let pages = job.prepared.map_or(0, |prepared| {
        if prepared.is_roll { prepared.pages.min(1) } else { prepared.pages }
    });
    let page = page.clamp(1, pages.max(1));
    // Other choices give another address, so that the browser fetches the picture again.
    let choices = format!("{} {}", job.printer, job.options.join(" "));
    let address = format!("/pictures/{}/{page}?{:.8}", job.id, key_of(&[choices.as_bytes()]));
    html! {
        @if !visit.is_trusted() {
            p { a href=(visit.sign_in_link()) { "Sign in" } " to see this job, or to change it." }
        } @else if pages > 0 {
            p.buttons data-key="pages" {
                @if pages > 1 {
                    a.button href=[(page > 1).then(|| format!("?page={}", page - 1))] { "Previous" }
                    a.button href=[(page < pages).then(|| format!("?page={}", page + 1))] { "Next" }
                    span { "Page " (page) " of " (pages) }
                }
                a href={ "/previews/" (job.id) } { "All pages as PDF" }
            }
            a href=(address) { img.sheet src=(address) alt={ "Page " (page) " as it prints" } data-options=(job.options.join(" ")); }
        }
    }
}
