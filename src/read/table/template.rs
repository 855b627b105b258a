//! Lines of text with a table's columns in them, such as `[First] [Last]|[Street]`.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Column {
    Named(String),
    /// Counted from 0.
    Numbered(usize),
}

impl fmt::Display for Column {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Named(name) => write!(out, "[{name}]"),
            Self::Numbered(at) => write!(out, "[{}]", at + 1),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
enum TemplatePart {
    Words(String),
    /// By its place among the template's columns.
    Cell(usize),
    LineEnd,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Template {
    parts: Vec<TemplatePart>,
    pub columns: Vec<Column>,
}

impl Template {
    /// `None` unless its brackets pair up, and it has a column.
    pub fn read(text: &str) -> Option<Self> {
        Self::read_with_any_columns(text).filter(|template| !template.columns.is_empty())
    }

    /// `None` unless its brackets pair up.
    pub fn read_with_any_columns(mut text: &str) -> Option<Self> {
        let mut template = Self::default();
        while let Some(at) = text.find(['[', ']', '|']) {
            template.parts.push(TemplatePart::Words(text[..at].into()));
            if let Some(rest) = text[at..].strip_prefix('|') {
                template.parts.push(TemplatePart::LineEnd);
                text = rest;
                continue;
            }
            let (name, rest) = text[at..].strip_prefix('[')?.split_once(']')?;
            template.parts.push(TemplatePart::Cell(template.columns.len()));
            template.columns.push(match name.trim().parse::<u8>() {
                Ok(number) => Column::Numbered(usize::from(number).checked_sub(1)?),
                Err(_) if name.trim().is_empty() || name.contains('[') => return None,
                Err(_) => Column::Named(name.trim().into()),
            });
            text = rest;
        }
        template.parts.push(TemplatePart::Words(text.into()));
        Some(template)
    }

    /// `cells` are those of its columns. A line whose cells are all empty is left out, and so are
    /// the spaces and commas that only stood between an empty cell and its neighbour.
    pub fn fill(&self, cells: &[impl AsRef<str>]) -> String {
        let mut text = String::new();
        for line in self.parts.split(|part| *part == TemplatePart::LineEnd) {
            let mut own = String::new();
            let mut between = "";
            let mut is_any_filled = !line.iter().any(|part| matches!(part, TemplatePart::Cell(_)));
            let mut follows_empty = false;
            for part in line {
                let words = match part {
                    TemplatePart::Words(words) if words.chars().all(|c| c == ' ' || c == ',') => {
                        if !follows_empty {
                            between = words;
                        }
                        continue;
                    }
                    TemplatePart::Words(words) => words,
                    TemplatePart::Cell(at) => cells[*at].as_ref(),
                    TemplatePart::LineEnd => continue,
                };
                follows_empty = words.is_empty();
                if !follows_empty {
                    is_any_filled |= matches!(part, TemplatePart::Cell(_));
                    own += std::mem::take(&mut between);
                    own += words;
                }
            }
            if is_any_filled {
                text += &own;
                text.push('\n');
            }
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn empty_cells_leave_no_gaps() {
        let template =
            Template::read("[First] [Middle] [Last]|c/o [Firm]|[City], [ 7 ]|BY AIR").unwrap();
        assert_eq!(template.columns[5], Column::Numbered(6));
        assert_eq!(template.fill(&["Ann", "", "Lee", "", "", "NH"]), "Ann Lee\nNH\nBY AIR\n");
        assert_eq!(
            template.fill(&["", "B", "", "Oak", "York", "NH"]),
            "B\nc/o Oak\nYork, NH\nBY AIR\n"
        );
    }

    #[test]
    fn brackets_must_pair_and_name_something() {
        for wrong in ["Name", "[Name", "Name]", "[]", "[0]", "[a[b]]"] {
            assert_eq!(Template::read(wrong), None, "{wrong}");
        }
    }
}
