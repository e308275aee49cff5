//! Finds a small value of which some claims are true, or proves that there is none.
//!
//! A schema is lowered to a [`Claim`]: logic over a few sorts of atom, in which equal claims are
//! one.
//! `search` settles the kind of value and the logic, and leaves a set of atoms to that kind's file.
//! Arrays and objects ask the same question of their children.
//!
//! [`Answer::Impossible`] is a proof. Whatever is opaque, too large or too costly makes the answer
//! [`Answer::Unknown`] instead.

mod alterations;
mod arrays;
mod budget;
mod decimal;
mod declared;
mod graph;
mod holds;
mod kinds;
mod limits;
mod listed;
mod lower;
mod memo;
mod numbers;
mod objects;
mod one_of;
mod sameness;
mod search;
mod strings;
mod terms;
mod unevaluated;
mod values;

use std::rc::Rc;

use foldhash::HashMap;

pub(crate) use self::alterations::{Alteration, Part};
pub(crate) use self::budget::{Budget, Limits};
pub(crate) use self::decimal::plus_one;
pub(crate) use self::graph::{Graph, NodeId, judging};
pub(crate) use self::kinds::Kinds;
pub(crate) use self::lower::Reading;
pub(crate) use self::terms::{Claim, Terms};
use crate::document::{Document, Json};
use crate::kernel::schema::SchemaKeyword;
use crate::wording;

pub(crate) struct Solver<'s> {
    pub(crate) graph: Graph<'s>,
    pub(crate) terms: Terms<'s>,
    pub(crate) budget: Budget,
    alterations: alterations::Alterations,
    memo: memo::Memo<'s>,
    /// What each schema's claim stands for.
    bodies: HashMap<(NodeId, Reading), Claim>,
    /// Claims that other claims were expanded to, for one kind of value or for all.
    expansions: HashMap<(Claim, Kinds), Claim>,
    /// Whether each claim is true of a property's name.
    names: HashMap<(Claim, Rc<str>), Option<bool>>,
}

#[derive(Clone)]
pub(crate) enum Answer<'s> {
    Found(Rc<Model>),
    Impossible,
    Unknown(Doubt<'s>),
}

/// A value, with about the length of its text.
pub(crate) struct Model {
    pub(crate) json: Json,
    size: usize,
}

/// Why there is no answer.
#[derive(Clone, Copy)]
pub(crate) enum Doubt<'s> {
    /// Only its verdicts are known, and no value that was tried would do.
    Opaque(SchemaKeyword<'s>),
    /// Any such value is larger than those that are built.
    TooLarge,
    /// The rules combine in a way that is only searched in part.
    Intricate,
    /// The dynamic references can be reached in too many ways.
    Scopes,
    Budget,
}

impl Doubt<'_> {
    /// As a clause.
    pub(crate) fn reason(self) -> String {
        match self {
            Self::Opaque(keyword) => {
                let value = wording::literal(keyword.value());
                format!(
                    "{} {value} can only be tried on values, and none that was tried settles it",
                    keyword.name()
                )
            }
            Self::TooLarge => "a value that would show it is too large to build".to_owned(),
            Self::Intricate => {
                "its rules combine in a way that is only searched in part".to_owned()
            }
            Self::Scopes => "its dynamic references can be resolved in too many ways".to_owned(),
            Self::Budget => "it takes more than the limit of work".to_owned(),
        }
    }
}

impl<'s> Answer<'s> {
    pub(crate) fn is_impossible(&self) -> bool {
        matches!(self, Self::Impossible)
    }

    pub(crate) fn value(&self) -> Option<&Json> {
        match self {
            Self::Found(model) => Some(&model.json),
            _ => None,
        }
    }

    /// The better of two answers to questions of which either would do.
    fn or(self, other: Self) -> Self {
        match (&self, &other) {
            (Self::Impossible, _) | (Self::Unknown(_), Self::Found(_)) => other,
            _ => self,
        }
    }
}

impl<'s> Solver<'s> {
    pub(crate) fn new(graph: Graph<'s>, budget: Budget) -> Self {
        Self {
            graph,
            terms: Terms::new(),
            budget,
            alterations: Default::default(),
            memo: Default::default(),
            bodies: HashMap::default(),
            expansions: HashMap::default(),
            names: HashMap::default(),
        }
    }

    pub(crate) fn document(&mut self, value: &Json) -> Option<Document> {
        let document = value.to_document().ok()?;
        self.budget.spend(2);
        self.budget.spend_on_text(document.text().len());
        Some(document)
    }
}
