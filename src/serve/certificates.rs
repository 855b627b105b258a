//! What the server's own TLS shares with its calls to printers.

use std::sync::Arc;
use tokio_rustls::rustls::crypto::{CryptoProvider, ring};
use x509_cert::der::Decode;

/// Whom a certificate is for, and when it runs out, in seconds since 1970.
pub fn subject_and_end(der: &[u8]) -> Option<(String, u64)> {
    let certificate = x509_cert::Certificate::from_der(der).ok()?;
    let own = certificate.tbs_certificate();
    Some((own.subject().to_string(), own.validity().not_after.to_unix_duration().as_secs()))
}

#[expect(deprecated, reason = "the other provider needs a large C library")]
pub fn provider() -> Arc<CryptoProvider> {
    ring::default_provider().into()
}
