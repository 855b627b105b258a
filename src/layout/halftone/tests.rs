use crate::job::testing::printed;
use crate::machine::testing::model;
use crate::printer::{Grid, Length, MODELS};
use crate::read::raster::testing::TestPage;
use std::collections::HashSet;

const FX: &str = "epson-fx-890";

/// The dots of an inch and a half square of 720 by 360 dpi, in its pixels.
fn dots(id: &str, options: &str, ink: impl Fn(usize, usize) -> u8) -> Vec<(i32, i32)> {
    let pixels = (0..1080 * 540).map(|index| ink(index % 1080, index / 1080)).collect();
    let page =
        TestPage { grid: Grid::new(720, 360), width: 1080, colour_space: 3, pixel_bits: 8, pixels };
    let dots = printed(id, options, page.cups(3, false)).dots().into_iter();
    dots.map(|(_, x, y)| (x.nearest_steps(Length::step(720)), y.nearest_steps(Length::step(360))))
        .collect()
}

/// The share of the middle of the square that round dots cover.
fn coverage(id: &str, dots: &[(i32, i32)]) -> f64 {
    let radius = model(id).head.dot_size().in_inches() * 720.0;
    let disc: Vec<(i32, i32)> = (-12..=12)
        .flat_map(|x| (-12..=12).map(move |y| (x, y)))
        .filter(|&(x, y)| f64::from(x).hypot(f64::from(y)) <= radius)
        .collect();
    let near = dots.iter().filter(|dot| dot.0 < 560 && dot.1 < 280);
    let points = near
        .flat_map(|&(x, y)| disc.iter().map(move |(right, down)| (2 * x + right, 4 * y + down)));
    points
        .filter(|(x, y)| (120..1080).contains(x) && (120..1080).contains(y))
        .collect::<HashSet<_>>()
        .len() as f64
        / 960.0
        / 960.0
}

#[test]
fn a_one_inch_square_measures_one_inch_in_every_mode() {
    for model in MODELS.iter().filter(|model| {
        ["epson-rx-80", FX, "epson-lq-590", "ibm-proprinter-x24"].contains(&model.id)
    }) {
        for grid in model.grids() {
            let dots = dots(model.id, &format!("Resolution={grid}"), |x, y| {
                u8::from((180..900).contains(&x) && (90..450).contains(&y)) * 255
            });
            let size = |axis: fn(&(i32, i32)) -> i32, dpi: f64| {
                f64::from(
                    dots.iter().map(axis).max().unwrap() - dots.iter().map(axis).min().unwrap(),
                ) / dpi
                    + model.head.dot_size().in_inches()
            };
            assert!(
                (size(|dot| dot.0, 720.0) - 1.0).abs() < 0.016
                    && (size(|dot| dot.1, 360.0) - 1.0).abs() < 0.016,
                "{} at {grid}",
                model.id
            );
        }
    }
}

#[test]
fn no_hairline_vanishes_or_doubles_wherever_it_falls() {
    for (row, ink) in (100..106).zip([255, 60].into_iter().cycle()) {
        let level = dots(FX, "print-quality=3", |_, y| if y == row { ink } else { 0 });
        assert_eq!(
            (level.iter().map(|dot| dot.1).collect::<HashSet<_>>().len(), level.len() > 170),
            (1, true),
            "row {row}"
        );
        let upright = dots(FX, "print-quality=3", |x, _| if x == row { ink } else { 0 });
        assert_eq!(
            (upright.iter().map(|dot| dot.0).collect::<HashSet<_>>().len(), upright.len()),
            (1, 108),
            "column {row}"
        );
    }
}

#[test]
fn in_draft_a_letter_gets_the_same_dots_wherever_its_line_falls() {
    let letter_at = |top: usize| {
        let is_ink =
            |x: usize, y: usize| x < 40 && y < 17 && ((y..y + 8).contains(&x) || y % 7 < 3);
        let pixels = (0..64 * 60_usize)
            .map(|at| u8::from(is_ink(at % 64, (at / 64).wrapping_sub(top))) * 255)
            .collect();
        let page = TestPage {
            grid: Grid::new(720, 216),
            width: 64,
            colour_space: 3,
            pixel_bits: 8,
            pixels,
        };
        let dots = printed(FX, "print-quality=3", page.cups(3, false)).dots();
        let first = dots.iter().map(|dot| dot.2).min().unwrap();
        dots.into_iter().map(|(_, x, y)| (x, y - first)).collect::<Vec<_>>()
    };
    assert_eq!([letter_at(19), letter_at(20)], [letter_at(18), letter_at(18)]);
}

#[test]
fn grey_strokes_print_as_solid_as_black_ones() {
    let strokes = |ink: u8| {
        dots(
            FX,
            "print-quality=5",
            |x, y| if x % 60 < 9 && (100..140).contains(&y) { ink } else { 0 },
        )
    };
    assert_eq!(strokes(110), strokes(255));
}

#[test]
fn tints_cover_the_paper_evenly_despite_dot_gain() {
    for (id, options) in [(FX, "print-quality=3"), (FX, ""), ("epson-lq-590", "")] {
        let black = coverage(id, &dots(id, options, |_, _| 255));
        for step in 0..10_u8 {
            let share = coverage(id, &dots(id, options, |_, _| step * 25)) / black;
            assert!(
                (share - f64::from(step * 25) / 255.0).abs() < 0.05,
                "{id} {options}: step {step} covers {share}"
            );
        }
    }
}

#[test]
fn a_pale_tint_keeps_clear_of_the_text_on_it() {
    let dots = dots(FX, "", |x, _| if (500..509).contains(&x) { 255 } else { 50 });
    let near =
        |range: std::ops::Range<i32>| dots.iter().filter(|dot| range.contains(&dot.0)).count();
    assert_eq!((near(486..495), near(505..514)), (0, 0));
    assert!(near(495..505) >= 210 && near(400..460) > 50);
}

#[test]
fn darkness_changes_both_strokes_and_tints() {
    for picture in [|x: usize, _| if x % 60 < 20 { 255 } else { 0 }, |_, _| 128] {
        let [light, normal, dark] = ["Lighter", "Normal", "Darker"]
            .map(|name| coverage(FX, &dots(FX, &format!("Darkness={name}"), picture)));
        assert!(light < normal && normal < dark);
    }
}
