//! What is said of a job's bytes before they are looked at.

use super::encoding::Encoding;
use crate::printer::{Language, Model};

/// What control bytes in a text file are taken for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ControlCodes {
    #[default]
    Auto,
    /// Never commands.
    Text,
    /// Always commands: the file passes unchanged.
    Printer,
}

pub struct Hints<'a> {
    /// The printer that they are for.
    pub model: &'a Model,
    pub control_codes: ControlCodes,
    /// For files that are not Unicode.
    pub encoding: Option<Encoding>,
    pub language: Option<Language>,
    pub is_declared_pdf: bool,
}
