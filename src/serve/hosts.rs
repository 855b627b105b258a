//! The names that the server goes by. A page on another site can make any name of its own lead
//! here, but not one of these.

use std::collections::HashSet;
use std::net::IpAddr;
use std::sync::{Mutex, PoisonError};

/// Routers put the host's name before one of these, which nobody on the internet can register.
const PRIVATE_DOMAINS: [&str; 6] = ["local", "lan", "home", "home.arpa", "internal", "localdomain"];
const MOST_LOGGED: usize = 100;

pub fn host_name() -> String {
    rustix::system::uname().nodename().to_string_lossy().to_lowercase()
}

pub fn address_in(name: &str) -> Option<IpAddr> {
    name.trim_start_matches('[').trim_end_matches(']').parse().ok()
}

/// The name and the port in a `Host` header, without an IPv6 address's zone.
pub fn name_and_port(header: &str) -> Option<(String, Option<u16>)> {
    let (name, port) = match header.rsplit_once(':').filter(|parts| !parts.1.contains(']')) {
        Some((name, port)) => (name, Some(port.parse().ok()?)),
        None => (header, None),
    };
    // CUPS writes a zone as `[v1.fe80::1+eth0]`.
    let name = match name.strip_prefix('[').and_then(|name| name.strip_suffix(']')) {
        Some(address) => {
            format!("[{}]", address.trim_start_matches("v1.").split(['%', '+']).next()?)
        }
        None => name.trim_end_matches('.').into(),
    };
    Some((name.to_lowercase(), port))
}

#[derive(Default)]
pub struct Hosts {
    /// From the settings file.
    given: Vec<String>,
    announced: Mutex<String>,
    refused: Mutex<HashSet<String>>,
}

impl Hosts {
    pub fn new(given: &[String]) -> Self {
        Self { given: given.iter().map(|name| name.to_lowercase()).collect(), ..Self::default() }
    }

    /// Avahi's name for this machine may not be the kernel's.
    pub fn set_announced(&self, name: &str) {
        *self.announced.lock().unwrap_or_else(PoisonError::into_inner) = name.to_lowercase();
    }

    /// Logs a name that is not, since print dialogs do not show the refusal.
    pub fn is_ours(&self, name: &str) -> bool {
        let own = host_name();
        let short = own.split('.').next().unwrap_or_default();
        let (label, domain) = name.split_once('.').unwrap_or((name, ""));
        // Avahi adds a number to a name that another machine has.
        let is_numbered = |rest: &str| rest.chars().all(|c| c == '-' || c.is_ascii_digit());
        let is_ours = address_in(name).is_some()
            || ["localhost", &own, short].contains(&name)
            || (PRIVATE_DOMAINS.contains(&domain)
                && label.strip_prefix(short).is_some_and(is_numbered))
            || self.given.iter().any(|given| given == name)
            || (!name.is_empty()
                && *self.announced.lock().unwrap_or_else(PoisonError::into_inner) == name);
        let mut refused = self.refused.lock().unwrap_or_else(PoisonError::into_inner);
        if !is_ours && refused.len() < MOST_LOGGED && refused.insert(name.into()) {
            log::warn!(
                "a request for the host '{name}' is refused; if that is this server, add it to `hosts` in the settings file"
            );
        }
        is_ours
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zones_and_routers_names_are_ours_and_other_sites_are_not() {
        let hosts = Hosts::new(&["Office.test".into()]);
        hosts.set_announced("Printers.local");
        let is_ours =
            |header: &str| name_and_port(header).is_some_and(|(name, _)| hosts.is_ours(&name));
        let short = host_name().split('.').next().unwrap().to_owned();
        for header in [
            "[fe80::1%eth0]:8631",
            "[fe80::1%25eth0]",
            "[v1.fe80::1+eth0]:631",
            "office.test.",
            "printers.local",
            &format!("{short}.lan"),
        ] {
            assert!(is_ours(header), "{header}");
        }
        for header in [
            "",
            "x@localhost",
            "localhost:x",
            "[x%<b>]",
            &format!("{short}.test"),
            &format!("{short}.lan.test"),
        ] {
            assert!(!is_ours(header), "{header}");
        }
    }
}
