use super::*;
use crate::checks::seeded;
use crate::scene::Scene;
use crate::scene::testing::{FONTS, Sketch};
use proptest::collection::vec;
use proptest::prelude::*;

const WIDTH: f64 = 600.0;
const CELL: (f64, f64) = (140.0, 40.0);

/// What stands in one cell of a page.
#[derive(Clone, Debug)]
enum Thing {
    Text(usize, String),
    Rule(u8),
    Panel(u8),
    /// The widths of its bars.
    Code(Vec<u8>),
}

fn thing() -> impl Strategy<Value = Thing> {
    prop_oneof![
        4 => (0..FONTS.len(), "[AB1]{1,3}( [01]{1,3})?").prop_map(|(font, text)| Thing::Text(font, text)),
        1 => (20..24_u8).prop_map(Thing::Rule),
        1 => (1..4_u8).prop_map(Thing::Panel),
        1 => vec(1..3_u8, 12).prop_map(Thing::Code),
    ]
}

fn page<'a>(cells: impl IntoIterator<Item = (usize, &'a Thing)>) -> Scene {
    let draw = |sketch: Sketch, (at, thing): (usize, &Thing)| {
        let x = 10.0 + CELL.0 * (at % 4) as f64;
        let y = 30.0 + CELL.1 * (at / 4) as f64;
        match thing {
            Thing::Text(font, text) => sketch.in_font(FONTS[*font]).write((x, y), 10.0, text),
            Thing::Rule(length) => sketch.fill([x, y, x + 4.0 * f64::from(*length), y + 0.5], 255),
            Thing::Panel(ink) => sketch.fill([x, y - 15.0, x + 100.0, y], ink * 60),
            Thing::Code(bars) => (0..).zip(bars).fold(sketch, |sketch, (at, &width)| {
                let left = x + 3.0 * f64::from(at);
                sketch.fill([left, y - 15.0, left + f64::from(width), y], 255)
            }),
        }
    };
    cells.into_iter().fold(Sketch::new(WIDTH, 300.0), draw).scene()
}

fn blank_of(pages: &[&Scene]) -> Blank {
    Blank { size: pages[0].size, pages: pages.iter().map(|page| marks_of(page)).collect() }
}

fn texts(scene: &Scene) -> Vec<String> {
    marks_of(scene).iter().map(|mark| mark.label().into()).collect()
}

#[test]
fn all_the_data_and_none_of_the_blank_is_printed() {
    // A cell is the blank's, the data's, or has both: the data then stands in the blank's place.
    let cell = (proptest::option::of(thing()), proptest::option::of(thing()));
    seeded::check(300, vec(cell, 4..24), |cells| {
        let numbered = || cells.iter().enumerate();
        let blank = page(numbered().filter_map(|(at, cell)| Some((at, cell.0.as_ref()?))));
        let mut run = page(
            numbered().filter_map(|(at, cell)| Some((at, cell.1.as_ref().or(cell.0.as_ref())?))),
        );
        let is_same = |at: usize, one: &Thing, other: &Thing| match (one, other) {
            (Thing::Text(..), Thing::Text(..)) => {
                let [one, other] = [one, other].map(|thing| marks_of(&page([(at, thing)])));
                one.len() == other.len() && one.iter().zip(&other).all(|(a, b)| a.is_same_as(b))
            }
            _ => format!("{one:?}") == format!("{other:?}"),
        };
        let differing = numbered().filter_map(|(at, (blank, data))| {
            data.as_ref()
                .filter(|data| blank.as_ref().is_none_or(|blank| !is_same(at, blank, data)))
                .map(|data| (at, data))
        });
        let data = page(differing);
        blank_of(&[&blank]).leave_out(&mut run, true, &|area| area);
        assert_eq!(marks_of(&run), marks_of(&data));
        assert_eq!(run.letters.len(), data.letters.len());
    });
}

fn invoice(shift: f64, has_terms: bool) -> Sketch {
    let sketch = Sketch::new(WIDTH, 300.0)
        .write((40.0 + shift, 40.0), 12.0, "INVOICE")
        .fill([40.0 + shift, 60.0, 500.0 + shift, 61.0], 255);
    if has_terms { sketch.write((40.0 + shift, 200.0), 8.0, "Terms apply") } else { sketch }
}

#[test]
fn a_page_with_part_of_the_blank_or_with_it_elsewhere_stops_and_data_alone_is_not() {
    let blank = blank_of(&[&invoice(0.0, true).scene()]);
    let warning = |page: Sketch| {
        blank.leave_out(&mut page.write((300.0, 100.0), 10.0, "12.50").scene(), true, &|area| area)
    };
    assert_eq!(warning(invoice(0.0, true)), None);
    assert_eq!(warning(Sketch::new(WIDTH, 300.0)), None);
    assert!(
        warning(invoice(0.0, false))
            .unwrap()
            .to_string()
            .contains("lacks parts of the form's blank (1 of 3, such as 'Terms apply'")
    );
    assert!(
        warning(invoice(3.0, true))
            .unwrap()
            .to_string()
            .contains("parts of the form's blank in another place (3,")
    );
}

#[test]
fn a_figure_that_ends_in_the_blanks_own_prints_whole_and_with_no_warning() {
    let total = |text: &str| {
        let sketch = invoice(0.0, true);
        let left = 500.0 - 10.0 * sketch.width_of(text);
        sketch.write((left, 100.0), 10.0, text).scene()
    };
    let mut page = total("100.00");
    assert_eq!(blank_of(&[&total("0.00")]).leave_out(&mut page, true, &|area| area), None);
    assert_eq!(texts(&page), ["100.00"]);
}

#[test]
fn a_blank_of_two_pages_serves_first_pages_and_later_ones() {
    let first = invoice(0.0, true).scene();
    let later = invoice(0.0, false).write((300.0, 40.0), 10.0, "continued").scene();
    let blank = blank_of(&[&first, &later]);
    for (at, mut page) in [first.clone(), later.clone(), first].into_iter().enumerate() {
        assert_eq!(blank.leave_out(&mut page, at == 0, &|area| area), None);
        assert!(texts(&page).is_empty());
    }
    assert!(blank.leave_out(&mut later.clone(), true, &|area| area).is_some());
}

#[test]
fn a_learnt_field_with_a_figure_prints_unless_it_is_dropped() {
    let marks = marks_of(
        &invoice(0.0, true)
            .write((300.0, 40.0), 10.0, "24/12/2026")
            .write((40.0, 250.0), 8.0, "14 Dock Road")
            .scene(),
    );
    let choice = MarkChoice {
        keep: &["Terms".into()],
        drop: &["Dock".into()],
        keeps_figures: true,
        keeps_text: false,
    };
    let left_out: Vec<&str> =
        marks.iter().filter(|mark| choice.leaves_out(mark)).map(BlankMark::label).collect();
    assert_eq!(left_out, ["INVOICE", "14 Dock Road", "rule"]);
}
