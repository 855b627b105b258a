//! Prints to, asks and instructs the server that runs on this machine.

use super::config::{Config, Start, USUAL_FILE};
use super::overview::Overview;
use crate::message::http::HttpRequest;
use crate::message::{Message, value};
use crate::printer::Model;
use crate::report::{Context, Error, Result};
use crate::settings::name_and_value;
use ipp::model::{DelimiterTag, IppVersion, Operation};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::de::DeserializeOwned;
use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::path::Path;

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
        let address = address_of(&config);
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
        let body = [&request.to_bytes(), document].concat();
        let headers = ["Content-Type: application/ipp".into()];
        let request = HttpRequest {
            line: "POST /ipp/print",
            headers: &headers,
            body: &mut &body[..],
            length: body.len() as u64,
        };
        let answer = request.send_to(self.address).doing(reaching(self.address))?;
        let reply =
            Message::parse_whole(&answer.body).ok_or_else(|| Error::Document(answer.error()))?;
        match reply.refusal() {
            Some(why) => Err(Error::Document(format!("the server did not take the job: {why}"))),
            None => Ok(()),
        }
    }
}

/// The server as a whole.
pub struct RunningServer {
    pub address: SocketAddr,
    /// In the order of their names.
    pub printers: Vec<String>,
}

fn reaching(address: SocketAddr) -> String {
    format!("reach the server at {address} (start it with: sudo systemctl start pinfeed)")
}

fn address_of(config: &Config) -> SocketAddr {
    let mut address = config.listen;
    if address.ip().is_unspecified() {
        address.set_ip(Ipv4Addr::LOCALHOST.into());
    }
    address
}

impl RunningServer {
    /// Without a `file`, it is the usual server, whose settings not everyone may read.
    pub fn of(file: Option<&Path>) -> Result<Self> {
        let config = match (Start { file: file.map(Into::into), ..Start::default() }).load() {
            Err(Error::System { .. }) if file.is_none() => {
                Config::parse("").map_err(Error::Usage)?
            }
            loaded => loaded?.0,
        };
        Ok(Self {
            address: address_of(&config),
            printers: config.printers.iter().map(|printer| printer.name.clone()).collect(),
        })
    }

    /// `line` is a method and a route of the API.
    pub fn call<T: DeserializeOwned>(&self, line: &str, query: &[(&str, &str)]) -> Result<T> {
        let escaped = |text| utf8_percent_encode(text, NON_ALPHANUMERIC);
        let query: Vec<String> =
            query.iter().map(|(name, value)| format!("{name}={}", escaped(value))).collect();
        let line = format!("{line}?{}", query.join("&"));
        let request = HttpRequest { line: &line, headers: &[], body: &mut io::empty(), length: 0 };
        let answer = request.send_to(self.address).doing(reaching(self.address))?;
        match answer.status {
            401 | 403 => Err(Error::Document(
                "the server does not let this account do that; run it with sudo".into(),
            )),
            _ if !answer.is_success() => Err(Error::Document(answer.error())),
            _ => serde_json::from_slice(&answer.body)
                .map_err(io::Error::other)
                .doing("read the server's answer"),
        }
    }

    pub fn overviews(&self) -> Result<Vec<Overview>> {
        self.call("GET /api/printers", &[])
    }
}
