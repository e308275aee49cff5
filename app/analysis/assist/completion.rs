//! What could be written at the caret: keywords and their values in a schema, names and values in
//! an instance.

use std::ops::Range;

use schemascope_engine::dialect::{self, Dialect};
use schemascope_engine::keyword::Role;
use schemascope_engine::{Json, Subschema, Value, uri};

use super::empty_values::{self, EmptyValue};
use super::{Asked, seen_names};
use crate::analysis::position::definitions;
use crate::project::Kind;
use crate::text::{Caret, Version};

const TYPES: [&str; 7] = [
    "object", "array", "string", "number", "integer", "boolean", "null",
];
const FLAGS: [&str; 9] = [
    "uniqueItems",
    "deprecated",
    "readOnly",
    "writeOnly",
    "nullable",
    "$recursiveAnchor",
    "additionalProperties",
    "unevaluatedProperties",
    "unevaluatedItems",
];
const MAX_SUGGESTIONS: usize = 2000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Suggestion {
    pub(crate) label: String,
    pub(crate) detail: String,
    /// What replaces the token, with any quotes.
    pub(crate) text: String,
    /// Whether it names a property, and so wants a colon.
    pub(crate) is_name: bool,
    /// What follows the colon.
    pub(crate) value: Option<EmptyValue>,
}

/// What could stand in place of a token of one version of the text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Completions {
    pub(crate) version: Version,
    pub(crate) token: Range<usize>,
    pub(crate) suggestions: Vec<Suggestion>,
}

/// Each with a word about it.
type Offers<T> = Vec<(T, String)>;

pub(super) fn at(asked: &Asked<'_>) -> Option<Completions> {
    let text = asked.text.rope.to_string();
    let line = match asked.snapshot.projects.reader.syntax(asked.file) {
        schemascope_engine::document::Syntax::JsonLines => {
            text[..asked.offset].rfind('\n').map_or(0, |end| end + 1)
        }
        _ => 0,
    };
    let caret = Caret::find(&text[line..], asked.offset - line, asked.text.language)?;
    let (names, values) = match asked.kind {
        Kind::Schema => (
            caret
                .object()
                .and_then(|it| keywords(asked, it).or_else(|| seen_names::under(asked, it))),
            caret.value().and_then(|it| keyword_values(asked, it)),
        ),
        Kind::Instance => {
            let describing = |value| {
                asked
                    .entry
                    .as_ref()
                    .map(|schema| schema.root().describing(value))
            };
            (
                caret
                    .object()
                    .and_then(|it| Some(properties(&describing(it)?))),
                caret
                    .value()
                    .and_then(|it| Some(listed_values(&describing(it)?))),
            )
        }
        Kind::Tests | Kind::Script => return None,
    };
    let language = asked.text.language.syntax();
    let absent = names.into_iter().flatten().filter(|(name, _)| {
        caret
            .object()
            .is_some_and(|object| object.get(name).is_none())
    });
    let dialect = match caret.object() {
        Some(object) if asked.kind == Kind::Schema => asked.dialect_of(object),
        _ => None,
    };
    let margin = inner_margin(asked, &text[..caret.token.start + line]);
    let empty_value =
        |name: &str| empty_values::of(name, dialect.as_ref()?.keyword(name)?, margin.as_deref());
    let names = absent.map(|(label, detail)| Suggestion {
        text: language.spell_name(&label),
        value: empty_value(&label),
        label,
        detail,
        is_name: true,
    });
    let values = values.into_iter().flatten().filter_map(|(value, detail)| {
        let text = language.spell_value(&value)?;
        Some(Suggestion {
            label: text.clone(),
            text,
            detail,
            is_name: false,
            value: None,
        })
    });
    let mut seen = std::collections::HashSet::new();
    let suggestions = names
        .chain(values)
        .filter(|suggestion| seen.insert(suggestion.label.clone()))
        .take(MAX_SUGGESTIONS)
        .collect();
    Some(Completions {
        version: asked.text.version,
        token: caret.token.start + line..caret.token.end + line,
        suggestions,
    })
}

