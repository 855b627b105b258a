//! Documents, options and PPDs, through the encoder.

use super::streams::commands;
use crate::cups::{Ppd, split_options};
use crate::job;
use crate::language::UpperCodes;
use crate::machine::{Machine, Panel, Sheet};
use crate::output::{Workspace, deliver};
use crate::printer::Target;
use crate::printer::{Length, MODELS, Model, Paper};
use crate::read::pdf::Document;
use crate::read::picture::Picture;
use crate::read::picture_page::{as_page, as_pdf};
use crate::report::{Error, Report, Result};
use crate::settings::{Options, PrintSettings, Purpose, name_and_value};

/// Option sets that between them reach every part of the encoder.
const OPTION_SETS: [&str; 8] = [
    "PageSize=Letter",
    "PageSize=A4 print-quality=3 lpi=8",
    "PageSize=Custom.3x1in cpi=17 OffsetX=3mm OffsetY=-2mm print-quality=5",
    "PageSize=w684h264 columns=2 prettyprint Optimise=False",
    "PageSize=Custom.200x97mm page-left=31 page-top=7 cpi=5 nowrap Darkness=Darker",
    "InputSlot=Manual cpi=12 copies=2 collate outputorder=reverse Direction=Unidirectional",
    "PageSize=Custom.8x0.5in lpi=24 cpi=20 InputEncoding=852 OffsetX=-1in",
    "PageSize=9.5x11 ControlCodes=Text CodePages=All OffsetY=9mm Darkness=Lighter",
];

/// The forms that a job printed, and how many copies it was for.
struct Printed {
    sheets: Vec<Sheet>,
    copies: usize,
}

impl Printed {
    fn count(&self, wanted: char) -> usize {
        let marks = self.sheets.iter().flat_map(|sheet| &sheet.characters);
        marks.filter(|mark| mark.character == wanted && mark.y >= Length::ZERO).count()
    }

    fn dots(&self) -> usize {
        self.sheets
            .iter()
            .flat_map(|sheet| &sheet.patches)
            .map(|patch| patch.dots.dots().count())
            .sum()
    }
}

fn encode(mut document: &[u8], settings: &PrintSettings) -> Result<(Vec<u8>, Report)> {
    let recording = job::prepare(&mut document, settings, Workspace::temporary(&|_| {}))?;
    let report = recording.report.clone();
    let mut stream = Vec::new();
    deliver(recording, &mut stream, &mut drop)?;
    Ok((stream, report))
}

/// Whatever the encoder makes prints with no warning, and leaves the paper at a top of form.
fn encodes_soundly(model: &Model, options: &[String], document: &[u8]) -> Result<Printed> {
    let settings =
        PrintSettings::new(model, Options::lenient(Purpose::Print, &[], options), "title")?;
    let (stream, report) = encode(document, &settings)?;
    let sheets = prints_soundly(&stream, report.pages, &settings);
    Ok(Printed { sheets, copies: settings.order.copies.unwrap_or(1) as usize })
}

/// A plain text is refused only for its options, and each `w` of it prints.
fn assert_keeps(outcome: Result<Printed>, text: &[u8]) {
    let wanted = text.iter().filter(|&&code| code == b'w').count();
    match outcome {
        Ok(printed) => assert_eq!(printed.count('w'), wanted * printed.copies),
        Err(error) => assert!(matches!(error, Error::Usage(_) | Error::SetUp(_)), "{error}"),
    }
}

/// The first two bytes choose a model and one of the `option_sets`. Gives the rest too.
pub fn chosen_settings<'a>(
    data: &'a [u8],
    option_sets: &[&str],
) -> Option<(PrintSettings, &'a [u8])> {
    let [model, options, rest @ ..] = data else { return None };
    let options = split_options(option_sets[usize::from(*options) % option_sets.len()]);
    let model = &MODELS[usize::from(*model) % MODELS.len()];
    Some((
        PrintSettings::new(model, Options::lenient(Purpose::Print, &[], &options), "title").ok()?,
        rest,
    ))
}

pub fn prints_soundly(stream: &[u8], forms: u64, settings: &PrintSettings) -> Vec<Sheet> {
    let model = &settings.target.model;
    let mut machine = Machine::new(model, &Panel::default());
    let mut sheets = Vec::new();
    for command in commands(stream, &settings.target.model, UpperCodes::AsCommanded) {
        assert!(machine.run(&command, 0, &[]).is_ok());
        sheets.extend(machine.take_sheets());
    }
    if !settings.target.runs_on {
        assert!(machine.at_top_of_form(), "{}: the paper is not at a top of form", model.id);
        assert_eq!(sheets.len() as u64, forms, "{}: forms fed and forms counted", model.id);
    }
    let (last, summary) = machine.finish();
    assert_eq!((summary.warnings, summary.wrapped_lines), (Vec::new(), 0), "{}", model.id);
    [sheets, last].concat()
}

