//! The constraints on a field: the edge that it keeps, and how far its ink may reach.

use super::frame::Frame;
use crate::fonts::PIN_CAPITAL;
use crate::page::Area;
use crate::printer::{Head, Length};
use crate::scene::{Field, NEXT_ROW, SAME_PLACE, are_one_size, is_figure};

/// How far a field may stray from its place. Half of it is kept for rounding to the pins.
pub const TOLERANCE: Length = Length::from_millimetres(1.0);
/// A table's other rows are looked for this far off: six lines, at six to the inch.
const TABLE_REACH: Length = Length::inches(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchoring {
    Left,
    Centre,
    Right,
}

/// A field with its constraints. All distances are in its frame.
pub struct Bounded {
    pub field: Field,
    /// As drawn.
    pub ink: Area,
    pub baseline: Length,
    pub cap_height: Length,
    pub alignment: Anchoring,
    /// Its ink stays within the sides and under the top, and its baseline over the bottom.
    pub room: Area,
    /// The nearest edges of rules or pictures, with which it should leave paper.
    pub ink_above: Length,
    pub ink_below: Length,
    /// Whether it keeps its drawn width too, since boxes that the page does not show are round it.
    pub is_exact: bool,
}

impl Bounded {
    /// The point of its ink that stays where it is.
    pub fn anchor(&self) -> Length {
        self.anchor_of(self.ink.left, self.ink.right)
    }

    /// The widest that it can be with its anchor in place.
    pub fn room_on_its_side(&self) -> Length {
        let left = self.anchor() - self.room.left;
        let right = self.room.right - self.anchor();
        match self.alignment {
            Anchoring::Left => right,
            Anchoring::Centre => left.min(right) * 2,
            Anchoring::Right => left,
        }
    }

    pub fn anchor_of(&self, left: Length, right: Length) -> Length {
        match self.alignment {
            Anchoring::Left => left,
            Anchoring::Centre => left.midpoint(right),
            Anchoring::Right => right,
        }
    }
}

/// A field, as its neighbours see it.
struct Outline {
    ink: Area,
    /// Where the program began it and ended it.
    start: Length,
    end: Length,
    baseline: Length,
    cap_height: Length,
    /// From the top of the tallest type that it may be set in, to the baseline.
    body: Area,
}

impl Outline {
    fn of(field: &Field, head: Head) -> Self {
        let ink = Area::from(field.ink);
        let baseline = Length::from_points(field.baseline);
        let cap_height = Length::from_points(field.cap_height);
        let tallest = cap_height.max(head.pin_pitch() * PIN_CAPITAL);
        let (start, end) = field.ends();
        Self {
            ink,
            start: Length::from_points(start),
            end: Length::from_points(end),
            baseline,
            cap_height,
            body: Area { top: baseline - tallest, bottom: baseline, ..ink },
        }
    }

    /// Whether something is level with its letters, and does not just pass over or under them.
    fn is_beside(&self, area: &Area) -> bool {
        let margin = self.cap_height / 3;
        area.top < self.baseline - margin && area.bottom > self.baseline - self.cap_height + margin
    }

    fn has_size_of(&self, other: &Self) -> bool {
        are_one_size(self.cap_height.in_points(), other.cap_height.in_points())
    }

    fn is_in_column_with(&self, other: &Self) -> bool {
        self.has_size_of(other) && (meet(self.start, other.start) || meet(self.end, other.end))
    }
}

fn meet(a: Length, b: Length) -> bool {
    (a - b).abs().in_points() < SAME_PLACE
}

struct Surroundings<'a> {
    /// From the top down.
    outlines: &'a [Outline],
    obstacles: &'a [Area],
    page: Area,
    dot: Length,
}

/// `fields` run from the top down. `obstacles` are all ink that is not type. All is in the frame.
pub fn bound(
    fields: Vec<Field>,
    obstacles: &[Area],
    page: Area,
    frame: Frame,
    is_exact: bool,
) -> Vec<Bounded> {
    let outlines: Vec<Outline> =
        fields.iter().map(|field| Outline::of(field, frame.head)).collect();
    let around = Surroundings { outlines: &outlines, obstacles, page, dot: frame.head.dot_size() };
    let free: Vec<Area> = outlines.iter().map(|own| around.between_obstacles(own)).collect();
    let fellows: Vec<Vec<usize>> = (0..outlines.len()).map(|at| around.fellows(at)).collect();
    let column = |fellows: &Vec<usize>| {
        fellows.iter().map(|&at| outlines[at].ink).reduce(Area::union).unwrap_or_default()
    };
    let columns: Vec<Area> = fellows.iter().map(column).collect();
    let gutters: Vec<Gutters> =
        (0..outlines.len()).map(|at| around.gutters(at, &fellows[at], &columns, &free)).collect();
    let bounded = |(at, field): (usize, Field)| {
        let own = &outlines[at];
        let alignment = around.alignment(own, &field);
        let gutters = around.narrowed(at, &gutters);
        let mut room = around.across(at, free[at], columns[at], gutters);
        if is_exact {
            let to_the_left = match alignment {
                Anchoring::Left => TOLERANCE / 4,
                Anchoring::Centre => TOLERANCE / 2,
                Anchoring::Right => TOLERANCE * 3 / 4,
            };
            room.left = room.left.max(own.ink.left - to_the_left);
            room.right = room.right.min(own.ink.right + TOLERANCE - to_the_left);
        }
        let Outline { ink, baseline, cap_height, .. } = *own;
        let ink_above = page.top - TOLERANCE;
        let ink_below = page.bottom + TOLERANCE;
        let mut bounded = Bounded {
            field,
            ink,
            baseline,
            cap_height,
            alignment,
            room,
            ink_above,
            ink_below,
            is_exact,
        };
        around.up_and_down(at, &mut bounded);
        bounded
    };
    fields.into_iter().enumerate().map(bounded).collect()
}

