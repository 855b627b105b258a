//! The server's certificate. Clients remember it, so it is made again only once it has run out, or
//! lacks a name in `hosts`.

use super::certificates::{provider, subject_and_end};
use super::clock::now;
use super::config::Config;
use super::hosts::host_name;
use super::server::Server;
use super::spool::Spooler;
use crate::report::{Context, Result};
use std::io;
use std::net::{IpAddr, UdpSocket};
use std::sync::{Arc, Mutex, PoisonError};
use time::{Duration, OffsetDateTime};
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::ServerConfig;
use tokio_rustls::rustls::client::verify_server_name;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName};
use tokio_rustls::rustls::server::ParsedCertificate;

/// The certificates and then the key. An administrator may replace it.
const FILE: &str = "tls.pem";
/// In the subject of a certificate that the server may replace.
const OWN_MARK: &str = "Made by pinfeed serve";
/// Apple's devices trust none that lasts longer.
const LIFE: Duration = Duration::days(825);
/// An address that is kept for documentation.
const ANYWHERE: &str = "192.0.2.1:9";

/// The kernel chooses a route for such a socket, and sends nothing.
fn address_on_network() -> Option<IpAddr> {
    let socket = UdpSocket::bind("0.0.0.0:0").ok()?;
    socket.connect(ANYWHERE).ok()?;
    Some(socket.local_addr().ok()?.ip())
}

fn self_signed(config: &Config) -> Result<String, rcgen::Error> {
    let own = host_name();
    let local = format!("{}.local", own.split('.').next().unwrap_or_default());
    let mut names = vec![own.clone(), local, "localhost".into(), "127.0.0.1".into()];
    let listening = Some(config.listen.ip()).filter(|address| !address.is_unspecified());
    names.extend(listening.or_else(address_on_network).map(|address| address.to_string()));
    names.extend(config.hosts.iter().cloned());
    names.retain(|name| name.is_ascii());
    names.sort();
    names.dedup();
    let mut subject = rcgen::CertificateParams::new(names)?;
    let key = rcgen::KeyPair::generate()?;
    // Apple's devices trust no certificate without it.
    subject.extended_key_usages.push(rcgen::ExtendedKeyUsagePurpose::ServerAuth);
    subject.distinguished_name.push(rcgen::DnType::CommonName, own);
    subject.distinguished_name.push(rcgen::DnType::OrganizationalUnitName, OWN_MARK);
    // A client's clock may be behind.
    subject.not_before = OffsetDateTime::now_utc() - Duration::DAY;
    subject.not_after = subject.not_before + LIFE;
    Ok(subject.self_signed(&key)?.pem() + &key.serialize_pem())
}

fn needs_renewing(pem: &[u8], config: &Config) -> bool {
    let Ok(der) = CertificateDer::from_pem_slice(pem) else { return false };
    let Some((subject, end)) = subject_and_end(&der) else { return false };
    let lacks = |name: &String| match (
        ParsedCertificate::try_from(&der),
        ServerName::try_from(&name[..]),
    ) {
        (Ok(own), Ok(name)) => verify_server_name(&own, &name).is_err(),
        _ => false,
    };
    subject.contains(OWN_MARK) && (end < now() || config.hosts.iter().any(lacks))
}

fn acceptor_of(pem: &[u8]) -> io::Result<TlsAcceptor> {
    let chain =
        CertificateDer::pem_slice_iter(pem).collect::<Result<_, _>>().map_err(io::Error::other)?;
    let key = PrivateKeyDer::from_pem_slice(pem).map_err(io::Error::other)?;
    let versions =
        ServerConfig::builder_with_provider(provider()).with_safe_default_protocol_versions();
    let config =
        versions.and_then(|builder| builder.with_no_client_auth().with_single_cert(chain, key));
    Ok(Arc::new(config.map_err(io::Error::other)?).into())
}

pub struct Certificate {
    config: Arc<Config>,
    spooler: Arc<Spooler>,
    /// The file as it was last read, and the last that could be used.
    last: Mutex<(Vec<u8>, TlsAcceptor)>,
}

/// `unstored` stands for a file that could not be written.
fn current_file(
    config: &Config,
    spooler: &Spooler,
    unstored: Option<&[u8]>,
) -> io::Result<Vec<u8>> {
    let store = &spooler.store;
    let known = match std::fs::read(store.at(FILE)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => unstored.map(Vec::from),
        read => Some(read?),
    };
    if let Some(pem) = known.filter(|pem| !needs_renewing(pem, config)) {
        return Ok(pem);
    }
    let pem = self_signed(config).map_err(io::Error::other)?.into_bytes();
    if let Err(error) = store.write(&store.at(FILE), &pem) {
        log::warn!("the certificate cannot be stored ({error}), so the next start makes another");
    }
    Ok(pem)
}

impl Certificate {
    pub fn open(server: &Server) -> Result<Self> {
        let file = current_file(&server.config, &server.spooler, None);
        let last = file.and_then(|pem| acceptor_of(&pem).map(|acceptor| (pem, acceptor)));
        let last = last.doing(format!(
            "use the certificate in {} (let the server's user read it, or remove it to have a new one made)",
            server.spooler.store.at(FILE).display()
        ))?;
        Ok(Self {
            config: server.config.clone(),
            spooler: server.spooler.clone(),
            last: last.into(),
        })
    }

    /// With the file as it is now, so that a renewal needs no restart.
    pub fn acceptor(&self) -> TlsAcceptor {
        let mut last = self.last.lock().unwrap_or_else(PoisonError::into_inner);
        if let Ok(pem) = current_file(&self.config, &self.spooler, Some(&last.0))
            && pem != last.0
        {
            match acceptor_of(&pem) {
                Ok(acceptor) => last.1 = acceptor,
                Err(error) => {
                    log::warn!("the new {FILE} cannot be used ({error}), so the last stays")
                }
            }
            last.0 = pem;
        }
        last.1.clone()
    }
}
