//! Where a stream's print lies on the page of its preview: the paper, and any move or shrinking.

use super::survey::{Measures, NARROW_CARRIAGE, run};
use crate::files::Spool;
use crate::layout::impose::shrinking_note;
use crate::printer::{Length, Paper};
use crate::render::{Geometry, PrintPlacement, RECEIPT_MARGIN, Stationery};
use crate::report::{Finding, Findings, Result};
use crate::settings::PreviewSettings;
use kurbo::{Affine, Rect, Size, Vec2};

const WIDE_FORM: Length = Length::fraction(119, 8);
const TRACTOR_STRIP: Length = Length::fraction(1, 2);
/// What a laser printer cannot reach at each edge, in points.
const LASER_MARGIN: f64 = 18.0;

pub fn geometry(
    source: &mut Spool,
    measures: &Measures,
    settings: &PreviewSettings,
    findings: &mut Findings,
) -> Result<Geometry> {
    let unplaced = paper(measures, settings, findings);
    Ok(Geometry { placed: placed(source, measures, &unplaced, settings, findings)?, ..unplaced })
}

/// Paper wide enough for all the ink.
fn paper(measures: &Measures, settings: &PreviewSettings, findings: &mut Findings) -> Geometry {
    let model = &measures.model;
    let mut paper = settings.paper;
    let on_its_own_paper = |width, left| Geometry {
        head: model.head,
        forms: Default::default(),
        width,
        left,
        top: Length::ZERO,
        placed: None,
    };
    if let Some(stock) = measures.stock {
        return on_its_own_paper(stock.width, stock.left);
    }
    if model.rules().is_for_receipts && model.rolls.is_empty() {
        return on_its_own_paper(model.carriage + RECEIPT_MARGIN * 2, RECEIPT_MARGIN);
    }
    if !model.rolls.is_empty()
        && (paper.width > model.widest_paper() || measures.ink_width > paper.reach(model))
    {
        paper.width = model.widest_paper();
    }
    let holds_ink = |paper: &Paper| paper.side_margin(model) + measures.ink_width <= paper.width;
    if !holds_ink(&paper) {
        if settings.paper_is_known && !settings.placement.has_room() {
            findings.add(Finding::note(
                format!("the print is {} wide and runs off the paper", measures.ink_width),
                "the preview's page is widened to show it",
            ));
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

/// The bounds of the ink of all forms, on a page that is not placed.
fn ink(source: &mut Spool, measures: &Measures, geometry: &Geometry) -> Result<Option<Rect>> {
    let mut all: Option<Rect> = None;
    run(source, &measures.model, &measures.panel, |sheet| {
        all = sheet.ink_areas(measures.model.head).chain(all).reduce(|a, b| a.union(b));
        Ok(())
    })?;
    Ok(all.map(|ink| ink + Vec2::new(geometry.left.in_points(), geometry.top.in_points())))
}

/// Margins are the least that is wanted, so print that keeps them already stays where it is.
fn placed(
    source: &mut Spool,
    measures: &Measures,
    geometry: &Geometry,
    settings: &PreviewSettings,
    findings: &mut Findings,
) -> Result<Option<PrintPlacement>> {
    let placement = &settings.placement;
    if *placement == Default::default() {
        return Ok(None);
    }
    let Some(ink) = ink(source, measures, geometry)? else { return Ok(None) };
    let shift = Affine::translate((placement.offset.0.in_points(), placement.offset.1.in_points()));
    if !placement.has_room() {
        findings.extend(if_cut(
            shift.transform_rect_bbox(ink),
            Size::new(geometry.width.in_points(), ink.y1.max(settings.paper.length.in_points())),
        ));
        return Ok(Some(PrintPlacement { page: None, transform: shift }));
    }
    let (width, length) = settings.sheet.unwrap_or((settings.paper.width, settings.paper.length));
    let mut page = Size::new(width.in_points(), length.in_points());
    if placement.is_landscape {
        page = Size::new(page.max_side(), page.min_side());
    }
    let least = if placement.fits || placement.is_landscape { LASER_MARGIN } else { 0.0 };
    let [left, right, top, bottom] = placement.margins.map(|margin| margin.in_points().max(least));
    let room = Rect::new(
        left,
        top,
        (page.width - right).max(left + 1.0),
        (page.height - bottom).max(top + 1.0),
    );
    let needed = (room.width() / ink.width()).min(room.height() / ink.height()).min(1.0);
    let scale = if placement.keeps_size { 1.0 } else { needed };
    findings.extend(shrinking_note(scale));
    let scaled = Affine::scale(scale).transform_rect_bbox(ink);
    let inward = |least: f64, most: f64| 0f64.min(most).max(least);
    let into_room = Vec2::new(
        inward(room.x0 - scaled.x0, room.x1 - scaled.x1),
        inward(room.y0 - scaled.y0, room.y1 - scaled.y1),
    );
    let transform = shift * Affine::translate(into_room) * Affine::scale(scale);
    findings.extend(if_cut(transform.transform_rect_bbox(ink), page));
    Ok(Some(PrintPlacement { page: Some(page), transform }))
}

fn if_cut(ink: Rect, page: Size) -> Option<Finding> {
    let cure = "reduce the offsets and the margins, or give print-scaling=fit";
    let is_cut = !page.to_rect().inset(1.0).contains_rect(ink);
    is_cut.then(|| Finding::note("some of the print is off the page", cure))
}
