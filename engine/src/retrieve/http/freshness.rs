//! What an answer's headers allow a cache to do (RFC 9111).

use std::time::SystemTime;

use reqwest::header::{AGE, CACHE_CONTROL, DATE, EXPIRES, HeaderMap, HeaderName, RETRY_AFTER};

/// Seconds since 1970.
pub(super) fn now() -> u64 {
    seconds(SystemTime::now())
}

fn seconds(time: SystemTime) -> u64 {
    time.duration_since(SystemTime::UNIX_EPOCH)
        .map_or(0, |it| it.as_secs())
}

pub(super) fn header(headers: &HeaderMap, name: HeaderName) -> Option<String> {
    Some(headers.get(name)?.to_str().ok()?.trim().to_owned())
}

fn date(headers: &HeaderMap, name: HeaderName) -> Option<u64> {
    httpdate::parse_http_date(&header(headers, name)?)
        .ok()
        .map(seconds)
}

/// The seconds until a date, by the server's own clock if it gave that.
fn until(headers: &HeaderMap, name: HeaderName) -> Option<u64> {
    Some(date(headers, name)?.saturating_sub(date(headers, DATE).unwrap_or_else(now)))
}

/// The seconds that `Retry-After` asks for.
pub(super) fn wait(headers: &HeaderMap) -> Option<u64> {
    header(headers, RETRY_AFTER)?
        .parse()
        .ok()
        .or_else(|| until(headers, RETRY_AFTER))
}

#[derive(Default)]
pub(super) struct Directives {
    /// For how many seconds it is fresh, if the server says. None is guessed.
    pub(super) lifetime: Option<u64>,
    /// How many of them it has spent in other caches.
    pub(super) age: u64,
    pub(super) no_store: bool,
    pub(super) must_revalidate: bool,
}

impl Directives {
    pub(super) fn of(headers: &HeaderMap) -> Self {
        let age = header(headers, AGE).and_then(|it| it.parse().ok());
        let mut directives = Self {
            age: age.unwrap_or(0),
            ..Self::default()
        };
        let lists = headers
            .get_all(CACHE_CONTROL)
            .iter()
            .filter_map(|it| it.to_str().ok());
        for directive in lists.flat_map(|list| list.split(',')) {
            let (name, value) = directive.split_once('=').unwrap_or((directive, ""));
            match name.trim().to_ascii_lowercase().as_str() {
                "max-age" => {
                    directives.shorten_to(value.trim().trim_matches('"').parse().unwrap_or(0))
                }
                "no-cache" => directives.shorten_to(0),
                "no-store" => {
                    directives.shorten_to(0);
                    directives.no_store = true;
                }
                "must-revalidate" => directives.must_revalidate = true,
                _ => {}
            }
        }
        if directives.lifetime.is_none() && headers.contains_key(EXPIRES) {
            directives.shorten_to(until(headers, EXPIRES).unwrap_or(0));
        }
        directives
    }

    fn shorten_to(&mut self, seconds: u64) {
        self.lifetime = Some(self.lifetime.map_or(seconds, |known| known.min(seconds)));
    }
}
