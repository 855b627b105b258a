//! The glyphs of the fonts that every PDF may use without holding them.

use super::recorder::SceneRecorder;
use crate::scene::{Drawn, Shape};
use hayro_interpret::hayro_syntax::Pdf;
use hayro_interpret::{Context, InterpreterCache, InterpreterSettings, interpret_page};
use kurbo::{Affine, Rect};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The Western characters of a font such as `Helvetica-Bold`. The library hands them out only as a
/// page shows them.
pub fn standard_glyphs(name: &str) -> BTreeMap<char, Rc<Shape>> {
    let codes: String = (b'!'..=u8::MAX).map(|code| format!("{code:02x}")).collect();
    let contents = format!("BT /F 1 Tf <{codes}> Tj ET");
    let file = format!(
        "%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n2 0 obj <</Type/Pages/Count 1/Kids[3 0 R]>> endobj\n\
         3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 999 9]/Contents 4 0 R/Resources<</Font<</F<</Type/Font\
         /Subtype/Type1/BaseFont/{name}/Encoding/WinAnsiEncoding>>>>>>>> endobj\n\
         4 0 obj <</Length {}>> stream\n{contents}\nendstream endobj\ntrailer <</Root 1 0 R>>\n",
        contents.len()
    );
    let Ok(pdf) = Pdf::new(file.into_bytes()) else { return BTreeMap::new() };
    let cache = InterpreterCache::new();
    let area = Rect::new(-9.0, -9.0, 999.0, 9.0);
    let mut recorder = SceneRecorder::new(area, Rc::default());
    for page in pdf.pages().iter() {
        let settings = InterpreterSettings::default();
        let mut context = Context::new(Affine::IDENTITY, area, &cache, page.xref(), settings);
        interpret_page(page, &mut context, &mut recorder);
    }
    let glyph = |drawn: Drawn| match drawn {
        Drawn::Glyph(letter, _) => Some((letter.shape.text.as_ref()?.parse().ok()?, letter.shape)),
        Drawn::Fill(_) => None,
    };
    recorder.finish(None).0.into_iter().filter_map(glyph).collect()
}
