//! Moves one printer's print to meet one form.

use super::forms::facts_of;
use crate::forms::{ALIGNMENT_OPTIONS, LONGEST_SHIFT, reach_advice};
use crate::printer::Length;
use crate::serve::config::Printer;
use crate::serve::intake::admit_own_page;
use crate::serve::lifecycle::{Content, Job};
use crate::serve::web::fields::Fields;
use crate::serve::web::frame::Problem;
use crate::serve::web::home::notice;
use crate::serve::web::visit::Visit;
use crate::serve::web::wording::sentence;
use crate::settings::forms::{Alignment, Form as NamedForm, names};
use crate::settings::{Options, PrintSettings, Purpose};
use axum::Form;
use axum::extract::{Path, Query};
use axum::response::{IntoResponse, Redirect, Response};
use maud::html;

/// In millimetres.
const STEP: f64 = 0.25;

/// The printer's own, unless another is asked for.
fn form_in(fields: &Fields, printer: &Printer) -> Result<Option<String>, Problem> {
    let asked = fields.has("form").then(|| format!("Form={}", fields.get("form")));
    Ok(printer.form_of(asked.as_slice())?)
}

fn options_for(form: Option<&str>) -> Vec<String> {
    ALIGNMENT_OPTIONS
        .map(String::from)
        .into_iter()
        .chain([format!("Form={}", form.unwrap_or("None"))])
        .collect()
}

fn address(printer: &Printer, form: Option<&str>) -> String {
    format!("/set-up/printers/{}/align?form={}", printer.name, form.unwrap_or("None"))
}

async fn show(visit: &Visit, printer: &Printer, fields: &Fields) -> Result<Response, Problem> {
    let form = form_in(fields, printer)?;
    let marks = match &form {
        Some(name) => facts_of(visit, &NamedForm::named(name)?, None).await?.marks.concat(),
        None => Vec::new(),
    };
    let mut options =
        Options::lenient(Purpose::Print, &[&printer.options], &options_for(form.as_deref()));
    options.align_for(&printer.name)?;
    let settings = PrintSettings::new(&printer.model, options, "")?;
    let alignment = settings.options.alignment;
    let [right, down] = [alignment.right, alignment.down].map(Length::in_rounded_millimetres);
    let form = form.as_deref().unwrap_or("None");
    let path = format!("/set-up/printers/{}", printer.name);
    let named = html! { input type="hidden" name="form" value=(form); };
    let typed =
        |name: &str, stored: f64| fields.filled(name).map_or(stored.to_string(), String::from);
    let papers = [("None".into(), "Other paper".into())]
        .into_iter()
        .chain(names().into_iter().map(|name| (name.clone(), name)));
    let queues = visit.server.spooler.queues();
    let content = html! {
        @if let Some(job) = fields.get("job").parse().ok().and_then(|id| queues.job(id)) { div #notices data-live { (notice(job, &queues)) } }
        section.card.narrow {
            h1 { "Align " (printer.name) }
            form.buttons data-shows action={ (path) "/align" } { (Fields::of([("form", form.into())]).select("Form", "form", papers)) button { "Show" } }
            ol.steps {
                li { "Load the form, and print one with crosses." }
                li { @if marks.is_empty() { "Each cross belongs as far from the paper's edges as is printed beside it." } @else { "Each cross belongs on a corner of one of the form's boxes." } " Its ticks are 1 mm apart." }
                li { "Move the print, and try again." }
            }
            h2 #moved { "The print is moved " (alignment) }
            @if let Some(advice) = reach_advice(&settings, &marks) { p.warning { (sentence(&advice)) } }
            // Each button saves the numbers as they are typed.
            (visit.form(&format!("{path}/align"), html! {
                (named)
                div.pair {
                    @for (label, name, value) in [("Right in all, mm", "right", right), ("Down in all, mm", "down", down)] {
                        label { (label) input type="number" name=(name) value=(typed(name, value)) step="any"; (fields.fault(name)) }
                    }
                }
                (fields.fault(""))
                div.buttons { button { "Save" } button.main formaction={ (path) "/crosses" } { "Print the crosses" } }
                p { "By " (STEP) " mm:" }
                div.buttons { @for way in ["Left", "Right", "Up", "Down"] { button name="step" value=(way) { (way) } } }
            }))
        }
    };
    Ok(visit.form_page("Align", fields, content))
}

pub async fn page(
    visit: Visit,
    Path(name): Path<String>,
    Query(fields): Query<Fields>,
) -> Result<Response, Problem> {
    show(&visit, visit.printer(&name)?, &fields).await
}

/// Stores the typed numbers, with the step that was pressed. `fields` says what is wrong with them.
fn store(printer: &Printer, fields: &mut Fields) -> Result<(), Problem> {
    let form = form_in(fields, printer)?;
    let most = LONGEST_SHIFT.in_rounded_millimetres().floor();
    let shift =
        [("right", ["Left", "Right"]), ("down", ["Up", "Down"])].map(|(name, [less, more])| {
            let is_pressed = |way| f64::from(u8::from(fields.get("step") == way));
            let step = STEP * (is_pressed(more) - is_pressed(less));
            let typed = fields.get(name).replace(',', ".").parse().ok();
            let millimetres = typed.map(|typed: f64| typed + step).filter(|own| own.abs() <= most);
            let cure = format!("give millimetres from -{most} to {most}; for more, move the paper");
            fields.checked(name, millimetres.map(Length::from_millimetres).ok_or(cure))
        });
    if let [Some(right), Some(down)] = shift {
        fields.checked("", Alignment { right, down }.store(&printer.name, form.as_deref()));
    }
    Ok(())
}

pub async fn save(
    visit: Visit,
    Path(name): Path<String>,
    Form(mut fields): Form<Fields>,
) -> Result<Response, Problem> {
    visit.confirmed(&fields)?;
    let printer = visit.printer(&name)?;
    store(printer, &mut fields)?;
    if !fields.are_right() {
        return show(&visit, printer, &fields).await;
    }
    let page = address(printer, form_in(&fields, printer)?.as_deref());
    Ok(Redirect::to(&format!("{page}#moved")).into_response())
}

pub async fn print_crosses(
    visit: Visit,
    Path(name): Path<String>,
    Form(mut fields): Form<Fields>,
) -> Result<Response, Problem> {
    visit.confirmed(&fields)?;
    let printer = visit.printer(&name)?;
    if fields.has("right") {
        store(printer, &mut fields)?;
    }
    if !fields.are_right() {
        return show(&visit, printer, &fields).await;
    }
    let form = form_in(&fields, printer)?;
    let job = visit.job_for(&name, fields.key(&format!("crosses {name} {form:?}")))?;
    let job = Job {
        name: "Alignment".into(),
        content: Content::AlignmentPage,
        options: options_for(form.as_deref()),
        form,
        ..job
    };
    let job = admit_own_page(&visit.server.spooler, job).await?;
    Ok(Redirect::to(&format!("{}&job={}", address(printer, job.form.as_deref()), job.id))
        .into_response())
}
