//! The documents that a schema was compiled from, and the resources in them.

use std::sync::Arc;

use foldhash::HashMap;

use super::Location;
use crate::diagnostic::{Cause, Diagnostic};
use crate::dialect::Dialect;
use crate::document::{Value, ValueId};
use crate::openapi::{Description, ObjectKind, Position};
use crate::source::Source;
use crate::uri;

/// Why a schema is read in its dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DialectReason {
    /// Its `$schema` names it.
    Declared,
    /// It is inside an OpenAPI document, or was reached from one.
    OpenApi,
    /// It was registered with it, or served with it as a media-type parameter.
    Supplied,
    /// It names none, so the default applies.
    Default,
    /// [`Options::read_as`](crate::Options::read_as) overrides what it says.
    Forced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct SourceId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ResourceId(pub(crate) u32);

/// A schema with a base URI and a dialect of its own.
#[derive(Clone, Debug)]
pub(crate) struct Resource {
    pub(crate) uri: String,
    pub(crate) source: SourceId,
    pub(crate) root: ValueId,
    pub(crate) parent: Option<ResourceId>,
    pub(crate) dialect: Arc<Dialect>,
    pub(crate) reason: DialectReason,
    /// Each anchor, with the resource that governs it: a Schema Object of an OpenAPI document
    /// shares the document's anchors even if it has its own dialect.
    pub(crate) anchors: HashMap<String, (ResourceId, ValueId)>,
    /// `$recursiveAnchor` is the dynamic anchor with an empty name.
    pub(crate) dynamic_anchors: HashMap<String, ValueId>,
}

/// A source with what indexing found in it.
#[derive(Clone, Debug)]
pub(crate) struct Indexed {
    pub(crate) source: Source,
    /// The URI that was asked for, before redirects.
    pub(crate) requested: String,
    pub(crate) root: ResourceId,
    pub(crate) names: HashMap<String, ResourceId>,
    pub(crate) resource_at: HashMap<ValueId, ResourceId>,
    /// The Schema Objects of an OpenAPI document. `None` if the document is itself a schema.
    pub(crate) schema_objects: Option<Vec<ValueId>>,
    /// The values that are known as OpenAPI objects without a look at what holds them: the top of
    /// a description, and what references lead to.
    pub(crate) objects: HashMap<ValueId, ObjectKind>,
}

impl Indexed {
    /// What the nearest known OpenAPI object around a value makes of it.
    pub(crate) fn position<'d>(&self, value: Value<'d>) -> Position<'d> {
        for outer in value.ancestors() {
            if let Some(&kind) = self.objects.get(&outer.id()) {
                return Position::of(value, outer, kind);
            }
        }
        Position::Unknown
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    pub(crate) indexed: Vec<Indexed>,
    pub(crate) resources: Vec<Resource>,
    pub(crate) names: HashMap<String, ResourceId>,
}

impl Sources {
    pub(crate) fn resource(&self, id: ResourceId) -> &Resource {
        &self.resources[id.0 as usize]
    }

    pub(crate) fn indexed(&self, id: SourceId) -> &Indexed {
        &self.indexed[id.0 as usize]
    }

    pub(crate) fn source_of(&self, id: ResourceId) -> &Source {
        &self.indexed(self.resource(id).source).source
    }

    pub(crate) fn value(&self, resource: ResourceId, value: ValueId) -> Value<'_> {
        self.source_of(resource).document.value(value)
    }

    /// The resource that starts at this value, or else the one it was reached in.
    pub(crate) fn governing(&self, outer: ResourceId, value: ValueId) -> ResourceId {
        let starts = &self.indexed(self.resource(outer).source).resource_at;
        if starts.len() == 1 {
            outer
        } else {
            starts.get(&value).copied().unwrap_or(outer)
        }
    }

    /// The resource whose URI the given one shares: itself, unless it only changes the dialect.
    pub(crate) fn named(&self, mut id: ResourceId) -> ResourceId {
        while let Some(parent) = self
            .resource(id)
            .parent
            .filter(|&it| self.resource(it).uri == self.resource(id).uri)
        {
            id = parent;
        }
        id
    }

    /// The error for a reference that leads to another kind of OpenAPI object than it should.
    pub(crate) fn wrong_kind(
        &self,
        reference: &str,
        target: Location,
        expected: ObjectKind,
    ) -> Option<Diagnostic> {
        let value = self.value(target.resource, target.value);
        let root = value.document().root();
        // In a file that was split off, other references may be the mistaken ones.
        let position = match Description::of(root) {
            Some(_) => Position::of(value, root, ObjectKind::Description),
            None => Position::Unknown,
        };
        let actual = position.misfit(expected, value)?;
        let message = format!(
            "{} is {actual}, not {}",
            uri::decode(reference),
            expected.described()
        );
        Some(Diagnostic::error(Cause::Reference, message))
    }

    /// The canonical URI of a value.
    pub(crate) fn uri_of(&self, resource: ResourceId, value: ValueId) -> String {
        let named = self.resource(self.named(resource));
        uri::with_fragment(
            &named.uri,
            &self
                .value(resource, value)
                .pointer_from(self.value(resource, named.root)),
        )
    }
}
