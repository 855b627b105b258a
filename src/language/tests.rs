use super::*;
use crate::checks::seeded::{bytes, check};
use crate::printer::{Head, Language, permissive_model};

fn parse(language: Language, head: Head, stream: &[u8]) -> Vec<Command> {
    let mut reader = CommandReader::new(
        stream,
        Parser::new(&permissive_model(language, head, false), UpperCodes::AsCommanded),
    );
    std::iter::from_fn(|| reader.read().unwrap().map(|next| next.command)).collect()
}

/// Every command of Epson's language or of IBM's, with parameters that look like ESC, CR and FF.
fn every_command(language: Language) -> Vec<Vec<u8>> {
    let (by_length, long): ([&[u8]; 4], &[&[u8]]) = match language {
        Language::Epson => (
            [
                b"\x0e\x0f#012456789<=>@EFGHMOPTg",
                b"\x19 !%+-/3AIJNQRSUWaijklmpqrstwxCV",
                b"$\\?cef",
                b":X",
            ],
            &[
                b"C\0\x0c",
                b"B\x03\x1b\0",
                b"D\x0a\x0d\0",
                b"D\x0a\x05",
                b"b\0\x0c\0",
                b"K\x02\0\x1b\x0c",
                b"L\x01\0\x0d",
                b"Y\0\0",
                b"Z\x01\0\x1b",
                b"*\x05\x01\0\x1b",
                b"*\x27\x01\0\x1b\x0c\x0d",
                b"*\x48\x01\0abcdef",
                b"^\0\x01\0\x1b\x0c",
                b"(U\x01\0\x0a",
                b"(C\x02\0\x1b\x0c",
                b"(c\x04\0\x01\0\x1b\x0c",
                b"(V\x02\0\x0c\0",
                b"(v\x02\0\xff\xff",
                b"(G\x01\0\x01",
                b"(t\x03\0\x01\x0e\0",
                b"(-\x03\0\x01\x02\x05",
                b"(^\x02\0\x1b\x0c",
                b"(B\x08\0\x05\x02\0\x1b\0\0AB",
                b"(i\x01\0\x01",
                b".\0\x14\x14\x01\x09\0\x1b\x0c",
                b".\x01\x14\x14\x08\x08\0\xf9\x1b",
                b"&\0AA\x8b\x1b\x0c\x0d\x1b\x0c\x0d\x1b\x0c\x0d\x1b\x0c",
                b"{A",
                b"W\x01",
                b"x0",
                b"-1",
                b"U\0",
                b"p1",
                b"w1",
                b"%1",
                b"s1",
                b"I1",
            ],
        ),
        _ => (
            [b"01246789:<EFGHORT]j\x07\x0d\x12", b"-35AIJNPQSUW^_\x19C", b"Xde", b""],
            &[
                b"C\0\x0c",
                b"B\x03\x1b\0",
                b"D\x0d\x0a\0",
                b"K\x01\0\x1b",
                b"\\\x02\0\x1b\x0c",
                b"=\0\0",
                b"*\x27\x01\0\x1b\x0c\x0d",
                b"[@\x04\0\0\0\x12\x02",
                b"[-\x02\0\x01\x02",
                b"[I\x05\0\0\x0b\0\x90\x01",
                b"[K\x01\0\0",
                b"[T\x04\0\0\0\x03\x52",
                b"[\\\x04\0\0\0\0\xb4",
                b"[d\x01\0\x80",
                b"[g\x04\0\x0b\x1b\x0c\x0d",
                b"[F\x01\0\x1b",
                b"[f\x01\0\x0c",
                b"[p\x01\0\x0c",
            ],
        ),
    };
    let short = by_length.into_iter().enumerate().flat_map(|(length, letters)| {
        letters.iter().map(move |&letter| [&[letter], &b"\x1b\x0c\x0d"[..length]].concat())
    });
    short
        .chain(long.iter().map(|body| body.to_vec()))
        .map(|body| [b"\x1b", &body[..]].concat())
        .collect()
}

#[test]
fn every_command_keeps_the_parser_in_sync() {
    for language in [Language::Epson, Language::Ibm] {
        for command in every_command(language) {
            let parsed = parse(language, Head::Nine, &[&command[..], b"end"].concat());
            assert_eq!(parsed[1..], [Command::Text(b"end".into())], "{}", command.escape_ascii());
            assert_ne!(parsed[0], Command::Unknown, "{}", command.escape_ascii());
        }
    }
}

