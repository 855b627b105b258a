//! The choices that a print dialog offers, where they depend on the model.

use super::spec::Menu;
use super::values::SLOTS;
use crate::input::EBCDIC_PAGES;
use crate::printer::{CODE_PAGES, Features, Model};
use crate::report::Stop;

const FURTHEST_OFFSET_MILLIMETRES: i32 = 10;

fn after<A: ToString, B: ToString>(
    first: &[(&str, &str)],
    rest: impl Iterator<Item = (A, B)>,
) -> Menu {
    let first = first.iter().map(|&(name, label)| (name.into(), label.into()));
    first.chain(rest.map(|(name, label)| (name.to_string(), label.to_string()))).collect()
}

fn only_if(is_offered: bool, menu: Menu) -> Menu {
    if is_offered { menu } else { Menu::new() }
}

pub fn as_listed(_: &Model, listed: Menu) -> Menu {
    listed
}

pub fn forms(model: &Model, _: Menu) -> Menu {
    after(&[], model.forms().map(|form| (form.name, form.label)))
}

pub fn slots(model: &Model, mut listed: Menu) -> Menu {
    let path = |name: &str| SLOTS.iter().find(|slot| slot.0[0] == name)?.2.path();
    listed.retain(|(name, _)| path(name).is_none_or(|path| model.paper_paths.contains(&path)));
    with_forms(model, listed)
}

pub fn feeds(_: &Model, _: Menu) -> Menu {
    after(
        &[("0mm", "None")],
        (1..=8).map(|step| (format!("{}mm", step * 10), format!("{} mm", step * 10))),
    )
}

fn offsets(back: &str, on: &str) -> Menu {
    let choice = |distance: i32| match distance {
        0 => ("0mm".into(), "None".into()),
        ..0 => (format!("{distance}mm"), format!("{} mm {back}", -distance)),
        _ => (format!("{distance}mm"), format!("{distance} mm {on}")),
    };
    (-FURTHEST_OFFSET_MILLIMETRES..=FURTHEST_OFFSET_MILLIMETRES).map(choice).collect()
}

pub fn offsets_across(_: &Model, _: Menu) -> Menu {
    offsets("left", "right")
}

pub fn offsets_down(_: &Model, _: Menu) -> Menu {
    offsets("up", "down")
}

pub fn pitches(model: &Model, _: Menu) -> Menu {
    after(&[("Auto", "Largest that fits")], model.pitches().map(|pitch| (pitch.cpi(), pitch.cpi())))
}

pub fn line_spacings(_: &Model, _: Menu) -> Menu {
    after(&[], [3, 4, 6, 8].into_iter().map(|lines| (lines, lines)))
}

pub fn encodings(_: &Model, _: Menu) -> Menu {
    let first = [
        ("Auto", "Unicode only"),
        ("windows-1250", "Windows-1250 Central European"),
        ("windows-1251", "Windows-1251 Cyrillic"),
        ("KOI8-R", "KOI8-R Russian"),
        ("windows-1255", "Windows-1255 Hebrew"),
        ("windows-1256", "Windows-1256 Arabic"),
        ("windows-1258", "Windows-1258 Vietnamese"),
        ("GBK", "GBK Simplified Chinese"),
        ("Big5", "Big5 Traditional Chinese"),
        ("Shift_JIS", "Shift_JIS Japanese"),
        ("EUC-JP", "EUC-JP Japanese"),
        ("EUC-KR", "EUC-KR Korean"),
    ];
    let hosts = EBCDIC_PAGES.iter().map(|page| (page.name, format!("{} EBCDIC", page.name)));
    after(&first, CODE_PAGES.iter().map(|page| (page.name, page.label.into())).chain(hosts))
}

pub fn typefaces(model: &Model, mut listed: Menu) -> Menu {
    let has = |name: &str| model.typefaces.iter().any(|face| face.0.name() == name);
    listed.retain(|(name, _)| name == "Auto" || name == "Draft" || has(name));
    only_if(model.has(Features::LETTER_QUALITY), listed)
}

pub fn grids(model: &Model, _: Menu) -> Menu {
    after(&[("Auto", "By print quality")], model.grids().into_iter().map(|grid| (grid, grid)))
}

pub fn code_pages(model: &Model, _: Menu) -> Menu {
    let further =
        model.selectable_code_pages().filter(|page| !model.code_pages.contains(&page.name));
    let first = [("Standard", "Only what every unit holds"), ("None", "None")];
    let first = &first[..1 + usize::from(!model.code_pages.is_empty())];
    let menu = after(first, further.map(|page| (page.name, page.label)));
    only_if(model.has(Features::CHARACTER_TABLE), menu)
}

pub fn double_byte_fonts(model: &Model, listed: Menu) -> Menu {
    only_if(model.may_have_double_byte(), listed)
}

pub fn emulations(model: &Model, listed: Menu) -> Menu {
    only_if(model.offers_2381, listed)
}

pub fn with_cutter_and_drawer(model: &Model, listed: Menu) -> Menu {
    only_if(model.has(Features::CUTTER_AND_DRAWER), listed)
}

pub fn ribbons(model: &Model, listed: Menu) -> Menu {
    only_if(model.has(Features::RED), listed)
}

pub fn with_forms(model: &Model, listed: Menu) -> Menu {
    only_if(model.rolls.is_empty(), listed)
}

pub fn stops(_: &Model, _: Menu) -> Menu {
    let label = |kind: Stop| match kind {
        Stop::Cut => "Text that is cut off",
        Stop::Damaged => "A damaged document",
        Stop::Layout => "A changed layout",
        Stop::Paper => "Another paper",
        Stop::Characters => "Wrong or missing characters",
        Stop::Codes => "Codes that would not scan",
        Stop::Language => "Another printer's commands",
        Stop::Options => "Options that cannot be honoured",
        Stop::Repeat => "Forms that would print twice",
    };
    let kinds = Stop::ALL.into_iter().map(|kind| (kind, label(kind).to_string()));
    let mut menu = after(&[("None", "Nothing")], kinds);
    menu.push(("All".into(), "Any stop".into()));
    menu
}
