//! The names that options go by, and a set of them with their values.

use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Print,
    Preview,
}

/// Each entry is an option's own name, then its other names.
const FOR_BOTH: &[&[&str]] = &[
    &["PageSize", "PageRegion"],
    &["media"],
    &["InputSlot"],
    &["Emulation"],
    &["Resolution", "PrinterResolution"],
    &["Syslog"],
];

const FOR_PRINTING: &[&[&str]] = &[
    &["OffsetX"],
    &["OffsetY"],
    &["cupsPrintQuality", "print-quality"],
    &["Darkness"],
    &["Direction"],
    &["PdfText"],
    &["Typeface"],
    &["cpi", "Pitch"],
    &["lpi", "LineSpacing"],
    &["page-left"],
    &["page-right"],
    &["page-top"],
    &["page-bottom"],
    &["wrap"],
    &["columns"],
    &["prettyprint"],
    &["InputEncoding"],
    &["CodePages"],
    &["ControlCodes"],
    &["Optimise", "Optimize"],
    &["page-ranges"],
    &["page-set"],
    &["copies"],
    &["collate"],
    &["multiple-document-handling"],
    &["outputorder"],
    &["page-delivery"],
    &["fit-to-page", "fitplot"],
    &["landscape"],
    &["orientation-requested"],
    &["number-up"],
    &["page-border"],
    &["page-label"],
    &["mirror"],
    &["sides"],
];

const FOR_PREVIEWS: &[&[&str]] = &[
    &["Format"],
    &["Look"],
    &["Stationery"],
    &["Background"],
    &["BackgroundPage"],
    &["BlankForms"],
    &["CodePage"],
    &["AutoCR"],
    &["AutoLF"],
    &["AGM"],
    &["DataBits"],
    &["LineEnd"],
];

impl Purpose {
    fn names(self) -> impl Iterator<Item = &'static [&'static str]> {
        FOR_BOTH
            .iter()
            .chain(if self == Self::Print { FOR_PRINTING } else { FOR_PREVIEWS })
            .copied()
    }

    fn own_name(self, name: &str) -> Option<&'static str> {
        self.names()
            .find(|names| names.iter().any(|known| known.eq_ignore_ascii_case(name)))
            .map(|names| names[0])
    }

    #[cfg(test)]
    pub fn all_names(self) -> impl Iterator<Item = &'static str> {
        self.names().flatten().copied()
    }
}

/// A hint to append to an error, or nothing.
pub fn suggestion<'a>(given: &str, known: impl Iterator<Item = &'a str>) -> String {
    let given = given.to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        strsim::normalized_damerau_levenshtein(&given, &name)
            + f64::from(u8::from(given.len() > 2 && name.contains(&given)))
    };
    let best = known.map(|name| (likeness(name), name)).max_by(|a, b| a.0.total_cmp(&b.0));
    best.filter(|best| best.0 >= 0.4)
        .map_or_else(String::new, |(_, name)| format!(" (did you mean '{name}'?)"))
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Under their own names; the last of a name wins.
    values: Vec<(&'static str, String)>,
}

impl Options {
    /// From `NAME=VALUE`, `NAME` or `noNAME`, as a person gives them: an unknown name is an error.
    pub fn strict(
        purpose: Purpose,
        items: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self> {
        let mut options = Self::default();
        for item in items {
            if !options.add_item(purpose, item.as_ref()) {
                let name = item.as_ref().split('=').next().unwrap_or_default();
                let hint = suggestion(name, purpose.names().flatten().copied());
                return Err(Error::Usage(format!(
                    "unknown option '{name}'{hint}; `man pinfeed-options` lists them"
                )));
            }
        }
        Ok(options)
    }

    /// The same from CUPS, which passes many names that are not for us.
    pub fn lenient(purpose: Purpose, items: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut options = Self::default();
        for item in items {
            options.add_item(purpose, item.as_ref());
        }
        options
    }

    fn add_item(&mut self, purpose: Purpose, item: &str) -> bool {
        let negated = item
            .get(..2)
            .filter(|start| start.eq_ignore_ascii_case("no"))
            .map(|_| (&item[2..], "false"));
        let (name, value) = item.split_once('=').or(negated).unwrap_or((item, "true"));
        let Some(name) = purpose.own_name(name) else { return false };
        // A print dialog sends its untouched choice beside the user's own `cpi` or `Resolution`.
        if !(value.eq_ignore_ascii_case("auto")
            && self.get(name).is_some()
            && !item.starts_with(name))
        {
            self.set(name, value);
        }
        true
    }

    pub fn set(&mut self, name: &'static str, value: &str) {
        self.remove(name);
        self.values.push((name, value.to_owned()));
    }

    pub fn remove(&mut self, name: &str) {
        self.values.retain(|(known, _)| *known != name);
    }

    /// Puts `other`'s values in the place of these.
    pub fn override_with(&mut self, other: &Self) {
        other.values.iter().for_each(|(name, value)| self.set(name, value));
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.values.iter().find(|(known, _)| *known == name).map(|(_, value)| value.as_str())
    }

    /// As `NAME=VALUE`.
    pub fn items(&self) -> impl Iterator<Item = String> {
        self.values.iter().map(|(name, value)| format!("{name}={value}"))
    }

    /// `expected` finishes the sentence "give ...".
    pub fn parse<T>(
        &self,
        name: &str,
        expected: &str,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>> {
        let parse = |value: &str| {
            read(value.trim())
                .ok_or_else(|| Error::Usage(format!("{name} cannot be '{value}'; give {expected}")))
        };
        self.get(name).map(parse).transpose()
    }

    /// The same for an option whose default is `Auto`.
    pub fn parse_unless_auto<T>(
        &self,
        name: &str,
        expected: &str,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>> {
        match self.get(name) {
            Some(value) if value.eq_ignore_ascii_case("auto") => Ok(None),
            _ => self.parse(name, &format!("Auto or {expected}"), read),
        }
    }

    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let names: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
        let find = |value: &str| {
            choices
                .iter()
                .find(|choice| choice.0.eq_ignore_ascii_case(value))
                .map(|choice| choice.1)
        };
        self.parse(name, &format!("one of {}", names.join(", ")), find)
    }

    pub fn flag(&self, name: &str) -> Result<Option<bool>> {
        self.parse(name, "true or false", |value| match value.to_lowercase().as_str() {
            "true" | "yes" | "on" | "1" => Some(true),
            "false" | "no" | "off" | "0" => Some(false),
            _ => None,
        })
    }

    pub fn count(&self, name: &str, least: u32, most: u32) -> Result<Option<u32>> {
        let expected = format!("a whole number from {least} to the limit of {most}");
        self.parse(name, &expected, |value| {
            value.parse().ok().filter(|count| (least..=most).contains(count))
        })
    }
}
