//! The server's tasks and their replies, as a worker's service.

use super::encoding::{Encoded, index_again};
use super::form_page::FormWork;
use super::job::{JobTask, Work, draw};
use crate::forms::NewForm;
use crate::read::pdf::Document;
use crate::report::{Context, Progress, Result, SPOOLING, now_and_then, reading};
use crate::serve::config::Printer;
use crate::serve::lifecycle::Job;
use crate::settings::forms::Form;
use crate::settings::{Options, Purpose};
use crate::sys;
use crate::worker::{Parent, Service};
use serde::{Deserialize, Serialize};
use std::io::{Read, Write};

const PAGE_PIXELS: f64 = 1400.0;
const SECONDS_TO_ENCODE: u32 = 60 * 60;
const SECONDS_TO_DRAW: u32 = 10 * 60;
const SECONDS_TO_READ: u32 = 5 * 60;

#[derive(Serialize, Deserialize)]
pub enum Task {
    Job(Box<JobTask>),
    /// Those of the PDF that it is given, with a form feed between its pages.
    Words,
    /// The first page of the PDF that it is given, as PNG.
    FirstPage,
    SaveForm(Box<NewForm>),
    /// For the page of the form with this name.
    Form(String, FormWork),
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Progress(Progress),
    Encoded(Box<Encoded>),
    /// This comes last.
    Done,
}

pub struct ServerTask;

impl Service for ServerTask {
    const NAME: &str = "server";
    const MEMORY: u32 = 2000 << 20;
    type Request = Task;
    type Reply = Reply;

    fn serve(parent: &mut Parent<Self>) -> Result<()> {
        sys::set_deadline(SECONDS_TO_READ);
        match parent.request()? {
            Task::Job(task) => run_job_task(*task, parent)?,
            Task::SaveForm(form) => form.draft()?.save()?,
            Task::Form(name, work) => {
                let [out] = parent.files()?;
                work.run(&Form::named(&name)?, out)?;
            }
            Task::FirstPage => {
                let [mut input, out] = parent.files()?;
                let mut pdf = Vec::new();
                input.read_to_end(&mut pdf).map_err(reading)?;
                let page = Document::open(pdf).ok().and_then(|own| own.in_colour(0, PAGE_PIXELS));
                if let Some((pixels, _)) = page {
                    pixels.write_png(out).doing(SPOOLING)?;
                }
            }
            Task::Words => {
                let [mut input, mut out] = parent.files()?;
                let mut pdf = Vec::new();
                input.read_to_end(&mut pdf).map_err(reading)?;
                let texts = Document::open(pdf).map(|document| document.texts());
                out.write_all(texts.unwrap_or_default().join("\x0c").as_bytes()).doing(SPOOLING)?;
            }
        }
        parent.reply(Reply::Done)
    }
}

impl Task {
    pub fn new(printer: &Printer, job: &Job, work: Work) -> Self {
        Self::Job(Box::new(JobTask::new(printer, job, work)))
    }
}

fn run_job_task(task: JobTask, parent: &mut Parent<ServerTask>) -> Result<()> {
    let (settings, as_printed) = task.settings()?;
    sys::set_deadline(SECONDS_TO_ENCODE);
    match task.work {
        Work::Encode(encoding) => {
            let files = parent.files()?;
            let progress = now_and_then(|progress| drop(parent.reply(Reply::Progress(progress))));
            let encoded = encoding.run(files, &settings, &progress)?;
            parent.reply(Reply::Encoded(Box::new(encoded)))
        }
        Work::Index { first_lines } => index_again(parent.files()?, &first_lines, &settings),
        Work::Copy(copying) => copying.run(parent.files()?, &settings, as_printed),
        Work::Draw { view, options } => {
            sys::set_deadline(SECONDS_TO_DRAW);
            let mut look = as_printed;
            look.override_with(Options::strict(Purpose::Preview, options)?);
            draw(parent.files()?, &settings, view, look)
        }
    }
}
