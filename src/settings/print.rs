//! The settings of a job on its way to the printer.

use super::{Options, paper, values, with_emulation};
use crate::error::{Error, Result};
use crate::input::Target;
use crate::input::pdf::PdfText;
use crate::input::picture::Picture;
use crate::input::text::{Encoding, TextLayout};
use crate::plan::{Direction, Preferences};
use crate::printer::{CodePage, Features, Length, Model, Quality, Typeface};
use std::ops::RangeInclusive;

pub const MOST_COPIES: u32 = 9999;

pub const TYPEFACES: [(&str, Typeface); 6] = [
    ("Roman", Typeface::Roman),
    ("Sans", Typeface::Sans),
    ("Courier", Typeface::Courier),
    ("Prestige", Typeface::Prestige),
    ("Script", Typeface::Script),
    ("OCRB", Typeface::OcrB),
];

/// What control bytes in a text file are taken for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ControlCodes {
    #[default]
    Auto,
    /// Never commands.
    Text,
    /// Always commands: the file passes unchanged.
    Printer,
}

/// Which pages are printed, how often and in what order.
#[derive(Clone, Debug, Default)]
pub struct PageOrder {
    /// Empty for all.
    pub ranges: Vec<RangeInclusive<u64>>,
    /// Odd pages leave 1 when halved, even ones 0.
    pub parity: Option<u64>,
    pub reverse: bool,
    /// `None` leaves it to a raster's page headers.
    pub copies: Option<u32>,
    pub collate: bool,
}

#[derive(Clone, Debug)]
pub struct PrintSettings {
    pub target: Target,
    pub preferences: Preferences,
    pub picture: Picture,
    pub text: TextLayout,
    pub pdf_text: PdfText,
    pub fit_to_page: bool,
    pub control_codes: ControlCodes,
    pub order: PageOrder,
    /// Options that only CUPS's PDF filters can honour.
    pub beyond_us: Vec<&'static str>,
    /// What all this was made from.
    pub options: Options,
}

impl PrintSettings {
    pub fn new(model: &Model, options: Options, title: &str) -> Result<Self> {
        let target = target(&with_emulation(model, &options)?, &options)?;
        let picture = picture(model, &options)?;
        let codes = [
            ("Auto", ControlCodes::Auto),
            ("Text", ControlCodes::Text),
            ("Printer", ControlCodes::Printer),
        ];
        let control_codes = options.choice("ControlCodes", &codes)?.unwrap_or_default();
        let pdf_texts = [
            ("Auto", PdfText::Auto),
            ("Printer", PdfText::Printer),
            ("Graphics", PdfText::Graphics),
        ];
        Ok(Self {
            preferences: preferences(&target, picture.quality, &options)?,
            text: text_layout(&options, title, control_codes)?,
            pdf_text: options.choice("PdfText", &pdf_texts)?.unwrap_or_default(),
            fit_to_page: options.flag("fit-to-page")?.unwrap_or(false),
            order: page_order(&options)?,
            beyond_us: beyond_us(&options),
            target,
            picture,
            control_codes,
            options,
        })
    }
}

fn target(model: &Model, options: &Options) -> Result<Target> {
    let (mut paper, paper_is_known) = paper(options)?;
    if paper.width > model.widest_paper() {
        let (width, widest) = (paper.width, model.widest_paper());
        return Err(Error::Usage(format!(
            "the {} takes paper up to {widest} wide, not {width}; choose another PageSize",
            model.name
        )));
    }
    let offset =
        |name| options.parse(name, "a length such as 3mm, -0.1in or 6 (points)", values::length);
    (paper.offset_x, paper.offset_y) =
        (offset("OffsetX")?.unwrap_or_default(), offset("OffsetY")?.unwrap_or_default());
    Ok(Target { model: *model, paper, paper_is_known })
}

fn picture(model: &Model, options: &Options) -> Result<Picture> {
    use Quality::{Draft, High, Normal};
    let qualities = [
        ("Draft", Draft),
        ("Normal", Normal),
        ("High", High),
        ("3", Draft),
        ("4", Normal),
        ("5", High),
    ];
    let darknesses = [("Lighter", -2), ("Light", -1), ("Normal", 0), ("Dark", 1), ("Darker", 2)];
    let grids = model.grids();
    let names: Vec<String> = grids.iter().map(ToString::to_string).collect();
    Ok(Picture {
        quality: options.choice("cupsPrintQuality", &qualities)?.unwrap_or_default(),
        named_grid: options.parse_unless_auto("Resolution", &names.join(", "), |value| {
            values::grid(value).filter(|grid| grids.contains(grid))
        })?,
        darkness: options.choice("Darkness", &darknesses)?.unwrap_or(0),
    })
}

fn preferences(target: &Target, quality: Quality, options: &Options) -> Result<Preferences> {
    let usual =
        if quality == Quality::Draft { Direction::BothWays } else { Direction::OneWayWhereJoined };
    let directions = [
        ("Auto", usual),
        ("Bidirectional", Direction::BothWays),
        ("Unidirectional", Direction::OneWay),
    ];
    Ok(Preferences {
        optimise: options.flag("Optimise")?.unwrap_or(true),
        direction: options.choice("Direction", &directions)?.unwrap_or(usual),
        typeface: typeface(&target.model, quality, options)?,
        code_pages: code_pages(&target.model, options)?,
        cut_sheet: target.paper.cut_sheet,
    })
}

