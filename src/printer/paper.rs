//! Form sizes, and where the head can reach on them.

use super::{Length, Model};

pub const SHORTEST_FORM: Length = Length::fraction(1, 2);
pub const LONGEST_FORM: Length = Length::inches(22);
pub const LONGEST_ROLL_PAGE: Length = Length::inches(200);

/// Paper sold in millimetres is this near, at most, to the form in inches that it really is.
const TRADE_ROUNDING: Length = Length::from_millimetres(0.7);

/// A named size. Widths include the tractor strips.
#[derive(Clone, Copy, Debug)]
pub struct NamedSize {
    /// The name in PPDs and `PageSize`.
    pub name: &'static str,
    pub label: &'static str,
    pub width: Length,
    pub length: Length,
}

const fn form(name: &'static str, label: &'static str, width: f64, length: f64) -> NamedSize {
    NamedSize {
        name,
        label,
        width: Length::from_inches(width),
        length: Length::from_inches(length),
    }
}

pub const FORMS: [NamedSize; 20] = [
    form("Letter", "US Letter", 8.5, 11.0),
    form("Legal", "US Legal", 8.5, 14.0),
    form("A4", "A4", 210.0 / 25.4, 297.0 / 25.4),
    form("9.5x11", "Fanfold 9.5 x 11 in", 9.5, 11.0),
    form("9.5x12", "Fanfold 9.5 x 12 in", 9.5, 12.0),
    form("FanFoldGerman", "Fanfold 8.5 x 12 in", 8.5, 12.0),
    form("11x14.875Rotated", "Fanfold 14.875 x 11 in", 14.875, 11.0),
    form("5.5x9.5Rotated", "Half form 9.5 x 5.5 in", 9.5, 5.5),
    form("StatementRotated", "Half form 8.5 x 5.5 in", 8.5, 5.5),
    form("6x9.5Rotated", "Half form 9.5 x 6 in", 9.5, 6.0),
    form("93.13x241.3mmRotated", "Third form 9.5 x 3.67 in", 9.5, 11.0 / 3.0),
    form("93.13x215.9mmRotated", "Third form 8.5 x 3.67 in", 8.5, 11.0 / 3.0),
    form("4x9.5Rotated", "Third form 9.5 x 4 in", 9.5, 4.0),
    form("1x3.5Rotated", "Label 3.5 x 1 in", 3.5, 1.0),
    form("1.5x4Rotated", "Label 4 x 1.5 in", 4.0, 1.5),
    form("3x4Rotated", "Label 4 x 3 in", 4.0, 3.0),
    form("57x297mm", "Roll 57 mm", 57.0 / 25.4, 297.0 / 25.4),
    form("69.5x297mm", "Roll 69.5 mm", 69.5 / 25.4, 297.0 / 25.4),
    form("76x297mm", "Roll 76 mm", 76.0 / 25.4, 297.0 / 25.4),
    form("80x297mm", "Roll 80 mm", 80.0 / 25.4, 297.0 / 25.4),
];

impl NamedSize {
    /// Its length is only what a dialog lays pages out on.
    pub fn is_roll(&self) -> bool {
        self.label.starts_with("Roll")
    }
}

impl Model {
    /// The named sizes that go in.
    pub fn forms(&self) -> impl Iterator<Item = &'static NamedSize> {
        FORMS.iter().filter(|form| {
            form.width <= self.widest_paper() && (form.is_roll() || self.rolls.is_empty())
        })
    }

    /// What is taken to be loaded until someone says: Letter, or else its widest roll.
    pub fn usual_form(&self) -> &'static NamedSize {
        if self.rolls.is_empty() {
            return &FORMS[0];
        }
        self.forms().last().unwrap_or(&FORMS[0])
    }
}

/// Labels that stand side by side. A form is one row of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Labels {
    pub across: usize,
    /// From one's left edge to the next's.
    pub pitch: Option<Length>,
    /// How many at the start of the first row are used already.
    pub used: usize,
}

impl Labels {
    /// `width` is what the head can reach of a row.
    pub fn pitch_in(&self, width: Length) -> Length {
        self.pitch.unwrap_or(width / self.across as i32)
    }
}

/// The paper in the printer, and how the print is to sit on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Paper {
    pub width: Length,
    pub length: Length,
    /// For cut sheets, what the head cannot reach at the top and at the bottom.
    pub sheet_margins: Option<(Length, Length)>,
    /// It has no forms, so a page is as long as its content.
    pub is_roll: bool,
    /// Moves the print right, to meet a pre-printed form.
    pub offset_x: Length,
    /// Moves the print down.
    pub offset_y: Length,
}

impl Default for Paper {
    fn default() -> Self {
        Self::continuous(FORMS[0].width, FORMS[0].length)
    }
}

impl Paper {
    pub fn continuous(width: Length, length: Length) -> Self {
        Self {
            width,
            length,
            sheet_margins: None,
            is_roll: false,
            offset_x: Length::ZERO,
            offset_y: Length::ZERO,
        }
    }

    /// The same settings on a size that a document states. Documents round their sizes, so one
    /// within a point of a named form is that form.
    pub fn resized(self, width: Length, length: Length) -> Self {
        let near = |a: Length, b: Length| (a - b).abs() <= Length::points(1);
        let named = FORMS.iter().find(|form| near(form.width, width) && near(form.length, length));
        let (width, length) = named.map_or((width, length), |form| (form.width, form.length));
        Self { width, length, ..self }
    }

    /// The continuous paper that is sold under this size in whole millimetres.
    pub fn as_sold(self) -> Self {
        let near = |a: Length, b: Length| (a - b).abs() <= TRADE_ROUNDING;
        let as_long = || FORMS.iter().filter(|form| near(form.length, self.length));
        let width = as_long().map(|form| form.width).find(|&width| near(width, self.width));
        Self {
            width: width.unwrap_or(self.width),
            length: as_long().next().map_or(self.length, |form| form.length),
            ..self
        }
    }

    /// From the paper's left edge to the head's first column, and likewise on the right. Eight
    /// inches sit in the middle; a wider carriage uses all that lies between the tractor strips.
    pub fn side_margin(&self, model: &Model) -> Length {
        if let Some(reach) = model.reach_on_roll(self.width) {
            return (self.width - reach) / 2;
        }
        let beside_eight_inches = (self.width - Length::inches(8)) / 2;
        let strip = beside_eight_inches.clamp(Length::ZERO, Length::fraction(1, 2));
        strip.max((self.width - model.carriage) / 2)
    }

    /// From the paper's top edge to the head's first row.
    pub fn top_margin(&self) -> Length {
        self.sheet_margins.unwrap_or_default().0
    }

    pub fn bottom_margin(&self) -> Length {
        self.sheet_margins.unwrap_or_default().1
    }

    pub fn printable_width(&self, model: &Model) -> Length {
        model
            .reach_on_roll(self.width)
            .unwrap_or((self.width - self.side_margin(model) * 2).min(model.carriage))
    }

    /// How far right the head may go: an offset may take it into the right margin.
    pub fn reach(&self, model: &Model) -> Length {
        model
            .reach_on_roll(self.width)
            .unwrap_or((self.width - self.side_margin(model)).min(model.carriage))
    }

    pub fn has_offsets(&self) -> bool {
        self.offset_x != Length::ZERO || self.offset_y != Length::ZERO
    }

    pub fn printable_length(&self) -> Length {
        self.length - self.top_margin() - self.bottom_margin()
    }
}
