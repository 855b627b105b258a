//! Addresses, from paragraphs or from a table's rows.

use super::table::{Plain, Row, Sample, Shape, Template};
use super::text::Source;
use crate::files::Spool;
use crate::report::{Context, Finding, Findings, Result, SPOOLING, Stop, quoted};
use std::io::{self, BufWriter, Write};

const OPTION: &str = "LabelText";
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
    source: Source,
    template: Option<&Template>,
    is_named_csv: bool,
    findings: &mut Vec<Finding>,
) -> Result<Spool> {
    let mut plain = Plain::of(source)?;
    let start = plain.start()?;
    let sample = Sample::of(&start);
    let mut list = List { out: BufWriter::new(Spool::empty()), has_lines: false };
    let asked = template
        .filter(|_| !start.trim().is_empty())
        .map(|template| (template, sample.shape(&template.columns, OPTION)));
    let table = match asked {
        Some((template, Ok(shape))) => {
            Some((Some(template), without_usual_heading(shape, &sample)))
        }
        Some((_, Err(finding))) => {
            findings.push(finding);
            Some((None, every_row(&sample)))
        }
        None => unnamed_table(&start, &sample, is_named_csv, findings).map(|shape| (None, shape)),
    };
    match table {
        Some((template, shape)) => findings.extend(list.add_rows(plain, &shape, template)?),
        None => plain.for_each_line(|line| list.add_paragraph_line(line))?,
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

fn every_row(sample: &Sample) -> Shape {
    Shape { rows_above: 0, ..sample.without_heading() }
}

/// Columns may go by number in a table that has a heading too.
fn without_usual_heading(shape: Shape, sample: &Sample) -> Shape {
    let first = sample.likeliest().1.get(shape.rows_above);
    match first.filter(|first| shape.heading.is_none() && names_address_columns(first)) {
        Some(heading) => {
            Shape { rows_above: shape.rows_above + 1, heading: Some(heading.clone()), ..shape }
        }
        None => shape,
    }
}

/// `None` if the text is paragraphs.
fn unnamed_table(
    start: &str,
    sample: &Sample,
    is_named_csv: bool,
    findings: &mut Vec<Finding>,
) -> Option<Shape> {
    let first_rows =
        sample.readings.iter().filter_map(|(separator, rows)| Some((*separator, rows.first()?)));
    let (separator, first) = first_rows.max_by_key(|first| first.1.cells.len())?;
    if names_address_columns(first) && (is_named_csv || first.cells.len() > 1) {
        return Some(Shape {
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
fn has_rows(start: &str, sample: &Sample) -> bool {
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
    fn add_rows(
        &mut self,
        plain: Plain,
        shape: &Shape,
        template: Option<&Template>,
    ) -> Result<Findings> {
        let mut rows = plain.into_rows(shape.separator)?;
        let mut findings = Findings::default();
        let mut rows_read = 0;
        while let Some(row) = rows.next_row()? {
            let row = match row {
                Ok(row) => row,
                Err(finding) => {
                    findings.add(finding);
                    break;
                }
            };
            rows_read += 1;
            if shape.is_heading(&row) {
                continue;
            }
            if rows_read <= shape.rows_above {
                findings.add(
                    Finding::note("the table's title is not printed", "")
                        .such_as(quoted(&row.text())),
                );
                continue;
            }
            let text = match template {
                Some(template) => {
                    findings.extend(shape.check(&row));
                    template.fill(&shape.cells(&row))
                }
                None => row.cells.join("\n"),
            };
            self.add_label(&text).doing(SPOOLING)?;
        }
        Ok(findings)
    }
}
