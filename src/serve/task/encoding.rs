//! A job's document into its stream and that stream's index.

use crate::files::Spool;
use crate::forms::alignment_page;
use crate::output::{Recording, Workspace};
use crate::report::{Finding, Progress, Result, Stop, Verdict, reading};
use crate::serve::lifecycle::{Content, Prepared};
use crate::serve::text::{start_of, with_single_spaces};
use crate::settings::PrintSettings;
use crate::settings::forms::Form;
use crate::stream::ContinuedStream;
use crate::{job, test_page};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{Seek, SeekFrom};
use std::path::PathBuf;

const LONGEST_LINE: usize = 200;

#[derive(Serialize, Deserialize)]
pub struct EncodeWork {
    pub title: String,
    pub content: Content,
    pub most_bytes: u64,
    pub earlier_part: Option<EarlierPart>,
    /// Whether a part may follow it.
    pub may_go_on: bool,
    pub first_form_digest: Option<u32>,
}

/// The stream that came before it on a raw connection.
#[derive(Serialize, Deserialize)]
pub struct EarlierPart {
    pub stream: PathBuf,
    pub index: PathBuf,
    pub is_unfinished: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Encoded {
    pub prepared: Prepared,
    pub verdict: Verdict,
    pub first_line: String,
}

pub fn shortened(line: &str) -> String {
    start_of(&with_single_spaces(line), LONGEST_LINE).into()
}

impl EncodeWork {
    pub(super) fn run(
        self,
        [document, stream, index]: [File; 3],
        settings: &PrintSettings,
        progress: &dyn Fn(Progress),
    ) -> Result<Encoded> {
        let mut document = Spool::of_file(document);
        let continued = self.continued(&mut document, settings)?;
        let workspace = Workspace {
            stream: Spool::of_file(stream),
            index: Spool::of_file(index),
            room: (self.most_bytes, "the spool's limit"),
            progress,
        };
        let Recording { mut index, mut report, .. } = if self.content == Content::AlignmentPage {
            job::prepare(&mut &alignment_page(settings)?.0[..], settings, workspace)?
        } else if self.content == Content::TestPage {
            job::prepare_with(settings, workspace, |recorder| {
                test_page::record(settings, recorder)
            })?
        } else if let Some(continued) = &continued {
            job::prepare_with(settings, workspace, |recorder| {
                continued.record_with(document, settings, recorder)
            })?
        } else {
            job::prepare(&mut document, settings, workspace)?
        };
        let form_digest = settings.options.form().map_or(0, Form::digest);
        if self.first_form_digest.is_some_and(|first| first != form_digest) {
            let cause = "the form has been changed since this was first printed, so the paper may not be the same";
            report.findings.add(Finding::stop(
                Stop::Layout,
                cause,
                "compare its picture with the filed copy",
            ));
        }
        let prepared = Prepared {
            pages: report.pages,
            seconds: report.seconds,
            bytes: report.bytes,
            index_bytes: index.seek(SeekFrom::End(0)).map_err(reading)?,
            is_passed_on: report.is_passed_on,
            is_unfinished: report.is_passed_on && self.may_go_on && report.is_unfinished,
            carried_bytes: continued.map_or(0, |continued| continued.length()),
            alignment: settings.options.alignment,
            stamp: 0,
            form_digest,
            is_roll: settings.target.paper.is_roll,
        };
        let verdict = Verdict::of(&report.findings, settings.force);
        Ok(Encoded { prepared, verdict, first_line: shortened(&report.first_line) })
    }

    /// What the earlier part leaves, if the document goes on from there.
    fn continued(
        &self,
        document: &mut Spool,
        settings: &PrintSettings,
    ) -> Result<Option<ContinuedStream>> {
        let Some(earlier) = &self.earlier_part else { return Ok(None) };
        let stream = File::open(&earlier.stream).map_err(reading)?;
        let index = File::open(&earlier.index).map_err(reading)?;
        let continued =
            ContinuedStream::of(stream, index, earlier.is_unfinished, settings).map_err(reading)?;
        Ok(continued.is_continued_by(document)?.then_some(continued))
    }
}

/// For a stream whose index is missing, as those of 0.3 are. That kept each page's first line.
pub(super) fn index_again(
    [stream, index]: [File; 2],
    first_lines: &[String],
    settings: &PrintSettings,
) -> Result<()> {
    let workspace = Workspace { index: Spool::of_file(index), ..Workspace::temporary(&|_| {}) };
    job::prepare_with(settings, workspace, |recorder| {
        for line in first_lines {
            recorder.expect_text(line);
        }
        recorder.add_stream(stream)
    })
    .map(drop)
}
