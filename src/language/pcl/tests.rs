use crate::job::testing::{printed, stops};
use crate::machine::Origin;
use crate::machine::testing::{Printed, print_as};
use crate::printer::{Language, Length};
use crate::report::Stop;

const LQ: &str = "epson-lq-590";

/// `^` stands for an escape.
fn bytes(commands: &str) -> Vec<u8> {
    commands.chars().map(|code| if code == '^' { 0x1B } else { code as u8 }).collect()
}

fn laser(commands: &str) -> Printed {
    print_as(Origin::Surely(Language::Pcl), &bytes(commands))
}

#[test]
fn a_tray_a_side_or_a_size_ends_a_page_that_has_marks() {
    for command in ["^&l0H", "^&l1S", "^&l0M", "^&l2A", "^&a1G", "^&l66P"] {
        let printed = laser(&format!("^E{command}ONE{command}TWO^E"));
        assert_eq!(printed.pages(), ["ONE", "TWO"], "{command}");
        assert_eq!(printed.offset_between('O', 'T'), (0, 0), "{command}");
    }
}

#[test]
fn a_size_keeps_the_spacing_and_only_a_new_orientation_resets_it() {
    assert_eq!(laser("^E^&l8D^&l26AA\r\nB^E").offset_between('A', 'B'), (0, 13));
    assert_eq!(laser("^E^&l8D^&l0OA\r\nB^E").offset_between('A', 'B'), (0, 13));
    assert_eq!(laser("^E^&l6DA\r\n^&l0OB^E").pages(), ["A B"]);
    assert_eq!(laser("^E^&k6H^&l1OAB^E").offset_between('A', 'B'), (10, 0));
    let unskipped = format!("^E^&l0L^&l2A{}^E", "x\r\n".repeat(62));
    assert_eq!(laser(&unskipped).pages().len(), 1);
}

#[test]
fn a_length_in_lines_chooses_the_paper() {
    let printed = laser(&format!("^E^&l84P{}^E", "x\r\n".repeat(70)));
    assert_eq!((printed.pages().len(), printed.sheets[0].length), (1, Length::inches(14)));
}

#[test]
fn job_language_sets_the_paper_and_the_copies_that_a_reset_returns_to() {
    let job = "^%-12345X@PJL SET PAPER=A4\n@PJL SET COPIES=2\n^E^&l6DA^E";
    assert_eq!((laser(job).sheets[0].length.in_inches() * 25.4).round(), 297.0);
    assert_eq!(printed(LQ, "", bytes(job)).pages(), ["A", "A"]);
}

#[test]
fn registration_moves_the_page() {
    assert_eq!(laser("^EA^E^&l720u720ZB^E").offset_between('A', 'B'), (100, 100));
}

#[test]
fn any_attribute_of_a_font_resets_the_advance() {
    assert_eq!(laser("^E^&k6H^(s3BA B^E").offset_between('A', 'B'), (20, 0));
    assert_eq!(laser("^E^(s16.67H^(3@A B^E").offset_between('A', 'B'), (20, 0));
    assert_eq!(laser("^E^)s20H\x0eA B\x0fC^E").offset_between('A', 'C'), (15, 0));
}

#[test]
fn a_macro_is_only_stored_until_it_is_called() {
    assert_eq!(laser("^E^&f0X^%1B^%1ALOGO^=^&f0S^&f1XDATA^E").pages(), ["DATA"]);
    let stored = "^E^&f7y0X^(s20HM^&f1X";
    assert_eq!(laser(&format!("{stored}^&f7y2XA B^E")).offset_between('A', 'B'), (10, 0));
    assert_eq!(laser(&format!("{stored}^&f7y3XA B^E")).offset_between('A', 'B'), (20, 0));
}

#[test]
fn an_overlay_is_on_every_page() {
    let job = "^E^&f1y0X^*p0x100YHEAD^&f1X^&f1y4X^*p0x600Yone\x0c^*p0x600Ytwo\x0c^E";
    assert_eq!(printed(LQ, "", bytes(job)).pages(), ["HEAD one", "HEAD two"]);
}

#[test]
fn macros_that_call_each_other_without_end_stop_the_job() {
    let calls = "^&f1y2X".repeat(400);
    let job = format!("^E^&f1y0X^*p0x0Yx{calls}^&f1X{calls}^E");
    let outcome = crate::job::testing::try_encode(LQ, "", &bytes(&job));
    assert!(outcome.is_err());
}

#[test]
fn symbol_sets_of_their_own_are_not_taken_for_dos_pages() {
    assert_eq!(laser("^E^(9T\u{c6}\u{cd}\u{d8}\u{cd}\u{b5}^E").text(), "╞═╪═╡");
    assert_eq!(laser("^E^(11U\u{a9}^E").text(), "ã");
}

#[test]
fn the_cursor_keeps_its_small_rules() {
    assert_eq!(laser("^E^&l6DAB\x0cC^E").offset_between('A', 'C'), (20, 0));
    assert_eq!(laser("^E^&l5DA\r\nB^E").offset_between('A', 'B'), (0, 17));
    assert_eq!(laser("^E^&l0DA\r\nB^E").offset_between('A', 'B'), (0, 8));
    assert_eq!(laser("^EA^E^&l99EB^E").offset_between('A', 'B'), (0, 0));
    assert_eq!(laser("^EA^&a+70RB^E").pages(), ["A", "B"]);
}

#[test]
fn line_ends_from_unix_return_the_carriage() {
    let rows = "Nails and screws 12.50\n".repeat(40);
    let printed = printed(LQ, "", bytes(&format!("^E^&l6D^(s10H{rows}Z\x0c^E")));
    assert_eq!((printed.pages().len(), printed.offset_between('N', 'Z').0), (1, 0));
}

#[test]
fn proportional_type_has_its_true_widths() {
    // In Arial, `i` is 0.222 em and `W` 0.944.
    let arial = "^E^(s1p72v0s0b16602T";
    assert_eq!(laser(&format!("{arial}iA^E")).offset_between('i', 'A'), (22, 0));
    assert_eq!(laser(&format!("{arial}WA^E")).offset_between('W', 'A'), (94, 0));
}

#[test]
fn what_is_not_drawn_stops_the_job() {
    assert_eq!(stops(LQ, "", bytes("^E^&l6DA^%1BIN;PD100,100;^%1A^E")), [Stop::Language]);
}
