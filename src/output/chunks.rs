//! Reads a recorded stream in chunks. After any of them, it can be ended with the printer left ready.

use super::index::{Index, IndexEntry};
use serde::{Deserialize, Serialize};
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

/// Whole commands, all of one page.
#[derive(Clone, Debug, Default)]
pub struct Chunk {
    pub bytes: Vec<u8>,
    /// What to send after it, if the job is to end there.
    pub ending: Vec<u8>,
    /// The number of the page whose last bytes it has.
    pub ends_page: Option<u64>,
    /// If it goes on past that page's end: all that ends the job there, to be sent in its place.
    pub to_page_end: Option<Vec<u8>>,
    pub is_last: bool,
}

/// The part of a stream that is wanted. Pages count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct WantedPages {
    pub first_page: u64,
    pub last_page: Option<u64>,
    /// So many bytes at the start are in the printer already.
    pub known_bytes: u64,
}

impl WantedPages {
    pub const WHOLE: Self = Self { first_page: 1, last_page: None, known_bytes: 0 };

    /// Its places among so many pages, counted from 0.
    pub fn among(self, pages: usize) -> Range<usize> {
        let end = self.last_page.map_or(pages, |last| pages.min(last as usize));
        end.min(self.first_page.saturating_sub(1) as usize)..end
    }
}

impl Chunk {
    /// The piece's bytes from `start` on, after some `before` them.
    pub(super) fn read(
        piece: IndexEntry,
        start: u64,
        before: Vec<u8>,
        stream: &mut (impl Read + Seek),
    ) -> io::Result<Self> {
        let start = start.min(piece.end);
        let length_up_to = |end: u64| before.len() + end.saturating_sub(start) as usize;
        let mut bytes = before.clone();
        bytes.resize(length_up_to(piece.end), 0);
        stream.seek(SeekFrom::Start(start))?;
        stream.read_exact(&mut bytes[before.len()..])?;
        let leave_at = piece.page_end.as_ref().and_then(|end| end.leave_at);
        // A feed that has begun in the printer must be sent whole.
        let kept = leave_at.map(|at| length_up_to(if at < start { piece.end } else { at }));
        Ok(Self {
            to_page_end: kept.map(|kept| [&bytes[..kept], &piece.ending].concat()),
            bytes,
            ending: piece.ending,
            ends_page: piece.page_end.map(|end| end.number),
            is_last: piece.is_last,
        })
    }

    /// Makes it the end of the job, at the end of its page.
    pub(super) fn into_last(self) -> Self {
        let bytes = self.to_page_end.unwrap_or([self.bytes, self.ending].concat());
        Self { bytes, ends_page: self.ends_page, is_last: true, ..Self::default() }
    }
}

/// Of the pages before the first that is wanted, only the settings are sent.
pub struct Chunks<R> {
    stream: R,
    index: Index<R>,
    extent: WantedPages,
    offset: u64,
    pages: u64,
    has_ended: bool,
}

impl<R: Read + Seek> Chunks<R> {
    pub fn new(stream: R, index: R, extent: WantedPages) -> io::Result<Self> {
        Ok(Self {
            stream,
            index: Index::open(index)?,
            extent,
            offset: 0,
            pages: 0,
            has_ended: false,
        })
    }

    fn read(&mut self) -> io::Result<Chunk> {
        let WantedPages { first_page, last_page, known_bytes } = self.extent;
        let mut settings = Vec::new();
        let is_any_wanted = last_page.is_none_or(|last| last >= first_page);
        while is_any_wanted && let Some(piece) = self.index.next_piece()? {
            let start = std::mem::replace(&mut self.offset, piece.end);
            let is_wanted = self.pages + 1 >= first_page;
            self.pages = piece.page_end.as_ref().map_or(self.pages, |end| end.number);
            // The printer is past such a piece, and perhaps inside a command, so its ending would not hold.
            if piece.end <= known_bytes && piece.page_end.is_none() && !piece.is_last {
                continue;
            }
            if is_wanted {
                let chunk = Chunk::read(piece, start.max(known_bytes), settings, &mut self.stream)?;
                let is_last =
                    chunk.ends_page.is_some() && last_page.is_some_and(|last| self.pages >= last);
                return Ok(if is_last { chunk.into_last() } else { chunk });
            }
            settings.extend(piece.settings);
            if let Some(end) = piece.page_end
                && end.number + 1 >= first_page
            {
                settings.extend(end.way_on());
            }
        }
        Ok(Chunk { bytes: settings, is_last: true, ..Chunk::default() })
    }
}

impl<R: Read + Seek> Iterator for Chunks<R> {
    type Item = io::Result<Chunk>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_ended {
            return None;
        }
        let chunk = self.read();
        self.has_ended = !chunk.as_ref().is_ok_and(|chunk| !chunk.is_last);
        Some(chunk)
    }
}
