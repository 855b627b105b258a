//! What the pages' buttons do.

use super::frame::Problem;
use super::visit::Visit;
use super::wording::{chosen_options, sentence};
use crate::serve::intake::on_disk;
use crate::serve::life::{Job, Request, State};
use crate::serve::spool::{Document, key_of};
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
    last: Option<u64>,
    pub printer: Option<String>,
    /// The newest job when its page was drawn, so that pressing twice is told from asking twice.
    newest: Option<u32>,
    quality: String,
    form: String,
}

impl Fields {
    /// The key of the job that this `act` makes.
    pub fn once(&self, act: &str) -> Option<String> {
        self.newest.map(|newest| key_of(&[b"page", &newest.to_le_bytes(), act.as_bytes()]))
    }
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
        form: printer.form_of(&options).unwrap_or_default(),
        name,
        user,
        client: Some(visit.caller.owner()),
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
    let spooler = visit.server.spooler.clone();
    let Fields { page, last, .. } = fields;
    if matches!(action.as_str(), "print" | "release" | "go-on" | "reprint") {
        visit.may_print()?;
    }
    let request = match action.as_str() {
        "hold" => Request::Hold,
        "stop" => Request::StopHere,
        "cancel" => Request::Cancel,
        "print" | "release" => Request::Release(page),
        "go-on" => Request::GoOn(page),
        "change" => {
            let options = chosen_options(&fields.quality, &fields.form);
            let job = draft(&visit, &spooler.job(id)?.printer, "", options)?;
            Request::SetOptions(job.options, job.form)
        }
        "reprint" => {
            let key = fields.once(&format!("reprint {id} {page:?} {last:?}"));
            on_disk(move || spooler.reprint(id, page.unwrap_or(1), last, key)).await?;
            return Ok(Redirect::to("/"));
        }
        _ => return Err(unknown()),
    };
    on_disk(move || spooler.change(id, request)).await?;
    let has_next_step = matches!(action.as_str(), "change" | "stop");
    Ok(Redirect::to(&if has_next_step { format!("/jobs/{id}") } else { "/".into() }))
}

pub async fn change_printer(
    visit: Visit,
    Path((name, action)): Path<(String, String)>,
    Form(fields): Form<Fields>,
) -> Result<Redirect, Problem> {
    visit.confirmed(&fields.token)?;
    let (spooler, name) = (visit.server.spooler.clone(), visit.printer(&name)?.name.clone());
    match action.as_str() {
        "pause" | "resume" => on_disk(move || spooler.set_paused(&name, action == "pause")).await?,
        "load" => {
            let form = visit.printer(&name)?.form_of(&[format!("Form={}", fields.form)]);
            let form = form.map_err(|error| {
                Problem::new(StatusCode::BAD_REQUEST, sentence(&error.to_string()))
            })?;
            on_disk(move || spooler.set_loaded(&name, form)).await?
        }
        "test-page" => {
            let job = Job { is_test_page: true, ..draft(&visit, &name, "Test page", Vec::new())? };
            let admit = move || {
                spooler.admit_with(job, Document { file: spooler.store.new_file()?, bytes: 0 })
            };
            let job = on_disk(admit).await?;
            return Ok(Redirect::to(&format!("/jobs/{}", job.id)));
        }
        _ => return Err(unknown()),
    }
    Ok(Redirect::to("/"))
}
