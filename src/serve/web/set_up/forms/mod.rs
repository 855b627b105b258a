//! A named form's page: its paper with a sample on it, and all that can be changed of it.

mod field_rows;
mod move_rows;
mod paper;
mod preprinted;
mod sample;
mod sheet;

use crate::cups;
use crate::report::Error;
use crate::serve::file_body::file_response;
use crate::serve::lifecycle::Refused;
use crate::serve::task::{FormFacts, FormWork, Sample, Task};
use crate::serve::web::fields::Fields;
use crate::serve::web::files::run;
use crate::serve::web::frame::Problem;
use crate::serve::web::visit::Visit;
use crate::settings::forms::{self, Form as NamedForm, save_description};
use axum::extract::{Path, Query};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{get, post};
use axum::{Form, Router};
use maud::{Markup, html};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use std::io::BufReader;

/// Those whose forms are acted on once.
pub fn buttons() -> Router {
    Router::new()
        .route("/set-up/forms/{name}", get(page).post(preprinted::choose))
        .route("/set-up/forms/{name}/move", post(move_rows::save))
        .route("/set-up/forms/{name}/field", post(field_rows::save))
        .route("/set-up/forms/{name}/crop", post(paper::crop))
        .route("/set-up/forms/{name}/remove", post(remove))
}

pub fn files() -> Router {
    Router::new()
        .route("/set-up/form", get(paper::new).post(paper::add))
        .route("/set-up/forms/{name}/paper", post(paper::change))
        .route("/set-up/forms/{name}/sample", post(sample::keep))
        .route("/set-up/forms/{name}/{picture}", get(picture))
}

/// All that the parts of the page are drawn from.
struct FormPage<'a> {
    visit: &'a Visit,
    form: &'a NamedForm,
    facts: FormFacts,
    sample: Option<Sample>,
    /// What was asked for, or sent with a fault.
    sent: &'a Fields,
}

/// The sample's row and printer, which every form of the page sends on.
fn view_in(fields: &Fields) -> String {
    let value = |name: &str| utf8_percent_encode(fields.get(name), NON_ALPHANUMERIC).to_string();
    format!("row={}&printer={}", value("row"), value("printer"))
}

impl FormPage<'_> {
    fn path(&self, rest: &str) -> String {
        format!("/set-up/forms/{}{rest}", self.form.name)
    }

    /// `stored` are the values of the page's form with this `id`, unless it has come back with a fault.
    fn values(&self, id: &str, stored: Fields) -> Fields {
        if self.sent.get("which") == id { self.sent.clone() } else { stored }
    }

    fn hidden_fields(&self, id: &str) -> Markup {
        html! {
            (self.visit.hidden_fields())
            input type="hidden" name="which" value=(id);
            @for name in ["row", "printer"] { input type="hidden" name=(name) value=(self.sent.get(name)); }
        }
    }

    /// The script sends it without leaving the page.
    fn small_form(&self, id: &str, action: &str, values: &Fields, content: Markup) -> Markup {
        html! {
            form.numbers id=(id) method="post" action=(self.path(action)) autocomplete="off" data-stays {
                (self.hidden_fields(id)) (content) (values.fault(""))
            }
        }
    }
}

pub async fn facts_of(
    visit: &Visit,
    form: &NamedForm,
    sample: Option<Sample>,
) -> Result<FormFacts, Problem> {
    let file = run(visit, Task::Form(form.name.clone(), FormWork::Facts(sample))).await?;
    Ok(serde_json::from_reader(BufReader::new(file))
        .map_err(|error| Refused::Disk(error.into()))?)
}

async fn page(
    visit: Visit,
    Path(name): Path<String>,
    Query(asked): Query<Fields>,
) -> Result<Response, Problem> {
    show(&visit, &name, &asked).await
}

async fn show(visit: &Visit, name: &str, sent: &Fields) -> Result<Response, Problem> {
    let parts = match NamedForm::named(name) {
        Err(error) => html! { p.warning { (error) } },
        Ok(form) => {
            let sample = sample::of(visit, &form, sent);
            let facts = facts_of(visit, &form, sample.clone()).await?;
            let page = FormPage { visit, form: &form, facts, sample, sent };
            html! {
                (sample::chooser(&page))
                (field_rows::columns(&page))
                (sheet::markup(&page))
                (move_rows::markup(&page))
                (field_rows::markup(&page))
                (preprinted::markup(&page))
                (paper::markup(&page))
            }
        }
    };
    let content = html! {
        h1 { "The form " (name) }
        (parts)
        div.buttons { (visit.form(&format!("/set-up/forms/{name}/remove"), html! { button data-asks={ "Remove the form " (name) "?" } { "Remove the form" } })) }
        script type="module" src="/placing.js" {}
    };
    Ok(visit.form_page(&format!("The form {name}"), sent, content))
}

/// The page again: as it now is, or with what was wrong in `sent`.
async fn answer(visit: &Visit, name: &str, sent: &Fields) -> Result<Response, Problem> {
    if !sent.are_right() {
        return show(visit, name, sent).await;
    }
    Ok(Redirect::to(&format!("/set-up/forms/{name}?{}", view_in(sent))).into_response())
}

/// Saves a form that has been changed, unless something is wrong in `sent`.
async fn save_and_answer(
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

async fn picture(
    visit: Visit,
    Path((name, picture)): Path<(String, String)>,
    Query(asked): Query<Fields>,
) -> Result<Response, Problem> {
    let work = match picture.as_str() {
        "scan.png" => FormWork::WholeScan,
        "paper.png" => FormWork::Paper(sample::of(&visit, &NamedForm::named(&name)?, &asked)),
        page => FormWork::Blank(
            page.parse().map_err(|_| Refused::Unreadable("there is no such picture"))?,
        ),
    };
    Ok(file_response(run(&visit, Task::Form(name, work)).await?, "form.png", false))
}

async fn remove(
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
async fn offer_to_dialogs() {
    let _ = tokio::task::spawn_blocking(crate::cups::offer_forms).await;
}
