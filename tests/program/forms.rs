//! Named forms: only the data prints, and it prints in its boxes.

use crate::scheduler::Scheduler;
use crate::stationery;
use crate::tools::*;
use std::fs;
use std::path::Path;
use tempfile::TempDir;

pub const LQ: &str = "epson-lq-590";
pub const ADD: &str =
    "pinfeed form add invoice --size 9.5x5.5 --blank blank.pdf --scan stationery.pdf";
const EXACTLY: &str = "PageSize=9.5x5.5 print-scaling=none";
/// Pixels to the point in the pictures that are measured.
const FINE: f64 = 5.0;
pub const MILLIMETRE: f64 = 72.0 / 25.4;

/// Runs a command in a folder whose `forms` are the forms. It finds no CUPS.
pub fn run_in(folder: &Path, line: &str, input: impl AsRef<[u8]>) -> Outcome {
    let mut command = command(line);
    command.env("PINFEED_FORMS", folder.join("forms")).env("CUPS_SERVER", folder.join("no-cups"));
    feed(command.current_dir(folder), input)
}

pub fn write_stationery(folder: &Path) {
    fs::write(folder.join("blank.pdf"), stationery::blank()).unwrap();
    fs::write(folder.join("stationery.pdf"), stationery::paper()).unwrap();
}

pub struct Office(pub TempDir);

impl Office {
    pub fn with_form() -> Self {
        let office = Self::empty();
        write_stationery(office.0.path());
        office.run(ADD, "").ok();
        office
    }

    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    pub fn run(&self, line: &str, input: impl AsRef<[u8]>) -> Outcome {
        run_in(self.0.path(), line, input)
    }

    pub fn encode(&self, options: &str, document: impl AsRef<[u8]>) -> Outcome {
        self.run(&format!("pinfeed encode --model {LQ} {options}"), document)
    }
}

/// The centres of the dark pixels of a PDF's first page, in points.
pub fn ink(pdf: &[u8]) -> Vec<(f64, f64)> {
    let png = run(&format!("pdftoppm -r {} -gray -png -singlefile -", FINE * 72.0), pdf).ok();
    let picture = image::load_from_memory(&png).unwrap().into_luma8();
    let dark = picture.enumerate_pixels().filter(|pixel| pixel.2[0] < 128);
    dark.map(|(x, y, _)| ((f64::from(x) + 0.5) / FINE, (f64::from(y) + 0.5) / FINE)).collect()
}

pub fn printed_ink(model: &str, stream: &[u8]) -> Vec<(f64, f64)> {
    ink(&run(&format!("pinfeed preview --model {model} -o PageSize=9.5x5.5"), stream).ok())
}

/// Checks that a stream's first form has each field of the first invoice within 0.5 mm of its place
/// on paper whose boxes are `shift` millimetres right and down, and no other ink.
#[track_caller]
pub fn check_first_invoice(model: &str, stream: &[u8], shift: f64) {
    check_moved_invoice(model, stream, |&(x, y)| (x - shift * MILLIMETRE, y - shift * MILLIMETRE));
}

