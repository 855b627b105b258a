//! The fields that say how a file is printed, and the options that they stand for.

use super::fields::Fields;
use super::visit::Visit;
use crate::printer::FORMS;
use crate::serve::lifecycle::{Choices, Job};
use crate::settings::table::{self, KnownOption};
use crate::settings::{forms, name_and_value};
use maud::{Markup, html};

/// Each with its value of `print-quality`.
const QUALITIES: [(&str, &str); 3] =
    [("3", "Draft, the fastest"), ("4", "Normal"), ("5", "High, the slowest")];
const AS_USUAL: &str = "As the printer is set up";

/// Each with its field.
pub const LABEL_OPTIONS: [(&str, KnownOption); 3] =
    [("across", &table::LABELS), ("pitch", &table::LABEL_PITCH), ("lines", &table::LABEL_TEXT)];

pub fn label_inputs(fields: &Fields) -> Markup {
    html! {
        div.pair {
            label { "Labels across" input type="number" name="across" min="1" max="16" value=(fields.get("across")); (fields.fault("across")) }
            label { "From one to the next" input name="pitch" placeholder="Such as 4.1in" value=(fields.get("pitch")); (fields.fault("pitch")) }
        }
        (fields.input("A label's lines", "lines", "text", "From a table's columns, such as [First] [Last]|[Street]|[City] [Zip]"))
    }
}

/// Those that are filled in.
pub fn label_options(fields: &mut Fields) -> Vec<String> {
    if fields.filled("across").is_none()
        && fields.filled("lines").or(fields.filled("label")).is_some()
    {
        fields.sent.insert(0, ("across".into(), "1".into()));
    }
    let is_measured =
        fields.filled("pitch").is_none_or(|pitch| pitch.ends_with(char::is_alphabetic));
    fields
        .refuse("pitch", (!is_measured).then_some("give it with its unit, such as 4.1in or 104mm"));
    let mut options = Vec::new();
    for (field, option) in LABEL_OPTIONS {
        let about = option.about();
        let Some(value) = fields.filled(field) else {
            continue;
        };
        options.push(format!("{}={value}", about.name()));
        if option.canonical(value).is_none() {
            fields.refuse(
                field,
                Some(format!(
                    "give {}",
                    option.expected().replace("None, or ", "").replace("Auto, or ", "")
                )),
            );
        }
    }
    options
}

pub fn qualities(usual: &str) -> impl Iterator<Item = (String, String)> {
    [("", usual)].into_iter().chain(QUALITIES).map(|(value, label)| (value.into(), label.into()))
}

/// The named forms, and then the sizes.
pub fn papers(usual: &str) -> impl Iterator<Item = (String, String)> {
    let named = forms::names().into_iter().map(|name| (name.clone(), name));
    let sizes = FORMS.iter().map(|form| (form.name.into(), form.label.into()));
    [(String::new(), usual.into())].into_iter().chain(named).chain(sizes)
}

/// The option that a choice among `papers` is a value of.
pub fn paper_option(paper: &str) -> &'static str {
    if forms::names().iter().any(|name| name == paper) { "Form" } else { "PageSize" }
}

pub fn of_job(job: &Job) -> Fields {
    let value = |option: &str| {
        job.options
            .iter()
            .map(|item| name_and_value(item))
            .find(|item| item.0 == option)
            .map(|item| item.1.to_owned())
    };
    let is_listed = |size: &String| FORMS.iter().any(|form| form.name == size);
    let (listed, label) = match value("PageSize") {
        Some(size) if !is_listed(&size) => (None, Some(size)),
        size => (size, None),
    };
    let mut fields = Fields::of([
        ("label", label.unwrap_or_default()),
        ("printer", job.printer.clone()),
        ("quality", value("print-quality").unwrap_or_default()),
        ("form", listed.or(value("Form")).unwrap_or_default()),
        ("copies", value("copies").unwrap_or_default()),
        ("pages", value("page-ranges").unwrap_or_default()),
    ]);
    for (field, option) in LABEL_OPTIONS {
        fields.sent.extend(value(option.about().name()).map(|value| (field.into(), value)));
    }
    fields
}

/// `is_table` shows the fields for labels at once.
pub fn markup(visit: &Visit, fields: &Fields, is_table: bool) -> Markup {
    let has_labels = ["label", "across", "lines"].iter().any(|name| fields.filled(name).is_some());
    html! {
        div.fields {
            (fields.select("Printer", "printer", visit.printers()))
            (fields.select("Form", "form", papers(AS_USUAL)))
            (fields.select("Quality", "quality", qualities(AS_USUAL)))
            div.pair {
                label { "Copies" input type="number" name="copies" min="1" max="999" placeholder="1" value=(fields.get("copies")); (fields.fault("copies")) }
                label { "Pages" input name="pages" placeholder="All" pattern="[0-9, \\-]*" title="Such as 2, or 1-3, 7" value=(fields.get("pages")); (fields.fault("pages")) }
            }
        }
        details.labels open[has_labels || (is_table && fields.filled("form").is_none())] {
            summary { "Labels" }
            (fields.input("Size of a row of labels", "label", "text", "The backing's width, by the distance from one label's top to the next, such as 8.5x1.5"))
            (label_inputs(fields))
        }
    }
}

/// `None` if a field is wrong, which `fields` then says.
pub fn read(visit: &Visit, fields: &mut Fields) -> Option<Choices> {
    let printer = visit.server.config.printer(fields.get("printer"));
    let printer =
        fields.checked("printer", printer.ok_or("that printer is gone; choose another"))?;
    let paper = paper_option(fields.get("form"));
    let has_two_papers = fields.filled("label").and(fields.filled("form")).is_some();
    fields.refuse("label", has_two_papers.then_some("leave this empty, or choose no form above"));
    let mut options = Vec::new();
    for (field, option, cure) in [
        ("quality", "print-quality", "choose a quality from the list"),
        ("form", paper, "this printer cannot take that form; choose another"),
        (
            "label",
            "PageSize",
            "give a size that this printer takes, such as 8.5x1.5 in inches, or 216x38mm",
        ),
        ("copies", "copies", "give a number of copies from 1 to 999"),
        ("pages", "page-ranges", "give pages such as 2, or 1-3, 7"),
    ] {
        let item = format!("{option}={}", fields.get(field).replace(' ', ""));
        if !item.ends_with('=') {
            fields.refuse(field, (!printer.takes(std::slice::from_ref(&item))).then_some(cure));
            options.push(item);
        }
    }
    // A size is other paper than the printer's own named form.
    if paper == "PageSize"
        && fields.filled("form").or(fields.filled("label")).is_some()
        && printer.traits().usual_form.is_some()
    {
        options.push("Form=None".into());
    }
    let labels = label_options(fields);
    if !labels.is_empty() && fields.are_right() {
        options.extend(labels);
        fields.checked("across", printer.check(&options));
    }
    let form = printer.form_of(&options).unwrap_or_default();
    fields.are_right().then(|| Choices { printer: printer.name.clone(), options, form })
}
