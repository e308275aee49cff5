//! An instance that looks like real data.
//!
//! A draft is made from the author's examples and from what the properties are called. The solver
//! then changes what it must.

use super::finder::Finder;
use super::goal::{Goal, likely_referred};
use crate::document::{Json, Value};
use crate::formats;
use crate::kernel::evaluate::Cancel;
use crate::kernel::keywords::Op;
use crate::kernel::schema::{Schema, SchemaId, Subschema};

/// Optional properties are filled in down to this depth, and so many of them in an object.
const OPTIONAL_DEPTH: usize = 2;
const OPTIONAL_PROPERTIES: usize = 8;
const MOST_VALUES: usize = 400;
const DEEPEST: usize = 32;

/// By the word that a property's name ends in.
const TEXTS: [(&str, &str); 24] = [
    ("email", "name@example.com"),
    ("url", "https://example.com/"),
    ("uri", "https://example.com/"),
    ("homepage", "https://example.com/"),
    ("host", "example.com"),
    ("hostname", "example.com"),
    ("date", "2030-01-31"),
    ("time", "2030-01-31T09:30:00Z"),
    ("timestamp", "2030-01-31T09:30:00Z"),
    ("version", "1.0.0"),
    ("id", "a1"),
    ("name", "Example"),
    ("title", "A title"),
    ("description", "A short description."),
    ("path", "path/to/file"),
    ("file", "file.txt"),
    ("phone", "+1 555 0100"),
    ("street", "1 Example Street"),
    ("city", "Exampleton"),
    ("country", "NZ"),
    ("currency", "EUR"),
    ("language", "en"),
    ("color", "#336699"),
    ("colour", "#336699"),
];
const NUMBERS: [(&str, &str); 8] = [
    ("port", "8080"),
    ("year", "2030"),
    ("age", "30"),
    ("price", "20"),
    ("amount", "20"),
    ("timeout", "30"),
    ("latitude", "51"),
    ("percent", "50"),
];

impl Schema {
    /// A valid instance that looks like real data: the author's `examples` and `default`s where
    /// there are any, the required properties and some others, and an item in each list. `None` if
    /// no valid instance was found.
    pub fn example(&self) -> Option<Json> {
        let mut drafter = Drafter {
            route: Vec::new(),
            values_left: MOST_VALUES,
        };
        let draft = drafter
            .value(self.root(), "")
            .and_then(|it| it.to_document().ok());
        let mut finder = Finder::new(self, &Cancel::new());
        let goals = [Goal::pass(SchemaId::ROOT)];
        let found = finder
            .attempt(&goals, draft.as_ref().map(|it| it.root()))
            .or_else(|| finder.attempt(&goals, None))?;
        (self.is_valid(&found.to_document().ok()?) == Ok(true)).then_some(found)
    }
}

struct Drafter {
    /// The schemas of the values around the one in hand.
    route: Vec<Vec<SchemaId>>,
    values_left: usize,
}

