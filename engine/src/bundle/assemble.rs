//! Puts the parts of a bundle together, and mends the references that would miss.

use uuid::Uuid;

use super::identity::{Arrangement, Identities};
use super::meta_schemas::MetaSchemas;
use super::part::{Part, define, identify};
use super::{Bundle, BundleOptions, Embedded, Naming};
use crate::diagnostic::Error;
use crate::dialect::DRAFT_2020_12;
use crate::document::Json;
use crate::kernel::keywords::built_in_catalog;
use crate::kernel::schema::{Program, Schema, SchemaId, SchemaKeyword};
use crate::registry::{ResourceId, SourceId, remove_logins};
use crate::source::Origin;
use crate::uri;

pub(super) fn assemble(schema: &Schema, options: &BundleOptions) -> Result<Bundle, Error> {
    let program = &*schema.0;
    let sources = &program.sources;
    let entry = sources.resource(program.resource_of(SchemaId::ROOT));
    let is_part = |&id: &SourceId| {
        let is_used = program
            .compiled
            .get(id.0 as usize)
            .is_some_and(|table| !table.is_empty());
        id == entry.source
            || is_used
                && !matches!(
                    sources.indexed(id).source.origin,
                    Origin::BuiltIn | Origin::External
                )
    };
    let mut included: Vec<SourceId> = (0..sources.indexed.len() as u32)
        .map(SourceId)
        .filter(is_part)
        .collect();
    included.sort_by_key(|&id| id != entry.source);
    let offered = if options.embeds_meta_schemas {
        included.clone()
    } else {
        Vec::new()
    };
    let meta_schemas = MetaSchemas {
        sources,
        embedded: &offered,
    };
    // A reader must meet a meta-schema before what is written in it.
    included.sort_by_key(|&id| meta_schemas.depth_of_document(id));
    let has_meta_schemas = included
        .iter()
        .any(|&id| meta_schemas.depth_of_document(id) > 0);
    let is_whole = schema.root().value().parent().is_none();
    // Only a whole document, in a dialect that has identifiers, can itself hold the others.
    let is_wrapped = !is_whole
        || has_meta_schemas
        || included.len() > 1 && entry.dialect.naming.identifier.is_none();
    let is_alone = included.len() == 1 && !is_wrapped;
    let keeps_shape =
        is_alone && (uri::is_file(&entry.uri) || schema.root().value().as_bool().is_some());
    let parts = included.iter().map(|&id| {
        if keeps_shape {
            Ok(Part::verbatim(program, id))
        } else {
            Part::reshaped(program, id)
        }
    });
    let references: Vec<SchemaKeyword<'_>> = program
        .references
        .iter()
        .map(|it| schema.keyword(it.keyword))
        .collect();
    let identities = identities(program, &included, &references);
    let mut assembly = Assembly {
        program,
        options,
        parts: parts.collect::<Result<_, _>>()?,
        identities,
        is_alone,
        meta_schemas: &meta_schemas,
        has_meta_schemas,
    };
    for &reference in references.iter() {
        assembly.mend(reference);
    }
    assembly.rename_inner_resources();
    let (mut root, embedded) = if is_wrapped {
        assembly.wrapped(schema)
    } else {
        assembly.rooted()
    };
    remove_logins(&mut root);
    let mut warnings = schema.warnings().to_vec();
    warnings.extend(meta_schemas.warnings(&included));
    Ok(Bundle {
        schema: root,
        embedded,
        warnings,
    })
}

fn identities(
    program: &Program,
    included: &[SourceId],
    references: &[SchemaKeyword<'_>],
) -> Identities {
    let sources = &program.sources;
    let is_placed = |source: SourceId| {
        included.contains(&source) || sources.indexed(source).source.origin == Origin::External
    };
    let resources = sources
        .resources
        .iter()
        .filter(|resource| is_placed(resource.source));
    let files: Vec<&str> = resources
        .clone()
        .map(|resource| resource.uri.as_str())
        .filter(|it| uri::is_file(it))
        .collect();
    let between_files = references
        .iter()
        .filter(|it| {
            it.reference()
                .is_some_and(|target| uri::is_file(target.base_uri()))
        })
        .map(|keyword| {
            let written = keyword.value().as_str().unwrap_or_default();
            if !uri::is_file(keyword.schema().base_uri()) {
                Arrangement::Absolute
            } else if written.starts_with('/') || uri::is_file(written) {
                Arrangement::Names
            } else {
                Arrangement::Folders
            }
        });
    let is_under_web_name = |resource: &crate::registry::Resource| {
        let outer = resource
            .parent
            .unwrap_or(program.resource_of(SchemaId::ROOT));
        uri::is_file(&resource.uri) && !uri::is_file(&sources.resource(outer).uri)
    };
    let nested = resources
        .clone()
        .any(is_under_web_name)
        .then_some(Arrangement::Absolute);
    Identities::new(
        &files,
        between_files
            .chain(nested)
            .max()
            .unwrap_or(Arrangement::Folders),
    )
}

struct Assembly<'a> {
    program: &'a Program,
    options: &'a BundleOptions,
    /// The entry's comes first, unless meta-schemas do.
    parts: Vec<Part>,
    identities: Identities,
    is_alone: bool,
    meta_schemas: &'a MetaSchemas<'a>,
    has_meta_schemas: bool,
}

