//! Moves and fields in a browser, from an empty set-up, and tables through the server.

use super::browser::Browser;
use super::stand_ins::*;
use super::*;
use crate::fields::add_cheque;
use crate::forms::{LQ, write_stationery};
use crate::moves::{check_date_is_moved, scan_with_margin};
use crate::{cheques, stationery};

const ENTER: &str = "\u{E007}";
const ARROW_DOWN: &str = "\u{E015}";

fn shown(served: &Served, form: &str) -> String {
    served.run(&format!("pinfeed form show {form}"), "").text()
}

fn file(served: &Served, name: &str, bytes: impl AsRef<[u8]>) -> String {
    fs::write(served.path(name), bytes).unwrap();
    served.path(name).display().to_string()
}

fn add_printer(browser: &Browser, print_server: &PrintServer) {
    browser.click("Set-up");
    browser.click("Add a printer");
    browser.fill("name", "counter");
    browser.click("On the network: a raw port");
    browser.fill("address", &print_server.address());
    browser.click("Epson LQ-590");
    browser.click("Save the printer");
    browser.wait_for("The print server at");
}

fn print_on(browser: &Browser, form: &str, path: &str, pages: &str) {
    browser.click("Queue");
    browser.type_in("//form[@id='print']//select[@name='form']", form);
    browser.fill("file", path);
    browser.click("See the preview");
    browser.wait_for(pages);
    browser.click("Print");
}

#[test]
fn a_scan_is_cropped_and_a_box_is_dragged_to_where_the_paper_has_it() {
    let served = Served::start("");
    write_stationery(served.folder.path());
    let run = file(&served, "run.pdf", stationery::run(1));
    let print_server = PrintServer::with_buffer(4096);
    let browser = Browser::start();
    browser.open(&served.url("/set-up/form"));
    browser.fill("name", "invoice");
    browser.fill("size", "9.5x55");
    browser.fill("pdf", &served.path("blank.pdf").display().to_string());
    browser.fill("scan", &file(&served, "wide.png", scan_with_margin()));
    browser.click("Save the form");
    browser.wait_for("blank.pdf is kept");
    browser.fill("size", "9.5x5.5");
    browser.click("Save the form");
    browser.wait_for("another shape than the form");

    browser.resize(1100, 4000);
    let in_scan = |across, down| browser.place_in(".whole-scan svg", [across, down]);
    browser.drag(&in_scan(0.02, 0.02), &in_scan(0.22, 0.02));
    browser.drag(&in_scan(0.98, 0.98), &in_scan(0.98, 0.48));
    browser.wait_for("The paper has no box where the form prints DATE.");
    browser.fill("file", &run);
    browser.wait_for("Page");
    let on_paper = |x: f64, y: f64| browser.place_in("#sheet image", [x / 241.3, y / 139.7]);
    browser.drag(&on_paper(200.0, 26.0), &on_paper(161.0, 37.0));
    wait_until(|| shown(&served, "invoice").contains("Move: the box 'DATE'"));
    browser.place_in("#sheet", [0.0; 2]);
    browser.type_in("//*[@aria-label='Move DATE']", &ARROW_DOWN.repeat(2));
    let down = || shown(&served, "invoice").split("left and ").nth(1).unwrap()[..2].to_owned();
    wait_until(|| down() == "12" || shown(&served, "invoice").contains("left and 11.9"));
    browser.place_in("#sheet", [0.0; 2]);
    assert_eq!(browser.evaluate("document.activeElement.getAttribute('aria-label')"), "Move DATE");
    assert!(!browser.text().contains("has no box"));
    browser.inspect_layout("moves");

    add_printer(&browser, &print_server);
    print_on(&browser, "invoice", &run, "1 page");
    check_date_is_moved(LQ, &take_all(print_server.accept()));
}

