//! Opens a device in the way that tells most about it, for a job or only to see how it is.

use super::address::{Connection, Port};
use super::link::Link;
use super::receipt_status::Talking;
use super::socket::connect;
use super::trouble::Trouble;
use super::wire::Wire;
use std::io;

/// What has been learnt of a device. A question that gets no answer must not delay every job.
#[derive(Default)]
pub struct Device {
    /// A file's path has been a FIFO or a device, and so is not to be made.
    pub is_pipe: bool,
    lacks_snmp: bool,
    is_mute: bool,
}

pub enum Opened {
    Plain(Link),
    Talking(Talking),
}

impl Opened {
    pub fn trouble(&mut self) -> Option<Trouble> {
        match self {
            Self::Plain(link) => link.trouble(),
            Self::Talking(printer) => printer.trouble(),
        }
    }
}

impl Connection {
    /// `answers` is whether the printer has a receipt printer's questions.
    fn can_talk(&self, answers: bool) -> bool {
        answers && self.reads_status && !matches!(self.port, Port::File(_) | Port::Lpd(_))
    }

    /// Whether more can be told of it, while it is idle, than that its path is there.
    pub fn can_be_probed(&self, answers: bool) -> bool {
        let is_on_network = matches!(self.port, Port::Socket(_) | Port::Lpd(_));
        self.can_talk(answers) || (is_on_network && self.reads_status)
    }
}

impl Device {
    pub fn is_missing(&self, port: &Port) -> bool {
        port.is_missing(self.is_pipe)
    }

    pub fn open(&mut self, connection: &Connection, answers: bool) -> io::Result<Opened> {
        let talks = connection.can_talk(answers) && !self.is_mute;
        let mut link = Link::open(connection, talks, self.is_pipe)?;
        if talks {
            match Talking::new(link) {
                Ok(printer) => return Ok(Opened::Talking(printer)),
                Err(plain) => link = plain,
            }
            self.is_mute = true;
        }
        if let Some(agent) = connection.agent.as_ref()
            && !self.lacks_snmp
        {
            self.lacks_snmp = !link.ask_from_now_on(agent);
        }
        Ok(Opened::Plain(link))
    }

    /// Sends nothing that prints. A box serves one host at a time, so it is let go at once.
    pub fn probe(&mut self, connection: &Connection, answers: bool) -> Option<Trouble> {
        let unreachable = |error| Trouble::of_error(&connection.port.in_words(), &error);
        if connection.can_talk(answers) {
            self.is_mute = false;
            return match self.open(connection, answers) {
                Ok(mut opened) => opened.trouble(),
                Err(error) => Some(unreachable(error)),
            };
        }
        let by_snmp = connection.agent.as_ref().and_then(|agent| agent.ask());
        self.lacks_snmp = by_snmp.is_none();
        by_snmp.unwrap_or_else(|| match &connection.port {
            Port::Socket(address) => connect(address, None).err().map(unreachable),
            Port::Lpd(queue) => connect(&queue.address, None).err().map(unreachable),
            _ => None,
        })
    }
}
