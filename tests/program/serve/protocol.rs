//! IPP: the conformance suites, CUPS as a client, and the bytes that reach the device.

use super::client::{number, word};
use super::*;
use crate::documents;
use crate::picture::Picture;
use crate::queues::form;
use crate::scheduler::Scheduler;
use ipp::model::DelimiterTag::JobAttributes;
use ipp::model::Operation::{CreateJob, PrintJob, SendDocument};

const SUITES: &str = "/usr/share/cups/ipptool";

fn jpeg(page: &[u8]) -> Vec<u8> {
    run("pdftoppm -r 40 -jpeg -singlefile -", page).ok()
}

/// `ipptool` stops at the first file that is missing, even for a test that it would skip.
fn write_stand_ins(served: &Served) {
    let page = form(612.0, 792.0);
    let [black, grey] = ["3 -dcupsBitsPerColor=1", "18 -dcupsBitsPerColor=8"].map(|colours| {
        ghostscript(
            &format!("-sDEVICE=pwgraster -r360 -dcupsColorSpace={colours}"),
            &form(144.0, 144.0),
        )
    });
    let photo = jpeg(&page);
    let suites = run(&format!("cat {SUITES}/ipp-1.1.test {SUITES}/ipp-everywhere.test"), "").text();
    for name in
        suites.lines().filter_map(|line| line.trim().strip_prefix("FILE ")).chain(["document.pdf"])
    {
        let contents = match name.rsplit('.').next() {
            Some("jpg") => &photo,
            Some("pwg") if name.contains("black") => &black,
            Some("pwg") => &grey,
            _ => &page,
        };
        fs::create_dir_all(served.path(name).parent().unwrap()).unwrap();
        fs::write(served.path(name), contents).unwrap();
    }
}

fn ipptool(served: &Served, arguments: &str) -> String {
    let outcome = feed(
        command(&format!("timeout -k 3 600 ipptool -I -t -f document.pdf {arguments}"))
            .current_dir(&served.folder)
            .env("HOME", served.path("")),
        "",
    );
    String::from_utf8_lossy(&outcome.out).into_owned() + &outcome.errors
}

#[test]
fn the_conformance_suites_pass() {
    let served = Served::start(ON_FILE);
    write_stand_ins(&served);
    for (suite, passes) in [("ipp-1.1", 40), ("ipp-2.0", 41), ("ipp-everywhere", 78)] {
        let report = ipptool(&served, &format!("{} {SUITES}/{suite}.test", served.uri("p")));
        let shown: Vec<&str> = report
            .lines()
            .filter(|line| !line.contains("[SKIP]") && !line.contains("[PASS]"))
            .collect();
        assert_eq!(
            (report.matches("[PASS]").count(), report.matches("[FAIL]").count()),
            (passes, 0),
            "{suite}: {shown:#?}"
        );
    }
}

#[test]
fn tls_is_on_the_same_port_at_once_or_by_upgrade() {
    let served = Served::start(ON_FILE);
    fs::write(served.path("document.pdf"), "").unwrap();
    let uri = served.uri("p");
    for arguments in [format!("-E {uri}"), format!("-L {uri}"), uri.replace("ipp:", "ipps:")] {
        let report = ipptool(&served, &format!("{arguments} {SUITES}/get-printer-attributes.test"));
        assert!(report.contains("[PASS]"), "{arguments}: {report}");
    }
}

#[test]
fn it_has_what_windows_and_apple_ask_for() {
    let served = Served::start(ON_FILE);
    let printer = served.ask(GetPrinterAttributes, "p", &[], b"");
    let asked = ["printer-dns-sd-name", "printer-firmware-name", "printer-firmware-string-version"];
    assert_eq!(asked.map(|name| printer.get(name)), ["p", "pinfeed", env!("CARGO_PKG_VERSION")]);
    let certificate =
        run("openssl x509 -noout -text", fs::read(served.path("state/tls.pem")).unwrap());
    assert!(certificate.text().contains("TLS Web Server Authentication"));
}

#[test]
fn without_raster_a_driverless_queue_sends_pdf() {
    let ppd = |more: &str| {
        let served = Served::start(&format!("{ON_FILE}{more}"));
        run(&format!("driverless {}", served.uri("p")), "").text()
    };
    assert!(ppd("").contains("image/urf"));
    let without = ppd("raster = false\n");
    assert!(
        without.contains("application/pdf")
            && !without.contains("image/urf")
            && !without.contains("pwg-raster")
    );
}

#[test]
fn the_device_gets_the_bytes_of_encode_for_every_kind_of_document() {
    let served = Served::start(ON_FILE);
    let page = form(612.0, 792.0);
    let kinds = [
        documents::invoice(),
        documents::report(2).into(),
        b"\x1b@\x1bEready\x1bF\r\n\x0c".into(),
        jpeg(&page),
        ghostscript("-sDEVICE=pwgraster -r120", &page),
        ghostscript("-sDEVICE=urf -dcupsColorSpace=18 -dcupsBitsPerColor=8 -r120", &page),
        run("gzip", "packed\n").ok(),
    ];
    let mut expected = Vec::new();
    for document in &kinds {
        let attributes = [
            (JobAttributes, 0x23, "print-quality", vec![0, 0, 0, 3]),
            number(JobAttributes, "copies", 2),
        ];
        served.wait_for(served.print("p", &attributes, document), COMPLETED);
        expected.extend(encode(
            FX,
            &format!("{ITS_OPTIONS} print-quality=3 copies=2 Translate=Never"),
            document,
        ));
        assert!(served.printed() == expected, "{}", document[..8].escape_ascii());
    }
    let failed = served.wait_for(served.print("p", &[], b"\x89PNG\r\n"), ABORTED);
    assert!(failed.get("job-state-message").contains("PNG") && served.printed() == expected);
}

