//! Writes the model as a schema, in the keywords that a dialect has.

use std::collections::BTreeMap;

use super::InferOptions;
use super::evidence::{Evidence, is_stray_data};
use super::model::{Arrays, ClassId, Layout, Model, PlaceId, Record, Union};
use super::names::definition_name;
use super::scalars::{Numbers, Strings};
use crate::dialect::Dialect;
use crate::document::Json;
use crate::formats::CustomFormats;
use crate::stack::deep;
use crate::wording::free_name;

pub(super) fn schema(model: &Model, dialect: &Dialect, options: &InferOptions) -> Json {
    let mut writer = Writer {
        model,
        dialect,
        evidence: Evidence::new(model, options),
        uses: BTreeMap::new(),
        references: BTreeMap::new(),
        definitions: Vec::new(),
    };
    for class in model.places.iter().filter_map(|place| place.objects) {
        *writer.uses.entry(class).or_default() += 1;
    }
    let top = model.place(Model::TOP);
    let body = match top.objects {
        Some(class) if top.is_only_objects() => {
            writer.references.insert(class, "#".to_owned());
            writer.class(class)
        }
        _ => writer.place(Model::TOP),
    };
    // A definition may add further ones.
    let mut definitions = Vec::new();
    while let Some((name, class)) = writer.definitions.get(definitions.len()).cloned() {
        definitions.push((name, writer.class(class)));
    }
    let mut members = vec![("$schema".to_owned(), dialect.schema_value().into())];
    if let Json::Object(keywords) = body {
        members.extend(keywords);
    }
    if !definitions.is_empty() {
        members.push((
            dialect.definitions_keyword().to_owned(),
            Json::Object(definitions),
        ));
    }
    Json::Object(members)
}

struct Writer<'a> {
    model: &'a Model,
    dialect: &'a Dialect,
    evidence: Evidence<'a>,
    /// How many places hold each class.
    uses: BTreeMap<ClassId, usize>,
    references: BTreeMap<ClassId, String>,
    definitions: Vec<(String, ClassId)>,
}

fn typed(name: &str) -> Json {
    Json::object([("type", name.into())])
}