#[test]
fn a_command_cut_at_any_byte_is_reported_as_cut() {
    for language in [Language::Epson, Language::Ibm] {
        for command in every_command(language) {
            for length in 1..command.len() {
                assert_eq!(
                    parse(language, Head::Nine, &command[..length]),
                    [Command::Truncated],
                    "{}",
                    command.escape_ascii()
                );
            }
        }
    }
}

#[test]
fn what_is_written_parses_to_the_same_command() {
    for language in [Language::Epson, Language::Ibm] {
        for spelling in every_command(language) {
            let command = parse(language, Head::Nine, &spelling).remove(0);
            let mut written = Vec::new();
            if !matches!(
                command,
                Command::Inert(_)
                    | Command::BadValue
                    | Command::Unsupported(_)
                    | Command::Unstyled(_)
                    | Command::DefineGlyphs(_)
                    | Command::Initialise { .. }
            ) {
                write(&command, language, &mut written).unwrap();
                assert_eq!(parse(language, Head::Nine, &written), [command]);
            }
        }
    }
}

#[test]
fn the_dialects_spell_a_move_left_differently() {
    let spell = |language| {
        let mut out = Vec::new();
        write(&Command::MoveBy(-300), language, &mut out).map(|()| out).unwrap()
    };
    assert_eq!(spell(Language::Epson), b"\x1b\\\xd4\xfe");
    assert_eq!(spell(Language::Ibm), b"\x1be\x2c\x01");
}

#[test]
fn a_command_that_a_dialect_lacks_writes_nothing() {
    let mut out = Vec::new();
    assert!(write(&Command::Do(Action::Reset), Language::Ibm, &mut out).is_err());
    assert!(out.is_empty());
}

#[test]
fn a_reassigned_short_form_takes_three_bytes_a_column() {
    let parsed =
        parse(Language::Epson, Head::TwentyFour, b"\x1b?K\x27\x1bK\x01\0abc\x1b@\x1bK\x01\0d");
    assert_eq!(parsed[1], Command::Image { mode: 39, data: b"abc".into() });
    assert_eq!(parsed[3], Command::Image { mode: 0, data: b"d".into() });
}

#[test]
fn user_characters_have_the_shape_of_the_head_and_its_state() {
    let streams: [(Head, &[u8]); 3] = [
        (Head::Nine, b"\x1bx1\x1b&\0AA\0\x01\0abc!"),
        (Head::TwentyFour, b"\x1b&\0AB\x01\x01\x01abc\0\x02\0abcdef!"),
        (Head::TwentyFour, b"\x1bS0\x1b&\0AA\x01\x02\x01abcd!"),
    ];
    for (head, stream) in streams {
        assert_eq!(parse(Language::Epson, head, stream).last(), Some(&Command::Text(b"!".into())));
    }
}

#[test]
fn wrappers_leave_only_the_job() {
    let stream = b"\0\0\0\x1b\x01@EJL 1284.4\n@EJL     \n\x1b%-12345X@PJL ENTER LANGUAGE=EPSON\r\n\
                   \x1b(R\x08\0\0REMOTE1PM\x02\0\x0c\x0a\x1b\0\0\0\x1b\0@job";
    let mut parsed = parse(Language::Epson, Head::Nine, stream);
    parsed.retain(|command| !matches!(command, Command::Inert(_) | Command::Do(Action::Null)));
    assert_eq!(parsed, [Command::Text(b"@job".into())]);
}

#[test]
fn run_length_rows_expand_to_themselves_and_avoid_counter_128() {
    check(300, bytes(40), |seeds| {
        let row: Vec<u8> = seeds
            .iter()
            .flat_map(|&seed| vec![seed % 3; if seed > 200 { seed.into() } else { 1 }])
            .collect();
        let mut packed = Vec::new();
        compress_row(&row, |counter, bytes| {
            assert_ne!(counter, 128);
            packed.extend([&[counter], bytes].concat());
        });
        assert_eq!(
            epson::run_length::expand(&mut bytes::Bytes::new(&packed, true), row.len()),
            Some(row)
        );
    });
}
