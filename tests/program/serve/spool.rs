//! Nothing is lost and nothing is printed twice, whatever happens to the server.

use super::client::word;
use super::*;
use crate::documents;
use ipp::model::DelimiterTag::JobAttributes;
use ipp::model::Operation::{
    CancelJob, HoldJob, PausePrinter, PrintJob, ReleaseJob, ResumePrinter,
};
use std::io::Read;

pub fn with_fifo() -> Served {
    let folder = tempfile::tempdir().unwrap();
    feed(command("mkfifo device").current_dir(&folder), "").ok();
    Served::start_in(folder, ON_FILE)
}

pub fn take(device: &mut impl Read, bytes: usize) -> Vec<u8> {
    let mut taken = vec![0; bytes];
    device.read_exact(&mut taken).unwrap();
    taken
}

#[test]
fn after_a_kill_the_job_in_hand_is_held_and_the_others_print_once() {
    let (served, long) = (with_fifo(), documents::report(40));
    let [first, second] =
        [long.as_bytes(), b"second\n"].map(|document| served.print("p", &[], document));
    let mut device = fs::File::open(served.path("device")).unwrap();
    take(&mut device, 20_000);
    let folder = served.crash();
    fs::remove_file(folder.path().join("device")).unwrap();
    let served = Served::resume(folder, "");
    served.wait_for(second, COMPLETED);
    assert!(served.wait_for(first, HELD).get("job-state-message").contains("The server stopped"));
    assert_eq!(served.printed(), encode(FX, ITS_OPTIONS, "second\n"));
    assert_eq!(
        served.print("p", &[word(JobAttributes, "job-hold-until", "indefinite")], b"x"),
        second + 1
    );

    fs::remove_file(served.path("device")).unwrap();
    assert_eq!(served.press(&format!("/jobs/{first}/release"), "page=39"), 303);
    served.wait_for(first, COMPLETED);
    assert_eq!(
        printed_text(served.printed()),
        printed_text(encode(FX, &format!("{ITS_OPTIONS} page-ranges=39-"), &long))
    );
}

#[test]
fn a_cancel_ends_the_stream_at_a_top_of_form_within_a_few_kilobytes() {
    let served = with_fifo();
    let job = served.print("p", &[], documents::report(40).as_bytes());
    let (mut device, mut rest) = (fs::File::open(served.path("device")).unwrap(), Vec::new());
    let start = take(&mut device, 10_000);
    assert_eq!(served.on_job(CancelJob, job, &[]).status, 0);
    served.wait_for_reason("offline");
    device.read_to_end(&mut rest).unwrap();
    served.wait_for(job, CANCELLED);
    assert!(rest.len() < 16_384 && rest.ends_with(b"\x0c\x1b@\x1bC\0\x0b"), "{}", rest.len());
    assert_eq!(
        inspect(&format!("--model {FX}"), [start, rest].concat())["warnings"],
        serde_json::json!([])
    );
}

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
fn documents_and_the_spool_keep_to_their_limits() {
    let limits =
        "[limits]\ndocument_megabytes = 1\nspool_megabytes = 2\njobs = 4\nkeep_hours = 0\n";
    let served = Served::start(&format!("{limits}{ON_FILE}"));
    served.ask(PausePrinter, "p", &[], b"");
    let refusal = |attributes: &[Attribute], document: &[u8]| {
        served.ask(PrintJob, "p", attributes, document).get("status-message")
    };
    let (large, gzip) =
        (vec![b' '; (1 << 20) + 1], [word(OperationAttributes, "compression", "gzip")]);
    let bomb = run("gzip", &large).ok();
    for refused in [refusal(&[], &large), refusal(&gzip, &bomb), refusal(&[], &bomb)] {
        assert!(refused.contains("limit of 1 MB"), "{refused}");
    }
    assert!(refusal(&gzip, b"not packed at all").contains("cannot be unpacked"));
    let first =
        [&large[2000..], &large[2000..]].map(|document| served.print("p", &[], document))[0];
    assert!(refusal(&[], &large[2000..]).contains("limit of 2 MB"));
    [b"a", b"b"].into_iter().for_each(|document| drop(served.ask(PrintJob, "p", &[], document)));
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
#[test]
fn the_first_format_of_settings_file_and_spool_opens_whole() {
    let (folder, sample) = (tempfile::tempdir().unwrap(), in_repository("tests/released-server/1"));
    feed(command("cp -r").arg(sample.join(".")).arg(folder.path()), "").ok();
    let settings = fs::read_to_string(sample.join("serve.toml")).unwrap();
    fs::write(
        folder.path().join("serve.toml"),
        settings.replace("HERE", folder.path().to_str().unwrap()),
    )
    .unwrap();
    let served = Served::resume(folder, "");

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
