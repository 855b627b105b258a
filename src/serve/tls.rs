//! The server's certificate, which it makes once and then keeps, since clients remember it.

use super::hosts::host_name;
use super::spool::Store;
use crate::report::{Context, Result};
use std::io;
use std::sync::Arc;
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::ServerConfig;
use tokio_rustls::rustls::crypto::{CryptoProvider, ring};
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};

/// The certificates and then the key. An administrator may replace it.
const FILE: &str = "tls.pem";

fn self_signed() -> Result<String, rcgen::Error> {
    let own = host_name();
    let local = format!("{}.local", own.split('.').next().unwrap_or_default());
    let mut names = vec![own.clone(), local, "localhost".into(), "127.0.0.1".into()];
    names.retain(|name| name.is_ascii());
    let mut subject = rcgen::CertificateParams::new(names)?;
    let key = rcgen::KeyPair::generate()?;
    // Apple's devices trust no certificate without it.
    subject.extended_key_usages.push(rcgen::ExtendedKeyUsagePurpose::ServerAuth);
    subject.distinguished_name.push(rcgen::DnType::CommonName, own);
    subject.not_before = rcgen::date_time_ymd(2025, 1, 1);
    subject.not_after = rcgen::date_time_ymd(2075, 1, 1);
    Ok(subject.self_signed(&key)?.pem() + &key.serialize_pem())
}

fn new_certificate(store: &Store) -> io::Result<Vec<u8>> {
    let pem = self_signed().map_err(io::Error::other)?.into_bytes();
    if let Err(error) = store.write(&store.at(FILE), &pem) {
        log::warn!("the certificate cannot be stored ({error}), so the next start makes another");
    }
    Ok(pem)
}

pub fn acceptor(store: &Store) -> Result<TlsAcceptor> {
    let path = store.at(FILE);
    let load = || {
        let pem = if path.exists() { std::fs::read(&path)? } else { new_certificate(store)? };
        let chain = CertificateDer::pem_slice_iter(&pem)
            .collect::<Result<_, _>>()
            .map_err(io::Error::other)?;
        let key = PrivateKeyDer::from_pem_slice(&pem).map_err(io::Error::other)?;
        let versions =
            ServerConfig::builder_with_provider(provider()).with_safe_default_protocol_versions();
        versions
            .and_then(|builder| builder.with_no_client_auth().with_single_cert(chain, key))
            .map_err(io::Error::other)
    };
    let config = load().doing(format!(
        "use the certificate in {} (let the server's user read it, or remove it to have a new one made)",
        path.display()
    ))?;
    Ok(Arc::new(config).into())
}

#[expect(deprecated, reason = "the other provider needs a large C library")]
pub fn provider() -> Arc<CryptoProvider> {
    ring::default_provider().into()
}
