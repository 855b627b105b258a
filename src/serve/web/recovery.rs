//! What a person needs to go on with a job that was stopped in mid-run, or to do some of it again.

use super::visit::Visit;
use crate::serve::life::{Job, Status};
use maud::{Markup, html};

/// The page to show, if none is asked for.
pub fn usual_page(job: &Job) -> u64 {
    let first = if job.is_finished() && !job.is_interrupted {
        job.skipped_pages.saturating_add(1)
    } else {
        job.next_page()
    };
    first.min(job.final_page())
}

/// The buttons print from the `page` that is shown, whose text begins with `first_line`.
pub fn release(visit: &Visit, job: &Job, page: u64, first_line: &str) -> Markup {
    let is_stopped = Status::of(&job.printer, &visit.server.spooler.queues()).stopped_by.is_some();
    let path = format!("/jobs/{}/{}", job.id, if is_stopped { "go-on" } else { "release" });
    let from = |page: u64, button: Markup| {
        visit.form(&path, html! { input type="hidden" name="page" value=(page); (button) })
    };
    let last = job.final_page();
    html! {
        @if visit.is_trusted() && job.is_interrupted {
            h2 { "Go on" }
            ol.steps {
                li { "Let the printer finish. If it has jammed, switch it off, clear it, and switch it on." }
                li { "Find the first form that did not come out whole, and show its page here." }
                li { "Set the top of form." }
            }
        }
        @if visit.is_trusted() && last > 1 {
            form.buttons data-shows method="get" action={ "/jobs/" (job.id) } {
                label { "Page" input type="number" name="page" min="1" max=(last) value=(page) required; }
                button { "Show" }
            }
        }
        @if !first_line.is_empty() { p { "Page " (page) " begins:" } p.line { bdi { (first_line) } } }
        div.buttons {
            @if job.is_stopped() { (from(job.next_page(), print_anyway(job))) }
            @else { (from(page, html! { button.main { @if job.is_interrupted { "Go on from page " (page) } @else if page > 1 { "Release from page " (page) } @else { "Release" } } })) }
            @if job.is_interrupted && page == last { (from(last + 1, html! { button { "Every page came out" } })) }
        }
    }
}

/// It allows just the stops that are shown beside it.
pub fn print_anyway(job: &Job) -> Markup {
    html! { button name="anyway" value=(job.needs_force) { "Print anyway" } }
}

pub fn reprint(visit: &Visit, job: &Job) -> Markup {
    let pages = job.pages();
    let first = if job.is_interrupted { usual_page(job) } else { 1 };
    visit.form(&format!("/jobs/{}/reprint", job.id), html! {
        div.buttons {
            @if pages > 1 {
                label { "From page" input type="number" name="page" min="1" max=(pages) value=(first) required; }
                label { "To page" input type="number" name="last" min="1" max=(pages) value=(pages) required; }
            }
            button.main { "Print again" }
        }
    })
}
