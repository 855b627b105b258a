use crate::checks::seeded::{bytes, check};
use crate::job::testing::{printed, try_encode};
use crate::machine::Colour;
use crate::machine::testing::{Printed, print};
use crate::printer::Length;
use proptest::collection::vec;
use proptest::prelude::*;

const FX: &str = "epson-fx-890";
const LQ: &str = "epson-lq-590";
const TM: &str = "epson-tm-u220";

/// Each language's name, its opening at six lines an inch, bold on and off, and its ending.
const LANGUAGES: [(&str, [&[u8]; 4]); 5] = [
    ("Epson", [b"\x1b@", b"\x1bE", b"\x1bF", b"\x0c"]),
    ("IBM", [b"\x12\x1bA\x0c\x1b2\x1b6", b"\x1bE", b"\x1bF", b"\x0c"]),
    ("Microline", [b"\x18\x1e\x1b6", b"\x1bT", b"\x1bI", b"\x0c"]),
    ("PCL", [b"\x1bE\x1b(10U\x1b&l6D\x1b(s10H", b"\x1b(s3B", b"\x1b(s0B", b"\x0c"]),
    ("ESCPOS", [b"\x1b@\x1bt\0", b"\x1bE\x01", b"\x1bE\0", b"\x1dVB\0"]),
];
/// Each with its code in code page 437.
const CHARACTERS: [(char, u8); 8] = [
    (' ', b' '),
    (' ', b' '),
    ('A', b'A'),
    ('7', b'7'),
    ('.', b'.'),
    ('-', b'-'),
    ('£', 0x9C),
    ('ñ', 0xA4),
];

#[test]
fn random_pages_keep_their_characters_and_places_between_every_pair_of_languages() {
    let lines = vec(vec((0..CHARACTERS.len(), any::<bool>()), 0..20), 1..12);
    check(12, (lines, 0..4, 0..3), |(mut lines, right, down)| {
        lines.insert(0, vec![(2, false), (2, false)]);
        let cells = (0..).zip(&lines).flat_map(|(row, line)| {
            (0..).zip(line).map(move |(column, &(at, bold))| (row, column, CHARACTERS[at].0, bold))
        });
        let wanted: Vec<_> = cells.filter(|cell| cell.2 != ' ').collect();
        for (language, [opening, bold_on, bold_off, ending]) in LANGUAGES {
            let mut stream = opening.to_vec();
            for line in &lines {
                for &(at, bold) in line {
                    stream.extend(if bold { bold_on } else { bold_off });
                    stream.push(CHARACTERS[at].1);
                }
                stream.extend(b"\r\n");
            }
            stream.extend(ending);
            for model in [FX, LQ, "epson-lx-350", "ibm-proprinter-iii", "ibm-proprinter-x24", TM] {
                let options =
                    format!("Translate=Always InputLanguage={language} InputEncoding=437");
                let mut marks = printed(model, &options, &stream).sheets.remove(0).characters;
                marks.sort_by_key(|mark| (mark.y, mark.x));
                let top = marks[0].y;
                let pitch = marks[1].x;
                assert!(language == "ESCPOS" || pitch == Length::step(10), "{language} on {model}");
                let found = marks.iter().map(|mark| {
                    let row = (mark.y - top).exact_steps(Length::step(6)).unwrap();
                    let is_bold = mark.face.bold || mark.face.double_strike;
                    (row, mark.x.exact_steps(pitch).unwrap(), mark.character, is_bold)
                });
                assert_eq!(Vec::from_iter(found), wanted, "{language} on {model}");
                if model == TM {
                    continue;
                }
                let options = format!("{options} OffsetX={right}in OffsetY={down}in");
                let mut moved = printed(model, &options, &stream).sheets.remove(0).characters;
                moved.sort_by_key(|mark| (mark.y, mark.x));
                let shifts =
                    marks.iter().zip(&moved).map(|(old, new)| (new.x - old.x, new.y - old.y));
                let shift = (Length::inches(right), Length::inches(down));
                assert_eq!(
                    Vec::from_iter(shifts),
                    vec![shift; marks.len()],
                    "{language} on {model}"
                );
            }
        }
    });
}

fn in_order(printed: &Printed) -> String {
    printed.pages().join("|")
}

