//! Cheques and labels from a table.

use crate::cheques;
use crate::forms::{LQ, MILLIMETRE, Office, ink};
use crate::scheduler::Scheduler;
use crate::tools::*;

const HEADING: &str = "Payee,Date,Amount\n";

pub fn add_cheque(run: impl Fn(&str) -> Outcome) {
    run("pinfeed form add cheque --size 8.5x3.5").ok();
    for field in cheques::FIELDS {
        run(&format!("pinfeed form field cheque {field}")).ok();
    }
}

fn bank() -> Office {
    let office = Office::empty();
    add_cheque(|line| office.run(line, ""));
    office
}

fn with_field(field: &str) -> Office {
    let office = Office::empty();
    office.run("pinfeed form add label --size 4x1.5", "").ok();
    office.run(&format!("pinfeed form field label --left 3mm --top 3mm {field}"), "").ok();
    office
}

fn seconds(office: &Office, model: &str, document: impl AsRef<[u8]>) -> f64 {
    let report =
        office.run(&format!("pinfeed check --json --model {model} -o Form=cheque"), document).ok();
    serde_json::from_slice::<serde_json::Value>(&report).unwrap()["seconds"].as_f64().unwrap()
}

/// What zbar reads on each page.
fn scanned(office: &Office, model: &str, table: &str) -> String {
    let line = format!(
        "pinfeed preview --model {model} -o Form=label -o Resolution=300 --output {model}.png"
    );
    assert!(!office.run(&line, table).errors.contains("stop"));
    let mut pages: Vec<String> =
        names_in(office.0.path()).into_iter().filter(|name| name.starts_with(model)).collect();
    pages.sort_by_key(String::len);
    office.run(&format!("zbarimg --nodbus -q --raw {}", pages.join(" ")), "").text()
}

#[test]
fn each_row_is_a_cheque_in_its_boxes_and_no_slower_than_as_pdf() {
    let office = bank();
    let boxes = [
        [160.0, 10.0, 200.0, 16.0],
        [25.0, 27.0, 150.0, 32.5],
        [13.0, 38.0, 150.0, 43.5],
        [160.0, 30.0, 200.0, 39.0],
    ];
    let table =
        format!("{HEADING}\"Müller, Jung\",9/3/2031,\"1,250.05\"\nOak Ltd,09.03.2031,0077777.70\n");
    for model in [FX, LQ] {
        let outcome = office.run(&format!("pinfeed encode --model {model} -o Form=cheque"), &table);
        assert_eq!(outcome.errors, "");
        let stream = outcome.ok();
        let text = printed_text(&stream);
        for wanted in [
            "Müller, Jung",
            "0 9 0 3 2 0 3 1",
            "**1,250.05**",
            "**0077777.70**",
            "One thousand two hundred fifty and 05/100************\n",
        ] {
            assert!(text.contains(wanted), "{wanted} in {text}");
        }
        let printed = ink(&run(
            &format!("pinfeed preview --model {model} -o PageSize=8.5x3.5"),
            &stream,
        )
        .ok());
        let holds = |own: &[f64; 4], &(x, y): &(f64, f64)| {
            (own[0] - 0.3..own[2] + 0.3).contains(&(x / MILLIMETRE))
                && (own[1]..own[3]).contains(&(y / MILLIMETRE))
        };
        assert_eq!(printed.iter().find(|dot| !boxes.iter().any(|own| holds(own, dot))), None);
        assert!(
            seconds(&office, model, cheques::table(6))
                <= seconds(&office, model, cheques::as_pdf(6))
        );
    }
}

