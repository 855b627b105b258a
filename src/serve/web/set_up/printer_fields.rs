//! A printer's fields, and the change to the settings file that they ask for.

use crate::printer::{Identity, all_products, find_product, identify};
use crate::serve::config::edit::{set, table_at};
use crate::serve::config::{Printer, fault_in_index, fault_in_name};
use crate::serve::device::{Address, found_devices};
use crate::serve::web::choices::{paper_option, papers, qualities};
use crate::serve::web::fields::Fields;
use crate::serve::web::visit::Visit;
use crate::serve::web::wording::sentence;
use crate::settings::{Options, PrintSettings, Purpose, name_and_value};
use maud::{Markup, html};
use toml_edit::{DocumentMut, InlineTable, Value, value};

/// The device stays as the file has it, which may be a path.
const AS_IT_IS: &str = "as-it-is";
const VIRTUAL: &str = "pinfeed:";
const ON_NETWORK: [(&str, &str); 4] = [
    ("socket", "On the network: a raw port"),
    ("lpd", "On the network: an LPD queue"),
    ("ipp", "On the network: an office printer, by IPP"),
    ("ipps", "On the network: an office printer, by IPP with TLS"),
];
/// The options that the fields `form` and `quality` replace.
const OF_PAPER: [&str; 2] = ["Form", "PageSize"];
const OF_QUALITY: [&str; 1] = ["cupsPrintQuality"];

fn is_among(option: &str, names: &[&str]) -> bool {
    Purpose::Print.find(option).is_some_and(|found| names.contains(&found.0.about().name()))
}

/// What it is set to now. Choices that are left empty change nothing.
pub fn of_printer(printer: &Printer) -> Fields {
    Fields::of([
        ("device", AS_IT_IS.into()),
        (
            "model",
            find_product(&printer.model_name).map_or(String::new(), |product| product.full_name()),
        ),
        ("location", printer.location.clone()),
        ("raw_port", printer.raw_port.map_or(String::new(), |port| port.to_string())),
        ("archive", if printer.archive.is_some() { "yes" } else { "" }.into()),
        ("index", printer.index.clone().unwrap_or_default()),
    ])
}

pub fn markup(fields: &Fields, old: Option<&Printer>) -> Markup {
    let in_words =
        |uri: String| Some((uri.clone(), sentence(&Address::parse(&uri).ok()?.in_words())));
    let own = old.map_or((String::new(), "Choose one, or give an address".into()), |old| {
        (AS_IT_IS.to_owned(), format!("As it is: {}", old.device.in_words()))
    });
    let found = found_devices().into_iter().filter_map(|found| in_words(found.uri));
    let on_network = ON_NETWORK.map(|(scheme, label)| (scheme.into(), label.into()));
    let devices = [own].into_iter().chain(found).chain(on_network).chain(in_words(VIRTUAL.into()));
    let mut models: Vec<String> = all_products().map(|product| product.full_name()).collect();
    models.sort();
    let models = [(String::new(), "As a USB printer says".into())]
        .into_iter()
        .chain(models.into_iter().map(|name| (name.clone(), name)));
    let now = |names: &[&str], usual: &str| {
        let items = old.iter().flat_map(|old| &old.options).map(|item| name_and_value(item));
        let values: Vec<&str> =
            items.filter(|item| is_among(item.0, names)).map(|item| item.1).collect();
        if values.is_empty() {
            usual.to_owned()
        } else {
            format!("As it is: {}", values.join(", "))
        }
    };
    html! {
        @if old.is_none() { (fields.input("Name", "name", "text", "Such as invoices")) }
        (fields.select("Device", "device", devices))
        (fields.input("Address, for one on the network", "address", "text", "Such as 192.168.1.9. For LPD add the queue, as in 192.168.1.9/raw."))
        (fields.select("Model", "model", models))
        (fields.select("Usual form", "form", papers(&now(&OF_PAPER, "Not said"))))
        (fields.select("Usual quality", "quality", qualities(&now(&OF_QUALITY, "Normal"))))
        (fields.input("Location", "location", "text", ""))
        (fields.input("Raw port, for old hosts", "raw_port", "number", "Such as 9100. Leave it empty for none."))
        (fields.select("Keep a copy of each job", "archive", [("", "No"), ("yes", "Yes")].map(|(value, label)| (value.into(), label.into()))))
        (fields.input("A document's number looks like", "index", "text", "Such as INV-10401. A run is then filed as one PDF for each number."))
        (fields.fault(""))
    }
}

