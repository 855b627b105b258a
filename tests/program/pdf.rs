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

/// The same word on the same line. A phrase is evenly spaced, so its later words drift.
fn stands_for(word: &Word, source: &Word) -> bool {
    source.text == word.text
        && (source.middle - word.middle).abs() < 3.0
        && (source.left - word.left).abs() < 0.3 * source.left
}

#[test]
fn each_word_lands_on_its_line_and_no_other_ink_goes_missing() {
    let invoice = documents::invoice();
    let wanted = words(&invoice);
    let source = Picture::of(&invoice);
    for (model, least_share) in
        [(FX, 98), ("epson-lq-590", 98), ("printronix-s828-ibm", 80), ("epson-rx-80", 70)]
    {
        let stream = encode(model, "PdfText=Printer", &invoice);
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
    let got = printed_words(&encode(FX, "PdfText=Printer", documents::invoice()));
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
        ("turned", after(|c| c.rotate(0.1))),
        (
            "clipped",
            after(|c| {
                c.rectangle(0.0, 0.0, 600.0, 97.0);
                c.clip();
            }),
        ),
        ("under white", page(|c| hidden(c).and_then(|()| cover(c, 1.0, 90.0)))),
        ("blacked out", page(|c| hidden(c).and_then(|()| cover(c, 0.0, 90.0)))),
    ];
    let partly_covered = page(|c| hidden(c).and_then(|()| cover(c, 1.0, 20.0)));
    assert!(printed_text(encode(FX, "PdfText=Printer", partly_covered)).ends_with(" et words\n"));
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

pub fn with_qpdf(arguments: &str, pdf: &[u8]) -> Vec<u8> {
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
        let text = printed_text(encode(
            "epson-lq-590",
            options,
            hand_written(&MIXED.replace("Courier 9", "Courier 12").replace("0 -20", "0 -30"), ""),
        ));
        assert_eq!(text.split_whitespace().collect::<Vec<_>>().join(" "), expected, "{options}");
    }
}

