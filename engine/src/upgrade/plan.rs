//! Decides what becomes of each keyword of one schema object.

use super::Upgrade;
use super::anchors::is_recursive;
use super::draft::Draft;
use super::survey::{Lead, Site, is_map_of_schemas};
use crate::document::{Json, Member, Value};
use crate::kernel::keyword::Role;
use crate::uri;
use crate::wording::free_name;

/// What is written.
pub(super) enum Content<'a> {
    /// A value of the original, with the schemas and references in it upgraded.
    Kept(Value<'a>),
    New(Json),
}

/// A property of the upgraded schema object, or of an object inside it.
pub(super) struct Entry<'a> {
    pub(super) path: Vec<String>,
    pub(super) content: Content<'a>,
    /// Why it is where it has no effect, if it is.
    pub(super) shelved: Option<Shelved>,
}

/// How a keyword that had no effect is kept from gaining one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shelved {
    Prefixed,
    BesideReference,
}

fn kept<'a>(path: &[&str], value: Value<'a>) -> Entry<'a> {
    Entry {
        path: path.iter().map(|&name| name.to_owned()).collect(),
        content: Content::Kept(value),
        shelved: None,
    }
}

fn new<'a>(name: &str, value: impl Into<Json>) -> Entry<'a> {
    Entry {
        path: vec![name.to_owned()],
        content: Content::New(value.into()),
        shelved: None,
    }
}

/// The entries of a schema object that is rewritten, in the order of writing.
pub(super) fn entries<'a>(upgrade: &Upgrade<'a>, site: Site<'a>, from: Draft) -> Vec<Entry<'a>> {
    let planner = Planner {
        upgrade,
        site,
        from,
        to: upgrade.draft,
    };
    let (schema, definitions) = (site.schema, upgrade.draft.definitions());
    let mut entries = Vec::new();
    // A file of a description goes on taking its dialect from that.
    let is_top = schema.id() == upgrade.survey.root().id();
    if is_top && schema.get("$schema").is_none() && !upgrade.dialect.is_openapi() {
        entries.push(new("$schema", upgrade.dialect.schema_value()));
    }
    for member in schema.members() {
        let mut planned = planner.keyword(member);
        if planner.must_stay_hidden(member.name()) {
            let shelf = [
                definitions.to_owned(),
                planner.free_definition("ignored-beside-ref"),
            ];
            for entry in planned
                .iter_mut()
                .filter(|entry| entry.path[0] != definitions)
            {
                entry.path = [&shelf[..], &entry.path].concat();
                entry.shelved = Some(Shelved::BesideReference);
            }
        }
        entries.append(&mut planned);
    }
    // New definitions join the existing ones, so those are written first.
    entries.sort_by_key(|entry| entry.path.len() > 1 && entry.path[0] == definitions);
    entries
}

struct Planner<'u, 'a> {
    upgrade: &'u Upgrade<'a>,
    site: Site<'a>,
    from: Draft,
    to: Draft,
}