impl Assembly<'_> {
    fn uri_of(&self, resource: ResourceId) -> &str {
        self.identities
            .of(&self.program.sources.resource(resource).uri)
    }

    fn part_mut(&mut self, source: SourceId) -> Option<&mut Part> {
        self.parts.iter_mut().find(|part| part.source == source)
    }

    /// The canonical reference to a subschema in the bundle.
    fn address(&self, base: &str, target: SchemaId) -> String {
        let sources = &self.program.sources;
        let named = sources.named(self.program.resource_of(target));
        let resource = sources.resource(named);
        let pointer = self
            .program
            .value_of(target)
            .pointer_from(sources.value(named, resource.root));
        let part = self
            .parts
            .iter()
            .find(|part| part.source == resource.source && resource.parent.is_none());
        let pointer = part.map_or_else(|| pointer.clone(), |part| part.moved(&pointer));
        let document = if self.uri_of(named) == base {
            String::new()
        } else {
            self.identities.spell(Some(base), self.uri_of(named))
        };
        if pointer.is_empty() && !document.is_empty() {
            document
        } else {
            uri::with_fragment(&document, &pointer)
        }
    }

    fn mend(&mut self, keyword: SchemaKeyword<'_>) {
        let (Some(target), Some(written)) = (keyword.reference(), keyword.value().as_str()) else {
            return;
        };
        let sources = &self.program.sources;
        let from = self.program.resource_of(keyword.schema().id());
        let (base, (address, fragment)) = (self.uri_of(from), uri::split_fragment(written));
        let resolved = if address.is_empty() {
            Some(base.to_owned())
        } else {
            uri::resolve(base, address)
        };
        // A file that stands alone gets no identifier, so it can only refer to itself by a
        // fragment.
        let needs_own_name = self.is_alone
            && !address.is_empty()
            && uri::is_file(base)
            && resolved.as_deref() == Some(base);
        let was_redirected = target.source().redirected_fragment.is_some() && !address.is_empty();
        let is_anchor =
            !was_redirected && !fragment.is_empty() && !uri::decode(fragment).starts_with('/');
        let canonical = self.address(base, target.id());
        let (document, pointer) = uri::split_fragment(&canonical);
        let finds_document = resolved.as_deref()
            == Some(self.uri_of(self.program.resource_of(target.id())))
            && !needs_own_name;
        let origin = target.source().origin();
        if matches!(origin, Origin::BuiltIn | Origin::External) && !uri::is_file(target.base_uri())
        {
            return;
        }
        let keeps_fragment = is_anchor || origin == Origin::External;
        if finds_document && (keeps_fragment || uri::decode(pointer) == uri::decode(fragment)) {
            return;
        }
        let mended = if keeps_fragment {
            format!("{document}#{fragment}")
        } else {
            canonical
        };
        if let Some(slot) = self
            .part_mut(sources.resource(from).source)
            .and_then(|part| part.at(keyword.value()))
        {
            *slot = mended.into();
        }
    }

    /// Rewrites the identifiers inside documents that no longer lead to their resources' URIs.
    fn rename_inner_resources(&mut self) {
        let sources = &self.program.sources;
        for (resource, id) in sources
            .resources
            .iter()
            .zip((0..).map(ResourceId))
            .filter(|&(_, id)| sources.named(id) == id)
        {
            let Some(outer) = resource.parent.map(|parent| self.uri_of(parent)) else {
                continue;
            };
            let value = sources.value(id, resource.root);
            let written = ["$id", "id"]
                .iter()
                .find_map(|name| value.get(name)?.as_str());
            if written
                .and_then(|written| uri::resolve(outer, written))
                .as_deref()
                != Some(self.uri_of(id))
            {
                let identifier = self.identities.spell(Some(outer), self.uri_of(id));
                if let Some(it) = self
                    .part_mut(resource.source)
                    .and_then(|part| part.at(value))
                {
                    identify(it, resource, &identifier);
                }
            }
        }
    }

    fn rooted(mut self) -> (Json, Vec<Embedded>) {
        let Part {
            source,
            dialect,
            mut content,
            ..
        } = self.parts.remove(0);
        let id = self.program.sources.indexed(source).root;
        let base = self.uri_of(id).to_owned();
        content.set_at(0, "$schema", declaration(&dialect, &content));
        let had_identifier = dialect
            .naming
            .identifier
            .as_ref()
            .is_some_and(|name| content.get(name).is_some());
        if had_identifier
            || dialect.naming.identifier.is_some() && !(self.is_alone && uri::is_file(&base))
        {
            identify(
                &mut content,
                self.program.sources.resource(id),
                &self.identities.spell(None, &base),
            );
        }
        let embedded = self.embed(&mut content, &dialect, &base);
        (content, embedded)
    }

    /// A new root that only refers to the entry schema.
    fn wrapped(self, schema: &Schema) -> (Json, Vec<Embedded>) {
        let own = Some(self.parts[0].dialect.clone())
            .filter(|dialect| dialect.naming.identifier.is_some() && !self.has_meta_schemas);
        let dialect = own.unwrap_or_else(|| built_in_catalog().dialects[DRAFT_2020_12].clone());
        let base = self.identities.fresh("bundle");
        let reference = Json::object([("$ref", self.address(&base, schema.root().id()).into())]);
        let mut content = Json::object([("$schema", dialect.schema_value().into())]);
        if self.parts.iter().any(|part| {
            self.uri_of(self.program.sources.indexed(part.source).root)
                .starts_with("file:")
        }) {
            content.set(
                dialect.naming.identifier.as_deref().unwrap_or("$id"),
                self.identities.spell(None, &base),
            );
        }
        content.set("allOf", Json::from_iter([reference]));
        let embedded = self.embed(&mut content, &dialect, &base);
        (content, embedded)
    }

    fn embed(
        mut self,
        root: &mut Json,
        root_dialect: &crate::dialect::Dialect,
        base: &str,
    ) -> Vec<Embedded> {
        let embed = |Part {
                         source,
                         dialect,
                         mut content,
                         ..
                     }| {
            let indexed = self.program.sources.indexed(source);
            let identifier = self.identities.spell(
                Some(base),
                self.identities
                    .of(&self.program.sources.resource(indexed.root).uri),
            );
            if let Some(meta_schema) = self.meta_schemas.of(&dialect) {
                let meta_uri = self
                    .identities
                    .of(&self.program.sources.resource(meta_schema).uri);
                let written = if uri::is_file(meta_uri) {
                    self.identities.spell(Some(base), meta_uri)
                } else {
                    meta_uri.to_owned()
                };
                content.set_at(0, "$schema", written);
            } else if self.options.always_include_dialect || dialect.uri() != root_dialect.uri() {
                content.set_at(0, "$schema", declaration(&dialect, &content));
            } else {
                content.remove("$schema");
            }
            identify(
                &mut content,
                self.program.sources.resource(indexed.root),
                &identifier,
            );
            let name = match self.options.naming {
                Naming::Uri => identifier.clone(),
                Naming::Uuid => {
                    Uuid::new_v5(&Uuid::NAMESPACE_URL, identifier.as_bytes()).to_string()
                }
            };
            Embedded {
                pointer: define(root, root_dialect, &name, content),
                identifier,
                source: indexed.source.clone(),
                source_pointer: String::new(),
            }
        };
        self.parts.drain(..).map(embed).collect()
    }
}

/// The `$schema` to write. That of a meta-schema in a file stays as its author wrote it, and so
/// stays relative.
fn declaration(dialect: &crate::dialect::Dialect, content: &Json) -> Json {
    match content.get("$schema") {
        Some(Json::String(written)) if uri::is_file(dialect.uri()) && !uri::is_file(written) => {
            written.as_str().into()
        }
        _ if uri::is_file(dialect.uri()) => uri::short_name(dialect.uri()).into(),
        Some(written @ Json::String(text))
            if crate::dialect::built_in_uri(text) == Some(dialect.uri()) && text.contains(':') =>
        {
            written.clone()
        }
        _ => dialect.schema_value().into(),
    }
}
