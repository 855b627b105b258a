use crate::job::testing::{printed, stops, try_encode};
use crate::printer::Length;
use crate::report::Stop;

const FX: &str = "epson-fx-890";

fn lines(options: &str, text: impl AsRef<[u8]>) -> Vec<Vec<String>> {
    printed(FX, options, text).lines()
}

fn cpi(id: &str, options: &str, text: &str) -> i32 {
    Length::inches(1).steps(printed(id, options, text).sheets[0].characters[0].advance)
}

#[test]
fn a_file_prints_the_same_however_it_was_saved() {
    let clean = "Crème brûlée €5\n\n\tgroß\n";
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let marked = format!("\u{FEFF}{clean}");
    let variants = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        clean.replace('è', "e\u{300}").replace('é', "e\u{301}").into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.replace('\n', "  \n").replace(" €", "\u{a0}€").into(),
        format!("{clean}\x1a").into(),
        clean.trim_end().into(),
    ];
    for variant in variants {
        assert_eq!(
            try_encode(FX, "", &variant).unwrap(),
            try_encode(FX, "", clean.as_bytes()).unwrap(),
            "{}",
            variant.escape_ascii()
        );
    }
}

#[test]
fn a_named_code_page_decodes_old_files_but_not_unicode_ones() {
    assert_eq!(printed(FX, "InputEncoding=850", b"\x9b\x81").text(), "øü");
    assert_eq!(printed(FX, "InputEncoding=850", "øü").text(), "øü");
}

#[test]
fn bytes_that_are_not_unicode_stop_until_their_encoding_is_named() {
    let text = "Total\nKovačević\n";
    let saved = encoding_rs::WINDOWS_1250.encode(text).0;
    let message = try_encode(FX, "", &saved).unwrap_err().to_string();
    assert!(message.contains("line 2 has bytes that are not UTF-8"), "{message}");
    assert!(message.contains("InputEncoding"), "{message}");
    let clean = try_encode(FX, "", text.as_bytes()).unwrap();
    assert_eq!(try_encode(FX, "InputEncoding=windows-1250", &saved).unwrap(), clean);
    let unmarked: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(stops(FX, "", &unmarked), [Stop::Characters]);
    assert_eq!(try_encode(FX, "InputEncoding=UTF-16LE", &unmarked).unwrap(), clean);
    assert_eq!(stops(FX, "", ["José\n".as_bytes(), b"12\xc3\n"].concat()), [Stop::Characters]);
}

#[test]
fn markup_and_carriage_control_stop_and_text_about_them_prints() {
    let report =
        "1STOCK LIST\n0Article   Count\n Oak          12\n Ash           3\n0Total        15\n";
    for source in ["<!DOCTYPE html><html><p>Due</p></html>\n", "^XA^FO50,50^FDDue^FS^XZ\n", report]
    {
        assert_eq!(stops(FX, "", source), [Stop::Language], "{source}");
    }
    assert_eq!(stops(FX, "CarriageControl=ASA", report), []);
    assert_eq!(stops(FX, "", "A page begins with <html>, and a label with ^XA.\n"), []);
}

#[test]
fn page_lines_makes_pages_of_a_text_with_no_form_feeds() {
    assert_eq!(lines("PageLines=2", "a\nb\nc\n\ne\n"), [vec!["a", "b"], vec!["c"], vec!["e"]]);
}

#[test]
fn form_feeds_cost_no_blank_form_unless_doubled() {
    let full = "x\n".repeat(66);
    let forms = |text: &str| lines("", text).iter().map(Vec::len).collect::<Vec<_>>();
    assert_eq!(forms(&format!("\x0c{full}\x0c{full}\x0c\n")), [66, 66]);
    assert_eq!(forms(&format!("{full}y\x0c\x0cz")), [66, 1, 0, 1]);
}

#[test]
fn a_wide_report_gets_the_largest_pitch_that_fits() {
    let report = |width: usize| format!("a{}b\n", " ".repeat(width - 2));
    assert_eq!(
        [80, 81, 96, 97, 132, 150].map(|width| cpi(FX, "", &report(width))),
        [10, 12, 12, 15, 17, 20]
    );
    assert_eq!(cpi("epson-rx-80", "", &report(97)), 17);
    assert_eq!(cpi("epson-fx-2190", "PageSize=14.875x11", &report(132)), 10);
}

