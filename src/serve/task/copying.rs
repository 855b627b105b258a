//! A job as PDF: for the archive, for a virtual printer, or for an office printer.

use super::capped::Capped;
use super::drawn_pages::DrawnPages;
use super::own_pages::OwnPages;
use crate::files::Spool;
use crate::files::pdf::PdfExtras;
use crate::job;
use crate::output::{WantedPages, Workspace};
use crate::report::{Context, Error, Result, SPOOLING, reading};
use crate::serve::archive::{ArchiveRecord, write_documents};
use crate::settings::forms::Form;
use crate::settings::table::{BACKGROUND, BLANK_FORMS, FORMAT, LOOK};
use crate::settings::{Options, PageOrder, PreviewSettings, PrintSettings, Purpose};
use regex_lite::Regex;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{BufWriter, Seek, Write};

/// A longer run that is parted into documents gets small files.
const MOST_PAGES_IN_FULL: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum CopyFor {
    /// Each page once, and a PDF's own.
    Archive,
    /// What the paper would show.
    VirtualPrinter,
    /// One plain PDF.
    OfficePrinter,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Copying {
    pub purpose: CopyFor,
    pub extent: WantedPages,
    /// A preview's options.
    pub look: Vec<String>,
    /// Off where the document is only a part, or has made an earlier child fail.
    pub reads_document: bool,
    pub record: ArchiveRecord,
    /// What a document's number looks like.
    pub pattern: Option<String>,
    pub most_bytes: u64,
}

enum Pages<'a> {
    Own(Box<OwnPages>),
    Drawn(Box<DrawnPages<'a>>),
}

impl Copying {
    pub(super) fn run(
        self,
        [document, stream, index, out]: [File; 4],
        settings: &PrintSettings,
        as_printed: Options,
    ) -> Result<()> {
        let pages = self.pages([document, stream, index], settings, as_printed)?;
        let mut capped = Capped { file: &out, room: Some(self.most_bytes) };
        let written = match self.purpose {
            CopyFor::OfficePrinter => self.write_whole(pages, &mut capped),
            CopyFor::Archive | CopyFor::VirtualPrinter => self.write_each(pages, &mut capped),
        };
        if capped.room.is_none() {
            return Err(Error::Document("its PDFs are larger than the spool's limit".into()));
        }
        written
    }

    fn write_whole(&self, pages: Pages, out: &mut impl Write) -> Result<()> {
        let heading = || PdfExtras { title: self.record.title.clone(), attachment: None };
        match pages {
            Pages::Own(own) => {
                let written = own.write(0..own.texts.len(), heading(), BufWriter::new(out));
                written.and_then(|mut out| out.flush()).doing(SPOOLING)
            }
            Pages::Drawn(mut drawn) => {
                let pdf = drawn.draw(0..drawn.texts.len(), &mut |_, _| Ok(heading()))?;
                out.write_all(&pdf).doing(SPOOLING)
            }
        }
    }

    fn write_each(&self, pages: Pages, out: &mut impl Write) -> Result<()> {
        let pattern = self.pattern.as_deref().and_then(|pattern| Regex::new(pattern).ok());
        match pages {
            Pages::Own(own) => write_documents(
                &own.texts,
                &self.record,
                pattern.as_ref(),
                out,
                &mut |places, record| {
                    let heading = record.as_heading(places.len(), None).doing(SPOOLING)?;
                    own.write(places, heading, Vec::new()).doing(SPOOLING)
                },
            ),
            Pages::Drawn(mut drawn) => {
                let texts = std::mem::take(&mut drawn.texts);
                if pattern.is_some() && texts.len() > MOST_PAGES_IN_FULL {
                    drawn.make_small();
                }
                write_documents(
                    &texts,
                    &self.record,
                    pattern.as_ref(),
                    out,
                    &mut |places, record| {
                        drawn.draw(places, &mut |pages, stream| {
                            record.as_heading(pages, Some(stream))
                        })
                    },
                )
            }
        }
    }

    fn pages<'a>(
        &self,
        [mut document, stream, index]: [File; 3],
        settings: &'a PrintSettings,
        as_printed: Options,
    ) -> Result<Pages<'a>> {
        let is_for_archive = self.purpose == CopyFor::Archive;
        let is_page_for_page =
            settings.imposition.pages_per_form <= 1 && !settings.preferences.runs_on();
        let mut own = if self.reads_document { OwnPages::of(&document, settings)? } else { None };
        if !is_for_archive
            && is_page_for_page
            && let Some(own) = &mut own
        {
            own.put_in_order(&settings.order);
            own.keep_only(self.extent);
        }
        let is_wanted =
            is_for_archive || (self.purpose == CopyFor::OfficePrinter && is_page_for_page);
        if let Some(own) = own.take_if(|_| is_wanted) {
            return Ok(Pages::Own(Box::new(own)));
        }
        let mut stream = Spool::of_file(stream);
        let mut index = Spool::of_file(index);
        let is_rearranged =
            settings.order.reverse || settings.order.copies.is_some_and(|copies| copies > 1);
        if is_for_archive && is_rearranged && self.reads_document {
            let order = PageOrder { copies: Some(1), reverse: false, ..settings.order.clone() };
            let once = PrintSettings { order, ..settings.clone() };
            document.rewind().map_err(reading)?;
            let recording = job::prepare(&mut document, &once, Workspace::temporary(&|_| {}))?;
            stream = recording.stream;
            index = recording.index;
        }
        let look =
            PreviewSettings::new(Some(&settings.target.model), self.look(settings, as_printed)?)?;
        let mut drawn = DrawnPages::new(stream, index, self.extent, settings, look)?;
        if let Some(own) = own {
            drawn.take_words(own.texts);
        }
        Ok(Pages::Drawn(Box::new(drawn)))
    }

    fn look(&self, settings: &PrintSettings, mut look: Options) -> Result<Options> {
        let blank = settings.options.form().and_then(Form::blank_picture);
        if let Some(blank) = blank
            && self.purpose != CopyFor::VirtualPrinter
        {
            look.set(&BACKGROUND, &blank.to_string_lossy());
        }
        if self.purpose == CopyFor::OfficePrinter {
            look.is_for_laser = true;
            look.set(&LOOK, "Clean");
        }
        look.override_with(Options::strict(Purpose::Preview, &self.look)?);
        look.set(&FORMAT, "pdf");
        if self.pattern.is_some() {
            // A document's pages are counted with the blank ones.
            look.set(&BLANK_FORMS, "Keep");
        }
        Ok(look)
    }
}
