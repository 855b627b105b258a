//! The archive's copies: what they keep, what they take, and when their disk or index fails.

use super::archive::{KEPT, found};
use super::forms::with_form;
use super::*;
use crate::picture::Picture;
use std::os::unix::fs::{FileExt, MetadataExt};

#[test]
#[ignore = "needs root; `make test` runs it"]
fn jobs_wait_in_order_for_a_full_archive_and_for_one_that_is_unmounted() {
    let folder = Served::start(&format!("{ON_FILE}{KEPT}")).crash();
    let mount = "mkdir -p kept && mount -t tmpfs -o size=512k tmpfs kept && exec \"$@\"";
    fs::write(folder.path().join("wrapper"), mount).unwrap();
    let served = Served::resume(folder, "unshare --mount sh wrapper");
    let inside = |script: &str| {
        served
            .run(&format!("nsenter --mount --wd --target {} sh", served.process.id()), script)
            .ok();
    };
    served.wait_for(served.print("p", &[], b"first\n"), COMPLETED);
    for (fault, message, cure) in [
        ("cat /dev/zero > kept/filler || true", "No space left", "rm kept/filler"),
        ("mkdir away; mount --move kept away", "not the folder that had", "mount --move away kept"),
    ] {
        inside(fault);
        let jobs = [&b"older\n"[..], b"newer\n"].map(|text| served.print("p", &[], text));
        served.wait_for_message(message);
        served.wait_for(jobs[0], PENDING);
        inside(cure);
        served.wait_for(jobs[1], COMPLETED);
    }
    let words = printed_text(served.printed());
    assert_eq!(
        Vec::from_iter(words.split_whitespace()),
        ["first", "older", "newer", "older", "newer"]
    );
    assert!(names_in(&served.path("kept")).is_empty());
}

#[test]
fn an_index_with_a_page_of_zeros_is_made_again() {
    let mut served = Served::start(&format!("{ON_FILE}{KEPT}index = 'INV-\\d+'"));
    let run = String::from_iter((1..=60).map(|number| format!("INV-{number} oak{number}\x0c")));
    served.wait_for(served.print("p", &[], run.as_bytes()), COMPLETED);
    for page in [1, 3, 5, 8] {
        let folder = served.crash();
        let mut settle = command("python3 -c");
        settle.arg("import sqlite3; sqlite3.connect('state/archive.sqlite').execute('PRAGMA wal_checkpoint(TRUNCATE)')");
        feed(settle.current_dir(&folder), "").ok();
        let index =
            fs::File::options().write(true).open(folder.path().join("state/archive.sqlite"));
        index.unwrap().write_all_at(&[0; 4096], page * 4096).unwrap();
        served = Served::resume(folder, "");
        wait_until(|| !served.curl(&served.url("/archive")).1.contains("still being read"));
        assert_eq!(
            [found(&served, "q=oak17"), found(&served, "q=INV-60")].concat(),
            ["INV-17.pdf", "INV-60.pdf"]
        );
    }
}

#[test]
fn a_long_run_of_text_takes_8_kb_a_document_with_its_blank_and_is_found_as_people_type() {
    let served = with_form(&format!("options = {{ Form = 'invoice' }}\n{KEPT}index = 'INV-\\d+'"));
    let rows = "  3  Oak planks 2x4       12.50     37.50\n".repeat(4);
    let invoice = |number: u32| format!("INV-{number}\nSold to Bramble Wholesale Ltd\n{rows}\x0c");
    let run =
        String::from_iter((10_400..10_430).map(invoice)) + "INV-9 Dvořák 北京\nTotal 8,399.33\n";
    served.wait_for(served.print("p", &[], run.as_bytes()), COMPLETED);
    let copy = served.path("kept/INV-10419.pdf");
    assert!(copy.metadata().unwrap().size() <= 8192, "{}", copy.metadata().unwrap().size());
    served.run("qpdf --check kept/INV-10419.pdf", "").ok();
    assert!(served.run("pdftotext kept/INV-10419.pdf -", "").text().contains("Bramble Wholesale"));
    assert!(
        Picture::of(&fs::read(&copy).unwrap()).has_ink_near((400, 300), 1),
        "a rule of the blank"
    );
    assert_eq!(found(&served, "q=INV10419"), ["INV-10419.pdf"]);
    for words in ["Dvo%C5%99%C3%A1k", "dvorak", "%E5%8C%97%E4%BA%AC", "8399.33"] {
        assert_eq!(found(&served, &format!("q={words}")), ["INV-9.pdf"], "{words}");
    }
    assert!(
        served.curl(&served.url("/archive?q=8399.33")).1.contains("Total <mark>8,399.33</mark>")
    );
    assert_eq!(
        served.curl(&format!("-o page.png {}", served.url("/archive/p/INV-9.pdf/picture"))).0,
        200
    );
    assert!(image::open(served.path("page.png")).is_ok());
}

