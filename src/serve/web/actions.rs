//! What the buttons of jobs and printers do.

use super::fields::Fields;
use super::frame::Problem;
use super::visit::{Visit, after_sending, confirmation};
use super::{choices, job};
use crate::report::Force;
use crate::serve::intake::{admit_own_page, on_disk};
use crate::serve::lifecycle::{Content, Job, Refused, Request, State};
use crate::serve::rights::Act;
use axum::Form;
use axum::extract::Path;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect, Response};

fn unknown() -> Problem {
    Problem::new(StatusCode::NOT_FOUND, "There is no such action.")
}

fn page_in(fields: &Fields, name: &str) -> Result<Option<u64>, Refused> {
    let typed = Some(fields.get(name)).filter(|typed| !typed.is_empty());
    typed
        .map(str::parse)
        .transpose()
        .map_err(|_| Refused::Unreadable("a page must be a number; go back, and type it again"))
}

pub async fn change_job(
    visit: Visit,
    Path((id, action)): Path<(u32, String)>,
    Form(mut fields): Form<Fields>,
) -> Result<Response, Problem> {
    let job = visit.job(id)?;
    let is_printed = matches!(action.as_str(), "print" | "release" | "go-on" | "reprint");
    if is_printed {
        visit.demand(Act::Print)?;
    }
    if action == "go-on" || (is_printed && job.is_cut()) {
        visit.demand(Act::Operate)?;
    }
    visit.confirmed(&fields)?;
    let spooler = visit.server.spooler.clone();
    let typed = page_in(&fields, "page")?;
    let shown = page_in(&fields, "shown")?;
    let page = typed.or(shown);
    // Nothing prints from a page that has been typed, and not yet looked at.
    if action == "show" || shown.is_some_and(|shown| Some(shown) != page) {
        let page = page.filter(|page| (1..=job.final_page()).contains(page));
        let page =
            page.ok_or(Refused::NotPossible("the job has no such page, so nothing was done"))?;
        return Ok(Redirect::to(&job::address_of_page(&job, page)).into_response());
    }
    let request = match action.as_str() {
        "hold" => Request::Hold,
        "stop" => Request::StopHere,
        "stop-now" => Request::StopNow,
        "cancel" => Request::Cancel,
        "print" if !fields.has("printer") => Request::Release(page),
        "release" => Request::Release(page),
        "go-on" => Request::GoOn(page),
        "print" | "change" => {
            fields.sent.push(("printer".into(), job.printer.clone()));
            let Some(choices) = choices::read(&visit, &mut fields) else {
                return Ok(job::show(&visit, &job, None, &fields).await);
            };
            if is_printed { Request::Print(choices) } else { Request::Choose(choices) }
        }
        "reprint" => {
            visit.printer(&job.printer)?;
            let last = page_in(&fields, "last")?;
            let key = fields.key(&format!("reprint {id} {page:?} {last:?}"));
            let job = on_disk(move || spooler.reprint(id, page.unwrap_or(1), last, key)).await?;
            return Ok(Redirect::to(&confirmation(&job)).into_response());
        }
        _ => return Err(unknown()),
    };
    let request = match Force::read(fields.get("anyway")) {
        Some(force) if is_printed => Request::Anyway(force, Box::new(request)),
        _ => request,
    };
    let request = match fields.get("cuts").parse() {
        Ok(cuts) => Request::AsSeen(cuts, Box::new(request)),
        Err(_) => request,
    };
    let job = on_disk(move || spooler.change(id, request)).await?;
    Ok(match action.as_str() {
        "print" => after_sending(&job, &confirmation(&job)),
        "change" if page.is_some() => {
            Redirect::to(&job::address_of_page(&job, page.unwrap_or(1))).into_response()
        }
        "change" | "stop" | "stop-now" => Redirect::to(&format!("/jobs/{id}")).into_response(),
        _ => Redirect::to(&confirmation(&job)).into_response(),
    })
}

pub async fn change_printer(
    visit: Visit,
    Path((name, action)): Path<(String, String)>,
    Form(fields): Form<Fields>,
) -> Result<Redirect, Problem> {
    visit.demand(if action == "test-page" { Act::Print } else { Act::Operate })?;
    visit.confirmed(&fields)?;
    let spooler = visit.server.spooler.clone();
    let printer = visit.printer(&name)?;
    let name = printer.name.clone();
    match action.as_str() {
        "resume" if fields.has("stop") => {
            on_disk(move || spooler.resume_as_seen(&name, fields.get("stop"))).await?
        }
        "pause" | "resume" => on_disk(move || spooler.set_paused(&name, action == "pause")).await?,
        "load" => {
            let form = printer.form_of(&[format!("Form={}", fields.get("form"))])?;
            on_disk(move || spooler.set_loaded(&name, form)).await?
        }
        "test-page" => {
            let job = Job {
                name: "Test page".into(),
                state: State::Draft,
                form: printer.form_of(&[])?,
                content: Content::TestPage,
                ..visit.job_for(&name, None)?
            };
            let job = admit_own_page(&spooler, job).await?;
            return Ok(Redirect::to(&format!("/jobs/{}", job.id)));
        }
        _ => return Err(unknown()),
    }
    Ok(Redirect::to("/"))
}
