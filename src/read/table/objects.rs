//! A JSON list of objects as a table. Numbers stay as they are written.

use super::rows::{Plain, Record};
use super::shape::is_called;
use super::template::Column;
use crate::report::{Finding, Findings, Result, Stop, quoted};
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use std::fmt;
use std::io::BufReader;
use std::ops::ControlFlow;

/// Its keys and values in their order, with any that come twice.
struct Object(Vec<(String, Box<RawValue>)>);

struct ObjectVisitor;

impl<'de> Visitor<'de> for ObjectVisitor {
    type Value = Object;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Object, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = map.next_entry()? {
            entries.push(entry);
        }
        Ok(Object(entries))
    }
}

impl<'de> Deserialize<'de> for Object {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_map(ObjectVisitor)
    }
}

/// Hands each object on as it is read, so that no list is held in memory.
struct ListVisitor<'a>(&'a mut dyn FnMut(Object) -> ControlFlow<()>);

impl<'de> Visitor<'de> for ListVisitor<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a list of objects")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while let Some(object) = list.next_element()? {
            if self.0(object).is_break() {
                return Err(de::Error::custom("no more is wanted"));
            }
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<(), A::Error> {
        let _ = self.0(ObjectVisitor.visit_map(map)?);
        Ok(())
    }
}

/// A list of objects, or one object.
pub fn is_json(start: &str) -> bool {
    let signs: String = start.chars().filter(|sign| !sign.is_whitespace()).take(2).collect();
    ["[{", "[]", "{\""].contains(&signs.as_str())
}

fn each_object(
    plain: &mut Plain,
    take: &mut dyn FnMut(Object) -> ControlFlow<()>,
) -> Result<serde_json::Result<()>> {
    let mut source = serde_json::Deserializer::from_reader(BufReader::new(plain.whole()?));
    Ok(source.deserialize_any(ListVisitor(take)).and_then(|()| source.end()))
}

pub fn first_keys(plain: &mut Plain) -> Result<Vec<String>> {
    let mut keys = Vec::new();
    let _ = each_object(plain, &mut |object| {
        keys.extend(object.0.into_iter().map(|entry| entry.0));
        ControlFlow::Break(())
    })?;
    Ok(keys)
}

pub fn for_each(
    plain: &mut Plain,
    columns: &[Column],
    take: &mut dyn FnMut(Record) -> Result<()>,
) -> Result<Findings> {
    let mut row = 0;
    let mut taken = Ok(());
    let read = each_object(plain, &mut |object| {
        row += 1;
        taken = take(object.record(row, columns));
        if taken.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    taken?;
    let damage = read.err().map(|error| {
        let cause = format!("the JSON cannot be read from row {} on", row + 1);
        Finding::stop(Stop::Damaged, cause, "send a list of objects").such_as(error.to_string())
    });
    Ok(damage.into_iter().collect())
}

impl Object {
    fn record(&self, row: u64, columns: &[Column]) -> Record {
        let mut record = Record { row, cells: Vec::new(), fault: None };
        for column in columns {
            let cell = self.cell(column).unwrap_or_else(|fault| {
                let keys: Vec<String> =
                    self.0.iter().take(12).map(|entry| quoted(&entry.0)).collect();
                let example = format!("row {row}, whose keys are {}", keys.join(", "));
                record.fault.get_or_insert(fault.such_as(example));
                String::new()
            });
            record.cells.push(cell);
        }
        record
    }

    fn cell(&self, column: &Column) -> Result<String, Finding> {
        let mut values = Vec::new();
        for (place, (key, value)) in self.0.iter().enumerate() {
            let is_it = match column {
                Column::Named(name) => is_called(key, name),
                Column::Numbered(at) => *at == place,
            };
            if is_it {
                values.push(value.get());
            }
        }
        let wrong = |what: &str, cure: &str| {
            Finding::stop(Stop::Damaged, format!("an object has {what} {column}"), cure)
        };
        match values[..] {
            [] => Err(wrong("no column", "give it, as null if it is empty")),
            ["null"] => Ok(String::new()),
            [text] if text.starts_with('"') => match serde_json::from_str::<String>(text) {
                Ok(text) => Ok(text.trim().into()),
                Err(_) => Err(wrong("a broken character in", "write it again")),
            },
            [nested] if nested.starts_with(['[', '{']) => {
                Err(wrong("a list or an object in", "give a text or a number"))
            }
            [plain] => Ok(plain.into()),
            _ => Err(wrong("more than one column", "give each key once")),
        }
    }
}
