//! Type that belongs together looks alike, and a draft's rules are dashed only where that saves a band.

use super::testing::*;
use super::{PdfText, Typeset};
use crate::page::Piece;
use crate::printer::{Bitmap, Length, Quality, TimeUse};
use crate::scene::testing::Sketch;

const IN_DOTS: Choices = Choices { quality: Quality::Normal, text: PdfText::Graphics, ..DRAFT };

/// Each field's dots, from the top down.
fn fields(typeset: Typeset) -> Vec<Piece> {
    assert_eq!(typeset.findings, []);
    let mut pieces = typeset.page.planes[0].pieces.clone();
    pieces.sort_by_key(|piece| piece.row);
    pieces
}

#[test]
fn a_paragraph_has_one_face_and_width_though_its_last_line_has_more_room() {
    let full =
        "Goods remain the property of the seller until they are paid for in full. ".repeat(2);
    for id in [NINE, TWENTY_FOUR] {
        for size in [7.0, 8.0] {
            let line = |page: Sketch, (at, text): (u8, &str)| {
                page.write((10.0, 30.0 + f64::from(at) * size * 1.35), size, text)
            };
            let page = (0..).zip([&full, &full, &full[..25]]).fold(sketch(), line);
            let lines = fields(typeset(id, IN_DOTS, page.scene()));
            let start = |line: &Piece| {
                let first_words = line.dots.cropped(150);
                first_words.rows(first_words.inked_rows().unwrap())
            };
            assert!(lines.iter().all(|line| start(line) == start(&lines[0])), "{id} at {size}");
        }
    }
}

#[test]
fn a_bold_total_has_more_ink_than_the_same_in_plain_beside_it() {
    for quality in [Quality::Draft, Quality::Normal] {
        for size in [7.0, 9.0, 11.0] {
            let text = "Total amount due 1,480.15";
            let page = sketch().write((20.0, 30.0), size, text).in_font("Helvetica-Bold");
            let page = page.write((20.0, 50.0), size, text);
            let dots = dots(&printed(NINE, Choices { quality, ..IN_DOTS }, page));
            let bold = dots.iter().filter(|dot| dot.1 > 36.0).count();
            assert!(bold >= dots.len() - bold, "{quality:?} at {size}");
        }
    }
}

#[test]
fn a_column_of_dates_stays_straight_where_smaller_type_above_ends_with_it() {
    let date = "14/05/2031";
    let end = 100.0 + 12.0 * sketch().in_font("Helvetica-Bold").width_of(date);
    let mut page = sketch().write((end - 9.0 * sketch().width_of("92.85"), 20.0), 9.0, "92.85");
    for baseline in [70.0, 90.0, 110.0, 130.0] {
        page = page.in_font("Helvetica-Bold").write((100.0, baseline), 12.0, date);
    }
    let dates = &fields(typeset(NINE, IN_DOTS, page.scene()))[1..];
    assert!(dates.iter().all(|own| own.column == dates[0].column));
}

#[test]
fn small_italics_are_not_spread_to_outweigh_larger_type() {
    let text = "The administration admits no liability for the data";
    let page = sketch().in_font("Times-Italic").write((20.0, 30.0), 7.0, text);
    let drawn = page.width_of(text) * 7.0;
    let dots = dots(&printed(NINE, IN_DOTS, page));
    assert!(dots.iter().all(|dot| dot.0 < 20.0 + drawn * 1.55));
}

/// The groups of dots in which each touches another.
fn blots(dots: &Bitmap, reach: (usize, usize)) -> usize {
    let dots: Vec<(usize, usize)> = dots.dots().collect();
    let mut groups = crate::scene::Groups::new(dots.len());
    for (at, dot) in dots.iter().enumerate() {
        for (other, theirs) in dots[..at].iter().enumerate() {
            if dot.0.abs_diff(theirs.0) <= reach.0 && dot.1.abs_diff(theirs.1) <= reach.1 {
                groups.join(at, other);
            }
        }
    }
    groups.into_lists().len()
}

#[test]
fn italic_letters_do_not_overlap() {
    let page = sketch().in_font("Times-Italic").write((20.0, 30.0), 12.0, "Statement data");
    let line = fields(typeset(TWENTY_FOUR, IN_DOTS, page.scene())).remove(0);
    assert!(blots(&line.dots, (2, 1)) >= 13);
}

fn tall_table() -> Sketch {
    let sides = [
        [50.0, 20.0, 500.0, 21.0],
        [50.0, 190.0, 500.0, 191.0],
        [50.0, 20.0, 51.0, 191.0],
        [499.0, 20.0, 500.0, 191.0],
    ];
    let frame = sides.into_iter().fold(sketch(), |page, side| page.fill(side, BLACK));
    frame.write((60.0, 60.0), 9.0, "Oak planks 12")
}

#[test]
fn a_draft_dashes_upright_rules_through_empty_bands_and_keeps_them_beside_type() {
    for id in [NINE, TWENTY_FOUR] {
        let draft = Choices { quality: Quality::Draft, ..IN_DOTS };
        assert_eq!(typeset(id, draft, tall_table().scene()).findings, []);
        let [whole, dashed] = [IN_DOTS, draft].map(|choices| printed(id, choices, tall_table()));
        let rows = |printed| {
            let on_right = dots(printed).into_iter().filter(|dot| dot.0 > 498.0);
            let mut rows: Vec<f64> = on_right.map(|dot| dot.1).collect();
            rows.sort_by(f64::total_cmp);
            rows
        };
        let longest_gap =
            |rows: &[f64]| rows.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
        assert!(longest_gap(&rows(&whole)) < 1.01, "{id}");
        assert!((8.0..20.0).contains(&longest_gap(&rows(&dashed))), "{id}");
        assert!(rows(&dashed).iter().any(|y| (55.0..59.0).contains(y)), "{id}");
        assert!(dashed.summary.seconds < whole.summary.seconds * 0.75, "{id}");
    }
}

#[test]
fn no_dash_stands_where_it_would_read_as_a_digit() {
    for id in [NINE, TWENTY_FOUR] {
        let page = tall_table().write((53.0, 120.0), 9.0, "60.00");
        let dots = dots(&printed(id, DRAFT, page));
        for y in 106..127 {
            let is_there = |dot: &(f64, f64)| dot.0 < 51.0 && (dot.1 - f64::from(y)).abs() < 0.6;
            assert!(dots.iter().any(is_there), "{id} at {y}");
        }
    }
}

#[test]
fn a_page_says_what_its_dots_show() {
    let page = set(NINE, IN_DOTS, tall_table());
    let count = |wanted| page.contents.iter().filter(|content| content.0 == wanted).count();
    assert_eq!([TimeUse::Type, TimeUse::LevelRules, TimeUse::UprightRules].map(count), [1, 2, 2]);
    let of_type = page.contents.iter().find(|content| content.0 == TimeUse::Type).unwrap().1;
    assert!((of_type.bottom - Length::points(61)).abs() < Length::points(2));
}
