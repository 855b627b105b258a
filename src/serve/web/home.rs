//! The first page: the queue, the printers, and a place to drop a file.

use super::choices;
use super::fields::Fields;
use super::jobs::rows;
use super::visit::Visit;
use super::wording::{self, advice, duration, form_label, progress};
use crate::serve::clock::now;
use crate::serve::config::Printer;
use crate::serve::device::{Address, Port};
use crate::serve::lifecycle::{Activity, Audience, Job, Loaded, Medium, Queues, State, Status};
use crate::serve::rights::Act;
use crate::settings::forms;
use axum::extract::Query;
use axum::response::Response;
use maud::{Markup, html};

const MOST_SHOWN: usize = 10;
const NOTICE_SECONDS: u64 = 60;

pub async fn page(visit: Visit, Query(asked): Query<Fields>) -> Response {
    show(
        &visit,
        asked.get("job").parse().ok(),
        &Fields::of([("printer", visit.last_printer.clone())]),
    )
}

/// `confirmed` is the job that something was just done to. `fields` are those for printing a file.
pub fn show(visit: &Visit, confirmed: Option<u32>, fields: &Fields) -> Response {
    let queues = visit.server.spooler.queues();
    let printers = &visit.server.config.printers;
    let own = || queues.jobs().filter(|job| visit.may(Act::UseJob(job)));
    let mut waiting: Vec<&Job> =
        own().filter(|job| !job.is_finished() && job.state != State::Draft).collect();
    waiting.sort_by_key(|job| job.started.is_none());
    let queued: usize = printers.iter().map(|printer| queues.queued_on(&printer.name)).sum();
    let of_others = queued.saturating_sub(waiting.len());
    let drafts: Vec<&Job> = own().filter(|job| job.state == State::Draft).collect();
    let finished: Vec<&Job> =
        own().rev().filter(|job| job.is_finished()).take(MOST_SHOWN).collect();
    let content = html! {
        div #notices data-live {
            @if let Some(job) = confirmed.and_then(|id| own().find(|job| job.id == id)) { (notice(job, &queues)) }
            @for printer in printers { (alert(visit, printer, &queues)) }
        }
        div.home {
            @if visit.may(Act::Print) && !printers.is_empty() { (drop_zone(visit, fields)) }
            section #printers data-live { @for printer in printers { (card(visit, printer, &queues)) } }
            section #queue data-live {
                h1 { "Queue" }
                @if printers.is_empty() { p.card { "There is no printer yet. " a href="/set-up/printer" { "Add a printer" } } }
                @else if of_others > 0 { p.quiet { "Other people's jobs: " (of_others) } }
                @else if waiting.is_empty() { p.quiet { "Nothing is waiting." } }
                (rows(visit, &waiting[..waiting.len().min(MOST_SHOWN)], &queues))
                @if waiting.len() > MOST_SHOWN { p { a href="/jobs?state=waiting" { "And " (waiting.len() - MOST_SHOWN) " more" } } }
                @if !drafts.is_empty() { div #previews { h2 { "Previews that are not printed yet" } (rows(visit, &drafts, &queues)) } }
            }
            section #finished data-live {
                @if !finished.is_empty() {
                    h2 { "Finished" }
                    (rows(visit, &finished, &queues))
                    p data-key="all" { a href="/jobs" { "All jobs" } }
                }
            }
        }
        p.quiet { "Times are modelled from the printer's rated speed." }
    };
    visit.form_page("Queue", fields, content)
}

pub fn notice(job: &Job, queues: &Queues) -> Markup {
    let is_in_trouble =
        job.state == State::Aborted || queues.obstacle(job, Audience::Page).is_some();
    html! {
        div.notice role="status" data-key="notice" {
            a href={ "/jobs/" (job.id) } { "Job " (job.id) ", " bdi { (job.title()) } } " on " (job.printer) ": "
            (wording::state(job)) " " (progress(job))
            @if let Some(message) = wording::message(job, queues).filter(|_| is_in_trouble) { " " (message) }
        }
    }
}

fn cut_job<'a>(status: &Status, queues: &'a Queues) -> Option<&'a Job> {
    queues.job(status.stopped_by?).filter(|job| job.state == State::Held)
}

