//! One source document, reshaped so that it can be a resource of a bundle.

use std::sync::Arc;

use crate::diagnostic::{Cause, Diagnostic};
use crate::dialect::Dialect;
use crate::document::{Json, Value, pointer};
use crate::kernel::keyword::Role;
use crate::kernel::schema::Program;
use crate::registry::{Resource, SourceId};
use crate::wording::free_name;

pub(super) struct Part {
    pub(super) source: SourceId,
    pub(super) dialect: Arc<Dialect>,
    pub(super) content: Json,
    /// Pointers whose values were put elsewhere, each with its new place.
    moves: Vec<(String, String)>,
}

/// Adds a definition under a name that is free, and returns the pointer to it.
pub(super) fn define(
    schema: &mut Json,
    dialect: &Dialect,
    wanted: &str,
    definition: Json,
) -> String {
    let keyword = dialect.definitions_keyword();
    if !matches!(schema.get(keyword), Some(Json::Object(_))) {
        schema.set(keyword, Json::object([]));
    }
    let mut location = String::new();
    if let Some(definitions) = schema.step_mut(keyword) {
        let name = free_name(wanted, |name| definitions.get(name).is_some());
        definitions.set(&name, definition);
        for segment in [keyword, &name] {
            pointer::push(&mut location, segment);
        }
    }
    location
}

impl Part {
    /// The document as it is.
    pub(super) fn verbatim(program: &Program, source: SourceId) -> Self {
        let indexed = program.sources.indexed(source);
        let dialect = program.sources.resource(indexed.root).dialect.clone();
        Self {
            source,
            dialect,
            content: indexed.source.document.root().into(),
            moves: Vec::new(),
        }
    }

    /// The document as a schema object that can carry an identifier and definitions.
    pub(super) fn reshaped(program: &Program, source: SourceId) -> Result<Self, Diagnostic> {
        let mut part = Self::verbatim(program, source);
        let indexed = program.sources.indexed(source);
        let root = indexed.source.document.root();
        if program.is_container(source) {
            part.gather(program.outermost_in(source).map(|id| program.value_of(id)));
        } else if let Some(is_true) = root.as_bool() {
            part.content = Json::object((!is_true).then_some(("not", Json::object([]))));
        } else if !root.is_object() {
            let message = format!(
                "this document is {}, which cannot be embedded as a schema",
                root.kind().described()
            );
            return Err(Diagnostic::error(Cause::Reference, message)
                .at(indexed.source.place(root.focus_span())));
        } else if let Some(reference) = part.dialect.replacing_reference(root) {
            part.unhide(reference.name());
        }
        Ok(part)
    }

    /// Keeps only the schemas of an OpenAPI document, as definitions.
    fn gather<'d>(&mut self, schemas: impl Iterator<Item = Value<'d>>) {
        self.content = Json::object([]);
        for schema in schemas {
            let name = schema.as_member().map_or("schema", |member| member.name());
            let place = define(&mut self.content, &self.dialect, name, schema.into());
            self.moves.push((schema.pointer(), place));
        }
    }

    /// A reference that replaces its object would hide the identifier and the definitions, so it
    /// goes into `allOf`. The assertions that it was hiding must stay without effect, so they
    /// become a definition.
    fn unhide(&mut self, reference: &str) {
        let Json::Object(members) = &mut self.content else {
            return;
        };
        let is_hidden = |name: &str| {
            name != reference
                && self
                    .dialect
                    .keyword(name)
                    .is_some_and(|it| it.role() != Role::Structure)
        };
        let hidden: Vec<(String, Json)> = members
            .extract_if(.., |(name, _)| {
                is_hidden(name) && !["title", "description"].contains(&&**name)
            })
            .collect();
        for (name, value) in members.iter_mut().filter(|(name, _)| name == reference) {
            *value = Json::from_iter([Json::object([(reference, value.clone())])]);
            *name = "allOf".to_owned();
        }
        self.moves
            .push((format!("/{reference}"), format!("/allOf/0/{reference}")));
        if !hidden.is_empty() {
            let names: Vec<String> = hidden.iter().map(|(name, _)| format!("/{name}")).collect();
            let place = define(
                &mut self.content,
                &self.dialect,
                "ignored-beside-ref",
                Json::Object(hidden),
            );
            self.moves.extend(
                names
                    .into_iter()
                    .map(|name| (name.clone(), format!("{place}{name}"))),
            );
        }
    }

    /// Where the value with this pointer in the source is now.
    pub(super) fn moved(&self, pointer: &str) -> String {
        let relocate = |(from, to): &(String, String)| {
            pointer
                .strip_prefix(from)
                .filter(|rest| rest.is_empty() || rest.starts_with('/'))
                .map(|rest| format!("{to}{rest}"))
        };
        self.moves
            .iter()
            .find_map(relocate)
            .unwrap_or_else(|| pointer.to_owned())
    }

    pub(super) fn at(&mut self, value: Value<'_>) -> Option<&mut Json> {
        let pointer = self.moved(&value.pointer());
        self.content.at_mut(&pointer)
    }
}

/// Sets a resource's identifier, next to its `$schema`, keeping an anchor that the old one
/// declared.
pub(super) fn identify(schema: &mut Json, resource: &Resource, identifier: &str) {
    let keyword = resource
        .dialect
        .naming
        .identifier
        .as_deref()
        .unwrap_or("$id");
    let anchor = match schema.get(keyword) {
        Some(Json::String(old)) => {
            Some(crate::uri::split_fragment(old).1).filter(|anchor| !anchor.is_empty())
        }
        _ => None,
    };
    let identifier = anchor.map_or_else(
        || identifier.to_owned(),
        |anchor| format!("{identifier}#{anchor}"),
    );
    schema.set_at(
        usize::from(schema.get("$schema").is_some()),
        keyword,
        identifier,
    );
}
