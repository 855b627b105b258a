//! A document on its way into the spool, within the limits on its size and on the spool's.

use super::spooler::Spooler;
use super::store::ReceivedDocument;
use crate::serve::lifecycle::{Refused, check_room};
use flate2::write::{DeflateDecoder, MultiGzDecoder};
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use tempfile::NamedTempFile;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Packing {
    None,
    Gzip,
    Deflate,
}

/// Bytes that are on the disk and belong to no job yet.
struct Claim {
    spooler: Arc<Spooler>,
    bytes: u64,
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.spooler.arriving.fetch_sub(self.bytes, Ordering::Relaxed);
    }
}

struct Unpacked {
    file: NamedTempFile,
    claim: Claim,
}

impl Write for Unpacked {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let spooler = &self.claim.spooler;
        let length = bytes.len() as u64;
        self.claim.bytes += length;
        let arriving = spooler.arriving.fetch_add(length, Ordering::Relaxed) + length;
        if self.claim.bytes > spooler.limits.document_bytes() {
            return Err(io::Error::other(Refused::TooLarge(spooler.limits.largest_document())));
        }
        // Finished jobs make room only once the document is whole and is known to fit.
        check_room(&spooler.queues(), arriving).map_err(io::Error::other)?;
        self.file
            .write_all(bytes)
            .map(|()| bytes.len())
            .map_err(|error| io::Error::other(Refused::Disk(error)))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

enum Unpacker {
    Plain(Unpacked),
    Gzip(Box<MultiGzDecoder<Unpacked>>),
    Deflate(DeflateDecoder<Unpacked>),
}

pub struct Arrival {
    sink: Unpacker,
    received: u64,
    limit_megabytes: u32,
}

/// Any error but our own is the unpacker's.
fn refusal(error: io::Error) -> Refused {
    error.downcast().unwrap_or(Refused::BadPacking)
}

impl Arrival {
    pub fn new(spooler: Arc<Spooler>, packing: Packing) -> Result<Self, Refused> {
        let limit_megabytes = spooler.limits.largest_document();
        let unpacked =
            Unpacked { file: spooler.store.new_file()?, claim: Claim { spooler, bytes: 0 } };
        let sink = match packing {
            Packing::None => Unpacker::Plain(unpacked),
            Packing::Gzip => Unpacker::Gzip(Box::new(MultiGzDecoder::new(unpacked))),
            Packing::Deflate => Unpacker::Deflate(DeflateDecoder::new(unpacked)),
        };
        Ok(Self { sink, received: 0, limit_megabytes })
    }

    pub fn add(&mut self, bytes: &[u8]) -> Result<(), Refused> {
        self.received += bytes.len() as u64;
        if self.received > u64::from(self.limit_megabytes) << 20 {
            return Err(Refused::TooLarge(self.limit_megabytes));
        }
        let sink: &mut dyn Write = match &mut self.sink {
            Unpacker::Plain(sink) => sink,
            Unpacker::Gzip(sink) => sink,
            Unpacker::Deflate(sink) => sink,
        };
        sink.write_all(bytes).map_err(refusal)
    }

    pub fn finish(self) -> Result<ReceivedDocument, Refused> {
        let Unpacked { file, claim } = match self.sink {
            Unpacker::Plain(sink) => sink,
            Unpacker::Gzip(sink) => sink.finish().map_err(refusal)?,
            Unpacker::Deflate(sink) => sink.finish().map_err(refusal)?,
        };
        // Other jobs would wait for this if it were left until the document is put in place.
        file.as_file().sync_all()?;
        Ok(ReceivedDocument { file, bytes: claim.bytes })
    }
}
