//! Type.

use super::PdfText;
use super::testing::*;
use crate::machine::testing::Printed;
use crate::printer::{Length, Quality};
use crate::scene::Font;
use crate::scene::testing::Sketch;
use crate::seeded::{bytes, check};
use std::collections::BTreeSet;

fn stops_of_the_paper(printed: &Printed) -> usize {
    printed.sheets[0].patches.iter().map(|patch| patch.y).collect::<BTreeSet<_>>().len()
}

#[test]
fn a_line_of_body_text_takes_one_pass_wherever_its_baseline_falls() {
    for id in [NINE, TWENTY_FOUR] {
        for size in [7.0, 9.0, 12.0] {
            let line = |page: Sketch, line: u8| {
                page.write((20.3, 20.0 + f64::from(line) * 15.37), size, "???? ???")
            };
            let printed = printed(id, Choices::default(), (0..10).fold(sketch(), line));
            assert_eq!(stops_of_the_paper(&printed), 10, "{id} at {size}");
            assert_eq!(printed.summary.seconds, printed.summary.both_ways_seconds);
        }
    }
}

#[test]
fn a_letter_keeps_its_place_its_three_strokes_and_the_same_dots_everywhere() {
    let one =
        |x: f64, y: f64| dots(&printed(NINE, Choices::default(), sketch().write((x, y), 7.0, "?")));
    let (first, second) = (one(100.0, 50.0), one(200.13, 80.4));
    let from_corner = |dots: &[(f64, f64)]| {
        dots.iter()
            .map(|dot| [dot.0 - dots[0].0, dot.1 - dots[0].1].map(|at| (at * 10.0).round() as i32))
            .collect::<Vec<_>>()
    };
    assert_eq!(from_corner(&first), from_corner(&second));
    assert!(
        first.iter().all(|dot| (100.0..105.0).contains(&dot.0) && (43.0..50.0).contains(&dot.1))
    );
    let arms: BTreeSet<i32> =
        first.iter().filter(|dot| dot.0 > 102.0).map(|dot| dot.1 as i32).collect();
    assert_eq!(Vec::from_iter(arms), [43, 46, 49]);
}

#[test]
fn close_lines_of_small_type_do_not_touch() {
    let line = |page: Sketch, line: u8| {
        page.write((20.0, 20.0 + f64::from(line) * 7.0), 6.5, "Order 3568")
    };
    let rows: BTreeSet<Length> = printed(NINE, Choices::default(), (0..6).fold(sketch(), line))
        .dots()
        .into_iter()
        .map(|dot| dot.2)
        .collect();
    let gaps = rows
        .iter()
        .zip(rows.iter().skip(1))
        .filter(|(above, below)| (**below - **above).in_points() > 1.4);
    assert_eq!(gaps.count(), 5);
}

#[test]
fn a_draft_on_nine_pins_runs_at_full_speed() {
    let printed = printed(
        NINE,
        Choices { text: PdfText::Graphics, ..DRAFT },
        sketch().write((20.0, 50.0), 9.0, "Amount 3568.95"),
    );
    assert!(printed.sheets[0].patches.iter().all(|patch| patch.column_step == Length::step(120)));
    let dots = printed.dots();
    assert!(
        dots.len() > 100
            && dots.iter().all(|&(form, x, y)| !dots.contains(&(form, x + Length::step(120), y)))
    );
}

#[test]
fn a_block_is_in_one_pitch_of_the_printers_fonts_or_not_at_all() {
    let address = |last: &str| {
        sketch().write((20.0, 50.0), 10.0, "Mill Lane Works").write((20.0, 62.0), 10.0, last)
    };
    let page = set(TWENTY_FOUR, DRAFT, address("Little Tilling"));
    assert!(
        page.planes.is_empty() && page.runs.len() == 2 && page.runs[0].style == page.runs[1].style
    );
    assert_eq!(set(TWENTY_FOUR, DRAFT, address("Little Till?ng")).runs, []);
}

#[test]
fn the_printers_fonts_are_used_only_where_they_are_faster() {
    let table = || {
        (0..8).fold(
            sketch().write((30.0, 50.0), 10.0, "Hinge").write((480.0, 50.0), 10.0, "42.00"),
            |page, rule| {
                let x = 20.0 + 75.0 * f64::from(rule);
                page.fill([x, 20.0, x + 0.5, 80.0], BLACK)
            },
        )
    };
    let seconds = |text| printed(NINE, Choices { text, ..DRAFT }, table()).summary.seconds;
    assert!(
        seconds(PdfText::Auto) <= seconds(PdfText::Graphics)
            && seconds(PdfText::Auto) < seconds(PdfText::Printer)
    );
}

