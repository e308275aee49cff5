//! From schemas and keywords to claims.

use std::cmp::Ordering;
use std::rc::Rc;

use super::decimal::Decimal;
use super::kinds::Possible;
use super::sameness::opaque_identity;
use super::terms::Term;
use super::{Alteration, Claim, Kinds, NodeId, Part, Solver, judging};
use crate::document::Json;
use crate::formats::Check;
use crate::kernel::keywords::{Dependency, Op, Side};
use crate::kernel::schema::{SchemaId, SchemaKeyword};
use crate::stack::deep;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reading {
    Original,
    /// With the alterations up to the one that has this number.
    Altered(u32),
}

impl<'s> Solver<'s> {
    /// That a value passes a node, to be worked out when it is needed.
    pub(crate) fn passes(&mut self, node: NodeId, reading: Reading) -> Claim {
        let depth = self.graph.nodes[node.0].depth;
        let node = self.representative(node, reading);
        let schema = self.graph.schema(node);
        if schema.is_false() || judging(schema).next().is_none() {
            return self.body(node, reading);
        }
        self.terms.store(
            Term::Passes(node, reading),
            Possible::only(Kinds::ALL),
            depth,
        )
    }

    /// The same, worked out as far as the value's children.
    pub(crate) fn body(&mut self, node: NodeId, reading: Reading) -> Claim {
        let node = self.representative(node, reading);
        if let Some(&known) = self.bodies.get(&(node, reading)) {
            return known;
        }
        let schema = self.graph.schema(node);
        if schema.is_false() {
            return self.with_alterations(Part::Refusal(schema.id()), reading, Claim::FALSE);
        }
        if schema.program.node(schema.id()).bookkeeping.may_loop
            && let Some(keyword) = judging(schema).next()
        {
            // What a loop gives depends on the order of evaluation, so only running it tells.
            let identity = format!("loop {node:?} {reading:?}");
            return !self.terms.offends(&identity, keyword, Kinds::ALL);
        }
        let parts: Vec<Claim> = deep(|| {
            judging(schema)
                .map(|keyword| self.keyword(node, keyword, reading))
                .collect()
        });
        let body = self.terms.all(parts);
        self.bodies.insert((node, reading), body);
        body
    }

    /// That a value passes one keyword of a node. A `then` or an `else` that is not chosen passes.
    pub(crate) fn keyword(
        &mut self,
        node: NodeId,
        keyword: SchemaKeyword<'s>,
        reading: Reading,
    ) -> Claim {
        let part = Part::Keyword(keyword.id());
        let mut exempt = Vec::new();
        for alteration in self.alterations_of(part, reading) {
            if let Alteration::Exempt(name) = alteration {
                exempt.push(name);
            }
        }
        self.budget.spend(1 + keyword.subschemas().len());
        let claim = Lowering {
            solver: self,
            node,
            keyword,
            reading,
            exempt,
        }
        .claim();
        self.with_alterations(part, reading, claim)
    }

    /// An altered node no longer means what its twin does.
    fn representative(&self, node: NodeId, reading: Reading) -> NodeId {
        match reading {
            Reading::Original => self.graph.nodes[node.0].twin,
            Reading::Altered(_) => node,
        }
    }

    fn alterations_of(&self, part: Part, reading: Reading) -> Vec<Alteration> {
        match reading {
            Reading::Original => Vec::new(),
            Reading::Altered(_) => self
                .alterations
                .changes
                .get(&part)
                .cloned()
                .unwrap_or_default(),
        }
    }

    fn with_alterations(&mut self, part: Part, reading: Reading, mut claim: Claim) -> Claim {
        for alteration in self.alterations_of(part, reading) {
            claim = match alteration {
                Alteration::Allow(more) => self.terms.any([claim, more]),
                Alteration::Refuse(some) => self.terms.all([claim, !some]),
                Alteration::Replace(other) => other,
                Alteration::Exempt(_) | Alteration::Omit => claim,
            };
        }
        claim
    }
}

/// One keyword on its way to a claim.
pub(super) struct Lowering<'a, 's> {
    pub(super) solver: &'a mut Solver<'s>,
    pub(super) node: NodeId,
    pub(super) keyword: SchemaKeyword<'s>,
    pub(super) reading: Reading,
    pub(super) exempt: Vec<Rc<str>>,
}

impl Lowering<'_, '_> {
    pub(super) fn reading_of(&self, child: NodeId) -> Reading {
        if self.reading == Reading::Original {
            Reading::Original
        } else {
            self.solver.altered(child)
        }
    }

    /// For a subschema that applies to a child of the value, or to a name.
    pub(super) fn inner(&mut self, id: SchemaId) -> Claim {
        let child = self.solver.graph.child(self.node, id);
        self.solver.passes(child, self.reading_of(child))
    }

