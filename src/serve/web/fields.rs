//! What a form has sent, and what is wrong with it.

use super::once::COUNT_FIELD;
use super::wording::sentence;
use crate::serve::spool::key_of;
use maud::{Markup, html};
use serde::Deserialize;

#[derive(Clone, Default, Deserialize)]
#[serde(transparent)]
pub struct Fields {
    pub sent: Vec<(String, String)>,
    /// Each with its field's name; an empty one is the whole form's.
    #[serde(skip)]
    faults: Vec<(&'static str, String)>,
    /// The names of files that came with nothing in them.
    #[serde(skip)]
    pub empty_files: Vec<String>,
}

impl Fields {
    pub fn of<const COUNT: usize>(fields: [(&str, String); COUNT]) -> Self {
        Self { sent: fields.map(|(name, value)| (name.into(), value)).into(), ..Self::default() }
    }

    pub fn has(&self, name: &str) -> bool {
        self.sent.iter().any(|field| field.0 == name)
    }

    /// As it was typed; empty if it was not sent.
    pub fn exactly(&self, name: &str) -> &str {
        self.sent.iter().find(|field| field.0 == name).map_or("", |field| &field.1)
    }

    pub fn get(&self, name: &str) -> &str {
        self.exactly(name).trim()
    }

    pub fn filled(&self, name: &str) -> Option<&str> {
        Some(self.get(name)).filter(|value| !value.is_empty())
    }

    /// `None` if it is empty, or is no number, which is noted.
    pub fn number(&mut self, name: &'static str) -> Option<f64> {
        let number = self
            .filled(name)?
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite());
        self.checked(name, number.ok_or("give a number"))
    }

    /// The key of the job that this `act` makes, so that not even a restart lets it be made twice.
    pub fn key(&self, act: &str) -> Option<String> {
        self.has(COUNT_FIELD)
            .then(|| key_of(&[b"page", self.get(COUNT_FIELD).as_bytes(), act.as_bytes()]))
    }

    /// Gives the value, or notes why a field has none.
    pub fn checked<T>(&mut self, name: &'static str, value: Result<T, impl ToString>) -> Option<T> {
        value.map_err(|why| self.faults.push((name, sentence(&why.to_string())))).ok()
    }

    pub fn refuse(&mut self, name: &'static str, why: Option<impl ToString>) {
        self.checked(name, why.map_or(Ok(()), Err));
    }

    pub fn are_right(&self) -> bool {
        self.faults.is_empty()
    }

    pub fn fault(&self, name: &str) -> Markup {
        let fault = self.faults.iter().find(|fault| fault.0 == name);
        html! { @if let Some((_, why)) = fault { span.fault role="alert" tabindex="-1" autofocus { (why) } } }
    }

    /// `kind` is the input's type.
    pub fn input(&self, label: &str, name: &str, kind: &str, hint: &str) -> Markup {
        let value = (!["password", "file"].contains(&kind)).then(|| self.get(name));
        html! {
            label { (label)
                input type=(kind) name=(name) value=[value];
                @if !hint.is_empty() { span.quiet { (hint) } }
                (self.fault(name))
            }
        }
    }

    pub fn number_input(&self, label: &str, name: &str) -> Markup {
        html! { label { (label) input type="number" step="any" name=(name) value=(self.get(name)); (self.fault(name)) } }
    }

    pub fn tick(&self, label: &str, name: &str) -> Markup {
        html! { label.tick { input type="checkbox" name=(name) checked[self.filled(name).is_some()]; (label) } }
    }

    /// It remembers the file of an earlier try.
    pub fn file_input(&self, label: &str, name: &str, hint: &str) -> Markup {
        let field = format!("{KEPT}{name}");
        let Some((_, file)) = self.get(&field).split_once(' ') else {
            return self.input(label, name, "file", hint);
        };
        html! {
            input type="hidden" name=(field) value=(self.get(&field));
            (self.input(label, name, "file", &format!("{file} is kept, unless you choose another.")))
        }
    }

    /// `choices` are values with their labels.
    pub fn select(
        &self,
        label: &str,
        name: &str,
        choices: impl IntoIterator<Item = (String, String)>,
    ) -> Markup {
        html! {
            label { (label)
                select name=(name) { @for (value, label) in choices { option value=(value) selected[value == self.get(name)] { (label) } } }
                (self.fault(name))
            }
        }
    }
}

/// Before a field's name. The value is the file's key, a space, and its own name.
pub const KEPT: &str = "kept-";
