//! Puts goals to the solver.

use foldhash::HashMap;

use super::entry::Entry;
use super::goal::{Goal, Step, Verdict};
use crate::document::{Json, Value};
use crate::kernel::evaluate::Cancel;
use crate::kernel::schema::{KeywordId, Schema, SchemaId};
use crate::solver::{Budget, Claim, Graph, Kinds, Limits, Reading, Solver};
use crate::stack::deep;

const LIMITS: Limits = Limits {
    total: 60_000_000,
    attempt: 100_000,
    characters: 10_000,
    children: 1_024,
};

pub(super) struct Finder<'s> {
    pub(super) schema: &'s Schema,
    pub(super) solver: Solver<'s>,
    pub(super) entries: HashMap<(KeywordId, SchemaId), Option<Entry>>,
}

impl<'s> Finder<'s> {
    pub(super) fn new(schema: &'s Schema, cancel: &Cancel) -> Self {
        let mut graph = Graph::default();
        graph.add(schema);
        Self {
            schema,
            solver: Solver::new(graph, Budget::new(LIMITS, cancel)),
            entries: HashMap::default(),
        }
    }

    /// A value that meets the goals, and keeps what it can of the seed.
    pub(super) fn attempt(&mut self, goals: &[Goal], seed: Option<Value<'_>>) -> Option<Json> {
        self.solver.budget.start_attempt();
        let claims = self.claims(goals);
        self.solver.solve_near(&claims, seed).value().cloned()
    }

    pub(super) fn claims(&mut self, goals: &[Goal]) -> Vec<Claim> {
        deep(|| goals.iter().map(|goal| self.claim(goal)).collect())
    }

    pub(super) fn claim(&mut self, goal: &Goal) -> Claim {
        match goal {
            Goal::Schema(id, verdict) => {
                let node = self.solver.graph.node_of(self.schema.subschema(*id));
                self.solver
                    .passes(node, Reading::Original)
                    .when(*verdict == Verdict::Pass)
            }
            Goal::Keyword(id, verdict) => {
                let keyword = self.schema.keyword(*id);
                let node = self.solver.graph.node_of(keyword.schema());
                self.solver
                    .keyword(node, keyword, Reading::Original)
                    .when(*verdict == Verdict::Pass)
            }
            Goal::Edge(id, verdict) => self
                .solver
                .at_the_edge(self.schema.keyword(*id).op(), *verdict == Verdict::Pass)
                .unwrap_or(Claim::FALSE),
            Goal::Listed(id, index) => {
                let listed = self.schema.keyword(*id).value().item(*index);
                let values = Vec::from_iter(listed.map(Json::from));
                self.solver.terms.try_among(values).unwrap_or(Claim::FALSE)
            }
            Goal::Types(tags) => self.solver.terms.is(Kinds::of_tags(*tags)),
            Goal::Child(step, goals) => {
                let claims = self.claims(goals);
                let inner = self.solver.terms.all(claims);
                match step {
                    Step::Member(name) => self.solver.terms.member(name, inner),
                    Step::Item(index) => self.solver.terms.items(*index..index + 1, inner, 1),
                }
            }
            Goal::Name(goals) => {
                let claims = self.claims(goals);
                let names = self.solver.terms.all(claims);
                self.solver.terms.some_member(names, Claim::TRUE)
            }
        }
    }
}
