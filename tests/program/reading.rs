//! What a viewer shows is what prints: fields, layers, damaged files, and a PDF behind other bytes.

use crate::picture::Picture;
use crate::tools::*;

/// A PDF with a page for each of the `contents`. Objects from 50 up are free for `objects`.
#[derive(Default)]
struct File<'a> {
    contents: &'a [&'a str],
    catalogue: &'a str,
    page: &'a str,
    resources: &'a str,
    objects: &'a str,
}

fn stream(entries: &str, data: &str) -> String {
    format!("<<{entries}/Length {}>> stream\n{data}\nendstream", data.len())
}

fn shown(y: u32, text: &str) -> String {
    format!("BT /F 10 Tf 72 {y} Td ({text}) Tj ET\n")
}

impl File<'_> {
    fn bytes(&self) -> Vec<u8> {
        let Self { contents, catalogue, page, resources, objects } = self;
        let kids: String = (0..contents.len()).map(|at| format!("{} 0 R ", 10 + 2 * at)).collect();
        let mut file = format!(
            "%PDF-1.6\n1 0 obj <</Type/Catalog/Pages 2 0 R{catalogue}>> endobj\n\
             2 0 obj <</Type/Pages/Count {}/Kids[{kids}]>> endobj\n\
             3 0 obj <</Type/Font/Subtype/Type1/BaseFont/Helvetica>> endobj\n{objects}\n",
            contents.len()
        );
        for (number, contents) in (10..).step_by(2).zip(*contents) {
            file += &format!(
                "{number} 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 612 216]/Contents {next} 0 R\
                 /Resources<</Font<</F 3 0 R>>{resources}>>{page}>> endobj\n{next} 0 obj {} endobj\n",
                stream("", contents),
                next = number + 1,
            );
        }
        (file + "trailer <</Root 1 0 R>>\nstartxref\n0\n%%EOF\n").into_bytes()
    }
}

fn in_printers_font(file: impl AsRef<[u8]>) -> Outcome {
    run(&format!("pinfeed encode --model {FX} -o PdfText=Printer"), file)
}

