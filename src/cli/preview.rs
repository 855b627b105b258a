//! `pinfeed preview`: a stream as a printer takes it, or a document as pinfeed would print it.

use super::arguments::JobArguments;
use super::check::lines_of;
use super::files::{PreviewFiles, open_input, refuse_own_input, take_format_from_name};
use super::printing::{read_options, say_if_model_is_usual, settings_of, with_progress};
use crate::files::{Spool, spool};
use crate::input::{Encoding, Glance, glance};
use crate::job;
use crate::report::{Findings, Result, Verdict, reading};
use crate::settings::table::{self, KnownOption};
use crate::settings::{
    Kinds, Options, PreviewSettings, Purpose, model_named, name_and_value, preview_of_print,
};
use std::io::Seek;
use std::path::Path;

/// Whoever sets one of the panel's switches takes the file for a stream.
const SWITCHES: [KnownOption; 7] = [
    &table::PANEL_CODE_PAGE,
    &table::AUTO_CR,
    &table::AUTO_LF,
    &table::AGM,
    &table::DATA_BITS,
    &table::LINE_END,
    &table::INPUT_LANGUAGE,
];

pub fn preview(request: &JobArguments, output: Option<&Path>) -> Result<()> {
    let is_for = |purpose: Purpose, item: &String| purpose.find(name_and_value(item).0).is_some();
    let (only_for_print, for_preview): (Vec<String>, Vec<String>) = request
        .options
        .iter()
        .cloned()
        .partition(|item| is_for(Purpose::Print, item) && !is_for(Purpose::Preview, item));
    let mut look = read_options(Purpose::Preview, &for_preview)?;
    take_format_from_name(output, &mut look)?;
    let mut destination = PreviewFiles::new(output, look.value(&table::FORMAT))?;
    let mut input = open_input(request.file.as_deref())?;
    refuse_own_input(&input.0, output)?;
    let mut source = spool(&mut input)?;
    let has_switch = SWITCHES.iter().any(|&switch| look.spelling(switch).is_some());
    let encoding = look.value(&table::INPUT_ENCODING);
    let is_document = match glance(&mut source)? {
        _ if request.queue.is_some() || !only_for_print.is_empty() => true,
        Glance::Document => true,
        Glance::Unicode => !has_switch,
        // With no printer named, the one that it needs is worked out, as for any stream.
        Glance::Ascii => {
            !has_switch && (request.model.is_some() || look.value(&table::FORM).is_some())
        }
        Glance::EightBit => !has_switch && encoding.is_some(),
        // Its bytes would not be the stream's commands.
        Glance::Stream => {
            encoding.is_some_and(|named| !named.is_legacy() && named != Encoding::UTF_8)
        }
    };
    if is_document {
        return preview_document(request, source, look, &mut destination);
    }
    let model = request.model.as_deref().map(model_named).transpose()?;
    let settings = PreviewSettings::new(model.as_ref(), look)?;
    tell(&job::preview(&mut source, &settings, &mut destination)?);
    Ok(())
}

fn preview_document(
    request: &JobArguments,
    mut source: Spool,
    mut look: Options,
    destination: &mut PreviewFiles,
) -> Result<()> {
    // `Resolution` is the picture's here.
    let is_for_print = |item: &&String| {
        let name = name_and_value(item).0;
        let is_pictures = Purpose::Preview
            .find(name)
            .is_some_and(|found| !found.0.about().applies.intersects(Kinds::PRINTED));
        Purpose::Print.find(name).is_some() && !is_pictures
    };
    let items: Vec<String> = request.options.iter().filter(is_for_print).cloned().collect();
    let settings = settings_of(request, &items)?;
    say_if_model_is_usual(request);
    source.rewind().map_err(reading)?;
    let mut recording = with_progress(|workspace| job::prepare(&mut source, &settings, workspace))?;
    for line in lines_of(&Verdict::of(&recording.report.findings, settings.force)) {
        log::info!("{line}");
    }
    let model = &settings.target.model;
    for option in
        Purpose::Print.options().filter(|option| option.about().applies.contains(Kinds::PREVIEW))
    {
        look.remove(option);
    }
    let mut as_printed = preview_of_print(Some(model), &settings.options);
    as_printed.override_with(look);
    let preview = PreviewSettings::new(Some(model), as_printed)?;
    tell(&job::draw_recording(
        &mut recording.stream,
        recording.index,
        model,
        &preview,
        destination,
    )?);
    Ok(())
}

fn tell(findings: &Findings) {
    for finding in findings.iter() {
        log::warn!("{finding}");
    }
}
