//! The API, with the manual's own examples, from a real browser and from programs.

use super::browser::Browser;
use super::*;
use crate::forms::{ADD, LQ, run_in, write_stationery};
use crate::{documents, stationery};
use base64::prelude::{BASE64_STANDARD, Engine};
use std::io::{Read, Write};
use std::net::TcpListener;

fn example(language: &str, served: &Served, printer: &str) -> String {
    let manual = fs::read_to_string(in_repository("docs/api.md")).unwrap();
    let code =
        manual.split(&format!("```{language}\n")).nth(1).unwrap().split("```").next().unwrap();
    code.replace("8631", &served.port.to_string()).replace("/invoices/", &format!("/{printer}/"))
}

/// Another site, with one empty page.
fn other_site() -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    std::thread::spawn(move || {
        for mut socket in listener.incoming().flatten() {
            std::thread::spawn(move || {
                let _ = socket.read(&mut [0; 8192]);
                let _ = socket
                    .write_all(b"HTTP/1.0 200 OK\r\nContent-Type: text/html\r\n\r\n<p>Accounts");
            });
        }
    });
    format!("http://localhost:{port}")
}

#[test]
fn a_listed_site_prints_a_run_once_and_one_invoice_is_found_opened_and_reprinted() {
    let [listed, unlisted] = [other_site(), other_site()];
    let folder = tempfile::tempdir().unwrap();
    write_stationery(folder.path());
    run_in(folder.path(), ADD, "").ok();
    let printer = format!(
        "[printers.p]\nmodel = '{LQ}'\ndevice = 'file:HERE/device'\noptions = {{ Form = 'invoice' }}"
    );
    let served = Served::start_in(
        folder,
        &format!("origins = ['{listed}']\n{printer}\narchive = 'HERE/kept'\nindex = 'INV-\\d+'"),
    );
    let run = stationery::run(4);
    let encoded = |options: &str| {
        served.run(&format!("pinfeed encode --model {LQ} -o Form=invoice {options}"), &run).ok()
    };
    let browser = Browser::start();
    let pdf =
        format!("Uint8Array.from(atob('{}'), c => c.charCodeAt(0))", BASE64_STANDARD.encode(&run));
    let print = format!("({})({pdf}, 'March').catch(String)", example("js", &served, "p"));
    browser.open(&unlisted);
    assert_eq!(browser.evaluate(&print), "TypeError: Failed to fetch");
    let blindly = format!(
        "fetch('{}', {{method: 'POST', mode: 'no-cors', body: 'Forged'}}).then(String)",
        served.url("/api/printers/p/jobs")
    );
    browser.evaluate(&blindly);
    browser.open(&listed);
    assert_eq!([browser.evaluate(&print), browser.evaluate(&print)], [1, 1]);
    served.wait_for(1, COMPLETED);
    let whole = encoded("");
    assert!(served.printed() == whole);

    let found = browser.evaluate(&format!(
        "fetch('{}').then(reply => reply.json())",
        served.url("/api/archive?q=INV-7003")
    ));
    assert_eq!(found.as_array().unwrap().len(), 1);
    assert_eq!([&found[0]["number"], &found[0]["title"]], ["INV-7003", "March"]);
    let url = found[0]["url"].as_str().unwrap();
    served.curl(&format!("-o found.pdf {url}"));
    let text = served.run("pdftotext found.pdf -", "").text();
    assert!(
        text.contains("INV-7003") && text.contains("SOLD TO") && text.matches("INV-").count() == 1
    );
    browser.evaluate(&format!("fetch('{url}/reprint', {{method: 'POST'}}).then(String)"));
    served.wait_for(2, COMPLETED);
    assert!(served.printed()[whole.len()..] == encoded("-o page-ranges=3"));
    assert_eq!(names_in(&served.path("kept")).len(), 4);
}

