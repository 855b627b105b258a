//! Adds a form, or gives one another size, blank or scan.

use super::changes::offer_to_dialogs;
use super::paper::inputs;
use super::showing::answer;
use crate::forms::NewForm;
use crate::serve::task::Task;
use crate::serve::web::choices::{LABEL_OPTIONS, label_options};
use crate::serve::web::fields::Fields;
use crate::serve::web::files::try_task;
use crate::serve::web::frame::Problem;
use crate::serve::web::kept_files::{KeptFile, keep_uploads};
use crate::serve::web::upload::receive;
use crate::serve::web::visit::Visit;
use crate::settings::Purpose;
use crate::settings::forms::{self, Description, Form as NamedForm};
use axum::extract::{Path, Request};
use axum::response::Response;
use maud::html;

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
        for file in files {
            file.remove();
        }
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
