//! What each command says, apart from how a language spells it.

use super::measured::{CodeToPrint, Dots, Stock};
use crate::printer::{Bitmap, CodePage, LaserType, Length};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    /// Character codes.
    Text(Vec<u8>),
    /// Codes that print as characters even where they would be controls.
    Literal(Vec<u8>),
    Do(Action),
    Turn(Switch, bool),
    Set(Setting, u8),
    /// `ESC $`: to this many steps from the left margin.
    MoveTo(u16),
    /// `ESC \`; IBM's `ESC d` and `ESC e`.
    MoveBy(i32),
    /// `ESC c`: every character advances this many 1/360 in.
    FixedAdvance(u16),
    /// `ESC f`: spaces, or line feeds.
    Skip {
        vertical: bool,
        count: u8,
    },
    /// `ESC D`: columns; Epson counts from the left margin, IBM from 1 at the left edge.
    Tabs(Vec<u8>),
    /// `ESC B` and `ESC b`: lines; Epson counts from 0, IBM from 1.
    VerticalTabs {
        channel: u8,
        lines: Vec<u8>,
    },
    /// Epson's `ESC e`: evenly spaced stops.
    TabEvery {
        vertical: bool,
        step: u8,
    },
    /// IBM's `ESC X`: the first and last column; 0 leaves that side alone.
    Margins {
        left: u8,
        right: u8,
    },
    /// `ESC C n`: lines at the current spacing.
    FormLines(u8),
    /// `ESC C 0 n`.
    FormInches(u8),
    /// `ESC ( C`, in the defined unit.
    FormUnits(u16),
    /// `ESC ( c`, in the defined unit from the top edge.
    PageMargins {
        top: u16,
        bottom: u16,
    },
    /// `ESC ( V`, in the defined unit from the top margin.
    FeedTo(u16),
    /// `ESC ( v`, in the defined unit.
    FeedBy(i16),
    /// `ESC ( U`: the defined unit, in 1/3600 in.
    Unit(u8),
    /// IBM's `ESC [ \`: steps per inch of `ESC J` and `ESC 3`.
    FeedUnit(u16),
    /// Oki's `ESC {`: the language to speak from here on.
    Emulation(u8),
    /// `FS &` and `FS .`: pairs of bytes stand for Chinese, Japanese or Korean characters.
    DoubleByte(bool),
    FullWidth(FullWidth),
    /// `ESC ( G`.
    GraphicsMode,
    /// `ESC ( t`: loads a code page into one of the tables that `ESC t` selects.
    LoadTable {
        table: u8,
        id: (u8, u8),
    },
    /// IBM's `ESC [ T`.
    CodePage(u16),
    /// `ESC ( -`; IBM's `ESC [ -`. Line 1 is under, 2 through, 3 over.
    Score {
        line: u8,
        kind: u8,
    },
    /// IBM's `ESC [ @`. Each is 0 to keep, 1 single (italic: on), 2 double (italic: off).
    Size {
        italic: u8,
        height: u8,
        spacing: u8,
        width: u8,
    },
    /// `ESC X`: a pitch of `pitch`/360 in (0 keeps, 1 is proportional), and a size.
    ScalableFont {
        pitch: u8,
        half_points: u16,
    },
    /// IBM's `ESC [ I`: a font, with its width in 1/1440 in.
    Font {
        id: u16,
        width: u16,
        proportional: bool,
    },
    /// IBM's `ESC [ d`.
    PrintQuality(u8),
    /// IBM's `ESC [ K`, with its two bytes of settings where they are given.
    Initialise {
        first: Option<u8>,
        second: Option<u8>,
    },
    /// `ESC *` and its short forms; IBM's `ESC [ g`. Columns run left to right, top pin first.
    Image {
        mode: u8,
        data: Vec<u8>,
    },
    /// `ESC ^`: two bytes a column.
    NineDotImage {
        mode: u8,
        data: Vec<u8>,
    },
    /// `ESC ?`: gives a short form another mode.
    ReassignImage {
        letter: u8,
        mode: u8,
    },
    Raster(Raster),
    Tiff(TiffOp),
    /// `ESC &`; IBM's `ESC =`, where an empty list erases them.
    DefineGlyphs(Vec<UserGlyph>),
    /// `ESC :`: copies the resident font over the user's characters.
    CopyGlyphs,
    BarCode(BarCode),
    Measured(Measured),
    /// What one command does in several steps.
    Several(Vec<Command>),
    /// Understood, and without effect on the paper.
    Inert(&'static str),
    /// Well formed, but beyond what can be shown.
    Unsupported(&'static str),
    /// The same for what changes only the look of the print.
    Unstyled(&'static str),
    /// A switch set to neither on nor off.
    BadValue,
    Unknown,
    /// The stream ends inside a command.
    Truncated,
}

impl From<Measured> for Command {
    fn from(measured: Measured) -> Self {
        Self::Measured(measured)
    }
}

/// How double-byte characters are set. Gaps are left and right, in 1/180 in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FullWidth {
    /// `FS S`
    Gaps(u8, u8),
    /// `FS T`: those of single-byte characters among them.
    HalfWidthGaps(u8, u8),
    /// `FS U` and `FS V`: whether those take half of `FS S`'s gaps instead.
    ShareGaps(bool),
    /// `FS !`
    Modes(u8),
    /// `FS W`
    Quadruple(bool),
    /// `FS X`
    Tall(bool),
    /// `FS -`: the number of lines.
    Underline(u8),
    /// `FS r`
    Quarter { low: bool },
    /// `FS SI`, and `FS DC2`, which also ends quarter size.
    Narrow(bool),
    /// `FS 2`
    Define(u16, Bitmap),
}

/// `ESC .`: rows of dots.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Raster {
    pub compressed: bool,
    /// Row and column distances in 1/3600 in.
    pub row_step: u8,
    pub column_step: u8,
    pub rows: u8,
    pub columns: u16,
    /// Not compressed; each row is padded to a whole byte.
    pub data: Vec<u8>,
}

