//! Commands that change a setting and move nothing.

use super::state::{Justification, MachineState, Tabs, UpperTable};
use super::{Colour, Face, Machine, Script};
use crate::language::{Action, Command, Setting, Switch};
use crate::printer::{CodePage, Length, NationalSet, Pitch, Quirks, Typeface};
use std::rc::Rc;

/// The sizes that `ESC X` offers, in half points.
const SCALABLE_SIZES: std::ops::RangeInclusive<u16> = 16..=64;

impl Machine {
    pub(super) fn select(&mut self, action: Action) {
        let stores_spacing = self.model.rules().stores_spacing;
        let state = &mut self.state;
        match action {
            Action::Reset => self.reset(),
            Action::Pica => self.select_pitch(Pitch::Pica),
            Action::Elite => self.select_pitch(Pitch::Elite),
            Action::Fifteen => self.select_pitch(Pitch::Fifteen),
            Action::SpacingEighth => state.spacing = Length::step(8),
            Action::Spacing7Of72 => state.spacing = Length::points(7),
            Action::SpacingSixth if stores_spacing => state.spacing = state.stored_spacing,
            Action::SpacingSixth => state.spacing = Length::step(6),
            Action::CancelSkip => {
                state.top = Length::ZERO;
                state.skip = Length::ZERO;
            }
            Action::CancelScript => state.script = Script::None,
            Action::OneWayLine => state.one_way_line = true,
            Action::TopBitOff => state.top_bit = Some(false),
            Action::TopBitOn => state.top_bit = Some(true),
            Action::TopBitAsSent => state.top_bit = None,
            Action::ResetTabs => {
                state.tabs = Tabs::Default;
                state.vertical_tabs.fill(None);
            }
            _ => {}
        }
    }

    fn reset(&mut self) {
        self.end_receipt_line();
        self.print_line();
        self.state = MachineState::new(&self.model, &self.panel);
        self.line.x = Length::ZERO;
        self.take_defaults();
        // The paper stays where it is, which may now be past the end of a shorter form.
        self.feed(Length::ZERO);
    }

    pub(super) fn take_defaults(&mut self) {
        let defaults = self.parser().defaults();
        for command in defaults.iter() {
            self.obey(command);
        }
    }

    fn select_pitch(&mut self, pitch: Pitch) {
        if self.model.rules().pitch_stands_alone {
            self.print_line();
            self.state.condensed = false;
        }
        self.state.base_pitch = pitch;
        self.end_scalable_font();
    }

    fn end_scalable_font(&mut self) {
        self.state.half_points = None;
        self.state.fixed_advance = None;
    }

    pub(super) fn turn(&mut self, switch: Switch, on: bool) {
        let state = &mut self.state;
        if matches!(switch, Switch::WideLine | Switch::Wide | Switch::Tall | Switch::Condensed) {
            if state.half_points.is_some() {
                return;
            }
            state.fixed_advance = None;
        }
        match switch {
            Switch::WideLine => state.wide_line = on,
            Switch::Wide => {
                state.wide = on;
                state.wide_line &= on;
            }
            Switch::Tall => state.tall = on,
            Switch::Condensed => state.condensed = on,
            Switch::Bold => state.bold = on,
            Switch::DoubleStrike => self.strike_twice(on),
            Switch::Italic => state.italic = on,
            Switch::Underline => state.scores[0] = on.into(),
            Switch::Overline => state.scores[2] = on.into(),
            Switch::Proportional => {
                state.proportional = on;
                self.end_scalable_font();
            }
            Switch::LetterQuality => state.letter_quality = on,
            Switch::UserGlyphs => state.user_glyphs = on,
            Switch::ControlsPrintable => state.controls_printable = on,
            // IBM's character set 2 also has the card suits.
            Switch::UpperPrintable if self.model.rules().upper_set_has_suits => {
                state.controls_printable = on
            }
            Switch::OneWay => state.one_way = on,
            Switch::HalfSpeed => state.half_speed = on,
            Switch::AutoLineFeed => state.auto_feed = on,
            Switch::UpperPrintable | Switch::PaperSensor => {}
        }
    }

    fn strike_twice(&mut self, on: bool) {
        let changes = std::mem::replace(&mut self.state.double_strike, on) != on;
        if changes
            && !self.line.pending.is_empty()
            && self.model.suffers(Quirks::DOUBLE_STRIKE_DROPS)
        {
            self.warn("a change of double strike within a line drops the rest by 1/216 in");
        }
    }

