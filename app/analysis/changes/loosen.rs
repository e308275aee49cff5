//! For each keyword, the least change that lets one value pass it.

use schemascope_engine::document::Kind;
use schemascope_engine::explain::{Defect, Explanation, Finding};
use schemascope_engine::infer::{Fit, InferOptions, Samples};
use schemascope_engine::{Document, Engine, Json, Schema, SchemaKeyword, Subschema, Value};

/// A new value for one subschema.
pub(super) struct Widening {
    pub(super) source: String,
    pub(super) pointer: String,
    pub(super) schema: Json,
    pub(super) note: String,
}

/// None of them is inside another, so all can be made at once.
pub(super) fn for_faults(
    schema: &Schema,
    instance: &Document,
    explanation: &Explanation,
    engine: &Engine,
) -> Vec<Widening> {
    let mut all: Vec<Widening> = Vec::new();
    for finding in explanation.causes() {
        let value = instance.value(finding.instance);
        let subschema = schema.subschema(finding.schema);
        let keyword = finding
            .keyword
            .map(|id| schema.keyword(id))
            .or_else(|| refusing_holder(subschema));
        let subschema = keyword.map_or(subschema, SchemaKeyword::schema);
        let mut loosener = Loosener {
            subschema,
            new: subschema.value().into(),
            value,
            engine,
        };
        let what = match keyword {
            Some(keyword) => loosener.keyword(keyword, finding),
            None => {
                loosener.new = loosener.inferred(value);
                "allow a value".to_owned()
            }
        };
        let (source, pointer) = (
            subschema.source().location().to_owned(),
            subschema.value().pointer(),
        );
        let overlaps = |other: &Widening| {
            let (own, other_pointer) = (format!("{pointer}/"), format!("{}/", other.pointer));
            other.source == source
                && (own.starts_with(&other_pointer) || other_pointer.starts_with(&own))
        };
        if loosener.new != Json::from(subschema.value()) && !all.iter().any(overlaps) {
            let place = if value.parent().is_some() {
                value.pointer()
            } else {
                "the top".to_owned()
            };
            all.push(Widening {
                source,
                pointer,
                schema: loosener.new,
                note: format!("For {place}, {what}"),
            });
        }
    }
    all
}

/// The keyword whose `false` refuses further properties.
fn refusing_holder(subschema: Subschema<'_>) -> Option<SchemaKeyword<'_>> {
    subschema
        .holder()
        .filter(|it| matches!(it.name(), "additionalProperties" | "unevaluatedProperties"))
}

struct Loosener<'a> {
    subschema: Subschema<'a>,
    new: Json,
    value: Value<'a>,
    engine: &'a Engine,
}

