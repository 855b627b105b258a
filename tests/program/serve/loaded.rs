//! The loaded form belongs to the device, and only a person changes it.

use super::forms::with_form;
use super::*;
use serde_json::{Value, json};

const INVOICES: &str = "options = { Form = 'invoice' }";

fn add_printer(server: &Served, name: &str, form: &str) {
    let device = server.path("device");
    server
        .command(&format!(
            "setup --serve {name} --model epson-lq-590 --device file:{} --form {form}",
            device.display()
        ))
        .ok();
}

fn forms_of(server: &Served) -> Value {
    server.list("status").iter().map(|printer| printer["form"].clone()).collect()
}

#[test]
fn a_device_that_serves_two_forms_prints_neither_until_someone_says_which_it_has() {
    let server = with_form(INVOICES);
    add_printer(&server, "a", "cheque");
    let server = Served::resume(server.crash(), "");
    assert_eq!(forms_of(&server), json!([null, null]));
    let cheque = server.print("a", &[], b"Pay\n");
    let invoice = server.print("p", &[], b"Sold\n");
    server.wait_for_reason("media-needed");
    assert!(server.command("status a").text().contains("pinfeed load a FORM"));
    server.command("load a chq").fails(1, "there is no form 'chq'");
    server.command("load a INVOICE").ok();
    server.wait_for(invoice, COMPLETED);
    assert_eq!(printed_text(server.printed()).trim(), "Sold");

    let server = Served::resume(server.crash(), "");
    add_printer(&server, "z", "cheque");
    assert_eq!(forms_of(&server), json!(["invoice", "invoice", "invoice"]));
    server.command("load z cheque").ok();
    wait_until(|| server.json("", &format!("/api/jobs/{cheque}")).1["state"] == "completed");
}

#[test]
fn a_change_of_the_usual_form_changes_neither_the_paper_nor_a_waiting_job() {
    let server = with_form(INVOICES);
    server.command("align p --right 2mm").ok();
    server.press("/printers/p/pause", "");
    let invoice = server.print("p", &[], b"Sold\n");
    server.command("setup --serve p --form cheque").ok();
    let cheque = server.print("p", &[], b"Pay\n");
    server.command("resume p").ok();
    server.wait_for(invoice, COMPLETED);
    let aligned = "pinfeed encode --model epson-lq-590 -o Form=invoice -o OffsetX=2mm";
    assert_eq!(server.printed(), server.run(aligned, "Sold\n").ok());
    let server = Served::resume(server.crash(), "");
    assert_eq!(forms_of(&server), json!(["invoice"]));
    server.wait_for_reason("media-needed");
    server.wait_for(cheque, PENDING);
}

#[test]
fn what_0_3_was_told_of_a_printer_moves_to_its_device() {
    let folder = with_form(INVOICES).crash();
    fs::write(folder.path().join("state/server.json"), r#"{"version":1,"loaded":{"p":"cheque"}}"#)
        .unwrap();
    let server = Served::resume(folder, "");
    add_printer(&server, "q", "invoice");
    assert_eq!(forms_of(&server), json!(["cheque", "cheque"]));
    assert!(!fs::read_to_string(server.path("state/server.json")).unwrap().contains("loaded"));
}

#[test]
fn a_copy_of_another_machines_forms_leaves_the_alignments_alone() {
    let old = |right: u8| {
        format!(
            "version = 1\n[[aligned]]\nprinter = 'p'\nform = 'invoice'\nright_mm = {right}.0\ndown_mm = 0.0\n"
        )
    };
    let folder = with_form(INVOICES).crash();
    fs::write(folder.path().join("forms/alignments.toml"), old(2)).unwrap();
    let server = Served::resume(folder, "");
    assert_eq!(names_in(&server.path("forms")), ["cheque", "invoice"]);
    fs::write(server.path("forms/alignments.toml"), old(9)).unwrap();
    assert!(server.command("align p --down 1mm").text().contains("2 mm right and 1 mm down"));
    for _ in 0..2 {
        assert!(
            server.command("align p --set --right 3mm").text().contains("3 mm right and 0 mm down")
        );
    }
}
