//! Addresses, from paragraphs or from a table's rows.

use super::table::{FirstRows, Plain, Row, Table, TableShape, Template};
use super::text::TextSource;
use crate::files::Spool;
use crate::report::{Context, Finding, Findings, Result, SPOOLING, Stop};
use std::io::{self, BufWriter, Write};

const CURE: &str = "check LabelText";
/// A first row that has only such words names the columns of an address.
#[rustfmt::skip]
const COLUMN_NAMES: [&str; 44] = [
    "name", "first", "last", "surname", "title", "company", "customer", "contact", "address", "line",
    "street", "city", "town", "county", "state", "zip", "code", "post", "postal", "postcode",
    "country", "no", "number", "vorname", "nachname", "firma", "straße", "strasse", "adresse", "plz",
    "ort", "land", "nom", "prénom", "rue", "ville", "pays", "nombre", "dirección", "ciudad", "nome",
    "endereço", "cidade", "cep",
];

/// Each label's lines in UTF-8, with a form feed after them.
pub fn read(
    source: TextSource,
    template: Option<&Template>,
    is_named_csv: bool,
    findings: &mut Vec<Finding>,
) -> Result<Spool> {
    let mut plain = Plain::of(source)?;
    let start = plain.start()?;
    let sample = FirstRows::of(&start);
    let mut list = List { out: BufWriter::new(Spool::empty()), has_lines: false };
    let table = match template.filter(|_| !start.trim().is_empty()) {
        Some(template) => match Table::with_columns(plain, &template.columns, CURE)? {
            Ok(table) => Some((without_usual_heading(table, &sample), Some(template))),
            Err((plain, finding)) => {
                findings.push(finding);
                Some((Table::of_shape(plain, every_row(&sample))?, None))
            }
        },
        None => match unnamed_table(&start, &sample, is_named_csv, findings) {
            Some(shape) => Some((Table::of_shape(plain, shape)?, None)),
            None => {
                plain.for_each_line(|line| list.add_paragraph_line(line))?;
                None
            }
        },
    };
    if let Some((table, template)) = table {
        findings.extend(list.add_rows(table, template)?);
    }
    list.end_label()
        .and_then(|()| list.out.into_inner().map_err(|error| error.into_error()))
        .doing(SPOOLING)
}

fn names_address_columns(row: &Row) -> bool {
    let is_name = |cell: &str| {
        // As in "Address 2".
        let cell = cell.strip_suffix(|c: char| c.is_ascii_digit()).unwrap_or(cell).to_lowercase();
        let mut words =
            cell.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).peekable();
        words.peek().is_some() && words.all(|word| COLUMN_NAMES.contains(&word))
    };
    row.filled().all(is_name)
}

fn every_row(sample: &FirstRows) -> TableShape {
    TableShape { rows_above: 0, ..sample.without_heading() }
}

fn without_usual_heading(mut table: Table, sample: &FirstRows) -> Table {
    if let Table::Separated(_, shape) = &mut table
        && shape.heading.is_none()
        && let Some(first) = sample.likeliest().1.get(shape.rows_above)
        && names_address_columns(first)
    {
        shape.rows_above += 1;
        shape.heading = Some(first.clone());
    }
    table
}

/// `None` if the text is paragraphs.
fn unnamed_table(
    start: &str,
    sample: &FirstRows,
    is_named_csv: bool,
    findings: &mut Vec<Finding>,
) -> Option<TableShape> {
    let first_rows =
        sample.readings.iter().filter_map(|(separator, rows)| Some((*separator, rows.first()?)));
    let (separator, first) = first_rows.max_by_key(|first| first.1.cells.len())?;
    if names_address_columns(first) && (is_named_csv || first.cells.len() > 1) {
        return Some(TableShape {
            separator,
            rows_above: 1,
            heading: Some(first.clone()),
            places: Vec::new(),
        });
    }
    if !is_named_csv && !sample.names_separator && !has_rows(start, sample) {
        return None;
    }
    let cause =
        "the text is a table, and its heading does not say that every column is part of an address";
    let cure = "name a label's lines, such as LabelText='[Name]|[Street]|[City] [Zip]', or LabelText='[1]|[2]|[3]' if it has no heading";
    findings.push(Finding::stop(Stop::Options, cause, cure).such_as(sample.first_row()));
    Some(every_row(sample))
}

/// Whether most lines are rows of cells. An address may have a comma in each of its lines, but then
/// a space follows it, and a blank line follows the address.
fn has_rows(start: &str, sample: &FirstRows) -> bool {
    let (separator, rows) = sample.likeliest();
    let lines: Vec<&str> = start.trim().lines().map(str::trim).collect();
    let is_tight = |line: &str| {
        let begins_cell = |rest: &str| !rest.starts_with(' ') || rest.trim_start().starts_with('"');
        line.split(',').skip(1).filter(|rest| !rest.is_empty()).any(begins_cell)
    };
    let has_blank_line = lines.iter().any(|line| line.is_empty());
    let is_terse =
        separator != b',' || lines.iter().filter(|line| is_tight(line)).count() * 2 > rows.len();
    let fewest_cells = if is_terse && !has_blank_line { 2 } else { 3 };
    let parted = rows.iter().filter(|row| row.filled().count() >= fewest_cells).count();
    let has_neighbours = lines.windows(2).any(|pair| pair.iter().all(|line| !line.is_empty()));
    parted * 2 > rows.len() && (is_terse || has_neighbours)
}

struct List {
    out: BufWriter<Spool>,
    /// Whether the label in hand has any.
    has_lines: bool,
}

impl List {
    fn add_line(&mut self, line: &str) -> io::Result<()> {
        self.has_lines = true;
        writeln!(self.out, "{line}")
    }

    fn end_label(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.has_lines) { self.out.write_all(b"\x0c") } else { Ok(()) }
    }

    fn add_paragraph_line(&mut self, line: &str) -> io::Result<()> {
        for (at, part) in line.split('\x0c').map(str::trim_end).enumerate() {
            if at > 0 || part.is_empty() {
                self.end_label()?;
            }
            if !part.is_empty() {
                self.add_line(part)?;
            }
        }
        Ok(())
    }

    fn add_label(&mut self, text: &str) -> io::Result<()> {
        for line in text.split(['\n', '\x0c']).map(str::trim).filter(|line| !line.is_empty()) {
            self.add_line(line)?;
        }
        self.end_label()
    }

    /// Without a `template`, each cell is a line.
    fn add_rows(&mut self, mut table: Table, template: Option<&Template>) -> Result<Findings> {
        let mut faults = Findings::default();
        let findings = table.for_each(&mut |record| {
            faults.extend(record.fault);
            let text = match template {
                Some(template) => template.fill(&record.cells),
                None => record.cells.join("\n"),
            };
            self.add_label(&text).doing(SPOOLING)
        })?;
        faults.extend(findings);
        Ok(faults)
    }
}
