//! `http:` and `https:` retrieval, with redirects, limits and a cache.

use std::error::Error as _;
use std::io::Read;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use reqwest::blocking::{Client, Response};
use reqwest::header::{ACCEPT, CONTENT_TYPE, ETAG, HeaderName, IF_NONE_MATCH, LOCATION};
use reqwest::{StatusCode, redirect};

use super::cache::{Cache, Download};
use super::{Body, Request, RetrieveError, Retrieved, Retriever};
use crate::uri;

const MAX_REDIRECTS: usize = 10;
const MAX_BODY: u64 = 64 << 20;
const ACCEPTED: &str =
    "application/schema+json, application/json;q=0.9, application/yaml;q=0.8, */*;q=0.1";

type HostFilter = Arc<dyn Fn(&str) -> bool + Send + Sync>;

/// Fetches schemas from the web: within 30 seconds, 10 redirects and 64 MiB.
#[derive(Clone)]
pub struct HttpRetriever {
    client: Arc<OnceLock<Result<Client, String>>>,
    cache: Option<Cache>,
    allows_host: Option<HostFilter>,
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
            timeout: Duration::from_secs(30),
        }
    }

    /// Keeps downloads in a folder. They are checked by ETag, and used as they are when offline or
    /// when the host cannot be reached.
    #[must_use]
    pub fn with_cache(self, folder: impl Into<PathBuf>) -> Self {
        Self {
            cache: Some(Cache(folder.into())),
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

    fn client(&self) -> Result<&Client, Failure> {
        let client = self.client.get_or_init(|| {
            // Fails only if the program has chosen a provider, which then serves as well.
            #[allow(
                deprecated,
                reason = "ring lacks post-quantum key exchange, but spares every build aws-lc"
            )]
            let _ = rustls::crypto::ring::default_provider().install_default();
            let builder = || {
                let agent = concat!("schemascope/", env!("CARGO_PKG_VERSION"));
                Client::builder()
                    .redirect(redirect::Policy::none())
                    .user_agent(agent)
            };
            // A machine with no certificates can still use plain HTTP.
            builder()
                .build()
                .or_else(|_| builder().tls_certs_only([]).build())
                .map_err(|error| error.to_string())
        });
        client
            .as_ref()
            .map_err(|message| Failure::Unreachable(message.clone()))
    }

    /// `None` if the cached copy is still current.
    fn download(
        &self,
        target: &str,
        cached: Option<&Download>,
    ) -> Result<Option<Download>, Failure> {
        let started = Instant::now();
        let mut current = target.to_owned();
        for _ in 0..=MAX_REDIRECTS {
            let host = uri::host(&current).unwrap_or_default();
            if self
                .allows_host
                .as_ref()
                .is_some_and(|allows| !allows(&host))
            {
                return Err(Failure::Forbidden(host));
            }
            let remaining = self.timeout.saturating_sub(started.elapsed());
            let mut request = self
                .client()?
                .get(&current)
                .header(ACCEPT, ACCEPTED)
                .timeout(remaining);
            let etag = cached
                .filter(|cached| cached.final_uri == current)
                .and_then(|cached| cached.etag.as_ref());
            if let Some(etag) = etag {
                request = request.header(IF_NONE_MATCH, etag);
            }
            let response = request.send().map_err(|error| self.unreachable(&error))?;
            match (response.status(), header(&response, LOCATION)) {
                (StatusCode::NOT_MODIFIED, _) if etag.is_some() => return Ok(None),
                (status, Some(location)) if status.is_redirection() => {
                    current = uri::resolve(&current, &location).unwrap_or(location);
                    if !matches!(uri::scheme(&current), Some("http" | "https")) {
                        return Err(Failure::Refused(format!(
                            "it redirects to {current}, which is not a web address"
                        )));
                    }
                }
                (status, _) if status.is_success() => {
                    return self.read_body(response, current, started).map(Some);
                }
                (status, _) if status.is_server_error() => {
                    return Err(Failure::Unreachable(format!(
                        "the server answered {status}"
                    )));
                }
                (status, _) => {
                    return Err(Failure::Refused(format!("the server answered {status}")));
                }
            }
        }
        Err(Failure::Refused(format!(
            "it redirects more than the limit of {MAX_REDIRECTS} times"
        )))
    }

    fn read_body(
        &self,
        mut response: Response,
        final_uri: String,
        started: Instant,
    ) -> Result<Download, Failure> {
        let (media_type, etag) = (header(&response, CONTENT_TYPE), header(&response, ETAG));
        let mut body = Vec::new();
        let mut block = vec![0; 64 << 10];
        while response
            .content_length()
            .unwrap_or(0)
            .max(body.len() as u64)
            <= MAX_BODY
        {
            match response.read(&mut block) {
                Ok(0) => {
                    return Ok(Download {
                        final_uri,
                        media_type,
                        etag,
                        body,
                    });
                }
                _ if started.elapsed() >= self.timeout => return Err(self.timed_out()),
                Ok(count) => body.extend(&block[..count]),
                Err(error) => {
                    return Err(Failure::Unreachable(format!(
                        "the download broke off: {error}"
                    )));
                }
            }
        }
        Err(Failure::Refused(format!(
            "it is larger than the limit of {} MiB",
            MAX_BODY >> 20
        )))
    }

    fn timed_out(&self) -> Failure {
        Failure::Unreachable(format!("it timed out after {:?}", self.timeout))
    }

    fn unreachable(&self, error: &reqwest::Error) -> Failure {
        if error.is_timeout() {
            return self.timed_out();
        }
        let root_cause = std::iter::successors(error.source(), |&cause| cause.source()).last();
        Failure::Unreachable(format!(
            "the connection failed: {}",
            root_cause.unwrap_or(error)
        ))
    }
}

enum Failure {
    /// No answer that says anything about the document, so a cached copy still serves.
    Unreachable(String),
    Forbidden(String),
    Refused(String),
}

fn header(response: &Response, name: HeaderName) -> Option<String> {
    response
        .headers()
        .get(name)?
        .to_str()
        .ok()
        .map(str::to_owned)
}

impl Retriever for HttpRetriever {
    fn retrieve(&self, request: &Request<'_>) -> Result<Retrieved, RetrieveError> {
        let cached = self
            .cache
            .as_ref()
            .and_then(|cache| cache.load(request.uri));
        let outcome = if request.offline {
            Err(Failure::Unreachable(
                "it is not cached, and the network is off".to_owned(),
            ))
        } else {
            self.download(request.uri, cached.as_ref())
        };
        let (download, is_cached) = match (outcome, cached) {
            (Ok(Some(fresh)), _) => {
                if let Some(cache) = &self.cache {
                    cache.store(request.uri, &fresh);
                }
                (fresh, false)
            }
            (Err(Failure::Refused(reason)), _) | (Err(Failure::Unreachable(reason)), None) => {
                return Err(RetrieveError::Failed(reason));
            }
            (_, Some(cached)) => (cached, true),
            (Err(Failure::Forbidden(host)), None) => {
                return Err(RetrieveError::HostNotAllowed(host));
            }
            (Ok(None), None) => {
                return Err(RetrieveError::Failed(
                    "the server sent no content".to_owned(),
                ));
            }
        };
        let Download {
            final_uri,
            media_type,
            body,
            ..
        } = download;
        Ok(Retrieved {
            body: Body::Bytes(body),
            final_uri: Some(final_uri),
            media_type,
            is_cached,
        })
    }
}
