//! A job that would print wrongly is held, until a person prints it anyway.

use super::client::word;
use super::forms::with_form;
use super::*;
use crate::forms::LQ;
use crate::stops::cases::{Case, Job, cases, flags};
use ipp::model::DelimiterTag::JobAttributes;

/// Loads the job's form, and sends it.
fn submit(server: &Served, (options, document): &Job) -> i32 {
    let pairs: Vec<_> =
        options.split_whitespace().filter_map(|pair| pair.split_once('=')).collect();
    let form = pairs.iter().find(|pair| pair.0 == "Form").map_or("", |pair| pair.1);
    assert_eq!(server.press("/printers/p/load", &format!("form={form}")), 303);
    let attributes: Vec<_> =
        pairs.iter().map(|(name, value)| word(JobAttributes, name, value)).collect();
    server.print("p", &attributes, document)
}

#[test]
fn each_kind_of_stop_holds_the_job_until_it_is_printed_anyway() {
    let server = with_form("");
    let encoded = |options: String, document: &[u8]| {
        server.run(&format!("pinfeed encode --model {LQ}{options}"), document).ok()
    };
    for Case { kind, says, stopped, near } in cases() {
        let mut printed = server.printed();
        server.wait_for(submit(&server, &near), COMPLETED);
        printed.extend(encoded(flags(near.0), &near.1));
        let job = submit(&server, &stopped);
        let message = server.wait_for(job, HELD).get("job-state-message");
        assert!(message.contains(says), "{kind}: {message}");
        assert!(server.printed() == printed, "{kind}");
        let page = server.curl(&server.url(&format!("/jobs/{job}"))).1;
        assert!(page.contains("Print anyway") && page.contains("<img"), "{kind}: {page}");
        assert_eq!(server.press(&format!("/jobs/{job}/print"), &format!("anyway={kind}")), 303);
        server.wait_for(job, COMPLETED);
        printed.extend(encoded(format!("{} -o Force={kind}", flags(stopped.0)), &stopped.1));
        assert!(server.printed() == printed, "{kind}");
    }
}

#[test]
fn a_held_job_stays_held_through_a_restart_and_a_printers_force_prints_it() {
    let document = b"Due \x9c12\n";
    let server = Served::start(ON_FILE);
    let job = server.print("p", &[], document);
    server.wait_for(job, HELD);
    let server = Served::resume(server.crash(), "");
    server.wait_for(server.print("p", &[], b"Paid\n"), COMPLETED);
    server.wait_for(job, HELD);
    assert_eq!(printed_text(server.printed()).trim(), "Paid");
    let lax = Served::start(&ON_FILE.replace(" }", ", Force = 'Characters' }"));
    lax.wait_for(lax.print("p", &[], document), COMPLETED);
}

#[test]
fn a_form_that_a_printer_uses_is_not_removed() {
    let server = with_form("options = { Form = 'invoice' }");
    server.run("pinfeed form remove invoice --config serve.toml", "").fails(1, "printer p");
    server.run("pinfeed form remove cheque --config serve.toml", "").ok();
}
