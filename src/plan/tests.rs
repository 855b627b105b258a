use super::route::Mover;
use super::*;
use crate::checks::seeded::{bytes, check};
use crate::machine::Panel;
use crate::machine::testing::{Printed, model, print, print_with, printers_of_forms};
use crate::page::{Page, Piece, Plane, Run, Tail};
use crate::printer::{Bitmap, CodePage, Features, Length, MODELS, Model, Pitch, Style, Typeface};
use std::collections::{BTreeSet, HashSet};

const LETTER: Length = Length::inches(11);
const COLUMN: Length = Length::step(10);
const LINE: Length = Length::step(6);

fn encode_with(
    model: &Model,
    pages: &[Page],
    optimise: bool,
    typeface: Option<Typeface>,
) -> Vec<u8> {
    let code_pages = model.code_pages.iter().filter_map(|name| CodePage::named(name)).collect();
    let preferences = Preferences {
        plain: !optimise,
        only_dots: pages.iter().all(|page| page.runs.is_empty()),
        typeface,
        code_pages,
        cut: Cut::Page,
        ..Preferences::default()
    };
    let mut planner = Planner::new(model, &preferences);
    let mut out = Vec::new();
    for page in pages.iter() {
        planner.page(page, &[], &mut out).unwrap();
    }
    planner.finish(&mut out).map(|()| out).unwrap()
}

fn encode(id: &str, pages: &[Page]) -> Vec<u8> {
    encode_with(&model(id), pages, true, None)
}

fn text_page(text: &str) -> Page {
    let run = |(line, text): (i32, &str)| Run {
        x: Length::ZERO,
        y: LINE * line,
        style: Style::default(),
        text: text.into(),
    };
    Page { runs: (0..).zip(text.lines()).map(run).collect(), ..Page::blank(LETTER) }
}

fn dot_page(dpi: i32, dots: impl IntoIterator<Item = (usize, usize)>) -> Page {
    let mut bitmap = Bitmap::new(8 * dpi as usize, 792);
    for (x, y) in dots {
        bitmap.set(x, y);
    }
    Page {
        planes: vec![Plane::new(Length::ZERO, Length::step(dpi), Length::step(72), bitmap)],
        ..Page::blank(LETTER)
    }
}

/// What an FX-890 gets between its set-up and the form feed.
fn body(page: Page) -> String {
    let stream = encode("epson-fx-890", &[page]);
    let body = stream
        .strip_prefix(b"\x1b@\x1bx\0\x1b!\0\x1bC\0\x0b")
        .and_then(|rest| rest.strip_suffix(b"\x0c\x1b@\x1bC\0\x0b"));
    body.expect("the usual set-up and ending")
        .escape_ascii()
        .to_string()
        .replace("\\x1bU\\x00", "")
        .replace("\\x1b", "^")
}

#[test]
fn a_common_indent_becomes_a_margin_and_columns_become_tab_stops() {
    assert_eq!(
        body(text_page(&"     ab        cd   \n".repeat(7))),
        format!(r"^l\x05\r^D\n\x00ab\tcd^2{}", r"\nab\tcd".repeat(6))
    );
}

#[test]
fn blank_rows_become_one_paper_feed_and_a_gap_one_move() {
    assert_eq!(
        body(dot_page(60, [(0, 50), (301, 51)])),
        r"^J\x96^K\x01\x00\x80^\\X\x02^K\x01\x00@"
    );
}

#[test]
fn dots_that_allow_it_take_a_faster_mode() {
    assert_eq!(body(dot_page(240, [(0, 0), (4, 0)])), r"^K\x02\x00\x80\x80");
    assert_eq!(body(dot_page(120, [(0, 0), (3, 0)])), r"^Y\x04\x00\x80\x00\x00\x80");
}

#[test]
fn a_band_stops_early_to_leave_wide_rows_together() {
    let wide = (5..12).flat_map(|y| [(0, y), (400, y)]);
    assert_eq!(body(dot_page(60, [(0, 0)].into_iter().chain(wide))).matches("^K").count(), 3);
}

