//! Who a request is from, and what they may do.

use super::hosts::{address_in, name_and_port};
use super::server::Server;
use axum::http::header::{AUTHORIZATION, COOKIE, HOST, ORIGIN};
use axum::http::{HeaderMap, HeaderName, HeaderValue, StatusCode};
use base64::prelude::{BASE64_STANDARD, Engine};
use std::net::{IpAddr, Ipv4Addr};

pub const COOKIE_NAME: &str = "pinfeed-session";
/// A header whose name holds one of these was added by a proxy.
const FORWARDING: [&str; 8] = [
    "forward",
    "real-ip",
    "client-ip",
    "connecting-ip",
    "x-original",
    "x-envoy",
    "x-proxy",
    "remote-addr",
];

#[derive(Clone)]
pub struct Caller {
    pub address: IpAddr,
    /// Behind a proxy, whose address that is.
    pub is_forwarded: bool,
    pub has_tls: bool,
    /// The name and port that they reached the server by.
    pub host: String,
    /// On this machine, and the operator for that reason.
    pub is_trusted_local: bool,
    /// What their forms must carry; `None` if they may see no previews and change nothing.
    pub token: Option<String>,
}

pub fn cookie<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    let mut cookies = headers.get(COOKIE)?.to_str().ok()?.split(';');
    cookies.find_map(|cookie| cookie.trim().strip_prefix(name)?.strip_prefix('='))
}

fn is_forwarding(header: &HeaderName) -> bool {
    header == "via" || FORWARDING.iter().any(|part| header.as_str().contains(part))
}

/// Whether a web application may call the API from a browser.
pub fn is_listed(server: &Server, origin: &HeaderValue) -> bool {
    server.config.origins.iter().any(|listed| origin == listed)
}

impl Caller {
    pub fn new(
        server: &Server,
        address: IpAddr,
        has_tls: bool,
        port: u16,
        headers: &HeaderMap,
        is_for_api: bool,
    ) -> Result<Self, (StatusCode, &'static str)> {
        let header = |name| headers.get(name).and_then(|value| value.to_str().ok());
        let host = header(HOST).and_then(name_and_port);
        let Some((name, named_port)) = host.filter(|host| server.hosts.is_ours(&host.0)) else {
            return Err((
                StatusCode::BAD_REQUEST,
                "The server does not go by the name in the Host header. Add it to `hosts` in the settings file.",
            ));
        };
        let is_own_site = |origin: &HeaderValue| {
            let site = origin.to_str().ok().and_then(|origin| origin.split_once("://"));
            site.map(|parts| parts.1) == header(HOST)
        };
        let is_welcome = |origin| is_own_site(origin) || (is_for_api && is_listed(server, origin));
        if !headers.get_all(ORIGIN).iter().all(is_welcome) {
            let refusal = if is_for_api {
                "The request comes from a site that is not in the server's `origins`."
            } else {
                "The request comes from another site's page."
            };
            return Err((StatusCode::FORBIDDEN, refusal));
        }
        let is_forwarded = headers.keys().any(is_forwarding);
        let is_trusted_local = server.config.trust_local
            && address.is_loopback()
            && (name == "localhost" || address_in(&name).is_some_and(|named| named.is_loopback()))
            && !is_forwarded;
        let session = cookie(headers, COOKIE_NAME)
            .filter(|_| has_tls)
            .and_then(|cookie| server.token_of(cookie));
        Ok(Self {
            address,
            is_forwarded,
            has_tls,
            host: format!("{name}:{}", named_port.unwrap_or(port)),
            is_trusted_local,
            token: is_trusted_local.then(|| server.local_token.clone()).or(session),
        })
    }

    /// The address that their jobs belong to. A proxy's visitors do not own those of its machine.
    pub fn owner(&self) -> IpAddr {
        if self.is_forwarded && self.address.is_loopback() {
            Ipv4Addr::UNSPECIFIED.into()
        } else {
            self.address
        }
    }

    /// That of a Basic login with any user's name. It is taken only over TLS.
    pub fn password_in(&self, headers: &HeaderMap) -> Option<String> {
        let header = headers.get(AUTHORIZATION).filter(|_| self.has_tls)?.to_str().ok()?;
        let login =
            String::from_utf8(BASE64_STANDARD.decode(header.strip_prefix("Basic ")?).ok()?).ok()?;
        Some(login.split_once(':')?.1.to_owned())
    }

    /// An address on this server, with `scheme` or its twin for TLS.
    pub fn link(&self, scheme: &str, path: &str) -> String {
        format!("{scheme}{}://{}{path}", if self.has_tls { "s" } else { "" }, self.host)
    }
}
