//! What a person needs to go on with a job that was stopped in mid-run, or to do some of it again.

use super::visit::Visit;
use crate::serve::lifecycle::{Job, State};
use crate::serve::rights::Act;
use maud::{Markup, html};

/// The page to show, if none is asked for.
pub fn usual_page(job: &Job) -> u64 {
    let has_rest = job.state == State::Cancelled && job.pages_sent < job.final_page();
    let first = if job.is_finished() && !job.is_interrupted && !has_rest {
        job.skipped_pages.saturating_add(1)
    } else {
        job.next_page()
    };
    first.min(job.final_page())
}

/// The buttons print from the `page` that is shown, which has this `line`.
pub fn release(visit: &Visit, job: &Job, page: u64, line: &str) -> Markup {
    if job.is_cut() && !visit.may(Act::Operate) {
        return html! { p { "A clerk must look at the paper, and go on. " a href=(visit.sign_in_link()) { "Sign in" } } };
    }
    let path = |action: &str| format!("/jobs/{}/{action}", job.id);
    let action = path(if job.is_cut() { "go-on" } else { "release" });
    let last = job.final_page();
    let cuts = html! { input type="hidden" name="cuts" value=(job.cuts()); };
    let from = |page: u64, button: Markup| {
        visit.form(&action, html! { (cuts) input type="hidden" name="page" value=(page); (button) })
    };
    html! {
        @if job.is_interrupted {
            h2 { "Go on" }
            ol.steps {
                li { "Let the printer finish. If it has jammed, switch it off, clear it, and switch it on." }
                li { "Find the first form that did not come out whole, and show its page here." }
                li { "Set the top of form." }
            }
        }
        // After another jam these are new fields, and what was typed in the old ones has gone.
        div data-key={ "cut-" (job.cuts()) } {
            @if job.is_stopped() { div.buttons { (from(job.next_page(), print_anyway(job))) } }
            @else {
                (visit.form(&action, html! {
                    (cuts)
                    input type="hidden" name="shown" value=(page);
                    @if last > 1 {
                        div.buttons {
                            label { "Page" input type="number" name="page" min="1" max=(last) value=(page) required; }
                            button data-shows formaction=(path("show")) { "Show" }
                        }
                    }
                    @if !line.is_empty() { p { "Page " (page) " has the line:" } p.line { bdi { (line) } } }
                    div.buttons { button.main { @if job.is_cut() { "Go on from page " (page) } @else if page > 1 { "Release from page " (page) } @else { "Release" } } }
                }))
            }
            @if job.is_interrupted && page == last { div.buttons { (from(last + 1, html! { button { "Every page came out" } })) } }
        }
    }
}

/// It allows just the stops that are shown beside it.
pub fn print_anyway(job: &Job) -> Markup {
    html! { button name="anyway" value=(job.needs_force) { "Print anyway" } }
}

pub fn reprint(visit: &Visit, job: &Job) -> Markup {
    let pages = job.pages();
    let first =
        if job.is_interrupted || job.state == State::Cancelled { usual_page(job) } else { 1 };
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
