//! Everything that is wrong with a schema or an OpenAPI document, without an instance.

use crate::diagnostic::{Diagnostic, Error};
use crate::engine::{Engine, compile_built_in, describe};
use crate::kernel::schema::{Schema, possible_loops};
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
    /// Every subschema, compiled as far as the faults allow. It is for tools to inspect, not for
    /// verdicts.
    pub schema: Option<Schema>,
}

impl Engine {
    /// Checks a schema against its meta-schema, or an OpenAPI document against the schema of its
    /// version, and follows every reference, in unused definitions too.
    pub fn check(&self, target: &str) -> Checked {
        let mut engine = self.clone();
        engine.options_mut().reach = Reach::Documents;
        let mut loader = Loader::new(&engine.environment);
        let address = format!(
            "{}#{}",
            uri::absolute(target),
            uri::split_fragment(target).1
        );
        let at = match loader.locate(None, &address) {
            Ok(at) => at,
            Err(failure) => {
                return Checked {
                    diagnostics: vec![failure],
                    schema: None,
                };
            }
        };

        let mut checked = Checked::default();
        let mut entry = Some(at);
        let source = loader.sources.source_of(at.resource).clone();
        if at.value == source.document.root().id()
            && let Some(description) = Description::of(source.document.root())
        {
            checked.diagnostics = check_description(description, &source, at, &mut loader);
            let first = description
                .schema_objects()
                .first()
                .map(|schema| schema.id());
            entry = first.map(|value| Location { value, ..at });
        }
        match entry {
            Some(entry) => {
                let (schema, error) = engine.compile_at(loader, entry, target.to_owned());
                let faults = error.as_ref().map_or(schema.warnings(), Error::diagnostics);
                checked.diagnostics.extend_from_slice(faults);
                checked.diagnostics.extend(schema.loops());
                checked.diagnostics.extend(possible_loops(&schema.0));
                checked.schema = Some(schema);
            }
            None => checked.diagnostics.extend(loader.warnings),
        }
        tidy(&mut checked.diagnostics);
        checked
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