/// `moved_back` leads from a place on the paper to where the program has it.
#[track_caller]
pub fn check_moved_invoice(
    model: &str,
    stream: &[u8],
    moved_back: impl Fn(&(f64, f64)) -> (f64, f64),
) {
    let printed: Vec<(f64, f64)> = printed_ink(model, stream).iter().map(moved_back).collect();
    let drawn = ink(&stationery::data_alone(1));
    let entries = stationery::entries(0);
    let owner = |&(x, y): &(f64, f64)| {
        entries.iter().position(|entry| {
            let width = 6.5 * entry.text.len() as f64;
            let left = entry.x - entry.anchor * width;
            (left - 3.0..left + width + 3.0).contains(&x)
                && (-10.0..4.0).contains(&(y - entry.baseline))
        })
    };
    assert_eq!(printed.iter().find(|point| owner(point).is_none()), None, "ink that is no field's");
    for (at, entry) in entries.iter().enumerate() {
        let place = |ink: &[(f64, f64)]| {
            let own: Vec<_> = ink.iter().filter(|point| owner(point) == Some(at)).collect();
            let towards_anchor = if entry.anchor == 0.0 { f64::min } else { f64::max };
            let edge = own.iter().map(|point| point.0).reduce(towards_anchor).expect("ink");
            let top = own.iter().map(|point| point.1).fold(f64::MAX, f64::min);
            let bottom = own.iter().map(|point| point.1).fold(0.0, f64::max);
            [edge, top.midpoint(bottom)]
        };
        for (got, wanted) in place(&printed).into_iter().zip(place(&drawn)) {
            assert!((got - wanted).abs() <= 0.5 * MILLIMETRE, "{}: {got} for {wanted}", entry.text);
        }
    }
}

#[test]
fn each_field_prints_within_half_a_millimetre_on_both_heads_and_nothing_else_does() {
    let office = Office::with_form();
    for model in [FX, LQ] {
        for quality in ["Normal", "Draft"] {
            let line = format!(
                "pinfeed encode --model {model} -o Form=invoice -o print-quality={quality}"
            );
            let outcome = office.run(&line, stationery::run(1));
            assert_eq!(outcome.errors, "");
            check_first_invoice(model, &outcome.ok(), 0.0);
        }
    }
}

#[test]
#[ignore = "needs root; `make test` runs it"]
fn the_four_commands_work_through_cups() {
    let cups = Scheduler::start();
    cups.add_recording_queue("invoices", LQ, "");
    write_stationery(&cups.path(""));
    assert_eq!(cups.run(ADD, "").errors, "");
    let is_offered = || {
        fs::read_to_string(cups.path("etc/ppd/invoices.ppd")).unwrap().contains("*Form invoice/")
    };
    assert!(is_offered());
    cups.run("cupstestppd -I filters etc/ppd/invoices.ppd", "").ok();
    assert!(cups.run("pinfeed align invoices --form invoice", "").text().contains("corner"));
    check_marks(&cups.preview_of("1"));
    let aligned = cups.run("pinfeed align invoices --form invoice --right 1.5mm --down 1.5mm", "");
    assert_eq!(aligned.errors, "");
    let stream = cups.print("-d invoices -o Form=invoice", stationery::run(3));
    check_first_invoice(LQ, &stream, 1.5);
    assert_eq!(inspect("", &stream)["pages"], 3);

    let shifted = encode(LQ, "PageSize=9.5x5.5 OffsetX=1.5mm OffsetY=1.5mm", "Paid\n");
    assert_eq!(cups.print("-d invoices -o Form=invoice", "Paid\n"), shifted);
    assert_eq!(cups.print("-d invoices", "Paid\n"), encode(LQ, "", "Paid\n"));

    cups.add_recording_queue("second", LQ, "--form invoice");
    check_first_invoice(LQ, &cups.print("-d second", stationery::run(1)), 0.0);
    cups.add_recording_queue("second", LQ, "--reset");
    cups.run("pinfeed form remove invoice", "").ok();
    assert!(!is_offered());
    assert!(cups.print("-d invoices -o Form=invoice", stationery::run(1)).is_empty());
}

/// One form, with a cross on at least three corners of the blank's boxes.
#[track_caller]
pub fn check_marks(stream: &[u8]) {
    assert_eq!(inspect("", stream)["pages"], 1);
    let printed = printed_ink(LQ, stream);
    let has_ink = |x: f64, y: f64| printed.iter().any(|ink| (ink.0 - x).hypot(ink.1 - y) < 0.5);
    let corners = [60.0, 135.0, 310.0, 400.0, 510.0, 535.0, 620.0]
        .into_iter()
        .flat_map(|x| [59.0, 89.0, 123.0, 133.0, 320.0, 356.0, 374.0].map(|y| (x, y)));
    let crossed =
        corners.filter(|&(x, y)| has_ink(x + 7.0, y) && has_ink(x, y) && has_ink(x, y + 7.0));
    assert!(crossed.count() >= 3);
}

