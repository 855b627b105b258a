//! Type.

use super::PdfText;
use super::testing::*;
use crate::checks::seeded::check;
use crate::machine::testing::Printed;
use crate::printer::{Length, Quality};
use crate::scene::testing::{FONTS, Sketch};
use proptest::collection::vec;
use std::collections::BTreeSet;
use std::ops::Range;

const MILLIMETRE: f64 = 72.0 / 25.4;

fn stops_of_the_paper(printed: &Printed) -> usize {
    printed.sheets[0].patches.iter().map(|patch| patch.y).collect::<BTreeSet<_>>().len()
}

fn every_way() -> impl Iterator<Item = (&'static str, Choices)> {
    let in_dots = |quality| Choices { quality, text: PdfText::Graphics, ..DRAFT };
    [NINE, TWENTY_FOUR]
        .into_iter()
        .flat_map(move |id| [Quality::Draft, Quality::Normal].map(|quality| (id, in_dots(quality))))
}

/// The stretches across the page that have dots on a line, parted by more than `gap` points.
fn stretches(dots: &[(f64, f64)], baseline: f64, gap: f64) -> Vec<Range<f64>> {
    let on_line = dots.iter().filter(|dot| (baseline - 8.0..baseline).contains(&dot.1));
    let mut places: Vec<f64> = on_line.map(|dot| dot.0).collect();
    places.sort_by(f64::total_cmp);
    places.chunk_by(|a, b| b - a <= gap).map(|run| run[0]..run[run.len() - 1]).collect()
}

#[test]
fn a_line_of_body_text_takes_one_pass_wherever_its_baseline_falls() {
    for (id, choices) in every_way() {
        for size in [7.0, 9.0, 12.0] {
            let line = |page: Sketch, line: u8| {
                page.write((20.3, 20.0 + f64::from(line) * 15.37), size, "Paying 3568")
            };
            let printed = printed(id, choices, (0..10).fold(sketch(), line));
            assert_eq!(stops_of_the_paper(&printed), 10, "{id} at {size}");
            assert_eq!(printed.summary.seconds, printed.summary.both_ways_seconds);
        }
    }
}

#[test]
fn close_figures_stay_under_their_headings() {
    let cell = |page: Sketch, column: u8| {
        let x = 40.0 + 20.0 * f64::from(column);
        let page = page.write((x, 30.0), 7.0, "038");
        if column >= 2 { page.write((x, 44.0), 7.0, "110") } else { page }
    };
    for (id, choices) in every_way() {
        let dots = dots(&printed(id, choices, (0..8).fold(sketch(), cell)));
        let figures = stretches(&dots, 44.0, 3.5);
        assert_eq!(figures.len(), 6, "{id}");
        for (figure, heading) in figures.iter().zip(&stretches(&dots, 30.0, 3.5)[2..]) {
            assert!(
                (figure.end - heading.end).abs() < MILLIMETRE,
                "{id}: {figure:?} under {heading:?}"
            );
        }
    }
}

#[test]
fn data_for_unseen_boxes_grows_by_no_more_than_a_millimetre() {
    let width = sketch().width_of("24/12/2031") * 7.0;
    for (id, choices) in every_way() {
        let page = sketch().write((100.0, 50.0), 7.0, "24/12/2031");
        let date =
            &stretches(&dots(&printed(id, Choices { is_exact: true, ..choices }, page)), 50.0, 9.0)
                [0];
        assert!(
            (date.start - 100.0).abs() < MILLIMETRE && date.end < 100.0 + width + MILLIMETRE,
            "{id}: {date:?}"
        );
    }
}

#[test]
fn moving_one_line_by_a_fifth_of_a_point_hardly_changes_the_time() {
    let page = |footnote: f64| {
        let line = |page: Sketch, at: u8| {
            page.write((20.0, 20.0 + 9.0 * f64::from(at)), 7.0, "Hex bolts M8, box of 100 at 12.50")
        };
        (0..18).fold(sketch(), line).write((20.0, 173.0 + footnote), 7.0, "Prices exclude tax")
    };
    for (id, choices) in every_way() {
        let seconds =
            |step: u8| printed(id, choices, page(6.0 + 0.2 * f64::from(step))).summary.seconds;
        let all: Vec<f64> = (0..16).map(seconds).collect();
        assert!(all.windows(2).all(|pair| (pair[0] / pair[1] - 1.0).abs() < 0.1), "{id}: {all:?}");
    }
}

#[test]
fn close_lines_of_small_type_do_not_touch() {
    let line = |page: Sketch, line: u8| {
        page.write((20.0, 20.0 + f64::from(line) * 7.0), 6.5, "Order 3568")
    };
    let dots = dots(&printed(NINE, Choices::default(), (0..6).fold(sketch(), line)));
    let mut rows: Vec<f64> = dots.iter().map(|dot| dot.1).collect();
    rows.sort_by(f64::total_cmp);
    assert_eq!(rows.chunk_by(|above, below| below - above < 1.4).count(), 6);
}

#[test]
fn a_draft_on_nine_pins_runs_at_full_speed() {
    let page = sketch().write((20.0, 50.0), 9.0, "Amount 3568.95");
    let printed = printed(NINE, Choices { text: PdfText::Graphics, ..DRAFT }, page);
    assert!(printed.sheets[0].patches.iter().all(|patch| patch.column_step == Length::step(120)));
    let dots = printed.dots();
    assert!(dots.len() > 100);
    assert!(dots.iter().all(|&(form, x, y)| !dots.contains(&(form, x + Length::step(120), y))));
}

