//! What the solver can prove about a schema. Where it cannot decide, nothing is said.

use super::LintRule;
use super::linter::Linter;
use crate::document::shortened;
use crate::kernel::evaluate::Cancel;
use crate::kernel::keywords::{Annotation, Op, Types};
use crate::kernel::schema::{Schema, SchemaKeyword, Subschema};
use crate::solver::{
    Answer, Budget, Claim, Graph, Kinds, Limits, NodeId, Reading, Solver, judging,
};

const LIMITS: Limits = Limits {
    total: 20_000_000,
    attempt: 200_000,
    characters: 10_000,
    children: 1_024,
};
/// These are ignored for want of a neighbour, and not for a fault of their own.
const FOLLOWERS: [&str; 5] = [
    "then",
    "else",
    "minContains",
    "maxContains",
    "additionalItems",
];

/// Returns whether the work sufficed.
pub(super) fn check<'s>(
    schema: &'s Schema,
    written: impl Iterator<Item = Subschema<'s>>,
    cancel: &Cancel,
    linter: &mut Linter,
) -> bool {
    // A faulty keyword passes everything, which is not what its author means.
    let is_faulty = |keyword: SchemaKeyword<'_>| {
        matches!(keyword.op(), Op::Annotation(Annotation::Never))
            && !FOLLOWERS.contains(&keyword.name())
            && keyword.definition().is_some_and(|it| it.role().judges())
    };
    if schema.keywords().any(is_faulty) {
        return true;
    }
    let mut graph = Graph::default();
    graph.add(schema);
    let mut prover = Prover {
        solver: Solver::new(graph, Budget::new(LIMITS, cancel)),
        linter,
    };
    for subschema in written {
        if prover.solver.budget.is_spent() || prover.solver.graph.has_too_many_scopes {
            return false;
        }
        prover.check(subschema);
    }
    true
}

struct Prover<'a, 's> {
    solver: Solver<'s>,
    linter: &'a mut Linter,
}

/// `false`, or one of the ways in which the older drafts spell it.
fn is_refusal(schema: Subschema<'_>) -> bool {
    let refuses = |keyword: SchemaKeyword<'_>| match keyword.op() {
        Op::Not(_) => keyword
            .subschemas()
            .all(|it| !it.is_false() && judging(it).next().is_none()),
        Op::Enum(_) => keyword.value().is_empty(),
        _ => false,
    };
    schema
        .conjuncts()
        .into_iter()
        .any(|part| part.is_false() || part.keywords().any(refuses))
}

