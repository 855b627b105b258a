//! Draws the value of a form's field, where the file holds no current picture of it.

use super::standard_fonts::standard_glyphs;
use crate::fonts::Shaper;
use crate::scene::{Brush, Drawn, EM, FontTraits, Letter, Rule, Shape};
use hayro_interpret::RectExt;
use hayro_interpret::hayro_syntax::object::{self, Array, Dict, Name, Object};
use kurbo::{Affine, BezPath, Rect, Size};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

const MULTILINE: u32 = 1 << 12;
const PASSWORD: u32 = 1 << 13;
const COMB: u32 = 1 << 24;
/// Points between a field's edge and its text.
const PADDING: f64 = 2.0;
/// The sizes that a field of automatic size tries, in points.
const SIZES: [f64; 9] = [12.0, 11.0, 10.0, 9.0, 8.0, 7.0, 6.0, 5.0, 4.0];
/// In ems: from line to line, and a space of a font that is not monospaced.
const LEADING: f64 = 1.15;
const SPACE: f64 = 0.278;
/// What PDF's own encoding has from 0x80 on, up to where it agrees with Latin-1.
const UPPER_CODES: &str = "•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\u{FFFD}€";
/// A field's parents are followed no further.
const DEEPEST: usize = 32;

fn text_of(object: Object) -> Option<String> {
    let bytes = match object {
        Object::String(text) => text.as_bytes().to_vec(),
        Object::Stream(stream) => stream.decoded_data().ok()?.into_owned(),
        Object::Number(number) => return Some(number.as_f64().to_string()),
        Object::Array(items) => {
            let strings = items.iter::<object::String>().map(Object::String);
            return Some(strings.filter_map(text_of).collect::<Vec<_>>().join("\n"));
        }
        _ => return None,
    };
    let character = |&byte: &u8| {
        let upper = byte.checked_sub(0x80).and_then(|at| UPPER_CODES.chars().nth(at.into()));
        upper.unwrap_or(byte.into())
    };
    Some(match encoding_rs::Encoding::for_bom(&bytes) {
        Some((encoding, _)) => encoding.decode(&bytes).0.into_owned(),
        None => bytes.iter().map(character).collect(),
    })
}

/// A field of text or of choices, as one place on the page shows it.
pub struct Widget<'a> {
    /// The widget, its parents, and last the form, from each of which it takes what it lacks.
    ancestry: Vec<Dict<'a>>,
}

impl<'a> Widget<'a> {
    pub fn of(widget: &Dict<'a>, form: &Dict<'a>) -> Option<Self> {
        let parents =
            std::iter::successors(Some(widget.clone()), |field| field.get::<Dict>(b"Parent"));
        let field = Self { ancestry: parents.take(DEEPEST).chain([form.clone()]).collect() };
        let kind = field.ancestry.iter().find_map(|dict| dict.get::<Name>(b"FT"))?;
        matches!(&*kind, b"Tx" | b"Ch").then_some(field)
    }

