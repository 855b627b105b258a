//! Streams of other languages from real programs, and the receipt printer.

use crate::documents::{font, pdf, write};
use crate::picture::Picture;
use crate::scheduler::Scheduler;
use crate::tools::*;

const TM: &str = RECEIPT_PRINTERS[0];

pub fn client(arguments: &str) -> Vec<u8> {
    run(&format!("{} {arguments}", in_repository("scripts/client").display()), "").ok()
}

fn lines_of(text: &str) -> Vec<String> {
    let words = |line: &str| {
        line.split([' ', '│']).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
    };
    text.lines().map(words).collect()
}

fn scanned(arguments: &str, stream: &[u8]) -> String {
    let picture =
        run(&format!("pinfeed preview -o Format=png -o Resolution=200 {arguments}"), stream).ok();
    run("zbarimg --quiet --nodbus png:-", picture).text()
}

#[test]
#[ignore = "needs python-escpos; `make test` fetches it"]
fn python_escpos_is_read_and_its_codes_scan_on_any_printer() {
    let receipt = client("python-escpos");
    let size = run("pdfinfo -", run("pinfeed preview", &receipt).ok()).text();
    assert!(
        size.contains("Page size:       226.7") && size.contains("Pages:           1"),
        "{size}"
    );
    for model in ["", "epson-lx-350", "epson-lq-590", TM] {
        let (stream, arguments) = match model {
            "" => (receipt.clone(), String::new()),
            _ => (encode(model, "", &receipt), format!("--model {model}")),
        };
        let text = run(&format!("pinfeed preview -o Format=txt {arguments}"), &stream).text();
        assert!(lines_of(&text).contains(&"Crème 12.50".into()), "{model}: {text}");
        let codes = scanned(&arguments, &stream);
        assert!(codes.contains("4006381333931") && codes.contains("/r/42"), "{model}: {codes}");
        let report = inspect(&arguments, &stream);
        assert_eq!(report["warnings"], serde_json::json!([]), "{model}");
        assert_eq!(report.to_string().contains("drawer"), [TM, ""].contains(&model));
    }
}

#[test]
#[ignore = "needs receiptline; `make test` fetches it"]
fn receiptline_is_read_and_its_impact_receipts_pass_unchanged() {
    let impact = client("receiptline impact 33");
    assert_eq!(encode(TM, "", &impact), impact);
    for receipt in [client("receiptline escpos 48"), client("receiptline generic 42"), impact] {
        for stream in [encode(TM, "Translate=Always", &receipt), encode(FX, "", &receipt), receipt]
        {
            let lines = lines_of(&printed_text(&stream));
            for line in ["Broccoli 2 2.00", "TOTAL 13.00", "Cash 20.00"] {
                assert!(lines.contains(&line.into()), "{lines:?}");
            }
        }
    }
}

#[test]
fn ghostscripts_microline_graphics_keep_their_place_on_an_epson() {
    let document = pdf(612.0, 792.0, |context| {
        context.rectangle(144.0, 144.0, 72.0, 36.0);
        context.fill()
    });
    for resolution in [72, 144] {
        let stream = ghostscript(&format!("-sDEVICE=oki182 -r{resolution}"), &document);
        assert_eq!(inspect("", &stream)["language"], "Oki Microline");
        let own = Picture::of(&run("pinfeed preview", &stream).ok());
        let translated =
            Picture::of(&run("pinfeed preview", encode("epson-lq-590", "", &stream)).ok());
        let places = || (0..400).step_by(2).flat_map(|x| (0..300).step_by(2).map(move |y| (x, y)));
        assert!(places().filter(|&place| own.has_ink_near(place, 0)).count() > 500);
        for (one, other) in [(&own, &translated), (&translated, &own)] {
            assert!(
                places().all(|place| !one.has_ink_near(place, 0) || other.has_ink_near(place, 2))
            );
        }
    }
}

