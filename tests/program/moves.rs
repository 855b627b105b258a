//! A form's moves, for paper whose boxes are not where the program draws them.

use crate::forms::{LQ, MILLIMETRE, Office, check_moved_invoice, ink};
use crate::stationery::{self, DATE_IS_OFF};
use crate::tools::*;

const MOVE_DATE: &str = "pinfeed form move invoice --box date --right -39mm --down 12mm";
/// It holds the second field of `LINES`.
const MOVE_AREA: &str = "pinfeed form move slip --left 2.6in --top 0 --width 1.5in --height 0.17in --right -1in --down 1in";
const LINES: &str = "Oak                 1,250.00\r\nAsh\r\n";

fn shop() -> (Office, String) {
    let office = Office::with_form();
    office.write("shop.pdf", stationery::paper_with_date_elsewhere());
    let added = office.run("pinfeed form add invoice --scan shop.pdf", "").text();
    (office, added)
}

fn with_slip() -> Office {
    let office = Office::empty();
    office.run("pinfeed form add slip --size 9.5x5.5", "").ok();
    office.run(MOVE_AREA, "").ok();
    office
}

#[track_caller]
pub fn check_date_is_moved(model: &str, stream: &[u8]) {
    let (right, down) = DATE_IS_OFF;
    check_moved_invoice(model, stream, |&(x, y)| {
        let is_in_box = (510.0..620.0).contains(&(x - right)) && (59.0..89.0).contains(&(y - down));
        assert!(!(x > 510.0 && y < 89.0), "the date is where it was drawn");
        if is_in_box { (x - right, y - down) } else { (x, y) }
    });
}

#[test]
fn the_box_that_the_paper_lacks_is_named_until_it_is_moved_and_its_data_go_with_it() {
    let (office, added) = shop();
    let lacking = added.split("The paper lacks").nth(1).unwrap().split("If it has").next().unwrap();
    assert!(lacking.contains("DATE") && lacking.lines().count() == 2, "{added}");
    for _ in 0..2 {
        assert_eq!(
            office.run(MOVE_DATE, "").text(),
            "Move: the box 'DATE' goes 39 mm left and 12 mm down\n"
        );
    }
    for model in [FX, LQ] {
        let outcome = office
            .run(&format!("pinfeed encode --model {model} -o Form=invoice"), stationery::run(1));
        assert_eq!(outcome.errors, "");
        check_date_is_moved(model, &outcome.ok());
    }
    office.run("pinfeed form add invoice --blank blank.pdf", "").ok();
    assert!(office.run("pinfeed form show invoice", "").text().contains("39 mm left"));
    assert!(
        office.run("pinfeed form move invoice --box DATE", "").text().contains("The paper lacks")
    );
}

#[test]
fn moved_data_are_judged_against_the_papers_boxes_and_are_never_cut_in_two() {
    let (office, _) = shop();
    for (arguments, complaint) in [
        ("--box DATE --right -11mm --down 30mm", "across the form's rules"),
        ("--box DATE --right -39mm", "would print over another"),
        ("--left 190mm --top 20mm --width 30mm --height 12mm --down 12mm", "across the edge"),
    ] {
        office.run("pinfeed form add invoice --replace --size 9.5x5.5 --blank blank.pdf", "").ok();
        office.run(&format!("pinfeed form move invoice {arguments}"), "").ok();
        office.encode("-o Form=invoice", stationery::run(1)).fails(1, complaint);
    }
    office
        .run("pinfeed form move invoice --box DATE --down 1mm", "")
        .fails(2, "cannot share its room");
    office.run("pinfeed form move invoice --box Dato --down 1mm", "").fails(2, "'NUMBER', 'DATE'");
    office.run("pinfeed form move invoice --box NET --down 100mm", "").fails(2, "off the paper");
    office.run("pinfeed form move invoice --box NET --down 4", "").fails(2, "with its unit");
}