/// The first two bytes choose a model and its options.
fn encodes_as_chosen(data: &[u8], extra: &str, document: &[u8]) -> Result<Printed> {
    let [model, options, ..] = *data else { return Err(Error::Usage("nothing is chosen".into())) };
    let options = split_options(&format!(
        "{} {extra}",
        OPTION_SETS[usize::from(options) % OPTION_SETS.len()]
    ));
    encodes_soundly(&MODELS[usize::from(model) % MODELS.len()], &options, document)
}

fn after_choices(data: &[u8]) -> &[u8] {
    data.get(2..).unwrap_or_default()
}

/// PDF is read in a child process, which a fuzzer cannot start.
fn needs_child(data: &[u8]) -> bool {
    data.windows(5).any(|mark| mark == b"%PDF-") || crate::input::is_picture(data)
}

/// Any bytes as a text file of unknown encoding; and the same made plain, of which nothing is lost.
pub fn text(data: &[u8]) {
    const PLAIN: &[u8] = b"word 12.50\n\t";
    if !needs_child(after_choices(data)) {
        let _ = encodes_as_chosen(data, "ControlCodes=Text", after_choices(data));
    }
    let plain: Vec<u8> =
        after_choices(data).iter().map(|&code| PLAIN[usize::from(code) % PLAIN.len()]).collect();
    assert_keeps(encodes_as_chosen(data, "wrap", &plain), &plain);
}

/// Any bytes as a host's report: in EBCDIC or not, with carriage control or not, cut or not.
pub fn records(data: &[u8]) {
    let [kind, length, rest @ ..] = data else { return };
    let encoding = ["Auto", "037", "500", "1047", "1140", "utf-8", "shift_jis", "utf-16le"]
        [usize::from(kind % 8)];
    let control = if kind & 8 == 0 { "CarriageControl=ASA" } else { "" };
    let cut = if *length == 0 { String::new() } else { format!("RecordLength={length}") };
    if !needs_child(after_choices(rest)) {
        let options = format!("ControlCodes=Text InputEncoding={encoding} {control} {cut}");
        let _ = encodes_as_chosen(rest, &options, after_choices(rest));
    }
}

/// Any bytes as a stream of each language in turn, translated for a printer of another.
pub fn translation(data: &[u8]) {
    const OPTION_SETS: [&str; 3] = [
        "PageSize=4x3",
        "PageSize=3x1 OffsetX=2mm OffsetY=-1mm print-quality=3",
        "PageSize=57x297mm",
    ];
    let [choice, rest @ ..] = data else { return };
    let name = ["Epson", "IBM", "Microline", "PCL", "ESCPOS"][usize::from(*choice) % 5];
    let options = OPTION_SETS.map(|set| format!("{set} Translate=Always InputLanguage={name}"));
    let Some((settings, document)) = chosen_settings(rest, &options.each_ref().map(String::as_str))
    else {
        return;
    };
    if needs_child(document) {
        return;
    }
    // A stream in the printer's own language keeps whatever faults it has.
    if let Ok((stream, report)) = encode(document, &settings)
        && !report.is_passed_on
    {
        prints_soundly(&stream, report.pages, &settings);
    }
}

/// Any bytes as a photograph are refused, or become a PDF of one page, which holds a JPEG whole.
pub fn photograph(data: &[u8]) {
    let target =
        Target { model: MODELS[0], paper: Paper::default(), paper_is_known: true, runs_on: false };
    let Ok(pdf) = as_pdf(data, &target) else { return };
    assert!(pdf.ends_with(b"%%EOF\n"));
    let is_jpeg = data.starts_with(b"\xFF\xD8");
    assert!(!is_jpeg || pdf.windows(data.len()).any(|part| part == data));
    assert_eq!(Document::open(pdf).map(|document| document.page_count()), Ok(1));
    // Only a worker's limits bound what a JPEG may claim.
    if Picture::read(data.into()).is_ok_and(|picture| picture.shown().area() < 1e6)
        && let Ok(page) = as_page(data.into(), &target)
    {
        assert!(page.scene.letters.is_empty());
    }
}

