//! How many rows of dots each part of a font's height gets.

/// A height in points, and the rows that it is given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zone {
    pub height: f64,
    pub rows: i32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VerticalMetrics {
    pub x_height: Zone,
    pub capital: Zone,
    pub descent: Zone,
    /// The most rows above the baseline and below it, for type that must stay within a band.
    pub limits: Option<(i32, i32)>,
}

/// Only an accent on a capital rises this far above the capitals.
pub const ACCENTED_CAPITAL: f64 = 1.18;

impl VerticalMetrics {
    /// The rows between the baseline and a height, which are negative below it.
    pub fn rows_to(&self, y: f64) -> f64 {
        let rate = |zone: Zone| f64::from(zone.rows) / zone.height;
        let low = self.x_height;
        let high = self.capital;
        if y < 0.0 {
            y * rate(self.descent)
        } else if y < low.height {
            y * rate(low)
        } else if y < high.height {
            f64::from(low.rows)
                + (y - low.height) * f64::from(high.rows - low.rows) / (high.height - low.height)
        } else {
            y * rate(high)
        }
    }

    /// The same, pressed as far as a glyph from `bottom` to `top` needs to stay within the limits.
    pub fn holding(mut self, bottom: f64, top: f64) -> Self {
        let Some((above, below)) = self.limits else { return self };
        if self.rows_to(bottom).round() < f64::from(-below) {
            self.descent = Zone { height: -bottom, rows: below };
        }
        if self.rows_to(top).round() > f64::from(above) {
            if top > ACCENTED_CAPITAL * self.capital.height {
                self.x_height.rows = (self.x_height.height / top * f64::from(above)).round() as i32;
            }
            self.capital = Zone { height: top, rows: above };
        }
        self
    }
}