fn words_of(stream: &[u8]) -> String {
    printed_text(stream).split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_field_prints_its_value_when_its_stored_picture_may_be_stale() {
    let field = |entries: &str, catalogue: &str| {
        let old = stream(
            "/Subtype/Form/BBox[0 0 300 40]/Resources<</Font<</F 3 0 R>>>>",
            &shown(15, "0.00"),
        );
        let objects = format!(
            "50 0 obj <</Subtype/Widget/FT/Tx/F 4/DA(/Helv 10 Tf)/Rect[100 100 400 140]{entries}>> endobj 51 0 obj {old} endobj"
        );
        let file = File {
            contents: &[""],
            catalogue,
            page: "/Annots[50 0 R]",
            objects: &objects,
            ..File::default()
        };
        words_of(&in_printers_font(file.bytes()).ok())
    };
    let stale = "/AcroForm<</NeedAppearances true>>";
    assert_eq!(field("/V(-1234.50)/AP<</N 51 0 R>>", stale), "-1234.50");
    assert_eq!(field("/V(-1234.50)/AP<</N 51 0 R>>", ""), "0.00");
    assert_eq!(field("/V()/AP<</N 51 0 R>>", stale), "");
    assert_eq!(field("/V<FEFF00C900740065>", ""), "Éte");
    assert_eq!(field("/V(one\\rtwo)/Ff 4096", ""), "one two");
    assert_eq!(field("/V(2412)/Ff 16777216/MaxLen 8", ""), "2 4 1 2");
    assert_eq!(field("/V(1234)/Ff 8192", ""), "****");
    assert_eq!(field("/V(b)/Opt[[(a)(Air)][(b)(Sea)]]", ""), "Sea");
}

#[test]
fn layers_print_as_they_say_for_paper() {
    let marked = |name: &str, y: u32| format!("/OC /{name} BDC {} EMC\n", shown(y, name));
    let contents =
        [marked("Screen", 190), marked("Copy", 170), marked("Both", 150), marked("Neither", 130)]
            .concat();
    let stamp =
        stream("/Subtype/Form/BBox[0 0 300 40]/Resources<</Font<</F 3 0 R>>>>", &shown(15, "VOID"));
    let objects = format!(
        "50 0 obj <</Type/OCG/Usage<</Print<</PrintState/OFF>>>>>> endobj 51 0 obj <</Type/OCG/Usage<</Print<</PrintState/ON>>>>>> endobj\n\
         52 0 obj <</Type/OCMD/VE[/And 50 0 R 51 0 R]>> endobj 53 0 obj <</Type/OCMD/VE[/Not 50 0 R]>> endobj 54 0 obj {stamp} endobj"
    );
    let file = File {
        contents: &[&contents],
        catalogue: "/OCProperties<</OCGs[50 0 R 51 0 R]/D<</OFF[51 0 R]>>>>",
        page: "/Annots[<</Subtype/Stamp/F 4/OC 50 0 R/Rect[0 20 300 60]/AP<</N 54 0 R>>>>]",
        resources: "/Properties<</Screen 50 0 R/Copy 51 0 R/Both 52 0 R/Neither 53 0 R>>",
        objects: &objects,
    };
    assert_eq!(words_of(&in_printers_font(file.bytes()).ok()), "Copy Neither");
}

#[test]
fn a_damaged_or_missing_page_is_named_and_the_rest_prints_if_forced() {
    let forced = |pdf: Vec<u8>| {
        in_printers_font(&pdf).fails(1, "Force=Damaged");
        run(&format!("pinfeed encode --model {FX} -o PdfText=Printer -o Force=Damaged"), pdf)
    };
    let stray = [shown(150, "before"), shown(130, "a) b"), shown(110, "after")].concat();
    let mended =
        forced(File { contents: &[&shown(150, "one"), &stray], ..File::default() }.bytes());
    mended.fails(0, "page 2: it is damaged");
    let words = words_of(&mended.out);
    assert!(words.starts_with("one before") && words.ends_with("after"), "{words}");

    let three =
        File { contents: &[&shown(150, "one"), "", &shown(150, "three")], ..File::default() }
            .bytes();
    let gapped = forced(String::from_utf8(three).unwrap().replace("12 0 R ", "98 0 R ").into());
    gapped.fails(0, "page 2: it is gone");
    assert_eq!(
        printed_text(&gapped.out).split('\u{C}').map(str::trim).take(3).collect::<Vec<_>>(),
        ["one", "", "three"]
    );
}

#[test]
fn packed_contents_with_a_wrong_byte_are_reported() {
    let lines: String =
        (0..12).map(|line| shown(200 - 14 * line, &format!("Line {}", line * 7919))).collect();
    let loose = File { contents: &[&lines], ..File::default() }.bytes();
    let mut packed = crate::pdf::with_qpdf("--warning-exit-0 --compress-streams=y", &loose);
    assert!(words_of(&in_printers_font(&packed).ok()).ends_with("87109"));
    let end = packed.windows(9).position(|word| word == b"endstream").unwrap();
    packed[end - 12] ^= 0x10;
    in_printers_font(packed).fails(1, "page 1: it is damaged");
}

#[test]
fn text_under_an_odd_blend_still_prints() {
    let blended = shown(100, "TOTAL 123.45") + "/G gs 0.5 g 60 90 200 30 re f";
    let outcome = in_printers_font(
        File {
            contents: &[&blended],
            resources: "/ExtGState<</G<</BM/Overlay>>>>",
            ..File::default()
        }
        .bytes(),
    );
    outcome.fails(0, "Ghostscript draws it");
    let print = Picture::of_stream(&outcome.out);
    assert!(
        [75, 88, 124].into_iter().all(|x| print.has_ink_near((x, 112), 3))
            && !print.has_ink_near((200, 112), 3)
    );
}

#[test]
fn a_form_with_no_bounds_is_drawn() {
    let form = stream("/Subtype/Form/Resources<</Font<</F 3 0 R>>>>", &shown(100, "TOTAL 123.45"));
    let objects = format!("50 0 obj {form} endobj");
    let loose = File {
        contents: &["/X Do"],
        resources: "/XObject<</X 50 0 R>>",
        objects: &objects,
        ..File::default()
    }
    .bytes();
    let packed = crate::pdf::with_qpdf("--warning-exit-0 --object-streams=generate", &loose);
    for file in [loose, packed] {
        assert_eq!(words_of(&in_printers_font(file).ok()), "TOTAL 123.45");
    }
}

#[test]
fn a_pdf_behind_other_bytes_prints_and_a_job_in_another_language_is_refused() {
    let pdf = File { contents: &[&shown(150, "Invoice 17")], ..File::default() }.bytes();
    let job =
        |language: &str| format!("\x1B%-12345X@PJL JOB\r\n@PJL ENTER LANGUAGE = {language}\r\n");
    for (before, after) in
        [("<b>Warning</b>: line 12<br />\n".repeat(300), ""), (job("PDF"), "\x1B%-12345X")]
    {
        let wrapped = [before.as_bytes(), &pdf, after.as_bytes()].concat();
        assert_eq!(words_of(&in_printers_font(wrapped).ok()), "Invoice 17");
    }
    in_printers_font(job("PostScript") + "%!PS\nshowpage\n").fails(1, "a job in POSTSCRIPT");
    let quoted = "A PDF begins with %PDF-1.4 and so on.";
    assert_eq!(words_of(&encode(FX, "", quoted)), quoted);
}

#[test]
fn digits_that_are_shown_one_by_one_are_of_one_weight() {
    let digit = |(at, digit)| format!("BT /F 12 Tf {} 100 Td ({digit}) Tj ET\n", 72 + 20 * at);
    let contents: String = "0123456789".chars().enumerate().map(digit).collect();
    let stream = in_printers_font(File { contents: &[&contents], ..File::default() }.bytes()).ok();
    assert_eq!(words_of(&stream).replace(' ', ""), "0123456789");
    assert!(!run("pinfeed inspect", &stream).text().contains("bold"));
}
