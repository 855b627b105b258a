//! Runs whole jobs for tests.

use super::{Outlet, encode};
use crate::machine::testing::{Printed, model, print};
use crate::report::Result;
use crate::settings::{Options, PrintSettings, Purpose};

fn try_settings(id: &str, options: &str) -> Result<PrintSettings> {
    let options = Options::strict(Purpose::Print, options.split_whitespace())?;
    PrintSettings::new(&model(id), options, "Title\x1b@\x0c")
}

pub fn settings(id: &str, options: &str) -> PrintSettings {
    try_settings(id, options).unwrap()
}

/// `options` are parted by spaces.
pub fn try_encode(id: &str, options: &str, document: &[u8]) -> Result<Vec<u8>> {
    let settings = try_settings(id, options)?;
    let mut stream = Vec::new();
    encode(&mut &document[..], &settings, false, Outlet { out: &mut stream, on_form: &|_, _| {} })
        .map(|_| stream)
}

/// Encodes and prints, and insists that the printer had no complaint.
pub fn printed(id: &str, options: &str, document: impl AsRef<[u8]>) -> Printed {
    let printed = print(id, &try_encode(id, options, document.as_ref()).unwrap());
    assert_eq!(printed.summary.warnings, []);
    printed
}
