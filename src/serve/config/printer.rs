//! One printer of the settings file.

use crate::printer::{Features, Length, Model, Paper, Quality};
use crate::report::Result;
use crate::serve::device::Address;
use crate::serve::lifecycle::{Job, Medium, Traits};
use crate::settings::forms::{Alignment, Form, names};
use crate::settings::table::{CONTROL_CODES, FORM, PAGE_SIZE, SYSLOG};
use crate::settings::{ControlCodes, Options, PrintSettings, Purpose, model_named, name_and_value};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::PathBuf;

const LONGEST_NAME: usize = 60;

#[derive(Deserialize)]
#[serde(untagged, expecting = "an option's value must be a text, a number, true or false")]
enum Value {
    Text(String),
    Flag(bool),
    Number(f64),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PrinterEntry {
    model: String,
    device: String,
    raw_port: Option<u16>,
    raster: Option<bool>,
    archive: Option<PathBuf>,
    index: Option<String>,
    #[serde(default)]
    location: String,
    #[serde(default)]
    options: BTreeMap<String, Value>,
}

pub struct Printer {
    pub name: String,
    pub location: String,
    /// As the file names it.
    pub model_name: String,
    pub model: Model,
    pub device: Address,
    /// As the file gives it.
    pub device_uri: String,
    pub raw_port: Option<u16>,
    /// Where a copy of each job is filed.
    pub archive: Option<PathBuf>,
    /// The pattern of a document's number.
    pub index: Option<String>,
    /// Whether clients are told that it takes raster, which some then send in the place of PDF.
    pub offers_raster: bool,
    /// As `NAME=VALUE`.
    pub options: Vec<String>,
    pub paper: Paper,
    /// The width and length that clients are told is loaded.
    pub form: (Length, Length),
    pub form_is_set: bool,
    /// Of text; 1 where the paper runs on.
    pub lines_per_form: u64,
    pub quality: Quality,
    pub control_codes: ControlCodes,
    /// Whether it is known to answer `DLE EOT` and `GS r`.
    pub answers_questions: bool,
}

pub fn fault_in_name(name: &str) -> Option<String> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    let is_right = (1..=LONGEST_NAME).contains(&name.len()) && name.chars().all(is_plain);
    (!is_right).then(|| {
        format!("'{name}' cannot name a printer; use up to {LONGEST_NAME} letters, digits, - and _")
    })
}

pub fn fault_in_index(pattern: &str) -> Option<String> {
    let fault = match regex_lite::Regex::new(pattern) {
        Ok(pattern) => pattern.is_match("").then(|| "it matches an empty text".into())?,
        Err(error) => error.to_string(),
    };
    Some(format!(
        "index is no pattern for a number ({fault}); give one such as 'INV-\\d+', in single quotes"
    ))
}

/// The form that a job names, if that is the printer's own or has a folder, and cannot be used just now.
fn form_to_wait_for(defaults: &[String], items: &[String]) -> Option<String> {
    let named = |items| Options::lenient(Purpose::Print, &[defaults], items).value(&FORM);
    let name = named(items).filter(|name| Form::named(name).is_err())?;
    names().into_iter().chain(named(&[])).find(|known| known.eq_ignore_ascii_case(&name))
}

/// Such a form must keep neither the server from starting nor a job from being taken.
fn checkable(defaults: &[String], items: &[String]) -> Result<Options> {
    let without = form_to_wait_for(defaults, items).map(|_| "Form=None".to_owned());
    Options::strict(Purpose::Print, defaults.iter().chain(items).chain(&without))
}

impl Printer {
    pub(super) fn new(name: String, entry: PrinterEntry) -> Result<Self, String> {
        if let Some(fault) = fault_in_name(&name) {
            return Err(fault);
        }
        let item = |(option, value): (String, Value)| match value {
            Value::Text(text) => format!("{option}={text}"),
            Value::Flag(flag) => format!("{option}={flag}"),
            Value::Number(number) => format!("{option}={number}"),
        };
        let options: Vec<String> = entry.options.into_iter().map(item).collect();
        let read = || {
            let settings =
                PrintSettings::new(&model_named(&entry.model)?, checkable(&options, &[])?, "")?;
            Ok((settings, Address::parse(&entry.device)?))
        };
        let (settings, device) =
            read().map_err(|error: crate::report::Error| format!("printer {name}: {error}"))?;
        if entry.archive.as_ref().is_some_and(|folder| !folder.is_absolute()) {
            return Err(format!(
                "printer {name}: archive must be a whole path, such as /srv/invoices"
            ));
        }
        if let Some(fault) = entry.index.as_deref().and_then(fault_in_index) {
            return Err(format!("printer {name}: {fault}"));
        }
        let paper = settings.target.paper;
        let [_, _, top, bottom] = settings.text.margins;
        let lines =
            settings.text.lines_in(paper.printable_length() - top - bottom) * settings.text.columns;
        Ok(Self {
            name,
            location: entry.location,
            answers_questions: settings.target.model.has(Features::STATUS_QUESTIONS),
            model_name: entry.model,
            model: settings.target.model,
            device,
            device_uri: entry.device,
            raw_port: entry.raw_port,
            archive: entry.archive,
            index: entry.index,
            offers_raster: entry.raster.unwrap_or(true),
            options,
            paper,
            form: (
                paper.width,
                if paper.is_roll {
                    settings.options.value(&PAGE_SIZE).length
                } else {
                    paper.length
                },
            ),
            form_is_set: settings.target.paper_is_known,
            lines_per_form: if settings.preferences.runs_on() { 1 } else { lines as u64 },
            quality: settings.picture.quality,
            control_codes: settings.control_codes,
        })
    }

