//! Which subschemas describe a value, in an instance that may be unfinished.

use foldhash::HashSet;

use super::{SchemaKeyword, Subschema};
use crate::document::Value;
use crate::kernel::keywords::{Children, Dependency, Op};

impl<'s> Subschema<'s> {
    /// The subschemas that describe a value when this one describes the root of its document, for
    /// completion and hover help. The value's own content is not held against any, and alternatives
    /// stay until the rest of the instance rules them out.
    pub fn describing(self, value: Value<'_>) -> Vec<Subschema<'s>> {
        let mut path: Vec<Value<'_>> = value.ancestors().collect();
        let mut schemas = vec![self];
        while let Some(current) = path.pop() {
            let unsettled = path.last().copied();
            schemas = in_force(schemas, current, unsettled);
            if let Some(child) = unsettled {
                let direct: Vec<_> = schemas
                    .iter()
                    .flat_map(|&schema| for_child(schema, current, child))
                    .collect();
                let leftovers =
                    schemas
                        .iter()
                        .flat_map(|schema| schema.keywords())
                        .filter(|keyword| {
                            matches!(keyword.op(), Op::Unevaluated(rule)
                        if (rule.children == Children::Items) == current.is_array())
                        });
                schemas = if direct.is_empty() {
                    leftovers.flat_map(SchemaKeyword::subschemas).collect()
                } else {
                    direct
                };
            }
        }
        schemas
    }
}

/// Adds what the schemas apply in place. `unsettled` is the child that is being written, which
/// decides nothing.
fn in_force<'s>(
    mut schemas: Vec<Subschema<'s>>,
    value: Value<'_>,
    unsettled: Option<Value<'_>>,
) -> Vec<Subschema<'s>> {
    let mut seen = HashSet::default();
    schemas.retain(|schema| seen.insert(schema.id()));
    let mut next = 0;
    while let Some(&schema) = schemas.get(next) {
        next += 1;
        let test = schema.condition();
        let is_open = |test: Subschema<'_>| {
            let name = unsettled
                .and_then(Value::as_member)
                .map(|member| member.name());
            !value.is_object()
                || name.is_some_and(|name| {
                    crate::kernel::keywords::declared_names(test).contains(&name)
                })
        };
        for keyword in schema
            .keywords()
            .filter(|keyword| keyword.node().is_in_place)
        {
            let all = keyword.subschemas();
            let chosen: Vec<_> = match keyword.op() {
                Op::Not(_) | Op::If(_) => Vec::new(),
                Op::Branch(branch) => {
                    let may_apply =
                        test.is_some_and(|it| is_open(it) || it.is_valid(value) == Ok(branch.when));
                    if may_apply { all.collect() } else { Vec::new() }
                }
                Op::Dependencies(rule) => {
                    let present = rule
                        .0
                        .iter()
                        .filter(|(key, _)| value.get_key(key).is_some());
                    present
                        .filter_map(|(_, it)| {
                            if let Dependency::Schema(id) = it {
                                Some(schema.other(*id))
                            } else {
                                None
                            }
                        })
                        .collect()
                }
                Op::AnyOf(_) | Op::OneOf(_) => {
                    let scored: Vec<_> = all
                        .map(|branch| (branch, objections(branch, value, unsettled)))
                        .collect();
                    let fewest = scored.iter().map(|&(_, objections)| objections).min();
                    scored
                        .into_iter()
                        .filter(|it| Some(it.1) == fewest)
                        .map(|(branch, _)| branch)
                        .collect()
                }
                _ => all.collect(),
            };
            schemas.extend(chosen.into_iter().filter(|schema| seen.insert(schema.id())));
        }
    }
    schemas
}

/// What speaks against a branch, the weightiest first: the type, properties with one allowed value,
/// and those with a list.
fn objections(branch: Subschema<'_>, value: Value<'_>, unsettled: Option<Value<'_>>) -> [usize; 3] {
    let weight = |schema: Subschema<'_>, child: Value<'_>| {
        let listing = schema
            .conjuncts()
            .into_iter()
            .flat_map(Subschema::keywords)
            .find(|it| matches!(it.op(), Op::Const(_) | Op::Enum(_)))?;
        let is_settled = unsettled.is_none_or(|unsettled| unsettled.id() != child.id());
        let is_list = matches!(listing.op(), Op::Enum(_)) && listing.value().len() > 1;
        (is_settled && schema.is_valid(child) == Ok(false)).then_some(1 + usize::from(is_list))
    };
    let mut objections = [0; 3];
    for keyword in branch.conjuncts().into_iter().flat_map(Subschema::keywords) {
        match keyword.op() {
            Op::Type(rule) if (value.is_object() || value.is_array()) && !rule.accepts(value) => {
                objections[0] += 1
            }
            Op::Properties(rule) => {
                for weight in value
                    .members()
                    .filter_map(|it| weight(branch.other(*rule.0.get_member(it)?), it.value()))
                {
                    objections[weight] += 1;
                }
            }
            _ => {}
        }
    }
    objections
}

fn for_child<'s>(schema: Subschema<'s>, parent: Value<'_>, child: Value<'_>) -> Vec<Subschema<'s>> {
    let (name, index) = (
        child.as_member().map(|member| member.name()),
        parent.index_of(child.id()),
    );
    let mut found = Vec::new();
    let mut additional = None;
    for keyword in schema.keywords() {
        match (keyword.op(), name) {
            (Op::Properties(rule), Some(name)) => found.extend(rule.0.get(name)),
            (Op::PatternProperties(rule), Some(name)) => {
                found.extend(
                    rule.0
                        .iter()
                        .filter(|(pattern, _)| pattern.is_match(name) == Ok(true))
                        .map(|(_, id)| id),
                );
            }
            (Op::AdditionalProperties(rule), Some(_)) => additional = Some(&rule.schema),
            (Op::PrefixItems(rule), None) => found.extend(rule.0.get(index)),
            (Op::Items(rule), None) if index >= rule.skipped => found.push(&rule.schema),
            (Op::Contains(rule), None) => found.push(&rule.schema),
            _ => {}
        }
    }
    if found.is_empty() {
        found.extend(additional);
    }
    found.into_iter().map(|&id| schema.other(id)).collect()
}