/// `ESC ( B`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BarCode {
    pub symbology: u8,
    pub module: u8,
    pub space_trim: i8,
    pub height: u16,
    pub flags: u8,
    pub data: Vec<u8>,
}

/// An operation after `ESC . 2`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TiffOp {
    /// Row and column distances in 1/3600 in.
    Enter {
        row_step: u8,
        column_step: u8,
    },
    /// One row of dots, expanded.
    Row(Vec<u8>),
    MoveAcross(i16),
    MoveDown(u16),
    Colour(u8),
    Return,
    /// How many dots one step of `MoveAcross` is.
    MoveUnit(u8),
    Exit,
}

/// A character that a stream defines for itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UserGlyph {
    pub code: u8,
    /// The whole cell, with its side gaps.
    pub dots: Bitmap,
    /// Rows per inch.
    pub rows_per_inch: i32,
    /// Columns per inch, where the character sets its own width.
    pub columns_per_inch: i32,
}

/// Commands without parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Null,
    Bell,
    Backspace,
    Tab,
    LineFeed,
    VerticalTab,
    FormFeed,
    CarriageReturn,
    /// CR and LF in one, as Atari's computers send it.
    NewLine,
    Select,
    Deselect,
    CancelLine,
    Delete,
    Reset,
    Pica,
    Elite,
    Fifteen,
    SpacingEighth,
    Spacing7Of72,
    /// On IBM, the stored spacing.
    SpacingSixth,
    CancelSkip,
    CancelScript,
    OneWayLine,
    TopBitOff,
    TopBitOn,
    TopBitAsSent,
    SetTopOfForm,
    ResetTabs,
    ReverseLineFeed,
    GoOffline,
}

/// Settings that are on or off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    /// Double width until the line ends.
    WideLine,
    Wide,
    Tall,
    Condensed,
    Bold,
    DoubleStrike,
    Italic,
    Underline,
    Overline,
    Proportional,
    LetterQuality,
    UserGlyphs,
    /// Codes 0x80 to 0x9F print instead of acting.
    UpperPrintable,
    /// Unused control codes print too.
    ControlsPrintable,
    OneWay,
    HalfSpeed,
    PaperSensor,
    AutoLineFeed,
}

/// Commands with one byte of parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Feed,
    ReverseFeed,
    SpacingFine,
    SpacingCoarse,
    Spacing360,
    SkipPerforation,
    LeftMargin,
    RightMargin,
    Channel,
    Justify,
    CharacterGap,
    MasterSelect,
    Script,
    Ornament,
    Typeface,
    FontAndQuality,
    Colour,
    NationalSet,
    CharacterTable,
    UpperCodes,
    SheetFeeder,
    Immediate,
    Repeat,
    DeselectModel,
}

/// In true lengths, for languages whose readers keep their own units and fonts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Measured {
    /// A character's width, how far it moves the head, and its height.
    Font {
        width: Length,
        advance: Length,
        half_points: u8,
    },
    /// After `Font`, which then gives only the space's width.
    Proportional(LaserType),
    Table(&'static CodePage),
    Spacing(Length),
    /// Leaves the head in its column.
    Feed(Length),
    /// A line feed of this distance.
    EndLine(Length),
    /// From the left margin.
    MoveTo(Length),
    /// From the head's first column, whatever the margins.
    ColumnTo(Length),
    MoveBy(Length),
    /// `None` leaves that side alone.
    Margins {
        left: Option<Length>,
        right: Option<Length>,
    },
    /// From the left margin.
    Tabs(Vec<Length>),
    Stock(Stock),
    /// Moves the baseline on this sheet, to so far from its top or by so much.
    BaselineTo(Length),
    BaselineBy(Length),
    /// As `BaselineBy`, but past the sheet's foot it goes on to the next.
    RowsBy(Length),
    /// Moves all later print right and down on its sheet.
    Registration(Length, Length),
    /// What is printed on each sheet as it leaves.
    Overlay(Vec<Command>),
    Copies(u16),
    /// A form feed that leaves the head in its column.
    NextSheet,
    RememberPlace,
    ReturnToPlace,
    /// Ejects the sheet if anything is on it.
    EndSheet,
    /// Among the characters of a line.
    Dots(Dots),
    /// Makes this column, or else the first, the left edge of the rows that follow.
    BeginRows {
        at_head: bool,
    },
    /// Hangs from the baseline, which then moves down past it.
    Row(Dots),
    /// Hangs from the baseline.
    Rule {
        width: Length,
        height: Length,
    },
    /// A line of its own.
    Code(CodeToPrint),
    Cut,
    /// Pulses the drawer on this connector.
    Drawer(u8),
}
