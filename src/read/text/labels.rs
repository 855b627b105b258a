//! Addresses, from paragraphs or from the rows of a spreadsheet's CSV file.

/// Spreadsheets use these, by their country and by how the file is saved.
const SEPARATORS: [u8; 4] = *b"\t;,|";
/// A first row that has only such words in most of its cells names the columns.
const COLUMN_NAMES: [&str; 44] = [
    "name",
    "first",
    "last",
    "surname",
    "title",
    "company",
    "customer",
    "contact",
    "address",
    "line",
    "street",
    "city",
    "town",
    "county",
    "state",
    "zip",
    "code",
    "post",
    "postal",
    "postcode",
    "country",
    "no",
    "number",
    "vorname",
    "nachname",
    "firma",
    "straße",
    "strasse",
    "adresse",
    "plz",
    "ort",
    "land",
    "nom",
    "prénom",
    "rue",
    "ville",
    "pays",
    "nombre",
    "dirección",
    "ciudad",
    "nome",
    "endereço",
    "cidade",
    "cep",
];
/// A title and a few empty rows may stand over the columns' names.
const MOST_ROWS_OVER_NAMES: usize = 5;

type Rows = Vec<Vec<String>>;

fn has_text(row: &[String]) -> bool {
    row.iter().any(|cell| !cell.is_empty())
}

fn rows(text: &str, separator: u8) -> Rows {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let cells = |record: csv::StringRecord| {
        record.iter().map(|cell| cell.trim().to_owned()).collect::<Vec<_>>()
    };
    reader.records().flatten().map(cells).filter(|row| has_text(row)).collect()
}

fn names_columns(row: &[String]) -> bool {
    let is_name = |cell: &&String| {
        let cell = cell.to_lowercase();
        let mut words =
            cell.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).peekable();
        words.peek().is_some() && words.all(|word| COLUMN_NAMES.contains(&word))
    };
    let filled = row.iter().filter(|cell| !cell.is_empty());
    filled.clone().filter(is_name).count() * 2 > filled.count()
}

fn names_at(rows: &Rows) -> Option<usize> {
    let widest = rows.iter().map(|row| row.iter().filter(|cell| !cell.is_empty()).count()).max()?;
    let is_header = |row: &Vec<String>| names_columns(row) && (row.len() > 1 || widest == 1);
    rows.iter().take(MOST_ROWS_OVER_NAMES + 1).position(is_header)
}

/// The rows of a table, if it is one: nearly all have the same number of cells, and more than one.
fn table(text: &str, is_named_csv: bool) -> Option<Rows> {
    // Excel may name the separator in a line of its own.
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    if let Some(&[separator]) =
        first.trim_end_matches('\r').trim_matches('"').strip_prefix("sep=").map(str::as_bytes)
    {
        return Some(rows(rest, separator));
    }
    let likeness = |rows: &Rows| {
        let body = &rows[names_at(rows).unwrap_or(0)..];
        let alike = |count: usize| body.iter().filter(|row| row.len() == count).count();
        let most = body
            .iter()
            .take(MOST_ROWS_OVER_NAMES)
            .filter(|row| row.len() > 1)
            .map(|row| alike(row.len()))
            .max();
        let is_table =
            |most: &usize| most * 5 >= body.len() * 4 && (body.len() > 1 || is_named_csv);
        most.filter(is_table).or(names_at(rows).filter(|&at| rows[at].len() > 1).map(|_| 1))
    };
    let candidates = SEPARATORS.iter().rev().map(|&separator| rows(text, separator));
    let best =
        candidates.filter_map(|rows| Some((likeness(&rows)?, rows))).max_by_key(|best| best.0);
    best.map(|best| best.1).or_else(|| is_named_csv.then(|| rows(text, b',')))
}

/// Each label's lines. Empty cells and lines are closed up.
pub fn labels(text: &str, is_named_csv: bool) -> Rows {
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\x1a', "");
    let Some(mut rows) = table(&text, is_named_csv) else {
        let text = text.replace('\x0c', "\n\n");
        let lines: Vec<&str> = text.lines().map(str::trim_end).collect();
        let paragraphs = lines.split(|line| line.is_empty()).filter(|lines| !lines.is_empty());
        return paragraphs.map(|lines| lines.iter().map(|&line| line.into()).collect()).collect();
    };
    if let Some(at) = names_at(&rows) {
        rows.drain(..=at);
    }
    let lines = |row: &Vec<String>| {
        let lines = row.iter().flat_map(|cell| cell.split(['\n', '\x0c'])).map(str::trim);
        lines.filter(|line| !line.is_empty()).map(String::from).collect()
    };
    rows.iter().map(lines).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paragraphs_and_tables_as_spreadsheets_save_them_give_the_same_labels() {
        let wanted = [
            vec!["Oak, Ash & Co", "1 High Street", "York"],
            vec!["Elm Ltd", "2 Low Road", "Unit 4", "Hull"],
        ];
        for text in [
            "\n\nOak, Ash & Co\n1 High Street\nYork\n \n\nElm Ltd\n2 Low Road\nUnit 4\nHull",
            "\"Oak, Ash & Co\",1 High Street,,York\r\nElm Ltd,2 Low Road,Unit 4,Hull\r\n",
            "Name;Address 1;Post Town\nOak, Ash & Co;1 High Street;York\n;;\nElm Ltd;\"2 Low Road\nUnit 4\";Hull\n",
            "sep=|\nOak, Ash & Co|1 High Street|York\nElm Ltd|2 Low Road|Unit 4|Hull\n",
            "Customers for May\r\rName\tStreet\tLine 2\tCity\t\rOak, Ash & Co\t1 High Street\t\tYork\t\rElm Ltd\t2 Low Road\tUnit 4\t Hull\t\r",
        ] {
            assert_eq!(labels(text, false), wanted, "{text}");
        }
    }

    #[test]
    fn a_single_column_is_a_table_only_in_a_file_that_is_named_so() {
        assert_eq!(labels("Oak\nElm\n", true), [["Oak"], ["Elm"]]);
        assert_eq!(labels("Oak\nElm\n", false), [["Oak", "Elm"]]);
    }
}
