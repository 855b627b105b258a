//! A model's PPD, made from its row in the table.

use super::ppd_reader::MODEL_KEYWORD;
use crate::printer::{
    CODE_PAGES, FORMS, Features, Form, Grid, LONGEST_FORM, Length, Model, Paper, Quality,
    SHORTEST_FORM,
};
use crate::settings::TYPEFACES;
use std::fmt::{self, Write};

/// Only the older `*cupsFilter` form catches files that CUPS would otherwise send on unfiltered.
const INPUT_TYPES: [&str; 8] = [
    "application/vnd.cups-pdf",
    "application/vnd.cups-raster",
    "image/pwg-raster",
    "image/urf",
    "text/plain",
    "application/octet-stream",
    "application/vnd.cups-raw",
    "application/vnd.cups-command",
];
const GROUPS: [(&str, &str); 5] = [
    ("General", "General"),
    ("Position", "Position on the form"),
    ("Text", "Text files"),
    ("Graphics", "PDF and pictures"),
    ("Printer", "Printer set-up"),
];

/// An option other than the page size.
pub struct PpdOption {
    group: &'static str,
    pub name: &'static str,
    label: &'static str,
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

fn points(length: Length) -> f64 {
    (length.in_points() * 100.0).round() / 100.0
}

pub fn ppd(model: &Model) -> String {
    let mut text = String::new();
    // Writing to a string cannot fail.
    let _ = write_ppd(&mut text, model);
    text
}

fn write_ppd(out: &mut String, model: &Model) -> fmt::Result {
    write_identity(out, model)?;
    let options = ppd_options(model);
    for (group, label) in GROUPS {
        writeln!(out, "\n*OpenGroup: {group}/{label}")?;
        if group == "General" {
            write_sizes(out, model)?;
        }
        options
            .iter()
            .filter(|option| option.group == group)
            .try_for_each(|option| write_option(out, option, model))?;
        writeln!(out, "*CloseGroup: {group}")?;
    }
    writeln!(out)?;
    write_areas(out, model)
}

fn write_identity(out: &mut String, model: &Model) -> fmt::Result {
    let (name, id) = (model.full_name(), model.id);
    let short_name: String = name.trim_end_matches(" mode").chars().take(31).collect();
    let file_name: String =
        id.split('-').skip(1).collect::<String>().to_uppercase().chars().take(8).collect();
    // The nickname holds no version, because the PPD updater finds a queue's PPD by it.
    write!(
        out,
        "*PPD-Adobe: \"4.3\"\n\
         *% Made by `pinfeed ppd {id}`. Licence: MIT OR Apache-2.0.\n\
         *FormatVersion: \"4.3\"\n\
         *FileVersion: \"1.0\"\n\
         *LanguageVersion: English\n\
         *LanguageEncoding: ISOLatin1\n\
         *PCFileName: \"{file_name}.PPD\"\n\
         *Manufacturer: \"{}\"\n\
         *Product: \"({})\"\n\
         *ModelName: \"{name}\"\n\
         *ShortNickName: \"{short_name}\"\n\
         *NickName: \"{name}, pinfeed\"\n\
         *PSVersion: \"(3010.000) 0\"\n\
         *LanguageLevel: \"3\"\n\
         *ColorDevice: False\n\
         *DefaultColorSpace: Gray\n\
         *DefaultResolution: 360dpi\n\
         *FileSystem: False\n\
         *Throughput: \"2\"\n\
         *LandscapeOrientation: Plus90\n\
         *TTRasterizer: Type42\n\
         *cupsVersion: 2.2\n\
         *cupsManualCopies: True\n\
         *cupsCommands: \"PrintSelfTestPage\"\n\
         *{MODEL_KEYWORD}: \"{id}\"\n",
        model.maker, model.name,
    )?;
    model
        .device_id
        .iter()
        .try_for_each(|device_id| writeln!(out, "*1284DeviceID: \"{device_id}\""))?;
    INPUT_TYPES
        .iter()
        .try_for_each(|kind| writeln!(out, "*cupsFilter: \"{kind} 0 pinfeed-filter\""))
}

fn forms(model: &Model) -> impl Iterator<Item = &'static Form> {
    FORMS.iter().filter(|form| form.width <= model.widest_paper())
}

