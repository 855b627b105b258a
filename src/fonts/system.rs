//! The fonts that are installed. They are looked through only when a document needs one.

use fontdb::{Database, FaceInfo, Stretch, Style, Weight};
use skrifa::{FontRef, MetadataProvider};
use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

static INSTALLED: LazyLock<Database> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    fonts
});

pub struct Wanted<'a> {
    /// As a PDF names it: `Arial-BoldMT`, `Verdana,Italic`.
    pub name: &'a str,
    /// Families to try after that, best first.
    pub families: &'a [&'a str],
    /// Characters that it must have. If there are any, a font of any family that has them will do.
    pub characters: &'a str,
    pub bold: bool,
    pub italic: bool,
}

pub struct FontFile {
    pub data: Vec<u8>,
    /// Which of the fonts in a collection.
    pub index: u32,
}

fn simplified(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_lowercase()
}

pub fn find_font(wanted: &Wanted) -> Option<FontFile> {
    let own_family = simplified(wanted.name.split(['-', ',']).next().unwrap_or_default());
    let families: Vec<String> = [own_family]
        .into_iter()
        .chain(wanted.families.iter().map(|name| simplified(name)))
        .collect();
    let rank = |face: &FaceInfo| {
        let is_in = |family: &String| {
            !family.is_empty() && face.families.iter().any(|own| simplified(&own.0) == *family)
        };
        let family = families
            .iter()
            .position(is_in)
            .or((!wanted.characters.is_empty()).then_some(families.len()))?;
        let weight = if wanted.bold { Weight::BOLD } else { Weight::NORMAL };
        let is_odd_width = face.stretch != Stretch::Normal;
        Some((
            family,
            (face.style != Style::Normal) != wanted.italic,
            is_odd_width,
            face.weight.0.abs_diff(weight.0),
        ))
    };
    let mut ranked: Vec<_> = INSTALLED
        .faces()
        .filter_map(|face| Some((rank(face)?, &face.post_script_name, face.id)))
        .collect();
    ranked.sort_unstable();
    ranked.into_iter().find_map(|(_, _, id)| {
        INSTALLED.with_face_data(id, |data, index| {
            let font = FontRef::from_index(data, index).ok()?;
            // Colour emoji have no outlines.
            let outline = |character| font.outline_glyphs().get(font.charmap().map(character)?);
            let has_all = wanted.characters.chars().all(|character| outline(character).is_some());
            has_all.then(|| FontFile { data: data.to_vec(), index })
        })?
    })
}

/// Quicker than a search that fails, from the second time on.
pub fn is_in_some_font(character: char) -> bool {
    static COVERED: LazyLock<HashSet<u32>> = LazyLock::new(|| {
        let codes = |data: &[u8], index: u32| {
            let font = FontRef::from_index(data, index).ok()?;
            font.outline_glyphs().format()?;
            Some(font.charmap().mappings().map(|mapping| mapping.0).collect::<Vec<u32>>())
        };
        let of_face = |face: &FaceInfo| INSTALLED.with_face_data(face.id, codes)?;
        INSTALLED.faces().filter_map(of_face).flatten().collect()
    });
    COVERED.contains(&character.into())
}

/// What each glyph of a font stands for, by its own `cmap`. Where several characters share a
/// glyph, the lowest.
pub fn characters_by_glyph(font: &[u8]) -> HashMap<u32, char> {
    let mut characters = HashMap::new();
    let Ok(font) = FontRef::from_index(font, 0) else { return characters };
    for (code, glyph) in font.charmap().mappings() {
        if let Some(character) = char::from_u32(code).filter(|character| !character.is_control()) {
            characters.entry(glyph.to_u32()).or_insert(character);
        }
    }
    characters
}
