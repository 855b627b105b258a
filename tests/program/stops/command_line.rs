use super::cases::{ADD_CHEQUE, Case, bar_code, cases, flags};
use crate::forms::{LQ, Office};
use crate::stationery;
use crate::tools::*;
use std::fs;

pub fn office() -> Office {
    let office = Office::with_form();
    office.run(ADD_CHEQUE, "").ok();
    office
}

#[test]
fn each_kind_of_stop_gives_no_byte_until_it_is_forced_and_its_near_case_prints() {
    let office = office();
    for Case { kind, says, stopped: (options, document), near } in cases() {
        let options = flags(options);
        let stopped = office.encode(&options, &document);
        stopped.fails(1, says);
        stopped.fails(1, &format!("give -o Force={kind}\n"));
        assert_eq!(stopped.out, b"", "{kind}");
        office.encode(&format!("{options} -o Force=Repeat"), &document).fails(1, says);
        let forced = office.encode(&format!("{options} -o Force={kind}"), &document);
        assert!(forced.errors.contains(says), "{kind}: {}", forced.errors);
        assert_ne!(forced.ok(), b"", "{kind}");
        let near = office.encode(&flags(near.0), near.1);
        assert_eq!(near.errors, "", "{kind}");
        assert_ne!(near.ok(), b"", "{kind}");
    }
}

#[test]
fn check_gives_the_verdict_and_preview_draws_all_the_same() {
    let office = office();
    for Case { kind, says, stopped: (options, document), near } in cases() {
        let check = |options, document| {
            office.run(&format!("pinfeed check --json --model {LQ}{}", flags(options)), document)
        };
        let stopped = check(options, &document);
        let answer: serde_json::Value = serde_json::from_slice(&stopped.out).unwrap();
        assert_eq!((stopped.code, &answer["force"]), (Some(1), &kind.into()));
        assert!(answer["findings"][0]["message"].as_str().unwrap().contains(says), "{answer}");
        let answer: serde_json::Value =
            serde_json::from_slice(&check(near.0, &near.1).ok()).unwrap();
        assert_eq!(answer["bytes"], office.encode(&flags(near.0), &near.1).ok().len());
        let preview = office.run(
            &format!("pinfeed preview --model {LQ} -o Force=None{}", flags(options)),
            &document,
        );
        assert!(preview.errors.contains(says), "{kind}: {}", preview.errors);
        assert!(preview.ok().starts_with(b"%PDF"), "{kind}");
    }
}

#[test]
fn a_run_that_is_cut_short_or_has_a_fault_on_its_last_page_prints_no_page() {
    let office = office();
    let run = stationery::run(3);
    let short = office.encode("-o Form=invoice", &run[..run.len() * 9 / 10]);
    assert_eq!((short.code, &short.out[..]), (Some(1), &b""[..]), "{}", short.errors);
    let late = office.encode("-o Form=cheque", "Pay\n\x0c".repeat(40) + &"8".repeat(200));
    late.fails(1, "page 41: a line is too long for the form");
    assert_eq!(late.out, b"");
}

#[test]
fn a_code_that_would_not_scan_as_drawn_is_redrawn() {
    let stream = encode(FX, "PageSize=8.5x3.5 Resolution=60x72dpi", bar_code(0.9));
    let paper = run(
        &format!(
            "pinfeed preview --model {FX} -o Format=png -o Resolution=400 -o PageSize=8.5x3.5"
        ),
        stream,
    )
    .ok();
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("paper.png"), paper).unwrap();
    let read = feed(command("zbarimg -q --nodbus paper.png").current_dir(&folder), "").text();
    assert_eq!(read, "CODE-128:12345678\n");
}

#[test]
fn a_stream_finishes_its_named_form_and_takes_page_ranges() {
    let office = office();
    assert!(office.encode("-o Form=cheque", b"\x1bEPay\x1bF\r\n").ok().ends_with(b"\r\n\x0c"));
    let second = encode(LQ, "page-ranges=2", b"\x1b@\x1bEone\r\n\x0ctwo\r\n\x0csix\r\n\x0c");
    assert_eq!(printed_text(second).trim(), "two");
}

#[test]
fn the_output_is_never_the_input_and_is_untouched_by_a_stop() {
    let office = office();
    let at = |name: &str| office.0.path().join(name);
    fs::write(at("bill.txt"), "Due\n").unwrap();
    std::os::unix::fs::symlink(at("bill.txt"), at("link")).unwrap();
    for output in ["bill.txt", "link"] {
        assert_eq!(office.encode(&format!("--output {output} bill.txt"), "").code, Some(2));
        office.encode(&format!("--output {output}"), b"\x9c12\n").fails(1, "InputEncoding");
        assert_eq!(fs::read(at("bill.txt")).unwrap(), b"Due\n");
    }
}

#[test]
fn a_size_may_have_decimal_commas() {
    assert_eq!(encode(LQ, "PageSize=9,5x5,5", "Due"), encode(LQ, "PageSize=9.5x5.5", "Due"));
}
