//! A form's moves, as numbers.

use super::form_page::FormPage;
use crate::layout::moves::Move;
use crate::layout::paper_area::PaperArea;
use crate::layout::preprinted::{BlankBox, box_called};
use crate::serve::web::fields::Fields;
use kurbo::Vec2;
use maud::{Markup, html};

pub const NEW: &str = "new-move";
pub const AREA: [(&str, &str); 4] =
    [("Left", "left"), ("Top", "top"), ("Width", "width"), ("Height", "height")];

/// A move, or a box of the blank that could have one.
pub struct MoveRow {
    pub id: String,
    pub name: String,
    pub own: Move,
    pub is_lacking: bool,
}

pub fn area_values(area: PaperArea) -> Fields {
    let PaperArea { left, top, width, height } = area;
    Fields::of(
        [("left", left), ("top", top), ("width", width), ("height", height)]
            .map(|(name, value)| (name, value.to_string())),
    )
}

pub fn area_in(fields: &mut Fields) -> PaperArea {
    let [left, top, width, height] = AREA.map(|(_, name)| fields.number(name).unwrap_or_default());
    PaperArea { left, top, width, height }
}

pub fn all(page: &FormPage) -> Vec<MoveRow> {
    let boxes = &page.facts.boxes;
    let stored = &page.form.description.moves;
    let is_lacking = |own: &BlankBox| page.facts.scan.lacking.contains(own);
    let mut rows = Vec::new();
    for own in boxes.iter().filter(|own| !own.caption.is_empty() || is_lacking(own)) {
        let area = PaperArea::of_points(own.whole);
        let caption = box_called(boxes, &own.caption).ok().map(|own| own.caption.clone());
        let found = stored.iter().find(|other| other.area.begins_with(area)).cloned();
        rows.push((found.unwrap_or(Move { caption, area, ..Move::default() }), is_lacking(own)));
    }
    for own in stored {
        if rows.iter().all(|row| row.0 != *own) {
            rows.push((own.clone(), false));
        }
    }
    let row = |(at, (own, is_lacking)): (usize, (Move, bool))| {
        let place = || format!("the area at {:.0}, {:.0} mm", own.area.left, own.area.top);
        let name = own.caption.clone().unwrap_or_else(place);
        MoveRow { id: format!("move-{at}"), name, own, is_lacking }
    };
    rows.into_iter().enumerate().map(row).collect()
}

fn shift(values: &Fields) -> Markup {
    html! { (values.number_input("Right", "right")) (values.number_input("Down", "down")) }
}

fn row_form(page: &FormPage, row: &MoveRow) -> Markup {
    let stored =
        Fields::of([("right", row.own.right.to_string()), ("down", row.own.down.to_string())]);
    let values = page.values(&row.id, stored);
    page.small_form(&row.id, "/move", &values, html! {
        strong { bdi { (row.name) } }
        @for (name, value) in area_values(row.own.area).sent { input type="hidden" name=(name) value=(value); }
        input type="hidden" name="caption" value=[&row.own.caption];
        (shift(&values))
        button aria-label={ "Save the move of " (row.name) } { "Save" }
    })
}

pub fn markup(page: &FormPage) -> Markup {
    let new = page.values(NEW, Fields::default());
    let matters = |row: &MoveRow| {
        row.is_lacking || row.own.shift() != Vec2::ZERO || page.sent.get("which") == row.id
    };
    let (shown, folded): (Vec<MoveRow>, Vec<MoveRow>) = all(page).into_iter().partition(matters);
    html! {
        h2 { "Moves" }
        p.quiet { "In millimetres. A minus is left or up, and 0 takes a move back." }
        @for row in &shown { (row_form(page, row)) }
        @if !folded.is_empty() {
            details #unmoved { summary { "Boxes that are not moved" } @for row in &folded { (row_form(page, row)) } }
        }
        (page.small_form(NEW, "/move", &new, html! {
            strong { "Another area" }
            @for (label, name) in AREA { (new.number_input(label, name)) }
            (shift(&new))
            button { "Move the area" }
        }))
    }
}
