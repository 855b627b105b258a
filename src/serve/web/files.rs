//! Pictures of jobs, and the virtual printers' PDFs.

use super::actions::Fields;
use super::frame::Problem;
use super::visit::Visit;
use super::wording::{age, sentence};
use crate::job::Extent;
use crate::serve::child::Child;
use crate::serve::intake::on_disk;
use crate::serve::spool::Part;
use crate::serve::task::{Task, View, Work};
use crate::serve::workers::pdf_folder;
use axum::Form;
use axum::body::{Body, Bytes};
use axum::extract::Path;
use axum::http::StatusCode;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::response::{Html, IntoResponse, Redirect, Response};
use maud::html;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use std::fs::File;
use std::io::{BufRead, BufReader, Seek};
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::sync::PoisonError;
use tokio::io::AsyncReadExt;

const MOST_LISTED: usize = 500;
const PICTURE_OPTIONS: [&str; 1] = ["Resolution=150"];

fn missing() -> Problem {
    Problem::new(StatusCode::NOT_FOUND, "There is no such file.")
}

fn send(file: File, name: &str) -> Response {
    let pieces =
        futures_util::stream::try_unfold(tokio::fs::File::from_std(file), async |mut file| {
            let mut piece = Vec::with_capacity(64 * 1024);
            file.read_buf(&mut piece)
                .await
                .map(|length| (length > 0).then(|| (Bytes::from(piece), file)))
        });
    let (kind, place) = if name.ends_with(".png") {
        ("image/png", "inline")
    } else {
        ("application/pdf", "attachment")
    };
    let disposition =
        format!("{place}; filename*=UTF-8''{}", utf8_percent_encode(name, NON_ALPHANUMERIC));
    ([(CONTENT_TYPE, kind.into()), (CONTENT_DISPOSITION, disposition)], Body::from_stream(pieces))
        .into_response()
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
    let turn = visit.server.drawing.clone().acquire_owned().await;
    let drawn = on_disk(move || {
        let (store, _turn) = (&spooler.store, turn);
        let mut file = tempfile::tempfile_in(store.at("tmp"))?;
        let outcome = Child::start(&task, &store.path(id, Part::Stream), file.try_clone()?, store)?
            .finish(|| false);
        let is_empty = file.stream_position()? == 0;
        file.rewind()?;
        Ok(outcome.map(|_| Some(file).filter(|_| !is_empty)))
    });
    match drawn.await? {
        Ok(file) => file.ok_or_else(missing),
        Err(failure) => {
            Err(Problem::new(StatusCode::UNPROCESSABLE_ENTITY, sentence(&failure.into_cause())))
        }
    }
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
    let line = line.unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ");
    *last() = Some((id, page, line.clone()));
    line
}

pub async fn picture(
    visit: Visit,
    Path((id, page)): Path<(u32, u64)>,
) -> Result<Response, Problem> {
    Ok(send(draw(&visit, id, View::Picture(page)).await?, &format!("job-{id}-{page}.png")))
}

pub async fn preview(visit: Visit, Path(id): Path<u32>) -> Result<Response, Problem> {
    Ok(send(draw(&visit, id, View::Pdf(Extent::WHOLE)).await?, &format!("job-{id}.pdf")))
}

fn is_filed(name: &str) -> bool {
    name.ends_with(".pdf") && !name.starts_with('.') && !name.contains('/')
}

fn filed_path(visit: &Visit, printer: &str, name: &str) -> Result<PathBuf, Problem> {
    let path = pdf_folder(visit.printer(printer)?, &visit.server.spooler.store)
        .map(|folder| folder.join(name));
    // A link could lead out of the folder.
    path.filter(|path| is_filed(name) && path.symlink_metadata().is_ok_and(|file| file.is_file()))
        .ok_or_else(missing)
}

pub async fn filed_pdf(
    visit: Visit,
    Path((printer, name)): Path<(String, String)>,
) -> Result<Response, Problem> {
    visit.trusted()?;
    File::open(filed_path(&visit, &printer, &name)?)
        .map(|file| send(file, &name))
        .map_err(|_| missing())
}

pub async fn delete_pdf(
    visit: Visit,
    Path((printer, name)): Path<(String, String)>,
    Form(fields): Form<Fields>,
) -> Result<Redirect, Problem> {
    visit.confirmed(&fields.token)?;
    let refused =
        |error| Problem::new(StatusCode::CONFLICT, format!("The file cannot be deleted: {error}."));
    std::fs::remove_file(filed_path(&visit, &printer, &name)?).map_err(refused)?;
    Ok(Redirect::to("/pdfs"))
}

pub async fn list(visit: Visit) -> Result<Html<String>, Problem> {
    visit.trusted()?;
    let server = visit.server.clone();
    let mut files =
        on_disk(move || {
            let mut files = Vec::new();
            for printer in &server.config.printers {
                let entries = pdf_folder(printer, &server.spooler.store)
                    .and_then(|folder| folder.read_dir().ok())
                    .into_iter()
                    .flatten()
                    .flatten();
                let described = entries.filter_map(|entry| {
                    Some((entry.metadata().ok()?, entry.file_name().into_string().ok()?))
                });
                files.extend(described.filter(|file| is_filed(&file.1)).map(|(file, name)| {
                    (file.mtime() as u64, name, printer.name.clone(), file.len())
                }));
            }
            Ok(files)
        })
        .await?;
    files.sort_unstable_by(|a, b| b.cmp(a));
    let content = html! {
        h1 { "PDFs" }
        p { "What the virtual printers have printed. Each stays until it is deleted." }
        div #files data-live {
            @if files.is_empty() { p.quiet { "There are none yet." } }
            ul.rows {
                @for (time, name, printer, bytes) in files.iter().take(MOST_LISTED) {
                    @let path = format!("/pdfs/{printer}/{}", utf8_percent_encode(name, NON_ALPHANUMERIC));
                    li {
                        div.about { a href=(path) { bdi { (name) } } p.quiet { (printer) ", " (age(*time)) ", " (bytes.div_ceil(1024)) " KB" } }
                        div.buttons data-asks="Delete this PDF for good?" { (visit.button(&path, "Delete")) }
                    }
                }
            }
            @if files.len() > MOST_LISTED { p.quiet { "And " (files.len() - MOST_LISTED) " older ones, in the printers' folders." } }
        }
    };
    Ok(visit.page("PDFs", content))
}
