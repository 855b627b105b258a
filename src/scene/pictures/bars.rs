//! Finds bar codes in a picture, and measures their bars in modules.

use crate::scene::{Code, Grey, Window};
use kurbo::Rect;
use std::ops::Range;

/// The edge of a bar that is grey, or stands on a tint, is at about this ink.
pub const EDGE: u8 = 110;
/// The shortest symbol of Code 128 has 13 bars.
const FEWEST_BARS: usize = 13;
/// No symbology has a bar or a space of more modules.
const WIDEST: f64 = 4.0;
/// In points: the shortest bar, which is longer than a stem of body type, and the widest module.
const SHORTEST_BAR: f64 = 8.0;
const LARGEST_MODULE: f64 = 4.0;
/// A code is read on no more lines than this.
const MOST_LINES: usize = 24;
/// A width that is further than this from a whole number of modules cannot be trusted.
const MOST_STRAY: f64 = 0.36;

/// The picture as lines that cross the bars.
#[derive(Clone, Copy)]
struct ScanLines<'a> {
    grey: &'a Grey,
    rows: &'a [&'a [u8]],
    are_level: bool,
}

/// In pixels: where it lies on a line, and the lines that it runs through.
struct PicturedBar {
    across: Range<usize>,
    along: Range<usize>,
}

impl ScanLines<'_> {
    /// What belongs to a line and what belongs to a bar, as what is across and down; or the reverse.
    fn turned<T>(self, on_line: T, on_bar: T) -> (T, T) {
        if self.are_level { (on_line, on_bar) } else { (on_bar, on_line) }
    }

    fn ink(self, at: usize, line: usize) -> u8 {
        let (x, y) = self.turned(at, line);
        self.rows[y][x]
    }

    fn window(self, across: Range<usize>, along: Range<usize>) -> Window {
        let (columns, rows) = self.turned(across, along);
        Window { columns, rows }
    }

    /// The dark stretches of a line that are long and narrow.
    fn bars(self, line: usize) -> Vec<PicturedBar> {
        let (length, count) = self.turned(self.grey.width(), self.grey.height());
        let (scale, bar_scale) = self.turned(self.grey.scale.x, self.grey.scale.y);
        let dark: Vec<usize> = (0..length).filter(|&at| self.ink(at, line) >= EDGE).collect();
        let bar = |run: &[usize]| {
            let is_dark = |&line: &usize| self.ink(run[run.len() / 2], line) >= EDGE;
            let first = (0..line).rev().take_while(is_dark).last().unwrap_or(line);
            let last = (line..count).take_while(is_dark).last().unwrap_or(line);
            PicturedBar { across: run[0]..run[run.len() - 1] + 1, along: first..last + 1 }
        };
        let is_narrow = |run: &&[usize]| run.len() as f64 <= WIDEST * LARGEST_MODULE * scale;
        let is_long = |bar: &PicturedBar| bar.along.len() as f64 >= SHORTEST_BAR * bar_scale;
        dark.chunk_by(|a, b| a + 1 == *b).filter(is_narrow).map(bar).filter(is_long).collect()
    }

    /// Where each bar begins and ends, to a fraction of a pixel, if all the lines agree.
    fn edges(self, across: Range<usize>, along: Range<usize>) -> Option<Vec<f64>> {
        let along = along.clone().step_by(along.len().div_ceil(MOST_LINES).max(1));
        let mean = |at: usize| mean(along.clone().map(|line| f64::from(self.ink(at, line))));
        let profile: Vec<f64> = across.clone().map(mean).collect();
        let strays = |(at, mean): (usize, &f64)| {
            along
                .clone()
                .filter(|&line| (f64::from(self.ink(at, line)) - mean).abs() > EDGE.into())
                .count()
        };
        let all_strays: usize = across.clone().zip(&profile).map(strays).sum();
        let middle = profile
            .iter()
            .copied()
            .reduce(f64::min)?
            .midpoint(profile.iter().copied().reduce(f64::max)?);
        let padded: Vec<f64> = [0.0].into_iter().chain(profile).chain([0.0]).collect();
        let edge = |(at, pair): (usize, &[f64])| {
            let crosses = (pair[0] < middle) != (pair[1] < middle);
            crosses.then(|| at as f64 - 0.5 + (middle - pair[0]) / (pair[1] - pair[0]))
        };
        let edges =
            across.clone().chain([across.end]).zip(padded.windows(2)).filter_map(edge).collect();
        (all_strays * 100 <= across.len() * along.len()).then_some(edges)
    }

    /// The code that some bars make, and the windows that hold them.
    fn code(self, bars: &[PicturedBar]) -> Option<(Code, Vec<Window>)> {
        let along = bars.iter().map(|bar| bar.along.start).max()?
            ..bars.iter().map(|bar| bar.along.end).min()?;
        let (length, _) = self.turned(self.grey.width(), self.grey.height());
        let widened =
            |across: Range<usize>| across.start.saturating_sub(2)..length.min(across.end + 2);
        let across = bars.first()?.across.start..bars.last()?.across.end;
        let inset = along.len() / 8;
        let edges = self.edges(widened(across.clone()), along.start + inset..along.end - inset)?;
        let widths =
            in_modules(&edges.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>())?;
        let element =
            |(at, width): (usize, usize)| std::iter::repeat_n(at.is_multiple_of(2), width);
        let modules: Vec<bool> = widths.into_iter().enumerate().flat_map(element).collect();
        let modules = if self.are_level {
            vec![modules]
        } else {
            modules.into_iter().map(|dark| vec![dark]).collect()
        };
        let area = self.grey.area(&self.window(across.clone(), along.clone()));
        let (_, count) = self.turned(self.grey.width(), self.grey.height());
        let with_blur =
            |along: &Range<usize>| along.start.saturating_sub(2)..count.min(along.end + 2);
        let each =
            bars.iter().map(|bar| self.window(widened(bar.across.clone()), with_blur(&bar.along)));
        let windows = each.chain([self.window(across, along)]).collect();
        Some((Code::new(area, modules), windows))
    }
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// The widths of bars and spaces in turn, as whole modules, if they are such.
fn in_modules(widths: &[f64]) -> Option<Vec<usize>> {
    let narrow = |first: usize| {
        let own = || widths.iter().copied().skip(first).step_by(2);
        let least = own().fold(f64::MAX, f64::min);
        mean(own().filter(|&width| width < least * 1.6))
    };
    // Ink that spreads widens each bar by as much as it narrows each space.
    let spread = (narrow(0) - narrow(1)) / 2.0;
    let unspread = |(at, width): (usize, &f64)| {
        if at.is_multiple_of(2) { width - spread } else { width + spread }
    };
    let widths: Vec<f64> = widths.iter().enumerate().map(unspread).collect();
    let mut module = narrow(0).midpoint(narrow(1));
    let wide = mean(widths.iter().copied().filter(|&width| width > module * 1.5));
    let is_near = |width: f64, to: f64| (width - to).abs() <= MOST_STRAY * module;
    if widths.len() < 2 * FEWEST_BARS - 1 || !wide.is_finite() || wide > WIDEST * module {
        return None;
    }
    // Code 39 and its kind have two widths, whose ratio need not be whole.
    if widths.iter().all(|&width| is_near(width, module) || is_near(width, wide)) {
        let modules = (wide / module).round().max(2.0) as usize;
        return Some(
            widths.iter().map(|&width| if width > module * 1.5 { modules } else { 1 }).collect(),
        );
    }
    module = widths.iter().sum::<f64>()
        / widths.iter().map(|width| (width / module).round()).sum::<f64>();
    let whole = |width: &f64| {
        let modules = (width / module).round();
        let is_whole =
            (width / module - modules).abs() <= MOST_STRAY && (1.0..=WIDEST).contains(&modules);
        is_whole.then_some(modules as usize)
    };
    widths.iter().map(whole).collect()
}

