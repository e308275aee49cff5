//! Renaming a property in every schema that can describe the same object.

use std::collections::{BTreeMap, HashMap, HashSet};

use schemascope_engine::Value;
use schemascope_engine::document::Span;

use super::index::{Index, Link};
use super::property_data::Renamer;
use super::respell::{Respellings, fragment};
use super::{Data, Location, Refusal};
use crate::analysis::changes::Plan;
use crate::project::{FileId, Target};

const IN_PLACE: [&str; 4] = ["not", "if", "then", "else"];
const IN_PLACE_GROUPS: [&str; 5] = [
    "allOf",
    "anyOf",
    "oneOf",
    "dependentSchemas",
    "dependencies",
];
/// In these the keys are names of properties, and so are the strings in their lists.
const KEYED: [&str; 4] = [
    "properties",
    "dependentSchemas",
    "dependencies",
    "dependentRequired",
];
/// How far outwards two schemas are compared to find that they describe the same object.
const LEVELS: usize = 2;

type Schemas = HashSet<Location>;

/// The keys and strings of a schema that are names of properties.
pub(super) fn names_in(schema: Value<'_>) -> Vec<Value<'_>> {
    let mut names = Vec::new();
    for member in KEYED
        .into_iter()
        .filter_map(|it| schema.get(it))
        .flat_map(Value::members)
    {
        names.push(member.key());
        names.extend(member.value().items());
    }
    for list in ["/required", "/propertyNames/enum"] {
        names.extend(schema.at(list).into_iter().flat_map(Value::items));
    }
    for single in ["/discriminator/propertyName", "/propertyNames/const"] {
        names.extend(schema.at(single));
    }
    names
}

pub(super) struct Names<'a> {
    pub(super) old: &'a str,
    pub(super) new: &'a str,
}

pub(super) fn rename(
    index: &Index<'_>,
    at: &Location,
    Names { old, new }: Names<'_>,
    data: Data,
    paired: &BTreeMap<FileId, Target>,
) -> Result<Plan, Refusal> {
    index.value(at)?;
    let occurrences = |schema: &Location, name: &str| -> Vec<Span> {
        let names = index.value(schema).map(names_in).unwrap_or_default();
        names
            .into_iter()
            .filter(|it| it.as_str() == Some(name))
            .map(Value::span)
            .collect()
    };
    let graph = Graph::new(index);
    let mut naming = Schemas::from([at.clone()]);
    let related = loop {
        let related = graph.describing_the_same(naming.clone(), LEVELS);
        let known = naming.len();
        naming.extend(
            related
                .iter()
                .filter(|it| !occurrences(it, old).is_empty())
                .cloned(),
        );
        if naming.len() == known {
            break related;
        }
    };
    if let Some(rival) = related
        .iter()
        .filter(|it| !occurrences(it, new).is_empty())
        .min()
    {
        return Err(Refusal::because(format!(
            "{} has a property called {new} already",
            rival.target().name()
        )));
    }

    let mut renamer = Renamer {
        index,
        old,
        new,
        schemas: HashSet::new(),
        respellings: Respellings::default(),
        warnings: Vec::new(),
    };
    for schema in &naming {
        for span in occurrences(schema, old) {
            renamer.respellings.add(&schema.file, span, new);
        }
        // What an `if` or a `not` names is a property of the schema that holds it.
        for outer in std::iter::successors(Some(schema.clone()), holder_in_place) {
            renamer
                .schemas
                .insert((outer.file.clone(), index.value(&outer)?.span()));
        }
    }
    renamer.in_examples();
    if data == Data::Follows {
        renamer.in_instances_and_tests(paired);
    }
    for link in &index.links {
        let wanted = through_renamed(link, &naming, [old, new]);
        renamer.respellings.redirect(link, &link.base, &wanted);
    }
    let mut plan = Plan::of(renamer.respellings.texts(index.projects)?);
    plan.warnings = renamer.warnings;
    Ok(plan)
}

