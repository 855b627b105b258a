//! `lp`, through a CUPS queue that stands in front of the server.

use super::forms::with_form;
use super::stand_ins::*;
use super::*;
use crate::documents;
use crate::forms::LQ;
use crate::scheduler::Scheduler;
use crate::stationery;
use crate::stops::cases::flags;
use std::io::Read;

struct Branch {
    server: Served,
    cups: Scheduler,
}

fn beside(cups: &Scheduler) -> String {
    format!("env CUPS_SERVER={}", cups.path("socket").display())
}

impl Branch {
    /// With the printer `p`. `settings` are further lines for it, and `more` is for `setup`.
    fn new(settings: &str, more: &str) -> Self {
        let cups = Scheduler::start();
        let server = with_form(settings);
        server.pin_port();
        let branch = Self { server: Served::resume(server.crash(), &beside(&cups)), cups };
        branch.command(&format!("setup --serve p {more}")).fails(0, "has read its settings again");
        branch
    }

    fn command(&self, line: &str) -> Outcome {
        self.server.run(&format!("{} pinfeed {line} --config serve.toml", beside(&self.cups)), "")
    }

    fn crash_server(self) -> Self {
        Self { server: Served::resume(self.server.crash(), &beside(&self.cups)), cups: self.cups }
    }

    #[track_caller]
    fn wait_for(&self, job: &str, state: &str) {
        wait_until(|| self.cups.about_job(job, "job-state") == state);
    }

    #[track_caller]
    fn wait_for_message(&self, job: &str, part: &str) {
        wait_until(|| self.cups.about_job(job, "job-printer-state-message").contains(part));
    }

    /// Gives what the device got for it.
    fn print(&self, options: &str, document: &[u8]) -> Vec<u8> {
        let before = self.server.printed().len();
        self.wait_for(&self.cups.submit(&format!("-d p {options}"), document), "completed");
        self.server.printed().split_off(before)
    }