impl<'s> Prover<'_, 's> {
    fn solve(&mut self, claims: &[Claim]) -> Answer<'s> {
        self.solver.budget.start_attempt();
        self.solver.solve(claims)
    }

    fn passes(&mut self, schema: Subschema<'s>) -> Claim {
        let node = self.solver.graph.node_of(schema);
        self.solver.body(node, Reading::Original)
    }

    fn is_unsatisfiable(&mut self, schema: Subschema<'s>) -> bool {
        let passes = self.passes(schema);
        self.solve(&[passes]).is_impossible()
    }

    fn check(&mut self, schema: Subschema<'s>) {
        let mut keywords = judging(schema);
        let needs_no_proof = match (keywords.next(), keywords.next()) {
            (Some(only), None) => matches!(only.op(), Op::Ref(_)) || only.subschemas().len() == 0,
            (first, _) => first.is_none(),
        };
        if needs_no_proof {
            return;
        }
        if self.is_unsatisfiable(schema) {
            return self.report_unsatisfiable(schema);
        }
        for keyword in judging(schema) {
            match keyword.op() {
                Op::AnyOf(_) | Op::OneOf(_) => self.check_choice(keyword),
                Op::Branch(rule) => self.check_branch(keyword, rule.when),
                _ => {}
            }
        }
    }

    /// Only the innermost is reported, since those around it follow.
    fn report_unsatisfiable(&mut self, schema: Subschema<'s>) {
        let inner = judging(schema).flat_map(SchemaKeyword::subschemas);
        let mut suspects = inner.filter(|it| {
            !is_refusal(*it) && !it.in_place().iter().any(|part| part.id() == schema.id())
        });
        let leads_back = |this: &mut Self, inner: Subschema<'s>| {
            let [from, own] = [inner, schema].map(|it| this.solver.graph.node_of(it));
            this.solver.graph.reachable(from).contains(&own)
        };
        if is_refusal(schema)
            || self.linter.explains(schema)
            || suspects.any(|it| self.is_unsatisfiable(it) && !leads_back(self, it))
        {
            return;
        }
        let message = "no value can pass this schema, since its rules contradict each \
            other; loosen one of them"
            .to_owned();
        self.linter.report(
            LintRule::Unsatisfiable,
            schema,
            schema.value(),
            message,
            None,
        );
    }

    /// That a value passes the keywords beside one, except those that depend on it.
    fn neighbours(&mut self, keyword: SchemaKeyword<'s>) -> Claim {
        let node = self.solver.graph.node_of(keyword.schema());
        let others = judging(keyword.schema()).filter(|it| {
            it.id() != keyword.id() && !matches!(it.op(), Op::Branch(_) | Op::Unevaluated(_))
        });
        let claims: Vec<Claim> = others
            .map(|other| self.solver.keyword(node, other, Reading::Original))
            .collect();
        self.solver.terms.all(claims)
    }

    fn check_branch(&mut self, keyword: SchemaKeyword<'s>, when: bool) {
        let Some(condition) = keyword.schema().condition() else {
            return;
        };
        let claims = [self.neighbours(keyword), self.passes(condition).when(when)];
        if self.solve(&claims).is_impossible() {
            let why = if when {
                "no value that the schema allows meets"
            } else {
                "every value that the schema allows meets"
            };
            let message = format!(
                "\"{}\" never applies, since {why} the condition; remove it, or change \"if\"",
                keyword.name()
            );
            self.linter.report(
                LintRule::DeadBranch,
                keyword.schema(),
                keyword.key(),
                message,
                None,
            );
        }
    }

    fn check_choice(&mut self, choice: SchemaKeyword<'s>) {
        let neighbours = self.neighbours(choice);
        let holder = self.solver.graph.node_of(choice.schema());
        let is_chosen = self.solver.keyword(holder, choice, Reading::Original);
        let mut has_overlap = false;
        for (index, branch) in choice.subschemas().enumerate() {
            let (passes, name) = (self.passes(branch), branch.name_as_alternative(index));
            if is_refusal(branch) || self.is_unsatisfiable(branch) {
                continue;
            }
            let why = if self.solve(&[neighbours, passes]).is_impossible() {
                "the keywords beside the list refuse all that it matches"
            } else if self.solve(&[neighbours, passes, is_chosen]).is_impossible() {
                has_overlap = true;
                "all that it matches matches another alternative too"
            } else {
                if !has_overlap && matches!(choice.op(), Op::OneOf(_)) {
                    has_overlap =
                        self.check_overlap(choice, index, &[neighbours, passes, !is_chosen]);
                }
                continue;
            };
            self.linter.report(
                LintRule::DeadBranch,
                branch,
                branch.value(),
                format!("{name} can never be taken: {why}; change or remove it"),
                None,
            );
        }
    }

    /// Looks only at values that someone would write for the branch: of the kind that it describes,
    /// and with no property of another. Returns whether there is one.
    fn check_overlap(&mut self, choice: SchemaKeyword<'s>, index: usize, claims: &[Claim]) -> bool {
        let Some(branch) = choice.subschemas().nth(index) else {
            return false;
        };
        // Branches that only require different names are how "one of these, and no more" is said.
        if judging(branch).all(|it| matches!(it.op(), Op::Required(_))) {
            return false;
        }
        let node: NodeId = self.solver.graph.node_of(branch);
        let natural = [
            self.solver.declared_by(vec![node]),
            self.solver.terms.is(described_kinds(branch)),
        ];
        let found = self.solve(&[claims, &natural].concat());
        let Some(Ok(document)) = found.value().map(|it| it.to_document()) else {
            return false;
        };
        let mut others = choice
            .subschemas()
            .enumerate()
            .filter(|&(other, _)| other != index);
        let Some((other, rival)) = others.find(|(_, it)| it.is_valid(document.root()) == Ok(true))
        else {
            return false;
        };
        let message = format!(
            "{} matches both {} and {}, and so fails; tell them apart, or use \"anyOf\"",
            shortened(document.text()),
            branch.name_as_alternative(index),
            rival.name_as_alternative(other)
        );
        self.linter.report(
            LintRule::OverlappingOneOf,
            choice.schema(),
            choice.key(),
            message,
            None,
        );
        true
    }
}

/// The kinds of value that a schema names, or has rules for.
fn described_kinds(schema: Subschema<'_>) -> Kinds {
    let mut examined = 0;
    for keyword in schema
        .in_place()
        .into_iter()
        .flat_map(judging)
        .filter(|it| !it.node().is_in_place)
    {
        examined |= match keyword.op() {
            Op::Type(rule) => rule.possible(),
            Op::Enum(rule) => rule.possible,
            Op::Const(rule) => Types::of(rule.0.get()),
            op => Types::ALL & !crate::kernel::optimise::triage(op, keyword.program).accepted,
        };
    }
    Kinds::of_tags(examined)
}
