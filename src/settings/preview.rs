//! The settings of a preview: the panel's switches, the paper and the look.

use super::forms::Form;
use super::options::Options;
use super::purpose::Purpose;
use super::spec::Kinds;
use super::table::{self, PAGE_SIZE};
use super::target::{as_installed, paper, size_limit};
use super::values::CodePages;
use crate::input::Encoding;
use crate::layout::impose::{Orientation, Scaling};
use crate::machine::Panel;
use crate::printer::{
    CODE_PAGES, CodePage, DoubleByte, Features, Language, Length, Model, NARROW_SHEET_MARGINS,
    Paper, UpperHalf,
};
use crate::read::pixels::Crop;
use crate::render::{Background, Format, Look, load_background};
use crate::report::{Context, Error, Result};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::rc::Rc;

const LARGEST_TABLE_FILE: u64 = 64 * 1024;

/// Where the print is wanted on a preview's page.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Placement {
    /// Right and down.
    pub offset: (Length, Length),
    /// From the left, right, top and bottom edges.
    pub margins: [Length; 4],
    pub is_landscape: bool,
    /// Whether it is to be within what a laser printer reaches.
    pub fits: bool,
    /// Whether it may not be shrunk to stay within the margins.
    pub keeps_size: bool,
}

impl Placement {
    /// Whether it names a room that the print must be in.
    pub fn has_room(&self) -> bool {
        self.fits || self.is_landscape || self.margins != [Length::ZERO; 4]
    }

    fn of(options: &Options) -> Self {
        if options.is_as_printed {
            // A blank is where the program draws it, and a scan where the paper really has it.
            let is_on_blank = options
                .form()
                .and_then(Form::blank_picture)
                .is_some_and(|blank| Some(blank) == background(options));
            let alignment = if is_on_blank { options.alignment } else { Default::default() };
            let fits = options.is_for_laser;
            return Self { offset: (-alignment.right, -alignment.down), fits, ..Self::default() };
        }
        let scaling = options.value(&table::SCALING);
        let placement = Self {
            offset: (options.value(&table::OFFSET_X), options.value(&table::OFFSET_Y)),
            margins: [table::PAGE_LEFT, table::PAGE_RIGHT, table::PAGE_TOP, table::PAGE_BOTTOM]
                .map(|margin| options.value(&margin)),
            is_landscape: matches!(
                options.value(&table::ORIENTATION),
                Orientation::Landscape | Orientation::ReverseLandscape
            ),
            fits: scaling == Scaling::Fit,
            keeps_size: false,
        };
        Self { keeps_size: scaling == Scaling::None && placement.has_room(), ..placement }
    }
}

pub struct PreviewSettings {
    pub placement: Placement,
    /// The size of the page that the print is placed on, where that is not the stream's own paper.
    pub sheet: Option<(Length, Length)>,
    /// `None` is worked out from the stream.
    pub model: Option<Model>,
    /// `None` is told from the stream.
    pub language: Option<Language>,
    pub double_byte: Option<DoubleByte>,
    pub encoding: Option<Encoding>,
    pub panel: Panel,
    /// Whether no text is taken for UTF-8, as when the panel's code page is named.
    pub reads_only_codes: bool,
    pub paper: Paper,
    pub paper_is_known: bool,
    pub keep_blank_forms: bool,
    /// The one page to draw, counted from 1.
    pub only_page: Option<u64>,
    pub look: Look,
    /// Its file, and its page there, counted from 1.
    pub background: Option<(PathBuf, usize)>,
    pub crop: Option<Crop>,
}

impl PreviewSettings {
    pub fn load_background(&self) -> Result<Option<Background>> {
        let Some((path, page)) = &self.background else { return Ok(None) };
        Ok(Some(load_background(path, *page)?.cropped(self.crop)))
    }

    /// `Background` and `CodePage` may name files, so options from strangers must not hold those.
    pub fn new(model: Option<&Model>, mut options: Options) -> Result<Self> {
        options.take_in_form(Purpose::Preview)?;
        let installed = model.map(|model| as_installed(model, &mut options)).transpose()?;
        options.check(&PAGE_SIZE, size_limit(&options))?;
        let paper =
            paper(&mut options, model.map_or(NARROW_SHEET_MARGINS, |model| model.sheet_margins));
        let upper_codes = options.value(&table::LINE_END).or(options.value(&table::DATA_BITS));
        let panel_page =
            options.given(&table::PANEL_CODE_PAGE).map(|name| code_page(&name)).transpose()?;
        Ok(Self {
            model: installed,
            language: options.value(&table::INPUT_LANGUAGE),
            double_byte: options.value(&table::DOUBLE_BYTE),
            encoding: options.value(&table::INPUT_ENCODING),
            reads_only_codes: panel_page.is_some() || options.is_as_printed,
            panel: Panel {
                code_page: panel_page.map(|page| Rc::new(page.upper)),
                lower_half: panel_page.and_then(|page| page.lower).map(Rc::new),
                auto_return: options.value(&table::AUTO_CR),
                auto_feed: options.value(&table::AUTO_LF),
                alternate_graphics: options.value(&table::AGM),
                upper_codes: upper_codes.unwrap_or_default(),
                ..Panel::with_paper(&paper)
            },
            paper,
            paper_is_known: options.given(&PAGE_SIZE).is_some(),
            keep_blank_forms: options.value(&table::BLANK_FORMS),
            only_page: None,
            placement: Placement::of(&options),
            sheet: None,
            look: look(&options),
            crop: crop(&options),
            background: background(&options)
                .map(|path| (path, options.value(&table::BACKGROUND_PAGE) as usize)),
        })
    }
}

