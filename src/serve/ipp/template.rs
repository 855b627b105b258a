//! What a job asks for, as pinfeed's options.

use super::exchange::Attributes;
use super::media;
use crate::message::{Message, value};
use crate::serve::config::Printer;
use crate::serve::lifecycle::{Hold, Job};
use crate::settings::{Purpose, is_office_size, size_name, slip_of_the_hand};
use ipp::model::DelimiterTag;
use ipp::value::IppValue;

pub const RESOLUTION: IppValue = IppValue::Resolution { cross_feed: 360, feed: 360, units: 3 };
/// Attributes with the only values that they may have, which ask for nothing.
pub const FIXED: [(&str, &[&str]); 6] = [
    ("sides", &["one-sided"]),
    ("output-bin", &["face-down"]),
    ("job-sheets", &["none"]),
    ("print-color-mode", &["monochrome", "auto"]),
    ("print-content-optimize", &["auto"]),
    ("print-rendering-intent", &["auto"]),
];
/// Members of `overrides` that only say which pages. Nothing can be set for those pages.
pub const SELECTORS: [&str; 3] = ["document-number", "document-numbers", "pages"];
/// Clients send these unasked, and the paper says the same without them.
const MAY_BE_IGNORED: [&str; 10] = [
    "media",
    "sides",
    "printer-resolution",
    "print-quality",
    "print-scaling",
    "orientation-requested",
    "multiple-document-handling",
    "sheet-collate",
    "page-delivery",
    "number-up-layout",
];
pub const NO_FINISHING: i32 = 3;
const MOST_OPTION_BYTES: usize = 1023;

/// A job with the options that the printer can do, and the attributes that it cannot.
pub fn read(request: &Message, printer: &Printer) -> (Job, Attributes) {
    let mut job = Job::default();
    let mut taken = Attributes::new();
    let mut unsupported = Attributes::new();
    // Some clients put the hold among the operation's attributes.
    let hold = request
        .group(DelimiterTag::OperationAttributes)
        .iter()
        .filter(|attribute| attribute.name().as_str() == "job-hold-until");
    let asked = request.group(DelimiterTag::JobAttributes);
    // Some options are sound only together, as LabelText is with Labels.
    let together =
        asked.iter().filter_map(|one| options(one.name().as_str(), one.value(), printer));
    let takes_all = printer.takes(&together.flatten().collect::<Vec<_>>());
    for attribute in asked.iter().chain(hold) {
        let name = attribute.name().as_str();
        let value = attribute.value();
        let is_new = !taken.iter().any(|known| known.0 == name);
        let all = options(name, value, printer).map(|own| [job.options.clone(), own].concat());
        match all.filter(|all| is_new && (takes_all || printer.takes(all))) {
            Some(all) => {
                job.options = all;
                let is_indefinite =
                    value::as_text(value).is_some_and(|until| until == "indefinite");
                if name == "job-hold-until" && is_indefinite {
                    job.hold = Hold::Asked;
                }
                taken.push((name.into(), value.clone()));
            }
            None => {
                if is_new {
                    job.options.extend(as_stop(name, value, printer));
                }
                unsupported.push((name.into(), value.clone()));
            }
        }
    }
    let mut echo = Message::new(request.header.version, 0, 1);
    echo.add_group(DelimiterTag::JobAttributes, taken);
    (Job { template: echo.to_bytes(), ..job }, unsupported)
}

/// IPP has a printer ignore what it cannot do. That would spoil paper for one of pinfeed's own options
/// or a slip of the hand for one, so the job keeps these, and is held for them.
fn as_stop(name: &str, value: &IppValue, printer: &Printer) -> Option<String> {
    let item =
        format!("{name}={}", value::as_text(value).filter(|text| text.len() <= MOST_OPTION_BYTES)?);
    let is_own = Purpose::Print.find(name).is_some()
        && !MAY_BE_IGNORED.contains(&name)
        && !printer.bars(&item);
    (is_own || slip_of_the_hand(&item).is_some()).then_some(item)
}

/// `None` if the attribute or its value is not known.
fn options(name: &str, value: &IppValue, printer: &Printer) -> Option<Vec<String>> {
    let text = value::as_text(value).filter(|text| text.len() <= MOST_OPTION_BYTES);
    let is_one_of = |values: &[&str]| values.contains(&text.as_deref()?).then(Vec::new);
    if let Some((_, values)) = FIXED.iter().find(|fixed| fixed.0 == name) {
        return is_one_of(values);
    }
    match name {
        "media" | "media-col" => paper(value, printer),
        "job-hold-until" => is_one_of(&["no-hold", "indefinite"]),
        "finishings" => (value::as_integer(value) == Some(NO_FINISHING)).then(Vec::new),
        "printer-resolution" => (*value == RESOLUTION).then(Vec::new),
        "overrides" => {
            let only_selects = |one: &IppValue| {
                one.as_collection().is_some_and(|members| {
                    members.keys().all(|key| SELECTORS.contains(&key.as_str()))
                })
            };
            value::items(value).iter().all(only_selects).then(Vec::new)
        }
        _ => Purpose::Print.find(name).and(text).map(|text| vec![format!("{name}={text}")]),
    }
}

fn paper(value: &IppValue, printer: &Printer) -> Option<Vec<String>> {
    let (size, source) = media::read(value)?;
    let source =
        source.filter(|source| source != "auto" && source != media::loaded_source(printer));
    let slot = source
        .map(|source| {
            media::SOURCES.iter().find(|known| known.0 == source).map(|known| known.1).ok_or(())
        })
        .transpose()
        .ok()?;
    let is_on_sheets = slot.map_or(printer.paper.sheet_margins.is_some(), |slot| slot == "Manual");
    // A client that knows only Letter and A4 must not change the length of continuous forms.
    let keeps_form = |&size: &media::MediaSize| {
        printer.form_is_set
            && (size == printer.form || (is_office_size(size.0, size.1) && !is_on_sheets))
    };
    let size = size.filter(|size| !keeps_form(size));
    let size = size.map(|size| format!("PageSize={}", size_name(size.0, size.1)));
    Some(slot.map(|slot| format!("InputSlot={slot}")).into_iter().chain(size).collect())
}
