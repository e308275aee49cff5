//! The named parts of files, to go to.

use std::collections::VecDeque;

use schemascope_engine::Value;

use super::Asked;
use crate::analysis::FileSpan;
use crate::project::{FileId, Kind};

/// No list is longer. What is nearest the top of a file is listed first.
const MOST_LISTED: usize = 50_000;
const DATA: [&str; 5] = ["const", "enum", "default", "example", "examples"];
const NAMING: [&str; 7] = [
    "properties",
    "patternProperties",
    "$defs",
    "definitions",
    "paths",
    "webhooks",
    "dependentSchemas",
];

pub(crate) struct Symbol {
    pub(crate) name: String,
    /// How many symbols it is inside.
    pub(crate) depth: usize,
    /// What it is, or where.
    pub(crate) detail: String,
    pub(crate) span: FileSpan,
}

/// The file's definitions and properties, or an instance's keys, in the order of the text.
pub(super) fn of_file(asked: &Asked<'_>) -> Vec<Symbol> {
    let loaded = asked.snapshot.load(asked.file);
    let Some((outer, _)) = loaded.value_at(asked.offset) else {
        return Vec::new();
    };
    let named = named_parts(outer.root(), asked.kind);
    let symbol = |(value, owners): (Value<'_>, Vec<&str>)| Symbol {
        name: name_of(value).to_owned(),
        depth: owners.len(),
        detail: if asked.kind == Kind::Schema {
            sort_of(value)
        } else {
            value.kind().described().to_owned()
        },
        span: asked
            .snapshot
            .span(asked.file, outer.in_file(value.span_with_name())),
    };
    named.into_iter().map(symbol).collect()
}

/// Those of every schema, with definitions before properties.
pub(super) fn of_project(asked: &Asked<'_>) -> Vec<Symbol> {
    let mut files: Vec<FileId> = asked.snapshot.files_of(Kind::Schema);
    files.sort_by_key(|file| file != asked.file);
    let mut symbols = Vec::new();
    for file in files {
        let Ok(document) = asked.snapshot.projects.reader.document(&file) else {
            continue;
        };
        for (value, owners) in named_parts(document.root(), Kind::Schema) {
            let detail = [&*file.name()]
                .into_iter()
                .chain(owners)
                .collect::<Vec<_>>()
                .join(" › ");
            let span = asked.snapshot.span(&file, value.focus_span());
            let is_property = value.parent().is_some_and(|it| name_of(it) == "properties");
            symbols.push((
                is_property,
                Symbol {
                    name: name_of(value).to_owned(),
                    depth: 0,
                    detail,
                    span,
                },
            ));
        }
    }
    symbols.sort_by_key(|&(is_property, _)| is_property);
    symbols
        .into_iter()
        .take(MOST_LISTED)
        .map(|(_, symbol)| symbol)
        .collect()
}

/// The pointers of the value at the caret's document, shortest first.
pub(super) fn pointers(asked: &Asked<'_>) -> Vec<String> {
    let loaded = asked.snapshot.load(asked.file);
    let Some((outer, _)) = loaded.value_at(asked.offset) else {
        return Vec::new();
    };
    let mut pointers = Vec::new();
    let mut pending = VecDeque::from([(outer.root(), String::new())]);
    while let Some((value, pointer)) = pending.pop_front() {
        for (index, child) in value
            .children()
            .enumerate()
            .take(MOST_LISTED - pointers.len())
        {
            let own = match value.is_array() {
                true => format!("{pointer}/{index}"),
                false => format!(
                    "{pointer}/{}",
                    name_of(child).replace('~', "~0").replace('/', "~1")
                ),
            };
            pointers.push(own.clone());
            pending.push_back((child, own));
        }
    }
    pointers
}

fn name_of(value: Value<'_>) -> &str {
    value.as_member().map_or("", |member| member.name())
}

/// Each with the names of those around it.
fn named_parts(root: Value<'_>, kind: Kind) -> Vec<(Value<'_>, Vec<&str>)> {
    let mut found = Vec::new();
    let mut pending = vec![(root, Vec::new(), false)];
    while let Some((value, mut owners, is_named)) = pending.pop() {
        if found.len() == MOST_LISTED {
            break;
        }
        let name = name_of(value);
        if is_named {
            found.push((value, owners.clone()));
            owners.push(name);
        } else if kind == Kind::Schema && DATA.contains(&name) {
            continue;
        }
        let is_in_components = value
            .parent()
            .is_some_and(|it| name_of(it) == "components" && owners.is_empty());
        let names_children =
            kind != Kind::Schema || !is_named && (NAMING.contains(&name) || is_in_components);
        for child in value.children().rev() {
            let is_named = names_children && value.is_object();
            if is_named || !child.is_empty() {
                pending.push((child, owners.clone(), is_named));
            }
        }
    }
    found
}

/// `definition · object`, or `property · Money`.
fn sort_of(schema: Value<'_>) -> String {
    let sort = match schema.parent().map(name_of) {
        Some("properties" | "patternProperties" | "dependentSchemas") => "property",
        Some("paths" | "webhooks") => "path",
        _ => "definition",
    };
    let referred = schema
        .get("$ref")
        .and_then(Value::as_str)
        .and_then(|it| it.rsplit('/').next());
    match referred.or(schema.get("type").and_then(Value::as_str)) {
        Some(kind) => format!("{kind} · {sort}"),
        None => sort.to_owned(),
    }
}
