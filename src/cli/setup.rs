//! `pinfeed setup`: adds queues with `lpadmin`, and shows each command that it runs.

use super::arguments::Setup;
use super::{read_options, show};
use crate::cups::{ppd, ppd_options, preview_uri};
use crate::error::{Context, Error, Result, SPOOLING};
use crate::printer::{FORMS, Model};
use crate::settings::{Options, PrintSettings, Purpose, model_named};
use std::io::Write;
use std::path::Path;
use std::process::Command;

/// Where packages and `make install` put PPDs, and what CUPS calls those folders.
const PPD_FOLDERS: [(&str, &str); 2] = [
    ("/usr/share/ppd/pinfeed", "lsb/usr/pinfeed"),
    ("/usr/local/share/ppd/pinfeed", "lsb/local/pinfeed"),
];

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
    if !request
        .device
        .split_once(':')
        .is_some_and(|(scheme, _)| scheme.starts_with(|first: char| first.is_ascii_alphabetic()))
    {
        return Err(Error::Usage("--device must be a URI such as parallel:/dev/lp0 or socket://HOST; `lpinfo -v` lists those that CUPS finds".into()));
    }
    let model = model_named(&request.printer.model)?;
    let mut options = Options::strict(Purpose::Print, [format!("PageSize={}", request.form)])?;
    options.override_with(&read_options(Purpose::Print, &request.printer.options)?);
    let defaults = defaults(&PrintSettings::new(&model, options, "")?)?;

    let mut own_ppd = tempfile::Builder::new().suffix(".ppd").tempfile().doing(SPOOLING)?;
    let installed = PPD_FOLDERS
        .iter()
        .find(|(folder, _)| Path::new(folder).join(format!("{}.ppd", model.id)).exists());
    let driver = match installed {
        Some((_, name)) => ["-m".into(), format!("{name}/{}.ppd", model.id)],
        None if request.dry_run => {
            show(|out| writeln!(out, "pinfeed ppd {0} > {0}.ppd", model.id))?;
            ["-P".into(), format!("{}.ppd", model.id)]
        }
        None => {
            own_ppd.write_all(ppd(&model).as_bytes()).doing(SPOOLING)?;
            ["-P".into(), own_ppd.path().display().to_string()]
        }
    };
    let mut queues = vec![(request.queue.clone(), request.device.clone(), model.full_name())];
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
        lpadmin(
            &start
                .into_iter()
                .chain(defaults.iter().flat_map(|item| ["-o".into(), item.clone()]))
                .collect::<Vec<_>>(),
            request.dry_run,
        )?;
    }
    Ok(())
}

/// The form is the queue's default size, which keeps CUPS from turning a wide one.
fn defaults(settings: &PrintSettings) -> Result<Vec<String>> {
    let (model, paper) = (&settings.target.model, &settings.target.paper);
    let named = FORMS.iter().find(|form| (form.width, form.length) == (paper.width, paper.length));
    let [width, length] =
        [paper.width, paper.length].map(|side| (side.in_points() * 1000.0).round() / 1000.0);
    let size = named.map_or_else(|| format!("Custom.{width}x{length}"), |form| form.name.into());
    let others = settings
        .options
        .items()
        .filter(|item| !item.starts_with("PageSize="))
        .map(|item| as_default(&item, model));
    [Ok(format!("PageSize={size}"))].into_iter().chain(others).collect()
}

/// A PPD's own choice becomes its default there; anything else is stored as `NAME-default`.
fn as_default(item: &str, model: &Model) -> Result<String> {
    let (name, value) = item.split_once('=').unwrap_or((item, ""));
    if name == "media" {
        return Err(Error::Usage("give the size with --form instead of media".into()));
    }
    let value = match (name, value.to_lowercase().as_str()) {
        ("cupsPrintQuality", "3") => "Draft",
        ("cupsPrintQuality", "4") => "Normal",
        ("cupsPrintQuality", "5") => "High",
        ("InputSlot", "sheet") => "Manual",
        _ => value,
    };
    let is_same_option =
        |known: &str| Options::lenient(Purpose::Print, [known]).get(name).is_some();
    let Some(option) = ppd_options(model).into_iter().find(|option| is_same_option(option.name))
    else {
        return Ok(format!("{name}-default={value}"));
    };
    Ok(match option.choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(value)) {
        Some((choice, _)) => format!("{}={choice}", option.name),
        None if name.starts_with("Offset") => {
            format!("{name}=Custom.{}", value.trim_start_matches("Custom."))
        }
        None => format!("{name}-default={value}"),
    })
}

/// Hides the password in a URI, which would otherwise land in logs and scroll-back.
fn without_password(argument: &str) -> String {
    let parts = argument
        .split_once("://")
        .and_then(|(scheme, rest)| Some((scheme, rest.rsplit_once('@')?)));
    match parts.and_then(|(scheme, (login, place))| Some((scheme, login.split_once(':')?.0, place)))
    {
        Some((scheme, user, place)) => format!("{scheme}://{user}:PASSWORD@{place}"),
        None => argument.into(),
    }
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
    // It is in sbin, which an ordinary user's PATH may lack.
    let status = Command::new("lpadmin")
        .args(arguments)
        .status()
        .or_else(|_| Command::new("/usr/sbin/lpadmin").args(arguments).status());
    if status.doing("run lpadmin (install cups-client)")?.success() {
        return Ok(());
    }
    Err(Error::Document("lpadmin could not add the queue; check that CUPS is running, and run this as root or as a member of the lpadmin group".into()))
}