/// What a reference must name, if its pointer passes through the property once or more.
fn through_renamed(link: &Link, naming: &Schemas, [old, new]: [&str; 2]) -> Target {
    let (Some(resource), Some(target), None) = (&link.resource, &link.target, link.anchor()) else {
        return link.named.clone();
    };
    let mut renamed = target.clone();
    let mut step = target.clone();
    while step.pointer.len() > resource.pointer.len() {
        let group = step.parent();
        if step.name() == old && KEYED.contains(&&*group.name()) && naming.contains(&group.parent())
        {
            renamed = renamed.after_move(&step, &group.child(new));
        }
        step = group;
    }
    let mut named = link.named.clone();
    if renamed != *target {
        named.fragment = fragment(renamed.below(resource).unwrap_or_default());
    }
    named
}

/// The schema that holds this one in the text, if both apply to the same value.
fn holder_in_place(schema: &Location) -> Option<Location> {
    let parent = schema.parent();
    if schema.is_definition()
        || parent.name() == "properties" && parent.parent().name() != "properties"
    {
        None
    } else if IN_PLACE_GROUPS.contains(&&*parent.name()) {
        Some(parent.parent())
    } else {
        IN_PLACE.contains(&&*schema.name()).then_some(parent)
    }
}

/// The references, from the schemas that hold them and back.
struct Graph<'i> {
    index: &'i Index<'i>,
    targets: HashMap<Location, &'i Location>,
    referrers: HashMap<&'i Location, Vec<Location>>,
}

impl<'i> Graph<'i> {
    fn new(index: &'i Index<'i>) -> Self {
        let mut graph = Self {
            index,
            targets: HashMap::new(),
            referrers: HashMap::new(),
        };
        for link in &index.links {
            if let Some(target) = &link.target
                && link.at.name().to_lowercase().ends_with("ref")
            {
                graph.targets.insert(link.at.parent(), target);
                graph
                    .referrers
                    .entry(target)
                    .or_default()
                    .push(link.at.parent());
            }
        }
        graph
    }

    fn outer(&self, schema: &Location) -> Vec<Location> {
        let mut outer = self.referrers.get(schema).cloned().unwrap_or_default();
        outer.extend(holder_in_place(schema));
        outer
    }

    fn inner(&self, schema: &Location) -> Vec<Location> {
        let mut inner: Vec<Location> = self
            .targets
            .get(schema)
            .copied()
            .cloned()
            .into_iter()
            .collect();
        if let Ok(value) = self.index.value(schema) {
            let single = IN_PLACE.into_iter().filter_map(|name| value.get(name));
            let grouped = IN_PLACE_GROUPS
                .into_iter()
                .filter_map(|name| value.get(name));
            for child in single
                .chain(grouped.flat_map(Value::children))
                .filter(|it| it.is_object())
            {
                inner.push(Location::new(
                    &schema.file,
                    format!("{}{}", schema.pointer, child.pointer_from(value)),
                ));
            }
        }
        inner
    }

    /// The schemas that can apply to a value which one of these applies to.
    fn describing_the_same(&self, schemas: Schemas, levels: usize) -> Schemas {
        let mut found = closure(schemas, |schema| self.outer(schema));
        if levels > 0 {
            let mut parents_by_step = BTreeMap::<String, Schemas>::new();
            for schema in &found {
                if let Some(parent) = holder_of_part(schema) {
                    let step = schema.below(&parent).unwrap_or_default().to_owned();
                    parents_by_step.entry(step).or_default().insert(parent);
                }
            }
            for (step, parents) in parents_by_step {
                for parent in self.describing_the_same(parents, levels - 1) {
                    let cousin = Location::new(&parent.file, format!("{}{step}", parent.pointer));
                    if self.index.value(&cousin).is_ok() {
                        found.insert(cousin);
                    }
                }
            }
        }
        closure(found, |schema| self.inner(schema))
    }
}

/// The schema for whose properties or items this one is.
fn holder_of_part(schema: &Location) -> Option<Location> {
    let parent = schema.parent();
    match (&*parent.name(), &*schema.name()) {
        ("properties" | "patternProperties" | "prefixItems", _) => Some(parent.parent()),
        (_, "items" | "additionalProperties") => Some(parent),
        _ => None,
    }
}

fn closure(mut found: Schemas, neighbours: impl Fn(&Location) -> Vec<Location>) -> Schemas {
    let mut pending: Vec<Location> = found.iter().cloned().collect();
    while let Some(schema) = pending.pop() {
        for next in neighbours(&schema) {
            if found.insert(next.clone()) {
                pending.push(next);
            }
        }
    }
    found
}
