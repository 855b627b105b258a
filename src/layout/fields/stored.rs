//! One field, as a form keeps it.

use crate::layout::paper_area::{POINTS_IN_A_MILLIMETRE, PaperArea};
use crate::read::table::Template;
use crate::report::quoted;
use kurbo::Size;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::RangeInclusive;

/// In points: that of the printer's own fonts.
pub const USUAL_SIZE: f64 = 12.0;
const SIZES: RangeInclusive<f64> = 6.0..=144.0;
/// From the top of a capital to the foot of a descender, as a share of the size.
pub const INK_HEIGHT: f64 = 0.72;
/// In millimetres: a character at 17 to the inch.
const NARROWEST_BOX: f64 = 1.5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Align {
    #[default]
    Left,
    Right,
    #[value(alias = "center")]
    Centre,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum FieldKind {
    /// As it is written
    #[default]
    Text,
    /// An amount in words
    Words,
    /// A Code 128 bar code
    Code128,
    /// An EAN-13 bar code
    Ean13,
    /// A QR code
    Qr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Currency {
    Dollars,
    Euros,
    Pounds,
    Rupees,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

/// No field may be renamed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FormField {
    /// With a table's columns in brackets.
    pub text: String,
    #[serde(rename = "as")]
    pub kind: FieldKind,
    pub align: Align,
    /// In millimetres, from one character's box to the next.
    pub boxes: Option<f64>,
    /// That of those boxes.
    pub date: Option<DateOrder>,
    /// In points.
    pub size: Option<f64>,
    #[serde(rename = "bold")]
    pub is_bold: bool,
    pub currency: Option<Currency>,
    #[serde(rename = "lakh")]
    pub counts_in_lakhs: bool,
    #[serde(rename = "optional")]
    pub is_optional: bool,
    pub area: PaperArea,
}

impl Align {
    /// Of the room that is left over, the share that lies before the text.
    pub(super) fn share(self) -> f64 {
        match self {
            Self::Left => 0.0,
            Self::Centre => 0.5,
            Self::Right => 1.0,
        }
    }
}

impl FieldKind {
    pub fn is_code(self) -> bool {
        !matches!(self, Self::Text | Self::Words)
    }
}

impl FormField {
    pub fn name(&self) -> String {
        quoted(&self.text)
    }

    pub fn template(&self) -> Template {
        Template::read_with_any_columns(&self.text).unwrap_or_default()
    }

    pub(super) fn size(&self) -> f64 {
        self.size.unwrap_or(USUAL_SIZE)
    }

    /// The error says what is wrong with it. `paper` is in points.
    pub fn check(&self, paper: Size) -> Result<(), String> {
        self.area.check(paper)?;
        let template = Template::read_with_any_columns(&self.text);
        let Some(template) = template.filter(|_| !self.text.trim().is_empty()) else {
            return Err(format!(
                "a field's text cannot be {}; put each column's name in brackets, such as [Payee]",
                self.name()
            ));
        };
        let least_height = self.size() * INK_HEIGHT / POINTS_IN_A_MILLIMETRE;
        let is_words = self.kind == FieldKind::Words;
        let faults = [
            (is_words && template.columns.is_empty(), "an amount in words needs a column; name it in brackets, such as [Amount]".into()),
            (!is_words && (self.currency.is_some() || self.counts_in_lakhs), "a currency and lakhs are for an amount in words; leave them out, or have it as words".into()),
            (self.kind != FieldKind::Text && self.boxes.is_some(), "only plain text can be spread over boxes; leave them out".into()),
            (self.date.is_some() && self.boxes.is_none(), "the order of a date is for boxes; give their pitch too".into()),
            (self.boxes.is_some_and(|pitch| !(NARROWEST_BOX..=self.area.width).contains(&pitch)), format!("boxes must be from {NARROWEST_BOX} mm to the field's width apart; give the distance from one to the next")),
            (!SIZES.contains(&self.size()), format!("type can have {} to {} points; give such a size", SIZES.start(), SIZES.end())),
            (!self.kind.is_code() && self.area.height < least_height, format!("type of {} points needs a height of {:.1} mm; give that, or a smaller size", self.size(), least_height + 0.05)),
        ];
        faults.into_iter().find(|fault| fault.0).map_or(Ok(()), |fault| Err(fault.1))
    }
}

impl fmt::Display for FormField {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.name())?;
        out.write_str(match self.kind {
            FieldKind::Text => "",
            FieldKind::Words => " in words",
            FieldKind::Code128 => " as Code 128",
            FieldKind::Ean13 => " as EAN-13",
            FieldKind::Qr => " as a QR code",
        })?;
        if let Some(pitch) = self.boxes {
            write!(out, " over boxes {pitch} mm apart")?;
        }
        write!(out, ", in {}", self.area)
    }
}