#[test]
fn text_and_streams_are_moved_on_every_page() {
    let office = with_slip();
    let pages = [LINES, LINES].join("\x0c");
    for document in [pages.clone(), format!("\x1b@\x1bE{pages}")] {
        let stream = office.encode("-o Form=slip", document).ok();
        let words = words(&run("pinfeed preview -o PageSize=9.5x5.5 -o Look=Clean", stream).ok());
        assert_eq!(words.len(), 6);
        for page in words.chunks(3) {
            let [oak, sum] =
                ["Oak", "1,250.00"].map(|text| page.iter().find(|word| word.text == text).unwrap());
            assert!(
                (sum.left - oak.left - 72.0).abs() < 0.5
                    && (sum.middle - oak.middle - 72.0).abs() < 0.5,
                "{page:?}"
            );
        }
    }
    for start in ["", "\x1b@\x1bE"] {
        for line in ["Oak               1,250.00", "Oak          Total 1,250.00"] {
            office.encode("-o Form=slip", format!("{start}{line}\r\n")).fails(1, "across the edge");
        }
        let under = format!("{start}{LINES}{}          Total\r\n", "\r\n".repeat(4));
        office.encode("-o Form=slip", under).fails(1, "over another");
    }
}

#[test]
fn a_streams_dots_are_moved_too_and_a_picture_stops() {
    let office = with_slip();
    let block = |left: u8| [&b"\x1b$"[..], &[left, 0], b"\x1b*\x27\x14\0", &[0xFF; 60]].concat();
    let stream = [&b"\x1b@"[..], &block(0), &block(130), b"\r\n\x0c"].concat();
    let moved = office.encode("-o Form=slip", &stream).ok();
    let printed =
        ink(&run(&format!("pinfeed preview --model {LQ} -o PageSize=9.5x5.5"), moved).ok());
    let has_ink =
        |x: f64, y: f64| printed.iter().any(|ink| (ink.0 - x).hypot(ink.1 - y) < MILLIMETRE);
    assert!(has_ink(58.0, 5.0) && has_ink(142.0, 77.0) && !has_ink(214.0, 5.0));
    let across = [&b"\x1b@"[..], &block(107), b"\r\n\x0c"].concat();
    office.encode("-o Form=slip", across).fails(1, "across the edge");
    let picture = ghostscript("-sDEVICE=pnggray -r30", &stationery::data_alone(1));
    office.encode("-o Form=slip", picture).fails(1, "moves cannot be made in a picture");
}

/// The shop's paper in the top right of a larger scan, whose crop is then 20,0,100,50.
pub fn scan_with_margin() -> Vec<u8> {
    let paper = ghostscript("-sDEVICE=png16m -r100", &stationery::paper_with_date_elsewhere());
    let paper = image::load_from_memory(&paper).unwrap().into_rgb8();
    let mut scan =
        image::RgbImage::from_pixel(paper.width() * 5 / 4, paper.height() * 2, [200; 3].into());
    image::imageops::overlay(&mut scan, &paper, (paper.width() / 4).into(), 0);
    let mut file = std::io::Cursor::new(Vec::new());
    scan.write_to(&mut file, image::ImageFormat::Png).unwrap();
    file.into_inner()
}

#[test]
fn a_scan_with_a_margin_is_named_and_can_be_cropped() {
    let office = Office::with_form();
    office.write("wide.png", scan_with_margin());
    assert!(office.run("pinfeed form add invoice --scan wide.png", "").errors.contains("--crop"));
    let cropped = office.run("pinfeed form add invoice --crop 20,0,100,50", "");
    assert!(!cropped.errors.contains("--crop") && cropped.text().contains("The paper lacks"));
    assert!(!office.run(MOVE_DATE, "").text().contains("The paper lacks"));
    let preview = office
        .run("pinfeed preview -o Form=invoice -o Format=png -o Resolution=72", stationery::run(1));
    let picture = image::load_from_memory(&preview.ok()).unwrap().into_rgb8();
    let [logo, beside] = [(76, 34), (20, 34)].map(|(x, y)| picture.get_pixel(x, y).0);
    assert!(logo[0] < 60 && logo[1] > 100 && beside == [255; 3], "{logo:?} {beside:?}");
}
