//! Prints a whole form as one picture, with nothing moved or redrawn but codes that would not scan.

use super::choices::Typesetter;
use super::clearings::clearings;
use super::codes;
use super::dots::PageDots;
use super::lines::Line;
use super::pictures::{pixels_per_point, reduce};
use super::setting::SetLine;
use crate::layout::halftone::Canvas;
use crate::layout::impose::Imposed;
use crate::page::{Page, Plane};
use crate::printer::{Head, Length, Model, Quality};
use crate::proof::{Fault, Flaw};
use crate::scene::{Brush, Fill, paint};
use kurbo::Rect;

/// A paler rule would be taken for a scanner's noise.
const PALEST_RULE: u8 = 64;

/// `set` has an entry for each line, or for none. Those with runs are in the printer's fonts.
pub fn page(form: &Imposed, lines: &[Line], set: Vec<SetLine>, typesetter: &Typesetter) -> Page {
    let Typesetter { model, picture, .. } = typesetter;
    let scene = &form.scene;
    let mut fields = Vec::new();
    let mut letters = Vec::new();
    for (at, line) in lines.iter().enumerate() {
        for bounded in &line.fields {
            fields.push((&bounded.field.letters[..], line.frame.on_page(bounded.ink).into()));
        }
        if set.get(at).is_none_or(|set| set.runs.is_empty()) {
            let back = line.frame.transform().inverse();
            letters.extend(
                line.letters().map(|letter| letter.moved(back).as_fill(Brush::flat(u8::MAX))),
            );
        }
    }
    let paper = clearings(fields.into_iter(), &scene.fills);
    let paper = paper.into_iter().map(|area| Fill::rectangle(area, Brush::flat(0)));
    let rules = scene.rules.iter().map(|rule| rule.as_fill(rule.ink.max(PALEST_RULE)));
    let over: Vec<Fill> = paper.chain(rules).chain(letters).collect();
    let scale = pixels_per_point(model.grey_grid(Quality::Normal));
    let grey = paint(scene.fills.iter().chain(&over), scene.size.to_rect(), scale);
    let canvas = Canvas::covering(model, picture.grid(model), form.reach, Default::default());
    let planes = grey.map(|grey| reduce(&grey, u8::MAX, picture, canvas)).unwrap_or_default();
    let runs = set.into_iter().flat_map(|line| line.runs).collect();
    Page { runs, planes, ..Page::blank(form.length) }
}

/// Puts the page's codes on whole dots, in the place of their pictures.
pub fn redraw_codes(form: &mut Imposed, pictures: &[Rect], model: &Model, page: &mut Page) {
    let drawn: Vec<Rect> = form.scene.codes.iter().map(|code| code.area).collect();
    codes::fit(&mut form.scene, pictures, model.head, form.is_exact);
    let mut dots = PageDots::new(model, form.reach);
    let dot = model.head.dot_size().in_points();
    for (code, drawn) in form.scene.codes.iter().zip(drawn) {
        // An emblem is only in the picture.
        if code.emblem.is_some() {
            continue;
        }
        for plane in &mut page.planes {
            clear(plane, code.area.union(drawn).inflate(dot, dot / 2.0), dot);
        }
        codes::set(code, &mut dots);
    }
    page.planes.extend(dots.into_page(form.length).planes);
}

/// Takes away the dots whose middles are in `area`.
fn clear(plane: &mut Plane, area: Rect, dot: f64) {
    let first = |edge: f64, step: Length, count: usize| {
        (((edge - dot / 2.0) / step.in_points()).ceil() as usize).min(count)
    };
    let (width, height) = (plane.dots.width(), plane.dots.height());
    let column = |x: f64| first(x, plane.column_step, width);
    let row = |y: f64| first(y - plane.y.in_points(), plane.row_step, height);
    let columns = column(area.x0)..column(area.x1);
    let rows = row(area.y0)..row(area.y1);
    plane.dots.clear_part(columns, rows);
}

/// Glyphs that keep their drawn places may just touch, and still read, from six dots tall.
pub fn matters(fault: &Fault, head: Head) -> bool {
    fault.flaw != Flaw::RunTogether
        || fault.area.size().min_side() < (head.dot_size() * 6).in_points()
}
