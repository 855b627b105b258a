//! Prints a JPEG or PNG picture, which a worker decodes and sets.

use super::page_steps::PageSource;
use super::page_worker::{FileKind, PageSetter, SetterReply, SetterRequest};
use crate::output::Collator;
use crate::page::Tail;
use crate::report::{Context, Error, Result};
use crate::settings::PrintSettings;
use crate::worker::{Failure, Worker};
use std::fs::File;

fn too_large() -> Error {
    Error::Document("the picture is past the limits of time and memory; save a smaller one".into())
}

pub fn pages(file: &File, settings: &PrintSettings, collator: &mut Collator) -> Result<()> {
    let mut worker =
        Worker::<PageSetter>::start(&[file], None).doing("start the picture's reader")?;
    let mut ask = |request: SetterRequest| match worker.ask(&request) {
        Err(Failure::PastLimits) => Err(too_large()),
        reply => reply.map_err(Error::from),
    };
    ask(SetterRequest::open(FileKind::Picture, settings))?;
    collator.expect(1)?;
    let used_labels = settings.own_imposition().labels.map_or(0, |labels| labels.used);
    let mut sources = vec![PageSource::Nothing; used_labels];
    sources.push(PageSource::Own(0));
    loop {
        let SetterReply::Form(Some(form)) = ask(SetterRequest::Form(sources))? else {
            return Err(too_large());
        };
        let goes_on = form.typeset.page.tail == Tail::Continues;
        collator.add(form.typeset.page, form.typeset.findings, 1)?;
        if !goes_on {
            return Ok(());
        }
        sources = Vec::new();
    }
}
