//! Estimates what a strip of the page costs the head, quickly enough to try every kind of type.

use crate::page::Area;
use crate::printer::{Length, Model, TURN_SECONDS, TextSpeed};
use std::collections::BTreeMap;

/// Some ink that the head crosses.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub left: Length,
    pub right: Length,
    pub speed: TextSpeed,
    /// Characters take a stroke of their own, apart from any dots.
    pub is_text: bool,
}

/// One pass over stretches that run from left to right. Between slow ones the head either stays
/// slow, or stops to change its speed.
fn pass<'a>(stretches: impl Iterator<Item = &'a Stretch>, model: &Model) -> f64 {
    let extra = |stretch: &Stretch| 1.0 / stretch.speed.inches_per_second - 1.0 / model.speeds.head;
    let mut seconds = 0.0;
    let mut span: Option<(Length, Length)> = None;
    let mut last_slow: Option<&Stretch> = None;
    for stretch in stretches {
        let (first, last) = span.unwrap_or((stretch.left, stretch.right));
        span = Some((first, last.max(stretch.right)));
        if extra(stretch) <= 0.0 {
            continue;
        }
        let (from, turns) = last_slow.map_or((first, 1.0), |last| (last.right, 2.0));
        let gap = (stretch.left - from).in_inches().max(0.0);
        seconds += (gap * extra(stretch)).min(turns * TURN_SECONDS);
        seconds += (stretch.right - stretch.left).in_inches() * extra(stretch);
        last_slow = Some(stretch);
    }
    let Some((first, last)) = span else { return 0.0 };
    let tail = last_slow
        .map_or(0.0, |slow| ((last - slow.right).in_inches() * extra(slow)).min(TURN_SECONDS));
    TURN_SECONDS + model.seek_seconds(last - first) + seconds + tail
}

fn width<'a>(stretches: impl Iterator<Item = &'a Stretch> + Clone) -> Option<Length> {
    let left = stretches.clone().map(|stretch| stretch.left).min()?;
    Some(stretches.map(|stretch| stretch.right).max()? - left)
}

/// `one_way` says whether passes that must line up are all printed from the left.
pub fn strip(stretches: &mut [Stretch], one_way: bool, model: &Model) -> f64 {
    stretches.sort_by_key(|stretch| stretch.left);
    let most = stretches.iter().map(|stretch| stretch.speed.passes).max().unwrap_or(0);
    let mut seconds = 0.0;
    for number in 1..=most {
        let struck = |is_text: bool| {
            stretches
                .iter()
                .filter(move |stretch| stretch.is_text == is_text && stretch.speed.passes >= number)
        };
        seconds += model.speeds.feed_start + pass(struck(true), model) + pass(struck(false), model);
        let Some(of_dots) = width(struck(false)) else { continue };
        if let Some(of_text) = width(struck(true)) {
            // The head travels to the ends of the wider stroke, half of it while the paper feeds.
            seconds += model.seek_seconds((of_dots - of_text).abs()) / 2.0;
        }
        if one_way && number > 1 {
            // The head returns before this pass, and on average half way before the first.
            seconds += 1.5 * model.seek_seconds(of_dots);
        }
    }
    seconds
}

/// What a driver takes that prints every band with any of `areas` in two strokes at half speed, as
/// CUPS's stock driver does on nine pins.
pub fn band_by_band(areas: &[Area], model: &Model) -> f64 {
    let band = model.head.pin_pitch() * model.head.band_pins();
    let mut spans: BTreeMap<i32, (Length, Length)> = BTreeMap::new();
    for area in areas {
        for at in area.top.steps(band)..=area.bottom.steps(band) {
            let span = spans.entry(at).or_insert((area.left, area.right));
            *span = (span.0.min(area.left), span.1.max(area.right));
        }
    }
    let strokes = |&(left, right): &(Length, Length)| {
        model.speeds.feed_start + 2.0 * (TURN_SECONDS + 2.0 * model.seek_seconds(right - left))
    };
    spans.values().map(strokes).sum()
}
