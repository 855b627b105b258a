//! Previews of other drivers' streams, and each look and format.

use crate::documents::{self, font, pdf, write};
use crate::picture::Picture;
use crate::tools::*;

fn source() -> Vec<u8> {
    pdf(612.0, 792.0, |context| {
        font(context, "Liberation Sans", 30.0, true);
        write(context, 90.0, 130.0, 0.0, "Register")?;
        write(context, 500.0, 600.0, 1.0, "check")?;
        context.rectangle(80.0, 90.0, 440.0, 540.0);
        context.stroke()
    })
}

/// Each driver has its own idea of where the paper's corner is.
#[track_caller]
fn assert_shows_source(stream: &[u8], printer: (&str, i32), name: &str) {
    let report = inspect("", stream);
    assert_eq!(
        (&report["language"], &report["pins"], &report["pages"]),
        (&printer.0.into(), &printer.1.into(), &1.into()),
        "{name}"
    );
    let wanted = Picture::of(&source());
    let got = Picture::of_stream(stream);
    assert!(
        wanted.matches(
            &got,
            (wanted.bounds()[0] - got.bounds()[0], wanted.bounds()[1] - got.bounds()[1])
        ),
        "{name}: {:?}",
        got.bounds()
    );
}

#[test]
fn ghostscripts_streams_are_detected_and_show_their_source() {
    for (device, printer) in [
        ("epson", ("ESC/P", 9)),
        ("eps9high", ("ESC/P", 9)),
        ("eps9mid", ("ESC/P", 9)),
        ("epsonc", ("ESC/P", 24)),
        ("lq850", ("ESC/P", 24)),
        ("necp6", ("ESC/P", 24)),
        ("ap3250", ("ESC/P2", 24)),
        ("st800", ("ESC/P2", 24)),
        ("ibmpro", ("IBM Proprinter", 9)),
        ("okiibm", ("IBM Proprinter", 9)),
    ] {
        assert_shows_source(
            &ghostscript(&format!("-sDEVICE={device}"), &source()),
            printer,
            device,
        );
    }
}

#[test]
fn the_stock_cups_drivers_streams_are_detected_and_show_their_source() {
    let folder = tempfile::tempdir().unwrap();
    let here = |line: &str, input: &[u8]| feed(command(line).current_dir(&folder), input).ok();
    here("ppdc -d . /usr/share/cups/drv/sample.drv", b"");
    std::fs::write(folder.path().join("source.pdf"), source()).unwrap();
    for (ppd, resolution, pins) in [("epson9.ppd", "120x72dpi", 9), ("epson24.ppd", "180dpi", 24)] {
        let raster = here(
            &format!(
                "/usr/sbin/cupsfilter -p {ppd} -m application/vnd.cups-raster -o Resolution={resolution} source.pdf"
            ),
            b"",
        );
        assert_shows_source(
            &here(
                &format!("env PPD={ppd} /usr/lib/cups/filter/rastertoepson 1 user title 1 x=y"),
                &raster,
            ),
            ("ESC/P", pins),
            ppd,
        );
    }
}

#[test]
fn text_can_be_searched_in_both_looks_even_with_no_fonts_installed() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("fonts.conf"), "<fontconfig/>").unwrap();
    for (look, has_fonts) in [("Dots", true), ("Clean", true), ("Dots", false), ("Clean", false)] {
        let mut preview = command(&format!("pinfeed preview -o Look={look} -o CodePage=850"));
        if !has_fonts {
            preview.env("FONTCONFIG_FILE", folder.path().join("fonts.conf"));
        }
        let pdf = feed(&mut preview, b"\n\x1bEK\x9bbenhavn\x1bF f\x81r cre\x08^pe\r\n").ok();
        assert_eq!(
            words(&pdf).into_iter().map(|word| word.text).collect::<Vec<_>>(),
            ["København", "für", "crêpe"],
            "{look}"
        );
        let [left, top, right, bottom] = Picture::of(&pdf).bounds();
        assert!(
            (18..21).contains(&left) && (151..157).contains(&right) && top >= 11 && bottom <= 22,
            "{look}: {left} {top} {right} {bottom}"
        );
    }
}

