//! The options that a model's PPD offers to print dialogs.

use crate::printer::{CODE_PAGES, Features, Model};
use crate::settings::TYPEFACES;

pub const GROUPS: [(&str, &str); 5] = [
    ("General", "General"),
    ("Position", "Position on the form"),
    ("Text", "Text files"),
    ("Graphics", "PDF and pictures"),
    ("Printer", "Printer set-up"),
];

/// An option other than the page size.
pub struct PpdOption {
    pub group: &'static str,
    pub name: &'static str,
    pub label: &'static str,
    pub default: &'static str,
    /// Each with its label.
    pub choices: Vec<(String, String)>,
}

fn option<A: ToString, B: ToString>(
    [group, name, label, default]: [&'static str; 4],
    choices: impl IntoIterator<Item = (A, B)>,
) -> PpdOption {
    PpdOption {
        group,
        name,
        label,
        default,
        choices: choices
            .into_iter()
            .map(|(name, label)| (name.to_string(), label.to_string()))
            .collect(),
    }
}

fn after<A: ToString, B: ToString>(
    first: &[(&str, &str)],
    rest: impl Iterator<Item = (A, B)>,
) -> Vec<(String, String)> {
    let first = first.iter().map(|&(name, label)| (name.into(), label.into()));
    first.chain(rest.map(|(name, label)| (name.to_string(), label.to_string()))).collect()
}

pub fn ppd_options(model: &Model) -> Vec<PpdOption> {
    let offsets = |back: &'static str, on: &'static str| {
        (-10..=10).map(move |distance: i32| match distance {
            0 => ("0mm".into(), "None".into()),
            _ => (
                format!("{distance}mm"),
                format!("{} mm {}", distance.abs(), if distance < 0 { back } else { on }),
            ),
        })
    };
    let pitches = model.pitches().map(|pitch| (pitch.cpi(), pitch.cpi()));
    let faces =
        TYPEFACES.into_iter().filter(|face| model.typefaces.iter().any(|own| own.0 == face.1));
    let encodings = [
        ("Auto", "Unicode, or else a guess"),
        ("windows-1250", "Windows-1250 Central European"),
        ("windows-1251", "Windows-1251 Cyrillic"),
    ];
    let code_pages = model
        .selectable_code_pages()
        .filter(|page| !model.code_pages.contains(&page.name) && page.name != "862");
    let mut options = vec![
        option(
            ["General", "InputSlot", "Paper feed", "Tractor"],
            [("Tractor", "Continuous forms"), ("Manual", "Cut sheets")],
        ),
        option(
            ["General", "cupsPrintQuality", "Print quality", "Normal"],
            [("Draft", "Draft"), ("Normal", "Normal"), ("High", "High")],
        ),
        option(["Position", "OffsetX", "Move across", "0mm"], offsets("left", "right")),
        option(["Position", "OffsetY", "Move up or down", "0mm"], offsets("up", "down")),
        option(
            ["Text", "Pitch", "Characters per inch", "Auto"],
            after(&[("Auto", "Largest that fits")], pitches),
        ),
        option(
            ["Text", "LineSpacing", "Lines per inch", "6"],
            [3, 4, 6, 8].map(|lines| (lines, lines)),
        ),
        option(
            ["Text", "InputEncoding", "Encoding of old files", "Auto"],
            after(&encodings, CODE_PAGES.iter().map(|page| (page.name, page.label))),
        ),
        option(
            ["Text", "ControlCodes", "Printer commands in files", "Auto"],
            [
                ("Auto", "Obey where found"),
                ("Text", "Never obey, show as text"),
                ("Printer", "Send files unchanged"),
            ],
        ),
        option(
            ["Graphics", "PdfText", "Text in PDF", "Auto"],
            [
                ("Auto", "By print quality"),
                ("Printer", "Printer fonts"),
                ("Graphics", "Exact graphics"),
            ],
        ),
        option(
            ["Graphics", "PrinterResolution", "Resolution", "Auto"],
            after(
                &[("Auto", "By print quality")],
                model.grids().into_iter().map(|grid| (grid, grid)),
            ),
        ),
        option(
            ["Graphics", "Darkness", "Darkness", "Normal"],
            ["Lighter", "Light", "Normal", "Dark", "Darker"].map(|name| (name, name)),
        ),
        option(
            ["Printer", "Direction", "Print direction", "Auto"],
            [
                ("Auto", "One way where it shows"),
                ("Bidirectional", "Both ways, fastest"),
                ("Unidirectional", "One way, best aligned"),
            ],
        ),
        option(
            ["Printer", "Optimise", "Commands", "True"],
            [("True", "Optimised"), ("False", "Plainest, for doubtful clones")],
        ),
    ];
    if model.has(Features::LETTER_QUALITY) {
        let choices = after(
            &[("Auto", "By print quality"), ("Draft", "Draft")],
            faces.map(|(name, _)| (name, format!("{name}, letter quality"))),
        );
        options.push(option(["Text", "Typeface", "Typeface", "Auto"], choices));
    }
    if model.has(Features::CHARACTER_TABLE) {
        let choices = after(
            &[("Standard", "Only what every unit holds"), ("None", "None")],
            code_pages.map(|page| (page.name, page.label)),
        );
        options.push(option(
            ["Printer", "CodePages", "Code page in the printer", "Standard"],
            choices,
        ));
    }
    if model.offers_2381 {
        options.push(option(
            ["Printer", "Emulation", "Emulation on the panel", "XLIII"],
            [("XLIII", "Proprinter XL III"), ("2381", "2381 Plus")],
        ));
    }
    options
}
