//! Defaults and examples that their own schema refuses.

use super::{Budget, LintRule, Linter};
use crate::kernel::keywords::Op;
use crate::kernel::schema::Subschema;

pub(super) fn check(schema: Subschema<'_>, budget: &Budget<'_>, linter: &mut Linter) {
    let get = |name: &str| {
        schema.dialect().keyword(name)?;
        schema.value().get(name)
    };
    let default = get("default").map(|value| (LintRule::InvalidDefault, "the default", value));
    let examples = get("examples")
        .into_iter()
        .flat_map(|list| list.items())
        .chain(get("example"));
    let samples = default
        .into_iter()
        .chain(examples.map(|value| (LintRule::InvalidExample, "this example", value)));
    for (rule, noun, value) in samples.take_while(|_| !budget.is_spent()) {
        if budget.is_valid(schema, value) != Some(false) {
            continue;
        }
        // A sample on one alternative often speaks for the whole choice.
        let choice = schema
            .holder()
            .filter(|it| matches!(it.op(), Op::AnyOf(_) | Op::OneOf(_)));
        if choice.is_some_and(|it| budget.is_valid(it.schema(), value) != Some(false)) {
            continue;
        }
        let Some(explanation) = budget.explain(schema, value) else {
            continue;
        };
        let cause = explanation.causes().next().or(explanation.findings.first());
        let reason = cause
            .map(|finding| format!(": {}", finding.message))
            .unwrap_or_default();
        linter.report(
            rule,
            schema,
            value,
            format!("{noun} fails its own schema{reason}"),
            None,
        );
    }
}
