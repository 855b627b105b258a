//! The settings of a job on its way to the printer.

use super::options::Options;
use super::purpose::Purpose;
use super::table::{self, CODE_PAGES, PAGE_SIZE, RESOLUTION, TYPEFACE};
use super::target::{as_installed, paper, size_limit};
use super::values::{CodePages, Translate, WantedFont};
use crate::input::{ControlCodes, Hints};
use crate::layout::fields::FormField;
use crate::layout::halftone::Halftoning;
use crate::layout::impose::{Imposition, Scaling};
use crate::layout::moves::Moves;
use crate::layout::text::TextLayout;
use crate::layout::typeset::{PdfText, Tints, Typesetter};
use crate::plan::{Cut, Direction, Drawer, EndOfJob, Preferences};
use crate::printer::{
    CodePage, DoubleByte, Features, Grid, Labels, Length, Model, Paper, Quality, Quirks,
    Repertoire, SHORTEST_FORM, Target, Typeface,
};
use crate::report::{Error, Force, Result};
use std::ops::RangeInclusive;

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

impl PageOrder {
    /// Whether all pages are wanted, from first to last.
    pub fn is_as_written(&self) -> bool {
        self.ranges.is_empty() && self.parity.is_none() && !self.reverse
    }

    /// Pages count from 1.
    pub fn selects(&self, page: u64) -> bool {
        (self.ranges.is_empty() || self.ranges.iter().any(|range| range.contains(&page)))
            && self.parity.is_none_or(|parity| page % 2 == parity)
    }
}

#[derive(Clone)]
pub struct PrintSettings {
    pub target: Target,
    pub preferences: Preferences,
    pub picture: Halftoning,
    pub text: TextLayout,
    pub pdf_text: PdfText,
    pub tints: Tints,
    pub imposition: Imposition,
    /// Those of its form.
    pub moves: Moves,
    pub control_codes: ControlCodes,
    /// Whether the sender has said that the document is a PDF.
    pub is_declared_pdf: bool,
    /// Whether an earlier filter has seen to the page ranges, order, copies and placing of raster and PDF.
    pub is_imposed: bool,
    /// Whether more of the stream may follow, as a job of its own.
    pub may_go_on: bool,
    pub order: PageOrder,
    pub force: Force,
    /// What all this was made from.
    pub options: Options,
}

impl PrintSettings {
    pub fn typesetter<'a>(&'a self, repertoire: &'a Repertoire) -> Typesetter<'a> {
        Typesetter {
            model: &self.target.model,
            picture: self.picture,
            text: self.pdf_text,
            tints: self.tints,
            rules: self.options.value(&table::RULES),
            omits_pictures: self.options.value(&table::PICTURES),
            letter_quality: self.preferences.typeface.is_some(),
            joins_one_way: self.preferences.direction == Direction::OneWayWhereJoined,
            repertoire,
            kept_glyphs: Default::default(),
        }
    }

    /// Those that a text's rows go in. A job's own `LabelText` takes their place.
    pub fn fields(&self) -> &[FormField] {
        match self.options.form() {
            Some(form) if !self.options.is_chosen(&table::LABEL_TEXT) => &form.description.fields,
            _ => &[],
        }
    }

    /// Whether a stream is to go to the printer whatever it looks like.
    pub fn sends_regardless(&self) -> bool {
        self.control_codes == ControlCodes::Printer
            || self.options.value(&table::TRANSLATE) == Translate::Never
    }

    /// What is left for pinfeed to do. A page that an earlier filter has placed is only kept within
    /// the head's reach.
    pub fn own_imposition(&self) -> Imposition {
        match self.imposition.scaling {
            _ if !self.is_imposed => self.imposition.clone(),
            Scaling::None => Imposition { scaling: Scaling::None, ..Imposition::default() },
            _ => Imposition { scaling: Scaling::Auto, ..Imposition::default() },
        }
    }