fn stream(entries: &str, data: &str) -> String {
    format!("<<{entries}/Length {}>>stream\n{data}\nendstream", data.len())
}

/// Its field's picture says 100.00 and its value 999.00. It has a font and a picture called `AA`, and a file.
fn awkward_pdf(pages: usize) -> String {
    let font = "/Font<</AA<</Type/Font/Subtype/Type1/BaseFont/Courier>>>>";
    let form = |text| {
        stream(
            &format!("/Subtype/Form/BBox[0 0 200 20]/Resources<<{font}>>"),
            &format!("BT/AA 12 Tf 2 5 Td({text})Tj ET"),
        )
    };
    let page = |more| {
        format!(
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 5 0 R/Resources<<{font}/XObject<</AA 6 0 R>>>>{more}>>"
        )
    };
    let objects = [
        "<</Type/Catalog/Pages 2 0 R/AcroForm<</NeedAppearances true/Fields[7 0 R]>>/AF[9 0 R]/Names<</EmbeddedFiles<</Names[(factur-x.xml)9 0 R]>>>>>>".into(),
        format!("<</Type/Pages/Count {pages}/Kids[{}]>>", ["3 0 R", "4 0 R"][..pages].join(" ")),
        page("/Annots[7 0 R]"),
        page(""),
        stream("", "BT/AA 12 Tf 72 700 Td(Walnut)Tj ET 1 0 0 1 72 600 cm/AA Do"),
        form("Cherry"),
        "<</Subtype/Widget/FT/Tx/T(total)/F 4/V(999.00)/DA(/Cour 12 Tf)/Rect[72 500 272 520]/AP<</N 8 0 R>>>>".into(),
        form("100.00"),
        "<</Type/Filespec/F(factur-x.xml)/EF<</F 10 0 R>>>>".into(),
        stream("/Type/EmbeddedFile", "<invoice/>"),
    ];
    let body =
        String::from_iter((1..).zip(objects).map(|(id, own)| format!("{id} 0 obj{own}\nendobj\n")));
    format!("%PDF-1.7\n{body}trailer<</Root 1 0 R>>\n%%EOF")
}

#[test]
fn a_copy_shows_what_the_pins_printed_and_a_whole_one_keeps_its_attachments() {
    let served = Served::start(&format!("{ON_FILE}{KEPT}"));
    for (job, pages) in [(1, 1), (2, 2)] {
        fs::write(served.path("own.pdf"), awkward_pdf(pages)).unwrap();
        served.json("--data-binary @own.pdf", "/api/printers/p/jobs?page-ranges=1&title=x");
        served.wait_for(job, COMPLETED);
        let copy = fs::read(served.path(&format!("kept/{job}-x.pdf"))).unwrap();
        let shown = String::from_utf8(ghostscript("-sDEVICE=txtwrite", &copy)).unwrap();
        assert!(
            shown.contains("Walnut") && shown.contains("Cherry") && !shown.contains("100.00"),
            "{shown}"
        );
        let drawn = ghostscript("-sDEVICE=pdfwrite -dPreserveAnnots=false", &copy);
        assert!(Picture::of(&drawn).has_ink_near((95, 282), 4), "the field's value");
        let files = served.run(&format!("pdfdetach -list kept/{job}-x.pdf"), "").text();
        assert_eq!(files.contains("factur-x.xml"), pages == 1);
    }
}

#[test]
fn a_photograph_of_stationery_is_turned_as_its_exif_says() {
    let folder = tempfile::tempdir().unwrap();
    let dark_at_top =
        image::GrayImage::from_fn(85, 110, |_, y| image::Luma([if y < 20 { 0 } else { 255 }]));
    let mut jpeg = std::io::Cursor::new(Vec::new());
    dark_at_top.write_to(&mut jpeg, image::ImageFormat::Jpeg).unwrap();
    let upside_down =
        b"\xff\xe1\0\x22Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x03\0\0\0\0\0\0";
    let (start, rest) = jpeg.get_ref().split_at(2);
    fs::write(folder.path().join("scan.jpg"), [start, upside_down, rest].concat()).unwrap();
    let preview =
        feed(command("pinfeed preview -o Background=scan.jpg").current_dir(&folder), "x").ok();
    let picture = Picture::of(&preview);
    assert!(picture.has_ink_near((300, 750), 1) && !picture.has_ink_near((300, 50), 1));
}
