//! Sets a line in the style that was chosen for it.

use super::candidates::most_faithful;
use super::choices::Typesetter;
use super::costs::Candidate;
use super::dots::PageDots;
use super::frame::PageBitmap;
use super::glyphs::{GlyphCache, SetGlyph};
use super::leading::{BaselineRow, rows_with_accent};
use super::lines::Line;
use super::rooms::Bounded;
use super::styles::{FaceKind, TypeStyle};
use super::{printer_type, spacing};
use crate::fonts::Fitted;
use crate::page::{Area, Run};
use crate::printer::Quality;
use crate::scene::{Heading, Letter};

/// A line as it will print.
#[derive(Default)]
pub struct SetLine {
    pub runs: Vec<Run>,
    /// For each field, where its ink is on the page.
    pub areas: Vec<Area>,
    parts: Vec<PageBitmap>,
    passes: i32,
    /// The page's first row under the baseline, if that is level.
    descent: Option<i32>,
}

impl SetLine {
    pub fn add_to(&self, page: &mut PageDots) {
        for part in &self.parts {
            page.add(part, self.passes, self.descent);
        }
    }
}

pub struct Setter<'a> {
    typesetter: &'a Typesetter<'a>,
    pub glyphs: GlyphCache,
}

impl<'a> Setter<'a> {
    pub fn new(typesetter: &'a Typesetter<'a>) -> Self {
        let kept = typesetter.kept_glyphs.take().filter(|glyphs| !glyphs.is_full());
        let glyphs = kept.unwrap_or_else(|| GlyphCache::new(typesetter.picture.darkness));
        Self { typesetter, glyphs }
    }

    /// Leaves its glyphs for the next page.
    pub fn finish(self) {
        self.typesetter.kept_glyphs.set(Some(self.glyphs));
    }

    /// The closest that a line's longer fields would set their letters, in the pin face.
    pub fn letter_gap(&mut self, line: &Line, chosen: &Candidate) -> Option<i32> {
        let fields = line.fields.iter().zip(&chosen.field_styles);
        let gaps = fields.filter_map(|(bounded, &style)| {
            spacing::letter_gap(bounded, style, |letter| self.glyphs.extent(letter, style))
        });
        gaps.min()
    }

    /// `letter_gap` is its paragraph's.
    pub fn set(&mut self, line: &Line, chosen: &Candidate, letter_gap: Option<i32>) -> SetLine {
        let Candidate { style, baseline_row, .. } = *chosen;
        let FaceKind::Printer(font) = style.face else {
            // The words of a widely justified line each keep their place, and closing them up leaves holes.
            let letter_gap = if line.fields.len() == 1 { letter_gap } else { None };
            return self.in_dots(line, style, baseline_row, &chosen.field_styles, letter_gap);
        };
        let model = self.typesetter.model;
        let y =
            (style.row_step() * (baseline_row.row - style.capital)).round_to(model.exact_feed());
        let mut set = SetLine::default();
        for bounded in &line.fields {
            let runs = printer_type::runs(bounded, font, self.typesetter).unwrap_or_default();
            let across = runs.first().zip(runs.last()).map(|(first, last)| first.x..last.end());
            set.areas.push(Area::new(across.unwrap_or_default(), y..y + model.head.baseline()));
            set.runs.extend(runs.into_iter().map(|run| Run { y, ..run }));
        }
        set
    }

    /// The safe way: the page's own outlines, each where it is drawn.
    pub fn as_drawn(&mut self, line: &Line) -> SetLine {
        let style = most_faithful(line);
        self.in_dots(line, style, BaselineRow::as_drawn(line, style), &[], None)
    }

    /// The fields that have a style of their own are spaced anew in it.
    fn in_dots(
        &mut self,
        line: &Line,
        style: TypeStyle,
        baseline_row: BaselineRow,
        field_styles: &[TypeStyle],
        letter_gap: Option<i32>,
    ) -> SetLine {
        let is_level = style.frame.heading == Heading::Right;
        let passes = style.density.passes;
        let mut set =
            SetLine { passes, descent: is_level.then_some(baseline_row.row), ..SetLine::default() };
        let most_with_accent = self.most_with_accent(line, style);
        for (at, bounded) in line.fields.iter().enumerate() {
            let own = field_styles.get(at).copied();
            let with_accent =
                rows_with_accent(bounded, baseline_row.row, style).min(most_with_accent);
            let whole = self
                .field(bounded, own.unwrap_or(style), with_accent, own.is_some(), letter_gap)
                .unwrap_or_default();
            let on_page = |rows: std::ops::Range<i32>| {
                let dots = whole.dots.rows(rows.start as usize..rows.end as usize);
                let top = baseline_row.row - whole.rise + rows.start;
                let mut part = style.frame.to_page(&dots, whole.left, top, style.density);
                part.dots.remove_neighbours();
                part
            };
            let height = whole.dots.height() as i32;
            let all = on_page(0..height);
            set.areas.push(all.area(style.frame.head, passes));
            // Accents that rise out of the band stand apart from their letters, so they take a
            // pass of their own, which need not line up exactly.
            let accents = match style.band() {
                Some((above, _)) if is_level && passes == 1 => whole.rise - above,
                _ => 0,
            };
            if accents > 0 && height > style.frame.head.band_pins() {
                set.parts.extend([on_page(0..accents), on_page(accents..height)]);
            } else {
                set.parts.push(all);
            }
        }
        set
    }

    /// Accents are worth a pass of their own only on nine pins, and not in a draft.
    fn most_with_accent(&mut self, line: &Line, style: TypeStyle) -> i32 {
        let head = style.frame.head;
        let has_own_pass = head.is_coarse() && self.typesetter.picture.quality != Quality::Draft;
        if has_own_pass || style.band().is_none() || style.frame.heading.is_sideways() {
            return i32::MAX;
        }
        let descent = |letter: &Letter| {
            let fitted = &self.glyphs.glyph(letter, style, style.capital).fitted;
            fitted.dots.inked_rows().map_or(0, |rows| rows.end as i32 - fitted.rise)
        };
        let deepest = line.letters().map(descent).max().unwrap_or(0).max(0);
        (head.band_pins() * style.density.passes - deepest).max(style.capital)
    }

    fn field(
        &mut self,
        bounded: &Bounded,
        style: TypeStyle,
        with_accent: i32,
        is_respaced: bool,
        letter_gap: Option<i32>,
    ) -> Option<Fitted> {
        let letters = bounded.field.letters.iter();
        let glyphs: Vec<_> =
            letters.map(|letter| self.glyphs.glyph(letter, style, with_accent)).collect();
        let mut each = glyphs.iter().map(|glyph| glyph.extent());
        let slots = spacing::slots(bounded, style, letter_gap, |_| each.next().unwrap_or_default());
        // Fitted outlines can come out a column wider than the search took them to be.
        let respaced = |closer: i32| spacing::within_room(&slots, bounded, style, closer);
        let spaced = if is_respaced { (0..=1).find_map(respaced) } else { None };
        let columns = spaced.unwrap_or_else(|| spacing::as_drawn(&slots, bounded, style)).columns;
        fn origin<'a>((column, glyph): (&i32, &'a std::rc::Rc<SetGlyph>)) -> (i32, &'a Fitted) {
            (column - glyph.fitted.left, &glyph.fitted)
        }
        Fitted::joined(columns.iter().zip(&glyphs).map(origin))
    }
}
