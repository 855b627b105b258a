//! The fields that say how a file is printed, and the options that they stand for.

use super::fields::Fields;
use super::visit::Visit;
use crate::printer::FORMS;
use crate::serve::life::{Choices, Job};
use crate::settings::{forms, name_and_value};
use maud::{Markup, html};

/// Each with its value of `print-quality`.
const QUALITIES: [(&str, &str); 3] =
    [("3", "Draft, the fastest"), ("4", "Normal"), ("5", "High, the slowest")];
const AS_USUAL: &str = "As the printer is set up";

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
    Fields::of([
        ("printer", job.printer.clone()),
        ("quality", value("print-quality").unwrap_or_default()),
        ("form", value("PageSize").or(value("Form")).unwrap_or_default()),
        ("copies", value("copies").unwrap_or_default()),
        ("pages", value("page-ranges").unwrap_or_default()),
    ])
}

pub fn markup(visit: &Visit, fields: &Fields) -> Markup {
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
    }
}

/// `None` if a field is wrong, which `fields` then says.
pub fn read(visit: &Visit, fields: &mut Fields) -> Option<Choices> {
    let printer = visit.server.config.printer(fields.get("printer"));
    let printer =
        fields.checked("printer", printer.ok_or("that printer is gone; choose another"))?;
    let paper = paper_option(fields.get("form"));
    let mut options = Vec::new();
    for (field, option, cure) in [
        ("quality", "print-quality", "choose a quality from the list"),
        ("form", paper, "this printer cannot take that form; choose another"),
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
        && !fields.get("form").is_empty()
        && printer.traits().usual_form.is_some()
    {
        options.push("Form=None".into());
    }
    let form = printer.form_of(&options).unwrap_or_default();
    fields.are_right().then(|| Choices { printer: printer.name.clone(), options, form })
}
