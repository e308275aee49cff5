//! Properties that one part of a schema wants and another forbids.

use super::{Budget, LintRule, Linter};
use crate::document::Value;
use crate::kernel::keywords::Op;
use crate::kernel::schema::{SchemaKeyword, Subschema};
use crate::wording::{list_of, near_miss, quoted};

/// How many schemas that apply together are compared, so that long chains of references cost linear
/// time.
const MOST_PARTS: usize = 32;
/// A misspelling is looked for among no more names than this.
const MOST_CANDIDATES: usize = 256;

pub(super) fn check(schema: Subschema<'_>, budget: &Budget<'_>, linter: &mut Linter) {
    impossible_required(schema, budget, linter);
    closed_all_of(schema, budget, linter);
}

fn branches(schema: Subschema<'_>) -> impl Iterator<Item = Subschema<'_>> {
    let joining = schema
        .keywords()
        .filter(|keyword| matches!(keyword.op(), Op::Ref(_) | Op::AllOf(_)));
    joining.flat_map(SchemaKeyword::subschemas).take(MOST_PARTS)
}

/// The schemas, and the nearest of those that always apply with them.
fn parts(mut found: Vec<Subschema<'_>>) -> Vec<Subschema<'_>> {
    let mut next = 0;
    while found.len() < MOST_PARTS
        && let Some(&schema) = found.get(next)
    {
        next += 1;
        for branch in branches(schema) {
            if found.iter().all(|known| known.id() != branch.id()) {
                found.push(branch);
            }
        }
    }
    found
}

fn properties(schema: Subschema<'_>) -> Option<Value<'_>> {
    schema
        .keywords()
        .find(|keyword| matches!(keyword.op(), Op::Properties(_)))
        .map(SchemaKeyword::value)
}

/// A schema whose `additionalProperties` is `false`.
struct Closed<'s> {
    keyword: SchemaKeyword<'s>,
    named: Option<Value<'s>>,
    patterns: Option<&'s Op>,
}

impl<'s> Closed<'s> {
    fn of(schema: Subschema<'s>) -> Option<Self> {
        let closes = |it: &SchemaKeyword<'_>| {
            matches!(it.op(), Op::AdditionalProperties(_)) && it.value().as_bool() == Some(false)
        };
        let keyword = schema.keywords().find(closes)?;
        let patterns = schema
            .keywords()
            .map(SchemaKeyword::op)
            .find(|op| matches!(op, Op::PatternProperties(_)));
        Some(Self {
            keyword,
            named: schema.value().get("properties"),
            patterns,
        })
    }

    fn forbids(&self, name: &str, budget: &Budget<'_>) -> bool {
        let patterns = if let Some(Op::PatternProperties(rule)) = self.patterns {
            &*rule.0
        } else {
            &[]
        };
        budget.spend(1);
        let is_named = self.named.is_some_and(|named| named.get(name).is_some());
        !is_named
            && patterns
                .iter()
                .all(|(pattern, _)| budget.is_match(pattern, name) == Some(false))
    }
}

fn impossible_required(schema: Subschema<'_>, budget: &Budget<'_>, linter: &mut Linter) {
    let Some(required) = schema
        .keywords()
        .find(|keyword| matches!(keyword.op(), Op::Required(_)))
    else {
        return;
    };
    let holder = schema
        .holder()
        .filter(|it| matches!(it.op(), Op::AllOf(_) | Op::AnyOf(_) | Op::OneOf(_)));
    let parts = parts(
        [schema]
            .into_iter()
            .chain(holder.map(SchemaKeyword::schema))
            .collect(),
    );
    let closed: Vec<_> = parts.iter().filter_map(|&part| Closed::of(part)).collect();
    let declared: Vec<_> = parts.iter().filter_map(|&part| properties(part)).collect();
    for item in required.value().items().take_while(|_| !budget.is_spent()) {
        let Some(name) = item.as_str() else { continue };
        budget.spend(declared.len());
        let reason = if declared
            .iter()
            .any(|it| it.get(name).and_then(Value::as_bool) == Some(false))
        {
            "its schema is false; remove one of the two".to_owned()
        } else if let Some(closed) = closed.iter().find(|closed| closed.forbids(name, budget)) {
            let names = closed
                .named
                .into_iter()
                .flat_map(Value::members)
                .take(MOST_CANDIDATES);
            budget.spend(MOST_CANDIDATES);
            let advice = near_miss(name, names.map(|member| member.name()))
                .map_or("; add it to \"properties\"".to_owned(), |meant| {
                    format!(". Did you mean {}?", quoted(meant))
                });
            format!("\"additionalProperties\": false forbids it{advice}")
        } else {
            continue;
        };
        linter.report(
            LintRule::ImpossibleRequired,
            schema,
            item,
            format!("{} is required, but {reason}", quoted(name)),
            None,
        );
    }
}

fn closed_all_of(schema: Subschema<'_>, budget: &Budget<'_>, linter: &mut Linter) {
    let joins = |it: &SchemaKeyword<'_>| matches!(it.op(), Op::AllOf(_) | Op::Ref(_));
    let Some(joining) = schema.keywords().find(joins) else {
        return;
    };
    if schema.keywords().count() <= 1 && branches(schema).count() <= 1 {
        return;
    }
    // A clash within one branch is that branch's own finding.
    let groups: Vec<_> = [vec![schema]]
        .into_iter()
        .chain(branches(schema).map(|it| parts(vec![it])))
        .collect();
    for (index, group) in groups.iter().enumerate() {
        for closed in group.iter().filter_map(|&part| Closed::of(part)) {
            let others = groups
                .iter()
                .flatten()
                .filter(|part| group.iter().all(|own| own.id() != part.id()));
            let declared = others
                .filter_map(|&part| properties(part))
                .flat_map(Value::members);
            let wanted = declared
                .take_while(|_| !budget.is_spent())
                .filter(|it| it.value().as_bool() != Some(false));
            let mut lost: Vec<_> = wanted
                .map(|it| it.name())
                .filter(|name| closed.forbids(name, budget))
                .collect();
            if lost.is_empty() {
                continue;
            }
            lost.sort_unstable();
            lost.dedup();
            let (names, through) = (list_of(lost, quoted, "and"), quoted(joining.name()));
            let has_unevaluated = schema.dialect().keyword("unevaluatedProperties").is_some();
            let advice = if has_unevaluated {
                "use \"unevaluatedProperties\" on the whole instead"
            } else {
                "list every name in the \"properties\" beside it"
            };
            let (at, message, fix) = if index == 0 {
                let fix = if has_unevaluated {
                    linter.rename(closed.keyword, "unevaluatedProperties")
                } else {
                    None
                };
                (
                    closed.keyword,
                    format!("forbids {names}, declared through {through}"),
                    fix,
                )
            } else {
                (
                    joining,
                    format!("in one part of this schema forbids {names}, declared in another"),
                    None,
                )
            };
            let message = format!("\"additionalProperties\": false {message}; {advice}");
            return linter.report(LintRule::ClosedAllOf, schema, at.key(), message, fix);
        }
    }
}
