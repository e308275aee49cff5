//! The names of files, and of the schemas in them.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use schemascope_engine::description::BodyName;
use schemascope_engine::document::Syntax;
use schemascope_engine::uri;

use crate::text::Language;

/// A file's URI, which is also how the engine knows it.
#[derive(Clone)]
pub(crate) struct FileId {
    uri: Arc<str>,
    /// What it is compared by. On Windows, letter case makes no other file.
    key: Arc<str>,
}

impl PartialEq for FileId {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Eq for FileId {}

impl Ord for FileId {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key.cmp(&other.key)
    }
}

impl PartialOrd for FileId {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for FileId {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.key.hash(hasher);
    }
}

impl fmt::Debug for FileId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.uri)
    }
}

impl FileId {
    pub(crate) fn new(uri: &str) -> Self {
        let uri: Arc<str> = uri.into();
        let key = if cfg!(windows) && uri.starts_with("file:") {
            uri::decode(&uri).to_lowercase().into()
        } else {
            uri.clone()
        };
        Self { uri, key }
    }

    pub(crate) fn of(path: &Path) -> Self {
        Self::new(&uri::from_path(path))
    }

    pub(crate) fn uri(&self) -> &str {
        &self.uri
    }

    pub(crate) fn path(&self) -> Option<PathBuf> {
        uri::to_path(&self.uri)
    }

    pub(crate) fn is_local(&self) -> bool {
        self.uri.starts_with("file:")
    }

    pub(crate) fn name(&self) -> String {
        uri::short_name(&self.uri)
    }

    /// Its name without `.json` or `.schema.json`.
    pub(crate) fn stem(&self) -> String {
        let name = self.name();
        let stem = name.rsplit_once('.').map_or(&*name, |(stem, _)| stem);
        stem.trim_end_matches(".schema").to_owned()
    }

    /// The way to it from a folder that it lies in, with slashes.
    pub(crate) fn path_from(&self, folder: &Self) -> Option<String> {
        if !self.is_within(folder) {
            return None;
        }
        let depth = folder.uri.trim_end_matches('/').split('/').count();
        let rest = self.uri.splitn(depth + 1, '/').nth(depth)?;
        Some(uri::decode(rest).into_owned())
    }

    /// Whether it is that folder, or lies below it.
    pub(crate) fn is_within(&self, folder: &Self) -> bool {
        let rest = self.key.strip_prefix(folder.key.trim_end_matches('/'));
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    }

    /// Sorts as a folder is listed: by name, with a folder's own files before its subfolders.
    pub(crate) fn listing_order(&self) -> (Vec<String>, String) {
        let folder = self.uri.rsplit_once('/').map_or("", |(folder, _)| folder);
        let names = folder.split('/').map(|name| uri::decode(name).into_owned());
        (names.collect(), self.name())
    }

    /// By its name alone. A project can say otherwise.
    pub(crate) fn language(&self) -> Language {
        if self.uri.ends_with(".rhai") {
            return Language::Rhai;
        }
        Language::of(Syntax::of_path(self.uri()).unwrap_or_default())
    }
}

/// A schema: a document, or a part of one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Target {
    pub(crate) file: FileId,
    /// A JSON Pointer or an anchor as a URI has it, the name of a [body](Self::body), or nothing.
    pub(crate) fragment: String,
}

impl Target {
    pub(crate) fn whole(file: FileId) -> Self {
        Self {
            file,
            fragment: String::new(),
        }
    }

    pub(crate) fn of_uri(address: &str) -> Self {
        let (document, fragment) = uri::split_fragment(address);
        Self {
            file: FileId::new(document),
            fragment: fragment.to_owned(),
        }
    }

    /// What a URI reference in a document with this base names.
    pub(crate) fn resolved(base: &str, written: &str) -> Option<Self> {
        let (address, fragment) = uri::split_fragment(written);
        let document = uri::resolve(base, &address.replace('\\', "/"))?;
        Some(Self {
            file: FileId::new(&document),
            fragment: fragment.to_owned(),
        })
    }

    pub(crate) fn uri(&self) -> String {
        format!("{}#{}", self.file.uri(), self.fragment)
    }

    /// How a file refers to it.
    pub(crate) fn written_in(&self, referrer: &FileId) -> String {
        let relative = uri::relative(referrer.uri(), self.file.uri());
        self.after(relative.unwrap_or_else(|| self.file.uri().to_owned()))
    }

    /// The request or response whose schema it is, if it is named by that.
    pub(crate) fn body(&self) -> Option<BodyName> {
        BodyName::parse(&uri::decode(&self.fragment))
    }

    /// The schema of a request or a response in a description.
    pub(crate) fn of_body(description: &FileId, body: &BodyName) -> Self {
        Self {
            file: description.clone(),
            fragment: body.to_string().replace('%', "%25"),
        }
    }

    /// `order.schema.json#/$defs/card`.
    pub(crate) fn name(&self) -> String {
        self.after(self.file.name())
    }

    fn after(&self, document: String) -> String {
        if self.fragment.is_empty() {
            document
        } else {
            format!("{document}#{}", self.fragment)
        }
    }
}
