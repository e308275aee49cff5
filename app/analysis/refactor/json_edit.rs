//! Finding, setting and removing the value at a location.

use schemascope_engine::Json;

use super::Location;

/// Sets a value, and makes the objects on the way to it.
pub(super) fn insert(root: &mut Json, at: &Location, value: Json) {
    let parent = at.parent();
    match root.at_mut(&parent.pointer) {
        Some(holder) => holder.set(&at.name(), value),
        None => insert(root, &parent, Json::object([(&*at.name(), value)])),
    }
}

/// Takes a definition out, and its container too if that is left empty.
pub(super) fn remove_definition(root: &mut Json, at: &Location) {
    let Some(container) = root.at_mut(&at.parent().pointer) else {
        return;
    };
    container.remove(&at.name());
    if *container == Json::Object(Vec::new())
        && let Some(holder) = root.at_mut(&at.parent().parent().pointer)
    {
        holder.remove(&at.parent().name());
    }
}

pub(super) fn value_at<'j>(root: &'j Json, at: &Location) -> Option<&'j Json> {
    if at.pointer.is_empty() {
        return Some(root);
    }
    match value_at(root, &at.parent())? {
        Json::Array(items) => items.get(at.name().parse::<usize>().ok()?),
        holder => holder.get(&at.name()),
    }
}
