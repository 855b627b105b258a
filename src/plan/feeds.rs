//! Chooses how the paper gets to each line: line feeds at which spacing, `ESC J`, or VT.

use super::allowed::Allowed;
use super::spacing::{spacing_command, spacing_in_360ths};
use super::wire::CommandWriter;
use crate::language::{Action, Command, Setting};
use crate::printer::{Features, Length};

/// Trying more than the commonest few distances as line spacings saves next to nothing.
const MOST_SPACINGS: usize = 5;
const LONGEST_STEP_FEED: i32 = 255;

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

/// The bytes of `ESC J`s that feed `distance`.
fn step_feed_bytes(allowed: &Allowed, distance: Length) -> usize {
    let has_step_feed = !allowed.graphics_mode || distance == Length::ZERO;
    let steps =
        if has_step_feed { distance.exact_steps(allowed.model.head.feed_step()) } else { None };
    steps.map_or(IMPOSSIBLE, |steps| {
        allowed.model.costs().step_feed * (steps as usize).div_ceil(LONGEST_STEP_FEED as usize)
    })
}

fn cheapest_feed(allowed: &Allowed, distance: Length, spacing: Option<Length>) -> Feed {
    let model = &allowed.model;
    let mut best = Feed { spacing, bytes: IMPOSSIBLE, ..Feed::default() };
    for lines in 0..=spacing.map_or(0, |spacing| distance.steps(spacing)) {
        if lines as usize >= best.bytes {
            break;
        }
        let rest = distance - spacing.unwrap_or_default() * lines;
        let longest = if model.has(Features::ESCP2) { model.costs().long_feed } else { IMPOSSIBLE };
        let needs_return =
            distance > Length::ZERO && (lines == 0 || !model.rules().feeds_return_carriage);
        let bytes = lines as usize
            + step_feed_bytes(allowed, rest).min(longest)
            + usize::from(needs_return);
        if bytes < best.bytes {
            best = Feed { lines, rest, bytes, ..best };
        }
    }
    best
}

/// What the planner knows of the paper: where it is, and the printer's spacing and stops.
pub struct Platen {
    allowed: Allowed,
    y: Length,
    /// `None` while the panel decides.
    spacing: Option<Length>,
    vertical_stops: Vec<Length>,
    /// Those that the last page could have used.
    wanted_vertical_stops: Vec<Length>,
}

impl Platen {
    pub fn new(allowed: &Allowed) -> Self {
        Self {
            allowed: *allowed,
            y: Length::ZERO,
            spacing: None,
            vertical_stops: Vec::new(),
            wanted_vertical_stops: Vec::new(),
        }
    }

    pub fn is_at_top_of_form(&self) -> bool {
        self.y == Length::ZERO
    }

    pub fn note_top_of_form(&mut self) {
        self.y = Length::ZERO;
    }

    /// Setting a form's length may erase the stops, and may have taken a `spacing`.
    pub fn note_new_form_length(&mut self, spacing: Option<Length>) {
        self.spacing = spacing.or(self.spacing);
        self.vertical_stops.clear();
    }

    /// For when other commands may have changed it.
    pub fn forget_spacing(&mut self) {
        self.spacing = None;
    }

    fn spacing_command(&self, spacing: Length) -> Option<Command> {
        let command = if self.allowed.graphics_mode { spacing_in_360ths } else { spacing_command };
        command(&self.allowed.model, spacing)
    }

    /// The feeds from here to each of `targets` in turn.
    pub fn plan(&mut self, targets: &[Length]) -> Vec<Feed> {
        let mut feeds = self.feeds_without_tabs(targets);
        if self.allowed.model.has(Features::VERTICAL_TABS) {
            self.use_vertical_tabs(&mut feeds);
        }
        feeds
    }