#[test]
fn a_spreadsheets_columns_are_dragged_onto_a_cheque() {
    let served = Served::start("");
    let table = file(&served, "pay.csv", cheques::table(3) + "700200,Oak,09/03/2031,n/a\n");
    let print_server = PrintServer::with_buffer(4096);
    let browser = Browser::start();
    browser.open(&served.url("/set-up/form"));
    browser.fill("name", "cheque");
    browser.fill("size", "8.5x3.5");
    browser.fill("scan", &file(&served, "stock.pdf", cheques::stock()));
    browser.click("Save the form");
    browser.resize(1100, 2000);
    browser.fill("file", &table);
    let on_paper = |x: f64, y: f64| browser.place_in("#sheet image", [x / 215.9, y / 88.9]);
    for (column, x, y) in [("Payee", 25.0, 29.5), ("Amount", 13.0, 40.5)] {
        browser.drag(&browser.place_in(&format!("[value={column}]"), [0.5; 2]), &on_paper(x, y));
        wait_until(|| shown(&served, "cheque").contains(column));
    }
    browser.drag(&browser.place_in("#field-1-width", [0.5; 2]), &on_paper(150.0, 43.5));
    wait_until(|| shown(&served, "cheque").contains("'[Amount]', in 13"));
    browser.place_in("#sheet", [0.0; 2]);
    browser.type_in("//form[@id='field-1']//select[@name='as']", "An amount");
    browser.click("Save the field [Amount]");
    wait_until(|| shown(&served, "cheque").contains("in words"));
    browser.place_in("#sheet", [0.0; 2]);
    browser.inspect_layout("fields");
    let picture = || {
        browser.evaluate("fetch(document.querySelector('#sheet image').getAttribute('href')).then(reply => reply.blob()).then(file => file.size)")
    };
    let first = picture();
    browser.type_in("//input[@id='row']", &format!("\u{E003}\u{E017}4{ENTER}"));
    browser.wait_for("no sum of money (row 5");
    assert!(picture().as_u64() < first.as_u64());

    add_printer(&browser, &print_server);
    print_on(&browser, "cheque", &file(&served, "good.csv", cheques::table(3)), "3 pages");
    let text = printed_text(take_all(print_server.accept()));
    assert!(text.contains("Söhne") && text.matches("/100").count() == 3, "{text}");
}

#[test]
fn with_no_script_numbers_place_fields_and_a_csv_file_becomes_labels() {
    let served = Served::start(ON_FILE);
    let table = file(&served, "bins.csv", "Bin,Name\nA-01,Bolt\nA-02,Nut\n");
    served.run("pinfeed form add bin --size 4x1.5", "").ok();
    let browser = Browser::start();
    browser.do_without_scripts();
    browser.open(&served.url("/set-up/forms/bin"));
    browser.fill("file", &table);
    browser.click("Try it");
    browser.click("Bin");
    browser.fill_in("field-0", "left", &format!("90{ENTER}"));
    browser.wait_for("is not all on the paper");
    browser.fill_in("field-0", "width", &format!("9{ENTER}"));
    wait_until(|| shown(&served, "bin").contains("'[Bin]', in 9 by 6 mm, 90 from the left"));
    browser.open(&served.url("/set-up/forms/bin"));
    browser.fill_in("paper", "size", "8.5x1.5");
    browser.fill_in("paper", "across", &format!("2{ENTER}"));
    wait_until(|| shown(&served, "bin").contains("Labels=2"));
    assert!(shown(&served, "bin").contains("[Bin]"));

    browser.open(&served.url("/"));
    browser.fill("file", &table);
    browser.click("See the preview");
    browser.fill("label", "8.5x1");
    browser.fill("across", "2");
    browser.fill("lines", "[Name] in [Bin]");
    browser.click("Print");
    wait_until(|| printed_text(served.printed()).contains("Nut in A-02"));
    assert!(printed_text(served.printed()).starts_with("Bolt in A-01  "));
}

#[test]
fn a_json_list_prints_through_the_api_and_its_rows_are_filed() {
    let served = Served::start(&format!("{ON_FILE}\narchive = 'HERE/kept'"));
    add_cheque(|line| served.run(line, ""));
    let rows = r#"[{"Payee":"Oakwood","Date":"09/03/2031","Amount":12.50}]"#;
    let path = "/api/printers/p/jobs?Form=cheque";
    let (status, job) = served.json(&format!("-H Content-Type:application/json -d {rows}"), path);
    assert_eq!(status, 201, "{job}");
    served.wait_for(job["id"].as_i64().unwrap() as i32, COMPLETED);
    assert!(printed_text(served.printed()).contains("Twelve and 50/100"));
    assert!(served.json("", "/api/archive?q=Oakwood").1.to_string().contains(".pdf"));
}
