//! Offers this machine's named forms in print dialogs, through each queue's own PPD.

use super::ppd_reader::MODEL_KEYWORD;
use super::scheduler::{Scheduler, cups_command};
use crate::settings::forms;
use std::io::{self, Write};

const OPENING: &str = "*OpenUI *Form/";
const CLOSING: &str = "*CloseUI: *Form\n";
const GROUP: &str = "*OpenGroup: General/General\n";

/// Replaces a PPD's list of forms. `default` holds if it is in the list.
pub fn with_forms(ppd: &str, names: &[String], default: Option<&str>) -> String {
    let old = ppd
        .split_once(OPENING)
        .and_then(|(before, rest)| Some((before, rest.split_once(CLOSING)?.1)));
    let ppd = old.map_or(ppd.into(), |(before, after)| format!("{before}{after}"));
    if names.is_empty() {
        return ppd;
    }
    let default =
        names.iter().find(|name| default.is_some_and(|default| name.eq_ignore_ascii_case(default)));
    let default = default.map_or("None", String::as_str);
    let choices: String = names.iter().map(|name| format!("*Form {name}/{name}: \"\"\n")).collect();
    let list = format!(
        "{OPENING}Pre-printed form: PickOne\n*OrderDependency: 20 AnySetup *Form\n*DefaultForm: {default}\n*Form None/None: \"\"\n{choices}{CLOSING}"
    );
    ppd.replacen(GROUP, &format!("{GROUP}{list}"), 1)
}

/// Brings the list of each of pinfeed's queues up to date. Without a scheduler there are none.
pub fn offer_forms() -> io::Result<()> {
    let Some(cups) = Scheduler::find().ok().filter(Scheduler::is_on_this_machine) else {
        return Ok(());
    };
    for queue in cups.queue_names().unwrap_or_default() {
        let Some(old) = cups.ppd(&queue).ok().filter(|ppd| ppd.contains(MODEL_KEYWORD)) else {
            continue;
        };
        let stored =
            cups.queue(&queue)?.map(|own| own.get("Form-default")).filter(|name| !name.is_empty());
        let in_ppd = old.lines().find_map(|line| line.strip_prefix("*DefaultForm:")).map(str::trim);
        let new = with_forms(&old, &forms::names(), stored.as_deref().or(in_ppd));
        if new == old {
            continue;
        }
        let mut file = tempfile::Builder::new().suffix(".ppd").tempfile()?;
        file.write_all(new.as_bytes())?;
        let outcome =
            cups_command("lpadmin").args(["-p", &queue, "-P"]).arg(file.path()).output()?;
        if !outcome.status.success() {
            return Err(io::Error::other(
                String::from_utf8_lossy(&outcome.stderr).trim().to_owned(),
            ));
        }
    }
    Ok(())
}
