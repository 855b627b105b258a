use super::testing::{model, print, print_with};
use super::{Colour, Panel, Script, detect};
use crate::language::UpperCodes;
use crate::printer::{CodePage, Features, Head, Language, Length};
use std::io::Cursor;
use std::rc::Rc;

const FX: &str = "epson-fx-890";
const LQ: &str = "epson-lq-590";
const IBM: &str = "ibm-proprinter-iii";

/// Dots in 1/360 in.
fn dots(id: &str, stream: &[u8]) -> Vec<(i32, i32)> {
    print(id, stream)
        .dots()
        .into_iter()
        .map(|(_, x, y)| (x.steps(Length::step(360)), y.steps(Length::step(360))))
        .collect()
}

#[test]
fn a_line_takes_a_turn_its_length_and_a_feed() {
    let printed = print("epson-fx-80", format!("{}\r\n", "x".repeat(80)).as_bytes());
    assert!((printed.summary.seconds - (0.06 + 8.0 / 16.0 + 0.03 + 1.0 / 6.0 / 1.4)).abs() < 1e-9);
}

#[test]
fn long_lines_wrap_and_no_line_is_lost_at_a_fold() {
    assert_eq!(
        print(FX, format!("\x1bC\x02a\n{}bc", " ".repeat(79)).as_bytes()).place('c'),
        (1, 0, 0)
    );
}

#[test]
fn graphics_across_a_fold_are_shared_between_the_forms() {
    let forms: Vec<usize> = print(FX, b"\x1bC\x01\x1bJ\x1b\x1bK\x01\0\xff")
        .dots()
        .into_iter()
        .map(|dot| dot.0)
        .collect();
    assert_eq!(forms, [0, 0, 0, 1, 1, 1, 1, 1]);
}

#[test]
fn skip_over_perforation_leaves_the_last_lines_blank() {
    assert_eq!(print(FX, b"\x1bC\x04\x1bN\x02a\nb\nc").lines(), [vec!["a", "b"], vec!["c"]]);
}

#[test]
fn a_form_length_of_zero_is_ignored() {
    let printed = print(FX, b"\x1bC\0\0\x1b3\0\x1bC\x05x");
    assert_eq!(printed.form_length, Length::inches(11));
    assert!(printed.warned("form length"));
}

#[test]
fn an_unknown_or_cut_command_warns_with_its_offset_and_the_rest_prints() {
    let printed = print(FX, b"a\x1b\"b\x1bK\x09\0x");
    assert_eq!(printed.text(), "ab");
    assert_eq!(
        printed.summary.warnings.iter().map(|warning| warning.offset).collect::<Vec<_>>(),
        [1, 4]
    );
}

#[test]
fn a_bad_value_cancels_the_effect_but_not_the_length() {
    let printed = print(FX, b"\x1bWSab");
    assert_eq!(
        (printed.text().as_str(), printed.x('b'), printed.warned("takes 0 or 1")),
        ("ab", 12, true)
    );
}

#[test]
fn fast_modes_drop_neighbouring_dots() {
    assert_eq!(dots(FX, b"\x1bY\x03\0\x80\x80\x80"), [(0, 0), (6, 0)]);
}

#[test]
fn eight_dot_rows_are_72_or_60_to_the_inch() {
    assert_eq!([FX, LQ, "oki-ml-390"].map(|id| dots(id, b"\x1bK\x01\0\x40")[0].1), [5, 6, 5]);
}

#[test]
fn the_three_forms_of_raster_give_the_same_dots() {
    let plain = dots(LQ, b"\x1b.\0\x14\x14\x01\x18\0\x81\x81\x81");
    assert_eq!(plain.len(), 6);
    assert_eq!(dots(LQ, b"\x1b.\x01\x14\x14\x01\x18\0\xfe\x81"), plain);
    assert_eq!(dots(LQ, b"\x1b.\x02\x14\x14\x01\0\0\x22\xfe\x81\xe3"), plain);
    assert_eq!(dots(LQ, b"\x1b.\x02\x14\x14\x01\0\0\x63\xe5\x42\x22\0\x80\xe3"), [(4, 6)]);
}

#[test]
fn user_characters_print_their_own_dots() {
    assert_eq!(dots(FX, b"\x1b&\0AA\x8b\x80\0\x01\0\0\0\0\0\0\0\0\x1b%1A"), [(0, 0), (6, 35)]);
    assert_eq!(dots(LQ, b"\x1b&\0AA\x01\x01\x0a\0\0\x01\x1b%1A"), [(3, 46)]);
    assert_eq!(dots(IBM, b"\x1b=\x0f\0\x14A\0\0\x80\0\0\0\0\0\0\0\0\0\0\x1bI\x04A"), [(0, 5)]);
}

