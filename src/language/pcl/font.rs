//! A PCL printer's font, chosen by its qualities.

use crate::language::command::{Command, Measured, Setting, Switch};
use crate::language::measured::USUAL_HALF_POINTS;
use crate::printer::{CodePage, LaserFamily, LaserType, Length};

/// Symbol sets, by their number and letter.
const SYMBOL_SETS: [(i32, u8, &str); 17] = [
    (8, b'U', "Roman8"),
    (10, b'U', "437"),
    (11, b'U', "PC-8 D/N"),
    (12, b'U', "850"),
    (13, b'U', "858"),
    (17, b'U', "852"),
    (19, b'U', "1252"),
    (26, b'U', "775"),
    (0, b'N', "ISO-8859-1"),
    (2, b'N', "ISO-8859-2"),
    (9, b'N', "ISO-8859-15"),
    (9, b'E', "1250"),
    (9, b'R', "1251"),
    (3, b'R', "866"),
    (9, b'T', "PC-8 TK"),
    (5, b'T', "1254"),
    (12, b'G', "869"),
];
/// Seven-bit sets, with the number of Epson's national set that is like each.
const NATIONAL_SETS: [(i32, u8, u8); 6] =
    [(0, b'U', 0), (1, b'F', 1), (1, b'G', 2), (1, b'E', 3), (0, b'D', 4), (0, b'S', 5)];
/// Sizes in points at which a fixed font is shown as tall as a head's own.
const BODY_SIZES: std::ops::RangeInclusive<f64> = 7.0..=14.0;

const MOST_POINTS: f64 = 120.0;
/// Of a typeface's number, the part that is not its maker's.
const FAMILY_BITS: i32 = 0xFFF;

#[derive(Clone, Copy)]
pub struct PclFont {
    cpi: f64,
    points: f64,
    is_proportional: bool,
    is_bold: bool,
    is_italic: bool,
    family: LaserFamily,
    /// `None` is the panel's.
    page: Option<&'static CodePage>,
    national_set: u8,
}

impl Default for PclFont {
    fn default() -> Self {
        Self {
            cpi: 10.0,
            points: 12.0,
            is_proportional: false,
            is_bold: false,
            is_italic: false,
            family: LaserFamily::CgTimes,
            page: None,
            national_set: 0,
        }
    }
}

fn family_of(typeface: i32) -> LaserFamily {
    match typeface & FAMILY_BITS {
        517 => LaserFamily::TimesNewRoman,
        // Helvetica, and Arial.
        4 | 218 => LaserFamily::Arial,
        // CG Omega, Univers and Antique Olive.
        17 | 52 | 72 => LaserFamily::Univers,
        _ => LaserFamily::CgTimes,
    }
}

impl PclFont {
    /// `ESC ( s`. The error is what cannot be shown.
    pub fn set_quality(&mut self, letter: u8, value: f64) -> Result<(), &'static str> {
        match letter {
            b'H' => self.cpi = value.clamp(0.5, 40.0),
            b'V' => self.points = value.max(4.0),
            b'P' => self.is_proportional = value == 1.0,
            b'B' => self.is_bold = value > 0.0,
            b'S' => self.is_italic = value as i32 & 3 != 0,
            b'T' => self.family = family_of(value as i32),
            b'W' => return Err("a downloaded font"),
            _ => {}
        }
        if self.points > MOST_POINTS {
            self.points = MOST_POINTS;
            return Err("type past the limit of 120 points");
        }
        Ok(())
    }

    /// `ESC (` with no group.
    pub fn set_symbols(&mut self, number: i32, letter: u8) -> Result<(), &'static str> {
        let named = SYMBOL_SETS.iter().find(|set| (set.0, set.1) == (number, letter));
        let national = NATIONAL_SETS.iter().find(|set| (set.0, set.1) == (number, letter));
        match (named.and_then(|set| CodePage::in_streams(set.2)), national, letter) {
            (Some(page), ..) => *self = Self { page: Some(page), national_set: 0, ..*self },
            (_, Some(set), _) => self.national_set = set.2,
            (.., b'@') if number == 3 => *self = Self::default(),
            (.., b'@') => {}
            (.., b'X') => return Err("a downloaded font"),
            _ => return Err("the choice of a symbol set that is not built in"),
        }
        Ok(())
    }

    fn laser_type(&self) -> LaserType {
        LaserType { family: self.family, em: Length::from_points(self.points) }
    }

    /// Of a column, which in proportional type is a space.
    pub fn advance(&self) -> Length {
        if self.is_proportional {
            return self.laser_type().width(' ', self.is_bold, self.is_italic);
        }
        Length::from_inches(1.0 / self.cpi)
    }

    /// What puts it in force, with columns that are `advance` apart.
    pub fn commands(&self, advance: Length) -> Vec<Command> {
        let is_body = !self.is_proportional && BODY_SIZES.contains(&self.points);
        let scale = if is_body { 1.0 } else { self.points / 12.0 };
        let half_points = (f64::from(USUAL_HALF_POINTS) * scale).round() as u8;
        let width = self.advance().min(advance.max(self.advance() / 2));
        let mut commands = vec![
            Measured::Font { width, advance, half_points }.into(),
            Command::Turn(Switch::Proportional, self.is_proportional),
            Command::Turn(Switch::Bold, self.is_bold),
            Command::Turn(Switch::Italic, self.is_italic),
            Command::Set(Setting::NationalSet, self.national_set),
            self.page.map_or(Command::Set(Setting::CharacterTable, 3), |page| {
                Measured::Table(page).into()
            }),
        ];
        commands
            .extend(self.is_proportional.then(|| Measured::Proportional(self.laser_type()).into()));
        commands
    }
}
