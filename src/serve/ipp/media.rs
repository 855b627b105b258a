//! Forms as IPP names and measures them.

use crate::message::value::{self, collection, keyword};
use crate::printer::{FORMS, LONGEST_FORM, LONGEST_ROLL_PAGE, Length, Paper, SHORTEST_FORM};
use crate::serve::config::Printer;
use crate::settings::size_name;
use crate::settings::table::PAGE_SIZE;
use ipp::value::IppValue::{self, Integer, RangeOfInteger};

/// A width and a length.
pub type MediaSize = (Length, Length);

/// Each with the `InputSlot` that it stands for.
pub const SOURCES: [(&str, &str); 3] =
    [("main", "Tractor"), ("manual", "Manual"), ("main-roll", "Roll")];
pub const TYPES: [&str; 4] = ["continuous", "stationery", "multi-part-form", "labels"];
pub const MARGINS: [&str; 4] =
    ["media-left-margin", "media-right-margin", "media-top-margin", "media-bottom-margin"];
const STANDARD: [(&str, &str); 3] =
    [("Letter", "na_letter_8.5x11in"), ("A4", "iso_a4_210x297mm"), ("Legal", "na_legal_8.5x14in")];

/// IPP's unit.
fn hundredths(length: Length) -> i32 {
    (length.in_inches() * 2540.0).round() as i32
}

/// The loaded one first. A client lays a roll's pages out as it would any other's.
pub fn sizes(printer: &Printer) -> Vec<MediaSize> {
    let forms = printer.model.forms().filter(|form| !form.is_roll() || printer.paper.is_roll);
    [printer.form]
        .into_iter()
        .chain(forms.map(|form| (form.width, form.length)).filter(|&size| size != printer.form))
        .collect()
}

pub fn name(size: MediaSize) -> String {
    let own = size_name(size.0, size.1);
    if let Some(standard) = STANDARD.iter().find(|standard| standard.0 == own) {
        return standard.1.into();
    }
    let label =
        FORMS.iter().find(|form| form.name == own).and_then(|form| form.label.split(' ').next());
    let kind = label.unwrap_or("form").to_lowercase();
    // Wide forms are named width first, or CUPS would turn their pages.
    match [size.0, size.1].map(|side| side.is_multiple_of(Length::step(8))) {
        [true, true] => format!("oe_{kind}_{}x{}in", size.0.in_inches(), size.1.in_inches()),
        _ => format!(
            "om_{kind}_{}x{}mm",
            f64::from(hundredths(size.0)) / 100.0,
            f64::from(hundredths(size.1)) / 100.0
        ),
    }
}

/// The least and the most that a custom size may be.
fn extremes(printer: &Printer) -> [MediaSize; 2] {
    [
        (SHORTEST_FORM, SHORTEST_FORM),
        (
            printer.model.widest_paper(),
            if printer.paper.is_roll { LONGEST_ROLL_PAGE } else { LONGEST_FORM },
        ),
    ]
}

pub fn names(printer: &Printer) -> Vec<String> {
    let custom = |(end, size): (&str, MediaSize)| {
        format!("custom_{end}_{:.1}x{}in", size.0.in_inches(), size.1.in_inches())
            .replace(".0x", "x")
    };
    sizes(printer)
        .into_iter()
        .map(name)
        .chain(["min", "max"].into_iter().zip(extremes(printer)).map(custom))
        .collect()
}

pub fn dimensions((width, length): MediaSize) -> IppValue {
    collection([
        ("x-dimension", Integer(hundredths(width))),
        ("y-dimension", Integer(hundredths(length))),
    ])
}

pub fn custom_dimensions(printer: &Printer) -> IppValue {
    let [least, most] = extremes(printer);
    let range = |min, max| RangeOfInteger { min: hundredths(min), max: hundredths(max) };
    collection([("x-dimension", range(least.0, most.0)), ("y-dimension", range(least.1, most.1))])
}

/// In the order of `MARGINS`.
pub fn margins(printer: &Printer, (width, length): MediaSize) -> [i32; 4] {
    let paper = Paper { width, length, ..printer.paper };
    // With no margin at all, clients offer each form again as "borderless".
    let side = paper.side_margin(&printer.model).max(Length::from_millimetres(0.01));
    [side, side, paper.top_margin(), paper.bottom_margin()].map(hundredths)
}

pub fn loaded_source(printer: &Printer) -> &'static str {
    SOURCES[if printer.paper.is_roll { 2 } else { printer.paper.sheet_margins.is_some().into() }].0
}

fn with_margins(
    printer: &Printer,
    size: MediaSize,
    others: Vec<(&'static str, IppValue)>,
) -> IppValue {
    collection(MARGINS.into_iter().zip(margins(printer, size).map(Integer)).chain(others))
}

pub fn loaded(printer: &Printer) -> IppValue {
    let kind = TYPES[usize::from(printer.paper.sheet_margins.is_some())];
    let members = vec![
        ("media-size", dimensions(printer.form)),
        ("media-source", keyword(loaded_source(printer))),
        ("media-type", keyword(kind)),
    ];
    with_margins(printer, printer.form, members)
}

pub fn database(printer: &Printer) -> Vec<IppValue> {
    let entry = |size, dimensions| with_margins(printer, size, vec![("media-size", dimensions)]);
    let custom = entry(extremes(printer)[0], custom_dimensions(printer));
    sizes(printer).into_iter().map(|size| entry(size, dimensions(size))).chain([custom]).collect()
}

/// The size and the source in `media` or `media-col`. `None` if they cannot be understood.
pub fn read(media: &IppValue) -> Option<(Option<MediaSize>, Option<String>)> {
    let by_name = |name: &IppValue| {
        PAGE_SIZE.read(&value::as_text(name)?).map(|size| (size.width, size.length))
    };
    let side = |size: &IppValue, name: &str| {
        Some(Length::from_millimetres(
            f64::from(value::as_integer(value::member(size, name)?)?) / 100.0,
        ))
    };
    let size = match (
        media.as_collection(),
        value::member(media, "media-size"),
        value::member(media, "media-size-name"),
    ) {
        (None, ..) => Some(by_name(media)?),
        (_, Some(size), _) => Some((side(size, "x-dimension")?, side(size, "y-dimension")?)),
        (_, _, Some(name)) => Some(by_name(name)?),
        _ => None,
    };
    // Hundredths of a millimetre would add up over a box of forms.
    let exact = |(width, length): MediaSize| {
        let snapped = |side: Length| {
            Some(side.round_to(Length::step(72)))
                .filter(|&round| hundredths(round - side).abs() <= 1)
                .unwrap_or(side)
        };
        let paper = Paper::default().resized(snapped(width), snapped(length));
        (paper.width, paper.length)
    };
    Some((size.map(exact), value::member(media, "media-source").and_then(value::as_text)))
}
