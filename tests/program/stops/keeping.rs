//! Commands that are run again lose nothing.

use super::command_line::office;
use super::lp::scheduler;
use crate::forms::LQ;
use crate::stationery;
use crate::tools::*;
use std::fs;

#[test]
fn a_form_that_is_added_again_keeps_what_is_not_named() {
    let office = office();
    let printed = || office.encode("-o Form=invoice", stationery::run(1)).ok();
    let data_alone = printed();
    office.run("pinfeed form add invoice -o cpi=12", "").ok();
    office.run("pinfeed form add invoice --size 9.5x5.5", "").ok();
    assert_eq!(printed(), data_alone);
    let shown = office.run("pinfeed form show invoice", "").text();
    assert!(shown.contains("scan.pdf") && shown.contains("cpi=12"), "{shown}");
    office.run("pinfeed form add invoice --size 9.5x5.5 --replace", "").ok();
    assert!(printed().len() > data_alone.len());
    assert!(!office.run("pinfeed form show invoice", "").text().contains("scan.pdf"));
}

#[test]
fn learnt_text_prints_until_a_person_has_confirmed_it() {
    let office = office();
    fs::write(office.0.path().join("run.pdf"), stationery::run(8)).unwrap();
    let listed = office.run("pinfeed form add learnt --size 9.5x5.5 --learn run.pdf", "");
    assert!(listed.errors.contains("--yes"), "{}", listed.errors);
    assert!(listed.text().contains("DESCRIPTION"));
    let says = || {
        let stream = office.encode("-o Form=learnt", stationery::run(1)).ok();
        let paper =
            run("pinfeed preview -o Format=png -o Resolution=300 -o Look=Clean", stream).ok();
        run("tesseract - - --psm 11", paper).text()
    };
    assert!(says().contains("DESCRIPTION"));
    office.run("pinfeed form add learnt --yes", "").ok();
    let confirmed = says();
    assert!(!confirmed.contains("DESCRIPTION") && confirmed.contains("Market"), "{confirmed}");
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn setup_run_again_keeps_what_is_not_named_and_check_borrows_it() {
    let cups = scheduler("-o Form=cheque -o ControlCodes=Text");
    let document = "Pay\x1b@\n";
    let printed = |options: &str| {
        let options = super::cases::flags(options);
        cups.run(&format!("pinfeed encode --model {LQ}{options}"), document).ok()
    };
    cups.run("pinfeed setup q -o cpi=12", "").ok();
    assert_eq!(cups.print("-d q", document), printed("Form=cheque ControlCodes=Text cpi=12"));
    cups.run("pinfeed check --queue q", "8".repeat(200)).fails(1, "Force=Cut");
    cups.add_recording_queue("q", LQ, "--reset");
    assert_eq!(cups.print("-d q", document), printed(""));
    cups.run("pinfeed check --queue q", "8".repeat(200)).ok();
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_form_that_a_queue_or_a_job_uses_is_not_removed() {
    let cups = scheduler("-o Form=invoice");
    cups.run("pinfeed form remove invoice", "").fails(1, "queue q");
    let job = cups.submit("-d q -H hold -o Form=cheque", "Pay\n");
    cups.run("pinfeed form remove cheque", "").fails(1, "job");
    cups.run(&format!("cancel {job}"), "").ok();
    cups.run("pinfeed form remove cheque", "").ok();
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_queues_form_outlives_an_update_of_its_ppd() {
    let cups = scheduler("-o Form=cheque");
    let before = cups.print("-d q", "Pay\n");
    let ppd = in_repository(&format!("ppd/{LQ}.ppd"));
    let update = format!("lpadmin -p q -P {}", ppd.display());
    cups.run(&update, "").ok();
    assert_eq!(cups.print("-d q", "Pay\n"), before);
    cups.run("pinfeed keep-default-forms", "").ok();
    cups.run(&update, "").ok();
    assert_eq!(cups.print("-d q", "Pay\n"), before);
}
