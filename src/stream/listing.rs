//! Lists a stream's commands, then its warnings, pages, bytes and modelled print time.

use super::survey::{Survey, describe};
use super::text_reading::survey_for;
use crate::files::Spool;
use crate::language::{Located, mnemonic};
use crate::machine::Machine;
use crate::report::{Context, Result, reading};
use crate::settings::PreviewSettings;
use serde_json::json;
use std::io::{self, Seek, Write};

const WRITING: &str = "write the listing";

pub fn inspect(
    source: &mut Spool,
    settings: &PreviewSettings,
    as_json: bool,
    out: &mut dyn Write,
) -> Result<()> {
    let survey = survey_for(source, settings, u64::MAX)?;
    source.rewind().map_err(reading)?;
    let mut reader = Machine::new(&survey.measures.model, &survey.measures.panel).reader(source);
    let mut bytes = 0;
    if as_json {
        write!(out, "{{\"commands\":[").doing(WRITING)?;
    }
    while let Some(next) = reader.read().map_err(reading)? {
        bytes += next.bytes.len() as u64;
        list(&next, as_json, out).doing(WRITING)?;
    }
    if as_json { close_json(&survey, bytes, out) } else { close_text(&survey, bytes, out) }
        .and_then(|()| out.flush())
        .doing(WRITING)
}

fn list(next: &Located, as_json: bool, out: &mut dyn Write) -> io::Result<()> {
    let Located { offset, command, bytes } = next;
    let name = mnemonic(command, bytes);
    if !as_json {
        return writeln!(out, "{offset:>8}  {name:<8} {command}");
    }
    let entry = json!({"offset": offset, "length": bytes.len(), "name": name, "meaning": command.to_string()});
    write!(out, "{}\n{entry}", if *offset == 0 { "" } else { "," })
}

fn close_json(survey: &Survey, bytes: u64, out: &mut dyn Write) -> io::Result<()> {
    let model = &survey.measures.model;
    let summary = &survey.summary;
    let hundredths = |seconds: f64| (seconds * 100.0).round() / 100.0;
    let warnings = summary
        .warnings
        .iter()
        .map(|w| json!({"offset": w.offset, "message": w.message, "count": w.count}));
    let fields = [
        ("warnings", warnings.collect()),
        ("model", json!(model.id)),
        ("language", json!(model.language_name())),
        ("pins", json!(model.head.pins())),
        ("carriage_inches", json!(model.carriage.in_inches())),
        ("pages", json!(survey.measures.inked.end - survey.measures.inked.start)),
        ("forms", json!(survey.measures.forms)),
        ("bytes", json!(bytes)),
        ("seconds", json!(hundredths(summary.seconds))),
        ("both_ways_seconds", json!(hundredths(summary.both_ways_seconds))),
    ];
    write!(out, "\n]")?;
    fields.iter().try_for_each(|(name, value)| write!(out, ",\n\"{name}\":{value}"))?;
    writeln!(out, "\n}}")
}

fn close_text(survey: &Survey, bytes: u64, out: &mut dyn Write) -> io::Result<()> {
    let summary = &survey.summary;
    let pages = survey.measures.inked.end - survey.measures.inked.start;
    writeln!(out, "\nwarnings: {}", summary.warnings.len())?;
    summary.warnings.iter().try_for_each(|warning| writeln!(out, "  {warning}"))?;
    writeln!(out, "printer: {} ({})", survey.measures.model.id, describe(&survey.measures.model))?;
    writeln!(out, "pages: {pages}")?;
    if survey.measures.forms > pages {
        writeln!(out, "blank forms before or after them: {}", survey.measures.forms - pages)?;
    }
    writeln!(out, "bytes: {bytes}\nmodelled print time: {:.1} s", summary.seconds)?;
    if summary.seconds > summary.both_ways_seconds + 0.05 {
        let both_ways = summary.both_ways_seconds;
        writeln!(out, "without the return trips of one-way printing: {both_ways:.1} s")?;
    }
    Ok(())
}
