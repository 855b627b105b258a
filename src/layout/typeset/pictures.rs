//! Prints what is neither type nor rule, each patch on the coarsest grid that keeps its detail.

use super::blocks::Block;
use super::choices::Typesetter;
use super::detail::Detail;
use super::phrases::Phrase;
use super::regions::regions;
use super::sheet::Sheet;
use super::stamps::{SMALLEST_STAMP, is_stamp};
use crate::layout::halftone::{Canvas, Picture, Reducer, Rendering};
use crate::layout::impose::Imposed;
use crate::page::Page;
use crate::printer::{Grid, Head, Length, Quality};
use crate::scene::{Brush, Fill, Grey, Letter, Scene, Stack, paint};
use kurbo::{Rect, Vec2};

/// Heights of capitals, in points. From the first, white letters read on a dark ground; past the
/// second, any are a picture.
const READS_REVERSED: f64 = 11.0;
const LARGEST_TYPE: f64 = 72.0;
/// Black type does not read on this much ink.
const DARK_GROUND: u8 = 70;
/// Points of paper round a phrase on a tint. A strip of tint narrower than `SLIVER` goes too.
const PADDING: Vec2 = Vec2::new(2.0, 1.5);
const SLIVER: f64 = 7.0;
/// Detail finer than these, in points, needs a 9-pin head's second pass, its third, and a 24-pin
/// head's finest columns.
const NEEDS_TWO_PASSES: f64 = 2.6;
const NEEDS_THREE_PASSES: f64 = 1.3;
const NEEDS_FINE_COLUMNS: f64 = 2.0;
/// The scalloped sides of a single pass hide a difference between bars this narrow.
const BARS_NEED_TWO_PASSES: f64 = 0.8;

/// What a 9-pin head prints at its full speed, if no dots are neighbours.
const FULL_SPEED: Grid = Grid::new(120, 72);

/// Whether a letter is set as type, rather than painted.
pub fn is_type(letter: &Letter) -> bool {
    let height = letter.cap_height();
    let is_decoration = is_stamp(letter) || (letter.is_reversed() && height >= READS_REVERSED);
    letter.is_upright()
        && height <= LARGEST_TYPE
        && letter.bounds().size().max_side() <= 3.0 * LARGEST_TYPE
        && !is_decoration
}

fn painted(letter: &Letter) -> Fill {
    let keeps_ink = letter.is_reversed() || letter.cap_height() >= SMALLEST_STAMP;
    Letter { ink: if keeps_ink { letter.ink } else { u8::MAX }, ..letter.clone() }.as_drawn()
}

/// White boxes behind the phrases that stand on a panel, or on anything dark.
fn clearings(scene: &Scene, blocks: &[Block]) -> Vec<Fill> {
    let stack = Stack::new(&scene.fills);
    let phrases = || blocks.iter().flat_map(|block| &block.phrases).map(|placed| &placed.phrase);
    let clearing = |phrase: &Phrase| {
        let ground =
            phrase.letters.iter().map(|letter| letter.ground).max().filter(|&ground| ground > 0)?;
        let under = stack.hiding(phrase.bounds.center(), 0).last().map(|at| &scene.fills[at]);
        let panel =
            under.filter(|fill| fill.panel_ink().is_some_and(|ink| ink > 0)).map(Fill::bounds);
        let line = Rect {
            y0: phrase.baseline - phrase.cap_height.max(6.0),
            y1: phrase.baseline + 1.0,
            ..phrase.bounds
        };
        let area = line.union(phrase.bounds).inflate(PADDING.x, PADDING.y);
        (panel.is_some() || ground >= DARK_GROUND).then_some((area, panel.unwrap_or(area)))
    };
    let boxes: Vec<(Rect, Rect)> = phrases().filter_map(clearing).collect();
    let mut areas = Vec::new();
    for (at, &(area, panel)) in boxes.iter().enumerate() {
        let to_edge = |own: f64, edge: f64| if (own - edge).abs() < SLIVER { edge } else { own };
        let widened = Rect::new(
            to_edge(area.x0, panel.x0),
            to_edge(area.y0, panel.y0),
            to_edge(area.x1, panel.x1),
            to_edge(area.y1, panel.y1),
        );
        areas.push(widened.union(area));
        for &(other, _) in
            boxes[..at].iter().filter(|other| other.0.inflate(SLIVER, SLIVER).overlaps(area))
        {
            areas.push(
                area.inflate(SLIVER, SLIVER)
                    .intersect(other.inflate(SLIVER, SLIVER))
                    .intersect(area.union(other)),
            );
        }
    }
    areas.into_iter().map(|area| Fill::rectangle(area, Brush::flat(0))).collect()
}

fn pixels_per_point(grid: Grid) -> Vec2 {
    Vec2::new(f64::from(grid.across), f64::from(grid.down)) / 72.0
}

