//! Everything that is wrong with a schema or an OpenAPI document, without an instance.

mod examples;
mod names;
mod paths;
mod rules;
mod schemas;
mod structure;

pub(crate) use examples::Example;
pub(crate) use structure::document_schema;

use self::rules::Rules;
use crate::description::{Node, Whole, require_schema_object};
use crate::diagnostic::{Cause, Diagnostic, Error};
use crate::document::Value;
use crate::engine::{Engine, locate_entry};
use crate::kernel::compile::Wanted;
use crate::kernel::schema::{Schema, Subschema, possible_loops};
use crate::options::Reach;
use crate::registry::{Loader, Location};
use crate::source::Source;
use crate::uri;

/// The result of [`Engine::check`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Checked {
    /// The errors, and then the warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// Every subschema, compiled as far as the faults allow. It is for tools to inspect, not for
    /// verdicts.
    pub schema: Option<Schema>,
    pub(crate) for_lint: Option<ForLint>,
}

/// What lint needs to know of an OpenAPI description beyond its schemas.
#[derive(Clone, Debug, Default)]
pub(crate) struct ForLint {
    /// Warnings whose cause is a lint rule.
    pub(crate) advice: Vec<Diagnostic>,
    pub(crate) examples: Vec<Example>,
}

impl Engine {
    /// Checks a schema against its meta-schema, and follows every reference, in unused definitions
    /// too. An OpenAPI description is checked whole: each object in each of its files, and the
    /// rules of the specification that span objects.
    pub fn check(&self, target: &str) -> Checked {
        let mut engine = self.clone();
        engine.options_mut().reach = Reach::Documents;
        let mut loader = Loader::new(&engine.environment);
        let address = format!(
            "{}#{}",
            uri::absolute(target),
            uri::split_fragment(target).1
        );
        match locate_entry(&mut loader, &address) {
            Ok((at, _)) => match Whole::walk(&mut loader, at) {
                Some(whole) => engine.check_whole(loader, &whole, target),
                None => engine.check_entry(loader, at, target),
            },
            Err(failure) => Checked {
                diagnostics: vec![failure],
                ..Checked::default()
            },
        }
    }

    fn check_entry(&self, mut loader: Loader<'_>, at: Location, target: &str) -> Checked {
        let mut checked = Checked::default();
        let entry = Node::new(&loader.sources, at);
        match require_schema_object(&mut loader, &entry) {
            Ok(()) => checked.add_schemas(self, loader, &[at], target),
            Err(refusal) => checked.diagnostics.push(refusal),
        }
        tidy(&mut checked.diagnostics);
        checked
    }

    pub(crate) fn check_whole(
        &self,
        mut loader: Loader<'_>,
        whole: &Whole,
        target: &str,
    ) -> Checked {
        let mut checked = Checked {
            diagnostics: structure::faults(&mut loader, whole),
            ..Checked::default()
        };
        let mut for_lint = ForLint {
            examples: examples::all(&mut loader, whole),
            ..ForLint::default()
        };
        for found in Rules::apply(&mut loader, whole) {
            match found.cause {
                Cause::Lint(_) => for_lint.advice.push(found),
                _ => checked.diagnostics.push(found),
            }
        }
        checked.for_lint = Some(for_lint);
        checked.add_schemas(self, loader, &whole.schema_roots, target);
        if let Some(schema) = &checked.schema {
            checked.diagnostics.extend(schemas::faults(schema, whole));
        }
        tidy(&mut checked.diagnostics);
        checked
    }
}

impl Checked {
    /// The examples of an OpenAPI description's parameters, headers and media types, each with its
    /// schema and the document that it is written in.
    pub fn examples(&self) -> Vec<(Subschema<'_>, &Source, Value<'_>)> {
        let mut examples = Vec::new();
        if let (Some(all), Some(for_lint)) = (&self.schema, &self.for_lint) {
            for Example { value, schema, .. } in &for_lint.examples {
                if let Some(id) = all.0.compiled_at(*schema) {
                    let source = all.0.sources.source_of(value.at.resource);
                    examples.push((all.subschema(id), source, value.value()));
                }
            }
        }
        examples
    }

    fn add_schemas(&mut self, engine: &Engine, loader: Loader<'_>, roots: &[Location], name: &str) {
        let Some((&first, others)) = roots.split_first() else {
            return self.diagnostics.extend(loader.warnings);
        };
        let (schema, error) = engine.compile_at(
            loader,
            Wanted {
                others,
                ..first.into()
            },
            name.to_owned(),
        );
        let faults = error.as_ref().map_or(schema.warnings(), Error::diagnostics);
        self.diagnostics.extend_from_slice(faults);
        self.diagnostics.extend(schema.loops());
        self.diagnostics.extend(possible_loops(&schema.0));
        self.schema = Some(schema);
    }
}

/// Leaves each fault once, with errors first. In OpenAPI 3.0 the document's schema and the
/// dialect's meta-schema both see a faulty Schema Object.
fn tidy(diagnostics: &mut Vec<Diagnostic>) {
    let start = |diagnostic: &Diagnostic| {
        let place = diagnostic.place.as_ref()?;
        Some((place.uri.clone(), place.span.start))
    };
    let mut seen = foldhash::HashSet::default();
    diagnostics.retain(|diagnostic| seen.insert((start(diagnostic), diagnostic.gist().to_owned())));
    diagnostics.sort_by_key(|diagnostic| (!diagnostic.is_error(), start(diagnostic)));
}
