//! Chooses how the paper gets to each line: line feeds at which spacing, `ESC J`, or VT.

use super::session::Session;
use crate::command::{Action, Command, Setting};
use crate::printer::{Dialect, Features, Length, Model};

const MOST_SPACINGS: usize = 5;
const LONGEST_STEP_FEED: i32 = 255;
/// `ESC ( v 02 00 L H`
const LONG_FEED_BYTES: usize = 7;
const IMPOSSIBLE: usize = usize::MAX / 4;

/// One move of the paper.
#[derive(Clone, Debug, Default)]
pub struct Feed {
    to: Length,
    spacing: Option<Length>,
    lines: i32,
    /// What the line feeds leave.
    rest: Length,
    /// With the CR that it makes necessary.
    bytes: usize,
    by_tab: bool,
    /// Vertical stops to set first.
    new_stops: Vec<Length>,
}

/// The command that sets a line spacing, and its size.
pub fn spacing_command(model: &Model, spacing: Length) -> Option<(Command, usize)> {
    let steps =
        |step: Length| u8::try_from(spacing.exact_steps(step)?).ok().filter(|&steps| steps > 0);
    // IBM's ESC 2 applies whatever spacing was last stored.
    if spacing == Length::step(6) && model.dialect == Dialect::Epson {
        Some((Command::Do(Action::SpacingSixth), 2))
    } else if spacing == Length::step(8) && spacing.is_multiple_of(model.finest_feed()) {
        Some((Command::Do(Action::SpacingEighth), 2))
    } else if let Some(steps) = steps(model.head.feed_step()) {
        Some((Command::Set(Setting::SpacingFine, steps), 3))
    } else {
        let steps = steps(Length::step(360)).filter(|_| model.has(Features::FEED_360))?;
        Some((Command::Set(Setting::Spacing360, steps), 3))
    }
}

/// The bytes of `ESC J`s that feed `distance`.
fn step_feed_bytes(model: &Model, distance: Length) -> usize {
    let steps = distance.exact_steps(model.head.feed_step());
    steps.map_or(IMPOSSIBLE, |steps| 3 * (steps as usize).div_ceil(LONGEST_STEP_FEED as usize))
}

fn cheapest_feed(model: &Model, distance: Length, spacing: Option<Length>) -> Feed {
    let mut best = Feed { spacing, bytes: IMPOSSIBLE, ..Feed::default() };
    for lines in 0..=spacing.map_or(0, |spacing| distance.steps(spacing)) {
        if lines as usize >= best.bytes {
            break;
        }
        let rest = distance - spacing.unwrap_or_default() * lines;
        let longest = if model.has(Features::ESCP2) { LONG_FEED_BYTES } else { IMPOSSIBLE };
        let needs_return = distance > Length::ZERO && (lines == 0 || model.dialect == Dialect::Ibm);
        let bytes =
            lines as usize + step_feed_bytes(model, rest).min(longest) + usize::from(needs_return);
        if bytes < best.bytes {
            best = Feed { lines, rest, bytes, ..best };
        }
    }
    best
}

impl Session {
    /// The feeds from here to each of `targets` in turn.
    pub fn plan_feeds(&mut self, targets: &[Length]) -> Vec<Feed> {
        let mut feeds = self.feeds_without_tabs(targets);
        if self.model.has(Features::VERTICAL_TABS) {
            self.use_vertical_tabs(&mut feeds);
        }
        feeds
    }

    fn feeds_without_tabs(&self, targets: &[Length]) -> Vec<Feed> {
        let model = &self.model;
        let starts = [self.y].into_iter().chain(targets.iter().copied());
        let distances: Vec<Length> =
            targets.iter().zip(starts).map(|(&to, from)| to - from).collect();
        let spacings = self.spacings(&distances);
        let setting: Vec<usize> = spacings
            .iter()
            .map(|s| s.and_then(|s| spacing_command(model, s)).map_or(IMPOSSIBLE, |c| c.1))
            .collect();
        let options: Vec<Vec<Feed>> = distances
            .iter()
            .map(|&distance| {
                spacings.iter().map(|&spacing| cheapest_feed(model, distance, spacing)).collect()
            })
            .collect();
        let cost = |feed: usize, from: usize, to: usize| {
            options[feed][to].bytes + if from == to { 0 } else { setting[to] }
        };
        let path = super::path::cheapest(targets.len(), spacings.len(), cost);
        let chosen = path.into_iter().zip(&options).zip(targets);
        chosen.map(|((state, options), &to)| Feed { to, ..options[state].clone() }).collect()
    }

    /// The spacing in force, then those worth trying.
    fn spacings(&self, distances: &[Length]) -> Vec<Option<Length>> {
        let mut sorted = distances.to_vec();
        sorted.sort_unstable();
        let mut common: Vec<&[Length]> = sorted.chunk_by(|a, b| a == b).collect();
        common.retain(|same| {
            spacing_command(&self.model, same[0]).is_some() && self.preferences.optimise
        });
        common.sort_by_key(|same| usize::MAX - same.len());
        let needs_finest =
            sorted.iter().any(|distance| !distance.is_multiple_of(self.model.head.feed_step()));
        let mut spacings = vec![self.spacing];
        let usual = [Length::step(6)]
            .into_iter()
            .chain(common.iter().take(MOST_SPACINGS).map(|same| same[0]));
        for spacing in usual.chain(needs_finest.then(|| self.model.finest_feed())).map(Some) {
            if !spacings.contains(&spacing) {
                spacings.push(spacing);
            }
        }
        spacings
    }