    fn entry(&self, key: &[u8]) -> Option<Object<'a>> {
        self.ancestry.iter().find_map(|dict| dict.get::<Object>(key))
    }

    fn number(&self, key: &[u8]) -> u32 {
        self.ancestry.iter().find_map(|dict| dict.get::<u32>(key)).unwrap_or(0)
    }

    /// As a viewer shows it.
    pub fn value(&self) -> String {
        let value = self.entry(b"V").and_then(text_of).unwrap_or_default();
        if self.number(b"Ff") & PASSWORD != 0 {
            return "*".repeat(value.chars().count());
        }
        // A choice may be stored under another name than it is shown by.
        let choices = self.entry(b"Opt").and_then(Object::into_array).unwrap_or_default();
        let shown = |choice: Object| {
            let mut names = choice.into_array()?.iter::<Object>().filter_map(text_of);
            names.next().filter(|stored| *stored == value).and_then(|_| names.next())
        };
        choices.iter::<Object>().find_map(shown).unwrap_or_else(|| value.clone())
    }

    /// The standard font that is most like its own, and its size, if that is not automatic.
    fn font(&self) -> (&'static str, Option<f64>) {
        let appearance = self.entry(b"DA").and_then(text_of).unwrap_or_default();
        let words: Vec<&str> = appearance
            .split(|c: char| c.is_whitespace() || c == '/')
            .filter(|word| !word.is_empty())
            .collect();
        let chosen = words.windows(3).rfind(|three| three[2] == "Tf").unwrap_or(&["", ""]);
        let fonts = self
            .entry(b"DR")
            .and_then(Object::into_dict)
            .and_then(|resources| resources.get::<Dict>(b"Font"));
        let full_name =
            fonts.and_then(|fonts| fonts.get::<Dict>(chosen[0])?.get::<Name>(b"BaseFont"));
        let name = full_name
            .map_or(chosen[0].into(), |name| String::from_utf8_lossy(&name).into_owned())
            .to_lowercase();
        let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
        let [light, bold] = if has(&["cour", "mono", "cobo"]) {
            ["Courier", "Courier-Bold"]
        } else if has(&["times", "tiro", "tibo"]) {
            ["Times-Roman", "Times-Bold"]
        } else {
            ["Helvetica", "Helvetica-Bold"]
        };
        let is_bold = has(&["bold", "hebo", "tibo", "cobo"]);
        (
            if is_bold { bold } else { light },
            chosen[1].parse().ok().filter(|&size: &f64| size > 0.0),
        )
    }

    fn looks(&self) -> Dict<'a> {
        self.ancestry[0].get::<Dict>(b"MK").unwrap_or_default()
    }

    /// Its size, and the transform to the page's own space from its top left corner, with y down.
    fn frame(&self) -> Option<(Size, Affine)> {
        let area = self.ancestry[0].get::<object::Rect>(b"Rect")?.to_kurbo().abs();
        let quarters = self.looks().get::<i32>(b"R").unwrap_or(0) / 90;
        let size =
            if quarters % 2 == 0 { area.size() } else { Size::new(area.height(), area.width()) };
        let turn = Affine::rotate(f64::from(quarters) * std::f64::consts::FRAC_PI_2);
        Some((
            size,
            Affine::translate(area.center().to_vec2())
                * turn
                * Affine::FLIP_Y
                * Affine::translate(size.to_vec2() / -2.0),
        ))
    }

    /// The frame that the file asks for. `to_scene` leads from the page's own space.
    pub fn border(&self, to_scene: Affine) -> Vec<Drawn> {
        let has_colour = self
            .looks()
            .get::<Array>(b"BC")
            .is_some_and(|colour| colour.raw_iter().next().is_some());
        if !has_colour {
            return Vec::new();
        }
        let Some((size, place)) = self.frame() else { return Vec::new() };
        let area = (to_scene * place).transform_rect_bbox(size.to_rect());
        Rule::frame(area, 1.0).map(|rule| Drawn::Fill(rule.as_fill(u8::MAX))).into()
    }
}

/// Glyphs with their origins, in ems from where the text starts. Spaces take room and have none.
#[derive(Default)]
struct WidgetText {
    glyphs: Vec<(Rc<Shape>, f64)>,
    width: f64,
}

#[derive(Default)]
pub struct FieldWriter {
    fonts: HashMap<&'static str, BTreeMap<char, Rc<Shape>>>,
    shaper: Shaper,
    pub lacks_a_character: bool,
}

impl FieldWriter {
    fn text(&mut self, text: &str, font: &'static str) -> WidgetText {
        let glyphs = self.fonts.entry(font).or_insert_with(|| standard_glyphs(font));
        let space = glyphs
            .get(&'0')
            .filter(|zero| zero.font.monospaced)
            .map_or(SPACE, |zero| zero.advance / EM);
        let characters: Vec<char> = text.chars().collect();
        let is_western =
            |character: &char| character.is_whitespace() || glyphs.contains_key(character);
        let mut set = WidgetText::default();
        for run in characters.chunk_by(|a, b| is_western(a) == is_western(b)) {
            if is_western(&run[0]) {
                for character in run {
                    let glyph = glyphs.get(character);
                    set.glyphs.extend(glyph.map(|glyph| (glyph.clone(), set.width)));
                    set.width += glyph.map_or(space, |glyph| glyph.advance / EM);
                }
            } else if let Some(shape) = in_system_font(run, &mut self.shaper) {
                let advance = shape.advance / EM;
                set.glyphs.push((Rc::new(shape), set.width));
                set.width += advance;
            } else {
                self.lacks_a_character = true;
            }
        }
        set
    }

