//! The print log, for a terminal and for a spreadsheet.

use crate::report::logging::one_line;
use serde_json::Value;
use std::io::{self, Write};

const COLUMNS: [&str; 13] = [
    "time",
    "printer",
    "job",
    "user",
    "title",
    "event",
    "first_page",
    "last_page",
    "first_number",
    "last_number",
    "confirmed",
    "form",
    "detail",
];

fn cell(row: &Value, column: &str) -> String {
    match &row[column] {
        Value::Null => String::new(),
        Value::String(text) => one_line(text),
        other => other.to_string(),
    }
}

/// A spreadsheet runs a cell that begins like a formula.
fn as_text(cell: String) -> String {
    if cell.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell }
}

pub fn write_csv(rows: &[Value], out: &mut dyn Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table.write_record(COLUMNS)?;
    for row in rows {
        table.write_record(COLUMNS.map(|column| as_text(cell(row, column))))?;
    }
    table.flush()
}

fn range(row: &Value, kind: &str) -> Option<String> {
    let [first, last] = ["first", "last"].map(|end| cell(row, &format!("{end}_{kind}")));
    if first.is_empty() {
        return None;
    }
    Some(if first == last {
        format!("{kind} {first}")
    } else {
        format!("{kind}s {first} to {last}")
    })
}

pub fn write_lines(rows: &[Value], out: &mut dyn Write) -> io::Result<()> {
    for row in rows {
        let [time, printer, job, user, title, event, .., confirmed, _, detail] =
            COLUMNS.map(|column| cell(row, column));
        let mut facts = Vec::from_iter(range(row, "page").into_iter().chain(range(row, "number")));
        match &event[..] {
            "received" | "reprint" => facts.push(format!("'{title}' from {user}")),
            "printed" if confirmed.is_empty() => facts.push("not confirmed".into()),
            "printed" => facts.push(format!("confirmed by a {confirmed}")),
            _ => {}
        }
        facts.extend((!detail.is_empty()).then_some(detail));
        let minute = time.get(.."2031-03-09T14:05".len()).unwrap_or_default().replace('T', " ");
        writeln!(
            out,
            "{}",
            format!("{minute}  {printer}  job {job}  {event:<9}  {}", facts.join(", ")).trim_end()
        )?;
    }
    Ok(())
}
