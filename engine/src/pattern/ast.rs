//! A parsed pattern.

use regex_syntax::hir::ClassUnicode;

#[derive(Clone, Debug)]
pub(crate) enum Ast {
    Literal(char),
    Class(ClassUnicode),
    Sequence(Vec<Ast>),
    Choice(Vec<Ast>),
    Capture(Box<Ast>),
    Repeat {
        inner: Box<Ast>,
        least: u32,
        most: Option<u32>,
        is_lazy: bool,
    },
    /// `opener` is one of `?=`, `?!`, `?<=` and `?<!`.
    Look {
        opener: &'static str,
        inner: Box<Ast>,
    },
    /// Groups in different alternatives may share a name, and then it means the one that matched.
    BackReference {
        groups: Vec<usize>,
        ignores_case: bool,
    },
    Start,
    End,
    WordBoundary,
    NotWordBoundary,
}

impl Ast {
    /// About how many character ranges an automaton holds once each counted repetition is written
    /// out.
    pub(super) fn unrolled_size(&self) -> u64 {
        match self {
            Self::Class(set) => set.ranges().len() as u64,
            Self::Sequence(parts) | Self::Choice(parts) => parts
                .iter()
                .map(Self::unrolled_size)
                .fold(0, u64::saturating_add),
            Self::Capture(inner) | Self::Look { inner, .. } => inner.unrolled_size(),
            Self::Repeat {
                inner, least, most, ..
            } => inner
                .unrolled_size()
                .saturating_mul(most.unwrap_or(*least).max(1).into()),
            _ => 1,
        }
    }

    /// Adds its parts in order, out of the groups that only bracket them.
    pub(super) fn flatten_into(&self, parts: &mut Vec<Self>) {
        match self {
            Self::Sequence(inner) => {
                for part in inner {
                    part.flatten_into(parts);
                }
            }
            Self::Capture(inner) => inner.flatten_into(parts),
            other => parts.push(other.clone()),
        }
    }

    pub(super) fn has_back_references(&self) -> bool {
        match self {
            Self::BackReference { .. } => true,
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().any(Self::has_back_references)
            }
            Self::Capture(inner) | Self::Repeat { inner, .. } | Self::Look { inner, .. } => {
                inner.has_back_references()
            }
            _ => false,
        }
    }

    pub(crate) fn needs_backtracking(&self) -> bool {
        match self {
            Self::Look { .. } | Self::BackReference { .. } => true,
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().any(Self::needs_backtracking)
            }
            Self::Capture(inner) | Self::Repeat { inner, .. } => inner.needs_backtracking(),
            _ => false,
        }
    }
}
