//! The steps from a PDF's pages to a form's dots, which run in a worker.

use crate::forms::{PaperCheck, blank_of};
use crate::layout::impose::{Imposed, Imposition, impose, page_on_paper};
use crate::layout::moves::Moves;
use crate::layout::preprinted::{Blank, layout_changed};
use crate::layout::typeset::{Typeset, Typesetter};
use crate::printer::{Repertoire, Target};
use crate::read::pdf::{Document, PageReader, ReadPage, Unreadable};
use crate::report::{Result, reading};
use crate::scene::text_of;
use crate::settings::{Options, PrintSettings, Purpose, model_named};
use crate::worker::{Parent, Service, within_deadline};
use serde::{Deserialize, Serialize};
use std::io::Read;

pub type PageCount = Result<usize, Unreadable>;

/// Where a page is to be read from.
#[derive(Clone, Serialize, Deserialize)]
pub enum PageSource {
    /// The job's PDF, at this index.
    Own(usize),
    /// The first page of this PDF.
    Redrawn(Vec<u8>),
    /// A label that is used already.
    Nothing,
}

#[derive(Serialize, Deserialize)]
pub enum PdfRequest {
    /// This comes first.
    Open { model: String, options: Vec<String>, is_imposed: bool },
    /// With no sources, it asks for the next slice of a long form.
    Form(Vec<PageSource>),
}

impl PdfRequest {
    pub fn open(settings: &PrintSettings) -> Self {
        Self::Open {
            model: settings.target.model.id.into(),
            options: settings.options.items().collect(),
            is_imposed: settings.is_imposed,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub enum PdfReply {
    Opened(PageCount),
    Form(Option<Box<TypesetForm>>),
}

#[derive(Serialize, Deserialize)]
pub struct TypesetForm {
    pub typeset: Typeset,
    /// For each source, why something of it may be missing.
    pub doubts: Vec<Option<String>>,
}

/// Is given the PDF.
pub struct PdfSetter;

impl Service for PdfSetter {
    const NAME: &str = "pdf";
    type Request = PdfRequest;
    type Reply = PdfReply;

    fn serve(parent: &mut Parent<Self>) -> Result<()> {
        let PdfRequest::Open { model, options, is_imposed } = parent.request()? else {
            return Ok(());
        };
        let options = Options::strict(Purpose::Print, options)?;
        let settings =
            PrintSettings { is_imposed, ..PrintSettings::new(&model_named(&model)?, options, "")? };
        let mut bytes = Vec::new();
        let [mut pdf] = parent.files()?;
        pdf.read_to_end(&mut bytes).map_err(reading)?;
        let blank = within_deadline(2, || settings.options.form().map(blank_of).transpose())?;
        let document = match within_deadline(1, || Document::open(bytes)) {
            Ok(document) => document,
            Err(problem) => return parent.reply(PdfReply::Opened(Err(problem))),
        };
        parent.reply(PdfReply::Opened(Ok(document.page_count())))?;
        let repertoire = Repertoire::new(&settings.target.model, &settings.preferences.code_pages);
        let imposition = settings.own_imposition();
        let is_page_for_form = imposition.labels.is_none()
            && imposition.pages_per_form <= 1
            && !settings.target.paper.is_roll;
        let mut steps = Steps {
            reader: document.reader(),
            blank: blank.filter(|blank| !blank.pages.is_empty()),
            paper: settings.options.form().filter(|_| is_page_for_form).map(PaperCheck::of),
            moves: &settings.moves,
            imposition,
            target: &settings.target,
            typesetter: settings.typesetter(&repertoire),
            rest: None,
        };
        while let PdfRequest::Form(sources) = parent.request()? {
            let form = within_deadline(sources.len().max(1) as u32, || steps.form(sources));
            parent.reply(PdfReply::Form(form.map(Box::new)))?;
        }
        Ok(())
    }
}

struct Steps<'a, 'b> {
    reader: PageReader<'b>,
    blank: Option<Blank>,
    paper: Option<PaperCheck>,
    moves: &'a Moves,
    imposition: Imposition,
    target: &'a Target,
    typesetter: Typesetter<'a>,
    /// What has not yet been set of a long form.
    rest: Option<Imposed>,
}

impl Steps<'_, '_> {
    /// Adds to `whole_text` what the page says with its blank, if that is left out.
    fn read(&mut self, source: PageSource, whole_text: &mut String) -> Option<ReadPage> {
        let (mut reading, index) = match source {
            PageSource::Own(index) => (self.reader.read(index)?, Some(index)),
            PageSource::Redrawn(bytes) => (Document::open(bytes).ok()?.reader().read(0)?, None),
            PageSource::Nothing => return Some(ReadPage::default()),
        };
        if let Some(paper) = &self.paper {
            reading.findings.extend(paper.finding(reading.scene.size));
        }
        let moves =
            self.moves.on_page(page_on_paper(&reading.scene, &self.imposition, &self.target.paper));
        let mut of_blank = None;
        if let Some(blank) = &self.blank {
            *whole_text += &text_of(&reading.scene.letters);
            of_blank = match index {
                Some(index) => {
                    blank.leave_out(&mut reading.scene, index == 0, &|area| moves.moved(area))
                }
                None => Some(layout_changed(
                    "the form's blank cannot be left out of a page that is drawn as graphics",
                )),
            };
        }
        // A field across an edge stays where it is, and so may lie on a rule.
        reading.findings.extend(moves.apply(&mut reading.scene));
        reading.findings.extend(of_blank);
        Some(reading)
    }

    fn form(&mut self, sources: Vec<PageSource>) -> Option<TypesetForm> {
        let mut scenes = Vec::new();
        let mut doubts = Vec::new();
        let mut findings = Vec::new();
        let mut whole_text = String::new();
        for source in sources {
            let mut reading = self.read(source, &mut whole_text)?;
            self.typesetter.choose_tints(&mut reading.scene);
            scenes.push(reading.scene);
            doubts.push(reading.doubt);
            findings.extend(reading.findings);
        }
        if !scenes.is_empty() {
            self.rest = Some(impose(scenes, &self.imposition, self.target));
        }
        let mut slice = self.rest.as_mut()?.take_slice().or_else(|| self.rest.take())?;
        // What is wrong with the document explains what follows from it.
        slice.findings.splice(..0, findings);
        let mut typeset = self.typesetter.set(slice);
        // A document's number may be known only by its caption, which is on the paper.
        if !whole_text.is_empty() {
            typeset.page.text += &format!("\n{whole_text}");
        }
        Some(TypesetForm { typeset, doubts })
    }
}