impl Loosener<'_> {
    /// Returns what it did, in words.
    fn keyword(&mut self, keyword: SchemaKeyword<'_>, finding: &Finding) -> String {
        let (name, value) = (keyword.name(), self.value);
        match (name, finding.defect()) {
            ("required" | "dependentRequired" | "dependencies", _) => {
                self.without_absent_names(name);
                format!("take what it lacks out of {name}")
            }
            ("additionalProperties" | "unevaluatedProperties", Defect::Forbidden(property)) => {
                let member = value
                    .as_member()
                    .filter(|it| it.name() == property)
                    .map(|it| it.value());
                let mut properties = self
                    .new
                    .get("properties")
                    .cloned()
                    .unwrap_or(Json::object([]));
                properties.set(
                    property,
                    self.inferred(member.or(value.get(property)).unwrap_or(value)),
                );
                self.new.set("properties", properties);
                format!("allow the property {property}")
            }
            ("type", _) => self.allow_type(keyword.value()),
            ("enum", _) => {
                self.append(name, value.into());
                "add the value to the enum".to_owned()
            }
            ("const", _) => {
                self.replace(
                    name,
                    "enum",
                    Json::Array(vec![keyword.value().into(), value.into()]),
                );
                "turn the const into an enum of both values".to_owned()
            }
            ("minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum", _) => {
                self.move_bound(name)
            }
            (
                "minLength" | "maxLength" | "minItems" | "maxItems" | "minProperties"
                | "maxProperties",
                _,
            ) => {
                let size = value
                    .as_str()
                    .map_or(value.len(), |text| text.chars().count());
                self.new.set(name, size);
                format!("make {name} {size}")
            }
            ("pattern", _) => {
                let old = keyword.value().as_str().unwrap_or_default();
                self.new.set(
                    name,
                    format!("{old}|^{}$", literally(value.as_str().unwrap_or_default())),
                );
                "add the string to the pattern".to_owned()
            }
            ("oneOf", _)
                if keyword
                    .subschemas()
                    .any(|it| it.is_valid(value) == Ok(true))
                    && self.new.get("anyOf").is_none() =>
            {
                self.replace(name, "anyOf", keyword.value().into());
                "let several alternatives match".to_owned()
            }
            ("anyOf" | "oneOf", _)
                if keyword
                    .subschemas()
                    .all(|it| it.is_valid(value) != Ok(true)) =>
            {
                let alternative = self.alternative(keyword);
                self.append(name, alternative);
                "add an alternative".to_owned()
            }
            _ => {
                self.new.remove(name);
                format!("remove {name}")
            }
        }
    }

    fn append(&mut self, name: &str, item: Json) {
        if let Some(Json::Array(items)) = self.new.at_mut(&format!("/{name}")) {
            items.push(item);
        }
    }

    /// Keeps the keyword's place among the others.
    fn replace(&mut self, old: &str, new: &str, value: Json) {
        if old != new {
            self.new.remove(new);
        }
        if let Json::Object(members) = &mut self.new
            && let Some(member) = members.iter_mut().find(|(name, _)| name == old)
        {
            *member = (new.to_owned(), value);
        }
    }

    fn without_absent_names(&mut self, keyword: &str) {
        let is_left_empty = |list: &mut Json| {
            let Json::Array(names) = list else {
                return false;
            };
            names.retain(
                |name| !matches!(name, Json::String(name) if self.value.get(name).is_none()),
            );
            names.is_empty()
        };
        let is_empty = match self.new.at_mut(&format!("/{keyword}")) {
            Some(Json::Object(lists)) => {
                lists.retain_mut(|(name, list)| {
                    self.value.get(name).is_none() || !is_left_empty(list)
                });
                lists.is_empty()
            }
            list => list.is_some_and(is_left_empty),
        };
        if is_empty {
            self.new.remove(keyword);
        }
    }

    fn allow_type(&mut self, written: Value<'_>) -> String {
        let needed = match self.value.kind() {
            Kind::Null => "null",
            Kind::Boolean => "boolean",
            Kind::Number if self.value.to_string().contains(['.', 'e', 'E']) => "number",
            Kind::Number => "integer",
            Kind::String => "string",
            Kind::Array => "array",
            Kind::Object => "object",
        };
        let mut types: Vec<&str> = written
            .items()
            .chain([written])
            .filter_map(Value::as_str)
            .collect();
        types.retain(|&name| name != "integer" || needed != "number");
        types.push(needed);
        let takes_one_type = self.subschema.dialect().keyword("nullable").is_some();
        match types[..] {
            [only] => self.new.set("type", only),
            _ if takes_one_type && self.value.kind() == Kind::Null => {
                self.new.set("nullable", true)
            }
            _ if takes_one_type => {
                self.new.remove("type");
            }
            _ => self.new.set("type", Json::from_iter(types)),
        }
        format!("allow the type {needed}")
    }

    fn move_bound(&mut self, name: &str) -> String {
        let (inclusive, exclusive) = if name.to_lowercase().ends_with("minimum") {
            ("minimum", "exclusiveMinimum")
        } else {
            ("maximum", "exclusiveMaximum")
        };
        self.replace(name, inclusive, self.value.into());
        // In draft-04 it is a flag on the other.
        if self.new.get(exclusive) == Some(&Json::Bool(true)) {
            self.new.remove(exclusive);
        }
        format!("make the {inclusive} {}", self.value)
    }

    /// Among alternatives of its own type a scalar is allowed by itself, and otherwise its type is.
    fn alternative(&self, choice: SchemaKeyword<'_>) -> Json {
        let inferred = self.inferred(self.value);
        let is_of_its_type = |part: Subschema<'_>| {
            let listed = part
                .value()
                .get("const")
                .or_else(|| part.value().at("/enum/0"));
            listed.is_some_and(|it| it.kind() == self.value.kind())
                || part.value().get("type").map(Json::from).as_ref() == inferred.get("type")
        };
        let is_scalar = !self.value.is_object() && !self.value.is_array();
        if is_scalar
            && choice
                .subschemas()
                .flat_map(Subschema::conjuncts)
                .any(is_of_its_type)
        {
            return Json::object([("enum", Json::Array(vec![self.value.into()]))]);
        }
        inferred
    }

    /// A schema for values like this one, which needs no definitions.
    fn inferred(&self, value: Value<'_>) -> Json {
        let mut engine = self.engine.clone();
        engine.options_mut().default_dialect = self.subschema.dialect().uri().to_owned();
        let mut samples = Samples::new();
        if let Ok(document) = Json::from(value).to_document() {
            samples.add(document);
        }
        let mut options = InferOptions::default();
        options.fit = Fit::Loose;
        let mut schema = engine
            .infer(samples, &options)
            .map_or(Json::object([]), |it| it.schema);
        schema.remove("$schema");
        if schema.to_string().contains("\"$ref\"") {
            return Json::object(schema.get("type").map(|name| ("type", name.clone())));
        }
        schema
    }
}

/// A pattern that matches this text.
fn literally(text: &str) -> String {
    let mut pattern = String::new();
    for character in text.chars() {
        if "\\^$.*+?()[]{}|/".contains(character) {
            pattern.push('\\');
        }
        pattern.push(character);
    }
    pattern
}
