//! One named form.

use super::folder::{as_toml, folder, read_toml};
use crate::layout::fields::FormField;
use crate::layout::moves::Move;
use crate::layout::preprinted::{BlankMark, MarkChoice};
use crate::printer::Length;
use crate::read::pixels::Crop;
use crate::report::{Error, Result};
use kurbo::Size;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

pub(super) const DESCRIPTION: &str = "form.toml";
/// A blank that was given, and the marks and the picture of one that was learnt.
pub const BLANK_PDF: &str = "blank.pdf";
pub const BLANK_MARKS: &str = "blank.toml";
pub const BLANK_PICTURE: &str = "blank.png";
/// All that was the same on every page, from which the last is made.
pub const SAME_PICTURE: &str = "same.png";
pub const SCANS: [&str; 3] = ["scan.png", "scan.jpg", "scan.pdf"];

/// What `form.toml` holds. Later releases read it, so a field may be added but never renamed.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Description {
    #[serde(skip_serializing, rename = "version")]
    pub _version: i64,
    pub size: String,
    /// As `NAME=VALUE`.
    pub options: Vec<String>,
    /// The names of its files.
    pub blank: Option<String>,
    pub scan: Option<String>,
    /// Parts of the texts of fields that print although the blank has them.
    pub keep: Vec<String>,
    /// The same for a learnt blank's fields with figures that are left out.
    pub drop: Vec<String>,
    /// Nobody has yet said that a learnt blank's text is on the paper, so it prints.
    #[serde(rename = "unconfirmed", skip_serializing_if = "std::ops::Not::not")]
    pub is_unconfirmed: bool,
    /// The part of the scan that is the paper.
    pub crop: Option<Crop>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub moves: Vec<Move>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub fields: Vec<FormField>,
}

#[derive(Serialize, Deserialize)]
struct Learnt {
    marks: Vec<BlankMark>,
}

#[derive(Clone)]
pub struct Form {
    pub name: String,
    pub description: Description,
    /// Its width and its length.
    pub size: (Length, Length),
}

impl Description {
    pub fn is_learnt(&self) -> bool {
        self.blank.as_deref() == Some(BLANK_MARKS)
    }

    pub fn choice(&self) -> MarkChoice<'_> {
        MarkChoice { keeps_text: self.is_unconfirmed, ..self.proposed_choice() }
    }

    /// As it will be once it is confirmed.
    pub fn proposed_choice(&self) -> MarkChoice<'_> {
        MarkChoice {
            keep: &self.keep,
            drop: &self.drop,
            keeps_figures: self.is_learnt(),
            keeps_text: false,
        }
    }
}

impl Form {
    /// In points.
    pub fn paper(&self) -> Size {
        Size::new(self.size.0.in_points(), self.size.1.in_points())
    }

    pub fn path(&self, file: &str) -> PathBuf {
        folder().join(&self.name).join(file)
    }

    pub fn saved(&self) -> Option<std::time::SystemTime> {
        self.path(DESCRIPTION).metadata().ok()?.modified().ok()
    }

    /// Differs once it would print otherwise. It is never 0.
    pub fn digest(&self) -> u32 {
        let shaping = Description { scan: None, crop: None, ..self.description.clone() };
        let mut sum = flate2::Crc::new();
        sum.update(&as_toml(&shaping).unwrap_or_default());
        if let Some(blank) = &shaping.blank {
            sum.update(&std::fs::read(self.path(blank)).unwrap_or_default());
        }
        sum.sum().max(1)
    }

    pub fn damaged(&self, file: &str, fault: &str) -> Error {
        Error::SetUp(format!(
            "the form {} cannot be used: {}: {fault}. Mend the file, or add the form again with `pinfeed form add --replace`",
            self.name,
            self.path(file).display()
        ))
    }

    pub fn learnt_marks(&self) -> Result<Vec<BlankMark>> {
        let learnt: Learnt = read_toml(&self.path(BLANK_MARKS))
            .map_err(|fault| self.damaged(BLANK_MARKS, &fault))?;
        Ok(learnt.marks)
    }

    /// What `learnt_marks` reads.
    pub fn marks_as_file(marks: Vec<BlankMark>) -> std::io::Result<Vec<u8>> {
        as_toml(&Learnt { marks })
    }

    pub fn blank_picture(&self) -> Option<PathBuf> {
        let blank = self.description.blank.as_deref()?;
        Some(self.path(if self.description.is_learnt() { BLANK_PICTURE } else { blank }))
    }

    /// What shows the paper best: its scan, or else its blank.
    pub fn picture(&self) -> Option<PathBuf> {
        self.description.scan.as_ref().map(|scan| self.path(scan)).or(self.blank_picture())
    }
}
