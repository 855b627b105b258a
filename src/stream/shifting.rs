//! Applies the offsets to a stream in the printer's own language, by changing only its moves and feeds.
//!
//! One virtual printer follows the stream as it is, and another what is made of it. Before each mark,
//! the second is brought to where the first is, with the offsets added.

use super::optimiser::{own_panel, own_translator};
use super::survey::run;
use super::translate::{Adjustments, allowed_shift};
use crate::files::Spool;
use crate::language::{self, Action, Command, Setting, Switch};
use crate::machine::{Machine, Sheet};
use crate::printer::{Features, LONGEST_FORM, Length, Model, Repertoire};
use crate::report::{Context, Error, Result, SPOOLING, reading};
use crate::settings::PrintSettings;
use crate::sys::is_cancelled;
use std::collections::VecDeque;
use std::io::{BufWriter, Seek, Write};

/// Blank graphics of mode 1 have columns this far apart, on every printer.
const COLUMN: Length = Length::step(120);

/// Right and down.
type Shift = (Length, Length);

struct Shifter<'a> {
    model: &'a Model,
    theirs: Machine,
    ours: Machine,
    out: BufWriter<Spool>,
    /// For each form, and for any after those.
    shifts: Vec<Shift>,
    usual: Shift,
    /// The forms that the first printer has ended.
    forms: usize,
    /// How much more paper has left it than the second.
    ahead: Length,
    /// Those that have left one printer, and not yet the other.
    their_sheets: VecDeque<(Sheet, Shift)>,
    our_sheets: VecDeque<Sheet>,
    /// Whether the line in hand was begun by a part that has been moved already.
    is_in_moved_line: bool,
    is_faithful: bool,
}

/// `None` if its marks do not all come out moved, as when it counts on the margins to wrap or centre.
pub fn shifted(
    source: &mut Spool,
    settings: &PrintSettings,
    changes: &mut Adjustments,
) -> Result<Option<Spool>> {
    let model = &settings.target.model;
    let paper = settings.target.paper;
    let repertoire = Repertoire::new(model, &[]);
    let translator = own_translator(model, paper, &repertoire, settings);
    let mut shifter = Shifter::new(settings);
    run(source, model, &own_panel(settings), |sheet| {
        let depth =
            if paper.sheet_margins.is_some() { paper.printable_length() } else { sheet.length };
        let shift = allowed_shift(&sheet, depth, &translator, changes);
        shifter.shifts.push(if sheet.has_ink() { shift } else { shifter.usual });
        Ok(())
    })?;
    let (out, is_faithful) = shifter.shift_all(source, 0, settings.may_go_on)?;
    Ok(is_faithful.then_some(out))
}

/// The same for a stream whose first `carried` bytes have been moved and sent already.
pub fn shifted_after(source: &mut Spool, carried: u64, settings: &PrintSettings) -> Result<Spool> {
    Ok(Shifter::new(settings).shift_all(source, carried, settings.may_go_on)?.0)
}

fn is_moved_by(theirs: &Sheet, (right, down): Shift, ours: &Sheet, feed: Length) -> bool {
    let places = |sheet: &Sheet| {
        let characters = sheet.characters.iter().map(|mark| (mark.x, mark.y));
        let patches = sheet.patches.iter().map(|patch| (patch.x, patch.y));
        characters.chain(patches).collect::<Vec<_>>()
    };
    let is_near = |(old, new): (&Shift, &Shift)| {
        (new.0 - old.0 - right).abs() <= COLUMN && (new.1 - old.1 - down).abs() <= feed
    };
    let [old, new] = [theirs, ours].map(places);
    let lengths =
        |sheet: &Sheet| sheet.bars.iter().fold(0.0, |sum, bar| sum + bar.width.in_inches());
    let mut characters = theirs.characters.iter().zip(&ours.characters);
    old.len() == new.len()
        && old.iter().zip(&new).all(is_near)
        && characters.all(|(old, new)| (old.character, old.face) == (new.character, new.face))
        && theirs.patches.iter().zip(&ours.patches).all(|(old, new)| old.dots == new.dots)
        && (lengths(theirs) - lengths(ours)).abs() < COLUMN.in_inches()
}

impl<'a> Shifter<'a> {
    fn new(settings: &'a PrintSettings) -> Self {
        let model = &settings.target.model;
        let paper = &settings.target.paper;
        let panel = own_panel(settings);
        Self {
            model,
            theirs: Machine::new(model, &panel),
            ours: Machine::new(model, &panel),
            out: BufWriter::new(Spool::empty()),
            shifts: Vec::new(),
            usual: (paper.offset_x, paper.offset_y),
            forms: 0,
            ahead: Length::ZERO,
            their_sheets: VecDeque::new(),
            our_sheets: VecDeque::new(),
            is_in_moved_line: false,
            is_faithful: true,
        }
    }

