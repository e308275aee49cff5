//! The bundle of the schema on show, and the check that it stands alone.

use schemascope_engine::bundle::{Bundle, BundleOptions};
use schemascope_engine::document::Span;
use schemascope_engine::{
    Cause, Diagnostic, Document, Engine, Error, Origin, Reach, Schema, Value, uri,
};

use super::coverage::Scope;
use super::samples::{self, Sample};
use super::subject::Judge;
use super::{Blocker, Snapshot, ValueName};
use crate::project::{FileId, Target};

pub(crate) struct Preview {
    pub(crate) bundle: Bundle,
    pub(crate) text: String,
    pub(crate) alone: Alone,
}

/// What the bundle does with nothing else at hand.
pub(crate) enum Alone {
    /// It gives so many instances and tests the same results.
    Agrees(usize),
    Differs(ValueName),
    /// The schema on show is in a file of a description that does not use it.
    Untried,
    Unusable(Diagnostic),
}

pub(crate) fn preview(snapshot: &Snapshot, options: &BundleOptions) -> Result<Preview, Blocker> {
    let judge = snapshot.judge()?;
    let separate = judge.compile(Reach::Entry)?;
    // A description is handed out whole, whichever of its schemas is on show.
    let description = judge.project.descriptions().around(&judge.target.file);
    let bundled = description.map_or_else(|| judge.target.uri(), |it| it.uri().to_owned());
    let bundle = judge.engine()?.bundle(&bundled, options)?;
    let fragment = match description {
        Some(description) => place_in(&bundle, description, &judge.target),
        None => Some(String::new()),
    };
    let text = format!("{:#}\n", bundle.schema);
    let compiled =
        fragment.map(|fragment| compile_alone(&judge, &separate, &text, &fragment, options));
    let alone = match compiled {
        None => Alone::Untried,
        Some(Ok(bundled)) => {
            let samples = samples::gather(snapshot, &judge, &separate, Scope::All)?;
            compare(snapshot, [&separate, &bundled], samples)
        }
        Some(Err(error)) => Alone::Unusable(error.diagnostics()[0].clone()),
    };
    Ok(Preview {
        bundle,
        text,
        alone,
    })
}

/// The fragment that names a schema in the bundle of its description.
fn place_in(bundle: &Bundle, description: &FileId, schema: &Target) -> Option<String> {
    if schema.file == *description {
        return Some(schema.fragment.clone());
    }
    let pointer = uri::decode(&schema.fragment);
    let mut from_its_file = bundle
        .embedded
        .iter()
        .filter(|it| it.source.location() == schema.file.uri());
    from_its_file.find_map(|embedded| {
        let rest = pointer.strip_prefix(&embedded.source_pointer)?;
        let is_inside = rest.is_empty() || rest.starts_with('/');
        is_inside.then(|| {
            Target::of_uri(&uri::with_fragment(
                "",
                &format!("{}{rest}", embedded.pointer),
            ))
            .fragment
        })
    })
}

fn compile_alone(
    judge: &Judge<'_>,
    separate: &Schema,
    text: &str,
    fragment: &str,
    options: &BundleOptions,
) -> Result<Schema, Error> {
    let document = Document::parse_json(text)
        .map_err(|error| Diagnostic::error(Cause::Limit, error.message))?;
    let beside = format!("{}.bundle#{fragment}", judge.target.file.uri());
    isolated(judge.project.engine(), separate, options).compile_document(&beside, document)
}

/// An engine that has the same keywords and options, and can read nothing but the external schemas.
fn isolated(mut engine: Engine, separate: &Schema, options: &BundleOptions) -> Engine {
    let registered: Vec<String> = engine.registered().map(str::to_owned).collect();
    for name in registered {
        engine.unregister(&name);
    }
    for scheme in ["file", "http", "https"] {
        engine.remove_retriever(scheme);
    }
    for source in separate.sources() {
        let declared = source.document().root().get("$id").and_then(Value::as_str);
        let identifier = declared.unwrap_or(source.uri());
        let is_external = options
            .external
            .iter()
            .any(|it| it == source.uri() || it == identifier);
        let is_meta_schema = || {
            separate
                .subschemas()
                .any(|it| it.dialect().uri() == identifier)
        };
        if source.origin() != Origin::BuiltIn && (is_external || is_meta_schema()) {
            // If this fails, so does compiling, which says why.
            let _ = engine.register_at(source.uri(), source.document().clone());
        }
    }
    engine
}

fn compare(snapshot: &Snapshot, schemas: [&Schema; 2], samples: Vec<Sample>) -> Alone {
    let result = |schema: &Schema, value: Value<'_>| -> Option<(bool, Vec<Span>)> {
        let explanation = schema
            .evaluation(value)
            .cancel(&snapshot.cancel)
            .explain()
            .ok()?;
        Some((
            explanation.valid,
            explanation.causes().map(|cause| cause.span).collect(),
        ))
    };
    let mut count = 0;
    for sample in samples {
        for value in &sample.values {
            if result(schemas[0], value.root()) != result(schemas[1], value.root()) {
                return Alone::Differs(sample.name);
            }
            count += 1;
        }
    }
    Alone::Agrees(count)
}
