//! Modelled seconds, by what the head spends them on.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TimeUse {
    Feeds,
    Turns,
    /// From stroke to stroke, where that outlasts the feed. One-way printing returns so.
    Travel,
    Type,
    SecondPasses,
    LevelRules,
    UprightRules,
    PanelEdges,
    Pictures,
    Codes,
    /// Dots of which nothing more is known, such as another program's.
    OtherGraphics,
}

impl TimeUse {
    /// In their own order.
    pub const NAMED: [(Self, &str); 11] = [
        (Self::Feeds, "feeds"),
        (Self::Turns, "turns"),
        (Self::Travel, "travel"),
        (Self::Type, "type"),
        (Self::SecondPasses, "second_passes"),
        (Self::LevelRules, "level_rules"),
        (Self::UprightRules, "upright_rules"),
        (Self::PanelEdges, "panel_edges"),
        (Self::Pictures, "pictures"),
        (Self::Codes, "codes"),
        (Self::OtherGraphics, "other_graphics"),
    ];
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct TimeSpent([f64; TimeUse::NAMED.len()]);

impl TimeSpent {
    pub fn add(&mut self, on: TimeUse, seconds: f64) {
        self.0[on as usize] += seconds;
    }

    pub fn on(&self, time_use: TimeUse) -> f64 {
        self.0[time_use as usize]
    }
}
