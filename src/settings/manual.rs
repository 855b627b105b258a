//! The table of options in words: for a terminal, and as `docs/options.md`.

use super::slips::unknown_option;
use super::table::{self, KnownOption, SECTIONS};
use crate::report::Result;

const INTRODUCTION: &str = "\
The same names and values work with `lp -o`, `pinfeed encode -o` and `pinfeed setup -o`. Those for
previews go with `pinfeed preview -o` and `pinfeed inspect -o`, or in a preview queue's URI.
`pinfeed options NAME` shows one, with every spelling of its values.

Case does not matter. `NAME` alone means true and `noNAME` false. A length is in points unless `in`,
`cm` or `mm` follows. A job's option wins over the queue's default under any of its names, and gets a
note if it does not apply to the document.

On the command line an unknown name or value is an error. Under CUPS and IPP a wrong value
[stops](stops.md) the job, unless it is only a resolution, a quality or `sides`. So does a name that is a
letter or two from one of these. Other unknown names are ignored. `lp` parts a value at spaces unless it has quotes of its own, as in
`-o 'LabelText=\"[First] [Last]\"'`.
";

fn values(option: KnownOption) -> String {
    option.expected().replace("one of ", "").replace("the limit of ", "")
}

fn names(option: KnownOption, quote: &str) -> String {
    let names: Vec<String> =
        option.about().all_names().map(|name| format!("{quote}{name}{quote}")).collect();
    match names.as_slice() {
        [own, others @ ..] if !others.is_empty() => format!("{own} ({})", others.join(", ")),
        _ => names.concat(),
    }
}

/// Without the links and backticks of Markdown.
fn plain(help: &str) -> String {
    let after_link = |(index, part): (usize, &str)| match part.split_once(')') {
        Some((_, rest)) if index > 0 => rest.to_owned(),
        _ => part.to_owned(),
    };
    help.split("](").enumerate().map(after_link).collect::<String>().replace(['[', '`'], "")
}

pub fn markdown() -> String {
    let mut text = format!("# Options\n\n{INTRODUCTION}");
    for (heading, options) in SECTIONS {
        text += &format!(
            "\n## {heading}\n\n| Option | Values | Default | For | Effect |\n|---|---|---|---|---|\n"
        );
        for &option in options {
            let about = option.about();
            let default = if about.default.is_empty() { "none" } else { about.default };
            let names = names(option, "`");
            let kinds = about.applies.in_words();
            text += &format!(
                "| {names} | {} | {default} | {kinds} | {} |\n",
                values(option).replace('|', "\\|"),
                about.help
            );
        }
    }
    text
}

/// A line for each option.
pub fn summary() -> String {
    let mut text = String::new();
    for (heading, options) in SECTIONS {
        text += &format!("{heading}\n");
        for &option in options {
            let about = option.about();
            text += &format!(
                "  {:<28}{}\n",
                format!("{}={}", about.name(), about.default),
                values(option)
            );
        }
        text.push('\n');
    }
    text + "Each is shown with its default. `pinfeed options NAME` says what one does.\n"
}

/// All about the options that go by `name`.
pub fn details(name: &str) -> Result<String> {
    let is_named = |option: &KnownOption| {
        option.about().all_names().any(|known| known.eq_ignore_ascii_case(name))
    };
    let describe = |option: KnownOption| {
        let about = option.about();
        let mut text = format!(
            "{}\n  {}\n  Values: {}\n",
            names(option, ""),
            plain(about.help),
            values(option)
        );
        for spellings in option.spellings().into_iter().filter(|spellings| spellings.len() > 1) {
            text += &format!("    {} may be spelt {}\n", spellings[0], spellings[1..].join(", "));
        }
        let default = if about.default.is_empty() { "none" } else { about.default };
        text + &format!("  Default: {default}\n  Applies to: {}\n", about.applies.in_words())
    };
    let found: Vec<String> = table::all().filter(is_named).map(describe).collect();
    if found.is_empty() { Err(unknown_option(name, table::all())) } else { Ok(found.join("\n")) }
}
