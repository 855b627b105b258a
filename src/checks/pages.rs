//! PDF and scenes, through the typesetter and the proofreader.

use super::documents::{chosen_settings, prints_soundly};
use crate::layout::impose::impose;
use crate::plan::Planner;
use crate::printer::Repertoire;
use crate::read::pdf::Document;
use crate::scene::Scene;
use crate::scene::testing::{FONTS, Sketch};
use crate::settings::PrintSettings;

/// Between them, they reach each kind of type.
const OPTION_SETS: [&str; 6] = [
    "PageSize=4x3",
    "PageSize=4x3 print-quality=3",
    "PageSize=4x3 print-scaling=none Tints=Print",
    "PageSize=4x3 PdfText=Printer Darkness=Darker",
    "PageSize=3x2 print-quality=5 Tints=Omit",
    "PageSize=3x1 print-quality=3 landscape page-border=single",
];
const TEXTS: [&str; 8] =
    ["-1,250.00", "Total due", "ÉÇ gjy Ã", "i", "24/12/2031", "W W  W", "_.,'", "0 1 2 3 4"];

/// The page's stream prints with no warning from the printer, and takes one form.
fn sets_soundly(mut scene: Scene, settings: &PrintSettings) {
    let model = &settings.target.model;
    let repertoire = Repertoire::new(model, &settings.preferences.code_pages);
    let typesetter = settings.typesetter(&repertoire);
    typesetter.choose_tints(&mut scene);
    let page = typesetter.set(impose(vec![scene], &settings.imposition, &settings.target)).page;
    let mut planner = Planner::new(model, &settings.preferences);
    let mut stream = Vec::new();
    assert!(planner.page(&page, &[], &mut stream).is_ok());
    assert!(planner.finish(&mut stream).is_ok());
    prints_soundly(&stream, 1, settings);
}

/// The first two bytes choose a model and its options. The rest is a PDF.
pub fn pdf(data: &[u8]) {
    let Some((settings, file)) = chosen_settings(data, &OPTION_SETS) else { return };
    let Ok(document) = Document::open(file.to_vec()) else { return };
    if let Some(reading) = document.reader().read(0) {
        sets_soundly(reading.scene, &settings);
    }
}

/// The same, where each further five bytes draw something.
pub fn scene(data: &[u8]) {
    const MOST_THINGS: usize = 60;
    let Some((settings, things)) = chosen_settings(data, &OPTION_SETS) else { return };
    let draw = |page: Sketch, &[kind, x, y, size, look]: &[u8; 5]| {
        let x = f64::from(x) * 1.2 - 10.0;
        let y = f64::from(y) * 0.9 - 5.0;
        let size = f64::from(size).powi(2) / 900.0 + 0.1;
        let bar = |page: Sketch, at: u8| {
            let left = x + f64::from(at) * size / 2.0;
            page.fill(
                [left, y, left + size / 10.0 * f64::from(1 + (at ^ look) % 4), y + 20.0],
                u8::MAX,
            )
        };
        match kind % 8 {
            0 => page.fill([x, y, x + size * 5.0, y + size], look),
            1 => page.fill([x, y, x + 0.5, y + size * 3.0], look),
            2 => page.fill([x, y, x + size * 5.0, y + 0.5], look),
            3 => (0..16).fold(page, bar),
            4 => page.in_font(FONTS[usize::from(look) % FONTS.len()]).turned(kind / 64),
            _ => page.write_in(look, (x, y), size, TEXTS[usize::from(kind / 8) % TEXTS.len()]),
        }
    };
    let page = things.as_chunks().0.iter().take(MOST_THINGS).fold(Sketch::new(288.0, 216.0), draw);
    sets_soundly(page.scene(), &settings);
}