/// The paper between a field's column and the next on each side, where no rule parts them.
#[derive(Clone, Copy)]
struct Gutters {
    left: Option<Length>,
    right: Option<Length>,
}

impl Surroundings<'_> {
    /// The numbers of the fields whose baselines are within `distance` of its own.
    fn near(&self, own: &Outline, distance: Length) -> std::ops::Range<usize> {
        let first = |from: Length| self.outlines.partition_point(|other| other.baseline < from);
        first(own.baseline - distance)..first(own.baseline + distance)
    }

    fn rows_near(&self, own: &Outline) -> &[Outline] {
        &self.outlines[self.near(own, TABLE_REACH)]
    }

    /// By the edge, or the middle, that most of its neighbours of other lengths share with it.
    fn alignment(&self, own: &Outline, field: &Field) -> Anchoring {
        let middle = |outline: &Outline| outline.start.midpoint(outline.end);
        let [mut left, mut centre, mut right] = [0; 3];
        let near = self.rows_near(own);
        let is_twin = |other: &Outline| {
            other.baseline != own.baseline
                && own.has_size_of(other)
                && meet(own.start, other.start)
                && meet(own.end, other.end)
        };
        // Type of another size may meet some of a column's rows by chance, and would part them.
        let voters: Vec<&Outline> = if near.iter().any(is_twin) {
            near.iter().filter(|other| own.has_size_of(other)).collect()
        } else {
            near.iter().collect()
        };
        for other in voters {
            match (meet(own.start, other.start), meet(own.end, other.end)) {
                (true, false) => left += 1,
                (false, true) => right += 1,
                (false, false) => centre += i32::from(meet(middle(own), middle(other))),
                (true, true) => {}
            }
        }
        let is_date = field.text().is_some_and(|text| text.matches(['/', '-', ':']).count() > 1);
        let is_amount = !is_date && field.words().count() <= 2 && field.words().any(is_figure);
        let on_middle = meet(middle(own), self.page.left.midpoint(self.page.right));
        if right > left.max(centre) || (is_amount && left + centre == 0 && !on_middle) {
            Anchoring::Right
        } else if centre > left || (on_middle && left == 0) {
            Anchoring::Centre
        } else {
            Anchoring::Left
        }
    }

    /// The numbers of the other fields in its row.
    fn beside(&self, at: usize) -> impl Iterator<Item = usize> {
        let own = &self.outlines[at];
        let row = self.near(own, own.body.height() * 2);
        row.filter(move |&other| other != at && own.is_beside(&self.outlines[other].body))
    }

    /// The fields that line up with it, itself among them, but for those that span columns.
    fn fellows(&self, at: usize) -> Vec<usize> {
        let own = &self.outlines[at];
        let beside: Vec<Area> = self.beside(at).map(|other| self.outlines[other].ink).collect();
        let is_fellow = |&other: &usize| {
            let theirs = &self.outlines[other];
            own.is_in_column_with(theirs)
                && !beside.iter().any(|ink| ink.shares_columns(&theirs.ink))
        };
        self.near(own, TABLE_REACH).filter(|other| *other == at || is_fellow(other)).collect()
    }

    /// Between the nearest edges of rules and pictures on each side, or else of the page.
    fn between_obstacles(&self, own: &Outline) -> Area {
        let clearance = self.dot * 3 / 2;
        let mut free = self.page;
        for area in self.obstacles.iter().filter(|other| own.is_beside(other)) {
            for edge in [area.left, area.right] {
                if edge <= own.ink.left + self.dot {
                    free.left = free.left.max(edge + clearance);
                } else if edge >= own.ink.right - self.dot {
                    free.right = free.right.min(edge - clearance);
                } else if area.width() < area.height() {
                    // A rule runs between its words, which must stay on their sides of it.
                    return own.ink;
                }
            }
        }
        free
    }

    /// To the nearest columns that stand beside any of its `fellows`, with no rule between.
    fn gutters(&self, at: usize, fellows: &[usize], columns: &[Area], free: &[Area]) -> Gutters {
        let column = columns[at];
        let is_unruled = move |fellow: usize, other: usize| {
            [fellow, at].iter().all(|&own| self.outlines[other].ink.shares_columns(&free[own]))
        };
        let beside =
            |&fellow: &usize| self.beside(fellow).filter(move |&other| is_unruled(fellow, other));
        let others: Vec<Area> =
            fellows.iter().flat_map(beside).map(|other| columns[other]).collect();
        let is_paper = |gap: &Length| *gap > Length::ZERO;
        Gutters {
            left: others.iter().map(|other| column.left - other.right).filter(is_paper).min(),
            right: others.iter().map(|other| other.left - column.right).filter(is_paper).min(),
        }
    }

    /// A column may be wider than its entries here, so the row's narrowest gutter stands for all.
    fn narrowed(&self, at: usize, all: &[Gutters]) -> Gutters {
        let in_row =
            self.beside(at).chain([at]).flat_map(|other| [all[other].left, all[other].right]);
        let narrowest = in_row.flatten().min();
        Gutters { left: all[at].left.and(narrowest), right: all[at].right.and(narrowest) }
    }

    fn across(&self, at: usize, mut room: Area, column: Area, gutters: Gutters) -> Area {
        let own = &self.outlines[at];
        if let Some(gutter) = gutters.left {
            room.left = room.left.max(column.left - gutter / 2 + self.dot);
        }
        if let Some(gutter) = gutters.right {
            room.right = room.right.min(column.right + gutter / 2 - self.dot / 2);
        }
        for other in self.beside(at).map(|other| &self.outlines[other]) {
            // Between them stays a word space of the larger.
            let half_space = own.body.height().max(other.body.height()) / 4;
            if other.ink.left + other.ink.right < own.ink.left + own.ink.right {
                room.left = room.left.max(other.ink.right.midpoint(own.ink.left) + half_space);
            } else {
                room.right = room.right.min(own.ink.right.midpoint(other.ink.left) - half_space);
            }
        }
        // It always has the room that it is drawn in, and what round dots add to that. The room may slide
        // a little, away from a neighbour.
        let left = own.ink.left - self.dot / 3;
        let right = own.ink.right + self.dot / 3;
        let slide =
            |lack: Length, spare: Length| lack.min(spare).clamp(Length::ZERO, TOLERANCE / 2);
        let shift = slide(room.left - left, room.right - right)
            - slide(right - room.right, left - room.left);
        let drawn = Area { left: left + shift, right: right + shift, ..own.ink };
        let reaches = |edge: Length| {
            (self.page.left - TOLERANCE..self.page.right + TOLERANCE).contains(&edge)
        };
        let page = if reaches(drawn.left) && reaches(drawn.right) { self.page } else { drawn };
        Area {
            left: room.left.min(drawn.left).max(page.left),
            right: room.right.max(drawn.right).min(page.right),
            ..room
        }
    }

    /// How far the baseline of `upper` may sink, and how high the ink of `lower` may rise.
    fn share_leading(&self, upper: &Outline, lower: &Outline) -> (Length, Length) {
        let descent = ((upper.ink.bottom - upper.baseline) / 2).max(self.dot);
        let spare = (lower.body.top - upper.baseline - descent - self.dot).max(Length::ZERO);
        // Accents need more of it than sinking does.
        let lowest = upper.baseline + spare / 3;
        let hangs = upper.ink.bottom - upper.baseline > self.dot / 2;
        (lowest, lowest + descent + if hangs { self.dot } else { self.dot.min(spare) })
    }

    fn up_and_down(&self, at: usize, bounded: &mut Bounded) {
        let own = &self.outlines[at];
        let grown = Area {
            left: own.ink.left - own.ink.width() / 2,
            right: own.ink.right + own.ink.width() / 2,
            ..own.ink
        };
        let reach = Area {
            left: bounded.room.left.max(grown.left),
            right: bounded.room.right.min(grown.right),
            ..grown
        };
        let room = &mut bounded.room;
        room.top = self.page.top;
        room.bottom = self.page.bottom;
        let near = &self.outlines[self.near(own, own.body.height().scaled(NEXT_ROW))];
        for other in near.iter().filter(|other| other.ink.shares_columns(&reach)) {
            let is_overlapped =
                (other.baseline - own.baseline).abs() < own.cap_height.min(other.cap_height);
            if is_overlapped {
                continue;
            }
            if other.baseline < own.baseline {
                room.top = room.top.max(self.share_leading(other, own).1);
            } else {
                room.bottom = room.bottom.min(self.share_leading(own, other).0);
            }
        }
        // A rule may have been rounded to a row that is a little within the letters.
        let margin = own.cap_height / 3;
        for area in self.obstacles.iter().filter(|other| other.shares_columns(&own.ink)) {
            if area.bottom <= own.baseline - own.cap_height + margin {
                bounded.ink_above = bounded.ink_above.max(area.bottom);
            } else if area.top >= own.baseline - margin {
                bounded.ink_below = bounded.ink_below.min(area.top);
            }
        }
    }
}