    pub(super) fn set(&mut self, setting: Setting, value: u8) {
        let count = i32::from(value);
        // Small values may be sent as ASCII digits.
        let digit = if value.is_ascii_digit() { value - b'0' } else { value };
        let state = &mut self.state;
        match setting {
            Setting::Feed => self.fine_feed(count),
            Setting::ReverseFeed => self.feed(Length::fraction(-count, 216)),
            Setting::SpacingFine => state.spacing = state.feed_step * count,
            Setting::SpacingCoarse => self.set_coarse_spacing(count),
            Setting::Spacing360 => state.spacing = Length::fraction(count, 360),
            Setting::SkipPerforation => self.set_skip(count),
            Setting::LeftMargin => self.set_left_margin(count),
            Setting::RightMargin => self.set_right_margin(count),
            Setting::Channel if usize::from(value) < state.vertical_tabs.len() => {
                state.channel = value.into()
            }
            Setting::Justify if digit < 4 => {
                use Justification::{Centre, Full, Left, Right};
                state.justification = [Left, Centre, Right, Full][usize::from(digit)];
            }
            Setting::CharacterGap if value < 128 && state.half_points.is_none() => {
                state.gap_steps = value;
                state.fixed_advance = None;
            }
            Setting::MasterSelect => self.master_select(value),
            Setting::Script => {
                state.script = if value & 1 == 0 { Script::Super } else { Script::Sub }
            }
            Setting::Ornament if digit < 4 => state.ornament = digit,
            Setting::Typeface => self.state.typeface = self.typeface(value),
            Setting::FontAndQuality => self.select_font(value),
            Setting::Colour if digit < 7 => state.colour = Colour::ALL[usize::from(digit)],
            Setting::NationalSet => match NationalSet::numbered(value) {
                Some(set) => state.national = set,
                None => self.lack(format!("national set {value} does not exist")),
            },
            Setting::CharacterTable if digit < 4 => state.table = digit.into(),
            Setting::SheetFeeder if value == b'R' => self.form_feed(),
            Setting::Repeat => self.repeat(value),
            Setting::DeselectModel => self.act(Action::Deselect),
            _ => {}
        }
    }

    fn set_coarse_spacing(&mut self, count: i32) {
        let rules = self.model.rules();
        let in_60ths = !self.model.head.is_coarse()
            && (!rules.has_alternate_graphics || self.panel.alternate_graphics);
        let spacing = Length::fraction(count, if in_60ths { 60 } else { 72 });
        if !rules.stores_spacing {
            self.state.spacing = spacing;
        } else if count > 0 {
            self.state.stored_spacing = spacing;
        }
    }

    fn master_select(&mut self, bits: u8) {
        self.select_pitch(if bits & 1 == 0 { Pitch::Pica } else { Pitch::Elite });
        use Switch::{Bold, Condensed, DoubleStrike, Italic, Proportional, Underline, Wide};
        for (bit, switch) in
            (1..).zip([Proportional, Condensed, Bold, DoubleStrike, Wide, Italic, Underline])
        {
            let is_style = matches!(switch, Proportional | Italic | Underline);
            if !(is_style && self.model.suffers(Quirks::MASTER_SELECT_SKIPS_STYLES)) {
                self.turn(switch, bits >> bit & 1 == 1);
            }
        }
    }

    /// A face that the printer lacks gives its usual one.
    fn typeface(&self, number: u8) -> Typeface {
        let faces = self.model.typefaces;
        match faces.iter().find(|face| face.1 == number) {
            Some(face) => face.0,
            None if number == 6 && faces.len() > 2 => Typeface::OcrA,
            None if matches!(number, 7 | 8 | 11) && faces.len() > 2 => Typeface::Sans,
            None => faces.first().map(|face| face.0).unwrap_or_default(),
        }
    }

    /// IBM's `ESC I`.
    fn select_font(&mut self, value: u8) {
        let state = &mut self.state;
        state.letter_quality = value & 2 != 0;
        state.user_glyphs = value & 4 != 0;
        if !self.model.head.is_coarse() {
            state.proportional = value & 3 == 3;
            let pitches = [
                Pitch::Pica,
                Pitch::Elite,
                Pitch::Condensed,
                Pitch::Fifteen,
                Pitch::CondensedElite,
            ];
            if let Some(pitch) = pitches.get(usize::from(value / 8)) {
                state.base_pitch = pitch.base();
                state.condensed = pitch.is_condensed();
            }
        } else if value & 3 == 1 {
            state.base_pitch = Pitch::Elite;
        }
    }

