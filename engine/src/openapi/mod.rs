//! OpenAPI 3.0, 3.1 and 3.2 documents: where their schemas are, and the schemas that describe them.

mod fields;
mod objects;
mod recognise;
mod schemas;

pub(crate) use objects::{METHODS, ObjectKind, reference_in};
pub(crate) use recognise::{Position, evident_kind, likely_kinds};
pub(crate) use schemas::{is_component_name, schema_document, schema_for_checking};

use crate::dialect;

use crate::document::Value;

/// An OpenAPI document.
#[derive(Clone, Copy, Debug)]
pub struct Description<'d> {
    root: Value<'d>,
    minor_version: u8,
}

impl<'d> Description<'d> {
    /// Recognises a document by its `openapi` field.
    pub fn of(root: Value<'d>) -> Option<Self> {
        let field = root.get("openapi")?;
        let version = field
            .as_str()
            .map(str::to_owned)
            .or_else(|| Some(field.as_number()?.to_string()))?;
        let minor_version = version
            .strip_prefix("3.")?
            .split(['.', '-'])
            .next()?
            .parse()
            .ok()
            .filter(|&minor| minor <= 2)?;
        Some(Self {
            root,
            minor_version,
        })
    }

    /// Every outermost Schema Object: the components, and those of parameters, bodies, responses
    /// and headers.
    pub fn schema_objects(self) -> Vec<Value<'d>> {
        ObjectKind::Description.schema_objects(self.root)
    }

    /// 0 for 3.0, and so on.
    pub(crate) fn minor_version(self) -> u8 {
        self.minor_version
    }

    /// The URI of the dialect of its Schema Objects: `jsonSchemaDialect`, or else its version's.
    pub fn dialect(self) -> &'d str {
        self.declared_dialect()
            .and_then(Value::as_str)
            .unwrap_or(self.default_dialect())
    }

    pub(crate) fn default_dialect(self) -> &'static str {
        [
            dialect::OPENAPI_3_0,
            dialect::OPENAPI_3_1,
            dialect::OPENAPI_3_2,
        ][usize::from(self.minor_version)]
    }

    pub(crate) fn declared_dialect(self) -> Option<Value<'d>> {
        self.root
            .get("jsonSchemaDialect")
            .filter(|value| self.minor_version >= 1 && value.as_str().is_some())
    }

    pub(crate) fn own_uri(self) -> Option<Value<'d>> {
        if self.minor_version < 2 {
            return None;
        }
        self.root.get("$self")
    }
}

/// What a document is, in words, if its looks leave no doubt that it was split off a description
/// and is no schema: "a path item".
pub fn part_kind(root: Value<'_>) -> Option<&'static str> {
    evident_kind(root).map(ObjectKind::described)
}

/// The fields by which API descriptions state their kind and version.
const KINDS: [(&str, &str); 7] = [
    ("openapi", "an OpenAPI"),
    ("swagger", "a Swagger"),
    ("swaggerVersion", "a Swagger"),
    ("asyncapi", "an AsyncAPI"),
    ("openrpc", "an OpenRPC"),
    ("arazzo", "an Arazzo"),
    ("overlay", "an Overlay"),
];

/// What a document is, in words, if it is an API description of a kind or a version that is not
/// read here.
pub fn foreign_kind(root: Value<'_>) -> Option<String> {
    if Description::of(root).is_some() {
        return None;
    }
    KINDS.iter().find_map(|(field, kind)| {
        let stated = root.get(field)?;
        let version = match stated.as_str() {
            Some(text) => text.to_owned(),
            None => stated.as_number()?.to_string(),
        };
        let is_version = version.starts_with(|first: char| first.is_ascii_digit());
        is_version.then(|| {
            format!("{kind} {version} document, and only OpenAPI 3.0 to 3.2 are read whole")
        })
    })
}
