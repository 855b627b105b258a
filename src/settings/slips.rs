//! Names that are not an option's, and what may have been meant.

use super::purpose::{Purpose, name_and_value};
use super::table::KnownOption;
use crate::report::{Error, Finding, Stop, quoted};

/// A name less like the one given than this is no help as a suggestion.
const LEAST_LIKENESS: f64 = 0.4;
/// A name this long is still known with two wrong letters; a shorter one with one.
const LONG_NAME: usize = 8;
/// CUPS's own, and other drivers', which are a letter from one of ours.
const OTHERS: [&str; 4] = ["ppi", "dpi", "papersize", "outputbin"];

/// A hint to append to an error, or nothing.
pub fn suggestion<'a>(given: &str, known: impl Iterator<Item = &'a str>) -> String {
    let given = given.to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        strsim::normalized_damerau_levenshtein(&given, &name)
            + f64::from(u8::from(given.len() > 2 && name.contains(&given)))
    };
    let best = known.map(|name| (likeness(name), name)).max_by(|a, b| a.0.total_cmp(&b.0));
    best.filter(|best| best.0 >= LEAST_LIKENESS)
        .map_or_else(String::new, |(_, name)| format!(" (did you mean '{name}'?)"))
}

pub fn unknown_option(name: &str, known: impl Iterator<Item = KnownOption>) -> Error {
    let hint = suggestion(name, known.flat_map(|option| option.about().all_names()));
    Error::Usage(format!("unknown option '{name}'{hint}; `pinfeed options` lists them"))
}

/// CUPS passes on every option, and most are not for us. This finds one that was meant to be.
pub fn slip_of_the_hand(item: &str) -> Option<Finding> {
    let (name, value) = name_and_value(item);
    if name.contains(['[', ']']) {
        let cure =
            r#"put its value in a second pair of quotes, as in -o 'LabelText="[First] [Last]"'"#;
        return Some(
            Finding::stop(Stop::Options, "lp has cut LabelText off at a space", cure)
                .such_as(quoted(name)),
        );
    }
    let plain = |name: &str| name.to_lowercase().replace(['-', '_'], "");
    let given = plain(name);
    let is_known =
        [Purpose::Print, Purpose::Preview].iter().any(|purpose| purpose.find(name).is_some());
    if is_known || OTHERS.contains(&given.as_str()) {
        return None;
    }
    let names = Purpose::Print
        .options()
        .flat_map(|option| option.about().all_names().map(move |name| (option, name)));
    let distances = names
        .map(|(option, known)| (strsim::damerau_levenshtein(&given, &plain(known)), option, known));
    let (distance, option, meant) = distances.min_by_key(|nearest| nearest.0)?;
    let is_near = distance <= if meant.len() >= LONG_NAME { 2 } else { 1 };
    let changes_nothing =
        option.canonical(value).is_some() && option.mean_the_same(value, option.about().default);
    let cause = format!("there is no option {}", quoted(name));
    (is_near && !changes_nothing).then(|| {
        Finding::stop(
            Stop::Options,
            cause,
            format!("if you meant {meant}, send the job again with that"),
        )
    })
}
