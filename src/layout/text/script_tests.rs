//! Other scripts, with the fonts that `make test` installs.

use crate::job::testing::{printed, stops, try_encode};
use crate::machine::Panel;
use crate::machine::testing::{Printed, model, print_with};
use crate::printer::{DoubleByte, Glyph, Head, Length, Model};
use crate::report::Stop;
use encoding_rs::Encoding;
use std::collections::HashSet;
use std::ops::Range;

const HEADS: [&str; 2] = ["epson-fx-890", "epson-lq-590"];
const LQ: &str = "epson-lq-590";

/// The cells, at 10 cpi, from the first dot to the last.
fn inked_cells(printed: &Printed) -> Range<i32> {
    let cells: Vec<i32> = printed.dots().iter().map(|dot| dot.1.steps(Length::step(10))).collect();
    *cells.iter().min().unwrap()..cells.iter().max().unwrap() + 1
}

fn on_double_byte_printer(set: DoubleByte, options: &str, text: &str) -> (Vec<u8>, Printed) {
    let stream =
        try_encode(LQ, &format!("DoubleByte={} {options}", set.name()), text.as_bytes()).unwrap();
    let printed =
        print_with(&Model { double_byte: Some(set), ..model(LQ) }, &Panel::default(), &stream);
    assert_eq!(printed.summary.warnings, []);
    (stream, printed)
}

#[test]
fn wide_characters_take_two_columns_and_marks_none() {
    for id in HEADS {
        for (text, cells) in [("漢字かな한", 10), ("น้ำดื่ม", 4), ("ｶﾀｶﾅ", 4), ("שָׁלוֹם", 4)]
        {
            let printed = printed(id, "", format!("a|{text}|b"));
            assert_eq!(
                (printed.text().as_str(), printed.x('b')),
                ("a||b", (cells + 3) * 12),
                "{text}"
            );
            let ink = inked_cells(&printed);
            assert!(ink.start >= 1 && ink.end <= cells + 2 && ink.len() > 2, "{text}: {ink:?}");
        }
    }
}

#[test]
fn a_field_that_would_overrun_is_narrowed_and_a_number_keeps_its_column() {
    for id in HEADS {
        let printed = printed(id, "", "ஔஔஔஔஔஔ|\nस्टील के पेंच 125|\n");
        assert_eq!(printed.x('1'), 10 * 12);
        let first_line = printed.dots().into_iter().filter(|dot| dot.2 < Length::step(8));
        assert!(first_line.map(|dot| dot.1).max().unwrap() <= Length::fraction(6, 10));
    }
}

#[test]
fn hebrew_in_the_printers_own_page_reads_from_the_right_field_by_field() {
    let lines =
        |options: &str, text: &[u8]| printed(LQ, &format!("CodePages=862 {options}"), text).lines();
    assert_eq!(lines("", "אבג (דה) 12  ab  וז\tחט".as_bytes()), [["12 (הד) גבא  ab  זו     טח"]]);
    assert_eq!(
        lines("PageSize=Custom.1x1in cpi=10", "אב גד הוז חט".as_bytes()),
        [[" זוה דג בא", "        טח"]]
    );
    // DOS files hold it last letter first already.
    assert_eq!(lines("InputEncoding=862", b"\x82\x81\x80 12"), [["גבא 12"]]);
}

#[test]
fn drawn_hebrew_is_the_same_from_a_file_in_either_order() {
    assert_eq!(
        try_encode(LQ, "InputEncoding=862", b"\x82\x81\x80  x").unwrap(),
        try_encode(LQ, "", "אבג  x".as_bytes()).unwrap()
    );
}

#[test]
fn box_rules_are_as_wide_as_makes_the_borders_line_up() {
    let narrow = printed(LQ, "", "┌────┐\n│品名│\n└────┘\n").lines();
    assert_eq!(narrow, [["┌────┐", "│    │", "└────┘"]]);
    let wide = printed(LQ, "", "┌──┐\n│品名│\n└──┘\n").lines();
    assert_eq!(wide, [["┌─────┐", "│     │", "└─────┘"]]);
}