/// What the list says; or, with an address, the kind of network device that it is for.
fn kind_of_device(fields: &mut Fields) -> Option<String> {
    let chosen = fields.get("device").to_owned();
    let is_network = |kind: &str| ON_NETWORK.iter().any(|own| own.0 == kind);
    let is_open = chosen.is_empty() || chosen == AS_IT_IS;
    let kind = match fields.filled("address").map(|typed| (typed.split_once("://"), typed)) {
        None if chosen.is_empty() => Err("choose a device, or give an address"),
        None => Ok(chosen),
        Some(_) if !is_open && !is_network(&chosen) => {
            Err("that device has no address; choose one on the network, or leave the address empty")
        }
        Some((Some((scheme, _)), _)) if is_network(scheme) => Ok(scheme.into()),
        Some(_) if !is_open => Ok(chosen),
        Some((None, typed)) if !typed.contains('/') => Ok(ON_NETWORK[0].0.into()),
        Some(_) => Err("choose which kind of network device has that address"),
    };
    fields.checked("device", kind)
}

/// Its URI, and what it says that it is.
fn device(fields: &mut Fields, old: Option<&Printer>) -> Option<(String, String)> {
    let chosen = kind_of_device(fields)?;
    if let Some(old) = old
        && chosen == AS_IT_IS
    {
        return Some((old.device_uri.clone(), String::new()));
    }
    if chosen == VIRTUAL {
        return Some((chosen, String::new()));
    }
    if !ON_NETWORK.iter().any(|kind| kind.0 == chosen) {
        let found = found_devices().into_iter().find(|found| found.uri == chosen);
        return fields.checked(
            "device",
            found
                .map(|found| (found.uri, found.device_id))
                .ok_or("that device is not connected; choose one from the list"),
        );
    }
    let address = fields.get("address").trim_start_matches(&format!("{chosen}://"));
    let (host, path) = address
        .split_once('/')
        .unwrap_or((address, if chosen.starts_with("ipp") { "ipp/print" } else { "" }));
    let is_plain = |text: &str, signs: &str| {
        text.chars().all(|c| c.is_ascii_alphanumeric() || signs.contains(c))
    };
    let has_right_port = host.ends_with(']')
        || host.rsplit_once(':').is_none_or(|(_, port)| port.parse::<u16>().is_ok());
    let is_right = !host.is_empty()
        && is_plain(host, "-.:[]")
        && has_right_port
        && is_plain(path, "-._/")
        && (chosen != "socket" || path.is_empty());
    let uri = format!("{chosen}://{host}/{path}").trim_end_matches('/').to_owned();
    let cure = if chosen == "lpd" {
        "give the box's address and its queue, such as 192.168.1.9/raw"
    } else {
        "give a name or an address, such as 192.168.1.9"
    };
    fields.checked(
        "address",
        Address::parse(&uri).ok().filter(|_| is_right).map(|_| (uri, String::new())).ok_or(cure),
    )
}

/// A pattern as it is, or the pattern for numbers like an example.
fn pattern(typed: &str, old: Option<&Printer>) -> String {
    if typed.contains('\\') || old.is_some_and(|old| old.index.as_deref() == Some(typed)) {
        return typed.into();
    }
    let characters: Vec<char> = typed.chars().collect();
    let part = |run: &[char]| match run[0].is_ascii_digit() {
        // With nothing round it, only its length tells a number from any other figure.
        true if run.len() == characters.len() => format!(r"\b\d{{{}}}\b", run.len()),
        true => r"\d+".into(),
        false => regex_lite::escape(&String::from_iter(run)),
    };
    characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(part).collect()
}

