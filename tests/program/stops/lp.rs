use super::cases::{ADD_CHEQUE, Case, cases, flags};
use crate::forms::{ADD, LQ, write_stationery};
use crate::scheduler::{Scheduler, wait_until};
use crate::tools::*;
use std::fs;

/// With the forms, and a queue `q`; `more` is for its `setup`.
pub fn scheduler(more: &str) -> Scheduler {
    let cups = Scheduler::start();
    write_stationery(&cups.path(""));
    cups.run(ADD, "").ok();
    cups.run(ADD_CHEQUE, "").ok();
    cups.add_recording_queue("q", LQ, more);
    cups
}

/// Waits until the job has ended so many times, and gives what the printer has had of it.
fn sent_after(cups: &Scheduler, job: &str, starts: usize) -> Vec<u8> {
    wait_until(|| {
        let log = fs::read_to_string(cups.path("error_log")).unwrap();
        let ends = |end: &str| log.matches(&format!("[Job {job}] Job {end}")).count();
        ends("completed") + ends("stopped") >= starts
    });
    fs::read(cups.path(&format!("previews/{job}-job.prn"))).unwrap_or_default()
}

/// What `lpstat` shows of a job that has not completed.
fn status(cups: &Scheduler, job: &str) -> String {
    let listing = cups.run("lpstat -l -o", "").text();
    let own = listing.split_once(&format!("q-{job} ")).expect("the job is unfinished").1;
    own.lines().find_map(|line| line.trim().strip_prefix("Status: ")).unwrap().into()
}

/// Runs the commands of a message, as a person would paste them.
fn obey(cups: &Scheduler, commands: &str) {
    for line in commands.split(" && ") {
        cups.run(line, "").ok();
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn each_kind_of_stop_stops_the_job_and_the_command_in_its_status_prints_it() {
    let cups = scheduler("");
    for Case { kind, says, stopped: (options, document), near } in cases() {
        let job = cups.submit(&format!("-d q{}", flags(options)), &document);
        assert_eq!(sent_after(&cups, &job, 1), b"", "{kind}");
        let status = status(&cups, &job);
        assert!(status.contains(says), "{kind}: {status}");
        let encoded = |options: String, document: &[u8]| {
            cups.run(&format!("pinfeed encode --model {LQ}{options}"), document).ok()
        };
        let printed = cups.print(&format!("-d q{}", flags(near.0)), &near.1);
        // CUPS places a whole JPEG in its own way.
        if near.1.starts_with(b"\xFF\xD8") {
            assert!(!printed.is_empty());
        } else {
            assert_eq!(printed, encoded(flags(near.0), &near.1), "{kind}");
        }
        obey(&cups, status.split_once("anyway: ").unwrap().1);
        assert_eq!(
            sent_after(&cups, &job, 2),
            encoded(format!("{} -o Force={kind}", flags(options)), &document),
            "{kind}"
        );
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_slip_in_an_option_stops_the_job_and_other_programs_options_do_not() {
    let cups = scheduler("");
    for (option, says) in [
        ("Fomr=cheque", "Form"),
        ("page-range=2-", "page-ranges"),
        ("Labels=two", "Labels"),
        ("PageSize=9.5x55", "55"),
    ] {
        let job = cups.submit(&format!("-d q -o {option}"), "Due\n");
        assert_eq!(sent_after(&cups, &job, 1), b"", "{option}");
        assert!(status(&cups, &job).contains(says), "{}", status(&cups, &job));
    }
    let dialog =
        "sides=one-sided number-up=1 ColorModel=Gray Duplex=None finishings=3 job-billing=x";
    assert_eq!(cups.print(&format!("-d q{}", flags(dialog)), "Due\n"), encode(LQ, "", "Due\n"));
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_queues_force_holds_for_its_jobs_and_label_text_may_have_spaces() {
    let cups = scheduler("-o Force=Characters+Codes");
    assert_eq!(printed_text(cups.print("-d q", b"Due \x9c12\n")).trim(), "Due ?12");
    let mut lp = command("lp -t job -d q -o Labels=1 -o PageSize=4x1 -o");
    lp.arg("LabelText='[First] [Last]|[Town]'").env("CUPS_SERVER", cups.path("socket"));
    feed(&mut lp, "First,Last,Town\nAnn,Lee,York\n").ok();
    let label = printed_text(cups.preview_of("2"));
    assert_eq!(label.trim().lines().map(str::trim).collect::<Vec<_>>(), ["Ann Lee", "York"]);
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_queue_keeps_its_own_paper() {
    let cups = scheduler("-o Form=invoice");
    let job = cups.submit("-d q -o Form=cheque", "Pay\n");
    assert_eq!(sent_after(&cups, &job, 1), b"");
    assert!(status(&cups, &job).contains("Force=Paper"));
    cups.add_recording_queue("short", LQ, "-o PageSize=9.5x5.5");
    assert_eq!(cups.print("-d short -o media=A4", "Due\n"), cups.print("-d short", "Due\n"));
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_job_that_starts_again_on_a_named_form_stops_until_it_is_given_its_page() {
    let cups = scheduler("");
    let cheques = "one\n\x0ctwo\n\x0csix\n";
    let job = cups.submit("-d q -o Form=cheque", cheques);
    let first = sent_after(&cups, &job, 1);
    obey(&cups, &format!("lp -i {job} -H restart"));
    assert_eq!(sent_after(&cups, &job, 2), first);
    let status = status(&cups, &job);
    let commands = status.split_once("run: ").unwrap().1.split_once(". ").unwrap().0;
    obey(&cups, &commands.replace("N-", "3-"));
    assert_eq!(printed_text(&sent_after(&cups, &job, 3)[first.len()..]).trim(), "six");

    let plain = cups.submit("-d q", cheques);
    let once = sent_after(&cups, &plain, 1);
    obey(&cups, &format!("lp -i {plain} -H restart"));
    assert_eq!(sent_after(&cups, &plain, 2), once.repeat(2));
}

/// CUPS looks for jobs past their time once in ten seconds or so.
#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_slow_job_outlives_the_schedulers_time_limit_on_a_queue_from_a_dialog() {
    let cups = Scheduler::start();
    let settings = fs::read_to_string(cups.path("etc/cupsd.conf")).unwrap();
    fs::write(cups.path("etc/cupsd.conf"), format!("MaxJobTime 6\n{settings}")).unwrap();
    let recorder = cups.path("usr/lib/cups/backend/record");
    let slow =
        format!("#!/bin/sh\n[ $# = 0 ] && exit\nsleep 25\nexec {} \"$@\"\n", recorder.display());
    feed(command("install -m 755 /dev/stdin").arg(cups.path("usr/lib/cups/backend/slow")), slow)
        .ok();
    let ppd = in_repository(&format!("ppd/{LQ}.ppd"));
    cups.run(&format!("lpadmin -p q -E -v slow:/ -P {}", ppd.display()), "").ok();
    cups.reload();
    let report = crate::documents::report(40);
    assert!(cups.print("-d q", &report) == encode(LQ, "", &report));
}