#[test]
fn a_form_is_learnt_from_the_runs_of_two_producers() {
    let office = Office::with_form();
    for run in [stationery::run(4), ghostscript("-sDEVICE=pdfwrite", &stationery::run(4))] {
        fs::write(office.0.path().join("run.pdf"), &run).unwrap();
        let learn = "pinfeed form add learnt --size 9.5x5.5 --learn run.pdf --replace --yes";
        let report = office.run(learn, "").text();
        let (left_out, printed) = report.split_once("Printed, although").unwrap();
        assert!(left_out.contains("DESCRIPTION") && printed.contains("2026-03-09"), "{report}");
        assert!(office.0.path().join("forms/learnt/blank.png").exists());
        office.run(&format!("{learn} --drop Sawmill --drop Payment"), "").ok();
        check_first_invoice(LQ, &office.encode("-o Form=learnt", run).ok(), 0.0);
    }
    fs::write(office.0.path().join("run.pdf"), stationery::run(2)).unwrap();
    office.run("pinfeed form add few --size 9.5x5.5 --learn run.pdf", "").fails(1, "too few");
}

#[test]
fn a_changed_layout_is_warned_of_and_data_alone_is_not() {
    let office = Office::with_form();
    let moved = office.encode("-o Form=invoice", stationery::invoices(1, Some(6.0)));
    assert!(moved.errors.contains("layout may have changed"), "{}", moved.errors);
    let alone = office.encode("-o Form=invoice", stationery::data_alone(1));
    assert_eq!(alone.errors, "");
    check_first_invoice(LQ, &alone.ok(), 0.0);
}

#[test]
fn a_form_that_cannot_be_used_is_refused_with_the_cure_and_nothing_prints() {
    let office = Office::with_form();
    let refuses = |options: &str, complaint: &str| {
        let outcome = office.encode(options, stationery::run(1));
        assert!(outcome.code != Some(0) && outcome.out.is_empty(), "{options}");
        assert!(outcome.errors.contains(complaint), "{}", outcome.errors);
    };
    refuses("-o Form=cheque", "or choose one of invoice");
    refuses("-o Form=../forms/invoice", "there is no form");
    refuses("-o Look=Clean", "only for previews");
    office
        .run("pinfeed form add other --size A4 --blank blank.pdf", "")
        .fails(1, "9.5 in by 5.5 in");
    office.run("pinfeed form add ../up --size A4", "").fails(2, "cannot name a form");
    for (file, contents, complaint) in [
        ("blank.pdf", "%PDF-1.4", "add the form again"),
        ("form.toml", "size = ", "add the form again"),
        ("form.toml", "version = 2", "upgrade pinfeed"),
    ] {
        fs::write(office.0.path().join("forms/invoice").join(file), contents).unwrap();
        refuses("-o Form=invoice", complaint);
    }
}

#[test]
fn a_preview_shows_the_print_on_the_scan() {
    let office = Office::with_form();
    let stream = office.encode("-o Form=invoice", stationery::run(1)).ok();
    let png =
        office.run("pinfeed preview -o Form=invoice -o Format=png -o Resolution=72", stream).ok();
    let picture = image::load_from_memory(&png).unwrap().into_rgb8();
    assert_eq!(picture.dimensions(), (684, 396));
    let [red, green, _] = picture.get_pixel(80, 38).0;
    assert!(green > red + 60, "the logo is green");
    assert!((66..120).any(|x| picture.get_pixel(x, 81)[1] < 100), "the buyer's name is black");
}

