//! The printer's settings: those of its panel, and those that a reset restores.

use super::double_byte::Pairs;
use super::{Colour, Face, Script};
use crate::language::{Command, Stock, ThermalScale, UpperCodes};
use crate::printer::{
    CodePage, DoubleByte, Features, LaserType, Length, Model, NationalSet, Paper, Pitch, Quirks,
    Style, Typeface, UpperHalf,
};
use std::rc::Rc;

/// What an operator sets with switches or a menu, and a stream does not say.
#[derive(Clone, Debug)]
pub struct Panel {
    /// Blank paper after the last ink is then part of the print.
    pub is_roll: bool,
    pub code_page: Option<Rc<UpperHalf>>,
    pub form_length: Length,
    /// A cut sheet leaves the rollers when the paper has fed this far.
    pub sheet_end: Option<Length>,
    /// IBM: a feed also returns the carriage.
    pub auto_return: bool,
    /// CR also feeds a line.
    pub auto_feed: bool,
    /// IBM's Alternate Graphics Mode: Epson's 24-pin feed units.
    pub alternate_graphics: bool,
    /// `ESC ^` carries sixteen square dots a column, as on Seiko's thermal printers.
    pub sixteen_dot: bool,
    pub upper_codes: UpperCodes,
    /// What the codes below 0x80 print, on a printer whose characters were changed.
    pub lower_half: Option<Rc<[char; 128]>>,
    /// Text is UTF-8, as no printer would read it.
    pub is_utf8: bool,
    /// Commands for a PCL printer are passed over.
    pub skips_pcl: bool,
    pub thermal: ThermalScale,
    /// A receipt's lines are closed up to this width.
    pub room: Option<Length>,
}

impl Panel {
    /// Set for the paper that is loaded.
    pub fn with_paper(paper: &Paper) -> Self {
        Self {
            form_length: paper.length,
            is_roll: paper.is_roll,
            sheet_end: paper.sheet_margins.map(|_| paper.printable_length()),
            ..Self::default()
        }
    }
}

impl Default for Panel {
    fn default() -> Self {
        Self {
            is_roll: false,
            code_page: None,
            form_length: Length::inches(11),
            sheet_end: None,
            auto_return: false,
            auto_feed: false,
            alternate_graphics: false,
            sixteen_dot: false,
            upper_codes: UpperCodes::default(),
            lower_half: None,
            is_utf8: false,
            skips_pcl: false,
            thermal: ThermalScale::default(),
            room: None,
        }
    }
}

