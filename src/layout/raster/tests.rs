use crate::job::testing::{printed, try_encode};
use crate::printer::{Grid, Length, MODELS};
use crate::read::raster::testing::TestPage;

const FX: &str = "epson-fx-890";

fn speckled(grid: Grid) -> TestPage {
    TestPage::one_bit(
        grid,
        120,
        &(0..600_u32).map(|index| (index * index / 7) as u8).collect::<Vec<_>>(),
    )
}

#[test]
fn every_version_and_byte_order_prints_the_same_dots() {
    let page = speckled(Grid::new(120, 72));
    let expected = printed(FX, "", page.cups(3, false)).dots();
    assert_eq!(
        expected.len() as u32,
        page.pixels.iter().map(|byte| byte.count_ones()).sum::<u32>()
    );
    for (version, big_endian) in [(1, false), (1, true), (2, false), (2, true), (3, true)] {
        assert_eq!(printed(FX, "", page.cups(version, big_endian)).dots(), expected);
    }
    let inverted = TestPage {
        colour_space: 18,
        pixels: page.pixels.iter().map(|byte| !byte).collect(),
        ..page
    };
    assert_eq!(printed(FX, "", inverted.cups(2, true)).dots(), expected);
}

#[test]
fn one_bit_pages_print_dot_for_dot_on_every_grid_of_every_model() {
    for model in &MODELS {
        for grid in model.grids() {
            let page = speckled(grid);
            let is_ink = |&(x, y): &(i32, i32)| {
                page.pixels[(y * 15 + x / 8) as usize] & 0x80 >> (x % 8) != 0
            };
            let expected: Vec<(i32, i32)> =
                (0..120).flat_map(|x| (0..40).map(move |y| (x, y))).filter(is_ink).collect();
            // A roll is under the middle of the page.
            let options = if model.rolls.is_empty() { "" } else { "OffsetX=2.75in" };
            let dots = printed(model.id, options, page.cups(3, false)).dots();
            let found = dots.iter().map(|dot| {
                (
                    dot.1.exact_steps(Length::step(grid.across)).unwrap(),
                    dot.2.nearest_steps(Length::step(grid.down)),
                )
            });
            assert!(found.eq(expected), "{} at {grid}", model.id);
        }
    }
}

/// A black square in the middle of 2 by 2 inches.
fn square(colour_space: u32, black: &[u8], white: &[u8]) -> TestPage {
    let pixel = |index: usize| {
        if [index % 600, index / 600].iter().all(|at| (150..450).contains(at)) {
            black
        } else {
            white
        }
    };
    TestPage {
        grid: Grid::new(300, 300),
        width: 600,
        colour_space,
        pixel_bits: black.len() * 8,
        pixels: (0..360_000).flat_map(pixel).copied().collect(),
    }
}

#[test]
fn grey_rgb_cmyk_and_apple_pages_print_alike() {
    let expected = printed(FX, "", square(3, &[255], &[0]).cups(3, false)).dots();
    assert!(expected.len() > 10_000);
    for page in [
        square(18, &[0], &[255]),
        square(19, &[0; 3], &[255; 3]),
        square(6, &[0, 0, 0, 255], &[0; 4]),
        square(0, &[0, 9], &[255, 0]),
    ] {
        assert_eq!(
            printed(FX, "", page.cups(2, true)).dots(),
            expected,
            "colour space {}",
            page.colour_space
        );
    }
    let size = [600_u32, 600, 300, 0, 0].map(u32::to_be_bytes).concat();
    let apple = [
        &b"UNIRAST\0\0\0\0\x01\x18\x01\0\0\0\0\0\0\0\0\0\0"[..],
        &size,
        &square(19, &[0; 3], &[255; 3]).compressed_rows(),
    ]
    .concat();
    let printed = printed(FX, "", apple);
    assert_eq!((printed.dots(), printed.form_length), (expected, Length::inches(2)));
}

#[test]
fn offsets_move_the_dots() {
    let page = TestPage::one_bit(Grid::new(120, 72), 8, &[0, 0x01]).cups(3, false);
    assert_eq!(
        Vec::from_iter(printed(FX, "OffsetX=0.1in OffsetY=-1", page).dots()),
        [(0, Length::fraction(19, 120), Length::ZERO)]
    );
}

#[test]
fn a_raster_cut_at_any_byte_is_refused() {
    let page = TestPage::one_bit(Grid::new(120, 72), 16, b"\x01\x02\x03\x04").cups(2, true);
    for length in 5..page.len() {
        assert!(
            try_encode(FX, "", &page[..length])
                .unwrap_err()
                .to_string()
                .contains("page 1: the raster data is cut short"),
            "{length}"
        );
    }
}

#[test]
fn impossible_headers_are_refused_by_name() {
    for (at, value, complaint) in [
        (372, 1 << 31, "limit of 24 in"),
        (376, 0, "empty"),
        (276, 0, "resolution"),
        (392, 1 << 30, "bytes a row"),
        (388, 3, "3 bits"),
        (400, 16, "colour space"),
    ] {
        let mut page = speckled(Grid::new(120, 72)).cups(3, false);
        page[4 + at..][..4].copy_from_slice(&u32::to_le_bytes(value));
        assert!(
            try_encode(FX, "", &page).unwrap_err().to_string().contains(complaint),
            "{complaint}"
        );
    }
}
