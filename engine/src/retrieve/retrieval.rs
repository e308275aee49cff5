//! An engine's retrievers, media types and URI maps, and how they work together.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::media_type::{BUILT_IN, ContentType, Parser, built_in_syntax, is_page};
use super::{Body, FileRetriever, MediaType, Request, RetrieveError, Retriever};
use crate::diagnostic::{Cause, Diagnostic};
use crate::document::{Strictness, Syntax};
use crate::options::Options;
use crate::source::{Origin, Source};
use crate::uri;

/// Identifiers often leave the extension out.
const EXTENSIONS: [&str; 6] = ["", ".json", ".schema.json", ".yaml", ".yml", ".schema.yaml"];

#[derive(Clone, Default)]
pub(crate) struct Retrieval {
    retrievers: Vec<(String, Arc<dyn Retriever>)>,
    media_types: Vec<(String, Parser)>,
    maps: Vec<(String, PathBuf)>,
}

impl Retrieval {
    pub(crate) fn standard() -> Self {
        let media_types = BUILT_IN
            .map(|(name, syntax)| (name.to_owned(), Parser::BuiltIn(syntax)))
            .into();
        let mut retrieval = Self {
            media_types,
            ..Self::default()
        };
        retrieval.set_retriever("file", Some(Arc::new(FileRetriever)));
        #[cfg(feature = "http")]
        {
            let http = Arc::new(super::HttpRetriever::new());
            retrieval.set_retriever("http", Some(http.clone()));
            retrieval.set_retriever("https", Some(http));
        }
        retrieval
    }

    pub(crate) fn set_retriever(&mut self, scheme: &str, retriever: Option<Arc<dyn Retriever>>) {
        self.retrievers
            .retain(|(other, _)| !other.eq_ignore_ascii_case(scheme));
        self.retrievers
            .extend(retriever.map(|retriever| (scheme.to_ascii_lowercase(), retriever)));
    }

    pub(crate) fn set_media_type(&mut self, name: &str, media_type: Option<Arc<dyn MediaType>>) {
        self.media_types
            .retain(|(other, _)| !other.eq_ignore_ascii_case(name));
        self.media_types
            .extend(media_type.map(|it| (name.to_ascii_lowercase(), Parser::Custom(it))));
    }

    pub(crate) fn map(&mut self, prefix: &str, folder: PathBuf) {
        self.maps.push((
            uri::normalize(&uri::without_login(prefix)).unwrap_or_else(|| prefix.to_owned()),
            folder,
        ));
        self.maps
            .sort_by_key(|(prefix, _)| std::cmp::Reverse(prefix.len()));
    }

    /// `None` if no prefix matches. Otherwise the folders alone answer, the longest prefix first.
    pub(crate) fn read_mapped(
        &self,
        target: &str,
        options: &Options,
    ) -> Option<Result<Source, Diagnostic>> {
        let mut missing = None;
        for (prefix, folder) in &self.maps {
            let Some(rest) = target.strip_prefix(prefix.as_str()) else {
                continue;
            };
            // A prefix that ends inside a segment may match another folder or host by chance.
            let owns_target =
                prefix.ends_with(['/', ':']) || rest.is_empty() || rest.starts_with(['/', '?']);
            let rest = uri::decode(
                rest.split('?')
                    .next()
                    .unwrap_or(rest)
                    .trim_start_matches('/'),
            )
            .into_owned();
            if !Path::new(&rest)
                .components()
                .all(|part| matches!(part, Component::Normal(_)))
            {
                return Some(Err(unavailable(
                    target,
                    "its path leads out of the folder that it is mapped to",
                )));
            }
            let file = uri::from_path(if rest.is_empty() {
                folder.clone()
            } else {
                folder.join(rest)
            });
            match self.read_file_like(&file, options).transpose() {
                Some(found) => {
                    return Some(found.map(|source| Source {
                        uri: target.to_owned(),
                        origin: Origin::Mapped,
                        ..source
                    }));
                }
                None => missing = missing.or(owns_target.then_some(file)),
            }
        }
        missing.map(|file| {
            Err(unavailable(
                target,
                &format!(
                    "it is mapped to {}, which does not exist",
                    uri::readable(&file)
                ),
            ))
        })
    }

    /// The file with this URI, or with a usual extension added.
    pub(crate) fn read_file_like(
        &self,
        file: &str,
        options: &Options,
    ) -> Result<Option<Source>, Diagnostic> {
        let extensions = if Syntax::of_path(file).is_some() {
            &EXTENSIONS[..1]
        } else {
            &EXTENSIONS
        };
        for candidate in extensions
            .iter()
            .map(|extension| format!("{file}{extension}"))
        {
            match self.attempt(&candidate, options) {
                Ok(read) => return read.map(Some),
                Err(RetrieveError::NotFound) => {}
                Err(_) if uri::to_path(&candidate).is_some_and(|path| path.is_dir()) => {}
                Err(error) => return Err(unavailable(&candidate, &error.to_string())),
            }
        }
        Ok(None)
    }