    fn encode(&self, options: &str, document: &[u8]) -> Vec<u8> {
        self.server.run(&format!("pinfeed encode --model {LQ}{}", flags(options)), document).ok()
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn lp_gives_the_bytes_of_encode_and_dialogs_list_the_forms() {
    let branch = Branch::new("", "--form 9.5x5.5 -o cpi=12");
    let report = documents::report(1);
    let run = stationery::run(2);
    for (sent, meant, document) in [
        ("", "", "Crème €5\n".as_bytes()),
        ("-o media=A4", "", b"Due\n"),
        ("-n 2 -o lpi=8 -o cpi=17", "copies=2 lpi=8 cpi=17", report.as_bytes()),
        ("-o Form=invoice -P 2", "Form=invoice page-ranges=2", &run),
        ("-o raw", "ControlCodes=Printer", b"as it is \xff"),
    ] {
        let encoded = branch.encode(&format!("PageSize=9.5x5.5 cpi=12 {meant}"), document);
        assert!(branch.print(sent, document) == encoded, "{sent}");
    }
    assert!(
        printed_text(branch.print("", b"#CUPS-COMMAND\nPrintSelfTestPage\n")).contains("LQ-590")
    );
    assert_eq!(branch.server.list("log")[0]["user"], "root");

    let offered = || fs::read_to_string(branch.cups.path("etc/ppd/p.ppd")).unwrap();
    assert!(offered().contains("*Form cheque/") && !offered().contains("*Form label/"));
    let token = token_in(&branch.server.curl(&branch.server.url("/")).1).to_owned();
    let fields = format!("-F token={token} -F name=label -F size=4x1.5");
    assert_eq!(
        branch.server.curl(&format!("{fields} {}", branch.server.url("/set-up/form"))).0,
        303
    );
    assert!(offered().contains("*Form label/"));
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_job_that_waits_for_a_person_says_why_lets_others_pass_and_can_be_cancelled() {
    let branch = Branch::new("", "--form invoice");
    let cheque = branch.cups.submit("-d p -o Form=cheque", "Pay\n");
    branch.wait_for_message(&cheque, "pinfeed load p cheque");
    assert_eq!(printed_text(branch.print("", b"Sold\n")).trim(), "Sold");
    branch.command("load p cheque").ok();
    branch.wait_for(&cheque, "completed");

    let stopped = branch.cups.submit("-d p -o Form=cheque", b"Pay \x9c12\n");
    branch.wait_for_message(&stopped, "InputEncoding");
    branch.command("doctor").fails(1, "fault");
    branch.cups.run(&format!("cancel {stopped}"), "").ok();
    branch.server.wait_for(3, CANCELLED);

    branch.cups.run(&format!("lp -i {cheque} -H restart"), "").ok();
    branch.wait_for_message(&cheque, "would print twice");
    assert_eq!(
        printed_text(branch.server.printed()).split_whitespace().collect::<Vec<_>>(),
        ["Sold", "Pay"]
    );
    branch.wait_for(&cheque, "pending-held");
    branch.cups.run(&format!("lp -i {cheque} -P 1- -o Force=Repeat -H resume"), "").ok();
    branch.wait_for(&cheque, "completed");
    assert_eq!(printed_text(branch.server.printed()).matches("Pay").count(), 2);
}

/// In type that the printer has, so that the paper can be read.
fn invoices(count: usize) -> Vec<u8> {
    documents::pdf(684.0, 396.0, |context| {
        documents::font(context, "Liberation Mono", 12.0, false);
        for page in 0..count {
            documents::write(context, 406.0, 83.0, 0.0, &stationery::number_of(page))?;
            documents::write(context, 140.0, 163.0, 0.0, &documents::item(page))?;
            context.new_path();
            context.show_page()?;
        }
        Ok(())
    })
}

fn numbers_in(text: &str) -> Vec<String> {
    text.split_whitespace().filter(|word| word.starts_with("INV-")).map(String::from).collect()
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn three_hundred_invoices_come_through_a_jam_and_two_restarts_each_once() {
    let branch = Branch::new("archive = 'HERE/kept'\nindex = 'INV-\\d+'", "--form invoice");
    fs::create_dir(branch.server.path("kept")).unwrap();
    branch.server.run("mkfifo device", "").ok();
    let job = branch.cups.submit("-d p", invoices(300));
    let mut device = open_fifo(&branch.server);
    let mut paper = Vec::new();
    while !paper.ends_with(stationery::number_of(138).as_bytes()) {
        paper.extend(take(&mut device, 1));
    }
    wait_until(|| branch.cups.about_job(&job, "job-impressions-completed") == "138");
    branch.cups.run("cupsdisable p", "").ok();
    // The printer is switched off, and loses the four forms before the one that jammed.
    drop(device);
    branch.server.wait_for(1, HELD);
    let mut on_paper = numbers_in(&printed_text(&paper));
    on_paper.truncate(134);
    branch.cups.run("cupsenable p", "").ok();

    let mut branch = branch.crash_server();
    branch.cups.restart();
    branch.wait_for_message(&job, "in page 139");
    assert_eq!(branch.cups.about_job(&job, "job-state"), "processing");
    assert!(branch.command("status").text().contains("job 1 is held"));
    let filed =
        |number: &str| branch.server.json("", &format!("/api/archive?q={number}")).1[0].clone();
    assert!(filed("INV-7200")["printed"].is_null() && filed("INV-7200")["filed"].is_string());

    let answer = branch.command("resume p --from inv-7135").text();
    assert_eq!(answer, "Job 1 goes on from page 135, number INV-7135.\n");
    let mut rest = Vec::new();
    open_fifo(&branch.server).read_to_end(&mut rest).unwrap();
    branch.wait_for(&job, "completed");
    on_paper.extend(numbers_in(&printed_text(rest)));
    let all: Vec<String> = (0..300).map(stationery::number_of).collect();
    assert_eq!(on_paper, all);
    let log = branch.server.list("log");
    let printed = log.iter().filter(|row| row["event"] == "printed");
    let logged: Vec<&str> = printed
        .flat_map(|row| row["numbers"].as_array().unwrap())
        .map(|number| number.as_str().unwrap())
        .collect();
    assert_eq!(logged, all);
    assert_eq!(
        names_in(&branch.server.path("kept")),
        all.iter().map(|number| format!("{number}.pdf")).collect::<Vec<_>>()
    );
    for page in 1..=6 {
        let found = branch.server.json("", &format!("/api/archive?page={page}")).1;
        assert_eq!(
            found.as_array().unwrap().iter().filter(|one| one["printed"].is_string()).count(),
            50
        );
    }
    assert_eq!(branch.cups.about_job(&job, "job-impressions-completed"), "300");
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_restart_of_cups_in_mid_job_neither_stops_nor_repeats_it() {
    let mut branch = Branch::new("", "");
    branch.server.run("mkfifo device", "").ok();
    let run = numbered_forms("A", 20);
    let job = branch.cups.submit("-d p", &run);
    let mut device = open_fifo(&branch.server);
    let mut paper = take_into_page(&mut device, 4);
    branch.cups.restart();
    paper.extend(take_all(device));
    branch.wait_for(&job, "completed");
    assert!(paper == branch.encode("", run.as_bytes()));
    assert_eq!(
        branch.server.list("log").iter().filter(|row| row["event"] == "received").count(),
        1
    );
}
