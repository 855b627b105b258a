//! The tasks that are about one job, and need its printer's settings.

use super::copying::Copying;
use super::encoding::{Encoding, index_again};
use super::{Reply, ServerTask, Task};
use crate::files::Spool;
use crate::job;
use crate::report::{Result, now_and_then};
use crate::serve::config::Printer;
use crate::serve::lifecycle::Job;
use crate::settings::table::{BLANK_FORMS, FORMAT};
use crate::settings::{
    Options, PreviewSettings, PrintSettings, Purpose, model_named, preview_of_print,
};
use crate::sys;
use crate::worker::Parent;
use serde::{Deserialize, Serialize};
use std::fs::File;

const SECONDS_TO_ENCODE: u32 = 60 * 60;
const SECONDS_TO_DRAW: u32 = 10 * 60;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum View {
    /// Of one page, as PNG.
    Picture(u64),
    Pdf,
}

/// Each with the files that it is given.
#[derive(Serialize, Deserialize)]
pub enum Work {
    /// The document; and the stream and the index to write.
    Encode(Encoding),
    /// The stream, and the index to write.
    Index { first_lines: Vec<String> },
    /// The document, the stream and the index; and the copy to write.
    Copy(Box<Copying>),
    /// The stream and the index; and the picture to write.
    Draw { view: View, options: Vec<String> },
}

#[derive(Serialize, Deserialize)]
pub struct JobTask {
    printer: String,
    model: String,
    defaults: Vec<String>,
    options: Vec<String>,
    is_declared_pdf: bool,
    is_imposed: bool,
    work: Work,
}

impl Task {
    pub fn new(printer: &Printer, job: &Job, work: Work) -> Self {
        Self::Job(Box::new(JobTask {
            printer: printer.name.clone(),
            model: printer.model_name.clone(),
            defaults: printer.options.clone(),
            options: job.encoding_option().into_iter().chain(job.options_with_form()).collect(),
            is_imposed: job.is_imposed,
            is_declared_pdf: job.format == "application/pdf",
            work,
        }))
    }
}

impl JobTask {
    pub(super) fn run(self, parent: &mut Parent<ServerTask>) -> Result<()> {
        let model = model_named(&self.model)?;
        let mut options = Options::lenient(Purpose::Print, &[&self.defaults], &self.options);
        options.align_for(&self.printer)?;
        let as_printed = preview_of_print(Some(&model), &options);
        let title = if let Work::Encode(encoding) = &self.work { &encoding.title[..] } else { "" };
        let may_go_on = matches!(&self.work, Work::Encode(encoding) if encoding.may_go_on);
        let settings = PrintSettings {
            may_go_on,
            is_imposed: self.is_imposed,
            is_declared_pdf: self.is_declared_pdf,
            ..PrintSettings::new(&model, options, title)?
        };
        sys::set_deadline(SECONDS_TO_ENCODE);
        match self.work {
            Work::Encode(encoding) => {
                let files = parent.files()?;
                let progress =
                    now_and_then(|progress| drop(parent.reply(Reply::Progress(progress))));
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
}

fn draw(
    [stream, index, out]: [File; 3],
    settings: &PrintSettings,
    view: View,
    mut look: Options,
) -> Result<()> {
    let (format, only_page) = match view {
        View::Picture(page) => ("png", Some(page)),
        View::Pdf => ("pdf", None),
    };
    look.set(&FORMAT, format);
    if only_page.is_some() {
        // A job's pages are counted with its blank ones.
        look.set(&BLANK_FORMS, "Keep");
    }
    let model = &settings.target.model;
    let preview = PreviewSettings { only_page, ..PreviewSettings::new(Some(model), look)? };
    let mut out = job::OneFile(out);
    job::draw_recording(&mut Spool::of_file(stream), index, model, &preview, &mut out).map(drop)
}
