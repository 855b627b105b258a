//! Parts a job's copy into its documents. This runs in a child.

use super::record::ArchiveRecord;
use crate::files::stored::store;
use crate::report::{Context, Result, SPOOLING};
use crate::serve::lifecycle::{NO_NAME, RAW_NAME};
use crate::serve::print_log::number_in;
use crate::serve::text::{start_of, with_single_spaces};
use regex_lite::Regex;
use std::collections::HashSet;
use std::io::Write;
use std::ops::Range;

/// Makes the PDF of some pages, with their record in it.
type PdfMaker<'a> = dyn FnMut(Range<usize>, &mut ArchiveRecord) -> Result<Vec<u8>> + 'a;

/// Past the first of these sizes only new words are kept, and past the second none.
const WHOLE_TEXT: usize = 64 << 10;
const LONGEST_TEXT: usize = 2 << 20;
const LONGEST_NAME: usize = 100;

fn shortened(text: &str) -> String {
    start_of(&with_single_spaces(text), LONGEST_NAME).into()
}

/// A page with a new number begins a document, and any other goes on with the last.
fn documents_in(texts: &[String], pattern: Option<&Regex>) -> Vec<(Option<String>, Range<usize>)> {
    let mut documents: Vec<(Option<String>, Range<usize>)> = Vec::new();
    for (page, text) in texts.iter().enumerate() {
        let number = pattern.and_then(|pattern| number_in(text, pattern));
        match documents.last_mut().filter(|last| number.is_none() || number == last.0) {
            Some(last) => last.1.end = page + 1,
            None => documents.push((number, page..page + 1)),
        }
    }
    documents
}

fn searchable(texts: &[String]) -> String {
    let mut seen = HashSet::new();
    let mut kept = String::new();
    for word in texts.iter().flat_map(|text| text.split_whitespace()) {
        let is_new = seen.insert(word);
        if kept.len() + word.len() < if is_new { LONGEST_TEXT } else { WHOLE_TEXT } {
            kept += word;
            kept.push(' ');
        }
    }
    kept
}

/// Writes each document's record, its PDF's length and its PDF. `texts` are those of the copy's
/// pages, and `make_pdf` is asked for these in their order.
pub fn write_documents(
    texts: &[String],
    of_job: &ArchiveRecord,
    pattern: Option<&Regex>,
    out: &mut impl Write,
    make_pdf: &mut PdfMaker,
) -> Result<()> {
    for (part, (number, pages)) in documents_in(texts, pattern).into_iter().enumerate() {
        let text = searchable(&texts[pages.clone()]);
        let mut record = ArchiveRecord { part, number, text, ..of_job.clone() };
        let is_unnamed = [RAW_NAME, NO_NAME].contains(&of_job.title.as_str());
        let first_line =
            texts[pages.start].lines().find(|line| line.contains(char::is_alphanumeric));
        if is_unnamed && let Some(line) = first_line {
            record.title = shortened(line);
        }
        let pdf = make_pdf(pages, &mut record)?;
        store(&(record, pdf.len() as u64), out).doing(SPOOLING)?;
        out.write_all(&pdf).doing(SPOOLING)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_document_goes_on_until_a_page_has_another_number() {
        let texts = ["Cover", "No. 17", "continued", "No. 17, page 3", "No. 18 for No. 17"]
            .map(String::from);
        let found = documents_in(&texts, Regex::new(r"No\. (\d+)").ok().as_ref());
        assert_eq!(found, [(None, 0..1), (Some("17".into()), 1..4), (Some("18".into()), 4..5)]);
        assert_eq!(documents_in(&texts, None), [(None, 0..5)]);
    }
}
