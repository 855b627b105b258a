//! Puts a form's page together from its parts, and draws its pictures.

use super::form_page::{FormPage, facts_of, view_in};
use super::{field_rows, move_rows, paper, preprinted, sample, sheet};
use crate::serve::file_body::file_response;
use crate::serve::lifecycle::Refused;
use crate::serve::task::{FormWork, Task};
use crate::serve::web::fields::Fields;
use crate::serve::web::files::run;
use crate::serve::web::frame::Problem;
use crate::serve::web::visit::Visit;
use crate::settings::forms::Form as NamedForm;
use axum::extract::{Path, Query};
use axum::response::{IntoResponse, Redirect, Response};
use maud::html;

pub async fn page(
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
pub async fn answer(visit: &Visit, name: &str, sent: &Fields) -> Result<Response, Problem> {
    if !sent.are_right() {
        return show(visit, name, sent).await;
    }
    Ok(Redirect::to(&format!("/set-up/forms/{name}?{}", view_in(sent))).into_response())
}

pub async fn picture(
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