    fn feeds_without_tabs(&self, targets: &[Length]) -> Vec<Feed> {
        let starts = [self.y].into_iter().chain(targets.iter().copied());
        let distances: Vec<Length> =
            targets.iter().zip(starts).map(|(&to, from)| to - from).collect();
        let spacings = self.spacings(&distances);
        let setting: Vec<usize> = spacings
            .iter()
            .map(|s| {
                s.and_then(|s| self.spacing_command(s))
                    .map_or(IMPOSSIBLE, |command| self.allowed.model.size_of(&[command]))
            })
            .collect();
        let options: Vec<Vec<Feed>> = distances
            .iter()
            .map(|&distance| {
                spacings
                    .iter()
                    .map(|&spacing| cheapest_feed(&self.allowed, distance, spacing))
                    .collect()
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
        common.retain(|same| self.spacing_command(same[0]).is_some() && !self.allowed.plain);
        common.sort_by_key(|same| usize::MAX - same.len());
        let needs_finest = sorted
            .iter()
            .any(|distance| !distance.is_multiple_of(self.allowed.model.head.feed_step()));
        let mut spacings = vec![self.spacing];
        let usual = [Length::step(6)]
            .into_iter()
            .chain(common.iter().take(MOST_SPACINGS).map(|same| same[0]));
        for spacing in usual.chain(needs_finest.then(|| self.allowed.model.finest_feed())).map(Some)
        {
            if !spacings.contains(&spacing) {
                spacings.push(spacing);
            }
        }
        spacings
    }

    /// Turns long feeds into VT, with the stops that the printer has or with new ones.
    fn use_vertical_tabs(&mut self, feeds: &mut [Feed]) {
        let tab_bytes = 1 + usize::from(!self.allowed.model.rules().feeds_return_carriage);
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
            saving(feed) > 1
                && self.allowed.model.paper_position(spacing) == spacing
                && feed.to.exact_steps(spacing).is_some_and(|line| line < 255)
        };
        let spacing_of = |feed: &Feed| feed.spacing.unwrap_or(Length::step(6));
        let first = feeds.iter().position(|feed| fits(feed, spacing_of(feed)));
        let spacing = first.map(|first| spacing_of(&feeds[first])).unwrap_or_default();
        let later =
            feeds.iter().skip(first.unwrap_or(feeds.len())).filter(|feed| fits(feed, spacing));
        let wanted: Vec<Length> =
            later.map(|feed| feed.to).take(self.allowed.model.rules().most_vertical_tabs).collect();
        // Stops that two pages running would have used are likely to serve many more.
        let price = if wanted == self.wanted_vertical_stops {
            0
        } else {
            self.allowed.model.costs().vertical_tab_list + wanted.len()
        };
        let renew = total(&wanted) > total(&self.vertical_stops) + price;

        let stops = if renew { &wanted } else { &self.vertical_stops };
        for index in 0..feeds.len() {
            feeds[index].by_tab = served(stops, feeds, index);
        }
        if let Some(first) = first
            && renew
        {
            feeds[first].new_stops = wanted.clone();
            feeds[first].spacing = Some(spacing);
        }
        self.wanted_vertical_stops = wanted;
    }

    pub fn would_move(&self, feed: &Feed) -> bool {
        feed.to != self.y
    }

    /// Says whether the feed is sure to have returned the carriage.
    pub fn feed(&mut self, feed: &Feed, wire: &mut CommandWriter) -> bool {
        if !self.would_move(feed) {
            return false;
        }
        if let Some(spacing) = feed.spacing
            && (!feed.new_stops.is_empty() || (feed.lines > 0 && !feed.by_tab))
        {
            self.set_spacing(spacing, wire);
        }
        let rules = self.allowed.model.rules();
        if !feed.new_stops.is_empty() {
            let line = |stop: &Length| {
                stop.steps(feed.spacing.unwrap_or_default()) as u8 + rules.first_number
            };
            wire.send(&Command::VerticalTabs {
                channel: 0,
                lines: feed.new_stops.iter().map(line).collect(),
            });
            self.vertical_stops.clone_from(&feed.new_stops);
        }
        if feed.by_tab {
            wire.send(&Command::Do(Action::VerticalTab));
        } else {
            self.feed_steps(feed.rest, wire);
            for _ in 0..feed.lines {
                wire.send(&Command::Do(Action::LineFeed));
            }
        }
        self.y = feed.to;
        rules.feeds_return_carriage && (feed.by_tab || feed.lines > 0)
    }

    fn feed_steps(&self, distance: Length, wire: &mut CommandWriter) {
        if step_feed_bytes(&self.allowed, distance) > self.allowed.model.costs().long_feed
            && self.allowed.model.has(Features::ESCP2)
        {
            return wire.send(&Command::FeedBy(distance.steps(Length::step(360)) as i16));
        }
        let mut steps = distance.steps(self.allowed.model.head.feed_step());
        while steps > 0 {
            wire.send(&Command::Set(Setting::Feed, steps.min(LONGEST_STEP_FEED) as u8));
            steps -= LONGEST_STEP_FEED;
        }
    }

    fn set_spacing(&mut self, spacing: Length, wire: &mut CommandWriter) {
        if self.spacing != Some(spacing)
            && let Some(command) = self.spacing_command(spacing)
        {
            wire.send(&command);
            self.spacing = Some(spacing);
        }
    }

    pub fn plan_one(&self, y: Length) -> Option<Feed> {
        self.feeds_without_tabs(&[y.max(self.y)]).pop()
    }
}
