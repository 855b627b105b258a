//! Feeds, vertical tabs and the ends of forms.

use super::{Machine, Previous};
use crate::printer::{LONGEST_FORM, Length, Quirks};

/// Shorter than this, a form could not hold a line, and each feed would pass many.
const SHORTEST_ACCEPTED: Length = Length::fraction(1, 10);
/// ESC/P2 moves the paper back less than half an inch.
const FURTHEST_BACK: Length = Length::fraction(179, 360);

impl Machine {
    /// Where printing must stop on this form.
    fn bottom(&self) -> Length {
        self.state.form_length - self.state.skip
    }

    /// Prints the line and moves the paper, leaving the head in its column.
    pub(super) fn feed(&mut self, distance: Length) {
        self.print_line();
        let mut target = self.paper.y + distance;
        if target < Length::ZERO {
            self.warn("a reverse feed stops at the top of the form");
            target = Length::ZERO;
        }
        let has_margins = self.state.skip + self.state.top > Length::ZERO;
        let leaves_rollers = self.panel.sheet_end.is_some_and(|end| target >= end);
        if (has_margins && target >= self.bottom()) || leaves_rollers {
            target = self.state.form_length + self.state.top;
        }
        if target >= self.state.form_length {
            self.finish_sheet();
        }
        self.clock.feed(target - self.paper.y);
        self.paper.y = target;
        while self.paper.y >= self.state.form_length {
            self.paper.eject(self.state.form_length, self.model.head);
        }
    }

    pub(super) fn feed_line(&mut self, distance: Length) {
        self.end_line();
        let height = std::mem::take(&mut self.line.height);
        self.feed(if height > Length::ZERO { distance.max(height) } else { distance });
        self.line.rise = Length::ZERO;
        self.state.wide_line = false;
        self.line.previous = Previous::Other;
        if self.model.rules().feeds_return_carriage || self.state.auto_return {
            self.line.x = self.state.left;
        }
    }

    pub(super) fn line_feed(&mut self) {
        self.feed_line(self.state.spacing * (1 + i32::from(self.state.double_spacing)));
    }

    /// A line feed that returns the carriage in either language.
    pub(super) fn new_line(&mut self) {
        self.line_feed();
        self.line.x = self.state.left;
    }

    /// `ESC J`.
    pub(super) fn fine_feed(&mut self, steps: i32) {
        let step = if self.panel.sixteen_dot { Length::step(120) } else { self.state.feed_step };
        self.feed(step * steps);
        if !self.model.rules().feeds_return_carriage && self.state.auto_return {
            self.line.x = self.state.left;
        }
    }

    pub(super) fn feed_within_reach(&mut self, distance: Length) {
        if distance < -FURTHEST_BACK || self.paper.y + distance < self.state.top {
            self.warn("a move too far up the form is ignored");
        } else {
            self.feed(distance.min(LONGEST_FORM * 2));
        }
    }

    pub(super) fn form_feed(&mut self) {
        self.feed_line(self.state.form_length + self.state.top - self.paper.y);
        self.line.x = self.state.left;
    }

    pub(super) fn vertical_tab(&mut self) {
        let stops = match &self.state.vertical_tabs[self.state.channel] {
            Some(stops) if !stops.is_empty() => stops,
            Some(_) if !self.model.suffers(Quirks::VT_ALWAYS_FEEDS) => {
                return self.feed_line(Length::ZERO);
            }
            _ => return self.line_feed(),
        };
        let next =
            stops.iter().map(|&stop| self.state.top + stop).find(|&stop| stop > self.paper.y);
        match next.filter(|&stop| stop < self.bottom()) {
            Some(stop) => self.feed_line(stop - self.paper.y),
            None if !self.model.rules().last_vertical_tab_ejects => self.line_feed(),
            None => self.form_feed(),
        }
    }

    pub(super) fn set_vertical_tabs(&mut self, channel: u8, lines: &[u8]) {
        let first_line = i32::from(self.model.rules().first_number);
        let spacing = self.state.spacing;
        if !lines.is_empty() && self.model.paper_position(spacing) != spacing {
            self.warn("vertical stops are set in a spacing that the printer cannot make");
        }
        let kept = lines.iter().take(self.model.rules().most_vertical_tabs);
        if let Some(stops) = self.state.vertical_tabs.get_mut(usize::from(channel)) {
            *stops = Some(kept.map(|&line| spacing * (i32::from(line) - first_line)).collect());
        }
    }

    pub(super) fn set_vertical_increment(&mut self, lines: u8) {
        let interval = self.state.spacing * lines.into();
        if lines < 128 && interval > Length::ZERO && interval < self.state.form_length {
            let stops = (1..=self.state.form_length.steps(interval)).map(|count| interval * count);
            self.state.vertical_tabs[0] = Some(stops.collect());
        }
    }

    pub(super) fn set_form(&mut self, length: Length) {
        if !(SHORTEST_ACCEPTED..=LONGEST_FORM).contains(&length) {
            return self.warn(format!("a form length of {length} is ignored"));
        }
        self.make_top_of_form();
        self.state.form_length = length;
        self.state.top = Length::ZERO;
        self.state.skip = Length::ZERO;
    }

    pub(super) fn make_top_of_form(&mut self) {
        if self.paper.y > Length::ZERO {
            self.paper.sheet.is_stub = true;
            self.paper.eject(self.paper.y, self.model.head);
        }
    }

    /// `ESC N`.
    pub(super) fn set_skip(&mut self, lines: i32) {
        let skip = self.state.spacing * lines;
        if (1..128).contains(&lines) && self.state.top + skip < self.state.form_length {
            self.state.skip = skip;
        }
    }

    pub(super) fn set_page_margins(&mut self, top: u16, bottom: u16) {
        let [top, bottom] = [top, bottom].map(|units| self.state.page_unit() * units.into());
        if top < bottom && bottom <= LONGEST_FORM {
            // Margins set for a longer paper than the panel's show what is really loaded.
            self.state.form_length = self.state.form_length.max(bottom);
            self.state.top = top;
            self.state.skip = self.state.form_length - bottom;
            self.feed((top - self.paper.y).max(Length::ZERO));
        }
    }
}
