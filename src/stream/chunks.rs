//! Cuts a finished stream into lots. After any of them, it can be ended with the printer left ready.

use super::follower::Shadow;
use crate::language::{Action, Command, UpperCodes};
use crate::report::{Result, reading};
use crate::settings::PrintSettings;
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::io::Read;

/// A lot is closed at this size. So much more is printed after a cancel.
const LOT_BYTES: usize = 1024;

/// Whole commands, all of one page.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Lot {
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
pub struct Extent {
    pub first_page: u64,
    pub last_page: Option<u64>,
    /// So many bytes at the start are in the printer already.
    pub known_bytes: u64,
}

impl Extent {
    pub const WHOLE: Self = Self { first_page: 1, last_page: None, known_bytes: 0 };
}

struct Cutter<'a> {
    settings: &'a PrintSettings,
    extent: Extent,
    shadow: Shadow<'a>,
    /// Follows only what is sent of the pages that are left out.
    while_skipping: Shadow<'a>,
    bytes: Vec<u8>,
    take: &'a mut dyn FnMut(Lot) -> Result<()>,
}

/// `stream` is what `encode` made with these settings. Of the pages before the first, only the
/// settings are sent.
pub fn cut_into_lots<'a>(
    stream: &mut dyn Read,
    settings: &'a PrintSettings,
    extent: Extent,
    take: &'a mut dyn FnMut(Lot) -> Result<()>,
) -> Result<()> {
    if extent.last_page.is_some_and(|last| last < extent.first_page) {
        return take(Lot { is_last: true, ..Lot::default() });
    }
    let mut cutter = Cutter::new(settings, extent, take);
    let mut reader = cutter.shadow.reader(stream);
    while let Some(next) = reader.read().map_err(reading)? {
        if cutter.shadow.forms + 1 < extent.first_page {
            cutter.skip(&next.command, next.bytes)?;
            continue;
        }
        let known = extent.known_bytes.saturating_sub(next.offset).min(next.bytes.len() as u64);
        if cutter.add(&next.command, next.bytes, known as usize)? {
            return Ok(());
        }
    }
    (cutter.take)(Lot { bytes: cutter.bytes, is_last: true, ..Lot::default() })
}

/// Parts a stream after each of these pages, into streams that print by themselves.
pub fn cut_into_documents(
    stream: &mut dyn Read,
    settings: &PrintSettings,
    last_pages: &[u64],
    take: &mut dyn FnMut(Vec<u8>) -> Result<()>,
) -> Result<()> {
    let document = RefCell::new(Vec::new());
    let mut gather = |lot: Lot| {
        document.borrow_mut().extend(lot.bytes);
        Ok(())
    };
    let mut last_pages = last_pages.iter().copied();
    let mut cutter = Cutter::new(
        settings,
        Extent { last_page: last_pages.next(), ..Extent::WHOLE },
        &mut gather,
    );
    let mut set_so_far: Vec<u8> = Vec::new();
    let mut reader = cutter.shadow.reader(stream);
    while let Some(next) = reader.read().map_err(reading)? {
        if is_setting(&next.command) {
            set_so_far.extend(next.bytes);
        }
        if cutter.add(&next.command, next.bytes, 0)? {
            take(document.take())?;
            cutter.extent.last_page = last_pages.next();
            cutter.bytes = [&set_so_far[..], &cutter.way_to_its_place()?].concat();
        }
    }
    take([document.take(), cutter.bytes].concat())
}

pub fn is_setting(command: &Command) -> bool {
    !command.marks_or_feeds() && *command != Command::Do(Action::CarriageReturn)
}

impl<'a> Cutter<'a> {
    fn new(
        settings: &'a PrintSettings,
        extent: Extent,
        take: &'a mut dyn FnMut(Lot) -> Result<()>,
    ) -> Self {
        let shadow = || Shadow::new(settings, UpperCodes::AsCommanded);
        Self {
            settings,
            extent,
            shadow: shadow(),
            while_skipping: shadow(),
            bytes: Vec::new(),
            take,
        }
    }

    /// The last feed that was left out may have gone past the top of this form.
    fn way_to_its_place(&self) -> Result<Vec<u8>> {
        let feeds = self.shadow.feeds(self.shadow.position() - self.while_skipping.position());
        self.shadow.bytes_of(&[vec![Command::Do(Action::CarriageReturn)], feeds].concat())
    }