#[test]
fn a_row_is_in_one_of_the_printers_fonts_or_in_none() {
    let row = |second: f64| {
        sketch().write((20.0, 50.0), 10.0, "Mill Lane Works").write((second, 50.0), 10.0, "42.00")
    };
    let forced = Choices { text: PdfText::Printer, ..DRAFT };
    let roomy = set(TWENTY_FOUR, forced, row(300.0));
    assert!(
        roomy.planes.is_empty()
            && roomy.runs.len() == 2
            && roomy.runs[0].style == roomy.runs[1].style
    );
    assert_eq!(set(TWENTY_FOUR, DRAFT, row(98.0)).runs, []);
}

#[test]
fn the_printers_fonts_are_used_only_where_they_are_faster() {
    let rule = |page: Sketch, at: u8| {
        let x = 20.0 + 75.0 * f64::from(at);
        page.fill([x, 35.5, x + 0.5, 58.5], BLACK)
    };
    let table = || {
        (0..8).fold(
            sketch().write((30.0, 50.0), 10.0, "Hinge").write((480.0, 50.0), 10.0, "42.00"),
            rule,
        )
    };
    let seconds = |text| printed(NINE, Choices { text, ..DRAFT }, table()).summary.seconds;
    assert!(seconds(PdfText::Auto) <= seconds(PdfText::Graphics));
    assert!(seconds(PdfText::Auto) < seconds(PdfText::Printer));
}

#[test]
fn a_label_that_has_grown_leaves_paper_under_its_rule() {
    let page = sketch().fill([10.0, 20.25, 200.0, 20.75], BLACK).write((20.0, 26.2), 5.5, "WEIGHT");
    let rows: BTreeSet<i32> =
        dots(&printed(NINE, Choices::default(), page)).iter().map(|dot| dot.1 as i32).collect();
    assert!(rows.contains(&20) && !rows.contains(&21) && rows.len() >= 6, "{rows:?}");
}

#[test]
fn an_underlined_comma_is_not_a_point() {
    for (id, choices) in every_way() {
        let underlined = |text: &str| {
            set(
                id,
                choices,
                sketch().write((20.0, 50.0), 7.0, text).fill([18.0, 50.6, 45.0, 51.0], BLACK),
            )
        };
        assert_ne!(underlined("1,250"), underlined("1.250"), "{id}");
    }
}

#[test]
fn an_accented_capital_is_taller_than_a_plain_one() {
    for (id, choices) in every_way() {
        let top = |text: &str| {
            dots(&printed(id, choices, sketch().write((20.0, 50.0), 9.0, text)))
                .iter()
                .map(|dot| dot.1)
                .fold(99.0, f64::min)
        };
        assert!(top("SÉRIE") < top("SERIE"), "{id}");
    }
}

#[test]
fn the_cells_of_a_heading_are_all_bold_or_none_is() {
    for size in [7.0, 8.0, 9.0, 10.0] {
        let tight = sketch().in_font("Helvetica-Bold").width_of("Total") * size + size;
        let cell = |page: Sketch, x: f64| page.write((x, 50.0), size, "Total");
        let page = [20.0, 20.0 + tight, 20.0 + 2.0 * tight, 300.0]
            .into_iter()
            .fold(sketch().in_font("Helvetica-Bold"), cell);
        let dots = dots(&printed(NINE, Choices { text: PdfText::Graphics, ..DRAFT }, page));
        let free = dots.iter().filter(|dot| dot.0 > 250.0).count() as f64;
        let others = (dots.len() as f64 - free) / 3.0;
        assert!((0.8..1.25).contains(&(free / others)), "{size}: {free} dots against {others}");
    }
}

#[test]
fn turned_type_takes_one_pass_in_a_draft() {
    for quarters in 1..4 {
        let page = typeset(
            NINE,
            DRAFT,
            sketch().turned(quarters).write((200.0, 100.0), 10.0, "Bin 3568").scene(),
        );
        assert_eq!((page.page.planes.len(), page.findings), (1, Vec::new()));
    }
}

/// The proofreader is the oracle: it gives a warning for whatever is missing, moved or run together.
#[test]
fn any_table_passes_the_proofreader() {
    const ENTRIES: [&str; 8] =
        ["7", "-12.50", "1,108.61", "Pallet", "24/12/2031", "Box of 10", "", "Église"];
    let tables = (0..FONTS.len(), 7..13_u8, 3..9_u8, 0..4_u8, vec(0..ENTRIES.len(), 20));
    check(40, tables, |(font, size, spaces, ruling, entries)| {
        let size = f64::from(size);
        let mut page = sketch().in_font(FONTS[font]);
        let width = page.width_of(ENTRIES[4]) * size;
        let pitch = width + page.width_of(" ") * size * f64::from(spaces);
        for (at, &entry) in entries.iter().enumerate() {
            let left = 8.0 + pitch * (at % 4) as f64;
            let baseline = 30.0 + 1.6 * size * (at / 4) as f64;
            let spare = width - page.width_of(ENTRIES[entry]) * size;
            page = page.write((left + spare * (at % 2) as f64, baseline), size, ENTRIES[entry]);
            if ruling & 1 != 0 {
                page = page.fill(
                    [
                        left - 3.0,
                        baseline + size * 0.4,
                        left - 3.0 + pitch,
                        baseline + size * 0.4 + 0.5,
                    ],
                    BLACK,
                );
            }
            if ruling & 2 != 0 {
                page = page.fill(
                    [left - 3.0, baseline - size * 1.2, left - 2.5, baseline + size * 0.4],
                    BLACK,
                );
            }
        }
        let scene = page.scene();
        for (id, choices) in every_way() {
            for choices in
                [Choices { text: PdfText::Auto, ..choices }, Choices { is_exact: true, ..choices }]
            {
                assert_eq!(typeset(id, choices, scene.clone()).findings, [], "{id}");
            }
        }
    });
}
