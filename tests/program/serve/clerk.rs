//! The ways in which a page could print the wrong thing, print it twice, or leave a clerk stuck.

use super::browser::Browser;
use super::client::word;
use super::stand_ins::*;
use super::*;
use crate::documents;
use ipp::model::Operation::{CancelJob, PausePrinter};
use std::io::Write;

const VIRTUAL: &str =
    "[printers.a]\nmodel = 'epson-lq-590'\ndevice = 'pinfeed:'\narchive = 'HERE/kept'\n";
const DOWN: &str = "\u{E015}";

fn upload(browser: &Browser, served: &Served, name: &str, file: impl AsRef<[u8]>) {
    fs::write(served.path(name), file).unwrap();
    browser.open(&served.url("/"));
    browser.fill("file", served.path(name).to_str().unwrap());
    browser.click("See the preview");
}

fn wait_for_picture(browser: &Browser, options: &str) {
    wait_until(|| {
        browser.evaluate("document.querySelector('#picture:not(.stale) .sheet')?.dataset.options")
            == options
    });
}

fn with_options(options: &str, document: &str) -> Vec<u8> {
    encode(FX, &format!("{ITS_OPTIONS} {options}"), document)
}

#[test]
fn two_copies_of_page_2_print_on_the_printer_chosen_in_the_preview_which_is_remembered() {
    let served = Served::start(&format!("{ON_FILE}{}", VIRTUAL.replace(".a]", ".z]")));
    let browser = Browser::start();
    let run = numbered_forms("A", 3);
    upload(&browser, &served, "run.txt", &run);
    browser.fill("copies", "2");
    browser.fill("pages", "2");
    browser.click("z (virtual, no paper)");
    browser.click("Print");
    browser.wait_for("Job 1, run.txt on z: Printed");
    assert_eq!(browser.evaluate("document.querySelector('#print [name=printer]').value"), "z");
    browser.open(&served.url("/jobs/1"));
    browser.wait_for("Its copy: 1-run.txt.pdf");

    upload(&browser, &served, "run.txt", &run);
    browser.click("p");
    browser.fill("copies", "2");
    browser.fill("pages", "2");
    wait_for_picture(&browser, "copies=2 page-ranges=2");
    browser.click("Print");
    served.wait_for(2, COMPLETED);
    assert!(served.printed() == with_options("copies=2 page-ranges=2", &run));
}

#[test]
fn raw_jobs_are_named_by_their_first_lines_and_can_be_searched_filtered_and_paged() {
    let served = Served::start(&format!("{ON_FILE}raw_port = 0\n"));
    let port = served.addresses.trim().rsplit("socket://").next().unwrap();
    for number in 1..=23 {
        let mut socket = std::net::TcpStream::connect(port).unwrap();
        write!(socket, "\x1b@\r\n  Note <{number}>\r\nOak\r\n\x0c").unwrap();
        socket.shutdown(std::net::Shutdown::Write).unwrap();
        take_all(socket);
    }
    served.wait_for(23, COMPLETED);
    let browser = Browser::start();
    browser.open(&served.url("/"));
    browser.click("All jobs");
    browser.inspect_layout("jobs");
    browser.click("Older");
    browser.wait_for("Note <3>");
    browser.fill("q", "note <17>");
    browser.click("Find");
    wait_until(|| {
        browser.text().matches("Note <").count() == 1 && browser.text().contains("Note <17>")
    });
    browser.click("Held");
    browser.click("Find");
    browser.wait_for("Nothing was found");
    assert!(!served.curl(&format!("-H Via:proxy {}", served.url("/jobs"))).1.contains("Note"));
}

#[test]
fn a_double_click_acts_once_on_a_slow_network_with_scripts_and_without() {
    let served = Served::start(ON_FILE);
    let browser = Browser::start();
    browser.inspect_layout_of(&served.url("/"), "empty");
    browser.delay_the_network(400);
    for first in [1, 3] {
        upload(&browser, &served, "note.txt", "Oak\n");
        browser.point(&browser.place_of("Print"), 2);
        browser.wait_for(&format!("Job {first}, note.txt on p"));
        served.wait_for(first, COMPLETED);
        browser.open(&served.url(&format!("/jobs/{first}")));
        browser.point(&browser.place_of("Print again"), 2);
        browser.wait_for(&format!("Job {}, note.txt on p", first + 1));
        browser.do_without_scripts();
    }
    served.wait_for(4, COMPLETED);
    assert_eq!(served.json("", "/api/jobs/5").0, 404);
    assert_eq!(served.printed(), with_options("", "Oak\n").repeat(4));
}

