//! `lp` against a real scheduler. It runs filters as user `lp`, so these tests need root.

use crate::documents::{self, font, pdf, write};
use crate::picture::Picture;
use crate::scheduler::{Scheduler, wait_until};
use crate::tools::*;

fn words_of(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A one-inch square and a line of text.
pub fn form(width: f64, height: f64) -> Vec<u8> {
    pdf(width, height, |context| {
        context.rectangle(72.0, 36.0, 72.0, 72.0);
        context.fill()?;
        font(context, "Liberation Mono", 12.0, false);
        write(context, 200.0, 130.0, 0.0, "upright")
    })
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn text_and_pdf_come_out_upright_and_at_full_size() {
    let cups = Scheduler::start();
    for model in
        ["epson-rx-80", "epson-t-750", "printronix-s828", "printronix-s828-ibm", "epson-lq-590"]
    {
        cups.add_preview_queue(model, model, "pdf", "");
        assert_eq!(
            words(&cups.print(&format!("-d {model}"), "Hello, crème\n"))
                .into_iter()
                .map(|word| word.text)
                .collect::<Vec<_>>(),
            ["Hello,", "crème"]
        );
        for (size, document) in [
            ("Letter", form(612.0, 792.0)),
            ("5.5x9.5Rotated", form(684.0, 396.0)),
            ("Custom.8.5x4in", form(612.0, 288.0)),
        ] {
            let wanted = Picture::of(&document);
            let got = Picture::of(&cups.print(&format!("-d {model} -o PageSize={size}"), document));
            assert!(
                (wanted.width, wanted.height) == (got.width, got.height)
                    && wanted.matches(&got, (0, 0)),
                "{model} on {size}: {:?}",
                got.bounds()
            );
        }
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_queues_defaults_hold_unless_the_job_says_otherwise() {
    let cups = Scheduler::start();
    cups.add_preview_queue(
        "q",
        FX,
        "pdf",
        "--form 9x3.5in -o cpi=12 -o OffsetX=12.7mm -o page-top=36",
    );
    for (options, width) in [("", 6.0), ("-o cpi=10", 7.2)] {
        let preview = cups.print(&format!("-d q {options}"), "0123456789");
        let word = words(&preview).remove(0);
        let page = Picture::of(&preview);
        assert!(
            (word.left - 72.0).abs() < 0.1
                && (word.right - 72.0 - 10.0 * width).abs() < 0.1
                && page.bounds()[1] / 2 == 18,
            "{word:?}"
        );
        assert_eq!((page.width, page.height), (648, 252));
    }
    let shifted = Picture::of(&cups.print("-d q", form(648.0, 252.0)));
    assert!(shifted.matches(&Picture::of(&form(648.0, 252.0)), (36, 0)));
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn refreshing_the_ppd_as_an_upgrade_does_keeps_the_queues_settings() {
    let cups = Scheduler::start();
    cups.add_preview_queue(
        "q",
        FX,
        "pdf",
        "--form 9x3.5in -o cpi=12 -o OffsetX=1.5mm -o page-top=36",
    );
    let before = cups.print("-d q", "same place");
    cups.run(&format!("/usr/sbin/lpadmin -p q -m pinfeed/{FX}.ppd"), "").ok();
    assert!(cups.print("-d q", "same place") == before);
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn every_path_makes_exactly_the_copies_asked_for() {
    let cups = Scheduler::start();
    cups.add_preview_queue("q", FX, "pdf", "--form 4x2in");
    let page = form(288.0, 144.0);
    let raster = ghostscript("-sDEVICE=pwgraster -r120", &page);
    let utf16: Vec<u8> = "\u{FEFF}text".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let documents = [
        ("", b"text".to_vec()),
        ("", utf16),
        ("", b"\x0fcondensed\x0c".to_vec()),
        ("", b"\x1b@prepared\x0c".to_vec()),
        ("-o raw", b"raw\x0c".to_vec()),
        ("", run("pdftoppm -r 50 -png -singlefile -", &page).ok()),
        ("", run("pdftoppm -r 50 -jpeg -singlefile -", &page).ok()),
        ("-o collate=true", page.clone()),
        ("", page),
        ("", run("gzip", &raster).ok()),
        ("", raster),
    ];
    for (case, (options, document)) in documents.into_iter().enumerate() {
        let job = cups.submit(&format!("-d q -n 3 {options}"), document);
        assert!(
            words_of(run("pdfinfo -", cups.preview_of(&job)).ok()).contains("Pages: 3 "),
            "case {case}"
        );
        wait_until(|| {
            std::fs::read_to_string(cups.path("page_log"))
                .is_ok_and(|log| log.lines().any(|line| line.starts_with(&format!("{job} "))))
        });
        assert!(
            std::fs::read_to_string(cups.path("page_log"))
                .unwrap()
                .ends_with(&format!("{job} 3\n")),
            "case {case}"
        );
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_page_larger_than_the_form_is_shrunk_and_not_cropped() {
    let cups = Scheduler::start();
    cups.add_preview_queue("q", FX, "pdf", "");
    let black = pdf(612.0, 792.0, |context| context.paint());
    for size in ["Custom.4x8in", "1.5x4Rotated"] {
        let [left, top, right, bottom] =
            Picture::of(&cups.print(&format!("-d q -o PageSize={size}"), &black)).bounds();
        let sides = [right - left, bottom - top].map(f64::from);
        assert!(
            (sides[0].max(sides[1]) / sides[0].min(sides[1]) - 792.0 / 612.0).abs() < 0.03,
            "{size}: {sides:?}"
        );
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_queue_for_untrusted_documents_cannot_be_talked_round() {
    let cups = Scheduler::start();
    cups.add_preview_queue("q", FX, "txt", "-o ControlCodes=Text");
    for options in ["", "-o raw", "-o ControlCodes=Printer"] {
        assert_eq!(words_of(cups.print(&format!("-d q {options}"), "\x1b@x")), "^[@x", "{options}");
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_preview_can_be_read_by_its_owner_and_no_other_user() {
    let cups = Scheduler::start();
    cups.add_preview_queue("q", FX, "txt", "");
    cups.print("-d q -U nobody", "private");
    let read_as = |user: &str| {
        cups.run(&format!("/usr/sbin/runuser -u {user} -- cat previews/1-job.txt"), "")
    };
    assert_eq!(read_as("nobody").text(), "private\n");
    read_as("daemon").fails(1, "Permission denied");
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn an_unwritable_folder_stops_the_queue_and_keeps_the_job() {
    let cups = Scheduler::start();
    cups.add_preview_queue("q", FX, "txt", "");
    cups.run("chown root previews", "").ok();
    cups.submit("-d q", "kept");
    wait_until(|| cups.run("lpstat -p q", "").text().contains("disabled"));
    cups.run("chown lp previews", "").ok();
    cups.run("/usr/sbin/cupsenable q", "").ok();
    wait_until(|| {
        std::fs::read(cups.path("previews/1-job.txt")).is_ok_and(|text| text == b"kept\n")
    });
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn the_self_test_command_and_captured_streams_print() {
    let cups = Scheduler::start();
    cups.add_preview_queue("q", FX, "txt", "-o print-quality=3");
    assert!(
        words_of(cups.print("-d q", "#CUPS-COMMAND\nPrintSelfTestPage\n"))
            .contains("pinfeed test page: Epson FX-890")
    );
    std::fs::write(cups.path("capture"), b"\x1b@\x1bEcaptured\r\n").unwrap();
    let convert = "/usr/sbin/cupsfilter -c etc/cups-files.conf -i application/vnd.pinfeed-capture-to-pdf -m application/pdf capture";
    assert_eq!(words(&cups.run(convert, "").ok())[0].text, "captured");
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn of_500_mixed_jobs_every_good_one_comes_out_whole() {
    let cups = Scheduler::start();
    let queues = [FX, "epson-lq-590", "ibm-proprinter-iii"];
    for model in queues.iter() {
        cups.add_preview_queue(model, model, "txt", "--form 4x2in");
    }
    let page = form(288.0, 144.0);
    let report = documents::report(30);
    let raster = ghostscript("-sDEVICE=pwgraster -r120", &page);
    let mut expected = Vec::new();
    for number in 0..500 {
        let arguments = format!(
            "-d {} -U {}",
            queues[number % 3],
            ["nobody", "daemon", "root", "stranger"][number % 4]
        );
        let submit = |options: &str, document: &[u8]| {
            cups.submit(&format!("{arguments} {options}"), document)
        };
        match number % 25 {
            0 => expected.push((submit("-o PdfText=Printer", &page), "upright".into())),
            1 => drop(submit("", &raster[..2000])),
            2 => drop(submit("", &page[..300])),
            3 => drop(submit("-o cpi=wide", b"x")),
            4 | 5 => drop(cups.run(&format!("cancel {}", submit("", report.as_bytes())), "")),
            6..12 => expected.push((
                submit("", format!("\x1bEjob {number}\x1bF\r\n\x0c").as_bytes()),
                format!("job {number}"),
            )),
            _ => expected.push((
                submit("-n 2", format!("job é{number}\n").as_bytes()),
                format!("job é{number} job é{number}"),
            )),
        }
    }
    for (job, text) in expected {
        assert_eq!(words_of(cups.preview_of(&job)), text);
    }
    assert!(!cups.run("lpstat -p", "").text().contains("disabled"));
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn after_a_jam_a_stopped_job_goes_on_from_the_page_that_it_is_given() {
    let cups = Scheduler::start();
    let printer = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let device = format!("socket://{}/?snmp=false", printer.local_addr().unwrap());
    cups.run(&format!("pinfeed setup q --model {FX} --device {device}"), "").ok();
    let report = documents::report(5);
    let job = cups.submit("-d q", &report);
    let jammed = printer.accept().unwrap();
    cups.run("/usr/sbin/cupsdisable q", "").ok();
    drop(jammed);
    cups.run(&format!("lp -i {job} -P 4-"), "").ok();
    cups.run("/usr/sbin/cupsenable q", "").ok();
    let mut stream = Vec::new();
    std::io::Read::read_to_end(&mut printer.accept().unwrap().0, &mut stream).unwrap();
    assert_eq!(printed_text(stream), printed_text(encode(FX, "page-ranges=4-", &report)));
}
