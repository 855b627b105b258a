//! Makes each glyph of a job once, so that it looks the same wherever it stands, and measures how
//! well it reads.

use super::styles::{FaceKind, TypeStyle};
use crate::fonts::{
    ACCENTED_CAPITAL, Fitted, Imprint, Lattice, PIN_CAPITAL, PIN_SHORT, PinCut, PinForm,
    VerticalMetrics, Zone, fit, pin_glyph, recut, spans,
};
use crate::scene::{Letter, Shape};
use kurbo::Affine;
use rustc_hash::FxHashMap as HashMap;
use std::cell::OnceCell;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// Points that imitation bold adds to a stem.
const THICKENING: f64 = 0.4;
/// The cell, in points, that the pin face's forms for a monospaced font need at its own width.
const PIN_CELL: f64 = 5.9;
/// The error of a glyph that is well formed but not the page's own.
pub const OTHER_FACE: f64 = 0.03;
/// Past either, the next page begins afresh. A scan's outlines are long, and never come again.
const MOST_GLYPHS: usize = 20_000;
const MOST_OUTLINE_PARTS: usize = 100_000;
/// Sizes are told apart to a hundredth of a point on the em.
const SIZE_STEPS: f64 = 1e5;
/// The lattice on which the pin face is drawn.
const DESIGN: Lattice = Lattice { column: 0.6, row: 1.0, dot: 1.0, closest: 2, spread: 0.0 };

/// The room that a glyph takes along its line, in columns.
#[derive(Clone, Copy, Default)]
pub struct GlyphRoom {
    /// From its first dot to its last.
    pub span: i32,
    /// How much of that comes of the pin face's slant.
    pub lean: i32,
    /// Whether it is made for the cell of a monospaced font.
    pub fills_cell: bool,
}

pub struct SetGlyph {
    pub fitted: Fitted,
    fills_cell: bool,
    /// For one of the pin face.
    cut_from: Option<(Rc<Design>, PinCut)>,
    error: OnceCell<f64>,
}

impl SetGlyph {
    fn new(fitted: Fitted, fills_cell: bool, cut_from: Option<(Rc<Design>, PinCut)>) -> Rc<Self> {
        Rc::new(Self { fitted, fills_cell, cut_from, error: OnceCell::new() })
    }

    /// Columns from its first dot to its last.
    fn span(&self) -> i32 {
        self.fitted.dots.width() as i32 - 1
    }

    pub fn extent(&self) -> GlyphRoom {
        let lean = match &self.cut_from {
            Some((_, cut)) if cut.italic => (self.span() - cut.span).max(0),
            _ => 0,
        };
        GlyphRoom { span: self.span(), lean, fills_cell: self.fills_cell }
    }
}

/// A shape at one size, slant and weight.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LetterKey(*const Shape, [i32; 3], bool);

impl LetterKey {
    pub fn of(letter: &Letter) -> Self {
        let [across, _, lean, down, ..] = letter.place.as_coeffs();
        let transform = [across, lean, down].map(|part| (part * SIZE_STEPS).round() as i32);
        Self(Rc::as_ptr(&letter.shape), transform, letter.is_thickened)
    }

    /// The one letter that stands for all with this key, whichever of them comes first.
    fn standing_for(self, letter: &Letter) -> Letter {
        let [across, lean, down] = self.1.map(|part| f64::from(part) / SIZE_STEPS);
        Letter { place: Affine::new([across, 0.0, lean, down, 0.0, 0.0]), ..letter.clone() }
    }
}

/// A character of the pin face before it is cut.
struct Design {
    glyph: Fitted,
    /// The character with all the rows that it wants.
    roomy: Fitted,
    /// How that is meant to look, plain and in bold.
    ideals: [OnceCell<Imprint>; 2],
}

impl Design {
    fn ideal(&self, bold: bool) -> &Imprint {
        self.ideals[usize::from(bold)].get_or_init(|| solid(&self.roomy, bold))
    }
}

/// A design with its dots run together, as it is meant to be seen.
fn solid(design: &Fitted, bold: bool) -> Imprint {
    let lattice = Lattice { column: DESIGN.column / 2.0, ..DESIGN };
    let cut = PinCut {
        span: 2 * (design.dots.width() as i32 - 1 + 2 * i32::from(bold)),
        rows: PIN_CAPITAL,
        bold,
        italic: false,
    };
    Imprint::of_dots(&recut(design, cut, &lattice).dots, &lattice)
}

