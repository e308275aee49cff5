//! Claims about a value. Each is stored once, so two that are built alike are equal.

use std::cmp::Ordering;
use std::ops::{Not, Range};
use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;

use super::decimal::Decimal;
use super::kinds::Possible;
use super::lower::Reading;
use super::values::ValueSet;
use super::{Kinds, NodeId};
use crate::document::{Json, Value};
use crate::kernel::schema::SchemaKeyword;
use crate::pattern::Pattern;
use crate::stack::deep;

/// A term, or its denial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Claim(u32);

impl Claim {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    pub(super) fn is_denial(self) -> bool {
        self.0 & 1 == 1
    }

    /// Its term, claimed.
    pub(super) fn affirmed(self) -> Self {
        Self(self.0 & !1)
    }

    /// Itself, or else its denial.
    pub(crate) fn when(self, is_so: bool) -> Self {
        if is_so { self } else { !self }
    }

    fn index(self) -> usize {
        self.0 as usize / 2
    }
}

impl Not for Claim {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// From `Among` on they are atoms, each of which is false of every kind of value but its own.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Term {
    All(Box<[Claim]>),
    ExactlyOne(Box<[Claim]>),
    Is(Kinds),
    /// It passes a schema, which is lowered only when it is needed. So schemas can recur.
    Passes(NodeId, Reading),
    /// It has only the properties that these schemas declare, at every depth.
    Declared(Box<[NodeId]>),
    Among(usize),
    /// It fails a keyword that can only be run.
    Offends(usize),
    Compares(Ordering, Decimal),
    MultipleOf(Decimal),
    /// It has at least so many characters.
    Long(usize),
    Matches(usize),
    /// At least so many of the items at these places make the claim true.
    Items(Range<usize>, Claim, usize),
    Repeats,
    Member(Rc<str>, Claim),
    /// It has a property of whose name the first claim is true, and of whose value the second.
    SomeMember(Claim, Claim),
    /// It has at least so many properties.
    Wide(usize),
}

struct Entry {
    term: Rc<Term>,
    kinds: Possible,
    /// How deep inside it two schemas differ.
    depth: u32,
}

pub(crate) struct Terms<'s> {
    entries: Vec<Entry>,
    claims: HashMap<Rc<Term>, Claim>,
    pub(super) sets: Vec<Rc<ValueSet>>,
    /// Each with a keyword that has it.
    pub(super) patterns: Vec<(Arc<Pattern>, SchemaKeyword<'s>)>,
    pub(super) opaque: Vec<SchemaKeyword<'s>>,
    /// The claims of those three, by what makes each the same.
    by_identity: HashMap<String, Claim>,
}

impl<'s> Terms<'s> {
    pub(super) fn new() -> Self {
        let mut terms = Self {
            entries: Vec::new(),
            claims: HashMap::default(),
            sets: Vec::new(),
            patterns: Vec::new(),
            opaque: Vec::new(),
            by_identity: HashMap::default(),
        };
        terms.store(
            Term::All(Box::new([])),
            Possible::exactly(Kinds::ALL),
            u32::MAX,
        );
        terms
    }

    pub(super) fn term(&self, claim: Claim) -> &Rc<Term> {
        &self.entries[claim.index()].term
    }

    /// No value of another kind makes it true.
    pub(crate) fn kinds(&self, claim: Claim) -> Kinds {
        let kinds = self.entries[claim.index()].kinds;
        if claim.is_denial() {
            kinds.when_false
        } else {
            kinds.when_true
        }
    }

    pub(super) fn depth(&self, claim: Claim) -> u32 {
        self.entries[claim.index()].depth
    }

    pub(super) fn store(&mut self, term: Term, kinds: Possible, depth: u32) -> Claim {
        if let Some(&known) = self.claims.get(&term) {
            return known;
        }
        let (claim, term) = (Claim(self.entries.len() as u32 * 2), Rc::new(term));
        self.claims.insert(term.clone(), claim);
        self.entries.push(Entry { term, kinds, depth });
        claim
    }

    pub(super) fn atom(&mut self, term: Term, kinds: Kinds) -> Claim {
        let depth = match &term {
            Term::Member(_, inner) | Term::SomeMember(_, inner) | Term::Items(_, inner, _)
                if inner.index() > 0 =>
            {
                self.depth(*inner)
            }
            _ => 0,
        };
        self.store(term, Possible::only(kinds), depth)
    }

    pub(crate) fn all(&mut self, claims: impl IntoIterator<Item = Claim>) -> Claim {
        let Some(parts) = normalised(claims) else {
            return Claim::FALSE;
        };
        if let [only] = parts[..] {
            return only;
        }
        let (mut kinds, mut depth) = (Possible::exactly(Kinds::ALL), u32::MAX);
        for &part in &parts {
            kinds.when_true = kinds.when_true & self.kinds(part);
            kinds.when_false = kinds.when_false | self.kinds(!part);
            depth = depth.min(self.depth(part));
        }
        self.store(Term::All(parts.into()), kinds, depth)
    }

    pub(crate) fn any(&mut self, claims: impl IntoIterator<Item = Claim>) -> Claim {
        !self.all(claims.into_iter().map(Not::not))
    }

    pub(super) fn exactly_one(&mut self, mut claims: Vec<Claim>) -> Claim {
        claims.retain(|&claim| claim != Claim::FALSE);
        claims.sort_unstable();
        if claims.len() <= 1 {
            return self.any(claims);
        }
        let possible = claims
            .iter()
            .fold(Kinds::NONE, |all, &it| all | self.kinds(it));
        let depth = claims.iter().map(|&it| self.depth(it)).min().unwrap_or(0);
        self.store(
            Term::ExactlyOne(claims.into()),
            Possible::only(possible),
            depth,
        )
    }