fn write_sizes(out: &mut String, model: &Model) -> fmt::Result {
    for keyword in ["PageSize", "PageRegion"] {
        writeln!(
            out,
            "*OpenUI *{keyword}/Form size: PickOne\n*OrderDependency: 10 AnySetup *{keyword}\n*Default{keyword}: Letter"
        )?;
        for Form { name, label, width, length } in forms(model) {
            let size = format!("{} {}", points(*width), points(*length));
            writeln!(
                out,
                "*{keyword} {name}/{label}: \"<</PageSize[{size}]/ImagingBBox null>>setpagedevice\""
            )?;
        }
        writeln!(out, "*CloseUI: *{keyword}")?;
    }
    Ok(())
}

fn write_option(out: &mut String, option: &PpdOption, model: &Model) -> fmt::Result {
    let PpdOption { name, label, default, .. } = option;
    // Rasterisers are asked for fine 8-bit grey at every quality; the filter makes the dots.
    let code = |choice: &str| {
        if *name != "cupsPrintQuality" {
            return String::new();
        }
        let Grid { across, down } =
            model.grey_grid(if choice == "Draft" { Quality::Draft } else { Quality::Normal });
        format!(
            "<</HWResolution[{across} {down}]/cupsBitsPerColor 8/cupsColorOrder 0/cupsColorSpace 3>>setpagedevice"
        )
    };
    writeln!(
        out,
        "*OpenUI *{name}/{label}: PickOne\n*OrderDependency: 20 AnySetup *{name}\n*Default{name}: {default}"
    )?;
    option.choices.iter().try_for_each(|(choice, label)| {
        writeln!(out, "*{name} {choice}/{label}: \"{}\"", code(choice))
    })?;
    writeln!(out, "*CloseUI: *{name}")?;
    if option.group == "Position" {
        writeln!(
            out,
            "*Custom{name} True: \"pop\"\n*ParamCustom{name} Distance/Distance: 1 points -720 720"
        )?;
    }
    Ok(())
}

fn write_areas(out: &mut String, model: &Model) -> fmt::Result {
    writeln!(out, "*DefaultImageableArea: Letter")?;
    for &Form { name, label, width, length } in forms(model) {
        let margin = Paper::continuous(width, length).side_margin(model);
        writeln!(
            out,
            "*ImageableArea {name}/{label}: \"{} 0 {} {}\"",
            points(margin),
            points(width - margin),
            points(length)
        )?;
    }
    writeln!(out, "*DefaultPaperDimension: Letter")?;
    for &Form { name, label, width, length } in forms(model) {
        writeln!(out, "*PaperDimension {name}/{label}: \"{} {}\"", points(width), points(length))?;
    }
    let [least, widest, longest] = [SHORTEST_FORM, model.widest_paper(), LONGEST_FORM].map(points);
    write!(
        out,
        "*MaxMediaWidth: \"{widest}\"\n\
         *MaxMediaHeight: \"{longest}\"\n\
         *HWMargins: 0 0 0 0\n\
         *CustomPageSize True: \"pop pop pop <</PageSize[5 -2 roll]/ImagingBBox null>>setpagedevice\"\n\
         *ParamCustomPageSize Width: 1 points {least} {widest}\n\
         *ParamCustomPageSize Height: 2 points {least} {longest}\n\
         *ParamCustomPageSize WidthOffset: 3 points 0 0\n\
         *ParamCustomPageSize HeightOffset: 4 points 0 0\n\
         *ParamCustomPageSize Orientation: 5 int 0 0\n"
    )
}