#[test]
fn the_same_stream_gives_the_same_file() {
    let stream = encode(FX, "print-quality=3", documents::invoice());
    for format in ["pdf", "png", "svg", "txt"] {
        let line = format!("pinfeed preview -o Format={format}");
        assert!(run(&line, &stream).ok() == run(&line, &stream).ok(), "{format}");
    }
    assert!(!run("pinfeed preview -o Format=svg", "<script>").text().contains("<script"));
}

#[test]
fn pages_get_numbered_files_and_blank_forms_at_the_ends_are_dropped() {
    for (options, expected) in [("", 3), ("-o BlankForms=Keep", 5)] {
        let folder = tempfile::tempdir().unwrap();
        feed(
            command(&format!("pinfeed preview -o Resolution=20 {options} --output p.png"))
                .current_dir(&folder),
            "\x0ca\x0c\x0cb\x0c\x0c",
        )
        .ok();
        assert_eq!(
            names_in(folder.path()),
            (1..=expected).map(|page| format!("p-{page}.png")).collect::<Vec<_>>()
        );
    }
}

#[test]
fn the_streams_form_length_and_width_set_the_page() {
    let size = |stream: &str| {
        let picture = Picture::of_stream(stream.as_bytes());
        (picture.width, picture.height)
    };
    assert_eq!(size("\x1bC\x21x"), (612, 396));
    assert_eq!(size(&format!("{}\r\n", "x".repeat(132))), (1071, 792));
    assert_eq!(size(&"x".repeat(400)), (612, 792));
}

#[test]
fn plain_text_keeps_its_columns() {
    let report = documents::report(2);
    assert_eq!(printed_text(encode("epson-lq-590", "", &report)), report);
}

#[test]
fn stationery_and_a_pre_printed_form_lie_under_the_print() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("form.pdf"), source()).unwrap();
    std::fs::write(
        folder.path().join("form.png"),
        run("pdftoppm -r 100 -png -singlefile -", source()).ok(),
    )
    .unwrap();
    for form in ["form.pdf", "form.png"] {
        let preview = feed(
            command(&format!("pinfeed preview -o Background={form}")).current_dir(&folder),
            ".",
        )
        .ok();
        assert!(Picture::of(&preview).matches(&Picture::of(&source()), (0, 0)), "{form}");
    }
    let bars = image::load_from_memory(
        &run("pinfeed preview -o Stationery=GreenBar -o Format=png -o Resolution=72", "x").ok(),
    )
    .unwrap()
    .into_rgb8();
    let [bar, between, hole] =
        [(300, 20), (300, 50), (18, 18)].map(|(x, y)| bars.get_pixel(x, y).0);
    assert!(bars.width() == 684 && bar[1] > bar[0] && between == [255; 3] && hole[0] < 230);
}

#[test]
fn a_users_own_table_decodes_the_upper_half() {
    let folder = tempfile::tempdir().unwrap();
    for table in ["0x80 0x0416 # ZHE\n".to_owned(), "Ж".repeat(128)] {
        std::fs::write(folder.path().join("table"), table).unwrap();
        assert_eq!(
            feed(
                command("pinfeed preview -o Format=txt -o CodePage=table").current_dir(&folder),
                b"\x80"
            )
            .text(),
            "Ж\n"
        );
    }
}

fn scan(stream: &[u8]) -> String {
    let png = run("pinfeed preview -o Format=png -o Resolution=300", stream).ok();
    run("zbarimg --quiet --raw --nodbus -Supca.enable -Supce.enable png:-", png)
        .text()
        .trim()
        .into()
}

