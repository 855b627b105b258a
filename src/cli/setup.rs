//! `pinfeed setup`: adds queues with `lpadmin`, and shows each command that it runs.

use super::arguments::Setup;
use super::discovery::choose;
use super::files::show;
use super::serving;
use crate::cups::{
    Driver, QueueSettings, cups_command, installed_ppd, is_running, ppd, queue_arguments,
    queue_settings, with_forms,
};
use crate::devices::preview_uri;
use crate::devices::without_password;
use crate::printer::Product;
use crate::report::{Context, Error, Result, SPOOLING};
use crate::settings::forms::{self, Form};
use crate::settings::table::{FORM, KnownOption, PAGE_SIZE};
use crate::settings::{Kinds, Options, PrintSettings, Purpose, product_named};
use std::io::Write;
use std::process::Stdio;

/// The queue or the server's printer that is to be changed.
struct Existing {
    model: String,
    device: String,
    options: Options,
}

impl Existing {
    /// A plain queue that is joined to the server keeps its settings.
    fn of(request: &Setup, queue: Option<QueueSettings>) -> Result<Option<Self>> {
        if request.serve {
            let printer = match serving::existing_printer(request) {
                // It may be the very fault that is being mended.
                Err(Error::Usage(_)) if request.reset => None,
                printer => printer?,
            };
            if let Some(printer) = printer {
                let options = Options::strict(Purpose::Print, &printer.options)?;
                return Ok(Some(Self {
                    model: printer.model_name,
                    device: printer.device_uri,
                    options,
                }));
            }
        }
        let Some(queue) = queue.filter(|queue| !(request.serve && queue.is_joined())) else {
            return Ok(None);
        };
        let device = queue.device().to_owned();
        let QueueSettings { model, printer_name, defaults } = queue;
        let is_other_name =
            product_named(&printer_name).is_ok_and(|product| product.row.id == model.id);
        let layers: Vec<&[String]> = defaults.iter().map(Vec::as_slice).collect();
        let all = Options::lenient(Purpose::Print, &layers, &[]);
        let is_chosen = |(option, value): &(KnownOption, &str)| {
            !option.mean_the_same(value, option.about().default)
        };
        let items = all
            .settings()
            .filter(is_chosen)
            .map(|(option, value)| format!("{}={value}", option.about().name()));
        Ok(Some(Self {
            model: if is_other_name { printer_name } else { model.id.into() },
            device,
            options: Options::strict(Purpose::Print, items)?,
        }))
    }
}

pub fn setup(request: &Setup) -> Result<()> {
    let is_allowed = |character: char| {
        !character.is_whitespace() && !character.is_control() && !"/\\?'\"#@".contains(character)
    };
    if !(1..=119).contains(&request.queue.len())
        || request.queue.starts_with('-')
        || !request.queue.chars().all(is_allowed)
    {
        return Err(Error::Usage(format!(
            "'{}' cannot name a queue; use letters, digits, - and _",
            request.queue
        )));
    }
    let is_uri = |device: &String| {
        device
            .split_once(':')
            .is_some_and(|(scheme, _)| scheme.starts_with(|c: char| c.is_ascii_alphabetic()))
    };
    if !request.device.iter().all(is_uri) {
        return Err(Error::Usage("--device must be a URI such as parallel:/dev/lp0 or socket://HOST; `lpinfo -v` lists those that CUPS finds".into()));
    }
    let as_option = |form: &String| {
        let is_named = forms::names().iter().any(|name| name.eq_ignore_ascii_case(form));
        format!("{}={form}", if is_named { "Form" } else { "PageSize" })
    };
    let mut named = Options::strict(Purpose::Print, request.form.iter().map(as_option))?;
    named.override_with(Options::strict(Purpose::Print, &request.options)?);
    let queue = queue_settings(&request.queue);
    // It stays joined unless it is reset with a device of its own.
    let stays_joined = queue.as_ref().is_some_and(QueueSettings::is_joined)
        && !(request.reset && request.device.is_some());
    let request = &Setup { serve: request.serve || stays_joined, ..request.clone() };
    let existing = Existing::of(request, queue)?;
    let mut options = match &existing {
        Some(old) if !request.reset => old.options.clone(),
        _ => Default::default(),
    };
    if request.form.is_some() {
        options.remove(&FORM);
    }
    let names_size = named.given(&PAGE_SIZE).is_some();
    options.override_with(named);
    if let Some(name) = options.value(&FORM) {
        if names_size {
            log::warn!(
                "PageSize is ignored, since the form {name} has its own; to do without that, give -o Form=None"
            );
        }
        // Dialogs then lay their pages out for it.
        options.set(&PAGE_SIZE, &Form::named(&name)?.description.size);
    }
    let model = request.model.as_deref().or(existing.as_ref().map(|old| old.model.as_str()));
    let device = request.device.as_deref().or(existing.as_ref().map(|old| old.device.as_str()));
    let (product, device) = choose(model, device)?;
    if options.given(&PAGE_SIZE).is_none() {
        options.set(&PAGE_SIZE, product.model().usual_form().name);
    }
    let mut settings =
        PrintSettings::new(&product.model(), options.clone(), "").map_err(|error| match error {
            Error::Usage(fault) if existing.is_some() && !request.reset => Error::Usage(format!(
                "{fault}. If the queue has that already, give another value, or --reset"
            )),
            other => other,
        })?;
    for finding in settings.options.findings(Kinds::PRINTED) {
        log::warn!("{finding}");
    }
    if settings.options.form().is_some() {
        // The form's own options stay with the form.
        settings.options = options;
    }
    if request.serve {
        let joined = serving::add_printer(request, &product, &device, &settings)?;
        if is_running() {
            add_queues(request, &product, Some(joined.to_string()), &settings)?;
        }
    } else {
        // CUPS does not tell a device's password, so an address that is kept is not given again.
        let new_device = (existing.is_none() || request.device.is_some()).then_some(device);
        add_queues(request, &product, new_device, &settings)?;
    }
    if let Some(set) = product.double_byte
        && settings.target.model.double_byte.is_none()
    {
        log::info!(
            "if the test page shows that this unit has its own font, add -o DoubleByte={}",
            set.name()
        );
    }
    Ok(())
}

