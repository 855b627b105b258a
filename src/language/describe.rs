//! Commands in words, for listings and warnings.

use super::bytes::{DLE, ESC, FS, GS};
use super::command::Measured;
use super::measured::Dots;
use crate::language::command::{Action, Command, FullWidth, Setting, Switch, TiffOp};
use crate::printer::{ImageMode, Length};
use std::fmt;

const CONTROL_NAMES: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI \
                             DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP";

/// The name that manuals give to the command spelled by `bytes`, such as `ESC ( U`.
pub fn mnemonic(command: &Command, bytes: &[u8]) -> String {
    let length = match (command, bytes) {
        (Command::Text(_), _) => return "text".into(),
        (_, [ESC | GS, b'(' | b'[', ..] | [ESC, b'&' | b'*' | b')', b'a'..=b'z', ..]) => 3,
        (_, [ESC | FS | GS | DLE, ..]) => 2,
        _ => 1,
    };
    let name = |&byte: &u8| match CONTROL_NAMES.split(' ').nth(byte.into()) {
        Some(name) => name.to_owned(),
        None if byte.is_ascii_graphic() => char::from(byte).to_string(),
        None => format!("0x{byte:02X}"),
    };
    bytes.iter().take(length).map(name).collect::<Vec<_>>().join(" ")
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let way = |vertical: &bool| if *vertical { "lines" } else { "columns" };
        match self {
            Self::Text(codes) => write!(f, "\"{}\"", codes.escape_ascii()),
            Self::Literal(codes) => write!(f, "print as characters \"{}\"", codes.escape_ascii()),
            Self::Do(action) => f.write_str(action.meaning()),
            Self::Turn(switch, on) => {
                write!(f, "{} {}", switch.meaning(), if *on { "on" } else { "off" })
            }
            Self::Set(setting, value) => {
                f.write_str(&setting.meaning().replace('#', &value.to_string()))
            }
            Self::MoveTo(steps) => write!(f, "move to {steps} steps from the left margin"),
            Self::MoveBy(steps @ ..0) => write!(f, "move left {} steps", -steps),
            Self::MoveBy(steps) => write!(f, "move right {steps} steps"),
            Self::FixedAdvance(steps) => write!(f, "advance {steps}/360 in a character"),
            Self::Skip { vertical, count } => write!(f, "skip {count} {}", way(vertical)),
            Self::Tabs(columns) => write!(f, "tab stops at columns {columns:?}"),
            Self::VerticalTabs { channel, lines } => {
                write!(f, "vertical tab stops of channel {channel} at lines {lines:?}")
            }
            Self::TabEvery { vertical, step } => {
                write!(f, "a tab stop every {step} {}", way(vertical))
            }
            Self::Margins { left, right } => write!(f, "margins at columns {left} and {right}"),
            Self::FormLines(lines) => write!(f, "form length {lines} lines"),
            Self::FormInches(inches) => write!(f, "form length {inches} in"),
            Self::FormUnits(units) => write!(f, "form length {units} units"),
            Self::PageMargins { top, bottom } => {
                write!(f, "print from unit {top} to unit {bottom} of the form")
            }
            Self::FeedTo(units) => write!(f, "feed to {units} units below the top margin"),
            Self::FeedBy(units) => write!(f, "feed {units} units"),
            Self::Unit(unit) => write!(f, "a unit is {unit}/3600 in"),
            Self::FeedUnit(per_inch) => write!(f, "a feed step is 1/{per_inch} in"),
            Self::Emulation(_) => f.write_str("choose an Oki printer's emulation"),
            Self::DoubleByte(on) => {
                write!(f, "double-byte characters {}", if *on { "on" } else { "off" })
            }
            Self::FullWidth(setting) => write!(f, "double-byte characters: {}", setting.meaning()),
            Self::GraphicsMode => f.write_str("enter graphics mode"),
            Self::LoadTable { table, id } => write!(f, "load code page {id:?} into table {table}"),
            Self::CodePage(number) => write!(f, "code page {number}"),
            Self::Score { line, kind } => write!(f, "score line {line}, style {kind}"),
            Self::Size { italic, height, spacing, width } => {
                write!(f, "height {height}, width {width}, line feed {spacing}, italic {italic}")
            }
            Self::ScalableFont { pitch, half_points } => {
                write!(f, "font of {} pt, pitch {pitch}/360 in", f32::from(*half_points) / 2.0)
            }
            Self::Font { id, width, .. } => write!(f, "font {id}, {width}/1440 in wide"),
            Self::PrintQuality(quality) => write!(f, "print quality {quality}"),
            Self::Initialise { .. } => f.write_str("reset to initial conditions"),
            Self::Image { mode, data } => {
                let columns = data.len() / ImageMode::column_bytes_of(*mode);
                match ImageMode::numbered(*mode) {
                    Some(ImageMode { dpi, pins, .. }) => {
                        write!(
                            f,
                            "bit image, {columns} columns of {pins} dots at {dpi} dpi (mode {mode})"
                        )
                    }
                    None => write!(f, "bit image, {columns} columns in unknown mode {mode}"),
                }
            }
            Self::NineDotImage { data, .. } => {
                write!(f, "bit image, {} columns of 9 dots", data.len() / 2)
            }
            Self::ReassignImage { letter, mode } => {
                write!(f, "ESC {} uses mode {mode}", letter.escape_ascii())
            }
            Self::Raster(band) => write!(f, "raster, {} rows of {} dots", band.rows, band.columns),
            Self::Tiff(TiffOp::Row(row)) => write!(f, "TIFF mode: a row of {} dots", row.len() * 8),
            Self::Tiff(operation) => write!(f, "TIFF mode: {operation:?}"),
            Self::DefineGlyphs(glyphs) => write!(f, "define {} characters", glyphs.len()),
            Self::CopyGlyphs => f.write_str("copy the resident font to the user's characters"),
            Self::BarCode(code) => write!(f, "bar code \"{}\"", code.data.escape_ascii()),
            Self::Inert(meaning) | Self::Unsupported(meaning) | Self::Unstyled(meaning) => {
                f.write_str(meaning)
            }
            Self::Measured(measured) => measured.fmt(f),
            Self::Several(steps) if steps.is_empty() => f.write_str("nothing"),
            Self::Several(steps) => {
                f.write_str(&steps.iter().map(Self::to_string).collect::<Vec<_>>().join("; "))
            }
            Self::BadValue => f.write_str("neither on nor off"),
            Self::Unknown => f.write_str("unknown command"),
            Self::Truncated => f.write_str("command cut short"),
        }
    }
}