    pub(crate) fn read(&self, target: &str, options: &Options) -> Result<Source, Diagnostic> {
        self.attempt(target, options).map_err(|error| {
            let failure = unavailable(target, &error.to_string());
            match error {
                RetrieveError::HostNotAllowed(host) => Diagnostic {
                    cause: Cause::HostNotAllowed(host),
                    ..failure
                },
                _ => failure,
            }
        })?
    }

    /// A local file as it is written.
    pub(crate) fn read_text(&self, file: &str) -> Result<String, Diagnostic> {
        let mut retrievers = self.retrievers.iter();
        let Some((_, retriever)) = retrievers.find(|(scheme, _)| scheme == "file") else {
            return Err(unavailable(file, "file: URIs cannot be retrieved"));
        };
        let retrieved = retriever.retrieve(&Request {
            uri: file,
            offline: true,
        });
        match retrieved
            .map_err(|error| unavailable(file, &error.to_string()))?
            .body
        {
            Body::Document(document) => Ok(document.text().to_owned()),
            Body::Bytes(bytes) => {
                String::from_utf8(bytes).map_err(|_| unavailable(file, "it is not text in UTF-8"))
            }
        }
    }

    /// The outer error is the retriever's; the inner one is about what it returned.
    fn attempt(
        &self,
        target: &str,
        options: &Options,
    ) -> Result<Result<Source, Diagnostic>, RetrieveError> {
        let scheme = uri::scheme(target).unwrap_or_default();
        let Some((_, retriever)) = self
            .retrievers
            .iter()
            .find(|(handled, _)| handled == scheme)
        else {
            return Err(RetrieveError::Failed(format!(
                "no schema has that identifier, and {scheme}: URIs cannot be retrieved"
            )));
        };
        let retrieved = retriever.retrieve(&Request {
            uri: target,
            offline: options.offline,
        })?;
        let final_uri = retrieved.final_uri.as_deref().unwrap_or(target);
        let base =
            uri::without_login(&uri::normalize(final_uri).unwrap_or_else(|| target.to_owned()));
        let redirected_fragment = final_uri.split_once('#').map(|(_, it)| it.to_owned());
        if uri::is_file(&base) && !uri::is_file(target) {
            return Err(RetrieveError::Failed(format!(
                "it redirects to {base}, and only local files may read file: URIs"
            )));
        }
        let content_type = retrieved.media_type.as_deref().map(ContentType);
        let parameter = |name| {
            content_type
                .as_ref()
                .and_then(|content_type| content_type.parameter(name))
        };
        let document = match retrieved.body {
            Body::Document(document) => Ok(document),
            Body::Bytes(bytes) => {
                let parser = self
                    .parser(&base, content_type.as_ref(), &bytes, options)
                    .map_err(RetrieveError::Failed)?;
                parser
                    .parse(&base, bytes, parameter("charset"), options.json)
                    .map(Arc::new)
            }
        };
        let origin = if uri::is_file(target) {
            Origin::File
        } else if retrieved.is_cached {
            Origin::Cached
        } else {
            Origin::Fetched
        };
        Ok(document.map(|document| Source {
            supplied_dialect: parameter("schema").map(str::to_owned),
            profiles: parameter("profile").map(str::to_owned),
            redirected_fragment,
            stale_because: retrieved.stale_because,
            ..Source::new(&base, origin, document)
        }))
    }

    fn parser(
        &self,
        uri: &str,
        content_type: Option<&ContentType<'_>>,
        bytes: &[u8],
        options: &Options,
    ) -> Result<Parser, String> {
        let essence = content_type.map(ContentType::essence).unwrap_or_default();
        if let Some((_, parser)) = self.media_types.iter().find(|(name, _)| *name == essence) {
            return Ok(parser.clone());
        }
        if is_page(&essence, bytes) && !uri::is_file(uri) {
            return Err(
                "it is an HTML page, not a schema; use the address of the raw file".to_owned(),
            );
        }
        let is_generic = [
            "",
            "text/html",
            "text/plain",
            "application/octet-stream",
            "binary/octet-stream",
        ]
        .contains(&&*essence)
            || essence.ends_with("json")
            || essence.ends_with("yaml");
        let was_removed = BUILT_IN.iter().any(|(name, _)| *name == essence);
        if !is_generic
            || was_removed
            || options.media_types == Strictness::Strict && !uri::is_file(uri)
        {
            let served = if essence.is_empty() {
                "no media type"
            } else {
                &essence
            };
            return Err(format!(
                "it is served with {served}, which is not accepted for a schema"
            ));
        }
        let name = uri::short_name(uri.split('?').next().unwrap_or(uri)).to_lowercase();
        let by_name = self
            .media_types
            .iter()
            .find(|(_, it)| matches!(it, Parser::Custom(custom) if custom.matches_name(&name)));
        if let Some((_, custom)) = by_name {
            return Ok(custom.clone());
        }
        match built_in_syntax(&essence, uri) {
            syntax if syntax.holds_schemas() => Ok(Parser::BuiltIn(syntax)),
            syntax => Err(format!(
                "{} is read for instances only; write the schema in JSON or YAML",
                syntax.title()
            )),
        }
    }
}

fn unavailable(target: &str, reason: &str) -> Diagnostic {
    Diagnostic::error(
        Cause::Unavailable(uri::without_login(target)),
        format!("cannot read {}: {reason}", uri::readable(target)),
    )
}
