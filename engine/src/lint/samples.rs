//! Defaults and examples that their own schema refuses.

use super::{LintRule, Linter};
use crate::kernel::evaluate::Cancel;
use crate::kernel::keywords::Op;
use crate::kernel::schema::Subschema;

pub(super) fn check(schema: Subschema<'_>, deadline: &Cancel, linter: &mut Linter) {
    let get = |name: &str| {
        schema
            .value()
            .get(name)
            .filter(|_| schema.dialect().keyword(name).is_some())
    };
    let default = get("default").map(|value| (LintRule::InvalidDefault, "the default", value));
    let examples = get("examples")
        .into_iter()
        .flat_map(|list| list.items())
        .chain(get("example"));
    let samples = default
        .into_iter()
        .chain(examples.map(|value| (LintRule::InvalidExample, "this example", value)));
    for (rule, noun, value) in samples.take_while(|_| !deadline.is_cancelled()) {
        let evaluation = || schema.evaluation(value).cancel(deadline);
        if evaluation().run() != Ok(false) {
            continue;
        }
        // A sample on one alternative often speaks for the whole choice.
        let choice = schema
            .holder()
            .filter(|it| matches!(it.op(), Op::AnyOf(_) | Op::OneOf(_)));
        if choice
            .is_some_and(|it| it.schema().evaluation(value).cancel(deadline).run() != Ok(false))
        {
            continue;
        }
        let Ok(explanation) = evaluation().explain() else {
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
