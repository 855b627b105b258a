use super::*;
use crate::checks::seeded::check;
use crate::scene::testing::Sketch;
use crate::scene::{Letter, fields};
use proptest::collection::vec;

const BLACK: u8 = u8::MAX;

/// A page as a scanner gives it: nothing but pixels, on paper of some tone.
fn scanned(page: Sketch, tone: u8) -> Scene {
    let drawn = page.scene();
    let paper = Fill::rectangle(drawn.size.to_rect(), Brush::flat(tone));
    let rules = drawn.rules.iter().map(|rule| rule.as_fill(rule.ink));
    let over: Vec<Fill> = rules.chain(drawn.letters.iter().map(Letter::as_drawn)).collect();
    let all = [&paper].into_iter().chain(&drawn.fills).chain(&over);
    let pixels = paint(all, drawn.size.to_rect(), Vec2::new(3.0, 3.0)).unwrap();
    Scene { size: drawn.size, fills: Vec::from_iter(pixels.as_fill()), ..Scene::default() }
}

#[test]
fn a_scan_on_toned_paper_comes_apart_into_its_type_and_its_rules() {
    let page = Sketch::new(300.0, 100.0)
        .write((20.0, 30.0), 10.0, "Paid 1,250.00")
        .fill([20.0, 40.0, 280.0, 40.7], BLACK);
    let mut scene = scanned(page, 30);
    assert!(scene.take_pictures_apart(Lifting::TypeOffPanels).is_empty());
    assert!(scene.rules.len() == 1 && (scene.rules[0].area.center().y - 40.35).abs() < 0.5);
    let hanging =
        scene.letters.iter().filter(|letter| letter.bounds().y1 > letter.baseline() + 0.5);
    assert_eq!((scene.letters.len(), hanging.count()), (12, 1));
    let fields = fields(scene.letters);
    assert!(
        fields.iter().all(
            |field| (field.baseline - 30.0).abs() < 0.5 && (field.cap_height - 7.2).abs() < 0.6
        )
    );
}

#[test]
fn white_type_on_a_bar_in_a_scan_becomes_black_type_in_a_frame() {
    let page = || {
        Sketch::new(300.0, 100.0).fill([10.0, 15.0, 200.0, 38.0], 130).write_in(
            0,
            (20.0, 30.0),
            10.0,
            "Due 88.10",
        )
    };
    let mut scene = scanned(page(), 0);
    assert!(scene.take_pictures_apart(Lifting::TypeOffPanels).is_empty());
    assert_eq!((scene.letters.len(), scene.rules.len()), (8, 4));
    assert_eq!(scanned(page(), 0).take_pictures_apart(Lifting::Type).len(), 1);
}

#[test]
fn a_photograph_stays_whole() {
    let mut scene =
        Sketch::new(200.0, 100.0).picture(|x, y| (40 + (x * x / 7 + y * 3) % 200) as u8).scene();
    assert_eq!(scene.take_pictures_apart(Lifting::TypeOffPanels).len(), 1);
    assert!(scene.letters.is_empty() && scene.rules.is_empty() && scene.codes.is_empty());
}

#[test]
fn any_bar_code_is_read_module_for_module_whichever_way_it_lies() {
    check(30, (vec(1..5_usize, 28..60), 0.5..1.2, 0..2), |(more, module, turns)| {
        let widths: Vec<usize> = [2, 1, 1, 2, 3, 3]
            .into_iter()
            .chain(more.as_chunks::<2>().0.concat())
            .chain([2])
            .collect();
        let element = |(at, &width): (usize, &usize)| std::iter::repeat_n(at % 2 == 0, width);
        let modules: Vec<bool> = widths.iter().enumerate().flat_map(element).collect();
        let mut page = Sketch::new(330.0, 330.0);
        let mut from = 10.3;
        for (at, &width) in widths.iter().enumerate() {
            let to = from + module * width as f64;
            if at % 2 == 0 {
                page = page.fill(
                    if turns == 0 { [from, 20.0, to, 50.0] } else { [20.0, from, 50.0, to] },
                    BLACK,
                );
            }
            from = to;
        }
        let mut scene = page.scene();
        scene.take_pictures_apart(Lifting::Codes);
        assert_eq!(
            scene.codes.iter().map(|code| code.modules.concat()).collect::<Vec<_>>(),
            [modules]
        );
    });
}

#[test]
fn any_matrix_code_is_read_module_for_module() {
    const SIDE: usize = 18;
    check(20, (vec(proptest::bool::ANY, SIDE * SIDE), 1.0..3.0), |(noise, module)| {
        // A Data Matrix has two solid sides, and two that alternate.
        let is_dark = |at: usize| match (at % SIDE, at / SIDE) {
            (x, y) if x == 0 || y == SIDE - 1 => true,
            (x, y) if y == 0 || x == SIDE - 1 => (x + y) % 2 == 0,
            _ => noise[at],
        };
        let square = |page: Sketch, at: usize| {
            let [x, y] = [at % SIDE, at / SIDE].map(|step| 20.2 + module * step as f64);
            page.fill([x, y, x + module, y + module], BLACK)
        };
        let mut scene = (0..SIDE * SIDE)
            .filter(|&at| is_dark(at))
            .fold(Sketch::new(100.0, 100.0), square)
            .scene();
        scene.take_pictures_apart(Lifting::Codes);
        assert_eq!(
            scene.codes.iter().map(|code| code.modules.concat()).collect::<Vec<_>>(),
            [Vec::from_iter((0..SIDE * SIDE).map(is_dark))]
        );
    });
}
