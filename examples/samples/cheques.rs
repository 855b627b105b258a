//! A table of payments, the cheque stock that it goes on, and the same cheques as a program draws them.

use super::documents::{font, pdf, pick, write};
use cairo::{Context, Error};

const WIDTH: f64 = 612.0;
const LENGTH: f64 = 252.0;
const PAYEES: [&str; 3] = ["Northtown Joinery", "Müller & Söhne", "Eastbridge Timber, Ltd"];
/// The arguments of `pinfeed form field` for each of its fields.
pub const FIELDS: [&str; 4] = [
    "--left 160mm --top 10mm --width 40mm --height 6mm --text [Date] --boxes 5mm",
    "--left 25mm --top 27mm --width 125mm --height 5mm --text [Payee]",
    "--left 13mm --top 38mm --width 137mm --height 5mm --text [Amount] --as words",
    "--left 160mm --top 30mm --width 39mm --height 9mm --text **[Amount]** --align right",
];

fn hundredths(row: usize) -> usize {
    pick(row, 9_000_000) + 100
}

fn amount(row: usize) -> String {
    format!("{}.{:02}", hundredths(row) / 100, hundredths(row) % 100)
}

pub fn table(rows: usize) -> String {
    let row = |row: usize| {
        format!("{},\"{}\",09/03/2031,{}\n", 700_100 + row, PAYEES[row % 3], amount(row))
    };
    ["Cheque,Payee,Date,Amount\n".into()].into_iter().chain((0..rows).map(row)).collect()
}

fn in_millimetres(context: &Context) {
    context.identity_matrix();
    context.scale(72.0 / 25.4, 72.0 / 25.4);
}

pub fn stock() -> Vec<u8> {
    pdf(WIDTH, LENGTH, |context| {
        in_millimetres(context);
        context.set_source_rgb(0.15, 0.25, 0.6);
        context.set_line_width(0.25);
        font(context, "Liberation Sans", 5.0, true);
        write(context, 13.0, 15.0, 0.0, "Sample Savings Bank")?;
        font(context, "Liberation Sans", 2.8, false);
        write(context, 158.0, 14.0, 1.0, "DATE")?;
        write(context, 13.0, 31.5, 0.0, "PAY")?;
        context.new_path();
        for place in 0..8 {
            context.rectangle(160.0 + 5.0 * f64::from(place), 10.0, 5.0, 6.0);
        }
        context.rectangle(160.0, 30.0, 40.0, 9.0);
        for (left, right, down) in [(22.0, 150.0, 32.5), (13.0, 150.0, 43.5), (140.0, 200.0, 66.0)]
        {
            context.move_to(left, down);
            context.line_to(right, down);
        }
        context.stroke()
    })
}

fn draw(context: &Context, row: usize) -> Result<(), Error> {
    in_millimetres(context);
    font(context, "Liberation Sans", 3.5, false);
    for (place, digit) in (0..).zip("09032031".chars()) {
        write(context, 162.5 + 5.0 * f64::from(place), 14.2, 0.5, &digit.to_string())?;
    }
    write(context, 25.0, 30.7, 0.0, PAYEES[row % 3])?;
    let whole = num2en::usize_to_words(hundredths(row) / 100);
    let mut words = format!("{whole} and {:02}/100", hundredths(row) % 100);
    while context.text_extents(&words)?.x_advance() < 135.0 {
        words.push('*');
    }
    write(context, 13.0, 41.7, 0.0, &words)?;
    write(context, 199.0, 35.7, 1.0, &format!("**{}**", amount(row)))?;
    context.new_path();
    context.show_page()
}

pub fn as_pdf(rows: usize) -> Vec<u8> {
    pdf(WIDTH, LENGTH, |context| (0..rows).try_for_each(|row| draw(context, row)))
}
