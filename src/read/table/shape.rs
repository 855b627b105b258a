//! Finds a table's separator and its heading row, from the columns that are wanted of it.

use super::rows::{Row, reader, without_padding};
use super::template::Column;
use crate::report::{Finding, Stop, quoted};

/// Spreadsheets use these, by their country and by how the file is saved. Of equals the last wins,
/// since only commas are common within a cell.
const SEPARATORS: [u8; 4] = *b",;|\t";
const SAMPLE_ROWS: usize = 100;

/// A text's first rows, as each separator would part them.
pub struct FirstRows {
    pub readings: Vec<(u8, Vec<Row>)>,
    /// Whether its first line says which it is.
    pub names_separator: bool,
}

pub struct TableShape {
    pub separator: u8,
    /// So many rows at the top are a title or the heading.
    pub rows_above: usize,
    pub heading: Option<Row>,
    /// For each column that is wanted, its place in a row.
    pub places: Vec<usize>,
}

/// Letter case, spaces, `-` and `_` do not matter.
pub(super) fn is_called(cell: &str, name: &str) -> bool {
    let plain = |text: &str| {
        text.to_lowercase().replace(|c: char| c.is_whitespace() || c == '_' || c == '-', "")
    };
    plain(cell) == plain(name)
}

fn places_in<'a>(row: &'a Row, name: &'a str) -> impl Iterator<Item = usize> {
    (0..row.cells.len()).filter(move |&at| is_called(&row.cells[at], name))
}

fn parted_rows(rows: &[Row]) -> usize {
    rows.iter().filter(|row| row.cells.len() > 1).count()
}

impl FirstRows {
    pub fn of(start: &str) -> Self {
        let first =
            start.lines().next().unwrap_or_default().trim_matches(['"', ' ']).to_lowercase();
        let named = first.strip_prefix("sep=").filter(|rest| rest.len() == 1).map(str::as_bytes);
        let reading = |&separator: &u8| {
            let text: String =
                start.lines().map(|line| without_padding(line, separator) + "\n").collect();
            let mut reader = reader(text.as_bytes(), separator);
            let mut record = csv::StringRecord::new();
            let mut rows = Vec::new();
            while rows.len() < SAMPLE_ROWS && reader.read_record(&mut record).unwrap_or(false) {
                rows.extend(Row::of(&record, reader.position().line() - 1));
            }
            (separator, rows)
        };
        Self {
            readings: named.unwrap_or(&SEPARATORS).iter().map(reading).collect(),
            names_separator: named.is_some(),
        }
    }

    /// The reading that parts most rows into cells.
    pub fn likeliest(&self) -> (u8, &[Row]) {
        let best = self.readings.iter().max_by_key(|reading| parted_rows(&reading.1));
        best.map_or((b',', &[]), |reading| (reading.0, &reading.1))
    }

    /// A title says nothing of the columns.
    pub(super) fn first_with_columns(&self) -> Option<&Row> {
        let rows = self.likeliest().1;
        rows.iter().find(|row| row.filled().count() > 1).or(rows.first())
    }

    /// For a message.
    pub fn first_row(&self) -> String {
        let first = self.first_with_columns();
        let cells: Vec<String> =
            first.into_iter().flat_map(Row::filled).take(12).map(quoted).collect();
        format!("its first row is {}", cells.join(", "))
    }

    /// `cure` is for a column that is missing.
    pub(super) fn shape(&self, columns: &[Column], cure: &str) -> Result<TableShape, Finding> {
        let names: Vec<&str> = columns
            .iter()
            .filter_map(
                |column| if let Column::Named(name) = column { Some(name.as_str()) } else { None },
            )
            .collect();
        let wrong =
            |cause: String| Finding::stop(Stop::Options, cause, cure).such_as(self.first_row());
        let mut shape = if names.is_empty() {
            self.without_heading()
        } else {
            self.with_heading(&names).map_err(wrong)?
        };
        let widest = self
            .readings
            .iter()
            .filter(|reading| reading.0 == shape.separator)
            .flat_map(|reading| &reading.1);
        let widest = widest.map(|row| row.cells.len()).max().unwrap_or(usize::MAX);
        for column in columns {
            let places: Vec<usize> = match (column, &shape.heading) {
                (Column::Named(name), Some(heading)) => places_in(heading, name).collect(),
                (&Column::Numbered(at), _) if at < widest => vec![at],
                _ => Vec::new(),
            };
            match places[..] {
                [place] => shape.places.push(place),
                [] => return Err(wrong(format!("the table has no column {column}"))),
                _ => return Err(wrong(format!("the table has more than one column {column}"))),
            }
        }
        Ok(shape)
    }

    /// The rows at the top that have one cell, where the others have more, are a title.
    pub fn without_heading(&self) -> TableShape {
        let (separator, rows) = self.likeliest();
        let title = rows.iter().position(|row| row.filled().count() > 1).unwrap_or(0);
        let is_title = rows[title..].iter().filter(|row| row.filled().count() == 1).count() == 0;
        TableShape {
            separator,
            rows_above: if is_title { title } else { 0 },
            heading: None,
            places: Vec::new(),
        }
    }

    /// The error says which column is missing.
    fn with_heading(&self, names: &[&str]) -> Result<TableShape, String> {
        let found =
            |row: &Row| names.iter().filter(|name| places_in(row, name).next().is_some()).count();
        let mut candidates = Vec::new();
        for (separator, rows) in &self.readings {
            for (at, row) in rows.iter().enumerate() {
                // A table of one column has no separator, so none should part its rows.
                let too_wide =
                    rows[at..].iter().filter(|other| other.cells.len() > row.cells.len()).count();
                let rank =
                    (found(row), row.filled().count(), usize::MAX - at, usize::MAX - too_wide);
                candidates.push((rank, *separator, at, row));
            }
        }
        let best = candidates.into_iter().max_by_key(|candidate| candidate.0);
        let missing = names
            .iter()
            .find(|name| best.is_none_or(|best| places_in(best.3, name).next().is_none()));
        match (best, missing) {
            (Some((_, separator, at, row)), None) => Ok(TableShape {
                separator,
                rows_above: at + 1,
                heading: Some(row.clone()),
                places: Vec::new(),
            }),
            _ => Err(format!("the table has no column [{}]", missing.unwrap_or(&""))),
        }
    }
}

impl TableShape {
    /// Long exports repeat it on each page.
    pub fn is_heading(&self, row: &Row) -> bool {
        self.heading.as_ref().is_some_and(|heading| heading.cells == row.cells)
    }

    /// A cell with the separator in it and no quotes moves all after it into the wrong columns.
    pub fn check(&self, row: &Row) -> Option<Finding> {
        self.heading.as_ref().filter(|heading| row.cells.len() > heading.cells.len())?;
        let cause = "a row has more cells than the heading, so they may be in the wrong columns";
        let cure =
            "put quotes round any cell that has the separator in it, or give each column a heading";
        Some(Finding::stop(Stop::Damaged, cause, cure).such_as(format!(
            "row {}, {}",
            row.line,
            quoted(&row.text())
        )))
    }

    /// Those that are wanted.
    pub fn cells(&self, row: &Row) -> Vec<String> {
        self.places.iter().map(|&at| row.cells.get(at).cloned().unwrap_or_default()).collect()
    }
}