#[test]
fn tables_and_national_sets_decide_the_character() {
    assert_eq!(print(LQ, b"\x1bR\x02[\x1b(t\x03\0\x01\x0e\0\x1bt1\x86\x1bt0\xc1").text(), "ÄЖA");
    assert_eq!(print("ibm-proprinter-x24e", b"\x1b[T\x04\0\0\0\x03\x54\x9d\x1b^\x03").text(), "Ł♥");
    let panel = Panel {
        code_page: CodePage::named("keybcs2").map(|page| Rc::new(page.upper_half())),
        ..Panel::default()
    };
    assert_eq!(print_with(&model(FX), &panel, b"\x80\xa9").text(), "Čř");
}

#[test]
fn panel_switches_change_line_ends_and_the_top_bit() {
    let lines =
        |id, panel: Panel, stream: &[u8]| print_with(&model(id), &panel, stream).lines().remove(0);
    assert_eq!(lines(IBM, Panel::default(), b"a\nb"), ["a", " b"]);
    assert_eq!(lines(IBM, Panel { auto_return: true, ..Panel::default() }, b"a\nb"), ["a", "b"]);
    assert_eq!(lines(FX, Panel { auto_feed: true, ..Panel::default() }, b"a\rb"), ["a", "b"]);
    assert_eq!(
        lines(FX, Panel { upper_codes: UpperCodes::Atari, ..Panel::default() }, b"a\x9bb"),
        ["a", "b"]
    );
    assert_eq!(
        lines(FX, Panel { upper_codes: UpperCodes::SevenBit, ..Panel::default() }, b"\xe1\x8a\xe2"),
        ["a", "b"]
    );
}

#[test]
fn text_is_centred_set_right_and_justified() {
    assert_eq!(
        [b"\x1bQ\x0a\x1ba1ax\n", b"\x1bQ\x0a\x1ba2ax\n"].map(|stream| print(FX, stream).x('x')),
        [60, 108]
    );
    assert_eq!(print(FX, b"\x1bQ\x0a\x1ba3abc defx\n").x('x'), 108);
}

#[test]
fn styles_reach_the_marks() {
    let marks = print(
        LQ,
        b"\n\x1b!\x48a\x1b!\0\x1bS1b\x1bT\x1bw1c\x1bw0\x1br\x02d\x1bX\x24\x30\0e\x1bp1il",
    )
    .sheets
    .remove(0)
    .characters;
    assert!(marks[0].face.bold && marks[0].face.italic);
    assert_eq!(
        (marks[1].face.script, marks[2].face.scale(), marks[3].colour),
        (Script::Sub, 2.0, Colour::Cyan)
    );
    assert_eq!((marks[4].face.half_points, marks[4].advance), (48, Length::step(10)));
    assert!(marks[5].advance < Length::step(12));
}

#[test]
fn delete_cancel_and_repeat_edit_the_line() {
    assert_eq!(print(FX, b"abc\x7f\x7fd\nlost\x18\x1bV\x03xy\x1bV\0").lines(), [["ad", "xyxyxy"]]);
}

#[test]
fn a_repeat_cannot_fill_memory_with_forms() {
    let printed = print(
        FX,
        &[&b"\x1bC\x01\x1bV\xff"[..], &b"\x1bf\x01\x7f".repeat(100), b"\x1bV\0"].concat(),
    );
    assert!(printed.sheets.len() < 30_000 && printed.warned("more than can be shown"));
}

#[test]
fn streams_tell_their_printer() {
    let streams: [(&[u8], _); 8] = [
        (b"plain text\r\n", (Language::Epson, Head::Nine, false)),
        (b"\x1b4a\x1b5\x1bPb", (Language::Epson, Head::Nine, false)),
        (b"\x1b*\x27\x01\0abc", (Language::Epson, Head::TwentyFour, false)),
        (b"\x1b&\0AA\x01\x01\x01abc\x1b%1A", (Language::Epson, Head::TwentyFour, false)),
        (b"\x1b(U\x01\0\x0a", (Language::Epson, Head::TwentyFour, true)),
        (b"\x1bA\x09\x1b2a\r\n", (Language::Ibm, Head::Nine, false)),
        (b"\x1b:elite\x1bd\x05\0", (Language::Ibm, Head::Nine, false)),
        (b"\x1b[g\x04\0\x0babc", (Language::Ibm, Head::TwentyFour, false)),
    ];
    for (stream, expected) in streams {
        let model = detect(&mut Cursor::new(stream), &mut Panel::default(), None).unwrap();
        assert_eq!(
            (model.language, model.head, model.has(Features::ESCP2)),
            expected,
            "{}",
            stream.escape_ascii()
        );
    }
}
