//! Filling the cache from the network.

use std::io::ErrorKind;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, SystemTime};
use std::{env, thread};

use qap_core::qaplib;
use ureq::Agent;
use ureq::http::{Response, Uri};
use ureq::tls::{RootCerts, TlsConfig};

use crate::store::{MAX_FILE_BYTES, file_name};
use crate::{Entry, Error, Store, no_proxy};

/// The pause before each further attempt, unless the server asks for a longer one.
const PAUSES: [Duration; 3] =
    [Duration::from_millis(250), Duration::from_secs(1), Duration::from_secs(2)];
/// A server that asks for a longer pause than this is left alone.
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

/// Why an attempt gave no file.
enum Setback {
    /// The status, and the pause that the server asks for.
    Status(u16, Option<Duration>),
    Transport(ureq::Error),
}

impl Setback {
    /// Whether another attempt may go better.
    fn may_pass(&self) -> bool {
        use ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
        match self {
            Self::Status(code, _) => matches!(code, 408 | 429 | 500 | 502..=504),
            Self::Transport(ureq::Error::Io(error)) => matches!(
                error.kind(),
                BrokenPipe | ConnectionAborted | ConnectionReset | UnexpectedEof
            ),
            Self::Transport(_) => false,
        }
    }
}

/// Downloads instances into a store's cache.
///
/// It trusts the system's certificates, and follows `ALL_PROXY`, `HTTPS_PROXY`, `HTTP_PROXY` and
/// `NO_PROXY`. After a broken connection or a server's passing trouble it tries three more times, and
/// waits as long as `Retry-After` says, up to a minute.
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
            // A busy server would refuse the other files too.
            Err(Setback::Status(code @ (429 | 502..=504), pause)) => {
                let wait = pause.map_or("later".to_owned(), |it| format!("in {} s", it.as_secs()));
                return Err(Error::Network {
                    url,
                    problem: format!("the server is busy (status {code}), so try again {wait}"),
                });
            }
            Err(Setback::Status(code, _)) => format!("the server answered with status {code}"),
            Err(Setback::Transport(ureq::Error::BodyExceedsLimit(_))) => {
                "it is far too large".to_owned()
            }
            Err(Setback::Transport(error)) => {
                return Err(Error::Network { url, problem: cause(&error) });
            }
        };
        Err(Error::Download { url, problem })
    }

    fn download(&self, url: &str) -> Result<Vec<u8>, Setback> {
        for pause in PAUSES {
            match self.attempt(url) {
                Err(setback @ Setback::Status(_, Some(asked))) if asked > LONGEST_PAUSE => {
                    return Err(setback);
                }
                Err(setback @ Setback::Status(_, Some(asked))) if setback.may_pass() => {
                    thread::sleep(asked.max(pause))
                }
                Err(setback) if setback.may_pass() => thread::sleep(pause),
                outcome => return outcome,
            }
        }
        self.attempt(url)
    }

    fn attempt(&self, url: &str) -> Result<Vec<u8>, Setback> {
        let request = self.agent.get(url).config().http_status_as_error(false);
        let request = if is_direct(url) { request.proxy(None) } else { request };
        let mut response = request.build().call().map_err(Setback::Transport)?;
        if !response.status().is_success() {
            return Err(Setback::Status(response.status().as_u16(), retry_after(&response)));
        }
        response
            .body_mut()
            .with_config()
            .limit(MAX_FILE_BYTES)
            .read_to_vec()
            .map_err(Setback::Transport)
    }
}

fn is_direct(url: &str) -> bool {
    let Ok(uri) = url.parse::<Uri>() else { return false };
    let port = uri.port_u16().unwrap_or(if uri.scheme_str() == Some("https") { 443 } else { 80 });
    let mut lists = ["NO_PROXY", "no_proxy"].into_iter().filter_map(|it| env::var(it).ok());
    lists.any(|list| no_proxy::covers(&list, uri.host().unwrap_or_default(), port))
}

/// The header holds seconds or a date.
fn retry_after<Body>(response: &Response<Body>) -> Option<Duration> {
    let text = response.headers().get("retry-after")?.to_str().ok()?.trim();
    let until = || httpdate::parse_http_date(text).ok()?.duration_since(SystemTime::now()).ok();
    text.parse().ok().map(Duration::from_secs).or_else(until)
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
