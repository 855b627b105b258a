//! Options by name into plain settings. `lp -o`, a PPD's defaults and our own `-o` all come here.

mod options;
mod preview;
mod print;
#[cfg(test)]
mod tests;
mod values;

pub use options::{Options, Purpose};
pub use preview::PreviewSettings;
pub use print::{ControlCodes, PageOrder, PrintSettings, TYPEFACES};
pub use values::page_size;

use crate::error::{Error, Result};
use crate::printer::{LONGEST_FORM, MODELS, Model, Paper, SHORTEST_FORM};

pub fn model_named(id: &str) -> Result<Model> {
    crate::printer::find_model(id).copied().ok_or_else(|| {
        let hint = options::suggestion(id, MODELS.iter().map(|model| model.id));
        Error::Usage(format!("unknown model '{id}'{hint}; `pinfeed models` lists them"))
    })
}

fn with_emulation(model: &Model, options: &Options) -> Result<Model> {
    match options.choice("Emulation", &[("XLIII", false), ("2381", true)])? {
        Some(true) if model.offers_2381 => Ok(model.as_2381()),
        Some(true) => Err(Error::Usage(format!(
            "the {} has no 2381 emulation; leave out Emulation",
            model.name
        ))),
        _ => Ok(*model),
    }
}

/// The paper, and whether its size was given.
fn paper(options: &Options) -> Result<(Paper, bool)> {
    const SIZES: &str =
        "a name such as Letter, A4 or 9.5x11, or Custom.WxH in points, or with in, cm or mm";
    let size = match options.parse("PageSize", SIZES, page_size)? {
        None => options.parse("media", SIZES, values::media_size)?,
        size => size,
    };
    let mut paper =
        size.map_or_else(Paper::default, |(width, length)| Paper::continuous(width, length));
    if !(SHORTEST_FORM..=LONGEST_FORM).contains(&paper.length)
        || !(SHORTEST_FORM..=LONGEST_FORM).contains(&paper.width)
    {
        let Paper { width, length, .. } = paper;
        return Err(Error::Usage(format!(
            "a form of {width} by {length} is outside the limit of {SHORTEST_FORM} to {LONGEST_FORM} a side; check PageSize and its unit"
        )));
    }
    let slots = [("Tractor", false), ("Auto", false), ("Manual", true), ("Sheet", true)];
    paper.cut_sheet = options.choice("InputSlot", &slots)?.unwrap_or(false);
    Ok((paper, size.is_some()))
}
