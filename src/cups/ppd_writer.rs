//! A model's PPD, made from its row in the table.

use super::ppd_options::{GROUPS, PpdOption, ppd_options};
use super::ppd_reader::MODEL_KEYWORD;
use crate::printer::{
    FORMS, Form, Grid, LONGEST_FORM, Length, Model, Paper, Quality, SHORTEST_FORM,
};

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
/// In points. With no margin at all, CUPS crops a page that is too large instead of shrinking it.
const LEAST_MARGIN: f64 = 0.1;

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
        let margin = Paper::continuous(width, length)
            .side_margin(model)
            .max(Length::from_points(LEAST_MARGIN));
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
         *HWMargins: {LEAST_MARGIN} 0 {LEAST_MARGIN} 0\n\
         *CustomPageSize True: \"pop pop pop <</PageSize[5 -2 roll]/ImagingBBox null>>setpagedevice\"\n\
         *ParamCustomPageSize Width: 1 points {least} {widest}\n\
         *ParamCustomPageSize Height: 2 points {least} {longest}\n\
         *ParamCustomPageSize WidthOffset: 3 points 0 0\n\
         *ParamCustomPageSize HeightOffset: 4 points 0 0\n\
         *ParamCustomPageSize Orientation: 5 int 0 0\n"
    )
}
