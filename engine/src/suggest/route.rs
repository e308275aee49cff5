//! The shortest way from the root to each subschema, and the goals that make evaluation take it.

use std::collections::VecDeque;

use super::entry::Entry;
use super::finder::Finder;
use super::goal::{Goal, Step, Verdict, referred};
use crate::kernel::keywords::Op;
use crate::kernel::schema::{Schema, SchemaId, SchemaKeyword};
use crate::solver::judging;

const MAX_LENGTH: usize = 256;

/// Which keyword wins when several lead to a subschema.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Preference {
    /// The nearest to the root.
    Nearest,
    /// The one found last, for when the nearest could not be taken.
    Other,
}

/// For each subschema that the root leads to, the keyword that applies it and how many come before.
pub(super) struct Routes<'s>(Vec<Option<(SchemaKeyword<'s>, usize)>>);

impl<'s> Routes<'s> {
    pub(super) fn new(schema: &'s Schema, preference: Preference) -> Self {
        let mut routes = Self(vec![None; schema.subschemas().len()]);
        let mut pending = VecDeque::from([SchemaId::ROOT]);
        while let Some(id) = if preference == Preference::Nearest {
            pending.pop_front()
        } else {
            pending.pop_back()
        } {
            let length = routes.length(id) + 1;
            for keyword in schema
                .subschema(id)
                .keywords()
                .filter(|it| it.role().judges() && length <= MAX_LENGTH)
            {
                let only = matches!(keyword.op(), Op::DynamicRef(_)).then(|| {
                    let scope = routes.hops(id).into_iter().map(|hop| hop.0.schema().id());
                    referred(keyword, scope.chain([id]))
                });
                for child in keyword
                    .subschemas()
                    .map(|it| it.id())
                    .filter(|&it| only.is_none_or(|only| only == Some(it)))
                {
                    if !routes.leads_to(child) {
                        routes.0[child.index()] = Some((keyword, length));
                        pending.push_back(child);
                    }
                }
            }
        }
        routes
    }

    pub(super) fn leads_to(&self, id: SchemaId) -> bool {
        id == SchemaId::ROOT || self.0[id.index()].is_some()
    }

    pub(super) fn length(&self, id: SchemaId) -> usize {
        self.0[id.index()].map_or(0, |it| it.1)
    }

    fn hops(&self, mut id: SchemaId) -> Vec<(SchemaKeyword<'s>, SchemaId)> {
        let mut hops = Vec::new();
        while let Some((keyword, _)) = self.0[id.index()] {
            hops.push((keyword, id));
            id = keyword.schema().id();
        }
        hops.reverse();
        hops
    }

    pub(super) fn to(&self, id: SchemaId, finder: &mut Finder<'s>) -> Option<Vec<Hop<'s>>> {
        let hop = |(keyword, child)| {
            Some(Hop {
                keyword,
                child,
                entry: finder.entry(keyword, child)?,
            })
        };
        self.hops(id).into_iter().map(hop).collect()
    }
}

/// A keyword applying one of its subschemas.
pub(super) struct Hop<'s> {
    keyword: SchemaKeyword<'s>,
    pub(super) child: SchemaId,
    pub(super) entry: Entry,
}

impl Hop<'_> {
    pub(super) fn step(&self) -> Option<&Step> {
        if let Entry::Child(step) = &self.entry {
            Some(step)
        } else {
            None
        }
    }
}

/// Goals for the start of a route, by which the value at its end meets these.
pub(super) fn along(route: &[Hop<'_>], goals: Vec<Goal>) -> Vec<Goal> {
    route
        .iter()
        .rev()
        .fold(goals, |goals, hop| hop.entry.around(goals))
}

/// Like [`along`], and every schema on the way passes, down to the first `not`.
pub(super) fn passing_along(route: &[Hop<'_>], goals: Vec<Goal>) -> Vec<Goal> {
    let positive = route
        .iter()
        .position(|hop| matches!(hop.keyword.op(), Op::Not(_)))
        .unwrap_or(route.len());
    let mut goals =
        route[..positive]
            .iter()
            .rev()
            .fold(along(&route[positive..], goals), |mut goals, hop| {
                goals.push(Goal::pass(hop.child));
                hop.entry.around(goals)
            });
    goals.push(Goal::pass(SchemaId::ROOT));
    goals
}

/// Like [`along`], and the verdict at the end decides the verdict at the start: nothing else on the
/// way fails.
pub(super) fn deciding_along(route: &[Hop<'_>], goals: Vec<Goal>) -> Vec<Goal> {
    route.iter().rev().fold(goals, |goals, hop| {
        let mut goals = hop.entry.around(goals);
        let others = hop
            .keyword
            .subschemas()
            .map(|it| it.id())
            .filter(|&id| id != hop.child);
        match hop.keyword.op() {
            Op::AllOf(_) => goals.extend(others.map(Goal::pass)),
            Op::AnyOf(_) | Op::OneOf(_) => goals.extend(others.map(Goal::fail)),
            _ => {}
        }
        goals.extend(neighbours_pass(hop.keyword));
        goals
    })
}

pub(super) fn neighbours_pass(keyword: SchemaKeyword<'_>) -> impl Iterator<Item = Goal> {
    let neighbours = judging(keyword.schema()).filter(move |it| it.id() != keyword.id());
    neighbours.map(|it| Goal::Keyword(it.id(), Verdict::Pass))
}
