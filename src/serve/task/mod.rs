//! The work that the server leaves to a worker.
//!
//! Takes a task and its files, and gives what it writes to the last of them. Cancelling it, and its
//! limits on time and memory, touch nothing else.

mod capped;
mod copying;
mod drawn_pages;
mod encoding;
mod job;
mod own_pages;

pub use copying::{CopyFor, Copying};
pub use encoding::{EarlierPart, Encoded, Encoding, shortened};
pub use job::{View, Work};

use crate::forms::{NewForm, marks_of_form};
use crate::read::pdf::Document;
use crate::render::load_background;
use crate::report::{Context, Progress, Result, SPOOLING, reading};
use crate::settings::forms::{BLANK_PDF, Form, SAME_PICTURE};
use crate::sys;
use crate::worker::{Parent, Service};
use serde::{Deserialize, Serialize};
use std::io::{self, Read, Write};

const SECONDS_TO_READ: u32 = 5 * 60;

#[derive(Serialize, Deserialize)]
pub enum Task {
    Job(Box<job::JobTask>),
    /// Those of the PDF that it is given, with a form feed between its pages.
    Words,
    SaveForm(NewForm),
    /// Those of a form's blank, as JSON.
    Marks(String),
    /// Of a page of a form's blank, with all its marks, as PNG.
    BlankPicture(String, usize),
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
            Task::Marks(name) => {
                let [out] = parent.files()?;
                let marks = marks_of_form(&Form::named(&name)?)?;
                serde_json::to_writer(out, &marks).map_err(io::Error::other).doing(SPOOLING)?;
            }
            Task::BlankPicture(name, page) => {
                let [out] = parent.files()?;
                let form = Form::named(&name)?;
                let file = if form.description.is_learnt() { SAME_PICTURE } else { BLANK_PDF };
                load_background(&form.path(file), page)?.pixels.write_png(out).doing(SPOOLING)?;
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
