//! Finding the JSON and YAML files of a folder, and telling what each is for.

use std::path::{Path, PathBuf};

use schemascope_engine::Value;
use schemascope_engine::document::Syntax;
use schemascope_engine::openapi::Description;

use crate::project;

const SKIPPED_FOLDERS: [&str; 2] = ["node_modules", "target"];

/// What a file is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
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
                let (name, is_folder) =
                    (entry.file_name().to_string_lossy().into_owned(), entry.file_type().ok()?.is_dir());
                let is_wanted = match is_folder {
                    true => !name.starts_with('.') && !SKIPPED_FOLDERS.contains(&name.as_str()),
                    // Names that start with `._` hold macOS's metadata, and those with `.#` are editors' locks.
                    false => {
                        Syntax::of_path(&name).is_some()
                            && name != project::FILE_NAME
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
        root.get(name).is_some_and(|it| {
            !it.is_empty() && it.children().all(|child| child.is_object() || child.as_bool().is_some())
        })
    };
    let has_type = matches!(text("type"), Some("object" | "array" | "string" | "number" | "integer" | "boolean"));
    let has_structure =
        ["properties", "$defs", "definitions", "allOf", "anyOf", "oneOf"].into_iter().any(holds_schemas);
    match text("$schema") {
        _ if Description::of(root).is_some() => true,
        Some(dialect) if dialect.contains("json-schema.org/") || dialect.contains("spec.openapis.org/") => true,
        // Instances name their schema this way too, so another `$schema` needs more evidence.
        Some(_) => has_type && has_structure || text("$id").is_some() && (has_type || has_structure),
        None => has_type || has_structure || text("$ref").is_some() || text("$id").is_some_and(|id| id.contains(':')),
    }
}
