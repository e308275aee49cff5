//! Takes a resource out of a compound document, as a plain schema.

use super::part::identify;
use crate::document::Json;
use crate::kernel::schema::Subschema;
use crate::registry::ResourceId;
use crate::uri;

/// How [`Subschema::extract`] writes a schema.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExtractOptions {
    /// When to write `$schema`.
    pub dialect: DialectMention,
    /// The identifier is written relative to this URI if it can be. That of a file is always
    /// written relative.
    pub relative_to: Option<String>,
    /// Whether each resource embedded in it is replaced by a reference.
    pub without_embedded: bool,
}

/// When an extracted schema says which dialect it is in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DialectMention {
    /// It always does.
    #[default]
    Always,
    /// Unless it is in the dialect with this URI.
    Unless(String),
    /// It never does.
    Never,
}

impl Subschema<'_> {
    /// The resource that this schema is in, as a document of its own with its identifier and its
    /// dialect.
    pub fn extract(self, options: &ExtractOptions) -> Json {
        let sources = &self.program.sources;
        let id = sources.named(self.program.resource_of(self.id));
        let resource = sources.resource(id);
        let root = sources.value(id, resource.root);
        let mut schema = Json::from(root);
        let spell = |base: Option<&str>, target: &str| match base
            .and_then(|base| uri::relative(base, target))
        {
            Some(relative) => relative,
            None if uri::is_file(target) => target.rsplit('/').next().unwrap_or(target).to_owned(),
            None => target.to_owned(),
        };
        let inner = sources
            .resources
            .iter()
            .zip((0..).map(ResourceId))
            .filter(|(it, _)| it.parent == Some(id) && it.uri != resource.uri);
        let taken_out: Vec<_> = if options.without_embedded {
            inner.collect()
        } else {
            Vec::new()
        };
        for (embedded, embedded_id) in taken_out {
            let reference = spell(
                Some(&*resource.uri).filter(|base| uri::is_file(base)),
                &embedded.uri,
            );
            if let Some(slot) =
                schema.at_mut(&sources.value(embedded_id, embedded.root).pointer_from(root))
            {
                *slot = Json::object([("$ref", reference.into())]);
            }
        }
        match &options.dialect {
            DialectMention::Unless(assumed)
                if uri::split_fragment(assumed).0 == resource.dialect.uri() =>
            {
                schema.remove("$schema");
            }
            DialectMention::Never => {
                schema.remove("$schema");
            }
            _ => schema.set_at(0, "$schema", resource.dialect.schema_value()),
        }
        if resource.dialect.naming.identifier.is_some() {
            identify(
                &mut schema,
                resource,
                &spell(options.relative_to.as_deref(), &resource.uri),
            );
        }
        schema
    }
}
