//! A document on its way into the spool, within the limits on its size and on the spool's.

use super::queues::Queues;
use super::refused::Refused;
use flate2::write::{DeflateDecoder, MultiGzDecoder};
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use tempfile::NamedTempFile;

/// The spool's size is added up each time this much more has come.
const CHECKED_EVERY: u64 = 256 * 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Packing {
    None,
    Gzip,
    Deflate,
}

/// Bytes that are on the disk and belong to no job yet.
struct Claim {
    queues: Arc<Queues>,
    bytes: u64,
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.queues.arriving.fetch_sub(self.bytes, Ordering::Relaxed);
    }
}

struct Unpacked {
    file: NamedTempFile,
    claim: Claim,
}

impl Write for Unpacked {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Claim { queues, bytes: total } = &mut self.claim;
        let (before, length) = (*total, bytes.len() as u64);
        *total += length;
        queues.arriving.fetch_add(length, Ordering::Relaxed);
        if *total > queues.limits.document_bytes() {
            return Err(io::Error::other(Refused::TooLarge(queues.limits.document_megabytes)));
        }
        if before / CHECKED_EVERY != *total / CHECKED_EVERY {
            queues.make_room().map_err(io::Error::other)?;
        }
        self.file
            .write_all(bytes)
            .map(|()| bytes.len())
            .map_err(|error| io::Error::other(Refused::Disk(error)))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

enum Sink {
    Plain(Unpacked),
    Gzip(Box<MultiGzDecoder<Unpacked>>),
    Deflate(DeflateDecoder<Unpacked>),
}

pub struct Arrival {
    sink: Sink,
    received: u64,
    limit_megabytes: u32,
}

/// Any error but our own is the unpacker's.
fn refusal(error: io::Error) -> Refused {
    error.downcast().unwrap_or(Refused::BadPacking)
}

impl Arrival {
    pub fn new(queues: Arc<Queues>, packing: Packing) -> Result<Self, Refused> {
        let limit_megabytes = queues.limits.document_megabytes;
        let unpacked =
            Unpacked { file: queues.store.new_file()?, claim: Claim { queues, bytes: 0 } };
        let sink = match packing {
            Packing::None => Sink::Plain(unpacked),
            Packing::Gzip => Sink::Gzip(Box::new(MultiGzDecoder::new(unpacked))),
            Packing::Deflate => Sink::Deflate(DeflateDecoder::new(unpacked)),
        };
        Ok(Self { sink, received: 0, limit_megabytes })
    }

    pub fn add(&mut self, bytes: &[u8]) -> Result<(), Refused> {
        self.received += bytes.len() as u64;
        if self.received > u64::from(self.limit_megabytes) << 20 {
            return Err(Refused::TooLarge(self.limit_megabytes));
        }
        let sink: &mut dyn Write = match &mut self.sink {
            Sink::Plain(sink) => sink,
            Sink::Gzip(sink) => sink,
            Sink::Deflate(sink) => sink,
        };
        sink.write_all(bytes).map_err(refusal)
    }

    /// The document, and its size.
    pub fn finish(self) -> Result<(NamedTempFile, u64), Refused> {
        let Unpacked { file, claim } = match self.sink {
            Sink::Plain(sink) => sink,
            Sink::Gzip(sink) => sink.finish().map_err(refusal)?,
            Sink::Deflate(sink) => sink.finish().map_err(refusal)?,
        };
        claim.queues.make_room().map(|()| (file, claim.bytes))
    }
}
