//! A job's own page: its picture as it will print, and all that can be done with it.

use super::frame::Problem;
use super::visit::Visit;
use super::wording::{self, age, progress, sentence};
use super::{files, recovery};
use crate::serve::life::{Job, State};
use axum::extract::{Path, Query};
use axum::response::Html;
use maud::{Markup, html};
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Shown {
    page: Option<u64>,
}

pub async fn page(
    visit: Visit,
    Path(id): Path<u32>,
    Query(shown): Query<Shown>,
) -> Result<Html<String>, Problem> {
    let job = visit.server.spooler.job(id)?;
    let is_choosing = job.state == State::Held && visit.is_trusted();
    let last = if is_choosing { job.final_page() } else { job.pages() };
    let usual = if job.state == State::Printing { 1 } else { recovery::usual_page(&job) };
    let page = shown.page.unwrap_or(usual).clamp(1, last.max(1));
    let first_line = if is_choosing && job.is_interrupted {
        files::first_line(&visit, id, page).await
    } else {
        String::new()
    };
    let content = html! {
        h1 { bdi { (job.name) } }
        div.job {
            section.card {
                div #state data-live {
                    p { (wording::state(&job)) " " (progress(&job)) }
                    p.quiet {
                        "Job " (id) " on " (job.printer) ", from " bdi { (job.user) } ", " (age(job.created))
                        @if !job.format.is_empty() { ", sent as " (job.format) }
                    }
                    @if !job.message.is_empty() { p.warning[job.state != State::Completed] { (sentence(&job.message)) } }
                    @for warning in job.warnings.iter().filter(|_| visit.is_trusted()) { p.warning { (sentence(warning)) } }
                }
                div #actions data-live { (actions(&visit, &job, page, &first_line)) }
            }
            div #picture data-live { (picture(&visit, &job, page)) }
        }
    };
    Ok(visit.page(&format!("Job {id}"), content))
}

fn actions(visit: &Visit, job: &Job, page: u64, first_line: &str) -> Markup {
    let path = |action: &str| format!("/jobs/{}/{action}", job.id);
    let printer: Vec<_> = visit.server.config.printer(&job.printer).into_iter().collect();
    html! {
        @if job.state == State::Draft && !job.is_test_page {
            (visit.form(&path("change"), html! { div.fields data-submits { (wording::choices(&printer, &job.options)) } button { "Update the preview" } }))
        }
        @match job.state {
            State::Held => (recovery::release(visit, job, page, first_line)),
            State::Completed | State::Cancelled if job.can_be_reprinted() => (recovery::reprint(visit, job)),
            _ => {}
        }
        div.buttons {
            @match job.state {
                State::Draft if job.prepared.is_some() => (visit.form(&path("print"), html! { button.main { "Print" } })),
                State::Pending => (visit.button(&path("hold"), "Hold")),
                State::Printing if job.stopping.is_none() => (visit.button(&path("stop"), "Stop here")),
                _ => {}
            }
            @if !job.is_finished() { (visit.button(&path("cancel"), "Cancel")) }
        }
    }
}

fn picture(visit: &Visit, job: &Job, page: u64) -> Markup {
    let pages = job.prepared.map_or(0, |prepared| prepared.pages);
    // A roll is drawn as one long page.
    let is_roll =
        visit.server.config.printer(&job.printer).is_some_and(|printer| printer.paper.is_roll);
    let pages = if is_roll { pages.min(1) } else { pages };
    let (id, page) = (job.id, page.clamp(1, pages.max(1)));
    html! {
        @if !visit.is_trusted() {
            p { a href="/sign-in" { "Sign in" } " to see this job, or to change it." }
        } @else if pages > 0 {
            p.buttons {
                @if page > 1 { a.button href={ "?page=" (page - 1) } { "Previous" } }
                span { "Page " (page) " of " (pages) }
                @if page < pages { a.button href={ "?page=" (page + 1) } { "Next" } }
                a href={ "/previews/" (id) } { "All pages as PDF" }
            }
            a href={ "/pictures/" (id) "/" (page) } {
                img.sheet src={ "/pictures/" (id) "/" (page) } alt={ "Page " (page) " as it prints" } data-options=(job.options.join(" "));
            }
        }
    }
}
