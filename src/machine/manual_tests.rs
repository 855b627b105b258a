//! One test for each rule on five pages of three manuals. A module is a page, and positions are
//! in 1/120 in: a pica column is 12, an elite one 10 and a condensed one 7.

use super::testing::{Printed, model, print, print_with};
use super::{Panel, Summary};
use crate::printer::Length;

const RX: &str = "epson-rx-80";
const T750: &str = "epson-t-750";
const S828: &str = "printronix-s828";
const S828_IBM: &str = "printronix-s828-ibm";

fn is_wide(printed: &Printed, character: char) -> bool {
    let mut marks = printed.sheets.iter().flat_map(|sheet| &sheet.characters);
    marks.any(|mark| mark.character == character && mark.advance == Length::fraction(2, 10))
}

fn scores(printed: &Printed) -> usize {
    printed.sheets[0].bars.len()
}

/// Epson RX-80 User Manual, p. A-17.
mod rx80_page_a17 {
    use super::*;

    #[test]
    fn q_1_the_right_margin_is_in_columns_of_the_pitch_on_receipt() {
        assert_eq!(print(RX, b"\x1bM\x1bQ\x06\x1bPabcdef").lines(), [["abcde", "f"]]);
    }

    #[test]
    fn q_2_the_right_margin_erases_tab_stops() {
        let printed = print(RX, b"\x1be\0\x05\x1bQ\x28\tx");
        assert_eq!(printed.x('x'), 0);
        assert!(printed.warned("erased the tab stops"));
        assert_eq!(print(T750, b"\x1bQ\x28\tx").x('x'), 96);
    }

    #[test]
    fn q_3_the_right_margin_discards_the_line() {
        assert_eq!(print(RX, b"kept\r\nlost\x1bQ\x28x").text(), "keptx");
    }

    #[test]
    fn q_4_margins_closer_than_a_fifth_of_an_inch_are_ignored() {
        assert_eq!(print(RX, b"\x1bQ\x01abc").lines(), [["abc"]]);
        assert_eq!(print(RX, b"\x1bQ\x02abc").lines(), [["ab", "c"]]);
    }

    #[test]
    fn bs_1_backspace_prints_the_line_and_steps_left() {
        let printed = print(RX, b"ab\x08_\x08\x18");
        assert_eq!((printed.text().as_str(), printed.x('_')), ("ab_", 12));
    }

    #[test]
    fn bs_2_backspace_reaches_the_left_margin_but_does_not_pass_it() {
        assert_eq!(print(RX, b"\x1bl\x02a\x08\x08x").x('x'), 24);
        assert_eq!(print(RX, b"\x1bMa\x1bP\x08x").x('x'), 10);
    }

    #[test]
    fn bs_3_backspace_is_ignored_in_justified_text() {
        for justification in 1..=3 {
            let printed = print(RX, &[0x1B, b'a', justification, b'a', 8, b'x', b'\r']);
            assert_eq!(printed.x('x') - printed.x('a'), 12);
        }
    }

    #[test]
    fn bs_4_backspace_after_graphics_is_undefined() {
        let printed = print(RX, b"a\x1bK\x01\0\xff\x08x");
        assert_eq!(printed.x('x'), 2);
        assert!(printed.warned("undefined"));
    }

    #[test]
    fn e_1_esc_e_has_two_parameters_and_moves_nothing() {
        assert_eq!(print(RX, b"ab\x1be\0\x05c").lines(), [["abc"]]);
    }

    #[test]
    fn e_2_horizontal_stops_come_every_s_characters_of_the_pitch_on_receipt() {
        assert_eq!(print(RX, b"\x1bM\x1be\0\x05\x1bP\t\tx").x('x'), 100);
    }

