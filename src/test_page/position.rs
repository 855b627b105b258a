//! The samples that show where the print lies on the form, and how large the form is.

use super::sheets::{LINE, Sheets, at_column};
use crate::printer::{Length, Style};

/// The rulers lie this far inside the paper's top and bottom edges, where the head can reach.
const EDGE_MILLIMETRES: f64 = 10.0;
const TICK: Length = Length::points(8);

fn in_millimetres(length: Length) -> f64 {
    (length.in_inches() * 25.4).round()
}

/// A scale of millimetres from the paper's left edge, on a line a known way below its top.
pub fn top(sheets: &mut Sheets) {
    let model = sheets.model;
    let paper = sheets.paper;
    let step = Length::step(120);
    let wanted = Length::from_millimetres(EDGE_MILLIMETRES) - paper.top_margin() + paper.offset_y;
    let y = wanted
        .clamp(Length::ZERO, paper.printable_length() - LINE * 3)
        .round_to(model.exact_feed());
    let edge = paper.side_margin(model) - paper.offset_x;
    let width = at_column(sheets.columns);
    let tick = TICK.steps(model.head.pin_pitch()) as usize;
    let mut ticks = vec![1; width.steps(step) as usize];
    for millimetres in 0..600 {
        let column = (Length::from_millimetres(millimetres.into()) - edge).nearest_steps(step);
        let Some(length) = ticks.get_mut(column as usize) else { continue };
        *length = tick
            * [(10, 8), (5, 5)]
                .iter()
                .find(|every| millimetres % every.0 == 0)
                .map_or(3, |every| every.1)
            / 8;
        if millimetres % 20 == 0 && step * column + at_column(3) <= width {
            sheets.write_in(step * column, y + LINE, Style::default(), &millimetres.to_string());
        }
    }
    sheets.draw((Length::ZERO, y), 120, (width, TICK), |column, row| row < ticks[column]);
    sheets.y = (y + LINE * 2).ceil_to(LINE);
    sheets.paragraph(&format!(
        "pinfeed test page: {}, form {} by {}",
        model.full_name(),
        paper.width,
        paper.length
    ));
    sheets.paragraph("Work down from the top. Give each option to pinfeed setup after -o, and join several with +, as in Lacks=Tabs+15cpi.");
    let position = sheets.numbered("Position.");
    sheets.paragraph(&format!(
        "{position} The ruler counts mm from the paper's left edge, and its line should lie {EDGE_MILLIMETRES} mm below the top. \
         If it is 2 mm too far right or too low, take 2mm off OffsetX or OffsetY."
    ));
    let carriage = sheets.numbered("Carriage.");
    sheets.paragraph(&format!(
        "{carriage} The arrow should be one line. If not, set a narrower --model."
    ));
    sheets.line(&format!("<{}>", "-".repeat(sheets.columns - 2)));
    sheets.headings();
}

/// A line a known way above the form's end.
pub fn foot(sheets: &mut Sheets) {
    let paper = sheets.paper;
    if paper.is_roll {
        return;
    }
    let inside = Length::from_millimetres(EDGE_MILLIMETRES).max(paper.bottom_margin() + LINE);
    let y = (paper.length - inside - paper.top_margin()).floor_to(sheets.model.exact_feed());
    let name = sheets.numbered("Form length.");
    sheets.paragraph(&format!(
        "{name} The line below should lie {} mm above the fold or the bottom edge. If not, change --form by the difference.",
        in_millimetres(inside + paper.offset_y)
    ));
    sheets.make_room(paper.printable_length() - y);
    sheets.draw((Length::ZERO, y), 120, (at_column(sheets.columns), TICK), |_, row| row == 0);
}
