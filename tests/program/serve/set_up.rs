//! A branch with only a browser.

use super::browser::Browser;
use super::stand_ins::*;
use super::*;
use crate::forms::{LQ, check_first_invoice, check_marks, write_stationery};
use crate::stationery;

#[test]
fn from_an_empty_file_a_branch_sets_up_aligns_prints_recovers_and_reprints() {
    let served = Served::start("hosts = ['office.test']");
    let settings = || fs::read_to_string(served.path("serve.toml")).unwrap();
    write_stationery(served.folder.path());
    fs::write(served.path("run.pdf"), stationery::run(8)).unwrap();
    let file = |name: &str| served.path(name).display().to_string();
    let print_server = PrintServer::with_buffer(4096);
    let browser = Browser::start();
    browser.inspect_layout_of(&served.url("/"), "first");

    browser.click("Set-up");
    browser.click("Add a form");
    browser.fill("name", "invoice");
    browser.fill("size", "A4");
    browser.fill("pdf", &file("run.pdf"));
    browser.click("A run of at least three different pages");
    browser.click("Save the form");
    browser.wait_for("its page is 9.5 in by 5.5 in");
    browser.inspect_layout("new-form");
    browser.fill("size", "9.5x5.5");
    browser.fill("scan", &file("stationery.pdf"));
    browser.click("Save the form");
    browser.wait_for("Choose what the paper has already");
    browser.inspect_layout("choose");
    for words in ["Sawmill", "Payment"] {
        browser.type_in(&format!("//*[contains(@aria-label, '{words}')]"), " ");
    }
    browser.click("Save the choice");

    browser.click("Add a printer");
    let before = settings();
    browser.fill("name", "invoices");
    browser.click("On the network: a raw port");
    browser.fill("address", "/etc/passwd");
    for choice in ["Epson LQ-590", "invoice", "Yes"] {
        browser.click(choice);
    }
    browser.fill("index", "INV-7001");
    browser.click("Save the printer");
    browser.wait_for("Give a name or an address");
    assert_eq!(
        browser.evaluate("document.querySelector('.fault').parentNode.control.name"),
        "address"
    );
    assert_eq!(settings(), before);
    browser.inspect_layout("new-printer");
    browser.fill("address", &print_server.address());
    browser.click("Save the printer");
    browser.wait_for("The print server at");
    browser.inspect_layout("set-up");

    browser.click("Align invoices");
    browser.click("Print the crosses");
    check_marks(&take_all(print_server.accept()));
    browser.wait_for("Alignment on invoices: Printed");
    browser.fill("right", "1.5");
    browser.fill("down", "1.25");
    browser.click("Save");
    browser.wait_for("1.5 mm right and 1.25 mm down");
    browser.click("Down");
    browser.wait_for("1.5 mm right and 1.5 mm down");
    browser.inspect_layout("align");

    browser.click("Queue");
    browser.fill("file", &file("run.pdf"));
    browser.click("See the preview");
    browser.wait_for("8 pages");
    browser.inspect_layout("on-form");
    browser.click("Print");
    let mut cut = print_server.accept();
    take(&mut cut, 30_000);
    drop(cut);
    browser.click("Go on with job 2");
    browser.fill("page", "1");
    browser.click("Show");
    browser.click("Go on from page 1");
    let whole = take_all(print_server.accept());
    check_first_invoice(LQ, &whole, 1.5);
    assert_eq!(inspect("", &whole)["pages"], 8);
    browser.wait_for("run.pdf on invoices: Printed");
    browser.inspect_layout("printed");

    browser.click("Archive");
    browser.fill("q", "7001");
    browser.click("Find");
    wait_until(|| !browser.text().contains("INV-7002"));
    browser.inspect_layout("archive");
    browser.click("INV-7001");
    browser.inspect_layout("document");
    browser.click("Print again");
    let again = take_all(print_server.accept());
    check_first_invoice(LQ, &again, 1.5);
    assert_eq!(inspect("", &again)["pages"], 1);
}

#[test]
fn changes_keep_the_files_comments_need_no_restart_and_need_the_owner() {
    let by_hand = "# The branch\n[printers.p] # by the door\nmodel = 'epson-fx-890' # since May\ndevice = 'file:HERE/device'\n[ printers.p.options ]\n# Green paper\nPageSize = '9.5x11' # as sold\ncpi = 12\n";
    let served = Served::start(by_hand);
    let settings = || fs::read_to_string(served.path("serve.toml")).unwrap();
    let before = settings();
    let change = "device=as-it-is&model=Epson+LQ-590&form=9.5x12";
    let token = token_in(&served.curl(&served.url("/")).1).to_owned();
    assert_eq!(
        served
            .curl(&format!(
                "-H Via:proxy -d token={token}&{change} {}",
                served.url("/set-up/printers/p")
            ))
            .0,
        403
    );
    for wrong in [
        "device=file:/etc/passwd",
        "device=pinfeed:/etc",
        "device=socket&address=a/../b",
        &format!("raw_port={}", served.port),
        "form=/etc/passwd",
    ] {
        assert_eq!(
            served.press("/set-up/printers/p", &format!("{wrong}&{change}")),
            400,
            "{wrong}"
        );
    }
    assert_eq!(settings(), before);

    served.ask(Operation::PausePrinter, "p", &[], b"");
    let job = served.print("p", &[], b"Oak\n");
    let free = std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    assert_eq!(
        served.press("/set-up/printers/p", &format!("{change}&raw_port={}", free.port())),
        303
    );
    assert!(
        ["The branch", "by the door", "since May", "Green paper", "as sold"]
            .iter()
            .all(|comment| settings().contains(comment)),
        "{}",
        settings()
    );
    assert_eq!(served.press("/set-up/printers/p/remove", ""), 409);
    served.ask(Operation::ResumePrinter, "p", &[], b"");
    served.wait_for(job, COMPLETED);
    assert_eq!(served.printed(), encode(LQ, "PageSize=9.5x12 cpi=12", "Oak\n"));
    assert!(std::net::TcpStream::connect(free).is_ok());
    assert_eq!(served.press("/set-up/printers/p/remove", ""), 303);
    assert!(settings().contains("The branch") && !settings().contains("model"));
    assert!(std::net::TcpStream::connect(free).is_err());
}

#[test]
fn the_first_password_is_set_from_elsewhere_only_with_the_code_in_the_log() {
    let folder = Served::start(&format!("hosts = ['office.test']\n{ON_FILE}")).crash();
    fs::write(folder.path().join("logged"), "exec \"$@\" 2>log").unwrap();
    let served = Served::resume(folder, "sh logged");
    let log = fs::read_to_string(served.path("log")).unwrap();
    let code = log.split("the code ").nth(1).unwrap().lines().next().unwrap();
    let browser = Browser::start();
    browser.open(&format!("http://office.test:{}/", served.port));
    browser.click("Set-up");
    for (given, answer) in [("0123456789ab", "That is not the code"), (code, "Sign out")] {
        browser.fill("code", given);
        browser.fill("password", "ribbon-and-platen");
        browser.fill("again", "ribbon-and-platen");
        browser.inspect_layout("password");
        browser.click("Save the password");
        browser.wait_for(answer);
    }
    let again = format!(
        "-d code={code}&password=another-one&again=another-one https://localhost:{}/set-up/password",
        served.port
    );
    assert_eq!(served.curl(&again).0, 403);
}
