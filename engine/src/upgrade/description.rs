//! What changes from OpenAPI 3.0 to 3.1 outside the Schema Objects.

use super::survey::Lead;
use crate::check::document_schema;
use crate::description::{Role, Whole};
use crate::diagnostic::{Cause, Diagnostic, Error};
use crate::document::{Json, Value, ValueId};
use crate::engine::describe;
use crate::openapi::{Description, ObjectKind};
use crate::registry::{Indexed, Loader, Location};
use crate::source::Source;

/// Walks a description, which also finds the schemas that it keeps in extensions.
pub(super) fn references_to_other_files(
    loader: &mut Loader<'_>,
    top: Location,
) -> Vec<(ValueId, Lead)> {
    let mut found = Vec::new();
    let Some(whole) = Whole::walk(loader, top) else {
        return found;
    };
    for reference in &whole.references {
        if let (Role::Object(_), Ok(target)) = (reference.role, &reference.target)
            && reference.written.source == whole.root.source
            && target.source != whole.root.source
        {
            let document = loader
                .sources
                .indexed(target.source)
                .source
                .uri()
                .to_owned();
            found.push((reference.written.at.value, Lead::Outside(document)));
        }
    }
    found
}

pub(super) fn objects_in(indexed: &Indexed) -> Vec<(ObjectKind, ValueId)> {
    let mut objects = Vec::new();
    for (&outermost, kind) in &indexed.objects {
        let inside = kind.descendants(indexed.source.document.value(outermost));
        objects.extend(inside.into_iter().map(|(kind, object)| (kind, object.id())));
    }
    objects
}

/// Sets the version, and drops the fields that had no effect and that 3.1 refuses.
pub(super) fn rewrite_objects(objects: &[(ObjectKind, ValueId)], old: Value<'_>, new: &mut Json) {
    for &(kind, id) in objects {
        let object = old.document().value(id);
        let is_in_query = object.get("in").and_then(Value::as_str) == Some("query");
        let mut remove = |holder: Value<'_>, name: &str| {
            if holder.get(name).is_some()
                && let Some(rewritten) = new.at_mut(&holder.pointer())
            {
                rewritten.remove(name);
            }
        };
        match kind {
            ObjectKind::Parameter | ObjectKind::Header if !is_in_query => {
                remove(object, "allowEmptyValue");
                remove(object, "allowReserved");
            }
            ObjectKind::Server => {
                for variable in object
                    .get("variables")
                    .into_iter()
                    .flat_map(Value::children)
                {
                    if variable.get("enum").is_some_and(Value::is_empty) {
                        remove(variable, "enum");
                    }
                }
            }
            ObjectKind::Description => new.set("openapi", "3.1.0"),
            _ => {}
        }
    }
}

/// Refuses an upgraded description that the schema of 3.1 refuses.
pub(super) fn verify(old: &Source, new: &Json) -> Result<(), Error> {
    if Description::of(old.document.root()).is_none() {
        return Ok(());
    }
    let new = new
        .to_document()
        .map_err(|fault| Error::new(Cause::Limit, fault.to_string()))?;
    let explanation = document_schema(1)?.evaluation(&new).explain()?;
    let Some(cause) = explanation.causes().next() else {
        return Ok(());
    };
    let original = document_schema(0)?.evaluation(&*old.document).explain()?;
    Error::check(
        describe(&original, old, "not a valid OpenAPI document"),
        None,
    )?;
    let pointer = new.value_at(cause.span.start).pointer();
    let message = format!(
        "the result would not be valid in OpenAPI 3.1 at #{pointer}: {}",
        cause.message
    );
    let at = old
        .document
        .root()
        .at(&pointer)
        .unwrap_or(old.document.root());
    Err(Diagnostic::error(Cause::MetaSchema, message)
        .at(old.place(at.focus_span()))
        .into())
}
