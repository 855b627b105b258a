use super::{Chunk, Chunks, WantedPages};
use crate::job::testing::{record, try_encode};
use crate::machine::testing::print;

const MODEL: &str = "epson-fx-890";

fn chunks(stream: &[u8], first_page: u64, last_page: Option<u64>) -> Vec<Chunk> {
    let recording = record(MODEL, "ControlCodes=Printer", stream).unwrap();
    let extent = WantedPages { first_page, last_page, known_bytes: 0 };
    Chunks::new(recording.stream, recording.index, extent).unwrap().map(Result::unwrap).collect()
}

fn joined(chunks: &[Chunk]) -> Vec<u8> {
    chunks.iter().flat_map(|chunk| chunk.bytes.clone()).collect()
}

#[test]
fn the_chunks_are_the_stream_and_each_can_end_it_at_a_top_of_form() {
    let stream = try_encode(MODEL, "", "a line of some length\n".repeat(200).as_bytes()).unwrap();
    let chunks = chunks(&stream, 1, None);
    assert_eq!(joined(&chunks), stream);
    let pages: Vec<u64> = chunks.iter().filter_map(|chunk| chunk.ends_page).collect();
    assert_eq!(pages, [1, 2, 3, 4]);
    for (at, chunk) in chunks.iter().enumerate() {
        let stopped = [joined(&chunks[..=at]), chunk.ending.clone()].concat();
        assert_eq!(print(MODEL, &stopped).summary.stopped_at, None);
    }
}

#[test]
fn a_page_that_line_feeds_run_into_and_out_of_is_sent_alone_and_in_its_place() {
    // Lines 7/72 in apart do not divide the form.
    let lines: String = (0..400).map(|line| format!("{line}\r\n")).collect();
    let stream = [b"\x1b@\x1b1", lines.as_bytes()].concat();
    let whole = print(MODEL, &stream);
    let alone = print(MODEL, &joined(&chunks(&stream, 2, Some(2))));
    let own = |sheet: &crate::machine::Sheet| -> Vec<_> {
        let is_own = |mark: &&crate::machine::Character| mark.y >= crate::printer::Length::ZERO;
        sheet.characters.iter().filter(is_own).copied().collect()
    };
    assert_eq!(own(&alone.sheets[0]), own(&whole.sheets[1]));
    assert!(alone.sheets[1..].iter().all(|sheet| own(sheet).is_empty()));
}

#[test]
fn the_report_gives_each_forms_bytes_text_time_and_dots() {
    let recording = record(MODEL, "", "one\n\x0c\x0cthree ☃\n".as_bytes()).unwrap();
    let forms: Vec<_> =
        super::Index::open(recording.index).unwrap().forms().map(Result::unwrap).collect();
    assert_eq!(Vec::from_iter(forms.iter().map(|form| form.text.trim())), ["one", "", "three ☃"]);
    assert!(forms.windows(2).all(|pair| pair[0].bytes.end == pair[1].bytes.start));
    assert_eq!([forms[0].dots, forms[1].dots], [3 * 20, 0]);
    assert!(forms[2].dots > 5 * 20);
    let seconds: f64 = forms.iter().map(|form| form.seconds).sum();
    assert!((seconds - recording.report.seconds).abs() < 0.01);
    assert_eq!((recording.report.pages, &recording.report.first_line[..]), (3, "one"));
}
