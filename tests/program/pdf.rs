//! PDF in the printer's fonts, checked against poppler's reading of the source.

use crate::documents::{self, font, pdf, write};
use crate::picture::Picture;
use crate::tools::*;
use cairo::Context;

/// The printer's words, with box characters kept apart from them.
fn printed_words(stream: &[u8]) -> Vec<Word> {
    let without_borders: Vec<u8> = inspect("", stream)["commands"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|command| {
            let [offset, length] =
                ["offset", "length"].map(|field| command[field].as_u64().unwrap() as usize);
            stream[offset..offset + length].iter().map(move |&byte| {
                if byte == 0xB3 && command["name"] == "text" { b' ' } else { byte }
            })
        })
        .collect();
    words(&run("pinfeed preview -o Look=Clean", without_borders).ok())
}

/// The same word, with its start or its end within a cell of the source's.
fn stands_for(word: &Word, source: &Word) -> bool {
    let cell = (word.right - word.left) / word.text.len() as f64 + 0.2;
    let nearer_edge = (source.left - word.left).abs().min((source.right - word.right).abs());
    source.text == word.text && (source.middle - word.middle).abs() < 3.0 && nearer_edge <= cell
}

#[test]
fn each_word_lands_within_a_cell_and_no_other_ink_goes_missing() {
    let invoice = documents::invoice();
    let (wanted, source) = (words(&invoice), Picture::of(&invoice));
    for (model, least_share) in
        [(FX, 98), ("epson-lq-590", 98), ("printronix-s828-ibm", 80), ("epson-rx-80", 70)]
    {
        let stream = encode(model, "print-quality=3", &invoice);
        let got = printed_words(&stream);
        for word in &got {
            assert!(
                wanted.iter().any(|source| stands_for(word, source)),
                "{model}: {word:?} is misplaced"
            );
        }
        assert!(
            (wanted.len() * least_share / 100..=wanted.len()).contains(&got.len()),
            "{model}: {} of {} words",
            got.len(),
            wanted.len()
        );

        let replaced: Vec<&Word> = wanted
            .iter()
            .filter(|source| got.iter().any(|word| stands_for(word, source)))
            .collect();
        let is_replaced = |&(x, y): &(i32, i32)| {
            replaced.iter().any(|word| {
                (word.left - 2.0..word.right + 1.0).contains(&x.into())
                    && (word.middle - f64::from(y)).abs() < 7.0
            })
        };
        let print = Picture::of_stream(&stream);
        assert_eq!(
            source.ink().filter(|&at| !print.has_ink_near(at, 2)).find(|at| !is_replaced(at)),
            None,
            "{model}"
        );
    }
}

#[test]
fn numbers_stay_right_aligned_and_centred_text_centred() {
    let got = printed_words(&encode(FX, "print-quality=3", documents::invoice()));
    let amounts: Vec<&Word> = got
        .iter()
        .filter(|word| word.left > 485.0 && (135.0..555.0).contains(&word.middle))
        .collect();
    assert!(
        amounts.len() == 30 && amounts.iter().all(|word| (word.right - 562.0).abs() < 0.7),
        "{amounts:?}"
    );
    let last_line: Vec<&Word> = got.iter().filter(|word| word.middle > 620.0).collect();
    assert!((last_line[0].left.midpoint(last_line[4].right) - 306.0).abs() < 1.5, "{last_line:?}");
}

fn page(draw: impl FnOnce(&Context) -> Result<(), cairo::Error>) -> Vec<u8> {
    pdf(612.0, 216.0, |context| {
        font(context, "Liberation Sans", 10.0, false);
        write(context, 72.0, 30.0, 0.0, "plain")?;
        draw(context)
    })
}

#[test]
fn what_cannot_be_stood_in_for_stays_as_it_looks() {
    let hidden = |context: &Context| write(context, 72.0, 100.0, 0.0, "secret words");
    let cover = |context: &Context, grey: f64, width: f64| {
        context.set_source_rgb(grey, grey, grey);
        context.rectangle(70.0, 88.0, width, 16.0);
        context.fill()
    };
    let after = |prepare: fn(&Context)| {
        page(|context| {
            prepare(context);
            hidden(context)
        })
    };
    let cases = [
        ("large", after(|c| c.set_font_size(24.0))),
        ("tiny", after(|c| c.set_font_size(5.0))),
        ("turned", after(|c| c.rotate(0.1))),
        (
            "clipped",
            after(|c| {
                c.rectangle(0.0, 0.0, 600.0, 97.0);
                c.clip();
            }),
        ),
        ("under white", page(|c| hidden(c).and_then(|()| cover(c, 1.0, 90.0)))),
        ("partly under white", page(|c| hidden(c).and_then(|()| cover(c, 1.0, 20.0)))),
        ("blacked out", page(|c| hidden(c).and_then(|()| cover(c, 0.0, 90.0)))),
        (
            "white on black",
            page(|c| {
                cover(c, 0.0, 90.0)
                    .map(|()| c.set_source_rgb(1.0, 1.0, 1.0))
                    .and_then(|()| hidden(c))
            }),
        ),
        (
            "struck out",
            page(|c| {
                hidden(c).map(|()| c.rectangle(70.0, 96.5, 70.0, 0.8)).and_then(|()| c.fill())
            }),
        ),
    ];
    for (name, document) in cases {
        let stream = encode(FX, "PdfText=Printer", &document);
        assert_eq!(printed_text(&stream).trim(), "plain", "{name}");
        assert!(
            Picture::of_stream(&stream)
                .below(40)
                .matches(&Picture::of(&document).below(40), (0, 0)),
            "{name}"
        );
    }
}

