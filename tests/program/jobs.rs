//! Other people's files and habits, through `lp`.

use crate::filter::ppd_of;
use crate::picture::Picture;
use crate::queues::form;
use crate::scheduler::Scheduler;
use crate::tools::*;

#[test]
#[ignore = "needs root; `make test` runs it"]
fn whatever_cups_takes_a_file_for_it_prints_as_what_it_is() {
    let cups = Scheduler::start();
    cups.add_recording_queue("q", FX, "");
    for text in ["P1045-A\nBin 7\n", "P6 bolts\n", "//JOB1 JOB\n", "#!/bin/sh\n", "BM-12 boxes\n"] {
        assert_eq!(printed_text(cups.print("-d q", text)), text);
    }
    let page = "<html><p>Due</p></html>\n";
    assert_eq!(printed_text(cups.print("-d q -o Force=Language", page)), page);
    let stream = b"\x0fabcde\x1bC\0\x08text\r\n\x0c";
    assert_eq!(cups.print("-d q", stream), stream);
    for format in ["-mono", "-gray", "-png", "-jpeg"] {
        let picture =
            run(&format!("pdftoppm -r 72 {format} -singlefile -"), form(288.0, 144.0)).ok();
        let stream = cups.print("-d q", picture);
        assert!(
            printed_text(&stream).trim().is_empty()
                && Picture::of_stream(&stream).ink().count() > 3000,
            "{format}"
        );
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn raw_is_byte_for_byte_and_several_files_get_their_copies() {
    let cups = Scheduler::start();
    cups.add_recording_queue("q", FX, "");
    let stream = "\x1bx\x01JOSÉ\r\n";
    assert_eq!(cups.print("-d q -o raw", stream), stream.as_bytes());
    for name in ["a", "b"].iter() {
        std::fs::write(cups.path(name), name).unwrap();
    }
    assert_eq!(cups.print("-d q -n 2 -o raw a b", ""), b"aabb");
    for collated in ["sheet-collate=collated", "multiple-document-handling=single-document"] {
        assert_eq!(
            printed_text(cups.print(&format!("-d q -n 2 -o {collated}"), "1\x0c2")),
            "1\n\x0c2\n\x0c1\n\x0c2\n"
        );
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn after_a_reset_a_queue_has_exactly_the_settings_given() {
    let cups = Scheduler::start();
    cups.add_recording_queue("q", FX, "--form 9.5x12 -o lpi=7.5 -o prettyprint -o CodePages=852+866 -o ControlCodes=Text -o Darkness=Dark");
    cups.run("/usr/sbin/lpadmin -p q -o media-default=iso_a4_210x297mm", "").ok();
    cups.add_recording_queue(
        "q",
        "epson-rx-80",
        "--reset --form 9.5x11 -o page-left=25.4mm -o page-top=0.5in",
    );
    let text = "one\n\x1b[1mtwo\n";
    assert!(
        cups.print("-d q", text)
            == encode("epson-rx-80", "PageSize=9.5x11 page-left=72 page-top=36", text)
    );
    let queue = cups.run("lpoptions -p q", "").text();
    assert!(
        queue.contains("job-cancel-after=") && !queue.contains("job-cancel-after=10800"),
        "{queue}"
    );
    std::fs::write(cups.path("policy.test"), "{ OPERATION Get-Printer-Attributes GROUP operation ATTR charset attributes-charset utf-8 \
        ATTR language attributes-natural-language en ATTR uri printer-uri $uri EXPECT printer-error-policy WITH-VALUE stop-printer \
        EXPECT output-bin-default WITH-VALUE face-down }").unwrap();
    let socket = cups.path("socket").display().to_string().replace('/', "%2F");
    cups.run(&format!("ipptool -t ipp://{socket}/printers/q policy.test"), "").ok();
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_jobs_option_beats_the_default_that_the_queue_holds_under_another_name() {
    let cups = Scheduler::start();
    cups.add_recording_queue("q", FX, "-o lpi=7.5");
    assert!(cups.print("-d q -o LineSpacing=3", "a\nb\n") == encode(FX, "lpi=3", "a\nb\n"));
    assert!(cups.print("-d q -o PageSize=B5", "a\n") == encode(FX, "lpi=7.5 media=B5", "a\n"));
}

#[test]
fn pwg_raster_from_cups_is_not_moved_by_the_margin() {
    let raster = ghostscript(
        "-sDEVICE=cups -r120 -dcupsColorSpace=3 -dcupsBitsPerColor=1",
        &form(684.0, 792.0),
    );
    let mut convert = command("/usr/lib/cups/filter/rastertopwg 1 user title 1 PageSize=9.5x11");
    let pwg =
        feed(convert.env("PPD", ppd_of(FX)).env("FINAL_CONTENT_TYPE", "image/pwg-raster"), raster)
            .ok();
    let preview = run("pinfeed preview -o PageSize=9.5x11", encode(FX, "", pwg)).ok();
    assert!((Picture::of(&preview).bounds()[0] - 72).abs() <= 1);
}

#[test]
fn an_option_that_cannot_apply_to_the_document_is_named() {
    let outcome = run(
        &format!("pinfeed encode --model {FX} -o cpi=12 -o PageSize=8x1in -o Labels=2"),
        "\x1b@prepared\r\n",
    );
    outcome.fails(1, "warning: cpi");
    outcome.fails(1, "pinfeed: Labels");
}

#[test]
fn the_manual_of_options_is_what_the_table_gives() {
    let manual = std::fs::read_to_string(in_repository("docs/options.md")).unwrap();
    assert!(run("pinfeed options --markdown", "").text() == manual, "run `make ppds`");
    assert!(run("pinfeed options tints", "").text().contains("Omit"));
    run("pinfeed options Tint", "").fails(2, "did you mean 'Tints'");
}
