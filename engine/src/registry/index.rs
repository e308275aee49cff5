//! Finds the resources and anchors of a document.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use foldhash::HashMap;

use super::sources::Indexed;
use super::{DialectReason, Loader, Resource, ResourceId, SourceId};
use crate::diagnostic::{Cause, Diagnostic};
use crate::dialect::Dialect;
use crate::document::Value;
use crate::openapi::ObjectKind;
use crate::source::{Origin, Source};
use crate::{openapi, uri, wording};

impl Loader<'_> {
    /// Adds a document and returns its root resource. `inherited` is the dialect of an OpenAPI
    /// referrer.
    pub(super) fn index(
        &mut self,
        requested: &str,
        source: Source,
        inherited: Option<Arc<Dialect>>,
    ) -> Result<ResourceId, Diagnostic> {
        let id = SourceId(self.sources.indexed.len() as u32);
        let root = source.document.root();
        let description = openapi::Description::of(root);
        self.sources.indexed.push(Indexed {
            source: source.clone(),
            requested: requested.to_owned(),
            root: ResourceId(0),
            names: HashMap::default(),
            resource_at: HashMap::default(),
            schema_objects: description
                .map(|it| it.schema_objects().into_iter().map(Value::id).collect()),
            objects: description
                .iter()
                .map(|_| (root.id(), ObjectKind::Description))
                .collect(),
        });
        let notices = source.document.notices().iter();
        self.warnings.extend(notices.map(|it| {
            Diagnostic::warning(Cause::Syntax, it.to_string()).at(source.place(it.span))
        }));
        if let Some(reason) = &source.stale_because {
            let message = format!("an earlier copy of {requested} is used, because {reason}");
            self.warnings
                .push(Diagnostic::warning(Cause::Stale, message));
        }
        let (dialect, reason) = self.root_dialect(id, &source, description, inherited)?;
        let identifier = match description {
            Some(description) => description.own_uri(),
            None => dialect
                .naming
                .identifier
                .as_ref()
                .and_then(|name| root.get(name)),
        };
        let base = self
            .identified(id, &source.uri, identifier)?
            .unwrap_or_else(|| source.uri.clone());
        let resource = self.add_resource(id, None, root, base, dialect, reason);
        self.sources.indexed[id.0 as usize].root = resource;
        self.name_for_others(resource, &source.uri);
        let schemas = match description {
            _ if self.known.flat_documents.iter().any(|it| it == requested) => Vec::new(),
            Some(description) => description.schema_objects(),
            None => vec![root],
        };
        let indexed = schemas
            .into_iter()
            .try_for_each(|schema| self.index_schema(resource, schema));
        // Within a document, an identifier that it declares counts for more than where it was
        // found.
        for alias in [source.uri.as_str(), requested] {
            if !self.sources.indexed(id).names.contains_key(alias) {
                self.name(resource, alias);
            }
        }
        indexed?;
        if reason == DialectReason::OpenApi
            && let Some(part) = self.environment.part_files.get(source.location())
        {
            for (pointer, &kind) in &part.objects {
                if let Some(object) = root.at(pointer) {
                    self.read_as_object(resource, object, kind)?;
                }
            }
        }
        Ok(resource)
    }

    fn root_dialect(
        &mut self,
        id: SourceId,
        source: &Source,
        description: Option<openapi::Description<'_>>,
        inherited: Option<Arc<Dialect>>,
    ) -> Result<(Arc<Dialect>, DialectReason), Diagnostic> {
        let options = &self.environment.options;
        if source.origin != Origin::BuiltIn
            && let Some(forced) = options.read_as.as_ref()
        {
            return Ok((self.dialect_named(forced)?, DialectReason::Forced));
        }
        if let Some(description) = description {
            let dialect = match description.declared_dialect() {
                Some(declaration) => self.declared_dialect(id, &source.uri, declaration)?,
                None => self.dialect_named(description.default_dialect())?,
            };
            return Ok((dialect, DialectReason::OpenApi));
        }
        if let Some(declaration) = declaration_in(source.document.root()) {
            return Ok((
                self.declared_dialect(id, &source.uri, declaration)?,
                DialectReason::Declared,
            ));
        }
        if source.supplied_dialect.is_none()
            && let Some(dialect) = self.dialect_of_profile(id, source)
        {
            return Ok((dialect, DialectReason::Supplied));
        }
        let (name, reason) = match (&source.supplied_dialect, inherited) {
            (Some(supplied), _) => {
                let referrer = (source.origin != Origin::Registered).then_some(id);
                self.check_access(referrer, supplied)?;
                (supplied, DialectReason::Supplied)
            }
            (None, Some(inherited)) => return Ok((inherited, DialectReason::OpenApi)),
            (None, None) => match self.environment.part_files.get(source.location()) {
                Some(part) => (&part.dialect, DialectReason::OpenApi),
                None => (&options.default_dialect, DialectReason::Default),
            },
        };
        match self.dialect_named(name) {
            Err(_) if self.is_surveying => self.dialect_named(crate::dialect::DRAFT_2020_12),
            found => found,
        }
        .map(|dialect| (dialect, reason))
    }

    /// The base URI that an identifier sets, unless it is absent or only a fragment.
    fn identified(
        &mut self,
        source: SourceId,
        base: &str,
        identifier: Option<Value<'_>>,
    ) -> Result<Option<String>, Diagnostic> {
        let Some((value, written)) = identifier.and_then(|value| Some((value, value.as_str()?)))
        else {
            return Ok(None);
        };
        if uri::split_fragment(written).0.is_empty() {
            return Ok(None);
        }
        let resolved = uri::resolve(base, written).map(|it| self.logins.take_from(&it));
        resolved.map(Some).ok_or_else(|| {
            let message = format!(
                "the identifier {} cannot be resolved against {base}",
                wording::quoted(written)
            );
            Diagnostic::error(Cause::Identifier, message).at(self
                .sources
                .indexed(source)
                .source
                .place(value.span()))
        })
    }

    fn add_resource(
        &mut self,
        source: SourceId,
        parent: Option<ResourceId>,
        root: Value<'_>,
        uri: String,
        dialect: Arc<Dialect>,
        reason: DialectReason,
    ) -> ResourceId {
        let id = ResourceId(self.sources.resources.len() as u32);
        let (anchors, dynamic_anchors) = Default::default();
        let resource = Resource {
            uri: uri.clone(),
            source,
            root: root.id(),
            parent,
            dialect,
            reason,
            anchors,
            dynamic_anchors,
        };
        self.sources.resources.push(resource);
        self.sources.indexed[source.0 as usize]
            .resource_at
            .insert(root.id(), id);
        if !self.name(id, &uri) && self.sources.named(id) == id {
            self.warn_of_repeat(source, root, &format!("the identifier {uri}"));
        }
        id
    }

    /// Returns whether the name is new in its document. The first holder keeps a name.
    fn name(&mut self, resource: ResourceId, name: &str) -> bool {
        self.name_for_others(resource, name);
        let source = self.sources.resource(resource).source;
        *self.sources.indexed[source.0 as usize]
            .names
            .entry(name.to_owned())
            .or_insert(resource)
            == resource
    }

    /// Lets other documents find the resource by this name.
    fn name_for_others(&mut self, resource: ResourceId, name: &str) {
        let source = self.sources.source_of(resource);
        // Otherwise a download could pose as a local file.
        if source.may_read_files() || source.is_only_named || !uri::is_file(name) {
            self.sources
                .names
                .entry(name.to_owned())
                .or_insert(resource);
        }
    }

    fn warn_of_repeat(&mut self, source: SourceId, schema: Value<'_>, what: &str) {
        let warning = Diagnostic::warning(
            Cause::Identifier,
            format!("{what} is declared twice; references go to the first"),
        );
        self.warnings.push(
            warning.at(self
                .sources
                .indexed(source)
                .source
                .place(schema.focus_span())),
        );
    }

    /// The resource that governs a schema, indexing it first if it lies where no known keyword
    /// holds schemas.
    pub(crate) fn adopt(
        &mut self,
        outer: ResourceId,
        schema: Value<'_>,
    ) -> Result<ResourceId, Diagnostic> {
        let known = self.sources.governing(outer, schema.id());
        let resource = self.sources.resource(known);
        let identifier = resource
            .dialect
            .naming
            .identifier
            .as_ref()
            .and_then(|name| schema.get(name)?.as_str());
        if resource.root == schema.id() || identifier.is_none_or(|written| written.starts_with('#'))
        {
            return Ok(known);
        }
        if resource.dialect.replacing_reference(schema).is_none() {
            self.index_schema(known, schema)?;
        }
        Ok(self.sources.governing(known, schema.id()))
    }

    pub(super) fn index_schema(
        &mut self,
        outer: ResourceId,
        schema: Value<'_>,
    ) -> Result<(), Diagnostic> {
        let mut pending = vec![(outer, schema)];
        while let Some((outer, schema)) = pending.pop() {
            let resource = self.enter(outer, schema)?;
            self.add_anchors(resource, schema);
            let subschemas = self
                .sources
                .resource(resource)
                .dialect
                .subschemas(schema)
                .rev();
            pending.extend(
                subschemas
                    .filter(|(_, it)| it.is_object())
                    .map(|(_, subschema)| (resource, subschema)),
            );
        }
        Ok(())
    }

    /// Starts a resource if the schema has an identifier, or is a Schema Object with its own
    /// dialect.
    fn enter(&mut self, outer: ResourceId, schema: Value<'_>) -> Result<ResourceId, Diagnostic> {
        let known = self.sources.governing(outer, schema.id());
        let around = self.sources.resource(known);
        let declaration = match around.reason {
            DialectReason::Forced => None,
            _ => declaration_in(schema),
        };
        let identifier_in = |dialect: &Dialect| {
            let identifier = dialect
                .naming
                .identifier
                .as_ref()
                .and_then(|name| schema.get(name));
            identifier.filter(|it| it.as_str().is_some_and(|text| !text.starts_with('#')))
        };
        let plain_identifier = identifier_in(&around.dialect);
        if around.root == schema.id() || declaration.is_none() && plain_identifier.is_none() {
            return Ok(known);
        }
        let (source, base) = (around.source, around.uri.clone());
        let (mut dialect, mut reason) = (around.dialect.clone(), around.reason);
        let is_schema_object = self
            .sources
            .indexed(source)
            .schema_objects
            .as_ref()
            .is_some_and(|all| all.contains(&schema.id()))
            && dialect.keyword("$schema").is_some();
        let has_identifier = ["$id", "id"].iter().any(|name| schema.get(name).is_some())
            || plain_identifier.is_some();
        if (is_schema_object || has_identifier)
            && let Some(declaration) = declaration
        {
            let declared = self.declared_dialect(source, &base, declaration)?;
            if is_schema_object || identifier_in(&declared).or(plain_identifier).is_some() {
                dialect = declared;
                reason = DialectReason::Declared;
            }
        }
        // A reference that replaces its object hides an identifier beside it, unless `$schema`
        // marks a resource.
        let is_hidden = declaration.is_none() && dialect.replacing_reference(schema).is_some();
        let identifier = if is_hidden {
            None
        } else {
            identifier_in(&dialect).or(plain_identifier)
        };
        let uri = self
            .identified(source, &base, identifier)?
            .filter(|uri| *uri != base);
        Ok(
            match uri.or_else(|| (is_schema_object && declaration.is_some()).then_some(base)) {
                Some(uri) => self.add_resource(source, Some(known), schema, uri, dialect, reason),
                None => known,
            },
        )
    }

    fn add_anchors(&mut self, id: ResourceId, schema: Value<'_>) {
        let resource = self.sources.resource(id);
        let naming = &resource.dialect.naming;
        let text_of = |name: &Option<String>| schema.get(name.as_ref()?)?.as_str();
        let identifier_is_anchor =
            naming.identifier_anchors && resource.dialect.replacing_reference(schema).is_none();
        let identifier = if identifier_is_anchor {
            text_of(&naming.identifier)
        } else {
            None
        };
        let legacy = identifier
            .map(|identifier| uri::decode(uri::split_fragment(identifier).1))
            .filter(|fragment| !fragment.is_empty() && !fragment.starts_with('/'));
        let (plain, dynamic) = (text_of(&naming.anchor), text_of(&naming.dynamic_anchor));
        let is_recursive = resource.root == schema.id()
            && naming
                .recursive_anchor
                .as_ref()
                .and_then(|name| schema.get(name)?.as_bool())
                == Some(true);
        let source = resource.source;
        for name in dynamic.or(is_recursive.then_some("")).into_iter() {
            self.sources.resources[id.0 as usize]
                .dynamic_anchors
                .entry(name.to_owned())
                .or_insert(schema.id());
        }
        for name in [legacy.as_deref(), plain, dynamic].into_iter().flatten() {
            let named = self.sources.named(id);
            match self.sources.resources[named.0 as usize]
                .anchors
                .entry(name.to_owned())
            {
                Entry::Vacant(slot) => {
                    slot.insert((id, schema.id()));
                }
                Entry::Occupied(first) if first.get().1 == schema.id() => {}
                Entry::Occupied(_) => self.warn_of_repeat(
                    source,
                    schema,
                    &format!("the anchor {}", wording::quoted(name)),
                ),
            }
        }
    }
}

fn declaration_in(schema: Value<'_>) -> Option<Value<'_>> {
    schema
        .get("$schema")
        .filter(|declaration| declaration.as_str().is_some())
}
