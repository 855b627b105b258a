//! Pictures of a job's forms, as PDF, for a job that has no pages of its own.

use crate::files::Spool;
use crate::files::pdf::PdfExtras;
use crate::job::{self, Destination};
use crate::output::{Index, PartWriter, WantedPages};
use crate::render::{Background, Finished};
use crate::report::{Context, FormReport, Result, SPOOLING, reading};
use crate::settings::{PreviewSettings, PrintSettings};
use crate::stream::Measures;
use std::io::{self, Read, Seek};
use std::ops::Range;

/// Is told a PDF's number of pages, and given the stream that prints them.
type MakeHeading<'a> = dyn FnMut(usize, &mut dyn Read) -> io::Result<PdfExtras> + 'a;

pub struct DrawnPages<'a> {
    settings: &'a PrintSettings,
    look: PreviewSettings,
    background: Option<Background>,
    parts: PartWriter<Spool>,
    extent: WantedPages,
    /// Those within the extent.
    forms: Vec<FormReport>,
    /// The words of each.
    pub texts: Vec<String>,
}

impl<'a> DrawnPages<'a> {
    pub fn new(
        stream: Spool,
        mut index: Spool,
        extent: WantedPages,
        settings: &'a PrintSettings,
        look: PreviewSettings,
    ) -> Result<Self> {
        let all = Index::open(&mut index).and_then(|index| index.forms().collect());
        let mut all: Vec<FormReport> = all.map_err(reading)?;
        let mut forms: Vec<FormReport> = all.drain(extent.among(all.len())).collect();
        // A stream that prints nothing is shown as one blank form.
        forms.resize_with(forms.len().max(1), FormReport::default);
        let mut parts = PartWriter::new(stream, index).map_err(reading)?;
        if extent.first_page > 1 {
            parts.write_up_to(Some(extent.first_page - 1), &mut io::sink()).map_err(reading)?;
        }
        let texts = forms.iter_mut().map(|form| std::mem::take(&mut form.text)).collect();
        let background = look.load_background()?;
        let mut pages = Self { settings, look, background, parts, extent, forms, texts };
        if settings.preferences.runs_on() {
            pages.join_texts();
        }
        Ok(pages)
    }

    /// Each of a run's files has the fonts and the blank anew, and they would be most of it.
    pub fn make_small(&mut self) {
        self.look.look.is_small = true;
        if let Some(background) = &mut self.background {
            background.is_small = true;
        }
    }

    /// For the words of a PDF, which include those of its form's blank.
    pub fn take_words(&mut self, texts: Vec<String>) {
        self.texts = texts;
        if self.texts.len() != self.forms.len() || self.settings.preferences.runs_on() {
            self.join_texts();
        }
    }

    /// For pages that cannot be parted: the first has all the words.
    fn join_texts(&mut self) {
        self.texts = vec![self.texts.concat()];
        self.texts.resize(self.forms.len(), String::new());
    }

    /// A PDF of the forms at these `places`, which follow those of the last call.
    pub fn draw(
        &mut self,
        places: Range<usize>,
        make_heading: &mut MakeHeading,
    ) -> Result<Vec<u8>> {
        let last_page = if places.end == self.forms.len() {
            self.extent.last_page
        } else {
            Some(self.extent.first_page - 1 + places.end as u64)
        };
        let mut stream = Spool::empty();
        self.parts.write_up_to(last_page, &mut stream).doing(SPOOLING)?;
        let mut attached = Spool::empty();
        stream.rewind().and_then(|()| io::copy(&mut stream, &mut attached)).doing(SPOOLING)?;
        let measures =
            Measures::of_forms(&self.settings.target.model, &self.look.panel, &self.forms[places]);
        let mut pdf =
            Pdf { make_heading, stream: attached, heading: PdfExtras::default(), file: Vec::new() };
        job::draw(&mut stream, &measures, &self.look, self.background.as_ref(), &mut pdf)?;
        Ok(pdf.file)
    }
}

struct Pdf<'a, 'b> {
    make_heading: &'a mut MakeHeading<'b>,
    stream: Spool,
    heading: PdfExtras,
    file: Vec<u8>,
}

impl Destination for Pdf<'_, '_> {
    fn expect(&mut self, pages: u64) -> Result<()> {
        self.stream.rewind().doing(SPOOLING)?;
        self.heading = (self.make_heading)(pages as usize, &mut self.stream).doing(SPOOLING)?;
        Ok(())
    }

    fn heading(&mut self) -> PdfExtras {
        std::mem::take(&mut self.heading)
    }

    fn deliver(&mut self, mut file: Finished, _: Option<u64>) -> Result<()> {
        file.read_to_end(&mut self.file).map(drop).doing(SPOOLING)
    }
}
