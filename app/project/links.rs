//! The identifiers that a schema declares and the other documents that it names, found without
//! compiling it, so that a schema with faults has them too.

use schemascope_engine::document::Span;
use schemascope_engine::{Value, uri};

use super::{FileId, Target};

const REFERENCES: [&str; 4] = ["$ref", "$dynamicRef", "$recursiveRef", "$schema"];
/// In these, a name is the author's and not a keyword.
const MAPS: [&str; 8] = [
    "properties",
    "patternProperties",
    "$defs",
    "definitions",
    "dependentSchemas",
    "dependencies",
    "schemas",
    "responses",
];
const DATA: [&str; 5] = ["const", "enum", "default", "example", "examples"];

/// A schema that a file names, and where it does so.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) target: Target,
    pub(crate) span: Span,
}

#[derive(Default)]
pub(super) struct Names {
    pub(super) own: Option<FileId>,
    pub(super) embedded: Vec<FileId>,
    pub(super) links: Vec<Link>,
}

pub(super) fn names_in(file: &FileId, root: Value<'_>) -> Names {
    let mut names = Names::default();
    let identifier_name = identifier_name(root);
    let mut pending = vec![(root, file.clone())];
    while let Some((value, mut base)) = pending.pop() {
        if let Some(declared) = named(&base, value.get(identifier_name)) {
            base = declared.target.file;
            if value.id() == root.id() {
                names.own = Some(base.clone());
            } else {
                names.embedded.push(base.clone());
            }
        }
        let mut inner: Vec<Value<'_>> = value.items().collect();
        for member in value.members() {
            let (name, content) = (member.name(), member.value());
            if REFERENCES.contains(&name) {
                names.links.extend(named(&base, Some(content)));
            } else if MAPS.contains(&name) {
                inner.extend(content.children());
            } else if !DATA.contains(&name) && !content.is_empty() {
                inner.push(content);
            }
        }
        pending.extend(inner.into_iter().rev().map(|value| (value, base.clone())));
    }
    names
}

fn identifier_name(root: Value<'_>) -> &'static str {
    let text = |name| root.get(name).and_then(Value::as_str);
    let is_draft_04 = match text("$schema") {
        Some(dialect) => dialect.contains("draft-04"),
        None => text("$id").is_none() && text("id").and_then(uri::scheme).is_some(),
    };
    if is_draft_04 { "id" } else { "$id" }
}

/// What a string names, unless that is only a fragment.
fn named(base: &FileId, value: Option<Value<'_>>) -> Option<Link> {
    let value = value?;
    let written = value.as_str()?;
    if uri::split_fragment(written).0.is_empty() {
        return None;
    }
    Some(Link {
        target: Target::resolved(base.uri(), written)?,
        span: value.span(),
    })
}