    /// What they say of a job's bytes.
    pub fn hints(&self) -> Hints<'_> {
        Hints {
            model: &self.target.model,
            control_codes: self.control_codes,
            encoding: self.options.value(&table::INPUT_ENCODING),
            language: self.options.value(&table::INPUT_LANGUAGE),
            is_declared_pdf: self.is_declared_pdf,
        }
    }

    pub fn new(model: &Model, mut options: Options, title: &str) -> Result<Self> {
        options.take_in_form(Purpose::Print)?;
        let target = target(&as_installed(model, &mut options)?, &mut options)?;
        let picture = picture(&target.model, &mut options)?;
        let labels = labels(&target, &mut options)?;
        Ok(Self {
            preferences: preferences(&target, picture.quality, &mut options)?,
            text: text_layout(&options, labels, title),
            pdf_text: options.value(&table::PDF_TEXT),
            tints: options.value(&table::TINTS),
            imposition: imposition(&options, labels),
            moves: moves(&options),
            is_declared_pdf: false,
            is_imposed: false,
            may_go_on: false,
            control_codes: options.value(&table::CONTROL_CODES),
            order: page_order(&options),
            force: options.value(&table::FORCE),
            target,
            picture,
            options,
        })
    }
}

fn target(model: &Model, options: &mut Options) -> Result<Target> {
    options.check(&table::INPUT_SLOT, |slot| {
        let lacks_path = slot.path().is_some_and(|path| !model.paper_paths.contains(&path));
        lacks_path.then(|| format!("the {} cannot switch to that paper path; move its lever, and give InputSlot=Tractor or Manual", model.name))
    })?;
    let widest = model.widest_paper();
    let outside_limits = size_limit(options);
    options.check(&PAGE_SIZE, |size| {
        outside_limits(size).or_else(|| {
            (size.width > widest).then(|| {
                format!(
                    "the {} takes paper up to {widest} wide, not {}; choose another PageSize",
                    model.name, size.width
                )
            })
        })
    })?;
    let paper = Paper {
        offset_x: options.value(&table::OFFSET_X),
        offset_y: options.value(&table::OFFSET_Y),
        ..paper(options, model.sheet_margins)
    };
    let runs_on = paper.is_roll || options.value(&table::END_OF_JOB) == EndOfJob::Stay;
    Ok(Target {
        model: *model,
        paper,
        paper_is_known: options.given(&PAGE_SIZE).is_some(),
        runs_on,
    })
}

fn picture(model: &Model, options: &mut Options) -> Result<Halftoning> {
    let grids = model.grids();
    // Queues hold 216 dpi for printers whose paper cannot step so finely.
    let as_printed = |grid: Grid| match grid.down {
        216 if model.suffers(Quirks::FEEDS_IN_144THS) => Grid { down: 144, ..grid },
        _ => grid,
    };
    options.check(&RESOLUTION, |named| {
        let wrong = named.filter(|&grid| !grids.contains(&as_printed(grid)))?;
        let names: Vec<String> = grids.iter().map(ToString::to_string).collect();
        Some(format!("Resolution cannot be '{wrong}'; give Auto or {}", names.join(", ")))
    })?;
    let named = options.value(&RESOLUTION);
    if let Some(grid) = named.map(as_printed).filter(|&grid| Some(grid) != named) {
        options
            .note(&RESOLUTION, format!("the {} cannot feed 1/216 in, and uses {grid}", model.name));
    }
    Ok(Halftoning {
        quality: options.value(&table::QUALITY),
        named_grid: named.map(as_printed),
        darkness: options.value(&table::DARKNESS),
    })
}

