//! The first page: the printers, a place to drop a file, and the queue.

use super::visit::Visit;
use super::wording::{self, age, duration, form_label, progress, sentence};
use crate::serve::config::Printer;
use crate::serve::life::{Activity, Job, Medium, Queues, State, Status};
use crate::serve::spool::now;
use crate::settings::forms;
use axum::response::Html;
use maud::{Markup, html};

const MOST_WAITING_SHOWN: usize = 100;
const MOST_FINISHED_SHOWN: usize = 20;
const NOTICE_SECONDS: u64 = 60;

pub async fn page(visit: Visit) -> Html<String> {
    let queues = visit.server.spooler.queues();
    let printers = &visit.server.config.printers;
    let (finished, waiting): (Vec<&Job>, Vec<&Job>) =
        queues.jobs().filter(|job| job.state != State::Draft).partition(|job| job.is_finished());
    let content = html! {
        h1 { "Printers" }
        div #printers .cards data-live { @for printer in printers { (card(&visit, printer, &queues)) } }
        @if visit.is_trusted() { (drop_zone(&visit)) }
        div #jobs data-live {
            h2 { "Queue" }
            @if waiting.is_empty() { p.quiet { "Nothing is waiting." } }
            ul.rows { @for job in waiting.iter().take(MOST_WAITING_SHOWN) { (row(&visit, job, &queues)) } }
            @if waiting.len() > MOST_WAITING_SHOWN { p.quiet { "And " (waiting.len() - MOST_WAITING_SHOWN) " more." } }
            @if !finished.is_empty() {
                h2 { "Finished" }
                ul.rows { @for job in finished.iter().rev().take(MOST_FINISHED_SHOWN) { (row(&visit, job, &queues)) } }
            }
        }
        p.quiet { "Times are modelled from the printer's rated speed." }
    };
    visit.page("Printers", content)
}

fn card(visit: &Visit, printer: &Printer, queues: &Queues) -> Markup {
    let name = &printer.name;
    let status = Status::of(name, queues);
    let form_names = forms::names();
    let will_print =
        |job: &&Job| job.printer == *name && matches!(job.state, State::Pending | State::Printing);
    let seconds: f64 = queues.jobs().filter(will_print).filter_map(Job::seconds_left).sum();
    let has_trouble = status.needs_attention;
    let cut =
        status.stopped_by.and_then(|id| queues.job(id)).filter(|job| job.state == State::Held);
    let class = match status.activity {
        Activity::Stopped if has_trouble => "bad",
        Activity::Stopped => "warn",
        Activity::Printing => "busy",
        Activity::Idle => "good",
    };
    let (action, label) = match cut {
        Some(_) => ("resume", "Resume without it"),
        None if status.is_paused => ("resume", "Resume"),
        None => ("pause", "Pause"),
    };
    html! {
        section.card {
            h2 { (name) " " span class={ "badge " (class) } { @if has_trouble { "Needs attention" } @else { (status.message) } } }
            @if has_trouble { p.warning { (status.message) } }
            @if let Some((notice, _)) = queues.notices.get(name).filter(|notice| notice.1 + NOTICE_SECONDS > now()) { p.warning { (notice) } }
            p { (printer.model.full_name()) ", " (form_label(printer.form)) @if !printer.location.is_empty() { ", " (printer.location) } }
            @if !form_names.is_empty() && queues.medium_of(name) == Medium::Forms {
                @let loaded = queues.loaded_on(name);
                @if let Some(loaded) = loaded { p { "Loaded: " strong { (loaded.as_deref().unwrap_or("other paper")) } } }
                @let offered = queues.wanting_form(name).map(|job| &job.form).or(loaded).cloned().flatten();
                div.buttons {
                    (visit.form(&format!("/printers/{name}/load"), html! {
                        select name="form" aria-label="The form that is loaded" {
                            option value="None" { "Other paper" }
                            @for form in &form_names { option selected[offered.as_ref() == Some(form)] { (form) } }
                        }
                        button { "This is loaded" }
                    }))
                }
            }
            @if status.queued > 0 { p { (status.queued) " in the queue" @if seconds > 0.0 { ", about " (duration(seconds)) } } }
            p.quiet { code { (visit.caller.link("ipp", &format!("/ipp/print/{name}"))) } }
            div.buttons {
                @if let Some(job) = cut { a.button.main href={ "/jobs/" (job.id) } { "Go on with job " (job.id) } }
                (visit.button(&format!("/printers/{name}/{action}"), label))
                (visit.button(&format!("/printers/{name}/test-page"), "Test page"))
            }
        }
    }
}

fn drop_zone(visit: &Visit) -> Markup {
    let printers: Vec<&Printer> = visit.server.config.printers.iter().collect();
    html! {
        h2 { "Print a file" }
        form.card method="post" action="/print" enctype="multipart/form-data" {
            (visit.token_field())
            div.fields {
                label { "Printer" select name="printer" { @for printer in &printers { option { (printer.name) } } } }
                (wording::choices(&printers, &[]))
            }
            label.drop { "Drop a PDF, a text file or a JPEG photo here" input type="file" name="file" required; }
            button.main { "See the preview" }
        }
    }
}

fn row(visit: &Visit, job: &Job, queues: &Queues) -> Markup {
    let action = |name: &str, label: &str| visit.button(&format!("/jobs/{}/{name}", job.id), label);
    html! {
        li {
            div.about {
                a href={ "/jobs/" (job.id) } { bdi { (job.name) } } " " (wording::state(job))
                p.quiet { "Job " (job.id) " on " (job.printer) ", from " bdi { (job.user) } ", " (age(job.created)) }
                p { (progress(job)) }
                @if job.state == State::Pending && !queues.has_its_form(job) { p.warning { (job.what_to_load()) } }
                @if matches!(job.state, State::Held | State::Aborted) && !job.message.is_empty() { p.warning { (sentence(&job.message)) } }
                @else if job.state == State::Cancelled && !job.message.is_empty() { p.quiet { (job.message) } }
                @else if !job.warnings.is_empty() { p.quiet { a href={ "/jobs/" (job.id) } { (job.warnings.len()) " warning(s)" } } }
            }
            div.buttons {
                @match job.state {
                    State::Pending => (action("hold", "Hold")),
                    State::Printing if job.stopping.is_none() => (action("stop", "Stop here")),
                    // Once some of it is on paper, someone must choose the page.
                    State::Held if job.is_interrupted || (job.started.is_some() && !job.message.is_empty()) => a.button href={ "/jobs/" (job.id) } { "Release from a page" },
                    State::Held => (action("release", "Release")),
                    State::Completed | State::Cancelled if job.can_be_reprinted() && job.pages() > 1 => a.button href={ "/jobs/" (job.id) } { "Print pages again" },
                    State::Completed | State::Cancelled if job.can_be_reprinted() => (action("reprint", "Print again")),
                    _ => {}
                }
                @if !job.is_finished() { (action("cancel", "Cancel")) }
            }
        }
    }
}
