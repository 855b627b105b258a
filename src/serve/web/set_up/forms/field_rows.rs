//! A form's fields, as numbers, and the sample's columns to make new ones from.

use super::form_page::FormPage;
use super::move_rows::{AREA, area_in, area_values};
use crate::layout::fields::{Align, Currency, DateOrder, FieldKind, FormField};
use crate::layout::paper_area::{PaperArea, in_millimetres};
use crate::serve::web::fields::Fields;
use crate::settings::forms::Form as NamedForm;
use clap::ValueEnum;
use maud::{Markup, html};

const NEW: &str = "new-field";
/// In millimetres: a new field's place and size.
const FIRST: PaperArea = PaperArea { left: 10.0, top: 5.0, width: 60.0, height: 6.0 };

pub fn id(at: usize) -> String {
    format!("field-{at}")
}

fn name_of(choice: Option<impl ValueEnum>) -> String {
    let value = choice.and_then(|choice| choice.to_possible_value());
    value.map(|value| value.get_name().into()).unwrap_or_default()
}

fn choices<T: ValueEnum>() -> impl Iterator<Item = (String, String)> {
    let values = T::value_variants().iter().filter_map(T::to_possible_value);
    let labelled = values.map(|value| {
        let label = value.get_help().map_or(value.get_name().into(), ToString::to_string);
        (value.get_name().into(), label)
    });
    labelled.collect::<Vec<_>>().into_iter()
}

fn or_none<T: ValueEnum>() -> impl Iterator<Item = (String, String)> {
    [(String::new(), "Not said".into())].into_iter().chain(choices::<T>())
}

fn values_of(field: &FormField) -> Fields {
    let number = |number: Option<f64>| number.map(|number| number.to_string()).unwrap_or_default();
    let tick = |is_on: bool| if is_on { "on".into() } else { String::new() };
    let mut values = Fields::of([
        ("text", field.text.clone()),
        ("as", name_of(Some(field.kind))),
        ("align", name_of(Some(field.align))),
        ("boxes", number(field.boxes)),
        ("date", name_of(field.date)),
        ("size", number(field.size)),
        ("currency", name_of(field.currency)),
        ("bold", tick(field.is_bold)),
        ("lakh", tick(field.counts_in_lakhs)),
        ("optional", tick(field.is_optional)),
    ]);
    values.sent.extend(area_values(field.area).sent);
    values
}

pub fn field_in(sent: &mut Fields) -> FormField {
    let of_column = sent.filled("column").map(|column| format!("[{column}]"));
    FormField {
        text: of_column.unwrap_or(sent.get("text").into()),
        kind: FieldKind::from_str(sent.get("as"), false).unwrap_or_default(),
        align: Align::from_str(sent.get("align"), false).unwrap_or_default(),
        date: DateOrder::from_str(sent.get("date"), false).ok(),
        currency: Currency::from_str(sent.get("currency"), false).ok(),
        boxes: sent.number("boxes"),
        size: sent.number("size"),
        is_bold: sent.has("bold"),
        counts_in_lakhs: sent.has("lakh"),
        is_optional: sent.has("optional"),
        area: area_in(sent),
    }
}

fn inputs(id: &str, values: &Fields) -> Markup {
    html! {
        (values.input("Text", "text", "text", ""))
        (values.select("Printed", "as", choices::<FieldKind>()))
        @for (label, name) in AREA { (values.number_input(label, name)) }
        details id={ (id) "-more" } open[!values.are_right()] {
            summary { "More" }
            div.numbers {
                (values.select("Aligned", "align", choices::<Align>()))
                (values.number_input("Points", "size"))
                (values.number_input("Boxes, each", "boxes"))
                (values.select("Date's boxes", "date", or_none::<DateOrder>()))
                (values.select("Currency", "currency", or_none::<Currency>()))
                (values.tick("Bold", "bold")) (values.tick("Lakh and crore", "lakh")) (values.tick("May be empty", "optional"))
            }
        }
    }
}

/// Each adds a field where it is dropped, or else under the last.
pub fn columns(page: &FormPage) -> Markup {
    html! {
        @if !page.facts.columns.is_empty() {
            p.buttons {
                span { "Drag a column onto the paper, or press it:" }
                @for (at, column) in page.facts.columns.iter().enumerate() {
                    button.column id={ "column-" (at) } form=(NEW) name="column" value=(column) { bdi { (column) } }
                }
            }
        }
    }
}

fn next_area(form: &NamedForm) -> PaperArea {
    let [width, length] = [form.paper().width, form.paper().height].map(in_millimetres);
    let under_last =
        form.description.fields.last().map(|last| last.area.top + last.area.height + 1.0);
    let top = under_last.filter(|top| top + FIRST.height <= length).unwrap_or(FIRST.top);
    PaperArea { top: top.round(), width: FIRST.width.min(width - FIRST.left).floor(), ..FIRST }
}

pub fn markup(page: &FormPage) -> Markup {
    let new = page.values(NEW, area_values(next_area(page.form)));
    html! {
        h2 { "Fields" }
        p.quiet { "A table that is sent to this form prints once for each row. A field's text has columns in brackets, such as [Payee], and | between its lines. Lengths are in millimetres." }
        @for (at, field) in page.form.description.fields.iter().enumerate() {
            @let values = page.values(&id(at), values_of(field));
            (page.small_form(&id(at), "/field", &values, html! {
                input type="hidden" name="was" value=(identity(at, field));
                (inputs(&id(at), &values))
                button aria-label={ "Save the field " (field.text) } { "Save" }
                button name="remove" aria-label={ "Remove the field " (field.text) } { "Remove" }
            }))
        }
        (page.small_form(NEW, "/field", &new, html! { (inputs(NEW, &new)) button { "Add the field" } }))
    }
}

/// So that an old page changes no other field than the one that it shows.
pub fn identity(at: usize, field: &FormField) -> String {
    format!("{at} {} {}", field.area.left, field.area.top)
}
