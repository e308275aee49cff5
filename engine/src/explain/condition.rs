//! Says which condition brought a failing schema into force.

use super::{Finding, FindingKind};
use crate::document::Value;
use crate::kernel::keywords::Op;
use crate::kernel::schema::{SchemaKeyword, Subschema};
use crate::record::Step;
use crate::wording;

/// Adds the condition to the errors of `then`, `else` or a dependent schema. The innermost
/// condition is kept.
pub(super) fn note<'f>(
    keyword: SchemaKeyword<'_>,
    applied: Step<'_>,
    heads: impl Iterator<Item = &'f mut Finding>,
) {
    let condition = match keyword.op() {
        _ if applied.is_valid() => None,
        Op::Branch(branch) => of_branch(keyword.schema(), branch.when, applied.instance()),
        Op::Dependencies(_) => applied
            .schema()
            .value()
            .as_member()
            .map(|it| format!("{} is present", wording::quoted(it.name()))),
        _ => None,
    };
    let Some(condition) = condition else { return };
    for head in heads {
        if head.kind == FindingKind::Error && head.complaint.condition.is_none() {
            head.reword(|complaint| complaint.condition = Some(condition.clone()));
        }
    }
}

/// What the instance has for the properties that `if` looks at.
fn of_branch(schema: Subschema<'_>, matched: bool, instance: Value<'_>) -> Option<String> {
    let test = schema.condition()?;
    let verb = if matched { "matched" } else { "did not match" };
    let in_general = || format!("\"if\" {verb}");
    let mut facts: Vec<(&str, String)> = Vec::new();
    let conjuncts = if instance.is_object() {
        test.conjuncts()
    } else {
        Vec::new()
    };
    let keywords = || conjuncts.iter().copied().flat_map(Subschema::keywords);
    let inspected = keywords()
        .filter(|it| matches!(it.op(), Op::Properties(_)))
        .flat_map(|it| it.value().members());
    let required = keywords()
        .filter(|it| matches!(it.op(), Op::Required(_)))
        .flat_map(|it| it.value().items());
    for (name, is_inspected) in inspected
        .map(|it| (it.name(), true))
        .chain(required.filter_map(|it| Some((it.as_str()?, false))))
    {
        let state = match instance.get(name) {
            None => "absent".to_owned(),
            Some(value) if is_inspected && value.is_empty() => wording::literal(value),
            // This one may be the reason, and cannot be told in a few words.
            Some(_) if is_inspected && !matched => return Some(in_general()),
            Some(_) if is_inspected => continue,
            Some(_) => "present".to_owned(),
        };
        if facts.iter().all(|(known, _)| *known != name) {
            facts.push((name, state));
        }
    }
    Some(match facts.len() {
        1..=3 => wording::list_of(
            facts,
            |(name, state)| format!("{} is {state}", wording::quoted(name)),
            "and",
        ),
        _ => in_general(),
    })
}
