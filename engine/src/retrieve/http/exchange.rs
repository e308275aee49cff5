//! One download: a request, and those that redirects lead to (RFC 9110).

use std::error::Error as _;
use std::time::Instant;

use reqwest::blocking::{Client, Response};
use reqwest::header::{
    ACCEPT, ACCEPT_ENCODING, CONTENT_TYPE, ETAG, HeaderMap, IF_MODIFIED_SINCE, IF_NONE_MATCH,
    LAST_MODIFIED, LOCATION,
};
use reqwest::{StatusCode, redirect};

use super::cache::Download;
use super::freshness::{self, Directives, header};
use super::{Failure, HttpRetriever, body};
use crate::uri;

const MAX_REDIRECTS: usize = 10;
const ACCEPTED: &str =
    "application/schema+json, application/json;q=0.9, application/yaml;q=0.8, */*;q=0.1";

pub(super) enum Answer {
    New(Download),
    /// The cached copy, with its new dates.
    Unchanged(Download),
}

/// Where the redirects so far have led.
struct Route {
    /// With any login.
    address: String,
    /// That of the last redirect that had one.
    fragment: Option<String>,
    /// The seconds for which all of the redirects hold.
    lifetime: u64,
    /// Whether it has gone from `https:` to `http:`.
    has_lost_encryption: bool,
}

impl Route {
    fn follow(
        &mut self,
        status: StatusCode,
        location: &str,
        headers: &HeaderMap,
    ) -> Result<(), Failure> {
        let next = uri::resolve(&self.address, location).unwrap_or_else(|| location.to_owned());
        if !uri::is_web(&next) {
            let next = uri::without_login(&next);
            return Err(Failure::Refused(format!(
                "it redirects to {next}, which is not a web address"
            )));
        }
        if let Some((_, fragment)) = location.split_once('#') {
            self.fragment = Some(fragment.to_owned());
        }
        let is_permanent = matches!(
            status,
            StatusCode::MOVED_PERMANENTLY | StatusCode::PERMANENT_REDIRECT
        );
        let by_default = if is_permanent { u64::MAX } else { 0 };
        self.lifetime = self
            .lifetime
            .min(Directives::of(headers).lifetime.unwrap_or(by_default));
        self.has_lost_encryption |= self.address.starts_with("https:") && next.starts_with("http:");
        let stays = uri::scheme(&next) == uri::scheme(&self.address)
            && uri::host(&next) == uri::host(&self.address);
        self.address = match uri::login_in(&self.address) {
            Some(login) if stays && uri::login_in(&next).is_none() => {
                next.replacen("://", &format!("://{}", &self.address[login]), 1)
            }
            _ => next,
        };
        Ok(())
    }

    /// `download` with what the last answer says of it. A 304 need not repeat anything.
    fn stamped(&self, mut download: Download, headers: &HeaderMap) -> Download {
        let directives = Directives::of(headers);
        download.final_uri = uri::without_login(&self.address);
        if let Some(fragment) = &self.fragment {
            download.final_uri += &format!("#{fragment}");
        }
        download.etag = header(headers, ETAG).or(download.etag);
        download.last_modified = header(headers, LAST_MODIFIED).or(download.last_modified);
        if let Some(lifetime) = directives.lifetime {
            download.lifetime = lifetime;
            download.must_revalidate = false;
        }
        download.must_revalidate |= directives.must_revalidate;
        download.no_store |= directives.no_store;
        let fresh_for = download
            .lifetime
            .saturating_sub(directives.age)
            .min(self.lifetime);
        download.fresh_until = if fresh_for == 0 {
            0
        } else {
            freshness::now().saturating_add(fresh_for)
        };
        download.retry_at = 0;
        download
    }
}

impl HttpRetriever {
    pub(super) fn download(
        &self,
        target: &str,
        cached: Option<&Download>,
        started: Instant,
    ) -> Result<Answer, Failure> {
        let mut route = Route {
            address: target.to_owned(),
            fragment: None,
            lifetime: u64::MAX,
            has_lost_encryption: false,
        };
        for _ in 0..=MAX_REDIRECTS {
            let here = uri::without_login(&route.address);
            let known = cached.filter(|it| uri::split_fragment(&it.final_uri).0 == here);
            let response = self.send(&route, known, started)?;
            let status = response.status();
            let headers = response.headers().clone();
            if status == StatusCode::NOT_MODIFIED
                && let Some(known) = known
            {
                return Ok(Answer::Unchanged(route.stamped(known.clone(), &headers)));
            } else if status.is_redirection()
                && let Some(location) = header(&headers, LOCATION)
            {
                route.follow(status, &location, &headers)?;
            } else if status.is_success() {
                let body = body::read(response, started.checked_add(self.timeout))?;
                let download = Download {
                    media_type: header(&headers, CONTENT_TYPE),
                    body: body.ok_or_else(|| self.timed_out())?,
                    ..Download::default()
                };
                return Ok(Answer::New(route.stamped(download, &headers)));
            } else {
                return Err(refusal(status, &headers));
            }
        }
        Err(Failure::Refused(format!(
            "it redirects more than the limit of {MAX_REDIRECTS} times"
        )))
    }

    fn send(
        &self,
        route: &Route,
        known: Option<&Download>,
        started: Instant,
    ) -> Result<Response, Failure> {
        let host = uri::host(&route.address).unwrap_or_default();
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
            .get(&route.address)
            .header(ACCEPT, ACCEPTED)
            .header(ACCEPT_ENCODING, "gzip")
            .timeout(remaining);
        if let Some(etag) = known.and_then(|it| it.etag.as_ref()) {
            request = request.header(IF_NONE_MATCH, etag);
        }
        if let Some(date) = known.and_then(|it| it.last_modified.as_ref()) {
            request = request.header(IF_MODIFIED_SINCE, date);
        }
        if !route.has_lost_encryption
            && let Some(headers) = self.headers.get(&host)
        {
            request = request.headers(headers.clone());
        }
        request
            .send()
            .map_err(|error| self.unreachable(&error.without_url()))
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

fn refusal(status: StatusCode, headers: &HeaderMap) -> Failure {
    let answer = format!("the server answered {status}");
    let may_pass = status.is_server_error()
        || matches!(
            status,
            StatusCode::REQUEST_TIMEOUT | StatusCode::TOO_MANY_REQUESTS
        );
    match freshness::wait(headers) {
        _ if !may_pass => Failure::Refused(answer),
        Some(seconds) => Failure::Busy {
            reason: format!("{answer}, and asks for a wait of {seconds} s"),
            seconds,
        },
        None => Failure::Unreachable(answer),
    }
}
