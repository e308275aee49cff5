//! Definitions that nothing uses.

use foldhash::HashSet;

use super::{LintRule, Linter};
use crate::document::{Member, Value};
use crate::kernel::schema::{Schema, SchemaKeyword};
use crate::source::Origin;
use crate::uri;
use crate::wording::quoted;

/// Only the entry's document is judged: any other may serve schemas that were not loaded.
pub(super) fn check(schema: &Schema, used_elsewhere: &[Value<'_>], linter: &mut Linter) {
    let entry = schema.root();
    let root = entry.value();
    // A root that applies no subschema is a library, as is an OpenAPI document.
    let is_library = root.parent().is_some()
        || entry
            .keywords()
            .all(|keyword| keyword.subschemas().len() == 0);
    if is_library || entry.source().origin() == Origin::BuiltIn {
        return;
    }
    let is_here = |value: &Value<'_>| std::ptr::eq(value.document(), root.document());
    let foreign = schema
        .keywords()
        .filter(|keyword| !is_here(&keyword.value()));
    let mut pending: Vec<_> = foreign
        .flat_map(SchemaKeyword::subschemas)
        .map(|it| it.value())
        .chain([root])
        .chain(used_elsewhere.iter().copied())
        .collect();
    let (mut visited, mut used, mut definitions) =
        (HashSet::default(), HashSet::default(), Vec::new());
    while let Some(value) = pending.pop() {
        if !is_here(&value) || !visited.insert(value.id()) {
            continue;
        }
        let mut holder = Some(value);
        while let Some(current) = holder.filter(|it| used.insert(it.id())) {
            holder = current.parent();
        }
        let Some(subschema) = schema.subschema_at(value) else {
            // Extensions and discriminators point at definitions too.
            let pointer = value.as_str().and_then(|text| text.strip_prefix('#'));
            pending.extend(pointer.and_then(|pointer| root.at(&uri::decode(pointer))));
            pending.extend(value.children());
            continue;
        };
        pending.extend(
            subschema
                .keywords()
                .flat_map(SchemaKeyword::subschemas)
                .map(|it| it.value()),
        );
        for member in value.members() {
            if matches!(member.name(), "$defs" | "definitions") {
                definitions.extend(member.value().members());
                pending.extend(
                    member
                        .value()
                        .members()
                        .filter(|&it| is_exported(it))
                        .map(Member::value),
                );
            } else {
                pending.push(member.value());
            }
        }
    }
    // A YAML alias uses the text of a definition under another identity.
    let aliased: HashSet<_> = visited
        .iter()
        .map(|&id| root.document().value(id).span())
        .collect();
    let is_aliased = |value: Value<'_>| {
        value
            .members()
            .any(|it| aliased.contains(&it.value().span()))
    };
    for unused in definitions
        .into_iter()
        .filter(|it| !used.contains(&it.value().id()) && !is_aliased(it.value()))
    {
        let message = format!(
            "the definition {} is never used; remove it unless another file needs it",
            quoted(unused.name())
        );
        linter.report(
            LintRule::UnusedDefinition,
            entry,
            unused.key(),
            message,
            None,
        );
    }
}

/// A definition with a name of its own is there to be found from outside.
fn is_exported(definition: Member<'_>) -> bool {
    let names = ["$id", "id", "$anchor", "$dynamicAnchor"].into_iter();
    names
        .filter_map(|name| definition.value().get(name)?.as_str())
        .any(|name| !name.starts_with("#/"))
}
