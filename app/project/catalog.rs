//! Catalogs in SchemaStore's format, which pair file names with schemas.

use std::path::Path;
use std::sync::Arc;

use schemascope_engine::document::{Encoding, Strictness, Syntax};
use schemascope_engine::retrieve::{Body, Request, Retriever};
use schemascope_engine::{Cause, Diagnostic, Document, Place, Value};

use super::globs::Lists;
use super::storage::Stamp;
use super::{FileId, Network, Project, Target, locked};
use crate::files;

pub(super) struct Catalog {
    made_from: (FileId, Stamp, Network),
    entries: Result<Entries, Diagnostic>,
}

struct Entries {
    patterns: Lists,
    /// One for each list of patterns.
    schemas: Vec<Target>,
}

impl Catalog {
    pub(super) fn schema_for(&self, file: &Path) -> Result<Option<Target>, &Diagnostic> {
        let entries = self.entries.as_ref()?;
        Ok(entries
            .patterns
            .first_match(file)
            .map(|index| entries.schemas[index].clone()))
    }
}

impl Project {
    pub(crate) fn catalog_file(&self) -> Option<FileId> {
        let written = self.choices.overrides.catalog.as_ref().or(self
            .contents
            .config
            .catalog
            .as_ref())?;
        Some(Target::resolved(self.contents.config_file().uri(), written)?.file)
    }

    /// Why the catalog cannot be used.
    pub(crate) fn catalog_fault(&self) -> Option<Diagnostic> {
        self.catalog()?.entries.as_ref().err().cloned()
    }

    pub(super) fn catalog(&self) -> Option<Arc<Catalog>> {
        let file = self.catalog_file()?;
        let made_from = (
            file.clone(),
            self.reader.storage.stamp(&file),
            self.choices.network,
        );
        let mut slot = locked(&self.cache.catalog);
        slot.take_if(|known| known.made_from != made_from);
        let read = || {
            let entries = self
                .read_catalog(&file)
                .and_then(|document| entries(&file, &document));
            Arc::new(Catalog { made_from, entries })
        };
        Some(slot.get_or_insert_with(read).clone())
    }

    fn read_catalog(&self, file: &FileId) -> Result<Arc<Document>, Diagnostic> {
        if file.is_local() {
            return self.reader.document(file);
        }
        let mut request = Request::new(file.uri());
        request.offline = self.environment.engine.options().offline;
        let retrieved = self
            .choices
            .web
            .retriever(self.choices.network)
            .retrieve(&request)
            .map_err(|error| {
                let message = format!(
                    "cannot read the catalog {}: {error}",
                    schemascope_engine::uri::without_login(file.uri())
                );
                Diagnostic::error(Cause::Unavailable(file.uri().to_owned()), message)
            })?;
        let bytes = match retrieved.body {
            Body::Bytes(bytes) => bytes,
            _ => Vec::new(),
        };
        let encoding = Encoding::detect(&bytes);
        let text = files::decode(file.uri(), bytes, encoding)?;
        match Syntax::Json.parse(&*text, Strictness::Lenient) {
            Ok(document) => Ok(Arc::new(document)),
            Err(error) => Err(files::syntax_error(file.uri(), &text, &error)),
        }
    }
}

fn entries(file: &FileId, document: &Document) -> Result<Entries, Diagnostic> {
    let fault = |value: Value<'_>, message: &str| {
        Diagnostic::error(Cause::Malformed, message).at(Place::new(
            file.uri(),
            document,
            value.focus_span(),
        ))
    };
    let root = document.root();
    let Some(listed) = root.get("schemas").filter(|value| value.is_array()) else {
        return Err(fault(
            root,
            "this is not a catalog: it needs a list of \"schemas\"",
        ));
    };
    let (mut lists, mut schemas) = (Vec::new(), Vec::new());
    for entry in listed.items() {
        let Some(patterns) = entry.get("fileMatch") else {
            continue;
        };
        if !patterns.is_array() {
            return Err(fault(patterns, "\"fileMatch\" must be a list of patterns"));
        }
        let url = entry.get("url").and_then(Value::as_str);
        let Some(schema) = url.and_then(|url| Target::resolved(file.uri(), url)) else {
            return Err(fault(entry, "an entry with \"fileMatch\" needs a \"url\""));
        };
        schemas.push(schema);
        lists.push(
            patterns
                .items()
                .filter_map(Value::as_str)
                .map(in_any_folder)
                .collect::<Vec<_>>(),
        );
    }
    Ok(Entries {
        patterns: Lists::new(lists.iter().map(Vec::as_slice)),
        schemas,
    })
}

fn in_any_folder(pattern: &str) -> String {
    let (sign, pattern) = match pattern.strip_prefix('!') {
        Some(negated) => ("!", negated),
        None => ("", pattern),
    };
    let pattern = pattern
        .trim_start_matches("**/")
        .trim_start_matches("./")
        .trim_start_matches('/');
    format!("{sign}**/{pattern}")
}
