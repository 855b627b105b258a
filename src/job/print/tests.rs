use crate::job::testing::{printed, try_encode};
use crate::machine::testing::print;
use crate::printer::Length;

const FX: &str = "epson-fx-890";

#[test]
fn pages_come_in_the_order_and_number_asked_for() {
    for (options, expected) in [
        ("copies=2", "11223344"),
        ("copies=2 collate", "12341234"),
        ("page-ranges=1,3- outputorder=reverse", "431"),
        ("page-set=even copies=2 collate outputorder=reverse", "4242"),
    ] {
        assert_eq!(printed(FX, options, "1\x0c2\x0c3\x0c4").text(), expected, "{options}");
    }
    assert!(try_encode(FX, "page-ranges=9", b"1\x0c2").is_err());
}

#[test]
fn prepared_streams_pass_byte_for_byte_and_each_copy_starts_a_form() {
    for stream in [&b"\x1b@\x81\n"[..], b"\x0fwide report\n", b"a\x1bK\x02\0\xc3\xa9\n"] {
        assert_eq!(try_encode(FX, "", stream).unwrap(), stream);
        let finished = [stream, b"\x0c"].concat();
        assert_eq!(try_encode(FX, "copies=3", stream).unwrap(), finished.repeat(3));
        assert_eq!(try_encode(FX, "copies=3", &finished).unwrap(), finished.repeat(3));
    }
}

#[test]
fn utf8_between_commands_is_converted_and_graphics_are_untouched() {
    let stream = try_encode(FX, "", "\x1bEé\x1bK\x02\0é\x1bF[ż]\n".as_bytes()).unwrap();
    assert!(stream.windows(6).any(|part| part == b"\x1bK\x02\0\xc3\xa9"));
    let printed = print(FX, &stream);
    assert_eq!(
        (printed.text().as_str(), printed.x(']') - printed.x('['), printed.ended_at_top),
        ("é[]", 24, false)
    );
    assert_eq!(
        print("epson-rx-80", &try_encode("epson-rx-80", "", "\x1bR\x02£[".as_bytes()).unwrap())
            .text(),
        "£Ä"
    );
}

#[test]
fn untrusted_documents_cannot_command_the_printer() {
    let printed = printed(FX, "ControlCodes=Text", "\x1b@\x1bC\x01\x0fa");
    assert_eq!((printed.text().as_str(), printed.form_length), ("^[@^[C^A^Oa", Length::inches(11)));
}

#[test]
fn binary_files_are_refused_before_they_waste_forms() {
    let noise: Vec<u8> = (0..200_000_u32)
        .map(|index| (index.wrapping_mul(index).wrapping_mul(2_654_435_761) >> 17) as u8)
        .collect();
    assert!(try_encode(FX, "", &noise).unwrap_err().to_string().contains("ControlCodes=Printer"));
    assert!(try_encode(FX, "", b"GIF89a\x01\0").unwrap_err().to_string().contains("a GIF picture"));
}

#[test]
fn too_many_forms_are_refused_before_the_first_is_printed() {
    assert!(
        try_encode(FX, "copies=9999", "x\x0c".repeat(20).as_bytes())
            .unwrap_err()
            .to_string()
            .contains("limit of 100000 forms")
    );
}

#[test]
fn converting_a_prepared_streams_utf_8_moves_no_paper() {
    let note = |name: &str| format!("\x1b@\x1bC\x21\x1bE{name}\x1bF\r\n{}", "\r\n".repeat(32));
    let [plain, accented] =
        ["JOSE", "JOSÉ"].map(|name| printed("epson-lx-310", "", note(name) + &note(name)));
    assert_eq!(accented.text(), "JOSÉJOSÉ");
    assert_eq!(
        (accented.sheets.len(), accented.place('J')),
        (plain.sheets.len(), plain.place('J'))
    );
}

#[test]
fn converting_leaves_the_panels_code_page_for_the_next_job() {
    use crate::machine::{
        Panel,
        testing::{model, print_with},
    };
    let code_page = crate::printer::CodePage::named("850").map(|page| page.upper_half().into());
    let first = try_encode("epson-lx-310", "", "\x1b@JOSÉ Ã\r\n".as_bytes()).unwrap();
    let both = print_with(
        &model("epson-lx-310"),
        &Panel { code_page, ..Panel::default() },
        &[&first[..], b"CONCEI\x80\xc7O"].concat(),
    );
    assert!(both.text().ends_with("CONCEIÇÃO"), "{}", both.text());
}

#[test]
fn a_stream_with_double_byte_commands_is_never_converted() {
    let stream = b"\x1b@\x1c&\xc3\xa9\xc2\xa3\x1c.\r\n";
    assert_eq!(try_encode("epson-lq-590", "DoubleByte=GB", stream).unwrap(), stream);
    assert!(try_encode(FX, "", stream).is_err());
}

#[test]
fn a_named_encoding_applies_to_a_stream_with_commands() {
    assert_eq!(
        printed(FX, "InputEncoding=latin1", b"\x1bEJos\xe9 Mu\xf1oz\x1bF\r\n").text(),
        "JoséMuñoz"
    );
}

#[test]
fn copies_of_a_prepared_stream_are_held_to_the_limit_of_forms() {
    let stream = [&b"\x1b@"[..], &b"x\x0c".repeat(200)].concat();
    assert!(
        try_encode(FX, "copies=9999", &stream).unwrap_err().to_string().contains("limit of 100000")
    );
}