    fn shift_all(
        mut self,
        source: &mut Spool,
        carried: u64,
        may_go_on: bool,
    ) -> Result<(Spool, bool)> {
        source.rewind().map_err(reading)?;
        let mut reader = self.theirs.reader(source);
        let mut is_whole = true;
        while let Some(next) = reader.read().map_err(reading)? {
            if is_cancelled() {
                return Err(Error::Cancelled);
            }
            is_whole = next.command != Command::Truncated;
            if next.offset >= carried {
                self.take(&next.command, next.bytes)?;
                continue;
            }
            self.follow(&next.command);
            self.send_as(&next.command, next.bytes)?;
            let (head, margin) = self.theirs.head_and_margin();
            self.is_in_moved_line = head > margin;
            if !self.theirs.at_top_of_form() {
                self.shifts = vec![(self.usual.0, Length::ZERO); self.forms + 1];
            }
        }
        if is_whole && may_go_on && !self.theirs.at_top_of_form() {
            self.feed_to(self.theirs.position() + self.shift().1)?;
        } else if is_whole {
            self.feed_to(self.theirs.position())?;
        }
        self.finish()
    }

    fn finish(mut self) -> Result<(Spool, bool)> {
        let feed = self.ours.feed_step();
        for (at, sheet) in self.theirs.finish().0.into_iter().enumerate() {
            let shift = self.shifts.get(self.forms + at).copied().unwrap_or(self.usual);
            self.their_sheets.push_back((sheet, shift));
        }
        self.our_sheets.extend(self.ours.finish().0);
        self.their_sheets.retain(|sheet| sheet.0.has_ink());
        self.our_sheets.retain(Sheet::has_ink);
        let mut pairs = self.their_sheets.iter().zip(&self.our_sheets);
        let is_faithful = self.is_faithful
            && self.their_sheets.len() == self.our_sheets.len()
            && pairs.all(|(theirs, ours)| is_moved_by(&theirs.0, theirs.1, ours, feed));
        let out = self.out.into_inner().map_err(|error| error.into_error()).doing(SPOOLING)?;
        Ok((out, is_faithful))
    }

    fn shift(&self) -> Shift {
        let (right, down) = self.shifts.get(self.forms).copied().unwrap_or(self.usual);
        (if self.is_in_moved_line { Length::ZERO } else { right }, down)
    }

    /// Runs a command on the first printer.
    fn follow(&mut self, command: &Command) {
        self.is_faithful &= self.theirs.run(command, 0, &[]).is_ok();
        for sheet in self.theirs.take_sheets() {
            self.ahead += sheet.length;
            let shift = self.shifts.get(self.forms).copied().unwrap_or(self.usual);
            self.their_sheets.push_back((sheet, shift));
            self.forms += 1;
        }
    }

    fn send_as(&mut self, command: &Command, bytes: &[u8]) -> Result<()> {
        self.is_faithful &= self.ours.run(command, 0, bytes).is_ok();
        for sheet in self.ours.take_sheets() {
            self.ahead -= sheet.length;
            self.our_sheets.push_back(sheet);
        }
        while !self.their_sheets.is_empty()
            && let Some(ours) = self.our_sheets.pop_front()
        {
            let theirs = self.their_sheets.pop_front().unwrap_or_default();
            self.is_faithful &= is_moved_by(&theirs.0, theirs.1, &ours, self.ours.feed_step());
        }
        self.out.write_all(bytes).doing(SPOOLING)
    }

    fn send(&mut self, command: Command) -> Result<()> {
        let mut bytes = Vec::new();
        self.is_faithful &= language::write(&command, self.model.language, &mut bytes).is_ok();
        self.send_as(&command, &bytes)
    }

    fn lag_across(&self) -> Length {
        self.theirs.head_and_margin().0 + self.shift().0 - self.ours.head_and_margin().0
    }

    /// To so far down the first printer's form.
    fn lag_down(&self, place: Length) -> Length {
        self.ahead + place - self.ours.position()
    }

    fn feed_to(&mut self, place: Length) -> Result<()> {
        let mut steps = self.lag_down(place).nearest_steps(self.ours.feed_step());
        while steps > 0 {
            self.send(Command::Set(Setting::Feed, steps.min(u8::MAX.into()) as u8))?;
            steps -= i32::from(u8::MAX);
        }
        Ok(())
    }

