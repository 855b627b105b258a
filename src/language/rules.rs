//! What a language does in its own way, as a row of data. Code asks the row, and never for the name.

use super::command::{Command, Setting};
use super::evidence::Evidence;
use super::parser::{ParserSettings, Syntax};
use crate::printer::CodePage;

pub struct Rules {
    pub name: &'static str,
    pub syntax: fn(ParserSettings) -> Box<dyn Syntax>,
    /// Appends a command, if the language has it and pinfeed writes it.
    pub spell: fn(&Command, &mut Vec<u8>) -> Option<()>,
    /// What puts a code page in force, if the language has a name for it.
    pub load_code_page: fn(&CodePage) -> Option<Command>,
    /// Code pages are loaded into tables, of which one is then selected.
    pub has_character_tables: bool,
    /// Some of its 24-pin printers hold ideographs.
    pub has_double_byte_fonts: bool,
    /// Every printer has a command that restores its settings and nothing else.
    pub has_reset: bool,
    /// It feeds in 1/216 in on any head, unless its panel is set to Epson's 24-pin units.
    pub has_alternate_graphics: bool,
    /// One command chooses both the font and its quality.
    pub font_sets_quality: bool,
    /// The number of the first column, and of the first line.
    pub first_number: u8,
    /// One command sets the left and the right margin.
    pub sets_both_margins: bool,
    /// Tab stops count from the left edge and follow the pitch, or else are fixed from the margin.
    pub tabs_are_columns: bool,
    pub most_tabs: usize,
    pub most_vertical_tabs: usize,
    /// A line feed does so whatever the panel says.
    pub feeds_return_carriage: bool,
    /// Or else CAN ends double width.
    pub cancel_returns_carriage: bool,
    /// Or else VT below the last stop feeds a line.
    pub last_vertical_tab_ejects: bool,
    /// A panel setting makes it do so.
    pub may_ignore_form_feed_at_top: bool,
    /// `ESC A` only stores a spacing, and `ESC 2` applies it.
    pub stores_spacing: bool,
    /// Choosing a pitch prints the line so far, and ends condensed type.
    pub pitch_stands_alone: bool,
    /// A relative move counts in the font's own steps, and is underlined.
    pub moves_like_spaces: bool,
    /// The set that prints codes 128 to 159 also prints the card suits, and no other control code.
    pub upper_set_has_suits: bool,
    /// A line hangs from where the paper stands, however tall it is, and its spaces count in
    /// aligning it.
    pub is_for_receipts: bool,
    /// Its streams say what sheet they are for, and have no carriage to run out of.
    pub names_its_paper: bool,
    pub double_height: fn(bool) -> Command,
    /// What the command at the start of some bytes says for this language, against Epson's and IBM's.
    pub tell: fn(&[u8]) -> Option<Evidence>,
}

impl Rules {
    /// What puts the left margin so many columns in.
    pub fn left_margin(&self, columns: u8) -> Command {
        if self.sets_both_margins {
            Command::Margins { left: columns + self.first_number, right: 0 }
        } else {
            Command::Set(Setting::LeftMargin, columns)
        }
    }
}
