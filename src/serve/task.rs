//! The work that the server leaves to a process of its own, where cancelling and the limits on time
//! and memory touch nothing else. The child reads standard input, writes standard output, and
//! reports on standard error as a CUPS filter does.

use super::config::Printer;
use super::life::{Job, Prepared};
use crate::error::{Context, Error, Result, SENDING, SPOOLING, reading};
use crate::job::{self, Encoded, Extent, Lot, Remainder, Spool};
use crate::logging::{self, Reader};
use crate::settings::table::{BLANK_FORMS, FORMAT};
use crate::settings::{
    Options, PreviewSettings, PrintSettings, Purpose, model_named, preview_of_print,
};
use crate::sys;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::PathBuf;

/// The hidden subcommand that runs `perform`.
pub const TASK_COMMAND: &str = "serve-task";
/// The exit code that blames the machine, and not the document.
pub const TRY_AGAIN: u8 = 75;
pub const MEASURED: &str = "MEASURED: ";
pub const FIRST_LINE: &str = "LINE: ";
const SECONDS_TO_ENCODE: u32 = 60 * 60;
const SECONDS_TO_DRAW: u32 = 10 * 60;
const LONGEST_LINE: usize = 200;
const MEMORY: u32 = 2000 << 20;

#[derive(Serialize, Deserialize)]
pub struct Encoding {
    pub title: String,
    pub is_test_page: bool,
    pub most_bytes: u64,
    /// The stream that came before it on a raw connection.
    pub earlier_part: Option<PathBuf>,
    /// Whether a part may follow it.
    pub may_go_on: bool,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum View {
    /// Of one page, as PNG.
    Picture(u64),
    /// Of one page.
    Text(u64),
    Pdf(Extent),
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
    Draw {
        view: View,
        options: Vec<String>,
    },
}

#[derive(Serialize, Deserialize)]
pub struct Task {
    printer: String,
    model: String,
    defaults: Vec<String>,
    options: Vec<String>,
    is_declared_pdf: bool,
    work: Work,
}

impl Task {
    pub fn new(printer: &Printer, job: &Job, work: Work) -> Self {
        Self {
            printer: printer.name.clone(),
            model: printer.model_name.clone(),
            defaults: printer.options.clone(),
            options: job.options.clone(),
            is_declared_pdf: job.format == "application/pdf",
            work,
        }
    }

    fn run(self) -> Result<()> {
        let input = sys::unbuffered(io::stdin()).map_err(reading)?;
        let out = sys::unbuffered(io::stdout()).doing(SENDING)?;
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
            Work::Draw { view, options } => {
                sys::set_deadline(SECONDS_TO_DRAW);
                let mut look = as_printed;
                look.override_with(Options::strict(Purpose::Preview, options)?);
                draw(input, out, &settings, view, look)
            }
        }
    }
}

impl Encoding {
    fn run(self, input: File, mut out: &File, settings: &PrintSettings) -> Result<Prepared> {
        let mut document = Spool::of_file(input);
        let remainder = self.remainder(&mut document, settings)?;
        let mut capped = Capped { file: out, room: Some(self.most_bytes) };
        // Where the paper runs on, a page of the document is not one of the stream.
        let on_form = &|_, line: &str| {
            if !settings.preferences.runs_on() {
                logging::write_line(&format!(
                    "{FIRST_LINE}{}",
                    logging::one_line(&line[..line.floor_char_boundary(LONGEST_LINE)])
                ));
            }
        };
        let printer = job::Printer { out: &mut capped, on_form };
        let encoded = match &remainder {
            _ if self.is_test_page => job::test_page(settings, printer).map(|()| Encoded::Pages),
            Some(remainder) => {
                remainder.send_with(&mut document, settings, printer).map(|()| Encoded::PassedOn)
            }
            None => job::encode(&mut document, settings, false, printer),
        };
        if capped.room.is_none() {
            return Err(Error::Document(
                "the job and its stream are larger than the spool's limit; send it in parts".into(),
            ));
        }
        let is_passed_on = encoded? == Encoded::PassedOn;
        let bytes = out.stream_position().doing(SENDING)?;
        let mut pages = 0;
        let mut count = |lot: Lot| {
            pages = lot.ends_page.unwrap_or(pages);
            Ok(())
        };
        out.rewind().doing(SENDING)?;
        job::cut_into_lots(&mut out, settings, Extent::WHOLE, &mut count)?;
        out.rewind().doing(SENDING)?;
        Ok(Prepared {
            pages,
            bytes,
            is_passed_on,
            alignment: settings.options.alignment,
            is_unfinished: is_passed_on
                && self.may_go_on
                && Remainder::of(&mut out, settings)?.is_unfinished,
            carried_bytes: remainder.map_or(0, |remainder| remainder.length()),
            ..Prepared::default()
        })
    }

    /// What the earlier part leaves, if the document goes on from there.
    fn remainder(
        &self,
        document: &mut Spool,
        settings: &PrintSettings,
    ) -> Result<Option<Remainder>> {
        let Some(path) = &self.earlier_part else { return Ok(None) };
        let remainder = Remainder::of(&mut File::open(path).map_err(reading)?, settings)?;
        Ok(remainder.is_continued_by(document)?.then_some(remainder))
    }
}

fn measure(stream: File, prepared: Prepared, preview: &PreviewSettings) -> Result<()> {
    log::set_max_level(log::LevelFilter::Error);
    // A stream that is too odd to preview can still be printed.
    let (pages, seconds) =
        job::pages_and_seconds(&mut Spool::of_file(stream), preview).unwrap_or_default();
    if sys::is_cancelled() {
        return Err(Error::Cancelled);
    }
    let measured =
        serde_json::to_string(&Prepared { pages: pages.max(prepared.pages), seconds, ..prepared });
    logging::write_line(&format!("{MEASURED}{}", measured.unwrap_or_default()));
    Ok(())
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
        job::message::store(&lot, &mut out).and_then(|()| out.flush()).doing(SENDING)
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
        View::Pdf(extent) => ("pdf", Extent { known_bytes: 0, ..extent }, None),
    };
    look.set(&FORMAT, format);
    if only_page.is_some() {
        // A job's pages are counted with its blank ones.
        look.set(&BLANK_FORMS, "Keep");
    }
    let mut stream = Spool::of_file(stream);
    if extent != Extent::WHOLE {
        let mut part = Spool::empty();
        let mut take = |lot: Lot| part.write_all(&lot.bytes).doing(SPOOLING);
        job::cut_into_lots(&mut stream, settings, extent, &mut take)?;
        stream = part;
    }
    let preview =
        PreviewSettings { only_page, ..PreviewSettings::new(Some(&settings.target.model), look)? };
    job::preview(&mut stream, &preview, &mut job::OneFile(out))
}

/// Takes no more than there is `room` for, which is `None` once it has refused.
struct Capped<'a> {
    file: &'a File,
    room: Option<u64>,
}

impl Write for Capped<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.room = self.room.and_then(|room| room.checked_sub(bytes.len() as u64));
        self.room.ok_or(io::ErrorKind::FileTooLarge)?;
        self.file.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The child's side. Returns the exit code.
pub fn perform(task: &str) -> u8 {
    logging::start(Reader::Cups);
    sys::catch_cancel();
    sys::limit_memory(MEMORY);
    let task = serde_json::from_str(task)
        .map_err(|error| Error::Usage(format!("only the server runs this: {error}")));
    let Err(error) = task.and_then(Task::run) else { return 0 };
    log::error!("{error}");
    if matches!(error, Error::System { .. } | Error::Cancelled) { TRY_AGAIN } else { 1 }
}
