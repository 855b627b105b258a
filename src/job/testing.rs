//! Runs whole jobs for tests.

use super::{Printer, encode};
use crate::error::Result;
use crate::machine::testing::{Printed, model, print};
use crate::settings::{Options, PrintSettings, Purpose};

/// `options` are parted by spaces.
pub fn try_encode(id: &str, options: &str, document: &[u8]) -> Result<Vec<u8>> {
    let settings = PrintSettings::new(
        &model(id),
        Options::strict(Purpose::Print, options.split_whitespace())?,
        "Title\x1b@\x0c",
    )?;
    let mut stream = Vec::new();
    encode(&mut &document[..], &settings, false, Printer { out: &mut stream, on_form: &|_| {} })
        .map(|()| stream)
}

/// Encodes and prints, and insists that the printer had no complaint.
pub fn printed(id: &str, options: &str, document: impl AsRef<[u8]>) -> Printed {
    let printed = print(id, &try_encode(id, options, document.as_ref()).unwrap());
    assert_eq!(printed.summary.warnings, []);
    printed
}
