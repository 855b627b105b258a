//! Finding a printer by its name or its device ID, and the test page that settles the rest.

use crate::documents;
use crate::picture::Picture;
use crate::scheduler::Scheduler;
use crate::tools::*;
use serde_json::{Value, json};

const LQ: &str = "epson-lq-590";

fn searched(word: &str) -> Value {
    serde_json::from_slice(&run(&format!("pinfeed models --json {word}"), "").out).unwrap()
}

#[test]
fn models_are_searched_by_any_name_and_the_nearest_are_suggested() {
    for (word, id) in
        [("lq310", "epson-lq-350"), ("Epson LQ 630 K", "epson-lq-630k"), ("ml5591", "oki-ml-391")]
    {
        assert_eq!(searched(word)[0]["id"], id);
        let table = run(&format!("pinfeed models {word}"), "").text();
        assert!(table.lines().nth(1).unwrap().starts_with(&format!("{id} ")), "{table}");
    }
    assert_eq!(
        (&searched("PLQ-20")[0]["columns"], &searched("LQ-2090II")[0]["confirmed"]),
        (&json!(94), &json!([]))
    );
    run("pinfeed models lq-311", "").fails(1, "Epson LQ-310");
    assert_eq!(searched("zzzz"), json!([]));
    assert_eq!(encode("LQ-310", "", "x"), encode("epson-lq-350", "", "x"));
}