pub struct GlyphCache {
    darkness: i32,
    glyphs: HashMap<(LetterKey, TypeStyle, i32), Rc<SetGlyph>>,
    designs: HashMap<(String, PinForm), Option<Rc<Design>>>,
    cuts: HashMap<(*const Design, PinCut, TypeStyle), Rc<SetGlyph>>,
    spans: HashMap<(*const Design, bool, TypeStyle), RangeInclusive<i32>>,
    imprints: HashMap<*const Shape, Rc<Imprint>>,
    digits: Vec<(char, Imprint)>,
    /// Keeps the shapes in the keys alive, so that no other takes their addresses.
    shapes: HashMap<*const Shape, Rc<Shape>>,
}

impl GlyphCache {
    pub fn new(darkness: i32) -> Self {
        let digit = |digit: char| Some((digit, solid(&pin_glyph(digit, PinForm::ROOMY)?, false)));
        Self {
            darkness,
            glyphs: HashMap::default(),
            designs: HashMap::default(),
            cuts: HashMap::default(),
            spans: HashMap::default(),
            imprints: HashMap::default(),
            digits: ('0'..='9').filter_map(digit).collect(),
            shapes: HashMap::default(),
        }
    }

    pub fn is_full(&self) -> bool {
        let parts: usize = self.shapes.values().map(|shape| shape.outline.elements().len()).sum();
        self.glyphs.len() > MOST_GLYPHS || parts > MOST_OUTLINE_PARTS
    }

    /// `with_accent` is the most rows that it may take over the baseline.
    pub fn glyph(&mut self, letter: &Letter, style: TypeStyle, with_accent: i32) -> Rc<SetGlyph> {
        let is_accented = letter.shape.bounds.y1 > ACCENTED_CAPITAL * letter.shape.font.cap_height
            || letter.text().is_some_and(|text| !text.is_ascii());
        let with_accent = if is_accented { with_accent } else { style.capital };
        let key = (LetterKey::of(letter), style, with_accent);
        if let Some(known) = self.glyphs.get(&key) {
            return known.clone();
        }
        let made = self.make(&key.0.standing_for(letter), style, with_accent);
        self.shapes.insert(Rc::as_ptr(&letter.shape), letter.shape.clone());
        self.glyphs.insert(key, made.clone());
        made
    }

    /// As `Glyph::extent`, or near enough, without fitting an outline.
    pub fn extent(&mut self, letter: &Letter, style: TypeStyle) -> GlyphRoom {
        if style.face == FaceKind::Pins {
            return self.glyph(letter, style, style.capital).extent();
        }
        let lattice = style.lattice(self.darkness);
        let width = letter.bounds().width() * style.stretch() + lattice.spread;
        let span = ((width - lattice.dot) / lattice.column).round().max(0.0) as i32;
        GlyphRoom { span, ..GlyphRoom::default() }
    }

    /// How far its blurred dots are from what they stand for, and how near to another digit.
    pub fn error(&mut self, letter: &Letter, style: TypeStyle) -> f64 {
        let glyph = self.glyph(letter, style, style.capital + style.accent_rows());
        self.outline_error(&glyph, letter, style)
    }

    /// Glyphs of the pin face are measured as they are cut, against their own design.
    fn outline_error(&mut self, glyph: &SetGlyph, letter: &Letter, style: TypeStyle) -> f64 {
        *glyph.error.get_or_init(|| {
            if let Some((design, cut)) = &glyph.cut_from {
                return self.error_of_cut(design, *cut, letter, style);
            }
            let shape = &letter.shape;
            let imprint = || Rc::new(Imprint::of_outline(&shape.outline));
            let ideal = self.imprints.entry(Rc::as_ptr(shape)).or_insert_with(imprint).clone();
            self.measure(&glyph.fitted, &ideal, letter, style)
        })
    }

