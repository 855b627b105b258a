//! Redraws bar and matrix codes on whole dots, and widens those that are too fine for the head.

use super::dots::PageDots;
use super::frame::PageBitmap;
use super::rooms::TOLERANCE;
use crate::page::Area;
use crate::printer::{Bitmap, Head, Length};
use crate::scene::{Code, Scene};
use kurbo::Rect;
use std::ops::Range;

/// Further than any code grows.
const FAR: Length = Length::inches(20);

/// One of the two ways in which a code's modules run.
#[derive(Clone, Copy, PartialEq)]
enum Axis {
    Across,
    Down,
}

impl Axis {
    fn other(self) -> Self {
        if self == Self::Across { Self::Down } else { Self::Across }
    }

    fn span(self, area: Area) -> Range<Length> {
        if self == Self::Across { area.left..area.right } else { area.top..area.bottom }
    }

    fn with_span(self, area: Area, span: Range<Length>) -> Area {
        match self {
            Self::Across => Area::new(span, area.top..area.bottom),
            Self::Down => Area::new(area.left..area.right, span),
        }
    }

    fn modules(self, code: &Code) -> i32 {
        (if self == Self::Across { code.columns() } else { code.rows() }) as i32
    }

    /// From dot to dot. Twenty-four pins print solid, and twice as fast, on every third column.
    fn step(self, code: &Code, head: Head) -> Length {
        let coarse = head.finest_column() * 3;
        let module = Length::from_points(code.area.width()) / code.columns() as i32;
        let is_large = module >= coarse * if code.is_matrix() { 3 } else { 2 }
            || module.is_multiple_of(coarse);
        match self {
            Self::Across if !head.is_coarse() && is_large => coarse,
            Self::Across => head.finest_column(),
            Self::Down => head.pin_pitch() / passes(code, head),
        }
    }
}

/// Nine pins leave paper between their rows, which a scanner takes for light modules of a matrix.
fn passes(code: &Code, head: Head) -> i32 {
    let has_squares = code.finest_module(head.dot_size()) > head.dot_size();
    if head.is_coarse() && has_squares { 2 } else { 1 }
}

fn length(span: &Range<Length>) -> Length {
    span.end - span.start
}

fn overlap(a: &Range<Length>, b: &Range<Length>) -> Length {
    a.end.min(b.end) - a.start.max(b.start)
}

/// From the nearest ink before a code, along an axis, to the nearest after it.
fn paper_round(code: &Code, area: Area, axis: Axis, obstacles: &[Area]) -> Range<Length> {
    let own = axis.span(area);
    let breadth = axis.other().span(area);
    let mut free = own.start - FAR..own.end + FAR;
    // What only grazes the ends of bars is kept clear by shortening them.
    let is_in_line = |other: &&Area| {
        let theirs = axis.other().span(**other);
        let spare = if code.is_matrix() { Length::ZERO } else { length(&breadth) / 6 };
        overlap(&theirs, &(breadth.start + spare..breadth.end - spare)) > Length::ZERO
    };
    for theirs in obstacles.iter().filter(is_in_line).map(|other| axis.span(*other)) {
        if theirs.end <= own.start + TOLERANCE / 4 {
            free.start = free.start.max(theirs.end);
        } else if theirs.start >= own.end - TOLERANCE / 4 {
            free.end = free.end.min(theirs.start);
        }
    }
    free
}

/// The least paper that the document leaves beside a code, up to the standard.
fn drawn_quiet_modules(code: &Code, obstacles: &[Area]) -> f64 {
    let area = Area::from(code.area);
    let mut least = code.standard_quiet_modules();
    for axis in [Axis::Across, Axis::Down].into_iter().filter(|axis| axis.modules(code) > 1) {
        let own = axis.span(area);
        let paper = paper_round(code, area, axis, obstacles);
        let narrower = (own.start - paper.start).min(paper.end - own.end);
        least = least.min(narrower.ratio(length(&own)) * f64::from(axis.modules(code)));
    }
    least.max(0.0)
}

