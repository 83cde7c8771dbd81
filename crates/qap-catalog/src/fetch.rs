//! Filling the cache from the network.

use std::io::{ErrorKind, Read};
use std::path::PathBuf;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, SystemTime};

use flate2::bufread::MultiGzDecoder;
use qap_core::qaplib;
use ureq::http::Response;
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body};

use crate::address::Address;
use crate::store::{MAX_FILE_BYTES, file_name};
use crate::{Entry, Error, Store, proxy};

/// The pause before each further attempt, unless the server asks for a longer one.
const PAUSES: [Duration; 3] =
    [Duration::from_millis(250), Duration::from_secs(1), Duration::from_secs(2)];
/// A server that asks for a longer pause than this is left alone.
const LONGEST_PAUSE: Duration = Duration::from_secs(60);
const MAX_REDIRECTS: usize = 10;
const GZIP_MARK: &[u8] = b"\x1f\x8b";

/// Why an attempt gave no file.
enum Setback {
    /// The status, and the pause that the server asks for.
    Status(u16, Option<Duration>),
    Transport(ureq::Error),
    /// The environment names no usable proxy, for this reason.
    Proxy(String),
    /// The server answered with something that cannot be the file, for this reason.
    Reply(String),
}

impl From<ureq::Error> for Setback {
    fn from(error: ureq::Error) -> Self {
        match error {
            ureq::Error::BodyExceedsLimit(_) => Self::too_large(),
            other => Self::Transport(other),
        }
    }
}

impl Setback {
    fn too_large() -> Self {
        Self::Reply("it is far too large".to_owned())
    }

    /// Whether another attempt may go better.
    fn may_pass(&self) -> bool {
        use ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
        match self {
            Self::Status(code, _) => matches!(code, 408 | 429 | 500 | 502..=504),
            Self::Transport(ureq::Error::Io(error)) => matches!(
                error.kind(),
                BrokenPipe | ConnectionAborted | ConnectionReset | UnexpectedEof
            ),
            Self::Transport(_) | Self::Proxy(_) | Self::Reply(_) => false,
        }
    }
}

/// Downloads instances into a store's cache.
///
/// It trusts the system's certificates. The proxy for an address is `HTTPS_PROXY` or `HTTP_PROXY`,
/// by its scheme, or else `ALL_PROXY`, unless `NO_PROXY` has its host. After a broken connection or
/// a server's passing trouble it tries three more times, and waits as long as `Retry-After` says,
/// up to a minute.
#[derive(Debug, Clone)]
#[must_use]
pub struct Fetcher<'a> {
    store: &'a Store,
    agent: Agent,
    mirror: Option<Address>,
}

impl<'a> Fetcher<'a> {
    /// A fetcher that uses the catalogue's addresses, with a time-out of 30 seconds.
    pub fn new(store: &'a Store) -> Self {
        Self { store, agent: agent(Duration::from_secs(30)), mirror: None }
    }

    /// Sets an address under which each instance is `NAME.dat`, to use in place of the catalogue's.
    ///
    /// It may have a percent-encoded `user:password@`, which goes only to that server and into no
    /// error.
    pub fn mirror(self, url: &str) -> Self {
        Self { mirror: Some(Address::new(url)), ..self }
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
        let address = match &self.mirror {
            Some(mirror) => mirror.file(&file_name(entry.name)),
            None => Address::new(entry.url),
        };
        let url = address.to_string();
        let problem = match self.download(&address) {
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
            Err(Setback::Reply(problem)) => problem,
            Err(Setback::Proxy(problem)) => return Err(Error::Network { url, problem }),
            Err(Setback::Transport(error)) => {
                return Err(Error::Network { url, problem: cause(&error) });
            }
        };
        Err(Error::Download { url, problem })
    }

    fn download(&self, address: &Address) -> Result<Vec<u8>, Setback> {
        for pause in PAUSES {
            match self.attempt(address) {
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
        self.attempt(address)
    }

    /// Redirects are followed here and not by the agent, since each address may need another proxy.
    fn attempt(&self, address: &Address) -> Result<Vec<u8>, Setback> {
        let mut address = address.clone();
        for _ in 0..=MAX_REDIRECTS {
            let mut response = self.request(&address)?;
            let status = response.status();
            if status.is_success() {
                let body = response.body_mut().with_config().limit(MAX_FILE_BYTES);
                return unpacked(body.read_to_vec()?);
            }
            match response.headers().get("location").and_then(|value| value.to_str().ok()) {
                Some(location) if status.is_redirection() => address = address.redirected(location),
                _ => return Err(Setback::Status(status.as_u16(), retry_after(&response))),
            }
        }
        Err(Setback::Reply(format!("it is redirected more than {MAX_REDIRECTS} times")))
    }

    fn request(&self, address: &Address) -> Result<Response<Body>, Setback> {
        let uri = address.to_uri()?;
        let proxy = proxy::for_address(&uri).map_err(Setback::Proxy)?;
        let mut request = self.agent.get(uri).header("accept-encoding", "gzip");
        if let Some(authorization) = &address.authorization {
            request = request.header("authorization", authorization);
        }
        Ok(request.config().proxy(proxy).build().call()?)
    }
}

/// A body without its gzip compression, if it has any. No instance starts with the mark, and a
/// server of stored `.gz` files may not send `Content-Encoding`.
fn unpacked(body: Vec<u8>) -> Result<Vec<u8>, Setback> {
    if !body.starts_with(GZIP_MARK) {
        return Ok(body);
    }
    let mut contents = vec![];
    match MultiGzDecoder::new(&body[..]).take(MAX_FILE_BYTES + 1).read_to_end(&mut contents) {
        Ok(length) if length as u64 > MAX_FILE_BYTES => Err(Setback::too_large()),
        Ok(_) => Ok(contents),
        Err(error) => Err(Setback::Reply(format!("its gzip data is damaged ({error})"))),
    }
}

/// The header holds seconds or a date.
fn retry_after(response: &Response<Body>) -> Option<Duration> {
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
        .http_status_as_error(false)
        .max_redirects(0)
        .timeout_resolve(timeout)
        .timeout_connect(timeout)
        .timeout_per_read(timeout)
        .timeout_per_write(timeout)
        .build()
        .into()
}
