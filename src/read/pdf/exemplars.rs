//! What Western characters look like, from the library's own standard fonts.

use super::recorder::Recorder;
use crate::fonts::Exemplars;
use crate::scene::Drawn;
use hayro::hayro_interpret::{Context, InterpreterCache, InterpreterSettings, interpret_page};
use hayro::hayro_syntax::Pdf;
use kurbo::{Affine, Rect};
use std::sync::LazyLock;

/// Each with how far its stems lean.
const STYLES: [(&str, f64); 7] = [
    ("Helvetica", 0.0),
    ("Helvetica-Bold", 0.0),
    ("Times-Roman", 0.0),
    ("Times-Bold", 0.0),
    ("Times-Italic", 0.27),
    ("Courier", 0.0),
    ("Courier-Bold", 0.0),
];

pub fn exemplars() -> &'static Exemplars {
    static KNOWN: LazyLock<Exemplars> = LazyLock::new(|| {
        let mut exemplars = Exemplars::default();
        STYLES.into_iter().for_each(|(name, lean)| add_style(&mut exemplars, name, lean));
        exemplars
    });
    &KNOWN
}

/// The library hands out those fonts' glyphs only as a page shows them.
fn add_style(exemplars: &mut Exemplars, name: &str, lean: f64) {
    let codes: String = (b'!'..=u8::MAX).map(|code| format!("{code:02x}")).collect();
    let contents = format!("BT /F 1 Tf <{codes}> Tj ET");
    let file = format!(
        "%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n2 0 obj <</Type/Pages/Count 1/Kids[3 0 R]>> endobj\n\
         3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 999 9]/Contents 4 0 R/Resources<</Font<</F<</Type/Font\
         /Subtype/Type1/BaseFont/{name}/Encoding/WinAnsiEncoding>>>>>>>> endobj\n\
         4 0 obj <</Length {}>> stream\n{contents}\nendstream endobj\ntrailer <</Root 1 0 R>>\n",
        contents.len()
    );
    let Ok(pdf) = Pdf::new(file.into_bytes()) else { return };
    let (cache, area) = (InterpreterCache::new(), Rect::new(-9.0, -9.0, 999.0, 9.0));
    let mut recorder = Recorder::new(area);
    for page in pdf.pages().iter() {
        let mut context = Context::new(
            Affine::IDENTITY,
            area,
            &cache,
            page.xref(),
            InterpreterSettings::default(),
        );
        interpret_page(page, &mut context, &mut recorder);
    }
    for drawn in recorder.finish(None).0 {
        if let Drawn::Glyph(letter, _) = drawn
            && let Some(character) = letter.shape.text.as_ref().and_then(|text| text.parse().ok())
        {
            exemplars.add(
                character,
                &(Affine::skew(-lean, 0.0) * &letter.shape.outline),
                letter.shape.font.cap_height,
            );
        }
    }
}
