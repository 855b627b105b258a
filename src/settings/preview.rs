//! The settings of a preview: the panel's switches, the paper and the look.

use super::{Options, paper, values, with_emulation};
use crate::command::UpperCodes;
use crate::error::{Context, Error, Result};
use crate::machine::Panel;
use crate::printer::{CODE_PAGES, CodePage, Model, Paper, UpperHalf};
use crate::render::{Background, Format, Look, Stationery};
use std::io::Read;
use std::path::Path;
use std::rc::Rc;

const RESOLUTIONS: std::ops::RangeInclusive<i32> = 10..=1200;
const USUAL_RESOLUTION: u32 = 200;
const LARGEST_TABLE_FILE: u64 = 64 * 1024;

pub struct PreviewSettings {
    /// `None` is worked out from the stream.
    pub model: Option<Model>,
    pub panel: Panel,
    pub paper: Paper,
    pub paper_is_known: bool,
    pub keep_blank_forms: bool,
    pub look: Look,
}

impl PreviewSettings {
    /// `Background` and `CodePage` may name files, so options from strangers must not hold those.
    pub fn new(model: Option<&Model>, options: &Options) -> Result<Self> {
        let (paper, paper_is_known) = paper(options)?;
        let by_line_end = options
            .choice("LineEnd", &[("Standard", None), ("Atari", Some(UpperCodes::Atari))])?
            .flatten();
        let by_bits = options
            .choice("DataBits", &[("8", None), ("7", Some(UpperCodes::SevenBit))])?
            .flatten();
        Ok(Self {
            model: model.map(|model| with_emulation(model, options)).transpose()?,
            panel: Panel {
                code_page: options.get("CodePage").map(code_page).transpose()?.map(Rc::new),
                form_length: paper.length,
                auto_return: options.flag("AutoCR")?.unwrap_or(false),
                auto_feed: options.flag("AutoLF")?.unwrap_or(false),
                alternate_graphics: options.flag("AGM")?.unwrap_or(false),
                upper_codes: by_line_end.or(by_bits).unwrap_or_default(),
                ..Panel::default()
            },
            paper,
            paper_is_known,
            keep_blank_forms: options
                .choice("BlankForms", &[("Drop", false), ("Keep", true)])?
                .unwrap_or(false),
            look: look(options)?,
        })
    }
}

fn look(options: &Options) -> Result<Look> {
    let papers = [
        ("Plain", Stationery::Plain),
        ("Fanfold", Stationery::Fanfold),
        ("GreenBar", Stationery::GreenBar),
    ];
    let resolution = |value: &str| {
        values::grid(value)
            .filter(|grid| grid.across == grid.down && RESOLUTIONS.contains(&grid.across))
    };
    let expected =
        format!("dots per inch from {} to the limit of {}", RESOLUTIONS.start(), RESOLUTIONS.end());
    let page = options.count("BackgroundPage", 1, 9999)?.unwrap_or(1) as usize;
    Ok(Look {
        format: options.choice("Format", &Format::NAMES)?.unwrap_or_default(),
        clean: options.choice("Look", &[("Dots", false), ("Clean", true)])?.unwrap_or(false),
        resolution: options
            .parse("Resolution", &expected, resolution)?
            .map_or(USUAL_RESOLUTION, |grid| grid.across as u32),
        stationery: options.choice("Stationery", &papers)?.unwrap_or_default(),
        background: options
            .get("Background")
            .map(|path| Background::load(Path::new(path), page))
            .transpose()?,
    })
}

fn code_page(value: &str) -> Result<UpperHalf> {
    if let Some(page) = CodePage::named(value) {
        return Ok(page.upper_half());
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
fn own_table(text: &str) -> Option<UpperHalf> {
    let printable = |character: char| {
        if character.is_control() { char::REPLACEMENT_CHARACTER } else { character }
    };
    let characters: Vec<char> = text.lines().flat_map(str::chars).map(printable).collect();
    if !text.contains("0x") {
        return characters.try_into().ok();
    }
    let mut table = CodePage::pc437().upper_half();
    for line in text.lines() {
        let hexadecimal = |word: &str| {
            u32::from_str_radix(word.strip_prefix("0x").or(word.strip_prefix("U+"))?, 16).ok()
        };
        let numbers: Option<Vec<u32>> =
            line.split('#').next()?.split_whitespace().map(hexadecimal).collect();
        if let [byte @ 0x80..=0xFF, code_point] = numbers?[..] {
            table[byte as usize - 0x80] = printable(char::from_u32(code_point)?);
        }
    }
    Some(table)
}
