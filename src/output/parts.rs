//! Parts a recorded stream into streams that print by themselves.

use super::chunks::Chunk;
use super::index::Index;
use std::io::{self, Read, Seek, Write};

pub struct PartWriter<R> {
    stream: R,
    index: Index<R>,
    offset: u64,
    /// All so far, which a later part begins with.
    settings: Vec<u8>,
    way_on: Vec<u8>,
}

impl<R: Read + Seek> PartWriter<R> {
    pub fn new(stream: R, index: R) -> io::Result<Self> {
        Ok(Self {
            stream,
            index: Index::open(index)?,
            offset: 0,
            settings: Vec::new(),
            way_on: Vec::new(),
        })
    }

    /// Writes the next part, which ends with this page at a top of form. Without one, it is the rest
    /// as it is.
    pub fn write_up_to(&mut self, last_page: Option<u64>, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.settings)?;
        out.write_all(&self.way_on)?;
        while let Some(piece) = self.index.next_piece()? {
            self.settings.extend(&piece.settings);
            if let Some(end) = &piece.page_end {
                self.way_on = end.way_on();
            }
            let start = std::mem::replace(&mut self.offset, piece.end);
            let chunk = Chunk::read(piece, start, Vec::new(), &mut self.stream)?;
            let has_ended =
                |last| chunk.is_last || chunk.ends_page.is_some_and(|page| page >= last);
            if last_page.is_some_and(has_ended) {
                return out.write_all(&chunk.into_last().bytes);
            }
            out.write_all(&chunk.bytes)?;
        }
        Ok(())
    }
}
