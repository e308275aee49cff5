//! Everything that is wrong with a schema or an OpenAPI document, without an instance.

use crate::diagnostic::Diagnostic;
use crate::engine::{Engine, compile_built_in, describe};
use crate::kernel::schema::Schema;
use crate::openapi::Description;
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
    /// Every subschema, compiled as far as the faults allow. It is for tools to inspect, not for verdicts.
    pub schema: Option<Schema>,
}

impl Engine {
    /// Checks a schema against its meta-schema, or an OpenAPI document against the schema of its version, and
    /// follows every reference, in unused definitions too.
    pub fn check(&self, target: &str) -> Checked {
        let mut engine = self.clone();
        engine.options_mut().reach = Reach::Documents;
        let mut loader = Loader::new(&engine.environment);
        let mut entry = match loader.locate(
            None,
            &format!(
                "{}#{}",
                uri::absolute(target),
                uri::split_fragment(target).1
            ),
        ) {
            Ok(entry) => Some(entry),
            Err(failure) => {
                return Checked {
                    diagnostics: vec![failure],
                    schema: None,
                };
            }
        };
        let mut checked = Checked::default();
        let whole = entry.map(|at| (at, loader.sources.source_of(at.resource).clone()));
        if let Some((at, source)) =
            whole.filter(|(at, source)| at.value == source.document.root().id())
            && let Some(description) = Description::of(source.document.root())
        {
            checked.diagnostics = check_description(description, &source, at, &mut loader);
            entry = description.schema_objects().first().map(|first| Location {
                value: first.id(),
                ..at
            });
        }
        match entry {
            Some(entry) => {
                let (schema, error) = engine.compile_at(loader, entry, target.to_owned());
                checked.diagnostics.extend(
                    error
                        .as_ref()
                        .map_or(schema.warnings(), |error| error.diagnostics())
                        .iter()
                        .cloned(),
                );
                checked.diagnostics.extend(schema.loops());
                checked.schema = Some(schema);
            }
            None => checked.diagnostics.extend(loader.warnings),
        }
        let mut seen = foldhash::HashSet::default();
        let spot = |it: &Diagnostic| {
            it.place
                .as_ref()
                .map(|place| (place.uri.clone(), place.span.start))
        };
        // In OpenAPI 3.0 the document's schema and the dialect's meta-schema both see a faulty Schema Object.
        checked.diagnostics.retain(|it| {
            seen.insert((
                spot(it),
                it.message
                    .split_once(": ")
                    .map_or(&*it.message, |(_, rest)| rest)
                    .to_owned(),
            ))
        });
        checked
            .diagnostics
            .sort_by_key(|diagnostic| (!diagnostic.is_error(), spot(diagnostic)));
        checked
    }
}

fn check_description(
    description: Description<'_>,
    source: &Source,
    at: Location,
    loader: &mut Loader<'_>,
) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    if loader.environment.options.meta_validation {
        match compile_built_in(&description.document_schema())
            .and_then(|schema| schema.evaluation(&*source.document).explain())
        {
            Ok(explanation) => {
                found = describe(&explanation, source, "not a valid OpenAPI document")
            }
            Err(stopped) => found.extend(stopped.diagnostics().iter().cloned()),
        }
    }
    for reference in description.references() {
        let failure = loader
            .locate(Some(at.resource), reference.as_str().unwrap_or_default())
            .err();
        found.extend(failure.map(|failure| failure.at(source.place(reference.span()))));
    }
    found
}
