use super::*;
use crate::machine::testing::model;
use crate::scene::testing::Sketch;

fn on_letter(pages: Vec<Scene>, imposition: &Imposition) -> Imposed {
    impose(
        pages,
        imposition,
        &Target {
            model: model("epson-lx-350"),
            paper: Paper::default(),
            paper_is_known: true,
            runs_on: false,
        },
    )
}

fn block(width: f64, height: f64, area: [f64; 4]) -> Scene {
    Sketch::new(width, height).fill(area, u8::MAX).scene()
}

fn edges(area: Rect) -> [i32; 4] {
    [area.x0, area.y0, area.x1, area.y1].map(|edge| edge.round() as i32)
}

fn ink(page: Scene, imposition: &Imposition) -> [i32; 4] {
    edges(on_letter(vec![page], imposition).scene.rough_bounds().unwrap())
}

#[test]
fn ink_in_reach_stays_ink_out_of_reach_moves_and_only_what_is_too_wide_shrinks() {
    for (area, expected) in [
        ([100.0, 50.0, 200.0, 90.0], [82, 50, 182, 90]),
        ([5.0, 50.0, 505.0, 90.0], [0, 50, 500, 90]),
        ([110.0, 50.0, 610.0, 90.0], [76, 50, 576, 90]),
        ([6.0, 0.0, 606.0, 100.0], [0, 0, 576, 96]),
    ] {
        assert_eq!(ink(block(612.0, 792.0, area), &Imposition::default()), expected);
    }
}

#[test]
fn without_scaling_nothing_moves_and_lost_ink_is_reported() {
    let exact = Imposition { scaling: Scaling::None, ..Imposition::default() };
    let form = on_letter(vec![block(612.0, 792.0, [5.0, 50.0, 505.0, 90.0])], &exact);
    assert_eq!((edges(form.scene.rough_bounds().unwrap())[0], form.findings.len()), (-13, 1));
}

#[test]
fn a_wide_picture_turns_so_that_its_left_edge_prints_first() {
    assert_eq!(
        ink(block(792.0, 612.0, [0.0, 100.0, 50.0, 200.0]), &Imposition::default()),
        [394, 0, 494, 50]
    );
}

#[test]
fn a_wide_page_of_text_stays_upright_while_it_can_be_read() {
    for (size, stays) in [(10.0, true), (6.0, false)] {
        let page = Sketch::new(792.0, 612.0).write((30.0, 50.0), size, &"E".repeat(30)).write(
            (750.0, 50.0),
            size,
            "E",
        );
        assert_eq!(
            on_letter(vec![page.scene()], &Imposition::default()).scene.letters[0].is_upright(),
            stays
        );
    }
}

#[test]
fn a_page_is_mirrored_or_turned_as_asked() {
    let page = || block(612.0, 792.0, [100.0, 50.0, 200.0, 90.0]);
    assert_eq!(
        ink(page(), &Imposition { mirror: true, ..Imposition::default() }),
        [394, 50, 494, 90]
    );
    assert_eq!(
        ink(page(), &Imposition { orientation: Orientation::UpsideDown, ..Imposition::default() }),
        [394, 702, 494, 742]
    );
    assert_eq!(
        ink(page(), &Imposition { orientation: Orientation::Landscape, ..Imposition::default() }),
        [32, 412, 72, 512]
    );
}

#[test]
fn pages_fill_their_cells_in_the_order_asked_for() {
    let quarters = |cell_order| {
        let four_up = Imposition {
            pages_per_form: 4,
            cell_order,
            border: Border { lines: 1, is_thick: false },
            ..Imposition::default()
        };
        let scene =
            on_letter(vec![block(612.0, 792.0, [0.0, 0.0, 612.0, 792.0]); 3], &four_up).scene;
        assert_eq!(scene.rules.len(), 3 * 4);
        scene
            .fills
            .iter()
            .map(|fill| fill.bounds().center())
            .map(|at| (at.x > 288.0, at.y > 396.0))
            .collect::<Vec<_>>()
    };
    assert_eq!(quarters(CellOrder::default()), [(false, false), (true, false), (false, true)]);
    assert_eq!(
        quarters(CellOrder { columns_first: true, leftward: true, upward: false }),
        [(true, false), (true, true), (false, false)]
    );
}

fn on_form(width: i32, length: i32, page: Sketch) -> Imposed {
    let paper = Paper::default().resized(Length::points(width), Length::points(length));
    let target =
        Target { model: model("epson-lx-350"), paper, paper_is_known: true, runs_on: false };
    impose(vec![page.scene()], &Imposition::default(), &target)
}

fn is_full_size(form: &Imposed) -> bool {
    form.scene
        .letters
        .iter()
        .all(|letter| letter.is_upright() && (letter.scale() - 0.01).abs() < 1e-6)
}

#[test]
fn text_that_lies_sideways_is_turned_upright_where_that_fits_the_form() {
    for (quarters, origin) in [(1, (30.0, 40.0)), (3, (40.0, 200.0))] {
        let label =
            || Sketch::new(72.0, 252.0).turned(quarters).write(origin, 10.0, "12 Sample Road");
        assert!(is_full_size(&on_form(252, 72, label())));
        assert!(!on_form(72, 252, label()).scene.letters[0].is_upright());
    }
}

#[test]
fn a_far_footer_is_brought_up_and_a_full_page_is_shrunk_with_a_note() {
    let line = |page: Sketch, y: u16| page.write((60.0, y.into()), 10.0, "Fee 150.00");
    let slip = on_form(612, 396, [40, 55, 820].into_iter().fold(Sketch::new(595.0, 842.0), line));
    assert!(is_full_size(&slip) && slip.findings[0].cause.contains("closed up"));
    let baselines: Vec<f64> =
        slip.scene.letters.iter().step_by(9).map(|letter| letter.baseline()).collect();
    assert!(
        (baselines[1] - baselines[0] - 15.0).abs() < 1e-6 && baselines[2] <= 396.0,
        "{baselines:?}"
    );
    let full = on_form(612, 396, (40..830).step_by(15).fold(Sketch::new(595.0, 842.0), line));
    assert!(
        full.findings.len() == 1
            && full.findings[0].to_string().contains("shrunk to fit the form (to 50%)"),
        "{:?}",
        full.findings
    );
}
