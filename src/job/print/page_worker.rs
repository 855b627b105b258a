//! The worker that reads a PDF or a picture, and sets its pages.

use super::page_steps::{PageSource, Steps, TypesetForm};
use crate::forms::blank_of;
use crate::layout::preprinted::Blank;
use crate::printer::Repertoire;
use crate::read::pdf::{Document, ReadPage, Unreadable};
use crate::read::picture_page::as_page;
use crate::report::{Result, reading};
use crate::settings::{Options, PrintSettings, Purpose, model_named};
use crate::worker::{Parent, Service, within_deadline};
use serde::{Deserialize, Serialize};
use std::io::Read;

pub type PageCount = Result<usize, Unreadable>;

#[derive(Serialize, Deserialize)]
pub enum FileKind {
    Pdf,
    Picture,
}

#[derive(Serialize, Deserialize)]
pub enum SetterRequest {
    /// This comes first.
    Open { model: String, options: Vec<String>, is_imposed: bool, kind: FileKind },
    /// With no sources, it asks for the next slice of a long form.
    Form(Vec<PageSource>),
}

impl SetterRequest {
    pub fn open(kind: FileKind, settings: &PrintSettings) -> Self {
        Self::Open {
            model: settings.target.model.id.into(),
            options: settings.options.items().collect(),
            is_imposed: settings.is_imposed,
            kind,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub enum SetterReply {
    Opened(PageCount),
    Form(Option<Box<TypesetForm>>),
}

/// Is given the file.
pub struct PageSetter;

impl Service for PageSetter {
    const NAME: &str = "pdf";
    type Request = SetterRequest;
    type Reply = SetterReply;

    fn serve(parent: &mut Parent<Self>) -> Result<()> {
        let SetterRequest::Open { model, options, is_imposed, kind } = parent.request()? else {
            return Ok(());
        };
        let options = Options::strict(Purpose::Print, options)?;
        let settings =
            PrintSettings { is_imposed, ..PrintSettings::new(&model_named(&model)?, options, "")? };
        let mut bytes = Vec::new();
        let [mut file] = parent.files()?;
        file.read_to_end(&mut bytes).map_err(reading)?;
        let blank = within_deadline(2, || settings.options.form().map(blank_of).transpose())?;
        if let FileKind::Picture = kind {
            let mut page = Some(within_deadline(1, || as_page(bytes, &settings.target))?);
            parent.reply(SetterReply::Opened(Ok(1)))?;
            return set_forms(parent, &mut |_| page.take(), blank, &settings);
        }
        let document = match within_deadline(1, || Document::open(bytes)) {
            Ok(document) => document,
            Err(problem) => return parent.reply(SetterReply::Opened(Err(problem))),
        };
        parent.reply(SetterReply::Opened(Ok(document.page_count())))?;
        let mut reader = document.reader();
        set_forms(parent, &mut |index| reader.read(index), blank, &settings)
    }
}

fn set_forms(
    parent: &Parent<PageSetter>,
    read_page: &mut dyn FnMut(usize) -> Option<ReadPage>,
    blank: Option<Blank>,
    settings: &PrintSettings,
) -> Result<()> {
    let repertoire = Repertoire::new(&settings.target.model, &settings.preferences.code_pages);
    let mut steps = Steps::new(read_page, blank, settings, &repertoire);
    while let SetterRequest::Form(sources) = parent.request()? {
        let form = within_deadline(sources.len().max(1) as u32, || steps.form(sources));
        parent.reply(SetterReply::Form(form.map(Box::new)))?;
    }
    Ok(())
}
