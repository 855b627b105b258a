//! The values that options take, and the spellings of lengths, sizes and ranges.

use crate::printer::{CodePage, FORMS, Features, Grid, Length, NamedSize, Typeface};
use std::ops::RangeInclusive;

/// Sizes that people name and our PPDs do not list, in the spelling of a custom one.
const OTHER_SIZES: [(&str, &str); 20] = [
    ("A3", "297x420mm"),
    ("A5", "148x210mm"),
    ("A6", "105x148mm"),
    ("B4", "257x364mm"),
    ("B5", "182x257mm"),
    ("B6", "128x182mm"),
    ("ISOB4", "250x353mm"),
    ("ISOB5", "176x250mm"),
    ("Env10", "4.125x9.5in"),
    ("EnvC5", "162x229mm"),
    ("EnvC6", "114x162mm"),
    ("EnvDL", "110x220mm"),
    ("Executive", "7.25x10.5in"),
    ("FanFoldGermanLegal", "8.5x13in"),
    ("FanFoldUS", "14.875x11in"),
    ("Folio", "210x330mm"),
    ("Ledger", "17x11in"),
    ("Oficio", "8.5x13.4in"),
    ("Statement", "5.5x8.5in"),
    ("Tabloid", "11x17in"),
];
const UNITS: [(&str, f64); 4] =
    [("in", 1.0), ("mm", 1.0 / 25.4), ("cm", 10.0 / 25.4), ("pt", 1.0 / 72.0)];

/// When a prepared stream is planned anew.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Translate {
    #[default]
    Auto,
    Always,
    Never,
}

/// Where the paper comes from. A byte is the parameter of `ESC EM` that asks for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PaperSource {
    Tractor(Option<u8>),
    Sheets(Option<u8>),
    Roll,
}

/// Each with its names and its label.
pub const SLOTS: &[(&[&str], &str, PaperSource)] = &[
    (&["Tractor", "Auto"], "Continuous forms", PaperSource::Tractor(None)),
    (&["Manual", "Sheet"], "Cut sheets", PaperSource::Sheets(None)),
    (&["Roll", "main-roll"], "Roll", PaperSource::Roll),
    (&["FrontTractor"], "Front tractor", PaperSource::Tractor(Some(b'F'))),
    (&["RearTractor"], "Rear tractor", PaperSource::Tractor(Some(b'B'))),
    (&["Bin1"], "Sheet feeder bin 1", PaperSource::Sheets(Some(b'1'))),
    (&["Bin2"], "Sheet feeder bin 2", PaperSource::Sheets(Some(b'2'))),
];

impl Default for PaperSource {
    fn default() -> Self {
        Self::Tractor(None)
    }
}

impl PaperSource {
    pub fn path(self) -> Option<u8> {
        match self {
            Self::Tractor(path) | Self::Sheets(path) => path,
            Self::Roll => None,
        }
    }
}

/// Which of the printer's fonts is wanted.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum WantedFont {
    #[default]
    ByQuality,
    Draft,
    LetterQuality(Typeface),
}

