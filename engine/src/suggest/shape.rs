//! What a set of goals says about a value before any choice is made.

use std::rc::Rc;

use foldhash::HashSet;

use super::budget::Budget;
use super::goal::{Goal, Step, Verdict, condition, contained, judging, likely_referred};
use crate::document::Value;
use crate::kernel::keywords::{Dependency, Op, Side, Size, Types};
use crate::kernel::optimise::triage;
use crate::kernel::schema::{Schema, SchemaId, SchemaKeyword};

/// The least and the most characters, items or properties.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub(super) least: usize,
    pub(super) most: usize,
}

impl Extent {
    const ANY: Self = Self {
        least: 0,
        most: usize::MAX,
    };
}

#[derive(Clone)]
pub(super) struct Shape<'s> {
    schema: &'s Schema,
    pub(super) types: u16,
    pub(super) characters: Extent,
    pub(super) items: Extent,
    pub(super) properties: Extent,
    /// A `const` or an `enum` that must pass.
    pub(super) listed: Option<SchemaKeyword<'s>>,
    /// The keywords that look at the value itself.
    pub(super) assertions: Vec<(SchemaKeyword<'s>, Verdict)>,
    /// The keywords that put goals on whatever children it has.
    pub(super) applicators: Vec<SchemaKeyword<'s>>,
    pub(super) children: Vec<(Step, Rc<[Goal]>)>,
    pub(super) names: Vec<Rc<[Goal]>>,
    pub(super) absent: Vec<Rc<str>>,
    /// How many items must pass each schema.
    pub(super) containing: Vec<(SchemaId, usize)>,
    /// The schemas that it must pass, whose examples are worth trying.
    pub(super) passed: Vec<SchemaId>,
    /// The goals that can be met in several ways. One is looked into only when a value misses it.
    pub(super) open: Vec<Goal>,
    seen: HashSet<(SchemaId, Verdict)>,
}

impl<'s> Shape<'s> {
    pub(super) fn new(schema: &'s Schema) -> Self {
        Self {
            schema,
            types: Types::ALL,
            characters: Extent::ANY,
            items: Extent::ANY,
            properties: Extent::ANY,
            listed: None,
            assertions: Vec::new(),
            applicators: Vec::new(),
            children: Vec::new(),
            names: Vec::new(),
            absent: Vec::new(),
            containing: Vec::new(),
            passed: Vec::new(),
            open: Vec::new(),
            seen: HashSet::default(),
        }
    }

    /// Adds goals and all that follows from them, unless they plainly contradict the others.
    pub(super) fn with(mut self, goals: &[Goal], budget: &mut Budget) -> Option<Self> {
        budget.spend(1 + (self.seen.len() + self.children.len()) / 8);
        let mut pending: Vec<Goal> = goals.iter().rev().cloned().collect();
        while let Some(goal) = pending.pop() {
            let implied = self.add(goal);
            budget.spend(1 + implied.len() / 4);
            if self.types == 0 || budget.is_attempt_over() {
                return None;
            }
            pending.extend(implied.into_iter().rev());
        }
        Some(self)
    }

    /// How many values it must differ from, which tells the builders how far to vary.
    pub(super) fn rivals(&self) -> usize {
        self.open
            .iter()
            .filter(|goal| matches!(goal, Goal::Differs(_)))
            .count()
    }