impl Writer<'_> {
    fn has(&self, keyword: &str) -> bool {
        self.dialect.keyword(keyword).is_some()
    }

    fn place(&mut self, id: PlaceId) -> Json {
        let place = self.model.place(id);
        if place.is_unexplored {
            return Json::object([]);
        }
        let mut parts = Vec::new();
        parts.extend(place.strings.as_ref().map(|strings| self.strings(strings)));
        parts.extend(place.numbers.as_ref().map(|numbers| self.numbers(numbers)));
        if place.has_boolean {
            parts.push(typed("boolean"));
        }
        let is_described = self.evidence.is_worth_describing(place.seen);
        match &place.arrays {
            Some(arrays) if is_described || self.has("nullable") => {
                parts.push(deep(|| self.arrays(arrays)))
            }
            Some(_) => parts.push(typed("array")),
            None => {}
        }
        match place.objects {
            Some(_) if !is_described && !place.is_form => parts.push(typed("object")),
            Some(class) if self.uses[&class] > 1 => parts.push(self.reference(class)),
            Some(class) => parts.push(deep(|| self.class(class))),
            None => {}
        }
        // Null alone says only that the value was not known.
        if parts.is_empty() {
            return Json::object([]);
        }
        if place.has_null {
            self.allow_null(&mut parts);
        }
        self.any_of(parts)
    }

    fn allow_null(&self, parts: &mut Vec<Json>) {
        if !self.has("nullable") {
            return parts.push(typed("null"));
        }
        match parts.iter_mut().find(|part| is_plain(part)) {
            Some(plain) => plain.set_at(1, "nullable", true),
            None => {
                let only_null = Json::Array(vec![Json::Null]);
                parts.push(Json::object([
                    ("type", "object".into()),
                    ("nullable", true.into()),
                    ("enum", only_null),
                ]));
            }
        }
    }

    /// Schemas for different types share one object, unless one would then speak for the others.
    fn any_of(&self, mut parts: Vec<Json>) -> Json {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        if self.has("nullable") || !parts.iter().all(is_plain) {
            let mut alternatives = Vec::new();
            for mut part in parts {
                match part.remove("anyOf") {
                    Some(Json::Array(forms)) => alternatives.extend(forms),
                    _ => alternatives.push(part),
                }
            }
            return Json::object([("anyOf", Json::Array(alternatives))]);
        }
        let types = parts
            .iter_mut()
            .filter_map(|part| part.remove("type"))
            .collect();
        let mut members = vec![("type".to_owned(), types)];
        for part in parts {
            if let Json::Object(keywords) = part {
                members.extend(keywords);
            }
        }
        Json::Object(members)
    }

    fn strings(&self, strings: &Strings) -> Json {
        let mut schema = typed("string");
        if let Some(choices) = self.evidence.choices(strings) {
            self.list(&mut schema, &choices);
        } else if let Some(format) = self.evidence.format(strings)
            && CustomFormats::default()
                .find(self.dialect, format)
                .is_some()
        {
            schema.set("format", format);
        }
        schema
    }

    fn list(&self, schema: &mut Json, choices: &[&str]) {
        match choices {
            [only] if self.has("const") => schema.set("const", *only),
            _ => schema.set("enum", choices.iter().copied().collect::<Json>()),
        }
    }

    fn numbers(&self, numbers: &Numbers) -> Json {
        let mut schema = typed(if self.evidence.are_whole(numbers) {
            "integer"
        } else {
            "number"
        });
        if self.evidence.is_never_negative(numbers) {
            schema.set("minimum", 0);
        }
        schema
    }

    fn arrays(&mut self, arrays: &Arrays) -> Json {
        let mut schema = typed("array");
        let mut positions: Vec<Json> = arrays.positions.iter().map(|&it| self.place(it)).collect();
        let items =
            (self.model.place(arrays.items).seen.times > 0).then(|| self.place(arrays.items));
        let [leading, rest] = if self.has("prefixItems") {
            ["prefixItems", "items"]
        } else {
            ["items", "additionalItems"]
        };
        if !positions.is_empty() && self.has(rest) {
            schema.set(leading, Json::Array(positions));
            if let Some(items) = items {
                schema.set(rest, items);
            }
        } else if !positions.is_empty() {
            positions.extend(items);
            schema.set("items", Json::object([("anyOf", Json::Array(positions))]));
        } else if items.is_some() || self.has("nullable") {
            schema.set("items", items.unwrap_or_else(|| Json::object([])));
        }
        let are_numbers = self.model.place(arrays.items).numbers.is_some();
        if (are_numbers || !arrays.positions.is_empty()) && self.evidence.has_fixed_length(arrays) {
            schema.set("minItems", arrays.shortest);
            schema.set("maxItems", arrays.longest);
        }
        schema
    }

    fn reference(&mut self, class: ClassId) -> Json {
        if !self.references.contains_key(&class) {
            let wanted = definition_name(&self.model.class(class).name);
            let name = free_name(&wanted, |name| {
                self.definitions.iter().any(|(taken, _)| taken == name)
            });
            self.references.insert(
                class,
                format!("#/{}/{name}", self.dialect.definitions_keyword()),
            );
            self.definitions.push((name, class));
        }
        Json::object([("$ref", self.references[&class].as_str().into())])
    }

    fn class(&mut self, id: ClassId) -> Json {
        match &self.model.class(id).layout {
            Layout::Record(record) => self.record(id, record),
            Layout::Union(union) => self.union(union),
            Layout::Forms(forms) => Json::object([(
                "anyOf",
                forms.iter().map(|it| self.place(it.place)).collect(),
            )]),
            Layout::Map(values) => Json::object([
                ("type", "object".into()),
                ("additionalProperties", self.place(*values)),
            ]),
        }
    }

    fn union(&mut self, union: &Union) -> Json {
        let mut variants: Vec<Json> = union
            .variants
            .iter()
            .map(|it| self.reference(it.class))
            .collect();
        variants.extend(union.untagged.map(|class| self.reference(class)));
        let keyword = if union.untagged.is_some() {
            "anyOf"
        } else {
            "oneOf"
        };
        Json::object([(keyword, Json::Array(variants))])
    }

    fn record(&mut self, id: ClassId, record: &Record) -> Json {
        let (class, tag) = (self.model.class(id), self.model.tag_of(id));
        let (mut properties, mut required) = (Vec::new(), Vec::new());
        let is_closed = self.evidence.is_closed(id);
        for property in &record.properties {
            if !is_closed && record.others.is_none() && is_stray_data(property, class) {
                continue;
            }
            let tags = tag
                .filter(|(name, _)| *name == property.name)
                .map(|(_, values)| values);
            let schema = match tags {
                Some(tags) => {
                    let mut schema = typed("string");
                    self.list(
                        &mut schema,
                        &tags.iter().map(String::as_str).collect::<Vec<_>>(),
                    );
                    schema
                }
                None => self.place(property.place),
            };
            properties.push((property.name.clone(), schema));
            if tags.is_some() || self.evidence.is_required(property, id) {
                required.push(Json::from(property.name.as_str()));
            }
        }
        let mut schema = typed("object");
        if !properties.is_empty() {
            schema.set("properties", Json::Object(properties));
        }
        if !required.is_empty() {
            schema.set("required", Json::Array(required));
        }
        if let Some(others) = record.others {
            schema.set("additionalProperties", self.place(others));
        } else if is_closed {
            schema.set("additionalProperties", false);
        }
        schema
    }
}

/// Whether it has a type, and says nothing about values of other types.
fn is_plain(schema: &Json) -> bool {
    schema.get("type").is_some() && schema.get("enum").is_none() && schema.get("const").is_none()
}
