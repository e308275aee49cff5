//! The names that the paired instances have, in the objects that a schema describes.

use schemascope_engine::{Schema, Subschema, Value};

use super::Asked;
use crate::analysis::coverage::Scope;
use crate::analysis::samples;

/// No more values of the instances are looked at.
const MOST_VALUES: usize = 20_000;

/// Each with a word about it. `properties` is in the text as it is being typed, so its schema may
/// not have been compiled yet.
pub(super) fn under(asked: &Asked<'_>, properties: Value<'_>) -> Option<Vec<(String, String)>> {
    if properties.as_member()?.name() != "properties" {
        return None;
    }
    let own = properties.parent()?;
    asked.dialect_of(own)?;
    let entry = asked.entry.as_ref()?;
    let (written, compiled) = own
        .ancestors()
        .find_map(|it| Some((it, counterpart(asked, entry, it)?)))?;
    let rest = own.pointer_from(written);

    let samples = samples::gather(
        asked.snapshot,
        &asked.snapshot.judge().ok()?,
        entry,
        Scope::All,
    )
    .ok()?;
    let mut pending: Vec<Value<'_>> = samples
        .iter()
        .flat_map(|it| &it.values)
        .take(MOST_VALUES / 10)
        .map(|it| it.root())
        .collect();
    let mut objects = Vec::new();
    let mut next = 0;
    while next < MOST_VALUES
        && let Some(&value) = pending.get(next)
    {
        if !value.is_empty()
            && entry
                .root()
                .describing(value)
                .iter()
                .any(|it| it.id() == compiled.id())
        {
            objects.extend(
                reached(value, &rest)
                    .into_iter()
                    .filter(|it| it.is_object()),
            );
        }
        pending.extend(value.children().take(MOST_VALUES));
        next += 1;
    }

    let mut seen: Vec<(Value<'_>, &str, usize)> = Vec::new();
    for member in objects.iter().flat_map(|object| object.members()) {
        match seen.iter_mut().find(|(_, name, _)| *name == member.name()) {
            Some((.., count)) => *count += 1,
            None => seen.push((member.value(), member.name(), 1)),
        }
    }
    let described = |(value, name, count): (Value<'_>, &str, usize)| {
        (
            name.to_owned(),
            format!(
                "{} · in {count} of {}",
                value.kind().described(),
                objects.len()
            ),
        )
    };
    Some(seen.into_iter().map(described).collect())
}

fn counterpart<'s>(
    asked: &Asked<'_>,
    entry: &'s Schema,
    written: Value<'_>,
) -> Option<Subschema<'s>> {
    let source = entry
        .sources()
        .find(|it| it.location() == asked.file.uri())?;
    entry.subschema_at(source.document().root().at(&written.pointer())?)
}

/// The values that the subschema at a pointer applies to, when the one it starts at applies to
/// this.
fn reached<'d>(value: Value<'d>, pointer: &str) -> Vec<Value<'d>> {
    let mut values = vec![value];
    let mut segments = pointer.split('/').skip(1);
    while let Some(keyword) = segments.next() {
        match keyword {
            "properties" => {
                let step = format!("/{}", segments.next().unwrap_or_default());
                values = values.iter().filter_map(|it| it.at(&step)).collect();
            }
            "items" | "additionalProperties" => {
                values = values.iter().flat_map(|it| it.children()).collect()
            }
            "$defs" | "definitions" => return Vec::new(),
            _ => {}
        }
    }
    values
}
