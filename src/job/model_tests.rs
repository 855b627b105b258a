//! What the makers' manuals say of single models, from the document to the paper.

use super::testing::{printed, try_encode};
use crate::machine::testing::{model, print};
use crate::printer::{Grid, Length, MODELS};
use crate::read::raster::testing::TestPage;

fn stream(id: &str, options: &str, text: &str) -> Vec<u8> {
    try_encode(id, options, text.as_bytes()).unwrap()
}

fn holds(stream: &[u8], part: &[u8]) -> bool {
    stream.windows(part.len()).any(|window| window == part)
}

/// Columns that invite tabs.
fn ledger() -> String {
    format!("{}\n", "12        ".repeat(7)).repeat(30)
}

/// A one-inch square of solid black, as raster.
fn black_square() -> Vec<u8> {
    TestPage::one_bit(Grid::new(720, 720), 720, &[0xFF; 90 * 720]).cups(2, true)
}

#[test]
fn the_ibm_feed_unit_goes_low_byte_first() {
    let sent = stream("ibm-proprinter-x24", "", "x");
    assert!(holds(&sent, b"\x1b[\\\x04\0\0\0\xb4\0"));
    let fed = |unit: &[u8]| {
        print("ibm-proprinter-x24", &[b"\x1b[\\\x04\0\0\0", unit, b"\x1bJ\xb4x"].concat())
    };
    assert_eq!(fed(b"\xb4\0").sheets[0].characters[0].y, Length::inches(1));
    assert_eq!(fed(b"\x68\x01").sheets[0].characters[0].y, Length::fraction(1, 2));
    assert!(!fed(b"\0\xb4").summary.warnings.is_empty());
}

#[test]
fn a_line_with_box_characters_costs_a_second_pass() {
    for id in ["epson-fx-890", "epson-lq-590"] {
        let seconds =
            |bar: u8| print(id, &[&[bar; 70][..], b"\r\n"].concat().repeat(20)).summary.seconds;
        assert!(seconds(0xB3) > seconds(b'|') * 1.5, "{id}");
    }
}

#[test]
fn the_fx_80s_master_select_leaves_underline_and_italic_alone() {
    let sheet =
        printed("epson-fx-80", "", "a \x1b[4munder \x1b[1;3mboth\x1b[0mplain\n").sheets.remove(0);
    let underlined: Length = sheet.bars.iter().fold(Length::ZERO, |all, bar| all + bar.width);
    assert_eq!(underlined, Length::fraction("under both".len() as i32, 10));
    let italic: String = sheet
        .characters
        .iter()
        .filter(|mark| mark.face.italic)
        .map(|mark| mark.character)
        .collect();
    assert_eq!(italic, "both");
    assert!(print("epson-fx-80", b"\x1b!\x88x").sheets[0].bars.is_empty());
}

#[test]
fn only_the_x24e_of_the_proprinters_is_sent_a_code_page() {
    for (id, loads) in [
        ("ibm-proprinter-iii", false),
        ("ibm-proprinter-x24", false),
        ("ibm-proprinter-x24e", true),
    ] {
        assert_eq!(holds(&stream(id, "", "São João Ørsted"), b"\x1b[T"), loads, "{id}");
        assert!(!printed(id, "", "São João Ørsted").text().contains(['╞', '¥']), "{id}");
    }
}

#[test]
fn the_rx_80_is_sent_a_tab_increment_only_in_pica() {
    for cpi in [10, 12, 17] {
        let sent = stream("epson-rx-80", &format!("cpi={cpi}"), &ledger());
        let before =
            sent.windows(3).position(|command| command == b"\x1be\0").map(|at| &sent[..at]);
        let width = |before: &[u8]| {
            print("epson-rx-80", &[before, b"x"].concat()).sheets[0].characters[0].advance
        };
        assert!(before.map_or(cpi != 10, |before| width(before) == Length::step(10)), "{cpi}");
    }
}

