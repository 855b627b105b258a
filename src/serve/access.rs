//! Who a request is from, and what they may do.

use super::server::{Server, host_name};
use axum::http::header::{COOKIE, HOST, ORIGIN};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, StatusCode};
use std::net::IpAddr;

pub const COOKIE_NAME: &str = "pinfeed-session";

#[derive(Clone)]
pub struct Caller {
    pub address: IpAddr,
    pub has_tls: bool,
    /// The name and port that they reached the server by.
    pub host: String,
    /// On this machine, and not through a proxy there.
    pub is_local: bool,
    /// What their forms must carry; `None` if they may see no previews and change nothing.
    pub token: Option<String>,
}

fn address_in(name: &str) -> Option<IpAddr> {
    name.trim_start_matches('[').trim_end_matches(']').parse().ok()
}

/// A page on another site can make any name of its own lead here, but not one of these.
fn is_ours(name: &str, server: &Server) -> bool {
    let own = host_name();
    let short = own.split('.').next().unwrap_or_default();
    // Avahi adds a number to a name that another machine has.
    let in_local = name.strip_suffix(".local").and_then(|label| label.strip_prefix(short));
    address_in(name).is_some()
        || ["localhost", &own, short].contains(&name)
        || in_local.is_some_and(|rest| rest.chars().all(|c| c == '-' || c.is_ascii_digit()))
        || server.config.hosts.iter().any(|host| host.eq_ignore_ascii_case(name))
}

impl Caller {
    pub fn new(
        server: &Server,
        address: IpAddr,
        has_tls: bool,
        port: u16,
        headers: &HeaderMap,
    ) -> Result<Self, (StatusCode, &'static str)> {
        let header = |name| headers.get(name).and_then(|value| value.to_str().ok());
        let authority = header(HOST)
            .filter(|host| !host.contains('@'))
            .and_then(|host| host.parse::<Authority>().ok());
        let name = authority.as_ref().map(|host| host.host().trim_end_matches('.').to_lowercase());
        let Some(name) = name.filter(|name| is_ours(name, server)) else {
            return Err((
                StatusCode::BAD_REQUEST,
                "The server does not go by the name in the Host header. Add it to `hosts` in the settings file.",
            ));
        };
        let is_other_site =
            |origin: &str| origin.split_once("://").map(|parts| parts.1) != header(HOST);
        if header(ORIGIN).is_some_and(is_other_site) {
            return Err((StatusCode::FORBIDDEN, "The request comes from another site's page."));
        }
        let is_local = address.is_loopback()
            && (name == "localhost" || address_in(&name).is_some_and(|named| named.is_loopback()))
            && !["forwarded", "x-forwarded-for"].into_iter().any(|name| headers.contains_key(name));
        let mut cookies = header(COOKIE)
            .unwrap_or_default()
            .split(';')
            .filter_map(|cookie| cookie.trim().split_once('='));
        let session = cookies
            .find(|cookie| cookie.0 == COOKIE_NAME && has_tls)
            .and_then(|cookie| server.token_of(cookie.1));
        let host = format!("{name}:{}", authority.and_then(|host| host.port_u16()).unwrap_or(port));
        Ok(Self {
            address,
            has_tls,
            host,
            is_local,
            token: is_local.then(|| server.local_token.clone()).or(session),
        })
    }

    /// An address on this server, with `scheme` or its twin for TLS.
    pub fn link(&self, scheme: &str, path: &str) -> String {
        format!("{scheme}{}://{}{path}", if self.has_tls { "s" } else { "" }, self.host)
    }
}