    pub fn is_virtual(&self) -> bool {
        matches!(self.device, Address::Virtual { .. })
    }

    /// Differs once a stream that was made for it would be made otherwise: with another model, or a
    /// form that has been saved anew. It is never 0.
    pub fn stamp(&self, form: Option<&str>) -> u32 {
        let saved = form.and_then(|name| Form::named(name).ok()?.saved());
        let mut sum = flate2::Crc::new();
        sum.update(format!("{} {saved:?}", self.model.id).as_bytes());
        sum.sum().max(1)
    }

    /// Why no job for this form can be prepared, as far as a quick look shows.
    pub fn fault_in_set_up(&self, form: Option<&str>) -> Option<String> {
        let checked = form.map(Form::named).transpose().and(Alignment::of(&self.name, form));
        checked.err().map(|error| error.to_string())
    }

    /// A job may wait for its form, and the printer be aligned once that is loaded. The parts of a
    /// raw job must fit each other.
    pub fn has_changed_under(&self, job: &Job) -> bool {
        let is_part = job.follows.is_some() || job.awaits_more;
        let form = job.form.as_deref();
        job.prepared.filter(|prepared| !(prepared.is_passed_on && is_part)).is_some_and(
            |prepared| {
                ![0, self.stamp(form)].contains(&prepared.stamp)
                    || Alignment::of(&self.name, form).ok() != Some(prepared.alignment)
            },
        )
    }

    /// The width and length of the paper that a job is laid out for, if anyone has said.
    pub fn paper_of(&self, job: &Job) -> Option<(Length, Length)> {
        let options = Options::lenient(Purpose::Print, &[&self.options], &job.options_with_form());
        let target = PrintSettings::new(&self.model, options, "").ok()?.target;
        target.paper_is_known.then_some((target.paper.width, target.paper.length))
    }

    pub fn traits(&self) -> Traits {
        let medium = match self.device {
            Address::Port(_) => Medium::Forms,
            Address::Office(_) => Medium::Sheets,
            Address::Virtual { .. } => Medium::Files,
        };
        Traits {
            medium,
            archives: self.archive.is_some(),
            usual_form: self.form_of(&[]).unwrap_or_default(),
            device: match &self.device {
                Address::Port(connection) => Some(connection.port.own_place()),
                Address::Office(_) | Address::Virtual { .. } => None,
            },
            number_pattern: self.index.clone(),
        }
    }

    /// The named form that a job with these options is for.
    pub fn form_of(&self, items: &[String]) -> Result<Option<String>> {
        if let Some(name) = form_to_wait_for(&self.options, items) {
            return Ok(Some(name));
        }
        let named = Options::lenient(Purpose::Print, &[&self.options], items).value(&FORM);
        named.map(|name| Form::named(&name).map(|form| form.name)).transpose()
    }

    /// Whether a job may set these options, and this printer can do them.
    pub fn takes(&self, items: &[String]) -> bool {
        self.check(items).is_ok()
    }

    /// A printer for untrusted documents would be no use if they could opt out.
    pub fn bars(&self, item: &str) -> bool {
        let is = |barred| Purpose::Print.sets(item, barred);
        is(&SYSLOG) || (is(&CONTROL_CODES) && self.control_codes == ControlCodes::Text)
    }

    /// The error says why it does not take them.
    pub fn check(&self, items: &[String]) -> Result<(), String> {
        let options = checkable(&self.options, items);
        if let Some(barred) = items.iter().find(|item| self.bars(item)) {
            return Err(format!("a job for this printer may not set {}", name_and_value(barred).0));
        }
        let settings = options.and_then(|options| PrintSettings::new(&self.model, options, ""));
        settings.map(drop).map_err(|error| error.to_string())
    }
}
