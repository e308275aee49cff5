//! What a value needs for a keyword to apply one of its subschemas.

use super::goal::{Goal, Step, Verdict, condition};
use super::objects::{is_declared, spare_names};
use super::solver::Solver;
use crate::document::Json;
use crate::kernel::keywords::{Children, Dependency, Op, Types};
use crate::kernel::schema::{SchemaId, SchemaKeyword};
use crate::pattern::samples;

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

impl Solver<'_> {
    pub(super) fn entry(&mut self, keyword: SchemaKeyword<'_>, child: SchemaId) -> Option<Entry> {
        self.budget.spend(1);
        if let Some(known) = self.entries.get(&(keyword.id(), child)) {
            return known.clone();
        }
        // Finding a name can lead back here.
        self.entries.insert((keyword.id(), child), None);
        let entry = self.find_entry(keyword, child);
        self.entries.insert((keyword.id(), child), entry.clone());
        entry
    }

    fn find_entry(&mut self, keyword: SchemaKeyword<'_>, child: SchemaId) -> Option<Entry> {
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
                let names = samples(pattern, 1, 0, |steps| self.budget.spend_on_text(steps));
                member(&self.best_name(keyword, names, |name| pattern.is_match(name) == Ok(true))?)
            }
            Op::Unevaluated(rule) if rule.children == Children::Items => {
                let schemas = keyword.schema().in_place();
                self.budget.spend(schemas.len());
                let tuples = schemas
                    .iter()
                    .flat_map(|it| it.keywords())
                    .filter(|it| matches!(it.op(), Op::PrefixItems(_)));
                Entry::Child(Step::Item(
                    tuples.map(|it| it.subschemas().len()).max().unwrap_or(0),
                ))
            }
            Op::AdditionalProperties(_) | Op::Unevaluated(_) => {
                member(&self.best_name(keyword, spare_names().collect(), |name| {
                    !is_declared(keyword.schema(), name)
                })?)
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
    fn best_name(
        &mut self,
        keyword: SchemaKeyword<'_>,
        mut names: Vec<String>,
        fits: impl Fn(&str) -> bool,
    ) -> Option<String> {
        let rules = keyword
            .schema()
            .keywords()
            .filter(|it| matches!(it.op(), Op::PropertyNames(_)));
        let mut goals: Vec<Goal> = rules
            .flat_map(SchemaKeyword::subschemas)
            .map(|it| Goal::pass(it.id()))
            .collect();
        goals.push(Goal::Types(Types::STRING));
        if let Some(Json::String(name)) = self.solve(&goals, None) {
            names.push(name);
        }
        names.retain(|name| fits(name));
        let allowed = names
            .iter()
            .find(|name| self.accepts(&goals, &name.as_str().into()));
        allowed.or(names.first()).cloned()
    }
}
