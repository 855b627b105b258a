//! Page ranges, order and copies. Pages wait in a temporary file only if the order needs it.

use super::output::Output;
use super::spool::{self, Spool};
use crate::error::{Context, Error, Result, SPOOLING};
use crate::page::Page;
use crate::settings::PageOrder;
use byteorder::{LittleEndian, ReadBytesExt, WriteBytesExt};
use serde::{Serialize, de::DeserializeOwned};
use std::io::{self, Read, Seek, SeekFrom, Write};

/// With copies counted. A box holds about 2,500.
pub const MOST_FORMS: u64 = 100_000;

fn too_many() -> Error {
    Error::Document(format!(
        "the job is longer than the limit of {MOST_FORMS} forms, copies included; send it in parts"
    ))
}

/// Refuses a document of `pages` at once if it cannot stay within the limit.
pub fn check_limit(pages: u64, order: &PageOrder) -> Result<()> {
    let prints_all = order.ranges.is_empty() && order.parity.is_none();
    let copies = if prints_all { order.copies.unwrap_or(1) } else { 1 };
    if pages.saturating_mul(copies.into()) > MOST_FORMS { Err(too_many()) } else { Ok(()) }
}

/// Writes a value so that `load` can find its end.
pub fn store(value: &impl Serialize, out: &mut impl Write) -> io::Result<()> {
    let bytes = postcard::to_stdvec(value).map_err(io::Error::other)?;
    out.write_u64::<LittleEndian>(bytes.len() as u64)?;
    out.write_all(&bytes)
}

pub fn load<T: DeserializeOwned>(source: &mut impl Read) -> io::Result<T> {
    let (length, mut bytes) = (source.read_u64::<LittleEndian>()?, Vec::new());
    source.take(length).read_to_end(&mut bytes)?;
    postcard::from_bytes(&bytes).map_err(io::Error::other)
}

pub struct Collator<'a, 'b> {
    order: &'a PageOrder,
    output: &'a mut Output<'b>,
    pages_seen: u64,
    held: Spool,
    /// Where each held page starts, and how many of it to print together.
    index: Vec<(u64, u32)>,
}

impl<'a, 'b> Collator<'a, 'b> {
    pub fn new(order: &'a PageOrder, output: &'a mut Output<'b>) -> Self {
        Self { order, output, pages_seen: 0, held: spool::empty(), index: Vec::new() }
    }

    pub fn expect(&self, pages: u64) -> Result<()> {
        check_limit(pages, self.order)
    }

    /// Whether no later page can be wanted.
    pub fn has_all(&self) -> bool {
        !self.order.ranges.is_empty()
            && self.order.ranges.iter().all(|range| *range.end() <= self.pages_seen)
    }

    fn sets(&self) -> u32 {
        self.order.copies.filter(|_| self.order.collate).unwrap_or(1)
    }

    /// `own_copies` is what the page itself asks for; the job's count replaces it.
    pub fn add(&mut self, page: Page, own_copies: u32) -> Result<()> {
        self.pages_seen += 1;
        let (number, order) = (self.pages_seen, self.order);
        let in_range =
            order.ranges.is_empty() || order.ranges.iter().any(|range| range.contains(&number));
        if number > MOST_FORMS {
            return Err(too_many());
        }
        if !in_range || order.parity.is_some_and(|parity| number % 2 != parity) {
            return Ok(());
        }
        let together = order.copies.map_or(own_copies, |copies| copies / self.sets());
        if order.reverse || self.sets() > 1 {
            let start = self
                .held
                .stream_position()
                .and_then(|start| store(&page, &mut self.held).map(|()| start));
            self.index.push((start.doing(SPOOLING)?, together));
        }
        if order.reverse { Ok(()) } else { self.print(&page, together) }
    }

    pub fn finish(mut self) -> Result<()> {
        let mut index = std::mem::take(&mut self.index);
        if self.order.reverse {
            index.reverse();
        }
        for _ in u32::from(!self.order.reverse)..self.sets() {
            for &(start, together) in &index {
                let page =
                    self.held.seek(SeekFrom::Start(start)).and_then(|_| load(&mut self.held));
                self.print(&page.doing("read a temporary file")?, together)?;
            }
        }
        match (self.output.forms, self.pages_seen) {
            (0, 0) => log::warn!("the document is empty; nothing was printed"),
            (0, pages) => log::warn!(
                "page-ranges and page-set select none of the {pages} page(s); nothing was printed"
            ),
            _ => {}
        }
        Ok(())
    }

    fn print(&mut self, page: &Page, times: u32) -> Result<()> {
        if self.output.forms + u64::from(times) > MOST_FORMS {
            return Err(too_many());
        }
        (0..times).try_for_each(|_| self.output.print(page, &[]))
    }
}
