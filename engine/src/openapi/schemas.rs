//! Builds the schemas for OpenAPI documents and dialects from the tables in
//! [`fields`](super::fields).

use std::sync::{Arc, OnceLock};

use super::fields::{Holds, OBJECTS, Object, Versions};
use crate::dialect::{DRAFT_07, DRAFT_2020_12, OPENAPI_PREFIX, without_date};
use crate::document::{Document, Json};

type Build = fn(Version) -> Json;

const DOCUMENTS: [(&str, Versions, Build); 4] = [
    ("schema", 0..=2, Version::document),
    ("dialect", 0..=2, Version::dialect),
    ("meta", 1..=2, Version::vocabulary),
    ("schema-base", 1..=2, Version::document_with_schemas),
];

/// The built-in schema that a URI names, with or without a date.
pub(crate) fn schema_document(uri: &str) -> Option<Arc<Document>> {
    static BUILT: [[OnceLock<Option<Arc<Document>>>; 4]; 3] =
        [const { [const { OnceLock::new() }; 4] }; 3];
    let (minor, name) = without_date(uri)
        .strip_prefix(OPENAPI_PREFIX)?
        .strip_prefix("3.")?
        .split_once('/')?;
    let minor: u8 = minor.parse().ok()?;
    let index = DOCUMENTS
        .iter()
        .position(|(known, versions, _)| *known == name && versions.contains(&minor))?;
    let build = || {
        Document::parse_json(format!("{:#}", DOCUMENTS[index].2(Version(minor))))
            .ok()
            .map(Arc::new)
    };
    BUILT[usize::from(minor)][index].get_or_init(build).clone()
}

/// The document schema of a minor version, less two demands of the official one that the
/// specification's text is against: a link's parameters may have any type, and a callback may have
/// extensions.
pub(crate) fn schema_for_checking(minor_version: u8) -> Json {
    let mut schema = Version(minor_version).document();
    if let Some(parameter) = schema.at_mut("/$defs/Link/properties/parameters/additionalProperties")
    {
        *parameter = true.into();
    }
    if let Some(patterns) = schema.at_mut("/$defs/Callback/patternProperties")
        && let Some(path_item) = patterns.remove("^")
    {
        patterns.set("^(?!x-)", path_item);
    }
    schema
}

/// The tables write their rules in YAML's flow style, which needs few quotes.
fn parsed(rule: &str) -> Json {
    Document::parse_yaml(rule)
        .expect("the tables hold valid YAML")
        .root()
        .into()
}

fn merged(mut base: Json, more: Json) -> Json {
    if let Json::Object(members) = more {
        for (name, value) in members {
            base.set(&name, value);
        }
    }
    base
}

/// The minor version.
#[derive(Clone, Copy)]
struct Version(u8);

impl Version {
    fn uri(self, name: &str) -> String {
        format!("{OPENAPI_PREFIX}3.{}/{name}", self.0)
    }

