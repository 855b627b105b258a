//! Margins, tabs and moves of the head.

use super::state::{Justification, Tabs};
use super::{Machine, Previous};
use crate::printer::{DefaultTabs, Features, Length, Model, Pitch, Quirks, Style};

const DEFAULT_TAB_COLUMNS: i32 = 8;

impl Machine {
    /// The width of a column for tab stops: double width does not count.
    fn tab_column(&self) -> Length {
        self.state.font.map_or(Style { wide: false, ..self.style() }.advance(), |font| font.advance)
    }

    pub(super) fn carriage_return(&mut self) {
        self.end_line();
        self.line.place_head(self.state.left);
        self.state.wide_line &= self.model.has(Features::ESCP2);
        if self.state.auto_feed {
            self.line_feed();
        }
    }

    pub(super) fn backspace(&mut self) {
        if self.state.justification != Justification::Left {
            return;
        }
        self.print_line();
        let target = match self.line.previous {
            Previous::Character { from } if self.state.proportional => from,
            _ => self.line.x - self.state.advance(&self.model),
        };
        if self.line.previous == Previous::Graphics {
            self.warn("BS straight after graphics leaves the head's position undefined");
        }
        if target >= self.state.left {
            self.line.place_head(target);
        }
    }

    pub(super) fn move_to(&mut self, steps: u16) {
        self.move_within_margins(
            self.state.left + self.state.unit.unwrap_or(Length::step(60)) * steps.into(),
        );
    }

    /// The unit of a relative move.
    pub fn move_step(&self) -> Length {
        let finer =
            self.model.rules().moves_like_spaces && self.state.is_letter_quality(&self.model);
        self.state.unit.unwrap_or(self.model.gap_step(finer))
    }

    pub(super) fn move_by(&mut self, steps: i32) {
        let from = self.line.x;
        self.move_within_margins(from + self.move_step() * steps);
        if self.line.x > from && self.model.rules().moves_like_spaces {
            self.score_gap(from);
        }
    }

    pub(super) fn move_within_margins(&mut self, target: Length) {
        let left = self.state.left;
        let right = self.state.right;
        if (left..=right).contains(&target) {
            self.line.place_head(target);
        } else if self.model.suffers(Quirks::MOVES_CLAMP) {
            let last_column = (right - self.state.advance(&self.model)).max(left);
            self.line.place_head(if target < left { left } else { last_column });
        } else {
            self.warn("a move past a margin is ignored");
        }
    }

    pub(super) fn tab(&mut self) {
        let left = self.state.left;
        let x = self.line.x;
        let next = match &self.state.tabs {
            Tabs::Default => {
                let stays = self.model.default_tabs == DefaultTabs::Stay;
                let interval = if stays { Pitch::Pica.width() } else { self.tab_column() }
                    * DEFAULT_TAB_COLUMNS;
                Some(left + (x - left).floor_to(interval) + interval)
            }
            Tabs::Distances(stops) => stops.iter().map(|&stop| left + stop).find(|&stop| stop > x),
            Tabs::Columns(stops) => stops
                .iter()
                .map(|&stop| self.tab_column() * (i32::from(stop) - 1))
                .find(|&stop| stop > x),
            Tabs::ErasedByMargin => {
                return self.warn("HT does nothing: ESC Q erased the tab stops");
            }
        };
        if let Some(stop) = next.filter(|&stop| stop < self.state.right) {
            self.line.place_head(stop);
        }
    }

    pub(super) fn set_tabs(&mut self, columns: &[u8]) {
        let kept = columns.iter().copied().take(self.model.rules().most_tabs);
        self.state.tabs = if self.model.rules().tabs_are_columns {
            Tabs::Columns(kept.collect())
        } else {
            Tabs::Distances(kept.map(|stop| self.tab_column() * stop.into()).collect())
        };
    }

    pub(super) fn set_tab_increment(&mut self, step: u8) {
        if self.style().pitch != Pitch::Pica && self.model.suffers(Quirks::TAB_INCREMENT_NEEDS_PICA)
        {
            self.warn("ESC e may count in 10 cpi columns, whatever the pitch");
        }
        if (1..=Model::widest_tab_increment(self.style().pitch)).contains(&step) {
            let interval = self.tab_column() * step.into();
            let stops = (1..=self.model.carriage.steps(interval)).map(|count| interval * count);
            self.state.tabs = Tabs::Distances(stops.collect());
        }
    }

    pub(super) fn set_left_margin(&mut self, column: i32) {
        self.lose_line_to_margin();
        let left = self.style().advance() * column;
        if left + self.model.narrowest_line > self.state.right {
            return self.warn("a left margin too near the right one is ignored");
        }
        self.state.left = left;
        self.line.place_head(left);
    }

    pub(super) fn set_right_margin(&mut self, column: i32) {
        self.lose_line_to_margin();
        if self.model.suffers(Quirks::RIGHT_MARGIN_CLEARS_TABS) {
            self.state.tabs = Tabs::ErasedByMargin;
        }
        let advance = self.style().advance();
        let spare = if self.model.suffers(Quirks::RIGHT_MARGIN_STOPS_SHORT) {
            advance
        } else {
            Length::ZERO
        };
        let right = advance * column;
        if right >= self.state.left + self.model.narrowest_line
            && right + spare <= self.model.carriage
        {
            self.state.right = right;
            self.state.right_was_set = true;
        }
    }

    /// IBM's `ESC X`. The head finds the new margin at the next CR.
    pub(super) fn set_both_margins(&mut self, first: u8, last: u8) {
        let column = self.tab_column();
        let left = if first == 0 { self.state.left } else { column * (i32::from(first) - 1) };
        let right = if last == 0 {
            self.state.right
        } else {
            (column * last.into()).min(self.model.carriage)
        };
        if left + self.model.narrowest_line <= right {
            self.state.left = left;
            self.state.right = right;
        }
    }

    fn lose_line_to_margin(&mut self) {
        if !self.line.pending.is_empty() {
            self.lose("a margin set inside a line discards the line so far");
            self.cancel_line();
        }
    }

    /// Where text wraps.
    pub(super) fn text_limit(&self, style: Style) -> Length {
        let early = self.model.suffers(Quirks::CONDENSED_WRAPS_EARLY) && !self.state.right_was_set;
        if early && style.pitch == Pitch::Condensed {
            style.pitch.width() * 132
        } else {
            self.state.right
        }
    }
}