    #[test]
    fn e_3_the_step_is_at_most_21_pica_25_elite_or_36_condensed() {
        for (pitch, most, width) in [(&b"\x1bP"[..], 21, 12), (b"\x1bM", 25, 10), (b"\x0f", 36, 7)]
        {
            let after = |step: u8| {
                print(RX, &[pitch, b"\x1be\0\x02\x1be\0", &[step], b"\tx"].concat()).x('x')
            };
            assert_eq!((after(most), after(most + 1)), (i32::from(most) * width, 2 * width));
        }
    }

    #[test]
    fn e_4_vertical_stops_come_every_s_lines_of_the_spacing_on_receipt() {
        assert_eq!(print(RX, b"\x1b3\x48\x1be\x01\x03\x1b2\x0b\x0bx").place('x'), (0, 0, 12));
    }
}

/// Epson T-750 User Manual, p. A-20.
mod t750_page_a20 {
    use super::*;

    #[test]
    fn rel_1_a_relative_move_is_in_120ths_even_in_nlq() {
        assert_eq!(print(T750, b"\x1bx1a\x1b\\\x2c\x01x").x('x'), 312);
    }

    #[test]
    fn rel_2_a_move_left_is_65536_less_the_distance() {
        assert_eq!(print(T750, b"abc\x1b\\\xec\xffx").x('x'), 16);
    }

    #[test]
    fn rel_3_a_move_outside_the_margins_is_ignored() {
        assert_eq!(print(T750, b"a\x1b\\\xec\xffx").x('x'), 12);
        assert_eq!(print(T750, b"\x1bQ\x0aa\x1b\\\x78\0x").x('x'), 12);
    }

    #[test]
    fn ht_1_a_tab_goes_to_the_first_stop_to_the_right() {
        assert_eq!(print(T750, b"\x1bD\x02\x05\0ab\tx").x('x'), 60);
    }

    #[test]
    fn ht_2_default_stops_are_every_eight_characters() {
        assert_eq!(print(T750, b"a\t\tx").x('x'), 192);
    }

    #[test]
    fn ht_3_a_change_of_pitch_does_not_move_the_stops() {
        assert_eq!(print(T750, b"\x1bM\tx").x('x'), 96);
        assert_eq!(print(T750, b"\x1bD\x05\0\x0f\tx").x('x'), 60);
    }
}

/// Printronix S828 Programmer Manual, p. 24.
mod s828_page_24 {
    use super::*;

    #[test]
    fn d_1_esc_d_moves_right_in_120ths() {
        assert_eq!(print(S828_IBM, b"a\x1bd\x2c\x01x").x('x'), 312);
    }

    #[test]
    fn d_2_a_move_past_the_right_margin_ends_in_the_last_column() {
        assert_eq!(print(S828_IBM, b"\x1bX\x01\x0a\x1bd\xff\xffx").place('x'), (0, 108, 0));
    }

    #[test]
    fn e_1_esc_e_moves_left_in_ibm_mode_only() {
        assert_eq!(print(S828_IBM, b"abc\x1be\x14\0x").x('x'), 16);
        assert_eq!(print(S828, b"abc\x1be\0\x05\tx").x('x'), 96);
    }

    #[test]
    fn e_2_a_move_past_the_left_margin_ends_in_the_first_column() {
        assert_eq!(print(S828_IBM, b"\x1bX\x03\0\rabc\x1be\xff\xffx").x('x'), 24);
    }

    #[test]
    fn l_1_the_left_margin_is_in_columns_of_the_current_pitch() {
        assert_eq!(print(S828, b"\x1bM\x1bl\x05\x1bPx").x('x'), 50);
        assert_eq!(print(S828, b"\x1bI\x05x").x('x'), 0);
    }

    #[test]
    fn l_2_the_left_margin_must_come_at_the_start_of_a_line() {
        let printed = print(S828, b"lost\x1bl\x05x");
        assert_eq!(printed.text(), "x");
        assert!(printed.warned("inside a line"));
    }