/// `black` is the ink that prints solid.
fn reduce(grey: &Grey, black: u8, source: Grid, picture: &Picture, canvas: Canvas) -> Page {
    let mut reducer = Reducer::new(
        canvas,
        picture,
        source,
        (grey.width(), grey.height()),
        Rendering::Antialiased,
    );
    let levels: [u8; 256] =
        std::array::from_fn(|ink| (ink * 255 / usize::from(black)).min(255) as u8);
    let levelled = |row: &[u8]| row.iter().map(|&ink| levels[usize::from(ink)]).collect::<Vec<_>>();
    let mut add = |row: &[u8]| match black {
        u8::MAX => reducer.add_row(row),
        _ => reducer.add_row(&levelled(row)),
    };
    grey.with_rows(|rows| rows.iter().for_each(|row| add(row)));
    reducer.finish().into_page()
}

fn grid(detail: &Detail, has_small_letters: bool, typesetter: &Typesetter) -> Grid {
    let (model, quality) = (typesetter.model, typesetter.picture.quality);
    let is_fine = has_small_letters
        || detail.is_bar_code()
        || [&detail.down, &detail.across].iter().any(|way| way.is_finer_than(NEEDS_TWO_PASSES));
    if model.head == Head::Nine && quality == Quality::Draft && !is_fine {
        return FULL_SPEED;
    }
    model.grid_for(match model.head {
        Head::Nine
            if (has_small_letters || detail.down.is_finer_than(NEEDS_THREE_PASSES))
                && quality != Quality::Draft =>
        {
            Quality::High
        }
        Head::Nine if has_small_letters || detail.down.is_finer_than(NEEDS_TWO_PASSES) => {
            Quality::Normal
        }
        Head::Nine if detail.is_bar_code() && detail.across.is_finer_than(BARS_NEED_TWO_PASSES) => {
            Quality::Normal
        }
        Head::Nine => Quality::Draft,
        Head::TwentyFour
            if has_small_letters || detail.across.is_finer_than(NEEDS_FINE_COLUMNS) =>
        {
            Quality::Normal
        }
        Head::TwentyFour => quality,
    })
}

/// `scene` holds only the letters that are not type.
pub fn set(scene: &Scene, blocks: &[Block], typesetter: &Typesetter, sheet: &mut Sheet) {
    let model = typesetter.model;
    let letters: Vec<Fill> =
        scene.letters.iter().filter(|letter| !is_stamp(letter)).map(painted).collect();
    let clearings = clearings(scene, blocks);
    let fills: Vec<&Fill> = scene.fills.iter().chain(&clearings).chain(&letters).collect();
    let source = model.grey_grid(Quality::Normal);
    for area in regions(&fills, scene.size.to_rect()) {
        let Some(grey) = paint(fills.iter().copied(), area, pixels_per_point(source)) else {
            continue;
        };
        let is_small = |letter: &Letter| {
            letter.cap_height() < READS_REVERSED && area.contains(letter.bounds().center())
        };
        let detail = Detail::of(&grey, pixels_per_point(source));
        let grid = grid(&detail, scene.letters.iter().any(is_small), typesetter);
        // The weight that makes type look right would close a code's narrow spaces.
        let lighter = i32::from(detail.is_bar_code());
        let picture = Picture {
            darkness: (typesetter.picture.darkness - lighter).max(-2),
            ..typesetter.picture
        };
        let [x, y, width, height] =
            [area.x0, area.y0, area.width(), area.height()].map(Length::from_points);
        let canvas = Canvas::covering(model, grid, (width, height), Default::default());
        let canvas = if grid == FULL_SPEED { canvas.without_neighbours() } else { canvas };
        let planes =
            reduce(&grey, detail.code_ink.unwrap_or(u8::MAX), source, &picture, canvas).planes;
        planes.iter().for_each(|plane| sheet.add_picture(plane, (x, y)));
        let rows =
            |plane: &crate::page::Plane| plane.dots.inked_rows().map_or(0, |rows| rows.len());
        if planes.len() > 1 || planes.iter().any(|plane| rows(plane) > model.head.pick(8, 24)) {
            sheet.join(area);
        }
    }
}

/// The whole form as one picture, with the type of the `graphic` blocks in it.
pub fn as_drawn<'a>(
    form: &Imposed,
    blocks: &[Block],
    graphic: impl Iterator<Item = &'a Block>,
    typesetter: &Typesetter,
) -> Page {
    let (model, picture, scene) = (typesetter.model, &typesetter.picture, &form.scene);
    let letters =
        graphic.flat_map(|block| &block.phrases).flat_map(|placed| &placed.phrase.letters);
    let black = |letter: &Letter| letter.as_fill(Brush::flat(u8::MAX));
    let rules = scene.rules.iter().map(|rule| rule.as_fill(rule.ink));
    let over: Vec<Fill> = clearings(scene, blocks)
        .into_iter()
        .chain(rules)
        .chain(scene.letters.iter().map(painted))
        .chain(letters.map(black))
        .collect();
    let source = model.grey_grid(Quality::Normal);
    let canvas = Canvas::covering(model, picture.grid(model), form.reach, Default::default());
    let grey =
        paint(scene.fills.iter().chain(&over), scene.size.to_rect(), pixels_per_point(source));
    let planes = grey.map(|grey| reduce(&grey, u8::MAX, source, picture, canvas).planes);
    Page { planes: planes.unwrap_or_default(), ..Page::blank(form.length) }
}