    fn skip(&mut self, command: &Command, bytes: &[u8]) -> Result<()> {
        if is_setting(command) {
            self.while_skipping.follow(command, bytes);
            self.bytes.extend(bytes);
        }
        self.shadow.follow(command, bytes);
        if self.shadow.forms + 1 >= self.extent.first_page {
            self.bytes.extend(self.way_to_its_place()?);
        }
        Ok(())
    }

    /// Adds a command, less its `known` first bytes. Says whether that was the last one wanted.
    fn add(&mut self, command: &Command, bytes: &[u8], known: usize) -> Result<bool> {
        if self.bytes.len() >= LOT_BYTES {
            let ending = self.shadow.bytes_of(&self.shadow.ending())?;
            let bytes = std::mem::take(&mut self.bytes);
            (self.take)(Lot { bytes, ending, ..Lot::default() })?;
        }
        let before = self.bytes.len();
        self.bytes.extend(&bytes[known..]);
        if !self.shadow.follow(command, bytes) {
            return Ok(false);
        }
        let mut lot = Lot {
            bytes: std::mem::take(&mut self.bytes),
            ending: self.shadow.bytes_of(&self.shadow.ending())?,
            ends_page: Some(self.shadow.forms),
            ..Lot::default()
        };
        if !self.shadow.is_at_top_of_form() && !self.settings.preferences.runs_on() {
            // Text that wraps onto the next form has its start on this one, and must be sent.
            let is_only_feed = known == 0 && !matches!(command, Command::Text(_));
            let kept = if is_only_feed { &lot.bytes[..before] } else { &lot.bytes[..] };
            lot.to_page_end = Some([kept, &lot.ending].concat());
        }
        let is_last = self.extent.last_page.is_some_and(|last| self.shadow.forms >= last);
        if is_last {
            let bytes = lot.to_page_end.unwrap_or([lot.bytes, lot.ending].concat());
            lot = Lot { bytes, ends_page: lot.ends_page, is_last, ..Lot::default() };
        }
        (self.take)(lot).map(|()| is_last)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::testing::{settings, try_encode};
    use crate::machine::testing::print;

    const MODEL: &str = "epson-fx-890";

    fn lots(stream: &[u8], first_page: u64, last_page: Option<u64>) -> Vec<Lot> {
        let mut lots = Vec::new();
        let extent = Extent { first_page, last_page, known_bytes: 0 };
        let mut take = |lot| {
            lots.push(lot);
            Ok(())
        };
        cut_into_lots(&mut &stream[..], &settings(MODEL, ""), extent, &mut take).unwrap();
        lots
    }

    fn joined(lots: &[Lot]) -> Vec<u8> {
        lots.iter().flat_map(|lot| lot.bytes.clone()).collect()
    }

    #[test]
    fn the_lots_are_the_stream_and_each_can_end_it_at_a_top_of_form() {
        let stream =
            try_encode(MODEL, "", "a line of some length\n".repeat(200).as_bytes()).unwrap();
        let lots = lots(&stream, 1, None);
        assert_eq!(joined(&lots), stream);
        let pages: Vec<u64> = lots.iter().filter_map(|lot| lot.ends_page).collect();
        assert_eq!(pages, [1, 2, 3, 4]);
        for (at, lot) in lots.iter().enumerate() {
            let stopped = [joined(&lots[..=at]), lot.ending.clone()].concat();
            assert_eq!(print(MODEL, &stopped).summary.stopped_at, None);
        }
    }

    #[test]
    fn a_page_that_line_feeds_run_into_and_out_of_is_sent_alone_and_in_its_place() {
        // Lines 7/72 in apart do not divide the form.
        let lines: String = (0..400).map(|line| format!("{line}\r\n")).collect();
        let stream = [b"\x1b@\x1b1", lines.as_bytes()].concat();
        let whole = print(MODEL, &stream);
        let alone = print(MODEL, &joined(&lots(&stream, 2, Some(2))));
        let own = |sheet: &crate::machine::Sheet| -> Vec<_> {
            let is_own = |mark: &&crate::machine::Character| mark.y >= crate::printer::Length::ZERO;
            sheet.characters.iter().filter(is_own).copied().collect()
        };
        assert_eq!(own(&alone.sheets[0]), own(&whole.sheets[1]));
        assert!(alone.sheets[1..].iter().all(|sheet| own(sheet).is_empty()));
    }
}
