//! Reading our own files, each of which is a JSON object with a `version`.

use std::path::Path;

use schemascope_engine::document::Strictness;
use schemascope_engine::{Cause, Diagnostic, Place, uri};
use serde::de::DeserializeOwned;

/// Why such a file cannot be used.
#[derive(Debug)]
pub(crate) enum Unreadable {
    Missing,
    /// It is damaged, or a later release wrote it.
    Unusable(Diagnostic),
}

pub(crate) fn read_versioned<T: DeserializeOwned>(path: &Path, newest: i64) -> Result<T, Unreadable> {
    if !path.exists() {
        return Err(Unreadable::Missing);
    }
    let document = super::read_document(path, Strictness::Lenient).map_err(Unreadable::Unusable)?;
    let version = document.root().get("version");
    let unusable = |message: String| {
        let place = Place::new(&uri::from_path(path), &document, version.unwrap_or(document.root()).focus_span());
        Unreadable::Unusable(Diagnostic::error(Cause::Malformed, message).at(place))
    };
    match version.and_then(|version| version.as_number()?.to_i64()) {
        None => Err(unusable("the file has no \"version\" number".to_owned())),
        Some(version) if version > newest => Err(unusable(format!(
            "a later release wrote this file: it has version {version}, and this one reads up to {newest}"
        ))),
        Some(_) => serde_json::from_value(document.root().into())
            .map_err(|error| unusable(format!("the file is damaged: {error}"))),
    }
}
