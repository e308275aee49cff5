//! What one dialect makes of a schema and an instance.

use std::sync::Arc;

use foldhash::HashMap;

use super::Status;
use crate::diagnostic::{Cause, Diagnostic, Error};
use crate::dialect::{Dialect, ids};
use crate::document::{Document, Span, Value, ValueId};
use crate::engine::Engine;
use crate::kernel::evaluate::{Cancel, Outcome, Plugin};
use crate::kernel::keyword::{Definition, Role};

use crate::kernel::schema::{Schema, SchemaKeyword};
use crate::options::Reach;
use crate::source::{Origin, Source};

/// Names the empty schema that stands in where a dialect does not find the entry.
const NO_ENTRY: &str = "urn:schemascope:no-entry";

pub(super) struct Reading {
    pub(super) name: &'static str,
    pub(super) verdict: Result<bool, Error>,
    dialect: Arc<Dialect>,
    /// Compiled as far as it goes, so that the other keywords of a refused schema can still be
    /// shown.
    schema: Schema,
    results: Results,
    /// The fault of each refused keyword, by its document and its name's identity.
    refusals: HashMap<(String, ValueId), Diagnostic>,
}

/// A keyword's status, with the facts that explain it.
pub(super) struct Cell<'r> {
    pub(super) dialect: &'static str,
    pub(super) status: Status,
    pub(super) definition: Option<&'r Definition>,
    pub(super) is_beside_reference: bool,
    pub(super) refusal: Option<&'r Diagnostic>,
    pub(super) instance: Option<Span>,
}

/// For each keyword that was evaluated: whether it always passed, and a value to point at.
#[derive(Default)]
struct Results {
    by_keyword: HashMap<crate::kernel::schema::KeywordId, (bool, Span)>,
}

impl Plugin for Results {
    fn after_keyword(
        &mut self,
        keyword: SchemaKeyword<'_>,
        instance: Value<'_>,
        outcome: Outcome<'_>,
    ) {
        let passed = outcome.took_passing_branch(keyword);
        let result = self
            .by_keyword
            .entry(keyword.id())
            .or_insert_with(|| (passed, instance.focus_span()));
        if result.0 && !passed {
            *result = (false, instance.focus_span());
        }
    }
}

pub(super) fn is_missing_target(fault: &Diagnostic) -> bool {
    matches!(
        fault.cause,
        Cause::Reference | Cause::Unavailable(_) | Cause::HostNotAllowed(_)
    )
}

/// The name of the innermost keyword that a fault is in.
fn key_at_fault<'d>(schema: &Schema, marked: Value<'d>, fault: &Diagnostic) -> Option<Value<'d>> {
    let marked = marked.as_member().map_or(marked, |member| member.value());
    let is_around = |outer: Value<'_>| marked.ancestors().any(|it| it.id() == outer.id());
    let (mut holder, compiled) = marked
        .ancestors()
        .filter(|it| it.is_object())
        .find_map(|it| Some((it, schema.subschema_at(it)?)))?;
    // What evaluation cannot reach was not compiled, but was checked.
    while let Some((_, inner)) = compiled
        .dialect()
        .subschemas(holder)
        .find(|&(_, it)| it.is_object() && is_around(it))
    {
        holder = inner;
    }
    if holder.id() != marked.id() {
        return Some(holder.members().find(|it| is_around(it.value()))?.key());
    }
    // In draft-04 these are refused for want of their bounds, which is a fault of the whole object.
    let lone = [
        ("exclusiveMinimum", "minimum"),
        ("exclusiveMaximum", "maximum"),
    ]
    .into_iter()
    .find_map(|(name, bound)| {
        let lacks_its_bound = holder.get(bound).is_none() && fault.cause == Cause::MetaSchema;
        if lacks_its_bound {
            holder.member(name)
        } else {
            None
        }
    });
    // A keyword whose value is this schema may itself be what the dialect refuses.
    let own = || {
        schema.subschema_at(marked.parent()?)?;
        marked.as_member()
    };
    Some(lone.or_else(own)?.key())
}

