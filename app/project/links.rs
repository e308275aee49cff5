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

/// What a string in a schema does with a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Usage {
    /// It gives its schema a URI, or in the older drafts an anchor.
    Identifier,
    Anchor,
    DynamicAnchor,
    Reference,
    /// A reference that only OpenAPI follows: in a discriminator or a link.
    Mapping,
}

pub(crate) struct Mention<'d> {
    pub(crate) usage: Usage,
    pub(crate) value: Value<'d>,
    /// The URI of the resource that it is in.
    pub(crate) base: FileId,
}

/// Every string that declares a name or refers to one. Those of an object come before those inside
/// it.
pub(crate) fn mentions<'d>(file: &FileId, root: Value<'d>) -> Vec<Mention<'d>> {
    let mut mentions = Vec::new();
    let identifier_name = identifier_name(root);
    let mut pending = vec![(root, file.clone())];
    while let Some((holder, mut base)) = pending.pop() {
        if let Some(declared) = named(&base, holder.get(identifier_name)) {
            base = declared.target.file;
        }
        let mut note = |usage, value: Value<'d>| {
            if value.as_str().is_some() {
                mentions.push(Mention {
                    usage,
                    value,
                    base: base.clone(),
                });
            }
        };
        let mut inner: Vec<Value<'_>> = holder.items().collect();
        for member in holder.members() {
            let content = member.value();
            match member.name() {
                name if name == identifier_name => note(Usage::Identifier, content),
                name if REFERENCES.contains(&name) => note(Usage::Reference, content),
                name if MAPS.contains(&name) => inner.extend(content.children()),
                "$anchor" => note(Usage::Anchor, content),
                "$dynamicAnchor" => note(Usage::DynamicAnchor, content),
                "operationRef" | "defaultMapping" => note(Usage::Mapping, content),
                "mapping" if holder.get("propertyName").is_some() => {
                    for target in content.children() {
                        note(Usage::Mapping, target);
                    }
                }
                // OpenAPI's examples have names, and may be references.
                "examples" if content.is_object() => {
                    for reference in content.children().filter_map(|it| it.get("$ref")) {
                        note(Usage::Reference, reference);
                    }
                }
                name if DATA.contains(&name) || content.is_empty() => {}
                _ => inner.push(content),
            }
        }
        pending.extend(inner.into_iter().rev().map(|value| (value, base.clone())));
    }
    mentions
}

pub(super) fn names_in(file: &FileId, root: Value<'_>) -> Names {
    let mut names = Names::default();
    for Mention { usage, value, base } in mentions(file, root) {
        let Some(link) = named(&base, Some(value)) else {
            continue;
        };
        match usage {
            Usage::Identifier if value.parent().map(Value::id) == Some(root.id()) => {
                names.own = Some(base)
            }
            Usage::Identifier => names.embedded.push(base),
            Usage::Reference => names.links.push(link),
            _ => {}
        }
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