#[test]
fn the_page_of_printers_is_current() {
    let stored = std::fs::read_to_string(in_repository("docs/printers.md")).unwrap();
    assert!(stored == run("pinfeed models --markdown", "").text(), "run `make ppds`");
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_desktop_finds_an_exact_fit_for_current_printers_and_none_for_an_inkjet() {
    let cups = Scheduler::start();
    let epson =
        |name: &str, languages: &str| format!("MFG:EPSON;CMD:{languages},BDC,D4;MDL:{name};");
    let nine = |name: &str| epson(name, "ESCP9,PRPII9");
    let twenty_four = |name: &str| epson(name, "ESCPL2,PRPXL24");
    let mut devices = vec![
        (
            "MFG:Jolimark;CMD:ESC/P2K;MDL:FP-620K+;".to_owned(),
            Some("jolimark-fp-620k-plus".to_owned()),
        ),
        (
            "MFG:OKI DATA CORP;CMD:EPSON,IBM,MICROLINE;MDL:ML320/1TURBO;".into(),
            Some("oki-ml-320".into()),
        ),
        (twenty_four("Stylus COLOR 800"), None),
        (twenty_four("L3150 Series"), None),
    ];
    for printer in
        searched("epson").as_array().unwrap().iter().filter(|printer| printer["maker"] == "Epson")
    {
        let name = printer["name"].as_str().unwrap();
        let ppd = printer["ppd"].as_str().unwrap();
        devices.push((
            if printer["pins"] == 9 { nine(name) } else { twenty_four(name) },
            Some(ppd.replace(".ppd", "")),
        ));
    }
    let ids: String = devices.iter().map(|device| format!("{}\n", device.0)).collect();
    let matcher = in_repository("tests/program/match_ppds.py");
    let chosen = cups.run(&format!("/usr/bin/python3 {}", matcher.display()), ids).text();
    assert_eq!(chosen.lines().count(), devices.len());
    for ((id, ppd), chosen) in devices.iter().zip(chosen.lines()) {
        let exact = chosen.strip_prefix("exact").and_then(|rest| rest.split_once("pinfeed/"));
        assert_eq!(exact.map(|found| found.1.replace(".ppd", "")), *ppd, "{id}: {chosen}");
    }
}

const LQ_310: (&str, &str) =
    ("usb://EPSON/LQ-310?serial=1", "MFG:EPSON;CMD:ESCPL2,PRPXL24,BDC;MDL:LQ-310;");
const LX_350: (&str, &str) = ("usb://EPSON/LX-350?serial=2", "MFG:EPSON;CMD:ESCP9;MDL:LX-350;");
const INKJET: (&str, &str) =
    ("usb://EPSON/L3150?serial=3", "MFG:EPSON;CMD:ESCPL2,BDC;MDL:L3150 Series;");

#[test]
#[ignore = "needs root; `make test` runs it"]
fn setup_finds_the_one_printer_that_is_attached() {
    let cups = Scheduler::start();
    cups.attach(&[INKJET]);
    cups.run("pinfeed setup q", "").fails(1, "no dot-matrix printer was found");
    cups.attach(&[INKJET, LQ_310]);
    let said = cups.run("pinfeed setup q --form 9.5x11", "").text();
    assert!(
        said.contains("Epson LQ-310 (model epson-lq-350) at usb://EPSON/LQ-310?serial=1"),
        "{said}"
    );
    assert_eq!(cups.print("-d q", "hello\n"), encode("epson-lq-350", "PageSize=9.5x11", "hello\n"));

    cups.attach(&[("usb://EPSON/FX-9999", "MFG:EPSON;CMD:ESCP9;MDL:FX-9999;")]);
    let unknown = cups.run("pinfeed setup new", "");
    unknown.fails(0, "MFG:EPSON;CMD:ESCP9;MDL:FX-9999;");
    assert!(unknown.text().contains("model generic-9pin"));
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn setup_lists_several_printers_and_asks_on_a_terminal() {
    let cups = Scheduler::start();
    cups.attach(&[LQ_310, LX_350]);
    let undecided = cups.run("pinfeed setup q", "1\n");
    undecided.fails(2, "--device");
    assert!(String::from_utf8_lossy(&undecided.out).contains("2. Epson LX-350"));
    let device_of = |queue: &str| cups.run(&format!("lpstat -v {queue}"), "").text();
    let mut terminal = command("script -qe /dev/null -c");
    feed(
        terminal.arg(format!("{PINFEED} setup asked")).env("CUPS_SERVER", cups.path("socket")),
        "7\n2\n",
    )
    .ok();
    assert!(device_of("asked").contains(LX_350.0));
    cups.run("pinfeed setup by-model --model LQ-310", "").ok();
    assert!(device_of("by-model").contains(LQ_310.0));
    assert!(
        cups.run(&format!("pinfeed setup by-device --device {}", LX_350.0), "")
            .text()
            .contains("epson-lx-350")
    );
}

#[test]
fn the_test_page_is_one_sheet_whose_samples_match_on_every_model() {
    for model in model_ids().into_iter().filter(|id| !RECEIPT_PRINTERS.contains(&id.as_str())) {
        for size in ["Letter", "Custom.3.5x1in"] {
            let stream =
                run(&format!("pinfeed test-page --model {model} -o PageSize={size}"), "").ok();
            let report = inspect(&format!("--model {model}"), &stream);
            // A unit has at most one of the four double-byte fonts that it is tried with.
            let is_expected =
                |warning: &Value| warning["message"].as_str().unwrap().contains("DoubleByte");
            assert!(
                report["warnings"].as_array().unwrap().iter().all(is_expected),
                "{model}: {}",
                report["warnings"]
            );
            let text =
                run(&format!("pinfeed preview --model {model} -o Format=txt"), stream).text();
            assert!(
                text.contains("[X]") && !text.contains("[ ]") && text.contains("Lacks=Margin"),
                "{model}: {text}"
            );
            let lines: Vec<&str> = text.lines().collect();
            for pair in lines.windows(2).filter(|pair| pair[0].contains("V     ")) {
                assert_eq!(
                    pair[1].split_whitespace().collect::<Vec<_>>(),
                    ["X", "X"],
                    "{model}: {text}"
                );
            }
            assert!(size != "Letter" || report["forms"] == 1, "{model}");
        }
    }
}

#[test]
fn each_option_that_the_test_page_names_is_taken_and_leaves_the_print_as_it_was() {
    let page = run(&format!("pinfeed test-page --model {LQ}"), "").ok();
    let text = printed_text(page);
    let options: Vec<&str> = text
        .lines()
        .filter_map(|line| line.split(' ').next_back())
        .filter(|word| word.starts_with("Lacks=") && !word.ends_with('.'))
        .collect();
    assert_eq!(options.len(), 13, "{text}");
    let report = documents::report(1);
    let invoice = documents::invoice();
    let usual = (
        printed_text(encode(LQ, "cpi=17", &report)),
        Picture::of_stream(&encode(LQ, "PdfText=Graphics", &invoice)),
    );
    let all = format!("Lacks={}", options.join("+").replace("Lacks=", ""));
    for option in options.into_iter().chain([all.as_str()]) {
        assert_eq!(
            printed_text(encode(LQ, &format!("cpi=17 {option}"), &report)),
            usual.0,
            "{option}"
        );
        assert!(
            usual.1.matches(
                &Picture::of_stream(&encode(LQ, &format!("PdfText=Graphics {option}"), &invoice)),
                (0, 0)
            ),
            "{option}"
        );
    }
    let names = |options: &str| -> String {
        let listing = inspect(
            &format!("--model {LQ}"),
            [encode(LQ, options, &report), encode(LQ, options, &invoice)].concat(),
        );
        listing["commands"]
            .as_array()
            .unwrap()
            .iter()
            .map(|command| format!("{}|", command["name"].as_str().unwrap()))
            .collect()
    };
    let with = names("");
    let without = names(&all);
    for command in ["ESC D|", "ESC $|", "ESC !|", "ESC ( U|", "ESC x|"] {
        assert!(with.contains(command) && !without.contains(command), "{command}");
    }
}

#[test]
fn a_printer_that_may_pair_bytes_is_sent_none_from_0x80_until_its_font_is_named() {
    assert_eq!(printed_text(encode("LQ-630K", "", "┌──┐x")), "    x\n");
    assert_eq!(printed_text(encode("LQ-630K", "DoubleByte=GB", "┌──┐x")), "┌──┐x\n");
}
