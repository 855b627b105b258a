//! What the virtual printer leaves on a form.

use crate::printer::{Bitmap, Head, Length, Typeface};
use kurbo::Rect;

/// The bands of a colour ribbon and their mixtures, in the order of `ESC r`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Colour {
    #[default]
    Black,
    Magenta,
    Cyan,
    Violet,
    Yellow,
    Red,
    Green,
}

impl Colour {
    pub const ALL: [Self; 7] = [
        Self::Black,
        Self::Magenta,
        Self::Cyan,
        Self::Violet,
        Self::Yellow,
        Self::Red,
        Self::Green,
    ];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Script {
    #[default]
    None,
    Super,
    Sub,
}

/// Everything about a character's looks but its shape and colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Face {
    /// The cell, without the gap that follows it.
    pub width: Length,
    /// The size in half points; 21 is the head's own height.
    pub half_points: u8,
    pub bold: bool,
    pub double_strike: bool,
    pub italic: bool,
    pub outline: bool,
    pub shadow: bool,
    pub proportional: bool,
    pub script: Script,
    /// `None` is the draft font.
    pub typeface: Option<Typeface>,
}

impl Face {
    pub const NORMAL_HALF_POINTS: u8 = 21;

    /// The height as a multiple of the usual one.
    pub fn scale(&self) -> f64 {
        f64::from(self.half_points) / f64::from(Self::NORMAL_HALF_POINTS)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Character {
    pub x: Length,
    /// The top pin. Negative for the foot of a line that began on the form before.
    pub y: Length,
    pub advance: Length,
    pub character: char,
    /// Thai vowels and tones, stacked on it.
    pub marks: [Option<char>; 2],
    pub face: Face,
    pub colour: Colour,
}

impl Character {
    /// Itself, and then its marks.
    pub fn cluster(&self) -> impl Iterator<Item = char> + use<> {
        [self.character].into_iter().chain(self.marks.into_iter().flatten())
    }
}

/// Dots from graphics, or from a character that the stream defined.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Patch {
    pub x: Length,
    pub y: Length,
    pub column_step: Length,
    pub row_step: Length,
    pub dots: Bitmap,
    pub colour: Colour,
}

impl Patch {
    pub fn bottom(&self) -> Length {
        self.y + self.row_step * self.dots.height() as i32
    }

    /// Just past the rightmost dot.
    pub fn right(&self) -> Length {
        self.x
            + self.column_step * self.dots.inked_columns().map_or(0, |columns| columns.end) as i32
    }
}

/// A solid rectangle: a score line, or a bar of a bar code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bar {
    pub x: Length,
    pub y: Length,
    pub width: Length,
    pub height: Length,
    pub colour: Colour,
}

impl Bar {
    /// In points.
    pub fn area(&self) -> Rect {
        let [x, y, width, height] =
            [self.x, self.y, self.width, self.height].map(Length::in_points);
        Rect::from_origin_size((x, y), (width, height))
    }
}

/// One form. Positions count from the head's first column and the top of form.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sheet {
    pub length: Length,
    pub characters: Vec<Character>,
    pub patches: Vec<Patch>,
    pub bars: Vec<Bar>,
    /// Whether a cutter ended it.
    pub is_cut: bool,
    /// Whether it ended because the stream made the present line a top of form.
    pub is_stub: bool,
    /// How many more of it the stream asks for.
    pub further_copies: u16,
}

impl Sheet {
    pub fn has_ink(&self) -> bool {
        !(self.characters.is_empty() && self.patches.is_empty() && self.bars.is_empty())
    }

    /// The colours that it has ink of, in their order.
    pub fn colours(&self) -> impl DoubleEndedIterator<Item = Colour> {
        let mut is_used = [false; Colour::ALL.len()];
        let graphics = self
            .patches
            .iter()
            .map(|patch| patch.colour)
            .chain(self.bars.iter().map(|bar| bar.colour));
        let all = self.characters.iter().map(|character| character.colour).chain(graphics);
        for colour in all {
            is_used[colour as usize] = true;
        }
        Colour::ALL.into_iter().filter(move |&colour| is_used[colour as usize])
    }

    /// How far right the ink reaches.
    pub fn ink_width(&self) -> Length {
        let characters = self.characters.iter().map(|c| c.x + c.face.width);
        let bars = self.bars.iter().map(|bar| bar.x + bar.width);
        characters
            .chain(bars)
            .chain(self.patches.iter().map(Patch::right))
            .max()
            .unwrap_or_default()
    }

    /// Just below the lowest capital, dot or bar.
    pub fn foot(&self, head: Head) -> Length {
        let characters = self.characters.iter().map(|mark| mark.y + head.baseline());
        let patches = self.patches.iter().filter_map(|patch| {
            Some(patch.y + patch.row_step * patch.dots.inked_rows()?.end as i32)
        });
        let bars = self.bars.iter().map(|bar| bar.y + bar.height);
        characters.chain(patches).chain(bars).max().unwrap_or_default()
    }

    /// In points from the head's first column and row.
    pub fn ink_areas(&self, head: Head) -> impl Iterator<Item = Rect> {
        let line = head.pin_pitch() * head.pins();
        let characters =
            self.characters.iter().map(move |c| [c.x, c.y, c.x + c.face.width, c.y + line]);
        let patches =
            self.patches.iter().map(|patch| [patch.x, patch.y, patch.right(), patch.bottom()]);
        let bars =
            self.bars.iter().map(|bar| [bar.x, bar.y, bar.x + bar.width, bar.y + bar.height]);
        let edges = characters
            .chain(patches)
            .chain(bars)
            .map(|edges| edges.map(|edge| edge.in_points().max(0.0)));
        edges.map(|[left, top, right, bottom]| Rect::new(left, top, right, bottom))
    }

    /// Tears the paper `length` below the top, and returns what lies on the next form.
    pub fn tear(&mut self, length: Length, head: Head) -> Self {
        self.length = length;
        let mut next = Self::default();
        let crossing = self.characters.iter().filter(|c| c.y + head.baseline() > length);
        next.characters.extend(crossing.map(|c| Character { y: c.y - length, ..*c }));
        self.characters.retain(|c| c.y < length);

        // At eight lines an inch, a 24-pin head's last underline lies on the fold itself.
        for score in self
            .bars
            .iter_mut()
            .filter(|bar| bar.height == head.pin_pitch() && bar.y < length + head.pin_pitch() * 3)
        {
            score.y = score.y.min(length - score.height);
        }
        let crossing = self.bars.iter().filter(|bar| bar.y + bar.height > length);
        next.bars.extend(crossing.map(|bar| Bar { y: bar.y - length, ..*bar }));
        self.bars.retain(|bar| bar.y < length);

        for patch in self.patches.iter_mut().filter(|patch| patch.bottom() > length) {
            let above = (length - patch.y).ceil_to(patch.row_step).max(Length::ZERO);
            let kept = above.steps(patch.row_step) as usize;
            let dots = patch.dots.rows(kept..patch.dots.height());
            next.patches.push(Patch { y: patch.y + above - length, dots, ..*patch });
            patch.dots = patch.dots.rows(0..kept);
        }
        self.patches.retain(|patch| !patch.dots.is_blank());
        next.patches.retain(|patch| !patch.dots.is_blank());
        next
    }
}
