//! Delivery notes in eight scripts, read back from their previews, and double-byte streams.

use crate::languages::{LANGUAGES, Language, WIDTHS};
use crate::tools::{FX, encode, inspect, printed_text, run, words};
use image::GenericImageView;
use std::io::Cursor;

const LQ: &str = "epson-lq-590";
const ROWS: usize = 4;
/// Pixels per inch of the picture that is read.
const RESOLUTION: u32 = 300;

/// The share of the letters of the goods' names that Tesseract finds, in order.
fn read_back(language: &Language, model: &str, stream: &[u8]) -> f64 {
    let options = format!("--model {model} -o Format=png -o Look=Clean -o Resolution={RESOLUTION}");
    let page =
        image::load_from_memory(&run(&format!("pinfeed preview {options}"), stream).ok()).unwrap();
    // The first column of the table, inside its borders; the head starts 1/4 in from the edge.
    let cell = RESOLUTION / 10;
    let line = RESOLUTION / 6;
    let names = page.view(
        cell * 7 / 2,
        line * 5 - line / 4,
        cell * (WIDTHS[0] as u32 - 1),
        line * ROWS as u32 + line / 3,
    );
    let mut picture = Cursor::new(Vec::new());
    names.to_image().write_to(&mut picture, image::ImageFormat::Png).unwrap();
    let reader = format!("env OMP_THREAD_LIMIT=1 tesseract - - --psm 6 -l {}", language.code);
    let letters = |text: &str| text.split_whitespace().collect::<String>();
    let read = letters(&run(&reader, picture.into_inner()).text());
    println!("{} on {model}: {read}", language.code);
    strsim::normalized_levenshtein(&read, &letters(&language.goods.concat()))
}

#[test]
fn each_script_keeps_its_columns_and_reads_back_on_both_heads() {
    let mut poor = Vec::new();
    for (model, least) in [(FX, 0.6), (LQ, 0.8)] {
        for language in &LANGUAGES {
            let printed =
                run(&format!("pinfeed encode --model {model}"), language.delivery_note(ROWS));
            assert_eq!(printed.errors, "", "{}", language.code);
            let stream = printed.ok();
            let text =
                run(&format!("pinfeed preview --model {model} -o Format=txt"), &stream).text();
            let borders = |line: &str| -> Vec<usize> {
                line.chars()
                    .enumerate()
                    .filter(|found| found.1 == '│')
                    .map(|found| found.0)
                    .collect()
            };
            let rows: Vec<&str> = text.lines().filter(|line| line.starts_with('│')).collect();
            assert_eq!(
                rows.iter().map(|row| borders(row)).collect::<Vec<_>>(),
                [[0, 27, 40, 55]; ROWS + 1]
            );
            assert!(rows[2].ends_with("│         43 │       117.69 │"), "{}", rows[2]);
            let share = read_back(language, model, &stream);
            println!("{share:.2}");
            poor.extend((share < least).then_some((language.code, model, share)));
        }
    }
    assert_eq!(poor, []);
}

#[test]
fn one_message_names_a_character_that_no_font_has_and_a_package() {
    let outcome = run(&format!("pinfeed encode --model {LQ} -o Force"), "\u{3FFFD}\u{3FFFD} 5");
    assert_eq!(outcome.errors.lines().count(), 1, "{}", outcome.errors);
    assert!(outcome.errors.contains("U+3FFFD") && outcome.errors.contains("fonts-noto-core"));
    assert_eq!(printed_text(outcome.ok()), "???? 5\n");
}
#[test]
fn a_legacy_encoding_is_the_options_or_that_of_the_printers_font() {
    let note = LANGUAGES[0].delivery_note(ROWS);
    let file = encoding_rs::GBK.encode(&note).0;
    let unnamed = run(&format!("pinfeed encode --model {LQ}"), &file);
    unnamed.fails(1, "pinfeed: line 1 has bytes that are not UTF-8");
    assert_eq!(unnamed.errors.lines().count(), 2, "{}", unnamed.errors);
    for options in ["InputEncoding=GBK", "DoubleByte=GB"] {
        assert_eq!(encode(LQ, options, &file), encode(LQ, options, &note));
    }
}
#[test]
fn a_double_byte_stream_asks_for_its_set_and_its_preview_can_be_searched() {
    for (language, set) in LANGUAGES.iter().zip(["GB", "JIS", "KS"]) {
        let stream = encode(LQ, &format!("DoubleByte={set}"), language.delivery_note(ROWS));
        run("pinfeed preview", &stream).fails(0, "give DoubleByte");
        let preview = format!("pinfeed preview -o DoubleByte={set}");
        let text = run(&format!("{preview} -o Format=txt"), &stream).text();
        assert_eq!(text, language.delivery_note(ROWS), "{set}");
        let found: String =
            words(&run(&preview, &stream).ok()).into_iter().map(|word| word.text).collect();
        assert!(found.contains(language.title), "{found}");
    }
}
#[test]
fn the_parameters_of_fs_commands_are_neither_printed_nor_obeyed() {
    let stream = b"\x1b@\x1cS\x00\x0c\x1c&\x1c!\x0c\x1c-\x01\xCB\xCD\xBB\xF5\xB5\xA5\x1c!\x00\x1ckA\x1c. 7\r\n";
    assert_eq!(run("pinfeed preview -o Format=txt -o DoubleByte=GB", stream).text(), "送货单 7\n");
    assert_eq!(inspect("-o DoubleByte=GB", stream)["warnings"], serde_json::json!([]));
}

#[test]
fn a_stream_that_does_not_tell_takes_the_option() {
    let preview = |option: &str, stream: &[u8]| {
        run(&format!("pinfeed preview -o Format=txt -o {option}"), stream).text()
    };
    assert_eq!(preview("DoubleByte=Big5", b"\x1b@\xA4\x40\r\n"), "一\n");
    assert_eq!(preview("DoubleByte=JIS", b"\x1b@\x1c&\x30\x21\x00A\x1c.\r\n"), "亜A\n");
    assert_eq!(preview("CodePage=874", b"\x1b@\xB4\xD7\xE8\xC1  2\r\n"), "ดื่ม  2\n");
    run(&format!("pinfeed encode --model {FX} -o DoubleByte=GB"), "x").fails(2, "only 24-pin");
}
