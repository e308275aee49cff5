//! How projects get documents from the web.

use std::collections::HashMap;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex};

use schemascope_engine::retrieve::{HttpRetriever, Request, RetrieveError, Retriever};
use schemascope_engine::uri;

use super::{FileId, Network, locked};

/// Clones share one cache, and are equal.
#[derive(Clone, Default)]
pub(crate) struct Web {
    pub(crate) http: HttpRetriever,
    /// The URIs with a login that analysis has asked for, each by the URI without it.
    asked_for: Arc<Mutex<HashMap<String, String>>>,
}

impl Web {
    pub(crate) fn new(http: &HttpRetriever, cache: &Path) -> Self {
        Self {
            http: http.clone().with_cache(cache),
            asked_for: Arc::default(),
        }
    }

    /// The URI to download a missing document by, with any login that its reference had.
    pub(crate) fn address_of(&self, missing: &FileId) -> String {
        let known = locked(&self.asked_for).get(missing.uri()).cloned();
        known.unwrap_or_else(|| missing.uri().to_owned())
    }

    pub(super) fn retriever(&self, network: Network) -> impl Retriever + use<> {
        let web = self.clone();
        move |request: &Request<'_>| {
            if network == Network::Direct {
                return web.http.retrieve(request);
            }
            let bare = uri::without_login(request.uri);
            if bare != request.uri {
                locked(&web.asked_for).insert(bare, request.uri.to_owned());
            }
            let mut request = *request;
            request.offline = true;
            let cached = web.http.retrieve(&request);
            cached.map_err(|_| RetrieveError::Failed("it has not been downloaded".to_owned()))
        }
    }
}

impl PartialEq for Web {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.asked_for, &other.asked_for)
    }
}

impl fmt::Debug for Web {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Web").finish_non_exhaustive()
    }
}
