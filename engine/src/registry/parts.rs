//! Files that were split off an OpenAPI description. They do not say what they are, so their
//! description has to.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use super::{Loader, ResourceId};
use crate::diagnostic::Diagnostic;
use crate::document::Value;
use crate::openapi::{ObjectKind, Position};

/// By the location of the file.
pub(crate) type PartFiles = BTreeMap<String, PartFile>;

/// What a description makes of a file that it uses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PartFile {
    /// The URI of the dialect of its Schema Objects.
    pub(crate) dialect: String,
    /// By their JSON Pointers.
    pub(crate) objects: BTreeMap<String, ObjectKind>,
}

impl Loader<'_> {
    /// Takes a value for an OpenAPI object of this kind, and indexes the Schema Objects in it.
    pub(crate) fn read_as_object(
        &mut self,
        resource: ResourceId,
        object: Value<'_>,
        kind: ObjectKind,
    ) -> Result<(), Diagnostic> {
        let source = self.sources.resource(resource).source;
        let indexed = &mut self.sources.indexed[source.0 as usize];
        if indexed.position(object) == Position::Object(kind) {
            return Ok(());
        }
        match indexed.objects.entry(object.id()) {
            Entry::Occupied(_) => return Ok(()),
            Entry::Vacant(slot) => slot.insert(kind),
        };
        // Indexing has already taken the top of the file for a schema.
        if kind == ObjectKind::Schema && object.parent().is_none() {
            return Ok(());
        }
        let schemas = kind.schema_objects(object);
        let known = indexed.schema_objects.get_or_insert_default();
        known.extend(schemas.iter().map(|schema| schema.id()));
        for schema in schemas {
            self.index_schema(resource, schema)?;
        }
        Ok(())
    }
}
