//! A clerk's day at the web page, in a real browser.

use super::browser::Browser;
use super::client::word;
use super::stand_ins::*;
use super::*;
use crate::documents;
use std::io::Read;

const SECOND_PRINTER: &str =
    "[printers.archive]\nmodel = 'epson-lq-590'\ndevice = 'pinfeed:'\nlocation = 'Accounts'\n";

#[test]
fn a_clerk_previews_prints_holds_cancels_and_reprints() {
    let served = Served::start_in(
        with_fifo("").crash(),
        &format!("hosts = ['office.test']\n{ON_FILE}{SECOND_PRINTER}"),
    );
    feed(
        command("pinfeed serve --config serve.toml --set-password").current_dir(&served.folder),
        "ribbon-and-platen",
    )
    .ok();
    let served = Served::resume(served.crash(), "");
    let browser = Browser::start();
    fs::write(served.path("invoice.pdf"), documents::invoice()).unwrap();
    let printed = || {
        let mut bytes = Vec::new();
        fs::File::open(served.path("device")).unwrap().read_to_end(&mut bytes).unwrap();
        bytes
    };
    browser.open(&served.url("/"));
    browser.click("p");
    browser.fill("file", served.path("invoice.pdf").to_str().unwrap());
    browser.click("See the preview");
    browser.wait_for("1 page, about 2");
    browser.inspect_layout("draft");
    browser.click("Draft, the fastest");
    wait_until(|| {
        browser.evaluate("document.querySelector('.sheet')?.dataset.options") == "print-quality=3"
    });
    browser.click("Print");
    browser.wait_for("Needs attention");
    browser.click("Hold");
    browser.wait_for("Held");
    browser.click("Release");
    let invoice = encode(FX, &format!("{ITS_OPTIONS} print-quality=3"), documents::invoice());
    assert!(printed() == invoice);
    browser.click("Print again");
    assert!(printed() == invoice);

    let named = |name| {
        [
            word(OperationAttributes, "requesting-user-name", "stores"),
            word(OperationAttributes, "job-name", name),
        ]
    };
    let long = served.print("p", &named("Stock valuation"), documents::report(40).as_bytes());
    served.print("p", &named("Delivery notes"), documents::report(3).as_bytes());
    served.print("archive", &named("Waybill 20481"), &documents::waybill());
    let mut device = fs::File::open(served.path("device")).unwrap();
    take(&mut device, 50_000);
    browser.wait_for("of 40, about");
    browser.inspect_layout("home");
    browser.click("Pause");
    browser.wait_for("Resume");
    browser.click("Stock valuation");
    browser.click("Next");
    browser.wait_for("Page 2 of 40");
    browser.inspect_layout("job");
    browser.click("Cancel");
    assert_eq!(browser.agree(), format!("Cancel job {long}, \"Stock valuation\"?"));
    browser.wait_for("Cancelling");
    device.read_to_end(&mut Vec::new()).unwrap();
    served.wait_for(long, CANCELLED);

    browser.click("Resume");
    browser.wait_for("Pause");
    browser.click("Test page");
    browser.click("Print");
    browser.click("Archive");
    browser.wait_for("Waybill 20481");
    browser.inspect_layout("pdfs");
    browser.open(&served.url("/jobs/999"));
    browser.inspect_layout("problem");
    browser.open(&format!("http://office.test:{}/jobs/{long}", served.port));
    browser.wait_for("That needs");
    browser.click("Sign in");
    browser.fill("password", "ribbon-and-platen");
    browser.inspect_layout("sign-in");
    browser.evaluate("document.forms[0].requestSubmit()");
    browser.wait_for("Sign out");
    assert_eq!(browser.evaluate("location.pathname"), format!("/jobs/{long}"));
    let fetched = browser.evaluate("performance.getEntriesByType('resource').filter(entry => !entry.name.startsWith(location.origin)).length");
    assert_eq!(fetched, 0);
}

#[test]
fn a_clerk_stops_a_run_at_a_jam_and_goes_on_from_the_form_that_was_spoilt() {
    let served = with_fifo("");
    let browser = Browser::start();
    let run = numbered_forms("Cheque", 8);
    served.print("p", &[word(OperationAttributes, "job-name", "Cheques")], run.as_bytes());
    let mut device = open_fifo(&served);
    take_into_page(&mut device, 4);
    browser.open(&served.url("/"));
    browser.click("Stop here");
    browser.wait_for("Stopping");
    take_all(device);
    browser.wait_for("Cheque form 5 line 1");
    browser.open(&served.url("/"));
    browser.inspect_layout("stopped");
    browser.click("Go on with job 1");
    browser.click("Previous");
    browser.wait_for("Cheque form 4 line 1");
    browser.inspect_layout("recovery");
    browser.click("Go on from page 4");
    assert_eq!(printed_text(take_all(open_fifo(&served))), on_paper(&run, "4-"));
    browser.click("Print pages again");
    browser.inspect_layout("reprint");
}
