//! Which objects of a schema document are schemas, and in which dialect, without compiling it.

use std::sync::Arc;

use schemascope_engine::Value;
use schemascope_engine::dialect::Dialect;

use crate::project::{FileId, Project};

/// The dialect that an object is read in, if the object is a schema.
pub(super) fn dialect_of(
    project: &Project,
    file: &FileId,
    object: Value<'_>,
) -> Option<Arc<Dialect>> {
    let engine = project.engine();
    let mut path: Vec<Value<'_>> = object.ancestors().collect();
    path.reverse();
    let (inherited, outermost) = match project.descriptions().schemas_in(file, object.document()) {
        Some((dialect, schemas)) => (Some(dialect), schemas),
        None => (None, vec![path[0]]),
    };
    let start = path
        .iter()
        .position(|value| outermost.iter().any(|schema| schema.id() == value.id()))?;
    let options = engine.options();
    let named = |name: Option<&str>| {
        options
            .read_as
            .as_deref()
            .or(name)
            .and_then(|name| engine.dialect(name).ok())
    };
    let mut dialect = named(inherited).or_else(|| engine.dialect(&options.default_dialect).ok())?;
    let mut index = start;
    loop {
        let schema = path[index];
        dialect = named(schema.get("$schema").and_then(Value::as_str)).unwrap_or(dialect);
        if schema.id() == object.id() {
            return Some(dialect);
        }
        let holder = path[index + 1].as_member()?;
        // Both names for definitions are in use in every draft.
        let layout = match dialect.keyword(holder.name()) {
            None if matches!(holder.name(), "$defs" | "definitions") => {
                schemascope_engine::keyword::Layout::Map
            }
            keyword => keyword?.layout(),
        };
        let is_next = |next: &usize| {
            path.get(*next).is_some_and(|next| {
                layout
                    .schemas(holder.value())
                    .any(|it| it.id() == next.id())
            })
        };
        index = [index + 1, index + 2].into_iter().find(is_next)?;
    }
}

/// The pointers of a document's definitions, or of an OpenAPI document's components.
pub(super) fn definitions(root: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    ["/$defs", "/definitions", "/components/schemas"]
        .into_iter()
        .filter_map(move |pointer| root.at(pointer))
        .flat_map(Value::members)
        .map(|it| it.value())
}