    fn catch_up(&mut self) -> Result<()> {
        self.feed_to(self.theirs.position() + self.shift().1)?;
        if self.lag_across() < -COLUMN {
            self.send(Command::Do(Action::CarriageReturn))?;
        }
        let lag = self.lag_across();
        // A move would be underlined, and graphics are not.
        let may_move = self.model.has(Features::RELATIVE_MOVE) && !self.ours.style().underline;
        match lag.nearest_steps(COLUMN) {
            ..=0 => Ok(()),
            _ if may_move => self.send(Command::MoveBy(lag.nearest_steps(self.ours.move_step()))),
            columns => self.send(Command::Image { mode: 1, data: vec![0; columns as usize] }),
        }
    }

    fn take(&mut self, command: &Command, bytes: &[u8]) -> Result<()> {
        use Action::{
            Backspace, CarriageReturn, FormFeed, LineFeed, NewLine, ReverseLineFeed, SetTopOfForm,
            Tab, VerticalTab,
        };
        let is_underlined = self.theirs.style().underline;
        let is_in_step = self.lag_across().abs() <= COLUMN / 2;
        match command {
            Command::Text(codes) if !is_in_step && !is_underlined && codes.starts_with(b" ") => {
                let (spaces, rest) =
                    codes.split_at(codes.iter().take_while(|&&code| code == b' ').count());
                self.follow(&Command::Text(spaces.into()));
                return if rest.is_empty() {
                    Ok(())
                } else {
                    self.take(&Command::Text(rest.into()), rest)
                };
            }
            Command::Do(Backspace) if is_in_step => {}
            Command::MoveBy(1..) | Command::Skip { vertical: false, .. } if is_underlined => {
                self.catch_up()?
            }
            Command::Do(Backspace | Tab)
            | Command::MoveTo(_)
            | Command::MoveBy(_)
            | Command::Skip { vertical: false, .. }
            | Command::Set(Setting::RightMargin | Setting::SkipPerforation, _)
            | Command::PageMargins { .. }
            | Command::Margins { .. } => {
                self.follow(command);
                return Ok(());
            }
            Command::Set(Setting::LeftMargin, _) if self.usual.0 < Length::ZERO => {
                self.follow(command);
                return Ok(());
            }
            Command::Do(LineFeed | NewLine | VerticalTab | ReverseLineFeed)
            | Command::Set(Setting::Feed | Setting::ReverseFeed, _)
            | Command::Skip { .. }
            | Command::FeedTo(_)
            | Command::FeedBy(_) => return self.take_feed(command, bytes),
            Command::Do(CarriageReturn) => self.is_in_moved_line = false,
            Command::Do(FormFeed) | Command::Set(Setting::SheetFeeder, b'R') => {
                self.feed_to(Length::ZERO)?
            }
            Command::FormLines(_)
            | Command::FormInches(_)
            | Command::FormUnits(_)
            | Command::Do(SetTopOfForm) => self.feed_to(self.theirs.position())?,
            // Feeds and moves of this kind do nothing among rasters.
            Command::GraphicsMode | Command::Raster(_) | Command::Tiff(_) => {
                self.is_faithful = false
            }
            _ if command.marks_or_feeds() => self.catch_up()?,
            _ => {}
        }
        self.follow(command);
        self.send_as(command, bytes)
    }

    /// The paper is fed only when the next mark needs it, and so never too far.
    fn take_feed(&mut self, command: &Command, bytes: &[u8]) -> Result<()> {
        let step = self.ours.feed_step();
        let before = self.theirs.position();
        let head = self.theirs.head_and_margin().0;
        let was_wide = self.theirs.style().wide;
        let was_in_step = self.lag_down(before + self.shift().1).abs() <= step / 2;
        self.follow(command);
        self.is_in_moved_line = false;
        let distance = self.theirs.position() - before;
        // Fine graphics feed by less than any `ESC J`.
        let is_fine = distance > Length::ZERO && !distance.is_multiple_of(step);
        if was_in_step
            && is_fine
            && matches!(command, Command::Do(Action::LineFeed) | Command::FeedBy(_))
        {
            return self.send_as(command, bytes);
        }
        if self.theirs.head_and_margin().0 != head {
            self.send(Command::Do(Action::CarriageReturn))?;
        }
        if was_wide && !self.theirs.style().wide {
            self.send(Command::Turn(Switch::WideLine, false))?;
        }
        // Blank forms must not pile up.
        self.feed_to(-LONGEST_FORM)
    }
}
