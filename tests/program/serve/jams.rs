//! A run of numbered forms is cut, and goes on with every form once and in register.

use super::stand_ins::*;
use super::*;
use crate::documents::{font, pdf, write};
use ipp::model::Operation::{CancelJob, HoldJob, PausePrinter, ReleaseJob, ResumePrinter};
use rustix::process::{Pid, Signal, kill_process};

impl Served {
    /// Checks that the printer waits for a person because of a job, which it says.
    #[track_caller]
    fn assert_stopped_by(&self, job: i32) {
        let printer = self.ask(GetPrinterAttributes, "p", &[], b"");
        let message = printer.get("printer-state-message");
        assert_eq!(
            [printer.get("printer-state"), printer.get("printer-state-reasons")],
            ["5", "paused"]
        );
        assert!(
            message.starts_with(&format!("Job {job}: ")) && message.contains("top of form"),
            "{message}"
        );
    }

    fn message_of(&self, job: i32, state: &str) -> String {
        self.wait_for(job, state).get("job-state-message")
    }
}

/// The printer is switched off and on, and from then on prints into a file.
fn with_fresh_printer(folder: TempDir) -> Served {
    fs::remove_file(folder.path().join("device")).unwrap();
    fs::write(folder.path().join("device"), "").unwrap();
    Served::resume(folder, "")
}

#[test]
fn after_a_kill_the_printer_stops_until_it_is_resumed_and_the_cut_job_goes_on_first() {
    let served = with_fifo("");
    let runs = ["A", "B", "C"].map(|name| numbered_forms(name, 6));
    let jobs = [0, 1, 2].map(|at| served.print("p", &[], runs[at].as_bytes()));
    let mut device = open_fifo(&served);
    take_into_page(&mut device, 4);
    let served = Served::resume(with_fresh_printer(served.crash()).crash(), "");
    served.assert_stopped_by(jobs[0]);
    let message = served.message_of(jobs[0], HELD);
    assert!(message.contains("server stopped in page 4. Up to 3 earlier pages"), "{message}");

    assert_eq!(served.on_job(ReleaseJob, jobs[0], &[]).status, 0);
    served.assert_stopped_by(jobs[0]);
    assert_eq!(served.wait_for(jobs[1], PENDING).get("job-state-reasons"), "printer-stopped");
    assert_eq!(served.printed(), b"");
    served.ask(ResumePrinter, "p", &[], b"");
    served.wait_for(jobs[2], COMPLETED);
    let wanted = [on_paper(&runs[0], "4-"), on_paper(&runs[1], "1-"), on_paper(&runs[2], "1-")];
    assert_eq!(
        pages_of(&printed_text(served.printed())),
        wanted.iter().flat_map(|text| pages_of(text)).collect::<Vec<_>>()
    );
}

fn pages_of(text: &str) -> Vec<String> {
    text.split('\x0c')
        .map(|page| page.trim_end().to_owned())
        .filter(|page| !page.is_empty())
        .collect()
}

#[test]
fn a_server_that_is_stopped_finishes_its_form_and_one_button_goes_on() {
    let mut served = with_fifo("");
    let run = numbered_forms("A", 6);
    let job = served.print("p", &[], run.as_bytes());
    let mut device = open_fifo(&served);
    let mut printed = take_into_page(&mut device, 4);
    kill_process(Pid::from_child(&served.process), Signal::TERM).unwrap();
    wait_until(|| std::net::TcpStream::connect(("127.0.0.1", served.port)).is_err());
    printed.extend(take_all(device));
    assert!(served.running.process.wait().unwrap().success());
    let served = with_fresh_printer(served.crash());
    assert!(served.message_of(job, HELD).contains("server stopped after page 4"));
    let page = served.curl(&served.url(&format!("/jobs/{job}"))).1;
    for shown in ["Go on from page 5", "A form 5 line 1 of", "/pictures/1/5", "/jobs/1/go-on"] {
        assert!(page.contains(shown), "{shown}: {page}");
    }
    assert_eq!(served.press(&format!("/jobs/{job}/go-on"), "page=5"), 303);
    served.wait_for(job, COMPLETED);
    assert_eq!(printed_text([printed, served.printed()].concat()), on_paper(&run, "1-"));
}

