//! The files and bodies of a description, for tools that are given one of its files alone.

use std::collections::{BTreeMap, BTreeSet};

use super::body::BodyName;
use super::node::Node;
use super::walk::{Role, Whole};
use crate::diagnostic::Cause;
use crate::document::Value;
use crate::openapi::{Description, ObjectKind, likely_kinds};
use crate::registry::{DialectReason, Loader, PartFile, PartFiles, Sources};

/// What an OpenAPI description is made of. It comes from
/// [`Engine::outline`](crate::Engine::outline).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outline {
    pub(crate) part_files: PartFiles,
    /// The files that do not parse at present.
    broken: BTreeSet<String>,
    used: BTreeSet<String>,
    descriptions: BTreeSet<String>,
    bodies: Vec<BodyName>,
}

impl Outline {
    pub(crate) fn of(loader: &mut Loader<'_>, whole: &Whole) -> Self {
        let mut outline = Self {
            bodies: BodyName::all_in(loader, &whole.root),
            ..Self::default()
        };
        let sources = &loader.sources;
        for (kind, node) in &whole.split_off {
            if node.source != whole.root.source {
                outline.add(sources, *kind, node);
            }
        }
        for reference in &whole.references {
            if let (Role::Object(_) | Role::Mapping, Err(failure)) =
                (reference.role, &reference.target)
                && failure.cause == Cause::Syntax
                && let Some(place) = &failure.place
            {
                outline.broken.insert(place.uri.clone());
            }
        }
        outline
    }

    fn add(&mut self, sources: &Sources, kind: ObjectKind, node: &Node) {
        let indexed = sources.indexed(node.source);
        let (location, top) = (indexed.source.location(), sources.resource(indexed.root));
        if Description::of(indexed.source.document.root()).is_some() {
            self.descriptions.insert(location.to_owned());
            return;
        }
        self.used.insert(location.to_owned());
        if top.reason != DialectReason::OpenApi {
            return;
        }
        let part = self
            .part_files
            .entry(location.to_owned())
            .or_insert_with(|| PartFile {
                dialect: top.dialect.uri().to_owned(),
                objects: BTreeMap::new(),
            });
        if part.objects.insert(node.value().pointer(), kind).is_some() {
            return;
        }
        // In a file of many, those that nothing uses yet are most likely more of the same.
        for neighbour in node
            .value()
            .parent()
            .into_iter()
            .flat_map(|it| it.children())
        {
            if likely_kinds(neighbour).contains(&kind) {
                part.objects.entry(neighbour.pointer()).or_insert(kind);
            }
        }
    }

    /// The locations of the documents that it uses, apart from other descriptions.
    pub fn documents(&self) -> impl Iterator<Item = &str> {
        self.used.union(&self.broken).map(String::as_str)
    }

    /// The locations of the other descriptions that it uses objects of.
    pub fn descriptions(&self) -> impl Iterator<Item = &str> {
        self.descriptions.iter().map(String::as_str)
    }

    /// The URI of the dialect that the document at this location takes from it. One with its own
    /// `$schema` takes none.
    pub fn dialect_of(&self, location: &str) -> Option<&str> {
        let part = self.part_files.get(location)?;
        Some(&part.dialect)
    }

    /// The outermost Schema Objects of such a document, given its top.
    pub fn schema_objects<'d>(&self, location: &str, root: Value<'d>) -> Vec<Value<'d>> {
        let mut schemas = Vec::new();
        for (pointer, kind) in self
            .part_files
            .get(location)
            .iter()
            .flat_map(|part| &part.objects)
        {
            if let Some(object) = root.at(pointer) {
                schemas.extend(kind.schema_objects(object));
            }
        }
        schemas
    }

    /// The requests and responses that have a schema.
    pub fn bodies(&self) -> &[BodyName] {
        &self.bodies
    }
}
