//! Defaults and examples that their own schema refuses.

use super::{Budget, Lint, LintRule, Linter};
use crate::check::Example;
use crate::document::Value;
use crate::explain::{Defect, Finding};
use crate::kernel::keyword::Role;
use crate::kernel::keywords::{Op, Types, missing_statement};
use crate::kernel::schema::{Schema, Subschema};
use crate::options::Direction;
use crate::record::Step;
use crate::stack::deep;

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
        let Some(cause) = first_fault(schema, value, budget) else {
            continue;
        };
        // A sample on one alternative often speaks for the whole choice.
        let choice = schema
            .holder()
            .filter(|it| matches!(it.op(), Op::AnyOf(_) | Op::OneOf(_)));
        if choice.is_some_and(|it| budget.is_valid(it.schema(), value) != Some(false)) {
            continue;
        }
        let message = format!("{noun} fails its own schema: {}", cause.message);
        linter.report(rule, schema, value, message, None);
    }
}

/// The example of a parameter, a header or a media type.
pub(super) fn check_example(
    all: &Schema,
    example: &Example,
    budget: &Budget<'_>,
    linter: &mut Linter,
) {
    let Some(schema) = all
        .0
        .compiled_at(example.schema)
        .map(|id| all.subschema(id))
    else {
        return;
    };
    let value = example.value.value();
    if example.may_be_serialised && value.as_str().is_some() && is_structured(schema) {
        return;
    }
    if let Some(cause) = first_fault(schema, value, budget) {
        let source = &all.0.sources.indexed(example.value.source).source;
        linter.add(Lint {
            rule: LintRule::InvalidExample,
            message: format!("this example fails its schema: {}", cause.message),
            place: source.place(cause.span),
            fix: None,
        });
    }
}

/// Whether it is about arrays or objects.
fn is_structured(schema: Subschema<'_>) -> bool {
    let mut keywords = schema.in_place().into_iter().flat_map(Subschema::keywords);
    keywords.any(|keyword| match keyword.op() {
        Op::Type(rule) => rule.allowed & (Types::ARRAY | Types::OBJECT) != 0,
        op => matches!(op, Op::Properties(_) | Op::Items(_)),
    })
}

/// A sample shows a request or a response, so it may lack what only travels one way.
fn first_fault(schema: Subschema<'_>, value: Value<'_>, budget: &Budget<'_>) -> Option<Finding> {
    if budget.is_valid(schema, value)? {
        return None;
    }
    let record = budget.record(schema, value)?;
    let mut excuses = Excuses::default();
    if excuses.cover(record.step_in(0, schema.program, value.document())?) {
        return None;
    }
    let explanation = budget.explain(schema, value)?;
    let mut causes = explanation
        .causes()
        .filter_map(|cause| excuses.reduce(cause));
    causes.next().or(explanation.findings.first().cloned())
}

#[derive(Default)]
struct Excuses<'a> {
    /// The schemas on the way to the step in hand, each with the value that it judges.
    path: Vec<Step<'a>>,
    /// The properties that are excused from each object.
    found: Vec<(Value<'a>, &'a str)>,
}

impl<'a> Excuses<'a> {
    /// Whether a schema would pass but for required properties that only travel one way.
    fn cover(&mut self, schema: Step<'a>) -> bool {
        if schema.is_valid() || schema.is_consequence() {
            return true;
        }
        self.path.push(schema);
        let mut is_covered = !schema.schema().is_false();
        for keyword in schema.children().filter(|step| !step.is_valid()) {
            is_covered &= deep(|| self.cover_keyword(keyword));
        }
        self.path.pop();
        is_covered
    }

    fn cover_keyword(&mut self, step: Step<'a>) -> bool {
        let Some(keyword) = step.keyword() else {
            return false;
        };
        let failed: Vec<Step<'a>> = step.children().filter(|it| !it.is_valid()).collect();
        let covered = failed.iter().filter(|&&child| self.cover(child)).count();
        match keyword.op() {
            Op::Required(rule) => {
                let mut is_covered = true;
                for name in rule.missing(step.instance()) {
                    if self.is_one_way(step.instance(), name) {
                        self.found.push((step.instance(), name));
                    } else {
                        is_covered = false;
                    }
                }
                is_covered
            }
            Op::AnyOf(_) | Op::OneOf(_) => covered > 0 && !step.children().any(Step::is_valid),
            _ => keyword.role() == Role::Applicator && covered > 0 && covered == failed.len(),
        }
    }

    fn is_one_way(&self, object: Value<'_>, name: &str) -> bool {
        let mut judging = self
            .path
            .iter()
            .filter(|step| step.instance().id() == object.id());
        judging.any(|step| {
            let directions = [Direction::Request, Direction::Response];
            directions
                .into_iter()
                .any(|direction| step.schema().withholds(name, direction))
        })
    }

    /// A finding without the names that are excused. `None` if that leaves nothing.
    fn reduce(&self, finding: &Finding) -> Option<Finding> {
        let Defect::Missing(names) = finding.defect() else {
            return Some(finding.clone());
        };
        let is_excused = |name: &str| {
            self.found
                .iter()
                .any(|(object, own)| object.id() == finding.instance && *own == name)
        };
        let left: Vec<&str> = names
            .iter()
            .map(String::as_str)
            .filter(|name| !is_excused(name))
            .collect();
        let mut finding = finding.clone();
        if left.len() < names.len() {
            finding.message = missing_statement(&left);
        }
        (!left.is_empty()).then_some(finding)
    }
}
