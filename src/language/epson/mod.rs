//! Epson's ESC/P and ESC/P2, with the `FS` commands of double-byte printers.
//!
//! Takes bytes and gives commands, or the reverse. An inkjet's extensions are passed over whole.

pub mod double_byte;
mod read;
pub mod run_length;
mod table;
pub mod tiff;
pub mod user_glyph;
mod write;

pub use read::{INKJET_EXTENSION, inkjet_raster, remote_record};

use super::command::{Command, Switch};
use super::escapes::{Dialect, Escapes};
use super::rules::Rules;

static DIALECT: Dialect = Dialect {
    controls: table::CONTROLS,
    escapes: table::ESCAPES,
    takes_any_flag: false,
    descent_ends_tabs: true,
    read: read::escape,
    write: write::command,
};

pub const RULES: Rules = Rules {
    name: "ESC/P",
    names_its_paper: false,
    syntax: |reading| Box::new(Escapes::new(&DIALECT, reading)),
    spell: |command, out| DIALECT.spell(command, out),
    load_code_page: |page| page.epson.map(|id| Command::LoadTable { table: 1, id }),
    has_character_tables: true,
    has_double_byte_fonts: true,
    has_reset: true,
    has_alternate_graphics: false,
    font_sets_quality: false,
    first_number: 0,
    sets_both_margins: false,
    tabs_are_columns: false,
    most_tabs: 32,
    most_vertical_tabs: 16,
    feeds_return_carriage: true,
    cancel_returns_carriage: true,
    last_vertical_tab_ejects: true,
    may_ignore_form_feed_at_top: false,
    stores_spacing: false,
    pitch_stands_alone: false,
    moves_like_spaces: true,
    upper_set_has_suits: false,
    is_for_receipts: false,
    double_height: |on| Command::Turn(Switch::Tall, on),
    tell: |_| None,
};
