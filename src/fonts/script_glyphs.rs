//! The characters that neither the printer nor the built-in fonts have, as dots for one head.
//!
//! Columns are the head's finest. Rows are pins on a 24-pin head, and half pins on a 9-pin one.

use super::fit::{Fitted, Lattice, fit};
use super::ideographs::Ideographs;
use super::metrics::{VerticalMetrics, Zone};
use super::shaping::{FontId, Phrase, Shaper};
use crate::printer::{Bitmap, DoubleByte, Head, Length, Style, is_private_use, is_wide};
use kurbo::Affine;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use unicode_script::{Script, UnicodeScript};

/// The width of an em, in cells. Letters of other scripts are narrower than a printer's.
const CELLS_TO_THE_EM: f64 = 1.6;
/// An ideograph from an outline font fills this share of its cells.
const WIDE_SHARE: f64 = 0.85;
/// The heights of a short letter, of a tall one and of a descender, in ems.
const HEIGHTS: [f64; 3] = [0.56, 0.72, 0.24];
/// Points that bold adds to a stem, and how far italic leans.
const THICKENING: f64 = 0.5;
const LEAN: f64 = 0.2;
/// Ems are whole numbers of these, so that a glyph is fitted at few widths.
const EM_STEP: f64 = 0.25;
/// A long document must not fill the memory with its glyphs.
const MOST_KEPT: usize = 16_384;
/// A bitmap font's dots are this many of the head's columns apart.
const STRIDE: usize = 2;

/// Where a character's shape comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    /// It stands by itself in its cells.
    Cell,
    /// It is shaped with its neighbours.
    Phrase(FontId),
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    InCell(String, Length, bool, bool),
    /// The font, the glyph, its height in hundredths of an em, and the em's width in steps.
    Outline(FontId, u16, i32, i32, bool, bool),
}

/// Nothing is loaded until a character needs it.
pub struct ScriptGlyphs {
    head: Head,
    /// Whether every glyph is pressed into the rows of one pass.
    keeps_to_band: bool,
    ideographs: Ideographs,
    holders: RefCell<HashMap<char, Option<Holder>>>,
    shaper: RefCell<Shaper>,
    fitted: RefCell<HashMap<Key, Rc<Fitted>>>,
}

/// The rows for each of the head's pins.
pub fn rows_per_pin(head: Head) -> i32 {
    head.pick(2, 1)
}

/// The rows from a line's top pin to its baseline.
pub fn rows_above_baseline(head: Head) -> i32 {
    head.baseline().steps(head.pin_pitch()) * rows_per_pin(head)
}

/// The Debian package most likely to have a character.
pub fn package_for(character: char) -> &'static str {
    let is_in_core_set = DoubleByte::ALL.iter().any(|set| set.code(character).is_some());
    match character.script() {
        _ if is_in_core_set => "xfonts-efont-unicode",
        Script::Han | Script::Hangul | Script::Hiragana | Script::Katakana => "fonts-noto-cjk",
        Script::Common => "fonts-symbola",
        _ => "fonts-noto-core",
    }
}

impl ScriptGlyphs {
    /// `forms` says whose way of drawing Han is wanted.
    pub fn new(head: Head, forms: DoubleByte) -> Self {
        Self {
            head,
            keeps_to_band: false,
            ideographs: Ideographs::new(head, forms),
            holders: RefCell::default(),
            shaper: RefCell::default(),
            fitted: RefCell::default(),
        }
    }

    /// For lines whose paper cannot be moved between passes.
    pub fn in_one_band(self) -> Self {
        Self { keeps_to_band: true, ..self }
    }

    /// `beside` is the font of the character before, which a mark or a stop shares if it can.
    pub fn holder(&self, character: char, beside: Option<FontId>) -> Option<Holder> {
        let is_shared = || matches!(character.script(), Script::Common | Script::Inherited);
        if let Some(font) = beside.filter(|&font| is_shared() && self.has(font, character)) {
            return Some(Holder::Phrase(font));
        }
        *self.holders.borrow_mut().entry(character).or_insert_with(|| self.search(character))
    }

    pub fn has(&self, font: FontId, character: char) -> bool {
        self.shaper.borrow().has(font, character)
    }

    /// Whether one font has a letter and a mark to go on it.
    pub fn can_mark(&self, letter: char, mark: char) -> bool {
        let font = self.shaper.borrow_mut().font_for(letter);
        font.is_some_and(|font| self.has(font, mark))
    }

    fn search(&self, character: char) -> Option<Holder> {
        use Script::{Common, Cyrillic, Greek, Inherited, Latin};
        // Fonts have pictures for these, which would hide that the text is wrong.
        if character == char::REPLACEMENT_CHARACTER
            || character.is_control()
            || is_private_use(character)
        {
            return None;
        }
        if is_east_asian(character) && self.ideographs.glyph(character).is_some() {
            return Some(Holder::Cell);
        }
        let stands_alone = is_east_asian(character)
            || matches!(character.script(), Common | Inherited | Latin | Greek | Cyrillic);
        match self.shaper.borrow_mut().font_for(character) {
            Some(font) if !stands_alone => Some(Holder::Phrase(font)),
            Some(_) => Some(Holder::Cell),
            None => {
                (stands_alone && self.ideographs.glyph(character).is_some()).then_some(Holder::Cell)
            }
        }
    }

    fn kept(&self, key: Key, make: impl FnOnce() -> Fitted) -> Rc<Fitted> {
        if let Some(known) = self.fitted.borrow().get(&key) {
            return known.clone();
        }
        let made = Rc::new(make());
        let mut fitted = self.fitted.borrow_mut();
        if fitted.len() >= MOST_KEPT {
            fitted.clear();
        }
        fitted.entry(key).or_insert(made).clone()
    }

