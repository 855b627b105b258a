//! How long a job may be.

use crate::report::{Error, Result};
use crate::settings::PageOrder;

/// With copies counted. A box holds about 2,500.
pub const MOST_FORMS: u64 = 100_000;

pub fn too_many() -> Error {
    Error::Document(format!(
        "the job is longer than the limit of {MOST_FORMS} forms, copies included; send it in parts"
    ))
}

/// The forms that a document of `pages` fills. It is refused if it cannot stay within the limit.
pub fn check_limit(pages: u64, order: &PageOrder) -> Result<u64> {
    if pages > MOST_FORMS {
        return Err(too_many());
    }
    let selected = (1..=pages).filter(|&page| order.selects(page)).count() as u64;
    let forms = selected * u64::from(order.copies.unwrap_or(1));
    if forms > MOST_FORMS { Err(too_many()) } else { Ok(forms) }
}