    #[test]
    fn l_3_the_limit_in_double_width_depends_on_the_pitch() {
        for (pitch, most, width) in [
            (&b"\x1bP"[..], 67, 24),
            (b"\x1bM", 80, 20),
            (b"\x1bg", 100, 16),
            (b"\x0f", 114, 14),
            (b"\x1bM\x0f", 134, 12),
        ] {
            let after =
                |column: u8| print(S828, &[pitch, b"\x1bW1\x1bl", &[column], b"x"].concat()).x('x');
            assert_eq!((after(most), after(most + 1)), (i32::from(most) * width, 0));
        }
    }
}

/// Printronix S828 Programmer Manual, p. 28.
mod s828_page_28 {
    use super::*;

    fn in_both_modes(stream: &[u8]) -> [Printed; 2] {
        [print(S828, stream), print(S828_IBM, stream)]
    }

    #[test]
    fn ff_1_form_feed_prints_the_line() {
        assert_eq!(in_both_modes(b"a\x0c\x18").map(|printed| printed.text()), ["a", "a"]);
    }

    #[test]
    fn ff_2_the_paper_goes_to_the_next_forms_first_line() {
        assert_eq!(in_both_modes(b"\n\n\x0cx").map(|printed| printed.place('x')), [(1, 0, 0); 2]);
    }

    #[test]
    fn ff_3_the_column_returns_to_the_left_margin() {
        assert_eq!(
            [
                print(S828, b"\x1bl\x02ab\x0cx").x('x'),
                print(S828_IBM, b"\x1bX\x03\0\rab\x0cx").x('x')
            ],
            [24; 2]
        );
    }

    #[test]
    fn ff_4_form_feed_ends_so_but_not_esc_w() {
        assert_eq!(
            in_both_modes(b"\x0ea\x0cb\x1bW1\x0cc")
                .map(|printed| ['a', 'b', 'c'].map(|c| is_wide(&printed, c))),
            [[true, false, true]; 2]
        );
    }

    #[test]
    fn ht_1_a_tab_only_moves_and_does_not_print_the_line() {
        assert_eq!(in_both_modes(b"\x1bD\x05\0\tx").map(|printed| printed.x('x')), [60, 48]);
        assert_eq!(in_both_modes(b"a\t\x18x").map(|printed| printed.text()), ["x", "x"]);
    }

    #[test]
    fn ht_2_there_are_32_stops_in_epson_mode_and_28_in_ibm_mode() {
        let stream =
            [b"\x1bD".to_vec(), (2..42).collect(), vec![0], vec![9; 40], b"x".to_vec()].concat();
        assert_eq!(
            in_both_modes(&stream).map(|printed| (printed.text(), printed.x('x') / 12)),
            [("x".into(), 33), ("x".into(), 28)]
        );
    }

    #[test]
    fn ht_3_a_tab_is_ignored_when_no_stop_is_set() {
        assert_eq!(in_both_modes(b"\x1bD\0\tx").map(|printed| printed.x('x')), [0; 2]);
    }

    #[test]
    fn ht_4_a_tab_is_ignored_past_the_last_stop() {
        assert_eq!(
            in_both_modes(b"\x1bD\x02\0abc\tx").map(|printed| printed.place('x')),
            [(0, 36, 0); 2]
        );
    }

    #[test]
    fn ht_5_a_stop_on_the_right_margin_is_ignored() {
        assert_eq!(
            [b"\x1bQ\x08\tx", b"\x1bQ\x09\tx"].map(|stream| print(S828, stream).place('x')),
            [(0, 0, 0), (0, 96, 0)]
        );
        assert_eq!(print(S828_IBM, b"\x1bX\x01\x08\tx").place('x'), (0, 0, 0));
    }

    #[test]
    fn ht_6_power_on_stops_are_every_eight_columns() {
        assert_eq!(in_both_modes(b"a\t\tx").map(|printed| printed.x('x')), [192; 2]);
    }

