//! `oneOf` as plain logic.

use std::rc::Rc;

use foldhash::HashSet;

use super::terms::Term;
use super::values::ValueSet;
use super::{Claim, Kinds, Solver};

/// A property's name, or none for the value itself, with the values that it can have.
type Tag = (Option<Rc<str>>, Rc<ValueSet>);

fn are_told_apart(one: &[Tag], other: &[Tag]) -> bool {
    let excludes = |(name, values): &Tag, (other_name, other_values): &Tag| {
        name == other_name && !values.values().any(|value| other_values.contains(value))
    };
    one.iter()
        .any(|own| other.iter().any(|theirs| excludes(own, theirs)))
}

impl Solver<'_> {
    /// Some branch holds, and no two do. Branches that a property tells apart need no such rule.
    pub(super) fn one_among(&mut self, branches: &[Claim], kind: Kinds) -> Claim {
        let branches: Vec<Claim> = branches
            .iter()
            .copied()
            .filter(|&it| self.terms.kinds(it).overlaps(kind))
            .collect();
        let tags: Vec<_> = branches
            .iter()
            .map(|&branch| self.tags_of(branch, kind))
            .collect();
        self.budget.spend(branches.len() * branches.len() / 8);
        let mut demands = vec![self.terms.any(branches.iter().copied())];
        for (index, &branch) in branches.iter().enumerate() {
            let rivals = (index + 1..branches.len())
                .filter(|&other| !are_told_apart(&tags[index], &tags[other]));
            let has_rival = self.terms.any(rivals.map(|other| branches[other]));
            demands.push(!self.terms.all([branch, has_rival]));
        }
        self.terms.all(demands)
    }

    /// The lists that the value, or a property that it must have, is among if the claim holds.
    fn tags_of(&mut self, claim: Claim, kind: Kinds) -> Vec<Tag> {
        let atoms = self.certain_atoms(claim, kind);
        let mut tags: Vec<Tag> = atoms
            .iter()
            .filter_map(|&atom| Some((None, self.listed(atom)?)))
            .collect();
        for &atom in atoms.iter().filter(|atom| atom.is_denial()) {
            if let Term::Member(name, inner) = &*self.terms.term(atom).clone()
                && atoms.contains(&self.terms.member(name, Claim::TRUE))
            {
                let own = self.certain_atoms(!*inner, Kinds::ALL);
                tags.extend(
                    own.into_iter()
                        .filter_map(|it| Some((Some(name.clone()), self.listed(it)?))),
                );
            }
        }
        tags
    }

    /// Those that follow from a claim with no choice.
    fn certain_atoms(&mut self, claim: Claim, kind: Kinds) -> Vec<Claim> {
        let (mut atoms, mut pending, mut seen) = (Vec::new(), vec![claim], HashSet::default());
        while let Some(claim) = pending.pop() {
            self.budget.spend(1);
            let claim = self.expanded(claim, Kinds::ALL);
            match &**self.terms.term(claim) {
                _ if !seen.insert(claim) => {}
                Term::All(parts) if !claim.is_denial() => pending.extend(parts),
                Term::All(parts) => {
                    let ways = parts
                        .iter()
                        .map(|&part| !part)
                        .filter(|&way| self.terms.kinds(way).overlaps(kind));
                    if let [only] = Vec::from_iter(ways)[..] {
                        pending.push(only);
                    }
                }
                _ => atoms.push(claim),
            }
        }
        atoms
    }
}