#[test]
fn a_report_is_fitted_inside_a_letterhead_and_can_be_turned() {
    let report = format!("{}\r\n", "x".repeat(79)).repeat(60) + "\x0c";
    let fitted = words(
        &run("pinfeed preview -o page-top=144 -o page-left=72 -o print-scaling=fit", &report).ok(),
    );
    assert_eq!(fitted.len(), 60);
    assert!(fitted.iter().all(|word| word.middle > 144.0
        && word.middle < 774.0
        && word.left >= 71.0
        && word.right <= 595.0));
    let top =
        |options: &str| words(&run(&format!("pinfeed preview {options}"), &report).ok())[0].middle;
    assert!((top("-o OffsetY=6mm") - top("") - 6.0 * MILLIMETRE).abs() < 0.1);
    let turned = run("pinfeed preview -o landscape", &report).ok();
    assert!(run("pdfinfo -", turned).text().contains("792 x 612"));
}

#[test]
fn rules_and_pictures_can_be_left_out_and_the_type_stays() {
    let with = |option: &str| encode(LQ, &format!("{EXACTLY} {option}"), stationery::run(1));
    let has = |stream: &[u8]| {
        let printed = printed_ink(LQ, stream);
        // An upright rule, a level one, the logo and a figure.
        [(400.0, 300.0), (300.0, 320.0), (76.0, 34.0), (612.0, 366.0)]
            .map(|(x, y)| printed.iter().any(|ink| (ink.0 - x).hypot(ink.1 - y) < 3.0))
    };
    assert_eq!(has(&with("")), [true; 4]);
    assert_eq!(has(&with("Rules=Level")), [false, true, true, true]);
    assert_eq!(has(&with("Rules=Omit")), [false, false, true, true]);
    assert_eq!(has(&with("Pictures=Omit")), [true, true, false, true]);
}

#[test]
fn each_address_keeps_to_its_label() {
    let options = "-o PageSize=8.5x1 -o Labels=2 -o LabelPitch=4in -o FirstLabel=2";
    let print = |text: &str| run(&format!("pinfeed encode --model {FX} {options}"), text);
    let stream = print("Oak Ltd\nYork\n\nElm Ltd\nHull\n\nAsh Ltd\nBath\n").ok();
    let found = words(&run("pinfeed preview", &stream).ok());
    let left = |text: &str| found.iter().find(|word| word.text == text).unwrap().left.round();
    assert_eq!([left("York"), left("Hull"), left("Bath")], [306.0, 18.0, 306.0]);
    assert_eq!(inspect("", &stream)["pages"], 2);
    assert_eq!(print("Name;Town\r\nOak Ltd;York\r\nElm Ltd;Hull\r\nAsh Ltd;Bath\r\n").ok(), stream);

    let long = format!("{}\nNext\n", format!("{}\n", "Long ".repeat(30)).repeat(12));
    let large = print(&long);
    large.fails(1, "label 1");
    let forced = printed_text(encode(FX, "PageSize=8.5x1 Labels=1 Force=Cut", &long));
    assert_eq!(forced.split('\x0c').nth(1).unwrap().trim(), "Next");
}

#[test]
fn each_page_of_a_pdf_is_a_label() {
    let pages = crate::documents::pdf(252.0, 72.0, |context| {
        crate::documents::font(context, "Liberation Mono", 12.0, false);
        for name in ["Oak", "Elm", "Ash"] {
            crate::documents::write(context, 7.2, 24.0, 0.0, name)?;
            context.show_page()?;
        }
        Ok(())
    });
    let stream = encode(FX, "PageSize=8.5x1 Labels=2 LabelPitch=4in PdfText=Printer", pages);
    let found = words(&run("pinfeed preview", &stream).ok());
    let places: Vec<(&str, f64)> = found
        .iter()
        .map(|word| (word.text.as_str(), (word.left - found[0].left).round()))
        .collect();
    assert_eq!(places, [("Oak", 0.0), ("Elm", 288.0), ("Ash", 0.0)]);
    assert_eq!(inspect("", &stream)["pages"], 2);
}
