//! `pinfeed check`: what a job would take, and what would stop it.

use super::arguments::JobArguments;
use super::files::{open_input, show};
use super::printing::{say_if_model_is_usual, settings_of, stopped, with_progress};
use crate::job;
use crate::output::{Index, Recording};
use crate::printer::TimeUse;
use crate::report::logging::one_line;
use crate::report::{Finding, Report, Result, Verdict};
use serde_json::json;
use std::io::{self, Write};

pub fn check(request: &JobArguments, as_json: bool) -> Result<()> {
    let settings = settings_of(request, &request.options)?;
    say_if_model_is_usual(request);
    let mut source = open_input(request.file.as_deref())?;
    let recording = with_progress(|workspace| job::prepare(&mut source, &settings, workspace))?;
    let verdict = Verdict::of(&recording.report.findings, settings.force);
    let model = settings.target.model.id;
    let shown = show(|out| {
        if as_json {
            write_json(model, recording, &verdict, out)
        } else {
            write_text(model, &recording.report, &verdict, out)
        }
    });
    if verdict.prints() { shown } else { Err(stopped(&verdict, "nothing would be printed")) }
}

/// Each finding on a line, with what it does to the job.
pub fn lines_of(verdict: &Verdict) -> Vec<String> {
    let line = |finding: &Finding, stops: bool| match finding.stop {
        Some(kind) if stops => format!("stop ({kind}): {finding}"),
        Some(kind) => format!("forced ({kind}): {finding}"),
        None => format!("note: {finding}"),
    };
    let stops = verdict.stops.iter().map(|stop| line(stop, true));
    stops.chain(verdict.notes.iter().map(|note| line(note, false))).collect()
}

fn write_text(
    model: &str,
    report: &Report,
    verdict: &Verdict,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "printer: {model}")?;
    writeln!(out, "pages: {}", report.pages)?;
    writeln!(out, "bytes: {}", report.bytes)?;
    writeln!(out, "modelled print time: {:.1} s", report.seconds)?;
    for line in lines_of(verdict) {
        writeln!(out, "{}", one_line(&line))?;
    }
    if verdict.prints() {
        writeln!(out, "Nothing stops it.")?;
    }
    Ok(())
}

fn hundredths(seconds: f64) -> f64 {
    (seconds * 100.0).round() / 100.0
}

fn write_json(
    model: &str,
    recording: Recording,
    verdict: &Verdict,
    out: &mut dyn Write,
) -> io::Result<()> {
    let report = &recording.report;
    let describe = |finding: &Finding| {
        json!({
            "kind": finding.stop,
            "stop": verdict.stops.contains(finding),
            "page": finding.first_page(),
            "pages": Vec::from_iter(finding.pages.iter().cloned().flatten()),
            "cause": finding.cause,
            "example": finding.example,
            "cure": finding.cure,
            "message": finding.to_string(),
        })
    };
    let time_spent =
        TimeUse::NAMED.map(|(time_use, name)| (name, hundredths(report.time_spent.on(time_use))));
    let fields = [
        ("model", json!(model)),
        ("prints", json!(verdict.prints())),
        ("force", json!(verdict.needed.to_string())),
        ("pages", json!(report.pages)),
        ("bytes", json!(report.bytes)),
        ("seconds", json!(hundredths(report.seconds))),
        ("seconds_by_use", time_spent.into_iter().collect()),
        ("options", json!(report.settings)),
        ("findings", verdict.stops.iter().chain(&verdict.notes).map(describe).collect()),
    ];
    write!(out, "{{")?;
    for (name, value) in fields {
        writeln!(out, "\"{name}\":{value},")?;
    }
    write!(out, "\"forms\":[")?;
    for (at, form) in Index::open(recording.index)?.forms().enumerate() {
        let form = form?;
        let entry = json!({
            "offset": form.bytes.start,
            "bytes": form.bytes.end - form.bytes.start,
            "seconds": hundredths(form.seconds),
            "dots": form.dots,
            "first_line": form.first_line().trim(),
        });
        write!(out, "{}\n{entry}", if at == 0 { "" } else { "," })?;
    }
    writeln!(out, "\n]}}")
}
