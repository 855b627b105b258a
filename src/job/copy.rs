//! A job as a PDF, to file or to send to an office printer: a PDF's own pages, or else a preview.

use super::preview::{OneFile, preview};
use super::print::{encode, own_pdf};
use super::{Extent, Outlet, Spool};
use crate::read::pdf::Document;
use crate::report::{Context, Error, Result, SPOOLING, reading};
use crate::settings::table::{BACKGROUND, FORMAT};
use crate::settings::{Options, PageOrder, PreviewSettings, PrintSettings};
use std::io::{Read, Seek};

pub struct PdfCopy {
    pub document: Document,
    /// The document's pages that were printed, in their order.
    pub pages: Vec<usize>,
    /// The words of each of those.
    pub texts: Vec<String>,
}

/// The pages of a PDF that the job's ranges choose, each once and in the file's order.
fn chosen_pages(count: usize, settings: &PrintSettings) -> Vec<usize> {
    let imposition = &settings.imposition;
    let used = imposition.labels.map_or(0, |labels| labels.used);
    let form_of = |page: usize| (page + used) / imposition.pages_per_form.max(1) + 1;
    (0..count).filter(|&page| settings.order.selects(form_of(page) as u64)).collect()
}

fn drawn(stream: &mut Spool, settings: &PrintSettings, look: Options) -> Result<Vec<u8>> {
    let mut file = tempfile::tempfile().doing(SPOOLING)?;
    let settings = PreviewSettings::new(Some(&settings.target.model), look)?;
    preview(stream, &settings, &mut OneFile(file.try_clone().doing(SPOOLING)?))?;
    let mut bytes = Vec::new();
    file.rewind().and_then(|()| file.read_to_end(&mut bytes)).map_err(reading)?;
    Ok(bytes)
}

impl PdfCopy {
    /// `None` unless the document is a PDF that can be read, or a picture.
    pub fn of_own_pages(source: &mut Spool, settings: &PrintSettings) -> Result<Option<Self>> {
        let Some(document) = own_pdf(source, settings)?.and_then(|pdf| Document::open(pdf).ok())
        else {
            return Ok(None);
        };
        let pages = chosen_pages(document.page_count(), settings);
        let mut all = document.texts();
        let texts = pages.iter().map(|&page| std::mem::take(&mut all[page])).collect();
        Ok(Some(Self { document, pages, texts }))
    }

    /// `look` is a preview's options.
    pub fn of_stream(
        stream: &mut Spool,
        settings: &PrintSettings,
        mut look: Options,
    ) -> Result<Self> {
        look.set(&FORMAT, "pdf");
        let document = Document::open(drawn(stream, settings, look.clone())?);
        let document =
            document.map_err(|_| Error::Document("its preview cannot be read".into()))?;
        look.set(&FORMAT, "txt");
        look.remove(&BACKGROUND);
        let text = String::from_utf8_lossy(&drawn(stream, settings, look)?).into_owned();
        let mut texts: Vec<String> = text.split('\x0c').map(String::from).collect();
        let pages: Vec<usize> = (0..document.page_count()).collect();
        let surplus = texts.split_off(texts.len().min(pages.len())).concat();
        texts.resize(pages.len(), String::new());
        texts.last_mut().into_iter().for_each(|last| last.push_str(&surplus));
        Ok(Self { document, pages, texts })
    }

    /// A stream has a PDF's words only as dots, so they are taken from the PDF.
    pub fn take_words_of(&mut self, own: Self) {
        let is_page_for_page = own.texts.len() == self.texts.len();
        self.texts = own.texts;
        if !is_page_for_page {
            self.join_texts();
        }
    }

    /// For pages that cannot be parted: the first has all the words.
    pub fn join_texts(&mut self) {
        self.texts = vec![self.texts.concat()];
        self.texts.resize(self.pages.len(), String::new());
    }

    /// Own pages as the printer would give them, with their copies.
    pub fn put_in_order(&mut self, order: &PageOrder) {
        let mut places: Vec<usize> = (0..self.pages.len()).collect();
        if order.reverse {
            places.reverse();
        }
        let copies = order.copies.unwrap_or(1) as usize;
        let places = match order.collate {
            true => places.repeat(copies),
            false => places.iter().flat_map(|&place| std::iter::repeat_n(place, copies)).collect(),
        };
        self.pages = places.iter().map(|&place| self.pages[place]).collect();
        self.texts = places.iter().map(|&place| self.texts[place].clone()).collect();
    }

    pub fn keep_only(&mut self, extent: Extent) {
        let last = extent.last_page.map_or(usize::MAX, |last| last as usize);
        let skipped = extent.first_page.saturating_sub(1) as usize;
        self.pages.truncate(last);
        self.texts.truncate(last);
        self.pages.drain(..skipped.min(self.pages.len()));
        self.texts.drain(..skipped.min(self.texts.len()));
    }
}

/// A document's stream with each page once, and in its own order.
pub fn single_stream(source: &mut Spool, settings: &PrintSettings) -> Result<Spool> {
    let order = PageOrder { copies: Some(1), reverse: false, ..settings.order.clone() };
    let mut stream = Spool::empty();
    source.rewind().map_err(reading)?;
    let printer = Outlet { out: &mut stream, on_form: &|_, _| {} };
    encode(source, &PrintSettings { order, ..settings.clone() }, false, printer)?;
    Ok(stream)
}
