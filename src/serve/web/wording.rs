//! States, times and choices in a clerk's words.

use crate::printer::{FORMS, Length};
use crate::serve::lifecycle::{Audience, Job, Queues, State, Stopping};
use crate::settings::Purpose;
use maud::{Markup, html};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

/// A message of the command line's, with a capital and a stop.
pub fn sentence(message: &str) -> String {
    // The system's numbers for its errors mean nothing to a reader.
    let mut parts = message.split(" (os error ");
    let first = parts.next().unwrap_or_default();
    let rest = parts
        .map(|part| part.trim_start_matches(char::is_numeric))
        .map(|part| part.strip_prefix(')').unwrap_or(part));
    let message: String = [first].into_iter().chain(rest).collect();
    let mut characters = message.trim_end_matches('.').chars();
    characters.next().map_or_else(String::new, |first| {
        format!("{}{}.", first.to_uppercase(), characters.as_str())
    })
}

fn names_option_or_command(clause: &str) -> bool {
    let mut words = clause.split(|c: char| !c.is_ascii_alphanumeric() && !"-=".contains(c));
    let is_option = |word: &str| {
        let name = word.split('=').next().unwrap_or_default();
        let is_no_plain_word =
            name != word || name.contains('-') || name.chars().skip(1).any(char::is_uppercase);
        is_no_plain_word && Purpose::Print.find(name).is_some()
    };
    clause.contains("`pinfeed ") || words.any(is_option)
}

/// A cause and its cures. From the first that needs an option or a command, they are folded away.
pub fn advice(message: &str) -> Markup {
    let starts = message
        .match_indices([';', '.'])
        .map(|found| found.0)
        .filter(|&at| message[at + 1..].starts_with(' '));
    let starts: Vec<usize> = starts.chain([message.len()]).collect();
    let technical =
        starts.windows(2).find(|clause| names_option_or_command(&message[clause[0]..clause[1]]));
    let (plain, rest) = message.split_at(technical.map_or(message.len(), |clause| clause[0]));
    html! {
        (sentence(plain))
        @if !rest.is_empty() { details { summary { "For whoever looks after the printer" } (sentence(&rest[2..])) } }
    }
}

/// Why a job is in its state. The command line's cures for a file of the wrong kind are not a
/// clerk's.
pub fn message(job: &Job, queues: &Queues) -> Option<Markup> {
    let Some(kind) =
        job.message.strip_prefix("the input is ").filter(|_| job.state == State::Aborted)
    else {
        let own = queues.explain(job, Audience::Page);
        return (!own.is_empty()).then(|| advice(&own));
    };
    let kind = kind.split(';').next().unwrap_or_default();
    let what = match kind {
        _ if kind.contains("office") => "a spreadsheet, an office document or a ZIP archive",
        _ if kind.starts_with("a ") => kind,
        _ => "of a kind that cannot be printed",
    };
    Some(
        html! { "This file is " (what) ". Open it in its own program, save it as PDF, and print that." },
    )
}

pub fn duration(seconds: f64) -> String {
    match seconds.round() as u64 {
        seconds @ ..100 => format!("{} s", seconds.max(1)),
        seconds @ ..6000 => format!("{} min", (seconds + 30) / 60),
        seconds @ ..172_800 => format!("{} h", (seconds + 1800) / 3600),
        seconds => format!("{} days", seconds / 86_400),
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
            @if let Some(progress) = job.preparing { (progress) } @else { "Being prepared" }
        }
    }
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
