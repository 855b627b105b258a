//! A run of invoices on a form of 9.5 by 5.5 inches, and the stationery that it is printed on.

use super::documents::{font, item, money, pdf, pick, write};
use cairo::{Context, Error};
use std::f64::consts::TAU;

const WIDTH: f64 = 684.0;
const LENGTH: f64 = 396.0;
const EDGES: [f64; 6] = [60.0, 135.0, 400.0, 455.0, 535.0, 620.0];
const FAMILY: &str = "Liberation Sans";
const BUYERS: [&str; 5] = ["Joinery", "Builders", "Shopfitters", "Boatyard", "Fencing"];
const TOWNS: [&str; 4] = ["Northtown", "Eastbridge", "Southport", "Westfield"];
/// How far right and down of the program's boxes the paper's are: 1.5 mm.
const PAPER_IS_OFF: f64 = 4.252;

/// Some data, with the end of it that is at `x`: 0 for the left and 1 for the right.
pub struct Entry {
    pub x: f64,
    pub baseline: f64,
    pub anchor: f64,
    pub text: String,
}

/// How far right and down of the program's a print shop has put the date's box, in points.
pub const DATE_IS_OFF: (f64, f64) = (-39.0 * 72.0 / 25.4, 12.0 * 72.0 / 25.4);

fn draw_blank(context: &Context) -> Result<(), Error> {
    draw_boxes(context, (0.0, 0.0))
}

fn draw_boxes(context: &Context, date_is_off: (f64, f64)) -> Result<(), Error> {
    context.arc(76.0, 34.0, 15.0, 0.0, TAU);
    context.fill()?;
    font(context, FAMILY, 17.0, true);
    write(context, 100.0, 34.0, 0.0, "Sample Timber Yard")?;
    write(context, EDGES[5], 34.0, 1.0, "INVOICE")?;
    font(context, FAMILY, 7.0, false);
    write(context, 100.0, 46.0, 0.0, "Unit 4, Sawmill Lane")?;
    write(
        context,
        60.0,
        372.0,
        0.0,
        "Payment is due within 30 days. Timber is sold by its sawn size.",
    )?;
    context.set_line_width(0.7);
    for (left, top, width, height, name) in [
        (60.0, 59.0, 250.0, 64.0, "SOLD TO"),
        (400.0, 59.0, 110.0, 30.0, "NUMBER"),
        (510.0 + date_is_off.0, 59.0 + date_is_off.1, 110.0, 30.0, "DATE"),
    ] {
        write(context, left + 4.0, top + 9.0, 0.0, name)?;
        context.new_path();
        context.rectangle(left, top, width, height);
        context.stroke()?;
    }
    font(context, FAMILY, 8.0, true);
    for (pair, name) in EDGES.windows(2).zip(["ARTICLE", "DESCRIPTION", "COUNT", "PRICE", "AMOUNT"])
    {
        write(context, pair[0] + 5.0, 144.0, 0.0, name)?;
        context.new_path();
        context.rectangle(pair[0], 133.0, pair[1] - pair[0], 16.0);
        context.rectangle(pair[0], 149.0, pair[1] - pair[0], 171.0);
        context.stroke()?;
    }
    for (row, name) in (0..).zip(["NET", "TAX", "TOTAL"]) {
        let top = 320.0 + 18.0 * f64::from(row);
        write(context, EDGES[4] - 5.0, top + 12.0, 1.0, name)?;
        context.new_path();
        context.rectangle(EDGES[4], top, EDGES[5] - EDGES[4], 18.0);
        context.stroke()?;
    }
    Ok(())
}

pub fn number_of(page: usize) -> String {
    format!("INV-{}", 7001 + page)
}

pub fn entries(page: usize) -> Vec<Entry> {
    let mut all = Vec::new();
    let mut add = |x, baseline, anchor, text| all.push(Entry { x, baseline, anchor, text });
    let town = TOWNS[page % TOWNS.len()];
    add(66.0, 84.0, 0.0, format!("{town} {}", BUYERS[page % BUYERS.len()]));
    add(66.0, 98.0, 0.0, format!("{} Market Street", pick(page, 180) + 1));
    add(66.0, 112.0, 0.0, town.into());
    add(406.0, 83.0, 0.0, number_of(page));
    add(516.0, 83.0, 0.0, "2026-03-09".into());
    let mut net = 0;
    for line in 0..3 + pick(page + 1, 8) {
        let seed = page * 100 + line * 5;
        let baseline = 163.0 + 15.0 * line as f64;
        let count = pick(seed, 90) + 1;
        let price = pick(seed + 1, 9000) + 50;
        net += count * price;
        add(EDGES[0] + 5.0, baseline, 0.0, format!("W{:05}", pick(seed + 2, 99_999)));
        add(EDGES[1] + 5.0, baseline, 0.0, item(seed));
        add(EDGES[3] - 5.0, baseline, 1.0, count.to_string());
        add(EDGES[4] - 5.0, baseline, 1.0, money(price));
        add(EDGES[5] - 5.0, baseline, 1.0, money(count * price));
    }
    for (row, sum) in (0..).zip([net, net / 5, net + net / 5]) {
        add(EDGES[5] - 5.0, 333.0 + 18.0 * f64::from(row), 1.0, money(sum));
    }
    all
}

/// The blank is drawn so far `down`, if at all.
pub fn invoices(pages: usize, blank_down: Option<f64>) -> Vec<u8> {
    pdf(WIDTH, LENGTH, |context| {
        for page in 0..pages {
            context.translate(0.0, blank_down.unwrap_or(0.0));
            blank_down.map_or(Ok(()), |_| draw_blank(context))?;
            context.identity_matrix();
            font(context, FAMILY, 10.0, false);
            for Entry { x, baseline, anchor, text } in entries(page) {
                write(context, x, baseline, anchor, &text)?;
            }
            context.new_path();
            context.show_page()?;
        }
        Ok(())
    })
}

/// As an accounts program draws them, boxes and all.
pub fn run(pages: usize) -> Vec<u8> {
    invoices(pages, Some(0.0))
}

pub fn data_alone(pages: usize) -> Vec<u8> {
    invoices(pages, None)
}

pub fn blank() -> Vec<u8> {
    pdf(WIDTH, LENGTH, draw_blank)
}

/// As it is delivered: in green, and not quite where the program has it.
pub fn paper() -> Vec<u8> {
    pdf(WIDTH, LENGTH, |context| {
        context.translate(PAPER_IS_OFF, PAPER_IS_OFF);
        context.set_source_rgb(0.1, 0.5, 0.35);
        draw_blank(context)
    })
}

pub fn paper_with_date_elsewhere() -> Vec<u8> {
    pdf(WIDTH, LENGTH, |context| {
        context.set_source_rgb(0.1, 0.5, 0.35);
        draw_boxes(context, DATE_IS_OFF)
    })
}
