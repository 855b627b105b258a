//! Prints to a printer of the server that runs on this machine.

use super::config::{Start, USUAL_FILE};
use crate::message::{Message, value};
use crate::printer::Model;
use crate::report::{Context, Error, Result};
use crate::settings::name_and_value;
use ipp::model::{DelimiterTag, IppVersion, Operation};
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpStream};
use std::path::Path;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(20);

pub struct Client {
    pub model: Model,
    /// As the settings file has them.
    pub model_name: String,
    pub device_uri: String,
    /// The printer's defaults, as `NAME=VALUE`.
    pub options: Vec<String>,
    name: String,
    address: SocketAddr,
}

impl Client {
    /// `None` if the settings file has no such printer. Without a `file`, it is the usual one.
    pub fn of(file: Option<&Path>, printer: &str) -> Result<Option<Self>> {
        if file.is_none() && !Path::new(USUAL_FILE).exists() {
            return Ok(None);
        }
        let (config, _) = Start { file: file.map(Into::into), ..Start::default() }.load()?;
        let mut address = config.listen;
        if address.ip().is_unspecified() {
            address.set_ip(Ipv4Addr::LOCALHOST.into());
        }
        Ok(config.printer(printer).map(|own| Self {
            model: own.model,
            model_name: own.model_name.clone(),
            device_uri: own.device_uri.clone(),
            options: own.options.clone(),
            name: own.name.clone(),
            address,
        }))
    }

    pub fn print(&self, title: &str, options: &[String], document: &[u8]) -> Result<()> {
        let mut request = Message::new(IppVersion::v2_0(), Operation::PrintJob as i16, 1);
        request.add(
            "printer-uri",
            value::uri(&format!("ipp://{}/ipp/print/{}", self.address, self.name)),
        );
        request.add("requesting-user-name", value::name("pinfeed"));
        request.add("job-name", value::name(title));
        let attributes = options
            .iter()
            .map(|item| name_and_value(item))
            .map(|(name, text)| (name.to_owned(), value::name(text)));
        request.add_group(DelimiterTag::JobAttributes, attributes.collect::<Vec<_>>());
        let reply = self.post(&[&request.to_bytes(), document].concat());
        let reply = reply.doing(format!(
            "reach the server at {} (start it with: sudo systemctl start pinfeed)",
            self.address
        ))?;
        match reply.refusal() {
            Some(why) => Err(Error::Document(format!("the server did not take the job: {why}"))),
            None => Ok(()),
        }
    }

    fn post(&self, body: &[u8]) -> io::Result<Message> {
        let mut socket = TcpStream::connect_timeout(&self.address, PATIENCE)?;
        socket.set_read_timeout(Some(PATIENCE))?;
        write!(
            socket,
            "POST /ipp/print HTTP/1.0\r\nHost: {}\r\nContent-Type: application/ipp\r\nContent-Length: {}\r\n\r\n",
            self.address,
            body.len()
        )?;
        socket.write_all(body)?;
        let mut reply = Vec::new();
        socket.read_to_end(&mut reply)?;
        let start = reply.windows(4).position(|gap| gap == b"\r\n\r\n").map_or(0, |gap| gap + 4);
        Message::parse_whole(&reply[start..]).ok_or_else(|| {
            io::Error::other(String::from_utf8_lossy(&reply[start..]).trim().to_owned())
        })
    }
}
