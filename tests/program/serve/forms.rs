//! Named forms in the server: aligning, the form that is loaded, and a layout that has changed.

use super::client::word;
use super::*;
use crate::forms::{ADD, LQ, check_first_invoice, check_marks, run_in, write_stationery};
use crate::stationery;
use ipp::model::DelimiterTag::JobAttributes;
use ipp::model::Operation::{PrintJob, ReleaseJob};

/// `options` are its printer's.
pub fn with_form(options: &str) -> Served {
    let folder = tempfile::tempdir().unwrap();
    write_stationery(folder.path());
    run_in(folder.path(), ADD, "").ok();
    run_in(folder.path(), "pinfeed form add cheque --size 8.5x3.5", "").ok();
    Served::start_in(
        folder,
        &format!("[printers.p]\nmodel = '{LQ}'\ndevice = 'file:HERE/device'\n{options}\n"),
    )
}

fn print_on(server: &Served, form: &str, document: &[u8]) -> i32 {
    server.print("p", &[word(JobAttributes, "Form", form)], document)
}

#[test]
fn the_four_commands_work_through_the_server() {
    let server = with_form("");
    let settings = fs::read_to_string(server.path("serve.toml")).unwrap();
    fs::write(server.path("running.toml"), settings.replace(":0", &format!(":{}", server.port)))
        .unwrap();
    let align = "pinfeed align p --config running.toml --form invoice";
    server.run(align, "").ok();
    server.wait_for(1, COMPLETED);
    let marks = server.printed();
    check_marks(&marks);
    server.run(&format!("{align} --right 1.5mm --down 1.5mm"), "").ok();
    server.wait_for(print_on(&server, "invoice", &stationery::run(2)), COMPLETED);
    check_first_invoice(LQ, &server.printed()[marks.len()..], 1.5);

    let far = server.run(&format!("{align} --right -20mm"), "");
    assert!(far.errors.contains("move the tractors 15.1 mm to the right"), "{}", far.errors);
    let refused = server.ask(PrintJob, "p", &[word(JobAttributes, "Form", "label")], b"Oak\n");
    assert!(refused.get("status-message").contains("there is no form 'label'"));
}

#[test]
fn a_job_for_another_form_waits_for_it_through_a_restart_and_others_go_on() {
    let server = with_form("options = { Form = 'invoice' }");
    let cheque = print_on(&server, "cheque", b"Pay\n");
    server.wait_for(server.print("p", &[], b"Sold\n"), COMPLETED);
    server.wait_for_reason("media-needed");
    assert!(server.wait_for(cheque, PENDING).get("job-state-message").contains("the form cheque"));
    assert_eq!(server.press("/printers/p/load", "form=cheque"), 303);
    server.wait_for(cheque, COMPLETED);
    let server = Served::resume(server.crash(), "");
    let invoice = server.print("p", &[], b"Later\n");
    server.wait_for(print_on(&server, "cheque", b"Again\n"), COMPLETED);
    server.wait_for(invoice, PENDING);
    assert_eq!(
        printed_text(server.printed()).split_whitespace().collect::<Vec<_>>(),
        ["Sold", "Pay", "Again"]
    );
}

#[test]
fn a_run_whose_layout_has_changed_is_held_until_someone_releases_it() {
    let server = with_form("");
    let job = print_on(&server, "invoice", &stationery::invoices(2, Some(6.0)));
    assert!(server.wait_for(job, HELD).get("job-state-message").contains("blank in another place"));
    assert_eq!(server.printed(), b"");
    server.on_job(ReleaseJob, job, &[]);
    server.wait_for(job, COMPLETED);
}
