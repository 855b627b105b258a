//! Page ranges, order and copies. Pages wait in a temporary file only if the order needs it.

use super::limits::{MOST_FORMS, check_limit, too_many};
use super::recorder::Recorder;
use crate::files::Spool;
use crate::files::stored::{load, store};
use crate::page::{Page, Tail};
use crate::plan::{Planner, Preferences};
use crate::report::{Context, Finding, Result, SENDING, SPOOLING};
use crate::settings::PageOrder;
use std::io::{Seek, SeekFrom};

/// Plans and records the pages that `make_pages` adds, and leaves the printer ready for another job.
pub fn collate(
    preferences: &Preferences,
    order: &PageOrder,
    recorder: &mut Recorder,
    make_pages: impl FnOnce(&mut Collator) -> Result<()>,
) -> Result<()> {
    let mut collator = Collator {
        order,
        planner: Planner::new(recorder.model(), preferences),
        recorder,
        pages_seen: 0,
        pages_planned: 0,
        held: Spool::empty(),
        index: Vec::new(),
        is_within_page: false,
    };
    make_pages(&mut collator)?;
    collator.finish()
}

pub struct Collator<'a, 'b> {
    order: &'a PageOrder,
    planner: Planner,
    recorder: &'a mut Recorder<'b>,
    pages_seen: u64,
    pages_planned: u64,
    held: Spool,
    /// Where each held page starts, and how many of it to print together.
    index: Vec<(u64, u32)>,
    /// Whether the last page added was only a slice of one.
    is_within_page: bool,
}

impl Collator<'_, '_> {
    /// Refuses a document of so many pages at once, if it is too long.
    pub fn expect(&mut self, pages: u64) -> Result<()> {
        self.recorder.expect_pages(check_limit(pages, self.order)?);
        Ok(())
    }

    /// For what is found of the whole document.
    pub fn note(&mut self, findings: impl IntoIterator<Item = Finding>) {
        self.recorder.note(findings);
    }

    /// Whether the document's page of this number is to print.
    pub fn wants(&self, number: u64) -> bool {
        self.order.selects(number)
    }

    /// Counts those before the page of this number as seen.
    pub fn skip_to(&mut self, number: u64) {
        self.pages_seen = number - 1;
    }

    fn sets(&self) -> u32 {
        if self.order.collate { self.order.copies.unwrap_or(1) } else { 1 }
    }

    /// `own_copies` is what the page itself asks for; the job's count replaces it. What was found
    /// on a page counts only if the page is wanted.
    pub fn add(&mut self, page: Page, findings: Vec<Finding>, own_copies: u32) -> Result<()> {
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
        self.recorder.note(findings.into_iter().map(|finding| finding.on_page(number)));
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

    fn finish(mut self) -> Result<()> {
        let mut index = std::mem::take(&mut self.index);
        if self.order.reverse {
            index.reverse();
        }
        for _ in u32::from(!self.order.reverse)..self.sets() {
            for &(start, together) in &index {
                self.print_held(start, together)?;
            }
        }
        if self.pages_planned == 0 {
            self.recorder.note([nothing_printed(self.pages_seen)]);
        }
        let mut bytes = Vec::new();
        self.planner.finish(&mut bytes).doing(SENDING)?;
        self.recorder.add_bytes(&bytes)
    }

    fn print(&mut self, page: &Page, times: u32) -> Result<()> {
        self.pages_planned += u64::from(times);
        if self.pages_planned > MOST_FORMS {
            return Err(too_many());
        }
        for _ in 0..times {
            let mut bytes = Vec::new();
            self.planner.page(page, &[], &mut bytes).doing(SENDING)?;
            self.recorder.add_page(&bytes, page)?;
        }
        Ok(())
    }
}

/// For a document of so many pages, none of which is printed.
pub fn nothing_printed(pages: u64) -> Finding {
    let cause = match pages {
        0 => "the document is empty".into(),
        _ => format!("page-ranges and page-set select none of the {pages} page(s)"),
    };
    Finding::note(cause, "nothing was printed")
}
