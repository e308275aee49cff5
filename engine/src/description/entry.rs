//! Refuses to start an evaluation at a part of a description that is not a Schema Object. Most
//! would accept every value.

use super::body::BodyName;
use super::node::Node;
use crate::diagnostic::{Cause, Diagnostic};
use crate::document::Value;
use crate::openapi::{ObjectKind, Position, evident_kind, reference_in};
use crate::registry::Loader;
use crate::{uri, wording};

/// How many schemas an error names.
const NAMED: usize = 3;

pub(crate) fn require_schema_object(
    loader: &mut Loader<'_>,
    entry: &Node,
) -> Result<(), Diagnostic> {
    let value = entry.value();
    let position = match loader.sources.indexed(entry.source).position(value) {
        Position::Unknown => match kind_by_looks(loader, entry) {
            Some(kind) => Position::Object(kind),
            None => return Ok(()),
        },
        known => known,
    };
    if position == Position::Object(ObjectKind::Schema) {
        return Ok(());
    }
    let actual = position
        .misfit(ObjectKind::Schema, value)
        .unwrap_or_default();
    let mut message = format!("this is {actual}, not a schema");
    let is_whole = position == Position::Object(ObjectKind::Description);
    if is_whole {
        message += &ways_in(loader, entry);
    } else {
        let nearest = nearest_schemas(loader, entry, position);
        match nearest.len() {
            0 => {}
            1 => message += &format!("; the nearest is {}", nearest[0]),
            _ => message += &format!("; the nearest are {}", wording::list(nearest, "and")),
        }
    }
    let cause = if is_whole {
        Cause::Reference
    } else {
        Cause::NotASchema
    };
    Err(Diagnostic::error(cause, message).at(entry.place(&loader.sources)))
}

/// What a value is that was named without its description, if its looks leave no doubt.
fn kind_by_looks(loader: &Loader<'_>, entry: &Node) -> Option<ObjectKind> {
    let (value, dialect) = (
        entry.value(),
        &loader.sources.resource(entry.at.resource).dialect,
    );
    let kind = evident_kind(value)?;
    let could_judge = value.members().any(|member| {
        // A parameter's and a request body's `required` is a boolean.
        member.value().as_bool().is_none()
            && dialect
                .keyword(member.name())
                .is_some_and(|keyword| keyword.role().judges())
    });
    (!could_judge).then_some(kind)
}

fn ways_in(loader: &mut Loader<'_>, root: &Node) -> String {
    let schemas = ObjectKind::Description.schema_objects(root.value());
    let pointers = schemas.into_iter().map(Value::pointer);
    let pointer = pointers.min_by_key(|pointer| !pointer.starts_with("/components/schemas/"));
    let body = BodyName::all_in(loader, root).into_iter().next();
    let examples = pointer.into_iter().chain(body.map(|body| body.to_string()));
    match wording::list(examples.map(|fragment| format!("#{fragment}")), "or") {
        examples if examples.is_empty() => ", and it holds none".to_owned(),
        examples => format!("; name a schema inside it, such as {examples}"),
    }
}

/// Those in the value, or else in the closest object around it that has any.
fn nearest_schemas(loader: &mut Loader<'_>, entry: &Node, position: Position<'_>) -> Vec<String> {
    let mut found = schemas_in(loader, entry, position);
    for outer in entry.value().ancestors().skip(1) {
        if found.is_empty() {
            let position = loader.sources.indexed(entry.source).position(outer);
            found = schemas_in(loader, &entry.moved_to(outer), position);
        }
    }
    let own = loader.sources.indexed(entry.source).source.location();
    let name = |schema: &Node| {
        let location = loader.sources.indexed(schema.source).source.location();
        let file = if location == own {
            String::new()
        } else {
            uri::relative(own, location).unwrap_or_else(|| location.to_owned())
        };
        format!("{}#{}", uri::decode(&file), schema.value().pointer())
    };
    found.iter().map(name).collect()
}

fn schemas_in(loader: &mut Loader<'_>, start: &Node, position: Position<'_>) -> Vec<Node> {
    let mut pending: Vec<(ObjectKind, Node)> = match position {
        Position::Object(kind) => vec![(kind, start.clone())],
        Position::Collection(_, kind) => {
            let children = start.value().children().rev();
            children
                .map(|child| (kind, start.moved_to(child)))
                .collect()
        }
        Position::Data(_) | Position::Unknown => Vec::new(),
    };
    let mut visited = foldhash::HashSet::default();
    let mut found = Vec::new();
    while found.len() < NAMED
        && let Some((kind, node)) = pending.pop()
    {
        if !visited.insert(node.id()) {
            continue;
        }
        if kind == ObjectKind::Schema {
            found.push(node);
            continue;
        }
        if let Some(reference) = reference_in(node.value())
            && let Ok(target) = loader.object_behind(&node.moved_to(reference), kind)
        {
            pending.push((kind, target));
        }
        let mut children = kind.children(node.value());
        // A body is what most people are after.
        children
            .sort_by_key(|(kind, _)| matches!(kind, ObjectKind::Parameter | ObjectKind::Header));
        pending.extend(
            children
                .into_iter()
                .rev()
                .map(|(kind, child)| (kind, node.moved_to(child))),
        );
    }
    found
}
