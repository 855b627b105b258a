//! `pinfeed setup`: adds queues with `lpadmin`, and shows each command that it runs.

use super::arguments::Setup;
use super::files::show;
use crate::cups::{ppd, preview_uri, queue_arguments};
use crate::error::{Context, Error, Result, SPOOLING};
use crate::settings::{Kinds, Options, PrintSettings, Purpose, model_named};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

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
    options.override_with(Options::strict(Purpose::Print, &request.printer.options)?);
    let settings = PrintSettings::new(&model, options, "")?;
    settings.options.report(Kinds::PRINTED);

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
        let defaults = queue_arguments(&settings, exists(&name));
        lpadmin(&[&start[..], &defaults].concat(), request.dry_run)?;
    }
    Ok(())
}

/// If CUPS cannot be asked, `lpadmin` will say so.
fn exists(queue: &str) -> bool {
    let mut lpstat = Command::new("lpstat");
    lpstat.args(["-p", queue]).stdout(Stdio::null()).stderr(Stdio::null());
    lpstat.status().is_ok_and(|status| status.success())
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
