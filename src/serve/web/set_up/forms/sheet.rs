//! The paper, with a patch to drag for each box and field. Its unit is the millimetre.

use super::form_page::{FormPage, view_in};
use super::{field_rows, move_rows, sample};
use crate::layout::paper_area::{PaperArea, in_millimetres};
use crate::serve::web::wording::sentence;
use maud::{Markup, html};

/// The side of the patch that a field is stretched by.
const CORNER: f64 = 3.0;

/// Dragging it, or the arrow keys, changes two `numbers` of the page's form with this id.
pub fn patch(class: &str, label: &str, area: PaperArea, form: &str, numbers: [&str; 2]) -> Markup {
    let PaperArea { left, top, width, height } = area;
    html! {
        rect id={ (form) "-" (numbers[0]) } class=(class) x=(left) y=(top) width=(width) height=(height) tabindex="0" role="button" aria-label=(label)
            data-form=(form) data-across=(numbers[0]) data-down=(numbers[1]) { title { (label) } }
    }
}

pub fn markup(page: &FormPage) -> Markup {
    let paper = page.form.paper();
    let [width, length] = [paper.width, paper.height].map(in_millimetres);
    // Another address has the browser fetch the picture again.
    let picture =
        format!("{}?{}&{}", page.path("/paper.png"), view_in(page.sent), uuid::Uuid::new_v4());
    html! {
        div.sheets {
            svg #sheet .sheet.places-on-paper viewBox={ "0 0 " (width) " " (length) } role="group" aria-label="The paper" {
                image href=(picture) width=(width) height=(length) preserveAspectRatio="xMinYMin" {}
                @for row in move_rows::all(page) {
                    @let area = PaperArea { left: row.own.area.left + row.own.right, top: row.own.area.top + row.own.down, ..row.own.area };
                    (patch(if row.is_lacking { "lacking" } else { "" }, &format!("Move {}", row.name), area, &row.id, ["right", "down"]))
                }
                @for (at, field) in page.form.description.fields.iter().enumerate() {
                    @let area = field.area;
                    @let corner = PaperArea { left: area.left + area.width - CORNER / 2.0, top: area.top + area.height - CORNER / 2.0, width: CORNER, height: CORNER };
                    (patch("field", &format!("Move the field {}", field.text), area, &field_rows::id(at), ["left", "top"]))
                    (patch("corner", &format!("Stretch the field {}", field.text), corner, &field_rows::id(at), ["width", "height"]))
                }
                (patch("unmarked", "Move the new area", PaperArea::default(), move_rows::NEW, ["right", "down"]))
            }
        }
        p.quiet.with-script { "Drag a box to where the paper has it, or choose it and use the arrow keys. To move anything else, first drag round it." }
        @if let Some(cause) = &page.facts.scan.wrong_shape { p.warning { (sentence(cause)) " " a href="#crop" { "Crop it" } } }
        @if !page.facts.scan.lacking.is_empty() {
            @let names: Vec<String> = move_rows::all(page).into_iter().filter(|row| row.is_lacking).map(|row| row.name).collect();
            p.warning { "The paper has no box where the form prints " (names.join(", ")) "." }
        }
        (sample::findings(page))
    }
}
