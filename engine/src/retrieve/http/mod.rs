//! `http:` and `https:` retrieval: when to ask a server, and when a cached copy serves.

mod body;
mod cache;
mod exchange;
mod freshness;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use reqwest::blocking::Client;
use reqwest::header::{HeaderMap, HeaderName, HeaderValue};

use self::cache::{Cache, Download};
use self::exchange::Answer;
use super::{Body, Request, RetrieveError, Retrieved, Retriever};
use crate::uri;

/// With no copy to fall back on, a `Retry-After` of up to so many seconds is waited for, once.
const LONGEST_WAIT: u64 = 5;
/// The longest `Retry-After` that is remembered, in seconds.
const LONGEST_PAUSE: u64 = 24 * 60 * 60;

type HostFilter = Arc<dyn Fn(&str) -> bool + Send + Sync>;

/// Fetches schemas from the web: within 30 seconds, 10 redirects and 64 MiB once decompressed.
#[derive(Clone)]
pub struct HttpRetriever {
    client: Arc<OnceLock<Result<Client, String>>>,
    cache: Option<Cache>,
    allows_host: Option<HostFilter>,
    /// By host.
    headers: HashMap<String, HeaderMap>,
    refreshes: bool,
    timeout: Duration,
}

impl Default for HttpRetriever {
    fn default() -> Self {
        Self::new()
    }
}

impl HttpRetriever {
    /// A retriever that may contact any host and keeps nothing.
    pub fn new() -> Self {
        Self {
            client: Arc::default(),
            cache: None,
            allows_host: None,
            headers: HashMap::new(),
            refreshes: false,
            timeout: Duration::from_secs(30),
        }
    }

    /// Keeps downloads in a folder. A copy is used while the server says that it is fresh, and then
    /// checked by its ETag or date. It also serves when offline, or when the host fails.
    #[must_use]
    pub fn with_cache(self, folder: impl Into<PathBuf>) -> Self {
        Self {
            cache: Some(Cache::new(folder.into())),
            ..self
        }
    }

    /// Contacts only the hosts that pass, at each redirect too. A host is written as [`uri::host`]
    /// gives it.
    #[must_use]
    pub fn with_host_filter(
        self,
        allows_host: impl Fn(&str) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self {
            allows_host: Some(Arc::new(allows_host)),
            ..self
        }
    }

    /// Sets how long one document may take, redirects included.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Sends a header, such as `Authorization`, to one host, which is written as [`uri::host`]
    /// gives it. It is never stored, and follows no redirect to another host or from `https:` to
    /// `http:`.
    ///
    /// # Errors
    /// HTTP does not allow the name or the value. The message holds neither.
    pub fn with_header(
        mut self,
        host: &str,
        name: &str,
        value: &str,
    ) -> Result<Self, RetrieveError> {
        let refused = |part: &str| {
            RetrieveError::Failed(format!("HTTP does not allow that {part} for a header"))
        };
        let name = HeaderName::try_from(name).map_err(|_| refused("name"))?;
        let mut value = HeaderValue::try_from(value).map_err(|_| refused("value"))?;
        value.set_sensitive(true);
        self.headers
            .entry(host.to_ascii_lowercase())
            .or_default()
            .insert(name, value);
        Ok(self)
    }

    /// Asks the server even about a copy that is still fresh.
    #[must_use]
    pub fn refreshing(self) -> Self {
        Self {
            refreshes: true,
            ..self
        }
    }

    fn store(&self, address: &str, download: &Download) {
        if let Some(cache) = &self.cache {
            cache.store(&uri::without_login(address), download);
        }
    }

    fn first_download(&self, address: &str) -> Result<Retrieved, Failure> {
        let started = Instant::now();
        let answer = match self.download(address, None, started) {
            Err(Failure::Busy { seconds, .. })
                if seconds <= LONGEST_WAIT
                    && started.elapsed() + Duration::from_secs(seconds) < self.timeout =>
            {
                std::thread::sleep(Duration::from_secs(seconds));
                self.download(address, None, started)
            }
            other => other,
        };
        let (Answer::New(download) | Answer::Unchanged(download)) = answer?;
        Ok(self.keep(address, download))
    }

    /// What does not parse may be of a custom media type, so it is kept, but never as fresh.
    fn keep(&self, address: &str, mut download: Download) -> Retrieved {
        if self.cache.is_some() {
            let parses = download.parses();
            if !parses {
                download.fresh_until = 0;
            }
            if parses || !download.is_page() {
                self.store(address, &download);
            }
        }
        download.into()
    }

    fn revalidate(&self, address: &str, mut cached: Download) -> Result<Retrieved, Failure> {
        let now = freshness::now();
        if !self.refreshes && now < cached.fresh_until {
            return Ok(from_cache(cached, None));
        }
        let outcome = if !self.refreshes && now < cached.retry_at {
            let seconds = cached.retry_at - now;
            Err(Failure::Unreachable(format!(
                "the server has asked for a wait of {seconds} s more"
            )))
        } else {
            self.download(address, Some(&cached), Instant::now())
        };
        let reason = match outcome {
            Ok(Answer::Unchanged(current)) => {
                self.store(address, &current);
                return Ok(from_cache(current, None));
            }
            Ok(Answer::New(new)) if new.parses() || !cached.parses() => {
                return Ok(self.keep(address, new));
            }
            Ok(Answer::New(new)) if new.is_page() => {
                "the server sent an HTML page in its place".to_owned()
            }
            Ok(Answer::New(_)) => "what the server sent does not parse".to_owned(),
            Err(Failure::Busy { reason, seconds }) => {
                cached.retry_at = now + seconds.min(LONGEST_PAUSE);
                self.store(address, &cached);
                reason
            }
            Err(Failure::Unreachable(reason)) => reason,
            Err(Failure::Forbidden(_)) => return Ok(from_cache(cached, None)),
            Err(refused) => return Err(refused),
        };
        if cached.must_revalidate {
            return Err(Failure::Refused(format!(
                "{reason}, and it allows the cached copy only for working offline"
            )));
        }
        Ok(from_cache(cached, Some(reason)))
    }
}

enum Failure {
    /// No answer that says anything about the document, so a cached copy still serves.
    Unreachable(String),
    /// The same, with a `Retry-After`.
    Busy {
        reason: String,
        seconds: u64,
    },
    Forbidden(String),
    Refused(String),
}

impl From<Download> for Retrieved {
    fn from(download: Download) -> Self {
        Self {
            final_uri: Some(download.final_uri),
            media_type: download.media_type,
            ..Self::new(Body::Bytes(download.body))
        }
    }
}

fn from_cache(download: Download, stale_because: Option<String>) -> Retrieved {
    Retrieved {
        is_cached: true,
        stale_because,
        ..download.into()
    }
}

impl Retriever for HttpRetriever {
    fn retrieve(&self, request: &Request<'_>) -> Result<Retrieved, RetrieveError> {
        let cached = self
            .cache
            .as_ref()
            .and_then(|cache| cache.load(request.uri));
        let outcome = match cached {
            Some(cached) if request.offline => Ok(from_cache(cached, None)),
            None if request.offline => Err(Failure::Unreachable(
                "it is not cached, and the network is off".to_owned(),
            )),
            Some(cached) if !cached.no_store => self.revalidate(request.uri, cached),
            _ => self.first_download(request.uri),
        };
        outcome.map_err(|failure| match failure {
            Failure::Forbidden(host) => RetrieveError::HostNotAllowed(host),
            Failure::Unreachable(reason)
            | Failure::Busy { reason, .. }
            | Failure::Refused(reason) => RetrieveError::Failed(reason),
        })
    }
}
