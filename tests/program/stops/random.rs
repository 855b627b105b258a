//! For random documents on random forms, every character is on the paper, or the job stopped.

use crate::documents::{font, pdf, write};
use crate::forms::{LQ, ink, run_in};
use crate::tools::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::Cell;
use std::ops::RangeInclusive;
use std::path::Path;

/// A printer, and a form's width and length in half inches.
type Paper = (&'static str, u32, u32);

/// `prints` runs a case in a folder with the form `f`, and says whether it printed. Both outcomes
/// must be common, or the test would show nothing.
fn on_random_forms<S: Strategy>(
    cases: u32,
    widths: RangeInclusive<u32>,
    documents: S,
    prints: impl Fn(&Path, Paper, S::Value) -> bool,
) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 50,
        ..Config::default()
    };
    let papers = (prop::sample::select(&[FX, LQ, "ibm-proprinter-iii"]), widths, 2..=8_u32);
    let printed = Cell::new(0);
    let outcome = TestRunner::new(config).run(&(papers, documents), |(paper, document)| {
        let folder = tempfile::tempdir().unwrap();
        run_in(folder.path(), &format!("pinfeed form add f --size {}", size(paper)), "").ok();
        printed.set(printed.get() + u32::from(prints(folder.path(), paper, document)));
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert!((cases / 8..cases * 7 / 8).contains(&printed.get()), "{} printed", printed.get());
}

fn size((_, width, length): Paper) -> String {
    format!("{}x{}", f64::from(width) / 2.0, f64::from(length) / 2.0)
}

/// The preview of the job's stream, unless it stopped.
fn paper_of(
    folder: &Path,
    paper: Paper,
    options: &str,
    format: &str,
    document: &[u8],
) -> Option<Vec<u8>> {
    let model = paper.0;
    let job = run_in(folder, &format!("pinfeed encode --model {model} {options}"), document);
    if job.code != Some(0) {
        job.fails(1, "Force=");
        assert_eq!(job.out, b"");
        return None;
    }
    let size = size(paper);
    Some(
        run(
            &format!("pinfeed preview --model {model} -o PageSize={size} -o Format={format}"),
            job.out,
        )
        .ok(),
    )
}

fn visible(text: &str) -> Vec<char> {
    text.chars().filter(|character| !character.is_whitespace()).collect()
}

#[test]
fn texts() {
    let line = "( {0,6}[a-zé0-9.,£]{1,9}){0,6}";
    let pages = vec(vec(line, 1..14), 1..4);
    on_random_forms(120, 8..=19, (pages, 0..4_usize), |folder, paper, (pages, choice)| {
        let text =
            pages.iter().map(|lines| lines.join("\n") + "\n").collect::<Vec<_>>().join("\x0c");
        let plain = format!("-o PageSize={} -o nowrap", size(paper));
        let options = [
            "-o Form=f",
            "-o Form=f -o cpi=12 -o lpi=8",
            "-o Form=f -o OffsetX=9mm -o OffsetY=9mm",
            &plain,
        ];
        let Some(read) = paper_of(folder, paper, options[choice], "txt", text.as_bytes()) else {
            return false;
        };
        assert_eq!(visible(&String::from_utf8(read).unwrap()), visible(&text));
        true
    });
}

#[test]
fn tables() {
    let rows = vec(["[A-Z][a-z ,;\"]{0,45}[a-z]", "[0-9]{1,400}", "[a-z]{0,9}"], 1..6);
    let separators = prop::sample::select(&[",", ";", "\t"]);
    on_random_forms(
        120,
        8..=19,
        (rows, separators, 1..6_u32),
        |folder, paper, (rows, separator, across)| {
            let mut table = ["Who", "Code", "Where\n"].join(separator);
            for row in &rows {
                table += &row
                    .clone()
                    .map(|cell| format!("\"{}\"", cell.replace('"', "\"\"")))
                    .join(separator);
                table += "\n";
            }
            let options = format!("-o Form=f -o Labels={across} -o LabelText=[who]|[where]|[code]");
            let Some(read) = paper_of(folder, paper, &options, "txt", table.as_bytes()) else {
                return false;
            };
            let mut read = visible(&String::from_utf8(read).unwrap());
            let mut wanted = visible(&rows.concat().concat());
            read.sort_unstable();
            wanted.sort_unstable();
            assert_eq!(read, wanted);
            true
        },
    );
}

/// How many separate pieces the ink in a box has, from left to right.
fn pieces(ink: &[(f64, f64)], [left, top, right, bottom]: [f64; 4]) -> usize {
    let is_inside =
        |dot: &&(f64, f64)| (left..right).contains(&dot.0) && (top..bottom).contains(&dot.1);
    let mut across: Vec<f64> = ink.iter().filter(is_inside).map(|dot| dot.0).collect();
    across.sort_by(f64::total_cmp);
    across.chunk_by(|a, b| b - a < 1.5).count()
}

#[test]
fn pdf_pages() {
    /// A digit and a space, which keeps even small ones apart.
    const DIGIT: f64 = 0.834;
    const MILLIMETRE: f64 = 72.0 / 25.4;
    // The head cannot reach the edges of wide paper.
    let places = prop_oneof![0.0..0.1, 0.0..1.0, 0.9..1.0];
    let fields = vec((places, 9.0..13.0, "([0-9] ){1,9}"), 1..4);
    on_random_forms(60, 14..=19, fields, |folder, paper, fields: Vec<(f64, f64, String)>| {
        let [width, length] = [paper.1, paper.2].map(|halves| f64::from(halves) * 36.0);
        let mut boxes = Vec::new();
        let document = pdf(width, length, |context| {
            for (row, (place, size, digits)) in (1..).zip(&fields) {
                let breadth = (digits.len() / 2) as f64 * DIGIT * size;
                let left = place * (width - breadth);
                let baseline = length * f64::from(row) / 4.0;
                font(context, "Liberation Sans", *size, false);
                write(context, left, baseline, 0.0, digits)?;
                boxes.push([
                    left - MILLIMETRE,
                    baseline - size,
                    left + breadth + MILLIMETRE,
                    baseline + MILLIMETRE,
                ]);
            }
            Ok(())
        });
        let Some(printed) = paper_of(folder, paper, "-o Form=f", "pdf", &document) else {
            return false;
        };
        let ink = ink(&printed);
        for (area, (.., digits)) in boxes.into_iter().zip(&fields) {
            assert_eq!(pieces(&ink, area), digits.len() / 2, "{digits}");
        }
        true
    });
}
