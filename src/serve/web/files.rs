//! Pictures of jobs.

use super::frame::Problem;
use super::visit::Visit;
use super::wording::sentence;
use crate::serve::child::{run_to_file, stream_and_index};
use crate::serve::config::Printer;
use crate::serve::file_body::file_response;
use crate::serve::lifecycle::Job;
use crate::serve::print_log::line_to_tell;
use crate::serve::spool::Store;
use crate::serve::task::{Task, View, Work, shortened};
use crate::worker::Failure;
use axum::extract::Path;
use axum::http::StatusCode;
use axum::response::Response;
use std::fs::File;
use std::path::PathBuf;
use std::sync::PoisonError;

const PICTURE_OPTIONS: [&str; 1] = ["Resolution=150"];

fn missing() -> Problem {
    Problem::new(StatusCode::NOT_FOUND, "There is no such file.")
}

/// Does slow work once it has had its turn. The error is the work's own.
async fn in_turn<T: Send + 'static>(
    visit: &Visit,
    work: impl FnOnce(&Store) -> Result<T, Failure> + Send + 'static,
) -> Result<T, String> {
    let spooler = visit.server.spooler.clone();
    let turn = visit.server.drawing.clone().acquire_owned().await;
    let done = tokio::task::spawn_blocking(move || {
        let _turn = turn;
        work(&spooler.store)
    });
    done.await.map_err(|error| error.to_string())?.map_err(Failure::into_cause)
}

async fn with_prepared_job<T: Send + 'static>(
    visit: &Visit,
    id: u32,
    work: impl FnOnce(&Printer, &Job, &Store) -> Result<T, Failure> + Send + 'static,
) -> Result<T, Problem> {
    let job = Some(visit.job(id)?).filter(|job| job.prepared.is_some()).ok_or_else(missing)?;
    visit.printer(&job.printer)?;
    let config = visit.server.config.clone();
    let done = in_turn(visit, move |store| {
        work(config.printer(&job.printer).ok_or(Failure::Cancelled)?, &job, store)
    });
    done.await.map_err(unprocessable)
}

fn unprocessable(why: String) -> Problem {
    Problem::new(StatusCode::UNPROCESSABLE_ENTITY, sentence(&why))
}

fn unless_empty(file: File) -> Result<File, Problem> {
    if file.metadata().is_ok_and(|file| file.len() > 0) { Ok(file) } else { Err(missing()) }
}

async fn draw(visit: &Visit, id: u32, view: View) -> Result<File, Problem> {
    let drawn = with_prepared_job(visit, id, move |printer, job, store| {
        let options = PICTURE_OPTIONS.map(String::from).into();
        let task = Task::new(printer, job, Work::Draw { view, options });
        run_to_file(&task, &stream_and_index(printer, job, store)?, store, &|| false)
    });
    unless_empty(drawn.await?)
}

/// What a task that reads no file writes. The error is the task's own.
pub async fn try_task(visit: &Visit, task: Task) -> Result<File, String> {
    in_turn(visit, move |store| run_to_file(&task, &[], store, &|| false)).await
}

pub async fn run(visit: &Visit, task: Task) -> Result<File, Problem> {
    unless_empty(try_task(visit, task).await.map_err(unprocessable)?)
}

pub async fn first_page_of(visit: &Visit, pdf: PathBuf) -> Result<File, Problem> {
    let drawn =
        in_turn(visit, move |store| run_to_file(&Task::FirstPage, &[pdf], store, &|| false));
    unless_empty(drawn.await.map_err(unprocessable)?)
}

/// What tells a page from those beside it on the paper. Empty for a picture.
pub async fn telling_line(visit: &Visit, id: u32, page: u64) -> String {
    let last = || visit.server.telling_line.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, _, line)) = last().clone().filter(|last| last.0 == id && last.1 == page) {
        return line;
    }
    let line = with_prepared_job(visit, id, move |printer, job, store| {
        let [_, index] = stream_and_index(printer, job, store)?;
        Ok(shortened(&line_to_tell(page, File::open(index)?, printer.index.as_deref())?))
    });
    let line = line.await.unwrap_or_default();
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
