use super::*;
use crate::layout::typeset::PdfText;
use crate::layout::typeset::testing::{BLACK, Choices, DRAFT, NINE, TWENTY_FOUR, sketch, typeset};
use crate::machine::testing::model;
use crate::printer::Length;
use crate::scene::testing::Sketch;

const IN_DOTS: Choices = Choices { text: PdfText::Graphics, is_exact: true, ..DRAFT };

/// What is found when the page that was set from `printed` is read against `meant`.
fn flaws(id: &str, choices: Choices, meant: Sketch, printed: Sketch) -> Vec<Flaw> {
    let page = typeset(id, choices, printed.scene()).page;
    let faults = Proofreader::new(&meant.scene(), &[], model(id).head, Length::ZERO).read(&page);
    faults.iter().map(|fault| fault.flaw).collect()
}

fn at(x: f64, text: &str) -> Sketch {
    sketch().write((x, 50.0), 10.0, text)
}

#[test]
fn a_figure_that_is_right_passes_and_one_that_has_moved_or_lost_a_glyph_does_not() {
    for id in [NINE, TWENTY_FOUR] {
        let found = |printed: Sketch| flaws(id, IN_DOTS, at(100.0, "1,250.00"), printed);
        assert_eq!(found(at(100.0, "1,250.00")), []);
        assert_eq!(found(at(105.0, "1,250.00")), [Flaw::Moved], "{id}");
        assert_eq!(found(sketch()), [Flaw::Missing]);
        assert_eq!(found(sketch().write((100.0, 62.0), 10.0, "1,250.00")), [Flaw::Missing]);
        assert_ne!(found(at(100.0, "1,2").write((119.5, 50.0), 10.0, "0.00")), [], "{id}");
        assert_ne!(found(at(100.0, "1,25000")), [], "{id}");
    }
}

#[test]
fn glyphs_and_fields_that_touch_have_run_together() {
    let struck = at(100.0, "Total due").fill([100.0, 45.0, 141.0, 49.0], BLACK);
    assert_eq!(flaws(TWENTY_FOUR, IN_DOTS, at(100.0, "Total due"), struck), [Flaw::RunTogether]);
    let apart = at(100.0, "110").write((124.0, 50.0), 10.0, "220");
    assert!(flaws(TWENTY_FOUR, IN_DOTS, apart, at(100.0, "1108220")).contains(&Flaw::RunTogether));
}

#[test]
fn the_printers_characters_are_read_as_text() {
    let in_font = Choices { text: PdfText::Printer, ..DRAFT };
    let found = |printed: Sketch| flaws(NINE, in_font, at(100.0, "Total 12"), printed);
    assert_eq!(found(at(100.0, "Total 12")), []);
    assert_eq!(found(at(100.0, "Total 13")), [Flaw::Missing]);
    assert_eq!(found(at(120.0, "Total 12")), [Flaw::Moved]);
}

#[test]
fn a_rule_or_a_picture_that_lacks_its_ink_is_missing() {
    for area in [[20.0_f64, 30.0, 300.0, 30.5], [20.0, 30.0, 20.5, 130.0], [20.0, 30.0, 60.0, 70.0]]
    {
        let drawn = |area: [f64; 4]| sketch().fill(area, BLACK);
        let half = [area[0], area[1], area[0].midpoint(area[2]), area[1].midpoint(area[3])];
        assert_eq!(flaws(NINE, Choices::default(), drawn(area), drawn(area)), []);
        assert_eq!(flaws(NINE, Choices::default(), drawn(area), drawn(half)), [Flaw::Missing]);
    }
}

#[test]
fn a_panel_that_is_left_out_must_keep_its_edges() {
    let mut bar = sketch().fill([50.0, 30.0, 200.0, 60.0], 60).scene();
    bar.fills[0].is_left_out = true;
    bar.fills[0].kept_edges = crate::scene::KeptEdges::All;
    let faults =
        Proofreader::new(&bar, &[], Head::Nine, Length::ZERO).read(&Page::blank(Length::inches(3)));
    assert_eq!(faults.len(), 4);
}

/// Bars and spaces by turns, of so many modules each.
fn bars(module: f64) -> Sketch {
    let mut page = sketch();
    let mut left = 100.0;
    for (at, digit) in "2112142221221213223131212213214131112331112".bytes().enumerate() {
        let right = left + module * f64::from(digit - b'0');
        if at % 2 == 0 {
            page = page.fill([left, 40.0, right, 70.0], BLACK);
        }
        left = right;
    }
    page
}

#[test]
fn a_code_stops_the_job_only_if_its_bars_do_not_read_back() {
    let stops = |id: &str, module: f64| {
        let findings = typeset(id, IN_DOTS, bars(module).scene()).findings;
        findings.iter().any(|finding| finding.stop == Some(crate::report::Stop::Codes))
    };
    // The second is finer than the head's dots, and reads all the same.
    assert_eq!([0.25, 0.6, 1.0].map(|module| stops(NINE, module)), [true, false, false]);
    assert_eq!([0.2, 0.6, 1.0].map(|module| stops(TWENTY_FOUR, module)), [true, false, false]);
}

#[test]
fn a_code_whose_quiet_zone_is_inked_does_not_decode() {
    // Interleaved 2 of 5, for 123456.
    let widths = ["1111", "3113111133", "3131131113", "3113331111", "311"].concat();
    let widths = widths.bytes().map(|digit| usize::from(digit - b'0'));
    let modules: Vec<bool> =
        widths.enumerate().flat_map(|(at, width)| vec![at % 2 == 0; width]).collect();
    let area = kurbo::Rect::new(96.0, 40.0, 96.0 + 1.2 * modules.len() as f64, 70.0);
    let code = crate::scene::Code::new(area, vec![modules]);
    let flaws = |rule_at: f64| {
        let mut printed = sketch().fill([rule_at, 20.0, rule_at + 1.0, 90.0], BLACK).scene();
        printed.codes.push(code.clone());
        let page = typeset(TWENTY_FOUR, Choices { is_exact: true, ..IN_DOTS }, printed).page;
        let mut meant = sketch().scene();
        meant.codes.push(crate::scene::Code { drawn_quiet_modules: 10.0, ..code.clone() });
        Proofreader::new(&meant, &[], Head::TwentyFour, Length::ZERO).read(&page).len()
    };
    assert_eq!([flaws(70.0), flaws(87.4)], [0, 1]);
}

#[test]
fn a_warning_gives_the_place_on_the_paper_and_quotes_only_text() {
    let fault = |y: f64| Fault {
        flaw: Flaw::Moved,
        area: kurbo::Rect::new(54.0, y, 90.0, y + 9.0),
        text: Some("12\u{1B}.50".into()),
    };
    let told = findings(&[fault(144.0), fault(72.0)], (Length::points(18), Length::ZERO));
    assert!(
        told[0].to_string().starts_with(
            "a field is over 1 mm out of place ('12 .50' at 25 mm from the left and 25 mm from the top, and 1 more)"
        ),
        "{told:?}"
    );
}
