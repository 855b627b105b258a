use super::filling::Filler;
use super::stored::{Align, Currency, FieldKind, FormField};
use super::words::in_words;
use crate::checks::seeded;
use crate::layout::paper_area::PaperArea;
use crate::machine::testing::model;
use crate::read::table::Record;
use crate::scene::{Scene, text_of};
use kurbo::Vec2;
use proptest::prelude::*;

fn filled(field: &FormField, cell: &str) -> Option<Scene> {
    let fields = std::slice::from_ref(field);
    let record = Record { row: 1, cells: vec![cell.into()], fault: None };
    let mut filled = Filler::new(fields, &model("epson-fx-890")).fill(&record, Vec2::ZERO);
    Some(filled.pop()?.ok()?.scene)
}

fn field(width: f64, height: f64) -> FormField {
    let area = PaperArea { left: 10.0, top: 10.0, width, height };
    FormField { text: "[A]".into(), area, ..FormField::default() }
}

/// As a cashier reads them.
fn number_in(words: &str) -> u64 {
    let small = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen";
    let tens = "twenty thirty forty fifty sixty seventy eighty ninety";
    let units = [
        ("hundred", 2),
        ("thousand", 3),
        ("lakh", 5),
        ("million", 6),
        ("crore", 7),
        ("billion", 9),
        ("trillion", 12),
    ];
    let mut parts: Vec<u64> = Vec::new();
    for word in words.to_lowercase().split([' ', '-']) {
        let among = |list: &str| list.split(' ').position(|own| own == word).map(|at| at as u64);
        if let Some(number) = among(small).or(among(tens).map(|at| 20 + 10 * at)) {
            parts.push(number);
            continue;
        }
        let unit = 10u64.pow(units.iter().find(|unit| unit.0 == word).unwrap().1);
        let first = parts.iter().rposition(|&part| part >= unit).map_or(0, |last| last + 1);
        let count: u64 = parts.drain(first..).sum();
        parts.push(count * unit);
    }
    parts.iter().sum()
}

#[test]
fn amounts_name_their_currency_and_can_count_in_lakhs() {
    assert_eq!(in_words(5, None, false), "Zero and 05/100");
    assert_eq!(in_words(101, Some(Currency::Pounds), false), "One pound and one penny");
    assert_eq!(in_words(4200, Some(Currency::Euros), false), "Forty-two euros only");
    assert_eq!(
        in_words(1_234_567_850, Some(Currency::Rupees), true),
        "One crore twenty-three lakh forty-five thousand six hundred seventy-eight rupees and fifty paise"
    );
}

#[test]
fn words_leave_no_room_on_either_side_of_any_line() {
    let words = FormField { kind: FieldKind::Words, align: Align::Centre, ..field(50.8, 10.0) };
    let text = text_of(&filled(&words, "2005.5").unwrap().letters);
    assert_eq!(text.trim_end(), "*Two thousand five**\n*****and 50/100*****");
}

#[test]
fn a_number_with_spaces_in_it_is_never_parted_over_lines() {
    assert!(filled(&field(12.0, 30.0), "1 250 000,00").is_none());
    assert!(filled(&field(12.0, 30.0), "Oak Ash Elm").is_some());
}

#[test]
fn other_scripts_are_drawn_from_installed_fonts() {
    for (name, least_glyphs) in
        [("Kovačević", 9), ("Жуков", 5), ("北京", 2), ("שלום (7)", 7), ("سلام", 3)]
    {
        assert!(filled(&field(60.0, 6.0), name).unwrap().letters.len() >= least_glyphs, "{name}");
    }
    let hebrew = filled(&field(60.0, 6.0), "שלום (7)").unwrap();
    assert_eq!(hebrew.letters.iter().map_while(|letter| letter.text()).collect::<String>(), "(7)");
}

#[test]
fn words_read_back_as_their_amount() {
    seeded::check(2000, ("[0-9]{1,14}", 0..100u64, any::<bool>()), |(digits, rest, in_lakhs)| {
        let whole: u64 = digits.parse().unwrap();
        let words = in_words(whole * 100 + rest, None, in_lakhs);
        let (number, fraction) = words.split_once(" and ").unwrap();
        assert_eq!((number_in(number), fraction), (whole, &format!("{rest:02}/100")[..]));
    });
}

#[test]
fn a_cell_is_whole_within_its_box_or_is_a_stop() {
    let cell = "[A-Za-z0-9.,]{1,12}( [A-Za-z0-9]{1,9}){0,6}";
    let align = prop::sample::select(&[Align::Left, Align::Centre, Align::Right][..]);
    seeded::check(64, (cell, 10.0..90.0, 3.1..20.0, align), |(cell, width, height, align)| {
        let field = FormField { align, ..field(width, height) };
        let Some(scene) = filled(&field, &cell) else {
            return assert!(cell.len() as f64 * 1.5 > width);
        };
        let printed: String = scene.letters.iter().filter_map(|letter| letter.text()).collect();
        assert_eq!(printed, cell.replace(' ', ""));
        assert!(field.area.in_points().inset(1.0).contains_rect(scene.rough_bounds().unwrap()));
    });
}
