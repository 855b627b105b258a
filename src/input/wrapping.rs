//! Takes off what is wrapped round a document: compression, a job language's header, or a web
//! server's stray output.

use crate::files::Spool;
use crate::report::{Error, Result, reading};
use flate2::read::MultiGzDecoder;
use std::io::{Cursor, Read, Seek, SeekFrom};

/// A PDF begins within this many bytes, and ends as near to the end.
const LONGEST_WRAPPING: u64 = 64 << 10;
/// Enough to hold any signature.
const SNIFFED_BYTES: u64 = 4096;
const GZIP: &[u8] = b"\x1F\x8B\x08";
const JOB_LANGUAGE: &[u8] = b"\x1B%-12345X";

/// Takes the first bytes of an input.
pub fn sniff(source: &mut dyn Read) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    source.take(SNIFFED_BYTES).read_to_end(&mut start).map_err(reading).map(|_| start)
}

pub fn is_packed(start: &[u8]) -> bool {
    start.starts_with(GZIP)
}

/// CUPS types a compressed file by its contents, and may then hand it on still compressed.
pub fn unpacked<'a>(source: &'a mut dyn Read) -> Result<Box<dyn Read + 'a>> {
    let start = sniff(source)?;
    let is_packed = is_packed(&start);
    let whole = Cursor::new(start).chain(source);
    Ok(if is_packed { Box::new(MultiGzDecoder::new(whole)) } else { Box::new(whole) })
}

fn find(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes.windows(wanted.len()).position(|window| window == wanted)
}

/// The language that a header in PJL names.
fn entered_language(start: &[u8]) -> Option<String> {
    let header =
        String::from_utf8_lossy(start.get(find(start, JOB_LANGUAGE).filter(|&at| at < 8)?..)?)
            .to_uppercase();
    let named = header.lines().find_map(|line| line.split_once("@PJL ENTER LANGUAGE"))?.1;
    Some(
        named
            .trim_start_matches([' ', '\t', '='])
            .chars()
            .take_while(char::is_ascii_alphanumeric)
            .take(20)
            .collect(),
    )
}

/// Whether it holds a PDF, to whose first byte it is then moved. A text that only quotes the
/// start of one does not.
pub fn seek_pdf(source: &mut Spool, is_declared_pdf: bool) -> Result<bool> {
    let mut part = |from: SeekFrom| {
        let mut bytes = Vec::new();
        source.seek(from).or_else(|_| source.seek(SeekFrom::Start(0)))?;
        source.take(LONGEST_WRAPPING).read_to_end(&mut bytes).map(|_| bytes)
    };
    let start = part(SeekFrom::Start(0)).map_err(reading)?;
    let language = entered_language(&start);
    if language.as_deref() == Some("PCL") {
        return Ok(false);
    }
    if let Some(language) = language.as_ref().filter(|&language| language != "PDF") {
        return Err(Error::Document(format!(
            "the input is a job in {language}, for another kind of printer; send it as PDF or text, or set ControlCodes=Printer to send it anyway"
        )));
    }
    let is_announced = is_declared_pdf || language.is_some();
    let mut header = find(&start, b"%PDF-");
    if header.is_some() && !is_announced {
        let end = part(SeekFrom::End(-(LONGEST_WRAPPING as i64))).map_err(reading)?;
        let is_whole =
            find(&end, b"startxref").is_some_and(|at| find(&end[at..], b"%%EOF").is_some());
        if !is_whole {
            header = None;
        }
    }
    source.seek(SeekFrom::Start(header.unwrap_or(0) as u64)).map_err(reading)?;
    Ok(header.is_some() || is_announced)
}
