use super::*;
use crate::printer::Length;

fn error(item: &str) -> String {
    let model = model_named("epson-fx-890").unwrap();
    Options::strict(Purpose::Print, [item])
        .and_then(|options| PrintSettings::new(&model, options, ""))
        .unwrap_err()
        .to_string()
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
    assert!(model_named("lq-590").unwrap_err().to_string().contains("'epson-lq-590'"));
}

#[test]
fn a_dialogs_untouched_choice_does_not_undo_the_users_own() {
    assert_eq!(
        Options::lenient(Purpose::Print, ["cpi=12", "Pitch=Auto", "job-uuid=x"])
            .items()
            .collect::<Vec<_>>(),
        ["cpi=12"]
    );
}

#[test]
fn every_option_is_in_the_manual() {
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/options.md")).unwrap();
    for name in Purpose::Print.all_names().chain(Purpose::Preview.all_names()) {
        assert!(manual.contains(&format!("`{name}`")), "{name}");
    }
}
