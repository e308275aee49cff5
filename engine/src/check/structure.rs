//! Each object of a description against the schema of its kind, and each reference against its
//! target.

use std::sync::OnceLock;

use foldhash::HashSet;

use crate::description::{Node, Role, Whole};
use crate::diagnostic::{Cause, Diagnostic, Error};
use crate::engine::{compile_own, describe};
use crate::kernel::schema::Schema;
use crate::openapi::{ObjectKind, reference_in, schema_for_checking};
use crate::registry::{Loader, Sources};
use crate::wording::quoted;

pub(super) fn faults(loader: &mut Loader<'_>, whole: &Whole) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    if loader.environment.options.meta_validation {
        let top = [(ObjectKind::Description, whole.root.clone())];
        for (kind, object) in top.iter().chain(&whole.split_off) {
            match against_its_schema(&loader.sources, whole, *kind, object) {
                Ok(faults) => found.extend(faults),
                Err(stopped) => found.extend_from_slice(stopped.diagnostics()),
            }
        }
        found.extend(references_for_collections(&loader.sources, whole));
    }
    for reference in &whole.references {
        match (&reference.target, reference.role) {
            (Err(failure), _) => found.push(failure.clone()),
            // Compiling finds the loops of schemas.
            (Ok(_), Role::Object(ObjectKind::Schema)) => {}
            (Ok(target), Role::Object(kind)) => {
                found.extend(
                    loader
                        .chain(target, kind)
                        .err()
                        .filter(|it| it.cause == Cause::Loop),
                );
            }
            (Ok(_), _) => {}
        }
    }
    for reference in &whole.texts {
        found.extend(loader.text_behind(reference).err());
    }
    found
}

/// The schema that a description of this minor version is checked against.
pub(crate) fn document_schema(minor_version: u8) -> Result<Schema, Error> {
    static COMPILED: [OnceLock<Result<Schema, Error>>; 3] = [const { OnceLock::new() }; 3];
    let compile = || compile_own(&schema_for_checking(minor_version));
    COMPILED[usize::from(minor_version)]
        .get_or_init(compile)
        .clone()
}

fn against_its_schema(
    sources: &Sources,
    whole: &Whole,
    kind: ObjectKind,
    object: &Node,
) -> Result<Vec<Diagnostic>, Error> {
    // A schema answers to its dialect's meta-schema.
    if kind == ObjectKind::Schema
        || kind.is_replaced(object.value()) && kind != ObjectKind::Description
    {
        return Ok(Vec::new());
    }
    let schema = document_schema(whole.minor_version)?;
    let top = schema.root().value();
    let definitions = top.get("$defs").or(top.get("definitions"));
    let definition = definitions.and_then(|all| schema.subschema_at(all.get(kind.definition())?));
    let definition = definition.expect("every kind has a definition, which the top leads to");
    let explanation = definition.evaluation(object.value()).explain()?;
    let lead = match kind {
        ObjectKind::Description => "not a valid OpenAPI document".to_owned(),
        _ => format!("not valid as {}", kind.described()),
    };
    Ok(describe(
        &explanation,
        &sources.indexed(object.source).source,
        &lead,
    ))
}

/// The schemas take such a `$ref` for the name of an entry, and that of 3.0 lets it through.
fn references_for_collections(sources: &Sources, whole: &Whole) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let mut seen = HashSet::default();
    for (kind, object) in &whole.objects {
        for collection in kind.collections(object.value()) {
            if let Some(reference) = reference_in(collection)
                && seen.insert(object.moved_to(reference).id())
            {
                let message = format!(
                    "OpenAPI allows no reference for the whole of {}; give each entry its own",
                    quoted(object.moved_to(collection).name())
                );
                let place = object.moved_to(reference).place(sources);
                found.push(Diagnostic::error(Cause::Reference, message).at(place));
            }
        }
    }
    found
}