struct Fitter {
    head: Head,
    page: Area,
    is_exact: bool,
}

impl Fitter {
    /// The space that a code has, which is never less than its `own`. Its `quiet` zone may lie in
    /// the page's margin.
    fn free_span(
        &self,
        own: &Range<Length>,
        paper: &Range<Length>,
        quiet: Length,
        axis: Axis,
    ) -> Range<Length> {
        let page = axis.span(self.page);
        let growth = if self.is_exact { TOLERANCE } else { FAR };
        let start = (paper.start + quiet).max(page.start).max(own.start - growth);
        let end = (paper.end - quiet).min(page.end).min(own.end + growth);
        // A wider quiet zone may move it, if there is room on the other side.
        if end - start >= length(own) {
            return start..end;
        }
        start.min(own.start)..end.max(own.end)
    }

    /// Where a code's modules go along one axis.
    fn span(&self, code: &Code, area: Area, axis: Axis, obstacles: &[Area]) -> Range<Length> {
        let own = axis.span(area);
        let paper = paper_round(code, area, axis, obstacles);
        let count = axis.modules(code);
        let step = axis.step(code, self.head);
        let drawn = length(&own) / count;
        let least = code.finest_module(self.head.dot_size());
        // A reader finds the middles of a matrix's modules, but measures bars.
        let mut wanted = if code.is_matrix() {
            drawn.max(least)
        } else {
            drawn.round_to(step).max(least.ceil_to(step))
        };
        while wanted >= drawn.floor_to(step).max(step * 2).min(least.ceil_to(step))
            && code.emblem.is_none()
        {
            let size = wanted * count;
            let centred = (own.start.midpoint(own.end) - size / 2).round_to(step);
            for quiet_modules in [code.quiet_modules(), code.least_quiet_modules()] {
                let free = self.free_span(&own, &paper, wanted.scaled(quiet_modules), axis);
                let start =
                    centred.min((free.end - size).floor_to(step)).max(free.start.floor_to(step));
                if start + size <= free.end + step {
                    return start..start + size;
                }
            }
            wanted = wanted.ceil_to(step) - step;
        }
        own
    }

    /// Bars end short of a caption, which may print taller than it is drawn.
    fn shortened(&self, area: Area, axis: Axis, letters: &[Area]) -> Area {
        let own = axis.span(area);
        let clearance = self.head.dot_size() * 5 / 2;
        let spare = length(&own) / 3;
        let mut bars = own.clone();
        let is_level_with = |letter: &&Area| {
            overlap(&axis.other().span(**letter), &axis.other().span(area)) > Length::ZERO
        };
        for theirs in letters.iter().filter(is_level_with).map(|letter| axis.span(*letter)) {
            if theirs.start > own.end - spare {
                bars.end = bars.end.min(theirs.start - clearance);
            } else if theirs.end < own.start + spare {
                bars.start = bars.start.max(theirs.end + clearance);
            }
        }
        axis.with_span(area, bars.start.min(own.start + spare)..bars.end.max(own.end - spare))
    }
}