#[test]
fn a_stream_is_translated_only_if_the_printer_surely_lacks_its_language() {
    let pcl = b"\x1bE\x1b&l8D\x1b(s12HTotal\r\n\x0c";
    let ibm = b"\x11\x1b[@\x04\0\0\0\x01\x01\x1b:Total\r\n\x0c";
    let is_kept = |options, stream: &[u8]| try_encode(LQ, options, stream).unwrap() == stream;
    assert_eq!(in_order(&printed(LQ, "", pcl)), "Total");
    assert!(
        is_kept("Translate=Never", pcl) && is_kept("Translate=Always ControlCodes=Printer", pcl)
    );
    assert!(is_kept("Translate=Never", ibm));
    assert_eq!(in_order(&printed(LQ, "", ibm)), "Total");
    let in_job_language =
        [b"\x1b%-12345X@PJL ENTER LANGUAGE=PCL\r\n", &pcl[..], b"\x1b%-12345X"].concat();
    assert_eq!(in_order(&printed(LQ, "", in_job_language)), "Total");
}

#[test]
fn a_receipt_with_no_gs_command_is_still_known() {
    let receipt = b"\x1b@\x1bt\x13Tea\n\x1bM1small\n\x1bM0\n\x1bi\x10\x14\x01\0\x05";
    assert_eq!(in_order(&printed(LQ, "", receipt)), "Tea small");
}

#[test]
fn ranges_and_offsets_apply_to_a_translated_stream_and_to_an_optimised_one() {
    for opening in [&b"\x1bE\x1b&l0E\x1b(s10H"[..], b"\x1b@"] {
        let stream = [opening, b"a\r\x0cb\r\x0cc\r\x0c"].concat();
        let plain = printed(FX, "Translate=Always", &stream);
        let moved =
            printed(FX, "Translate=Always page-ranges=2 OffsetX=0.5in OffsetY=1in", &stream);
        assert_eq!(moved.text(), "b");
        assert_eq!(moved.place('b'), (0, 60, plain.place('b').2 + 6));
        assert!(moved.ended_at_top);
    }
}

#[test]
fn nothing_is_lost_of_a_page_that_is_too_wide_or_too_long() {
    let line = |columns: usize| format!("{}|\r\n", "0123456789".repeat(columns / 10));
    let landscape = format!("\x1bE\x1b&l1O\x1b(s12H{}\x0c", line(120).repeat(30));
    let narrowed = printed(FX, "PageSize=Letter", &landscape);
    assert_eq!((narrowed.sheets.len(), narrowed.text().len()), (1, 121 * 30));
    for (model, options) in [(FX, "PageSize=9.5x4"), (TM, ""), (LQ, "PageSize=4x3")] {
        let text = in_order(&printed(model, options, &landscape));
        assert_eq!(text.matches(char::is_numeric).count(), 120 * 30, "{model}");
    }
}

#[test]
fn a_last_line_that_moves_up_onto_its_form_takes_its_underline_along() {
    for model in [FX, LQ] {
        let printed = printed(model, "PageSize=3x1", b"\x1bE\n\n\n\x1b&d0DTotal\x0c");
        assert_eq!(in_order(&printed), "Total", "{model}");
        assert_eq!(printed.sheets[0].bars.len(), 1, "{model}");
        assert!(printed.ended_at_top, "{model}");
    }
}

#[test]
fn text_in_utf_8_between_foreign_commands_keeps_its_letters() {
    assert_eq!(printed(FX, "", "\x1b@\x1d!\0£ñ\n\x1dVB\0").text(), "£ñ");
    assert_eq!(printed(TM, "", "\x1b@\x1b!\x08£ñ\n").text(), "£ñ");
}

/// A band of graphics that is blank but for its middle.
fn wasteful_form(text: &[u8]) -> Vec<u8> {
    let band = [&b"\x1bL\x90\x01"[..], &[0; 190], &[0x55; 20], &[0; 190], b"\r\n"].concat();
    [&band.repeat(5)[..], text, b"\r\x0c"].concat()
}

