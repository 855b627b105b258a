//! Adds a form, and changes its size, its blank, its scan and its labels.

use super::sheet::patch;
use super::{FormPage, answer, offer_to_dialogs, save_and_answer};
use crate::forms::{NewForm, set_crop};
use crate::layout::paper_area::PaperArea;
use crate::read::pixels::Crop;
use crate::serve::task::Task;
use crate::serve::web::choices::{LABEL_OPTIONS, label_inputs, label_options};
use crate::serve::web::fields::Fields;
use crate::serve::web::files::try_task;
use crate::serve::web::frame::Problem;
use crate::serve::web::kept_files::{KeptFile, keep_uploads};
use crate::serve::web::upload::receive;
use crate::serve::web::visit::Visit;
use crate::settings::forms::{self, Description, Form as NamedForm};
use crate::settings::{Options, Purpose};
use axum::Form;
use axum::extract::{Path, Request};
use axum::response::Response;
use maud::{Markup, html};

const PAPER: &str = "paper";
const CROP: &str = "crop";
const EDGES: [(&str, &str); 4] =
    [("Left", "left"), ("Top", "top"), ("Right", "right"), ("Bottom", "bottom")];
/// In percent: the side of the patch on a corner of the crop.
const CORNER: f64 = 4.0;

fn inputs(fields: &Fields) -> Markup {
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

fn ask(visit: &Visit, fields: &Fields) -> Response {
    let content = html! {
        form.card.narrow method="post" action="/set-up/form" enctype="multipart/form-data" {
            h1 { "A new form" }
            (visit.hidden_fields())
            (fields.input("Name", "name", "text", "Such as invoice"))
            (inputs(fields))
            button.main { "Save the form" }
        }
    };
    visit.form_page("A new form", fields, content)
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

pub async fn new(visit: Visit) -> Result<Response, Problem> {
    Ok(ask(&visit, &Fields::default()))
}

pub async fn add(visit: Visit, request: Request) -> Result<Response, Problem> {
    let (mut fields, uploads) = receive(&visit, request).await?;
    let files = keep_uploads(&visit, &mut fields, uploads)?;
    let name = fields.get("name").to_owned();
    let is_taken = forms::names().iter().any(|own| own.eq_ignore_ascii_case(&name));
    let taken = is_taken.then(|| "there is a form of that name already".into());
    fields.refuse("name", forms::fault_in_name(&name).or(taken));
    save(&visit, &name, &mut fields, &files).await;
    if !fields.are_right() {
        return Ok(ask(&visit, &fields));
    }
    answer(&visit, &name, &fields).await
}

pub async fn change(
    visit: Visit,
    Path(name): Path<String>,
    request: Request,
) -> Result<Response, Problem> {
    let (mut fields, uploads) = receive(&visit, request).await?;
    let files = keep_uploads(&visit, &mut fields, uploads)?;
    let name = NamedForm::named(&name)?.name;
    save(&visit, &name, &mut fields, &files).await;
    answer(&visit, &name, &fields).await
}

/// `fields` then say what was wrong, if anything.
async fn save(visit: &Visit, name: &str, fields: &mut Fields, files: &[KeptFile]) {
    let size = fields.get("size").to_owned();
    fields.checked(
        "size",
        Description { size: size.clone(), ..Description::default() }.checked_size(),
    );
    let mut options = label_options(fields);
    let before = NamedForm::named(name).map(|form| form.description.options).unwrap_or_default();
    for (field, option) in LABEL_OPTIONS {
        if fields.filled(field).is_none()
            && before.iter().any(|item| Purpose::Print.sets(item, option))
        {
            options.push(format!("{}={}", option.about().name(), option.about().default));
        }
    }
    let path_of = |field: &str| Some(files.iter().find(|file| file.field == field)?.path.clone());
    let (blank, learn) =
        if fields.get("kind") == "learn" { (None, path_of("pdf")) } else { (path_of("pdf"), None) };
    let form = NewForm {
        name: name.into(),
        size: Some(size),
        blank,
        learn,
        scan: path_of("scan"),
        options,
        ..NewForm::default()
    };
    if !fields.are_right() {
        return;
    }
    let Err(mut why) = try_task(visit, Task::SaveForm(Box::new(form))).await else {
        files.iter().for_each(KeptFile::remove);
        return offer_to_dialogs().await;
    };
    let mut field = if why.contains("blank") { "pdf" } else { "" };
    for file in files {
        let path = file.path.to_string_lossy();
        if file.field == "scan" && why.contains(&*path) {
            field = "scan";
        }
        why = why.replace(&*path, &file.name);
    }
    let why = why.replace("use --learn", "say that it is a run").replace(
        "give --blank or --learn too, or --replace to do without",
        "choose one of the new size too",
    );
    fields.refuse(field, Some(why));
}

pub async fn crop(
    visit: Visit,
    Path(name): Path<String>,
    Form(mut sent): Form<Fields>,
) -> Result<Response, Problem> {
    visit.confirmed(&sent)?;
    let mut form = NamedForm::named(&name)?;
    let edges = EDGES.map(|(_, name)| sent.number(name).unwrap_or_default().clamp(0.0, 100.0));
    sent.checked("", set_crop(&mut form.description, Crop(edges)));
    save_and_answer(&visit, form, sent).await
}