#[test]
fn a_label_that_has_grown_leaves_paper_under_its_rule_unless_a_line_is_in_the_way() {
    let rows = |page: Sketch| {
        let labelled =
            page.fill([10.0, 20.25, 200.0, 20.75], BLACK).write((20.0, 26.2), 5.5, "WEIGHT");
        let dots = dots(&printed(NINE, Choices::default(), labelled));
        Vec::from_iter(dots.iter().map(|dot| dot.1 as i32).collect::<BTreeSet<_>>())
    };
    assert_eq!(rows(sketch()), [20, 22, 23, 24, 25, 26]);
    assert_eq!(rows(sketch().write((20.0, 35.0), 10.0, "12"))[..7], [20, 21, 22, 23, 24, 25, 28]);
}

#[test]
fn figures_drawn_in_hairlines_take_the_face_for_nine_pins() {
    let page = |id: &str, has_hairlines: bool, text: &str| {
        let font = Font { has_hairlines, ..Font::default() };
        set(id, Choices::default(), sketch().in_font(font).write((20.0, 50.0), 10.0, text))
    };
    // Every outline of a sketch is alike, so only a stand-in can differ.
    assert_ne!(page(NINE, true, "6"), page(NINE, true, "0"));
    assert_eq!(page(NINE, true, "A"), page(NINE, true, "B"));
    assert_eq!(page(NINE, false, "6"), page(NINE, false, "0"));
    assert_eq!(page(TWENTY_FOUR, true, "6"), page(TWENTY_FOUR, true, "0"));
}

#[test]
fn tall_type_keeps_all_its_dots_on_a_page_with_a_picture() {
    let of_type = |page: Sketch| {
        let page = page.write((20.0, 50.0), 14.0, "发货").write((20.0, 62.0), 15.0, "??");
        let mut dots = dots(&printed(NINE, Choices::default(), page));
        dots.retain(|dot| dot.0 < 200.0);
        dots
    };
    assert_eq!(of_type(sketch().fill([300.0, 30.0, 340.0, 70.0], 120)), of_type(sketch()));
}

#[test]
fn a_phrase_is_bold_in_all_its_letters_or_in_none() {
    let letters = |bold: bool, size: f64| {
        let phrase =
            sketch().in_font(Font { bold, ..Font::default() }).write((20.0, 50.0), size, "HEAD");
        let dots = dots(&printed(NINE, Choices::default(), phrase));
        let cell = |dot: &&(f64, f64)| ((dot.0 + 0.5 - 20.0) / (0.6 * size)) as usize;
        [0, 1, 2, 3].map(|letter| dots.iter().filter(|dot| cell(dot) == letter).count())
    };
    let heavier = |size: f64| {
        letters(true, size)
            .into_iter()
            .zip(letters(false, size))
            .filter(|(bold, light)| bold > light)
            .count()
    };
    let counts: BTreeSet<usize> =
        (0..8).map(|step| heavier(7.6 + 0.25 * f64::from(step))).collect();
    assert_eq!(Vec::from_iter(counts), [0, 4]);
}

#[test]
fn any_scene_prints_on_any_model_without_complaint() {
    check(30, bytes(120), |seeds| {
        let add = |page: Sketch, &[x, y, size, kind]: &[u8; 4]| {
            let (x, y, size) = (
                f64::from(x) * 2.4 - 20.0,
                f64::from(y) - 20.0,
                f64::from(size).powi(2) / 700.0 + 0.1,
            );
            match kind % 4 {
                0 => page.fill([x, y, x + size * 5.0, y + size], kind),
                1 => page.fill([x, y, x + 0.5, y + size * 3.0], BLACK),
                _ => page.write_in(
                    kind | 0x80,
                    (x, y),
                    size,
                    ["É?g 12", "Sum", "Ç-"][usize::from(kind) % 3],
                ),
            }
        };
        let model = crate::printer::MODELS[seeds.len() % crate::printer::MODELS.len()];
        for quality in [Quality::Draft, Quality::Normal] {
            let page = seeds.as_chunks().0.iter().fold(sketch(), add);
            assert!(printed(model.id, Choices { quality, ..DRAFT }, page).ended_at_top);
        }
    });
}
