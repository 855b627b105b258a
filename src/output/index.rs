//! Where a recorded stream can be stopped, and what each of its forms is. It is a file of pieces.

use crate::files::stored::{load, store};
use crate::report::FormReport;
use serde::{Deserialize, Serialize};
use std::io::{self, BufReader, Read, Seek, Write};

/// An index of another version is made again from its stream.
const VERSION: u32 = 1;

/// Whole commands, all of one page. It begins where the last one ended.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct IndexEntry {
    pub end: u64,
    /// What to send after it, if the job is to end there.
    pub ending: Vec<u8>,
    /// What to send in its place, if its page is left out.
    pub settings: Vec<u8>,
    /// The forms that it ends.
    pub forms: Vec<FormReport>,
    pub page_end: Option<PageEnd>,
    pub is_last: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct PageEnd {
    pub number: u64,
    /// If the piece goes on onto the next form: where to leave the stream so that it does not.
    pub leave_at: Option<u64>,
    /// What takes the paper from a top of form to where the piece leaves it.
    pub feeds: Vec<u8>,
}

impl PageEnd {
    /// What a stream that begins with the next page sends first, after its settings.
    pub fn way_on(&self) -> Vec<u8> {
        [b"\r", &self.feeds[..]].concat()
    }
}

pub(super) fn begin(out: &mut impl Write) -> io::Result<()> {
    store(&VERSION, out)
}

pub struct Index<R> {
    pieces: BufReader<R>,
    has_ended: bool,
}

impl<R: Read + Seek> Index<R> {
    pub fn open(mut file: R) -> io::Result<Self> {
        file.rewind()?;
        let mut pieces = BufReader::new(file);
        if load::<u32>(&mut pieces)? != VERSION {
            return Err(io::ErrorKind::InvalidData.into());
        }
        Ok(Self { pieces, has_ended: false })
    }

    pub(super) fn next_piece(&mut self) -> io::Result<Option<IndexEntry>> {
        if self.has_ended {
            return Ok(None);
        }
        let piece: IndexEntry = load(&mut self.pieces)?;
        self.has_ended = piece.is_last;
        Ok(Some(piece))
    }

    pub fn forms(mut self) -> impl Iterator<Item = io::Result<FormReport>> {
        let mut waiting = Vec::new().into_iter();
        std::iter::from_fn(move || {
            loop {
                if let Some(form) = waiting.next() {
                    return Some(Ok(form));
                }
                match self.next_piece() {
                    Ok(piece) => waiting = piece?.forms.into_iter(),
                    Err(error) => {
                        self.has_ended = true;
                        return Some(Err(error));
                    }
                }
            }
        })
    }

    /// Where its stream's last whole form ends, and what feeds the paper as far past that as it was left.
    pub fn last_page_end(mut self) -> io::Result<(u64, Vec<u8>)> {
        let mut last = (0, Vec::new());
        while let Some(piece) = self.next_piece()? {
            if let Some(end) = piece.page_end {
                last = (piece.end, end.feeds);
            }
        }
        Ok(last)
    }

    /// The length of its stream. It fails unless the index is whole.
    pub fn stream_bytes(mut self) -> io::Result<u64> {
        let mut end = 0;
        while let Some(piece) = self.next_piece()? {
            end = piece.end;
        }
        Ok(end)
    }
}
