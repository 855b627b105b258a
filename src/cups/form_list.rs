//! Offers this machine's named forms in print dialogs, through each queue's own PPD.

use super::ppd_reader::MODEL_KEYWORD;
use super::scheduler::{Scheduler, cups_command};
use crate::devices::JoinedDevice;
use crate::settings::forms;
use std::ffi::OsStr;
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

/// One of pinfeed's queues on this machine.
struct FormQueue {
    name: String,
    ppd: String,
    /// Its default form, as CUPS stores it and as its PPD has it.
    stored: Option<String>,
    in_ppd: Option<String>,
    /// The server then keeps its default form.
    is_joined: bool,
}

impl FormQueue {
    fn default_form(&self) -> Option<&str> {
        self.stored.as_deref().or(self.in_ppd.as_deref())
    }
}

/// Without a scheduler there are none.
fn queues() -> io::Result<Vec<(Scheduler, FormQueue)>> {
    let Some(cups) = Scheduler::find().ok().filter(Scheduler::is_on_this_machine) else {
        return Ok(Vec::new());
    };
    let mut queues = Vec::new();
    for name in cups.queue_names().unwrap_or_default() {
        let Some(ppd) = cups.ppd(&name).ok().filter(|ppd| ppd.contains(MODEL_KEYWORD)) else {
            continue;
        };
        let Some(attributes) = cups.queue(&name)? else { continue };
        let stored = Some(attributes.get("Form-default")).filter(|form| !form.is_empty());
        let is_joined = JoinedDevice::parse(&attributes.get("device-uri")).is_some();
        let in_ppd = cups.read_ppd(&name).and_then(|ppd| ppd.default_form().map(String::from));
        queues.push((cups.clone(), FormQueue { name, ppd, stored, in_ppd, is_joined }));
    }
    Ok(queues)
}

fn lpadmin(queue: &str, flag: &str, value: impl AsRef<OsStr>) -> io::Result<()> {
    let outcome = cups_command("lpadmin").args(["-p", queue, flag]).arg(value).output()?;
    if !outcome.status.success() {
        return Err(io::Error::other(String::from_utf8_lossy(&outcome.stderr).trim().to_owned()));
    }
    Ok(())
}

/// Brings the list of each of pinfeed's queues up to date.
pub fn offer_forms() -> io::Result<()> {
    for (_, queue) in queues()? {
        let new = with_forms(&queue.ppd, &forms::names(), queue.default_form());
        if new != queue.ppd {
            let mut file = tempfile::Builder::new().suffix(".ppd").tempfile()?;
            file.write_all(new.as_bytes())?;
            lpadmin(&queue.name, "-P", file.path())?;
        }
    }
    Ok(())
}

/// Has CUPS store each default form that only a PPD holds, before an update replaces that.
pub fn keep_default_forms() -> io::Result<()> {
    for (_, queue) in queues()? {
        if let (None, Some(form)) = (&queue.stored, &queue.in_ppd)
            && form != "None"
            && !queue.is_joined
        {
            lpadmin(&queue.name, "-o", format!("Form-default={form}"))?;
        }
    }
    Ok(())
}

/// The queues and the waiting jobs that need a form, in words.
pub fn users_of_form(form: &str) -> io::Result<Vec<String>> {
    let mut users = Vec::new();
    for (cups, queue) in queues()? {
        if queue.default_form().is_some_and(|own| own.eq_ignore_ascii_case(form)) {
            users.push(format!("the queue {}", queue.name));
        }
        for job in cups.jobs(&queue.name)? {
            if job.get("Form").eq_ignore_ascii_case(form) {
                users.push(format!("the job {}-{}", queue.name, job.get("job-id")));
            }
        }
    }
    Ok(users)
}
