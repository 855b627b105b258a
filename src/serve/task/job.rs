//! The tasks that are about one job, and need its printer's settings.

use super::copying::Copying;
use super::encoding::EncodeWork;
use crate::files::Spool;
use crate::job;
use crate::report::Result;
use crate::serve::config::Printer;
use crate::serve::lifecycle::{Content, Job};
use crate::settings::table::{BLANK_FORMS, FORMAT};
use crate::settings::{
    Options, PreviewSettings, PrintSettings, Purpose, model_named, preview_of_print,
};
use serde::{Deserialize, Serialize};
use std::fs::File;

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
    Encode(EncodeWork),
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
    pub work: Work,
}

impl JobTask {
    pub fn new(printer: &Printer, job: &Job, work: Work) -> Self {
        Self {
            printer: printer.name.clone(),
            model: printer.model_name.clone(),
            defaults: printer.options.clone(),
            options: job.encoding_option().into_iter().chain(job.options_with_form()).collect(),
            is_imposed: job.content == Content::ImposedDocument,
            is_declared_pdf: job.format == "application/pdf",
            work,
        }
    }

    /// With the options for a preview of what they print.
    pub fn settings(&self) -> Result<(PrintSettings, Options)> {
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
        Ok((settings, as_printed))
    }
}

pub fn draw(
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
