//! Checks each compiled document against the meta-schemas of its dialects.

use std::sync::OnceLock;

use super::{Engine, finish};
use crate::diagnostic::{Cause, Diagnostic, Error, Severity, Subject};
use crate::dialect::{BUILT_IN, Dialect};
use crate::document::{Json, ValueId};
use crate::explain::{Defect, Explanation};
use crate::kernel::compile::{self, Draft};
use crate::kernel::schema::Schema;
use crate::options::{FormatAssertion, Reach};
use crate::registry::{Location, SourceId, Sources};
use crate::source::{Origin, Source};

/// The most errors that are reported for one schema.
const MAX_REPORTED: usize = 200;

/// Adds the errors to the draft, and returns the standard output of the first validation that
/// failed.
pub(super) fn validate(draft: &mut Draft<'_>, pending: &[&str]) -> Option<String> {
    let mut output = None;
    let mut meta_schemas = foldhash::HashMap::default();
    for source in (0..draft.program.compiled.len() as u32).map(SourceId) {
        let roots = roots(draft, source);
        let origin = draft.program.sources.indexed(source).source.clone();
        for &(root, severity) in &roots {
            let dialect = draft
                .program
                .sources
                .resource(root.resource)
                .dialect
                .clone();
            let meta_schema = meta_schemas
                .entry(dialect.uri().to_owned())
                .or_insert_with(|| {
                    meta_schema(draft, &dialect, pending).unwrap_or_else(|error| {
                        draft
                            .diagnostics
                            .extend(error.diagnostics().iter().cloned());
                        None
                    })
                });
            let Some(meta_schema) = meta_schema else {
                continue;
            };
            // An embedded resource answers to its own meta-schema, so it is blanked out for the one
            // around it.
            let outer = origin.document.value(root.value).span();
            let is_inside = |id: &ValueId| {
                *id != root.value
                    && outer
                        .range()
                        .contains(&origin.document.value(*id).span().start)
            };
            let switches = dialect_switches(&draft.program.sources, source).map(|at| at.value);
            let foreign: Vec<ValueId> = switches
                .filter(|id| is_inside(id) && origin.document.value(*id).span() != outer)
                .collect();
            let blanked = (!foreign.is_empty()).then(|| origin.document.with_emptied(&foreign));
            let schema = blanked
                .as_ref()
                .unwrap_or(&origin.document)
                .value(root.value);
            let found = match meta_schema.evaluation(schema).explain() {
                Ok(explanation) if explanation.valid => continue,
                Ok(explanation) => describe(
                    &explanation,
                    &origin,
                    &format!("not valid in {}", dialect.name()),
                ),
                Err(stopped) => stopped.diagnostics().to_vec(),
            };
            if output.is_none() && severity == Severity::Error {
                output = meta_schema
                    .evaluation(schema)
                    .output(draft.loader.environment.options.meta_output)
                    .ok()
                    .map(|it| it.to_string());
            }
            draft
                .diagnostics
                .retain(|earlier| !is_restated(earlier, &found, &origin));
            draft.diagnostics.splice(
                0..0,
                found.into_iter().map(|diagnostic| Diagnostic {
                    severity,
                    ..diagnostic
                }),
            );
        }
    }
    output
}

/// Whether a fault that compilation found is one that the meta-schema describes better.
fn is_restated(earlier: &Diagnostic, found: &[Diagnostic], source: &Source) -> bool {
    let Some(place) = earlier
        .place
        .as_ref()
        .filter(|it| earlier.cause == Cause::Malformed && it.uri == source.location)
    else {
        return false;
    };
    let faulty = source.document.value_at(place.span.start).span_with_name();
    found
        .iter()
        .filter_map(|diagnostic| diagnostic.place.as_ref())
        .any(|other| faulty.touches(other.span.start))
}

pub(crate) fn describe(explanation: &Explanation, source: &Source, lead: &str) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for cause in explanation.causes().take(MAX_REPORTED) {
        let mut diagnostic = Diagnostic::error(Cause::MetaSchema, &cause.message)
            .introduced_by(lead)
            .at(source.place(cause.span));
        if let Defect::Forbidden(name) = cause.defect() {
            diagnostic = diagnostic.about(Subject::Name(name.clone()));
        }
        diagnostics.push(diagnostic);
    }
    diagnostics
}