    #[test]
    fn ht_7_default_stops_move_with_the_pitch_in_epson_mode() {
        assert_eq!(print(S828, b"\x1bM\tx").x('x'), 80);
    }

    #[test]
    fn ht_8_set_stops_stay_put_in_epson_mode() {
        assert_eq!(print(S828, b"\x1bD\x08\0\x1bM\tx").x('x'), 96);
    }

    #[test]
    fn ht_9_a_double_width_character_fills_two_columns() {
        assert_eq!(in_both_modes(b"\x1bW1abcde\tx").map(|printed| printed.x('x')), [192; 2]);
    }

    #[test]
    fn ht_10_all_stops_move_with_the_pitch_in_ibm_mode() {
        assert_eq!(
            [&b"\x1b:\tx"[..], b"\x1bD\x09\0\x1b:\tx"].map(|stream| print(S828_IBM, stream).x('x')),
            [80; 2]
        );
    }

    #[test]
    fn vt_1_vertical_tab_prints_the_line() {
        assert_eq!(in_both_modes(b"a\x0b\x18").map(|printed| printed.text()), ["a", "a"]);
    }

    #[test]
    fn vt_2_the_paper_goes_to_the_next_stop_below() {
        assert_eq!(
            in_both_modes(b"\x1bB\x03\x09\0a\x0b\x0bx").map(|printed| printed.place('x')),
            [(0, 0, 9), (0, 12, 8)]
        );
    }

    #[test]
    fn vt_3_with_no_stop_left_it_is_a_form_feed_in_epson_mode() {
        assert_eq!(print(S828, b"\x1bB\x03\0\x0b\x0bx").place('x'), (1, 0, 0));
        assert_eq!(print(S828, b"\x1bN\x0a\x1bB\x3c\0\x0bx").place('x'), (1, 0, 0));
    }

    #[test]
    fn vt_4_with_no_stop_left_it_is_a_line_feed_in_ibm_mode() {
        assert_eq!(print(S828_IBM, b"\x1bB\x03\0\x0b\x0bx").place('x'), (0, 0, 3));
        assert_eq!(print(S828_IBM, b"\x1bN\x0a\x1bB\x3c\0\x0bx").place('x'), (0, 0, 1));
    }

    #[test]
    fn vt_5_the_form_length_is_the_limit_when_there_is_no_bottom_margin() {
        assert_eq!(
            in_both_modes(b"\x1bC\x0a\x1bB\x0c\0\x0bx").map(|printed| printed.place('x')),
            [(1, 0, 0), (0, 0, 1)]
        );
    }

    #[test]
    fn vt_6_with_no_stops_set_it_is_a_line_feed() {
        assert_eq!(
            in_both_modes(b"\x0b\x1bB\0\x0bx").map(|printed| printed.place('x')),
            [(0, 0, 2); 2]
        );
    }

    #[test]
    fn vt_7_it_uses_the_chosen_channel_or_else_channel_0() {
        let printed = print(S828, b"\x1bB\x02\x04\0\x1bb\x01\x07\0\x0ba\x1b/\x01\x0bx");
        assert_eq!((printed.place('a').2, printed.place('x').2), (2, 7));
    }

    #[test]
    fn vt_8_it_ends_double_width_from_so() {
        assert_eq!(
            in_both_modes(b"\x1b\x0ea\x0bb")
                .map(|printed| ['a', 'b'].map(|c| is_wide(&printed, c))),
            [[true, false]; 2]
        );
    }
}

/// Printronix S828 Programmer Manual, p. 31.
mod s828_page_31 {
    use super::*;

    fn as_2381(stream: &[u8]) -> Printed {
        print_with(&model(S828_IBM).as_2381(), &Panel::default(), stream)
    }

    #[test]
    fn score_1_lines_are_off_single_double_or_broken() {
        let bars = |kind: u8| {
            scores(&print(S828, &[b"\x1b(-\x03\0\x01\x01", &[kind][..], b"abc"].concat()))
        };
        assert_eq!([0, 1, 2, 5, 6].map(bars), [0, 1, 2, 3, 6]);
    }