#[test]
fn long_skips_that_recur_become_vertical_tabs() {
    let form = text_page(&format!("a{}b{}c", "\n".repeat(20), "\n".repeat(30)));
    let stream = encode("epson-fx-890", &[form.clone(), form]);
    assert!(stream.ends_with(b"\x0ca\x0bb\x0bc\x0c\x1b@\x1bC\0\x0b"), "{}", stream.escape_ascii());
}

#[test]
fn one_bold_word_gets_its_own_pass_only_where_that_is_quicker() {
    let passes = |length: usize| {
        let mut page = text_page(&format!("   {}", "x".repeat(length)));
        page.runs.push(Run {
            x: Length::ZERO,
            y: Length::ZERO,
            style: Style { bold: true, ..Style::default() },
            text: "B".into(),
        });
        encode("epson-fx-80", &[page]).iter().filter(|&&byte| byte == b'\r').count() + 1
    };
    assert_eq!((passes(5), passes(70)), (1, 2));
}

#[test]
fn tables_are_switched_as_seldom_as_possible() {
    assert_eq!(body(text_page("éø éø ãé")).matches("^(t").count(), 1);
    assert_eq!(print("epson-rx-80", &encode("epson-rx-80", &[text_page("é[£ê")])).text(), "é[£e^");
}

#[test]
fn forms_never_drift_and_the_printer_keeps_their_length() {
    for model in printers_of_forms() {
        for length in [
            Length::from_millimetres(297.0),
            Length::points(264),
            Length::points(1009),
            Length::from_millimetres(37.7),
        ] {
            let pages = vec![Page { length, ..text_page("x") }; 100];
            let printed =
                print_with(model, &Panel::default(), &encode_with(model, &pages, true, None));
            let step = model.exact_feed().max(model.head.feed_step()).in_inches();
            let mut fed = 0.0;
            for (count, sheet) in (1..).zip(&printed.sheets) {
                fed += sheet.length.in_inches();
                assert!(
                    (fed - length.in_inches() * f64::from(count)).abs() < step,
                    "{} drifts on {length}",
                    model.id
                );
            }
            assert_eq!((printed.sheets.len(), printed.ended_at_top), (100, true));
            assert!(
                (printed.form_length - length).abs().in_inches() <= step * 2.0,
                "{} is left with {}",
                model.id,
                printed.form_length
            );
        }
    }
}

#[test]
fn ink_on_the_last_row_costs_no_blank_form() {
    let printed = print(
        "epson-fx-890",
        &encode("epson-fx-890", &[dot_page(60, [(0, 791)]), dot_page(60, [(0, 0)])]),
    );
    assert_eq!(printed.sheets.iter().map(|sheet| sheet.patches.len()).collect::<Vec<_>>(), [1, 1]);
}

#[test]
fn a_piece_prints_whole_in_one_pass_wherever_other_dots_would_cut_the_band() {
    let mut page = dot_page(60, (0..20).map(|row| (400, row)));
    let mut dots = Bitmap::new(1, 8);
    for row in 0..8 {
        dots.set(0, row);
    }
    page.planes[0].pieces.push(Piece { column: 10, row: 5, dots });
    let printed = print("epson-fx-890", &encode("epson-fx-890", &[page]));
    let in_piece = |patch: &crate::machine::Patch| {
        patch
            .dots
            .dots()
            .filter(|&(x, _)| patch.x + patch.column_step * x as i32 == Length::fraction(10, 60))
            .count()
    };
    assert_eq!(printed.sheets[0].patches.iter().map(in_piece).max(), Some(8));
    assert_eq!(printed.dots().len(), 28);
}