#[test]
fn the_examples_print_once_however_often_they_are_run_and_courier_prints_as_text() {
    let served = Served::start(&format!("[limits]\nkeep_hours = 1\n{ON_FILE}"));
    let courier = documents::pdf(612.0, 792.0, |context| {
        documents::font(context, "Liberation Mono", 12.0, false);
        documents::write(context, 72.0, 72.0, 0.0, "Total 1234.50")
    });
    fs::write(served.path("invoice.pdf"), courier).unwrap();
    let run_both = |served: &Served| {
        served.run("env no_proxy=* sh", example("sh", served, "p")).ok();
        served.run("env no_proxy=* python3", example("python", served, "p")).text()
    };
    assert_eq!(run_both(&served), "2\n");
    served.run("sed -i /^keep_hours/s/1/0/ serve.toml", "").ok();
    let served = Served::resume(served.crash(), "");
    wait_until(|| served.json("", "/api/jobs/2").0 == 404);
    assert_eq!(run_both(&served), "2\n");
    assert_eq!(served.json("", "/api/jobs/3").0, 404);
    assert_eq!(printed_text(served.printed()).matches("Total 1234.50").count(), 2);
}

#[test]
fn every_answer_is_json_and_asks_for_the_pages_rights() {
    let served = Served::start(&format!("origins = ['https://ERP.example:443/']\n{ON_FILE}"));
    let (_, printers) = served.json("", "/api/printers");
    assert_eq!(
        [&printers[0]["name"], &printers[0]["model"], &printers[0]["state"]],
        ["p", FX, "idle"]
    );
    let job = served.json("-d Oak", "/api/printers/p/jobs?title=%3Cb%3E%0A&copies=2").1;
    assert_eq!(job["title"], "<b>\n");
    served.wait_for(1, COMPLETED);
    let job = served.json("", "/api/jobs/1").1;
    assert!(
        job["state"] == "completed" && job["pages"] == 2 && job["warnings"].is_array(),
        "{job}"
    );
    for (arguments, path, wanted, complaint) in [
        ("-d Oak", "/api/printers/q/jobs", 404, "no such printer"),
        ("-d Oak", "/api/printers/p/jobs?copys=2", 400, "copies"),
        ("-d Oak", "/api/printers/p/jobs?Form=none-such", 400, "no form"),
        ("-X POST", "/api/printers/p/jobs", 400, "no document"),
        ("-F file=Oak", "/api/printers/p/jobs", 415, "itself"),
        ("", "/api/printers/p/jobs", 405, "method"),
        ("", "/api/jobs/abc", 404, "no such job"),
        ("", "/api/archive?date=yesterday", 400, "2031-03-09"),
        ("", "/api/archive?page=x", 400, "query"),
        ("-H Origin:https://other.example", "/api/printers", 403, "origins"),
        ("-H Via:proxy -d Oak", "/api/printers/p/jobs", 403, "password"),
        ("-H Via:proxy", "/api/archive", 403, "password"),
    ] {
        let (status, answer) = served.json(arguments, path);
        assert!(
            status == wanted && answer["error"].as_str().unwrap().contains(complaint),
            "{path}: {status} {answer}"
        );
    }
    let listed = "-H Origin:https://erp.example";
    let preflight = served
        .curl(&format!(
            "-i -X OPTIONS {listed} -H Access-Control-Request-Private-Network:true {}",
            served.url("/api/printers")
        ))
        .1;
    assert!(
        preflight.contains("allow-private-network: true")
            && preflight.contains("allow-origin: https://erp.example")
    );
    assert_eq!(served.curl(&format!("{listed} {}", served.url("/"))).0, 403);

    served.run("pinfeed serve --config serve.toml --set-password", "ribbon-and-platen").ok();
    let served = Served::resume(served.crash(), "");
    let search = |login: &str, scheme: &str| {
        served
            .curl(&format!(
                "-H Via:proxy {login} {}",
                served.url("/api/archive").replace("http", scheme)
            ))
            .0
    };
    let right = "-u app:ribbon-and-platen";
    assert_eq!(
        [
            search("", "https"),
            search("-u app:x", "https"),
            search(right, "http"),
            search(right, "https")
        ],
        [401, 401, 403, 200]
    );
}
