//! Reading our own files, each of which is a JSON object with a `version`.

use std::path::Path;

use schemascope_engine::document::{Member, Strictness};
use schemascope_engine::{Cause, Diagnostic, Place, Value, uri};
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
    let (root, version) = (document.root(), document.root().get("version"));
    let unusable = |at: Option<Value<'_>>, message: String| {
        let place = Place::new(
            &uri::from_path(path),
            &document,
            at.unwrap_or(root).focus_span(),
        );
        Unreadable::Unusable(Diagnostic::error(Cause::Malformed, message).at(place))
    };
    let Some(number) = version.and_then(|version| version.as_number()?.to_i64()) else {
        return Err(unusable(
            version,
            "the file has no \"version\" number".to_owned(),
        ));
    };
    if number > newest {
        let message = format!(
            "a later release wrote this file: it has version {number}, and this one reads up to {newest}"
        );
        return Err(unusable(version, message));
    }
    let read = |members: &mut dyn Iterator<Item = Member<'_>>| {
        let fields = members.map(|member| {
            (
                member.name().to_owned(),
                serde_json::Value::from(member.value()),
            )
        });
        serde_json::from_value::<T>(
            fields
                .chain([("version".to_owned(), number.into())])
                .collect(),
        )
        .map_err(|it| it.to_string())
    };
    read(&mut root.members()).map_err(|error| {
        // The field at fault is the one that gives the same error alone.
        match root.members().find(|&it| {
            it.name() != "version" && read(&mut std::iter::once(it)).err().as_ref() == Some(&error)
        }) {
            Some(field) => unusable(
                Some(field.value()),
                format!("\"{}\" cannot be used: {error}", field.name()),
            ),
            None => unusable(None, format!("the file is damaged: {error}")),
        }
    })
}