/// What the codes from 0x80 up print.
#[derive(Clone)]
pub enum UpperTable {
    Italic,
    Page(Rc<UpperHalf>),
    UserGlyphs,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub enum Tabs {
    #[default]
    Default,
    /// From the left margin.
    Distances(Vec<Length>),
    /// Counted from 1 at the left edge, in whatever pitch is in force.
    Columns(Vec<u8>),
    ErasedByMargin,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Justification {
    #[default]
    Left,
    Centre,
    Right,
    Full,
}

/// The style numbers of `ESC ( -` for the lines under, through and over the text.
pub type Scores = [u8; 3];

/// A size of type that a language's reader has worked out.
#[derive(Clone, Copy)]
pub struct MeasuredFont {
    pub width: Length,
    pub advance: Length,
    pub half_points: u8,
    pub proportional: Option<LaserType>,
}

/// The settings of `ESC . 2`.
#[derive(Clone, Copy, Default)]
pub struct TiffState {
    pub row_step: Length,
    pub column_step: Length,
    pub move_unit: Length,
}

#[derive(Clone, Default)]
pub struct MachineState {
    pub left: Length,
    pub right: Length,
    pub right_was_set: bool,
    pub tabs: Tabs,
    pub justification: Justification,

    pub form_length: Length,
    pub top: Length,
    /// Printing stops this far above the end of the form.
    pub skip: Length,
    pub spacing: Length,
    pub stored_spacing: Length,
    pub double_spacing: bool,
    pub feed_step: Length,
    /// `None` until a stream sets or erases the channel's stops.
    pub vertical_tabs: [Option<Vec<Length>>; 13],
    pub channel: usize,
    pub unit: Option<Length>,
    pub auto_feed: bool,
    pub auto_return: bool,

    pub stock: Option<Stock>,
    pub places: Vec<(Length, Length)>,
    pub rows_left: Length,
    pub registration: (Length, Length),
    pub overlay: Rc<[Command]>,
    pub further_copies: u16,

    /// Overrides every other way to size text.
    pub font: Option<MeasuredFont>,
    pub base_pitch: Pitch,
    pub condensed: bool,
    pub gap_steps: u8,
    /// From `ESC c` or `ESC X`: overrides the pitch.
    pub fixed_advance: Option<Length>,
    /// From `ESC X`, which suspends the older ways to size text.
    pub half_points: Option<u8>,
    pub wide: bool,
    pub wide_line: bool,
    pub tall: bool,
    pub bold: bool,
    pub double_strike: bool,
    pub italic: bool,
    pub proportional: bool,
    pub letter_quality: bool,
    pub typeface: Typeface,
    pub script: Script,
    pub ornament: u8,
    pub scores: Scores,
    pub colour: Colour,

    pub national: NationalSet,
    lower_half: Option<Rc<[char; 128]>>,
    pub tables: Vec<UpperTable>,
    pub table: usize,
    pub top_bit: Option<bool>,
    pub user_glyphs: bool,
    pub controls_printable: bool,
    pub pairs: Pairs,
    pub graphics_mode: bool,
    pub tiff: TiffState,

    pub one_way: bool,
    pub one_way_line: bool,
    pub half_speed: bool,
}

impl MachineState {
    pub fn new(model: &Model, panel: &Panel) -> Self {
        let page =
            panel.code_page.clone().unwrap_or_else(|| Rc::new(CodePage::pc437().upper_half()));
        let italic_only = panel.code_page.is_none() && !model.has(Features::CHARACTER_TABLE);
        let in_216ths = model.rules().has_alternate_graphics && !panel.alternate_graphics;
        let mut pairs = Pairs::default();
        pairs.turn(model.double_byte.is_some_and(DoubleByte::starts_on));
        Self {
            pairs,
            right: model.carriage,
            lower_half: panel.lower_half.clone(),
            form_length: panel.form_length,
            spacing: Length::step(6),
            stored_spacing: Length::step(6),
            feed_step: if in_216ths { Length::step(216) } else { model.head.feed_step() },
            auto_feed: panel.auto_feed,
            auto_return: panel.auto_return || panel.alternate_graphics,
            typeface: model.typefaces.first().map(|face| face.0).unwrap_or_default(),
            tables: vec![
                UpperTable::Italic,
                UpperTable::Page(page.clone()),
                UpperTable::UserGlyphs,
                UpperTable::Page(page),
            ],
            table: usize::from(!italic_only),
            ..Self::default()
        }
    }

    /// The character that an ASCII code prints.
    #[inline]
    pub fn decode(&self, code: u8) -> char {
        match &self.lower_half {
            Some(table) if self.national.number == 0 => table[usize::from(code & 0x7F)],
            _ => self.national.decode(code),
        }
    }

    /// The unit of the ESC/P2 page commands.
    pub fn page_unit(&self) -> Length {
        self.unit.unwrap_or(Length::step(360))
    }

    pub fn is_letter_quality(&self, model: &Model) -> bool {
        self.letter_quality || (self.proportional && !model.head.is_coarse())
    }

    pub fn style(&self, model: &Model) -> Style {
        let elite_wins = self.base_pitch == Pitch::Elite && model.suffers(Quirks::ELITE_BEATS_BOLD);
        let bold = self.bold && !elite_wins;
        let suspended = (bold && model.suffers(Quirks::BOLD_BEATS_CONDENSED))
            || (self.base_pitch == Pitch::Elite && !model.has(Features::PITCH_20))
            || (model.head.is_coarse() && (self.proportional || self.tall));
        let pitch = if self.proportional { Pitch::Pica } else { self.base_pitch };
        Style {
            pitch: if self.condensed && !suspended { pitch.condensed() } else { pitch },
            gap: model.gap_step(self.is_letter_quality(model)) * self.gap_steps.into(),
            wide: self.wide || self.wide_line,
            tall: self.tall,
            bold,
            double_strike: self.double_strike,
            italic: self.italic,
            underline: self.scores[0] != 0,
        }
    }

    /// The distance that a character of fixed pitch moves the head.
    pub fn advance(&self, model: &Model) -> Length {
        let fixed = self.font.map(|font| font.advance).or(self.fixed_advance);
        fixed.unwrap_or_else(|| self.style(model).advance())
    }

    pub fn face(&self, model: &Model, style: Style) -> Face {
        let scaled = self.font.map(|font| font.width).or(self.half_points.and(self.fixed_advance));
        let half_points = self.font.map(|font| font.half_points).or(self.half_points);
        Face {
            width: scaled.unwrap_or(style.width()),
            half_points: half_points
                .unwrap_or(Face::NORMAL_HALF_POINTS * (1 + u8::from(self.tall))),
            bold: style.bold,
            double_strike: style.double_strike,
            italic: style.italic,
            outline: self.ornament & 1 != 0,
            shadow: self.ornament & 2 != 0,
            proportional: self.proportional,
            script: if self.tall && model.head.is_coarse() { Script::None } else { self.script },
            typeface: self.is_letter_quality(model).then_some(self.typeface),
        }
    }
}