impl Action {
    fn meaning(self) -> &'static str {
        match self {
            Self::Null => "nothing",
            Self::Bell => "beep",
            Self::Backspace => "backspace",
            Self::Tab => "tab",
            Self::LineFeed => "line feed",
            Self::VerticalTab => "vertical tab",
            Self::FormFeed => "form feed",
            Self::CarriageReturn => "carriage return",
            Self::NewLine => "new line",
            Self::Select => "select the printer",
            Self::Deselect => "deselect the printer",
            Self::CancelLine => "discard the line",
            Self::Delete => "discard the last character",
            Self::Reset => "reset",
            Self::Pica => "10 cpi",
            Self::Elite => "12 cpi",
            Self::Fifteen => "15 cpi",
            Self::SpacingEighth => "line spacing 1/8 in",
            Self::Spacing7Of72 => "line spacing 7/72 in",
            Self::SpacingSixth => "line spacing 1/6 in (IBM: as stored)",
            Self::CancelSkip => "no top or bottom margin",
            Self::CancelScript => "superscript and subscript off",
            Self::OneWayLine => "print this line left to right",
            Self::TopBitOff => "clear the top bit of text",
            Self::TopBitOn => "set the top bit of text",
            Self::TopBitAsSent => "leave the top bit of text",
            Self::SetTopOfForm => "this line is the top of form",
            Self::ResetTabs => "default tab stops",
            Self::ReverseLineFeed => "feed one line back",
            Self::GoOffline => "go offline",
        }
    }
}

impl Switch {
    fn meaning(self) -> &'static str {
        match self {
            Self::WideLine => "double width for this line",
            Self::Wide => "double width",
            Self::Tall => "double height",
            Self::Condensed => "condensed",
            Self::Bold => "bold",
            Self::DoubleStrike => "double strike",
            Self::Italic => "italic",
            Self::Underline => "underline",
            Self::Overline => "overline",
            Self::Proportional => "proportional spacing",
            Self::LetterQuality => "letter quality",
            Self::UserGlyphs => "user-defined characters",
            Self::UpperPrintable => "printing of codes 128 to 159",
            Self::ControlsPrintable => "printing of control codes",
            Self::OneWay => "one-way printing",
            Self::HalfSpeed => "half speed",
            Self::PaperSensor => "paper-out sensor",
            Self::AutoLineFeed => "line feed after each CR",
        }
    }
}