fn typeface(model: &Model, quality: Quality, options: &Options) -> Result<Option<Typeface>> {
    let usual = model.typefaces.first().map(|face| face.0);
    let mut choices = vec![("Auto", usual.filter(|_| quality == Quality::High)), ("Draft", None)];
    choices.extend(TYPEFACES.map(|(name, face)| (name, Some(face))));
    let wanted = options.choice("Typeface", &choices)?.unwrap_or(choices[0].1);
    if wanted.is_some_and(|wanted| model.typefaces.iter().all(|face| face.0 != wanted)) {
        log::warn!("the {} lacks that typeface and uses its usual one", model.name);
        return Ok(usual);
    }
    Ok(wanted)
}

/// Those named come first, then those that every unit holds.
fn code_pages(model: &Model, options: &Options) -> Result<Vec<&'static CodePage>> {
    let standard = model.code_pages.iter().filter_map(|name| CodePage::named(name));
    let read = |value: &str| match value.to_lowercase().as_str() {
        "standard" => Some(standard.clone().collect()),
        "none" => Some(Vec::new()),
        "all" => Some(model.selectable_code_pages().collect()),
        list => {
            let usable = |name: &str| {
                model
                    .selectable_code_pages()
                    .find(|&page| Some(page) == CodePage::named(name.trim()))
            };
            list.split([',', '+']).map(usable).chain(standard.clone().map(Some)).collect()
        }
    };
    let names: Vec<&str> = model.selectable_code_pages().map(|page| page.name).collect();
    let expected = match model.has(Features::CHARACTER_TABLE) {
        true => format!("Standard, None, All or a list from {}", names.join(", ")),
        false => format!("None, since the {} has no code pages", model.name),
    };
    Ok(options.parse("CodePages", &expected, read)?.unwrap_or_else(|| standard.clone().collect()))
}

fn text_layout(options: &Options, title: &str, control_codes: ControlCodes) -> Result<TextLayout> {
    let within = |range: RangeInclusive<f64>| {
        move |value: &str| values::number(value).filter(|number| range.contains(number))
    };
    let margin = |name| {
        let read = |value: &str| values::length(value).filter(|&margin| margin >= Length::ZERO);
        options
            .parse(name, "a length such as 36 (points), 10mm or 0.5in", read)
            .map(Option::unwrap_or_default)
    };
    Ok(TextLayout {
        cpi: options.parse_unless_auto(
            "cpi",
            "a number from 1 to 100, such as 10, 12 or 17",
            within(1.0..=100.0),
        )?,
        lpi: options
            .parse("lpi", "a number from 1 to 24, such as 6 or 8", within(1.0..=24.0))?
            .unwrap_or(6.0),
        margins: [
            margin("page-left")?,
            margin("page-right")?,
            margin("page-top")?,
            margin("page-bottom")?,
        ],
        wrap: options.flag("wrap")?.unwrap_or(true),
        columns: options.count("columns", 1, 20)?.unwrap_or(1) as usize,
        header: options.flag("prettyprint")?.filter(|&wanted| wanted).map(|_| title.to_owned()),
        encoding: options.parse_unless_auto(
            "InputEncoding",
            "a name such as UTF-8, windows-1250, 850 or Kamenicky",
            Encoding::named,
        )?,
        show_controls: control_codes == ControlCodes::Text,
    })
}

fn page_order(options: &Options) -> Result<PageOrder> {
    let begins =
        |name: &str, start: &str| options.get(name).is_some_and(|value| value.starts_with(start));
    Ok(PageOrder {
        ranges: options
            .parse("page-ranges", "pages such as 1-3,5", values::page_ranges)?
            .unwrap_or_default(),
        parity: options
            .choice("page-set", &[("all", None), ("odd", Some(1)), ("even", Some(0))])?
            .flatten(),
        reverse: options
            .choice("outputorder", &[("normal", false), ("reverse", true)])?
            .unwrap_or(begins("page-delivery", "reverse")),
        copies: options.count("copies", 1, MOST_COPIES)?,
        collate: options
            .flag("collate")?
            .unwrap_or(begins("multiple-document-handling", "separate-documents-collated")),
    })
}

fn beyond_us(options: &Options) -> Vec<&'static str> {
    const HARMLESS: [(&str, &[&str]); 7] = [
        ("landscape", &["false", "no", "off"]),
        ("orientation-requested", &["0", "3", "7", "portrait", "none"]),
        ("number-up", &["1"]),
        ("page-border", &["none"]),
        ("page-label", &[""]),
        ("mirror", &["false", "no", "off"]),
        ("sides", &["one-sided"]),
    ];
    let is_asked = |(name, harmless): &(&str, &[&str])| {
        options.get(name).is_some_and(|value| !harmless.contains(&value.to_lowercase().as_str()))
    };
    HARMLESS.into_iter().filter(is_asked).map(|(name, _)| name).collect()
}
