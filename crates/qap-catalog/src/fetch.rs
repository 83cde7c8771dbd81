//! Filling the cache from the network.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use qap_core::qaplib;
use ureq::Agent;
use ureq::tls::{RootCerts, TlsConfig};

use crate::store::{MAX_FILE_BYTES, file_name};
use crate::{Entry, Error, Store};

/// Downloads instances into a store's cache.
///
/// It trusts the system's certificates, and follows `ALL_PROXY`, `HTTPS_PROXY`, `HTTP_PROXY` and
/// `NO_PROXY`.
#[derive(Debug, Clone)]
#[must_use]
pub struct Fetcher<'a> {
    store: &'a Store,
    agent: Agent,
    mirror: Option<String>,
}

impl<'a> Fetcher<'a> {
    /// A fetcher that uses the catalogue's addresses, with a time-out of 30 seconds.
    pub fn new(store: &'a Store) -> Self {
        Self { store, agent: agent(Duration::from_secs(30)), mirror: None }
    }

    /// Sets an address under which each instance is `NAME.dat`, to use in place of the catalogue's.
    pub fn mirror(self, url: &str) -> Self {
        Self { mirror: Some(url.trim_end_matches('/').to_owned()), ..self }
    }

    /// Sets how long a server may stay silent. A slow download that keeps moving is not ended.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { agent: agent(timeout), ..self }
    }

    /// Downloads an instance, checks it, and returns its path in the cache.
    ///
    /// # Errors
    /// If the download fails or has the wrong checksum. The cache is then unchanged.
    pub fn fetch(&self, entry: &Entry) -> Result<PathBuf, Error> {
        let url = match &self.mirror {
            Some(mirror) => format!("{mirror}/{}", file_name(entry.name)),
            None => entry.url.to_owned(),
        };
        let problem = match self.download(&url) {
            Ok(contents) => match qaplib::parse_instance(&contents) {
                Ok(instance) if entry.describes(&instance) => {
                    return self.store.keep(entry, &contents);
                }
                Ok(_) => format!("its checksum is not that of {}", entry.name),
                Err(error) => format!("it is not an instance ({error})"),
            },
            Err(ureq::Error::StatusCode(code)) => format!("the server answered with status {code}"),
            Err(ureq::Error::BodyExceedsLimit(_)) => "it is far too large".to_owned(),
            Err(error) => return Err(Error::Network { url, problem: cause(&error) }),
        };
        Err(Error::Download { url, problem })
    }

    fn download(&self, url: &str) -> Result<Vec<u8>, ureq::Error> {
        self.agent.get(url).call()?.body_mut().with_config().limit(MAX_FILE_BYTES).read_to_vec()
    }
}

fn cause(error: &ureq::Error) -> String {
    match error {
        ureq::Error::Timeout(_) => "the server was silent for too long".to_owned(),
        ureq::Error::Io(error) => error.to_string(),
        other => other.to_string(),
    }
}

fn agent(timeout: Duration) -> Agent {
    // A longer time could overflow the clock.
    let timeout = Some(timeout.min(Duration::from_secs(u32::MAX.into())));
    #[allow(deprecated, reason = "it lacks post-quantum secrecy, which public files do not need")]
    let provider = rustls::crypto::ring::default_provider();
    let tls = TlsConfig::builder()
        .unversioned_rustls_crypto_provider(Arc::new(provider))
        .root_certs(RootCerts::PlatformVerifier);
    Agent::config_builder()
        .tls_config(tls.build())
        .user_agent(concat!("qap/", env!("CARGO_PKG_VERSION")))
        .timeout_resolve(timeout)
        .timeout_connect(timeout)
        .timeout_per_read(timeout)
        .timeout_per_write(timeout)
        .build()
        .into()
}
