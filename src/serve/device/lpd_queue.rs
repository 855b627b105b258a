//! Where an LPD queue is, and how it is reached.

use super::socket::connect;
use crate::devices::with_port;
use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::ops::RangeInclusive;
use std::time::Duration;

const LPD_PORT: u16 = 515;

/// Nothing has been sent by then, so a busy box is just asked again.
const TO_OPEN: Duration = Duration::from_secs(10);

#[derive(Clone, Debug, PartialEq)]
pub struct LpdQueue {
    pub address: String,
    pub name: String,
    pub sends_data_first: bool,
    own_ports: Option<RangeInclusive<u16>>,
}

impl LpdQueue {
    /// The error says what the URI must be.
    pub(super) fn new<'a>(
        host_and_name: Option<(&str, String)>,
        setting: &impl Fn(&str) -> Option<&'a str>,
    ) -> Result<Self, &'static str> {
        let is_name = |name: &str| !name.is_empty() && name.chars().all(|c| c.is_ascii_graphic());
        let (host, name) =
            host_and_name.filter(|(host, name)| !host.is_empty() && is_name(name)).ok_or(
                "lpd://HOST/QUEUE, with the queue's name from the box's manual, such as raw or lp",
            )?;
        let own_ports = match setting("reserve") {
            None | Some("none" | "no" | "off" | "false") => None,
            Some("rfc1179" | "on" | "yes" | "true") => Some(721..=731),
            Some("any") => Some(512..=1023),
            Some(_) => return Err("one whose reserve is none, rfc1179 or any"),
        };
        let sends_data_first = match setting("order") {
            None | Some("control,data") => false,
            Some("data,control") => true,
            Some(_) => return Err("one whose order is control,data or data,control"),
        };
        Ok(Self { address: with_port(host, LPD_PORT), name, sends_data_first, own_ports })
    }

    /// A connection on which the queue has agreed to take a job.
    pub(super) fn open(&self) -> io::Result<TcpStream> {
        let mut socket = connect(&self.address, self.own_ports.clone())?;
        socket.set_read_timeout(Some(TO_OPEN))?;
        socket.write_all(format!("\x02{}\n", self.name).as_bytes())?;
        let mut answer = [0];
        socket.read_exact(&mut answer)?;
        if answer != [0] {
            return Err(io::Error::other(format!("it refuses the queue '{}'", self.name)));
        }
        Ok(socket)
    }
}
