//! A table's rows of data, each with the cells that are wanted.

use super::objects;
use super::rows::{Plain, Record, Rows};
use super::shape::{FirstRows, TableShape};
use super::template::Column;
use crate::report::{Finding, Findings, Result, quoted};

pub enum Table {
    Separated(Rows, TableShape),
    Objects(Plain, Vec<Column>),
}

impl Table {
    /// With no places in its `shape`, every cell is wanted.
    pub fn of_shape(plain: Plain, shape: TableShape) -> Result<Self> {
        Ok(Self::Separated(plain.into_rows(shape.separator)?, shape))
    }

    /// The inner error has the text back, since it lacks a column. `cure` says what then to do.
    pub fn with_columns(
        mut plain: Plain,
        columns: &[Column],
        cure: &str,
    ) -> Result<Result<Self, (Plain, Finding)>> {
        let start = plain.start()?;
        if objects::is_json(&start) {
            return Ok(Ok(Self::Objects(plain, columns.into())));
        }
        match FirstRows::of(&start).shape(columns, cure) {
            Ok(shape) => Self::of_shape(plain, shape).map(Ok),
            Err(finding) => Ok(Err((plain, finding))),
        }
    }

    /// It can be read again. Gives what is found of the whole table.
    pub fn for_each(&mut self, take: &mut dyn FnMut(Record) -> Result<()>) -> Result<Findings> {
        match self {
            Self::Separated(rows, shape) => each_separated(rows, shape, take),
            Self::Objects(plain, columns) => objects::for_each(plain, columns, take),
        }
    }
}

fn each_separated(
    rows: &mut Rows,
    shape: &TableShape,
    take: &mut dyn FnMut(Record) -> Result<()>,
) -> Result<Findings> {
    rows.rewind()?;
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
            let note = Finding::note("the table's title is not printed", "");
            findings.add(note.such_as(quoted(&row.text())));
        } else if shape.places.is_empty() {
            take(Record { row: row.line, cells: row.cells, fault: None })?;
        } else {
            take(Record { row: row.line, cells: shape.cells(&row), fault: shape.check(&row) })?;
        }
    }
    Ok(findings)
}

/// Those of its heading or its first object, for a person to choose from.
pub fn column_names(plain: &mut Plain) -> Result<Vec<String>> {
    let start = plain.start()?;
    if objects::is_json(&start) {
        return objects::first_keys(plain);
    }
    let sample = FirstRows::of(&start);
    Ok(sample
        .first_with_columns()
        .map_or(Vec::new(), |row| row.filled().map(String::from).collect()))
}