fn add_queues(
    request: &Setup,
    product: &Product,
    device: Option<String>,
    settings: &PrintSettings,
) -> Result<()> {
    let mut own_ppd = tempfile::Builder::new().suffix(".ppd").tempfile().doing(SPOOLING)?;
    let own = Driver::of(product);
    let driver = match installed_ppd(&own.id) {
        Some(name) if request.dry_run || forms::names().is_empty() => ["-m".into(), name],
        None if request.dry_run => {
            show(|out| writeln!(out, "pinfeed ppd {0} > {0}.ppd", own.id))?;
            ["-P".into(), format!("{}.ppd", own.id)]
        }
        _ => {
            own_ppd
                .write_all(
                    with_forms(
                        &ppd(&own),
                        &forms::names(),
                        settings.options.value(&FORM).as_deref(),
                    )
                    .as_bytes(),
                )
                .doing(SPOOLING)?;
            ["-P".into(), own_ppd.path().display().to_string()]
        }
    };
    let mut queues = vec![(request.queue.clone(), device, product.full_name())];
    if let Some(folder) = &request.preview {
        let folder = std::path::absolute(folder).doing("find the preview folder")?;
        if !folder.is_dir() {
            log::warn!(
                "{0} does not exist; make it with: install -d -o lp -g lp {0}",
                folder.display()
            );
        }
        queues.push((
            format!("{}-preview", request.queue),
            Some(preview_uri(&folder)),
            format!("Preview of {}", request.queue),
        ));
    }
    for (name, uri, description) in queues {
        let exists = exists(&name);
        // A queue that a jam has stopped stays so, and one that a person has described keeps that.
        let is_new = !exists || request.reset;
        let mut start = vec!["-p", &name];
        start.extend(is_new.then_some("-E"));
        start.extend(uri.iter().flat_map(|uri| ["-v", uri]));
        start.extend([&driver[0][..], &driver[1]]);
        if is_new {
            start.extend(["-D", &description]);
        }
        let start: Vec<String> = start.into_iter().map(String::from).collect();
        let defaults = queue_arguments(settings, exists, request.serve);
        lpadmin(&[&start[..], &defaults].concat(), request.dry_run)?;
    }
    Ok(())
}

/// If CUPS cannot be asked, `lpadmin` will say so.
fn exists(queue: &str) -> bool {
    let mut lpstat = cups_command("lpstat");
    lpstat.args(["-p", queue]).stdout(Stdio::null()).stderr(Stdio::null());
    lpstat.status().is_ok_and(|status| status.success())
}

fn lpadmin(arguments: &[String], dry_run: bool) -> Result<()> {
    let quote = |argument: &String| {
        let word = without_password(argument);
        let is_plain = word
            .chars()
            .all(|character| character.is_ascii_alphanumeric() || "=-_./:,".contains(character));
        if is_plain {
            word
        } else {
            shlex::try_quote(&word).map_or_else(|_| String::new(), Into::into)
        }
    };
    show(|out| {
        writeln!(out, "lpadmin {}", arguments.iter().map(quote).collect::<Vec<_>>().join(" "))
    })?;
    if dry_run {
        return Ok(());
    }
    let status = cups_command("lpadmin").args(arguments).status();
    if status.doing("run lpadmin (install cups-client)")?.success() {
        return Ok(());
    }
    Err(Error::Document("lpadmin could not add the queue; check that CUPS is running, and run this as root or as a member of the lpadmin group".into()))
}
