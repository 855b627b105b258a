//! A printer's stream into preview files. The stream is run once to measure it, once to draw it.

use super::survey::{NARROW_CARRIAGE, Survey, run, survey};
use crate::error::Result;
use crate::job::spool::Spool;
use crate::machine::Sheet;
use crate::printer::{Length, Paper};
use crate::render::{Finished, Geometry, Renderer, Stationery};
use crate::settings::PreviewSettings;

pub const MOST_PAGES: u64 = 20_000;
const WIDE_FORM: Length = Length::fraction(119, 8);
const TRACTOR_STRIP: Length = Length::fraction(1, 2);

/// Where preview files go.
pub trait Destination {
    /// Called once, before anything is drawn.
    fn expect(&mut self, pages: u64) -> Result<()>;
    /// `number` is given if there is a file for each of several pages.
    fn deliver(&mut self, file: Finished, number: Option<u64>) -> Result<()>;
    fn page_done(&mut self) {}
}

/// Paper wide enough for all the ink.
fn geometry(survey: &Survey, settings: &PreviewSettings) -> Geometry {
    let (model, mut paper) = (&survey.model, settings.paper);
    let holds_ink = |paper: &Paper| paper.side_margin(model) + survey.ink_width <= paper.width;
    if !holds_ink(&paper) {
        if settings.paper_is_known {
            log::warn!(
                "the print is {} wide and runs off the paper; the preview's page is widened to show it",
                survey.ink_width
            );
        }
        paper.width =
            if model.carriage > NARROW_CARRIAGE { WIDE_FORM } else { Paper::default().width };
    }
    let (mut width, mut left) = (paper.width, paper.side_margin(model));
    if settings.look.stationery != Stationery::Plain && left < TRACTOR_STRIP {
        (width, left) = (width + TRACTOR_STRIP * 2, left + TRACTOR_STRIP);
    }
    Geometry { head: model.head, width, left, top: paper.top_margin() }
}

pub fn preview(
    source: &mut Spool,
    settings: &PreviewSettings,
    destination: &mut dyn Destination,
) -> Result<()> {
    let survey = survey(source, settings, MOST_PAGES)?;
    survey.summary.warnings.iter().for_each(|warning| log::warn!("{warning}"));
    let shown = if settings.keep_blank_forms { 0..survey.forms } else { survey.inked.clone() };
    let pages = shown.end - shown.start;
    destination.expect(pages.max(1))?;
    let mut renderer = Renderer::new(&settings.look, geometry(&survey, settings))?;
    let mut draw = |sheet: &Sheet, number: u64| {
        if let Some(file) = renderer.page(sheet)? {
            destination.deliver(file, (pages > 1).then_some(number))?;
        }
        destination.page_done();
        Ok(())
    };
    let mut form = 0;
    run(source, &survey.model, &survey.panel, |sheet| {
        form += 1;
        if shown.contains(&(form - 1)) { draw(&sheet, form - shown.start) } else { Ok(()) }
    })?;
    if pages == 0 {
        log::warn!("the stream prints nothing; the preview is one blank form");
        draw(&Sheet { length: settings.paper.length, ..Sheet::default() }, 1)?;
    }
    renderer.finish()?.map_or(Ok(()), |file| destination.deliver(file, None))
}
