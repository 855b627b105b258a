//! Made-up business documents, the same on every run.

use cairo::{Context, Error, FontSlant, FontWeight, PdfSurface, RadialGradient};
use std::f64::consts::TAU;

const GOODS: [&str; 7] = [
    "Oak plank",
    "Brass screw",
    "Wood glue",
    "Sanding disc",
    "Dowel pin",
    "Clear varnish",
    "Mitre clamp",
];
const KINDS: [&str; 5] = ["pack of 20", "planed", "fine grade", "weatherproof", "large"];

/// A number below `limit` that depends only on `seed`.
pub fn pick(seed: usize, limit: usize) -> usize {
    ((seed as u64 + 1)
        .wrapping_mul(0x9E37_79B9_7F4A_7C15)
        .rotate_left(29)
        .wrapping_mul(0xBF58_476D_1CE4_E5B9)
        >> 33) as usize
        % limit
}

pub fn item(seed: usize) -> String {
    format!("{}, {}", GOODS[pick(seed, GOODS.len())], KINDS[pick(seed + 7, KINDS.len())])
}

pub fn money(cents: usize) -> String {
    format!("{}.{:02}", cents / 100, cents % 100)
}

/// A stock report of 132 columns and 60 lines a page.
pub fn report(pages: usize) -> String {
    let row = |cells: [&str; 7]| {
        format!(
            "{:<12}{:<14}{:<44}{:<14}{:>14}{:>16}{:>18}\n",
            cells[0], cells[1], cells[2], cells[3], cells[4], cells[5], cells[6]
        )
    };
    let page = |page: usize| {
        let mut text = format!("{:^122}Page {:>5}\n\n", "STOCK VALUATION", page + 1);
        text +=
            &row(["Article", "Received", "Description", "Shelf", "In stock", "Unit cost", "Value"]);
        text += &format!("{}\n", "=".repeat(132));
        for seed in (page * 56..(page + 1) * 56).map(|line| line * 11) {
            let count = pick(seed + 1, 900) + 1;
            let cost = pick(seed + 2, 30_000) + 5;
            let article = format!("W{:05}", pick(seed + 3, 99_999));
            let date = format!("2026-{:02}-{:02}", pick(seed + 4, 12) + 1, pick(seed + 5, 28) + 1);
            text += &row([
                &article,
                &date,
                &item(seed),
                &format!("R{}", pick(seed + 6, 120)),
                &count.to_string(),
                &money(cost),
                &money(count * cost),
            ]);
        }
        text
    };
    (0..pages).map(page).collect::<Vec<_>>().join("\x0c")
}

/// One page of `width` by `height` points.
pub fn pdf(width: f64, height: f64, draw: impl FnOnce(&Context) -> Result<(), Error>) -> Vec<u8> {
    let surface = PdfSurface::for_stream(width, height, Vec::<u8>::new()).expect("a PDF surface");
    Context::new(&surface).and_then(|context| draw(&context)).expect("drawing succeeds");
    *surface
        .finish_output_stream()
        .expect("memory takes the PDF")
        .downcast()
        .expect("the stream is the one given")
}

pub fn font(context: &Context, family: &str, size: f64, bold: bool) {
    context.select_font_face(
        family,
        FontSlant::Normal,
        if bold { FontWeight::Bold } else { FontWeight::Normal },
    );
    context.set_font_size(size);
}

/// `anchor` is 0 to start at `x`, 0.5 to be centred on it and 1 to end there.
pub fn write(context: &Context, x: f64, y: f64, anchor: f64, text: &str) -> Result<(), Error> {
    context.move_to(x - anchor * context.text_extents(text)?.x_advance(), y);
    context.show_text(text)
}

pub fn invoice() -> Vec<u8> {
    const EDGES: [f64; 6] = [45.0, 110.0, 340.0, 400.0, 480.0, 567.0];
    const ROWS: usize = 30;
    let row = |context: &Context, y: f64, cells: [&str; 5]| {
        (0..5).try_for_each(|at| {
            if at < 2 {
                write(context, EDGES[at] + 5.0, y, 0.0, cells[at])
            } else {
                write(context, EDGES[at + 1] - 5.0, y, 1.0, cells[at])
            }
        })
    };
    pdf(612.0, 792.0, |context| {
        context.set_line_width(3.0);
        context.arc(63.0, 60.0, 16.0, 0.0, TAU);
        context.stroke()?;
        font(context, "Liberation Sans", 18.0, true);
        write(context, 92.0, 60.0, 0.0, "Sample Timber Yard")?;
        font(context, "Liberation Sans", 10.0, true);
        row(context, 124.0, ["Article", "Description", "Count", "Price", "Amount"])?;
        font(context, "Liberation Sans", 10.0, false);
        write(context, 92.0, 76.0, 0.0, "Unit 4, Sawmill Lane")?;
        write(context, 567.0, 60.0, 1.0, "Invoice 40213")?;
        write(context, 567.0, 76.0, 1.0, "Issued 2026-03-09")?;
        let mut total = 0;
        let bottom = 135.0 + 14.0 * ROWS as f64;
        for line in 0..ROWS {
            let count = pick(line * 5, 90) + 1;
            let price = pick(line * 5 + 1, 20_000) + 50;
            total += count * price;
            let article = format!("W{:05}", pick(line * 5 + 2, 99_999));
            row(
                context,
                144.0 + 14.0 * line as f64,
                [
                    &article,
                    &item(line * 5),
                    &count.to_string(),
                    &money(price),
                    &money(count * price),
                ],
            )?;
        }
        context.set_line_width(0.7);
        for pair in EDGES.windows(2) {
            context.rectangle(pair[0], 112.0, pair[1] - pair[0], bottom - 112.0);
        }
        context.rectangle(EDGES[0], 112.0, EDGES[5] - EDGES[0], 18.0);
        context.stroke()?;
        write(
            context,
            45.0,
            bottom + 50.0,
            0.0,
            "Please pay within thirty days and quote the invoice number with your payment.",
        )?;
        write(context, 306.0, bottom + 80.0, 0.5, "Thank you for your order")?;
        font(context, "Liberation Sans", 10.0, true);
        write(context, 562.0, bottom + 18.0, 1.0, &format!("Total {}", money(total)))
    })
}

