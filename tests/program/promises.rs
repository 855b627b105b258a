//! What a release has offered goes on working. A line goes only with an upgrade step in the changelog.

use crate::tools::*;
use serde_json::Value;

/// Names, and then values that each name takes.
const PRINT_OPTIONS: &str = "\
    PageSize,PageRegion,media Letter A4 9.5x11 w684h264 Custom.9.5x4in Custom.200x97mm
    InputSlot Tractor Manual
    OffsetX,OffsetY 0 2mm -0.1in
    cpi,Pitch Auto 10 17.1
    lpi,LineSpacing 1 6 24
    page-left,page-right,page-top,page-bottom 0 18 5mm
    wrap,prettyprint,fit-to-page,fitplot,collate,Optimise,Optimize,landscape,mirror true false
    Syslog false
    columns 1 2
    Typeface Auto Draft Roman Sans Courier Prestige Script OCRB
    InputEncoding Auto 850 Kamenicky windows-1250
    ControlCodes Auto Text Printer
    cupsPrintQuality,print-quality Normal 4 Draft 3 High 5
    PdfText Auto Printer Graphics
    Resolution,PrinterResolution Auto 180x180dpi
    Darkness Normal Lighter Light Dark Darker
    page-ranges 1-3,5,9-
    page-set all odd even
    copies 1 2
    outputorder normal reverse
    orientation-requested 3 4 5 6
    number-up 1 2 4
    page-border none single double
    page-label Copy
    sides one-sided two-sided-long-edge
    CodePages Standard None All 852+866
    Direction Auto Bidirectional Unidirectional
    Emulation XLIII 2381";
/// The same, for those that came with 0.2 and 0.3.
const LATER_PRINT_OPTIONS: &str = "\
    PageSize 57mm 76mm 80mm 69.5x297mm
    InputSlot Roll
    EndOfJob Auto FormFeed Stay
    FeedAfter 0mm 25mm
    print-scaling auto fit none
    Tints Auto Print Omit
    Rules Print Level Omit
    Pictures Print Omit
    DoubleByte None GB Big5 JIS KS
    CarriageControl None
    RecordLength 133
    Lacks None Tabs+15cpi
    Form none
    FirstLabel 1
    LabelPitch 3in
    InputLanguage Auto Epson IBM Microline PCL ESCPOS
    Translate Auto Always Never
    Force None All Codes+Cut
    LabelText None
    PageLines None 66";
const RECEIPT_OPTIONS: &str = "\
    Cut Job Page None
    Drawer None Before After
    Ribbon Black BlackRed";
const PREVIEW_OPTIONS: &str = "\
    PageSize Letter Custom.9.5x4in
    InputSlot Tractor Manual
    Format pdf png svg txt
    Look Dots Clean
    Resolution 10 200
    Stationery Plain Fanfold GreenBar
    BackgroundPage 1
    BlankForms Drop Keep
    CodePage 437 850 Kamenicky
    AutoCR,AutoLF,AGM true false
    DataBits 8 7
    LineEnd Standard Atari";

fn settings(table: &str) -> impl Iterator<Item = String> {
    table.lines().flat_map(|line| {
        let (names, values) = line.trim().split_once(' ').unwrap();
        names
            .split(',')
            .flat_map(move |name| values.split(' ').map(move |value| format!("{name}={value}")))
    })
}

#[test]
fn every_option_of_0_1_takes_its_values() {
    for setting in settings(PRINT_OPTIONS) {
        let model =
            if setting.starts_with("Emulation") { "printronix-s828-ibm" } else { "epson-lq-590" };
        let stream = encode(model, &format!("{setting} Force=Options"), "kept\x0ckept");
        assert!(printed_text(stream).contains("kept"), "{setting}");
    }
    for setting in settings(PREVIEW_OPTIONS) {
        assert!(
            !run(&format!("pinfeed preview -o {setting}"), "kept").ok().is_empty(),
            "{setting}"
        );
    }
}