fn preferences(target: &Target, quality: Quality, options: &mut Options) -> Result<Preferences> {
    let usual =
        if quality == Quality::Draft { Direction::BothWays } else { Direction::OneWayWhereJoined };
    let feed_after = options.value(&table::FEED_AFTER);
    let mut end_of_job = options.value(&table::END_OF_JOB);
    if feed_after > Length::ZERO && !target.paper.is_roll {
        options.note(
            &table::FEED_AFTER,
            "FeedAfter is ignored, since the paper is no roll; set InputSlot=Roll".into(),
        );
    }
    if end_of_job == EndOfJob::FormFeed && target.paper.is_roll {
        options.note(
            &table::END_OF_JOB,
            "EndOfJob=FormFeed is ignored, since a roll has no forms; use FeedAfter".into(),
        );
        end_of_job = EndOfJob::Auto;
    }
    let model = &target.model;
    let lacks = |feature: Features, what: &str| {
        (!model.has(feature))
            .then(|| format!("the {} has no {what}; leave the option out", model.name))
    };
    options.check(&table::CUT, |&cut| {
        if cut == Cut::Page { lacks(Features::CUTTER_AND_DRAWER, "cutter for Cut") } else { None }
    })?;
    options.check(&table::DRAWER, |&drawer| {
        if drawer == Drawer::None {
            None
        } else {
            lacks(Features::CUTTER_AND_DRAWER, "connector for a Drawer")
        }
    })?;
    options.check(&table::RIBBON, |&has_red| {
        if has_red { lacks(Features::RED, "red Ribbon") } else { None }
    })?;
    Ok(Preferences {
        roll: target.paper.is_roll.then_some(feed_after),
        end_of_job,
        paper_path: options.value(&table::INPUT_SLOT).path(),
        plain: !options.value(&table::OPTIMISE),
        direction: options.value(&table::DIRECTION).unwrap_or(usual),
        typeface: typeface(&target.model, quality, options),
        code_pages: code_pages(&target.model, options)?,
        cut_sheet: target.paper.sheet_margins.is_some(),
        only_dots: false,
        cut: options.value(&table::CUT),
        drawer: options.value(&table::DRAWER),
        drawer_connector: 0,
        has_red: options.value(&table::RIBBON),
    })
}

fn typeface(model: &Model, quality: Quality, options: &mut Options) -> Option<Typeface> {
    let usual = model.typefaces.first().map(|face| face.0);
    match options.value(&TYPEFACE) {
        WantedFont::ByQuality if quality == Quality::High => usual,
        WantedFont::ByQuality | WantedFont::Draft => None,
        WantedFont::LetterQuality(wanted)
            if model.typefaces.iter().any(|face| face.0 == wanted) =>
        {
            Some(wanted)
        }
        WantedFont::LetterQuality(_) => {
            options.note(
                &TYPEFACE,
                format!("the {} lacks that typeface and uses its usual one", model.name),
            );
            usual
        }
    }
}

/// Those named come first, then those that every unit holds.
fn code_pages(model: &Model, options: &mut Options) -> Result<Vec<&'static CodePage>> {
    let selectable: Vec<&CodePage> = model.selectable_code_pages().collect();
    options.check(&CODE_PAGES, |pages| {
        let CodePages::Further(named) = pages else { return None };
        let wrong = named.iter().find(|page| !selectable.contains(page))?.name;
        let names: Vec<&str> = selectable.iter().map(|page| page.name).collect();
        Some(if model.has(Features::CHARACTER_TABLE) {
            format!(
                "CodePages cannot be '{wrong}'; give Standard, None, All or a list from {}",
                names.join(", ")
            )
        } else {
            format!(
                "CodePages cannot be '{wrong}'; give None, since the {} has no code pages",
                model.name
            )
        })
    })?;
    // Once the job can turn pairs of bytes off, the usual page is safe.
    let held = if model.code_pages.is_empty() && model.double_byte.is_some() {
        &["437"]
    } else {
        model.code_pages
    };
    let standard = held.iter().filter_map(|name| CodePage::named(name));
    Ok(match options.value(&CODE_PAGES) {
        CodePages::None => Vec::new(),
        CodePages::All => selectable,
        CodePages::Standard => standard.collect(),
        CodePages::Further(named) => named.into_iter().chain(standard).collect(),
    })
}

