//! What the rows of the table are made from.

use crate::printer::Model;
use crate::settings::spec::Values::OneOf;
use crate::settings::spec::{About, Dialog, Kinds, Menu, Spec, Values};

pub(super) const fn option<T>(
    names: &'static [&'static str],
    applies: Kinds,
    default: &'static str,
    values: Values<T>,
    help: &'static str,
) -> Spec<T> {
    Spec {
        about: About {
            names,
            implied_by: &[],
            applies,
            matters: false,
            is_a_wish: false,
            default,
            help,
            dialog: None,
        },
        values,
    }
}

impl<T> Spec<T> {
    pub(super) const fn implied_by(mut self, names: &'static [&'static str]) -> Self {
        self.about.implied_by = names;
        self
    }

    pub(super) const fn that_matters(mut self) -> Self {
        self.about.matters = true;
        self
    }

    pub(super) const fn only_a_wish(mut self) -> Self {
        self.about.is_a_wish = true;
        self
    }

    pub(super) const fn in_dialog(
        mut self,
        group: &'static str,
        label: &'static str,
        menu: fn(&Model, Menu) -> Menu,
    ) -> Self {
        self.about.dialog = Some(Dialog { name: None, group, label, menu, takes_length: false });
        self
    }

    /// For options whose own name CUPS would treat specially in a PPD.
    pub(super) const fn under_second_name(mut self) -> Self {
        if let Some(dialog) = &mut self.about.dialog {
            dialog.name = Some(self.about.names[1]);
        }
        self
    }

    pub(super) const fn or_any_length(mut self) -> Self {
        if let Some(dialog) = &mut self.about.dialog {
            dialog.takes_length = true;
        }
        self
    }
}

pub(super) const NO: &[&str] = &["false", "no", "off", "0"];
pub(super) const YES: &[&str] = &["true", "yes", "on", "1"];
pub(super) const FLAG: Values<bool> = OneOf(&[(NO, "", false), (YES, "", true)]);
pub(super) const ANY_PAPER: Kinds = Kinds::PRINTED.union(Kinds::PREVIEW);
pub(super) const TYPED: Kinds = Kinds::TEXT.union(Kinds::TABLE).union(Kinds::PREPARED);

pub(super) const ANY_TEXT: fn(&str) -> Option<String> = |value| Some(value.into());
