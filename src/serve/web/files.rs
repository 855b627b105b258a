//! Pictures of jobs.

use super::frame::Problem;
use super::visit::Visit;
use super::wording::sentence;
use crate::serve::child::{Failure, run_to_file};
use crate::serve::file_body::file_response;
use crate::serve::spool::Part;
use crate::serve::task::{Task, View, Work};
use crate::serve::text::with_single_spaces;
use axum::extract::Path;
use axum::http::StatusCode;
use axum::response::Response;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::sync::PoisonError;

const PICTURE_OPTIONS: [&str; 1] = ["Resolution=150"];

fn missing() -> Problem {
    Problem::new(StatusCode::NOT_FOUND, "There is no such file.")
}

async fn draw(visit: &Visit, id: u32, view: View) -> Result<File, Problem> {
    visit.trusted()?;
    let spooler = visit.server.spooler.clone();
    let job = Some(spooler.job(id)?).filter(|job| job.prepared.is_some()).ok_or_else(missing)?;
    let task = Task::new(
        visit.printer(&job.printer)?,
        &job,
        Work::Draw { view, options: PICTURE_OPTIONS.map(String::from).into() },
    );
    run(visit, task, spooler.store.path(id, Part::Stream)).await
}

/// What a task writes, once it has had its turn. The error is the task's own.
pub async fn try_task(visit: &Visit, task: Task, input: PathBuf) -> Result<File, String> {
    let spooler = visit.server.spooler.clone();
    let turn = visit.server.drawing.clone().acquire_owned().await;
    let made = tokio::task::spawn_blocking(move || {
        let _turn = turn;
        run_to_file(&task, &input, &spooler.store, || false)
    });
    made.await.map_err(|error| error.to_string())?.map(|made| made.0).map_err(Failure::into_cause)
}

pub async fn run(visit: &Visit, task: Task, input: PathBuf) -> Result<File, Problem> {
    let file = try_task(visit, task, input)
        .await
        .map_err(|why| Problem::new(StatusCode::UNPROCESSABLE_ENTITY, sentence(&why)))?;
    if file.metadata().is_ok_and(|file| file.len() > 0) { Ok(file) } else { Err(missing()) }
}

/// Empty for a picture.
pub async fn first_line(visit: &Visit, id: u32, page: u64) -> String {
    let last = || visit.server.first_line.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, _, line)) = last().clone().filter(|last| last.0 == id && last.1 == page) {
        return line;
    }
    let lines = |file: File| BufReader::new(file).lines().map_while(Result::ok);
    let line = match File::open(visit.server.spooler.store.path(id, Part::Lines)) {
        Ok(stored) => lines(stored).nth(page.saturating_sub(1) as usize),
        Err(_) => draw(visit, id, View::Text(page))
            .await
            .ok()
            .and_then(|text| lines(text).find(|line| !line.trim().is_empty())),
    };
    let line = with_single_spaces(&line.unwrap_or_default());
    *last() = Some((id, page, line.clone()));
    line
}

pub async fn picture(
    visit: Visit,
    Path((id, page)): Path<(u32, u64)>,
) -> Result<Response, Problem> {
    Ok(file_response(
        draw(&visit, id, View::Picture(page)).await?,
        &format!("job-{id}-{page}.png"),
        false,
    ))
}

pub async fn preview(visit: Visit, Path(id): Path<u32>) -> Result<Response, Problem> {
    Ok(file_response(draw(&visit, id, View::Pdf).await?, &format!("job-{id}.pdf"), true))
}