    /// The `default` and `examples` of the schemas that it must pass.
    pub(super) fn examples(&self) -> impl Iterator<Item = Value<'s>> {
        self.passed
            .iter()
            .map(|&id| self.schema.subschema(id).value())
            .flat_map(|schema| {
                let examples = schema.get("examples").into_iter().flat_map(Value::items);
                examples.take(3).chain(schema.get("default"))
            })
    }

    /// Returns the goals that this one implies.
    fn add(&mut self, goal: Goal) -> Vec<Goal> {
        match goal {
            Goal::Schema(id, verdict) => return self.add_schema(id, verdict),
            Goal::Keyword(id, verdict) => {
                return self.add_keyword(self.schema.keyword(id), verdict);
            }
            Goal::OnlyBranch(keyword, chosen) => {
                let others = self
                    .schema
                    .keyword(keyword)
                    .subschemas()
                    .map(|it| it.id())
                    .filter(|&id| id != chosen);
                return std::iter::once(Goal::pass(chosen))
                    .chain(others.map(Goal::fail))
                    .collect();
            }
            Goal::Types(tags) => self.types &= tags,
            Goal::Child(step, goals) => {
                self.types &= if matches!(step, Step::Item(_)) {
                    Types::ARRAY
                } else {
                    Types::OBJECT
                };
                self.children.push((step, goals));
            }
            Goal::Name(goals) => {
                self.types &= Types::OBJECT;
                self.names.push(goals);
            }
            Goal::Absent(name) => self.absent.push(name),
            Goal::Children(least) => {
                self.types &= Types::ARRAY | Types::OBJECT;
                self.items.least = self.items.least.max(least);
                self.properties.least = self.properties.least.max(least);
            }
            Goal::Differs(_) | Goal::Either(_) => self.open.push(goal),
        }
        Vec::new()
    }

    fn add_schema(&mut self, id: SchemaId, verdict: Verdict) -> Vec<Goal> {
        if self.seen.contains(&(id, verdict.opposite())) {
            self.types = 0;
        }
        if !self.seen.insert((id, verdict)) {
            return Vec::new();
        }
        let plan = self.schema.0.plans[id.index()];
        if verdict == Verdict::Fail {
            self.types &= !plan.accepted;
            self.open.push(Goal::fail(id));
            return Vec::new();
        }
        self.types &= !plan.rejected;
        self.passed.push(id);
        judging(self.schema.subschema(id))
            .map(|keyword| Goal::Keyword(keyword.id(), verdict))
            .collect()
    }

    fn add_keyword(&mut self, keyword: SchemaKeyword<'s>, verdict: Verdict) -> Vec<Goal> {
        use Verdict::{Fail, Pass};
        // Only a failure is narrowed by an applicator, and looking at all of `properties` is
        // costly.
        if verdict == Fail || keyword.subschemas().len() == 0 {
            let settled = triage(keyword.op(), keyword.program);
            self.types &= !if verdict == Pass {
                settled.rejected
            } else {
                settled.accepted
            };
        }
        let each = |verdict| {
            keyword
                .subschemas()
                .map(|it| Goal::Schema(it.id(), verdict))
                .collect()
        };
        match (keyword.op(), verdict) {
            (Op::Ref(_) | Op::DynamicRef(_), _) => {
                return likely_referred(keyword)
                    .map(|id| Goal::Schema(id, verdict))
                    .into_iter()
                    .collect();
            }
            (Op::AllOf(_), Pass) | (Op::AnyOf(_), Fail) => return each(verdict),
            (Op::Not(_), _) => return each(verdict.opposite()),
            (Op::Branch(rule), Fail) => {
                let chosen =
                    condition(keyword).map(|test| Goal::Schema(test, Verdict::of(rule.when)));
                return chosen
                    .into_iter()
                    .chain([Goal::fail(rule.schema)])
                    .collect();
            }
            (Op::Dependencies(rule), Pass) => {
                let either = |name: &str, dependency| {
                    Goal::Either([fulfilled(dependency), vec![Goal::Absent(name.into())]].into())
                };
                return rule
                    .0
                    .iter()
                    .map(|(key, dependency)| either(key.name(), dependency))
                    .collect();
            }
            (Op::Const(_) | Op::Enum(_), Pass) => {
                self.listed = self
                    .listed
                    .filter(|it| matches!(it.op(), Op::Const(_)))
                    .or(Some(keyword));
            }
            (Op::Size(rule), _) => self.add_size(rule, verdict),
            (Op::Contains(rule), Pass) => self.contain(rule.schema, rule.needed),
            (Op::ContainsBound(rule), _) => {
                let count = match (rule.side, verdict) {
                    (Side::Lower, Pass) => rule.limit,
                    (Side::Upper, Fail) => rule.limit.saturating_add(1),
                    _ => 0,
                };
                if let Some(schema) = contained(keyword) {
                    self.contain(schema, count);
                }
            }
            (
                Op::Properties(_)
                | Op::PatternProperties(_)
                | Op::AdditionalProperties(_)
                | Op::PropertyNames(_)
                | Op::PrefixItems(_)
                | Op::Items(_)
                | Op::Unevaluated(_),
                Pass,
            )
            | (Op::Contains(_), Fail) => self.applicators.push(keyword),
            (Op::Unevaluated(_), Fail) => self.open.insert(0, Goal::Keyword(keyword.id(), verdict)),
            (Op::Required(_) | Op::Dependencies(_), Fail) => {
                self.open.push(Goal::Keyword(keyword.id(), verdict))
            }
            (Op::Custom(_), _) => self.assertions.push((keyword, verdict)),
            _ if keyword.subschemas().len() > 0 => {
                self.open.push(Goal::Keyword(keyword.id(), verdict))
            }
            _ => self.assertions.push((keyword, verdict)),
        }
        Vec::new()
    }

    fn add_size(&mut self, rule: &Size, verdict: Verdict) {
        let extent = match rule.measure.types() {
            Types::STRING => &mut self.characters,
            Types::ARRAY => &mut self.items,
            _ => &mut self.properties,
        };
        match (rule.side, verdict) {
            (Side::Lower, Verdict::Pass) => extent.least = extent.least.max(rule.limit),
            (Side::Upper, Verdict::Pass) => extent.most = extent.most.min(rule.limit),
            (Side::Lower, Verdict::Fail) => {
                extent.most = extent.most.min(rule.limit.saturating_sub(1))
            }
            (Side::Upper, Verdict::Fail) => {
                extent.least = extent.least.max(rule.limit.saturating_add(1))
            }
        }
    }

    fn contain(&mut self, schema: SchemaId, count: usize) {
        match self.containing.iter_mut().find(|it| it.0 == schema) {
            Some((_, known)) => *known = count.max(*known),
            None => self.containing.push((schema, count)),
        }
    }
}

fn fulfilled(dependency: &Dependency) -> Vec<Goal> {
    match dependency {
        Dependency::Names(names) => names
            .0
            .iter()
            .map(|key| Goal::present(key.name()))
            .collect(),
        Dependency::Schema(id) => vec![Goal::pass(*id)],
    }
}
