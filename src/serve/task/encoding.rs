//! A job's document into its stream, which is then measured.

use super::capped::Capped;
use super::{FIRST_LINE, MEASURED};
use crate::job::{self, Encoded, Extent, Lot, Remainder, Spool};
use crate::report::logging;
use crate::report::{Context, Error, Result, SENDING, reading};
use crate::serve::life::Prepared;
use crate::serve::text::{start_of, with_single_spaces};
use crate::settings::{PreviewSettings, PrintSettings};
use crate::sys;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::Seek;
use std::path::PathBuf;

const LONGEST_LINE: usize = 200;

#[derive(Serialize, Deserialize)]
pub struct Encoding {
    pub title: String,
    pub is_test_page: bool,
    pub is_alignment_page: bool,
    pub most_bytes: u64,
    /// The stream that came before it on a raw connection.
    pub earlier_part: Option<PathBuf>,
    /// Whether a part may follow it.
    pub may_go_on: bool,
}

fn shortened(line: &str) -> String {
    logging::one_line(start_of(&with_single_spaces(line), LONGEST_LINE))
}

impl Encoding {
    pub(super) fn run(
        self,
        input: File,
        mut out: &File,
        settings: &PrintSettings,
    ) -> Result<Prepared> {
        let mut document = Spool::of_file(input);
        let remainder = self.remainder(&mut document, settings)?;
        let mut capped = Capped { file: out, room: Some(self.most_bytes) };
        // Where the paper runs on, a page of the document is not one of the stream.
        let on_form = &|_, line: &str| {
            if !settings.preferences.runs_on() {
                logging::write_line(&format!("{FIRST_LINE}{}", shortened(line)));
            }
        };
        let printer = job::Outlet { out: &mut capped, on_form };
        let encoded = match &remainder {
            _ if self.is_alignment_page => job::encode(
                &mut &crate::forms::alignment_page(settings)?.0[..],
                settings,
                false,
                printer,
            ),
            _ if self.is_test_page => job::test_page(settings, printer).map(|()| Encoded::Pages),
            Some(remainder) => {
                remainder.send_with(&mut document, settings, printer).map(|()| Encoded::PassedOn)
            }
            None => job::encode(&mut document, settings, false, printer),
        };
        if capped.room.is_none() {
            return Err(Error::Document(
                "the job and its stream are larger than the spool's limit; send it in parts".into(),
            ));
        }
        let is_passed_on = encoded? == Encoded::PassedOn;
        let bytes = out.stream_position().doing(SENDING)?;
        let mut pages = 0;
        let mut count = |lot: Lot| {
            pages = lot.ends_page.unwrap_or(pages);
            Ok(())
        };
        out.rewind().doing(SENDING)?;
        job::cut_into_lots(&mut out, settings, Extent::WHOLE, &mut count)?;
        out.rewind().doing(SENDING)?;
        Ok(Prepared {
            pages,
            bytes,
            is_passed_on,
            is_roll: settings.target.paper.is_roll,
            alignment: settings.options.alignment,
            is_unfinished: is_passed_on
                && self.may_go_on
                && Remainder::of(&mut out, settings)?.is_unfinished,
            carried_bytes: remainder.map_or(0, |remainder| remainder.length()),
            ..Prepared::default()
        })
    }

    /// What the earlier part leaves, if the document goes on from there.
    fn remainder(
        &self,
        document: &mut Spool,
        settings: &PrintSettings,
    ) -> Result<Option<Remainder>> {
        let Some(path) = &self.earlier_part else { return Ok(None) };
        let remainder = Remainder::of(&mut File::open(path).map_err(reading)?, settings)?;
        Ok(remainder.is_continued_by(document)?.then_some(remainder))
    }
}

pub(super) fn measure(stream: File, prepared: Prepared, preview: &PreviewSettings) -> Result<()> {
    log::set_max_level(log::LevelFilter::Error);
    // A stream that is too odd to preview can still be printed.
    let mut stream = Spool::of_file(stream);
    let (pages, seconds) = job::pages_and_seconds(&mut stream, preview).unwrap_or_default();
    let line = job::first_line(&mut stream, preview);
    if sys::is_cancelled() {
        return Err(Error::Cancelled);
    }
    let measured = serde_json::to_string(&(
        Prepared { pages: pages.max(prepared.pages), seconds, ..prepared },
        shortened(&line),
    ));
    logging::write_line(&format!("{MEASURED}{}", measured.unwrap_or_default()));
    Ok(())
}
