//! What is filed, and how it is found.

use super::client::word;
use super::stand_ins::*;
use super::*;
use crate::forms::{LQ, run_in};
use crate::picture::Picture;
use crate::{documents, stationery};
use ipp::model::DelimiterTag::JobAttributes;
use std::os::unix::fs::PermissionsExt;

pub const KEPT: &str = "archive = 'HERE/kept'\n";

pub fn found(served: &Served, query: &str) -> Vec<String> {
    let all = served.json("", &format!("/api/archive?{query}")).1;
    let name =
        |one: &serde_json::Value| one["url"].as_str().unwrap().rsplit('/').next().unwrap().into();
    all.as_array().unwrap().iter().map(name).collect()
}

#[test]
fn a_run_of_text_is_split_filed_once_on_its_blank_and_reprinted_by_its_bytes() {
    let served = super::forms::with_form(&format!("{KEPT}index = 'No\\. (\\S+)'"));
    let run = "No. 17\nOak\x0cmore oak\x0cNo. ../<b>\nElm\x0cNo. 17\nAsh\x0c";
    let options = [word(JobAttributes, "Form", "invoice"), number(JobAttributes, "copies", 2)];
    served.wait_for(served.print("p", &options, run.as_bytes()), COMPLETED);
    assert_eq!(names_in(&served.path("kept")), ["17.pdf", "17~2.pdf", "b.pdf"]);
    assert_eq!(served.path("kept/17.pdf").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    served.run("qpdf --check kept/17.pdf", "").ok();
    let first = fs::read(served.path("kept/17.pdf")).unwrap();
    assert!(run_text(&first).contains("more oak") && !run_text(&first).contains("Elm"));
    assert!(Picture::of(&first).has_ink_near((400, 300), 1), "a rule of the blank");
    assert_eq!(found(&served, "q=oak"), ["17.pdf"]);
    assert_eq!(found(&served, "q=17&printer=p"), ["17~2.pdf", "17.pdf"]);
    assert!(found(&served, "q=17&date=2001-01-01").is_empty());
    assert!(served.curl(&served.url("/archive?q=elm")).1.contains("../&lt;b&gt;"));

    let before = served.printed().len();
    assert_eq!(served.press("/archive/p/b.pdf/reprint", ""), 303);
    served.wait_for(2, COMPLETED);
    let alone = encode(LQ, "PageSize=9.5x5.5 page-ranges=3", run);
    assert_eq!(printed_text(&served.printed()[before..]), printed_text(alone));
    assert_eq!(served.press("/pdfs/p/17.pdf", ""), 404);
    assert_eq!(served.curl(&served.url("/archive/p/..%2Fblank.pdf/pdf")).0, 404);
    assert_eq!(names_in(&served.path("kept")).len(), 3);
}

fn run_text(pdf: &[u8]) -> String {
    run("pdftotext - -", pdf).text()
}

#[test]
fn a_job_that_cannot_be_filed_waits_and_a_second_filing_adds_no_file() {
    let served = Served::start(&format!("{ON_FILE}{KEPT}"));
    fs::write(served.path("kept"), "not a folder").unwrap();
    let job = served.print("p", &[], &documents::invoice());
    served.wait_for_message("cannot be filed");
    served.wait_for(job, PENDING);
    assert_eq!(served.printed(), b"");
    let as_waiting = fs::read_to_string(served.path("state/spool/1.json")).unwrap();
    fs::remove_file(served.path("kept")).unwrap();
    served.wait_for(job, COMPLETED);

    // This is what a kill leaves after the file is written, and before the job's record is.
    let folder = served.crash();
    fs::write(folder.path().join("state/spool/1.json"), as_waiting).unwrap();
    let served = Served::resume(folder, "");
    served.wait_for(job, COMPLETED);
    let names = names_in(&served.path("kept"));
    assert_eq!(names.len(), 1);
    let copy = fs::read(served.path("kept").join(&names[0])).unwrap();
    assert_eq!(run_text(&copy), run_text(&documents::invoice()));
    assert!(copy.len() < 2 * documents::invoice().len());
}

#[test]
fn the_index_is_made_again_from_the_files_with_those_of_virtual_printers() {
    let virtual_printer = format!("[printers.v]\nmodel = '{FX}'\ndevice = 'pinfeed:'\n");
    let served = Served::start(&format!("{ON_FILE}{KEPT}index = 'INV-\\d+'\n{virtual_printer}"));
    served.wait_for(served.print("p", &[], &stationery::run(3)), COMPLETED);
    served.print("v", &[], &documents::invoice());
    served.print("v", &[], numbered_forms("Cheque", 1).as_bytes());
    wait_until(|| found(&served, "q=cheque").len() == 1);
    let before = served.json("", "/api/archive?q=sawmill").1;
    assert_eq!(before.as_array().unwrap().len(), 4);
    let mut folder = served.crash();
    fs::write(folder.path().join("state/pdf/v/9-old.pdf"), documents::waybill()).unwrap();
    fs::remove_file(folder.path().join("kept/INV-7001.pdf")).unwrap();
    for damage in [
        "true",
        "rm state/archive.sqlite",
        "sh -c rm${IFS}state/archive.sqlite-wal;echo>state/archive.sqlite${IFS}damaged",
    ] {
        feed(command(damage).current_dir(&folder), "").ok();
        let served = Served::resume(folder, "");
        wait_until(|| found(&served, "").len() == 5 && found(&served, "q=INV-7001").is_empty());
        assert_eq!(found(&served, "q=7002"), ["INV-7002.pdf"]);
        assert_eq!(found(&served, "q=waybill"), ["9-old.pdf"]);
        folder = served.crash();
    }
}

#[test]
fn a_pdf_whose_letters_are_dots_or_pixels_is_found_by_its_words() {
    let served = Served::start(&format!("{ON_FILE}{KEPT}index = 'INV-\\d+'"));
    let in_dots = run("pinfeed preview", "Walnut INV-31\r\n").ok();
    served.wait_for(served.print("p", &[], &in_dots), COMPLETED);
    assert_eq!(found(&served, "q=walnut"), ["INV-31.pdf"]);

    let in_pixels = b"%PDF-1.4
1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj 2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj
3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R/Resources<</Font<</F
<</Type/Font/Subtype/Type3/FontMatrix[.1 0 0 .1 0 0]/FontBBox[0 0 6 7]/FirstChar 120/LastChar 120
/Widths[6]/Encoding<</Differences[120/x]>>/CharProcs<</x 5 0 R>>/ToUnicode 6 0 R>>>>>>>>endobj
4 0 obj<</Length 33>>stream\nBT /F 12 Tf 99 700 Td (xxx) Tj ET\nendstream endobj
5 0 obj<</Length 82>>stream
6 0 0 0 5 7 d1 5 0 0 7 0 0 cm BI /IM true /W 2 /H 2 /BPC 1 /F /AHx ID 4080> EI    \nendstream endobj
6 0 obj<</Length 85>>stream
1 begincodespacerange <00> <ff> endcodespacerange 1 beginbfchar <78> <0078> endbfchar\nendstream endobj
trailer<</Root 1 0 R>>\n%%EOF";
    served.wait_for(served.print("p", &[], in_pixels), COMPLETED);
    assert_eq!(found(&served, "q=xxx").len(), 1);
}

#[test]
fn a_png_prints_in_its_own_size_and_other_pictures_are_refused() {
    let png = run("pdftoppm -r 200 -png -singlefile -", stationery::blank()).ok();
    let stream = encode(FX, "PageSize=9.5x5.5", &png);
    let printed = Picture::of(&run("pinfeed preview -o PageSize=9.5x5.5", stream).ok());
    assert!(printed.has_ink_near((400, 300), 1) && !printed.has_ink_near((380, 300), 9));
    let bmp = ghostscript("-sDEVICE=bmp16m -r30", &stationery::blank());
    let refusal =
        |file: &[u8], why| run(&format!("pinfeed encode --model {FX}"), file).fails(1, why);
    refusal(&bmp, "a BMP picture");
    refusal(&bmp[54..], "neither text");
    refusal(&png[..png.len() / 2], "the PNG picture cannot be read");
    assert!(printed_text(encode(FX, "", "BMW parts, list of 14 March\n")).contains("BMW"));
}

#[test]
fn the_first_formats_of_forms_alignments_and_archive_open_whole() {
    let folder = tempfile::tempdir().unwrap();
    for (sample, place) in
        [("tests/released-forms/1", "forms"), ("tests/released-archive/1", "kept")]
    {
        feed(command("cp -r").arg(in_repository(sample)).arg(folder.path().join(place)), "").ok();
    }
    let printer = format!("[printers.p]\nmodel = '{LQ}'\ndevice = 'file:HERE/device'\n{KEPT}");
    let served = Served::start_in(folder, &printer);
    wait_until(|| found(&served, "q=elm") == ["18.pdf"]);
    assert_eq!(served.press("/archive/p/18.pdf/reprint", ""), 303);
    served.wait_for(1, COMPLETED);
    assert_eq!(printed_text(served.printed()).trim(), "No. 18\nElm");

    let before = served.printed().len();
    served.wait_for(served.print("p", &[word(JobAttributes, "Form", "invoice")], b"x"), COMPLETED);
    assert_eq!(
        served.printed()[before..],
        encode(LQ, "PageSize=9.5x5.5 cpi=12 OffsetX=1.5mm OffsetY=2mm", "x")
    );

    let invoice = fs::read(in_repository("tests/released-forms/invoice.pdf")).unwrap();
    for form in ["invoice", "learnt"] {
        let line = format!("pinfeed encode --model {LQ} -o Form={form}");
        let data = run_in(&served.path(""), &line, &invoice).ok();
        let whole = encode(LQ, "PageSize=9.5x5.5", &invoice);
        assert!(
            (whole.len() / 10..whole.len() / 2).contains(&data.len()),
            "{form}: {} of {}",
            data.len(),
            whole.len()
        );
    }
}
