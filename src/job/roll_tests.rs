//! Rolls, the end of a job, and paper paths.

use super::testing::try_encode;
use crate::language::{Action, Command};
use crate::machine::testing::{Printed, model, print, printers_of_forms};
use crate::machine::{Machine, Panel};
use crate::printer::{Grid, Length};
use crate::read::raster::testing::TestPage;

const FX: &str = "epson-fx-890";
const LINE: Length = Length::step(6);

fn stream(id: &str, options: &str, document: impl AsRef<[u8]>) -> Vec<u8> {
    try_encode(id, options, document.as_ref()).unwrap()
}

fn commands(id: &str, stream: &[u8]) -> Vec<Command> {
    let mut reader = Machine::new(&model(id), &Panel::default()).reader(stream);
    std::iter::from_fn(|| reader.read().unwrap().map(|next| next.command)).collect()
}

/// Each character with how far down the paper it is.
fn along_paper(printed: &Printed) -> Vec<(char, Length)> {
    let mut top = Length::ZERO;
    let mut marks = Vec::new();
    for sheet in &printed.sheets {
        marks.extend(
            sheet
                .characters
                .iter()
                .filter(|mark| mark.y >= Length::ZERO)
                .map(|mark| (mark.character, top + mark.y)),
        );
        top += sheet.length;
    }
    marks
}

/// Where a character sent after `stream` lands.
fn paper_fed(id: &str, stream: &[u8]) -> Length {
    let printed = print(id, &[stream, b"\rX"].concat());
    assert_eq!(printed.summary.warnings, [], "{id}");
    along_paper(&printed).pop().unwrap().1
}

#[test]
fn text_on_a_roll_is_as_long_as_its_lines_on_every_model() {
    for model in printers_of_forms() {
        let sent =
            stream(model.id, "InputSlot=Roll FeedAfter=1in", "a\n".repeat(150) + "\x0cb\n\n");
        let uses_forms = |command: &Command| {
            matches!(
                command,
                Command::Do(Action::FormFeed | Action::VerticalTab)
                    | Command::FormInches(_)
                    | Command::FormLines(_)
                    | Command::FormUnits(_)
            )
        };
        assert!(!commands(model.id, &sent).iter().any(uses_forms), "{}", model.id);
        let rows: Vec<Length> =
            along_paper(&print(model.id, &sent)).into_iter().map(|mark| mark.1).collect();
        assert_eq!(rows, Vec::from_iter((0..151).map(|line| LINE * line)), "{}", model.id);
        assert_eq!(paper_fed(model.id, &sent), LINE * (152 + 6), "{}", model.id);
    }
}

#[test]
fn a_copy_of_a_long_text_on_a_roll_is_the_whole_text() {
    let text = "a\n".repeat(70) + "b\n";
    for options in
        ["copies=2", "copies=2 collate", "copies=2 outputorder=reverse", "copies=2 page-ranges=1"]
    {
        let printed = print(FX, &stream(FX, &format!("PageSize=80mm {options}"), &text));
        assert_eq!(
            String::from_iter(along_paper(&printed).iter().map(|mark| mark.0)),
            text.replace('\n', "").repeat(2),
            "{options}"
        );
    }
}

#[test]
fn a_long_raster_page_prints_every_row_and_stops_after_the_last() {
    let bits = [vec![0x80; 72 * 100], vec![0; 72 * 30]].concat();
    let page = TestPage::one_bit(Grid::new(60, 72), 8, &bits).cups(2, true);
    let sent = stream(FX, "InputSlot=Roll", &page);
    assert_eq!((print(FX, &sent).dots().len(), paper_fed(FX, &sent)), (7200, Length::inches(100)));
    assert!(try_encode(FX, "", &page).unwrap_err().to_string().contains("InputSlot=Roll"));
}

#[test]
fn jobs_that_stay_follow_each_other_and_keep_the_top_of_form() {
    for model in printers_of_forms() {
        let log = stream(model.id, "EndOfJob=Stay", "\x1b[1mé\x1b[0m\t[x]\n").repeat(200);
        assert_eq!(paper_fed(model.id, &log), LINE * 200, "{}", model.id);
        let new_page = stream(model.id, "EndOfJob=Stay", "\x0c");
        assert_eq!(
            paper_fed(model.id, &[log, new_page].concat()),
            Length::inches(44),
            "{}",
            model.id
        );
    }
}

#[test]
fn a_form_feed_is_added_to_a_prepared_stream_only_where_it_lacks_one() {
    for (prepared, added) in [
        ("\x1b@a\r\n", "\x0c"),
        ("\x1b@a\r\n\x0c", ""),
        ("\x1b@a\x0c\x1b@", ""),
        ("\x1bC\x02a\r\nb\r\n", ""),
    ] {
        assert_eq!(
            stream(FX, "EndOfJob=FormFeed copies=2", prepared),
            format!("{prepared}{added}").repeat(2).as_bytes()
        );
    }
    assert_eq!(stream(FX, "EndOfJob=FormFeed", "a\n"), stream(FX, "", "a\n"));
    assert_eq!(paper_fed(FX, &stream(FX, "InputSlot=Roll FeedAfter=2in", "\x1b@a\r\n")), LINE * 13);
}

#[test]
fn a_paper_path_is_sent_only_if_asked_for_and_the_model_has_it() {
    let path = |sent: Vec<u8>| {
        sent.windows(3).find(|command| command.starts_with(b"\x1b\x19")).map(|command| command[2])
    };
    for (slot, sent) in [
        ("Tractor", None),
        ("FrontTractor", Some(b'F')),
        ("RearTractor", Some(b'B')),
        ("Bin1", Some(b'1')),
        ("Bin2", Some(b'2')),
    ] {
        for document in ["text", "\x1b@prepared"] {
            assert_eq!(path(stream(FX, &format!("InputSlot={slot}"), document)), sent);
        }
    }
    assert!(
        try_encode("epson-lq-850", "InputSlot=FrontTractor", b"x")
            .unwrap_err()
            .to_string()
            .contains("cannot switch")
    );
}
