//! Writes a saved schema.

use super::{FORMAT, Need, Saved, SavedDocument, SavedSyntax, VALUES, VERSION};
use crate::document::{Document, Json, Syntax};
use crate::kernel::schema::Schema;
use crate::registry::{DialectReason, Indexed, Sources, remove_logins};
use crate::source::Origin;

impl Schema {
    /// The schema in a versioned format, which [`Engine::restore`](crate::Engine::restore) reads
    /// with no access to its sources.
    pub fn save(&self) -> String {
        let (sources, options) = (&self.0.sources, &self.0.options);
        let (mut documents, mut values) = (Vec::new(), Vec::new());
        for indexed in &sources.indexed {
            if indexed.source.origin == Origin::BuiltIn {
                continue;
            }
            let mut document = saved_document(sources, indexed);
            if let Some(length) = length_as_value(&document) {
                let white_space = document.text.split_off(length);
                document.value = Some(values.len());
                values.push(std::mem::replace(&mut document.text, white_space));
            }
            documents.push(document);
        }
        let saved = Saved {
            format: FORMAT.to_owned(),
            version: VERSION,
            entry: self.0.entry.clone(),
            default_dialect: options.default_dialect.clone(),
            read_as: options.read_as.clone(),
            format_assertion: options.format_assertion,
            legacy_dependencies: options.legacy_dependencies,
            reach: options.reach,
            skipped_tags: options.skipped_tags.clone(),
            direction: options.direction,
            has_no_warnings: self.warnings().is_empty(),
            needs: Need::all_of(self),
            documents,
        };
        let head = serde_json::to_string(&saved).expect("its fields always serialise");
        let open = head.strip_suffix('}').unwrap_or(&head);
        format!(r#"{open},"{VALUES}":[{}]}}"#, values.join(","))
    }
}

fn saved_document(sources: &Sources, indexed: &Indexed) -> SavedDocument {
    let source = &indexed.source;
    let (syntax, text) = text_to_save(&source.document);
    // The description that gave it its dialect need not be among the documents.
    let top = sources.resource(indexed.root);
    let inherited = (top.reason == DialectReason::OpenApi).then(|| top.dialect.uri().to_owned());
    SavedDocument {
        requested: indexed.requested.clone(),
        uri: source.uri.clone(),
        location: source.location.clone(),
        origin: source.origin,
        dialect: source.supplied_dialect.clone().or(inherited),
        redirected_fragment: source.redirected_fragment.clone(),
        is_flat: indexed.resource_at.len() == 1
            && top.anchors.is_empty()
            && top.dynamic_anchors.is_empty(),
        syntax,
        value: None,
        text,
    }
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

/// Where its value ends, if the text starts with it and any JSON reader would take it inside the
/// saved schema.
fn length_as_value(document: &SavedDocument) -> Option<usize> {
    let value = document.text.trim_end();
    let is_portable = || {
        let nested = format!("[[{value}]]");
        serde_json::from_str::<serde_json::Value>(&nested).is_ok()
    };
    (document.syntax == SavedSyntax::Json && value.starts_with('{') && is_portable())
        .then_some(value.len())
}
