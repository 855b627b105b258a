use super::*;
use crate::printer::Length;

fn error(item: &str) -> String {
    let model = model_named("epson-fx-890").unwrap();
    Options::strict(Purpose::Print, [item])
        .and_then(|options| PrintSettings::new(&model, options, ""))
        .map(drop)
        .unwrap_err()
        .to_string()
}

fn page_size(name: &str) -> Option<(Length, Length)> {
    values::size(name).map(|size| (size.width, size.length))
}

/// As under CUPS, with options parted by spaces.
fn through_cups(id: &str, defaults: &str, own: &str) -> PrintSettings {
    let [defaults, own] =
        [defaults, own].map(|items| items.split_whitespace().map(String::from).collect::<Vec<_>>());
    PrintSettings::new(
        &model_named(id).unwrap(),
        Options::lenient(Purpose::Print, &[&defaults], &own),
        "",
    )
    .unwrap()
}

#[test]
fn a_size_can_be_spelled_in_many_ways() {
    for name in [
        "5.5x9.5Rotated",
        "Custom.684x396",
        "custom.9.5x5.5in",
        "Custom.241.3x139.7mm",
        "9.5x5.5",
        "w684h396",
        "custom_9.5x5.5in_9.5x5.5in",
    ] {
        assert_eq!(page_size(name), Some((Length::points(684), Length::points(396))), "{name}");
    }
    assert_eq!(page_size("iso_a4_210x297mm"), page_size("A4"));
    assert_eq!(page_size("9.5x3.667in"), page_size("w684h264"));
}

#[test]
fn mistakes_are_named_with_their_cure() {
    assert!(error("Pagesiz=A4").contains("did you mean 'PageSize'"));
    assert!(error("Darkness=7").contains("one of Lighter, Light"));
    assert!(error("Resolution=300dpi").contains("240x144dpi"));
    assert!(error("PageSize=Custom.612x0").contains("limit of 0.5 in to 22 in"));
    assert!(error("PageSize=14.875x11").contains("takes paper up to"));
    assert!(error("copies=10000").contains("limit of 9999"));
    assert!(model_named("epson-lq-59").unwrap_err().to_string().contains("'epson-lq-590'"));
}

#[test]
fn a_dialogs_untouched_choice_does_not_undo_the_users_own() {
    let settings = through_cups("epson-fx-890", "Pitch=Auto", "cpi=12 Pitch=Auto job-uuid=x");
    assert_eq!(settings.options.items().collect::<Vec<_>>(), ["cpi=12"]);
}

#[test]
fn a_jobs_option_beats_the_queues_default_under_any_of_its_names() {
    for (default, own, lpi) in
        [("lpi=7.5", "LineSpacing=3 lpi=7.5", 3.0), ("LineSpacing=8", "lpi=4", 4.0)]
    {
        assert_eq!(through_cups("epson-fx-890", default, own).text.lpi, lpi, "{own}");
    }
}

#[test]
fn under_cups_a_value_that_cannot_be_used_leaves_the_queues_own() {
    let settings = through_cups(
        "epson-rx-80",
        "PageSize=9.5x12",
        "Resolution=600dpi PageSize=14.875x11 CodePages=852 print-quality=0",
    );
    assert_eq!(
        (settings.picture.named_grid, settings.target.paper.length),
        (None, Length::inches(12))
    );
}

#[test]
fn paper_sold_in_millimetres_is_the_form_in_inches_but_only_on_a_tractor() {
    let length = |own: &str| through_cups("epson-lx-310", "", own).target.paper.length;
    for (millimetres, inches) in
        [(140, Length::fraction(11, 2)), (93, Length::fraction(11, 3)), (280, Length::inches(11))]
    {
        assert_eq!(length(&format!("PageSize=Custom.241x{millimetres}mm")), inches);
    }
    assert_eq!(
        length("PageSize=Custom.241x140mm InputSlot=Manual"),
        Length::from_millimetres(140.0)
    );
    assert_eq!(length("PageSize=Custom.9.5x5.51in"), Length::from_inches(5.51));
}
