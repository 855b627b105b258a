//! `pinfeed setup`: adds queues with `lpadmin`, and shows each command that it runs.

use super::arguments::Setup;
use super::discovery::choose;
use super::files::show;
use super::serving;
use crate::cups::{Driver, cups_command, installed_ppd, ppd, queue_arguments, with_forms};
use crate::devices::preview_uri;
use crate::devices::without_password;
use crate::printer::Product;
use crate::report::{Context, Error, Result, SPOOLING};
use crate::settings::forms::{self, Form};
use crate::settings::table::{FORM, PAGE_SIZE};
use crate::settings::{Kinds, Options, PrintSettings, Purpose};
use std::io::Write;
use std::process::Stdio;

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
    let mut options = Options::strict(Purpose::Print, request.form.iter().map(as_option))?;
    options.override_with(Options::strict(Purpose::Print, &request.options)?);
    if let Some(name) = options.value(&FORM) {
        // Dialogs then lay their pages out for it.
        options.set(&PAGE_SIZE, &Form::named(&name)?.description.size);
    }
    let (product, device) = choose(request.model.as_deref(), request.device.as_deref())?;
    if options.given(&PAGE_SIZE).is_none() {
        options.set(&PAGE_SIZE, product.model().usual_form().name);
    }
    let mut settings = PrintSettings::new(&product.model(), options.clone(), "")?;
    for finding in settings.options.findings(Kinds::PRINTED) {
        log::warn!("{finding}");
    }
    if settings.options.form().is_some() {
        // The form's own options stay with the form.
        settings.options = options;
    }
    match request.serve {
        true => serving::add_printer(request, &product, &device, &settings)?,
        false => add_queues(request, &product, device, &settings)?,
    }
    if let Some(set) = product.double_byte.filter(|_| settings.target.model.double_byte.is_none()) {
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
    device: String,
    settings: &PrintSettings,
) -> Result<()> {
    let mut own_ppd = tempfile::Builder::new().suffix(".ppd").tempfile().doing(SPOOLING)?;
    let own = Driver::of(product);
    let driver =
        match installed_ppd(&own.id).filter(|_| request.dry_run || forms::names().is_empty()) {
            Some(name) => ["-m".into(), name],
            None if request.dry_run => {
                show(|out| writeln!(out, "pinfeed ppd {0} > {0}.ppd", own.id))?;
                ["-P".into(), format!("{}.ppd", own.id)]
            }
            None => {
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
            preview_uri(&folder),
            format!("Preview of {}", request.queue),
        ));
    }
    for (name, uri, description) in queues {
        let start = ["-p", &name, "-E", "-v", &uri, &driver[0], &driver[1], "-D", &description]
            .map(String::from);
        let defaults = queue_arguments(settings, exists(&name));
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
