//! The faults of many values, counted by keyword and place in memory that does not grow with them.

use std::collections::{HashMap, HashSet};

use schemascope_engine::explain::{Defect, Finding};
use schemascope_engine::{Schema, Value};

const MAX_GROUPS: usize = 1000;
/// The different offending values that one group counts.
const MAX_VALUES: usize = 64;
const LONGEST_VALUE: usize = 40;

/// What the faults of one group have in common.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sort {
    /// A JSON Pointer, with `*` for an index and for a name that the schema does not declare.
    pub(crate) place: String,
    /// The URI of the keyword.
    pub(crate) keyword: String,
    /// What is wrong, without the value.
    pub(crate) description: String,
}

/// One fault, as it is counted.
pub(crate) struct Occurrence {
    pub(crate) sort: Sort,
    /// The value or the name at fault, if it is a scalar.
    offender: Option<String>,
}

/// The URI of the keyword that failed, or of the subschema if no keyword did.
pub(crate) fn keyword_location(schema: &Schema, cause: &Finding) -> String {
    match cause.keyword {
        Some(id) => schema.keyword(id).location(),
        None => schema.subschema(cause.schema).location(),
    }
}

/// Sorts the faults that one schema finds.
pub(crate) struct Sorter<'s> {
    schema: &'s Schema,
    declared: HashSet<&'s str>,
}

impl<'s> Sorter<'s> {
    pub(crate) fn new(schema: &'s Schema) -> Self {
        let lists = schema
            .subschemas()
            .filter_map(|it| it.value().get("properties"));
        Self {
            schema,
            declared: lists.flat_map(Value::members).map(|it| it.name()).collect(),
        }
    }

    pub(crate) fn occurrence(&self, root: Value<'_>, cause: &Finding) -> Occurrence {
        let value = root.document().value(cause.instance);
        let mut place = String::new();
        for inner in value.ancestors().take_while(|it| it.id() != root.id()) {
            let name = inner
                .as_member()
                .map(|it| it.name())
                .filter(|it| self.declared.contains(it));
            let segment = name.unwrap_or("*").replace('~', "~0").replace('/', "~1");
            place.insert_str(0, &format!("/{segment}"));
        }
        let keyword = keyword_location(self.schema, cause);
        let offender = match cause.defect() {
            Defect::Forbidden(name) => {
                Some(schemascope_engine::Json::from(name.as_str()).to_string())
            }
            _ if value.is_array() || value.is_object() => None,
            _ => Some(value.to_string()),
        };
        Occurrence {
            sort: Sort {
                place,
                keyword,
                description: cause.demand(self.schema),
            },
            offender: offender.map(shortened),
        }
    }
}

fn shortened(text: String) -> String {
    match text.char_indices().nth(LONGEST_VALUE) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

pub(crate) struct Group {
    pub(crate) sort: Sort,
    pub(crate) count: usize,
    offenders: HashMap<String, usize>,
    /// Whether there were more different values than are counted.
    has_overflowed: bool,
}

impl Group {
    /// When the table is full, a new value cancels one of each. The common ones survive that.
    fn count_offender(&mut self, offender: String) {
        if self.offenders.len() < MAX_VALUES || self.offenders.contains_key(&offender) {
            *self.offenders.entry(offender).or_default() += 1;
            return;
        }
        self.has_overflowed = true;
        self.offenders.retain(|_, count| {
            *count -= 1;
            *count > 0
        });
    }

    /// Such as `not an allowed value: "clik" (27), "Buy" (2)`.
    pub(crate) fn described(&self) -> String {
        const SHOWN: usize = 3;
        let mut common: Vec<_> = self.offenders.iter().collect();
        common.retain(|&(_, &count)| count > 1 || !self.has_overflowed);
        common.sort_by_key(|&(value, &count)| (std::cmp::Reverse(count), value));
        let bound = if self.has_overflowed { "at least " } else { "" };
        let spell = |(value, count): &(&String, &usize)| {
            format!("{value} ({bound}{})", crate::wording::grouped(**count))
        };
        let mut parts: Vec<String> = common.iter().take(SHOWN).map(spell).collect();
        if self.has_overflowed || common.len() > SHOWN {
            parts.push(
                if parts.is_empty() {
                    "many different values"
                } else {
                    "and others"
                }
                .to_owned(),
            );
        }
        if parts.is_empty() {
            return self.sort.description.clone();
        }
        format!("{}: {}", self.sort.description, parts.join(", "))
    }
}

#[derive(Default)]
pub(crate) struct Summary {
    /// In the order in which they were first seen.
    pub(crate) groups: Vec<Group>,
    indexes: HashMap<Sort, usize>,
    /// The faults that found no room for their group.
    pub(crate) ungrouped: usize,
}

impl Summary {
    /// Returns the index of its group.
    pub(crate) fn add(&mut self, Occurrence { sort, offender }: Occurrence) -> Option<usize> {
        let index = match self.indexes.get(&sort) {
            Some(&index) => index,
            None if self.groups.len() == MAX_GROUPS => {
                self.ungrouped += 1;
                return None;
            }
            None => {
                self.indexes.insert(sort.clone(), self.groups.len());
                self.groups.push(Group {
                    sort,
                    count: 0,
                    offenders: HashMap::new(),
                    has_overflowed: false,
                });
                self.groups.len() - 1
            }
        };
        let group = &mut self.groups[index];
        group.count += 1;
        if let Some(offender) = offender {
            group.count_offender(offender);
        }
        Some(index)
    }

    /// Each with its index, the largest first.
    pub(crate) fn ranked(&self) -> Vec<(usize, &Group)> {
        let mut groups: Vec<_> = self.groups.iter().enumerate().collect();
        groups.sort_by_key(|(_, group)| std::cmp::Reverse(group.count));
        groups
    }
}
