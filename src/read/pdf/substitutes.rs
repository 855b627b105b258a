//! Fonts for a PDF that only names its own.

use crate::fonts::{FontFile, Wanted, find_font};
use hayro_interpret::FontResolverFn;
use hayro_interpret::font::{FallbackFontQuery, FontData, FontQuery, StandardFont};
use hayro_interpret::hayro_cmap::CidFamily;
use std::sync::Arc;

const SANS: &[&str] = &["Liberation Sans", "DejaVu Sans", "Noto Sans"];
const SERIF: &[&str] = &["Liberation Serif", "DejaVu Serif", "Noto Serif"];
const MONOSPACED: &[&str] = &["Liberation Mono", "DejaVu Sans Mono", "Noto Sans Mono"];

/// Which fonts stand in for Helvetica, Times and Courier.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Substitutes {
    /// The library's, which load at once but have only Western letters.
    BuiltIn,
    Installed,
}

pub fn resolver(substitutes: Substitutes) -> FontResolverFn {
    Arc::new(move |query| {
        let (standard, named) = match query {
            FontQuery::Standard(font) => (*font, None),
            FontQuery::Fallback(query) => (query.pick_standard_font(), as_named(query)),
        };
        let installed = match named {
            None if substitutes == Substitutes::Installed => like(standard),
            _ => named,
        };
        Some(installed.map_or_else(
            || standard.get_font_data(),
            |font| (Arc::new(font.data) as FontData, font.index),
        ))
    })
}

/// The font itself, or for an East Asian one any that has its script and the digits.
fn as_named(query: &FallbackFontQuery) -> Option<FontFile> {
    let (families, characters): (&[&str], _) = match query
        .character_collection
        .as_ref()
        .map(|set| &set.family)
    {
        Some(CidFamily::AdobeGB1) => {
            (&["Noto Sans CJK SC", "WenQuanYi Zen Hei", "WenQuanYi Micro Hei"], "货5")
        }
        Some(CidFamily::AdobeCNS1) => {
            (&["Noto Sans CJK TC", "WenQuanYi Zen Hei", "WenQuanYi Micro Hei"], "貨5")
        }
        Some(CidFamily::AdobeJapan1) => (&["Noto Sans CJK JP", "IPAGothic", "VL Gothic"], "貨の5"),
        Some(CidFamily::AdobeKorea1) => (&["Noto Sans CJK KR", "NanumGothic", "UnDotum"], "한5"),
        _ => (&[], ""),
    };
    let name = query.post_script_name.as_deref().unwrap_or_default();
    find_font(&Wanted { name, families, characters, bold: query.is_bold, italic: query.is_italic })
}

fn like(font: StandardFont) -> Option<FontFile> {
    let name = font.postscript_name();
    let families = [("Helvetica", SANS), ("Times", SERIF), ("Courier", MONOSPACED)];
    let families = families.into_iter().find(|family| name.starts_with(family.0))?.1;
    let bold = name.contains("Bold");
    let italic = name.contains("Italic") || name.contains("Oblique");
    find_font(&Wanted { name: "", families, characters: "", bold, italic })
}
