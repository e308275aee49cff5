//! Keywords that never fail: annotations, identifiers and the flags that neighbours read.

use super::{BuiltIn, IGNORED, Op};
use crate::dialect::ids::*;
use crate::document::Value;
use crate::kernel::keyword::{Context, Layout, Mode, Role, Rule, Target};

const fn structure(id: &'static str, layout: Layout) -> BuiltIn {
    BuiltIn {
        id,
        role: Role::Structure,
        layout,
        target: Target::Nothing,
        compile: |_, _| Ok(IGNORED),
    }
}

const fn note(id: &'static str) -> BuiltIn {
    BuiltIn {
        role: Role::Annotation,
        compile: |_, _| Ok(Op::Annotation(Annotation::Always)),
        ..structure(id, Layout::None)
    }
}

pub(super) const KEYWORDS: &[BuiltIn] = &[
    structure(SCHEMA, Layout::None),
    structure(ID, Layout::None),
    structure(LEGACY_ID, Layout::None),
    structure(ANCHOR, Layout::None),
    structure(DYNAMIC_ANCHOR, Layout::None),
    structure(RECURSIVE_ANCHOR, Layout::None),
    structure(VOCABULARY, Layout::None),
    structure(COMMENT, Layout::None),
    structure(DEFINITIONS, Layout::Map),
    structure(EXCLUSIVE_MINIMUM_FLAG, Layout::None),
    structure(EXCLUSIVE_MAXIMUM_FLAG, Layout::None),
    note(TITLE),
    note(DESCRIPTION),
    note(DEFAULT),
    note(EXAMPLES),
    note(DEPRECATED),
    note(READ_ONLY),
    note(WRITE_ONLY),
    note(NULLABLE),
    note(DISCRIMINATOR),
    note(XML),
    note(EXTERNAL_DOCS),
    note(EXAMPLE),
];

/// Which instances get the keyword's value as an annotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Annotation {
    Never,
    Strings,
    Always,
}

impl Rule for Annotation {
    #[inline]
    fn evaluate<M: Mode>(&self, _: Value<'_>, _: &mut Context<'_, M>) -> bool {
        true
    }

    #[inline]
    fn annotates(&self, instance: Value<'_>) -> bool {
        *self == Self::Always || *self == Self::Strings && instance.as_str().is_some()
    }
}
