//! Hostile input ends in a result or a clear error, within 1 GB of memory.

use crate::tools::*;

fn capped(arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    feed(command("sh -c").arg(format!("ulimit -v 1000000; exec {PINFEED} {arguments}")), input)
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
