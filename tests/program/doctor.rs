//! Each of the doctor's checks: the thing is broken, and it is found, with a cure.

use crate::scheduler::Scheduler;
use crate::tools::*;
use std::fs;
use std::net::TcpListener;

#[track_caller]
fn assert_finds(outcome: Outcome, fault: &str, cure: &str) {
    let report = String::from_utf8_lossy(&outcome.out);
    let lines: Vec<&str> = report.lines().collect();
    let is_it = |pair: &[&str]| {
        pair[0].starts_with("FAULT") && pair[0].contains(fault) && pair[1].contains(cure)
    };
    assert!(outcome.code == Some(1) && lines.windows(2).any(is_it), "{report}");
}

fn with_sound_queue() -> Scheduler {
    let cups = Scheduler::start();
    cups.add_preview_queue("q", FX, "pdf", "--form 9.5x11 -o page-top=9");
    let report = cups.run("pinfeed doctor", "").text();
    assert!(
        report.lines().all(|line| line.starts_with("ok")) && report.contains("q: "),
        "{report}"
    );
    cups
}

#[test]
fn a_scheduler_that_is_not_running_is_a_fault() {
    assert_finds(
        feed(command("pinfeed doctor").env("CUPS_SERVER", "/nonexistent"), ""),
        "cannot be reached",
        "start cups",
    );
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn what_is_missing_from_the_installation_is_found() {
    let cups = with_sound_queue();
    let with = |name: &str, value: &std::path::Path| {
        feed(command("pinfeed doctor").env("CUPS_SERVER", cups.path("socket")).env(name, value), "")
    };
    assert_finds(with("PATH", &cups.path("state")), "Ghostscript", "install ghostscript");
    fs::write(
        cups.path("fonts.conf"),
        format!("<fontconfig><dir>{}</dir></fontconfig>", cups.path("state").display()),
    )
    .unwrap();
    let without_fonts = with("FONTCONFIG_FILE", &cups.path("fonts.conf"));
    assert!(String::from_utf8_lossy(&without_fonts.out).contains("no font has Thai"));
    assert_finds(without_fonts, "no fonts", "fonts-liberation2");
    for (breakage, fault, cure) in [
        ("chmod 777 usr/lib/cups/filter/pinfeed-filter", "will not run", "chmod 755"),
        ("rm usr/bin/pinfeed", "pinfeed, which is missing", "install"),
        ("rm usr/lib/cups/filter/pinfeed-filter", "pinfeed-filter is missing", "install"),
        ("rm usr/share/cups/mime/pinfeed.types", "lacks the types", "install"),
    ] {
        cups.run(breakage, "").ok();
        assert_finds(cups.run("pinfeed doctor", ""), fault, cure);
    }
    cups.reload();
    assert_finds(cups.run("pinfeed doctor", ""), "could not use the filter", "restart cups");
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn types_that_cups_has_not_loaded_are_found() {
    let cups = with_sound_queue();
    cups.run("mv usr/share/cups/mime/pinfeed.types kept", "").ok();
    cups.reload();
    cups.run("mv kept usr/share/cups/mime/pinfeed.types", "").ok();
    assert_finds(cups.run("pinfeed doctor", ""), "has not loaded", "restart cups");
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn what_is_wrong_with_a_queue_is_found_and_left_as_it_is() {
    let cups = with_sound_queue();
    let old = in_repository("tests/released-ppds/epson-fx-890.ppd");
    for (breakage, fault, cure) in [
        ("chown root previews".to_owned(), "not writable by user lp", "install -d"),
        ("rmdir previews".into(), "is missing", "install -d"),
        ("/usr/sbin/lpadmin -p q -o DoubleByte-default=GB".into(), "double-byte", "setup q"),
        (
            "/usr/sbin/lpadmin -p q -o PageSize=Custom.15x11in".into(),
            "takes paper up to",
            "setup q",
        ),
        ("/usr/sbin/cupsdisable -r ribbon q".into(), "stopped: ribbon", "cupsenable q"),
        ("/usr/sbin/cupsreject q".into(), "refuses jobs", "cupsaccept q"),
        (
            format!("/usr/sbin/lpadmin -p q -P {}", old.display()),
            "older than the program",
            "lpadmin -p q",
        ),
    ] {
        cups.run(&breakage, "").ok();
        let before = cups.run("lpoptions -p q", "").text();
        assert_finds(cups.run("pinfeed doctor q", ""), fault, cure);
        assert_eq!(cups.run("lpoptions -p q", "").text(), before);
    }
    assert_finds(cups.run("pinfeed doctor other", ""), "no such queue", "lpstat");
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_device_that_is_missing_or_not_writable_is_found() {
    let cups = with_sound_queue();
    let on = |device: &str| {
        cups.run(&format!("/usr/sbin/lpadmin -p q -v {device}"), "").ok();
        cups.run("pinfeed doctor q", "")
    };
    cups.run("cp usr/lib/cups/backend/record usr/lib/cups/backend/parallel", "").ok();
    let port = format!("parallel:{}", cups.path("lp0").display());
    assert_finds(on(&port), "lp0 is missing", "connect the printer");
    fs::write(cups.path("lp0"), "").unwrap();
    assert_finds(on(&port), "not writable", "chgrp lp");
    cups.run("chown lp lp0", "").ok();
    on(&port).ok();
    cups.run("rm usr/lib/cups/backend/parallel", "").ok();
    assert_finds(cups.run("pinfeed doctor", ""), "no backend", "install");

    cups.attach(&[("usb://EPSON/FX-890?serial=1", "MFG:EPSON;MDL:FX-890;")]);
    on("usb://EPSON/FX-890?serial=1").ok();
    assert_finds(on("usb://EPSON/FX-890?serial=2"), "is missing", "switch it on");

    let printer = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("socket://{}", printer.local_addr().unwrap());
    on(&address).ok();
    drop(printer);
    assert_finds(on(&address), "does not answer", "its address");
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_stopped_job_and_a_form_that_the_filter_cannot_read_are_found() {
    let cups = with_sound_queue();
    cups.run("pinfeed form add cheque --size 8.5x3.5", "").ok();
    cups.run("pinfeed doctor q", "").ok();
    cups.run("chmod 600 forms/cheque/form.toml", "").ok();
    assert_finds(cups.run("pinfeed doctor q", ""), "cannot read", "chmod -R a+rX");
    let job = cups.submit("-d q", b"Due \x9c12\n");
    crate::scheduler::wait_until(|| cups.about_job(&job, "job-state") == "processing-stopped");
    assert_finds(cups.run("pinfeed doctor q", ""), "job 1 has stopped", "cancel q-1");
}
