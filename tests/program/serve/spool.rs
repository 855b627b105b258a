//! Nothing is lost and nothing is printed twice, whatever happens to the server.

use super::client::word;
use super::stand_ins::*;
use super::*;
use ipp::model::Operation::{
    CancelJob, HoldJob, PausePrinter, PrintJob, ReleaseJob, ResumePrinter,
};

#[test]
fn holds_and_pauses_keep_jobs_back_across_a_restart_and_a_reprint_repeats_the_bytes() {
    let served = Served::start(ON_FILE);
    assert_eq!(served.ask(PausePrinter, "p", &[], b"").status, 0);
    let [held, waiting] = [b"held\n", b"next\n"].map(|document| served.print("p", &[], document));
    assert_eq!(served.on_job(HoldJob, held, &[]).status, 0);
    let served = Served::resume(served.crash(), "");
    served.wait_for_reason("paused");
    assert_eq!(served.ask(ResumePrinter, "p", &[], b"").status, 0);
    served.wait_for(waiting, COMPLETED);
    assert_eq!(served.on_job(ReleaseJob, held, &[]).status, 0);
    served.wait_for(held, COMPLETED);
    assert_eq!(served.press(&format!("/jobs/{waiting}/reprint"), ""), 303);
    served.wait_for(waiting + 1, COMPLETED);
    assert_eq!(
        served.printed(),
        ["next\n", "held\n", "next\n"].map(|text| encode(FX, ITS_OPTIONS, text)).concat()
    );
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_full_disk_refuses_the_job_and_leaves_nothing_behind() {
    let folder = Served::start(ON_FILE).crash();
    fs::write(
        folder.path().join("small"),
        "mount -t tmpfs -o size=300k tmpfs state && exec \"$@\"",
    )
    .unwrap();
    let served = Served::resume(folder, "unshare --mount sh small");
    let refused = served.ask(PrintJob, "p", &[], &b"too long\n".repeat(100_000));
    assert!(
        refused.status == 0x0505 && refused.get("status-message").contains("make room"),
        "{}",
        refused.status
    );
    served.wait_for(served.print("p", &[], &b"fits\n".repeat(10_000)), COMPLETED);
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn on_a_full_disk_the_server_starts_says_so_and_reports_no_change_that_it_did_not_store() {
    let served = Served::start(ON_FILE);
    served.ask(PausePrinter, "p", &[], b"");
    let job = served.print("p", &[], b"waits\n");
    // The files of an unfinished stream would be removed at the start, and make room.
    wait_until(|| served.on_job(GetJobAttributes, job, &[]).get("job-impressions") == "1");
    let folder = served.crash();
    let script = "cp -a state kept && mount -t tmpfs -o size=100k tmpfs state && cp -a kept/. state && rm state/tls.pem; cat /dev/zero > state/filler; exec \"$@\"";
    fs::write(folder.path().join("full"), script).unwrap();
    let served = Served::resume(folder, "unshare --mount sh full");
    served.wait_for_reason("spool-area-full");
    let refused = served.on_job(CancelJob, job, &[]);
    assert!(refused.status == 0x0505 && refused.get("status-message").contains("make room"));
    assert_eq!(served.ask(ResumePrinter, "p", &[], b"").status, 0x0505);
    served.wait_for(job, PENDING);
    fs::remove_file(format!("/proc/{}/cwd/state/filler", served.process.id())).unwrap();
    assert_eq!(served.ask(ResumePrinter, "p", &[], b"").status, 0);
    served.wait_for(job, COMPLETED);
    served.wait_for_reason("none");
}

#[test]
fn finished_jobs_make_room_only_for_what_then_fits_and_streams_count() {
    let served = Served::start(&format!("[limits]\nspool_megabytes = 1\n{ON_FILE}"));
    // Each takes 300 KB with its stream.
    let stream = [&b"\x1b@"[..], &b"\r".repeat(150_000)].concat();
    let finished = [(); 3].map(|()| served.print("p", &[], &stream));
    served.wait_for(finished[2], COMPLETED);
    let kept = || finished.map(|job| served.on_job(GetJobAttributes, job, &[]).status == 0);
    let refused = served.ask(PrintJob, "p", &[], &run("gzip", stream.repeat(8)).ok());
    assert!(refused.get("status-message").contains("limit of 1 MB"));
    assert_eq!(kept(), [true; 3]);
    served.wait_for(served.print("p", &[], &stream), COMPLETED);
    assert_eq!(kept(), [false, true, true]);

    served.ask(PausePrinter, "p", &[], b"");
    let waiting = [(); 3].map(|()| served.print("p", &[], &stream));
    wait_until(|| served.on_job(GetJobAttributes, waiting[2], &[]).get("job-impressions") == "0");
    assert!(
        served
            .ask(PrintJob, "p", &[], &stream)
            .get("status-message")
            .contains("at its limit of 1 MB")
    );
}

#[test]
fn a_job_with_a_cut_file_is_held() {
    let served = Served::start(ON_FILE);
    served.ask(PausePrinter, "p", &[], b"");
    let run = numbered_forms("A", 5);
    let jobs = [(); 3].map(|()| served.print("p", &[], run.as_bytes()));
    let cut = |folder: &TempDir, name: &str| {
        let file =
            fs::File::options().write(true).open(folder.path().join("state").join(name)).unwrap();
        file.set_len(file.metadata().unwrap().len() * 3 / 5).unwrap();
    };
    let folder = served.crash();
    for name in ["spool/2.document", "spool/3.json", "server.json"] {
        cut(&folder, name);
    }
    let served = Served::resume(folder, "");
    served.wait_for_reason("paused");
    assert!(
        served
            .wait_for(jobs[1], HELD)
            .get("job-state-message")
            .contains("document in the spool is damaged")
    );
    assert!(
        served
            .wait_for(jobs[2], HELD)
            .get("job-state-message")
            .contains("record in the spool is damaged")
    );
    cut(&served.folder, "spool/1.prn");
    served.ask(ResumePrinter, "p", &[], b"");
    assert!(
        served
            .wait_for(jobs[0], HELD)
            .get("job-state-message")
            .contains("stream in the spool is damaged")
    );
    assert_eq!(served.printed(), b"");
    served.on_job(ReleaseJob, jobs[0], &[]);
    served.wait_for(jobs[0], COMPLETED);
    assert_eq!(served.printed(), encode(FX, ITS_OPTIONS, &run));
}

#[test]
fn a_pdf_still_prints_once_the_program_has_been_replaced() {
    let folder = Served::start(ON_FILE).crash();
    feed(command(&format!("cp {PINFEED} old")).current_dir(&folder), "").ok();
    fs::write(folder.path().join("as-old"), "shift; exec ./old \"$@\"").unwrap();
    let served = Served::resume(folder, "sh as-old");
    fs::remove_file(served.path("old")).unwrap();
    served.wait_for(served.print("p", &[], &crate::documents::invoice()), COMPLETED);
    assert!(served.printed() == encode(FX, ITS_OPTIONS, crate::documents::invoice()));
}

#[test]
fn documents_and_the_spool_keep_to_their_limits() {
    let limits =
        "[limits]\ndocument_megabytes = 1\nspool_megabytes = 2\njobs = 4\nkeep_hours = 0\n";
    let served = Served::start(&format!("{limits}{ON_FILE}"));
    served.ask(PausePrinter, "p", &[], b"");
    let refusal = |attributes: &[Attribute], document: &[u8]| {
        served.ask(PrintJob, "p", attributes, document).get("status-message")
    };
    let large = vec![b' '; (1 << 20) + 1];
    let gzip = [word(OperationAttributes, "compression", "gzip")];
    let bomb = run("gzip", &large).ok();
    for refused in [refusal(&[], &large), refusal(&gzip, &bomb), refusal(&[], &bomb)] {
        assert!(refused.contains("limit of 1 MB"), "{refused}");
    }
    assert!(refusal(&gzip, b"not packed at all").contains("cannot be unpacked"));
    let first =
        [&large[2000..], &large[2000..]].map(|document| served.print("p", &[], document))[0];
    assert!(refusal(&[], &large[2000..]).contains("limit of 2 MB"));
    for document in [b"a", b"b"] {
        served.ask(PrintJob, "p", &[], document);
    }
    assert!(refusal(&[], b"c").contains("limit of 4 jobs"));
    served.on_job(CancelJob, first, &[]);
    wait_until(|| served.on_job(GetJobAttributes, first, &[]).status == 0x0406);
    wait_until(|| {
        !names_in(&served.path("state/spool"))
            .iter()
            .any(|name| name.starts_with(&format!("{first}.")))
    });
}

#[test]
fn a_spool_that_is_in_use_or_newer_is_left_alone() {
    let served = Served::start(ON_FILE);
    let again = |folder: &TempDir| {
        feed(command("pinfeed serve --config serve.toml").current_dir(folder), "")
    };
    again(&served.folder).fails(2, "another server");
    let folder = served.crash();
    fs::write(folder.path().join("state/server.json"), "{\"version\":2}").unwrap();
    again(&folder).fails(2, "upgrade pinfeed");
}

/// Job 1 was printed, 2 is held, and 3 waits for the printer, which is paused.
fn first_format() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let sample = in_repository("tests/released-server/1");
    feed(command("cp -r").arg(sample.join(".")).arg(folder.path()), "").ok();
    let settings = fs::read_to_string(sample.join("serve.toml")).unwrap();
    fs::write(
        folder.path().join("serve.toml"),
        settings.replace("HERE", folder.path().to_str().unwrap()),
    )
    .unwrap();
    folder
}

#[test]
fn a_job_that_the_first_format_has_as_printing_stops_its_printer() {
    let folder = first_format();
    let path = folder.path().join("state/spool/2.json");
    let record = fs::read_to_string(&path).unwrap();
    fs::write(&path, record.replace("\"held\"", "\"printing\"").replace("sent\":0", "sent\":1"))
        .unwrap();
    let served = Served::resume(folder, "");
    assert!(served.wait_for(2, HELD).get("job-state-message").contains("in page 2"));
    served.press("/jobs/2/go-on", "");
    served.wait_for(3, COMPLETED);
    assert_eq!(
        printed_text(served.printed()).split_whitespace().collect::<Vec<_>>(),
        ["held", "waits"]
    );
}

#[test]
fn the_first_format_of_settings_file_and_spool_opens_whole() {
    let sample = in_repository("tests/released-server/1");
    let served = Served::resume(first_format(), "");
    let printer = served.ask(GetPrinterAttributes, "p", &[], b"");
    assert_eq!(
        [printer.get("printer-state-reasons"), printer.get("printer-location")],
        ["paused", "Dispatch"]
    );
    let ledger = fs::read_to_string(sample.join("state/server.json")).unwrap();
    assert!(ledger.contains(&printer.get("printer-uuid")["urn:uuid:".len()..]));
    assert_eq!(served.wait_for(1, COMPLETED).get("job-name"), "Lieferschein für März");
    assert_eq!(served.wait_for(2, HELD).get("copies"), "2");

    served.ask(Operation::ResumePrinter, "p", &[], b"");
    served.wait_for(3, COMPLETED);
    served.on_job(Operation::ReleaseJob, 2, &[]);
    served.wait_for(2, COMPLETED);
    assert_eq!(served.press("/jobs/1/reprint", "page=1"), 303);
    served.wait_for(4, COMPLETED);
    let own = "PageSize=9.5x11 cpi=12";
    let first = fs::read(sample.join("state/spool/1.prn")).unwrap();
    assert_eq!(
        served.printed(),
        [encode(FX, own, "waits\n"), encode(FX, &format!("{own} copies=2"), "held\n"), first]
            .concat()
    );
}
