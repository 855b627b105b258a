//! How fast a model's head and paper move.

use super::{ImageMode, Length, Model, Pitch, Style, TextSpeed, Wires};

impl Model {
    pub fn text_speed(&self, style: Style, letter_quality: bool) -> TextSpeed {
        let draft_share: f64 = match style.pitch {
            pitch if pitch.is_condensed() || style.bold => 0.5,
            Pitch::Fifteen => 2.0 / 3.0,
            _ => 1.0,
        };
        let (share, twice) = match (letter_quality, self.head.wires()) {
            (false, _) => (draft_share, style.double_strike),
            (true, Wires::Coarse) => (0.5, true),
            (true, Wires::Fine) => (draft_share / 3.0, style.double_strike),
        };
        TextSpeed { inches_per_second: self.speeds.head * share, passes: 1 + u8::from(twice) }
    }

    /// Inches per second, which is as fast as a pin can fire.
    pub fn image_speed(&self, mode: ImageMode) -> f64 {
        let at_full_speed = self.head.draft_firings_per_inch();
        let firing = match if mode.neighbours { mode.dpi } else { mode.dpi / 2 } {
            dpi if dpi == at_full_speed => dpi,
            // 80 and 90 dpi run at the speed of 120.
            73..120 => 120,
            dpi => dpi,
        };
        self.speeds.head * f64::from(at_full_speed) / f64::from(firing)
    }

    pub fn feed_seconds(&self, inches: f64) -> f64 {
        if inches == 0.0 { 0.0 } else { self.speeds.feed_start + inches.abs() / self.speeds.feed }
    }

    pub fn seek_seconds(&self, distance: Length) -> f64 {
        distance.abs().in_inches() / self.speeds.head
    }
}