impl Setting {
    /// `#` stands for the value.
    fn meaning(self) -> &'static str {
        match self {
            Self::Feed => "feed # steps",
            Self::ReverseFeed => "feed # steps back",
            Self::SpacingFine => "line spacing # steps",
            Self::SpacingCoarse => "line spacing #/72 in (24-pin Epson: #/60)",
            Self::Spacing360 => "line spacing #/360 in",
            Self::SkipPerforation => "skip # lines at the fold",
            Self::LeftMargin => "left margin at column #",
            Self::RightMargin => "right margin at column #",
            Self::Channel => "vertical tab channel #",
            Self::Justify => "justification #",
            Self::CharacterGap => "# steps between characters",
            Self::MasterSelect => "pitch and style #",
            Self::Script => "superscript (even) or subscript (odd): #",
            Self::Ornament => "outline and shadow #",
            Self::Typeface => "typeface #",
            Self::FontAndQuality => "font and quality #",
            Self::Colour => "ribbon colour #",
            Self::NationalSet => "national set #",
            Self::CharacterTable => "character table #",
            Self::UpperCodes => "meaning of codes 128 to 159: #",
            Self::SheetFeeder => "sheet feeder #",
            Self::Immediate => "print on arrival #",
            Self::Repeat => "repeat what follows # times",
            Self::DeselectModel => "deselect a printer of type #",
        }
    }
}

impl FullWidth {
    fn meaning(&self) -> String {
        let turned = |what: &str, on: bool| format!("{what} {}", if on { "on" } else { "off" });
        match *self {
            Self::Gaps(left, right) => format!("gaps of {left} and {right} dots"),
            Self::HalfWidthGaps(left, right) => {
                format!("gaps of {left} and {right} dots at half width")
            }
            Self::ShareGaps(on) => turned("two half widths to one full", on),
            Self::Modes(bits) => format!("modes {bits:#010b}"),
            Self::Quadruple(on) => turned("double width and height", on),
            Self::Tall(on) => turned("double height", on),
            Self::Underline(lines) => turned("underline", lines > 0),
            Self::Quarter { low } => format!("quarter size, {}", if low { "low" } else { "high" }),
            Self::Narrow(on) => turned("half width", on),
            Self::Define(code, _) => format!("define code {code:04X}"),
        }
    }
}

impl fmt::Display for Measured {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side =
            |margin: &Option<Length>| margin.map_or("as it is".into(), |at| format!("at {at}"));
        match self {
            Self::Font { advance, half_points, .. } => {
                write!(f, "characters {advance} apart, of {} pt", f32::from(*half_points) / 2.0)
            }
            Self::Proportional(face) => {
                write!(f, "proportional type, as wide as {:?}", face.family)
            }
            Self::RowsBy(distance) => write!(f, "move down {distance}, or on to the next page"),
            Self::Registration(right, down) => {
                write!(f, "shift the page {right} right and {down} down")
            }
            Self::Overlay(commands) => write!(f, "an overlay of {} commands", commands.len()),
            Self::Copies(copies) => write!(f, "{copies} of each page"),
            Self::NextSheet => f.write_str("next page"),
            Self::Table(page) => write!(f, "code page {}", page.name),
            Self::Spacing(spacing) => write!(f, "line spacing {spacing}"),
            Self::Feed(distance) => write!(f, "feed {distance}"),
            Self::EndLine(distance) => write!(f, "end the line and feed {distance}"),
            Self::MoveTo(x) => write!(f, "move to {x} from the left margin"),
            Self::ColumnTo(x) => write!(f, "move to {x} from the left"),
            Self::MoveBy(distance) => write!(f, "move right {distance}"),
            Self::Margins { left, right } => {
                write!(f, "left margin {}, right margin {}", side(left), side(right))
            }
            Self::Tabs(stops) => write!(f, "{} tab stops", stops.len()),
            Self::Stock(stock) => {
                write!(
                    f,
                    "paper {} by {}, first line {} down",
                    stock.width, stock.length, stock.first_baseline
                )
            }
            Self::BaselineTo(y) => write!(f, "move to {y} from the top"),
            Self::BaselineBy(distance) => write!(f, "move down {distance}"),
            Self::RememberPlace => f.write_str("remember this place"),
            Self::ReturnToPlace => f.write_str("return to the place last remembered"),
            Self::EndSheet => f.write_str("eject any page begun"),
            Self::Dots(Dots { dots, .. }) => {
                write!(f, "picture of {} by {} dots", dots.width(), dots.height())
            }
            Self::BeginRows { .. } => f.write_str("begin a raster"),
            Self::Row(Dots { dots, .. }) => write!(f, "raster row of {} dots", dots.width()),
            Self::Rule { width, height } => write!(f, "rule {width} by {height}"),
            Self::Code(code) => {
                write!(f, "{:?} code \"{}\"", code.symbology, code.data.escape_ascii())
            }
            Self::Cut => f.write_str("cut the paper"),
            Self::Drawer(connector) => write!(f, "open drawer {}", connector + 1),
        }
    }
}
