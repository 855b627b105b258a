//! The work that the server leaves to a process of its own.
//!
//! The child takes standard input, gives standard output, and reports on standard error as a CUPS
//! filter does. Cancelling it, and its limits on time and memory, touch nothing else.

mod capped;
mod copying;
mod encoding;
mod job;

pub use copying::{CopyFor, Copying};
pub use encoding::Encoding;
pub use job::{View, Work};

use crate::forms::{NewForm, marks_of_form};
use crate::read::pdf::Document;
use crate::report::logging::{self, Reader};
use crate::report::{Context, Error, Result, SENDING, reading};

use crate::settings::forms::{BLANK_PDF, Form, SAME_PICTURE};
use crate::sys;
use serde::{Deserialize, Serialize};
use std::io::{self, Read, Write};

/// The hidden subcommand that runs `perform`.
pub const TASK_COMMAND: &str = "serve-task";
/// The exit code that blames the machine, and not the document.
pub const TRY_AGAIN: u8 = 75;
pub const MEASURED: &str = "MEASURED: ";
pub const FIRST_LINE: &str = "LINE: ";
const MEMORY: u32 = 2000 << 20;
const SECONDS_TO_READ: u32 = 5 * 60;

#[derive(Serialize, Deserialize)]
pub enum Task {
    Job(Box<job::JobTask>),
    /// Those of a PDF, with a form feed between its pages.
    Words,
    SaveForm(NewForm),
    /// Those of a form's blank, as JSON.
    Marks(String),
    /// Of a page of a form's blank, with all its marks, as PNG.
    BlankPicture(String, usize),
}

impl Task {
    fn run(self) -> Result<()> {
        let mut input = sys::unbuffered(io::stdin()).map_err(reading)?;
        let mut out = sys::unbuffered(io::stdout()).doing(SENDING)?;
        if !matches!(self, Self::Job(_)) {
            sys::set_deadline(SECONDS_TO_READ);
        }
        match self {
            Self::Job(task) => task.run(input, out),
            Self::SaveForm(form) => form.save(),
            Self::Marks(name) => serde_json::to_writer(out, &marks_of_form(&Form::named(&name)?)?)
                .map_err(io::Error::other)
                .doing(SENDING),
            Self::BlankPicture(name, page) => {
                let form = Form::named(&name)?;
                let file = if form.description.is_learnt() { SAME_PICTURE } else { BLANK_PDF };
                crate::job::load_background(&form.path(file), page)?
                    .pixels
                    .write_png(&mut out)
                    .doing(SENDING)
            }
            Self::Words => {
                let mut pdf = Vec::new();
                input.read_to_end(&mut pdf).map_err(reading)?;
                let texts = Document::open(pdf).map(|document| document.texts());
                out.write_all(texts.unwrap_or_default().join("\x0c").as_bytes()).doing(SENDING)
            }
        }
    }
}

/// The child's side. Returns the exit code.
pub fn perform(task: &str) -> u8 {
    logging::start(Reader::Server);
    sys::catch_cancel();
    sys::limit_memory(MEMORY);
    let task = serde_json::from_str(task)
        .map_err(|error| Error::Usage(format!("only the server runs this: {error}")));
    let Err(error) = task.and_then(Task::run) else { return 0 };
    log::error!("{error}");
    if matches!(error, Error::System { .. } | Error::Cancelled) { TRY_AGAIN } else { 1 }
}