impl Reading {
    pub(super) fn of(
        engine: &Engine,
        name: &'static str,
        target: &str,
        instance: Value<'_>,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let mut engine = engine.clone();
        (engine.options_mut().read_as, engine.options_mut().reach) =
            (Some(name.to_owned()), Reach::Entry);
        let (schema, refusal) = match engine.compile_despite_faults(target) {
            // An anchor is declared by a keyword that only some dialects have.
            Err(error) if *error.cause() == Cause::Reference => (
                engine
                    .compile_document(NO_ENTRY, Document::parse_json("{}").expect("it is JSON"))?,
                Some(error),
            ),
            compiled => compiled?,
        };
        let mut results = Results::default();
        let verdict = schema
            .evaluation(instance)
            .plugin(&mut results)
            .cancel(cancel)
            .run();
        if let Some(cancelled) = verdict
            .as_ref()
            .err()
            .filter(|error| *error.cause() == Cause::Cancelled)
        {
            return Err(cancelled.clone());
        }
        let mut refusals = HashMap::default();
        for fault in refusal
            .iter()
            .flat_map(Error::diagnostics)
            .filter(|fault| fault.is_error())
        {
            let Some(place) = &fault.place else { continue };
            if let Some(source) = schema.sources().find(|it| it.location() == place.uri)
                && let Some(key) =
                    key_at_fault(&schema, source.document().value_at(place.span.start), fault)
            {
                refusals
                    .entry((place.uri.clone(), key.id()))
                    .or_insert_with(|| fault.clone());
            }
        }
        Ok(Self {
            name,
            verdict: refusal.map_or(verdict, Err),
            dialect: engine.dialect(name)?,
            schema,
            results,
            refusals,
        })
    }

    pub(super) fn has_entry(&self) -> bool {
        self.schema.root().base_uri() != NO_ENTRY
    }

    /// The names of the keywords that can matter to the verdict in this dialect.
    pub(super) fn notable_keys(&self) -> Vec<(&Source, Value<'_>)> {
        let own = self
            .schema
            .subschemas()
            .filter(|schema| schema.source().origin() != Origin::BuiltIn);
        let mut keys = Vec::new();
        for schema in own {
            for member in schema.value().members() {
                let keyword = self.dialect.keyword(member.name());
                if keyword.is_some_and(|it| it.role().judges() || ids::INDIRECT.contains(&it.id()))
                {
                    keys.push((schema.source(), member.key()));
                }
            }
        }
        for (location, key) in self.refusals.keys() {
            if let Some(source) = self.schema.sources().find(|it| it.location() == location) {
                keys.push((source, source.document().value(*key)));
            }
        }
        keys
    }

    fn refusal(&self, source: &Source, key: Value<'_>) -> Option<&Diagnostic> {
        if self.refusals.is_empty() {
            return None;
        }
        self.refusals.get(&(source.location().to_owned(), key.id()))
    }

    /// `key` may come from another reading's copy of the document, where values have the same
    /// identities.
    pub(super) fn cell(&self, source: &Source, key: Value<'_>) -> Cell<'_> {
        let name = key.as_str().unwrap_or_default();
        let own_copy = self.schema.sources().find(|own| {
            own.location() == source.location()
                && own.document().text().len() == source.document().text().len()
        });
        let holder = own_copy
            .zip(key.parent())
            .and_then(|(own, holder)| self.schema.subschema_at(own.document().value(holder.id())));
        let compiled = holder.and_then(|holder| holder.keyword(name));
        let result = compiled.and_then(|keyword| self.results.by_keyword.get(&keyword.id()));
        let (definition, refusal) = (self.dialect.keyword(name), self.refusal(source, key));
        let status = match (definition, compiled, result) {
            _ if refusal.is_some_and(is_missing_target) => Status::Unresolved,
            _ if refusal.is_some() => Status::NotAllowed,
            (None, compiled, _)
                if compiled.is_none_or(|keyword| keyword.role() == Role::Annotation) =>
            {
                Status::Unknown
            }
            (_, None, _) if holder.is_none() => Status::NotReached,
            (Some(keyword), Some(_), _)
                if ids::INDIRECT.contains(&keyword.id()) || keyword.role() == Role::Structure =>
            {
                Status::InEffect
            }
            (_, compiled, _) if compiled.is_none_or(|keyword| !keyword.role().judges()) => {
                Status::Ignored
            }
            (.., None) => Status::NotReached,
            (.., Some((true, _))) => Status::Passed,
            (.., Some((false, _))) => Status::Failed,
        };
        let is_beside_reference = status == Status::Ignored && compiled.is_none();
        Cell {
            dialect: self.name,
            status,
            definition,
            is_beside_reference,
            refusal,
            instance: result.map(|&(_, span)| span),
        }
    }
}
