//! Builds an object for a shape.

use super::budget::MAX_CHILDREN;
use super::choices::differs;
use super::goal::{Goal, Step, Verdict};
use super::shape::Shape;
use super::solver::Solver;
use crate::document::{Json, Value};
use crate::kernel::keywords::{Children, Op, Types};
use crate::kernel::schema::{SchemaId, SchemaKeyword, Subschema};
use crate::pattern::samples;

/// Names of several sorts, so that one is likely to escape a schema's patterns.
pub(super) fn spare_names() -> impl Iterator<Item = String> {
    [
        "extra",
        "Extra",
        "0",
        "x-extra",
        "not declared!",
        "_",
        "!",
        "",
    ]
    .into_iter()
    .map(str::to_owned)
}

/// The subschemas that `properties` or `patternProperties` gives a name.
fn declared_by(keyword: SchemaKeyword<'_>, name: &str) -> Vec<SchemaId> {
    match keyword.op() {
        Op::Properties(rule) => rule.0.get(name).copied().into_iter().collect(),
        Op::PatternProperties(rule) => rule
            .0
            .iter()
            .filter(|it| it.0.is_match(name) == Ok(true))
            .map(|it| it.1)
            .collect(),
        _ => Vec::new(),
    }
}

pub(super) fn is_declared(schema: Subschema<'_>, name: &str) -> bool {
    schema
        .keywords()
        .any(|keyword| !declared_by(keyword, name).is_empty())
}

impl<'s> Solver<'s> {
    pub(super) fn object(&mut self, shape: &Shape<'s>, seed: Option<Value<'_>>) -> Option<Json> {
        if shape.properties.least > shape.properties.most.min(MAX_CHILDREN) {
            return None;
        }
        let mut members: Vec<(String, Json)> = Vec::new();
        for name in self.demanded_names(shape)? {
            if !self.has(&members, &name) {
                let value = self.member(shape, &name, seed)?;
                members.push((name, value));
            }
        }
        if let Some(seed) = seed.filter(|seed| seed.is_object()) {
            let names = seed.members().map(|member| member.name().to_owned());
            self.fill(
                &mut members,
                shape.properties.most,
                names,
                shape,
                Some(seed),
            );
            members.sort_by_cached_key(|(name, _)| {
                seed.get(name).map_or(usize::MAX, |it| it.id().index())
            });
        }
        if members.len() < shape.properties.least {
            let names = self.optional_names(shape);
            self.fill(
                &mut members,
                shape.properties.least,
                names.into_iter(),
                shape,
                None,
            );
        }
        (shape.properties.least..=shape.properties.most)
            .contains(&members.len())
            .then_some(Json::Object(members))
    }

    fn has(&mut self, members: &[(String, Json)], name: &str) -> bool {
        self.budget.spend(1 + members.len() / 64);
        members.iter().any(|it| it.0 == name)
    }

    fn fill(
        &mut self,
        members: &mut Vec<(String, Json)>,
        enough: usize,
        names: impl Iterator<Item = String>,
        shape: &Shape<'s>,
        seed: Option<Value<'_>>,
    ) {
        for name in names {
            if members.len() >= enough || self.budget.is_attempt_over() {
                break;
            }
            if !self.has(members, &name) {
                members.extend(self.member(shape, &name, seed).map(|value| (name, value)));
            }
        }
    }

    fn demanded_names(&mut self, shape: &Shape<'s>) -> Option<Vec<String>> {
        let mut names = Vec::new();
        for (keyword, verdict) in &shape.assertions {
            if let (Op::Required(rule), Verdict::Pass) = (keyword.op(), verdict) {
                names.extend(rule.0.iter().map(|key| key.name().to_string()));
            }
        }
        for (step, _) in &shape.children {
            if let Step::Member(name) = step {
                names.push(name.to_string());
            }
        }
        for goals in &shape.names {
            let Json::String(name) = self.solve(&[goals, &name_goals(shape)[..]].concat(), None)?
            else {
                return None;
            };
            names.push(name);
        }
        self.budget.spend(names.len() / 4);
        // Finding a contradiction here saves building the other members.
        names
            .iter()
            .all(|name| !shape.absent.iter().any(|it| **it == **name))
            .then_some(names)
    }

    /// The names to reach `minProperties` with, those that the schema describes first.
    fn optional_names(&mut self, shape: &Shape<'s>) -> Vec<String> {
        let wanted = shape.properties.least;
        let mut names = Vec::new();
        for keyword in &shape.applicators {
            match keyword.op() {
                Op::Properties(_) => {
                    names.extend(
                        keyword
                            .value()
                            .members()
                            .take(wanted + 16)
                            .map(|it| it.name().to_owned()),
                    );
                }
                Op::PatternProperties(rule) => {
                    for (pattern, _) in rule.0.iter().take(16) {
                        for round in 0..wanted.div_ceil(4).min(8) {
                            names.extend(samples(pattern, 1, round * 4, |steps| {
                                self.budget.spend_on_text(steps)
                            }))
                        }
                    }
                }
                Op::PropertyNames(_) => {
                    let mut goals = name_goals(shape);
                    for _ in 0..wanted {
                        let Some(Json::String(name)) = self.solve(&goals, None) else {
                            break;
                        };
                        goals.push(differs(&name.as_str().into()));
                        names.push(name);
                    }
                }
                _ => {}
            }
        }
        names.extend(
            (1..=wanted)
                .map(|number| format!("extra{number}"))
                .chain(spare_names()),
        );
        names
    }

    fn member(&mut self, shape: &Shape<'s>, name: &str, parent: Option<Value<'_>>) -> Option<Json> {
        let for_name = name_goals(shape);
        if shape.absent.iter().any(|it| **it == *name)
            || for_name.len() > 1 && !self.accepts(&for_name, &name.into())
        {
            return None;
        }
        self.budget
            .spend(shape.applicators.len() + shape.children.len() / 8);
        let mut schemas = Vec::new();
        let mut leftovers = Vec::new();
        for &keyword in &shape.applicators {
            match keyword.op() {
                Op::AdditionalProperties(rule) if !is_declared(keyword.schema(), name) => {
                    schemas.push(rule.schema)
                }
                Op::Unevaluated(rule) if rule.children == Children::Properties => {
                    leftovers.push(rule.schema)
                }
                _ => schemas.extend(declared_by(keyword, name)),
            }
        }
        let own = shape
            .children
            .iter()
            .filter(|it| matches!(&it.0, Step::Member(own) if **own == *name));
        let mut goals: Vec<Goal> = own.flat_map(|it| it.1.iter().cloned()).collect();
        // A choice that is still open may yet evaluate the property.
        if schemas.is_empty() && shape.open.is_empty() {
            schemas = leftovers;
        }
        goals.extend(schemas.into_iter().map(Goal::pass));
        self.solve(&goals, parent.and_then(|it| it.get(name)))
    }
}

fn name_goals(shape: &Shape<'_>) -> Vec<Goal> {
    let rules = shape
        .applicators
        .iter()
        .filter(|keyword| matches!(keyword.op(), Op::PropertyNames(_)));
    rules
        .flat_map(|it| it.subschemas())
        .map(|it| Goal::pass(it.id()))
        .chain([Goal::Types(Types::STRING)])
        .collect()
}