    /// Broken between words, where it is wider than so many ems.
    fn lines(&mut self, value: &str, font: &'static str, width: f64) -> Vec<WidgetText> {
        let mut lines = Vec::new();
        for paragraph in value.replace("\r\n", "\n").split(['\r', '\n']) {
            let mut line = String::new();
            for word in paragraph.split_inclusive(' ') {
                if !line.is_empty()
                    && self.text(&format!("{line}{}", word.trim_end()), font).width > width
                {
                    lines.push(self.text(std::mem::take(&mut line).trim_end(), font));
                }
                line.push_str(word);
            }
            lines.push(self.text(&line, font));
        }
        lines
    }

    /// A value that is too long for its field is set smaller, since a cut figure is a wrong one.
    pub fn write(&mut self, field: &Widget, to_scene: Affine) -> Vec<Drawn> {
        let Some((size, place)) = field.frame() else { return Vec::new() };
        let inside = size.to_rect().inflate(-PADDING, 0.0);
        let (font, named_size) = field.font();
        let value = field.value();
        let flags = field.number(b"Ff");
        let cells = if flags & COMB != 0 { field.number(b"MaxLen") as usize } else { 0 };
        let is_multiline = flags & MULTILINE != 0;
        let mut em = 0.0;
        let mut lines = Vec::new();
        for tried in named_size
            .into_iter()
            .chain(SIZES.into_iter().filter(|&size| named_size.is_none_or(|named| size < named)))
        {
            em = tried;
            lines = if is_multiline {
                self.lines(&value, font, inside.width() / em)
            } else {
                vec![self.text(&value, font)]
            };
            let is_low = (lines.len() == 1 && named_size.is_some())
                || lines.len() as f64 * LEADING * em <= size.height;
            if is_low && lines.iter().all(|line| line.width * em <= inside.width()) {
                break;
            }
        }
        let in_middle = size.height.midpoint(em * FontTraits::default().cap_height / EM);
        let share_before = f64::from(field.number(b"Q").min(2)) / 2.0;
        let mut placed: Vec<(WidgetText, Rect, f64, f64)> = Vec::new();
        if cells >= value.chars().count().max(1) {
            let cell = size.width / cells as f64;
            let first = (share_before * (cells - value.chars().count()) as f64).floor();
            for (at, character) in value.chars().enumerate() {
                let left = (first + at as f64) * cell;
                placed.push((
                    self.text(&character.to_string(), font),
                    Rect { x0: left, x1: left + cell, ..inside },
                    0.5,
                    in_middle,
                ));
            }
        } else {
            let baseline =
                |at: usize| if is_multiline { em * (1.0 + LEADING * at as f64) } else { in_middle };
            placed.extend(
                lines
                    .into_iter()
                    .enumerate()
                    .map(|(at, line)| (line, inside, share_before, baseline(at))),
            );
        }
        let letters = placed.into_iter().flat_map(|(text, room, share_before, baseline)| {
            let start = room.x0 + share_before * (room.width() - text.width * em);
            let own =
                move |x: f64| Affine::new([em / EM, 0.0, 0.0, -em / EM, start + x * em, baseline]);
            text.glyphs
                .into_iter()
                .map(move |(shape, x)| Letter::new(shape, to_scene * place * own(x)))
        });
        letters.map(|letter| Drawn::Glyph(letter, Brush::flat(u8::MAX))).collect()
    }
}

/// Characters of another script, shaped together.
fn in_system_font(characters: &[char], shaper: &mut Shaper) -> Option<Shape> {
    let font = shaper.font_for(*characters.first()?)?;
    if !characters.iter().all(|&character| shaper.has(font, character)) {
        return None;
    }
    let phrase = shaper.shape(font, &String::from_iter(characters));
    let mut outline = BezPath::new();
    for glyph in &phrase.glyphs {
        outline.extend(
            Affine::scale(EM)
                * Affine::translate((glyph.x, glyph.y))
                * shaper.outline(font, glyph.glyph),
        );
    }
    Some(Shape {
        is_intricate: true,
        ..Shape::new(outline, phrase.ems * EM, FontTraits::default())
    })
}
