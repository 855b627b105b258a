//! The page does what it shows, and keeps what was typed.

use super::browser::Browser;
use super::client::word;
use super::forms::with_form;
use super::stand_ins::*;
use super::*;
use crate::{documents, stationery};

const TAB: &str = "\u{E004}";
const ENTER: &str = "\u{E007}";

fn drop_files(browser: &Browser, served: &Served, files: &[(String, &str)]) {
    browser.open(&served.url("/"));
    browser.evaluate(&format!(
        "(files => {{ {}.forEach(([name, text]) => files.items.add(new File([text], name)));
        document.body.dispatchEvent(new DragEvent('drop', {{dataTransfer: files, bubbles: true, cancelable: true}})) }})(new DataTransfer())",
        serde_json::json!(files)
    ));
}

fn is_on_screen(browser: &Browser, selector: &str) -> bool {
    let top = browser
        .evaluate(&format!("document.querySelector('{selector}')?.getBoundingClientRect().top"));
    top.as_f64().is_some_and(|top| (0.0..600.0).contains(&top))
}

#[test]
fn a_second_click_never_acts_on_the_job_that_moves_into_its_place() {
    let served = Served::start(ON_FILE);
    let browser = Browser::start();
    browser.resize(1100, 900);
    for _ in 0..2 {
        served.wait_for(served.print("p", &[], b"Oak\n"), COMPLETED);
    }
    for (new, milliseconds) in (3..).zip([100, 300, 600]) {
        browser.open(&served.url(&format!("/?job={}", new - 1)));
        browser.press_at_intervals(&browser.place_of("Print again"), 2, milliseconds);
        browser.wait_for(&format!("Job {new}, Oak on p: Printed"));
        assert_eq!(served.json("", &format!("/api/jobs/{}", new + 1)).0, 404, "{milliseconds} ms");
    }
    drop_files(&browser, &served, &Vec::from_iter((0..5).map(|at| (format!("{at}.txt"), "Oak"))));
    browser.wait_for("4.txt");
    for (at, milliseconds) in (0..).zip([100, 300, 600]) {
        browser.open(&served.url("/?job=1"));
        let place = browser.place_of(&format!("Discard job {}, \"{at}.txt\"", 6 + at));
        browser.press_at_intervals(&place, 2, milliseconds);
        browser.wait_for(&format!("{at}.txt on p: Cancelled"));
        assert_eq!(browser.text().matches("Not printed yet").count(), 4 - at, "{milliseconds} ms");
    }
}

#[test]
fn a_typed_address_counts_and_no_device_is_chosen_unasked() {
    let served = Served::start(ON_FILE);
    let settings = || fs::read_to_string(served.path("serve.toml")).unwrap();
    let browser = Browser::start();
    browser.resize(360, 640);
    browser.open(&served.url("/set-up/printer"));
    assert_eq!(browser.evaluate("document.querySelector('[name=device]').value"), "");
    browser.fill("name", "labels");
    browser.click("Epson LQ-590");
    browser.click("Save the printer");
    browser.wait_for("Choose a device, or give an address");
    wait_until(|| is_on_screen(&browser, ".fault"));
    let [first, second] = [0; 2].map(|_| PrintServer::with_buffer(4096));
    browser.fill("address", &first.address());
    browser.click("Save the printer");
    browser.click("Change labels");
    assert!(settings().contains(&format!("socket://{}", first.address())));
    browser.fill("address", &second.address());
    browser.click("Save the printer");
    wait_until(|| settings().contains(&format!("socket://{}", second.address())));
    assert_eq!(
        served.press("/set-up/printers/labels", "device=pinfeed:&address=box&model=Epson+LQ-590"),
        400
    );
}

#[test]
fn a_card_names_a_paper_only_if_jobs_get_it() {
    let served =
        Served::start("[printers.p]\nmodel = 'epson-fx-890'\ndevice = 'file:HERE/device'\n");
    assert!(!served.curl(&served.url("/")).1.contains("FX-890, US Letter"));
    assert_eq!(
        served.press("/set-up/printers/p", "device=as-it-is&model=Epson+FX-890&form=Letter"),
        303
    );
    assert!(served.curl(&served.url("/")).1.contains("FX-890, US Letter"));
    let a4 =
        documents::pdf(595.0, 842.0, |context| documents::write(context, 72.0, 72.0, 0.0, "Oak"));
    served.wait_for(served.print("p", &[], &a4), COMPLETED);
    assert_eq!(served.printed(), encode(FX, "PageSize=Letter", &a4));
}

#[test]
fn typed_values_outlast_other_buttons_and_a_preview_follows_its_form() {
    let served = with_form("options = { Form = 'invoice' }");
    let browser = Browser::start();
    browser.open(&served.url("/set-up/printers/p/align"));
    browser.fill("right", "2");
    browser.click("Down");
    browser.wait_for("2 mm right and 0.25 mm down");
    browser.fill("right", "1");
    browser.fill("down", "900");
    browser.click("Print the crosses");
    browser.wait_for("Give millimetres");
    assert_eq!(browser.evaluate("document.querySelector('[name=right]').value"), "1");

    fs::write(served.path("run.pdf"), stationery::run(3)).unwrap();
    browser.open(&served.url("/"));
    browser.fill("file", served.path("run.pdf").to_str().unwrap());
    browser.click("See the preview");
    browser.wait_for("Page 1 of 3");
    let picture = || browser.evaluate("document.querySelector('.sheet')?.src");
    let before = picture();
    served.run("pinfeed form add invoice -o OffsetY=1mm", "").ok();
    wait_until(|| ![&before, &serde_json::Value::Null].contains(&&picture()));
    browser.evaluate("document.querySelector('[name=copies]').value = 2");
    browser.click("Next");
    browser.wait_for("Page 2 of 6");
    assert_eq!(browser.evaluate("document.querySelector('[name=copies]').value"), "2");
    wait_until(|| browser.evaluate("document.activeElement.innerText") == "Next");
}