    fn error_of_cut(&self, design: &Design, cut: PinCut, letter: &Letter, style: TypeStyle) -> f64 {
        let lattice = style.lattice(self.darkness);
        // Dotted stems that are doubled read as well as single ones, but look coarser.
        let shape = if cut.bold && style.is_dotted() {
            self.measure(&design.glyph, design.ideal(false), letter, style) + OTHER_FACE
        } else {
            let upright = recut(&design.glyph, PinCut { italic: false, ..cut }, &lattice);
            self.measure(&upright, design.ideal(cut.bold), letter, style)
        };
        // In five rows a small letter is as tall as a capital, and reads as one.
        let is_small = letter.text().is_some_and(|text| text.contains(char::is_lowercase));
        let as_capital = if style.capital == PIN_SHORT && is_small { 0.5 } else { 0.0 };
        OTHER_FACE + shape + as_capital
    }

    fn measure(&self, glyph: &Fitted, ideal: &Imprint, letter: &Letter, style: TypeStyle) -> f64 {
        let dots = Imprint::of_dots(&glyph.dots, &style.lattice(self.darkness));
        let from_ideal = dots.distance(ideal);
        let claim = letter.text().and_then(|text| text.parse::<char>().ok());
        let Some(own) = self.digits.iter().find(|digit| Some(digit.0) == claim) else {
            return from_ideal;
        };
        let others = self.digits.iter().filter(|digit| digit.0 != own.0);
        let from_other = others.map(|digit| dots.distance(&digit.1)).fold(f64::MAX, f64::min);
        // A wrong digit costs money: it counts from being half as far from its own as from another.
        let doubt = 2.0 * from_ideal.min(dots.distance(&own.1)) - from_other;
        from_ideal + doubt.max(0.0)
    }

    fn make(&mut self, letter: &Letter, style: TypeStyle, with_accent: i32) -> Rc<SetGlyph> {
        let is_seven_pins = style.is_one_pass_of_nine_pins() && style.capital == PIN_CAPITAL;
        let has_pin_rows = style.face == FaceKind::Pins || is_seven_pins;
        let stand_in = has_pin_rows.then(|| self.cut(letter, style, with_accent)).flatten();
        if let Some(stand_in) = stand_in.as_ref()
            && style.face == FaceKind::Pins
        {
            return stand_in.clone();
        }
        let fitted = SetGlyph::new(self.fit(letter, style, with_accent), false, None);
        let Some(stand_in) = stand_in.filter(|glyph| glyph.span() <= fitted.span() + 2) else {
            return fitted;
        };
        // Seven rows cannot hold every outline, such as a looped `g`, and close the loops of many
        // fonts' digits. Mixing faces counts twice.
        let is_lost = letter.is_digit()
            || self.outline_error(&fitted, letter, style)
                > self.outline_error(&stand_in, letter, style) + OTHER_FACE;

        if is_lost { stand_in } else { fitted }
    }

    fn fit(&self, letter: &Letter, style: TypeStyle, with_accent: i32) -> Fitted {
        let mut lattice = style.lattice(self.darkness);
        lattice.spread += if letter.is_thickened { THICKENING } else { 0.0 };
        // With no face to stand in, single rows of nine pins' dots read best where stems are two wide.
        let is_bare = style.is_one_pass_of_nine_pins() && letter.text().is_none();
        lattice.spread += if is_bare { THICKENING } else { 0.0 };
        let [across, _, lean, down, ..] = letter.place.as_coeffs();
        let stretch = style.stretch();
        let place = Affine::new([across * stretch, 0.0, lean * stretch, -down, 0.0, 0.0]);
        let metrics = vertical_metrics(letter, style, with_accent, &lattice);
        fit(&(place * lining(letter) * &letter.shape.outline), &metrics, &lattice)
    }

    fn design(&mut self, text: &str, form: PinForm) -> Option<Rc<Design>> {
        let spell = |form: PinForm| {
            let glyphs = text
                .chars()
                .map(|character| pin_glyph(character, form))
                .collect::<Option<Vec<_>>>()?;
            if let [glyph] = &glyphs[..] {
                return Some(glyph.clone());
            }
            let mut next = 0;
            let origin = |glyph: &Fitted| {
                let own = next;
                next += glyph.dots.width() as i32 + DESIGN.closest;
                own
            };
            let origins: Vec<i32> = glyphs.iter().map(origin).collect();
            Fitted::joined(origins.into_iter().zip(&glyphs))
        };
        let design = || {
            let roomy = spell(PinForm { is_monospaced: form.is_monospaced, ..PinForm::ROOMY })?;
            Some(Rc::new(Design { glyph: spell(form)?, roomy, ideals: Default::default() }))
        };
        self.designs.entry((text.into(), form)).or_insert_with(design).clone()
    }