/// Gives each code the area that it will print in. `pictures` are the bounds of their ink.
pub fn fit(scene: &mut Scene, pictures: &[Rect], head: Head, is_exact: bool) {
    let fitter = Fitter { head, page: scene.size.to_rect().into(), is_exact };
    let letters: Vec<Area> = scene.letters.iter().map(|letter| letter.bounds().into()).collect();
    let rules = scene.rules.iter().map(|rule| rule.area);
    let fixed: Vec<Area> = rules
        .chain(pictures.iter().copied())
        .map(Area::from)
        .chain(letters.iter().copied())
        .collect();
    for at in 0..scene.codes.len() {
        let code = &scene.codes[at];
        // A code that is yet to be fitted may want to grow as well.
        let claim = |(other, theirs): (usize, &Code)| {
            let gap = (theirs.area.center() - code.area.center()).hypot() / 4.0;
            let share = if other > at { gap.min(theirs.area.size().max_side() / 2.0) } else { 0.0 };
            let grown = theirs.area.inflate(
                if theirs.columns() > 1 { share } else { 0.0 },
                if theirs.rows() > 1 { share } else { 0.0 },
            );
            (other != at)
                .then(|| Area::from(if grown.overlaps(code.area) { theirs.area } else { grown }))
        };
        let obstacles: Vec<Area> =
            scene.codes.iter().enumerate().filter_map(claim).chain(fixed.iter().copied()).collect();
        scene.codes[at].drawn_quiet_modules = drawn_quiet_modules(code, &fixed);
        let code = &scene.codes[at];
        let mut area = Area::from(code.area);
        let (coded, plain): (Vec<Axis>, Vec<Axis>) =
            [Axis::Across, Axis::Down].into_iter().partition(|axis| axis.modules(code) > 1);
        for axis in coded {
            area = axis.with_span(area, fitter.span(code, area, axis, &obstacles));
        }
        for axis in plain {
            area = fitter.shortened(area, axis, &letters);
        }
        scene.codes[at].area = area.into();
    }
}

/// The first and last dot of a stretch of dark modules. The dots' own width makes up the rest.
fn dots_of(modules: Range<usize>, code: &Code, axis: Axis, head: Head) -> (i32, i32) {
    let span = axis.span(code.area.into());
    let step = axis.step(code, head);
    let module = length(&span).ratio(step) / f64::from(axis.modules(code));
    let edge = |at: usize| (span.start.ratio(step) + at as f64 * module + 1e-3).round() as i32;
    // A pin cannot fire in neighbouring columns, so a module that is one column wider than a dot
    // gets one dot, and wider bars are thinned to match.
    let dot = head.dot_size().nearest_steps(step);
    let is_one_dot = module.round() as i32 <= dot + i32::from(step == head.finest_column());
    let inset = if is_one_dot { (module.round() as i32).max(1) } else { dot };
    let shift = (inset - dot) / 2;
    let first = edge(modules.start) + shift;
    (first, (edge(modules.end) + shift - inset).max(first))
}

pub fn set(code: &Code, page: &mut PageDots) {
    let head = page.head();
    let (column, last_column) = dots_of(0..code.columns(), code, Axis::Across, head);
    let (row, last_row) = dots_of(0..code.rows(), code, Axis::Down, head);
    let stride = Axis::Across.step(code, head).steps(head.finest_column());
    let closest = if stride == 1 { 2 } else { 1 };
    let mut dots =
        Bitmap::new(((last_column - column) * stride + 1) as usize, (last_row - row + 1) as usize);
    for (y, modules) in code.modules.iter().enumerate() {
        let (top, bottom) = dots_of(y..y + 1, code, Axis::Down, head);
        let below = code.modules.get(y + 1);
        let next_top = dots_of(y + 1..y + 2, code, Axis::Down, head).0;
        // Between two rows of modules lie rows of dots that are dark only where both are.
        for line in top..next_top.max(bottom + 1) {
            let is_dark =
                |&x: &usize| modules[x] && (line <= bottom || below.is_some_and(|below| below[x]));
            let dark: Vec<usize> = (0..modules.len()).filter(is_dark).collect();
            for run in dark.chunk_by(|a, b| a + 1 == *b) {
                let (first, last) =
                    dots_of(run[0]..run[run.len() - 1] + 1, code, Axis::Across, head);
                for x in (first..=last - closest).step_by(closest as usize).chain([last]) {
                    dots.set(((x - column) * stride) as usize, (line - row) as usize);
                }
            }
        }
    }
    page.add(&PageBitmap { column: column * stride, row, dots }, passes(code, head), None);
}
