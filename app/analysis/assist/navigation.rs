//! Definitions, references, pointers and entry schemas.

use schemascope_engine::{Schema, Subschema, Value, uri};

use super::position::{definitions, dialect_of};
use super::{Answer, Asked};
use crate::analysis::Row;
use crate::files::Kind;
use crate::workspace::Entry;

impl Asked<'_> {
    /// Every subschema of the file, whether the entry uses it or not, and whatever else is wrong with it.
    pub(super) fn own_schema(&self) -> Option<Schema> {
        self.session.engine().check(self.file.uri()).schema
    }

    /// The value at the caret, in the schema's own copy of the document.
    fn value_in<'s>(&self, schema: &'s Schema) -> Option<Value<'s>> {
        schema
            .sources()
            .find(|source| source.location() == self.file.uri())
            .map(|source| source.document().value_at(self.offset))
    }

    fn row_at(&self, schema: Subschema<'_>) -> Row {
        Row {
            lead: format!("#{}", schema.value().pointer()),
            ..self.session.row_for(schema, None)
        }
    }
}

fn one_or_many(title: &str, mut rows: Vec<Row>, if_none: &str) -> Answer {
    match rows.len() {
        0 => Answer::Message(if_none.to_owned()),
        1 => rows
            .remove(0)
            .schema
            .map_or_else(|| Answer::Message(if_none.to_owned()), Answer::Jump),
        _ => Answer::Places(title.to_owned(), rows),
    }
}

pub(super) fn definition(asked: &Asked<'_>) -> Answer {
    if asked.kind != Kind::Schema {
        let loaded = asked.session.load(asked.file);
        let schemas = asked
            .entry
            .as_ref()
            .zip(loaded.value_at(asked.offset))
            .map(|(schema, (_, value))| schema.root().describing(value));
        let says_something = |schema: &Subschema<'_>| {
            schema
                .keywords()
                .any(|keyword| keyword.reference().is_none())
                || schema.keywords().next().is_none()
        };
        let rows = schemas
            .into_iter()
            .flatten()
            .filter(says_something)
            .map(|schema| asked.row_at(schema))
            .collect();
        return one_or_many(
            "Schemas that apply here",
            rows,
            "No schema applies to the value at the caret.",
        );
    }
    let schema = asked.own_schema();
    let target = schema.as_ref().and_then(|schema| {
        let holder = asked
            .value_in(schema)?
            .ancestors()
            .take(2)
            .find_map(|value| schema.subschema_at(value))?;
        holder.keywords().find_map(|keyword| keyword.reference())
    });
    one_or_many(
        "",
        target
            .map(|target| asked.row_at(target))
            .into_iter()
            .collect(),
        "There is no reference at the caret that leads anywhere.",
    )
}

pub(super) fn references(asked: &Asked<'_>) -> Answer {
    let own = asked.own_schema();
    let wanted: Option<Vec<String>> = own.as_ref().and_then(|schema| {
        let around = asked
            .value_in(schema)?
            .ancestors()
            .filter_map(|value| schema.subschema_at(value));
        let innermost = around.clone().next()?;
        let referred = innermost
            .keywords()
            .find(|it| it.value().span_with_name().touches(asked.offset))
            .and_then(|keyword| keyword.reference());
        Some(
            referred
                .into_iter()
                .chain(around)
                .map(Subschema::location)
                .collect(),
        )
    });
    let others = asked
        .session
        .snapshot
        .of_kind(Kind::Schema)
        .filter(|id| *id != asked.file)
        .filter_map(|id| asked.session.engine().check(id.uri()).schema);
    let mut found: Vec<(usize, String, Row)> = Vec::new();
    for schema in own
        .clone()
        .into_iter()
        .chain(others)
        .filter(|_| wanted.is_some())
    {
        for (keyword, target) in schema
            .keywords()
            .filter_map(|keyword| Some((keyword, keyword.reference()?.location())))
        {
            let distance = wanted.iter().flatten().position(|wanted| *wanted == target);
            let row = || Row {
                lead: keyword.value().pointer(),
                ..asked.session.row_for(keyword.schema(), Some(keyword))
            };
            found.extend(distance.map(|distance| (distance, keyword.location(), row())));
        }
    }
    // The nearest schema around the caret that anything refers to is the one that is meant.
    let nearest = found.iter().map(|&(distance, ..)| distance).min();
    let mut seen = std::collections::HashSet::new();
    let rows: Vec<Row> = found
        .into_iter()
        .filter(|(distance, location, _)| {
            Some(*distance) == nearest && seen.insert(location.clone())
        })
        .map(|it| it.2)
        .collect();
    match nearest.and_then(|nearest| wanted?.into_iter().nth(nearest)) {
        Some(target) => Answer::Places(
            format!(
                "References to {}#{}",
                uri::short_name(&target),
                uri::split_fragment(&target).1
            ),
            rows,
        ),
        None => Answer::Message("Nothing refers to the schema at the caret.".to_owned()),
    }
}

pub(super) fn pointer(asked: &Asked<'_>, written: &str) -> Answer {
    let written = written.trim();
    let pointer = written
        .strip_prefix('#')
        .map_or_else(|| written.into(), uri::decode);
    let pointer = if pointer.is_empty() || pointer.starts_with('/') {
        pointer.into_owned()
    } else {
        format!("/{pointer}")
    };
    let loaded = asked.session.load(asked.file);
    match loaded.value_at(asked.offset).map(|(offset, value)| {
        value
            .document()
            .root()
            .at(&pointer)
            .map(|it| it.focus_span().shifted(offset))
    }) {
        Some(Some(span)) => Answer::Jump(asked.session.spot(asked.file, span)),
        Some(None) => Answer::Message(format!("{} has nothing at {pointer}.", asked.file.name())),
        None => Answer::Message("Pointers can be followed once the text parses.".to_owned()),
    }
}

fn entry_at(asked: &Asked<'_>, schema: Value<'_>) -> Entry {
    Entry {
        file: asked.file.clone(),
        fragment: uri::with_fragment("", &schema.pointer())[1..].to_owned(),
    }
}

/// The schema in front with its definitions, and then the workspace's other schemas.
pub(super) fn entries(asked: &Asked<'_>) -> Vec<Entry> {
    let document = asked.session.load(asked.file).only(asked.file).ok();
    let own = document
        .iter()
        .flat_map(|document| std::iter::once(document.root()).chain(definitions(document.root())))
        .map(|it| entry_at(asked, it));
    let others = asked
        .session
        .snapshot
        .of_kind(Kind::Schema)
        .filter(|id| *id != asked.file);
    own.chain(others.map(|id| Entry::whole(id.clone())))
        .collect()
}

pub(super) fn entry_here(asked: &Asked<'_>) -> Answer {
    let loaded = asked.session.load(asked.file);
    let is_schema = |value: &Value<'_>| {
        value.is_object() && dialect_of(asked.session.engine(), *value).is_some()
    };
    let schema = loaded
        .value_at(asked.offset)
        .and_then(|(_, value)| value.ancestors().find(is_schema));
    schema.map_or_else(
        || Answer::Message("There is no schema at the caret.".to_owned()),
        |schema| Answer::Entry(entry_at(asked, schema)),
    )
}