fn raw_port(visit: &Visit, typed: &str, old: Option<&Printer>) -> Result<Option<u16>, String> {
    if typed.is_empty() {
        return Ok(None);
    }
    let port: u16 = typed.parse().map_err(|_| "give a port from 1024 to 65535")?;
    let is_own = old.is_some_and(|old| old.raw_port == Some(port));
    if !is_own
        && (port == 0
            || std::net::TcpListener::bind((visit.server.config.listen.ip(), port)).is_err())
    {
        return Err("that port is in use, or is below 1024; give another".into());
    }
    Ok(Some(port))
}

/// `None` if a field is wrong, which `fields` then says.
pub fn read(
    visit: &Visit,
    fields: &mut Fields,
    old: Option<&Printer>,
) -> Option<impl FnOnce(&mut DocumentMut) + Send + use<>> {
    let name = old.map_or(fields.get("name"), |old| &old.name).to_owned();
    let is_taken = old.is_none() && visit.server.config.printer(&name).is_some();
    fields.refuse(
        "name",
        fault_in_name(&name).or(is_taken.then(|| "there is a printer of that name already".into())),
    );
    let device = device(fields, old);
    let said =
        device.as_ref().and_then(|device| identify(&device.1)).as_ref().map(Identity::product);
    let product = fields.checked(
        "model",
        find_product(fields.get("model"))
            .or(said)
            .ok_or("choose the printer's model, or the one that it is set to act as"),
    );
    let raw_port = fields.checked("raw_port", raw_port(visit, fields.get("raw_port"), old));
    let in_state = || visit.server.spooler.store.at("archive").join(&name);
    let archive = (!fields.get("archive").is_empty())
        .then(|| old.and_then(|old| old.archive.clone()).unwrap_or_else(in_state));
    let index = Some(fields.get("index"))
        .filter(|typed| !typed.is_empty())
        .map(|typed| pattern(typed, old));
    let has_no_place =
        archive.is_none() && device.as_ref().is_some_and(|device| !device.0.starts_with(VIRTUAL));
    fields.refuse(
        "index",
        index.as_deref().and_then(|index| {
            fault_in_index(index).or(has_no_place
                .then(|| "numbers are for copies; keep those too, or leave this empty".into()))
        }),
    );
    let mut changes: Vec<(&[&str], &str, String)> = Vec::new();
    for (field, replaced, option) in [
        ("form", &OF_PAPER[..], paper_option(fields.get("form"))),
        ("quality", &OF_QUALITY, "print-quality"),
    ] {
        let chosen = fields.get(field).to_owned();
        if let Some(product) = product
            && !chosen.is_empty()
        {
            let options = Options::strict(Purpose::Print, [format!("{option}={chosen}")]);
            fields.checked(
                field,
                options.and_then(|options| PrintSettings::new(&product.model(), options, "")),
            );
            changes.push((replaced, option, chosen));
        }
    }
    let location = Some(fields.get("location").to_owned()).filter(|location| !location.is_empty());
    let model = product?.full_name();
    let is_same_model = old
        .and_then(|old| find_product(&old.model_name))
        .is_some_and(|old| old.full_name() == model);
    let uri = device?.0;
    let raw_port = raw_port?;
    fields.are_right().then_some(move |file: &mut DocumentMut| {
        let printer = table_at(table_at(file.as_item_mut(), "printers"), &name);
        if !is_same_model {
            set(printer, "model", Some(model.into()));
        }
        set(printer, "device", Some(uri.into()));
        set(printer, "location", location.map(Value::from));
        set(printer, "raw_port", raw_port.map(|port| i64::from(port).into()));
        set(printer, "archive", archive.map(|folder| folder.to_string_lossy().as_ref().into()));
        set(printer, "index", index.map(Value::from));
        for (replaced, option, chosen) in changes {
            let options = printer["options"].or_insert(value(InlineTable::new()));
            if let Some(table) = options.as_table_like_mut() {
                let others: Vec<String> = table
                    .iter()
                    .map(|entry| entry.0.to_owned())
                    .filter(|key| key != option && is_among(key, replaced))
                    .collect();
                for key in others.iter() {
                    table.remove(key);
                }
            }
            set(options, option, Some(chosen.into()));
        }
    })
}
