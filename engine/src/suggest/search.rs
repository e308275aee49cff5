//! Works through the unreached branches, trying the best kind of test for each first.

use std::cmp::Reverse;
use std::rc::Rc;

use foldhash::HashMap;

use super::edges::{Edges, has_edges};
use super::finder::Finder;
use super::goal::{Goal, Step, Verdict, condition};
use super::route::{
    Hop, Preference, Routes, along, deciding_along, neighbours_pass, passing_along,
};
use super::seeds::{Passed, Seeds};
use super::{Aim, Suggestion, Suggestions, Target, describe, trial};
use crate::coverage::Coverage;
use crate::diagnostic::{Cause, Error};
use crate::document::{Document, Json, Value};
use crate::kernel::evaluate::Cancel;
use crate::kernel::keywords::{Op, Types};
use crate::kernel::optimise::triage;
use crate::kernel::schema::{Schema, SchemaId};

pub(super) struct Search<'a> {
    schema: &'a Schema,
    cancel: &'a Cancel,
    finder: Finder<'a>,
    seeds: Seeds<'a>,
    coverage: Coverage,
    edges: Edges,
    given: usize,
    cases: Vec<Suggestion>,
    /// For each subschema, a valid instance in which it is applied.
    hosts: HashMap<SchemaId, Option<Rc<Document>>>,
    /// How often each description has been used.
    descriptions: HashMap<String, usize>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        schema: &'a Schema,
        instances: &[Value<'a>],
        cancel: &'a Cancel,
    ) -> Result<Self, Error> {
        let (mut coverage, mut seeds) = (Coverage::new(schema), Seeds::new(schema));
        let (mut finder, mut edges) = (Finder::new(schema, cancel), Edges::default());
        for (number, &instance) in instances.iter().enumerate() {
            proceed(cancel)?;
            let mut passed = Passed::default();
            coverage.set_instance(number);
            if schema
                .evaluation(instance)
                .plugin(&mut coverage)
                .plugin(&mut passed)
                .plugin(&mut edges)
                .cancel(cancel)
                .run()?
            {
                seeds.add(instance, passed);
            }
            edges.note(instance, &mut finder);
        }
        let given = instances.len();
        let (cases, hosts, descriptions) = Default::default();
        Ok(Self {
            schema,
            cancel,
            finder,
            seeds,
            coverage,
            edges,
            given,
            cases,
            hosts,
            descriptions,
        })
    }

    pub(super) fn run(mut self) -> Result<Suggestions, Error> {
        proceed(self.cancel)?;
        let mut targets: Vec<_> = Target::all(self.schema).collect();
        let limits = targets.iter().filter(|target| has_edges(target.keyword));
        let at_edges: Vec<_> = limits
            .map(|&target| Target {
                aim: Aim::Edge,
                ..target
            })
            .collect();
        targets.extend(at_edges);
        self.pursue_all(targets)?;
        // These come last, since they add no branch and the budget may not last.
        let keywords = self.schema.keywords();
        self.pursue_all(keywords.flat_map(Target::listed_values).collect())?;

        let mut targets: Vec<_> = Target::all(self.schema).collect();
        targets.retain(|&target| !self.is_reached(target));
        targets.sort_by_key(|it| {
            (
                it.keyword.schema().source().location(),
                it.keyword.key().span().start,
                it.verdict,
            )
        });
        let unreached = targets.into_iter().map(describe::unreached).collect();
        Ok(Suggestions {
            cases: self.cases,
            unreached,
            coverage: self.coverage.report(),
        })
    }

    fn pursue_all(&mut self, mut targets: Vec<Target<'a>>) -> Result<(), Error> {
        for preference in [Preference::Nearest, Preference::Other] {
            targets.retain(|&target| !self.is_reached(target));
            if targets.is_empty() {
                break;
            }
            let routes = Routes::new(self.schema, preference);
            self.hosts.clear();
            targets.sort_by_cached_key(|&target| turn_of(target, &routes));
            for &target in &targets {
                proceed(self.cancel)?;
                if !self.is_reached(target)
                    && routes.leads_to(target.keyword.schema().id())
                    && !self.finder.solver.budget.is_spent()
                {
                    self.pursue(target, &routes)?;
                }
            }
        }
        Ok(())
    }

    fn is_reached(&self, target: Target<'_>) -> bool {
        let counts = &self.coverage.keywords[target.keyword.id().index()];
        match (target.aim, target.verdict) {
            (Aim::Edge, _) => self.edges.is_reached(target),
            (Aim::Listed(index), _) => counts.has_seen(index),
            (Aim::Any, Verdict::Pass) => counts.passed > 0,
            (Aim::Any, Verdict::Fail) => counts.failed > 0,
        }
    }

    fn pursue(&mut self, target: Target<'a>, routes: &Routes<'a>) -> Result<(), Error> {
        self.finder.solver.budget.start_attempt();
        let Some(route) = routes.to(target.keyword.schema().id(), &mut self.finder) else {
            return Ok(());
        };
        let found = match (target.verdict, target.keyword.op()) {
            (Verdict::Pass, _) | (_, Op::If(_)) => self.valid_case(target, &route),
            (Verdict::Fail, _) => None,
        };
        // In an invalid instance, a listed value would not show that it is allowed.
        if found.is_none() && target.listed_value().is_some() {
            return Ok(());
        }
        let found = found
            .or_else(|| self.hosted_case(target, &route))
            .or_else(|| self.bare_case(target, &route));
        let Some(document) = found else { return Ok(()) };
        self.coverage.set_instance(self.given + self.cases.len());
        let valid = self
            .schema
            .evaluation(&document)
            .plugin(&mut self.coverage)
            .plugin(&mut self.edges)
            .cancel(self.cancel)
            .run()?;
        self.edges.note(document.root(), &mut self.finder);
        let mut description = describe::case(target, &route, document.root());
        let uses = self.descriptions.entry(description.clone()).or_default();
        *uses += 1;
        if *uses > 1 {
            description += &format!(" ({uses})");
        }
        self.cases.push(Suggestion {
            description,
            instance: document.root().into(),
            valid,
            place: target.keyword.place(),
        });
        Ok(())
    }

    fn confirmed(&mut self, candidate: &Json, target: Target<'_>) -> Option<Document> {
        let document = self.finder.solver.document(candidate)?;
        trial::reaches(
            self.schema,
            &document,
            target,
            &mut self.finder.solver.budget,
        )
        .then_some(document)
    }

    /// The ways to ask for a valid instance that meets goals at the end of a route, the most
    /// natural first.
    fn valid_attempts(
        &self,
        route: &[Hop<'_>],
        goals: Vec<Goal>,
    ) -> Vec<(Vec<Goal>, Option<Value<'a>>)> {
        let passing = passing_along(route, goals.clone());
        let mut merely_valid = along(route, goals);
        merely_valid.push(Goal::pass(SchemaId::ROOT));
        let seeded = self
            .seeds
            .for_route(route)
            .map(|seed| (passing.clone(), Some(seed)));
        seeded
            .into_iter()
            .chain([(passing, None), (merely_valid, None)])
            .collect()
    }

    fn valid_case(&mut self, target: Target<'_>, route: &[Hop<'_>]) -> Option<Document> {
        let mut goals = own_goals(target);
        // A value of a type that the keyword ignores would pass it without testing it.
        let examined = Types::ALL & !triage(target.keyword.op(), target.keyword.program).accepted;
        if [Types::NUMBER, Types::STRING, Types::ARRAY, Types::OBJECT].contains(&examined)
            && !target.keyword.node().is_in_place
        {
            goals.push(Goal::Types(examined));
        }
        self.valid_attempts(route, goals)
            .into_iter()
            .find_map(|(goals, seed)| {
                let candidate = self.finder.attempt(&goals, seed)?;
                self.confirmed(&candidate, target)
            })
    }

    fn host(&mut self, schema: SchemaId, route: &[Hop<'_>]) -> Option<Rc<Document>> {
        if let Some(known) = self.hosts.get(&schema) {
            return known.clone();
        }
        let found = self
            .valid_attempts(route, Vec::new())
            .into_iter()
            .find_map(|(goals, seed)| self.finder.attempt(&goals, seed));
        let host = found
            .and_then(|it| self.finder.solver.document(&it))
            .map(Rc::new);
        self.hosts.insert(schema, host.clone());
        host
    }

    /// A valid instance with one value changed, so that as little as possible fails besides the
    /// target.
    fn hosted_case(&mut self, target: Target<'_>, route: &[Hop<'_>]) -> Option<Document> {
        let (outer, inner) = route.split_at(
            route
                .iter()
                .rposition(|hop| hop.step().is_some())
                .map_or(0, |it| it + 1),
        );
        let steps = || outer.iter().filter_map(Hop::step);
        let host = self.host(target.keyword.schema().id(), route);
        let old = host
            .as_ref()
            .and_then(|host| steps().try_fold(host.root(), |value, step| step.child_of(value)));
        let alone = own_goals(target);
        let among_neighbours: Vec<Goal> = alone
            .iter()
            .cloned()
            .chain(neighbours_pass(target.keyword))
            .collect();
        let mut attempts = vec![
            deciding_along(inner, among_neighbours.clone()),
            along(inner, among_neighbours),
            along(inner, alone),
        ];
        attempts.dedup();
        attempts.into_iter().find_map(|goals| {
            let new = old
                .and_then(|old| self.finder.attempt(&goals, Some(old)))
                .or_else(|| self.finder.attempt(&goals, None))?;
            let candidate = match &host {
                Some(host) => replaced(host.root().into(), steps(), new)?,
                None => self.finder.attempt(&along(outer, goals), None)?,
            };
            self.confirmed(&candidate, target)
        })
    }

    /// Only what the route needs, valid or not.
    fn bare_case(&mut self, target: Target<'_>, route: &[Hop<'_>]) -> Option<Document> {
        let candidate = self
            .finder
            .attempt(&along(route, own_goals(target)), None)?;
        self.confirmed(&candidate, target)
    }
}

