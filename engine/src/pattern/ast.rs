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
    BackReference(usize),
    Start,
    End,
    WordBoundary,
    NotWordBoundary,
}

impl Ast {
    pub(super) fn needs_backtracking(&self) -> bool {
        match self {
            Self::Look { .. } | Self::BackReference(_) => true,
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().any(Self::needs_backtracking),
            Self::Capture(inner) | Self::Repeat { inner, .. } => inner.needs_backtracking(),
            _ => false,
        }
    }
}
