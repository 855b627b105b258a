//! A device's URI, spelt as CUPS spells it.

use super::lpd_queue::LpdQueue;
use super::office::Office;
use super::serial::SerialLine;
use super::snmp::{Agent, USUAL_PORT};
use crate::devices::{PreviewDevice, socket_address, usb};
use crate::report::{Error, Result};
use percent_encoding::percent_decode_str;
use std::net::ToSocketAddrs;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq)]
pub enum Port {
    /// A file that is added to, a FIFO, or any device.
    File(PathBuf),
    Parallel(PathBuf),
    Serial(PathBuf, SerialLine),
    /// Found anew for each job, since its number changes.
    Usb(usb::Name),
    Socket(String),
    Lpd(LpdQueue),
}

#[derive(Clone, Debug)]
pub struct Connection {
    pub port: Port,
    /// Off for a cable that reports the printer's status wrongly.
    pub reads_status: bool,
    /// Off for a print server that never closes the connection.
    pub waits_for_close: bool,
    /// Where a network printer may say how it is.
    pub agent: Option<Agent>,
}

#[derive(Clone, Debug)]
pub enum Address {
    Port(Connection),
    Office(Office),
    /// Files a PDF of each job, drawn with some options, in a folder or else in the server's own.
    Virtual {
        folder: Option<PathBuf>,
        options: Vec<String>,
    },
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

impl Address {
    pub fn in_words(&self) -> String {
        match self {
            Self::Port(connection) => connection.port.in_words(),
            Self::Office(office) => office.in_words(),
            Self::Virtual { .. } => "a virtual printer, which files PDFs and uses no paper".into(),
        }
    }

    pub fn parse(uri: &str) -> Result<Self> {
        let wrong = |hint: &str| Error::Usage(format!("the device must be {hint}"));
        let (scheme, rest) = uri.split_once(':').unwrap_or_default();
        let (place, query) = rest.split_once('?').unwrap_or((rest, ""));
        let settings: Vec<(&str, &str)> =
            query.split(['&', '+']).filter_map(|item| item.split_once('=')).collect();
        let setting = |key: &str| settings.iter().rfind(|item| item.0 == key).map(|item| item.1);
        let path = || {
            let path = PathBuf::from(decoded(place.strip_prefix("//").unwrap_or(place)));
            Some(path)
                .filter(|path| path.is_absolute())
                .ok_or_else(|| wrong(&format!("a whole path, such as {scheme}:/dev/lp0")))
        };
        let port = match (scheme, place.strip_prefix("//").and_then(|name| name.split_once('/'))) {
            ("pinfeed", _) => {
                let whole =
                    if place.is_empty() { format!("pinfeed:/?{query}") } else { uri.into() };
                let device = PreviewDevice::parse(&whole)?;
                let folder = if place.is_empty() { None } else { Some(device.folder) };
                return Ok(Self::Virtual { folder, options: device.options.items().collect() });
            }
            ("usb", Some((maker, model))) if !maker.is_empty() => Port::Usb(usb::Name {
                maker: decoded(maker),
                model: decoded(model),
                serial: setting("serial").map(decoded),
            }),
            ("ipp" | "ipps", _) => return Office::new(scheme, place, query).map(Self::Office),
            ("lpd", named) => Port::Lpd(
                LpdQueue::new(named.map(|(host, queue)| (host, decoded(queue))), &setting)
                    .map_err(wrong)?,
            ),
            ("file", _) => Port::File(path()?),
            ("usb" | "parallel", _) => Port::Parallel(path()?),
            ("serial", _) => {
                Port::Serial(path()?, SerialLine::new(&setting).map_err(|hint| wrong(&hint))?)
            }
            ("socket", _) if !place.trim_matches('/').is_empty() => {
                Port::Socket(socket_address(place))
            }
            _ => {
                return Err(wrong(
                    "a URI that begins file:, usb:, parallel:, serial:, socket://HOST, lpd://HOST/QUEUE, ipp://HOST/PATH or pinfeed:",
                ));
            }
        };
        let is_on = |key: &str| !matches!(setting(key), Some("false" | "no" | "off"));
        let snmp_port = setting("snmp").and_then(|port| port.parse().ok()).unwrap_or(USUAL_PORT);
        let agent = match &port {
            Port::Socket(address) if is_on("status") && is_on("snmp") => {
                address.rsplit_once(':').map(|(host, _)| Agent(format!("{host}:{snmp_port}")))
            }
            _ => None,
        };
        Ok(Self::Port(Connection {
            agent,
            port,
            reads_status: is_on("status"),
            waits_for_close: is_on("waiteof"),
        }))
    }
}

impl Port {
    pub fn in_words(&self) -> String {
        match self {
            Self::File(path) | Self::Parallel(path) => format!("the printer at {}", path.display()),
            Self::Serial(path, _) => format!("the serial port {}", path.display()),
            Self::Usb(name) => format!("the USB printer {} {}", name.maker, name.model),
            Self::Socket(address) => format!("the print server at {address}"),
            Self::Lpd(queue) => format!("the queue {} at {}", queue.name, queue.address),
        }
    }

    /// As far as can be told without opening it.
    pub fn is_missing(&self, is_pipe: bool) -> bool {
        match self {
            Self::File(path) => is_pipe && !path.exists(),
            Self::Parallel(path) | Self::Serial(path, _) => !path.exists(),
            Self::Usb(name) => usb::find(Path::new(usb::DEVICES), name).is_none(),
            Self::Socket(_) | Self::Lpd(_) => false,
        }
    }

    /// What it goes by in the settings.
    pub fn own_place(&self) -> String {
        match self {
            Self::File(path) | Self::Parallel(path) | Self::Serial(path, _) => {
                path.to_string_lossy().into_owned()
            }
            Self::Usb(name) => name.uri(),
            Self::Socket(address) => address.to_lowercase(),
            Self::Lpd(queue) => format!("{}/{}", queue.address.to_lowercase(), queue.name),
        }
    }

    /// That, and then each path or address that it leads to just now.
    pub fn places(&self) -> Vec<String> {
        let text = |path: PathBuf| path.to_string_lossy().into_owned();
        let resolved = |address: &str| address.to_socket_addrs().into_iter().flatten();
        let mut places = vec![self.own_place()];
        match self {
            Self::File(path) | Self::Parallel(path) | Self::Serial(path, _) => {
                places.extend(path.canonicalize().map(text))
            }
            Self::Usb(name) => places.extend(usb::find(Path::new(usb::DEVICES), name).map(text)),
            Self::Socket(address) => {
                places.extend(resolved(address).map(|found| found.to_string()))
            }
            Self::Lpd(queue) => places
                .extend(resolved(&queue.address).map(|found| format!("{found}/{}", queue.name))),
        }
        places
    }
}
