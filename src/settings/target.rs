//! The printer and the paper that the options name.

use super::options::Options;
use super::slips::suggestion;
use super::table::{DOUBLE_BYTE, EMULATION, INPUT_SLOT, LACKS, PAGE_SIZE};
use super::values::{PaperSize, PaperSource};
use crate::printer::{
    FORMS, LONGEST_FORM, LONGEST_ROLL_PAGE, Length, MODELS, Model, Paper, Product, SHORTEST_FORM,
    find_product, nearest,
};
use crate::report::{Error, Result};

/// For a document that is only looked at, when no printer is named.
pub const USUAL_MODEL: &str = "generic-24pin";

/// By an id, or by the name on a printer's case.
pub fn product_named(name: &str) -> Result<Product> {
    find_product(name).ok_or_else(|| {
        let alike: Vec<String> = nearest(name).iter().map(Product::full_name).collect();
        let by_id = suggestion(name, MODELS.iter().map(|model| model.id));
        let is_id = name.contains('-') && !name.contains(|c: char| c.is_uppercase() || c == ' ');
        let hint = if alike.is_empty() || (is_id && !by_id.is_empty()) {
            by_id
        } else {
            format!(" (did you mean '{}'?)", alike.join("' or '"))
        };
        Error::Usage(format!("unknown model '{name}'{hint}; `pinfeed models WORD` searches them"))
    })
}

pub fn model_named(name: &str) -> Result<Model> {
    product_named(name).map(|product| product.model())
}

/// The model as its owner says that this unit is.
pub fn as_installed(model: &Model, options: &mut Options) -> Result<Model> {
    options.check(&EMULATION, |&is_2381| {
        (is_2381 && !model.offers_2381)
            .then(|| format!("the {} has no 2381 emulation; leave out Emulation", model.name))
    })?;
    options.check(&DOUBLE_BYTE, |set| {
        (set.is_some() && !model.may_have_double_byte()).then(|| {
            format!("only 24-pin ESC/P printers have a double-byte font, and the {} is none; leave out DoubleByte", model.name)
        })
    })?;
    if !model.rolls.is_empty() {
        options.put_under_all(&PAGE_SIZE, model.usual_form().name);
        options.put_in_force(&INPUT_SLOT, "Roll");
    }
    let model = if options.value(&EMULATION) { model.as_2381() } else { *model };
    Ok(Model { double_byte: options.value(&DOUBLE_BYTE), ..model.without(options.value(&LACKS)) })
}

/// The limit on a page's size, as a check on `PageSize`.
pub fn size_limit(options: &Options) -> impl Fn(&PaperSize) -> Option<String> + use<> {
    let longest = if options.value(&INPUT_SLOT) == PaperSource::Roll {
        LONGEST_ROLL_PAGE
    } else {
        LONGEST_FORM
    };
    move |&PaperSize { width, length, .. }| {
        let is_within = (SHORTEST_FORM..=LONGEST_FORM).contains(&width)
            && (SHORTEST_FORM..=longest).contains(&length);
        (!is_within).then(|| format!(
            "a form of {width} by {length} is outside the limit of {SHORTEST_FORM} to {LONGEST_FORM} a side, or {LONGEST_ROLL_PAGE} long with InputSlot=Roll; check PageSize and its unit"
        ))
    }
}

/// `sheet_margins` are the printer's, should the paper be cut sheets.
pub fn paper(options: &mut Options, sheet_margins: (Length, Length)) -> Paper {
    let size = options.value(&PAGE_SIZE);
    let typed = Paper::continuous(size.width, size.length);
    let is_sized_as_roll = FORMS
        .iter()
        .any(|form| form.is_roll() && (form.width, form.length) == (size.width, size.length));
    match options.value(&INPUT_SLOT) {
        PaperSource::Sheets(_) => return Paper { sheet_margins: Some(sheet_margins), ..typed },
        PaperSource::Tractor(_) if !is_sized_as_roll => {}
        // Text is laid out, and previews are drawn, a usual form's length at a time.
        _ => return Paper { is_roll: true, length: Paper::default().length, ..typed },
    }
    let sold = if size.is_metric { typed.as_sold() } else { typed };
    if sold.length != typed.length {
        let name = options.spelling(&PAGE_SIZE).unwrap_or_default();
        let warning = format!(
            "continuous paper sold as {name} is {} long, and is taken as that; for any other length, give PageSize in inches or points",
            sold.length
        );
        options.note(&PAGE_SIZE, warning);
    }
    sold
}
