//! Definitions, references, pointers and entry schemas.

use std::collections::HashSet;

use schemascope_engine::{Schema, Source, Subschema, Value, uri};

use super::{Answer, Asked};
use crate::analysis::FileSpan;
use crate::analysis::position::definitions;
use crate::project::{FileId, Kind, Target};

/// A place in a schema.
pub(crate) struct Destination {
    pub(crate) pointer: String,
    pub(crate) line: usize,
    pub(crate) span: FileSpan,
}

impl Asked<'_> {
    /// Every subschema of the file, whether the entry uses it or not, and whatever else is wrong
    /// with it.
    pub(super) fn own_schema(&self) -> Option<Schema> {
        let whole = self.descriptions().around(self.file).unwrap_or(self.file);
        self.engine.check(whole.uri()).schema
    }

    /// The value at the caret, in the schema's own copy of the document.
    fn value_in<'s>(&self, schema: &'s Schema) -> Option<Value<'s>> {
        let source = schema
            .sources()
            .find(|source| source.location() == self.file.uri())?;
        Some(source.document().value_at(self.offset))
    }

    fn destination(&self, source: &Source, value: Value<'_>) -> Destination {
        let span = value.focus_span();
        Destination {
            pointer: value.pointer(),
            line: source.document().position(span.start).line,
            span: self.snapshot.span_in(source, span),
        }
    }
}

pub(super) fn definition(asked: &Asked<'_>) -> Answer {
    if asked.kind != Kind::Schema {
        return schemas_of_value(asked);
    }
    let schema = asked.own_schema();
    let target = schema.as_ref().and_then(|schema| {
        let mut nearest = asked.value_in(schema)?.ancestors().take(2);
        let holder = nearest.find_map(|value| schema.subschema_at(value))?;
        holder.keywords().find_map(|keyword| keyword.reference())
    });
    let span = target.map(|target| asked.destination(target.source(), target.value()).span);
    match span.or_else(|| object_referred_to(asked)) {
        Some(span) => Answer::Jump(span),
        None => {
            Answer::Message("There is no reference at the caret that leads anywhere.".to_owned())
        }
    }
}

/// Where a `$ref` at the caret leads that is outside any schema, as in an OpenAPI path item.
fn object_referred_to(asked: &Asked<'_>) -> Option<FileSpan> {
    let reader = &asked.snapshot.projects.reader;
    let own = reader.document(asked.file).ok()?;
    let written = own
        .value_at(asked.offset)
        .ancestors()
        .take(2)
        .find_map(|it| it.get("$ref")?.as_str())?;
    let target = Target::resolved(asked.file.uri(), written).filter(|it| it.file.is_local())?;
    let document = reader.document(&target.file).ok()?;
    let object = document.root().at(&uri::decode(&target.fragment))?;
    Some(asked.snapshot.span(&target.file, object.focus_span()))
}

fn schemas_of_value(asked: &Asked<'_>) -> Answer {
    let loaded = asked.snapshot.load(asked.file);
    let mut found = Vec::new();
    if let (Some(entry), Some((_, value))) = (&asked.entry, loaded.value_at(asked.offset)) {
        for schema in entry.root().describing(value) {
            let is_only_reference = schema.keywords().next().is_some()
                && schema.keywords().all(|it| it.reference().is_some());
            if !is_only_reference {
                found.push(asked.destination(schema.source(), schema.value()));
            }
        }
    }
    match found.len() {
        0 => Answer::Message("No schema applies to the value at the caret.".to_owned()),
        1 => Answer::Jump(found.remove(0).span),
        _ => Answer::Places("Schemas that apply here".to_owned(), found),
    }
}

/// The schema that a reference at the caret leads to, and then those around the caret, from the
/// inside.
fn candidates(asked: &Asked<'_>, schema: &Schema) -> Option<Vec<String>> {
    let around = asked
        .value_in(schema)?
        .ancestors()
        .filter_map(|value| schema.subschema_at(value));
    let mut keywords = around.clone().next()?.keywords();
    let at_caret = keywords.find(|it| it.value().span_with_name().touches(asked.offset));
    let referred = at_caret.and_then(|keyword| keyword.reference());
    Some(
        referred
            .into_iter()
            .chain(around)
            .map(Subschema::location)
            .collect(),
    )
}

