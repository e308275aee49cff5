//! Reads a saved schema of any version.

use std::fmt::Display;
use std::sync::Arc;

use super::{FORMAT, Need, Saved, SavedDocument, SavedSyntax, VALUES, VERSION};
use crate::diagnostic::{Cause, Error};
use crate::document::{Document, Value};
use crate::engine::Engine;
use crate::kernel::schema::Schema;
use crate::options::Options;
use crate::registry::{Environment, Loader};
use crate::source::Source;

impl Engine {
    /// Restores what [`Schema::save`] wrote, with the options it was compiled under. It reads no
    /// file and no host.
    ///
    /// Custom keywords, vocabularies and formats are code, so this engine must have the ones it
    /// uses.
    pub fn restore(&self, saved: &str) -> Result<Schema, Error> {
        let whole = Document::parse_json(saved).map_err(damaged)?;
        let saved = read_head(whole.root())?;
        let options = Options {
            default_dialect: saved.default_dialect,
            read_as: saved.read_as,
            format_assertion: saved.format_assertion,
            legacy_dependencies: saved.legacy_dependencies,
            reach: saved.reach,
            skipped_tags: saved.skipped_tags,
            direction: saved.direction,
            meta_validation: false,
            ..Options::default()
        };
        let environment = Environment {
            options,
            catalog: self.environment.catalog.clone(),
            formats: self.environment.formats.clone(),
            registry: Default::default(),
            retrieval: Default::default(),
            part_files: Default::default(),
        };
        let sealed = Self {
            environment,
            implementations: self.implementations.clone(),
        };
        let mut loader = Loader::new(&sealed.environment);
        loader.known.has_no_warnings = saved.has_no_warnings;
        for document in saved.documents {
            if document.is_flat {
                loader.known.flat_documents.push(document.requested.clone());
            }
            let requested = document.requested.clone();
            loader
                .preloaded
                .insert(requested, source_of(document, &whole)?);
        }
        let schema = sealed.compile_with(loader, &saved.entry)?;
        if !saved.needs.is_empty()
            && let Some(lacking) = saved.needs.difference(&Need::all_of(&schema)).next()
        {
            let message = format!(
                "the saved schema uses {}, which this engine lacks",
                lacking.described()
            );
            return Err(Error::new(Cause::SavedSchema, message));
        }
        Ok(schema)
    }
}

fn damaged(cause: impl Display) -> Error {
    let message = format!("this is not a saved schema, or it is damaged: {cause}");
    Error::new(Cause::SavedSchema, message)
}

/// All but the values.
fn read_head(whole: Value<'_>) -> Result<Saved, Error> {
    if whole.get("format").and_then(Value::as_str) != Some(FORMAT) {
        return Err(damaged("its format has another name"));
    }
    let version = whole.get("version").and_then(|it| it.as_number()?.to_i64());
    if let Some(version) = version
        && version > VERSION as i64
    {
        let message = format!(
            "the schema was saved in version {version} of the format, and this release reads up \
             to {VERSION}"
        );
        return Err(Error::new(Cause::SavedSchema, message));
    }
    let text = whole.document().text();
    let mut head = String::new();
    for member in whole.members().filter(|member| member.name() != VALUES) {
        head.push(if head.is_empty() { '{' } else { ',' });
        head += &text[member.key().span().start..member.value().span().end];
    }
    head.push('}');
    serde_json::from_str(&head).map_err(damaged)
}

fn source_of(saved: SavedDocument, whole: &Document) -> Result<Source, Error> {
    let mut text = saved.text;
    if let Some(index) = saved.value {
        let value = whole
            .root()
            .get(VALUES)
            .and_then(|values| values.item(index));
        let value = value.ok_or_else(|| damaged(format_args!("it lacks value {index}")))?;
        let written = &whole.text()[value.span().range()];
        text.reserve_exact(written.len() + Document::SPARE_ROOM);
        text.insert_str(0, written);
    }
    let document = match saved.syntax {
        SavedSyntax::Json => Document::parse_json(text),
        SavedSyntax::Yaml => Document::parse_yaml(text),
    };
    Ok(Source {
        location: saved.location,
        supplied_dialect: saved.dialect,
        redirected_fragment: saved.redirected_fragment,
        ..Source::new(
            &saved.uri,
            saved.origin,
            Arc::new(document.map_err(damaged)?),
        )
    })
}