/// A page of words and dots anywhere, from seeds.
fn random_page(model: &Model, seeds: &[u8]) -> Page {
    let mut page = Page { tail: Tail::Kept, ..Page::blank(Length::inches(3)) };
    let is_receipt = model.rules().is_for_receipts;
    let pitches: Vec<Pitch> = model.pitches().collect();
    let grids = model.grids();
    let grid = grids[seeds.len() % grids.len()];
    let column_step = Length::step(grid.across);
    let row_step = Length::step(grid.down).max(model.head.pin_pitch());
    let mut dots = Bitmap::new(
        model.carriage.steps(column_step) as usize,
        page.length.steps(row_step) as usize,
    );
    for &[across, down, looks, kind] in seeds.as_chunks().0 {
        let x = usize::from(across);
        let y = usize::from(down);
        if kind % 3 == 0 || seeds.len().is_multiple_of(3) {
            let left = ((x + 1) * dots.width() / 256).saturating_sub(1);
            let top = y * dots.height() / 255;
            for step in 0..usize::from(looks) {
                dots.set(
                    left + step * usize::from(kind % 5),
                    top + step % usize::from(kind % 7 + 1),
                );
            }
            continue;
        }
        let pitch = pitches[if kind > 200 { x } else { seeds.len() } % pitches.len()];
        let flag = |bit: u8| kind > 150 && looks & bit != 0;
        let style = model.printable_style(Style {
            bold: flag(1),
            italic: flag(2),
            underline: flag(4),
            wide: flag(8),
            ..Style::at(pitch)
        });
        let fine = if kind % 16 == 1 {
            model.gap_step(false) * i32::from(looks % 7)
        } else {
            Length::ZERO
        };
        let words = ["word", "1,234.50", "a b", "#[é", "£ü", "Ñ"];
        let x = pitch.width() * (x % 6 * if is_receipt { 2 } else { 10 } + 3) as i32 + fine;
        let y = LINE * (y % 17) as i32;
        page.runs.push(Run { x, y, style, text: words[usize::from(looks) % words.len()].into() });
    }
    page.planes.push(Plane::new(Length::ZERO, column_step, row_step, dots));
    page
}

type Marks = HashSet<(usize, Length, Length, char, Length, bool, bool)>;

fn marks(printed: &Printed) -> Marks {
    let marks = printed
        .sheets
        .iter()
        .enumerate()
        .flat_map(|(form, sheet)| sheet.characters.iter().map(move |mark| (form, mark)));
    marks
        .map(|(form, mark)| {
            (form, mark.x, mark.y, mark.character, mark.advance, mark.face.bold, mark.face.italic)
        })
        .collect()
}

fn underlined(printed: &Printed) -> BTreeSet<(usize, Length, i32)> {
    let bars = printed
        .sheets
        .iter()
        .enumerate()
        .flat_map(|(form, sheet)| sheet.bars.iter().map(move |bar| (form, bar)));
    let step = Length::step(120);
    bars.flat_map(|(form, bar)| {
        (bar.x.steps(step)..(bar.x + bar.width).steps(step)).map(move |x| (form, bar.y, x))
    })
    .collect()
}

#[test]
fn optimised_and_plain_streams_put_a_random_page_on_paper_on_every_model() {
    check(25, [bytes(240), bytes(240)], |seeds| {
        for model in &MODELS {
            let pages = seeds.each_ref().map(|seeds| random_page(model, seeds));
            let mut characters = Marks::new();
            let mut dots = BTreeSet::new();
            for (form, page) in pages.iter().enumerate() {
                for Run { x, y, style, text } in &page.runs {
                    let cells = (0..).zip(text.chars()).filter(|cell| cell.1 != ' ');
                    characters.extend(cells.map(|(at, c)| {
                        (
                            form,
                            *x + style.advance() * at,
                            *y,
                            c,
                            style.advance(),
                            style.bold,
                            style.italic,
                        )
                    }));
                }
                let plane = &page.planes[0];
                dots.extend(
                    plane.dots.dots().map(|(x, y)| {
                        (form, plane.column_step * x as i32, plane.row_step * y as i32)
                    }),
                );
            }
            let typeface =
                model.typefaces.first().map(|face| face.0).filter(|_| seeds[0].len() % 2 == 0);
            let [optimised, plain] = [true, false].map(|optimise| {
                print_with(
                    model,
                    &Panel::default(),
                    &encode_with(model, &pages, optimise, typeface),
                )
            });
            for printed in [&optimised, &plain] {
                assert_eq!(printed.summary.warnings, [], "{}", model.id);
                let wrong: Vec<_> =
                    marks(printed).symmetric_difference(&characters).take(4).copied().collect();
                assert_eq!(wrong, [], "{}: characters differ", model.id);
                let wrong: Vec<_> =
                    printed.dots().symmetric_difference(&dots).take(4).copied().collect();
                assert_eq!(wrong, [], "{}: dots differ", model.id);
                assert_eq!((printed.sheets.len(), printed.ended_at_top), (2, true), "{}", model.id);
            }
            assert!(
                underlined(&optimised) == underlined(&plain),
                "{}: underlines differ",
                model.id
            );
        }
    });
}

