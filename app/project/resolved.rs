//! The schemas that the user gives with `--resolve`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use schemascope_engine::{Cause, Diagnostic, Document};

use super::{Contents, FileId, Kind, Reader, documents_under, is_general, is_named_as_schema};

/// They are registered before any project's own.
#[derive(Clone, Default)]
pub(crate) struct Resolved {
    paths: Vec<PathBuf>,
    pub(super) schemas: Vec<(FileId, Arc<Document>)>,
}

impl Resolved {
    pub(crate) fn add(&mut self, reader: &Reader, path: PathBuf) -> Result<(), Diagnostic> {
        self.schemas.extend(schemas_at(reader, &path)?);
        self.paths.push(path);
        Ok(())
    }

    /// The same paths in another storage. A schema that it has no version of, such as one that git
    /// ignores, stays as it is. One that cannot be read there is left for its users to miss.
    pub(super) fn read_again(&self, reader: &Reader) -> Self {
        let mut schemas = Vec::new();
        for path in &self.paths {
            schemas.extend(schemas_at(reader, path).unwrap_or_default());
        }
        for (file, document) in &self.schemas {
            if reader.exists(file) {
                continue;
            }
            let own = identifier(document);
            let has_moved = own.is_some() && schemas.iter().any(|(_, it)| identifier(it) == own);
            if !has_moved {
                schemas.push((file.clone(), document.clone()));
            }
        }
        Self {
            paths: self.paths.clone(),
            schemas,
        }
    }
}

fn identifier(document: &Document) -> Option<&str> {
    document
        .root()
        .get("$id")
        .or(document.root().get("id"))?
        .as_str()
}

/// The file itself, or those in its folder that have an identifier.
fn schemas_at(reader: &Reader, path: &Path) -> Result<Vec<(FileId, Arc<Document>)>, Diagnostic> {
    if !path.is_dir() {
        let file = FileId::of(path);
        return Ok(vec![(file.clone(), reader.document(&file)?)]);
    }
    let mut schemas = Vec::new();
    for found in documents_under(&*reader.storage, path, &Contents::default()) {
        let file = FileId::of(&found?);
        if !is_general(reader.syntax(&file)) {
            continue;
        }
        let is_schema = reader.facts(&file).kind == Kind::Schema;
        let document = match reader.document(&file) {
            Ok(document) => document,
            // A folder may hold instances too, and broken ones.
            Err(fault) if fault.cause == Cause::Syntax && !is_named_as_schema(&file.name()) => {
                continue;
            }
            Err(fault) => return Err(fault),
        };
        let root = document.root();
        let declares_inside = root.get("id").is_some() || document.text().contains("$id");
        if root.get("$id").is_some() || is_schema && declares_inside {
            schemas.push((file, document));
        }
    }
    Ok(schemas)
}
