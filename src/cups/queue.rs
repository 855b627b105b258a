//! The arguments for `lpadmin` that give a queue exactly some settings.

use super::option_string::split_options;
use super::scheduler::{Scheduler, cups_command};
use crate::devices::JoinedDevice;
use crate::printer::Model;
use crate::settings::table::{
    KnownOption, PAGE_BOTTOM, PAGE_LEFT, PAGE_RIGHT, PAGE_SIZE, PAGE_TOP,
};
use crate::settings::{PrintSettings, Purpose, size_name};
use std::path::Path;

/// CUPS gives a job three hours once the filter has ended, and a printer may be out of paper for
/// longer. This is a year: 0 would mean now.
const LONGEST_JOB_SECONDS: u32 = 365 * 24 * 60 * 60;
/// Where packages and `make install` put PPDs, and what CUPS calls those folders.
const PPD_FOLDERS: [(&str, &str); 2] = [
    ("/usr/share/ppd/pinfeed", "lsb/usr/pinfeed"),
    ("/usr/local/share/ppd/pinfeed", "lsb/local/pinfeed"),
];

/// What `lpadmin -m` calls a PPD, if it is installed.
pub fn installed_ppd(id: &str) -> Option<String> {
    let has_it = |folder: &&(&str, &str)| Path::new(folder.0).join(format!("{id}.ppd")).exists();
    PPD_FOLDERS.iter().find(has_it).map(|folder| format!("{}/{id}.ppd", folder.1))
}

pub fn is_running() -> bool {
    Scheduler::find().is_ok_and(|cups| cups.is_on_this_machine() && cups.queue_names().is_ok())
}

pub struct QueueSettings {
    pub model: Model,
    /// The printer as it was chosen, which may be another name of the model.
    pub printer_name: String,
    /// As `NAME=VALUE`: those in its PPD, and over them those that CUPS stores.
    pub defaults: Vec<Vec<String>>,
}

impl QueueSettings {
    /// Without any password.
    pub fn device(&self) -> &str {
        self.defaults
            .iter()
            .flatten()
            .find_map(|item| item.strip_prefix("device-uri="))
            .unwrap_or_default()
    }

    pub fn is_joined(&self) -> bool {
        JoinedDevice::parse(self.device()).is_some()
    }
}

/// `None` unless it is one of pinfeed's queues.
pub fn queue_settings(queue: &str) -> Option<QueueSettings> {
    let ppd = Scheduler::find().ok()?.read_ppd(queue)?;
    let listing = cups_command("lpoptions").args(["-p", queue]).output().ok()?;
    let stored = split_options(&String::from_utf8_lossy(&listing.stdout));
    Some(QueueSettings {
        model: ppd.model,
        printer_name: ppd.name,
        defaults: vec![ppd.defaults, stored],
    })
}

/// What to pass when a queue is added or changed. CUPS keeps an old queue's defaults, so for one
/// that `exists` every other default is stated or removed. One that `is_joined` to the server has only
/// those that dialogs show, since CUPS would send the others as each job's own.
pub fn queue_arguments(settings: &PrintSettings, exists: bool, is_joined: bool) -> Vec<String> {
    let mut set = Vec::new();
    let mut removed = Vec::new();
    for option in Purpose::Print.options() {
        let about = option.about();
        let value = stored_value(option, settings);
        let in_ppd = value.as_ref().and_then(|value| as_ppd_choice(option, value, settings));
        let stored = if in_ppd.is_some() || is_joined { None } else { value };
        let usual = || if exists { as_ppd_choice(option, about.default, settings) } else { None };
        set.extend(in_ppd.or_else(usual));
        set.extend(
            stored.as_ref().map(|value| format!("{}-default={}", about.name(), as_one_word(value))),
        );
        let others = about.all_names().skip(usize::from(stored.is_some()));
        if exists {
            removed.extend(others.map(|name| format!("{name}-default")));
        }
    }
    set.push(format!("job-cancel-after-default={LONGEST_JOB_SECONDS}"));
    // A retry would print numbered forms twice, into a printer that may be inside a command.
    set.push("printer-error-policy=stop-printer".into());
    let with_flag = |flag: &'static str| move |item: String| [flag.into(), item];
    set.into_iter()
        .flat_map(with_flag("-o"))
        .chain(removed.into_iter().flat_map(with_flag("-R")))
        .collect()
}

/// `lpadmin` parts its options at spaces.
fn as_one_word(value: &str) -> String {
    if !value.contains([' ', '\'', '"', '\\']) {
        return value.into();
    }
    format!("\"{}\"", value.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The value of an option that was given, in a spelling that survives CUPS.
fn stored_value(option: KnownOption, settings: &PrintSettings) -> Option<String> {
    let given = settings.options.spelling(option)?;
    let name = option.about().name();
    if name == PAGE_SIZE.about.name() {
        let paper = &settings.target.paper;
        let typed = settings.options.value(&PAGE_SIZE);
        let size = (paper.width, if paper.is_roll { typed.length } else { paper.length });
        return Some(size_name(size.0, size.1));
    }
    // CUPS stores these as whole points, whatever unit follows.
    match [PAGE_LEFT, PAGE_RIGHT, PAGE_TOP, PAGE_BOTTOM]
        .iter()
        .find(|margin| margin.about.name() == name)
    {
        Some(margin) => Some(settings.options.value(margin).in_points().round().to_string()),
        None => option.canonical(given),
    }
}

/// As `NAME=CHOICE`, if the model's PPD can hold the value.
fn as_ppd_choice(option: KnownOption, value: &str, settings: &PrintSettings) -> Option<String> {
    let about = option.about();
    let menu = option.menu(&settings.target.model);
    let choice = match menu.into_iter().find(|choice| option.mean_the_same(&choice.0, value)) {
        Some((choice, _)) => choice,
        None if about.dialog.as_ref()?.takes_length || about.name() == PAGE_SIZE.about.name() => {
            format!("Custom.{}", value.trim_start_matches("Custom."))
        }
        None => return None,
    };
    Some(format!("{}={choice}", about.dialog_name()?))
}