#[test]
fn what_is_aimed_at_keeps_its_place_and_its_job_while_the_queue_changes() {
    let served = Served::start(ON_FILE);
    served.ask(PausePrinter, "p", &[], b"");
    for name in ["First", "Second", "Third", "Fourth"] {
        served.print("p", &[word(OperationAttributes, "job-name", name)], b"Oak\n");
    }
    let browser = Browser::start();
    browser.inspect_layout_of(&served.url("/"), "queue");
    browser.delay_the_network(200);
    let cancel = "Cancel job 3, \"Third\"";
    let place = browser.place_of(cancel);
    browser.point(&place, 0);
    browser.evaluate("document.querySelector('[data-key=\"4\"] a').focus()");
    served.on_job(CancelJob, 1, &[]);
    browser.wait_for("Finished");
    assert_eq!(browser.place_of(cancel), place);
    assert_eq!(browser.evaluate("document.activeElement.innerText"), "Fourth");
    browser.point(&place, 1);
    assert_eq!(browser.agree(), format!("{cancel}?"));
    browser.wait_for("Job 3, Third on p: Cancelled");

    // A job that ends under the pointer leaves a dead button, and not the next job's.
    let place = browser.place_of("Cancel job 2, \"Second\"");
    browser.point(&place, 0);
    served.on_job(CancelJob, 2, &[]);
    wait_until(|| browser.text().matches("Second").count() == 2);
    browser.point(&place, 1);
    assert_eq!(browser.agree(), "");
    served.wait_for(4, PENDING);
}

#[test]
fn what_the_fields_say_is_what_prints_after_the_keyboard_and_after_going_back() {
    let served = Served::start(ON_FILE);
    let browser = Browser::start();
    upload(&browser, &served, "note.txt", "Oak\n");
    wait_for_picture(&browser, "");
    browser.delay_the_network(300);
    browser.evaluate("window.isSamePage = true");
    let print = browser.place_of("Print");
    browser.type_in("//select[@name='quality']", DOWN);
    wait_for_picture(&browser, "print-quality=3");
    browser.type_in("//select[@name='quality']", &DOWN.repeat(2));
    wait_for_picture(&browser, "print-quality=5");
    assert_eq!(
        browser.evaluate("[window.isSamePage, document.activeElement.name]"),
        serde_json::json!([true, "quality"])
    );
    assert_eq!(browser.place_of("Print"), print);
    browser.click("Jobs");
    browser.wait_for("Not printed yet");
    browser.go_back();
    wait_for_picture(&browser, "print-quality=5");
    assert_eq!(browser.evaluate("document.querySelector('[name=quality]').value"), "5");
    // The server has not yet heard of this choice when Print is pressed.
    browser.click("Draft, the fastest");
    browser.click("Print");
    served.wait_for(1, COMPLETED);
    assert_eq!(served.printed(), with_options("print-quality=3", "Oak\n"));
}

#[test]
fn an_idle_printer_that_is_unplugged_says_so_in_plain_words() {
    let served = with_fifo("");
    let browser = Browser::start();
    browser.open(&served.url("/"));
    browser.wait_for("p Ready");
    served.run("mv device away", "").ok();
    browser
        .wait_for(&format!("the printer at {} is not connected", served.path("device").display()));
    browser.inspect_layout("unplugged");
    served.run("mv away device", "").ok();
    browser.wait_for("p Ready");
}

#[test]
fn odd_files_odd_drops_and_odd_addresses_work_or_say_what_to_do() {
    let served = Served::start(&format!("{ON_FILE}{VIRTUAL}"));
    let browser = Browser::start();
    served.print(
        "a",
        &[word(ipp::model::DelimiterTag::JobAttributes, "InputSlot", "Roll")],
        documents::report(3).as_bytes(),
    );
    browser.open(&served.url("/jobs/1?page=2"));
    browser.wait_for("Printed");
    browser.inspect_layout("roll");
    browser.open(&served.url("/"));
    browser.evaluate(
        "(files => { ['one.txt', 'two.txt'].forEach(name => files.items.add(new File(['Oak'], name)));
        document.querySelector('h1').dispatchEvent(new DragEvent('drop', {dataTransfer: files, bubbles: true, cancelable: true})) })(new DataTransfer())",
    );
    wait_until(|| {
        ["not printed yet", "one.txt", "two.txt"].iter().all(|shown| browser.text().contains(shown))
    });
    browser.inspect_layout("previews");

    let settings = fs::read_to_string(served.path("serve.toml")).unwrap();
    fs::write(served.path("serve.toml"), settings.replace(":0'", &format!(":{}'", served.port)))
        .unwrap();
    let served = Served::resume(served.crash(), "");
    fs::write(served.path("stock.xlsx"), b"PK\x03\x04sheet").unwrap();
    browser.fill("file", served.path("stock.xlsx").to_str().unwrap());
    browser.click("See the preview");
    browser.wait_for("This file is a spreadsheet");
    browser.inspect_layout("spreadsheet");
    browser.click("Choose another file");
    browser.wait_for("Print a file");
    // Previews from before the restart are not prepared until someone looks.
    assert!(served.json("", "/api/jobs/2").1["pages"].is_null());
    browser.click("one.txt");
    browser.wait_for("1 page");
    for (path, wanted) in
        [("/jobs/abc", "There is no such job."), ("/pictures/1/x", "There is no such page.")]
    {
        browser.open(&served.url(path));
        browser.wait_for(wanted);
    }
}
