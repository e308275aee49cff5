//! Finds every schema of a document and where its references lead, without following them into
//! other documents.

use std::collections::{BTreeMap, VecDeque};

use foldhash::{HashMap, HashSet};

use super::draft::Draft;
use crate::diagnostic::Diagnostic;
use crate::document::{Value, ValueId};
use crate::registry::{Loader, Location, Resource, ResourceId, Sources};
use crate::source::Source;
use crate::uri;

const REFERENCES: [&str; 3] = ["$ref", "$recursiveRef", "$dynamicRef"];

/// Where a reference leads.
pub(super) enum Lead {
    /// To a value of this document. `start` is the root of the resource that the reference names.
    Inside { start: ValueId, target: ValueId },
    /// To the document with this URI.
    Outside(String),
    /// To nothing, for this reason.
    Nowhere(String),
}

/// A schema with the resource that governs it.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub(super) schema: Value<'a>,
    pub(super) resource: &'a Resource,
}

impl Site<'_> {
    pub(super) fn is_resource_root(self) -> bool {
        self.resource.root == self.schema.id()
    }

    /// Whether a `$ref` leaves the other keywords without effect.
    pub(super) fn is_replaced(self) -> bool {
        self.resource
            .dialect
            .replacing_reference(self.schema)
            .is_some()
    }

    pub(super) fn knows(self, keyword: &str) -> bool {
        self.resource.dialect.keyword(keyword).is_some()
    }
}

pub(super) struct Survey {
    pub(super) sources: Sources,
    pub(super) source: Source,
    /// The top of the document, or the Schema Objects of an OpenAPI file.
    pub(super) outermost: Vec<ValueId>,
    /// In the order of the values' indices, so that results do not depend on hashing.
    schemas: BTreeMap<usize, Location>,
    /// By the value of the reference keyword.
    pub(super) leads: HashMap<ValueId, Lead>,
    pub(super) targets: HashSet<ValueId>,
}

impl Survey {
    pub(super) fn new(loader: Loader<'_>, root: ResourceId, to: Draft) -> Result<Self, Diagnostic> {
        let source = loader.sources.source_of(root).clone();
        let indexed = loader.sources.indexed(loader.sources.resource(root).source);
        let outermost = indexed.schema_objects.clone();
        let outermost = outermost.unwrap_or_else(|| vec![source.document.root().id()]);
        let (schemas, references, leads) = Default::default();
        let mut walk = Walk {
            loader,
            to,
            schemas,
            references,
            leads,
        };
        for &schema in &outermost {
            walk.enter(root, source.document.value(schema))?;
        }
        let mut missed = walk.follow_references()?;
        // A schema that was reached by pointer may have declared what an earlier reference was
        // looking for.
        walk.references.append(&mut missed);
        walk.follow_references()?;
        let Walk {
            loader,
            schemas,
            leads,
            ..
        } = walk;
        let targets = leads.values().filter_map(|lead| match lead {
            Lead::Inside { target, .. } => Some(*target),
            Lead::Outside(_) | Lead::Nowhere(_) => None,
        });
        Ok(Self {
            sources: loader.sources,
            source,
            outermost,
            schemas,
            targets: targets.collect(),
            leads,
        })
    }

    pub(super) fn root(&self) -> Value<'_> {
        self.source.document.root()
    }

    pub(super) fn value(&self, id: ValueId) -> Value<'_> {
        self.source.document.value(id)
    }

    pub(super) fn schemas(&self) -> impl Iterator<Item = Site<'_>> {
        self.schemas.values().map(|&at| self.site_at(at))
    }

    /// `None` if the value is not read as a schema.
    pub(super) fn site(&self, id: ValueId) -> Option<Site<'_>> {
        self.schemas.get(&id.index()).map(|&at| self.site_at(at))
    }

    fn site_at(&self, at: Location) -> Site<'_> {
        Site {
            schema: self.value(at.value),
            resource: self.sources.resource(at.resource),
        }
    }
}

/// Whether a value can become definitions, in a dialect that knows its name.
pub(super) fn is_map_of_schemas(value: Value<'_>) -> bool {
    value.is_object() && value.children().all(|child| child.can_be_schema())
}