#[test]
fn styles_carry_over_and_monospaced_text_keeps_its_grid() {
    let stream = encode(FX, "PdfText=Printer", hand_written(MIXED, ""));
    let listing = run("pinfeed inspect", &stream).text();
    // Bold, italic and condensed.
    assert!(listing.contains(&format!("pitch and style {}", 0x08 | 0x40 | 0x04)), "{listing}");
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
    let at_edge = hand_written("2 100 30 5 re f", "");
    run(&format!("pinfeed encode --model {FX} -o print-scaling=none"), &at_edge)
        .fails(1, "out of the head's reach");
    let [left, _, right, _] = Picture::of_stream(&encode(FX, "", at_edge)).bounds();
    assert!(left == 18 && (right - 48).abs() <= 1, "{left} to {right}");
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

#[test]
fn a_dense_tinted_form_prints_faster_than_its_picture_and_keeps_its_rules() {
    let waybill = documents::waybill();
    for model in [FX, "epson-lq-590"] {
        let seconds = |stream: &[u8]| {
            inspect(&format!("--model {model}"), stream)["seconds"].as_f64().unwrap()
        };
        let [draft, normal, high] = ["3", "4", "5"]
            .map(|quality| encode(model, &format!("print-quality={quality}"), &waybill));
        assert!(
            seconds(&draft) < seconds(&normal) && seconds(&normal) < seconds(&high) / 2.0,
            "{model}"
        );
        let print = Picture::of_stream(&normal);
        assert!(
            (140..500).all(|y| print.has_ink_near((300, y), 1))
                && !print.has_ink_near((260, 162), 4),
            "{model}"
        );
    }
}

#[test]
fn a_glyph_that_is_not_what_it_claims_to_be_prints_as_drawn() {
    let map = "/CIDInit /ProcSet findresource begin 12 dict begin begincmap 1 begincodespacerange <00> <FF> endcodespacerange \
               1 beginbfchar <38> <0033> endbfchar endcmap end end";
    let lying = format!(
        "%PDF-1.4\n1 0 obj << /Type /Catalog /Pages 2 0 R >> endobj\n2 0 obj << /Type /Pages /Count 1 /Kids [3 0 R] >> endobj\n\
        3 0 obj << /Type /Page /Parent 2 0 R /MediaBox [0 0 612 216] /Contents 4 0 R /Resources << /Font << /F << /Type /Font /Subtype /Type1 \
        /BaseFont /Helvetica /ToUnicode 5 0 R >> >> >> >> endobj\n4 0 obj << /Length 38 >> stream\nBT 72 180 Td /F 10 Tf (1,380.00) Tj ET\nendstream endobj\n\
        5 0 obj << /Length {} >> stream\n{map}\nendstream endobj\ntrailer << /Root 1 0 R /Size 6 >>\n",
        map.len()
    );
    let text = printed_text(encode(
        FX,
        "PdfText=Printer",
        with_qpdf("--warning-exit-0", lying.as_bytes()),
    ));
    assert!(["", "1,380.00"].contains(&text.trim()), "{text}");
}

#[test]
fn a_chinese_font_that_is_only_named_is_taken_from_the_system() {
    let font = "/Resources << /Font << /F << /Type /Font /Subtype /Type0 /BaseFont /STSong-Light /Encoding /UniGB-UCS2-H /DescendantFonts [<< \
        /Type /Font /Subtype /CIDFontType0 /BaseFont /STSong-Light /CIDSystemInfo << /Registry (Adobe) /Ordering (GB1) /Supplement 2 >> \
        /FontDescriptor << /Type /FontDescriptor /FontName /STSong-Light /Flags 6 >> >>] >> >> >>";
    // A single level stroke, and then three.
    let document = hand_written("BT 72 150 Td /F 40 Tf <4E004E09> Tj ET", font);
    let print = Picture::of_stream(&encode("epson-lq-590", "", document));
    let strokes = |x: i32| {
        (1..216)
            .filter(|&y| print.has_ink_near((x, y), 0) && !print.has_ink_near((x, y - 1), 0))
            .count()
    };
    assert_eq!([92, 132].map(strokes), [1, 3]);
}

#[test]
fn text_from_cups_own_texttopdf_can_be_set_by_the_printer() {
    let file = tempfile::Builder::new().suffix(".txt").tempfile().unwrap();
    std::fs::write(&file, "Invoice 40213\nTotal 1,380.00\n").unwrap();
    let converted =
        run(&format!("/usr/sbin/cupsfilter -m application/pdf {}", file.path().display()), "").ok();
    let text = printed_text(encode(FX, "PdfText=Printer", converted));
    assert_eq!(
        text.split_whitespace().collect::<Vec<_>>(),
        ["Invoice", "40213", "Total", "1,380.00"]
    );
}

#[test]
fn a_fine_bar_code_beside_a_frame_decodes_at_every_quality() {
    // Interleaved 2 of 5: each digit has two wide parts in five.
    let digits =
        ["nnwwn", "wnnnw", "nwnnw", "wwnnn", "nnwnw", "wnwnn", "nwwnn", "nnnww", "wnnwn", "nwnwn"];
    let pair = |pair: [usize; 2]| {
        digits[pair[0]].chars().zip(digits[pair[1]].chars()).flat_map(<[char; 2]>::from)
    };
    let parts = "nnnn"
        .chars()
        .chain([[3, 5], [6, 8], [0, 9], [1, 2]].into_iter().flat_map(pair))
        .chain("wnn".chars());
    let mut x = 72.0;
    // The frame leaves it ten modules of paper.
    let mut contents = String::from("60.5 60 0.5 110 re f ");
    for (index, part) in parts.enumerate() {
        let width = if part == 'w' { 3.0 } else { 1.0 };
        contents +=
            &if index % 2 == 0 { format!("{x} 100 {width} 30 re f ") } else { String::new() };
        x += width;
    }
    for (model, quality) in
        [FX, "epson-lq-590"].into_iter().flat_map(|model| [3, 4, 5].map(|quality| (model, quality)))
    {
        let stream =
            encode(model, &format!("print-quality={quality}"), hand_written(&contents, ""));
        let picture =
            run("pdftoppm -r 300 -gray -singlefile -png -", run("pinfeed preview", stream).ok())
                .ok();
        let file = tempfile::Builder::new().suffix(".png").tempfile().unwrap();
        std::fs::write(&file, picture).unwrap();
        assert_eq!(
            run(&format!("zbarimg -q --nodbus {}", file.path().display()), "").text(),
            "I2/5:35680912\n",
            "{model} at {quality}"
        );
    }
}

#[test]
fn notes_are_printed_as_their_flags_say_and_a_user_unit_scales_the_page() {
    let with_note = |flags: u8| {
        let note = format!(
            "/Annots [<< /Type /Annot /Subtype /Square /F {flags} /Rect [300 50 400 100] /C [0] /BS << /W 3 >> >>]"
        );
        Picture::of_stream(&encode(FX, "", hand_written(MIXED, &note))).has_ink_near((399, 140), 2)
    };
    assert_eq!([0, 4 + 32].map(with_note), [false, true]);
    let doubled = encode(FX, "PageSize=Letter", hand_written("20 100 36 36 re f", "/UserUnit 2"));
    let [left, _, right, _] = Picture::of_stream(&doubled).bounds();
    assert!((right - left - 72).abs() <= 2);
}

#[test]
fn the_time_is_shared_out_between_what_the_page_has() {
    let line = format!("pinfeed check --json --model {FX}");
    let report: serde_json::Value =
        serde_json::from_slice(&run(&line, documents::invoice()).ok()).unwrap();
    let uses = report["seconds_by_use"].as_object().unwrap();
    let sum: f64 = uses.values().map(|seconds| seconds.as_f64().unwrap()).sum();
    assert!((sum - report["seconds"].as_f64().unwrap()).abs() < 0.1, "{report}");
    for name in ["feeds", "turns", "type", "level_rules", "upright_rules"] {
        assert!(uses[name].as_f64().unwrap() > sum / 100.0, "{name}: {uses:?}");
    }
    assert!(uses["other_graphics"].as_f64().unwrap() < sum / 100.0, "{uses:?}");
}

#[test]
fn a_run_has_the_same_bytes_on_one_processor_as_on_all_and_a_page_the_same_dots_alone() {
    let run_of_pages = crate::stationery::run(40);
    let line = format!("pinfeed encode --model {FX} -o page-ranges=2-9,12-");
    let on_all = run(&line, &run_of_pages).ok();
    assert!(on_all == run(&format!("taskset 1 {line}"), &run_of_pages).ok());
    let picture = |options: &str, stream: Vec<u8>| {
        run(&format!("pinfeed preview --model {FX} -o Format=png -o Look=Clean {options}"), stream)
            .ok()
    };
    assert!(
        picture("-o page-ranges=37", on_all)
            == picture("", encode(FX, "page-ranges=40", &run_of_pages))
    );
}

#[test]
fn a_page_of_tiny_type_is_no_slower_than_its_picture_in_two_strokes_a_band() {
    let text = "Claims for 1,480.15 of shortage or damage must be made in writing. ".repeat(3);
    let document = pdf(612.0, 792.0, |context| {
        font(context, "Liberation Sans", 5.5, false);
        (0..115).try_for_each(|row| write(context, 40.0, 40.0 + 6.2 * f64::from(row), 0.0, &text))
    });
    let raster =
        ghostscript("-sDEVICE=cups -r120x72 -dcupsColorSpace=3 -dcupsBitsPerColor=1", &document);
    let seconds = |stream| inspect(&format!("--model {FX}"), stream)["seconds"].as_f64().unwrap();
    let picture = encode(FX, "Direction=Bidirectional", raster);
    // The stock driver sends each band of this picture twice.
    assert!(seconds(&encode(FX, "", &document)) < 2.0 * seconds(&picture));
}