impl Drafter {
    fn value(&mut self, schema: Subschema<'_>, name: &str) -> Option<Json> {
        let parts = parts_of(schema);
        let is_recursion = parts
            .iter()
            .any(|part| self.route.iter().flatten().any(|&id| id == part.id()));
        if is_recursion || self.route.len() > DEEPEST || parts.iter().any(|it| it.is_false()) {
            return None;
        }
        self.values_left = self.values_left.checked_sub(1)?;
        let written = |pointer: &str| parts.iter().find_map(|part| part.value().at(pointer));
        let says_little = |value: &Value<'_>| {
            value.kind() == crate::document::Kind::Null
                || value.as_str() == Some("")
                || (value.is_array() || value.is_object()) && value.is_empty()
        };
        let given = ["/const", "/examples/0", "/example", "/default", "/enum/0"]
            .into_iter()
            .filter_map(written);
        if let Some(value) = given
            .into_iter()
            .find(|it| !says_little(it) && schema.is_valid(*it) == Ok(true))
        {
            return Some(value.into());
        }
        let types = written("/type")
            .into_iter()
            .flat_map(|it| it.items().chain([it]));
        let implied = match (
            written("/properties"),
            written("/items").or(written("/prefixItems")),
        ) {
            (Some(_), _) => "object",
            (_, Some(_)) => "array",
            _ => "string",
        };
        let kind = types
            .filter_map(Value::as_str)
            .find(|&it| it != "null")
            .unwrap_or(implied);
        self.route
            .push(parts.iter().map(|part| part.id()).collect());
        let value = match kind {
            "object" => self.object(&parts),
            "array" => self.array(&parts, name),
            "boolean" => true.into(),
            "integer" | "number" => Json::Number(by_name(&NUMBERS, name).unwrap_or("1").to_owned()),
            _ => {
                let of_format = written("/format")
                    .and_then(Value::as_str)
                    .and_then(formats::example);
                of_format
                    .or(by_name(&TEXTS, name))
                    .unwrap_or(if name.is_empty() { "text" } else { name })
                    .into()
            }
        };
        self.route.pop();
        Some(value)
    }

    fn object(&mut self, parts: &[Subschema<'_>]) -> Json {
        let lists = parts.iter().filter_map(|part| part.value().get("required"));
        let required: Vec<&str> = lists
            .flat_map(Value::items)
            .filter_map(Value::as_str)
            .collect();
        let mut optional_left = if self.route.len() <= OPTIONAL_DEPTH {
            OPTIONAL_PROPERTIES
        } else {
            0
        };
        let mut object = Json::object([]);
        for keyword in parts.iter().filter_map(|part| part.keyword("properties")) {
            let mut properties: Vec<_> = keyword.subschemas().collect();
            properties.sort_by_key(|it| it.value().span().start);
            for property in properties {
                let Some(name) = property.value().as_member().map(|it| it.name()) else {
                    continue;
                };
                let is_required = required.contains(&name);
                let is_unwanted =
                    name.starts_with(['$', '_']) || property.value().get("deprecated").is_some();
                if object.get(name).is_some() || !is_required && (optional_left == 0 || is_unwanted)
                {
                    continue;
                }
                if let Some(value) = self.value(property, name) {
                    optional_left -= usize::from(!is_required);
                    object.set(name, value);
                }
            }
        }
        object
    }

    fn array(&mut self, parts: &[Subschema<'_>], name: &str) -> Json {
        let keywords = || parts.iter().flat_map(|part| part.keywords());
        let tuple = keywords().find(|it| matches!(it.op(), Op::PrefixItems(_)));
        let list = keywords().find(|it| matches!(it.op(), Op::Items(_)));
        let singular = name.strip_suffix('s').unwrap_or(name);
        let schemas = tuple.or(list).into_iter().flat_map(|it| it.subschemas());
        schemas
            .map_while(|item| self.value(item, singular))
            .collect()
    }
}

/// The schemas that always apply, and the first alternative of each choice that is not for null.
fn parts_of(schema: Subschema<'_>) -> Vec<Subschema<'_>> {
    let mut parts = vec![schema];
    let mut next = 0;
    while let Some(&part) = parts.get(next) {
        for keyword in part.keywords() {
            let is_for_null =
                |it: &Subschema<'_>| it.value().get("type").and_then(Value::as_str) == Some("null");
            let found: Vec<_> = match keyword.op() {
                Op::AllOf(_) => keyword.subschemas().collect(),
                Op::AnyOf(_) | Op::OneOf(_) => keyword
                    .subschemas()
                    .filter(|it| !is_for_null(it))
                    .take(1)
                    .collect(),
                _ => likely_referred(keyword)
                    .map(|id| schema.other(id))
                    .into_iter()
                    .collect(),
            };
            for new in found {
                if parts.iter().all(|known| known.id() != new.id()) {
                    parts.push(new);
                }
            }
        }
        next += 1;
    }
    parts
}

fn by_name(table: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    let start = name
        .rfind(|it: char| it.is_ascii_uppercase() || "_- ".contains(it))
        .unwrap_or(0);
    let last_word = name[start..].trim_start_matches(['_', '-', ' ']);
    let is_it =
        |word: &str| word.eq_ignore_ascii_case(last_word) || word.eq_ignore_ascii_case(name);
    table
        .iter()
        .find(|(word, _)| is_it(word))
        .map(|&(_, value)| value)
}
