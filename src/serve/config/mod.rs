//! The server's settings file.
//!
//! Takes its text, and gives checked settings or a fault with its line. An edit keeps the comments.

pub mod edit;
mod printer;
mod source;
#[cfg(test)]
mod tests;

pub use edit::{set_password, set_printer};
pub use printer::{Printer, fault_in_index, fault_in_name};
pub use source::{ConfigSource, Start};

use super::device::{Address, Connection, Port};
use super::limits::Limits;
use super::role::Role;
use crate::report::Result;
use ipnet::IpNet;
use printer::PrinterEntry;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::path::PathBuf;

pub const USUAL_FILE: &str = "/etc/pinfeed/serve.toml";
const VERSION: i64 = 1;
const USUAL_STATE: &str = "/var/lib/pinfeed";
/// Loopback, and the networks that are not routed on the internet.
const PRIVATE_NETWORKS: [&str; 8] = [
    "127.0.0.0/8",
    "10.0.0.0/8",
    "172.16.0.0/12",
    "192.168.0.0/16",
    "169.254.0.0/16",
    "::1",
    "fc00::/7",
    "fe80::/10",
];

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Written {
    #[serde(rename = "version")]
    _version: i64,
    listen: Option<SocketAddr>,
    state: Option<PathBuf>,
    advertise: bool,
    password: Option<String>,
    clerk_password: Option<String>,
    trust_local: bool,
    allow: Option<Vec<String>>,
    hosts: Vec<String>,
    lpd_port: Option<u16>,
    origins: Vec<String>,
    limits: Limits,
    printers: BTreeMap<String, PrinterEntry>,
}

pub struct Config {
    pub listen: SocketAddr,
    pub state: PathBuf,
    pub advertise: bool,
    /// The argon2 hashes of the owner's, and of the clerks'.
    pub password: Option<String>,
    pub clerk_password: Option<String>,
    /// Whether every account on this machine is the owner.
    pub trust_local: bool,
    pub allow: Vec<IpNet>,
    /// Further names that the server is reached by.
    pub hosts: Vec<String>,
    pub lpd_port: Option<u16>,
    /// The web applications that may call the API from a browser, as browsers spell them.
    pub origins: Vec<String>,
    pub limits: Limits,
    /// In the order of their names.
    pub printers: Vec<Printer>,
}

impl Config {
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim_start_matches('\u{FEFF}');
        let line_of = |span: Option<std::ops::Range<usize>>| {
            let before = span.and_then(|span| text.get(..span.start));
            before.map_or_else(String::new, |before| {
                format!("line {}: ", before.matches('\n').count() + 1)
            })
        };
        let document: toml_edit::DocumentMut = text
            .parse()
            .map_err(|error: toml_edit::TomlError| line_of(error.span()) + error.message())?;
        let version =
            document.get("version").and_then(toml_edit::Item::as_integer).unwrap_or(VERSION);
        if version != VERSION {
            return Err(format!(
                "its format has version {version}, and this pinfeed reads {VERSION}; upgrade pinfeed"
            ));
        }
        let written: Written = toml_edit::de::from_str(text)
            .map_err(|error| line_of(error.span()) + error.message())?;
        let limits = written.limits;
        if [
            limits.document_megabytes,
            limits.spool_megabytes,
            limits.jobs,
            limits.connections,
            limits.idle_seconds,
            limits.raw_idle_seconds,
            limits.stall_seconds.unwrap_or(1),
        ]
        .contains(&0)
        {
            return Err("a limit of 0 would refuse every job; raise it, or leave it out".into());
        }
        if written.password.as_ref().is_some_and(|hash| !super::password::is_hash(hash)) {
            return Err(
                "password must be a hash; set it with `pinfeed serve --set-password`".into()
            );
        }
        if written.clerk_password.as_ref().is_some_and(|hash| !super::password::is_hash(hash)) {
            return Err(
                "clerk_password must be a hash; set it with `pinfeed serve --set-clerk-password`"
                    .into(),
            );
        }
        let allow = written.allow.unwrap_or_else(|| PRIVATE_NETWORKS.map(String::from).into());
        let printers = written.printers.into_iter().map(|(name, entry)| Printer::new(name, entry));
        Ok(Self {
            listen: written.listen.unwrap_or((Ipv4Addr::LOCALHOST, 8631).into()),
            state: written.state.unwrap_or(USUAL_STATE.into()),
            advertise: written.advertise,
            password: written.password,
            clerk_password: written.clerk_password,
            trust_local: written.trust_local,
            allow: allow.iter().map(|text| network(text)).collect::<Result<_, _>>()?,
            hosts: written.hosts,
            lpd_port: written.lpd_port,
            origins: written.origins.iter().map(|text| origin(text)).collect::<Result<_, _>>()?,
            limits,
            printers: printers.collect::<Result<_, _>>()?,
        })
    }

    /// Each hash with what its password makes of a person.
    pub fn passwords(&self) -> Vec<(Role, &str)> {
        let all = [(Role::Owner, &self.password), (Role::Clerk, &self.clerk_password)];
        all.into_iter().filter_map(|(role, hash)| Some((role, hash.as_deref()?))).collect()
    }

    pub fn printer(&self, name: &str) -> Option<&Printer> {
        self.printers.iter().find(|printer| printer.name.eq_ignore_ascii_case(name))
    }

    pub fn allows(&self, address: IpAddr) -> bool {
        self.allow.iter().any(|network| network.contains(&address.to_canonical()))
    }
}

/// The file or folder of a device, if the service's sandbox keeps it from writing there.
pub fn place_to_open_up(device: &str) -> Option<PathBuf> {
    let place = match Address::parse(device).ok()? {
        Address::Port(Connection { port: Port::File(path), .. }) => path,
        Address::Virtual { folder, .. } => folder?,
        Address::Port(_) | Address::Office(_) => return None,
    };
    Some(place).filter(|place| !place.starts_with(USUAL_STATE) && !place.starts_with("/dev"))
}

fn origin(text: &str) -> Result<String, String> {
    let origin = text.trim_end_matches('/').to_lowercase();
    let is_host = |host: &str| {
        !host.is_empty() && host.chars().all(|c| c.is_ascii_alphanumeric() || "-.:[]_".contains(c))
    };
    match origin.split_once("://").filter(|parts| is_host(parts.1)) {
        Some(("http", _)) => Ok(origin.trim_end_matches(":80").into()),
        Some(("https", _)) => Ok(origin.trim_end_matches(":443").into()),
        _ => Err(format!(
            "origins cannot hold '{text}'; give each site as https://erp.example, with no path and no *"
        )),
    }
}

fn network(text: &str) -> Result<IpNet, String> {
    let single = || text.parse::<IpAddr>().map(IpNet::from);
    text.parse().or_else(|_| single()).map_err(|_| {
        format!("allow cannot hold '{text}'; give addresses such as 192.168.1.7 or 192.168.1.0/24")
    })
}
