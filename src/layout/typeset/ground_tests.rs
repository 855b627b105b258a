//! Rules, tints and pictures.

use super::Tints;
use super::testing::*;
use crate::machine::testing::model;
use crate::printer::Quality;
use crate::scene::Rule;
use crate::scene::testing::Sketch;
use kurbo::Rect;

#[test]
fn a_frame_is_straight_unbroken_and_closed_at_its_corners() {
    for id in [NINE, TWENTY_FOUR] {
        let sides = [
            [50.3, 30.1, 300.9, 30.8],
            [50.3, 120.0, 300.9, 120.7],
            [50.3, 30.2, 50.8, 120.6],
            [300.4, 30.2, 300.9, 120.6],
        ];
        let dots = dots(&printed(
            id,
            Choices::default(),
            sides.into_iter().fold(sketch(), |page, side| page.fill(side, BLACK)),
        ));
        let first = dots[0];
        let last = dots[dots.len() - 1];
        let dot = model(id).head.dot_size().in_points();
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

/// Whether a page has a dot within a point and a half of a place.
fn has_dot(dots: &[(f64, f64)], x: f64, y: f64) -> bool {
    dots.iter().any(|dot| (dot.0 + 0.5 - x).abs() < 1.5 && (dot.1 + 0.5 - y).abs() < 1.5)
}

#[test]
fn a_pale_panel_behind_text_leaves_only_its_edges_unless_tints_are_asked_for() {
    let page = |tints: Tints| {
        let bar = sketch().fill([50.0, 30.0, 400.0, 100.0], 40).write((60.0, 50.0), 10.0, "Total");
        dots(&printed(NINE, Choices { tints, ..Choices::default() }, bar))
    };
    let within = |dots: &[(f64, f64)]| {
        dots.iter()
            .filter(|dot| (100.0..395.0).contains(&dot.0) && (35.0..95.0).contains(&dot.1))
            .count()
    };
    let edged = page(Tints::Auto);
    assert_eq!(within(&edged), 0);
    for (x, y) in [(50.0, 70.0), (400.0, 70.0), (200.0, 30.0), (200.0, 100.0)] {
        assert!(has_dot(&edged, x, y) && !has_dot(&page(Tints::Omit), x, y));
    }
    assert!(within(&page(Tints::Print)) > 500);
}

#[test]
fn a_panels_edge_is_not_drawn_again_beside_a_rule_or_between_its_own_cells() {
    let cells = sketch().fill([50.0, 30.0, 200.0, 60.0], 40).fill([200.0, 30.0, 400.0, 60.0], 40);
    let page = cells.fill([40.0, 61.0, 410.0, 61.5], BLACK).write((60.0, 50.0), 10.0, "Total");
    let dots = dots(&printed(TWENTY_FOUR, Choices::default(), page));
    assert!(has_dot(&dots, 400.0, 45.0) && !has_dot(&dots, 200.0, 45.0));
    assert!(
        !dots.iter().any(|dot| (58.0..60.3).contains(&dot.1) && (100.0..390.0).contains(&dot.0))
    );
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
fn white_text_on_a_bar_prints_black_in_a_frame() {
    let heading =
        sketch().fill([20.0, 36.0, 550.0, 56.0], 200).write_in(0, (60.0, 50.0), 10.0, "Item");
    let mut framed = sketch().write((60.0, 50.0), 10.0, "Item").scene();
    framed.rules.extend(Rule::frame(Rect::new(20.0, 36.0, 550.0, 56.0), 0.5));
    assert_eq!(set(NINE, DRAFT, heading).planes, typeset(NINE, DRAFT, framed).page.planes);
}

#[test]
fn a_stamp_is_kept_but_not_behind_text() {
    let text = |page: Sketch| page.write((106.0, 120.0), 10.0, "1250");
    let stamped = dots(&printed(
        NINE,
        Choices::default(),
        text(sketch().write_in(60, (100.0, 150.0), 120.0, "E")),
    ));
    let bare = dots(&printed(NINE, Choices::default(), text(sketch())));
    let near_text = stamped
        .iter()
        .filter(|dot| (105.0..129.0).contains(&dot.0) && (112.0..121.0).contains(&dot.1));
    assert!(stamped.len() > bare.len() + 300);
    assert_eq!(near_text.count(), bare.len());
}

/// Sixteen bars whose widths and spaces are whole modules.
fn bars(page: Sketch, left: f64, module: f64) -> Sketch {
    let bar = |page: Sketch, at: u8| {
        let x = left + 5.0 * module * f64::from(at);
        page.fill([x, 30.0, x + module * f64::from(1 + at % 4), 70.0], BLACK)
    };
    (0..16).fold(page, bar)
}

#[test]
fn a_code_that_is_too_fine_is_widened_where_there_is_room_and_else_may_not_scan() {
    let free = typeset(NINE, Choices::default(), bars(sketch(), 100.0, 0.5).scene());
    assert_eq!(free.findings, []);
    let columns = free.page.planes[0].dots.inked_columns().unwrap();
    assert_eq!(columns.len(), 78 * 3 + 1);
    let boxed = bars(
        sketch().fill([95.0, 20.0, 95.5, 180.0], BLACK).fill([145.0, 20.0, 145.5, 180.0], BLACK),
        100.0,
        0.5,
    );
    let exact = Choices { is_exact: true, ..Choices::default() };
    for (choices, page) in [(Choices::default(), boxed), (exact, bars(sketch(), 100.0, 0.5))] {
        let warnings = typeset(NINE, choices, page.scene()).findings;
        assert!(
            warnings.len() == 1 && warnings[0].cause.contains("would not scan"),
            "{warnings:?}"
        );
    }
}

#[test]
fn a_codes_bars_end_short_of_its_caption() {
    let page = bars(sketch(), 100.0, 1.2).write((120.0, 74.6), 6.0, "12345678");
    let mut rows: Vec<f64> =
        dots(&printed(NINE, Choices::default(), page)).iter().map(|dot| dot.1).collect();
    rows.sort_by(f64::total_cmp);
    assert_eq!(rows.chunk_by(|above, below| below - above < 1.5).count(), 2);
}

#[test]
fn only_fine_detail_gets_a_second_pass() {
    let squares = |side: f64| {
        // So few are dark that it is no code.
        let corners = (0..400)
            .filter(|at| at % 2 == 0 && at / 20 % 2 == 0)
            .map(|at| [at % 20, at / 20].map(|step| 30.0 + f64::from(step) * side));
        corners.fold(sketch(), |page, [x, y]| page.fill([x, y, x + side, y + side], BLACK))
    };
    assert_eq!(
        [1.8, 5.0].map(|side| set(NINE, Choices::default(), squares(side)).planes.len()),
        [2, 1]
    );
}

#[test]
fn a_rule_drawn_a_cell_at_a_time_prints_as_one() {
    let rules = |page: Sketch, (from, to): (f64, f64)| {
        page.fill([from, 20.0, to, 20.5], BLACK).fill([10.0, from, 10.5, to], BLACK)
    };
    let cells =
        || (0..20).map(|cell| 30.0 + 8.25 * f64::from(cell)).map(|from| (from, from + 8.25));
    for id in [NINE, TWENTY_FOUR] {
        let whole = set(id, Choices::default(), rules(sketch(), (30.0, 195.0)));
        assert_eq!(set(id, Choices::default(), cells().fold(sketch(), rules)), whole, "{id}");
        assert_ne!(set(id, Choices::default(), cells().step_by(2).fold(sketch(), rules)), whole);
    }
}

#[test]
fn a_pale_box_in_a_picture_is_left_out_behind_text_and_the_rest_is_kept() {
    let form = |tint: u8| {
        let pixel = move |x: usize, y: usize| match (x, y) {
            (50..400, 30..60) => tint + u8::from(tint > 0) * ((x * 7 + y * 13) % 5) as u8,
            (48..402, 28..62) => BLACK,
            (50..400, 100..130) => 45,
            _ => 0,
        };
        sketch().picture(pixel).write((60.0, 50.0), 10.0, "Total")
    };
    let places = |tint: u8| dots(&printed(NINE, Choices::default(), form(tint)));
    let within = |dots: &[(f64, f64)], rows: std::ops::Range<f64>| {
        dots.iter().filter(|dot| (100.0..395.0).contains(&dot.0) && rows.contains(&dot.1)).count()
    };
    let tinted = places(45);
    let bare = places(0);
    assert_eq!(within(&tinted, 31.0..58.0), 0);
    for kept in [27.0..31.0, 58.0..63.0, 100.0..130.0] {
        assert!(within(&tinted, kept.clone()) > within(&bare, kept) / 2);
    }
}

#[test]
fn a_pictures_other_shapes_are_kept_behind_text() {
    let disc =
        |x: usize, y: usize| 45 * u8::from(x.abs_diff(200).pow(2) + y.abs_diff(100).pow(2) < 6400);
    let stem =
        |x: usize, y: usize| 45 * u8::from((170..240).contains(&x) && (20..180).contains(&y));
    for shape in [disc as fn(usize, usize) -> u8, stem] {
        let page = |tints: Tints| {
            let stamped = sketch().picture(shape).write((190.0, 104.0), 10.0, "12");
            set(NINE, Choices { tints, ..Choices::default() }, stamped)
        };
        assert_eq!(page(Tints::Auto), page(Tints::Print));
    }
}

#[test]
fn a_code_in_dark_grey_prints_as_a_black_one() {
    let code = |ink: u8| {
        let bar = |page: Sketch, at: u8| {
            let x = 30.0 + 7.2 * f64::from(at);
            page.fill([x, 30.0, x + 1.2 * f64::from(1 + at % 4), 70.0], ink)
        };
        (0..24).fold(sketch(), bar)
    };
    for id in [NINE, TWENTY_FOUR] {
        assert_eq!(
            set(id, Choices::default(), code(190)),
            set(id, Choices::default(), code(BLACK))
        );
    }
}

#[test]
fn a_page_as_drawn_keeps_its_palest_rule_and_gets_no_warning_for_body_type() {
    let page =
        || sketch().write((20.0, 50.0), 10.0, "88,420.38").fill([20.0, 60.0, 300.0, 60.5], 17);
    for id in [NINE, TWENTY_FOUR] {
        let high = Choices { quality: Quality::High, ..Choices::default() };
        assert_eq!(typeset(id, high, page().scene()).findings, [], "{id}");
    }
}
