//! The pages of a job's own PDF, to file or to send to an office printer.

use crate::files::pdf::{PdfExtras, PdfFile};
use crate::input::Input;
use crate::output::WantedPages;
use crate::read::pdf::{Document, Excerpt};
use crate::read::picture_page;
use crate::report::{Result, reading};
use crate::settings::{PageOrder, PrintSettings};
use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read, Write};
use std::ops::Range;

pub struct OwnPages {
    document: Document,
    /// The document's pages that were printed, in their order.
    pages: Vec<usize>,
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

impl OwnPages {
    /// `None` unless the document is a PDF that can be read, or a picture.
    pub fn of(mut document: &File, settings: &PrintSettings) -> Result<Option<Self>> {
        let mut pdf = Vec::new();
        match Input::of(&mut document, &settings.hints())? {
            Input::Pdf(mut file) => drop(file.read_to_end(&mut pdf).map_err(reading)?),
            Input::Picture(file) => pdf = picture_page::as_pdf(file, &settings.target)?,
            _ => return Ok(None),
        }
        let Ok(document) = Document::open(pdf) else { return Ok(None) };
        let pages = chosen_pages(document.page_count(), settings);
        let mut all = document.texts();
        let texts = pages.iter().map(|&page| std::mem::take(&mut all[page])).collect();
        Ok(Some(Self { document, pages, texts }))
    }

    /// As the printer would give them, with their copies.
    pub fn put_in_order(&mut self, order: &PageOrder) {
        let mut places: Vec<usize> = (0..self.pages.len()).collect();
        if order.reverse {
            places.reverse();
        }
        let copies = order.copies.unwrap_or(1) as usize;
        let places = if order.collate {
            places.repeat(copies)
        } else {
            places.iter().flat_map(|&place| std::iter::repeat_n(place, copies)).collect()
        };
        self.pages = places.iter().map(|&place| self.pages[place]).collect();
        self.texts = places.iter().map(|&place| self.texts[place].clone()).collect();
    }

    pub fn keep_only(&mut self, extent: WantedPages) {
        let kept = extent.among(self.pages.len());
        self.pages = self.pages.drain(kept.clone()).collect();
        self.texts = self.texts.drain(kept).collect();
    }

    /// A PDF of those at these `places`.
    pub fn write<W: Write>(
        &self,
        places: Range<usize>,
        heading: PdfExtras,
        out: W,
    ) -> io::Result<W> {
        let is_whole =
            BTreeSet::from_iter(&self.pages[places.clone()]).len() == self.document.page_count();
        let mut excerpt =
            Excerpt::new(&self.document, PdfFile::with_heading(out, heading)?, is_whole);
        for &page in &self.pages[places] {
            excerpt.add_page(page)?;
        }
        excerpt.finish()
    }
}