#[test]
fn a_cut_sheet_holds_the_lines_that_its_model_can_reach() {
    let lines =
        |id: &str| printed(id, "InputSlot=Manual", "x\n".repeat(100)).sheets[0].characters.len();
    assert!(
        (60..=61).contains(&lines("epson-lq-850"))
            && lines("generic-24pin") == lines("epson-lq-850")
    );
    assert!(lines("epson-lq-590") > 61);
}

#[test]
fn paper_that_steps_in_144ths_gets_its_second_pass_two_steps_on() {
    for id in ["oki-ml-320", "ibm-proprinter-iii"] {
        assert!(model(id).grids().iter().all(|grid| grid.down != 216), "{id}");
        let rows: std::collections::BTreeSet<Length> =
            printed(id, "", black_square()).dots().into_iter().map(|dot| dot.2).collect();
        let steps: Vec<Length> =
            rows.iter().zip(rows.iter().skip(1)).map(|(&above, &below)| below - above).collect();
        assert!(steps.len() > 130 && steps.iter().all(|&step| step == Length::step(144)), "{id}");
    }
}

#[test]
fn tabs_stop_the_fx_80s_head_so_it_is_sent_spaces() {
    assert!(!stream("epson-fx-80", "", &ledger()).contains(&b'\t'));
    let seconds = |line: &str| print("epson-fx-80", line.as_bytes()).summary.seconds;
    assert!(seconds("a\tb\tc\td\r\n") > seconds("a       b       c       d\r\n") + 0.1);
}

#[test]
fn the_fx_80_prints_graphics_one_way_whatever_it_is_told() {
    let bands = [&b"\x1bK\xe0\x01"[..], &[0xFF; 480], b"\r\x1bJ\x18"].concat().repeat(10);
    let [old, new] = ["epson-fx-80", "epson-fx-890"].map(|id| print(id, &bands).summary);
    let told_one_way = print("epson-fx-80", &[b"\x1bU1", &bands[..]].concat()).summary;
    assert_eq!((old.seconds, new.seconds), (told_one_way.seconds, new.both_ways_seconds));
}

#[test]
fn fifteen_cpi_is_short_on_24_pins() {
    let size = |id: &str| print(id, b"\x1bgx").sheets[0].characters[0].face.half_points;
    assert_eq!(["epson-lq-850", "epson-fx-890"].map(size), [14, 21]);
}

#[test]
fn an_oki_is_put_into_its_epson_emulation_first_unless_the_job_may_not_reset() {
    for model in &MODELS {
        let choice = if model.id == "oki-ml-4410" { b"\x1b{@" } else { b"\x1b{A" };
        assert_eq!(
            stream(model.id, "", "x").starts_with(choice),
            model.id.starts_with("oki"),
            "{}",
            model.id
        );
        assert!(!stream(model.id, "EndOfJob=Stay", "x").starts_with(b"\x1b{"));
    }
}

#[test]
fn the_left_margin_keeps_an_inch_clear() {
    let far_right = format!("{}x\n", " ".repeat(76)).repeat(40);
    let sent = stream("oki-ml-390", "", &far_right);
    assert!(sent.windows(3).all(|command| &command[..2] != b"\x1bl" || command[2] <= 70));
    assert_eq!(print("oki-ml-390", &sent).x('x'), 76 * 12);
}

#[test]
fn the_rx_80s_double_struck_words_get_a_pass_of_their_own() {
    let printed = printed("epson-rx-80", "cpi=12", "one \x1b[1mtwo\x1b[0m three \x1b[1mfour\n");
    assert!(printed.sheets[0].characters.iter().all(|mark| mark.y == Length::ZERO));
    assert_eq!(printed.text(), "onethreetwofour");
}

#[test]
fn raster_graphics_are_sent_only_in_graphics_mode() {
    let sent = try_encode("epson-lq-590", "", &black_square()).unwrap();
    let at = |part: &[u8]| sent.windows(part.len()).position(|window| window == part);
    assert!(at(b"\x1b(G") < at(b"\x1b.") && at(b"\x1b(G").is_some() && at(b"\x1b*").is_none());
    assert!(!holds(&stream("epson-lq-590", "CodePages=None", "text and ж"), b"\x1b."));
}