    /// A character and any marks on it, in the middle of `room`.
    pub fn in_cell(&self, cluster: String, room: Length, style: Style) -> Rc<Fitted> {
        self.kept(Key::InCell(cluster.clone(), room, style.bold, style.italic), || {
            let character = cluster.chars().next().unwrap_or_default();
            let bitmap =
                || self.ideographs.glyph(character).map(|dots| self.spread(&dots, room, style));
            let outline = || {
                let font = self.shaper.borrow_mut().font_for(character)?;
                let phrase = self.shape(font, &cluster);
                let room = room.in_points();
                let usual = if is_wide(character) { WIDE_SHARE } else { CELLS_TO_THE_EM };
                let em = room * usual.min(1.0 / phrase.ems);
                let mut fitted = self.draw(&phrase, em, style);
                let spare = (room - phrase.ems * em) / self.head.finest_column().in_points();
                fitted.left += (spare / 2.0) as i32;
                Some(fitted)
            };
            let fitted = if is_east_asian(character) {
                bitmap().or_else(outline)
            } else {
                outline().or_else(bitmap)
            };
            fitted.unwrap_or_default()
        })
    }

    /// A bitmap font's glyph, as wide as `room` allows it to be in whole multiples.
    fn spread(&self, glyph: &Bitmap, room: Length, style: Style) -> Fitted {
        let room = room.steps(self.head.finest_column()) as usize;
        let own = glyph.width() * STRIDE;
        let width = if room < own { room } else { own * (room / own).min(2) };
        let strikes = (width / own).max(1) + usize::from(style.bold);
        let lean = |y: usize| if style.italic { (glyph.height() - 1 - y) / 5 * STRIDE } else { 0 };
        let mut dots = Bitmap::new(width + STRIDE + lean(0), glyph.height());
        for (x, y) in glyph.dots() {
            let column = x * width / glyph.width() + lean(y);
            for strike in 0..strikes {
                dots.set(column + strike * STRIDE, y);
            }
        }
        let left = ((room - width) / 2 / STRIDE * STRIDE) as i32;
        // The usual font fills the band; a smaller one stands on the baseline.
        let rise = rows_above_baseline(self.head).min(glyph.height() as i32 * 7 / 8);
        Fitted { dots, left, nudge: 0.0, rise }
    }

    pub fn shape(&self, font: FontId, text: &str) -> Phrase {
        self.shaper.borrow().shape(font, text)
    }

    /// The width of an em beside the printer's type, in points.
    pub fn usual_em(style: Style) -> f64 {
        style.advance().in_points() * CELLS_TO_THE_EM
    }

    /// The widest em that glyphs are fitted at, up to `points`.
    pub fn em_within(points: f64) -> f64 {
        (points / EM_STEP).floor().max(1.0) * EM_STEP
    }

    /// The height of an em in points: as much as lets a script's marks stay within a line.
    fn em_height(&self, script: Script) -> f64 {
        match script {
            Script::Thai | Script::Lao | Script::Khmer | Script::Myanmar => {
                self.head.pick(9.5, 8.0)
            }
            Script::Arabic => self.head.pick(10.0, 8.4),
            Script::Hebrew | Script::Common | Script::Latin => 9.6,
            _ => self.head.pick(10.0, 8.4),
        }
    }

    /// A phrase with ems no wider than `em` points.
    pub fn draw(&self, phrase: &Phrase, em: f64, style: Style) -> Fitted {
        let em = Self::em_within(em);
        let column = self.head.finest_column().in_points();
        let steps = (em / EM_STEP) as i32;
        let placed = phrase.glyphs.iter().map(|placed| {
            let height = (placed.y * 100.0).round() as i32;
            let key =
                Key::Outline(phrase.font, placed.glyph, height, steps, style.bold, style.italic);
            let glyph = self.kept(key, || self.fit(phrase.font, placed.glyph, height, em, style));
            (((placed.x * em - glyph.nudge) / column).round() as i32, glyph)
        });
        let placed: Vec<(i32, Rc<Fitted>)> = placed.collect();
        let mut whole =
            Fitted::joined(placed.iter().map(|glyph| (glyph.0, &*glyph.1))).unwrap_or_default();
        whole.dots.remove_neighbours();
        whole
    }

    fn fit(&self, font: FontId, glyph: u16, hundredths_up: i32, em: f64, style: Style) -> Fitted {
        let head = self.head;
        let shaper = self.shaper.borrow();
        let outline = shaper.outline(font, glyph);
        let down = self.em_height(shaper.script(font));
        if outline.is_empty() {
            return Fitted::default();
        }
        let lattice = Lattice {
            column: head.finest_column().in_points(),
            row: head.pin_pitch().in_points() / f64::from(rows_per_pin(head)),
            dot: head.dot_size().in_points(),
            closest: 2,
            spread: if style.bold { THICKENING } else { 0.0 },
        };
        let [x_height, capital, descent] = HEIGHTS.map(|ems| Zone {
            height: ems * down,
            rows: (ems * down / lattice.row).round() as i32,
        });
        let above = rows_above_baseline(head);
        let limits = self.keeps_to_band.then_some((above, head.pick(16, 24) - above));
        let lean = if style.italic { LEAN * down } else { 0.0 };
        let place = Affine::new([em, 0.0, lean, down, 0.0, 0.0])
            * Affine::translate((0.0, f64::from(hundredths_up) / 100.0));
        fit(&(place * outline), &VerticalMetrics { x_height, capital, descent, limits }, &lattice)
    }
}

/// Wide characters, and half-width kana.
fn is_east_asian(character: char) -> bool {
    is_wide(character) || ('\u{FF61}'..='\u{FFDC}').contains(&character)
}
