//! Writes the planned document, with each reference following its target.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::Upgrade;
use super::draft::Draft;
use super::plan::{self, Content, Entry};
use super::survey::Lead;
use crate::document::{Json, Value, ValueId, pointer};
use crate::registry::Resource;
use crate::stack::deep;
use crate::uri;

pub(super) struct Writer<'a> {
    upgrade: &'a Upgrade<'a>,
    plans: HashMap<ValueId, Vec<Entry<'a>>>,
    /// The segments that replace the last one of a value's pointer.
    moves: HashMap<ValueId, Vec<String>>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(upgrade: &'a Upgrade<'a>) -> Self {
        let (mut plans, mut moves) = (HashMap::default(), HashMap::default());
        for site in upgrade
            .survey
            .schemas()
            .filter(|site| site.schema.is_object())
        {
            let Some(from) = Draft::of(&site.resource.dialect).filter(|&from| from < upgrade.draft)
            else {
                continue;
            };
            let entries = plan::entries(upgrade, site, from);
            // A keyword that is split up has no segment of its own any more.
            moves.extend(site.schema.children().map(|value| (value.id(), Vec::new())));
            for entry in &entries {
                if let Content::Kept(value) = entry.content {
                    moves.insert(value.id(), entry.path.clone());
                }
            }
            plans.insert(site.schema.id(), entries);
        }
        Self {
            upgrade,
            plans,
            moves,
        }
    }

    /// What a schema object is rewritten as. It is empty for one that is left as it is.
    pub(super) fn plan_of(&self, schema: Value<'_>) -> &[Entry<'a>] {
        self.plans.get(&schema.id()).map_or(&[], Vec::as_slice)
    }

    /// The new fragment of each schema and anchor that has one, by its old URI.
    pub(super) fn relocations(&self) -> BTreeMap<String, String> {
        let survey = self.upgrade.survey;
        let mut relocations = BTreeMap::new();
        let mut add = |resource: &Resource, old: &str, new: &str| {
            if old != new {
                relocations.insert(format!("{}#{old}", resource.uri), new.to_owned());
                if resource.parent.is_none() {
                    relocations.insert(format!("{}#{old}", survey.source.uri()), new.to_owned());
                }
            }
        };
        for site in survey.schemas() {
            let outwards = |resource: &&Resource| Some(survey.sources.resource(resource.parent?));
            for resource in std::iter::successors(Some(site.resource), outwards) {
                let start = survey.value(resource.root);
                let old = site.schema.pointer_from(start);
                if let Some(new) = self.moved(start, &old) {
                    add(resource, &old, &new);
                }
            }
            if site.is_resource_root() {
                for (old, &(_, schema)) in &site.resource.anchors {
                    add(
                        site.resource,
                        old,
                        self.upgrade.anchors.of(schema).unwrap_or(old),
                    );
                }
            }
        }
        relocations
    }

    pub(super) fn write(&self, value: Value<'_>) -> Json {
        if let Some(entries) = self.plans.get(&value.id()) {
            deep(|| self.schema(entries))
        } else if value.is_object() {
            deep(|| {
                Json::object(
                    value
                        .members()
                        .map(|member| (member.name(), self.write(member.value()))),
                )
            })
        } else if value.is_array() {
            deep(|| value.items().map(|item| self.write(item)).collect())
        } else {
            self.mended(value).map_or_else(|| value.into(), Json::from)
        }
    }

    fn schema(&self, entries: &[Entry<'_>]) -> Json {
        let mut schema = Json::object([]);
        for Entry { path, content, .. } in entries {
            let value = match content {
                Content::Kept(value) => self.write(*value),
                Content::New(value) => value.clone(),
            };
            append(&mut schema, path, value);
        }
        schema
    }

    /// The new text of a reference, if it needs one.
    fn mended(&self, reference: Value<'_>) -> Option<String> {
        let survey = self.upgrade.survey;
        let &Lead::Inside { start, target } = survey.leads.get(&reference.id())? else {
            return None;
        };
        let (address, fragment) = uri::split_fragment(reference.as_str()?);
        let old = uri::decode(fragment);
        let new = match self.moved(survey.value(start), &old) {
            Some(pointer) => pointer,
            None => self.upgrade.anchors.of(target)?.to_owned(),
        };
        (new != old).then(|| uri::with_fragment(address, &new))
    }

    /// What a pointer from `start` has become. `None` if it is not a pointer to a value.
    pub(super) fn moved(&self, start: Value<'_>, old: &str) -> Option<String> {
        let (mut value, mut new) = (start, String::new());
        for segment in pointer::segments(old)? {
            value = value.step(&segment)?;
            match self.moves.get(&value.id()) {
                Some(path) => {
                    for segment in path.iter() {
                        pointer::push(&mut new, segment);
                    }
                }
                None => pointer::push(&mut new, &segment),
            }
        }
        // Pointing at the object around a keyword that is gone would change the meaning silently.
        let is_gone =
            value.id() != start.id() && self.moves.get(&value.id()).is_some_and(Vec::is_empty);
        Some(if is_gone { old.to_owned() } else { new })
    }
}

/// Adds a property, making the objects on the way to it.
fn append(object: &mut Json, path: &[String], value: Json) {
    match (path, object) {
        ([name], Json::Object(members)) => members.push((name.clone(), value)),
        ([name, rest @ ..], object) => {
            if object.get(name).is_none() {
                object.set(name, Json::object([]));
            }
            if let Some(inner) = object.step_mut(name) {
                append(inner, rest, value);
            }
        }
        ([], _) => {}
    }
}
