//! Writes a document for the backend: its ticket, its length and its bytes.

use crate::cups::document::{FilterDocument, read_commands};
use crate::cups::invocation::Invocation;
use crate::cups::ppd_reader::Ppd;
use crate::devices::Ticket;
use crate::files::spool;
use crate::files::stored::store;
use crate::report::{Context, Result, SENDING, reading};
use crate::settings::table::{CONTROL_CODES, COPIES, PAGE_SIZE};
use crate::settings::{ControlCodes, Purpose, name_and_value, slip_of_the_hand};
use crate::sys;
use std::io::{self, Seek, SeekFrom};

/// The job's own. The defaults are the server's, where the web page can change them too.
fn options(job: &Invocation, ppd: &Ppd, is_raw: bool) -> Vec<String> {
    let mut items = job.items_for_us();
    items.retain(|item| {
        Purpose::Print.find(name_and_value(item).0).is_some() || slip_of_the_hand(item).is_some()
    });
    items.retain(|item| !Purpose::Print.sets(item, &COPIES));
    let mut read = job.options(Purpose::Print, Some(ppd));
    if read.keep_length_of_forms() {
        items.retain(|item| !Purpose::Print.sets(item, &PAGE_SIZE));
    }
    if is_raw && read.value(&CONTROL_CODES) == ControlCodes::Auto {
        items.retain(|item| !Purpose::Print.sets(item, &CONTROL_CODES));
        items.push("ControlCodes=Printer".into());
    }
    if job.copies > 1 {
        items.push(format!("copies={}", job.copies));
    }
    items
}

pub fn pass_on(job: &Invocation, mut document: FilterDocument, ppd: &Ppd) -> Result<()> {
    let mut bytes = spool(&mut document.bytes)?;
    let length = bytes.seek(SeekFrom::End(0)).map_err(reading)?;
    bytes.rewind().map_err(reading)?;
    let is_test_page = document.is_commands && read_commands(&mut bytes)?.0;
    if length == 0 || (document.is_commands && !is_test_page) {
        log::warn!("the document has nothing to print");
        return Ok(());
    }
    let ticket = Ticket {
        uuid: job.uuid().unwrap_or_default(),
        cups_id: job.job_id,
        user: job.user.to_string_lossy().into_owned(),
        title: job.title.clone(),
        options: options(job, ppd, document.is_raw),
        is_declared_pdf: document.is_declared_pdf,
        is_imposed: document.is_imposed,
        is_test_page,
        ..Ticket::default()
    };
    let mut out = sys::unbuffered(io::stdout()).doing(SENDING)?;
    store(&(ticket, if is_test_page { 0 } else { length }), &mut out).doing(SENDING)?;
    if !is_test_page {
        io::copy(&mut bytes, &mut out).doing(SENDING)?;
    }
    Ok(())
}
