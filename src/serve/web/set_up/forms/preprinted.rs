//! Chooses on the blank's picture what the paper has already.

use super::form_page::FormPage;
use crate::layout::preprinted::{BlankMark, MarkKind};
use crate::settings::forms::Form as NamedForm;
use maud::{Markup, html};

/// In points: what a mark's patch has round the mark.
const ROUND_MARK: f64 = 1.5;
/// All rules are chosen together, as there are many and each is too thin to hit.
const RULES: &str = "rules";

pub fn choice_of(mark: &BlankMark) -> String {
    if mark.kind == MarkKind::Rule { RULES.into() } else { mark.place() }
}

/// Each mark has a patch over it that is a check box, so the choice needs no script.
fn sheet(form: &NamedForm, page: usize, marks: &[BlankMark]) -> Markup {
    let [width, length] = [form.size.0, form.size.1].map(|side| side.in_points());
    let mut marks: Vec<&BlankMark> =
        marks.iter().filter(|mark| mark.kind != MarkKind::Rule).collect();
    // Small ones lie over large ones.
    marks.sort_by_key(|mark| mark.kind == MarkKind::Text);
    html! {
        svg.sheet.marks viewBox={ "0 0 " (width) " " (length) } role="group" aria-label={ "Page " (page) " of the blank" } {
            image href={ "/set-up/forms/" (form.name) "/" (page) } width=(width) height=(length) {}
            @for mark in marks {
                @let area = mark.bounds().inset(ROUND_MARK);
                foreignObject x=(area.x0) y=(area.y0) width=(area.width()) height=(area.height()) {
                    input type="checkbox" name="on-paper" value=(choice_of(mark)) aria-label=(mark.label()) checked[form.description.proposed_choice().leaves_out(mark)];
                }
            }
        }
    }
}

pub fn markup(page: &FormPage) -> Markup {
    let form = page.form;
    let pages = &page.facts.marks;
    let rules = || pages.iter().flatten().filter(|mark| mark.kind == MarkKind::Rule);
    html! {
        h2 { "What the paper has already" }
        @if pages.is_empty() { p { "The form has no blank, so all of each page prints." } } @else {
            (page.visit.form(&page.path(""), html! {
                @if form.description.is_unconfirmed {
                    p.warning { "This text was the same on every page of the run, but some of it may be data, such as terms or a currency. All of it prints until you save the choice." }
                }
                p { "Choose what the paper has already. Press a field or a picture to change it." }
                p { span.key.on-paper { "Green" } " is on the paper, and is left out. " span.key { "Orange" } " prints." }
                @if rules().next().is_some() {
                    label.tick { input type="checkbox" name="on-paper" value=(RULES) checked[rules().any(|rule| form.description.choice().leaves_out(rule))]; "The lines and boxes are on the paper" }
                }
                div.sheets tabindex="0" role="region" aria-label="The blank" { @for (number, marks) in (1..).zip(pages) { (sheet(form, number, marks)) } }
                p.buttons { button.main { "Save the choice" } }
            }))
        }
    }
}
