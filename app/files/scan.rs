//! Finding the JSON and YAML files of a folder, and telling what each is for.

use std::path::{Path, PathBuf};

use schemascope_engine::Value;
use schemascope_engine::document::{Strictness, Syntax};
use schemascope_engine::openapi::Description;

const SKIPPED_FOLDERS: [&str; 2] = ["node_modules", "target"];

/// What a file is for.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Schema,
    Instance,
    Tests,
}

/// Every JSON, JSON Lines and YAML file below a folder, in order, and each folder that could not be read.
/// Hidden folders, build folders and links to folders are not entered.
pub(crate) fn documents_under(
    folder: &Path,
) -> impl Iterator<Item = Result<PathBuf, (PathBuf, std::io::Error)>> + use<> {
    walk(folder, |_| {})
}

/// Like [`documents_under`], and tells of each folder that it enters.
pub(crate) fn walk<F: FnMut(&Path)>(
    folder: &Path,
    mut entered: F,
) -> impl Iterator<Item = Result<PathBuf, (PathBuf, std::io::Error)>> + use<F> {
    let mut pending = vec![(folder.to_owned(), true)];
    std::iter::from_fn(move || {
        loop {
            let (path, is_folder) = pending.pop()?;
            if !is_folder {
                return Some(Ok(path));
            }
            entered(&path);
            let entries = match path.read_dir() {
                Ok(entries) => entries.flatten(),
                Err(error) => return Some(Err((path, error))),
            };
            let wanted = entries.filter_map(|entry| {
                let (name, is_folder) = (
                    entry.file_name().to_string_lossy().into_owned(),
                    entry.file_type().ok()?.is_dir(),
                );
                let is_wanted = match is_folder {
                    true => !name.starts_with('.') && !SKIPPED_FOLDERS.contains(&name.as_str()),
                    // Names that start with `._` hold macOS's metadata, and those with `.#` are editors' locks.
                    false => {
                        Syntax::of_path(&name).is_some()
                            && name != super::PROJECT_FILE
                            && !name.starts_with("._")
                            && !name.starts_with(".#")
                    }
                };
                is_wanted.then(|| (entry.path(), is_folder))
            });
            let first = pending.len();
            pending.extend(wanted);
            pending[first..].sort_by(|left, right| (right.1, &right.0).cmp(&(left.1, &left.0)));
        }
    })
}

/// Judges by the file's name, and by its content if that could be parsed.
pub(crate) fn classify(name: &str, root: Option<Value<'_>>) -> Kind {
    let name = name.to_lowercase();
    match root {
        Some(root) if crate::testing::is_test_file(root) => Kind::Tests,
        None if name.contains(".test.") => Kind::Tests,
        _ if name.contains(".schema.") || name.starts_with("schema.") => Kind::Schema,
        Some(root) if looks_like_schema(root) => Kind::Schema,
        _ => Kind::Instance,
    }
}

fn looks_like_schema(root: Value<'_>) -> bool {
    let text = |name| root.get(name).and_then(Value::as_str);
    let holds_schemas = |name| {
        root.get(name)
            .is_some_and(|it| !it.is_empty() && it.children().all(|child| child.can_be_schema()))
    };
    let has_type = matches!(
        text("type"),
        Some("object" | "array" | "string" | "number" | "integer" | "boolean")
    );
    let has_structure = [
        "properties",
        "$defs",
        "definitions",
        "allOf",
        "anyOf",
        "oneOf",
    ]
    .into_iter()
    .any(holds_schemas);
    match text("$schema") {
        _ if Description::of(root).is_some() => true,
        Some(dialect)
            if dialect.contains("json-schema.org/") || dialect.contains("spec.openapis.org/") =>
        {
            true
        }
        // Instances name their schema this way too, so another `$schema` needs more evidence.
        Some(_) => {
            has_type && has_structure || text("$id").is_some() && (has_type || has_structure)
        }
        None => {
            has_type
                || has_structure
                || text("$ref").is_some()
                || text("$id").is_some_and(|id| id.contains(':'))
        }
    }
}

/// Whether a schema embeds other resources, as a bundle does. Their own files have the better claim to their names.
pub(crate) fn is_compound(root: Value<'_>) -> bool {
    let is_resource = |schema: Value<'_>| {
        schema
            .get("$id")
            .or(schema.get("id"))
            .and_then(Value::as_str)
            .is_some_and(|id| !id.starts_with('#'))
    };
    ["$defs", "definitions"]
        .into_iter()
        .filter_map(|name| root.get(name))
        .flat_map(Value::children)
        .any(is_resource)
}

/// Whether a file is coverage that this program exported, and so nothing to judge.
pub(crate) fn is_coverage_report(path: &Path) -> bool {
    let is_named_so = path
        .file_name()
        .is_some_and(|name| name.to_string_lossy().to_lowercase().contains("coverage"));
    let has_shape = |root: Value<'_>| {
        root.at("/totals/branches/covered").is_some() && root.get("keywords").is_some()
    };
    is_named_so
        && super::read_document(path, Strictness::Lenient)
            .is_ok_and(|document| has_shape(document.root()))
}
