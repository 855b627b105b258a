//! Printers' streams.

use crate::language::{Command, CommandReader, Parser, UpperCodes, mnemonic};
use crate::machine::{Machine, Panel, detect, recognise};
use crate::printer::{
    DoubleByte, Head, Language, Length, MODELS, Model, permissive_model, thermal_model,
};
use std::io::Cursor;

pub(super) fn commands(stream: &[u8], model: &Model, upper_codes: UpperCodes) -> Vec<Command> {
    let mut reader = CommandReader::new(stream, Parser::new(model, upper_codes));
    let mut commands = Vec::new();
    let mut length = 0;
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
fn stream(data: &[u8], language: Language, head: Head, double_byte: Option<DoubleByte>) {
    let [choice, piece, ..] = data else { return };
    let family: Vec<&Model> =
        MODELS.iter().filter(|model| (model.language, model.head) == (language, head)).collect();
    let model = family
        .get(usize::from((choice ^ piece) % 16))
        .map_or(permissive_model(language, head, head == Head::TwentyFour), |&model| *model);
    let model = Model { double_byte: double_byte.or(model.double_byte), ..model };
    is_read_soundly(data, model);
}

fn is_read_soundly(data: &[u8], model: Model) {
    let [choice, piece, stream @ ..] = data else { return };
    let upper_codes =
        [UpperCodes::AsCommanded, UpperCodes::SevenBit, UpperCodes::Atari, UpperCodes::Utf8]
            [usize::from(choice / 64)];
    let whole = commands(stream, &model, upper_codes);

    let mut parser = Parser::new(&model, upper_codes);
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut end = 0;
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
        room: (choice & 8 != 0).then_some(Length::inches(2)),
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
    assert!(detect(&mut Cursor::new(stream), &mut panel, None).is_ok());
    recognise(stream);
}

/// 9-pin ESC/P.
pub fn epson_9_pin(data: &[u8]) {
    stream(data, Language::Epson, Head::Nine, None);
}

/// 24-pin ESC/P and ESC/P2.
pub fn epson_24_pin(data: &[u8]) {
    stream(data, Language::Epson, Head::TwentyFour, None);
}

/// Either IBM head.
pub fn ibm(data: &[u8]) {
    stream(
        data,
        Language::Ibm,
        if data.len().is_multiple_of(2) { Head::Nine } else { Head::TwentyFour },
        None,
    );
}

/// The `FS` commands and pairs of a printer with a double-byte font.
pub fn double_byte(data: &[u8]) {
    if let [set, rest @ ..] = data {
        let set = DoubleByte::ALL[usize::from(*set) % DoubleByte::ALL.len()];
        stream(rest, Language::Epson, Head::TwentyFour, Some(set));
    }
}

/// ESC/POS, for an impact printer or a thermal one.
pub fn escpos(data: &[u8]) {
    match data.first() {
        Some(choice) if choice % 2 == 0 => {
            is_read_soundly(data, thermal_model(Panel::default().thermal.width()))
        }
        _ => stream(data, Language::EscPos, Head::Receipt, None),
    }
}

/// Oki Microline.
pub fn microline(data: &[u8]) {
    stream(data, Language::Microline, Head::Nine, None);
}

/// PCL, with any job language around it.
pub fn pcl(data: &[u8]) {
    stream(data, Language::Pcl, Head::TwentyFour, None);
}