/// The groups of bars that stand close together, and are about as long as each other.
fn groups(bars: &[PicturedBar]) -> impl Iterator<Item = &[PicturedBar]> {
    let are_alike = |a: &PicturedBar, b: &PicturedBar| {
        2 * a.along.len().max(b.along.len()) < 3 * a.along.len().min(b.along.len())
    };
    bars.chunk_by(are_alike).filter(|alike| alike.len() >= FEWEST_BARS).flat_map(|alike| {
        let mut periods: Vec<usize> =
            alike.windows(2).map(|pair| pair[1].across.start - pair[0].across.start).collect();
        periods.sort_unstable();
        // A bar and its space are three or four modules on average, and a quiet zone is more than six.
        let quiet = periods[periods.len() / 2] * 7 / 4;
        let close = alike.chunk_by(move |a, b| b.across.start - a.across.end <= quiet);
        // A code is about half ink, and a table's ruling is not.
        let is_dense = |close: &&[PicturedBar]| {
            let width = close[close.len() - 1].across.end - close[0].across.start;
            close.iter().map(|bar| bar.across.len()).sum::<usize>() * 3 > width
        };
        close.filter(|close| close.len() >= FEWEST_BARS).filter(is_dense)
    })
}

/// Takes the bar codes out of a picture, and adds the areas of their bars to `erased`.
pub fn lift(grey: &mut Grey, erased: &mut Vec<Rect>) -> Vec<Code> {
    let mut codes = Vec::new();
    for are_level in [true, false] {
        let (count, scale) =
            if are_level { (grey.height(), grey.scale.y) } else { (grey.width(), grey.scale.x) };
        for line in (0..count).step_by((scale * SHORTEST_BAR / 2.0).ceil() as usize) {
            let rows: Vec<&[u8]> = grey.rows().collect();
            let lines = ScanLines { grey, rows: &rows, are_level };
            let found: Vec<_> =
                groups(&lines.bars(line)).filter_map(|bars| lines.code(bars)).collect();
            for (code, windows) in found {
                for window in windows.iter() {
                    grey.erase(window);
                }
                erased.extend(windows.iter().map(|window| grey.area(window)));
                codes.push(code);
            }
        }
    }
    codes
}
