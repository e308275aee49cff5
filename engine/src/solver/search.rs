//! Settles the kind of a value and the logic of its claims.
//!
//! It builds the simplest value for what is certain, and makes a choice only for a claim that this
//! value misses.

use std::rc::Rc;

use foldhash::HashSet;

use super::terms::Term;
use super::values::ValueSet;
use super::{Answer, Claim, Doubt, Kinds, NodeId, Solver};
use crate::document::{Json, Value};
use crate::stack::deep;

/// With no value to go by, choices are still tried this deep, in case all of them are impossible.
const BLIND_CHOICES: usize = 3;
/// Among so many missed choices, with so many ways each, the one with the fewest real ways goes
/// first.
const LOOK_AHEAD: usize = 8;
/// How far inside a claim one looks for a plain contradiction.
const GLANCE: usize = 3;

/// What has been taken to be true of a value of one kind.
#[derive(Clone)]
pub(super) struct Facts {
    pub(super) kind: Kinds,
    pub(super) atoms: Vec<Claim>,
    /// The schemas that it must pass, whose examples are worth trying.
    pub(super) passed: Vec<NodeId>,
    /// The denials of `All`, which can be met in several ways.
    pub(super) choices: Vec<Claim>,
    known: HashSet<Claim>,
}

impl<'s> Solver<'s> {
    pub(super) fn search(&mut self, claims: &[Claim], seed: Option<Value<'_>>) -> Answer<'s> {
        let mut possible = if self.graph.goes_by_spelling {
            Kinds::ALL
        } else {
            !Kinds::SPELLED_WHOLE
        };
        for &claim in claims {
            let expanded = self.expanded(claim, Kinds::ALL);
            possible = possible & self.terms.kinds(expanded);
        }
        let mut kinds = Kinds::EACH;
        kinds.sort_by_key(|&kind| seed.is_none_or(|seed| Kinds::of(seed) != kind));
        let mut answer = Answer::Impossible;
        for kind in kinds.into_iter().filter(|kind| kind.overlaps(possible)) {
            let mut facts = Facts {
                kind,
                atoms: Vec::new(),
                passed: Vec::new(),
                choices: Vec::new(),
                known: HashSet::default(),
            };
            if claims.iter().all(|&claim| self.assume(&mut facts, claim)) {
                answer = answer.or(self.choose(facts, seed, BLIND_CHOICES));
            }
            if answer.value().is_some() {
                break;
            }
        }
        answer
    }

    /// What a schema or a `oneOf` amounts to. Any other claim is itself.
    pub(super) fn expanded(&mut self, claim: Claim, kind: Kinds) -> Claim {
        let term = self.terms.term(claim).clone();
        let key = match &*term {
            &Term::Passes(node, reading) => {
                return self.body(node, reading).when(!claim.is_denial());
            }
            Term::Declared(_) => (claim.affirmed(), Kinds::ALL),
            Term::ExactlyOne(_) if kind != Kinds::ALL => (claim.affirmed(), kind),
            _ => return claim,
        };
        let expansion = match (self.expansions.get(&key), &*term) {
            (Some(&known), _) => known,
            (None, Term::Declared(nodes)) => self.declarations(nodes),
            (None, Term::ExactlyOne(branches)) => self.one_among(branches, kind),
            _ => claim,
        };
        self.expansions.insert(key, expansion);
        expansion.when(!claim.is_denial())
    }

    pub(super) fn listed(&self, claim: Claim) -> Option<Rc<ValueSet>> {
        match **self.terms.term(claim) {
            Term::Among(set) if !claim.is_denial() => Some(self.terms.sets[set].clone()),
            _ => None,
        }
    }

    /// Adds a claim and all that follows from it. Returns whether nothing plainly contradicts it.
    fn assume(&mut self, facts: &mut Facts, claim: Claim) -> bool {
        let mut pending = vec![claim];
        while let Some(claim) = pending.pop() {
            self.budget.spend(1);
            match self.at_a_glance(facts, claim, 0) {
                Some(true) => continue,
                Some(false) => return false,
                None => facts.known.insert(claim),
            };
            match &*self.terms.term(claim).clone() {
                Term::All(parts) if !claim.is_denial() => pending.extend(parts.iter().rev()),
                Term::All(_) => match self.ways(facts, claim, 0).as_deref() {
                    Some([]) => return false,
                    Some(&[only]) => pending.push(only),
                    Some(_) => facts.choices.push(claim),
                    None => {}
                },
                term @ (Term::Passes(..) | Term::Declared(_) | Term::ExactlyOne(_)) => {
                    if let (Term::Passes(node, _), false) = (term, claim.is_denial()) {
                        facts.passed.push(*node);
                    }
                    pending.push(self.expanded(claim, facts.kind));
                }
                &Term::Among(set)
                    if claim.is_denial() && facts.kind.overlaps(Kinds::ARRAY | Kinds::OBJECT) =>
                {
                    let set = self.terms.sets[set].clone();
                    pending.extend(
                        set.values()
                            .filter(|it| Kinds::of(*it) == facts.kind)
                            .map(|it| !self.terms.equals(it)),
                    );
                }
                _ => facts.atoms.push(claim),
            }
        }
        true
    }

    /// Whether the facts plainly make a claim true or false.
    fn at_a_glance(&self, facts: &Facts, claim: Claim, depth: usize) -> Option<bool> {
        for (side, answer) in [(claim, false), (!claim, true)] {
            if !self.terms.kinds(side).overlaps(facts.kind) || facts.known.contains(&!side) {
                return Some(answer);
            }
        }
        let Term::All(parts) = &**self.terms.term(claim) else {
            return None;
        };
        // Only a contradiction is sought, since a claim that is merely known may still need a
        // choice.
        let is_refuted = depth > 0
            && !claim.is_denial()
            && parts
                .iter()
                .any(|&part| self.at_a_glance(facts, part, depth - 1) == Some(false));
        is_refuted.then_some(false)
    }

    /// The ways to meet a choice that are still open, or `None` if it is met.
    fn ways(&mut self, facts: &Facts, choice: Claim, depth: usize) -> Option<Vec<Claim>> {
        let Term::All(parts) = &**self.terms.term(choice) else {
            return None;
        };
        self.budget.spend(parts.len() / 4);
        let mut ways = Vec::new();
        for way in parts.iter().map(|&part| !part) {
            match self.at_a_glance(facts, way, depth) {
                Some(true) => return None,
                Some(false) => {}
                None => ways.push(way),
            }
        }
        // The nearest difference gives the smallest value.
        ways.sort_by_key(|&way| self.terms.depth(way));
        Some(ways)
    }

    fn choose(
        &mut self,
        facts: Facts,
        seed: Option<Value<'_>>,
        blind_choices: usize,
    ) -> Answer<'s> {
        if self.budget.is_attempt_over() {
            return Answer::Unknown(Doubt::Budget);
        }
        let shortest_list = facts
            .atoms
            .iter()
            .filter_map(|&atom| self.listed(atom))
            .min_by_key(|set| set.len());
        if let Some(set) = shortest_list {
            return self.first_listed(&set, &facts);
        }
        let built = self.build(&facts, seed);
        if built.is_impossible() || facts.choices.is_empty() {
            return built;
        }
        let document = built.value().and_then(|value| self.document(value));
        let mut missed = Vec::new();
        for &choice in facts.choices.iter().rev() {
            if document
                .as_ref()
                .is_none_or(|it| self.holds(choice, it.root()) != Some(true))
            {
                missed.extend(self.ways(&facts, choice, GLANCE).map(|ways| (choice, ways)));
            }
        }
        let is_blind = document.is_none();
        match built {
            Answer::Found(_) if is_blind => return Answer::Unknown(Doubt::TooLarge),
            _ if missed.is_empty() || is_blind && blind_choices == 0 => return built,
            _ => {}
        }

        let (choice, ways) = self.narrowest(&facts, missed);
        let mut answer = Answer::Impossible;
        for way in ways {
            if let Some(mut narrower) = self.narrowed(&facts, way) {
                narrower.choices.retain(|&other| other != choice);
                answer = answer.or(deep(|| {
                    self.choose(narrower, seed, blind_choices - usize::from(is_blind))
                }));
            }
            if answer.value().is_some() {
                break;
            }
            if self.budget.is_attempt_over() {
                return Answer::Unknown(Doubt::Budget);
            }
        }
        answer
    }