#[test]
fn a_table_gives_the_same_cheques_however_it_is_saved() {
    let office = bank();
    let clean = office
        .encode("-o Form=cheque", format!("{HEADING}Oak,09/03/2031,12.50\nAsh,10/03/2031,7.00\n"))
        .ok();
    for table in [
        "\u{FEFF}Payments\r\n\r\nAMOUNT;payee;Note;Date\r\n12.50;Oak;;09/03/2031\r\n;;;\r\n7.00; \"Ash\";late;10/03/2031",
        "Date\tPayee\tAmount\r09-03-2031\tOak\t12.50\r10.3.2031\tAsh\t7.00\r",
        r#"[{"Payee": "Oak", "Date": "09/03/2031", "Amount": 12.50}, {"amount": "7.00", "date": "10/03/2031", "payee": "Ash", "more": []}]"#,
    ] {
        assert_eq!(office.encode("-o Form=cheque", table).ok(), clean, "{table}");
    }
    office.run(&format!("pinfeed form field cheque {} --date dmy", cheques::FIELDS[0]), "").ok();
    assert_eq!(
        office
            .encode(
                "-o Form=cheque",
                format!("{HEADING}Oak,2031-03-09,12.50\nAsh,2031-3-10,7.00\n")
            )
            .ok(),
        clean
    );
}