    /// Like the official one, the 3.0 schema is in a draft that asserts formats.
    fn definitions_keyword(self) -> &'static str {
        if self.0 == 0 { "definitions" } else { "$defs" }
    }

    fn header(self, name: &str, title: &str) -> Json {
        let dialect = if self.0 == 0 {
            format!("{DRAFT_07}#")
        } else {
            DRAFT_2020_12.to_owned()
        };
        Json::object([
            ("$schema", dialect.into()),
            ("$id", self.uri(name).into()),
            ("title", format!("OpenAPI 3.{} {title}", self.0).into()),
        ])
    }

    fn with_definitions(self, mut schema: Json) -> Json {
        let objects = OBJECTS
            .iter()
            .filter(|object| object.versions.contains(&self.0));
        schema.set(
            self.definitions_keyword(),
            Json::object(objects.map(|object| (object.name, self.object(object)))),
        );
        schema
    }

    fn document(self) -> Json {
        let root = Json::object([(
            "allOf",
            Json::from_iter([self.holds(&Holds::Object("OpenAPI"))]),
        )]);
        let mut schema = self.with_definitions(merged(self.header("schema", "document"), root));
        if let Some(definitions) = schema.step_mut("$defs") {
            definitions.set(
                "Schema",
                parsed("{$dynamicAnchor: meta, type: [object, boolean]}"),
            );
        }
        schema
    }

    fn document_with_schemas(self) -> Json {
        let dialect = self.uri("dialect");
        let is_dialect = format!(
            "{{type: string, pattern: '^{}(/[^/#]+)?#?$'}}",
            dialect.replace('.', "\\.")
        );
        let rest = format!(
            "{{$ref: '{}', properties: {{jsonSchemaDialect: {is_dialect}}}, $defs: {{Schema: \
             {{$dynamicAnchor: meta, $ref: '{dialect}', properties: {{$schema: \
             {is_dialect}}}}}}}}}",
            self.uri("schema")
        );
        merged(
            self.header("schema-base", "document, with its Schema Objects"),
            parsed(&rest),
        )
    }

    fn dialect(self) -> Json {
        let header = self.header("dialect", "Schema Object");
        if self.0 > 0 {
            let rest = format!(
                "{{$dynamicAnchor: meta, allOf: [{{$ref: '{DRAFT_2020_12}'}}, {{$ref: '{}'}}]}}",
                self.uri("meta")
            );
            return merged(header, parsed(&rest));
        }
        // A schema that stands alone needs a way to name its dialect, and a bundle a way to name
        // the schema.
        let table = OBJECTS.iter().find(|object| object.name == "Schema");
        let mut alone = table.map_or(Json::Bool(true), |table| self.object(table));
        for name in ["$schema", "$id"] {
            if let Some(properties) = alone.step_mut("properties") {
                properties.set(name, self.holds(&Holds::Text));
            }
        }
        self.with_definitions(merged(header, self.or_reference(alone)))
    }

    fn vocabulary(self) -> Json {
        let field = |name: &str| Json::object([("$ref", format!("#/$defs/{name}").into())]);
        let fields = [
            ("discriminator", "Discriminator"),
            ("xml", "XML"),
            ("externalDocs", "ExternalDocumentation"),
        ];
        let mut schema = merged(
            self.header("meta", "base vocabulary"),
            parsed("{$dynamicAnchor: meta, type: [object, boolean]}"),
        );
        schema.set(
            "properties",
            Json::object(fields.map(|(name, object)| (name, field(object)))),
        );
        let used = OBJECTS
            .iter()
            .filter(|object| fields.iter().any(|&(_, name)| name == object.name));
        schema.set(
            "$defs",
            Json::object(used.map(|object| (object.name, self.object(object)))),
        );
        schema
    }

    fn object(self, object: &Object) -> Json {
        let fields = object
            .fields
            .iter()
            .filter(|(_, _, versions)| versions.contains(&self.0));
        let (patterned, named): (Vec<_>, Vec<_>) =
            fields.partition(|(name, ..)| name.starts_with('^'));
        let required = named.iter().filter_map(|(name, ..)| name.strip_suffix('!'));
        let mut schema = Json::object([
            ("title", format!("{} Object", object.name).into()),
            ("type", "object".into()),
        ]);
        if required.clone().next().is_some() {
            schema.set("required", required.collect::<Json>());
        }
        schema.set(
            "properties",
            Json::object(
                named
                    .iter()
                    .map(|(name, holds, _)| (name.trim_end_matches('!'), self.holds(holds))),
            ),
        );
        let patterns = patterned
            .iter()
            .map(|(pattern, holds, _)| (*pattern, self.holds(holds)));
        schema.set(
            "patternProperties",
            Json::object(patterns.chain([("^x-", true.into())])),
        );
        schema.set("additionalProperties", false);
        let rules: Vec<Json> = object
            .rules
            .iter()
            .filter(|(_, versions)| versions.contains(&self.0))
            .map(|(rule, _)| parsed(rule))
            .collect();
        if !rules.is_empty() {
            schema.set("allOf", Json::Array(rules));
        }
        schema
    }

    fn or_reference(self, otherwise: Json) -> Json {
        let choice = match self.0 {
            0 => "{if: {type: object, required: [$ref], properties: {$ref: {type: string}}}}",
            _ => {
                "{if: {type: object, required: [$ref]}, then: {properties: \
                 {$ref: {type: string, format: uri-reference}, summary: {type: string}, \
                 description: {type: string}}}}"
            }
        };
        merged(parsed(choice), Json::object([("else", otherwise)]))
    }

    fn holds(self, holds: &Holds) -> Json {
        let around = |kind: &str, keyword: &str, inner: &Holds| {
            Json::object([("type", kind.into()), (keyword, self.holds(inner))])
        };
        match holds {
            Holds::Anything => true.into(),
            Holds::Text => parsed("{type: string}"),
            Holds::Flag => parsed("{type: boolean}"),
            Holds::Url if self.0 == 0 => self.holds(&Holds::Text),
            Holds::Url => parsed("{type: string, format: uri-reference}"),
            Holds::Schema if self.0 == 0 => self.holds(&Holds::OrReference("Schema")),
            Holds::Schema => parsed("{$dynamicRef: '#meta'}"),
            Holds::Object(name) => Json::object([(
                "$ref",
                format!("#/{}/{name}", self.definitions_keyword()).into(),
            )]),
            Holds::OrReference(name) => self.or_reference(self.holds(&Holds::Object(name))),
            Holds::List(inner) => around("array", "items", inner),
            Holds::Map(inner) => around("object", "additionalProperties", inner),
            Holds::Components(inner) if self.0 == 0 => Json::object([
                ("type", "object".into()),
                (
                    "patternProperties",
                    Json::object([(COMPONENT_NAME, self.holds(inner))]),
                ),
            ]),
            Holds::Components(inner) => merged(
                around("object", "additionalProperties", inner),
                parsed(&format!(
                    "{{propertyNames: {{pattern: '{COMPONENT_NAME}'}}}}"
                )),
            ),
            Holds::With(inner, rule) => merged(self.holds(inner), parsed(rule)),
        }
    }
}

const COMPONENT_NAME: &str = "^[A-Za-z0-9._-]+$";

/// Whether a name matches [`COMPONENT_NAME`].
pub(crate) fn is_component_name(name: &str) -> bool {
    let is_allowed = |it: char| it.is_ascii_alphanumeric() || "._-".contains(it);
    !name.is_empty() && name.chars().all(is_allowed)
}