    /// The longer commands that only change settings.
    pub(super) fn configure(&mut self, command: &Command) {
        let state = &mut self.state;
        match *command {
            Command::FixedAdvance(steps @ 1..=1080) => {
                state.fixed_advance = Some(Length::fraction(steps.into(), 360));
            }
            Command::Unit(unit @ 5..=60) if unit % 5 == 0 => {
                state.unit = Some(Length::fraction(unit.into(), 3600));
            }
            Command::FeedUnit(per_inch) => self.set_feed_unit(per_inch),
            Command::GraphicsMode => {
                state.graphics_mode = true;
                state.tabs = Tabs::Distances(Vec::new());
                self.glyphs.own.clear();
            }
            Command::LoadTable { table, id: (0, _) } => {
                state.tables[usize::from(table & 3)] = UpperTable::Italic
            }
            Command::LoadTable { table, id } => {
                self.load_table(table & 3, CodePage::with_epson_id(id))
            }
            Command::CodePage(number) => self.load_table(1, CodePage::with_ibm_number(number)),
            Command::Score { line: 255, .. } | Command::Score { kind: 255, .. } => {
                state.scores = [0; 3]
            }
            Command::Score { line: line @ 1..=3, kind: kind @ (0..=2 | 5 | 6) } => {
                state.scores[usize::from(line - 1)] = kind;
            }
            Command::Size { italic, height, spacing, width } => {
                let change = |setting: &mut bool, value: u8, on: u8| {
                    if matches!(value, 1 | 2) {
                        *setting = value == on;
                    }
                };
                change(&mut state.italic, italic, 1);
                change(&mut state.tall, height, 2);
                change(&mut state.double_spacing, spacing, 2);
                change(&mut state.wide, width, 2);
            }
            Command::ScalableFont { pitch, half_points } => {
                self.select_scalable_font(pitch, half_points)
            }
            Command::Font { width, proportional, .. } => {
                let width = Length::fraction(width.into(), 1440);
                if let Some(pitch) = Pitch::ALL.into_iter().find(|pitch| pitch.width() == width) {
                    state.base_pitch = pitch.base();
                    state.condensed = pitch.is_condensed();
                }
                state.proportional = proportional;
            }
            Command::PrintQuality(quality @ 1..) => {
                state.letter_quality = (128..255).contains(&quality)
            }
            Command::Initialise { first, second } => self.initialise(first, second),
            Command::DefineGlyphs(ref glyphs) if !glyphs.is_empty() => {
                self.glyphs.own.extend(glyphs.iter().map(|glyph| (glyph.code, glyph.clone())));
            }
            Command::DefineGlyphs(_) | Command::CopyGlyphs => self.glyphs.own.clear(),
            _ => {}
        }
    }

    /// IBM's `ESC [ \`. One maker's manual has its two bytes the other way round.
    fn set_feed_unit(&mut self, per_inch: u16) {
        match (per_inch, per_inch.swap_bytes()) {
            (0, _) => {}
            (180 | 216 | 360, _) => self.state.feed_step = Length::step(per_inch.into()),
            (_, swapped @ (180 | 216)) => {
                self.warn("ESC [ \\ has its high byte first, which IBM's printers may ignore");
                self.state.feed_step = Length::step(swapped.into());
            }
            _ => self.warn(format!("a feed step of 1/{per_inch} in does not exist and is ignored")),
        }
    }

    fn load_table(&mut self, table: u8, page: Option<&CodePage>) {
        match page {
            Some(page) => self.state.tables[usize::from(table)] = UpperTable::Page(Rc::new(page.upper_half())),
            None => self.lose("the stream selects a code page that is not built in; give its table with CodePage=FILE"),
        }
    }

    fn select_scalable_font(&mut self, pitch: u8, half_points: u16) {
        let advance = self.state.advance(&self.model);
        let state = &mut self.state;
        match pitch {
            1 => {
                state.proportional = true;
                state.fixed_advance = None;
            }
            5.. => {
                state.proportional = false;
                state.fixed_advance = Some(Length::fraction(pitch.into(), 360));
            }
            _ if !state.proportional => state.fixed_advance = Some(advance),
            _ => {}
        }
        let size = SCALABLE_SIZES.contains(&half_points).then_some(half_points as u8);
        state.half_points = size.or(state.half_points).or(Some(Face::NORMAL_HALF_POINTS));
        state.letter_quality = true;
        state.wide = false;
        state.wide_line = false;
        state.condensed = false;
    }

    /// IBM's `ESC [ K`. A byte whose top bit is set is to be ignored.
    fn initialise(&mut self, first: Option<u8>, second: Option<u8>) {
        self.reset();
        self.make_top_of_form();
        if let Some(bits @ 0..128) = first {
            self.state.auto_return = bits & 0x10 != 0;
            self.state.auto_feed = bits & 0x08 != 0;
            self.state.form_length = Length::inches(if bits & 0x04 == 0 { 11 } else { 12 });
        }
        if let Some(bits @ 0..128) = second {
            self.load_table(1, CodePage::with_ibm_number(if bits & 0x40 == 0 { 437 } else { 850 }));
            self.state.one_way = bits & 0x20 != 0;
            if bits & 0x02 != 0 {
                self.state.right = Length::inches(8);
            }
        }
    }
}