#[test]
fn the_print_does_not_depend_on_what_the_panel_or_an_earlier_job_set() {
    let page = text_page("é  [x]        │\n\n\n\n\n\n\n  b           c");
    let panel = Panel {
        form_length: Length::inches(12),
        auto_return: true,
        code_page: CodePage::named("866").map(|page| page.upper_half().into()),
        ..Panel::default()
    };
    for (id, left_over) in [
        ("epson-lq-590", &b"\x1bR\x02\x0f"[..]),
        ("printronix-s828-ibm", b"\x1b5\x01\x0f\x1bE\x1bX\x09\x14\x1bD\x03\0\x1b3\x05\r\x1b]"),
    ] {
        let stream = encode(id, std::slice::from_ref(&page));
        assert_eq!(
            print_with(&model(id), &panel, &[left_over, &stream].concat()).sheets,
            print(id, &stream).sheets,
            "{id}"
        );
    }
}

/// The fewest bytes from one column to another, by trying every sequence of single commands.
fn brute_force_move(model: &Model, stops: &[i32], from: i32, to: i32) -> usize {
    let mut costs = [usize::MAX / 2; 41];
    costs[from as usize] = 0;
    for _ in 0..41 {
        for at in 0..=40 {
            let tab = stops.iter().find(|&&stop| stop > at).map(|&stop| (stop, 1));
            let jumps = (0..=40).filter(|_| model.has(Features::RELATIVE_MOVE)).map(|to| (to, 4));
            for (next, cost) in [(0, 1), ((at + 1).min(40), 1), ((at - 1).max(0), 99)]
                .into_iter()
                .chain(tab)
                .chain(jumps)
            {
                costs[next as usize] = costs[next as usize].min(costs[at as usize] + cost);
            }
        }
    }
    costs[to as usize]
}

#[test]
fn no_sequence_of_commands_makes_a_move_in_fewer_bytes() {
    check(
        200,
        (proptest::collection::btree_set(1..40, 0..8), 0..20, 0..20),
        |(stops, from, distance)| {
            let stops: Vec<i32> = stops.into_iter().collect();
            let positions: Vec<Length> = stops.iter().map(|&stop| COLUMN * stop).collect();
            for model in [model("epson-fx-890"), model("epson-rx-80"), model("printronix-s828-ibm")]
            {
                let absolute_step = Length::step(60);
                let relative_step = Length::step(120);
                let mover = Mover {
                    model: &model,
                    margin: Length::ZERO,
                    stops: &positions,
                    space: Some(COLUMN),
                    absolute_step,
                    relative_step,
                };
                let route = mover.route(Some(COLUMN * from), COLUMN * (from + distance), None);
                assert_eq!(
                    route.bytes,
                    brute_force_move(&model, &stops, from, from + distance),
                    "{}",
                    model.id
                );
            }
        },
    );
}

#[test]
fn no_set_of_stops_serves_small_lines_in_fewer_bytes() {
    use super::stops::{Columns, Gap, Ruler, best_list};
    check(300, proptest::collection::vec((0..6_usize, 2..6_usize, 1..5_usize), 1..5), |lines| {
        let gaps: Vec<Gap> = lines
            .iter()
            .flat_map(|&(from, width, times)| {
                vec![Gap { from, to: from + width, ceiling: 4 }; times]
            })
            .collect();
        let price = |stops: Columns| {
            stops.len() + gaps.iter().map(|&gap| Ruler::new(stops).cost(gap)).sum::<usize>()
        };
        let every_set = (0..1024).map(|set| {
            (1..=10)
                .filter(|column| set >> (column - 1) & 1 == 1)
                .fold(Columns::default(), Columns::toggled)
        });
        assert_eq!(Some(price(best_list(gaps.clone(), 32, 80))), every_set.map(price).min());
    });
}
