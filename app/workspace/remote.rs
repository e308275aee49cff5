//! Downloads. Analysis reads only the cache, so it never waits for a host, and only this module
//! contacts one.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use schemascope_engine::retrieve::{Request, RetrieveError, Retriever};
use schemascope_engine::uri;

use super::{Home, Workspace};
use crate::project::{FileId, Web};
use crate::text::{Buffer, Version};

/// A reference must stand this long before it is fetched, so that typing one does not request each
/// prefix.
const SETTLED_AFTER: Duration = Duration::from_millis(700);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Download {
    Due(Instant),
    Running,
    Done,
    /// This host, the URI's own or a redirect's, has not been allowed.
    Forbidden(String),
    Failed(String),
}

pub(crate) struct Downloads {
    pub(super) web: Web,
    /// Each web URI that analysis missed, or that was refreshed.
    pub(crate) states: BTreeMap<FileId, Download>,
    /// Changes whenever the cache may have.
    pub(crate) version: Version,
}

impl Downloads {
    pub(super) fn new(web: Web) -> Self {
        Self {
            web,
            states: BTreeMap::new(),
            version: Version::default(),
        }
    }
}

impl Workspace {
    /// Takes note of the URIs that the latest analysis did not find in the cache.
    pub(crate) fn want_remote(&mut self, missing: &[FileId]) {
        self.remote.states.retain(|id, state| {
            missing.contains(id) || matches!(state, Download::Running | Download::Done)
        });
        for id in missing {
            self.remote
                .states
                .entry(id.clone())
                .or_insert_with(|| Download::Due(Instant::now() + SETTLED_AFTER));
        }
    }

    pub(crate) fn allow_host(&mut self, host: String) {
        self.settings.allowed_hosts.insert(host);
        self.settings.offline = false;
        for it in self
            .remote
            .states
            .values_mut()
            .filter(|it| matches!(it, Download::Forbidden(_)))
        {
            *it = Download::Due(Instant::now());
        }
    }

    pub(crate) fn refresh_remote(&mut self, cached: impl IntoIterator<Item = FileId>) {
        let known: Vec<FileId> = self.remote.states.keys().cloned().chain(cached).collect();
        self.remote.states.extend(
            known
                .into_iter()
                .map(|id| (id, Download::Due(Instant::now()))),
        );
    }

    /// Returns how long until the next is due.
    pub(super) fn start_due_downloads(&mut self) -> Option<Duration> {
        let mut next = None;
        for (id, state) in &mut self.remote.states {
            let Download::Due(due) = *state else { continue };
            let host = uri::host(id.uri()).unwrap_or_default();
            match due.checked_duration_since(Instant::now()) {
                _ if !self.settings.allowed_hosts.contains(&host) => {
                    *state = Download::Forbidden(host)
                }
                _ if self.settings.offline => {}
                Some(left) => next = Some(left.min(next.unwrap_or(left))),
                None => {
                    *state = Download::Running;
                    let allowed = self.settings.allowed_hosts.clone();
                    let address = self.remote.web.address_of(id);
                    let id = id.clone();
                    // A copy is only fetched again when the user asks.
                    let web = self
                        .remote
                        .web
                        .http
                        .clone()
                        .refreshing()
                        .with_host_filter(move |host| allowed.contains(host));
                    self.background.apart(
                        move || {
                            web.retrieve(&Request::new(&address))
                                .map(|it| it.stale_because)
                        },
                        |workspace, fetched| workspace.downloaded(id, fetched),
                    );
                }
            }
        }
        next
    }

    fn downloaded(&mut self, id: FileId, fetched: Result<Option<String>, RetrieveError>) {
        let state = match fetched {
            Ok(None) => Download::Done,
            Ok(Some(reason)) => {
                self.fail(format!(
                    "The earlier copy of {} is kept, because {reason}.",
                    id.name()
                ));
                Download::Done
            }
            Err(RetrieveError::HostNotAllowed(host)) => Download::Forbidden(host),
            Err(other) => Download::Failed(other.to_string()),
        };
        self.remote.states.insert(id, state);
        self.remote.version = Version::fresh();
        self.touch();
    }

    /// Brings an open remote document up to date with what analysis read.
    pub(crate) fn update_remote(&mut self, id: &FileId, text: &str) {
        let open = self
            .files
            .get_mut(id)
            .filter(|file| file.home == Home::Remote)
            .and_then(|file| file.open.as_mut());
        if let Some(open) = open.filter(|open| open.buffer.rope() != text) {
            open.buffer = Buffer::new(text.into(), open.buffer.language());
        }
    }
}
