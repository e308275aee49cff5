//! A compiled schema as one JSON text: its options and the text of every document it was compiled
//! from.
//!
//! Restoring compiles those again, so a saved schema outlives any change to the compiled form, and
//! keeps its spans.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Engine;
use crate::diagnostic::{Cause, Error};
use crate::document::{Document, Json, Strictness, Syntax};
use crate::kernel::schema::Schema;
use crate::options::{Direction, FormatAssertion, Options, Reach};
use crate::registry::{DialectReason, Environment, Loader, remove_logins};
use crate::source::{Origin, Source};

const FORMAT: &str = "schemascope-compiled-schema";
const VERSION: u64 = 1;

#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Saved {
    format: String,
    version: u64,
    entry: String,
    default_dialect: String,
    read_as: Option<String>,
    format_assertion: FormatAssertion,
    legacy_dependencies: bool,
    reach: Reach,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    skipped_tags: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    direction: Option<Direction>,
    documents: Vec<SavedDocument>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct SavedDocument {
    requested: String,
    uri: String,
    location: String,
    origin: Origin,
    dialect: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    redirected_fragment: Option<String>,
    syntax: SavedSyntax,
    text: String,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SavedSyntax {
    Json,
    Yaml,
}

/// The text as it was written, unless that holds a password or other documents too.
fn text_to_save(document: &Document) -> (SavedSyntax, String) {
    let text = document.text();
    if text.contains('@') {
        let mut value = Json::from(document.root());
        if remove_logins(&mut value) {
            return (SavedSyntax::Json, format!("{value:#}"));
        }
    }
    match document.syntax() {
        Syntax::Json => (SavedSyntax::Json, text.to_owned()),
        Syntax::Yaml if Document::parse_yaml(text).is_ok() => (SavedSyntax::Yaml, text.to_owned()),
        _ => (SavedSyntax::Json, document.root().to_string()),
    }
}

impl Schema {
    /// The schema in a versioned format, which [`Engine::restore`] reads with no access to its
    /// sources.
    pub fn save(&self) -> String {
        let own = self
            .0
            .sources
            .indexed
            .iter()
            .filter(|indexed| indexed.source.origin != Origin::BuiltIn);
        let documents = own.map(|indexed| {
            let Source {
                uri,
                location,
                origin,
                document,
                supplied_dialect,
                redirected_fragment,
                ..
            } = indexed.source.clone();
            let (syntax, text) = text_to_save(&document);
            // The description that gave it its dialect need not be among the documents.
            let top = self.0.sources.resource(indexed.root);
            let inherited =
                (top.reason == DialectReason::OpenApi).then(|| top.dialect.uri().to_owned());
            SavedDocument {
                requested: indexed.requested.clone(),
                uri,
                location,
                origin,
                dialect: supplied_dialect.or(inherited),
                redirected_fragment,
                syntax,
                text,
            }
        });
        let Options {
            default_dialect,
            read_as,
            format_assertion,
            legacy_dependencies,
            reach,
            skipped_tags,
            direction,
            ..
        } = self.0.options.clone();
        let (format, entry, documents) =
            (FORMAT.to_owned(), self.0.entry.clone(), documents.collect());
        let saved = Saved {
            format,
            version: VERSION,
            entry,
            default_dialect,
            read_as,
            format_assertion,
            legacy_dependencies,
            reach,
            skipped_tags,
            direction,
            documents,
        };
        serde_json::to_string(&saved).expect("strings and unit variants always serialise")
    }
}

impl Engine {
    /// Restores what [`Schema::save`] wrote, with the options it was compiled under. It reads no
    /// file and no host.
    ///
    /// Custom keywords, vocabularies and formats are code, so this engine must have the ones it
    /// uses.
    pub fn restore(&self, saved: &str) -> Result<Schema, Error> {
        let damaged = |cause: &dyn std::fmt::Display| {
            Error::new(
                Cause::SavedSchema,
                format!("this is not a saved schema, or it is damaged: {cause}"),
            )
        };
        let saved = saved.trim_start_matches('\u{FEFF}');
        let header: Header = serde_json::from_str(saved).map_err(|error| damaged(&error))?;
        if header.format != FORMAT {
            return Err(damaged(&"its format has another name"));
        }
        if header.version > VERSION {
            let message = format!(
                "the schema was saved in version {} of the format, and this release reads up to \
                 {VERSION}",
                header.version
            );
            return Err(Error::new(Cause::SavedSchema, message));
        }
        let Saved {
            entry,
            default_dialect,
            read_as,
            format_assertion,
            legacy_dependencies,
            reach,
            skipped_tags,
            direction,
            documents,
            ..
        } = serde_json::from_str(saved).map_err(|error| damaged(&error))?;
        let options = Options {
            default_dialect,
            read_as,
            format_assertion,
            legacy_dependencies,
            reach,
            skipped_tags,
            direction,
            meta_validation: false,
            ..Options::default()
        };
        let mut sealed = self.clone();
        sealed.environment = Environment {
            options,
            registry: Default::default(),
            retrieval: Default::default(),
            part_files: Default::default(),
            ..sealed.environment
        };
        let mut loader = Loader::new(&sealed.environment);
        for SavedDocument {
            requested,
            uri,
            location,
            origin,
            dialect,
            redirected_fragment,
            syntax,
            text,
        } in documents
        {
            let syntax = if matches!(syntax, SavedSyntax::Yaml) {
                Syntax::Yaml
            } else {
                Syntax::Json
            };
            let document = Arc::new(
                syntax
                    .parse(text, Strictness::Lenient)
                    .map_err(|error| damaged(&error))?,
            );
            loader.preloaded.insert(
                requested,
                Source {
                    location,
                    supplied_dialect: dialect,
                    redirected_fragment,
                    ..Source::new(&uri, origin, document)
                },
            );
        }
        sealed.compile_with(loader, &entry)
    }
}
