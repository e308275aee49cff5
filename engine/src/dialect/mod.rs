//! Dialects as data: which name means which keyword, and how identifiers and references behave.

mod catalog;
pub(crate) mod definition;
mod drafts;
pub(crate) mod ids;

use std::fmt;
use std::sync::Arc;

pub(crate) use catalog::Catalog;
pub(crate) use drafts::{built_in_uri, corrected_spelling, without_date};

use self::definition::{Definition, Layout};
use crate::document::{KeyTable, Member, Value};

/// What the URIs of OpenAPI's dialects and document schemas start with.
pub(crate) const OPENAPI_PREFIX: &str = "https://spec.openapis.org/oas/";

/// The URI of draft-04.
pub const DRAFT_04: &str = "http://json-schema.org/draft-04/schema";
/// The URI of draft-06.
pub const DRAFT_06: &str = "http://json-schema.org/draft-06/schema";
/// The URI of draft-07.
pub const DRAFT_07: &str = "http://json-schema.org/draft-07/schema";
/// The URI of 2019-09.
pub const DRAFT_2019_09: &str = "https://json-schema.org/draft/2019-09/schema";
/// The URI of 2020-12.
pub const DRAFT_2020_12: &str = "https://json-schema.org/draft/2020-12/schema";
/// The URI of OpenAPI 3.0's Schema Object.
pub const OPENAPI_3_0: &str = "https://spec.openapis.org/oas/3.0/dialect";
/// The URI of OpenAPI 3.1's Schema Object.
pub const OPENAPI_3_1: &str = "https://spec.openapis.org/oas/3.1/dialect/base";
/// The URI of OpenAPI 3.2's Schema Object.
pub const OPENAPI_3_2: &str = "https://spec.openapis.org/oas/3.2/dialect";

/// The short name and the URI of each built-in dialect: the drafts by age, then OpenAPI.
pub const BUILT_IN: &[(&str, &str)] = &[
    ("draft-04", DRAFT_04),
    ("draft-06", DRAFT_06),
    ("draft-07", DRAFT_07),
    ("2019-09", DRAFT_2019_09),
    ("2020-12", DRAFT_2020_12),
    ("openapi-3.0", OPENAPI_3_0),
    ("openapi-3.1", OPENAPI_3_1),
    ("openapi-3.2", OPENAPI_3_2),
];

/// What a dialect does with a keyword that none of its vocabularies defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnknownKeywords {
    /// Its value becomes an annotation.
    Annotate,
    /// The schema cannot be compiled.
    Refuse,
}

/// The names of the keywords that identify, anchor and refer, found from the keywords a dialect
/// has.
#[derive(Clone, Debug, Default)]
pub(crate) struct Naming {
    pub(crate) identifier: Option<String>,
    /// Whether the identifier's fragment declares an anchor, as it does up to draft-07.
    pub(crate) identifier_anchors: bool,
    pub(crate) anchor: Option<String>,
    pub(crate) dynamic_anchor: Option<String>,
    pub(crate) recursive_anchor: Option<String>,
    /// The reference that stands for its whole object, as `$ref` does up to draft-07.
    pub(crate) replacing_reference: Option<String>,
    pub(crate) definitions: Option<String>,
    /// The URI, not the name, of its version of `format`.
    pub(crate) format: Option<String>,
}

/// A set of named keywords, with the meta-schema that describes schemas written in it.
#[derive(Clone)]
pub struct Dialect {
    uri: String,
    /// This dialect's URI, then those of the dialects it derives from. Custom formats are inherited
    /// along it.
    pub(crate) lineage: Vec<String>,
    pub(crate) entries: KeyTable<Arc<Definition>>,
    pub(crate) naming: Naming,
    pub(crate) unknown: UnknownKeywords,
}

