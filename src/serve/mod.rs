//! The front door for the network: IPP, raw ports and a web page. Nothing asynchronous leaves here.
//!
//! Takes jobs from any of them, and gives them to printers in turn. No form is printed twice, skipped
//! or out of register unless a person chose that.

mod access;
mod api;
mod archive;
mod certificates;
mod changing;
#[cfg(any(test, fuzzing))]
pub mod checks;
mod child;
mod client;
mod clock;
mod config;
mod connections;
mod device;
mod dns_sd;
mod file_body;
mod form_users;
mod hosts;
mod http;
mod intake;
mod ipp;
mod lifecycle;
mod limits;
mod lpd;
mod overview;
mod password;
mod peer;
mod print_log;
mod raw;
mod rights;
mod role;
mod server;
#[cfg(test)]
mod simulation;
mod spool;
mod task;
mod text;
mod tls;
mod web;
mod workers;

pub use client::{Client, RunningServer};
pub use config::{Start, USUAL_FILE, place_to_open_up, set_password, set_printer};
pub use form_users::users_of_form;
pub use overview::Overview;
pub use password::hash_new as hash_password;
pub use role::Role;
pub use task::ServerTask;

use crate::report::{Context, Result};
use connections::bind;
use server::Server;
use std::io::Write;
use std::net::SocketAddr;
use std::time::Duration;
use tokio::signal::unix::{SignalKind, signal};

const TIDIED_EVERY: Duration = Duration::from_secs(1);
const ROUNDS_A_DAY: u64 = 24 * 60 * 60;
const LAST_WRITES: Duration = Duration::from_secs(1);
const MOST_DISK_THREADS: usize = 16;

/// Runs until SIGTERM or SIGINT.
pub fn serve(start: Start) -> Result<()> {
    let (config, source) = start.load()?;
    if let Err(error) = crate::settings::forms::move_old_alignments() {
        log::warn!("{error}");
    }
    let server = Server::new(config, source)?;
    if server.config.password.is_none() {
        log::info!(
            "no password is set; to set one from another machine, choose Set-up on the web page and give the code {}",
            server.first_code
        );
    }
    if rustix::process::geteuid().is_root() {
        log::warn!(
            "the server runs as root, which it does not need; the service pinfeed runs it unprivileged"
        );
    }
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .max_blocking_threads(MOST_DISK_THREADS)
        .build()
        .doing("start the server")?;
    let stop = runtime.block_on(listen(&server))?;
    std::thread::scope(|scope| {
        scope.spawn(|| workers::oversee(scope, &server));
        runtime.block_on(stop);
        server.spooler.note(|queues| queues.is_stopping = true);
        // Dropping the connections resets those whose jobs are not yet stored.
        runtime.shutdown_timeout(LAST_WRITES);
    });
    Ok(())
}

/// Opens every port and says where. Gives what ends when the server is to stop.
async fn listen(server: &Server) -> Result<impl Future<Output = ()> + use<>> {
    let config = &server.config;
    let (listener, address) = bind(config.listen).await?;
    let is_usual = address.ip().is_unspecified() || address.ip() == std::net::Ipv4Addr::LOCALHOST;
    let place =
        if is_usual { format!("localhost:{}", address.port()) } else { address.to_string() };
    let mut lines = format!("The web page is at http://{place}/\n");
    raw::open_ports(server).await?;
    let mut lpd_address = None;
    if let Some(port) = config.lpd_port {
        let (listener, own) = bind(SocketAddr::new(address.ip(), port)).await?;
        lpd_address = Some(own);
        tokio::spawn(lpd::listen(server.clone(), listener));
    }
    for printer in &config.printers {
        lines += &format!("{} is at ipp://{place}/ipp/print/{}", printer.name, printer.name);
        lines.extend(lpd_address.map(|own| format!(" and lpd://{own}/{}", printer.name)));
        lines.extend(
            server
                .raw_ports
                .lock()
                .await
                .get(&printer.name)
                .map(|port| format!(" and socket://{}", port.address)),
        );
        lines += "\n";
    }
    tokio::spawn(http::listen(server.clone(), listener, tls::Certificate::open(server)?));
    if config.advertise {
        tokio::spawn(dns_sd::advertise(server.clone(), address));
    }
    let spooler = server.spooler.clone();
    tokio::spawn(async move {
        for round in 0u64.. {
            let spooler = spooler.clone();
            let tidy = move || {
                spooler.tidy();
                if round % ROUNDS_A_DAY == 0 {
                    spooler.store.remove_old_keys();
                }
            };
            let _ = tokio::task::spawn_blocking(tidy).await;
            tokio::time::sleep(TIDIED_EVERY).await;
        }
    });
    let mut ended = signal(SignalKind::terminate()).doing("catch signals")?;
    let mut interrupted = signal(SignalKind::interrupt()).doing("catch signals")?;
    // Nobody need be reading.
    let _ = std::io::stdout().write_all(lines.as_bytes());
    Ok(async move {
        tokio::select! {
            _ = ended.recv() => {}
            _ = interrupted.recv() => {}
        }
    })
}