    fn narrowed(&mut self, facts: &Facts, way: Claim) -> Option<Facts> {
        self.budget.spend(1 + facts.known.len() / 32);
        let mut narrower = facts.clone();
        self.assume(&mut narrower, way).then_some(narrower)
    }

    /// The choice to make first, with its ways.
    fn narrowest(
        &mut self,
        facts: &Facts,
        mut missed: Vec<(Claim, Vec<Claim>)>,
    ) -> (Claim, Vec<Claim>) {
        missed.sort_by_key(|(_, ways)| ways.len());
        if missed.len() > 1 && missed[0].1.len() > 1 {
            for (_, ways) in missed
                .iter_mut()
                .take(LOOK_AHEAD)
                .filter(|(_, ways)| ways.len() <= LOOK_AHEAD)
            {
                ways.retain(|&way| {
                    self.narrowed(facts, way)
                        .is_some_and(|it| !self.build(&it, None).is_impossible())
                });
                if ways.len() <= 1 {
                    break;
                }
            }
            missed.sort_by_key(|(_, ways)| ways.len());
        }
        missed.swap_remove(0)
    }

    /// A value for the atoms alone.
    fn build(&mut self, facts: &Facts, seed: Option<Value<'_>>) -> Answer<'s> {
        self.budget.spend(1 + facts.atoms.len() / 4);
        let seed = seed.filter(|seed| Kinds::of(*seed) == facts.kind);
        let built = match facts.kind {
            Kinds::NULL => return self.first_fitting(&facts.atoms, [Json::Null]),
            Kinds::BOOLEAN => return self.first_fitting(&facts.atoms, [true.into(), false.into()]),
            Kinds::STRING => return self.string(facts),
            Kinds::ARRAY => self.array(facts, seed),
            Kinds::OBJECT => self.object(facts, seed),
            _ => return self.number(facts),
        };
        match (&built, self.opaque_among(&facts.atoms)) {
            (Answer::Found(model), _) if model.size > self.budget.largest_value() => {
                Answer::Unknown(Doubt::TooLarge)
            }
            (Answer::Found(model), Some(doubt)) => self
                .first_fitting(&facts.atoms, [model.json.clone()])
                .or(Answer::Unknown(doubt)),
            _ => built,
        }
    }

    pub(super) fn opaque_among(&self, atoms: &[Claim]) -> Option<Doubt<'s>> {
        // One that must be failed is the likelier to be what changed.
        let mut atoms = atoms.to_vec();
        atoms.sort_by_key(|atom| atom.is_denial());
        atoms
            .into_iter()
            .find_map(|atom| match **self.terms.term(atom) {
                Term::Offends(index) => Some(Doubt::Opaque(self.terms.opaque[index])),
                Term::Matches(index) if !self.terms.patterns[index].0.has_automaton() => {
                    Some(Doubt::Opaque(self.terms.patterns[index].1))
                }
                _ => None,
            })
    }

    /// `Impossible` means that none of these will do.
    pub(super) fn first_fitting(
        &mut self,
        claims: &[Claim],
        candidates: impl IntoIterator<Item = Json>,
    ) -> Answer<'s> {
        let mut answer = Answer::Impossible;
        for candidate in candidates {
            let document = self.document(&candidate);
            match document
                .as_ref()
                .and_then(|it| self.all_hold(claims, it.root()))
            {
                Some(true) => {
                    let size = document.map_or(0, |it| it.text().len());
                    return Answer::Found(Rc::new(super::Model {
                        json: candidate,
                        size,
                    }));
                }
                Some(false) => {}
                None => {
                    answer = Answer::Unknown(self.opaque_among(claims).unwrap_or(Doubt::Intricate))
                }
            }
            if self.budget.is_attempt_over() {
                return Answer::Unknown(Doubt::Budget);
            }
        }
        answer
    }
}