#[test]
fn a_pdf_that_is_cut_shows_the_first_line_of_its_page_too() {
    let served = with_fifo("");
    let cheque = |number: u32| {
        pdf(612.0, 252.0, |context| {
            font(context, "Liberation Serif", 11.0, false);
            write(context, 400.0, 40.0, 0.0, &format!("No. {number}"))?;
            write(context, 40.0, 40.0, 0.0, "Cheque")?;
            (1..10).try_for_each(|line| {
                write(
                    context,
                    40.0,
                    40.0 + 20.0 * f64::from(line),
                    0.0,
                    "Pay the bearer on demand the sum that is written here",
                )
            })
        })
    };
    for number in [4711, 4712] {
        fs::write(served.path(&format!("{number}.pdf")), cheque(number)).unwrap();
    }
    feed(command("pdfunite 4711.pdf 4712.pdf run.pdf").current_dir(&served.folder), "").ok();
    let job = served.print("p", &[], &fs::read(served.path("run.pdf")).unwrap());
    let mut device = open_fifo(&served);
    take(&mut device, 100);
    let served = with_fresh_printer(served.crash());
    assert!(
        served
            .curl(&served.url(&format!("/jobs/{job}?page=2&cuts=1")))
            .1
            .contains("Cheque No. 4712")
    );
}

#[test]
fn a_dropped_socket_stops_the_printer_and_the_page_on_the_paper_is_among_those_named() {
    let print_server = PrintServer::with_buffer(4096);
    let served = Served::start(&print_server.settings("p", "127.0.0.1", ""));
    let run = numbered_forms("A", 20);
    let [cut, next] = [run.as_bytes(), b"next\n"].map(|document| served.print("p", &[], document));
    take_into_page(&mut print_server.accept(), 3);
    let job = served.wait_for(cut, HELD);
    let sent: usize = job.get("job-impressions-completed").parse().unwrap();
    let said = format!("in page {}. Up to {sent} earlier pages", sent + 1);
    assert!(
        (2..6).contains(&sent) && job.get("job-state-message").contains(&said),
        "{}",
        job.get("job-state-message")
    );
    served.assert_stopped_by(cut);
    let page = served.curl(&served.url(&format!("/jobs/{cut}?page=3&cuts=1"))).1;
    assert!(page.contains("A form 3 line 1 of") && page.contains("Go on from page 3"), "{page}");

    // Resuming alone lets the others print, and leaves the job held.
    served.ask(ResumePrinter, "p", &[], b"");
    assert_eq!(take_all(print_server.accept()), encode(FX, ITS_OPTIONS, "next\n"));
    served.wait_for(next, COMPLETED);
    served.wait_for(cut, HELD);
    served.press(&format!("/jobs/{cut}/release"), "page=3");
    assert_eq!(printed_text(take_all(print_server.accept())), on_paper(&run, "3-"));
}

#[test]
fn a_cancel_during_a_jam_stops_the_printer_and_says_where() {
    let served = with_fifo("stall_seconds = 1");
    let job = served.print("p", &[], numbered_forms("A", 6).as_bytes());
    let next = served.print("p", &[], b"next\n");
    let mut device = open_fifo(&served);
    take_into_page(&mut device, 2);
    served.wait_for_reason("offline");
    served.on_job(CancelJob, job, &[]);
    assert!(served.message_of(job, CANCELLED).contains("cancelled in page 2"));
    let served = with_fresh_printer(served.crash());
    served.assert_stopped_by(job);
    served.press("/printers/p/resume", "");
    served.wait_for(next, COMPLETED);
    assert_eq!(served.printed(), encode(FX, ITS_OPTIONS, "next\n"));
}

