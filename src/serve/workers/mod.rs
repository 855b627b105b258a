//! Two threads for each printer: one encodes its jobs ahead, and one sends them in turn.
//!
//! They take jobs from the spooler, and give bytes to a device. Progress is stored at each form.

mod encoder;
mod filing;
mod office;
mod patience;
mod probing;
mod reporting;
mod sender;
mod sending;

#[cfg(test)]
pub use sending::{Sending, Step};

use super::archive::catch_up;
use super::config::Printer;
use super::server::Server;
use super::spool::Spooler;
use reporting::RETRY;
use std::collections::BTreeSet;
use std::sync::Arc;
use std::thread::Scope;

/// Starts the threads of each printer, a new one's too, until the server is stopping. All then end.
pub fn oversee<'a>(scope: &'a Scope<'a, '_>, first: &'a Server) {
    let mut started = BTreeSet::new();
    let mut last: Option<Server> = None;
    loop {
        let server = first.renewed();
        if last.as_ref().is_none_or(|last| !Arc::ptr_eq(&last.config, &server.config)) {
            let printers = &server.config.printers;
            // No printer may begin before it is known which others have its device.
            locate_all(printers, &server.spooler);
            for name in printers
                .iter()
                .map(|printer| printer.name.clone())
                .filter(|name| started.insert(name.clone()))
            {
                let own = name.clone();
                scope.spawn(move || encoder::run(first, &own));
                scope.spawn(move || sender::run(first, &name));
            }
            scope.spawn(|| catch_up(&first.renewed()));
        }
        if first.index.take_damage() {
            scope.spawn(|| catch_up(&first.renewed()));
        }
        last = Some(server);
        if !first.spooler.pause(RETRY) {
            return;
        }
    }
}

pub fn locate_all(printers: &[Printer], spooler: &Spooler) {
    for printer in printers {
        sender::locate(printer, spooler);
    }
    spooler.keep_papers(printers);
}
