//! Shows how a printer is while it has nothing to print.

use crate::serve::config::Printer;
use crate::serve::device::{Address, Connection, Device, Port, Trouble};
use crate::serve::spool::Spooler;
use std::io;
use std::time::{Duration, Instant};

/// After the start, and after a job: another often follows at once.
const FIRST_AFTER: Duration = Duration::from_secs(2);
const WHILE_WELL: Duration = Duration::from_secs(20);
/// And for a receipt printer, whose answers tills ask for.
const WHILE_IN_TROUBLE: Duration = Duration::from_secs(3);

/// One printer's device, for as long as its settings name the same.
pub struct Watch {
    pub device: Device,
    uri: String,
    next_probe: Instant,
}

impl Watch {
    pub fn new(uri: &str) -> Self {
        Self {
            device: Device::default(),
            uri: uri.into(),
            next_probe: Instant::now() + FIRST_AFTER,
        }
    }

    pub fn follow(&mut self, printer: &Printer, spooler: &Spooler) {
        if self.uri != printer.device_uri {
            *self = Self::new(&printer.device_uri);
            spooler.show_trouble(&printer.name, None);
        }
        if let Address::Port(Connection { port: Port::File(path), .. }) = &printer.device {
            self.device.is_pipe = spooler.is_pipe(path);
        }
    }

    pub fn has_had_job(&mut self) {
        self.next_probe = Instant::now() + FIRST_AFTER;
    }

    pub fn look(&mut self, printer: &Printer, spooler: &Spooler) {
        let name = &printer.name;
        let Address::Port(connection) = &printer.device else { return };
        let queues = spooler.queues();
        let busy_with =
            queues.printing_on(name).or(queues.next_on_device(name)).map(|job| job.printer.clone());
        // After a cut, the printer may be inside a command.
        let may_ask = printer.answers_questions && queues.blocking(name).next().is_none();
        drop(queues);
        if let Some(other) = busy_with {
            // That printer's sender tells of the device for now.
            if other != *name {
                spooler.show_trouble(name, None);
            }
        } else if self.device.is_missing(&connection.port) {
            let missing =
                Trouble::of_error(&connection.port.in_words(), &io::ErrorKind::NotFound.into());
            spooler.show_trouble(name, Some(missing));
        } else if !connection.can_be_probed(may_ask) {
            spooler.show_trouble(name, None);
        } else if Instant::now() >= self.next_probe {
            let trouble = self.device.probe(connection, may_ask);
            let is_urgent = trouble.is_some() || may_ask;
            self.next_probe =
                Instant::now() + if is_urgent { WHILE_IN_TROUBLE } else { WHILE_WELL };
            spooler.show_trouble(name, trouble);
        }
    }
}