fn labels(target: &Target, options: &mut Options) -> Result<Option<Labels>> {
    if options.value(&table::LABELS).is_none() && options.is_chosen(&table::LABEL_TEXT) {
        options.check(&table::LABEL_TEXT, |text| {
            text.as_ref().map(|_| {
                "LabelText needs Labels; give how many stand side by side, such as Labels=1".into()
            })
        })?;
    }
    let Some(across) = options.value(&table::LABELS) else { return Ok(None) };
    let first = options.value(&table::FIRST_LABEL);
    let labels = Labels {
        across: across as usize,
        pitch: options.value(&table::LABEL_PITCH),
        used: first as usize - 1,
    };
    let width = target.paper.printable_width(&target.model);
    let last_begins = labels.pitch_in(width) * (across as i32 - 1);
    let fault = match () {
        _ if first > across => format!("FirstLabel cannot be {first}, since a row has {across}; give a place in the first row"),
        _ if last_begins + SHORTEST_FORM > width => format!("the last of {across} labels would begin {last_begins} across, and the head reaches {width}; check Labels, LabelPitch and PageSize"),
        _ if !target.paper_is_known => "Labels needs PageSize or Form: the backing's width, by the distance from the top of one row to the next".into(),
        _ if target.runs_on => "labels need tops of form; leave out EndOfJob=Stay and any roll".into(),
        _ => return Ok(Some(labels)),
    };
    Err(Error::Usage(fault))
}

pub fn is_named_as_table(title: &str) -> bool {
    [".csv", ".tsv", ".json"].iter().any(|end| title.to_lowercase().ends_with(end))
}

fn text_layout(options: &Options, labels: Option<Labels>, title: &str) -> TextLayout {
    let margins = [table::PAGE_LEFT, table::PAGE_RIGHT, table::PAGE_TOP, table::PAGE_BOTTOM];
    TextLayout {
        cpi: options.value(&table::CPI),
        lpi: options.value(&table::LPI),
        margins: margins.map(|margin| options.value(&margin)),
        wrap: options.value(&table::WRAP),
        columns: labels.map_or(options.value(&table::COLUMNS) as usize, |labels| labels.across),
        labels,
        label_text: options.value(&table::LABEL_TEXT),
        is_on_form: options.form().is_some(),
        moves: moves(options),
        page_lines: options.value(&table::PAGE_LINES).map(|lines| lines as usize),
        is_named_csv: is_named_as_table(title),
        header: (options.value(&table::PRETTYPRINT) && labels.is_none()).then(|| title.to_owned()),
        forms: options
            .value(&table::DOUBLE_BYTE)
            .or_else(|| DoubleByte::of_locale(&std::env::var("LANG").ok()?)),
        has_asa: options.value(&table::CARRIAGE_CONTROL),
        record_length: options.value(&table::RECORD_LENGTH).map(|length| length as usize),
        show_controls: options.value(&table::CONTROL_CODES) == ControlCodes::Text,
    }
}

fn moves(options: &Options) -> Moves {
    options.form().map(|form| Moves::of(&form.description.moves)).unwrap_or_default()
}

fn imposition(options: &Options, labels: Option<Labels>) -> Imposition {
    Imposition {
        scaling: options.value(&table::SCALING),
        orientation: options.value(&table::ORIENTATION),
        stays_upright: !options.value(&table::AUTO_ROTATE),
        pages_per_form: labels
            .map_or(options.value(&table::NUMBER_UP) as usize, |labels| labels.across),
        labels,
        cell_order: options.value(&table::NUMBER_UP_LAYOUT),
        border: options.value(&table::PAGE_BORDER),
        label: options.value(&table::PAGE_LABEL),
        mirror: options.value(&table::MIRROR),
    }
}

fn page_order(options: &Options) -> PageOrder {
    PageOrder {
        ranges: options.given(&table::PAGE_RANGES).unwrap_or_default(),
        parity: options.value(&table::PAGE_SET),
        reverse: options.value(&table::OUTPUT_ORDER),
        copies: options.given(&table::COPIES),
        collate: options.value(&table::COLLATE),
    }
}
