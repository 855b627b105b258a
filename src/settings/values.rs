//! The spellings of lengths, sizes and ranges.

use crate::printer::{FORMS, Grid, Length};
use std::ops::RangeInclusive;

/// Sizes that people name and our PPDs do not list, in the spelling of a custom one.
const OTHER_SIZES: [(&str, &str); 6] = [
    ("A3", "297x420mm"),
    ("A5", "148x210mm"),
    ("A6", "105x148mm"),
    ("Executive", "7.25x10.5in"),
    ("Statement", "5.5x8.5in"),
    ("FanFoldUS", "14.875x11in"),
];
const UNITS: [(&str, f64); 4] =
    [("in", 1.0), ("mm", 1.0 / 25.4), ("cm", 10.0 / 25.4), ("pt", 1.0 / 72.0)];

fn without_custom(value: &str) -> Option<&str> {
    value.get(..7).filter(|start| start.eq_ignore_ascii_case("custom.")).map(|_| &value[7..])
}

/// The text before a unit, and the inches in that unit.
fn split_unit(value: &str) -> Option<(&str, f64)> {
    UNITS.iter().find_map(|&(unit, inches)| Some((value.strip_suffix(unit)?, inches)))
}

pub fn number(text: &str) -> Option<f64> {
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
pub fn page_size(value: &str) -> Option<(Length, Length)> {
    let value = value.to_lowercase();
    let name = value.strip_suffix(".fullbleed").unwrap_or(&value);
    if let Some(form) = FORMS.iter().find(|form| form.name.eq_ignore_ascii_case(name)) {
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

/// `media` lists a size among trays and types.
pub fn media_size(value: &str) -> Option<(Length, Length)> {
    value.split(',').find_map(page_size)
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
