//! Adds up modelled print time, stroke by stroke.

use super::time_uses::share_out;
use crate::page::Area;
use crate::printer::{Length, Model, Stroke, TURN_SECONDS, TimeSpent, TimeUse};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StrokeKind {
    Text,
    /// With where its top pin is on the paper.
    Graphics(Length),
}

/// One way of counting: the seconds so far, and where that leaves the head.
#[derive(Default)]
struct Tally {
    seconds: f64,
    head: Length,
}

impl Tally {
    fn add(&mut self, model: &Model, stroke: &Stroke, feed_seconds: f64, one_way: bool) {
        let (start, end) = stroke.course(self.head, one_way);
        // The paper feeds while the head finds the start.
        self.seconds += feed_seconds.max(model.seek_seconds(start - self.head)) + stroke.seconds();
        self.head = end;
    }
}

#[derive(Default)]
pub struct Clock {
    both_ways: Tally,
    as_asked: Tally,
    /// Inches fed since the last stroke.
    fed: f64,
    running: Option<(StrokeKind, Stroke, bool)>,
    spent: TimeSpent,
    pub contents: Vec<(TimeUse, Area)>,
    pub contents_top: Length,
}

impl Clock {
    pub fn feed(&mut self, distance: Length) {
        self.fed += distance.in_inches();
    }

    /// Extends the stroke in hand, or starts another if the head cannot just run on.
    #[inline]
    pub fn strike(&mut self, model: &Model, kind: StrokeKind, next: &Stroke, one_way: bool) {
        match &mut self.running {
            Some((running, stroke, _))
                if *running == kind
                    && next.left >= stroke.right
                    && (kind == StrokeKind::Text || stroke.speed == next.speed) =>
            {
                if next.tall.is_none() && next.speed == stroke.speed {
                    stroke.right = next.right;
                } else {
                    *stroke = stroke.through(*next);
                }
            }
            _ => {
                self.stop_head(model);
                self.running = Some((kind, *next, one_way));
            }
        }
    }

    pub fn stop_head(&mut self, model: &Model) {
        if let Some((kind, stroke, one_way)) = self.running.take() {
            let feed = model.feed_seconds(std::mem::take(&mut self.fed));
            self.both_ways.add(model, &stroke, feed, false);
            let before = self.as_asked.seconds;
            self.as_asked.add(model, &stroke, feed, one_way);
            let travel = self.as_asked.seconds - before - feed - stroke.seconds();
            self.spent.add(TimeUse::Feeds, feed);
            self.spent.add(TimeUse::Travel, travel.max(0.0));
            self.account_for(model, kind, &stroke);
        }
    }

    fn account_for(&mut self, model: &Model, kind: StrokeKind, stroke: &Stroke) {
        let passes = stroke.speed.passes.saturating_add(u8::from(stroke.tall.is_some()));
        let turns = f64::from(passes) * TURN_SECONDS;
        let crossing = stroke.seconds() - turns;
        self.spent.add(TimeUse::Turns, turns);
        if let StrokeKind::Graphics(y) = kind {
            let top = y - self.contents_top;
            let bottom = top + model.head.pin_pitch() * model.head.band_pins();
            let band = Area::new(stroke.left..stroke.right, top..bottom);
            share_out(crossing, band, &self.contents, model.head, &mut self.spent);
            return;
        }
        let first_pass = (stroke.right - stroke.left).in_inches() / stroke.speed.inches_per_second;
        self.spent.add(TimeUse::Type, first_pass);
        self.spent.add(TimeUse::SecondPasses, (crossing - first_pass).max(0.0));
    }

    pub fn time_spent(&self, model: &Model) -> TimeSpent {
        let mut spent = self.spent;
        spent.add(TimeUse::Feeds, model.feed_seconds(self.fed));
        spent
    }

    /// Seconds for the stream as it is sent, and if every stroke could run either way.
    pub fn finish(&self, model: &Model) -> (f64, f64) {
        let feed = model.feed_seconds(self.fed);
        (self.as_asked.seconds + feed, self.both_ways.seconds + feed)
    }
}
