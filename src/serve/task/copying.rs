//! A job as PDF: for the archive, for a virtual printer, or for an office printer.

use super::capped::Capped;
use crate::files::pdf::PdfFile;
use crate::job::{self, Extent, Lot, PdfCopy, Spool};
use crate::read::pdf::Excerpt;
use crate::report::{Context, Error, Result, SPOOLING, reading};
use crate::serve::archive::{Record, write_documents};
use crate::settings::forms::Form;
use crate::settings::table::{BACKGROUND, BLANK_FORMS, LOOK};
use crate::settings::{Options, PrintSettings, Purpose};
use regex_lite::Regex;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum CopyFor {
    /// Each page once, and a PDF's own.
    Archive,
    /// What the paper would show.
    VirtualPrinter,
    /// One plain PDF.
    OfficePrinter,
}

/// The input is the job's document.
#[derive(Clone, Serialize, Deserialize)]
pub struct Copying {
    pub purpose: CopyFor,
    pub stream: PathBuf,
    pub extent: Extent,
    /// A preview's options.
    pub look: Vec<String>,
    /// Off where the document is only a part, or has made an earlier child fail.
    pub reads_document: bool,
    pub record: Record,
    /// What a document's number looks like.
    pub pattern: Option<String>,
    pub most_bytes: u64,
}

pub(super) fn part_of(
    mut stream: Spool,
    settings: &PrintSettings,
    extent: Extent,
) -> Result<Spool> {
    let extent = Extent { known_bytes: 0, ..extent };
    if extent == Extent::WHOLE {
        return Ok(stream);
    }
    let mut part = Spool::empty();
    let mut take = |lot: Lot| part.write_all(&lot.bytes).doing(SPOOLING);
    job::cut_into_lots(&mut stream, settings, extent, &mut take)?;
    Ok(part)
}

impl Copying {
    pub(super) fn run(
        self,
        input: File,
        out: &File,
        settings: &PrintSettings,
        as_printed: Options,
    ) -> Result<()> {
        let (copy, mut stream) = self.pages(Spool::of_file(input), settings, as_printed)?;
        let mut capped = Capped { file: out, room: Some(self.most_bytes) };
        let pattern = self.pattern.as_deref().and_then(|pattern| Regex::new(pattern).ok());
        let written = match self.purpose {
            CopyFor::OfficePrinter => {
                write_whole(&copy, &self.record.title, &mut capped).doing(SPOOLING)
            }
            _ => write_documents(
                &copy,
                stream.as_mut().map(|stream| (stream, settings)),
                &self.record,
                pattern.as_ref(),
                &mut capped,
            ),
        };
        if capped.room.is_none() {
            return Err(Error::Document("its PDFs are larger than the spool's limit".into()));
        }
        written
    }

    /// With the stream that they are pictures of, unless they are the document's own.
    fn pages(
        &self,
        mut document: Spool,
        settings: &PrintSettings,
        as_printed: Options,
    ) -> Result<(PdfCopy, Option<Spool>)> {
        let is_for_archive = self.purpose == CopyFor::Archive;
        let runs_on = settings.preferences.runs_on();
        let is_page_for_page = settings.imposition.pages_per_form <= 1 && !runs_on;
        let mut own = if self.reads_document {
            PdfCopy::of_own_pages(&mut document, settings)?
        } else {
            None
        };
        if let Some(own) = own.as_mut().filter(|_| !is_for_archive && is_page_for_page) {
            own.put_in_order(&settings.order);
            own.keep_only(self.extent);
        }
        let is_wanted =
            is_for_archive || (self.purpose == CopyFor::OfficePrinter && is_page_for_page);
        if let Some(own) = own.take_if(|_| is_wanted) {
            return Ok((own, None));
        }
        let is_rearranged =
            settings.order.reverse || settings.order.copies.is_some_and(|copies| copies > 1);
        let mut stream = match is_for_archive && is_rearranged && self.reads_document {
            true => job::single_stream(&mut document, settings)?,
            false => part_of(
                Spool::of_file(File::open(&self.stream).map_err(reading)?),
                settings,
                self.extent,
            )?,
        };
        let mut copy = PdfCopy::of_stream(&mut stream, settings, self.look(settings, as_printed)?)?;
        own.into_iter().for_each(|own| copy.take_words_of(own));
        if runs_on {
            copy.join_texts();
        }
        Ok((copy, Some(stream)))
    }

    fn look(&self, settings: &PrintSettings, mut look: Options) -> Result<Options> {
        let blank = settings.options.form().and_then(Form::blank_picture);
        if let Some(blank) = blank.filter(|_| self.purpose != CopyFor::VirtualPrinter) {
            look.set(&BACKGROUND, &blank.to_string_lossy());
        }
        if self.purpose == CopyFor::OfficePrinter {
            look.is_for_laser = true;
            look.set(&LOOK, "Clean");
        }
        look.override_with(Options::strict(Purpose::Preview, &self.look)?);
        if self.pattern.is_some() {
            // A document's pages are counted with the blank ones.
            look.set(&BLANK_FORMS, "Keep");
        }
        Ok(look)
    }
}

fn write_whole(copy: &PdfCopy, title: &str, out: impl Write) -> std::io::Result<()> {
    let mut excerpt = Excerpt::new(&copy.document, PdfFile::new(BufWriter::new(out))?);
    copy.pages.iter().try_for_each(|&page| excerpt.add_page(page))?;
    excerpt.finish(title, |_| {})?.flush()
}
