//! A printer's stream into preview files. The stream is run once to measure it, once to draw it.

use super::placing::placed;
use crate::files::Spool;
use crate::machine::Sheet;
use crate::printer::{Length, Paper};
use crate::render::{Finished, Geometry, Renderer, Stationery};
use crate::render::{Roll, load_background};
use crate::report::{Context, Result, warn};
use crate::settings::PreviewSettings;
use crate::stream::survey::{NARROW_CARRIAGE, Survey, run, survey_for};
use std::fs::File;
use std::io;

pub const MOST_PAGES: u64 = 20_000;
const WIDE_FORM: Length = Length::fraction(119, 8);
const RECEIPT_MARGIN: Length = Length::from_millimetres(4.0);
const TRACTOR_STRIP: Length = Length::fraction(1, 2);

/// Where preview files go.
pub trait Destination {
    /// Called once, before anything is drawn.
    fn expect(&mut self, pages: u64) -> Result<()>;
    /// `number` is given if there is a file for each of several pages.
    fn deliver(&mut self, file: Finished, number: Option<u64>) -> Result<()>;
    fn page_done(&mut self) {}
}

/// For a preview that is one file.
pub struct OneFile(pub File);

impl Destination for OneFile {
    fn expect(&mut self, _: u64) -> Result<()> {
        Ok(())
    }

    fn deliver(&mut self, mut file: Finished, _: Option<u64>) -> Result<()> {
        io::copy(&mut file, &mut self.0).map(drop).doing("write the preview")
    }
}

/// Paper wide enough for all the ink.
fn geometry(survey: &Survey, settings: &PreviewSettings) -> Geometry {
    let model = &survey.model;
    let mut paper = settings.paper;
    let on_its_own_paper = |width, left| Geometry {
        head: model.head,
        forms: Default::default(),
        width,
        left,
        top: Length::ZERO,
        placed: None,
    };
    if let Some(stock) = survey.summary.stock {
        return on_its_own_paper(stock.width, stock.left);
    }
    if model.rules().is_for_receipts && model.rolls.is_empty() {
        return on_its_own_paper(model.carriage + RECEIPT_MARGIN * 2, RECEIPT_MARGIN);
    }
    if !model.rolls.is_empty()
        && (paper.width > model.widest_paper() || survey.ink_width > paper.reach(model))
    {
        paper.width = model.widest_paper();
    }
    let holds_ink = |paper: &Paper| paper.side_margin(model) + survey.ink_width <= paper.width;
    if !holds_ink(&paper) {
        if settings.paper_is_known && !settings.placement.has_room() {
            warn(
                format!("the print is {} wide and runs off the paper", survey.ink_width),
                "the preview's page is widened to show it",
            );
        }
        paper.width =
            if model.carriage > NARROW_CARRIAGE { WIDE_FORM } else { Paper::default().width };
    }
    let mut width = paper.width;
    let mut left = paper.side_margin(model);
    if settings.look.stationery != Stationery::Plain && left < TRACTOR_STRIP {
        width += TRACTOR_STRIP * 2;
        left += TRACTOR_STRIP;
    }
    Geometry {
        head: model.head,
        forms: model.double_byte.unwrap_or_default(),
        width,
        left,
        top: paper.top_margin(),
        placed: None,
    }
}

pub fn preview(
    source: &mut Spool,
    settings: &PreviewSettings,
    destination: &mut dyn Destination,
) -> Result<()> {
    let background = settings
        .background
        .as_ref()
        .map(|(path, page)| load_background(path, *page))
        .transpose()?;
    let survey = survey_for(source, settings, MOST_PAGES)?;
    survey.summary.warnings.iter().for_each(|warning| warn(warning.to_string(), ""));
    let shown = if settings.keep_blank_forms { 0..survey.forms } else { survey.inked.clone() };
    let mut geometry = geometry(&survey, settings);
    geometry.placed = placed(source, &survey, &geometry, settings)?;
    let longest = settings.look.longest_page(geometry.width);
    let mut each_page = |take: &mut dyn FnMut(&Sheet) -> Result<()>| {
        if survey.panel.is_roll {
            let margin = RECEIPT_MARGIN * i32::from(survey.model.rules().is_for_receipts);
            let mut roll = Roll::new(longest - margin * 2, survey.model.head, margin);
            let summary = run(source, &survey.model, &survey.panel, |form| {
                roll.add(form).iter().try_for_each(&mut *take)
            })?;
            return roll.finish(summary.stopped_at).iter().try_for_each(take);
        }
        let mut forms = 0..;
        let is_shown = |form: Option<u64>| form.is_some_and(|form| shown.contains(&form));
        run(source, &survey.model, &survey.panel, |sheet| {
            if is_shown(forms.next()) { take(&sheet) } else { Ok(()) }
        })
        .map(drop)
    };
    let mut pages = shown.end - shown.start;
    if survey.panel.is_roll {
        pages = 0;
        each_page(&mut |_| {
            pages += 1;
            Ok(())
        })?;
    }
    destination.expect(pages.max(1))?;
    let mut renderer = Renderer::new(&settings.look, geometry, background)?;
    let mut number = 0;
    let mut draw = |sheet: &Sheet| {
        number += 1;
        if settings.only_page.is_some_and(|only| only != number) {
            return Ok(());
        }
        if let Some(file) = renderer.page(sheet)? {
            destination.deliver(file, (pages > 1).then_some(number))?;
        }
        destination.page_done();
        Ok(())
    };
    each_page(&mut draw)?;
    if pages == 0 {
        warn("the stream prints nothing", "the preview is one blank form");
        draw(&Sheet { length: settings.paper.length, ..Sheet::default() })?;
    }
    renderer.finish()?.map_or(Ok(()), |file| destination.deliver(file, None))
}
