//! `anyOf` and `oneOf` that try only the branches which a discriminating property leaves open.

use foldhash::HashMap;

use crate::document::{Key, KeyTable, Kind, Value};
use crate::kernel::keyword::{Context, Mode, Rule};
use crate::kernel::keywords::{Op, any_of, one_of};
use crate::kernel::schema::{Program, SchemaId, Subschema};

/// With fewer branches, trying each costs no more than the look-up.
const MIN_BRANCHES: usize = 3;
/// Bounds the table, in which every open branch is listed under every value.
const MAX_ENTRIES: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Quorum {
    AtLeastOne,
    ExactlyOne,
}

pub(crate) struct Dispatch {
    quorum: Quorum,
    property: Key,
    by_string: KeyTable<Box<[SchemaId]>>,
    by_integer: HashMap<i64, Box<[SchemaId]>>,
    /// The branches that do not restrict the property to listed values.
    open: Box<[SchemaId]>,
    all: Box<[SchemaId]>,
}

/// A value that can tell branches apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Listed<'a> {
    String(&'a str),
    Integer(i64),
}

impl<'a> Listed<'a> {
    fn of(value: Value<'a>) -> Option<Self> {
        value
            .as_str()
            .map(Self::String)
            .or_else(|| value.as_number()?.to_i64().map(Self::Integer))
    }
}

impl Dispatch {
    pub(super) fn of(op: &Op, program: &Program) -> Option<Self> {
        let (quorum, all) = match op {
            Op::AnyOf(rule) if rule.0.len() >= MIN_BRANCHES => (Quorum::AtLeastOne, &rule.0),
            Op::OneOf(rule) if rule.0.len() >= MIN_BRANCHES => (Quorum::ExactlyOne, &rule.0),
            _ => return None,
        };
        let restrictions: Vec<_> = all
            .iter()
            .map(|&id| restrictions(Subschema { program, id }))
            .collect();
        let mut votes = HashMap::<&str, usize>::default();
        for &(name, _) in restrictions.iter().flatten() {
            *votes.entry(name).or_default() += 1;
        }
        let (property, _) = votes
            .into_iter()
            .filter(|&(_, votes)| votes >= 2)
            .max_by_key(|&(name, votes)| (votes, name))?;
        let mut open = Vec::new();
        let mut by_value = HashMap::<Listed<'_>, Vec<(usize, SchemaId)>>::default();
        for ((index, &branch), restricted) in all.iter().enumerate().zip(&restrictions) {
            let Some((_, allowed)) = restricted.iter().find(|&&(name, _)| name == property) else {
                open.push(branch);
                continue;
            };
            for value in allowed.items().chain([*allowed]).filter_map(Listed::of) {
                let branches = by_value.entry(value).or_default();
                if branches.last() != Some(&(index, branch)) {
                    branches.push((index, branch));
                }
            }
        }
        if by_value.len() * open.len() > MAX_ENTRIES {
            return None;
        }
        let with_open = |branches: Vec<(usize, SchemaId)>| {
            branches
                .into_iter()
                .map(|(_, id)| id)
                .chain(open.iter().copied())
                .collect()
        };
        let (mut by_string, mut by_integer) = (Vec::new(), HashMap::default());
        for (value, branches) in by_value {
            match value {
                Listed::String(text) => by_string.push((Key::new(text), with_open(branches))),
                Listed::Integer(integer) => _ = by_integer.insert(integer, with_open(branches)),
            }
        }
        let (property, by_string) = (Key::new(property), KeyTable::new(by_string));
        Some(Self {
            quorum,
            property,
            by_string,
            by_integer,
            open: open.into(),
            all: all.clone(),
        })
    }
}

/// Each property that a branch limits to listed values, with its `const` or its `enum`.
fn restrictions(branch: Subschema<'_>) -> Vec<(&str, Value<'_>)> {
    let mut found = Vec::new();
    for keyword in branch.conjuncts().into_iter().flat_map(Subschema::keywords) {
        let Op::Properties(properties) = keyword.op() else {
            continue;
        };
        for (key, id) in properties.0.entries() {
            found.extend(listed_values(branch.other(*id), 4).map(|allowed| (key.name(), allowed)));
        }
    }
    found
}

fn listed_values(schema: Subschema<'_>, references_left: usize) -> Option<Value<'_>> {
    schema.keywords().find_map(|keyword| match keyword.op() {
        Op::Const(_) => Some(keyword.value()).filter(|&value| Listed::of(value).is_some()),
        Op::Enum(_) => Some(keyword.value()),
        Op::Ref(rule) => listed_values(schema.other(rule.0), references_left.checked_sub(1)?),
        _ => None,
    })
}

impl Rule for Dispatch {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        let branches = match instance.get_key(&self.property) {
            Some(value) if value.kind() == Kind::String => {
                self.by_string.get_string(value).unwrap_or(&self.open)
            }
            value => match value.and_then(|value| value.as_number()?.to_i64()) {
                Some(integer) => self.by_integer.get(&integer).unwrap_or(&self.open),
                None => &self.all,
            },
        };
        match self.quorum {
            Quorum::AtLeastOne => any_of(branches, instance, context),
            Quorum::ExactlyOne => one_of(branches, instance, context),
        }
    }
}