#[test]
fn the_optimiser_keeps_each_mark_and_passes_on_a_form_that_it_cannot_carry() {
    // Superscript has no like on a page, and condensed type is in force from the form before.
    let odd = b"m\x1bS\x002\x1bT\x9b\r\n\x0c";
    let stream =
        [b"\x1b@\x1b6", &wasteful_form(b"\x0f\x1b-1a b\x1b-0")[..], odd, &wasteful_form(b"c")]
            .concat();
    let optimised = try_encode(FX, "Translate=Always", &stream).unwrap();
    let before = print(FX, &stream);
    let after = print(FX, &optimised);
    assert!(optimised.windows(odd.len()).any(|bytes| bytes == odd));
    assert!(
        optimised.len() * 3 < stream.len() * 2 && after.summary.seconds <= before.summary.seconds
    );
    assert!(!before.dots().is_empty() && after.dots() == before.dots());
    for (old, new) in before.sheets.iter().zip(&after.sheets) {
        assert_eq!(
            (&old.characters, &old.bars, old.length),
            (&new.characters, &new.bars, new.length)
        );
    }
}

#[test]
fn a_job_that_names_its_form_gives_its_length_to_a_stream_that_has_none() {
    let lengths = |options, stream: &[u8]| -> Vec<f64> {
        printed(FX, options, stream).sheets.iter().map(|sheet| sheet.length.in_inches()).collect()
    };
    assert_eq!(lengths("PageSize=9.5x5.5", b"\x1b@a\x0c\x1b@b\x0c"), [5.5, 5.5]);
    assert_eq!(lengths("PageSize=9.5x5.5", b"\x1b@\x1bC\0\x04a\x0c"), [4.0]);
    assert_eq!(try_encode(FX, "", b"\x1b@a\x0c").unwrap(), b"\x1b@a\x0c");
}

#[test]
fn a_receipt_printer_cuts_opens_its_drawer_and_prints_red_only_as_asked() {
    let text = "black \x1b[31mred\x1b[0m\x0cnext\n";
    let plain = printed(TM, "", text);
    assert_eq!(
        (plain.sheets.len(), plain.summary.drawer, plain.sheets[0].colours().count()),
        (1, None, 1)
    );
    let asked = printed(TM, "Cut=Page Drawer=After Ribbon=BlackRed", text);
    assert_eq!((in_order(&asked).as_str(), asked.summary.drawer), ("black red|next", Some(0)));
    let red = asked.sheets[0].characters.iter().filter(|mark| mark.colour == Colour::Red);
    assert_eq!(String::from_iter(red.map(|mark| mark.character)), "red");
    assert!(printed(TM, "Cut=None", text).sheets.iter().all(|sheet| !sheet.is_cut));
    assert!(try_encode(FX, "Drawer=After", b"x").unwrap_err().to_string().contains("Drawer"));
}

#[test]
fn no_picture_and_no_text_holds_a_command_that_a_receipt_printer_obeys_on_arrival() {
    const TRAPS: [u8; 7] = [0x10, 0x04, 0x05, 0x14, 0x1B, b'=', 0x01];
    check(60, bytes(150), |choices| {
        let data: Vec<u8> =
            choices.iter().map(|&choice| TRAPS[usize::from(choice) % TRAPS.len()]).collect();
        let picture = [b"\x1b@\x1b*\0", &[data.len() as u8, 0][..], &data, b"\n"].concat();
        let redrawn =
            try_encode(TM, "InputLanguage=ESCPOS Translate=Always page-ranges=1", &picture)
                .unwrap();
        assert_eq!(print(TM, &redrawn).dots(), print(TM, &picture).dots());
        for stream in [redrawn, try_encode(TM, "ControlCodes=Text", &data).unwrap()] {
            let is_obeyed = |pair: &[u8]| matches!(pair, [0x10, 0x04 | 0x05 | 0x14] | [0x1B, b'=']);
            assert!(!stream.windows(2).any(is_obeyed), "{stream:?}");
        }
    });
}

#[test]
fn a_stream_that_ends_with_a_reset_in_mid_form_leaves_the_forms_length_alone() {
    let printed = printed(
        "ibm-proprinter-iii",
        "Translate=Always InputLanguage=Epson",
        b"\x1b@a\r\nb\r\n\x1b@",
    );
    assert_eq!((printed.sheets.len(), printed.form_length), (1, Length::inches(11)));
}

#[test]
fn stray_codes_in_a_text_do_not_make_it_a_foreign_stream() {
    for model in ["ibm-proprinter-iii", TM] {
        let plain = try_encode(model, "", b"one two\n").unwrap();
        assert_eq!(
            try_encode(model, "Force=Characters", b"one\x01 two\x02\n").unwrap(),
            plain,
            "{model}"
        );
    }
}