/// A PDF with the standard fonts, as report generators write them.
fn hand_written(contents: &str, page_entries: &str) -> Vec<u8> {
    let fonts: String = ["Helvetica", "Times-BoldItalic", "Courier"]
        .iter()
        .map(|name| format!("/{name} << /Type /Font /Subtype /Type1 /BaseFont /{name} >>"))
        .collect();
    let loose = format!(
        "%PDF-1.4\n1 0 obj << /Type /Catalog /Pages 2 0 R >> endobj\n2 0 obj << /Type /Pages /Count 1 /Kids [3 0 R] >> endobj\n\
         3 0 obj << /Type /Page /Parent 2 0 R /MediaBox [0 0 612 216] /Contents 4 0 R /Resources << /Font << {fonts} >> >> {page_entries} >> endobj\n\
         4 0 obj << /Length {} >> stream\n{contents}\nendstream endobj\ntrailer << /Root 1 0 R /Size 5 >>\n",
        contents.len()
    );
    with_qpdf("--warning-exit-0", loose.as_bytes())
}

fn with_qpdf(arguments: &str, pdf: &[u8]) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, pdf).unwrap();
    run(&format!("qpdf {arguments} {} -", file.path().display()), "").ok()
}

const MIXED: &str = "BT 72 180 Td /Helvetica 10 Tf (upright) Tj 0 -20 Td /Times-BoldItalic 11 Tf (bold italic print) Tj \
                     0 -20 Td /Courier 9 Tf (fixed  pitch) Tj 0 -20 Td /Helvetica 10 Tf 3 Tr (invisible) Tj ET";

#[test]
fn quality_decides_which_text_the_printer_sets() {
    for (options, expected) in [
        ("print-quality=3", "upright bold italic print fixed pitch"),
        ("print-quality=4", "fixed pitch"),
        ("print-quality=5", ""),
        ("print-quality=5 PdfText=Printer", "upright bold italic print fixed pitch"),
        ("print-quality=3 PdfText=Graphics", ""),
    ] {
        let text = printed_text(encode(FX, options, hand_written(MIXED, "")));
        assert_eq!(text.split_whitespace().collect::<Vec<_>>().join(" "), expected, "{options}");
    }
}

#[test]
fn styles_carry_over_and_monospaced_text_keeps_its_grid() {
    let stream = encode(FX, "print-quality=3", hand_written(MIXED, ""));
    let fonts = run("pdffonts -", run("pinfeed preview -o Look=Clean", &stream).ok()).text();
    assert!(fonts.contains("BoldItalic"), "{fonts}");
    let last = printed_words(&stream).pop().unwrap();
    assert!(
        (last.left - (72.0 + 7.0 * 5.4)).abs() < 0.3
            && (last.right - (72.0 + 12.0 * 5.4)).abs() < 0.7,
        "{last:?}"
    );
}

#[test]
fn what_the_library_passes_over_is_drawn_by_ghostscript() {
    let note = "/Annots [<< /Type /Annot /Subtype /Square /F 4 /Rect [300 50 400 100] /C [0] /BS << /W 3 >> >>]";
    let outcome = run(&format!("pinfeed encode --model {FX}"), hand_written(MIXED, note));
    outcome.fails(0, "Ghostscript draws it");
    assert!(Picture::of_stream(&outcome.out).has_ink_near((399, 140), 2));
}

#[test]
fn a_page_too_large_for_the_form_is_shrunk_and_ink_out_of_reach_is_reported() {
    let black = hand_written("0 0 612 216 re f", "");
    let [left, top, right, bottom] =
        Picture::of_stream(&encode(FX, "PageSize=Custom.306x200", black)).bounds();
    assert!((right - left - 306).abs() <= 2 && (bottom - top - 108).abs() <= 2);
    run(&format!("pinfeed encode --model {FX}"), hand_written("2 100 30 5 re f", ""))
        .fails(0, "cannot reach");
    assert_eq!(
        run(
            &format!("pinfeed encode --model {FX} -o fit-to-page"),
            hand_written("2 100 30 5 re f", "")
        )
        .errors,
        ""
    );
}

#[test]
fn an_encrypted_or_broken_file_gets_a_clear_message() {
    let line = format!("pinfeed encode --model {FX}");
    run(&line, with_qpdf("--encrypt open owner 256 --", &documents::invoice()))
        .fails(1, "needs a password");
    run(&line, "%PDF-1.7\nnothing here").fails(1, "damaged");
}

#[test]
fn a_pdf_cut_anywhere_prints_with_a_warning_or_is_refused() {
    let whole = hand_written(MIXED, "");
    for length in (8..whole.len() - 7).step_by(whole.len() / 25) {
        let outcome = run(&format!("pinfeed encode --model {FX}"), &whole[..length]);
        assert!(
            matches!(outcome.code, Some(0 | 1)) && outcome.errors.contains("PDF"),
            "{length}: {}",
            outcome.errors
        );
    }
}
