//! Which streams pass, how they are moved, and how their text is read.

use crate::checks::seeded::check;
use crate::files::spool;
use crate::job::testing::{printed, stops, try_encode};
use crate::job::{OneFile, preview};
use crate::machine::testing::{Printed, print, print_as};
use crate::machine::{Origin, recognise};
use crate::printer::{Language, Length};
use crate::report::Stop;
use crate::settings::{Options, PreviewSettings, Purpose};
use proptest::collection::vec;

const FX: &str = "epson-fx-890";
const LX: &str = "epson-lx-350";
const LQ: &str = "epson-lq-590";
const TM: &str = "epson-tm-u220";

fn passes(model: &str, options: &str, stream: &[u8]) -> bool {
    try_encode(model, options, stream).unwrap() == stream
}

/// The words of a preview, and its findings.
fn previewed(options: &str, stream: &[u8]) -> (String, String) {
    let options = options.split_whitespace().chain(["Format=txt"]);
    let options = Options::strict(Purpose::Preview, options).unwrap();
    let settings = PreviewSettings::new(None, options).unwrap();
    let mut source = spool(&mut &stream[..]).unwrap();
    let mut file = OneFile(Vec::new());
    let findings = preview(&mut source, &settings, &mut file).unwrap();
    let text = String::from_utf8(file.0).unwrap();
    (Vec::from_iter(text.split_whitespace()).join(" "), format!("{findings:?}"))
}

fn places(printed: &Printed) -> Vec<(usize, char, Length, Length)> {
    let mut places = Vec::new();
    for (form, sheet) in printed.sheets.iter().enumerate() {
        places.extend(sheet.characters.iter().map(|mark| (form, mark.character, mark.x, mark.y)));
    }
    places.sort_by_key(|&(form, _, x, y)| (form, y, x));
    places
}

#[test]
fn offsets_move_every_page_whatever_it_holds() {
    let pieces: [&[u8]; 10] = [
        b"Total",
        b"  12.50",
        b"\xc4\xc2",
        b"m\x1bS\x002\x1bT",
        b"\x1bp1wide\x1bp0",
        b"\x1b-1due\x1b-0",
        b"\tx",
        b"\r\n",
        b"\r\n\r\n",
        b"\r\nend\r\x0c",
    ];
    check(40, (vec(0..pieces.len(), 1..10), 1..8, 1..4), |(chosen, right, down)| {
        let mut stream = b"\x1b@A".to_vec();
        stream.extend(chosen.iter().flat_map(|&at| pieces[at]));
        for (model, translate) in [(FX, "Auto"), (LQ, "Always"), ("epson-rx-80", "Auto")] {
            let options = format!("Translate={translate} OffsetX=0.{right}in OffsetY={down}in");
            let plain = print(model, &stream);
            if !plain.summary.warnings.is_empty() {
                continue;
            }
            let mut wanted = places(&plain);
            for place in &mut wanted {
                place.2 += Length::step(10) * right;
                place.3 += Length::inches(down);
            }
            assert_eq!(places(&printed(model, &options, &stream)), wanted, "{model}");
        }
    });
}

#[test]
fn a_stream_that_is_sent_regardless_cannot_be_moved() {
    let stream = b"\x1b@A\r\n\x0c";
    assert!(passes(FX, "", stream));
    assert_eq!(stops(FX, "Translate=Never OffsetX=3mm", stream), [Stop::Options]);
}

#[test]
fn a_report_for_a_wide_carriage_keeps_its_rows_on_a_narrow_one() {
    check(12, (81..=136_usize, 1..50_usize, 0..3), |(columns, rows, right)| {
        let row = format!("[{}]\r\n", "7".repeat(columns - 2));
        let stream = format!("\x1b@{}\x0c", row.repeat(rows));
        assert!(passes("epson-fx-2190", "", stream.as_bytes()));
        let narrow = printed(LX, &format!("OffsetX={right}mm"), &stream);
        assert_eq!(narrow.pages(), [vec![row.trim(); rows].join(" ")]);
    });
}

#[test]
fn graphics_for_24_pins_are_redrawn_for_nine() {
    let stream = [&b"\x1b@\x1b*\x27\xb4\0"[..], &[0xFF; 540], b"\r\n\x0c"].concat();
    assert!(passes(LQ, "", &stream) && passes("epson-lx-310", "Translate=Never", &stream));
    let dots = printed("epson-lx-310", "", &stream).dots();
    let width = dots.iter().map(|dot| dot.1).max().unwrap().in_inches();
    assert!((0.97..1.02).contains(&width), "{width}");
}

#[test]
fn a_receipt_of_48_columns_is_closed_up_on_an_impact_printer() {
    let receipt = format!("\x1b@\x1bt\0TOTAL{:>43}\n\x1dVB\0", "$ 18,640.00");
    assert_eq!(printed(TM, "", &receipt).offset_between('T', '0').1, 0);
    assert!(passes(TM, "", b"\x1b@\x1bt\0TOTAL   $ 18,640.00\n\x1dVB\0"));
}