    fn in_place(&mut self, id: SchemaId) -> Claim {
        let child = self.solver.graph.child(self.node, id);
        self.solver.body(child, self.reading_of(child))
    }

    fn each(&mut self, ids: &[SchemaId]) -> Vec<Claim> {
        ids.iter().map(|&id| self.in_place(id)).collect()
    }

    /// Reads a subschema that can fail a value by passing it.
    pub(super) fn as_a_test<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let reading = self.reading;
        if self.solver.alterations.only_loosens {
            self.reading = Reading::Original;
        }
        let result = read(self);
        self.reading = reading;
        result
    }

    pub(super) fn opaque(&mut self, identity: &str, kinds: Kinds) -> Claim {
        !self.solver.terms.offends(identity, self.keyword, kinds)
    }

    fn claim(&mut self) -> Claim {
        let keyword = self.keyword;
        if let Some(claim) = self
            .of_the_value_itself()
            .or_else(|| self.of_items())
            .or_else(|| self.of_members())
            .or_else(|| self.of_logic())
        {
            return claim;
        }
        let (mut identity, mut kinds) = (opaque_identity(keyword), Kinds::ALL);
        match keyword.op() {
            Op::Format(rule) if matches!(rule.0, Check::Text(_)) => kinds = Kinds::STRING,
            Op::Content(_) => kinds = Kinds::STRING,
            Op::Format(_) => {}
            Op::Custom(rule) if rule.stands_alone && keyword.subschemas().len() == 0 => {}
            _ => identity += &format!(" of {:?} {:?}", self.node, self.reading),
        }
        self.opaque(&identity, kinds)
    }

    fn of_the_value_itself(&mut self) -> Option<Claim> {
        let terms = &mut self.solver.terms;
        Some(match self.keyword.op() {
            Op::Annotation(_) | Op::If(_) => Claim::TRUE,
            Op::Type(rule) => terms.is(Kinds::allowed_by(rule)),
            Op::Const(rule) => terms.try_among(vec![rule.0.get().into()])?,
            Op::Enum(rule) => {
                terms.try_among(rule.values.get().items().map(Json::from).collect())?
            }
            Op::Bound(rule) => self.solver.within_bound(rule, rule.limit.get())?,
            Op::MultipleOf(rule) => {
                let is_multiple =
                    terms.atom(Term::MultipleOf(Decimal::of(rule.0.get())?), Kinds::NUMBER);
                terms.if_it_is(Kinds::NUMBER, is_multiple)
            }
            Op::Size(rule) => self.solver.within_size(rule, rule.limit),
            Op::Pattern(rule) => {
                let matches = terms.matches(&rule.0, self.keyword);
                terms.if_it_is(Kinds::STRING, matches)
            }
            Op::Format(rule) if let Check::Integer(bits) = rule.0 => {
                let most = i64::MAX >> (64 - bits);
                let outside = [(Ordering::Less, -most - 1), (Ordering::Greater, most)];
                let mut faults: Vec<Claim> = outside
                    .into_iter()
                    .filter_map(|(order, limit)| self.solver.compares(order, limit.into()))
                    .collect();
                faults.push(self.solver.terms.is(Kinds::FRACTION));
                !self.solver.terms.any(faults)
            }
            _ => return None,
        })
    }

    pub(super) fn is_omitted(&self, keyword: SchemaKeyword<'_>) -> bool {
        let own = self
            .solver
            .alterations_of(Part::Keyword(keyword.id()), self.reading);
        own.iter().any(|it| matches!(it, Alteration::Omit))
    }

    fn lacks_contains(&self) -> bool {
        let mut keywords = self.keyword.schema().keywords();
        keywords.any(|it| matches!(it.op(), Op::Contains(_)) && self.is_omitted(it))
    }

    fn of_items(&mut self) -> Option<Claim> {
        let (schema, least) = match self.keyword.op() {
            Op::Contains(_) | Op::ContainsBound(_) if self.lacks_contains() => {
                return Some(Claim::TRUE);
            }
            Op::UniqueItems(rule) if rule.0 => {
                return Some(!self.solver.terms.atom(Term::Repeats, Kinds::ARRAY));
            }
            Op::UniqueItems(_) => return Some(Claim::TRUE),
            Op::Items(rule) => {
                let inner = self.inner(rule.schema);
                return Some(!self.solver.terms.items(rule.skipped..usize::MAX, !inner, 1));
            }
            Op::PrefixItems(rule) => {
                let mut faults = Vec::new();
                for (index, &id) in rule.0.iter().enumerate() {
                    let inner = self.inner(id);
                    faults.push(self.solver.terms.items(index..index + 1, !inner, 1));
                }
                return Some(!self.solver.terms.any(faults));
            }
            Op::Contains(rule) => (rule.schema, rule.needed),
            Op::ContainsBound(rule) if rule.side == Side::Lower => {
                let least = if self.is_omitted(self.keyword) {
                    1
                } else {
                    rule.limit
                };
                (self.keyword.schema().contained()?.id(), least)
            }
            Op::ContainsBound(rule) => {
                let schema = self.keyword.schema().contained()?.id();
                let inner = self.as_a_test(|this| this.inner(schema));
                return Some(!self.solver.terms.items(
                    0..usize::MAX,
                    inner,
                    rule.limit.saturating_add(1),
                ));
            }
            _ => return None,
        };
        let inner = self.inner(schema);
        let is_enough = self.solver.terms.items(0..usize::MAX, inner, least);
        Some(self.solver.terms.if_it_is(Kinds::ARRAY, is_enough))
    }

    fn present(&mut self, names: &[crate::document::Key]) -> Claim {
        let wanted = names
            .iter()
            .map(|key| key.name())
            .filter(|name| !self.exempt.iter().any(|it| **it == **name));
        let members: Vec<Claim> = wanted
            .map(|name| self.solver.terms.member(name, Claim::TRUE))
            .collect();
        self.solver.terms.all(members)
    }

    fn of_members(&mut self) -> Option<Claim> {
        let mut faults = Vec::new();
        match self.keyword.op() {
            Op::Required(rule) => {
                let are_present = self.present(&rule.0);
                return Some(self.solver.terms.if_it_is(Kinds::OBJECT, are_present));
            }
            Op::Properties(rule) => {
                for (key, id) in rule.0.entries() {
                    if self.exempt.iter().any(|it| **it == *key.name()) {
                        continue;
                    }
                    let inner = self.inner(*id);
                    faults.push(self.solver.terms.member(key.name(), !inner));
                }
            }
            Op::PatternProperties(rule) => {
                for (pattern, id) in &rule.0 {
                    let (names, inner) = (
                        self.solver.terms.matches(pattern, self.keyword),
                        self.inner(*id),
                    );
                    faults.push(self.solver.terms.some_member(names, !inner));
                }
            }
            Op::AdditionalProperties(rule) => {
                let terms = &mut self.solver.terms;
                let mut known =
                    vec![terms.among_names(rule.names().chain(self.exempt.iter().map(|it| &**it)))];
                known.extend(
                    rule.patterns
                        .iter()
                        .map(|pattern| terms.matches(pattern, self.keyword)),
                );
                let (others, inner) = (!terms.any(known), self.inner(rule.schema));
                faults.push(self.solver.terms.some_member(others, !inner));
            }
            Op::PropertyNames(rule) => {
                let inner = self.inner(rule.0);
                faults.push(self.solver.terms.some_member(!inner, Claim::TRUE));
            }
            Op::Dependencies(rule) => {
                for (key, dependency) in &rule.0 {
                    let demand = match dependency {
                        Dependency::Names(names) => self.present(&names.0),
                        Dependency::Schema(id) => self.in_place(*id),
                    };
                    let is_present = self.solver.terms.member(key.name(), Claim::TRUE);
                    faults.push(self.solver.terms.all([is_present, !demand]));
                }
            }
            _ => return None,
        }
        Some(!self.solver.terms.any(faults))
    }

    fn of_logic(&mut self) -> Option<Claim> {
        let applied = self.solver.graph.applied(self.node, self.keyword);
        Some(match self.keyword.op() {
            Op::Ref(_) | Op::DynamicRef(_) | Op::AllOf(_) => {
                let parts = self.each(&applied);
                self.solver.terms.all(parts)
            }
            Op::AnyOf(_) => {
                let branches = self.each(&applied);
                self.solver.terms.any(branches)
            }
            Op::OneOf(_) => {
                let branches = self.as_a_test(|this| this.each(&applied));
                let mut ways = vec![self.solver.terms.exactly_one(branches.clone())];
                // What a loosened branch newly accepts passes, whatever the others say.
                for (loosened, original) in self.each(&applied).into_iter().zip(branches) {
                    ways.push(self.solver.terms.all([loosened, !original]));
                }
                self.solver.terms.any(ways)
            }
            Op::Not(rule) => !self.as_a_test(|this| this.in_place(rule.0)),
            Op::Branch(rule) => {
                let condition = self.keyword.schema().condition()?.id();
                let is_chosen = self
                    .as_a_test(|this| this.in_place(condition))
                    .when(rule.when);
                let own = self.in_place(rule.schema);
                self.solver.terms.any([!is_chosen, own])
            }
            Op::Unevaluated(rule) => self.of_leftovers(rule.children, rule.schema)?,
            _ => return None,
        })
    }
}
