//! The log, the archive's word for it, and the counters.

use super::client::word;
use super::stand_ins::*;
use super::*;
use ipp::model::DelimiterTag::JobAttributes;
use ipp::model::Operation::CancelJob;

const NUMBERED: &str = "archive = 'HERE/kept'\nindex = 'form (\\d+)'\n";

fn events(server: &Served) -> Vec<String> {
    let brief = |row: &serde_json::Value| {
        let pages =
            row["first_page"].as_u64().map(|first| format!(" {first}-{}", row["last_page"]));
        format!("{} {}{}", row["job"], row["event"].as_str().unwrap(), pages.unwrap_or_default())
    };
    server.list("log").iter().map(brief).collect()
}

#[test]
fn what_a_cancel_kept_from_the_printer_is_not_printed_in_the_log_or_the_archive_until_it_is() {
    let folder = with_fifo("").crash();
    fs::create_dir(folder.path().join("kept")).unwrap();
    let server = Served::start_in(folder, &format!("{ON_FILE}{NUMBERED}"));
    let job = server.print("p", &[], numbered_forms("A", 50).as_bytes());
    let mut device = open_fifo(&server);
    take_into_page(&mut device, 5);
    server.on_job(CancelJob, job, &[]);
    take_all(device);
    server.wait_for(job, CANCELLED);
    let last = server.list("log")[1]["last_page"].as_u64().unwrap();
    assert_eq!(
        events(&server),
        [
            "1 received".into(),
            format!("1 printed 1-{last}"),
            format!("1 cancelled {}-50", last + 1)
        ]
    );
    let is_printed = |number: u64| {
        server.json("", &format!("/api/archive?q={number}")).1[0]["printed"].is_string()
    };
    assert_eq!([4, last, last + 1, 49, 50].map(is_printed), [true, true, false, false, false]);
    assert!(server.curl(&server.url("/archive?q=50")).1.contains("not printed"));

    server.json("-X POST", "/api/archive/p/50.pdf/reprint");
    take_all(open_fifo(&server));
    server.wait_for(2, COMPLETED);
    server.press("/jobs/1/reprint", "page=48&last=48");
    take_all(open_fifo(&server));
    server.wait_for(3, COMPLETED);
    assert_eq!([48, 49, 50].map(is_printed), [true, false, true]);
    assert_eq!(
        events(&server)[3..],
        [
            "2 reprint",
            "2 printed 1-1",
            "2 completed",
            "3 reprint 48-48",
            "3 printed 48-48",
            "3 completed"
        ]
    );
}

#[test]
fn the_log_outlasts_its_jobs_and_a_torn_line_and_keeps_titles_as_text() {
    let server = Served::start(&format!("[limits]\nkeep_hours = 0\n{ON_FILE}"));
    let attributes = [
        word(OperationAttributes, "job-name", "=SUM(A1), \"May\""),
        word(JobAttributes, "Force", "All"),
    ];
    let job = server.print("p", &attributes, b"Due \x9c12\n");
    wait_until(|| server.on_job(GetJobAttributes, job, &[]).status != 0);
    let folder = server.crash();
    let month = folder.path().join("state/log").read_dir().unwrap().next().unwrap().unwrap().path();
    fs::write(&month, fs::read_to_string(&month).unwrap() + "{\"version\":1,\"ti").unwrap();
    let server = Served::resume(folder, "");
    server.print("p", &[], b"Paid\n");
    wait_until(|| events(&server).len() == 7);
    assert_eq!(
        events(&server)[..5],
        ["1 received", "1 forced", "1 printed 1-1", "1 completed", "2 received"]
    );
    let table = server.command("log --csv").text();
    assert!(table.starts_with(
        "time,printer,job,user,title,event,first_page,last_page,first_number,last_number,"
    ));
    assert!(table.contains(",\"'=SUM(A1), \"\"May\"\"\",received,"), "{table}");
    assert_eq!(server.list("log --to 2001-01-01").len(), 0);
    server.command("log --from May").fails(1, "2031-03-09");
    assert!(server.command("log").text().contains("printed    page 1, not confirmed"));
}

#[test]
fn a_real_parser_reads_the_metrics_and_they_outlast_a_restart() {
    let server = Served::start(ON_FILE);
    server.wait_for(server.print("p", &[], b"one\x0ctwo"), COMPLETED);
    let server = Served::resume(server.crash(), "");
    server.press("/printers/p/pause", "");
    server.print("p", &[], b"waits");
    let script = "import sys\nfrom prometheus_client.parser import text_string_to_metric_families as read\n\
        for family in read(sys.stdin.read()):\n for one in family.samples: print(one.name, *one.labels.values(), int(one.value))";
    let samples =
        feed(command("/usr/bin/python3 -c").arg(script), server.curl(&server.url("/metrics")).1)
            .text();
    for sample in [
        "printer_state p stopped 1",
        "printer_reason p paused 1",
        "jobs_waiting p 1",
        "pages_total p 2",
        "dots_total p 120",
    ] {
        assert!(
            samples.lines().any(|line| line == format!("pinfeed_{sample}")),
            "{sample}: {samples}"
        );
    }
    let status = &server.list("status p")[0];
    assert_eq!(
        serde_json::json!([status["reasons"], status["waiting"], status["pages"]]),
        serde_json::json!([["paused"], 1, 2])
    );
    assert!(String::from_utf8_lossy(&server.command("doctor p").out).contains("printer is paused"));
}

#[test]
fn pages_that_a_person_passes_over_are_not_logged_as_printed() {
    let server = with_fifo("");
    server.print("p", &[], numbered_forms("A", 20).as_bytes());
    let mut device = open_fifo(&server);
    take_into_page(&mut device, 4);
    let server = Served::resume(server.crash(), "");
    drop(device);
    server.command("resume p --from 19").ok();
    take_all(open_fifo(&server));
    server.wait_for(1, COMPLETED);
    assert_eq!(
        events(&server)[1..6],
        ["1 cut 1-4", "1 printed 1-4", "1 skipped 5-18", "1 resumed 19-20", "1 printed 19-20"]
    );
}

#[test]
fn a_released_log_opens_whole() {
    let folder = Served::start(&ON_FILE.replace(".p]", ".invoices]")).crash();
    let copy = format!("cp -r {} state/log", in_repository("tests/released-log/1").display());
    feed(command(&copy).current_dir(&folder), "").ok();
    let server = Served::resume(folder, "");
    assert_eq!(events(&server)[1..4], ["1 printed 1-14", "1 cut 15-29", "1 printed 15-24"]);
    assert_eq!(server.list("log")[5]["last_number"], "INV-7060");
    assert_eq!(server.list("status")[0]["pages"], 64);
}