#[test]
fn a_table_that_a_receipt_printer_lacks_is_changed_for_one_that_it_has() {
    let receipt = b"\x1bt\0Total 5 \x1bt\x0f\xa4\n\x1dV\0";
    let sent = try_encode(TM, "", receipt).unwrap();
    assert!(sent.windows(3).any(|command| command == b"\x1bt\x13"));
    assert_eq!(print(TM, &sent).pages(), ["Total 5 €"]);
}

#[test]
fn high_codes_on_a_receipt_come_after_the_command_that_ends_pairs() {
    let ends_pairs = |text: &str| {
        let sent = try_encode("generic-escpos-impact", "", text.as_bytes()).unwrap();
        sent.windows(2).any(|command| command == b"\x1c.")
    };
    assert!(ends_pairs("Café crème\n") && !ends_pairs("Tea\n"));
}

#[test]
fn the_reader_that_explains_the_whole_stream_is_chosen() {
    let selected = b"\x1b=\x01\x1b@Total\n\x1bd\x03\x1dV\0";
    let uncut = b"\x1b@\x1bt\0\x1ba\x01\x1bE\x01Shop\n\x1bE\0\x1ba\0Ticket: 5120\n\x1bE\x01Date: 04/05\n\x1bd\x06";
    for (stream, words) in [(&selected[..], "Total"), (uncut, "Shop Ticket: 5120 Date: 04/05")] {
        assert_eq!(previewed("", stream).0, words);
        assert_eq!(printed(LX, "", stream).pages(), [words]);
    }
    assert!(matches!(recognise(b"\x1bL010Dear Sir\r\n"), Origin::Unread(_)));
}

#[test]
fn receipt_commands_take_their_parameters_and_units() {
    let receipt = |stream: &[u8]| print_as(Origin::Surely(Language::EscPos), stream);
    assert_eq!(receipt(b"\x1b@\x1b=\x02WELCOME\x1b=\x01Total\n").text(), "Total");
    assert_eq!(receipt(b"\x1cq\x01\x01\0\x01\0ABCDEFGHTotal\n").text(), "Total");
    assert_eq!(receipt(b"\x1b+\x3cA\n\x1bA\x3cB\n").text(), "AB");
    assert_eq!(receipt(b"\x1b@\x1b3\x3cA\nB\n\x1dV\0").offset_between('A', 'B'), (0, 15));
    assert_eq!(receipt(b"\x1b@A\x1dP\n\n\x1b$\n\0B\n\x1dV\0").offset_between('A', 'B'), (100, 0));
}

#[test]
fn microline_tabs_take_their_parameters() {
    let oki = |stream: &[u8]| print_as(Origin::Surely(Language::Microline), stream);
    let across = oki(b"\x1b\x030287\rA\tB\r\n");
    assert_eq!((across.text(), across.offset_between('A', 'B')), ("AB".into(), (240, 0)));
    let down = oki(b"\x14   1     ?A\x0b1B\r\n");
    assert_eq!((down.text(), down.offset_between('A', 'B').1), ("AB".into(), 50));
}

#[test]
fn a_preview_reads_text_as_a_print_does() {
    assert_eq!(previewed("", "\x1b@\x1bEJosé\x1bF Итого\r\n".as_bytes()).0, "José Итого");
    let russian = b"\x1b@\x88\xe2\xae\xa3\xae\r\n";
    assert_eq!(previewed("InputEncoding=866", russian).0, "Итого");
    assert!(previewed("", russian).1.contains("CodePage"));
    let korean = b"\x1b@\x1c&\xb1\xe8\xc4\xa1\n\x1dV\0";
    for options in ["DoubleByte=KS", "InputEncoding=EUC-KR"] {
        assert_eq!(previewed(options, korean).0, "김치");
    }
    assert!(!printed(LQ, "InputEncoding=EUC-KR", korean).dots().is_empty());
}

#[test]
fn page_lines_ends_the_pages_of_a_stream_that_has_no_form_feeds() {
    let page = |word| format!("{word}\r\n{}", "\r\n".repeat(69));
    let stream = format!("\x1b@\x1bE{}{}", page("A"), page("B"));
    let paged = printed(FX, "PageLines=70", &stream);
    assert_eq!((paged.place('A'), paged.place('B')), ((0, 0, 0), (1, 0, 0)));
}

#[test]
fn marks_that_pile_up_are_thinned_out_or_refused_by_a_limit() {
    let overprinted = format!("\x1bE\x1b(s10H{}\x0c", "abc\r".repeat(20_000));
    assert!(try_encode(LQ, "", overprinted.as_bytes()).unwrap().len() < 200);
    let huge = format!("\x1bE\x1b(s1p999v4148T{}\x0c", "WWWW\r".repeat(2000));
    assert!(try_encode(LQ, "", huge.as_bytes()).is_err());
    let varied = String::from_iter(('!'..='~').map(|character| format!("{character}\r")));
    let refusal = try_encode(LQ, "", format!("\x1bE\x1b(s10H{varied}\x0c").as_bytes());
    assert!(refusal.unwrap_err().to_string().contains("limit of 64"));
}
