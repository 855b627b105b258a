//! Page ranges, order and copies. Pages wait in a temporary file only if the order needs it.

use super::output::{Outlet, Output};
use crate::files::Spool;
use crate::files::stored::{load, store};
use crate::page::{Page, Tail};
use crate::plan::Preferences;
use crate::printer::Model;
use crate::report::{Context, Error, Result, SPOOLING, warn};
use crate::settings::PageOrder;
use std::io::{Seek, SeekFrom};

/// With copies counted. A box holds about 2,500.
pub const MOST_FORMS: u64 = 100_000;

pub fn too_many() -> Error {
    Error::Document(format!(
        "the job is longer than the limit of {MOST_FORMS} forms, copies included; send it in parts"
    ))
}

/// Refuses a document of `pages` at once if it cannot stay within the limit.
pub fn check_limit(pages: u64, order: &PageOrder) -> Result<()> {
    let selected = || (1..=pages).filter(|&page| order.selects(page)).count() as u64;
    if pages > MOST_FORMS || selected() * u64::from(order.copies.unwrap_or(1)) > MOST_FORMS {
        return Err(too_many());
    }
    Ok(())
}

/// Leaves the printer ready for the next job, however `make_pages` ends.
pub fn print(
    model: &Model,
    preferences: &Preferences,
    order: &PageOrder,
    printer: Outlet,
    make_pages: impl FnOnce(&mut Collator) -> Result<()>,
) -> Result<()> {
    let mut output = Output::new(model, preferences, printer);
    let mut collator = Collator::new(order, &mut output);
    let result = make_pages(&mut collator).and_then(|()| collator.finish());
    let closed = output.finish();
    result.and(closed)
}

pub struct Collator<'a, 'b> {
    order: &'a PageOrder,
    output: &'a mut Output<'b>,
    pages_seen: u64,
    held: Spool,
    /// Where each held page starts, and how many of it to print together.
    index: Vec<(u64, u32)>,
    /// Whether the last page added was only a slice of one.
    is_within_page: bool,
}

impl<'a, 'b> Collator<'a, 'b> {
    pub fn new(order: &'a PageOrder, output: &'a mut Output<'b>) -> Self {
        Self {
            order,
            output,
            pages_seen: 0,
            held: Spool::empty(),
            index: Vec::new(),
            is_within_page: false,
        }
    }

    pub fn expect(&self, pages: u64) -> Result<()> {
        check_limit(pages, self.order)
    }

    /// Counts the next page as seen if it is not wanted, so that it need not be made.
    pub fn skips_next(&mut self) -> bool {
        let skips = !self.order.selects(self.pages_seen + 1);
        self.pages_seen += u64::from(skips);
        skips
    }

    fn sets(&self) -> u32 {
        self.order.copies.filter(|_| self.order.collate).unwrap_or(1)
    }

    /// `own_copies` is what the page itself asks for; the job's count replaces it.
    pub fn add(&mut self, page: Page, own_copies: u32) -> Result<()> {
        let is_first = !std::mem::replace(&mut self.is_within_page, page.tail == Tail::Continues);
        self.pages_seen += u64::from(is_first);
        let number = self.pages_seen;
        let order = self.order;
        if number > MOST_FORMS {
            return Err(too_many());
        }
        if !order.selects(number) {
            return Ok(());
        }
        let together = order.copies.map_or(own_copies, |copies| copies / self.sets());
        let is_whole = is_first && !self.is_within_page;
        if order.reverse || self.sets() > 1 || (together > 1 && !is_whole) {
            let start = self.held.seek(SeekFrom::End(0)).doing(SPOOLING)?;
            store(&page, &mut self.held).doing(SPOOLING)?;
            self.index.extend(is_first.then_some((start, together)));
        }
        if order.reverse {
            return Ok(());
        }
        self.print(&page, if is_whole { together } else { 1 })?;
        match self.index.last() {
            Some(&(start, _)) if !is_whole && !self.is_within_page => {
                self.print_held(start, together - 1)
            }
            _ => Ok(()),
        }
    }

    fn print_held(&mut self, start: u64, times: u32) -> Result<()> {
        for _ in 0..times {
            self.held.seek(SeekFrom::Start(start)).doing(SPOOLING)?;
            loop {
                let page: Page = load(&mut self.held).doing("read a temporary file")?;
                self.print(&page, 1)?;
                if page.tail != Tail::Continues {
                    break;
                }
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        let mut index = std::mem::take(&mut self.index);
        if self.order.reverse {
            index.reverse();
        }
        for _ in u32::from(!self.order.reverse)..self.sets() {
            index.iter().try_for_each(|&(start, together)| self.print_held(start, together))?;
        }
        match (self.output.forms_sent(), self.pages_seen) {
            (0, 0) => warn("the document is empty", "nothing was printed"),
            (0, pages) => warn(
                format!("page-ranges and page-set select none of the {pages} page(s)"),
                "nothing was printed",
            ),
            _ => {}
        }
        Ok(())
    }

    fn print(&mut self, page: &Page, times: u32) -> Result<()> {
        if self.output.forms_sent() + u64::from(times) > MOST_FORMS {
            return Err(too_many());
        }
        (0..times).try_for_each(|_| self.output.print(page, &[]))
    }
}