type References<'d> = VecDeque<(ResourceId, Value<'d>)>;

struct Walk<'e, 'd> {
    loader: Loader<'e>,
    to: Draft,
    schemas: BTreeMap<usize, Location>,
    references: References<'d>,
    leads: HashMap<ValueId, Lead>,
}

impl<'d> Walk<'_, 'd> {
    fn enter(&mut self, outer: ResourceId, schema: Value<'d>) -> Result<(), Diagnostic> {
        let mut pending = vec![(self.loader.adopt(outer, schema)?, schema)];
        while let Some((outer, schema)) = pending.pop() {
            if self.schemas.contains_key(&schema.id().index()) {
                continue;
            }
            let resource = self.loader.sources.governing(outer, schema.id());
            self.schemas.insert(
                schema.id().index(),
                Location {
                    resource,
                    value: schema.id(),
                },
            );
            let dialect = self.loader.sources.resource(resource).dialect.clone();
            pending.extend(
                dialect
                    .subschemas(schema)
                    .map(|(_, subschema)| (resource, subschema)),
            );
            for member in schema.members() {
                let (name, value) = (member.name(), member.value());
                if dialect.keyword(name).is_some() {
                    if REFERENCES.contains(&name) && value.as_str().is_some() {
                        self.references.push_back((resource, value));
                    }
                } else if self.to.follows(&dialect)
                    && self.to.holds_definitions(name)
                    && is_map_of_schemas(value)
                {
                    for definition in value.children() {
                        pending.push((self.loader.adopt(resource, definition)?, definition));
                    }
                } else if name == "dependencies" && Draft::of(&dialect) == Some(Draft::Of2019) {
                    // The meta-schemas still describe it, and an option gives it its old effect.
                    pending.extend(
                        value
                            .children()
                            .filter(|it| it.is_object())
                            .map(|it| (resource, it)),
                    );
                }
            }
        }
        Ok(())
    }

    /// Returns the references that found nothing in the document.
    fn follow_references(&mut self) -> Result<References<'d>, Diagnostic> {
        let mut missed = References::new();
        while let Some((from, reference)) = self.references.pop_front() {
            let lead = self.follow(from, reference)?;
            if !matches!(lead, Lead::Inside { .. }) {
                missed.push_back((from, reference));
            }
            self.leads.insert(reference.id(), lead);
        }
        Ok(missed)
    }

    fn follow(&mut self, from: ResourceId, reference: Value<'d>) -> Result<Lead, Diagnostic> {
        let written = reference.as_str().unwrap_or_default();
        let (sources, address) = (&self.loader.sources, uri::split_fragment(written).0);
        let base = sources.resource(from);
        let named = if address.is_empty() {
            sources.named(from)
        } else {
            let document = uri::resolve(&base.uri, address).unwrap_or_else(|| address.to_owned());
            match sources.indexed(base.source).names.get(&document) {
                Some(&named) => named,
                None => return Ok(Lead::Outside(document)),
            }
        };
        let start = sources.resource(named).root;
        let found = match self.loader.locate(Some(from), written) {
            Ok(found) => found,
            Err(failure) => return Ok(Lead::Nowhere(failure.message)),
        };
        let target = reference.document().value(found.value);
        if self.is_in_unknown_place(target) {
            self.enter(found.resource, target)?;
        }
        Ok(Lead::Inside {
            start,
            target: found.value,
        })
    }

    /// What a known keyword holds is either a schema already, or data that must stay as it is.
    fn is_in_unknown_place(&self, target: Value<'_>) -> bool {
        if self.schemas.contains_key(&target.id().index()) {
            return false;
        }
        let holder = target.ancestors().find_map(|value| {
            Some((
                self.schemas.get(&value.parent()?.id().index())?,
                value.as_member()?,
            ))
        });
        holder.is_some_and(|(at, member)| {
            self.loader
                .sources
                .resource(at.resource)
                .dialect
                .keyword(member.name())
                .is_none()
        })
    }
}
