//! What a value needs for a keyword to apply one of its subschemas.

use super::finder::Finder;
use super::goal::{Goal, Step, Verdict, condition};
use crate::document::Json;
use crate::kernel::keywords::{Children, Dependency, Op};
use crate::kernel::schema::{SchemaId, SchemaKeyword};
use crate::solver::{Claim, Kinds};

#[derive(Clone)]
pub(super) enum Entry {
    /// The subschema is applied to the value itself, if that meets the goals.
    InPlace(Vec<Goal>),
    Child(Step),
    Name,
}

impl Entry {
    /// Turns goals for what the subschema sees into goals for what the keyword sees.
    pub(super) fn around(&self, mut goals: Vec<Goal>) -> Vec<Goal> {
        match self {
            Self::InPlace(needs) => {
                goals.extend(needs.iter().cloned());
                goals
            }
            Self::Child(step) => vec![Goal::Child(step.clone(), goals.into())],
            Self::Name => vec![Goal::Name(goals.into())],
        }
    }
}

impl<'s> Finder<'s> {
    pub(super) fn entry(&mut self, keyword: SchemaKeyword<'s>, child: SchemaId) -> Option<Entry> {
        self.solver.budget.spend(1);
        if let Some(known) = self.entries.get(&(keyword.id(), child)) {
            return known.clone();
        }

        let entry = self.find_entry(keyword, child);
        self.entries.insert((keyword.id(), child), entry.clone());
        entry
    }

    fn find_entry(&mut self, keyword: SchemaKeyword<'s>, child: SchemaId) -> Option<Entry> {
        let member = |name: &str| Entry::Child(Step::Member(name.into()));
        Some(match keyword.op() {
            Op::Properties(rule) => match keyword.subschema(child).value().as_member() {
                Some(written) if rule.0.get(written.name()) == Some(&child) => {
                    member(written.name())
                }
                _ => member(rule.0.entries().iter().find(|it| it.1 == child)?.0.name()),
            },
            Op::PatternProperties(rule) => {
                let pattern = &rule.0.iter().find(|it| it.1 == child)?.0;
                let fits = self.solver.terms.matches(pattern, keyword);
                member(&self.best_name(keyword, fits)?)
            }
            Op::Unevaluated(rule) if rule.children == Children::Items => {
                let schemas = keyword.schema().in_place();
                self.solver.budget.spend(schemas.len());
                let tuples = schemas
                    .iter()
                    .flat_map(|it| it.keywords())
                    .filter(|it| matches!(it.op(), Op::PrefixItems(_)));
                Entry::Child(Step::Item(
                    tuples.map(|it| it.subschemas().len()).max().unwrap_or(0),
                ))
            }
            Op::AdditionalProperties(_) | Op::Unevaluated(_) => {
                let is_declared = self.is_declared(keyword);
                member(&self.best_name(keyword, !is_declared)?)
            }
            Op::PropertyNames(_) => Entry::Name,
            Op::PrefixItems(rule) => {
                Entry::Child(Step::Item(rule.0.iter().position(|&id| id == child)?))
            }
            Op::Items(rule) => Entry::Child(Step::Item(rule.skipped)),
            Op::Contains(_) => Entry::Child(Step::Item(0)),
            Op::Branch(rule) => Entry::InPlace(vec![Goal::Schema(
                condition(keyword)?,
                Verdict::of(rule.when),
            )]),
            Op::Dependencies(rule) => {
                let (key, _) = rule
                    .0
                    .iter()
                    .find(|it| matches!(it.1, Dependency::Schema(id) if id == child))?;
                Entry::InPlace(vec![Goal::present(key.name())])
            }
            _ if keyword.node().is_in_place => Entry::InPlace(Vec::new()),
            _ => return None,
        })
    }

    /// A name that fits, and if possible one that the `propertyNames` beside the keyword allows.
    fn best_name(&mut self, keyword: SchemaKeyword<'s>, fits: Claim) -> Option<String> {
        let rules = keyword
            .schema()
            .keywords()
            .filter(|it| matches!(it.op(), Op::PropertyNames(_)));
        let goals: Vec<Goal> = rules
            .flat_map(SchemaKeyword::subschemas)
            .map(|it| Goal::pass(it.id()))
            .collect();
        let mut claims = vec![self.solver.terms.is(Kinds::STRING), fits];
        claims.extend(self.claims(&goals));
        let seed = self.solver.document(&"extra".into())?;
        for claims in [&claims[..], &claims[..2]] {
            if let Some(Json::String(name)) =
                self.solver.solve_near(claims, Some(seed.root())).value()
            {
                return Some(name.clone());
            }
        }
        None
    }

    /// That a name is in the `properties` or the `patternProperties` beside a keyword.
    fn is_declared(&mut self, beside: SchemaKeyword<'s>) -> Claim {
        let terms = &mut self.solver.terms;
        let mut ways = Vec::new();
        for keyword in beside.schema().keywords() {
            match keyword.op() {
                Op::Properties(rule) => {
                    ways.push(terms.among_names(rule.0.entries().iter().map(|it| it.0.name())))
                }
                Op::PatternProperties(rule) => {
                    ways.extend(rule.0.iter().map(|it| terms.matches(&it.0, keyword)))
                }
                _ => {}
            }
        }
        terms.any(ways)
    }
}
