use super::*;
use crate::devices::{PreviewDevice, preview_uri};
use crate::files::file_title;
use crate::job::testing::{bytes_of, record_with};
use crate::settings::{Options, PrintSettings, Purpose};
use std::path::Path;

#[test]
fn options_are_split_as_cups_quotes_them() {
    let items = split_options(
        r#"collate foo=a\ b  x='c d' y="e\"f" z={p=1 q={r='}'}} who=O'Brien empty= nowrap"#,
    );
    assert_eq!(
        items,
        [
            "collate",
            "foo=a b",
            "x=c d",
            "y=e\"f",
            "z={p=1 q={r=}}}",
            "who=O'Brien",
            "empty=",
            "nowrap"
        ]
    );
}

#[test]
fn the_ppd_folder_is_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("ppd");
    for driver in Driver::all() {
        let stored = std::fs::read_to_string(folder.join(format!("{}.ppd", driver.id)));
        assert!(stored.is_ok_and(|text| text == ppd(&driver)), "run `make ppds`");
        // CUPS keeps no more.
        assert!(
            driver.model.maker != "Epson" || ppd(&driver).matches("*Product").count() <= 32,
            "{}",
            driver.id
        );
        assert_eq!(Driver::of(&crate::settings::product_named(&driver.id).unwrap()).id, driver.id);
    }
    assert_eq!(folder.read_dir().unwrap().count(), Driver::all().len());
}

#[test]
fn a_title_cannot_choose_the_path() {
    assert_eq!(
        ["../../etc/passwd", "a b\n$(c)", "..", "Счёт.txt"].map(file_title),
        ["etc_passwd", "a_b_c", "untitled", "Счёт.txt"]
    );
    assert_eq!(file_title(&"é".repeat(300)).len(), 100);
}

#[test]
fn a_folder_survives_the_trip_through_a_uri() {
    let folder = Path::new("/srv/my previews?/100%");
    let device = PreviewDevice::parse(&format!("{}?format=png", preview_uri(folder))).unwrap();
    assert_eq!(
        (device.folder.as_path(), device.options.spelling(&crate::settings::table::FORMAT)),
        (folder, Some("png"))
    );
    assert!(
        PreviewDevice::parse("pinfeed://user:secret@host/x")
            .is_err_and(|error| !error.to_string().contains("secret"))
    );
}

#[test]
fn each_choice_of_each_released_ppd_is_still_taken_and_prints() {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let folders = ["released-ppds", "released-ppds-1.1", "released-ppds-1.2"];
    for file in folders.iter().flat_map(|folder| tests.join(folder).read_dir().unwrap()) {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let ppd = Ppd::parse(&text).unwrap();
        let mut option = None;
        for line in text.lines() {
            let Some((name, value)) = line.split('/').next().unwrap().split_once(' ') else {
                continue;
            };
            match name {
                "*OpenUI" => option = Some(value),
                "*CloseUI:" => option = None,
                _ if Some(name) == option => assert_prints(&ppd, format!("{}={value}", &name[1..])),
                _ => {}
            }
        }
    }
}

fn assert_prints(ppd: &Ppd, choice: String) {
    let options = Options::lenient(Purpose::Print, &[&ppd.defaults], std::slice::from_ref(&choice));
    assert!(options.complaints().next().is_none(), "{choice}");
    let settings = PrintSettings::new(&ppd.model, options, "").unwrap();
    let stream = bytes_of(record_with(&settings, b" kept").unwrap());
    assert!(stream.windows(4).any(|part| part == b"kept"), "{choice}");
}
