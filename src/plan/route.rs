//! The fewest bytes that take the head from one place in a line to another.

use super::wire::CommandWriter;
use crate::language::{Action, Command};
use crate::printer::{Features, ImageMode, Length, Model, Quirks};

/// Where a graphics command stops the head, any number of spaces is better than a blank one.
const HEAD_STOP_BYTES: usize = 300;
/// Stopping this many steps short is enough to meet any other step's lattice.
const BACK_OFF: i32 = 5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum MoveStart {
    #[default]
    Here,
    Return,
    Absolute(u16),
}

/// The parts of a move, in the order in which they are sent.
#[derive(Clone, Copy, Debug, Default)]
pub struct Route {
    origin: MoveStart,
    tabs: usize,
    spaces: usize,
    relative: i32,
    /// Blank graphics: the only fine move that every printer has.
    blank: Option<(ImageMode, usize)>,
    /// Blank columns at the start of the image that follows.
    pub padding: usize,
    pub bytes: usize,
}

impl Route {
    fn improve(&mut self, other: Self) {
        if other.bytes < self.bytes {
            *self = other;
        }
    }

    pub fn send(&self, wire: &mut CommandWriter) {
        match self.origin {
            MoveStart::Here => {}
            MoveStart::Return => wire.send(&Command::Do(Action::CarriageReturn)),
            MoveStart::Absolute(steps) => wire.send(&Command::MoveTo(steps)),
        }
        for _ in 0..self.tabs {
            wire.send(&Command::Do(Action::Tab));
        }
        if self.spaces > 0 {
            wire.send(&Command::Text(vec![b' '; self.spaces]));
        }
        if self.relative > 0 {
            wire.send(&Command::MoveBy(self.relative));
        }
        if let Some((mode, columns)) = self.blank {
            let data = vec![0; columns * mode.column_bytes()];
            wire.send(&Command::Image { mode: mode.number, data });
        }
    }
}

/// The ways to move the head that a printer has in its present state.
pub struct Mover<'a> {
    pub model: &'a Model,
    pub margin: Length,
    pub stops: &'a [Length],
    /// `None` in graphics mode, which has neither spaces nor blank bit images.
    pub space: Option<Length>,
    pub absolute_step: Length,
    pub relative_step: Length,
}

impl Mover<'_> {
    /// `from` is `None` at the start of a pass. `image` is the mode of the graphics that follow.
    pub fn route(&self, from: Option<Length>, to: Length, image: Option<ImageMode>) -> Route {
        let (start, route) = match from {
            Some(x) if x <= to => (x, Route::default()),
            _ => (self.margin, Route { origin: MoveStart::Return, bytes: 1, ..Route::default() }),
        };
        let mut best = Route { bytes: usize::MAX, ..route };
        if start == to {
            return route;
        }
        self.go_on(route, start, to, image, &mut best);
        if best.bytes <= route.bytes + 1 {
            return best;
        }
        let passed = self.stops.partition_point(|&stop| stop <= start);
        let reached = self.stops.partition_point(|&stop| stop <= to);
        if reached > passed {
            let tabs = reached - passed;
            self.go_on(
                Route { tabs, bytes: route.bytes + tabs, ..route },
                self.stops[reached - 1],
                to,
                image,
                &mut best,
            );
        }
        if self.model.has(Features::ABSOLUTE_MOVE) && best.bytes > self.model.costs().absolute_move
        {
            let steps = (to - self.margin).steps(self.absolute_step);
            let route = Route {
                origin: MoveStart::Absolute(steps as u16),
                bytes: self.model.costs().absolute_move,
                ..Route::default()
            };
            self.go_on(route, self.margin + self.absolute_step * steps, to, image, &mut best);
        }
        best
    }

    /// Tries spaces and a relative move from `at`.
    fn go_on(
        &self,
        route: Route,
        at: Length,
        to: Length,
        image: Option<ImageMode>,
        best: &mut Route,
    ) {
        let counts = |step: Length| {
            let most = (to - at).steps(step);
            let tries = if step * most == to - at { 1 } else { BACK_OFF + 1 };
            (1..=most).rev().take(tries as usize)
        };
        if let Some(space) = self.space {
            for count in counts(space) {
                let route =
                    Route { spaces: count as usize, bytes: route.bytes + count as usize, ..route };
                self.arrive(route, to - at - space * count, image, best);
            }
        }
        let moved_bytes = route.bytes + self.model.costs().relative_move;
        if self.model.has(Features::RELATIVE_MOVE) && moved_bytes < best.bytes {
            for relative in counts(self.relative_step) {
                let route = Route { relative, bytes: moved_bytes, ..route };
                self.arrive(route, to - at - self.relative_step * relative, image, best);
            }
        }
        self.arrive(route, to - at, image, best);
    }

    /// Covers what is left with blank columns.
    fn arrive(&self, route: Route, rest: Length, image: Option<ImageMode>, best: &mut Route) {
        if rest == Length::ZERO {
            return best.improve(route);
        }
        let columns_in = |mode: ImageMode| Some((mode, rest.exact_steps(mode.step())? as usize));
        if let Some((mode, padding)) = image.and_then(columns_in) {
            best.improve(Route {
                padding,
                bytes: route.bytes + padding * mode.column_bytes(),
                ..route
            });
        }
        let penalty =
            if self.model.suffers(Quirks::GRAPHICS_STOP_HEAD) { HEAD_STOP_BYTES } else { 0 };
        if self.space.is_some()
            && route.bytes + penalty + self.model.costs().any_move() < best.bytes
        {
            for (mode, columns) in self.model.exact_modes().filter_map(columns_in) {
                let bytes = route.bytes
                    + penalty
                    + self.model.costs().image_header(mode)
                    + columns * mode.column_bytes();
                best.improve(Route { blank: Some((mode, columns)), bytes, ..route });
            }
        }
    }
}
