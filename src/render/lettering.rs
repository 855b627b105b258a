//! Sets a line of characters on their cells, in dots or in an outline font.

use super::look::Geometry;
use super::spots::{EM, metrics};
use super::{dot_font, reading};
use crate::error::Result;
use crate::machine::{Character, Face};
use crate::printer::{Length, Typeface, is_box_drawing};
use cairo::{
    Context, FontFace, FontOptions, FontSlant, FontType, FontWeight, Glyph, Matrix, ScaledFont,
    TextCluster, TextClusterFlags, UserFontFace,
};
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::ffi::c_ulong;
use std::rc::Rc;

/// The size at which an outline font's capitals are as tall as a printer's.
const OUTLINE_POINTS: f64 = 10.5;
/// A narrower glyph is centred in its cell, not stretched across it.
const NARROWEST_EMS: f64 = 0.33;
const MEASURING_SIZE: f64 = 1000.0;

type FontName = (&'static str, bool, bool);

/// An installed font, with each character's glyph, and its width and ascent in ems.
struct Outline {
    face: FontFace,
    measurer: ScaledFont,
    glyphs: HashMap<char, Option<(c_ulong, f64, f64)>>,
}

impl Outline {
    fn load((family, bold, italic): FontName) -> Result<Self> {
        let slant = if italic { FontSlant::Italic } else { FontSlant::Normal };
        let face = FontFace::toy_create(
            family,
            slant,
            if bold { FontWeight::Bold } else { FontWeight::Normal },
        )?;
        let size = Matrix::new(MEASURING_SIZE, 0.0, 0.0, MEASURING_SIZE, 0.0, 0.0);
        let measurer = ScaledFont::new(&face, &size, &Matrix::identity(), &FontOptions::new()?)?;
        Ok(Self { face, measurer, glyphs: HashMap::new() })
    }

    /// With no fonts installed cairo offers a scrawl of its own, which counts as none.
    fn glyph(&mut self, character: char) -> Option<(c_ulong, f64, f64)> {
        *self.glyphs.entry(character).or_insert_with(|| {
            let (glyphs, _) =
                self.measurer.text_to_glyphs(0.0, 0.0, &character.to_string()).ok()?;
            let number = glyphs
                .first()
                .map(Glyph::index)
                .filter(|&number| number != 0 && self.measurer.type_() == FontType::FontTypeFt)?;
            let extents = self.measurer.glyph_extents(&glyphs);
            Some((
                number,
                extents.x_advance() / MEASURING_SIZE,
                -extents.y_bearing() / MEASURING_SIZE,
            ))
        })
    }
}

fn font_name(face: &Face) -> FontName {
    let family = match (face.typeface, face.proportional) {
        (Some(Typeface::Sans), true) => "Liberation Sans",
        (_, true) => "Liberation Serif",
        (Some(Typeface::Sans), _) => "DejaVu Sans Mono",
        (Some(Typeface::OcrB), _) => "OCR B",
        (Some(Typeface::OcrA), _) => "OCRA",
        (Some(Typeface::Courier | Typeface::Prestige), _) => "Nimbus Mono PS",
        _ => "Liberation Mono",
    };
    (
        family,
        face.bold || face.double_strike,
        face.italic || face.typeface == Some(Typeface::Script),
    )
}

/// A glyph, and the outline font that it is from with its width and height in points.
struct Placed {
    mark: Character,
    glyph: Glyph,
    font: Option<(FontName, f64, f64)>,
}

pub struct Lettering {
    geometry: Geometry,
    clean: bool,
    dots: Rc<UserFontFace>,
    outlines: HashMap<FontName, Outline>,
}

impl Lettering {
    pub fn new(geometry: Geometry, clean: bool) -> Result<Self> {
        Ok(Self { geometry, clean, dots: dot_font::face()?, outlines: HashMap::new() })
    }

    pub fn paint(&mut self, context: &Context, line: &[Character]) -> Result<()> {
        let placed = reading::with_spaces(line).map(|mark| self.place(&mark));
        let placed: Vec<Placed> = placed.collect::<Result<_>>()?;
        for run in placed.chunk_by(|a, b| a.font == b.font) {
            let (face, across, down) = match run[0].font {
                Some((name, across, down)) => (&self.outlines[&name].face, across, down),
                None => (&**self.dots, EM, EM),
            };
            context.set_font_face(face);
            context.set_font_matrix(Matrix::new(across, 0.0, 0.0, down, 0.0, 0.0));
            let text: String = run.iter().flat_map(|placed| placed.mark.cluster()).collect();
            let glyphs: Vec<Glyph> = run.iter().map(|placed| placed.glyph).collect();
            let bytes = |placed: &Placed| placed.mark.cluster().map(char::len_utf8).sum::<usize>();
            let clusters: Vec<TextCluster> =
                run.iter().map(|placed| TextCluster::new(bytes(placed) as i32, 1)).collect();
            context.show_text_glyphs(&text, &glyphs, &clusters, TextClusterFlags::None)?;
        }
        Ok(())
    }

    fn place(&mut self, mark: &Character) -> Result<Placed> {
        let Character { character, marks, face, .. } = *mark;
        let ((height, raise), baseline) = (metrics(&face), self.geometry.baseline(mark));
        if self.clean
            && marks[0].is_none()
            && !is_box_drawing(character)
            && !face.outline
            && !face.shadow
        {
            let name = font_name(&face);
            let font = match self.outlines.entry(name) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(Outline::load(name)?),
            };
            if let (Some((number, ems, ascent)), Some((_, widest, _))) =
                (font.glyph(character), font.glyph('M'))
            {
                let cell = face.width.in_points();
                let across = match face.proportional {
                    true => cell / ems.max(NARROWEST_EMS),
                    false => cell / widest.max(NARROWEST_EMS),
                };
                let glyph = Glyph::new(
                    number,
                    mark.x.in_points() + (cell - ems * across) / 2.0,
                    baseline - raise,
                );
                // On a form's first line, a capital under an accent is shortened, as a printer's is.
                let room = baseline - raise + self.geometry.top.in_points();
                let down = OUTLINE_POINTS * height;
                let down = if mark.y >= Length::ZERO && down * ascent > room {
                    room / ascent
                } else {
                    down
                };
                return Ok(Placed { mark: *mark, glyph, font: Some((name, across, down)) });
            }
        }
        let number = dot_font::number(mark, &self.geometry, self.clean);
        let glyph = Glyph::new(number, mark.x.in_points(), baseline);
        Ok(Placed { mark: *mark, glyph, font: None })
    }
}
