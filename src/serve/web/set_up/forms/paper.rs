//! The fields for a form's size, blank, scan, crop and labels.

use super::form_page::FormPage;
use super::sheet::patch;
use crate::layout::paper_area::PaperArea;
use crate::read::pixels::Crop;
use crate::serve::web::choices::{LABEL_OPTIONS, label_inputs};
use crate::serve::web::fields::Fields;
use crate::settings::{Options, Purpose};
use maud::{Markup, html};

const PAPER: &str = "paper";
const CROP: &str = "crop";
pub const EDGES: [(&str, &str); 4] =
    [("Left", "left"), ("Top", "top"), ("Right", "right"), ("Bottom", "bottom")];
/// In percent: the side of the patch on a corner of the crop.
const CORNER: f64 = 4.0;

pub fn inputs(fields: &Fields) -> Markup {
    let kinds = [
        ("blank", "A blank: the program's page with no data"),
        ("learn", "A run of at least three different pages"),
    ];
    html! {
        (fields.input("Size", "size", "text", "Width by length with the tractor strips, such as 9.5x5.5 in inches, or 241x140mm"))
        (label_inputs(fields))
        (fields.select("The program's PDF is", "kind", kinds.map(|(value, label)| (value.into(), label.into()))))
        (fields.file_input("The program's PDF", "pdf", "Leave it out if the program prints only the data, or for a spreadsheet."))
        (fields.file_input("A scan of the paper", "scan", "For previews: PNG, JPEG or PDF. It may be left out."))
        (fields.fault(""))
    }
}

pub fn markup(page: &FormPage) -> Markup {
    let description = &page.form.description;
    let options = Options::lenient(Purpose::Print, &[&description.options], &[]);
    let mut stored = Fields::of([("size", description.size.clone())]);
    for (field, option) in LABEL_OPTIONS {
        let value = options.spelling(option).filter(|value| *value != option.about().default);
        stored.sent.extend(value.map(|value| (field.into(), value.into())));
    }
    html! {
        h2 { "Size, labels, blank and scan" }
        form.narrow.left #paper method="post" action=(page.path("/paper")) enctype="multipart/form-data" autocomplete="off" {
            p.quiet { "A file that you do not choose again stays as it is." }
            (page.hidden_fields(PAPER))
            (inputs(&page.values(PAPER, stored)))
            button { "Save the paper" }
        }
        @if description.scan.is_some() { (cropping(page)) }
    }
}

fn cropping(page: &FormPage) -> Markup {
    let Crop(edges) = page.form.description.crop.unwrap_or(Crop::WHOLE);
    let [left, top, right, bottom] = edges;
    let stored =
        Fields::of(std::array::from_fn::<_, 4, _>(|at| (EDGES[at].1, edges[at].to_string())));
    let values = page.values(CROP, stored);
    let corner = |left: f64, top: f64| PaperArea { left, top, width: CORNER, height: CORNER };
    html! {
        h2 { "Crop the scan" }
        p.quiet { "Say where the paper's edges are, with its tractor strips, in percent of the scan." span.with-script { " Or drag the two corners there." } }
        div.whole-scan {
            img.sheet src={ (page.path("/scan.png")) "?" (uuid::Uuid::new_v4()) } alt="The whole scan" width=(page.facts.scan.pixels[0]) height=(page.facts.scan.pixels[1]);
            svg.places-on-paper viewBox="0 0 100 100" preserveAspectRatio="none" role="group" aria-label="The crop" {
                rect.kept x=(left) y=(top) width=(right - left) height=(bottom - top) {}
                (patch("corner", "The paper's top left corner", corner(left, top), CROP, ["left", "top"]))
                (patch("corner", "The paper's bottom right corner", corner(right - CORNER, bottom - CORNER), CROP, ["right", "bottom"]))
            }
        }
        (page.small_form(CROP, "/crop", &values, html! {
            @for (label, name) in EDGES { (values.number_input(label, name)) }
            button { "Crop" }
        }))
    }
}
