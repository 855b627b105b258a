//! Runs whole jobs for tests.

use super::prepare;
use crate::machine::testing::{Printed, model, print};
use crate::output::{Recording, Workspace, deliver};
use crate::report::{Error, Result, Stop, Verdict};
use crate::settings::{Options, PrintSettings, Purpose};

fn try_settings(id: &str, options: &str) -> Result<PrintSettings> {
    let options = Options::strict(Purpose::Print, options.split_whitespace())?;
    PrintSettings::new(&model(id), options, "Title\x1b@\x0c")
}

pub fn settings(id: &str, options: &str) -> PrintSettings {
    try_settings(id, options).unwrap()
}

pub fn record_with(settings: &PrintSettings, mut document: &[u8]) -> Result<Recording> {
    prepare(&mut document, settings, Workspace::temporary(&|_| {}))
}

/// `options` are parted by spaces.
pub fn record(id: &str, options: &str, document: &[u8]) -> Result<Recording> {
    record_with(&try_settings(id, options)?, document)
}

pub fn bytes_of(recording: Recording) -> Vec<u8> {
    let mut stream = Vec::new();
    deliver(recording, &mut stream, &mut drop).unwrap();
    stream
}

/// A stop is an error.
pub fn try_encode(id: &str, options: &str, document: &[u8]) -> Result<Vec<u8>> {
    let settings = try_settings(id, options)?;
    let recording = record_with(&settings, document)?;
    let verdict = Verdict::of(&recording.report.findings, settings.force);
    if verdict.prints() {
        Ok(bytes_of(recording))
    } else {
        Err(Error::Document(verdict.headline()))
    }
}

/// Encodes and prints, and insists that the printer had no complaint.
pub fn printed(id: &str, options: &str, document: impl AsRef<[u8]>) -> Printed {
    let printed = print(id, &try_encode(id, options, document.as_ref()).unwrap());
    assert_eq!(printed.summary.warnings, []);
    printed
}

/// The kinds that stop it, each once.
pub fn stops(id: &str, options: &str, document: impl AsRef<[u8]>) -> Vec<Stop> {
    let findings = record(id, options, document.as_ref()).unwrap().report.findings;
    Stop::ALL
        .into_iter()
        .filter(|&kind| findings.iter().any(|finding| finding.stop == Some(kind)))
        .collect()
}
