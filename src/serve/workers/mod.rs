//! Two threads for each device: one encodes its jobs ahead, and one sends them in turn.

mod encoder;
mod filing;
mod sender;

pub use filing::pdf_folder;

use super::config::{Config, Printer};
use super::spool::Queues;
use std::thread::Scope;

/// They end once the board says that the server is stopping.
pub fn start<'a>(scope: &'a Scope<'a, '_>, config: &'a Config, queues: &'a Queues) {
    let mut groups: Vec<Vec<&Printer>> = Vec::new();
    for printer in &config.printers {
        match groups.iter_mut().find(|group| group[0].device.is_shared_with(&printer.device)) {
            Some(group) => group.push(printer),
            None => groups.push(vec![printer]),
        }
    }
    for printers in groups {
        let own = printers.clone();
        scope.spawn(move || encoder::run(&own, queues));
        scope.spawn(move || sender::run(&printers, queues));
    }
}