/// What the lines of a block would start with, if the key that follows this text can have one.
fn inner_margin(asked: &Asked<'_>, before: &str) -> Option<String> {
    let line = before.rsplit(['\n', '\r']).next()?;
    let is_block =
        asked.text.language.definition().has_blocks && line.chars().all(|it| " -".contains(it));
    is_block.then(|| " ".repeat(line.len() + 2))
}

fn keywords(asked: &Asked<'_>, object: Value<'_>) -> Option<Offers<String>> {
    const COMMON: [&str; 8] = [
        "type",
        "properties",
        "required",
        "items",
        "enum",
        "$ref",
        "description",
        "additionalProperties",
    ];
    let dialect = asked.dialect_of(object)?;
    let mut keywords: Vec<_> = dialect.keywords().collect();
    keywords.sort_by_key(|&(name, keyword)| {
        (
            COMMON
                .iter()
                .position(|&it| it == name)
                .unwrap_or(COMMON.len()),
            keyword.role() == Role::Structure,
            name,
        )
    });
    Some(
        keywords
            .into_iter()
            .map(|(name, keyword)| {
                (
                    name.to_owned(),
                    keyword.help().unwrap_or_default().to_owned(),
                )
            })
            .collect(),
    )
}

fn keyword_values(asked: &Asked<'_>, value: Value<'_>) -> Option<Offers<Json>> {
    let list = value.parent().filter(|parent| parent.is_array());
    let member = list.unwrap_or(value).as_member()?;
    let schema = member.value().parent()?;
    let dialect = asked.dialect_of(schema)?;
    let plain = |values: Vec<Json>| {
        values
            .into_iter()
            .map(|value| (value, String::new()))
            .collect::<Offers<Json>>()
    };
    let offers = match member.name() {
        "type" => plain(
            TYPES
                .iter()
                .filter(|&&name| name != "null" || dialect.uri() != dialect::OPENAPI_3_0)
                .map(|&name| name.into())
                .collect(),
        ),
        "required" if list.is_some() => plain(
            schema
                .get("properties")?
                .members()
                .map(|property| property.name().into())
                .collect(),
        ),
        "format" => plain(
            asked
                .engine
                .formats(&dialect)
                .into_iter()
                .map(Json::from)
                .collect(),
        ),
        "$schema" => {
            let dialects = dialect::BUILT_IN
                .iter()
                .filter_map(|(name, _)| asked.engine.dialect(name).ok());
            dialects
                .map(|dialect| (dialect.schema_value().into(), dialect.name().to_owned()))
                .collect()
        }
        "$ref" | "$dynamicRef" => targets(asked, value.document().root(), &dialect),
        name if FLAGS.contains(&name)
            || name.starts_with("exclusiveM")
                && dialect.keyword(name)?.role() == Role::Structure =>
        {
            plain(vec![false.into(), true.into()])
        }
        "default" | "const" => plain(schema.get("enum")?.items().map(Json::from).collect()),
        _ => return None,
    };
    Some(
        offers
            .into_iter()
            .filter(|(offer, _)| {
                !list.is_some_and(|list| list.items().any(|item| Json::from(item) == *offer))
            })
            .collect(),
    )
}

/// The definitions and anchors of this document, and the workspace's other schemas with their
/// definitions.
fn targets(asked: &Asked<'_>, root: Value<'_>, dialect: &Dialect) -> Offers<Json> {
    let title = |schema: Value<'_>| {
        schema
            .get("title")
            .or(schema.get("description"))
            .and_then(Value::as_str)
            .unwrap_or_default()
            .to_owned()
    };
    let within = |address: &str, root: Value<'_>| -> Offers<Json> {
        let has_anchors = dialect.keyword("$anchor").is_some();
        let anchors = definitions(root).filter_map(|it| {
            if !has_anchors {
                return None;
            }
            Some((
                it.get("$anchor")
                    .or(it.get("$dynamicAnchor"))?
                    .as_str()?
                    .to_owned(),
                it,
            ))
        });
        let fragments = definitions(root)
            .map(|schema| (schema.pointer(), schema))
            .chain(anchors);
        fragments
            .map(|(fragment, schema)| {
                (uri::with_fragment(address, &fragment).into(), title(schema))
            })
            .collect()
    };
    let base_of = |file: &str, root: Value<'_>| {
        root.get("$id")
            .and_then(Value::as_str)
            .and_then(|id| uri::resolve(file, id))
            .unwrap_or_else(|| file.to_owned())
    };
    let (base, mut offers, mut inner) = (
        base_of(asked.file.uri(), root),
        within("", root),
        Vec::new(),
    );
    offers.push(("#".into(), "this schema itself".to_owned()));
    for id in asked.other_schemas() {
        let Ok(document) = asked.snapshot.projects.reader.document(&id) else {
            continue;
        };
        let target = base_of(id.uri(), document.root());
        let Some(address) = uri::relative(&base, &target)
            .or(Some(target).filter(|target| !target.starts_with("file:")))
        else {
            continue;
        };
        offers.push((address.as_str().into(), title(document.root())));
        inner.extend(within(&address, document.root()));
    }
    [offers, inner].concat()
}