#[test]
fn unspaced_prose_keeps_its_pitch_and_wraps_between_characters() {
    let (_, printed) =
        on_double_byte_printer(DoubleByte::Gb, "PageSize=Custom.1x1in", "今天的货物。明天送到");
    let line = |y: i32| {
        let marks =
            printed.sheets[0].characters.iter().filter(|mark| mark.y == Length::step(6) * y);
        marks.map(|mark| mark.character).collect::<String>()
    };
    assert_eq!([line(0), line(1), line(2)], ["今天的货", "物。明天送", "到"]);
}

#[test]
fn han_takes_the_forms_of_the_texts_language() {
    let first_character = |text: &str| {
        let dots = printed(LQ, "", text).dots();
        dots.into_iter().filter(|dot| dot.1 < Length::step(5)).collect::<Vec<_>>()
    };
    assert_ne!(first_character("骨です"), first_character("骨头汤"));
    assert_eq!(first_character("骨です"), first_character("骨込み"));
}

#[test]
fn the_core_set_goes_as_text_and_the_rest_is_drawn() {
    use DoubleByte::{Big5, Gb, Jis, Ks};
    for (set, text, codes) in [
        (Gb, "啊鎔", b"\xB0\xA1"),
        (Big5, "一货", b"\xA4\x40"),
        (Jis, "亜髙", b"\x30\x21"),
        (Ks, "가똠", b"\xB0\xA1"),
    ] {
        let (stream, printed) = on_double_byte_printer(set, "", &format!("┌──┐{text}x"));
        let wanted = [b"\x1cS\x06\x06\x1c&", &codes[..], b"\x1c."].concat();
        assert!(stream.windows(wanted.len()).any(|run| run == wanted), "{set:?}");
        assert_eq!(printed.text(), format!("┌──┐{}x", text.chars().next().unwrap()));
        assert_eq!((printed.x('x'), inked_cells(&printed)), (8 * 12, 6..8));
    }
}

#[test]
fn double_byte_text_fills_two_cells_at_each_pitch_or_is_drawn() {
    for (cpi, cell, is_text) in [(12, 10, true), (15, 8, true), (17, 7, false), (5, 24, false)] {
        let (_, printed) = on_double_byte_printer(DoubleByte::Gb, &format!("cpi={cpi}"), "送货x");
        assert_eq!((printed.x('x'), printed.text() == "送货x"), (4 * cell, is_text));
    }
}

#[test]
fn text_between_a_documents_own_commands_is_drawn_or_sent_in_its_place() {
    let drawn = printed(LQ, "", "\x1b@a送货 น้ำ  b\r\n");
    assert_eq!(
        (drawn.text().as_str(), drawn.x('b'), inked_cells(&drawn).start),
        ("ab", 10 * 12, 1)
    );
    let (_, sent) = on_double_byte_printer(DoubleByte::Gb, "", "\x1b@┌──┐送货b\r\n");
    assert_eq!((sent.text().as_str(), sent.x('b')), ("┌──┐送货b", 8 * 12));
    assert_eq!(printed(LQ, "CodePages=862", "\x1b@אבג\r\n").text(), "גבא");
}

#[test]
fn vietnamese_and_currency_signs_are_built_in_and_all_differ() {
    let signs = "֏؋৳฿៛₡₦₨₩₪₫₭₮₱₲₴₵₸₹₺₼₽₾₿⃀﷼€℃℉№ƠơƯưĂăĐđ".chars();
    for head in [Head::Nine, Head::TwentyFour] {
        let all: Vec<char> = signs.clone().chain('Ạ'..='ỹ').collect();
        let shape =
            |&c: &char| Glyph::with_headroom(c, head).unwrap().dots.dots().collect::<Vec<_>>();
        assert_eq!(all.iter().map(shape).collect::<HashSet<_>>().len(), all.len());
    }
}

