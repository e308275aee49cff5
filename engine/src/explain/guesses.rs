//! Guesses at the one name or value of an object that was meant otherwise.

use foldhash::HashSet;

use super::NearMiss;
use crate::document::{Value, ValueId};
use crate::kernel::keywords::Op;
use crate::kernel::schema::{SchemaKeyword, Subschema};
use crate::record::Step;

/// The failed steps that are searched.
const MAX_STEPS: usize = 5000;
const MAX_GUESSES: usize = 64;
/// A property with more listed values than this is no switch between alternatives.
const MAX_POSITIONS: usize = 12;

pub(super) enum Guess<'a> {
    /// A string or a property's name is nearly what the schema has.
    Misspelt {
        written: Value<'a>,
        near_miss: NearMiss,
    },
    /// A property that conditions or alternatives go by has none of their values, or is absent.
    Switch {
        object: Value<'a>,
        name: &'a str,
        position: Value<'a>,
    },
}

/// Each with the keyword that has what was meant. Near misses come first.
pub(super) fn guesses(top: Step<'_>) -> Vec<(Guess<'_>, SchemaKeyword<'_>)> {
    let mut found = Vec::new();
    let mut searched: HashSet<ValueId> = HashSet::default();
    let mut pending = std::collections::VecDeque::from([top]);
    let mut room = MAX_STEPS;
    while let Some(step) = pending.pop_front()
        && found.len() < MAX_GUESSES
    {
        for child in step.children().filter(|it| !it.is_valid()).take(room) {
            pending.push_back(child);
            room -= 1;
        }
        let object = step.instance();
        if step.keyword().is_none() && object.is_object() && searched.insert(object.id()) {
            let known = Known::of(step.schema());
            found.extend(known.misspellings(object));
            found.extend(known.switches(object));
        }
    }
    found.sort_by_key(|(guess, _)| matches!(guess, Guess::Switch { .. }));
    found
}

/// What a schema, its alternatives and its conditions say of an object's properties.
struct Known<'a> {
    names: Vec<(&'a str, SchemaKeyword<'a>)>,
    /// Each property's schema, and whether a condition or an alternative has it.
    properties: Vec<(&'a str, Subschema<'a>, Use)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Always,
    Choosing,
}

impl<'a> Known<'a> {
    fn of(schema: Subschema<'a>) -> Self {
        let always: HashSet<_> = schema.conjuncts().iter().map(|it| it.id()).collect();
        let mut schemas = schema.in_place();
        let conditions: Vec<_> = schemas.iter().filter_map(|it| it.condition()).collect();
        schemas.extend(conditions.into_iter().flat_map(Subschema::in_place));
        let mut known = Self {
            names: Vec::new(),
            properties: Vec::new(),
        };
        for keyword in schemas.iter().flat_map(|it| it.keywords()) {
            if matches!(keyword.op(), Op::Required(_)) {
                known.names.extend(
                    keyword
                        .value()
                        .items()
                        .filter_map(|it| Some((it.as_str()?, keyword))),
                );
            } else if matches!(keyword.op(), Op::Properties(_)) {
                let used = if always.contains(&keyword.schema().id()) {
                    Use::Always
                } else {
                    Use::Choosing
                };
                for (member, property) in keyword.value().members().zip(keyword.subschemas()) {
                    known.names.push((member.name(), keyword));
                    known.properties.push((member.name(), property, used));
                }
            }
        }
        known
    }

    fn misspellings(&self, object: Value<'a>) -> Vec<(Guess<'a>, SchemaKeyword<'a>)> {
        let mut found = Vec::new();
        for member in object.members().take(200) {
            let mut candidates = Vec::new();
            let written = if !self.names.iter().any(|it| it.0 == member.name()) {
                candidates.extend(self.names.iter().filter(|it| object.get(it.0).is_none()));
                member.key()
            } else if member.value().as_str().is_some() {
                let own = self.properties.iter().filter(|it| it.0 == member.name());
                let listed = own.flat_map(|it| listed_values(it.1));
                candidates.extend(listed.filter_map(|(value, by)| Some((value.as_str()?, by))));
                member.value()
            } else {
                continue;
            };
            if let Some(text) = written.as_str()
                && candidates.iter().all(|it| it.0 != text)
                && let Some(near_miss) = NearMiss::among(text, candidates.iter().map(|it| it.0))
                && let Some(&(_, keyword)) = candidates.iter().find(|it| it.0 == near_miss.meant)
            {
                found.push((Guess::Misspelt { written, near_miss }, keyword));
            }
        }
        found
    }

    fn switches(&self, object: Value<'a>) -> Vec<(Guess<'a>, SchemaKeyword<'a>)> {
        let mut by_name: Vec<(&str, Vec<(Value<'a>, SchemaKeyword<'a>)>)> = Vec::new();
        for &(name, property, _) in self.properties.iter().filter(|it| it.2 == Use::Choosing) {
            let fixed = property.conjuncts().into_iter().flat_map(own_listed_values);
            let fixed: Vec<_> = fixed.take(4).collect();
            match by_name.iter_mut().find(|it| it.0 == name) {
                _ if fixed.is_empty() => {}
                Some((_, positions)) => positions.extend(fixed),
                None => by_name.push((name, fixed)),
            }
        }
        let mut found = Vec::new();
        for (name, positions) in by_name {
            let own = self.properties.iter().filter(|it| it.0 == name);
            let mut listed = own.flat_map(|it| listed_values(it.1));
            if object
                .get(name)
                .is_some_and(|value| listed.any(|it| it.0 == value))
            {
                continue;
            }
            let mut tried: Vec<Value<'a>> = Vec::new();
            for (position, keyword) in positions {
                if tried.len() < MAX_POSITIONS && !tried.contains(&position) {
                    tried.push(position);
                    found.push((
                        Guess::Switch {
                            object,
                            name,
                            position,
                        },
                        keyword,
                    ));
                }
            }
        }
        found
    }
}

fn listed_values(schema: Subschema<'_>) -> impl Iterator<Item = (Value<'_>, SchemaKeyword<'_>)> {
    schema.in_place().into_iter().flat_map(own_listed_values)
}

fn own_listed_values(schema: Subschema<'_>) -> Vec<(Value<'_>, SchemaKeyword<'_>)> {
    let mut values = Vec::new();
    for keyword in schema.keywords() {
        match keyword.op() {
            Op::Const(_) => values.push((keyword.value(), keyword)),
            Op::Enum(_) => {
                values.extend(keyword.value().items().take(1000).map(|it| (it, keyword)))
            }
            _ => {}
        }
    }
    values
}