/// The options that show a job as it prints with `print`.
pub fn preview_of_print(model: Option<&Model>, print: &Options) -> Options {
    let mut options = Options::lenient(Purpose::Preview, &[], &[]);
    options.is_as_printed = true;
    options.alignment = print.alignment;
    options.set(&table::BLANK_FORMS, "Keep");
    let shared =
        print.settings().filter(|setting| setting.0.about().applies.contains(Kinds::PREVIEW));
    for (option, value) in shared {
        options.set(option, value);
    }
    // What is printed is in the printer's language.
    options.remove(&table::INPUT_LANGUAGE);
    options.remove(&table::INPUT_ENCODING);
    // Where a job cannot select a code page, the first one named is the panel's.
    if model.is_some_and(|model| !model.has(Features::LOAD_CODE_PAGE))
        && let CodePages::Further(pages) = print.value(&table::CODE_PAGES)
        && let Some(page) = pages.first()
    {
        options.set(&table::PANEL_CODE_PAGE, page.name);
    }
    options
}

fn background(options: &Options) -> Option<PathBuf> {
    match options.given(&table::BACKGROUND) {
        Some(named) => Some(named.into()),
        None if options.value(&table::FORMAT) == Format::Text => None,
        None => options.form()?.picture(),
    }
}

fn crop(options: &Options) -> Option<Crop> {
    if options.given(&table::BACKGROUND).is_some() {
        return None;
    }
    options.form()?.description.crop
}

fn look(options: &Options) -> Look {
    Look {
        format: options.value(&table::FORMAT),
        clean: options.value(&table::LOOK),
        is_small: false,
        resolution: options.value(&table::PNG_RESOLUTION),
        stationery: options.value(&table::STATIONERY),
    }
}

#[derive(Clone, Copy)]
struct PanelPage {
    /// Given only by a table that changes some of ASCII.
    lower: Option<[char; 128]>,
    upper: UpperHalf,
}

fn code_page(value: &str) -> Result<PanelPage> {
    if let Some(page) = CodePage::named(value) {
        return Ok(PanelPage { lower: None, upper: page.upper_half() });
    }
    if !Path::new(value).is_file() {
        let names: Vec<&str> = CODE_PAGES.iter().map(|page| page.name).collect();
        return Err(Error::Usage(format!(
            "CodePage cannot be '{value}'; give a table's file, or one of {}",
            names.join(", ")
        )));
    }
    let mut text = String::new();
    let file = std::fs::File::open(value);
    file.and_then(|file| file.take(LARGEST_TABLE_FILE).read_to_string(&mut text))
        .doing(format!("read the code page {value}"))?;
    own_table(text.trim_start_matches('\u{FEFF}')).ok_or_else(|| {
        Error::Usage(format!("{value} is no code page; it must hold the 128 characters from 0x80 up, or lines such as '0x80 0x010C'"))
    })
}

/// The 128 characters in order, or lines of a byte and its code point, over code page 437.
fn own_table(text: &str) -> Option<PanelPage> {
    let printable = |character: char| {
        if character.is_control() { char::REPLACEMENT_CHARACTER } else { character }
    };
    let lines = || text.split(['\n', '\r']);
    if !text.contains("0x") {
        let upper = |trimmed: &[char]| {
            let characters = lines().flat_map(|line| line.trim_end_matches(trimmed).chars());
            UpperHalf::try_from(Vec::from_iter(characters.map(printable))).ok()
        };
        // A space may stand for a code that prints nothing, or an editor may have left it.
        return upper(&[])
            .or_else(|| upper(&[' ', '\t']))
            .map(|upper| PanelPage { lower: None, upper });
    }
    let mut table = PanelPage { lower: None, upper: CodePage::pc437().upper_half() };
    let ascii = || std::array::from_fn(|code| char::from(code as u8));
    for line in lines() {
        let hexadecimal = |word: &str| {
            u32::from_str_radix(word.strip_prefix("0x").or(word.strip_prefix("U+"))?, 16).ok()
        };
        let numbers: Option<Vec<u32>> =
            line.split('#').next()?.split_whitespace().map(hexadecimal).collect();
        if let [byte @ 0x21..=0xFF, code_point] = numbers?[..] {
            let half =
                if byte < 0x80 { table.lower.get_or_insert_with(ascii) } else { &mut table.upper };
            half[byte as usize % 0x80] = printable(char::from_u32(code_point)?);
        }
    }
    Some(table)
}
