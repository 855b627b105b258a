//! The steps from a document's pages to a form's dots.

use crate::forms::PaperCheck;
use crate::layout::impose::{Imposed, Imposition, impose, page_on_paper};
use crate::layout::moves::Moves;
use crate::layout::preprinted::{Blank, layout_changed};
use crate::layout::typeset::{Typeset, Typesetter};
use crate::printer::{Repertoire, Target};
use crate::read::pdf::{Document, ReadPage};
use crate::scene::text_of;
use crate::settings::PrintSettings;
use serde::{Deserialize, Serialize};

/// Where a page is to be read from.
#[derive(Clone, Serialize, Deserialize)]
pub enum PageSource {
    /// The job's own file, at this index.
    Own(usize),
    /// The first page of this PDF.
    Redrawn(Vec<u8>),
    /// A label that is used already.
    Nothing,
}

#[derive(Serialize, Deserialize)]
pub struct TypesetForm {
    pub typeset: Typeset,
    /// For each source, why something of it may be missing.
    pub doubts: Vec<Option<String>>,
}

pub struct Steps<'a> {
    read_page: &'a mut dyn FnMut(usize) -> Option<ReadPage>,
    blank: Option<Blank>,
    paper: Option<PaperCheck>,
    moves: &'a Moves,
    imposition: Imposition,
    target: &'a Target,
    typesetter: Typesetter<'a>,
    /// What has not yet been set of a long form.
    rest: Option<Imposed>,
}

impl<'a> Steps<'a> {
    pub fn new(
        read_page: &'a mut dyn FnMut(usize) -> Option<ReadPage>,
        blank: Option<Blank>,
        settings: &'a PrintSettings,
        repertoire: &'a Repertoire,
    ) -> Self {
        let imposition = settings.own_imposition();
        let is_page_for_form = imposition.labels.is_none()
            && imposition.pages_per_form <= 1
            && !settings.target.paper.is_roll;
        let form = if is_page_for_form { settings.options.form() } else { None };
        Self {
            read_page,
            blank: blank.filter(|blank| !blank.pages.is_empty()),
            paper: form.map(PaperCheck::of),
            moves: &settings.moves,
            imposition,
            target: &settings.target,
            typesetter: settings.typesetter(repertoire),
            rest: None,
        }
    }

    /// Adds to `whole_text` what the page says with its blank, if that is left out.
    fn read(&mut self, source: PageSource, whole_text: &mut String) -> Option<ReadPage> {
        let (mut reading, index) = match source {
            PageSource::Own(index) => ((self.read_page)(index)?, Some(index)),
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

    pub fn form(&mut self, sources: Vec<PageSource>) -> Option<TypesetForm> {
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