impl<'a> Planner<'_, 'a> {
    /// Whether the upgrade takes the step to this draft.
    fn reaches(&self, draft: Draft) -> bool {
        self.from < draft && draft <= self.to
    }

    fn is_set(&self, flag: &str) -> bool {
        self.site.schema.get(flag).and_then(Value::as_bool) == Some(true)
    }

    fn must_stay_hidden(&self, name: &str) -> bool {
        let judges = || {
            self.site
                .resource
                .dialect
                .keyword(name)
                .is_some_and(|it| it.role().judges())
        };
        let is_companion = || matches!(name, "then" | "else") && self.site.knows(name);
        // With a direction these bear on verdicts.
        let is_one_way = || {
            matches!(name, "readOnly" | "writeOnly")
                && self.is_set(name)
                && self.upgrade.dialect.is_openapi()
        };
        self.reaches(Draft::Of2019)
            && name != "$ref"
            && (judges() || is_companion() || is_one_way())
            && self.site.is_replaced()
    }

    fn free_definition(&self, wanted: &str) -> String {
        let holders = ["definitions", "$defs"].map(|name| self.site.schema.get(name));
        free_name(wanted, |name| {
            holders
                .iter()
                .flatten()
                .any(|holder| holder.get(name).is_some())
        })
    }

    fn keyword(&self, member: Member<'a>) -> Vec<Entry<'a>> {
        let (name, value, schema) = (member.name(), member.value(), self.site.schema);
        let has_flags = self.reaches(Draft::Six);
        let has_tuple = || schema.get("items").is_some_and(Value::is_array);
        let entry = match name {
            "$schema" if self.site.is_resource_root() => {
                new(name, self.upgrade.dialect.schema_value())
            }
            "$schema" if value.as_str().is_some() => return Vec::new(),
            _ if Some(name) == self.identifier_name() => return self.identifier(member),
            "definitions" if self.site.knows(name) || is_map_of_schemas(value) => {
                let is_taken = schema
                    .get("$defs")
                    .is_some_and(|it| self.site.knows("$defs") || is_map_of_schemas(it));
                kept(
                    &[if is_taken {
                        name
                    } else {
                        self.to.definitions()
                    }],
                    value,
                )
            }
            _ if !self.site.knows(name) => self.unknown(member),
            "minimum" if has_flags && self.is_set("exclusiveMinimum") => {
                kept(&["exclusiveMinimum"], value)
            }
            "maximum" if has_flags && self.is_set("exclusiveMaximum") => {
                kept(&["exclusiveMaximum"], value)
            }
            "exclusiveMinimum" | "exclusiveMaximum" if has_flags && value.as_bool().is_some() => {
                return Vec::new();
            }
            "exclusiveMinimum" | "exclusiveMaximum" if has_flags => self.disarmed(member),
            "type" if self.site.knows("nullable") && self.is_set("nullable") => {
                new(name, with_null(value))
            }
            "nullable" => return Vec::new(),
            "example" if schema.get("examples").is_none() => {
                new("examples", Json::from_iter([value]))
            }
            "dependencies" if self.reaches(Draft::Of2019) && value.is_object() => {
                let heir = |it: Value<'_>| {
                    if it.is_array() {
                        "dependentRequired"
                    } else {
                        "dependentSchemas"
                    }
                };
                return value
                    .members()
                    .map(|it| kept(&[heir(it.value()), it.name()], it.value()))
                    .collect();
            }
            "items" if self.reaches(Draft::Of2020) && value.is_array() => {
                kept(&["prefixItems"], value)
            }
            "additionalItems" if self.reaches(Draft::Of2020) && has_tuple() => {
                kept(&["items"], value)
            }
            "additionalItems" if self.reaches(Draft::Of2020) => {
                // It had no effect, but references may lead into it.
                if value.is_empty() && !self.upgrade.survey.targets.contains(&value.id()) {
                    return Vec::new();
                }
                kept(
                    &["$defs", &self.free_definition("ignored-additional-items")],
                    value,
                )
            }
            "$anchor" => return self.anchor().into_iter().collect(),
            "$recursiveAnchor" if is_recursive(self.site) => {
                new("$dynamicAnchor", &*self.upgrade.anchors.recursive)
            }
            "$recursiveAnchor" => return Vec::new(),
            "$recursiveRef" => self.recursive_reference(value),
            _ => kept(&[name], value),
        };
        vec![entry]
    }

    /// A keyword that the old dialect did not know keeps its name if it is still harmless under it.
    fn unknown(&self, member: Member<'a>) -> Entry<'a> {
        let (name, value) = (member.name(), member.value());
        let is_harmless = match self
            .upgrade
            .dialect
            .keyword(name)
            .map(|keyword| keyword.role())
        {
            None => !self.to.reserves(name) || self.from == Draft::Of2019,
            Some(Role::Annotation | Role::Structure) => match name {
                "$defs" => is_map_of_schemas(value),
                "examples" => value.is_array(),
                "readOnly" | "writeOnly" | "deprecated" => value.as_bool().is_some(),
                "$comment" | "contentEncoding" | "contentMediaType" => value.as_str().is_some(),
                _ => false,
            },
            Some(_) => false,
        };
        if is_harmless {
            kept(&[name], value)
        } else {
            self.disarmed(member)
        }
    }

    fn disarmed(&self, member: Member<'a>) -> Entry<'a> {
        let name = free_name(&format!("x-{}", member.name()), |name| {
            self.site.schema.get(name).is_some()
        });
        Entry {
            shelved: Some(Shelved::Prefixed),
            ..kept(&[&name], member.value())
        }
    }

    /// An embedded resource may be identified by the keyword of the dialect around it.
    fn identifier_name(&self) -> Option<&'a str> {
        let outer = if self.site.is_resource_root() {
            self.site.resource.parent
        } else {
            None
        };
        let resources = [
            Some(self.site.resource),
            outer.map(|id| self.upgrade.survey.sources.resource(id)),
        ];
        let mut names = resources
            .into_iter()
            .flatten()
            .filter_map(|it| it.dialect.naming.identifier.as_deref());
        names.find(|name| self.site.schema.get(name).is_some())
    }

    fn identifier(&self, member: Member<'a>) -> Vec<Entry<'a>> {
        let Some(written) = member.value().as_str() else {
            return vec![self.disarmed(member)];
        };
        if !self.reaches(Draft::Of2019) {
            return vec![kept(&["$id"], member.value())];
        }
        if self.site.is_replaced() && !self.site.is_resource_root() {
            return vec![self.disarmed(member)];
        }
        let address = Some(uri::split_fragment(written).0)
            .filter(|it| !it.is_empty() && self.site.is_resource_root());
        address
            .map(|address| new("$id", address))
            .into_iter()
            .chain(self.anchor())
            .collect()
    }

    fn anchor(&self) -> Option<Entry<'a>> {
        self.upgrade
            .anchors
            .of(self.site.schema.id())
            .map(|name| new("$anchor", name))
    }

    /// Without a recursive anchor at its target it is an ordinary reference, as `$dynamicRef` then
    /// is too.
    fn recursive_reference(&self, value: Value<'a>) -> Entry<'a> {
        let survey = self.upgrade.survey;
        match survey.leads.get(&value.id()) {
            Some(&Lead::Inside { target, .. }) if survey.site(target).is_some_and(is_recursive) => {
                let address = uri::split_fragment(value.as_str().unwrap_or_default()).0;
                new(
                    "$dynamicRef",
                    uri::with_fragment(address, &self.upgrade.anchors.recursive),
                )
            }
            _ if self.site.schema.get("$ref").is_none() => kept(&["$ref"], value),
            _ => kept(&["$dynamicRef"], value),
        }
    }
}

fn with_null(types: Value<'_>) -> Json {
    let listed = types.items().chain(Some(types).filter(|it| !it.is_array()));
    listed
        .filter(|it| it.as_str() != Some("null"))
        .map(Json::from)
        .chain(["null".into()])
        .collect()
}