/// Any bytes behind a raster's sync word. The header's unused stretches are supplied, so that
/// short inputs reach the rows.
pub fn raster(data: &[u8]) {
    const FIELDS: [usize; 12] = [276, 280, 372, 376, 388, 392, 400, 352, 356, 284, 296, 396];
    let as_raster = |data: &[u8]| {
        let Some(([kind, fields @ ..], rows)) = data.split_first_chunk::<25>() else {
            return Vec::new();
        };
        let syncs: [&[u8]; 6] = [b"RaSt", b"RaS2", b"RaS3", b"tSaR", b"2SaR", b"3SaR"];
        let Some(sync) = syncs.get(usize::from(kind % 8)) else {
            return [b"UNIRAST\0\0\0\0\x01", &data[1..]].concat();
        };
        let mut header = vec![0; if sync.contains(&b't') { 420 } else { 1796 }];
        for (at, &value) in FIELDS.into_iter().zip(fields.as_chunks().0) {
            let value = u32::from(u16::from_le_bytes(value));
            header[at..at + 4].copy_from_slice(&if sync[0] == b'R' {
                value.to_be_bytes()
            } else {
                value.to_le_bytes()
            });
        }
        [sync, &header[..], rows].concat()
    };
    let document = as_raster(after_choices(data));
    match encodes_as_chosen(data, "copies=2", &document) {
        Ok(printed) => assert!(
            printed.sheets.len() != 1 || printed.sheets[0].is_cut,
            "each form has two copies"
        ),
        Err(error) => assert!(
            matches!(error, Error::Usage(_) | Error::SetUp(_) | Error::Document(_)),
            "{error}"
        ),
    }
}

/// Bytes made into a document that the encoder accepts: text with columns, styles and accents,
/// or a raster on one of the model's own grids.
pub fn differential(data: &[u8]) {
    const PIECES: [&str; 24] = [
        " ",
        "   ",
        "         ",
        "\t",
        "\n",
        "\n\n\n\n\n\n\n",
        "\x0c",
        "\r",
        "\x08",
        "word",
        "12.50",
        "_",
        "#[",
        "é",
        "Ñ",
        "ż",
        "Ж",
        "€",
        "│",
        "┼─",
        "漢",
        "\x1b[1m",
        "\x1b[3;4m",
        "\x1b[0m",
    ];
    let model = &MODELS[usize::from(data.first().copied().unwrap_or(0)) % MODELS.len()];
    if let [shape @ 128..=255, width, dots @ ..] = after_choices(data) {
        let grids = model.grids();
        let grid = grids[usize::from(*shape) % grids.len()];
        let row_bytes = usize::from(*width) + 1;
        let page = crate::read::raster::testing::TestPage::one_bit(grid, row_bytes * 8, dots);
        let outcome = encodes_as_chosen(data, "", &page.cups(3, false));
        // On Letter, the page begins at the head's first column.
        let is_in_reach = usize::from(data[1]).is_multiple_of(OPTION_SETS.len())
            && model.rolls.is_empty()
            && row_bytes <= grid.across as usize
            && (1..=grid.down as usize * 10).contains(&(dots.len() / row_bytes));
        if is_in_reach {
            let wanted: u32 = dots.iter().map(|byte| byte.count_ones()).sum();
            assert_eq!(outcome.map(|printed| printed.dots()).ok(), Some(wanted as usize));
        }
        return;
    }
    let pieces =
        || after_choices(data).iter().map(|&piece| PIECES[usize::from(piece) % PIECES.len()]);
    let _ = encodes_as_chosen(data, "", String::from_iter(pieces()).as_bytes());
    // What is struck over may rightly be merged.
    let text = String::from_iter(pieces().filter(|piece| !["\r", "\x08"].contains(piece)));
    assert_keeps(encodes_as_chosen(data, "wrap", text.as_bytes()), text.as_bytes());
}

/// Gives a clear refusal, or prints soundly. Options that could leave the text out are then put
/// right.
fn prints_with(model: &Model, mut items: Vec<String>) {
    const TEXT: &str = "w  b\tż│\n\n\nw\x0cw";
    items.extend(["ControlCodes=Text", "copies=1", "EndOfJob=FormFeed"].map(String::from));
    let _ = encodes_soundly(model, &items, TEXT.as_bytes());
    let may_leave_out = [
        "page-ranges",
        "page-set",
        "wrap",
        "InputEncoding",
        "CarriageControl",
        "RecordLength",
        "Labels",
        "copies",
    ];
    let is_one = |item: &String| {
        Purpose::Print
            .find(name_and_value(item).0)
            .is_some_and(|(option, _)| may_leave_out.contains(&option.about().name()))
    };
    items.retain(|item| !is_one(item));
    assert_keeps(encodes_soundly(model, &items, TEXT.as_bytes()), TEXT.as_bytes());
}

/// Any option string.
pub fn options(data: &[u8]) {
    let [model, text @ ..] = data else { return };
    prints_with(
        &MODELS[usize::from(*model) % MODELS.len()],
        split_options(&String::from_utf8_lossy(text)),
    );
}

/// Any PPD.
pub fn ppd(data: &[u8]) {
    if let Ok(ppd) = Ppd::parse(&String::from_utf8_lossy(data)) {
        prints_with(&ppd.model, ppd.defaults);
    }
}