fn proceed(cancel: &Cancel) -> Result<(), Error> {
    if cancel.is_cancelled() {
        Err(Error::new(
            Cause::Cancelled,
            "the search for tests was cancelled",
        ))
    } else {
        Ok(())
    }
}

/// Deep assertions go first, since their cases also cover the applicators above them.
fn turn_of(target: Target<'_>, routes: &Routes<'_>) -> impl Ord + use<> {
    let (keyword, schema) = (target.keyword, target.keyword.schema().id());
    let is_applicator = keyword.subschemas().len() > 0;
    let is_type = matches!(keyword.op(), Op::Type(_));
    let depth = Reverse(routes.length(schema));
    (
        target.verdict,
        target.aim != Aim::Edge,
        is_applicator,
        depth,
        schema,
        is_type,
    )
}

/// What the value that the keyword sees must do.
fn own_goals(target: Target<'_>) -> Vec<Goal> {
    let (keyword, verdict) = (target.keyword, target.verdict);
    match target.aim {
        Aim::Edge => return vec![Goal::Edge(keyword.id(), verdict)],
        Aim::Listed(index) => return vec![Goal::Listed(keyword.id(), index)],
        Aim::Any => {}
    }
    match (keyword.op(), condition(keyword)) {
        (Op::If(rule), _) => vec![Goal::Schema(rule.0, verdict)],
        (Op::Branch(rule), Some(test)) => {
            vec![
                Goal::Schema(test, Verdict::of(rule.when)),
                Goal::Schema(rule.schema, verdict),
            ]
        }
        _ => vec![Goal::Keyword(keyword.id(), verdict)],
    }
}

fn replaced<'a>(
    mut whole: Json,
    mut steps: impl Iterator<Item = &'a Step>,
    new: Json,
) -> Option<Json> {
    let place = steps.try_fold(&mut whole, |value, step| match step {
        Step::Member(name) => value.step_mut(name),
        Step::Item(index) => value.step_mut(&index.to_string()),
    });
    *place? = new;
    Some(whole)
}