    /// The pin face's glyph for a letter. Among outlines, it is as wide as its own would be.
    fn cut(&mut self, letter: &Letter, style: TypeStyle, with_accent: i32) -> Option<Rc<SetGlyph>> {
        if letter.advance() <= 0.0 {
            return None;
        }
        let text = letter.text()?;
        let capital = style.capital.min(PIN_CAPITAL);
        // A squashed accent would be lost in rows as fine as 24 pins'.
        let with_accent = style
            .frame
            .head
            .pick(with_accent * capital / style.capital, PinForm::ROOMY.with_accent);
        let has_cell =
            style.face != FaceKind::Pins || letter.advance() >= PIN_CELL * style.stretch();
        let form = PinForm {
            is_monospaced: letter.shape.font.monospaced && has_cell,
            capital,
            with_accent,
        };
        let design = self.design(text, form)?;
        let lattice = style.lattice(self.darkness);
        let bold = style.shows_bold && letter.is_bold();
        let same_cut = TypeStyle { face: FaceKind::Pins, width: 0, shows_bold: false, ..style };
        let spans = self.spans.entry((Rc::as_ptr(&design), bold, same_cut));
        let spans = spans.or_insert_with(|| self::spans(&design.glyph.dots, bold, &lattice));
        let wanted = match style.face {
            FaceKind::Pins => {
                f64::from(design.glyph.dots.width() as i32 - 1) * DESIGN.column * style.stretch()
            }
            _ => letter.bounds().width() * style.stretch() + lattice.spread - lattice.dot,
        };
        // Each stem gains a dot. Where dots are far apart, the paper between stems can spare one.
        let width = design.glyph.dots.width();
        let stems = if width > 8 || (width > 3 && !style.is_dotted()) { 2 } else { 1 };
        let weight = if bold && style.face == FaceKind::Pins { stems * lattice.closest } else { 0 };
        let span =
            ((wanted / lattice.column).round() as i32 + weight).clamp(*spans.start(), *spans.end());
        let cut = PinCut { span, rows: style.capital, bold, italic: letter.is_italic() };
        let key = (Rc::as_ptr(&design), cut, same_cut);
        if let Some(known) = self.cuts.get(&key) {
            return Some(known.clone());
        }
        let fitted = recut(&design.glyph, cut, &lattice);
        let glyph = SetGlyph::new(fitted, form.is_monospaced, Some((design, cut)));
        self.cuts.insert(key, glyph.clone());
        Some(glyph)
    }
}

/// Makes an old-style figure as tall as a capital. In a few rows, its `0` would be an `o`.
fn lining(letter: &Letter) -> Affine {
    let Shape { bounds, font, .. } = &*letter.shape;
    let is_old_style = bounds.y1 < font.x_height.midpoint(font.cap_height);
    if !letter.is_digit() || !is_old_style {
        return Affine::IDENTITY;
    }
    Affine::scale_non_uniform(1.0, font.cap_height / bounds.height())
        * Affine::translate((0.0, -bounds.y0))
}

fn vertical_metrics(
    letter: &Letter,
    style: TypeStyle,
    with_accent: i32,
    lattice: &Lattice,
) -> VerticalMetrics {
    let font = letter.shape.font;
    let scale = letter.scale();
    let share = |height: f64| (f64::from(style.capital) * height / font.cap_height).round() as i32;
    let is_accented = letter.shape.bounds.y1 > ACCENTED_CAPITAL * font.cap_height;
    let limits = style
        .band()
        .map(|(above, below)| (if is_accented { above.max(with_accent) } else { above }, below));
    let below = limits.map_or(i32::MAX, |limits| limits.1);
    // An `e` is three strokes and two gaps, and an ascender must show above it.
    let stroke = lattice.rows_per_dot();
    let short = share(font.x_height).max(2 + 3 * stroke.min(2)).min(style.capital - 1).max(1);
    VerticalMetrics {
        x_height: Zone { height: font.x_height * scale, rows: short },
        capital: Zone { height: font.cap_height * scale, rows: style.capital },
        descent: Zone {
            height: font.descent * scale,
            rows: share(font.descent).clamp(1, below.max(1)),
        },
        limits,
    }
}