#[test]
fn a_slow_printer_is_neither_shown_as_stopped_nor_cut_off_by_a_cancel() {
    let served = with_fifo("");
    let job = served.print("p", &[], numbered_forms("A", 6).as_bytes());
    let mut device = open_fifo(&served);
    let mut printed = take_into_page(&mut device, 2);
    served.on_job(CancelJob, job, &[]);
    // As long as a printer in letter quality needs for what is under way.
    std::thread::sleep(std::time::Duration::from_secs(11));
    assert_eq!(served.ask(GetPrinterAttributes, "p", &[], b"").get("printer-state"), "4");
    printed.extend(take_all(device));
    assert!(served.message_of(job, CANCELLED).contains(" page 2."));
    assert!(printed.ends_with(b"\x0c\x1b@\x1bC\0\x0b"));
    let report = inspect(&format!("--model {FX}"), printed);
    assert_eq!((&report["forms"], &report["warnings"]), (&2.into(), &serde_json::json!([])));
    served.wait_for_reason("none");
}

#[test]
fn stop_here_holds_a_job_at_the_end_of_its_form() {
    let served = with_fifo("");
    let run = numbered_forms("A", 6);
    let job = served.print("p", &[], run.as_bytes());
    let mut device = open_fifo(&served);
    let mut printed = take_into_page(&mut device, 2);
    assert!(served.curl(&served.url("/")).1.contains("Stop here"));
    assert_eq!(served.press(&format!("/jobs/{job}/stop"), ""), 303);
    printed.extend(take_all(device));
    assert!(served.message_of(job, HELD).starts_with("It was stopped after page 2."));
    served.assert_stopped_by(job);
    served.press(&format!("/jobs/{job}/go-on"), "");
    printed.extend(take_all(open_fifo(&served)));
    assert_eq!(printed_text(printed), on_paper(&run, "1-"));
}

#[test]
fn a_reprint_takes_any_range_and_keeps_it_through_a_hold() {
    let virtual_printer = ON_FILE.replace(".p]", ".v]").replace("file:HERE/device", "pinfeed:");
    let served = Served::start(&format!("{ON_FILE}{virtual_printer}"));
    let run = numbered_forms("A", 5);
    served.wait_for(served.print("p", &[], run.as_bytes()), COMPLETED);
    fs::remove_file(served.path("device")).unwrap();
    served.ask(PausePrinter, "p", &[], b"");
    assert_eq!(
        ["page=4&last=3", "page=3&last=6", "page=3&last=4"]
            .map(|range| served.press("/jobs/1/reprint", range)),
        [409, 409, 303]
    );
    assert_eq!(
        [HoldJob, ReleaseJob].map(|operation| served.on_job(operation, 2, &[]).status),
        [0, 0]
    );
    served.ask(ResumePrinter, "p", &[], b"");
    served.wait_for(2, COMPLETED);
    assert_eq!(printed_text(served.printed()), on_paper(&run, "3-4"));

    let filed = served.print("v", &[], run.as_bytes());
    wait_until(|| served.press(&format!("/jobs/{filed}/reprint"), "page=3&last=4") == 303);
    let again = served.path(&format!("state/pdf/v/{}-Untitled.pdf", filed + 1));
    wait_until(|| again.exists());
    let text = crate::tools::run(&format!("pdftotext {} -", again.display()), "").text();
    assert!(
        text.starts_with("A form 3 line 1 ") && text.matches("line 1 of").count() == 2,
        "{text}"
    );
}

#[test]
fn the_page_that_is_chosen_while_the_device_is_away_counts() {
    let served = with_fifo("");
    let run = numbered_forms("A", 5);
    let job = served.print("p", &[], run.as_bytes());
    served.wait_for_reason("connecting-to-device");
    served.on_job(HoldJob, job, &[]);
    served.press(&format!("/jobs/{job}/release"), "page=4");
    assert_eq!(printed_text(take_all(open_fifo(&served))), on_paper(&run, "4-"));
}