impl Dialect {
    pub(crate) fn new(
        uri: &str,
        keywords: Vec<(String, Arc<Definition>)>,
        unknown: UnknownKeywords,
    ) -> Self {
        let name_of = |wanted: &[&str]| {
            let first = wanted
                .iter()
                .find_map(|id| keywords.iter().find(|(_, keyword)| keyword.id() == *id));
            first.map(|(name, _)| name.clone())
        };
        let naming = Naming {
            identifier: name_of(&[ids::ID, ids::LEGACY_ID]),
            identifier_anchors: name_of(&[ids::LEGACY_ID]).is_some(),
            anchor: name_of(&[ids::ANCHOR]),
            dynamic_anchor: name_of(&[ids::DYNAMIC_ANCHOR]),
            recursive_anchor: name_of(&[ids::RECURSIVE_ANCHOR]),
            replacing_reference: name_of(&[ids::LEGACY_REF]),
            definitions: name_of(&[ids::DEFINITIONS]),
            format: keywords
                .iter()
                .map(|(_, it)| it.id())
                .find(|id| ids::FORMATS.contains(id))
                .map(str::to_owned),
        };
        let entries = keywords
            .iter()
            .map(|(name, keyword)| (name.as_str(), keyword.clone()));
        Self {
            uri: uri.to_owned(),
            lineage: vec![uri.to_owned()],
            entries: entries.collect(),
            naming,
            unknown,
        }
    }

    /// The same keywords under another meta-schema.
    pub(crate) fn renamed(&self, uri: &str) -> Self {
        Self {
            uri: uri.to_owned(),
            lineage: vec![uri.to_owned()],
            ..self.clone()
        }
        .derived_from(self)
    }

    pub(crate) fn derived_from(mut self, base: &Self) -> Self {
        self.lineage.extend(base.lineage.iter().cloned());
        self
    }

    /// Whether it is one of OpenAPI's dialects, or derives from one.
    pub(crate) fn is_openapi(&self) -> bool {
        self.lineage
            .iter()
            .any(|uri| uri.starts_with(OPENAPI_PREFIX))
    }

    /// The URI of the dialect and of its meta-schema.
    pub fn uri(&self) -> &str {
        &self.uri
    }

    /// What to write as `$schema`. Up to draft-07 it ends in `#`.
    pub fn schema_value(&self) -> String {
        format!(
            "{}{}",
            self.uri,
            if self.uri.starts_with("http://json-schema.org/") {
                "#"
            } else {
                ""
            }
        )
    }

    /// A built-in dialect's short name, such as `draft-07`, or else the URI.
    pub fn name(&self) -> &str {
        BUILT_IN
            .iter()
            .find(|(_, uri)| *uri == self.uri)
            .map_or(&self.uri, |(name, _)| name)
    }

    /// The keyword that holds definitions. OpenAPI 3.0 has none, and gets an extension.
    pub(crate) fn definitions_keyword(&self) -> &str {
        self.naming
            .definitions
            .as_deref()
            .unwrap_or("x-definitions")
    }

    /// The keyword with this name.
    pub fn keyword(&self, name: &str) -> Option<&Definition> {
        self.entries.get(name).map(|entry| &**entry)
    }

    /// The name of the keyword with this URI.
    pub fn keyword_name(&self, id: &str) -> Option<&str> {
        self.keywords()
            .find(|(_, keyword)| keyword.id() == id)
            .map(|(name, _)| name)
    }

    /// Every name with its keyword.
    pub fn keywords(&self) -> impl Iterator<Item = (&str, &Definition)> {
        self.entries
            .entries()
            .iter()
            .map(|(key, entry)| (key.name(), &**entry))
    }

    /// The reference that stands for this whole schema object, if the dialect has that rule and the
    /// object has one.
    pub(crate) fn replacing_reference<'d>(&self, schema: Value<'d>) -> Option<Member<'d>> {
        schema
            .member(self.naming.replacing_reference.as_ref()?)
            .filter(|member| member.value().as_str().is_some())
    }

    /// The schemas directly inside a schema object, each with the keyword that holds it.
    pub fn subschemas<'d>(
        &self,
        schema: Value<'d>,
    ) -> impl DoubleEndedIterator<Item = (Member<'d>, Value<'d>)> {
        schema.members().flat_map(|member| {
            let layout = self
                .entries
                .get_member(member)
                .map_or(Layout::None, |entry| entry.layout);
            layout
                .schemas(member.value())
                .map(move |subschema| (member, subschema))
        })
    }
}

impl fmt::Debug for Dialect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Dialect").field(&self.uri).finish()
    }
}
