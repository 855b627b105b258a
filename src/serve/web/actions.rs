//! What the pages' buttons do.

use super::frame::Problem;
use super::visit::Visit;
use super::wording::chosen_options;
use crate::serve::intake::on_disk;
use crate::serve::spool::{Job, Refused, State};
use axum::Form;
use axum::extract::Path;
use axum::http::StatusCode;
use axum::response::Redirect;
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Fields {
    pub token: String,
    page: Option<u64>,
    quality: String,
    form: String,
}

fn unknown() -> Problem {
    Problem::new(StatusCode::NOT_FOUND, "There is no such action.")
}

/// A job that nothing is printed of until someone has seen it.
pub fn draft(
    visit: &Visit,
    printer: &str,
    name: &str,
    options: Vec<String>,
) -> Result<Job, Problem> {
    visit.may_print()?;
    let printer = visit.printer(printer)?;
    if !printer.takes(&options) {
        return Err(Problem::new(
            StatusCode::BAD_REQUEST,
            format!("{} cannot take that form or that quality. Choose another.", printer.name),
        ));
    }
    let (name, user) = (name[..name.floor_char_boundary(255)].into(), "the web page".into());
    Ok(Job {
        printer: printer.name.clone(),
        name,
        user,
        client: Some(visit.caller.address),
        options,
        state: State::Draft,
        ..Job::default()
    })
}

pub async fn change_job(
    visit: Visit,
    Path((id, action)): Path<(u32, String)>,
    Form(fields): Form<Fields>,
) -> Result<Redirect, Problem> {
    visit.confirmed(&fields.token)?;
    let (queues, page) = (visit.server.queues.clone(), fields.page.unwrap_or(1));
    if matches!(action.as_str(), "print" | "release" | "reprint") {
        visit.may_print()?;
    }
    match action.as_str() {
        "hold" => on_disk(move || queues.update(id, Job::hold)).await?,
        "cancel" => on_disk(move || queues.update(id, Job::cancel)).await?,
        "print" | "release" => on_disk(move || queues.update(id, |job| job.release(page))).await?,
        "reprint" => on_disk(move || queues.reprint(id, page)).await?,
        "change" => {
            let options = draft(
                &visit,
                &queues.job(id)?.printer,
                "",
                chosen_options(&fields.quality, &fields.form),
            )?
            .options;
            let change = |job: &mut Job| {
                (job.state == State::Draft)
                    .then_some(())
                    .ok_or(Refused::NotPossible("the job has been sent to print already"))?;
                (job.options, job.prepared) = (options, None);
                Ok(())
            };
            on_disk(move || queues.update(id, change)).await?;
            return Ok(Redirect::to(&format!("/jobs/{id}")));
        }
        _ => return Err(unknown()),
    };
    Ok(Redirect::to("/"))
}

pub async fn change_printer(
    visit: Visit,
    Path((name, action)): Path<(String, String)>,
    Form(fields): Form<Fields>,
) -> Result<Redirect, Problem> {
    visit.confirmed(&fields.token)?;
    let (queues, name) = (visit.server.queues.clone(), visit.printer(&name)?.name.clone());
    match action.as_str() {
        "pause" | "resume" => on_disk(move || queues.set_paused(&name, action == "pause")).await?,
        "test-page" => {
            let job = Job { is_test_page: true, ..draft(&visit, &name, "Test page", Vec::new())? };
            let job =
                on_disk(move || queues.accept_with(job, (queues.store.new_file()?, 0))).await?;
            return Ok(Redirect::to(&format!("/jobs/{}", job.id)));
        }
        _ => return Err(unknown()),
    }
    Ok(Redirect::to("/"))
}