#[test]
fn every_dropped_file_shows_and_the_field_is_a_few_tabs_away() {
    let served = Served::start(ON_FILE);
    let browser = Browser::start();
    let text = |at| if at == 7 { "" } else { "Oak" };
    drop_files(
        &browser,
        &served,
        &Vec::from_iter((0..50).map(|at| (format!("f{at}.txt"), text(at)))),
    );
    browser.wait_for("f7.txt on p: Failed The file is empty");
    assert_eq!(browser.text().matches("Not printed yet").count(), 49);
    browser.open(&served.url("/"));
    let mut tabs = (1..=12).map(|_| {
        browser.press_key(TAB);
        browser.evaluate("document.activeElement.name")
    });
    assert!(tabs.any(|name| name == "file"));
    browser.resize(360, 640);
    browser.open(&served.url("/jobs"));
    browser.fill("q", &format!("Job 12{ENTER}"));
    wait_until(|| {
        browser.text().matches(".txt").count() == 1 && is_on_screen(&browser, "#found li")
    });
    let day = run("date +%d", "").text();
    assert!(
        served.curl(&served.url(&format!("/jobs?q={}", day.trim()))).1.matches("</li>").count()
            <= 2
    );
}

#[test]
fn a_jammed_jobs_page_says_so_stops_at_once_and_names_each_form_by_its_number() {
    let print_server = PrintServer::with_buffer(4096);
    let served = Served::start(&print_server.settings("p", "127.0.0.1", ""));
    let browser = Browser::start();
    let rows = "Oak planks and brass screws, as ordered by telephone\n".repeat(50);
    let run = String::from_iter(
        (1..=60).map(|page| format!("BRAMBLE WHOLESALE\nInvoice {}\n{rows}\x0c", 7000 + page)),
    );
    let job = served.print("p", &[word(OperationAttributes, "job-name", "March")], run.as_bytes());
    let mut jammed = print_server.accept();
    take(&mut jammed, 20_000);
    browser.open(&served.url("/jobs/1"));
    browser.click("Stop here");
    browser.click("Stop now");
    browser.wait_for("Set the top of form, and then go on");
    browser.fill("page", "3");
    browser.click("Show");
    browser.wait_for("Invoice 7003");
    browser.inspect_layout("stopped-job");
    let text = browser.text().to_lowercase();
    assert!(
        ["pinfeed resume", "--from", "release"].iter().all(|word| !text.contains(word)),
        "{text}"
    );
    browser.click("Go on from page 3");
    let mut printer = print_server.accept();
    take(&mut printer, 40_000);
    served.on_job(Operation::CancelJob, job, &[]);
    take_all(printer);
    let sent: u64 =
        served.wait_for(job, CANCELLED).get("job-impressions-completed").parse().unwrap();
    browser.open(&served.url("/jobs/1"));
    assert_eq!(
        browser.evaluate("document.querySelector('[name=page]').value"),
        (sent + 1).to_string()
    );
}

#[test]
fn cures_that_need_an_option_are_folded_away() {
    let served = Served::start(ON_FILE);
    served.wait_for(served.print("p", &[], b"Jos\xe9\n"), HELD);
    let browser = Browser::start();
    browser.open(&served.url("/jobs/1"));
    browser.wait_for("For whoever looks after the printer");
    assert!(!browser.text().contains("InputEncoding") && !browser.text().contains("Force="));
    browser.inspect_layout("held");
}

#[test]
fn no_change_loses_a_comment_of_the_settings_file() {
    let comments =
        ["# in the hall", "# Mary's", "# for DOS", "# green bar", "# its model", "# narrow"];
    let served = Served::start(
        "[printers.p]\nmodel = 'epson-fx-890' # its model\ndevice = 'pinfeed:'\n# in the hall\nlocation = 'Hall' # Mary's\n# for DOS\nraw_port = 0\n[printers.p.options]\n# green bar\nPageSize = '9.5x11'\ncpi = 12 # narrow\n",
    );
    let has_all = || {
        let settings = fs::read_to_string(served.path("serve.toml")).unwrap();
        assert!(
            comments.iter().all(|comment| settings.matches(comment).count() == 1),
            "{settings}"
        );
    };
    assert_eq!(served.press("/set-up/printers/p", "device=as-it-is&model=Epson+LQ-590"), 303);
    has_all();
    served
        .run(
            "pinfeed setup --serve --config serve.toml p --reset --model LQ-310 --device pinfeed:",
            "",
        )
        .ok();
    has_all();
    assert_eq!(served.press("/set-up/printers/p/remove", ""), 303);
    has_all();
}