#[test]
fn a_doubtful_cell_stops_every_row_and_is_named() {
    let office = bank();
    let long = "Oak ".repeat(30);
    for (row, field, cause) in [
        ("Ash,09/03/2031,1.250", "[Amount]", "may mark thousands or decimals"),
        ("Ash,09/03/2031,n/a", "[Amount]", "no sum of money"),
        ("Ash,09/03/2031,-5.00", "[Amount]", "no sum of money"),
        ("Ash,09/03/2031,0.125", "[Amount]", "more than two decimals"),
        (",,507.00", "[Payee]", "an empty cell"),
        ("Ash,2031-03-09,5", "[Date]", "begins with its year"),
        ("Ash,09/03/31,5", "[Date]", "its 8 boxes"),
        ("Ash,9 March 2031,5", "[Date]", "does not fit"),
        (&format!("{long},09/03/2031,5"), "[Payee]", "does not fit"),
        ("\u{10FFFD},09/03/2031,5", "[Payee]", "no font has"),
        ("Ash,09/03/2031,1,250", "", "more cells than the heading"),
    ] {
        let outcome =
            office.encode("-o Form=cheque", format!("{HEADING}Oak,09/03/2031,7\n{row}\n"));
        outcome.fails(1, cause);
        assert!(
            outcome.out.is_empty()
                && outcome.errors.contains("row 3")
                && outcome.errors.contains(field),
            "{outcome:?}"
        );
    }
    office
        .encode("-o Form=cheque", "Payee,Date,Sum\nOak,09/03/2031,7\n")
        .fails(1, "no column [Amount]");
    let first = r#"[{"Payee": "Oak", "Date": "09/03/2031", "Amount": 7}"#;
    office
        .encode("-o Form=cheque", format!(r#"{first}, {{"Payee": "Ash", "Amount": 7}}]"#))
        .fails(1, "no column [Date] (row 2");
    office.encode("-o Form=cheque", format!(r#"{first}, {{"Pay"#)).fails(1, "from row 2 on");
    let settled = office
        .encode("-o Form=cheque", "Payee;Date;Amount\nOak;09/03/2031;1.250\nAsh;09/03/2031;7,50\n");
    assert!(printed_text(settled.ok()).contains("One thousand two hundred fifty and 00/100"));
}

#[test]
fn every_kind_of_code_scans_on_both_heads() {
    let signs: Vec<String> = (b'!'..=b'~')
        .collect::<Vec<_>>()
        .chunks(8)
        .map(|part| String::from_utf8_lossy(part).into())
        .collect();
    let pairs: Vec<String> =
        (0..10).map(|ten| (0..10).map(|one| format!("{ten}{one}")).collect()).collect();
    let of_128 = [signs, pairs, vec!["SK 001002".into(), "00123".into()]].concat();
    let eans = ["4006381333931", "0012345678905"].map(String::from).into();
    let of_qr = vec!["A-01".into(), "Größe 12, https://example.org/bins?at=7".into()];
    for (kind, cells) in [("code128", of_128), ("ean13", eans), ("qr", of_qr)] {
        let office = with_field(&format!(
            "--width 94mm --height 31mm --text [Code] --as {kind} --align centre"
        ));
        let table = serde_json::Value::from_iter(
            cells.iter().map(|cell| serde_json::json!({"Code": cell})),
        );
        for model in [FX, LQ] {
            assert_eq!(
                scanned(&office, model, &table.to_string()),
                cells.join("\n") + "\n",
                "{model}"
            );
        }
    }
}

#[test]
fn a_code_that_would_be_wrong_or_too_fine_stops() {
    let office = with_field("--width 60mm --height 15mm --text [Code] --as ean13");
    for (cell, complaint) in [
        ("4006381333932", "wrong check digit"),
        ("4.00638E+12", "no EAN-13"),
        ("012345678905", "a leading zero"),
    ] {
        office.encode("-o Form=label", format!("Code\n{cell}\n")).fails(1, complaint);
    }
    assert_eq!(scanned(&office, LQ, "Code\n400638133393\n"), "4006381333931\n");
    let office = with_field("--width 20mm --height 15mm --text [Code] --as code128");
    office.encode("-o Form=label", "Code\nABCDEFGHIJKLMNOP\n").fails(1, "on this printer it needs");
    office.encode("-o Form=label", "Code\nÄ\n").fails(1, "Code 128 lacks");
}

#[test]
fn labels_stand_across_with_wrapped_text_and_ranges_count_their_rows() {
    let office = Office::empty();
    office.run("pinfeed form add pair --size 8.5x1.5 -o Labels=2 -o LabelPitch=4in", "").ok();
    let field = "pinfeed form field pair --left 0.5in --top 5mm --width 1in --height 14mm";
    office.run(&format!("{field} --text [Bin]|[Name]"), "").ok();
    let table = "Bin,Name\n007,Hex bolt zinc\n008,Nut\n009,Rivet\n";
    let stream = office.encode("-o Form=pair", table).ok();
    let words = words(&run("pinfeed preview -o PageSize=8.5x1.5 -o Look=Clean", &stream).ok());
    let left = |text: &str| words.iter().find(|word| word.text == text).unwrap().left.round();
    assert_eq!(["007", "Hex", "zinc", "008", "009"].map(left), [36.0, 36.0, 36.0, 324.0, 36.0]);
    let second =
        printed_text(office.encode("-o Form=pair -o FirstLabel=2 -o page-ranges=2", table).ok());
    assert!(second.contains("Nut") && second.contains("Rivet") && !second.contains("Hex"));
    office.encode("-o Form=pair -o LabelPitch=0.2in", table).fails(1, "over another");
    office.run(&format!("{field} --text [Bin"), "").fails(2, "in brackets");
    office.run("pinfeed form add pair --size 8.5x0.6", "").fails(2, "not all on the paper");
    assert_eq!(
        office.run("pinfeed form field pair --remove --left 0.5in --top 5mm", "").text(),
        ""
    );
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn a_csv_file_and_a_json_file_print_through_lp() {
    let cups = Scheduler::start();
    cups.add_recording_queue("cheques", LQ, "");
    add_cheque(|line| cups.run(line, ""));
    let wanted = bank().encode("-o Form=cheque", format!("{HEADING}Oak,09/03/2031,12.50\n")).ok();
    let json = r#"[{"Payee": "Oak", "Date": "09/03/2031", "Amount": 12.50}]"#;
    for (name, table) in
        [("pay.csv", &format!("{HEADING}Oak,09/03/2031,12.50\n")[..]), ("pay.json", json)]
    {
        std::fs::write(cups.path(name), table).unwrap();
        assert_eq!(cups.print(&format!("-d cheques -o Form=cheque {name}"), ""), wanted);
    }
}