fn bar_code(symbology: u8, module: u8, data: &str) -> Vec<u8> {
    [
        b"\x1bC\0\x02\n\n     \x1b(B",
        &[6 + data.len() as u8, 0, symbology, module, 0, 60, 0, 1][..],
        data.as_bytes(),
    ]
    .concat()
}

#[test]
fn the_printers_own_bar_codes_scan() {
    for (symbology, data, scanned) in [
        (0, "400638133393", "4006381333931"),
        (1, "9638507", "96385074"),
        (2, "1234567", "12345670"),
        (3, "03600029145", "036000291452"),
        (4, "0425261", "04252614"),
        (4, "04210000526", "04252614"),
        (5, "AB-1", "AB-1F"),
        (6, "BPin 9", "Pin 9"),
    ] {
        assert_eq!(scan(&bar_code(symbology, 3, data)), scanned);
    }
}

#[test]
fn a_bar_code_in_a_document_scans_at_every_quality() {
    let label = run("pinfeed preview", bar_code(6, 3, "BW40213-77")).ok();
    for model in [FX, "epson-lq-590"] {
        for quality in 3..=5 {
            assert_eq!(
                scan(&encode(model, &format!("print-quality={quality}"), &label)),
                "W40213-77",
                "{model} at {quality}"
            );
        }
    }
}

#[test]
fn a_bar_code_does_not_make_a_nine_pin_stream_one_of_24() {
    let bar_code = b"\x1b(B\x0b\0\x05\x02\0\x48\0\x0212345";
    let stream = [&b"\x1b@"[..], bar_code, &b"line\r\x1bJ\xd8".repeat(10), b"end\x0c"].concat();
    assert_eq!(printed_text(stream).matches('\x0c').count(), 0);
}

#[test]
fn lines_padded_to_160_columns_were_meant_for_a_wide_carriage() {
    let stream = format!("\x1b@\x0f{}", format!("{:160}\r\n", "entry").repeat(40));
    assert_eq!(printed_text(stream), "entry\n".repeat(40));
}

#[test]
fn ghostscripts_360ths_of_an_inch_keep_a_page_on_one_form() {
    let stream = ghostscript("-sDEVICE=bj10e", &crate::documents::invoice());
    assert!(
        run("pdfinfo -", run("pinfeed preview", stream).ok())
            .text()
            .split_whitespace()
            .collect::<String>()
            .contains("Pages:1E")
    );
}

#[test]
fn another_printers_language_gets_one_warning_that_names_it() {
    for (language, stream) in [
        ("ESC/POS", &b"\x1b@\x1ba\x01\x1d!\x11Shop\n\x1d!\0Tea 2.50\n\x1dV\x42\0"[..]),
        ("PCL", b"\x1bE\x1b&l0O\x1b(s0p10h12v0s0b3T\x1b&a5LText\r\n\x0c"),
        ("ANSI", b"\x1b[1mBold\x1b[0m\r\n\x1b[2wnarrow\x1b[66t\r\n"),
    ] {
        let errors =
            run(&format!("pinfeed preview --model {FX} -o Format=txt -o AutoLF=false"), stream)
                .errors;
        assert!(
            errors.contains(language) && errors.matches("warning: byte").count() == 1,
            "{errors}"
        );
    }
}

#[test]
fn a_wide_character_at_the_end_of_a_line_is_drawn_whole() {
    let ink = |stream: &str| {
        let png = run("pinfeed preview --model epson-lq-590 -o Format=png", stream).ok();
        image::load_from_memory(&png)
            .unwrap()
            .into_luma8()
            .pixels()
            .filter(|pixel| pixel[0] < 128)
            .count()
    };
    // 32 points, at double width.
    let large = "\n\n\n\x1bx1\x1bX\x01\x40\0\x1bW1";
    let one = ink(&format!("{large}H"));
    let two = ink(&format!("{large}HH"));
    assert!(one > 0 && two.abs_diff(one * 2) < one / 10, "{one} and {two}");
}