#[test]
fn a_photo_prints_upright_and_as_wide_as_the_head_reaches() {
    let page = form(612.0, 792.0);
    let [left, top, ..] = Picture::of_stream(&encode(FX, "", jpeg(&page))).bounds();
    assert!((left - 86).abs() <= 3 && (top - 34).abs() <= 3, "{left} {top}");
}

#[test]
fn letter_and_a4_leave_the_form_alone_and_another_form_changes_it() {
    let served = Served::start(&ON_FILE.replace("9.5x11", "9.5x5.5"));
    assert_eq!(
        served.ask(GetPrinterAttributes, "p", &[], b"").get("media-ready"),
        "oe_half_9.5x5.5in"
    );
    let mut expected = Vec::new();
    for (media, size) in [
        ("iso_a4_210x297mm", "9.5x5.5"),
        ("na_letter_8.5x11in", "9.5x5.5"),
        ("om_third_241.3x93.13mm", "93.13x241.3mmRotated"),
    ] {
        served
            .wait_for(served.print("p", &[word(JobAttributes, "media", media)], b"x\n"), COMPLETED);
        expected.extend(encode(FX, &format!("PageSize={size}"), "x\n"));
        assert_eq!(served.printed(), expected, "{media}");
    }
}

#[test]
fn what_the_printer_cannot_do_is_named_and_refused_if_the_job_insists() {
    let served = Served::start(&ON_FILE.replace("PageSize", "ControlCodes = 'Text', PageSize"));
    let asked = [
        word(JobAttributes, "sides", "two-sided-long-edge"),
        word(JobAttributes, "ControlCodes", "Printer"),
    ];
    let lenient = served.ask(PrintJob, "p", &asked, b"\x1b@x");
    assert_eq!(
        (lenient.status, lenient.get("sides"), lenient.get("ControlCodes")),
        (1, "two-sided-long-edge".into(), "Printer".into())
    );
    served.wait_for(1, COMPLETED);
    assert_eq!(printed_text(served.printed()), "^[@x\n");
    let insists = (OperationAttributes, 0x22, "ipp-attribute-fidelity", vec![1]);
    assert_eq!(served.ask(PrintJob, "p", &[insists, asked[0].clone()], b"x").status, 0x040B);
}

#[test]
fn a_job_whose_client_goes_quiet_prints_what_came_or_is_aborted() {
    let served = Served::start(&format!("[limits]\nidle_seconds = 3\n{ON_FILE}"));
    let create = || served.ask(CreateJob, "p", &[], b"").get("job-id").parse().unwrap();
    let with = create();
    let more = [
        number(OperationAttributes, "job-id", with),
        (OperationAttributes, 0x22, "last-document", vec![0]),
    ];
    assert_eq!(served.ask(SendDocument, "p", &more, b"came\n").status, 0);
    served.wait_for(create(), ABORTED);
    served.wait_for(with, COMPLETED);
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn cups_prints_to_it_with_no_driver() {
    let served = Served::start(ON_FILE);
    let cups = Scheduler::start();
    cups.run("install -m 700 /usr/lib/cups/backend/ipp usr/lib/cups/backend/ipp", "").ok();
    cups.run(
        &format!("/usr/sbin/lpadmin -p q -E -v {}?snmp=false -m everywhere", served.uri("p")),
        "",
    )
    .ok();
    wait_until(|| {
        fs::read_to_string(cups.path("etc/ppd/q.ppd"))
            .is_ok_and(|ppd| ppd.contains("*DefaultPageSize: 9.5x11"))
            && cups.path("cache/q.data").exists()
    });
    cups.submit("-d q -o raw", "text as it is\n");
    wait_until(|| served.on_job(GetJobAttributes, 1, &[]).status == 0);
    served.wait_for(1, COMPLETED);
    assert_eq!(served.printed(), encode(FX, ITS_OPTIONS, "text as it is\n"));
    fs::remove_file(served.path("device")).unwrap();
    cups.submit("-d q -o print-quality=3 -o PageSize=9.5x5.5", form(684.0, 396.0));
    wait_until(|| served.on_job(GetJobAttributes, 2, &[]).status == 0);
    served.wait_for(2, COMPLETED);
    let wanted = Picture::of(&form(684.0, 396.0));
    let got = Picture::of(&run("pinfeed preview -o PageSize=9.5x11", served.printed()).ok());
    assert!(got.height == 396 && wanted.matches(&got, (0, 0)), "{:?}", got.bounds());
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn avahi_announces_it_and_it_serves_without_avahi() {
    let folder = Served::start(&format!("{ON_FILE}raw_port = 0\n")).crash();
    feed(command("sed -i 1iadvertise=true serve.toml").current_dir(&folder), "").ok();
    let script = in_repository("tests/program/serve/announce");
    let found = feed(
        command(&format!("unshare --net --mount {} {PINFEED}", script.display()))
            .current_dir(&folder),
        "",
    )
    .text();
    for expected in [
        "cannot be announced",
        "_ipp._tcp",
        "_ipps._tcp",
        "_pdl-datastream._tcp",
        "\"rp=ipp/print/p\"",
        "URF=V1.4",
        "after a restart: 1",
        "under a new name: renamed.local 200",
    ] {
        assert!(found.contains(expected), "{expected}: {found}");
    }
}