#[test]
fn prose_keeps_its_pitch_and_wraps_at_word_ends() {
    assert_eq!(cpi(FX, "", &"Some words.  More of them ".repeat(5)), 10);
    assert_eq!(
        lines("PageSize=Custom.1x1in cpi=10", "one two three fourteenthousand"),
        [["one two", "three", "fourteenth", "ousand"]]
    );
    assert_eq!(
        lines("PageSize=Custom.1x1in cpi=10 nowrap Force=Cut", "one two three"),
        [["one two th"]]
    );
}

#[test]
fn margins_count_from_the_papers_edge_and_offsets_add_to_them() {
    assert_eq!(
        printed(FX, "page-left=72 page-top=36 OffsetX=0.1in OffsetY=12", "x").place('x'),
        (0, 102, 4)
    );
    assert_eq!(printed(FX, "page-top=36 InputSlot=Manual", "x").place('x'), (0, 0, 2));
    assert_eq!(lines("page-bottom=768", "a\nb\nc"), [vec!["a", "b"], vec!["c"]]);
}

#[test]
fn an_offset_never_pushes_text_off_the_form() {
    let printed = printed(FX, "OffsetX=-1in OffsetY=1in", "x\n".repeat(65));
    assert_eq!((printed.text().len(), printed.place('x')), (65, (0, 0, 65)));
}

#[test]
fn eight_lines_an_inch_fill_a_form_on_either_head() {
    for id in [FX, "epson-lq-590", "ibm-proprinter-x24"] {
        assert_eq!(
            printed(id, "lpi=8", "x\n".repeat(89))
                .sheets
                .iter()
                .map(|sheet| sheet.characters.len())
                .collect::<Vec<_>>(),
            [88, 1]
        );
    }
}

#[test]
fn columns_fill_down_and_the_header_shows_the_title_as_text() {
    let pages = lines("PageSize=Custom.2x0.7in columns=2 prettyprint", "a\nb\nc\nd\ne");
    assert_eq!(
        pages,
        [
            vec!["Title?@       Page 1", "", "a          c", "b          d"],
            vec!["Title?@       Page 2", "", "e"]
        ]
    );
}

#[test]
fn overstrikes_and_terminal_sequences_become_styles() {
    let expected = printed(FX, "", "\x1b[1mab\x1b[m \x1b[4mc\x1b[24m d").sheets;
    assert!(
        expected[0].characters.iter().any(|mark| mark.face.bold) && expected[0].bars.len() == 1
    );
    for text in [
        "a\x08ab\x08b _\x08c d",
        "ab c d\rab _\n",
        "\x1b[01;38;5;4mab\x1b(B\x1b[m \x1b[4mc\x1b[0m\x1b[K \x1b]8;;file:x\x1b\\d\x1b]8;;\x1b\\",
    ] {
        assert_eq!(printed(FX, "", text).sheets, expected, "{text:?}");
    }
}

#[test]
fn a_return_overprints_unless_that_would_hide_text_all_through_the_file() {
    assert_eq!(lines("", "one\rtwo\rsix\rten\n"), [["one", "two", "six", "ten"]]);
    let stray = "Invoice\nOak\nAsh\nTotal 120\rAnn Lee\nElm\nFir\n";
    assert_eq!(stops(FX, "", stray), [Stop::Characters]);
    assert_eq!(lines("", "one\rtwo\rthree\r"), [["one", "two", "three"]]);
    assert_eq!(lines("", "one\r    two\nthree\n"), [["one two", "three"]]);
}

#[test]
fn what_cannot_be_printed_stops_and_if_forced_keeps_its_columns() {
    assert_eq!(stops(FX, "", "\u{3FFFD}|\n"), [Stop::Characters]);
    assert_eq!(lines("Force=Characters", "\u{3FFFD}|\n\u{FFFD} |\n"), [["??|", "? |"]]);
}

#[test]
fn what_the_printer_lacks_is_drawn_inside_its_cell() {
    for character in ['ż', 'Ж', 'λ', '€', '┼'] {
        let printed = printed("epson-rx-80", "", format!("a{character}b"));
        assert_eq!(printed.lines(), [["a b"]]);
        assert!(
            printed.dots().len() > 5
                && printed.dots().iter().all(|dot| dot.1.steps(Length::step(10)) == 1)
        );
    }
}

#[test]
fn a_line_past_the_limit_is_refused_and_one_at_it_prints() {
    assert!(
        try_encode(FX, "", &vec![b'x'; crate::read::text::lines::LONGEST_LINE + 1])
            .unwrap_err()
            .to_string()
            .contains("limit of 1000000")
    );
    assert!(
        try_encode(FX, "nowrap Force=Cut", &vec![b'x'; crate::read::text::lines::LONGEST_LINE])
            .is_ok()
    );
}
