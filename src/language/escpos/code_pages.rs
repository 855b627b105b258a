//! The code pages of receipt printers.

use crate::language::command::{Command, Setting};
use crate::printer::CodePage;

/// The numbers of `ESC t`. Impact printers have those below `FIRST_THERMAL_TABLE`, less 13 to 15.
pub const TABLES: [(u8, &str); 29] = [
    (0, "437"),
    (1, "Katakana"),
    (2, "850"),
    (3, "860"),
    (4, "863"),
    (5, "865"),
    (13, "857"),
    (14, "737"),
    (15, "ISO-8859-7"),
    (16, "1252"),
    (17, "866"),
    (18, "852"),
    (19, "858"),
    (21, "874"),
    (26, "874"),
    (33, "775"),
    (34, "855"),
    (35, "861"),
    (36, "862"),
    (38, "869"),
    (39, "ISO-8859-2"),
    (40, "ISO-8859-15"),
    (45, "1250"),
    (46, "1251"),
    (47, "1253"),
    (48, "1254"),
    (49, "1255"),
    (51, "1257"),
    (52, "1258"),
];

const FIRST_THERMAL_TABLE: u8 = 20;

pub fn select_table(page: &CodePage) -> Option<Command> {
    let (number, _) = TABLES.iter().find(|table| table.1 == page.name)?;
    matches!(*number, ..13 | 16..FIRST_THERMAL_TABLE)
        .then_some(Command::Set(Setting::CharacterTable, *number))
}
