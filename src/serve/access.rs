//! Who a request is from.

use super::hosts::{address_in, name_and_port};
use super::password::Attempt;
use super::peer::Peer;
use super::role::Role;
use super::server::Server;
use axum::http::header::{AUTHORIZATION, COOKIE, HOST, ORIGIN};
use axum::http::{HeaderMap, HeaderName, HeaderValue, StatusCode};
use base64::prelude::{BASE64_STANDARD, Engine};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};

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
    /// Whose their jobs are.
    pub sender: Peer,
    pub role: Role,
    /// Whether their address is in `allow`.
    pub is_allowed: bool,
    pub is_forwarded: bool,
    pub is_signed_in: bool,
    /// How a Basic login went, if they gave one.
    pub login: Option<Attempt>,
    pub has_tls: bool,
    /// The name and port that they reached the server by.
    pub host: String,
    /// What their forms must carry. No other page can read it.
    pub token: String,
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

/// That of a Basic login with any user's name.
fn basic_password(headers: &HeaderMap) -> Option<String> {
    let encoded = headers.get(AUTHORIZATION)?.to_str().ok()?.strip_prefix("Basic ")?;
    let login = String::from_utf8(BASE64_STANDARD.decode(encoded).ok()?).ok()?;
    Some(login.split_once(':')?.1.to_owned())
}

impl Caller {
    /// `own` is the server's end of the connection.
    pub async fn new(
        server: &Server,
        peer: &Peer,
        own: SocketAddr,
        has_tls: bool,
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
        let is_by_own_address = name == "localhost"
            || address_in(&name).is_some_and(|named| named.is_loopback() || named == own.ip());
        let is_on_this_machine = peer.address.is_loopback() || peer.account.is_some();
        // A proxy on this machine that adds no header still passes on its visitor's `Host`.
        let is_local = is_on_this_machine && is_by_own_address && !is_forwarded;
        let mut sender = peer.clone();
        if is_on_this_machine && !is_local {
            sender.address = Ipv4Addr::UNSPECIFIED.into();
        }
        let is_owners_account = peer.account.as_ref().is_some_and(|account| account.is_owner);
        let is_owner = is_local && (is_owners_account || server.config.trust_local);
        let mut role = if is_owner { Role::Owner } else { Role::Sender };
        let cookie = if has_tls { cookie(headers, COOKIE_NAME) } else { None };
        let session = cookie.and_then(|cookie| server.session_of(cookie));
        role = role.max(session.as_ref().map_or(role, |session| session.role));
        let mut login = None;
        if let Some(password) = basic_password(headers)
            && has_tls
            && role < Role::Owner
        {
            login = Some(server.try_password(peer.address, password).await);
        }
        if let Some(Attempt::Right(given)) = login {
            role = role.max(given);
        }
        Ok(Self {
            address: peer.address,
            role,
            is_allowed: server.config.allows(peer.address),
            is_forwarded,
            is_signed_in: session.is_some(),
            login,
            has_tls,
            host: format!("{name}:{}", named_port.unwrap_or(own.port())),
            token: session.map_or_else(|| server.token_for(&sender), |session| session.token),
            sender,
        })
    }

    /// An address on this server, with `scheme` or its twin for TLS.
    pub fn link(&self, scheme: &str, path: &str) -> String {
        format!("{scheme}{}://{}{path}", if self.has_tls { "s" } else { "" }, self.host)
    }
}
