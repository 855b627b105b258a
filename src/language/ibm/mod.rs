//! The language of IBM's Proprinters.
//!
//! Takes bytes and gives commands, or the reverse. Where it has the same command as Epson's, that
//! is the same `Command`, and `RULES` says what differs.

mod read;
mod table;
mod write;

use super::command::Command;
use super::escapes::{Dialect, Escapes};
use super::rules::Rules;

static DIALECT: Dialect = Dialect {
    controls: table::CONTROLS,
    escapes: table::ESCAPES,
    takes_any_flag: true,
    descent_ends_tabs: false,
    read: |_, _, letter, bytes| match letter {
        0x00..0x20 => Some(DIALECT.control(letter).unwrap_or(Command::Unknown)),
        _ => read::escape(letter, bytes),
    },
    write: write::command,
};

pub const RULES: Rules = Rules {
    name: "IBM Proprinter",
    names_its_paper: false,
    syntax: |reading| Box::new(Escapes::new(&DIALECT, reading)),
    spell: |command, out| DIALECT.spell(command, out),
    load_code_page: |page| page.ibm.map(Command::CodePage),
    has_character_tables: false,
    has_double_byte_fonts: false,
    has_reset: false,
    has_alternate_graphics: true,
    font_sets_quality: true,
    first_number: 1,
    sets_both_margins: true,
    tabs_are_columns: true,
    most_tabs: 28,
    most_vertical_tabs: 64,
    feeds_return_carriage: false,
    cancel_returns_carriage: false,
    last_vertical_tab_ejects: false,
    may_ignore_form_feed_at_top: true,
    stores_spacing: true,
    pitch_stands_alone: true,
    moves_like_spaces: false,
    upper_set_has_suits: true,
    is_for_receipts: false,
    double_height: |on| Command::Size { italic: 0, height: 1 + u8::from(on), spacing: 0, width: 0 },
    tell: |_| None,
};
