//! The tasks that are about one job, and need its printer's settings.

use super::Task;
use super::copying::{Copying, part_of};
use super::encoding::{Encoding, measure};
use crate::job::{self, Extent, Lot, Spool};
use crate::report::{Context, Error, Result, SENDING, reading};
use crate::serve::config::Printer;
use crate::serve::life::Job;
use crate::settings::table::{BLANK_FORMS, FORMAT};
use crate::settings::{
    Options, PreviewSettings, PrintSettings, Purpose, model_named, preview_of_print,
};
use crate::sys;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{BufWriter, Write};

const SECONDS_TO_ENCODE: u32 = 60 * 60;
const SECONDS_TO_DRAW: u32 = 10 * 60;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum View {
    /// Of one page, as PNG.
    Picture(u64),
    /// Of one page.
    Text(u64),
    Pdf,
}

#[derive(Serialize, Deserialize)]
pub enum Work {
    /// The output must be a file, which is then measured.
    Encode(Encoding),
    /// Writes lots. The stream must have so many `bytes`.
    Send {
        extent: Extent,
        bytes: u64,
    },
    Copy(Box<Copying>),
    Draw {
        view: View,
        options: Vec<String>,
    },
}

#[derive(Serialize, Deserialize)]
pub struct JobTask {
    printer: String,
    model: String,
    defaults: Vec<String>,
    options: Vec<String>,
    is_declared_pdf: bool,
    work: Work,
}

impl Task {
    pub fn new(printer: &Printer, job: &Job, work: Work) -> Self {
        Self::Job(Box::new(JobTask {
            printer: printer.name.clone(),
            model: printer.model_name.clone(),
            defaults: printer.options.clone(),
            options: job.options.clone(),
            is_declared_pdf: job.format == "application/pdf",
            work,
        }))
    }
}

impl JobTask {
    pub(super) fn run(self, input: File, out: File) -> Result<()> {
        let model = model_named(&self.model)?;
        let mut options = Options::lenient(Purpose::Print, &[&self.defaults], &self.options);
        options.align_for(&self.printer)?;
        let as_printed = preview_of_print(Some(&model), &options);
        let title = if let Work::Encode(encoding) = &self.work { &encoding.title[..] } else { "" };
        let settings = PrintSettings {
            is_declared_pdf: self.is_declared_pdf,
            ..PrintSettings::new(&model, options, title)?
        };
        match self.work {
            Work::Encode(encoding) => {
                sys::set_deadline(SECONDS_TO_ENCODE);
                let prepared = encoding.run(input, &out, &settings)?;
                let preview = PreviewSettings::new(Some(&model), as_printed)?;
                measure(out, prepared, &preview)
            }
            Work::Send { extent, bytes } => send(&input, out, &settings, extent, bytes),
            Work::Copy(copying) => {
                sys::set_deadline(SECONDS_TO_ENCODE);
                copying.run(input, &out, &settings, as_printed)
            }
            Work::Draw { view, options } => {
                sys::set_deadline(SECONDS_TO_DRAW);
                let mut look = as_printed;
                look.override_with(Options::strict(Purpose::Preview, options)?);
                draw(input, out, &settings, view, look)
            }
        }
    }
}

fn send(
    stream: &File,
    out: File,
    settings: &PrintSettings,
    extent: Extent,
    bytes: u64,
) -> Result<()> {
    let mut out = BufWriter::new(out);
    let mut take = |lot: Lot| {
        if sys::is_cancelled() {
            return Err(Error::Cancelled);
        }
        if lot.is_last && stream.metadata().map_err(reading)?.len() != bytes {
            return Err(Error::Document("its stream in the spool is damaged".into()));
        }
        crate::files::stored::store(&lot, &mut out).and_then(|()| out.flush()).doing(SENDING)
    };
    job::cut_into_lots(&mut { stream }, settings, extent, &mut take)
}

fn draw(
    stream: File,
    out: File,
    settings: &PrintSettings,
    view: View,
    mut look: Options,
) -> Result<()> {
    let only = |page| Extent { first_page: page, last_page: Some(page), known_bytes: 0 };
    let (format, extent, only_page) = match view {
        View::Picture(page) => ("png", Extent::WHOLE, Some(page)),
        View::Text(page) => ("txt", only(page), None),
        View::Pdf => ("pdf", Extent::WHOLE, None),
    };
    look.set(&FORMAT, format);
    if only_page.is_some() {
        // A job's pages are counted with its blank ones.
        look.set(&BLANK_FORMS, "Keep");
    }
    let mut stream = part_of(Spool::of_file(stream), settings, extent)?;
    let preview =
        PreviewSettings { only_page, ..PreviewSettings::new(Some(&settings.target.model), look)? };
    job::preview(&mut stream, &preview, &mut job::OneFile(out))
}
