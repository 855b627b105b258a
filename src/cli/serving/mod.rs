//! The commands that start the server, ask it, or change its settings file.

mod asking;
mod log_table;
mod starting;

pub use asking::{ask, check_server};

use super::arguments::Setup;
use super::files::show;
use crate::devices::JoinedDevice;
use crate::printer::Product;
use crate::report::logging::write_line;
use crate::report::{Error, Result, reading};
use crate::serve::{self, USUAL_FILE};
use crate::settings::PrintSettings;
use rustix::termios::{LocalModes, OptionalActions, tcgetattr, tcsetattr};
use std::io::stdin;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

pub use serve::{Client, users_of_form};

pub fn serve(
    file: Option<PathBuf>,
    listen: Option<SocketAddr>,
    state: Option<PathBuf>,
) -> Result<()> {
    serve::serve(serve::Start { file, listen, state })
}

fn say_how_to_apply(path: &Path) {
    log::info!(
        "{} is changed; to use it, run: sudo systemctl enable pinfeed && sudo systemctl restart pinfeed",
        path.display()
    );
}

/// The printer that `request` would change, if there is one.
pub fn existing_printer(request: &Setup) -> Result<Option<Client>> {
    let path = request.config.as_deref().unwrap_or(Path::new(USUAL_FILE));
    if path.exists() { Client::of(Some(path), &request.queue) } else { Ok(None) }
}

/// Gives what a CUPS queue in front of it prints to.
pub fn add_printer(
    request: &Setup,
    product: &Product,
    device: &str,
    settings: &PrintSettings,
) -> Result<JoinedDevice> {
    let path = request.config.as_deref().unwrap_or(Path::new(USUAL_FILE));
    let options: Vec<(&str, &str)> =
        settings.options.settings().map(|(option, value)| (option.about().name(), value)).collect();
    let model =
        if product.name == product.row.name { product.row.id.into() } else { product.full_name() };
    let entry =
        serve::set_printer(path, &request.queue, [&model, device], &options, request.dry_run)?;
    show(|out| out.write_all(entry.as_bytes()))?;
    if let Some(place) = serve::place_to_open_up(device) {
        log::warn!(
            "the service may write only to its state folder and to devices; for {}, see \"Files elsewhere\" in serve.md",
            place.display()
        );
    }
    if !request.dry_run {
        starting::start_or_reload(request.config.as_deref(), &request.queue)?;
    }
    let file = request.config.as_deref().filter(|file| file.exists());
    Ok(JoinedDevice {
        server: serve::RunningServer::of(file)?.address,
        printer: request.queue.clone(),
    })
}

/// On a terminal it asks twice, and does not show what is typed.
fn read_password() -> Result<String> {
    let line = || stdin().lines().next().unwrap_or(Ok(String::new())).map_err(reading);
    let Ok(usual) = tcgetattr(stdin()) else { return line() };
    let mut silent = usual.clone();
    silent.local_modes -= LocalModes::ECHO;
    let _ = tcsetattr(stdin(), OptionalActions::Now, &silent);
    let [first, second] = ["New password:", "The same again:"].map(|prompt| {
        write_line(prompt);
        line()
    });
    let _ = tcsetattr(stdin(), OptionalActions::Now, &usual);
    let second = second?;
    Some(first?)
        .filter(|first| *first == second)
        .ok_or_else(|| Error::Usage("the two passwords differ; try again".into()))
}

fn set_password(path: Option<&Path>, role: serve::Role) -> Result<()> {
    let path = path.unwrap_or(Path::new(USUAL_FILE));
    serve::set_password(path, role, &serve::hash_password(&read_password()?)?)?;
    say_how_to_apply(path);
    Ok(())
}

pub fn set_owners_password(path: Option<&Path>) -> Result<()> {
    set_password(path, serve::Role::Owner)
}

pub fn set_clerks_password(path: Option<&Path>) -> Result<()> {
    set_password(path, serve::Role::Clerk)
}
