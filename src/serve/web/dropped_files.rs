//! Files that are dropped on the first page.

use super::frame::Problem;
use super::upload::{Uploaded, receive};
use super::visit::{Visit, after_sending, confirmation};
use super::{choices, home};
use crate::serve::clock::now;
use crate::serve::intake::on_disk;
use crate::serve::lifecycle::{Job, State};
use axum::extract::Request;
use axum::response::Response;

/// Each file becomes a preview, of which nothing prints until someone has seen it.
pub async fn print(visit: Visit, request: Request) -> Result<Response, Problem> {
    let (mut fields, files) = receive(&visit, request).await?;
    fields.refuse(
        "file",
        files.is_empty().then_some("no file came, or it is empty; choose one, and try again"),
    );
    let Some(choices) = choices::read(&visit, &mut fields) else {
        return Ok(home::show(&visit, None, &fields));
    };
    let draft = Job {
        state: State::Draft,
        options: choices.options,
        form: choices.form,
        ..visit.job_for(&choices.printer, None)?
    };
    let spooler = visit.server.spooler.clone();
    let own = draft.clone();
    let mut next = "/#previews".to_owned();
    let admit = move |file: Uploaded| {
        spooler.admit_with(Job { name: file.name, ..own.clone() }, file.document)
    };
    let jobs: Vec<Job> = on_disk(move || files.into_iter().map(admit).collect()).await?;
    for name in &fields.empty_files {
        let why = "The file is empty. Save it again, and print that.";
        let failed = Job {
            name: name.clone(),
            state: State::Aborted,
            message: why.into(),
            finished: Some(now()),
            ..draft.clone()
        };
        let spooler = visit.server.spooler.clone();
        let job = on_disk(move || spooler.admit(failed, |_| Ok(()))).await?;
        next = confirmation(&job);
    }
    Ok(match &jobs[..] {
        [only] if fields.empty_files.is_empty() => {
            after_sending(only, &format!("/jobs/{}", only.id))
        }
        _ => after_sending(&draft, &next),
    })
}
