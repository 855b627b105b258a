//! TLS to an office printer. Printers sign their own certificates, so the first one is trusted, and
//! then no other until that has run out.

use crate::serve::certificates::{provider, subject_and_end};
use crate::serve::clock::now;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tokio_rustls::TlsConnector;
use tokio_rustls::rustls::client::danger::{
    HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier,
};
use tokio_rustls::rustls::crypto::{
    WebPkiSupportedAlgorithms, verify_tls12_signature, verify_tls13_signature,
};
use tokio_rustls::rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use tokio_rustls::rustls::{ClientConfig, DigitallySignedStruct, Error, SignatureScheme};

#[derive(Debug)]
struct Pinned {
    file: PathBuf,
    algorithms: WebPkiSupportedAlgorithms,
}

/// `file` holds the certificate that is trusted, once there is one.
pub fn connector(file: &Path) -> io::Result<TlsConnector> {
    let provider = provider();
    let pinned =
        Pinned { file: file.into(), algorithms: provider.signature_verification_algorithms };
    let builder =
        ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions();
    let builder = builder
        .map_err(io::Error::other)?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(pinned));
    Ok(Arc::new(builder.with_no_client_auth()).into())
}

/// `None` for a failure that may pass.
pub fn refusal_of_tls(error: &io::Error) -> Option<io::Error> {
    let why = match error.get_ref()?.downcast_ref::<Error>()? {
        Error::General(why) => why.clone(),
        other => format!(
            "has older TLS than pinfeed speaks ({other}); turn on TLS 1.2 with ECDHE, and make a certificate with a key of 2,048 bits on its own page, or use ipp://"
        ),
    };
    Some(io::Error::new(io::ErrorKind::Unsupported, why))
}

fn is_renewal(old: &[u8], new: &[u8]) -> bool {
    let Some((old, new)) = subject_and_end(old).zip(subject_and_end(new)) else { return false };
    old.0 == new.0 && old.1 < now() && old.1 < new.1
}

impl ServerCertVerifier for Pinned {
    fn verify_server_cert(
        &self,
        own: &CertificateDer,
        _: &[CertificateDer],
        _: &ServerName,
        _: &[u8],
        _: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        let trust = || std::fs::write(&self.file, own).map(|()| own.to_vec());
        let known = match std::fs::read(&self.file) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => trust(),
            Ok(known) if is_renewal(&known, own) => trust(),
            known => known,
        };
        if known.map_err(|error| {
            Error::General(format!("has a certificate that cannot be kept ({error})"))
        })? != own.as_ref()
        {
            return Err(Error::General(format!(
                "has another certificate than before; if that is right, delete {}",
                self.file.display()
            )));
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        own: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        verify_tls12_signature(message, own, signed, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        own: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        verify_tls13_signature(message, own, signed, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
