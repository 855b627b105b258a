//! Properties that must hold for any bytes. The fuzz targets and the seeded tests share them.

use crate::command::{Command, CommandReader, Parser, UpperCodes, mnemonic};
use crate::cups::{Ppd, split_options};
use crate::job::{self, Printer};
use crate::machine::{Machine, Panel, detect};
use crate::printer::{Dialect, Head, MODELS, Model, permissive_model};
use crate::settings::{Options, PrintSettings, Purpose};
use std::io::Cursor;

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

fn commands(stream: &[u8], model: &Model, upper_codes: UpperCodes) -> Vec<Command> {
    let mut reader =
        CommandReader::new(stream, Parser::new(model.dialect, model.head, upper_codes));
    let (mut commands, mut length) = (Vec::new(), 0);
    while let Ok(Some(next)) = reader.read() {
        assert!(
            !mnemonic(&next.command, next.bytes).is_empty() && !next.command.to_string().is_empty()
        );
        length += next.bytes.len();
        commands.push(next.command);
    }
    assert_eq!(length, stream.len(), "every byte belongs to one command");
    commands
}

/// A stream parses the same in pieces as whole, and any printer of the family gets through it.
fn stream(data: &[u8], dialect: Dialect, head: Head) {
    let [choice, piece, stream @ ..] = data else { return };
    let family: Vec<&Model> =
        MODELS.iter().filter(|model| (model.dialect, model.head) == (dialect, head)).collect();
    let model = family
        .get(usize::from(choice % 16))
        .map_or(permissive_model(dialect, head, head == Head::TwentyFour), |&model| *model);
    let upper_codes =
        [UpperCodes::AsCommanded, UpperCodes::SevenBit, UpperCodes::Atari, UpperCodes::Utf8]
            [usize::from(choice / 64)];
    let whole = commands(stream, &model, upper_codes);

    let (mut parser, mut pieces) = (Parser::new(dialect, head, upper_codes), Vec::new());
    let (mut start, mut end) = (0, 0);
    while start < stream.len() {
        match parser.parse(&stream[start..end], end == stream.len()) {
            Some((command, length)) => {
                pieces.push(command);
                start += length;
            }
            None => end = stream.len().min(end + 1 + usize::from(*piece)),
        }
    }
    assert_eq!(pieces, whole);

    let mut panel = Panel {
        upper_codes,
        auto_feed: choice & 16 != 0,
        alternate_graphics: choice & 32 != 0,
        ..Panel::default()
    };
    let mut machine = Machine::new(&model, &panel);
    for command in &whole {
        if machine.run(command, 0, &[]).is_err() {
            break;
        }
        machine.take_sheets();
    }
    assert!(machine.finish().1.seconds.is_finite());
    assert!(detect(&mut Cursor::new(stream), &mut panel).is_ok());
}

/// 9-pin ESC/P.
pub fn epson_9_pin(data: &[u8]) {
    stream(data, Dialect::Epson, Head::Nine);
}

/// 24-pin ESC/P and ESC/P2.
pub fn epson_24_pin(data: &[u8]) {
    stream(data, Dialect::Epson, Head::TwentyFour);
}

/// Either IBM head.
pub fn ibm(data: &[u8]) {
    stream(
        data,
        Dialect::Ibm,
        if data.len().is_multiple_of(2) { Head::Nine } else { Head::TwentyFour },
    );
}

/// Whatever the encoder makes, even of a document that it gives up on, prints with no warning
/// and leaves the paper at a top of form.
fn encodes_soundly(model: &Model, options: &[String], document: &[u8]) {
    let Ok(settings) =
        PrintSettings::new(model, Options::lenient(Purpose::Print, &[], options), "title")
    else {
        return;
    };
    let (mut stream, forms) = (Vec::new(), std::cell::Cell::new(0));
    let _ = job::encode(
        &mut &document[..],
        &settings,
        false,
        Printer { out: &mut stream, on_form: &|form| forms.set(form) },
    );
    let (mut machine, mut sheets) = (Machine::new(&settings.target.model, &Panel::default()), 0);
    for command in commands(&stream, model, UpperCodes::AsCommanded) {
        assert!(machine.run(&command, 0, &[]).is_ok());
        sheets += machine.take_sheets().len() as u64;
    }
    assert!(machine.at_top_of_form(), "{}: the paper is not at a top of form", model.id);
    assert_eq!(sheets, forms.get(), "{}: forms fed and forms counted", model.id);
    let summary = machine.finish().1;
    assert_eq!((summary.warnings, summary.wrapped_lines), (Vec::new(), 0), "{}", model.id);
}

/// The first two bytes choose a model and its options.
fn encodes_as_chosen(data: &[u8], extra: &str, document: impl FnOnce(&[u8]) -> Vec<u8>) {
    let [model, options, rest @ ..] = data else { return };
    let options = split_options(&format!(
        "{} {extra}",
        OPTION_SETS[usize::from(*options) % OPTION_SETS.len()]
    ));
    encodes_soundly(&MODELS[usize::from(*model) % MODELS.len()], &options, &document(rest));
}

/// Any bytes as a text file of unknown encoding.
pub fn text(data: &[u8]) {
    if !data.windows(5).any(|mark| mark == b"%PDF-") {
        encodes_as_chosen(data, "ControlCodes=Text", <[u8]>::to_vec);
    }
}

/// Any bytes behind a raster's sync word. The header's unused stretches are supplied, so that
/// short inputs reach the rows.
pub fn raster(data: &[u8]) {
    const FIELDS: [usize; 12] = [276, 280, 372, 376, 388, 392, 400, 352, 356, 284, 296, 396];
    encodes_as_chosen(data, "copies=2", |data| {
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
    });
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
    encodes_as_chosen(data, "", |data| match data {
        [shape @ 128..=255, width, dots @ ..] => {
            let (grids, row_bytes) = (model.grids(), usize::from(*width) + 1);
            let page = crate::input::raster::testing::TestPage::one_bit(
                grids[usize::from(*shape) % grids.len()],
                row_bytes * 8,
                dots,
            );
            page.cups(3, false)
        }
        _ => data
            .iter()
            .flat_map(|&piece| PIECES[usize::from(piece) % PIECES.len()].bytes())
            .collect(),
    });
}

/// Any option string gives a clear refusal, or settings that print soundly.
pub fn options(data: &[u8]) {
    let [model, text @ ..] = data else { return };
    let mut items = split_options(&String::from_utf8_lossy(text));
    items.extend(["ControlCodes=Text".into(), "copies=1".into()]);
    encodes_soundly(
        &MODELS[usize::from(*model) % MODELS.len()],
        &items,
        "a  b\tż│\n\n\nc\x0cd".as_bytes(),
    );
}

/// The same for any PPD.
pub fn ppd(data: &[u8]) {
    if let Ok(mut ppd) = Ppd::parse(&String::from_utf8_lossy(data)) {
        ppd.defaults.extend(["ControlCodes=Text".into(), "copies=1".into()]);
        encodes_soundly(&ppd.model, &ppd.defaults, "a  b\tż│\n".as_bytes());
    }
}

#[cfg(test)]
mod tests;
