//! SIGTERM and SIGKILL in the middle of a job.

use crate::documents;
use crate::filter::{ppd_of, role};
use crate::tools::*;
use std::io::{Read, Write};
use std::process::{Child, Stdio};

fn signal(name: &str, child: &Child) {
    feed(command("sh -c").arg(format!("kill -{name} {}", child.id())), "").ok();
}

/// Cancels the filter once `taken` bytes have reached the printer, and returns all that it sent.
fn cancelled_after(taken: usize, model: &str, document: &[u8]) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, document).unwrap();
    let mut filter = role("cups-filter", &ppd_of(model), ["t", "500", "PageSize=9.5x12"]);
    let mut child =
        filter.arg(file.path()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut printer = child.stdout.take().unwrap();
    let mut stream = vec![0; taken];
    printer.read_exact(&mut stream).unwrap();
    signal("TERM", &child);
    printer.read_to_end(&mut stream).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
    stream
}

#[test]
fn a_cancel_at_any_point_leaves_the_printer_ready_at_a_top_of_form() {
    let picture = documents::picture();
    for model in [FX, "ibm-proprinter-x24"] {
        let prepared = encode(model, "PageSize=9.5x12", &picture);
        for document in [
            documents::report(1).as_bytes(),
            &ghostscript("-sDEVICE=pwgraster -r200", &picture),
            &picture,
            &prepared,
        ] {
            for taken in [1, 700, 9_000, 33_333, 100_001] {
                let stream = cancelled_after(taken, model, document);
                assert!(stream.len() <= taken + 8192, "{model}: {} after {taken}", stream.len());
                let listing = inspect(&format!("--model {model}"), &stream);
                assert_eq!(listing["warnings"], serde_json::json!([]), "{model} after {taken}");
                // What the next job prints must be at the top of a form of 72 lines.
                let next = run(
                    &format!("pinfeed preview --model {model} -o Format=txt"),
                    [&stream[..], b"next\x1b2", &b"\r\n".repeat(72), b"last"].concat(),
                )
                .text();
                assert!(
                    next.ends_with("\x0cnext\n\x0clast\n") || next == "next\n\x0clast\n",
                    "{model} after {taken}"
                );
            }
        }
    }
}

#[test]
fn a_filter_that_waits_for_input_stops_at_once() {
    let raster = ghostscript("-sDEVICE=pwgraster -r200", &documents::picture());
    let mut child = role("cups-filter", &ppd_of(FX), ["t", "1", ""])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(&[&raster[..], &raster[4..9000]].concat()).unwrap();
    // Its first sign of life shows that it has begun.
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    signal("TERM", &child);
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stdout), (Some(0), Vec::new()));
    assert!(!String::from_utf8_lossy(&output.stderr).contains("ERROR"));
}

#[test]
fn a_backend_ended_while_it_draws_leaves_no_file() {
    for name in ["TERM", "KILL"] {
        let folder = tempfile::tempdir().unwrap();
        let mut backend = role("cups-backend", &ppd_of(FX), ["t", "1", ""]);
        backend.env("DEVICE_URI", format!("pinfeed:{}", folder.path().display()));
        let mut child = backend.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(documents::report(1000).as_bytes()).unwrap();
        child.stderr.as_mut().unwrap().read_exact(&mut [0; "PAGE: total".len()]).unwrap();
        signal(name, &child);
        assert_eq!(
            (child.wait().unwrap().code(), names_in(folder.path())),
            ((name == "TERM").then_some(0), Vec::new())
        );
    }
}

#[test]
fn a_translation_that_is_cancelled_sends_nothing() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let page = format!("{}\x0c", "Please settle this bill\r\n".repeat(20));
    std::fs::write(&file, format!("\x1bE\x1b(s1p24v4148T{}", page.repeat(20_000))).unwrap();
    let mut filter = role("cups-filter", &ppd_of(FX), ["t", "1", ""]);
    let mut child =
        filter.arg(file.path()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    signal("TERM", &child);
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stdout), (Some(0), Vec::new()));
}
