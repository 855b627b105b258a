//! Level and upright lines.

use kurbo::Rect;

/// A level or upright line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rule {
    pub area: Rect,
    pub ink: u8,
    /// Whether it stands for a panel that is left out.
    pub is_panel_edge: bool,
}

impl Rule {
    pub fn new(area: Rect, ink: u8) -> Self {
        Self { area, ink, is_panel_edge: false }
    }

    pub fn is_level(&self) -> bool {
        self.area.width() >= self.area.height()
    }

    /// Four black rules whose middles follow the edge of `area`.
    pub fn frame(area: Rect, thickness: f64) -> [Self; 4] {
        let Rect { x0, y0, x1, y1 } = area;
        [(x0, y0, x1, y0), (x0, y1, x1, y1), (x0, y0, x0, y1), (x1, y0, x1, y1)].map(
            |(x0, y0, x1, y1)| Self::new(Rect::new(x0, y0, x1, y1).inset(thickness / 2.0), u8::MAX),
        )
    }

    /// What stands for a panel of this `ink` that is left out.
    pub fn edges_of_panel(area: Rect, ink: u8) -> [Self; 4] {
        let ink = if ink < DARK_PANEL { FAINT_RULE } else { u8::MAX };
        Self::frame(area, PANEL_EDGE).map(|rule| Self { ink, is_panel_edge: true, ..rule })
    }

    /// Cuts it into pieces of up to `step` points, and joins up those that pass a test.
    pub fn stretches(&self, step: f64, test: impl Fn(&Rect) -> bool) -> Vec<Self> {
        let area = self.area;
        let count = (area.size().max_side() / step).ceil();
        let piece = |at: usize| {
            let [from, to] = [at, at + 1].map(|at| at as f64 / count);
            if self.is_level() {
                Rect { x0: area.x0 + area.width() * from, x1: area.x0 + area.width() * to, ..area }
            } else {
                Rect {
                    y0: area.y0 + area.height() * from,
                    y1: area.y0 + area.height() * to,
                    ..area
                }
            }
        };
        let pieces: Vec<(bool, Rect)> =
            (0..count as usize).map(piece).map(|piece| (test(&piece), piece)).collect();
        let passed = pieces.chunk_by(|a, b| a.0 == b.0).filter(|same| same[0].0);
        passed.map(|same| Self { area: same[0].1.union(same[same.len() - 1].1), ..*self }).collect()
    }
}

/// A panel with this much ink is a bar; with less it is a tint.
pub const DARK_PANEL: u8 = 100;

/// The ink of a tint's edge, and the points that any panel's is thick.
pub const FAINT_RULE: u8 = 64;

pub const PANEL_EDGE: f64 = 0.5;