const LEGACY: [(&str, &str); 17] = [
    ("gbk", "送货单 不锈钢螺丝 打印纸 电源线 塑料包装箱 合计金额"),
    ("big5", "送貨單 不鏽鋼螺絲 列印紙 電源線 塑膠包裝箱 合計金額"),
    ("shift_jis", "納品書 ステンレスねじ 印刷用紙 電源ケーブル 合計金額"),
    ("euc-jp", "納品書 ステンレスねじ 印刷用紙 電源ケーブル 合計金額"),
    ("euc-kr", "거래명세서 스테인리스 나사 인쇄 용지 전원 케이블 합계"),
    ("tis-620", "ใบส่งสินค้า น้ำดื่มบรรจุขวด กระดาษพิมพ์ สายไฟฟ้า รวม"),
    ("koi8-r", "Накладная винты стальные бумага кабель питания итого"),
    ("koi8-u", "Рахунок гвинти сталеві папір кабель живлення усього"),
    ("ibm866", "Накладная винты стальные бумага кабель питания итого"),
    ("windows-1250", "Dodací list šrouby z oceli papír napájecí kabel množství částka"),
    ("windows-1251", "Накладная винты стальные бумага кабель питания итого"),
    ("windows-1252", "Bon de livraison vis en acier câble quantité à régler 5 €"),
    ("windows-1253", "Δελτίο αποστολής βίδες χαρτί καλώδιο σύνολο"),
    ("windows-1254", "İrsaliye çelik vida yazıcı kağıdı güç kablosu ödeme şekli"),
    ("windows-1255", "תעודת משלוח ברגים מפלדה נייר למדפסת כבל חשמל סכום"),
    ("windows-1256", "إيصال تسليم مسامير من الصلب ورق للطباعة المبلغ"),
    (
        "windows-1257",
        "Važtaraštis plieniniai varžtai popierius maitinimo laidas iš viso sąskaitą prekių",
    ),
];

fn saved(label: &str, text: &str) -> Option<Vec<u8>> {
    let (bytes, _, is_lossy) = Encoding::for_label(label.as_bytes()).unwrap().encode(text);
    (!is_lossy).then(|| bytes.into_owned())
}

#[test]
fn a_legacy_file_gives_the_bytes_of_its_unicode_twin_with_any_line_end() {
    for (label, words) in LEGACY {
        let plain: String = words.split(' ').map(|word| format!("{word}  12.50\n")).collect();
        let rule = "─".repeat(20);
        let boxed = format!("┌{rule}┐\n│{}│\n└{rule}┘\n", plain.trim_end().replace('\n', "│\n│"));
        for clean in [plain, boxed] {
            let expected = try_encode(LQ, "", clean.as_bytes()).unwrap();
            for end in ["\n", "\r\n", "\r"] {
                let Some(file) = saved(label, &clean.replace('\n', end)) else { continue };
                let named = try_encode(LQ, &format!("InputEncoding={label}"), &file).unwrap();
                assert!(named == expected, "{label}: {clean}");
                assert_eq!(stops(LQ, "", &file), [Stop::Characters], "{label}: {clean}");
            }
        }
    }
}

#[test]
fn windows_1258_spells_tones_apart_and_prints_the_same() {
    let file = b"Phi\xEA\xECu giao h\xE0ng  D\xE2y ngu\xF4\xCCn \xF0i\xEA\xF2n  Th\xF9ng nh\xFD\xF2a c\xF5\xDE l\xF5\xECn";
    let twin = "Phiếu giao hàng  Dây nguồn điện  Thùng nhựa cỡ lớn";
    assert_eq!(
        try_encode(LQ, "InputEncoding=windows-1258", file).unwrap(),
        try_encode(LQ, "", twin.as_bytes()).unwrap()
    );
}