#[test]
fn a_stream_that_cannot_be_translated_stops_and_has_its_language_named() {
    let stream = b"\x1bT16\x1bG0002ab\x1b\"\r\n";
    let outcome = run(&format!("pinfeed encode --model {FX}"), stream);
    outcome.fails(1, "ImageWriter");
    outcome.fails(1, "InputLanguage");
    assert_eq!(encode(FX, "Translate=Never", stream), stream);
}
#[test]
fn a_pdf_receipt_has_its_red_figure_in_red() {
    let document = pdf(215.4, 100.0, |context| {
        font(context, "Liberation Mono", 9.0, false);
        write(context, 30.0, 20.0, 0.0, "Refund")?;
        context.set_source_rgb(0.9, 0.0, 0.0);
        write(context, 120.0, 20.0, 0.0, "-12.50")
    });
    let stream = encode(TM, "Ribbon=BlackRed PdfText=Printer", &document);
    let at = |bytes: &[u8]| stream.windows(bytes.len()).position(|own| own == bytes).unwrap();
    assert!([b"\x1br\x01", &b"-12.50"[..], b"\x1br\0", b"Refund"].map(at).is_sorted());
    let drawn = encode(TM, "Ribbon=BlackRed PdfText=Graphics", &document);
    let colours = inspect("", drawn)["commands"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|command| command["name"] == "ESC r")
        .count();
    assert!(colours >= 2);
}

#[test]
fn underscores_over_a_word_leave_it_whole_and_a_table_may_change_ascii() {
    let preview = run("pinfeed preview", "Payment due\r___________\r\n").ok();
    assert_eq!(
        Vec::from_iter(words(&preview).into_iter().map(|word| word.text)),
        ["Payment", "due"]
    );
    let table = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&table, "0x5E 0x010C\n").unwrap();
    let line = format!("pinfeed preview -o Format=txt -o CodePage={}", table.path().display());
    assert!(run(&line, "RA^UN").text().contains("RAČUN"));
}

#[test]
fn text_keeps_a_soft_hyphen_that_is_a_minus_and_a_terminals_moves() {
    let text =
        printed_text(encode(FX, "", "Saldo \u{AD}120 Kon\u{AD}to\nName\x1b[10G12.00\x1b[2C7\n"));
    assert_eq!(text.trim(), "Saldo -120 Konto\nName     12.00  7");
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn lp_prints_a_thermal_receipt_and_a_text_on_the_receipt_printer() {
    let cups = Scheduler::start();
    cups.add_preview_queue("till", TM, "txt", "");
    let thermal = b"\x1b@\x1d!\x11Tea\n\x1dv0\0\x01\0\x01\0\xff\x1dVB\0";
    for document in [&thermal[..], b"Tea\n"] {
        assert_eq!(String::from_utf8(cups.print("-d till", document)).unwrap().trim(), "Tea");
    }
}

#[test]
fn a_receipt_printers_test_page_has_a_ruler_as_wide_as_each_roll() {
    for (roll, columns) in [("76x297mm", 40), ("69.5x297mm", 36), ("57x297mm", 30)] {
        let stream = run(&format!("pinfeed test-page --model {TM} -o PageSize={roll}"), "").ok();
        let text = run(&format!("pinfeed preview --model {TM} -o Format=txt"), stream).text();
        assert!(text.lines().any(|line| line == &"1234567890".repeat(4)[..columns]), "{text}");
    }
}

#[test]
fn what_closes_an_optimised_stream_is_no_page() {
    let stream = b"\x1b@a\r\x0cb\r\x0c\x1b@";
    let line = format!("pinfeed encode --model {FX} -o Translate=Always -o page-ranges=3");
    let outcome = run(&line, stream);
    assert!(outcome.errors.contains("select none of the 2 page(s)"), "{}", outcome.errors);
    assert!(outcome.out.is_empty());
}

#[test]
#[ignore = "needs zbarimg; `make test` installs it"]
fn codabar_scans_with_each_of_its_characters() {
    for code in ["B123456B", "C123456D", "A12+34-$:/.A"] {
        let receipt = format!("\x1b@\x1dw\x02\x1dk\x06{code}\0\n\x1dV\0");
        assert_eq!(scanned("", receipt.as_bytes()).trim(), format!("Codabar:{code}"));
    }
}

#[test]
fn text_with_terminal_sequences_is_previewed_as_it_prints() {
    let text = run("pinfeed preview -o Format=txt", "\x1b[4w\x1b[1mStock\x1b[0m list\r\n").text();
    assert_eq!(text.trim(), "Stock list");
}