    #[test]
    fn score_2_the_three_lines_are_independent() {
        let printed = print(S828, b"\x1b(-\x03\0\x01\x01\x01\x1b(-\x03\0\x01\x02\x01\x1b(-\x03\0\x01\x03\x01a\x1b(-\x03\0\x01\x02\0b");
        assert_eq!(
            printed.sheets[0]
                .bars
                .iter()
                .map(|bar| bar.width.steps(Length::step(10)))
                .collect::<Vec<_>>(),
            [2, 1, 2]
        );
    }

    #[test]
    fn score_3_graphics_characters_get_no_score_but_spaces_do() {
        assert_eq!(
            [b"\x1b-1\xc4\xdb", b"\x1b-1\xc4 "].map(|stream| scores(&print(S828, stream))),
            [0, 1]
        );
    }

    #[test]
    fn iscore_1_only_the_2381_scores_but_the_xl_iii_consumes_the_command() {
        let stream = b"\x1b[-\x02\0\x01\x01x";
        assert_eq!(
            [as_2381(stream), print(S828_IBM, stream)]
                .map(|printed| (scores(&printed), printed.text())),
            [(1, "x".into()), (0, "x".into())]
        );
    }

    #[test]
    fn iscore_2_lines_go_under_through_and_over_single_or_double() {
        let rows = |line: u8, kind: u8| {
            let printed = as_2381(&[b"\x1b[-\x02\0", &[line, kind][..], b"x"].concat());
            printed.sheets[0]
                .bars
                .iter()
                .map(|bar| bar.y.steps(Length::step(72)))
                .collect::<Vec<_>>()
        };
        assert_eq!(
            [rows(1, 1), rows(2, 1), rows(3, 2), rows(1, 0)],
            [vec![8], vec![3], vec![0, 2], vec![]]
        );
    }

    #[test]
    fn iscore_3_255_ends_all_scores_in_either_place() {
        for end in [[255, 1], [1, 255]] {
            assert_eq!(
                scores(&as_2381(
                    &[b"\x1b[-\x02\0\x02\x01\x1b[-\x02\0\x03\x01\x1b[-\x02\0", &end[..], b"x"]
                        .concat()
                )),
                0
            );
        }
    }

    #[test]
    fn cpi12_1_esc_colon_selects_12_cpi_and_has_no_parameters() {
        assert_eq!(print(S828_IBM, b"\x1b:abcx").x('x'), 30);
    }

    #[test]
    fn cpi12_2_it_prints_the_line_and_keeps_the_column() {
        let printed = print(S828_IBM, b"a\x1b:\x18x");
        assert_eq!((printed.text().as_str(), printed.x('x')), ("ax", 12));
    }

    #[test]
    fn cpi12_3_it_is_accepted_anywhere_in_a_line() {
        assert_eq!(print(S828_IBM, b"ab\x1b:cdx").place('x'), (0, 44, 0));
    }

    #[test]
    fn cpi12_4_any_other_pitch_replaces_it() {
        assert_eq!(
            [b"\x1b:\x12ax", b"\x0f\x1b:ax"].map(|stream| print(S828_IBM, stream).x('x')),
            [12, 10]
        );
    }

    #[test]
    fn uni_1_esc_less_than_costs_one_line_a_return_trip() {
        let line = "x".repeat(100) + "\r\n";
        let extra = |summary: Summary| summary.seconds - summary.both_ways_seconds;
        let stream = format!("{line}\x1b<{line}");
        for printed in [print(S828, stream.as_bytes()), print(S828_IBM, stream.as_bytes())] {
            assert_eq!(printed.lines()[0], [line.trim_end(); 2]);
            assert!(extra(printed.summary) > 0.05);
        }
        assert_eq!(extra(as_2381(stream.as_bytes()).summary), 0.0);
    }
}
