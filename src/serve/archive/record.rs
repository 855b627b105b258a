//! What a filed PDF says of itself. It is the file's first object, so the server reads it without
//! reading the PDF: one line of JSON, and then perhaps the printer's stream, in gzip.

use crate::files::pdf::{Attachment, PdfExtras};
use flate2::Compression;
use flate2::write::GzEncoder;
use pdf_writer::Name;
use rustix::fs::OFlags;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

const VERSION: u32 = 1;
const OPENING: &[u8] = b"/Type/PinfeedRecord>>\nstream\n";
const WITHIN_BYTES: usize = 200;
const LONGEST_LINE: u64 = 16 << 20;

/// Later releases read it, so a field may be added but never renamed.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ArchiveRecord {
    pub version: u32,
    /// Its job's UUID, and which of that job's documents it is.
    pub job: String,
    pub part: usize,
    pub job_id: u32,
    pub number: Option<String>,
    pub title: String,
    pub printer: String,
    pub model: String,
    pub user: String,
    /// When it was filed, in seconds since 1970.
    pub printed: u64,
    /// Whether the log says if it went to the printer. Before the log, that was taken for granted.
    pub is_logged: bool,
    /// The job's own, as `NAME=VALUE`.
    pub options: Vec<String>,
    /// That of its named form; 0 if it has none, and in a record of 0.3.
    pub form_digest: u32,
    pub pages: usize,
    pub text: String,
    /// Of the stream that follows. There is none if the PDF's pages are what was printed.
    pub stream_bytes: u64,
}

/// A link could lead out of the folder, and a pipe would never end.
pub fn open_filed(path: &Path) -> io::Result<File> {
    let flags = OFlags::NOFOLLOW | OFlags::NONBLOCK;
    let file = File::options().read(true).custom_flags(flags.bits() as i32).open(path)?;
    if !file.metadata()?.is_file() {
        return Err(io::ErrorKind::NotFound.into());
    }
    Ok(file)
}

impl ArchiveRecord {
    /// For a PDF of so many pages, which carries this record and any `stream` that prints them.
    pub fn as_heading(
        &mut self,
        pages: usize,
        stream: Option<&mut dyn Read>,
    ) -> io::Result<PdfExtras> {
        let mut packed = Vec::new();
        if let Some(stream) = stream {
            let mut packer = GzEncoder::new(&mut packed, Compression::default());
            io::copy(stream, &mut packer)?;
            packer.finish()?;
        }
        self.version = VERSION;
        self.pages = pages;
        self.stream_bytes = packed.len() as u64;
        let data = [serde_json::to_vec(self)?, vec![b'\n'], packed].concat();
        Ok(PdfExtras {
            title: self.number.clone().unwrap_or_else(|| self.title.clone()),
            attachment: Some(Attachment { kind: Name(b"PinfeedRecord"), data }),
        })
    }

    /// With its packed stream. `None` for a PDF that has no record.
    pub fn of_file(path: &Path) -> io::Result<Option<(Self, impl Read + use<>)>> {
        let mut reader = BufReader::new(open_filed(path)?);
        let start = reader.fill_buf()?;
        let start = &start[..start.len().min(WITHIN_BYTES)];
        let Some(at) = start.windows(OPENING.len()).position(|window| window == OPENING) else {
            return Ok(None);
        };
        reader.consume(at + OPENING.len());
        let mut line = Vec::new();
        reader.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line)?;
        let Ok(record) = serde_json::from_slice::<Self>(&line) else { return Ok(None) };
        let stream = reader.take(record.stream_bytes);
        Ok(Some((record, stream)))
    }
}
