//! IEEE 1284 device IDs: what a printer says that it is, and what a PPD says that it drives.

use super::names::{PRODUCTS, Product, name_key};
use super::{Head, Quirks, find_model};

/// IDs read from real units, where they do not follow from the name.
const ON_RECORD: [(&str, &str); 2] = [
    (
        "Oki Microline 320 Turbo",
        "MFG:OKI DATA CORP;CMD:EPSON,IBM,MICROLINE;MDL:ML320/1TURBO;DES:OKIDATA ML320/1 TURBO;",
    ),
    ("Jolimark FP-620K+", "MFG:Jolimark;CMD:ESC/P2K;MDL:FP-620K+;"),
];
/// Page printers, inkjets and receipt printers list our languages beside these.
const OTHER_LANGUAGES: [&str; 6] = ["PCL", "POSTSCRIPT", "PJL", "ESCPR", "ESCPOS", "ESC/POS"];
/// How the names of Epson's impact printers begin.
const NINE_PIN_NAMES: [&str; 3] = ["fx", "lx", "dfx"];
const TWENTY_FOUR_PIN_NAMES: [&str; 4] = ["lq", "dlq", "plq", "vp"];

pub enum Identity {
    Known(Product),
    /// A dot-matrix printer that is not in the table, with the generic row of its family.
    Family(Product),
}

impl Identity {
    pub fn product(&self) -> Product {
        let (Self::Known(product) | Self::Family(product)) = self;
        *product
    }
}

/// The ID that a printer sends, if it is on record or its maker's follow a pattern.
pub fn device_id(product: &Product) -> Option<String> {
    let on_record = ON_RECORD.iter().find(|known| known.0 == product.full_name());
    let languages = match product.row.head {
        Head::Nine => "ESCP9,PRPII9,BDC",
        Head::Receipt => "ESC/POS",
        Head::TwentyFour if product.row.suffers(Quirks::MAY_PAIR_BYTES) => {
            "ESCPL2,ESCP24K,PRPXL24,BDC"
        }
        Head::TwentyFour => "ESCPL2,PRPXL24,BDC",
    };
    let epsons = || format!("MFG:EPSON;CMD:{languages};MDL:{};", product.name);
    on_record.map(|known| known.1.into()).or_else(|| (product.maker == "Epson").then(epsons))
}

/// The value under either of two spellings of a key.
pub fn id_field<'a>(id: &'a str, keys: [&str; 2]) -> &'a str {
    let fields = id.split(';').filter_map(|field| field.split_once(':'));
    let mut own =
        fields.filter(|field| keys.iter().any(|key| key.eq_ignore_ascii_case(field.0.trim())));
    own.next().map_or("", |field| field.1.trim())
}

/// `None` for anything that is not a dot-matrix printer, or does not say.
pub fn identify(id: &str) -> Option<Identity> {
    let name_in = |id: &str| name_key(id_field(id, ["MDL", "MODEL"]));
    let maker = name_key(id_field(id, ["MFG", "MANUFACTURER"]));
    let name = name_in(id);
    let is_by = |product: &Product| maker.contains(&name_key(product.maker));
    let is_it = |product: &&Product| {
        is_by(product)
            && ([product.name, &product.full_name()].into_iter().any(|own| name_key(own) == name)
                || device_id(product).is_some_and(|own| name_in(&own) == name))
    };
    let languages = id_field(id, ["CMD", "COMMAND SET"]).to_uppercase();
    let speaks = |test: &dyn Fn(&str) -> bool| languages.split(',').map(str::trim).any(test);
    let is_other_kind = speaks(&|word| OTHER_LANGUAGES.iter().any(|other| word.starts_with(other)));
    let known = PRODUCTS
        .iter()
        .find(is_it)
        .filter(|product| !is_other_kind || product.row.head == Head::Receipt);
    if known.is_some() || is_other_kind {
        return known.copied().map(Identity::Known);
    }
    let is_epsons = |starts: &[&str]| {
        let number = |start: &&str| name.trim_start_matches("epson").strip_prefix(*start);
        maker.contains("epson") && starts.iter().filter_map(number).next().is_some()
    };
    // Epson's inkjets say ESCPL2 too.
    let is_other_impact_maker = !maker.contains("epson")
        && PRODUCTS.iter().filter(|product| product.row.head != Head::Receipt).any(is_by);
    let has_24_pins = is_epsons(&TWENTY_FOUR_PIN_NAMES)
        || (is_other_impact_maker
            && speaks(&|word| matches!(word, "ESCPL2" | "ESCP24" | "ESC/P2" | "PRPXL24")));
    let is_chinese = speaks(&|word| word.starts_with("ESC") && word.ends_with('K'))
        || (has_24_pins && name.trim_end_matches(['i', 'h', '+']).ends_with('k'));
    let row = match () {
        _ if is_chinese => "generic-24pin-asian",
        _ if has_24_pins => "generic-24pin",
        _ if is_epsons(&NINE_PIN_NAMES)
            || speaks(&|word| matches!(word, "ESCP9" | "PRPII9" | "MICROLINE")) =>
        {
            "generic-9pin"
        }
        _ => return None,
    };
    find_model(row).map(Product::of_row).map(Identity::Family)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_gives_its_printer_or_its_family_or_nothing() {
        for (id, expected) in [
            ("MFG:EPSON;CMD:ESCPL2,PRPXL24,BDC;MDL:LQ-310;", "known epson-lq-350"),
            ("MANUFACTURER:Epson;MODEL:lx-300+;", "known epson-lx-300-plus"),
            ("MFG:OKI DATA CORP;CMD:EPSON,IBM,MICROLINE;MDL:ML320/1TURBO;", "known oki-ml-320"),
            ("MFG:OKI DATA CORP;MDL:ML5591;", "known oki-ml-391"),
            ("MFG:EPSON;CMD:ESCP9,PRPII9;MDL:FX-9999;", "family generic-9pin"),
            ("MFG:EPSON;CMD:ESCPL2;MDL:LQ-9999;", "family generic-24pin"),
            ("MFG:EPSON;CMD:ESCPL2;MDL:LQ-9999KII;", "family generic-24pin-asian"),
            ("MFG:Other;CMD:ESC/P2K;MDL:X;", "family generic-24pin-asian"),
            ("MFG:EPSON;CMD:ESCPL2,PRPXL24,BDC;MDL:Stylus COLOR 800;", "none"),
            ("MFG:OKI DATA CORP;CMD:PJL,PCL,EPSONFX,IBMPPR;MDL:C530;", "none"),
            ("MFG:EPSON;MDL:TM-U220II;CMD:ESC/POS;", "known epson-tm-u220"),
            ("MFG:EPSON;MDL:TM-T88V;CMD:ESC/POS;", "none"),
            ("", "none"),
        ] {
            let found = identify(id).map_or("none".into(), |identity| match identity {
                Identity::Known(product) => format!("known {}", product.row.id),
                Identity::Family(product) => format!("family {}", product.row.id),
            });
            assert_eq!(found, expected, "{id}");
        }
    }
}
