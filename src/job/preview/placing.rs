//! Moves and shrinks a whole stream's print on the page of its preview.

use crate::files::Spool;
use crate::render::{Geometry, Placed};
use crate::report::{Result, warn};
use crate::settings::PreviewSettings;
use crate::stream::survey::{Survey, run};
use kurbo::{Affine, Rect, Size, Vec2};

/// What a laser printer cannot reach at each edge, in points.
const LASER_MARGIN: f64 = 18.0;

/// The bounds of the ink of all forms, on a page that is not placed.
fn ink(source: &mut Spool, survey: &Survey, geometry: &Geometry) -> Result<Option<Rect>> {
    let mut all: Option<Rect> = None;
    run(source, &survey.model, &survey.panel, |sheet| {
        all = sheet.ink_areas(survey.model.head).chain(all).reduce(|a, b| a.union(b));
        Ok(())
    })?;
    Ok(all.map(|ink| ink + Vec2::new(geometry.left.in_points(), geometry.top.in_points())))
}

/// Margins are the least that is wanted, so print that keeps them already stays where it is.
pub fn placed(
    source: &mut Spool,
    survey: &Survey,
    geometry: &Geometry,
    settings: &PreviewSettings,
) -> Result<Option<Placed>> {
    let placement = &settings.placement;
    if *placement == Default::default() {
        return Ok(None);
    }
    let Some(ink) = ink(source, survey, geometry)? else { return Ok(None) };
    let shift = Affine::translate((placement.offset.0.in_points(), placement.offset.1.in_points()));
    if !placement.has_room() {
        warn_if_cut(
            shift.transform_rect_bbox(ink),
            Size::new(geometry.width.in_points(), ink.y1.max(settings.paper.length.in_points())),
        );
        return Ok(Some(Placed { page: None, transform: shift }));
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
    if let Some(warning) = crate::layout::impose::shrinking_warning(scale) {
        warn(format!("the print: {}", warning.cause), warning.cure);
    }
    let scaled = Affine::scale(scale).transform_rect_bbox(ink);
    let inward = |least: f64, most: f64| 0f64.min(most).max(least);
    let into_room = Vec2::new(
        inward(room.x0 - scaled.x0, room.x1 - scaled.x1),
        inward(room.y0 - scaled.y0, room.y1 - scaled.y1),
    );
    let transform = shift * Affine::translate(into_room) * Affine::scale(scale);
    warn_if_cut(transform.transform_rect_bbox(ink), page);
    Ok(Some(Placed { page: Some(page), transform }))
}

fn warn_if_cut(ink: Rect, page: Size) {
    if !page.to_rect().inset(1.0).contains_rect(ink) {
        warn(
            "some of the print is off the page",
            "reduce the offsets and the margins, or give print-scaling=fit",
        );
    }
}