    /// Turns long feeds into VT, with the stops that the printer has or with new ones.
    fn use_vertical_tabs(&mut self, feeds: &mut [Feed]) {
        let tab_bytes = 1 + usize::from(self.model.dialect == Dialect::Ibm);
        let saving = |feed: &Feed| feed.bytes.saturating_sub(tab_bytes);
        let served = |stops: &[Length], feeds: &[Feed], index: usize| {
            let from = index.checked_sub(1).map_or(self.y, |before| feeds[before].to);
            stops.iter().find(|&&stop| stop > from) == Some(&feeds[index].to)
                && saving(&feeds[index]) > 0
        };
        let total = |stops: &[Length]| {
            (0..feeds.len())
                .filter(|&i| served(stops, feeds, i))
                .map(|i| saving(&feeds[i]))
                .sum::<usize>()
        };

        // Stops are counted in the spacing in force when they are set.
        let fits = |feed: &Feed, spacing: Length| {
            saving(feed) > 1 && feed.to.exact_steps(spacing).is_some_and(|line| line < 255)
        };
        let spacing_of = |feed: &Feed| feed.spacing.unwrap_or(Length::step(6));
        let first = feeds.iter().position(|feed| fits(feed, spacing_of(feed)));
        let spacing = first.map(|first| spacing_of(&feeds[first])).unwrap_or_default();
        let later =
            feeds.iter().skip(first.unwrap_or(feeds.len())).filter(|feed| fits(feed, spacing));
        let wanted: Vec<Length> =
            later.map(|feed| feed.to).take(self.model.most_vertical_tabs()).collect();
        // Stops that two pages running would have used are likely to serve many more.
        let price = if wanted == self.wanted_vertical_stops { 0 } else { 3 + wanted.len() };
        let renew = total(&wanted) > total(&self.vertical_stops) + price;

        let stops = if renew { &wanted } else { &self.vertical_stops };
        for index in 0..feeds.len() {
            feeds[index].by_tab = served(stops, feeds, index);
        }
        if let Some(first) = first.filter(|_| renew) {
            (feeds[first].new_stops, feeds[first].spacing) = (wanted.clone(), Some(spacing));
        }
        self.wanted_vertical_stops = wanted;
    }

    pub fn feed(&mut self, feed: &Feed) {
        if feed.to == self.y {
            return;
        }
        if let Some(spacing) =
            feed.spacing.filter(|_| !feed.new_stops.is_empty() || (feed.lines > 0 && !feed.by_tab))
        {
            self.set_spacing(spacing);
        }
        let is_ibm = self.model.dialect == Dialect::Ibm;
        if !feed.new_stops.is_empty() {
            let line = |stop: &Length| {
                stop.steps(feed.spacing.unwrap_or_default()) as u8 + u8::from(is_ibm)
            };
            self.send(&Command::VerticalTabs {
                channel: 0,
                lines: feed.new_stops.iter().map(line).collect(),
            });
            self.vertical_stops.clone_from(&feed.new_stops);
        }
        if self.x != Some(self.layout.left()) && !self.preferences.optimise {
            self.send(&Command::Do(Action::CarriageReturn));
            self.x = Some(self.layout.left());
        }
        if feed.by_tab {
            self.send(&Command::Do(Action::VerticalTab));
        } else {
            self.feed_steps(feed.rest);
            (0..feed.lines).for_each(|_| self.send(&Command::Do(Action::LineFeed)));
        }
        // Whether IBM's feeds return the carriage is a panel setting.
        if !is_ibm && (feed.by_tab || feed.lines > 0) {
            self.x = Some(self.layout.left());
        }
        self.y = feed.to;
    }

    fn feed_steps(&mut self, distance: Length) {
        if step_feed_bytes(&self.model, distance) > LONG_FEED_BYTES
            && self.model.has(Features::ESCP2)
        {
            return self.send(&Command::FeedBy(distance.steps(Length::step(360)) as i16));
        }
        let mut steps = distance.steps(self.model.head.feed_step());
        while steps > 0 {
            self.send(&Command::Set(Setting::Feed, steps.min(LONGEST_STEP_FEED) as u8));
            steps -= LONGEST_STEP_FEED;
        }
    }

    fn set_spacing(&mut self, spacing: Length) {
        if self.spacing != Some(spacing)
            && let Some((command, _)) = spacing_command(&self.model, spacing)
        {
            self.send(&command);
            self.spacing = Some(spacing);
        }
    }

    pub fn feed_to(&mut self, y: Length) {
        self.feeds_without_tabs(&[y.max(self.y)]).iter().for_each(|feed| self.feed(feed));
    }
}
