//! How an option is described. Parsing, the PPD and the manuals all read these descriptions.

use crate::printer::Model;
use bitflags::bitflags;

bitflags! {
    /// The kinds of document that an option has an effect on.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Kinds: u8 {
        const TEXT = 1;
        const PDF = 1 << 1;
        const RASTER = 1 << 2;
        /// Streams that hold their own printer commands.
        const PREPARED = 1 << 3;
        const PREVIEW = 1 << 4;
        /// One that prints in a form's fields.
        const TABLE = 1 << 5;
        const PICTURES = Self::PDF.bits() | Self::RASTER.bits();
        const LAID_OUT = Self::TEXT.bits() | Self::TABLE.bits() | Self::PICTURES.bits();
        const PRINTED = Self::LAID_OUT.bits() | Self::PREPARED.bits();
    }
}

impl Kinds {
    pub fn in_words(self) -> String {
        let names = [
            (Self::TEXT, "text"),
            (Self::PDF, "PDF"),
            (Self::RASTER, "raster"),
            (Self::PREPARED, "prepared streams"),
            (Self::PREVIEW, "previews"),
        ];
        if self == Self::TABLE {
            return "a table on a form with fields".into();
        }
        let own = names.into_iter().filter(|name| self.contains(name.0)).map(|name| name.1);
        match own.collect::<Vec<_>>().join(", ") {
            none if none.is_empty() => "nothing".into(),
            some => some,
        }
    }
}

/// Choices in a print dialog: each value with its label.
pub type Menu = Vec<(String, String)>;

/// How a PPD offers an option.
pub struct Dialog {
    /// The keyword, where it is not the option's own name.
    pub name: Option<&'static str>,
    pub group: &'static str,
    pub label: &'static str,
    /// Given the labelled choices of the table, those for a model. With none, it is not offered.
    pub menu: fn(&Model, Menu) -> Menu,
    /// Whether any length may be typed in.
    pub takes_length: bool,
}

pub struct About {
    /// Its own name first.
    pub names: &'static [&'static str],
    /// Other options of CUPS's that imply this one, and give way to it.
    pub implied_by: &'static [&'static str],
    pub applies: Kinds,
    /// Whether a job that asks for it, of another kind of document, must stop.
    pub matters: bool,
    /// Dialogs send any printer's values for it, and the paper says the same without it.
    pub is_a_wish: bool,
    /// Empty if there is none.
    pub default: &'static str,
    /// In Markdown, with links relative to `docs/`.
    pub help: &'static str,
    pub dialog: Option<Dialog>,
}

impl About {
    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    pub fn all_names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.iter().chain(self.implied_by).copied()
    }

    pub fn dialog_name(&self) -> Option<&'static str> {
        self.dialog.as_ref().map(|dialog| dialog.name.unwrap_or(self.name()))
    }
}

/// The spellings of a value, its own first; its label in a dialog, if it is offered; its meaning.
pub type Choice<T> = (&'static [&'static str], &'static str, T);

pub enum Values<T: 'static> {
    OneOf(&'static [Choice<T>]),
    /// What to give, in words, and its reader.
    Read(&'static str, fn(&str) -> Option<T>),
}

pub struct Spec<T: 'static> {
    pub about: About,
    pub values: Values<T>,
}

fn chosen<T>(choices: &'static [Choice<T>], value: &str) -> Option<&'static Choice<T>> {
    choices.iter().find(|choice| choice.0.iter().any(|known| known.eq_ignore_ascii_case(value)))
}

impl<T: Clone> Spec<T> {
    pub fn read(&self, value: &str) -> Option<T> {
        match self.values {
            Values::OneOf(choices) => chosen(choices, value.trim()).map(|choice| choice.2.clone()),
            Values::Read(_, read) => read(value.trim()),
        }
    }
}

/// An option, whatever the type of its value.
pub trait AnySpec {
    fn about(&self) -> &About;
    /// The usual spelling of `value`, if it is one that the option takes.
    fn canonical(&self, value: &str) -> Option<String>;
    fn mean_the_same(&self, one: &str, other: &str) -> bool;
    /// Finishes the sentence "give ...".
    fn expected(&self) -> String;
    /// The spellings of each choice; none if the values are not a list.
    fn spellings(&self) -> Vec<&'static [&'static str]>;
    /// What a dialog offers for `model`.
    fn menu(&self, model: &Model) -> Menu;
}

impl<T: Clone + PartialEq> AnySpec for Spec<T> {
    fn about(&self) -> &About {
        &self.about
    }

    fn canonical(&self, value: &str) -> Option<String> {
        match self.values {
            Values::OneOf(choices) => {
                chosen(choices, value.trim()).map(|choice| choice.0[0].into())
            }
            Values::Read(..) => self.read(value).map(|_| value.trim().into()),
        }
    }

    fn mean_the_same(&self, one: &str, other: &str) -> bool {
        self.read(one) == self.read(other)
    }

    fn expected(&self) -> String {
        let names: Vec<&str> = self.spellings().iter().map(|spellings| spellings[0]).collect();
        match self.values {
            Values::OneOf(_) => format!("one of {}", names.join(", ")),
            Values::Read(expected, _) => expected.into(),
        }
    }

    fn spellings(&self) -> Vec<&'static [&'static str]> {
        match self.values {
            Values::OneOf(choices) => choices.iter().map(|choice| choice.0).collect(),
            Values::Read(..) => Vec::new(),
        }
    }

    fn menu(&self, model: &Model) -> Menu {
        let choices = if let Values::OneOf(choices) = self.values { choices } else { &[] };
        let labelled = choices.iter().filter(|choice| !choice.1.is_empty());
        let listed = labelled.map(|choice| (choice.0[0].into(), choice.1.into())).collect();
        self.about.dialog.as_ref().map_or_else(Vec::new, |dialog| (dialog.menu)(model, listed))
    }
}
