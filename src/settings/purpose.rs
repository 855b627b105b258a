//! Which options a print has and which a preview, by name.

use super::spec::Kinds;
use super::table::{self, KnownOption};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Print,
    Preview,
}

impl Purpose {
    pub fn options(self) -> impl Iterator<Item = KnownOption> {
        table::all().filter(move |option| match self {
            Self::Print => option.about().applies != Kinds::PREVIEW,
            Self::Preview => option.about().applies.contains(Kinds::PREVIEW),
        })
    }

    /// Whether `item` sets `option`, under any of its names.
    pub fn sets(self, item: &str, option: KnownOption) -> bool {
        let found = self.find(name_and_value(item).0);
        found.is_some_and(|found| found.0.about().name() == option.about().name())
    }

    /// The option that goes by `name`, and the name as the table spells it.
    pub fn find(self, name: &str) -> Option<(KnownOption, &'static str)> {
        self.options().find_map(|option| {
            Some((
                option,
                option.about().all_names().find(|known| known.eq_ignore_ascii_case(name))?,
            ))
        })
    }
}

/// The name and value in `NAME=VALUE`, `NAME` or `noNAME`.
pub fn name_and_value(item: &str) -> (&str, &str) {
    let is_negated = item.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("no"));
    item.split_once('=')
        .unwrap_or_else(|| if is_negated { (&item[2..], "false") } else { (item, "true") })
}