pub fn alert(visit: &Visit, printer: &Printer, queues: &Queues) -> Markup {
    let status = Status::worded(&printer.name, queues, Audience::Page);
    let is_stopped = status.activity == Activity::Stopped;
    let is_clerk = visit.may(Act::Operate);
    let shown = queues
        .notices
        .get(&printer.name)
        .filter(|notice| is_clerk && notice.1 + NOTICE_SECONDS > now());
    let cut = if is_clerk { cut_job(&status, queues) } else { None };
    let page = cut.map(|job| (job.id, format!("/jobs/{}", job.id)));
    html! {
        @if is_stopped || shown.is_some() {
            div.warning.alert data-key=(printer.name) {
                div { strong { (printer.name) ": " } @if is_stopped { (advice(&status.message)) " " } @if let Some((notice, _)) = shown { (notice) } }
                @if let Some((id, page)) = page.filter(|page| visit.here.split('?').next() != Some(&page.1)) {
                    a.button.main href=(page) { "Go on with job " (id) }
                }
            }
        }
    }
}

fn paper_in_words(printer: &Printer) -> String {
    match printer.traits().usual_form {
        Some(form) => format!("the form {form}"),
        None if printer.form_is_set || printer.paper.is_roll => form_label(printer.form),
        None => "no usual form, so each document gives its own length".into(),
    }
}

fn card(visit: &Visit, printer: &Printer, queues: &Queues) -> Markup {
    let name = &printer.name;
    let status = Status::worded(name, queues, Audience::Page);
    let will_print =
        |job: &&Job| job.printer == *name && matches!(job.state, State::Pending | State::Printing);
    let seconds: f64 = queues.jobs().filter(will_print).filter_map(Job::seconds_left).sum();
    let is_on_network = match &printer.device {
        Address::Port(connection) => matches!(connection.port, Port::Socket(_) | Port::Lpd(_)),
        device => matches!(device, Address::Office(_)),
    };
    let (class, state) = match status.activity {
        Activity::Stopped if status.needs_attention => ("bad", "Needs attention"),
        Activity::Stopped => ("warn", status.message.as_str()),
        Activity::Printing => ("busy", status.message.as_str()),
        // Nothing is known of it until it has a job.
        Activity::Idle if is_on_network => ("", "Idle"),
        Activity::Idle => ("good", status.message.as_str()),
    };
    let (action, label) = match cut_job(&status, queues) {
        Some(_) => ("resume", "Go on without it"),
        None if status.stopped_by.is_some() => ("resume", "Go on"),
        None if status.is_paused => ("resume", "Resume"),
        None => ("pause", "Pause"),
    };
    html! {
        section.card data-key=(name) {
            h2 { (name) " " span class={ "badge " (class) } { (state) } @if printer.is_virtual() { " " span.badge { "Virtual, no paper" } } }
            p { (printer.model.full_name()) ", " (paper_in_words(printer)) @if !printer.location.is_empty() { ", " (printer.location) } }
            p { (status.queued) " in the queue" @if seconds > 0.0 { ", about " (duration(seconds)) } }
            p.quiet { code { (visit.caller.link("ipp", &format!("/ipp/print/{name}"))) } }
            (loaded_form(visit, name, queues))
            div.buttons data-key="buttons" {
                @if visit.may(Act::Print) { (visit.button(&format!("/printers/{name}/test-page"), "Test page")) }
                @if visit.may(Act::Operate) {
                    div data-key=(status.stop_mark) {
                        (visit.form(&format!("/printers/{name}/{action}"), html! { input type="hidden" name="stop" value=(status.stop_mark); button { (label) } }))
                    }
                }
            }
        }
    }
}

fn loaded_form(visit: &Visit, printer: &str, queues: &Queues) -> Markup {
    let names = forms::names();
    let loaded = queues.loaded_on(printer);
    let offered = queues.wanting_form(printer).map_or(loaded.name(), |job| job.form.as_deref());
    let in_words = match &loaded {
        Loaded::Anything => "not said",
        Loaded::Unknown => "not known, so nothing prints",
        Loaded::Form(form) => form.as_deref().unwrap_or("other paper"),
    };
    html! {
        @if !names.is_empty() && queues.medium_of(printer) == Medium::Forms {
            p { "Loaded: " strong { (in_words) } }
            @if visit.may(Act::Operate) { div.buttons data-key="loaded" {
                (visit.form(&format!("/printers/{printer}/load"), html! {
                    select name="form" aria-label={ "The form that is in " (printer) } {
                        option value="None" { "Other paper" }
                        @for form in &names { option selected[offered == Some(form)] { (form) } }
                    }
                    button { "This is loaded" }
                }))
            } }
        }
    }
}

fn drop_zone(visit: &Visit, fields: &Fields) -> Markup {
    html! {
        form #print .card method="post" action="/print" enctype="multipart/form-data" autocomplete="off" data-takes-drops {
            h2 { "Print a file" }
            (visit.hidden_fields())
            (choices::markup(visit, fields, false))
            label.drop { "Drop PDFs, text, CSV files or pictures anywhere on this page" input type="file" name="file" multiple required; (fields.fault("file")) }
            button.main { "See the preview" }
        }
    }
}
