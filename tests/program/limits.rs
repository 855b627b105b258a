//! Hostile input ends in a result or a clear error, within 1 GB of memory and a minute of processor
//! time. The caps only catch a runaway; `make bench` measures speed.

use crate::documents;
use crate::tools::*;

fn capped(arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    feed(
        command("sh -c")
            .arg(format!("ulimit -v 1000000; ulimit -t 60; exec {PINFEED} {arguments}")),
        input,
    )
}

fn noise(length: u64) -> Vec<u8> {
    (0..length)
        .map(|index| (index.wrapping_mul(index).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 41) as u8)
        .collect()
}

#[test]
fn the_encoder_refuses_what_is_past_a_limit_before_printing() {
    for (input, complaint) in [
        (vec![b'x'; 20 << 20], "limit of 1000000 characters"),
        (b"x\x0c".repeat(3_000_000), "limit of 100000 forms"),
        (noise(4 << 20), "neither text"),
        ([&b"\x89PNG\r\n\x1a\n"[..], &vec![0; 256 << 20]].concat(), "limit of 256 MB"),
    ] {
        let outcome = capped(&format!("encode --model {FX}"), input);
        outcome.fails(1, complaint);
        assert!(outcome.out.is_empty());
    }
}

#[test]
fn the_preview_refuses_what_is_past_a_limit() {
    let expanding =
        [&b"\x1b.\x01\x0a\x0a\xff\0\x10"[..], &b"\x81\xff".repeat(255 * 4), b"\r"].concat();
    for (arguments, input, complaint) in [
        ("", b"x\x0c".repeat(3_000_000), "limit of 20000 forms"),
        ("", b"x\x08".repeat(10_000_000), "limit of 1000000 marks"),
        ("", expanding.repeat(1000), "dot positions"),
        ("-o Format=png -o Resolution=1200", b"x".into(), "limit of 80000000 pixels"),
    ] {
        capped(&format!("preview {arguments}"), input).fails(1, complaint);
    }
}

#[test]
fn random_bytes_preview_with_a_bounded_list_of_warnings() {
    let outcome = capped("preview", noise(1 << 20));
    assert!(outcome.errors.lines().count() <= 103 && outcome.ok().starts_with(b"%PDF"));
}

#[test]
fn a_line_of_20_megabytes_is_previewed_whole() {
    let pdf = capped("preview", vec![b'x'; 80 * 66 * 3800]).ok();
    assert!(run("pdfinfo -", pdf).text().contains("Pages:           3800\n"));
}

#[test]
fn sizes_and_counts_past_their_limits_are_refused_by_name() {
    let raster = ghostscript("-sDEVICE=pwgraster -r1500 -g100x100", &documents::invoice());
    for (options, input, code, complaint) in [
        ("-o copies=10000", &b"x"[..], 2, "9999"),
        ("-o copies=9999", &b"x\x0c".repeat(11), 1, "limit of 100000 forms"),
        ("-o PageSize=Custom.8x23in", b"x", 2, "22"),
        ("-o PageSize=Custom.11x11in", b"x", 2, "wide"),
        ("", &raster, 1, "1440"),
    ] {
        capped(&format!("encode --model {FX} {options}"), input).fails(code, complaint);
    }
}

#[test]
fn files_past_their_limits_are_refused_by_name() {
    for (start, megabytes, line, complaint) in [
        ("%PDF-1.4\n", 257, format!("encode --model {FX}"), "256"),
        ("\x1b@", 1025, "preview".into(), "limit"),
    ] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, start).unwrap();
        file.as_file().set_len(megabytes << 20).unwrap();
        capped(&format!("{line} {}", file.path().display()), "").fails(1, complaint);
    }
}
