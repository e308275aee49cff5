//! Reading our own files, each of which is a JSON object with a `version`.

use std::path::Path;

use schemascope_engine::document::{Member, Strictness};
use schemascope_engine::{Cause, Diagnostic, Document, Place, Value, uri};
use serde::de::DeserializeOwned;

/// Why such a file cannot be used.
#[derive(Debug)]
pub(crate) enum Unreadable {
    Missing,
    /// It is damaged, or a later release wrote it.
    Unusable(Diagnostic),
}

pub(crate) fn read_versioned<T: DeserializeOwned>(
    path: &Path,
    newest: i64,
) -> Result<T, Unreadable> {
    if !path.exists() {
        return Err(Unreadable::Missing);
    }
    let document = super::read_document(path, Strictness::Lenient).map_err(Unreadable::Unusable)?;
    parse_versioned(&uri::from_path(path), &document, newest).map_err(Unreadable::Unusable)
}

pub(crate) fn parse_versioned<T: DeserializeOwned>(
    uri: &str,
    document: &Document,
    newest: i64,
) -> Result<T, Diagnostic> {
    let root = document.root();
    let fault = |at: Value<'_>, message: String| {
        Diagnostic::error(Cause::Malformed, message).at(Place::new(uri, document, at.focus_span()))
    };
    let stated = root.get("version").unwrap_or(root);
    let Some(version) = root.get("version").and_then(|it| it.as_number()?.to_i64()) else {
        return Err(fault(
            stated,
            "the file has no \"version\" number".to_owned(),
        ));
    };
    if version > newest {
        let message = format!(
            "a later release wrote this file: it has version {version}, and this one reads up \
             to {newest}"
        );
        return Err(fault(stated, message));
    }
    let error = match from_members(root.members(), version) {
        Ok(value) => return Ok(value),
        Err(error) => error,
    };
    // The field at fault is the one that gives the same error alone.
    for field in root.members() {
        if field.name() != "version"
            && from_members::<T>([field], version).is_err_and(|own| own == error)
        {
            let message = format!("\"{}\" cannot be used: {error}", field.name());
            return Err(fault(field.value(), message));
        }
    }
    Err(fault(root, format!("the file is damaged: {error}")))
}

fn from_members<'d, T: DeserializeOwned>(
    members: impl IntoIterator<Item = Member<'d>>,
    version: i64,
) -> Result<T, String> {
    let mut fields = serde_json::Map::new();
    for member in members {
        fields.insert(member.name().to_owned(), member.value().into());
    }
    fields.insert("version".to_owned(), version.into());
    serde_json::from_value(fields.into()).map_err(|error| error.to_string())
}
