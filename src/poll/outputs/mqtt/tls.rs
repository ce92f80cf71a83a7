//! Whose word we take for a broker's certificate.

use std::path::Path;
use std::sync::Arc;

use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::{ClientConfig, RootCertStore};

use crate::text::file;
use crate::{Error, Result};

/// Several times a whole system's bundle.
const LARGEST_FILE: usize = 4 * 1024 * 1024;

/// Trusts the authorities in the file alone, or without a file those of the system.
pub(super) fn configuration(authorities: Option<&Path>) -> Result<Arc<ClientConfig>> {
    let roots = match authorities {
        Some(path) => from_file(path)?,
        None => from_system()?,
    };
    #[allow(
        deprecated,
        reason = "ring has no post-quantum key exchange, but is small and builds for any router"
    )]
    let provider = rustls::crypto::ring::default_provider();
    let builder = ClientConfig::builder_with_provider(Arc::new(provider))
        .with_safe_default_protocol_versions()
        .map_err(|cause| Error::request(format!("cannot set TLS up: {cause}")))?;
    Ok(Arc::new(builder.with_root_certificates(roots).with_no_client_auth()))
}

fn usable(certificates: impl IntoIterator<Item = CertificateDer<'static>>) -> Option<RootCertStore> {
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(certificates);
    (!roots.is_empty()).then_some(roots)
}

fn from_file(path: &Path) -> Result<RootCertStore> {
    let pem = file::read_bytes(path, LARGEST_FILE)?;
    usable(CertificateDer::pem_slice_iter(&pem).map_while(Result::ok)).ok_or_else(|| {
        Error::request(format!("{} holds no certificate", path.display())).with_hint(
            "give the authority's certificate in PEM form, which starts with -----BEGIN CERTIFICATE-----",
        )
    })
}

fn from_system() -> Result<RootCertStore> {
    usable(rustls_native_certs::load_native_certs().certs).ok_or_else(|| {
        Error::request("this system has no root certificates to check the broker's against")
            .with_hint("install them (the package is usually ca-certificates), or give --mqtt-ca FILE")
    })
}