/// The embedded resources whose dialect differs from that of the resource around them.
fn dialect_switches(sources: &Sources, source: SourceId) -> impl Iterator<Item = Location> {
    sources
        .indexed(source)
        .resource_at
        .iter()
        .filter_map(|(&value, &resource)| {
            let own = sources.resource(resource);
            (sources.resource(own.parent?).dialect.uri() != own.dialect.uri())
                .then_some(Location { resource, value })
        })
}

/// What to validate in a document, and how much a fault there matters.
fn roots(draft: &Draft<'_>, source: SourceId) -> Vec<(Location, Severity)> {
    let sources = &draft.program.sources;
    let (indexed, compiled) = (
        sources.indexed(source),
        &draft.program.compiled[source.0 as usize],
    );
    if matches!(indexed.source.origin, Origin::BuiltIn | Origin::External) || compiled.is_empty() {
        return Vec::new();
    }
    let is_binding = |id: u32| {
        (id as usize) < draft.reachable
            || draft.loader.environment.options.reach != Reach::Definitions
    };
    let severity = |id: u32| {
        if is_binding(id) {
            Severity::Error
        } else {
            Severity::Warning
        }
    };
    let of_document = severity(compiled.iter().copied().min().unwrap_or(0));
    let mut roots: Vec<(Location, Severity)> = dialect_switches(&draft.program.sources, source)
        .map(|at| (at, of_document))
        .collect();
    if draft.program.is_container(source) {
        // One faulty component does not make the others unusable, so only those in use are checked.
        let outermost: Vec<_> = draft
            .program
            .outermost_in(source)
            .map(|id| (draft.program.node(id).at, severity(id.0)))
            .collect();
        roots.retain(|(at, _)| {
            compiled[at.value.index()] != u32::MAX && outermost.iter().all(|(other, _)| other != at)
        });
        roots.extend(outermost);
    } else {
        roots.push((
            Location {
                resource: indexed.root,
                value: sources.resource(indexed.root).root,
            },
            of_document,
        ));
    }
    roots.sort_by_key(|(at, _)| {
        std::cmp::Reverse(indexed.source.document.value(at.value).span().start)
    });
    roots
}

/// `None` if the dialect has no meta-schema, or if that is itself being compiled.
fn meta_schema(
    draft: &Draft<'_>,
    dialect: &Dialect,
    pending: &[&str],
) -> Result<Option<Schema>, Error> {
    if let Some(index) = BUILT_IN.iter().position(|&(_, uri)| uri == dialect.uri()) {
        static COMPILED: [OnceLock<Result<Schema, Error>>; BUILT_IN.len()] =
            [const { OnceLock::new() }; BUILT_IN.len()];
        return COMPILED[index]
            .get_or_init(|| compile_built_in(dialect.uri()))
            .clone()
            .map(Some);
    }
    let environment = draft.loader.environment;
    let is_described = !environment.catalog.dialects.contains_key(dialect.uri())
        || environment.registry.get(dialect.uri()).is_some();
    if !is_described || pending.contains(&dialect.uri()) {
        return Ok(None);
    }
    let mut environment = environment.clone();
    (
        environment.options.reach,
        environment.options.format_assertion,
    ) = (Reach::Entry, FormatAssertion::Off);
    let mut loader = draft
        .loader
        .continued_in(&environment, draft.program.sources.clone());
    let location = loader.locate(None, dialect.uri())?;
    let (schema, error) = finish(
        compile::compile(loader, draft.implementations, location.into()),
        dialect.uri().to_owned(),
        &[pending, &[dialect.uri()]].concat(),
    );
    error.map_or(Ok(Some(schema)), Err)
}

pub(crate) fn compile_built_in(uri: &str) -> Result<Schema, Error> {
    trusting_engine().compile(uri)
}

/// Compiles a schema that the engine has built.
pub(crate) fn compile_own(schema: &Json) -> Result<Schema, Error> {
    let document = schema
        .to_document()
        .map_err(|fault| Error::new(Cause::Limit, fault.to_string()))?;
    trusting_engine().compile_document("urn:schemascope:own", document)
}

/// Formats are not asserted: real schemas have references and patterns that work although they
/// break them.
fn trusting_engine() -> Engine {
    let mut engine = Engine::new();
    engine.options_mut().meta_validation = false;
    engine.options_mut().format_assertion = FormatAssertion::Off;
    engine
}
