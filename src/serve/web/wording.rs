//! States, times and choices in a clerk's words.

use crate::printer::{FORMS, Length};
use crate::serve::config::Printer;
use crate::serve::life::{Job, State, Stopping};
use crate::serve::spool::now;
use crate::settings::forms;
use maud::{Markup, html};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

/// Each with its value of `print-quality`.
const QUALITIES: [(&str, &str); 3] =
    [("3", "Draft, the fastest"), ("4", "Normal"), ("5", "High, the slowest")];

/// A message of the command line's, with a capital and a stop.
pub fn sentence(message: &str) -> String {
    let mut characters = message.trim_end_matches('.').chars();
    characters.next().map_or_else(String::new, |first| {
        format!("{}{}.", first.to_uppercase(), characters.as_str())
    })
}

pub fn duration(seconds: f64) -> String {
    match seconds.round() as u64 {
        seconds @ ..100 => format!("{} s", seconds.max(1)),
        seconds @ ..6000 => format!("{} min", (seconds + 30) / 60),
        seconds @ ..172_800 => format!("{} h", (seconds + 1800) / 3600),
        seconds => format!("{} days", seconds / 86_400),
    }
}

pub fn age(time: u64) -> String {
    match now().saturating_sub(time) {
        ..100 => "just now".into(),
        seconds => format!("{} ago", duration(seconds as f64)),
    }
}

pub fn pages(count: u64) -> String {
    format!("{count} page{}", if count == 1 { "" } else { "s" })
}

pub fn form_label((width, length): (Length, Length)) -> String {
    let named = FORMS.iter().find(|form| (form.width, form.length) == (width, length));
    named.map_or_else(|| format!("{width} by {length}"), |form| form.label.into())
}

pub fn state(job: &Job) -> Markup {
    let (class, word) = match job.state {
        State::Draft => ("", "Not printed yet"),
        State::Incoming => ("", "Arriving"),
        State::Pending => ("", "Waiting"),
        State::Held => ("warn", "Held"),
        State::Printing if job.stopping == Some(Stopping::Cancel) => ("warn", "Cancelling"),
        State::Printing if job.stopping.is_some() => ("warn", "Stopping"),
        State::Printing => ("busy", "Printing"),
        State::Completed => ("good", "Printed"),
        State::Cancelled => ("", "Cancelled"),
        State::Aborted => ("bad", "Failed"),
    };
    html! { span class={ "badge " (class) } { (word) } }
}

/// Its pages, how far it has got, and the modelled time that it still needs.
pub fn progress(job: &Job) -> Markup {
    html! {
        @if let Some(prepared) = job.prepared {
            @if job.state == State::Printing {
                "Page " (job.next_page().min(prepared.pages)) " of " (prepared.pages)
            } @else {
                (pages(prepared.pages))
                @if job.skipped_pages > 0 && job.skipped_pages < prepared.pages { ", from page " (job.skipped_pages + 1) }
                @if let Some(last) = job.last_page { ", to page " (last) }
            }
            @if let Some(left) = job.seconds_left() {
                ", about " (duration(left))
                @if job.state == State::Printing {
                    " left"
                    progress max=(prepared.seconds.ceil()) value=((prepared.seconds - left).round()) {}
                }
            }
        } @else if !job.is_finished() && !job.is_stuck {
            "Being prepared"
        }
    }
}

/// The fields for quality and form, with what any of `printers` takes.
pub fn choices(printers: &[&Printer], options: &[String]) -> Markup {
    let is_set = |option: &str, value: &str| options.contains(&format!("{option}={value}"));
    let only = if let [only] = printers { Some(only) } else { None };
    let usual_quality = only.map(|only| ["Draft", "Normal", "High"][only.quality as usize]);
    let forms = FORMS
        .iter()
        .filter(|form| printers.iter().any(|printer| form.width <= printer.model.widest_paper()));
    html! {
        label { "Quality"
            select name="quality" {
                option value="" { "As usual" @if let Some(usual) = usual_quality { ": " (usual) } }
                @for (value, label) in QUALITIES { option value=(value) selected[is_set("print-quality", value)] { (label) } }
            }
        }
        label { "Form"
            select name="form" {
                option value="" { "As loaded" @if let Some(only) = only { ": " (form_label(only.form)) } }
                @for name in forms::names() { option value=(name) selected[is_set("Form", &name)] { (name) } }
                @for form in forms { option value=(form.name) selected[is_set("PageSize", form.name)] { (form.label) } }
            }
        }
    }
}

/// The options that those fields stand for.
pub fn chosen_options(quality: &str, form: &str) -> Vec<String> {
    let paper = if forms::names().iter().any(|name| name == form) { "Form" } else { "PageSize" };
    let given = [("print-quality", quality), (paper, form)]
        .into_iter()
        .filter(|choice| !choice.1.is_empty());
    given.map(|(option, value)| format!("{option}={value}")).collect()
}

/// Links to the pages before and after this one of a list, which is `asked` for with these fields.
pub fn paging(asked: &[(&str, &String)], page: usize, has_more: bool) -> Markup {
    let given = asked.iter().filter(|field| !field.1.is_empty());
    let query: String = given
        .map(|(name, value)| format!("{name}={}&", utf8_percent_encode(value, NON_ALPHANUMERIC)))
        .collect();
    html! {
        p.buttons {
            @if page > 1 { a.button href={ "?" (query) "page=" (page - 1) } { "Newer" } }
            @if has_more { a.button href={ "?" (query) "page=" (page + 1) } { "Older" } }
        }
    }
}
