//! What the buttons on a form's page do.

use super::field_rows::{field_in, identity};
use super::form_page::facts_of;
use super::move_rows::area_in;
use super::paper::EDGES;
use super::preprinted::choice_of;
use super::sample::{self, forget, path};
use super::showing::answer;
use crate::cups;
use crate::files::replace;
use crate::forms::{choose_preprinted, set_crop, set_move};
use crate::layout::moves::Move;
use crate::layout::preprinted::BlankMark;
use crate::read::pixels::Crop;
use crate::report::Error;
use crate::serve::lifecycle::Refused;
use crate::serve::web::fields::Fields;
use crate::serve::web::frame::Problem;
use crate::serve::web::upload::receive;
use crate::serve::web::visit::Visit;
use crate::settings::forms::{self, Form as NamedForm, save_description};
use crate::settings::is_named_as_table;
use axum::Form;
use axum::extract::{Path, Request};
use axum::response::{Redirect, Response};

/// Saves a form that has been changed, unless something is wrong in `sent`.
pub async fn save_and_answer(
    visit: &Visit,
    form: NamedForm,
    mut sent: Fields,
) -> Result<Response, Problem> {
    let name = form.name.clone();
    if sent.are_right() {
        let saved = tokio::task::spawn_blocking(move || save_description(&form)).await;
        sent.checked("", saved.unwrap_or(Err(Error::Cancelled)));
    }
    answer(visit, &name, &sent).await
}

pub async fn remove(
    visit: Visit,
    Path(name): Path<String>,
    Form(fields): Form<Fields>,
) -> Result<Redirect, Problem> {
    visit.confirmed(&fields)?;
    let is_it =
        |form: &Option<String>| form.as_ref().is_some_and(|form| form.eq_ignore_ascii_case(&name));
    let is_usual =
        visit.server.config.printers.iter().any(|printer| is_it(&printer.traits().usual_form));
    let own = name.clone();
    let in_cups = tokio::task::spawn_blocking(move || cups::users_of_form(&own)).await;
    if is_usual
        || in_cups.is_ok_and(|users| users.is_ok_and(|users| !users.is_empty()))
        || visit.server.spooler.queues().jobs().any(|job| !job.is_finished() && is_it(&job.form))
    {
        return Err(Refused::NotPossible(
            "a printer has this as its usual form, or a job waits for it; change that first",
        )
        .into());
    }
    forms::remove(&name)?;
    sample::forget(&visit, &name);
    offer_to_dialogs().await;
    Ok(Redirect::to("/set-up"))
}

/// The service has no right to change CUPS's queues, and leaves this to the unit `pinfeed-forms.path`.
pub async fn offer_to_dialogs() {
    let _ = tokio::task::spawn_blocking(crate::cups::offer_forms).await;
}

pub async fn save_move(
    visit: Visit,
    Path(name): Path<String>,
    Form(mut sent): Form<Fields>,
) -> Result<Response, Problem> {
    visit.confirmed(&sent)?;
    let mut form = NamedForm::named(&name)?;
    let [right, down] = ["right", "down"].map(|name| sent.number(name).unwrap_or_default());
    let caption = sent.filled("caption").map(String::from);
    set_move(&mut form.description, Move { caption, right, down, area: area_in(&mut sent) });
    save_and_answer(&visit, form, sent).await
}

pub async fn save_field(
    visit: Visit,
    Path(name): Path<String>,
    Form(mut sent): Form<Fields>,
) -> Result<Response, Problem> {
    visit.confirmed(&sent)?;
    let mut form = NamedForm::named(&name)?;
    let fields = &mut form.description.fields;
    let place = (0..fields.len()).find(|&at| identity(at, &fields[at]) == sent.get("was"));
    match place {
        Some(at) if sent.has("remove") => drop(fields.remove(at)),
        Some(at) => fields[at] = field_in(&mut sent),
        None if sent.has("was") => return Err(Problem::out_of_date(&visit.here)),
        None => fields.push(field_in(&mut sent)),
    }
    save_and_answer(&visit, form, sent).await
}

pub async fn save_preprinted(
    visit: Visit,
    Path(name): Path<String>,
    Form(fields): Form<Fields>,
) -> Result<Redirect, Problem> {
    visit.confirmed(&fields)?;
    let form = NamedForm::named(&name)?;
    let marks = facts_of(&visit, &form, None).await?.marks.concat();
    let is_on_paper =
        move |mark: &BlankMark| fields.sent.contains(&("on-paper".into(), choice_of(mark)));
    let saved =
        tokio::task::spawn_blocking(move || choose_preprinted(&form, &marks, is_on_paper)).await;
    saved.map_err(|error| Refused::Disk(error.into()))??;
    Ok(Redirect::to("/set-up"))
}

pub async fn keep_sample(
    visit: Visit,
    Path(name): Path<String>,
    request: Request,
) -> Result<Response, Problem> {
    let (mut fields, mut files) = receive(&visit, request).await?;
    let form = NamedForm::named(&name)?;
    if let Some(file) = fields.checked("file", files.pop().ok_or("no file came, or it is empty")) {
        let is_table = is_named_as_table(&file.name);
        forget(&visit, &form.name);
        replace(&path(&visit, &form.name, is_table), file.document.file).map_err(Refused::Disk)?;
        fields.sent.retain(|field| field.0 != "row");
    }
    answer(&visit, &form.name, &fields).await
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