/// What real forms have: 7 to 9 point type, a dark heading, striped rows, a logo and dense rules.
pub fn waybill() -> Vec<u8> {
    const EDGES: [f64; 7] = [36.0, 96.0, 300.0, 360.0, 430.0, 500.0, 576.0];
    const ROWS: usize = 24;
    let panel = |context: &Context, grey: f64, [x, y, width, height]: [f64; 4]| {
        context.set_source_rgb(grey, grey, grey);
        context.rectangle(x, y, width, height);
        context.fill().map(|()| context.set_source_rgb(0.0, 0.0, 0.0))
    };
    let row = |context: &Context, y: f64, cells: [&str; 6]| {
        (0..6).try_for_each(|at| {
            if at < 2 {
                write(context, EDGES[at] + 4.0, y, 0.0, cells[at])
            } else {
                write(context, EDGES[at + 1] - 4.0, y, 1.0, cells[at])
            }
        })
    };
    pdf(612.0, 792.0, |context| {
        (0..3).map(f64::from).try_for_each(|plank| {
            panel(context, 0.25 * plank, [36.0 + 6.0 * plank, 36.0 + 11.0 * plank, 36.0, 9.0])
        })?;
        font(context, "Liberation Sans", 16.0, true);
        write(context, 96.0, 54.0, 0.0, "Sample Timber Yard")?;
        write(context, 576.0, 54.0, 1.0, "Waybill 77-3568")?;
        context.set_line_width(0.5);
        let fields = [
            ("Sender", "Unit 4, Sawmill Lane"),
            ("Receiver", "Shed 9, Harbour Road"),
            ("Collected", "2026-03-09, 08:35"),
        ];
        for (x, (name, value)) in [36.0, 216.0, 396.0].into_iter().zip(fields) {
            font(context, "Liberation Sans", 7.0, false);
            write(context, x + 4.0, 94.0, 0.0, name)?;
            font(context, "Liberation Sans", 9.0, false);
            write(context, x + 4.0, 106.0, 0.0, value)?;
            context.rectangle(x, 84.0, 180.0, 28.0);
            context.stroke()?;
        }
        panel(context, 0.3, [36.0, 124.0, 540.0, 16.0])?;
        font(context, "Liberation Sans", 8.0, true);
        context.set_source_rgb(1.0, 1.0, 1.0);
        row(context, 135.0, ["Parcel", "Contents", "Pieces", "Kilograms", "Rate", "Charge"])?;
        font(context, "Liberation Sans", 8.0, false);
        for line in 0..ROWS {
            let top = 140.0 + 15.0 * line as f64;
            let grams = pick(line * 3, 9000) + 50;
            let rate = pick(line * 3 + 1, 400) + 20;
            panel(context, if line % 2 == 0 { 1.0 } else { 0.92 }, [36.0, top, 540.0, 15.0])?;
            let parcel = format!("P{:07}", pick(line * 3 + 2, 9_999_999));
            let pieces = (pick(line, 12) + 1).to_string();
            row(
                context,
                top + 10.5,
                [
                    &parcel,
                    &item(line * 3),
                    &pieces,
                    &money(grams),
                    &money(rate),
                    &money(grams * rate / 100),
                ],
            )?;
        }
        for (line, pair) in
            (0..ROWS).flat_map(|line| EDGES.windows(2).map(move |pair| (line, pair)))
        {
            context.rectangle(pair[0], 140.0 + 15.0 * line as f64, pair[1] - pair[0], 15.0);
        }
        context.stroke()?;
        font(context, "Liberation Sans", 7.0, false);
        write(
            context,
            36.0,
            520.0,
            0.0,
            "Count the parcels before you sign. Claims for damage must reach us within 5 working days.",
        )
    })
}

/// A shaded ball over steps of grey.
pub fn picture() -> Vec<u8> {
    pdf(612.0, 792.0, |context| {
        font(context, "Liberation Serif", 14.0, false);
        write(context, 306.0, 70.0, 0.5, "A shaded ball and eleven steps of grey")?;
        let shading = RadialGradient::new(270.0, 180.0, 5.0, 306.0, 220.0, 130.0);
        shading.add_color_stop_rgb(0.0, 1.0, 1.0, 1.0);
        shading.add_color_stop_rgb(1.0, 0.1, 0.1, 0.1);
        context.set_source(&shading)?;
        context.new_path();
        context.arc(306.0, 220.0, 120.0, 0.0, TAU);
        context.fill()?;
        (0..=10).map(f64::from).try_for_each(|step| {
            context.set_source_rgb(step / 10.0, step / 10.0, step / 10.0);
            context.rectangle(108.0 + 36.0 * step, 370.0, 36.0, 36.0);
            context.fill()
        })
    })
}