/// Which code pages a unit holds.
#[derive(Clone, Default, PartialEq, Eq)]
pub enum CodePages {
    #[default]
    Standard,
    None,
    All,
    Further(Vec<&'static CodePage>),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct PaperSize {
    pub width: Length,
    pub length: Length,
    /// Whether it was typed in millimetres or centimetres, and so may have been rounded.
    pub is_metric: bool,
}

impl PartialEq for PaperSize {
    fn eq(&self, other: &Self) -> bool {
        (self.width, self.length) == (other.width, other.length)
    }
}

pub fn auto_or<T>(value: &str, read: fn(&str) -> Option<T>) -> Option<Option<T>> {
    if value.eq_ignore_ascii_case("auto") { Some(None) } else { read(value).map(Some) }
}

pub fn count_to<const MOST: u32>(value: &str) -> Option<u32> {
    value.parse().ok().filter(|count| (1..=MOST).contains(count))
}

pub fn number_to<const MOST: u32>(value: &str) -> Option<f64> {
    number(value).filter(|number| (1.0..=MOST.into()).contains(number))
}

pub fn margin(value: &str) -> Option<Length> {
    length(value).filter(|&margin| margin >= Length::ZERO)
}

pub fn code_pages(value: &str) -> Option<CodePages> {
    Some(match value.to_lowercase().as_str() {
        "standard" => CodePages::Standard,
        "none" => CodePages::None,
        "all" => CodePages::All,
        list => CodePages::Further(
            list.split([',', '+'])
                .map(|name| CodePage::named(name.trim()))
                .collect::<Option<_>>()?,
        ),
    })
}

pub fn features(value: &str) -> Option<Features> {
    let named = |name: &str| {
        let mut known = Features::OPTIONAL.into_iter().chain([("None", Features::empty())]);
        known.find(|known| known.0.eq_ignore_ascii_case(name.trim())).map(|known| known.1)
    };
    value.split([',', '+']).map(named).collect()
}

fn without_custom(value: &str) -> Option<&str> {
    value.get(..7).filter(|start| start.eq_ignore_ascii_case("custom.")).map(|_| &value[7..])
}

/// The text before a unit, and the inches in that unit.
fn split_unit(value: &str) -> Option<(&str, f64)> {
    UNITS.iter().find_map(|&(unit, inches)| Some((value.strip_suffix(unit)?, inches)))
}

fn number(text: &str) -> Option<f64> {
    without_custom(text)
        .unwrap_or(text)
        .trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
}

/// Points, unless a unit follows.
pub fn length(value: &str) -> Option<Length> {
    let (digits, unit) = split_unit(value).unwrap_or((value, 1.0 / 72.0));
    Some(Length::from_inches(number(digits)? * unit))
        .filter(|length| length.abs() <= Length::inches(22))
}

/// For what a person has measured. A bare number would be points, and rulers have none.
pub fn length_with_unit(value: &str) -> Option<Length> {
    let value = value.trim().to_lowercase().replace(',', ".");
    let has_unit = value.ends_with(char::is_alphabetic) || value.parse() == Ok(0.0);
    if has_unit { length(&value) } else { None }
}

fn dimensions(value: &str, usual_unit: f64) -> Option<(Length, Length)> {
    let (digits, unit) = split_unit(value).unwrap_or((value, usual_unit));
    let (width, length) = digits.split_once('x')?;
    let width = split_unit(width).map_or(width, |(width, _)| width);
    // 3.667 in means a third of 11, and CUPS rounds to hundredths of a millimetre.
    let side = |digits: &str| {
        let exact = Length::from_inches(number(digits)? * unit);
        let round = exact.round_to(Length::step(72));
        Some(if (round - exact).abs() <= Length::fraction(1, 2160) { round } else { exact })
    };
    Some((side(width)?, side(length)?))
}

/// A width and a length, from a PPD's name, a custom size, a PWG name or `9.5x11in`.
fn page_size(value: &str) -> Option<(Length, Length)> {
    let value = value.to_lowercase();
    let name = value.strip_suffix(".fullbleed").unwrap_or(&value);
    if let Some(form) = FORMS.iter().find(|form| form.name.eq_ignore_ascii_case(name)) {
        return Some((form.width, form.length));
    }
    let is_roll_of = |form: &&NamedSize| {
        form.is_roll() && form.name.replace("x297", "") == name.trim_start_matches("roll")
    };
    if let Some(form) = FORMS.iter().find(is_roll_of) {
        return Some((form.width, form.length));
    }
    if let Some(custom) = without_custom(name) {
        return dimensions(custom, 1.0 / 72.0);
    }
    if let Some(points) = name.strip_prefix('w') {
        return dimensions(&points.replace('h', "x"), 1.0 / 72.0);
    }
    let other = OTHER_SIZES.iter().find(|size| size.0.eq_ignore_ascii_case(name));
    dimensions(other.map_or(name.rsplit('_').next()?, |size| size.1), 1.0)
}

/// `media` lists a size among trays and types. A comma between digits is a decimal mark.
pub fn size(value: &str) -> Option<PaperSize> {
    let value = value.to_lowercase();
    let is_digit = |at: usize| value.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let mark = |(at, c): (usize, char)| {
        if c == ',' && at > 0 && is_digit(at - 1) && is_digit(at + 1) { '.' } else { c }
    };
    value.char_indices().map(mark).collect::<String>().split(',').find_map(|name| {
        let is_metric = name.ends_with("mm") || name.ends_with("cm");
        page_size(name).map(|(width, length)| PaperSize { width, length, is_metric })
    })
}

pub fn is_office_size(width: Length, length: Length) -> bool {
    ["Letter", "A4"].contains(&size_name(width, length).as_str())
}

/// A value for `PageSize`.
pub fn size_name(width: Length, length: Length) -> String {
    let named = FORMS.iter().find(|form| (form.width, form.length) == (width, length));
    let [width, length] = [width, length].map(|side| (side.in_points() * 1000.0).round() / 1000.0);
    named.map_or_else(|| format!("Custom.{width}x{length}"), |form| form.name.into())
}

/// `240x72dpi`, or `180dpi` for both ways.
pub fn grid(value: &str) -> Option<Grid> {
    let digits = value.strip_suffix("dpi").unwrap_or(value);
    let (across, down) = digits.split_once('x').unwrap_or((digits, digits));
    Some(Grid::new(across.parse().ok()?, down.parse().ok()?))
}

/// `1-3,5,9-`.
pub fn page_ranges(value: &str) -> Option<Vec<RangeInclusive<u64>>> {
    let range = |text: &str| {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        let bound = |digits: &str, open: u64| {
            if digits.trim().is_empty() { Some(open) } else { digits.trim().parse().ok() }
        };
        Some(bound(first, 1)?..=bound(last, u64::MAX)?)
            .filter(|range| !text.is_empty() && *range.start() > 0 && !range.is_empty())
    };
    value.split(',').map(range).collect()
}

pub fn feed(value: &str) -> Option<Length> {
    length(value).filter(|feed| (Length::ZERO..=crate::printer::LONGEST_FORM).contains(feed))
}