/// A line about a schema, from its own words or those of what it refers to.
pub(super) fn summary(schema: Subschema<'_>) -> String {
    let all = schema.conjuncts();
    let said = |name: &str| all.iter().find_map(|schema| schema.value().get(name));
    let types = said("type").map(|it| {
        it.items()
            .chain([it])
            .filter_map(Value::as_str)
            .collect::<Vec<_>>()
            .join(" or ")
    });
    let words = said("description")
        .or(said("title"))
        .and_then(Value::as_str)
        .map(str::to_owned);
    let deprecated = (said("deprecated").and_then(Value::as_bool) == Some(true))
        .then(|| "deprecated".to_owned());
    deprecated
        .into_iter()
        .chain(types)
        .chain(words)
        .collect::<Vec<_>>()
        .join(" · ")
}

fn properties(schemas: &[Subschema<'_>]) -> Offers<String> {
    let keywords = |name: &'static str| {
        schemas
            .iter()
            .filter_map(move |schema| schema.keyword(name))
    };
    let required: Vec<&str> = keywords("required")
        .flat_map(|keyword| keyword.value().items())
        .filter_map(Value::as_str)
        .collect();
    let declared = keywords("properties")
        .flat_map(|keyword| keyword.value().members().zip(keyword.subschemas()))
        .filter(|(_, schema)| !schema.is_false());
    let mut offers: Offers<String> = declared
        .map(|(member, schema)| (member.name().to_owned(), summary(schema)))
        .collect();
    offers.extend(
        required
            .iter()
            .map(|&name| (name.to_owned(), String::new())),
    );
    let names = keywords("propertyNames")
        .flat_map(|keyword| keyword.subschemas())
        .flat_map(|schema| listed_values(&schema.in_place()));
    offers.extend(names.filter_map(|(name, detail)| {
        if let Json::String(name) = name {
            Some((name, detail))
        } else {
            None
        }
    }));
    for (_, detail) in offers
        .iter_mut()
        .filter(|(name, _)| required.contains(&name.as_str()))
    {
        *detail = format!("required · {detail}")
            .trim_end_matches(" · ")
            .to_owned();
    }
    offers.sort_by_key(|(name, _)| !required.contains(&name.as_str()));
    offers
}

fn listed_values(schemas: &[Subschema<'_>]) -> Offers<Json> {
    let mut offers = Offers::new();
    for schema in schemas {
        let value_of = |name| schema.keyword(name).map(|keyword| keyword.value());
        let items_of = |name| value_of(name).into_iter().flat_map(Value::items);
        let title = value_of("title")
            .and_then(Value::as_str)
            .unwrap_or_default();
        offers.extend(value_of("const").map(|value| (value.into(), title.to_owned())));
        offers.extend(items_of("enum").map(|value| (value.into(), String::new())));
        if value_of("enum").is_some() || value_of("const").is_some() {
            continue;
        }
        for name in items_of("type")
            .chain(value_of("type"))
            .filter_map(Value::as_str)
        {
            let literals: &[Json] = match name {
                "boolean" => &[Json::Bool(true), Json::Bool(false)],
                "null" => &[Json::Null],
                _ => &[],
            };
            offers.extend(
                literals
                    .iter()
                    .map(|literal| (literal.clone(), String::new())),
            );
        }
        offers.extend(value_of("default").map(|value| (value.into(), "default".to_owned())));
        offers.extend(items_of("examples").map(|value| (value.into(), "example".to_owned())));
    }
    offers
}