pub(super) fn references(asked: &Asked<'_>) -> Answer {
    let nothing = || Answer::Message("Nothing refers to the schema at the caret.".to_owned());
    let Some(own) = asked.own_schema() else {
        return nothing();
    };
    let Some(candidates) = candidates(asked, &own) else {
        return nothing();
    };
    let others = asked
        .other_schemas()
        .into_iter()
        .filter_map(|file| asked.engine.check(file.uri()).schema);
    let mut found: Vec<Vec<Destination>> = candidates.iter().map(|_| Vec::new()).collect();
    let mut seen = HashSet::new();
    for schema in std::iter::once(own).chain(others) {
        for keyword in schema.keywords() {
            let Some(target) = keyword.reference().map(Subschema::location) else {
                continue;
            };
            if let Some(index) = candidates.iter().position(|candidate| *candidate == target)
                && seen.insert(keyword.location())
            {
                found[index].push(asked.destination(keyword.schema().source(), keyword.key()));
            }
        }
    }
    // The nearest schema around the caret that anything refers to is the one that is meant.
    match candidates
        .iter()
        .zip(found)
        .find(|(_, places)| !places.is_empty())
    {
        Some((target, places)) => {
            let title = format!(
                "References to {}#{}",
                uri::short_name(target),
                uri::split_fragment(target).1
            );
            Answer::Places(title, places)
        }
        None => nothing(),
    }
}

pub(super) fn pointer(asked: &Asked<'_>, written: &str) -> Answer {
    let mut pointer = match written.trim().strip_prefix('#') {
        Some(fragment) => uri::decode(fragment).into_owned(),
        None => written.trim().to_owned(),
    };
    if !pointer.is_empty() && !pointer.starts_with('/') {
        pointer.insert(0, '/');
    }
    let loaded = asked.snapshot.load(asked.file);
    let Some((outer, _)) = loaded.value_at(asked.offset) else {
        return Answer::Message("Pointers can be followed once the text parses.".to_owned());
    };
    match outer.root().at(&pointer) {
        Some(value) => Answer::Jump(
            asked
                .snapshot
                .span(asked.file, outer.in_file(value.focus_span())),
        ),
        None => Answer::Message(format!("{} has nothing at {pointer}.", asked.file.name())),
    }
}

fn entry_at(file: &FileId, schema: Value<'_>) -> Target {
    Target::of_uri(&uri::with_fragment(file.uri(), &schema.pointer()))
}

/// What the file in front holds, then what its description does, and then the project's other
/// schemas.
pub(super) fn entries(asked: &Asked<'_>) -> Vec<Target> {
    let descriptions = asked.descriptions();
    let own_description = descriptions.around(asked.file).cloned();
    let mut entries = Vec::new();
    let files = [asked.file.clone()].into_iter().chain(own_description);
    for file in files.chain(asked.other_schemas()) {
        if let Some(outline) = descriptions.outlines.get(&file) {
            entries.extend(
                outline
                    .bodies()
                    .iter()
                    .map(|body| Target::of_body(&file, body)),
            );
            entries.extend(named_schemas(asked, &file));
            for part in descriptions.parts_of(&file) {
                entries.extend(named_schemas(asked, &part));
            }
        } else if file == *asked.file {
            entries.extend(named_schemas(asked, &file));
        } else {
            entries.push(Target::whole(file));
        }
    }
    let mut seen = HashSet::new();
    entries.retain(|entry| seen.insert(entry.clone()));
    entries
}

/// A file's top, if that is a schema, and its definitions or components.
fn named_schemas(asked: &Asked<'_>, file: &FileId) -> Vec<Target> {
    let Ok(document) = asked.snapshot.projects.reader.document(file) else {
        return Vec::new();
    };
    let mut schemas = match asked.descriptions().schemas_in(file, &document) {
        Some((_, outermost)) => outermost,
        None => vec![document.root()],
    };
    let is_field = |schema: &Value<'_>| {
        schema
            .as_member()
            .is_some_and(|it| matches!(it.name(), "schema" | "itemSchema"))
    };
    schemas.retain(|schema| !is_field(schema));
    schemas.extend(definitions(document.root()));
    schemas
        .into_iter()
        .map(|schema| entry_at(file, schema))
        .collect()
}

pub(super) fn entry_here(asked: &Asked<'_>) -> Answer {
    let loaded = asked.snapshot.load(asked.file);
    let is_schema = |value: &Value<'_>| value.is_object() && asked.dialect_of(*value).is_some();
    let at_caret = loaded.value_at(asked.offset);
    match at_caret.and_then(|(_, value)| value.ancestors().find(is_schema)) {
        Some(schema) => Answer::Entry(entry_at(asked.file, schema)),
        None => Answer::Message("There is no schema at the caret.".to_owned()),
    }
}
