//! The work that the server leaves to a worker.
//!
//! Takes a task and its files, and gives what it writes to the last of them. Cancelling it, and its
//! limits on time and memory, touch nothing else.

mod capped;
mod copying;
mod drawn_pages;
mod encoding;
mod form_page;
mod job;
mod own_pages;

pub use copying::{CopyFor, Copying};
pub use encoding::{EarlierPart, Encoded, Encoding, shortened};
pub use form_page::{FormFacts, FormWork, Sample};
pub use job::{View, Work};

use crate::forms::NewForm;
use crate::read::pdf::Document;
use crate::report::{Context, Progress, Result, SPOOLING, reading};
use crate::settings::forms::Form;
use crate::sys;
use crate::worker::{Parent, Service};
use serde::{Deserialize, Serialize};
use std::io::{Read, Write};

const PAGE_PIXELS: f64 = 1400.0;
const SECONDS_TO_READ: u32 = 5 * 60;

#[derive(Serialize, Deserialize)]
pub enum Task {
    Job(Box<job::JobTask>),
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
            Task::Job(task) => task.run(parent)?,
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