#[test]
fn every_later_option_takes_its_values() {
    for (models, table) in
        [(&["epson-lq-590"][..], LATER_PRINT_OPTIONS), (&RECEIPT_PRINTERS, RECEIPT_OPTIONS)]
    {
        for (model, setting) in
            models.iter().flat_map(|model| settings(table).map(move |setting| (model, setting)))
        {
            let stream = encode(model, &format!("Force=Options+Damaged {setting}"), "kept");
            assert!(printed_text(stream).contains("kept"), "{setting}");
        }
    }
}

#[test]
fn every_later_subcommand_keeps_its_flags() {
    for (subcommand, flags) in [
        ("serve", "--config --set-password --listen --state"),
        ("setup", "--serve --config --reset"),
        ("check", "--model --queue --config --json"),
        ("preview", "--queue --config"),
        ("models", "--json"),
        ("test-page", "--model --output"),
        ("form add", "--size --blank --learn --scan --keep --drop --replace --yes"),
        ("form", "list show remove"),
        ("align", "--form --right --down --set --config"),
        ("status", "--json --config"),
        ("resume", "--from --config"),
        ("log", "--from --to --csv --json --config"),
        ("", "doctor options load"),
    ] {
        let help = run(&format!("pinfeed {subcommand} --help"), "").text();
        assert!(flags.split(' ').all(|flag| help.contains(flag)), "{help}");
    }
}

#[test]
fn every_subcommand_and_flag_of_0_1_works() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in.txt"), "kept").unwrap();
    for (line, shows) in [
        ("--version", "pinfeed 0."),
        ("-h", "encode"),
        ("encode --syslog=log --model epson-fx-890 -o cpi=12 --output a.prn in.txt", ""),
        ("preview --model epson-fx-890 -o Look=Clean --output form.png a.prn", ""),
        ("preview -o Background=form.png a.prn", "%PDF"),
        ("inspect --model epson-fx-890 -o CodePage=850 a.prn", "\"kept\""),
        ("inspect --json a.prn", "\"seconds\""),
        ("models", "ID "),
        ("ppd epson-fx-890", "*PPD-Adobe"),
        (
            "setup q --model epson-fx-890 --device file:/dev/null --form 9.5x11 -o cpi=12 --preview=/tmp --dry-run",
            "q-preview",
        ),
        ("completions bash", "complete"),
        ("manuals .", ""),
    ] {
        let mut pinfeed = command(&format!("pinfeed {line}"));
        let text = feed(pinfeed.current_dir(&folder).env("CUPS_SERVER", "/nonexistent"), "").text();
        assert!(text.contains(shows), "{line}: {text}");
    }
    assert!(folder.path().join("pinfeed-encode.1").exists());
}

#[test]
fn every_model_of_0_1_keeps_its_id_and_its_ppds_name() {
    let ids = model_ids();
    for name in names_in(&in_repository("tests/released-ppds")) {
        let id = name.trim_end_matches(".ppd");
        assert!(
            ids.iter().any(|known| known == id) && in_repository("ppd").join(&name).exists(),
            "{id}"
        );
    }
}

#[test]
fn every_json_field_of_0_1_keeps_its_name_and_type() {
    let report = inspect("", "kept\x1b\"");
    let has = |object: &Value, names: &str, is_of_type: fn(&Value) -> bool| {
        names.split(' ').for_each(|name| assert!(is_of_type(&object[name]), "{name} in {object}"));
    };
    has(&report, "model language", Value::is_string);
    has(&report, "pins pages forms bytes", Value::is_u64);
    has(&report, "carriage_inches seconds both_ways_seconds", Value::is_number);
    has(&report["commands"][0], "name meaning", Value::is_string);
    has(&report["commands"][0], "offset length", Value::is_u64);
    has(&report["warnings"][0], "message", Value::is_string);
    has(&report["warnings"][0], "offset count", Value::is_u64);
}