    pub(crate) fn is(&mut self, kinds: Kinds) -> Claim {
        match kinds {
            Kinds::ALL => Claim::TRUE,
            Kinds::NONE => Claim::FALSE,
            _ => self.store(Term::Is(kinds), Possible::exactly(kinds), u32::MAX),
        }
    }

    /// True of every other kind of value too.
    pub(super) fn if_it_is(&mut self, kinds: Kinds, claim: Claim) -> Claim {
        let is_other = self.is(!kinds);
        self.any([is_other, claim])
    }

    fn identified(&mut self, identity: String, make: impl FnOnce(&mut Self) -> Claim) -> Claim {
        if let Some(&known) = self.by_identity.get(&identity) {
            return known;
        }
        let claim = make(self);
        self.by_identity.insert(identity, claim);
        claim
    }

    /// `None` if the values nest too deeply to be copied.
    pub(crate) fn try_among(&mut self, values: Vec<Json>) -> Option<Claim> {
        if values.is_empty() {
            return Some(Claim::FALSE);
        }
        let set = ValueSet::new(values)?;
        Some(
            self.identified(format!("among {}", set.identity()), |terms| {
                let kinds = set.kinds;
                terms.sets.push(Rc::new(set));
                terms.atom(Term::Among(terms.sets.len() - 1), kinds)
            }),
        )
    }

    pub(crate) fn among_names<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) -> Claim {
        self.try_among(names.into_iter().map(Json::from).collect())
            .unwrap_or(Claim::FALSE)
    }

    pub(crate) fn matches(&mut self, pattern: &Arc<Pattern>, keyword: SchemaKeyword<'s>) -> Claim {
        if pattern.matches_everything() {
            return self.is(Kinds::STRING);
        }
        if let Some(conditions) = pattern.conditions() {
            let parts = conditions
                .into_iter()
                .map(|(part, is_so)| self.matches(&Arc::new(part), keyword).when(is_so));
            let parts: Vec<Claim> = parts.collect();
            return self.all(parts);
        }
        self.identified(format!("matches {}", pattern.meaning()), |terms| {
            terms.patterns.push((pattern.clone(), keyword));
            terms.atom(Term::Matches(terms.patterns.len() - 1), Kinds::STRING)
        })
    }

    pub(super) fn offends(
        &mut self,
        identity: &str,
        keyword: SchemaKeyword<'s>,
        kinds: Kinds,
    ) -> Claim {
        self.identified(format!("offends {identity}"), |terms| {
            terms.opaque.push(keyword);
            terms.atom(Term::Offends(terms.opaque.len() - 1), kinds)
        })
    }

    pub(crate) fn member(&mut self, name: &str, claim: Claim) -> Claim {
        if claim == Claim::FALSE {
            return Claim::FALSE;
        }
        self.atom(Term::Member(name.into(), claim), Kinds::OBJECT)
    }

    pub(crate) fn some_member(&mut self, name: Claim, value: Claim) -> Claim {
        if !self.kinds(name).overlaps(Kinds::STRING) || value == Claim::FALSE {
            return Claim::FALSE;
        }
        self.atom(Term::SomeMember(name, value), Kinds::OBJECT)
    }

    pub(crate) fn items(&mut self, places: Range<usize>, claim: Claim, least: usize) -> Claim {
        if least == 0 {
            return self.is(Kinds::ARRAY);
        }
        if claim == Claim::FALSE || places.len() < least {
            return Claim::FALSE;
        }
        // That is only a length.
        if claim == Claim::TRUE {
            return self.atom(
                Term::Items(0..usize::MAX, claim, places.start + least),
                Kinds::ARRAY,
            );
        }
        self.atom(Term::Items(places, claim, least), Kinds::ARRAY)
    }

    /// It has at least so many characters, items or properties.
    pub(crate) fn has_size(&mut self, kind: Kinds, least: usize) -> Claim {
        match kind {
            _ if least == 0 => self.is(kind),
            Kinds::STRING => self.atom(Term::Long(least), kind),
            Kinds::ARRAY => self.items(0..usize::MAX, Claim::TRUE, least),
            _ => self.atom(Term::Wide(least), kind),
        }
    }

    /// For an array or an object this is a claim about each of its parts.
    pub(crate) fn equals(&mut self, value: Value<'_>) -> Claim {
        if !value.is_array() && !value.is_object() {
            return self.try_among(vec![value.into()]).unwrap_or(Claim::FALSE);
        }
        let kind = Kinds::of(value);
        let mut parts = vec![self.is(kind), !self.has_size(kind, value.len() + 1)];
        for (index, child) in value.children().enumerate() {
            let claim = deep(|| self.equals(child));
            parts.push(match child.as_member() {
                Some(member) => self.member(member.name(), claim),
                None => self.items(index..index + 1, claim, 1),
            });
        }
        self.all(parts)
    }
}

/// In order and each once. `None` if they plainly contradict each other.
pub(super) fn normalised(claims: impl IntoIterator<Item = Claim>) -> Option<Vec<Claim>> {
    let mut claims: Vec<Claim> = claims.into_iter().filter(|&it| it != Claim::TRUE).collect();
    claims.sort_unstable();
    claims.dedup();
    let is_contradiction =
        claims.first() == Some(&Claim::FALSE) || claims.windows(2).any(|pair| pair[0] == !pair[1]);
    (!is_contradiction).then_some(claims)
}
