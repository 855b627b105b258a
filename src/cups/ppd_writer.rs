//! A model's PPD, made from its row in the table.

use super::drivers::Driver;
use super::ppd_reader::{MODEL_KEYWORD, NOMINAL_RESOLUTION, PPD_VERSION};
use super::types;
use crate::printer::{Grid, LONGEST_ROLL_PAGE, Length, Model, NamedSize, Paper, SHORTEST_FORM};
use crate::settings::Purpose;
use crate::settings::table::{KnownOption, PAGE_SIZE, QUALITY};
use std::fmt::{self, Write};

const GROUPS: [(&str, &str); 5] = [
    ("General", "General"),
    ("Position", "Position on the form"),
    ("Text", "Text files"),
    ("Graphics", "PDF and pictures"),
    ("Printer", "Printer set-up"),
];
/// In points. With no margin at all, CUPS crops a page that is too large instead of shrinking it.
const LEAST_MARGIN: f64 = 0.1;

fn points(length: Length) -> f64 {
    (length.in_points() * 100.0).round() / 100.0
}

pub fn ppd(driver: &Driver) -> String {
    let mut text = String::new();
    // Writing to a string cannot fail.
    let _ = write_ppd(&mut text, driver);
    text
}

fn write_ppd(out: &mut String, driver: &Driver) -> fmt::Result {
    let model = &driver.model;
    write_identity(out, driver)?;
    for (group, label) in GROUPS {
        writeln!(out, "\n*OpenGroup: {group}/{label}")?;
        let is_in_group =
            |option: &KnownOption| option.about().dialog.as_ref().is_some_and(|d| d.group == group);
        Purpose::Print
            .options()
            .filter(is_in_group)
            .try_for_each(|option| write_option(out, option, model))?;
        writeln!(out, "*CloseGroup: {group}")?;
    }
    writeln!(out)?;
    write_areas(out, model)
}

fn write_identity(out: &mut String, driver: &Driver) -> fmt::Result {
    let model = &driver.model;
    let id = &driver.id;
    let name = model.full_name();
    // CUPS strips a product's brackets, and system-config-printer skips a product that has none.
    let bracketed =
        driver.names().filter(|_| driver.names().count() > 1).map(|name| format!("({name})"));
    let products: String = (driver.names().map(String::from).chain(bracketed))
        .map(|name| format!("*Product: \"({name})\"\n"))
        .collect();
    let short_name: String = name.trim_end_matches(" mode").chars().take(31).collect();
    let file_name: String =
        id.split('-').skip(1).collect::<String>().to_uppercase().chars().take(8).collect();
    // The nickname holds no version, because the PPD updater finds a queue's PPD by it.
    write!(
        out,
        "*PPD-Adobe: \"4.3\"\n\
         *% Made by `pinfeed ppd {id}`. Licence: MIT OR Apache-2.0.\n\
         *FormatVersion: \"4.3\"\n\
         *FileVersion: \"{PPD_VERSION}\"\n\
         *LanguageVersion: English\n\
         *LanguageEncoding: ISOLatin1\n\
         *PCFileName: \"{file_name}.PPD\"\n\
         *Manufacturer: \"{}\"\n\
         {products}\
         *ModelName: \"{name}\"\n\
         *ShortNickName: \"{short_name}\"\n\
         *NickName: \"{name}, pinfeed\"\n\
         *PSVersion: \"(3010.000) 0\"\n\
         *LanguageLevel: \"3\"\n\
         *ColorDevice: False\n\
         *DefaultColorSpace: Gray\n\
         *DefaultResolution: {NOMINAL_RESOLUTION}\n\
         *DefaultOutputOrder: Normal\n\
         *FileSystem: False\n\
         *Throughput: \"2\"\n\
         *LandscapeOrientation: Plus90\n\
         *TTRasterizer: Type42\n\
         *cupsVersion: 2.2\n\
         *cupsManualCopies: True\n\
         *cupsSNMPSupplies: False\n\
         *cupsCommands: \"PrintSelfTestPage\"\n\
         *{MODEL_KEYWORD}: \"{}\"\n",
        model.maker, model.id,
    )?;
    driver.device_id().iter().try_for_each(|id| writeln!(out, "*1284DeviceID: \"{id}\""))?;
    // Only the older `*cupsFilter` form catches files that CUPS would otherwise send on unfiltered.
    types::claimed()
        .try_for_each(|(kind, cost)| writeln!(out, "*cupsFilter: \"{kind} {cost} pinfeed-filter\""))
}

/// The PostScript that tells CUPS's rasterisers of a choice.
fn code(option: KnownOption, choice: &str, model: &Model) -> String {
    let is = |other: KnownOption| option.about().name() == other.about().name();
    if let Some(size) = PAGE_SIZE.read(choice)
        && is(&PAGE_SIZE)
    {
        let width = points(size.width);
        let length = points(size.length);
        return format!("<</PageSize[{width} {length}]/ImagingBBox null>>setpagedevice");
    }
    // They are asked for fine 8-bit grey at every quality; the filter makes the dots.
    QUALITY.read(choice).filter(|_| is(&QUALITY)).map_or_else(String::new, |quality| {
        let Grid { across, down } = model.grey_grid(quality);
        format!("<</HWResolution[{across} {down}]/cupsBitsPerColor 8/cupsColorOrder 0/cupsColorSpace 3>>setpagedevice")
    })
}

fn default_for(option: KnownOption, model: &Model) -> &'static str {
    if option.about().name() == PAGE_SIZE.about.name() {
        model.usual_form().name
    } else {
        option.about().default
    }
}

fn write_option(out: &mut String, option: KnownOption, model: &Model) -> fmt::Result {
    let about = option.about();
    let menu = option.menu(model);
    if menu.is_empty() {
        return Ok(());
    }
    let Some(dialog) = about.dialog.as_ref() else { return Ok(()) };
    let own_name = [dialog.name.unwrap_or(about.name())];
    // A PPD must list its sizes under both of their names.
    let (names, order) = if about.name() == PAGE_SIZE.about.name() {
        (about.names, 10)
    } else {
        (&own_name[..], 20)
    };
    for name in names {
        let label = dialog.label;
        let default = default_for(option, model);
        writeln!(
            out,
            "*OpenUI *{name}/{label}: PickOne\n*OrderDependency: {order} AnySetup *{name}\n*Default{name}: {default}"
        )?;
        for (choice, label) in &menu {
            writeln!(out, "*{name} {choice}/{label}: \"{}\"", code(option, choice, model))?;
        }
        writeln!(out, "*CloseUI: *{name}")?;
        if dialog.takes_length {
            writeln!(
                out,
                "*Custom{name} True: \"pop\"\n*ParamCustom{name} Distance/Distance: 1 points -720 720"
            )?;
        }
    }
    Ok(())
}

fn write_areas(out: &mut String, model: &Model) -> fmt::Result {
    writeln!(out, "*DefaultImageableArea: {}", model.usual_form().name)?;
    for &NamedSize { name, label, width, length } in model.forms() {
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
    writeln!(out, "*DefaultPaperDimension: {}", model.usual_form().name)?;
    for &NamedSize { name, label, width, length } in model.forms() {
        writeln!(out, "*PaperDimension {name}/{label}: \"{} {}\"", points(width), points(length))?;
    }
    let [least, widest, longest] =
        [SHORTEST_FORM, model.widest_paper(), LONGEST_ROLL_PAGE].map(points);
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
