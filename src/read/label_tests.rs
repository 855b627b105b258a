use crate::job::testing::{printed, stops, try_encode};
use crate::machine::reading::plain_text;
use crate::report::Stop;

const LQ: &str = "epson-lq-590";
const ON_LABELS: &str = "PageSize=4x1 Labels=1";
const BY_NAME: &str = "LabelText=[Name]|[Street]|[Town]";
const BY_NUMBER: &str = "LabelText=[1]|[2]|[3]";
const TWO: [&str; 2] = ["Ann Lee|Flat 2, 1 High Street|York", "Bob Ray|2 Low Road|Hull"];
const ROWS: &str = "Ann Lee,\"Flat 2, 1 High Street\",York\nBob Ray,2 Low Road,Hull\n";

/// Each label's lines, parted by bars.
fn labels(options: &str, text: &str) -> Vec<String> {
    let sheets = printed(LQ, &format!("{ON_LABELS} {options}"), text).sheets;
    let lines = |text: String| {
        text.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("|")
    };
    sheets.iter().map(plain_text).map(lines).collect()
}

fn stop(options: &str, text: &str) -> String {
    try_encode(LQ, &format!("{ON_LABELS} {options}"), text.as_bytes()).unwrap_err().to_string()
}

#[test]
fn text_that_is_no_table_is_a_label_for_each_paragraph() {
    assert_eq!(
        labels("", "Ann Lee\nFlat 2, 1 High Street\nYork\n\nBob Ray\n2 Low Road\nHull\n"),
        TWO
    );
    assert_eq!(
        labels("", "Lee, Ann\nStreet, No. 4\nYork, YO1\n\nRay, Bob\nRoad, No. 2\nHull, HU1\n"),
        ["Lee, Ann|Street, No. 4|York, YO1", "Ray, Bob|Road, No. 2|Hull, HU1"]
    );
}

#[test]
fn named_columns_are_found_under_any_title_with_any_separator_and_letter_case() {
    for table in [
        format!("Name,Street,Town\n{ROWS}"),
        format!("\u{FEFF}Customers, May\n\nNAME, street ,Town\n,,\n{ROWS}\n").replace('\n', "\r\n"),
        "Town;Owes;Name;Street\nYork;1,50;Ann Lee;Flat 2, 1 High Street\nHull;0;Bob Ray;2 Low Road"
            .into(),
        "Name\tStreet\tTown\nAnn Lee\tFlat 2, 1 High Street\tYork\nBob Ray\t2 Low Road\tHull\n"
            .into(),
    ] {
        assert_eq!(labels(BY_NAME, &table), TWO, "{table}");
    }
}

#[test]
fn columns_by_number_lose_no_row_and_print_no_title() {
    for table in [ROWS.into(), format!("Customers for May,,\n{ROWS}"), ROWS.replace(",\"", ", \"")]
    {
        assert_eq!(labels(BY_NUMBER, &table), TWO, "{table}");
    }
}

#[test]
fn without_label_text_a_table_prints_only_under_a_heading_of_address_columns() {
    assert_eq!(labels("", &format!("Name,Street,Town\n{ROWS}")), TWO);
    for table in [ROWS.into(), format!("Name,Street,Balance\n{ROWS}")] {
        let message = stop("", &table);
        assert!(message.contains("its first row is") && message.contains("LabelText"), "{message}");
    }
}

#[test]
fn a_column_that_the_table_lacks_and_a_quote_that_is_never_closed_are_named() {
    assert!(stop(BY_NAME, &format!("Name,Road,Town\n{ROWS}")).contains("Street"));
    let open = format!("Name,Street,Town\n{ROWS}Cy Fox,\"3 Mill Lane,Bath\nDi Orr,4 Quay,Rye\n");
    assert_eq!(stops(LQ, &format!("{ON_LABELS} {BY_NAME}"), &open), [Stop::Damaged]);
    assert!(stop(BY_NAME, &open).contains("row 4"));
}

#[test]
fn a_full_label_is_set_closer_and_one_that_cannot_fit_stops() {
    let lines = |count: usize| (1..=count).map(|line| format!("Line {line}\n")).collect::<String>();
    let close = printed(LQ, ON_LABELS, lines(8));
    assert_eq!((close.sheets.len(), close.text()), (1, lines(8).replace([' ', '\n'], "")));
    assert_eq!(stops(LQ, ON_LABELS, lines(16)), [Stop::Cut]);
    assert_eq!(stops(LQ, ON_LABELS, "8".repeat(2000)), [Stop::Cut]);
}
