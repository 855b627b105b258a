use super::*;
use crate::input::picture::Picture;
use crate::input::scene::testing::Sketch;
use crate::machine::testing::{Printed, model, print};
use crate::plan::{Planner, Preferences};
use crate::printer::Length;
use crate::printer::Repertoire;
use crate::seeded::{bytes, check};
use std::collections::BTreeSet;

const NINE: &str = "epson-lx-350";
const TWENTY_FOUR: &str = "epson-lq-590";
const BLACK: u8 = u8::MAX;

#[derive(Clone, Copy, Default)]
struct Choices {
    quality: Quality,
    text: PdfText,
    tints: Tints,
}

const DRAFT: Choices = Choices { quality: Quality::Draft, text: PdfText::Auto, tints: Tints::Auto };

fn sketch() -> Sketch {
    Sketch::new(576.0, 216.0)
}

fn set(id: &str, choices: Choices, sketch: Sketch) -> Page {
    let (model, mut scene) = (model(id), sketch.scene());
    let typesetter = Typesetter {
        model: &model,
        picture: Picture { quality: choices.quality, ..Picture::default() },
        text: choices.text,
        tints: choices.tints,
        letter_quality: false,
        repertoire: &Repertoire::new(&model, &[]),
        seconds: &|page| Planner::new(&model, &Preferences::default()).seconds(page),
    };
    typesetter.choose_tints(&mut scene);
    let (length, reach) = (Length::inches(3), (Length::inches(8), Length::inches(3)));
    typesetter
        .set(Imposed {
            scene,
            length,
            reach,
            label: String::new(),
            tail: Default::default(),
            warnings: Vec::new(),
        })
        .page
}

fn printed(id: &str, choices: Choices, sketch: Sketch) -> Printed {
    let (mut planner, mut stream) = (Planner::new(&model(id), &Preferences::default()), Vec::new());
    planner.page(&set(id, choices, sketch), &[], &mut stream, &|| false).unwrap();
    let printed = print(id, &stream);
    assert_eq!(printed.summary.warnings, [], "{id}");
    printed
}

/// Each dot's place in points.
fn dots(printed: &Printed) -> Vec<(f64, f64)> {
    printed.dots().into_iter().map(|(_, x, y)| (x.in_points(), y.in_points())).collect()
}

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
fn a_frame_is_straight_unbroken_and_closed_at_its_corners() {
    for id in [NINE, TWENTY_FOUR] {
        let sides = [
            [50.3, 30.2, 300.9, 30.7],
            [50.3, 120.1, 300.9, 120.6],
            [50.3, 30.2, 50.8, 120.6],
            [300.4, 30.2, 300.9, 120.6],
        ];
        let dots = dots(&printed(
            id,
            Choices::default(),
            sides.into_iter().fold(sketch(), |page, side| page.fill(side, BLACK)),
        ));
        let (first, last, dot) =
            (dots[0], dots[dots.len() - 1], model(id).head.dot_size().in_points());
        assert!(
            dots.iter().all(|&(x, y)| x == first.0 || x == last.0 || y == first.1 || y == last.1),
            "{id}"
        );
        let is_unbroken = |mut along: Vec<f64>, ends: (f64, f64)| {
            along.sort_by(f64::total_cmp);
            (along[0], along[along.len() - 1]) == ends
                && along.windows(2).all(|pair| pair[1] - pair[0] <= dot + 0.01)
        };
        for (x, y) in [first, last] {
            assert!(is_unbroken(
                dots.iter().filter(|dot| dot.1 == y).map(|dot| dot.0).collect(),
                (first.0, last.0)
            ));
            assert!(is_unbroken(
                dots.iter().filter(|dot| dot.0 == x).map(|dot| dot.1).collect(),
                (first.1, last.1)
            ));
        }
    }
}

#[test]
fn a_pale_panel_behind_text_is_left_out_unless_tints_are_asked_for() {
    let text = |page: Sketch| page.write((60.0, 50.0), 10.0, "Total");
    let tinted = || text(sketch().fill([50.0, 30.0, 400.0, 100.0], 40));
    let bare = set(NINE, Choices::default(), text(sketch()));
    assert_eq!(set(NINE, Choices::default(), tinted()), bare);
    let all = dots(&printed(NINE, Choices { tints: Tints::Print, ..Choices::default() }, tinted()));
    let beside_text = |dots: &[(f64, f64)]| {
        dots.iter()
            .filter(|dot| (58.5..91.0).contains(&dot.0) && (42.0..51.0).contains(&dot.1))
            .count()
    };
    assert!(all.iter().any(|dot| dot.0 > 390.0));
    assert_eq!(beside_text(&all), dots(&printed(NINE, Choices::default(), text(sketch()))).len());
}

#[test]
fn a_panel_with_no_text_is_kept_unless_tints_are_omitted() {
    let bar = || sketch().fill([50.0, 30.0, 80.0, 100.0], 70);
    assert!(!set(NINE, Choices::default(), bar()).planes.is_empty());
    assert!(
        set(NINE, Choices { tints: Tints::Omit, ..Choices::default() }, bar()).planes.is_empty()
    );
}

#[test]
fn white_text_on_a_bar_prints_black_between_two_rules() {
    let heading =
        sketch().fill([20.0, 36.0, 550.0, 56.0], 200).write_in(0, (60.0, 50.0), 10.0, "Item");
    let rules = sketch()
        .fill([19.75, 35.75, 550.25, 36.25], BLACK)
        .fill([19.75, 55.75, 550.25, 56.25], BLACK);
    assert_eq!(
        set(NINE, DRAFT, heading),
        set(NINE, DRAFT, rules.write((60.0, 50.0), 10.0, "Item"))
    );
}

#[test]
fn a_stamp_is_kept_but_not_behind_text() {
    let text = |page: Sketch| page.write((112.0, 120.0), 10.0, "1250");
    let stamped = dots(&printed(
        NINE,
        Choices::default(),
        text(sketch().write_in(60, (100.0, 150.0), 120.0, "?")),
    ));
    let bare = dots(&printed(NINE, Choices::default(), text(sketch())));
    let near_text = stamped
        .iter()
        .filter(|dot| (112.5..135.0).contains(&dot.0) && (113.0..120.0).contains(&dot.1));
    assert!(stamped.len() > bare.len() + 300 && near_text.count() == bare.len());
}

#[test]
fn only_fine_detail_gets_a_second_pass() {
    let squares = |side: f64| {
        let corners = (0..400)
            .filter(|at| (at + at / 20) % 2 == 0)
            .map(|at| [at % 20, at / 20].map(|step| 30.0 + f64::from(step) * side));
        corners.fold(sketch(), |page, [x, y]| page.fill([x, y, x + side, y + side], BLACK))
    };
    assert_eq!(
        [1.8, 5.0].map(|side| set(NINE, Choices::default(), squares(side)).planes.len()),
        [2, 1]
    );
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
