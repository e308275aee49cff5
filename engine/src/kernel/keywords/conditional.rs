//! `if`, `then` and `else`.

use super::{BuiltIn, IGNORED, Op};
use crate::dialect::ids;
use crate::document::Value;
use crate::kernel::keyword::{Compiler, Context, KeywordError, Layout, Mode, Rule, Site, Target};
use crate::kernel::schema::SchemaId;
use crate::wording;

pub(super) const KEYWORDS: &[BuiltIn] = &[
    BuiltIn::combinator(
        ids::IF,
        Layout::Schema,
        Target::Instance,
        |value, compiler| Ok(Op::If(If(compiler.subschema(value)?))),
    ),
    BuiltIn::applicator(
        ids::THEN,
        Layout::Schema,
        Target::Instance,
        |value, compiler| branch(value, true, compiler),
    ),
    BuiltIn::applicator(
        ids::ELSE,
        Layout::Schema,
        Target::Instance,
        |value, compiler| branch(value, false, compiler),
    ),
];

fn branch(
    value: Value<'_>,
    when: bool,
    compiler: &mut Compiler<'_, '_>,
) -> Result<Op, KeywordError> {
    compiler.neighbour(ids::IF).map_or(Ok(IGNORED), |_| {
        Ok(Op::Branch(Branch {
            when,
            schema: compiler.subschema(value)?,
        }))
    })
}

/// Always passes, and leaves its subschema's verdict in the carry.
pub(crate) struct If(pub(crate) SchemaId);

impl Rule for If {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        *context.carry() = context.apply(self.0, instance).into();
        true
    }
}

pub(crate) struct Branch {
    /// The verdict of `if` that chooses this branch.
    pub(crate) when: bool,
    pub(crate) schema: SchemaId,
}

impl Branch {
    #[inline]
    pub(super) fn is_chosen(&self, carry: usize) -> bool {
        carry == usize::from(self.when)
    }
}

impl Rule for Branch {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        if !self.is_chosen(*context.carry()) {
            return true;
        }
        let valid = context.apply(self.schema, instance);
        // The subschema may have used the carry, and the other branch has still to read it.
        *context.carry() = self.when.into();
        valid
    }

    fn message(&self, site: Site<'_>) -> String {
        let relation = if self.when {
            "matches"
        } else {
            "does not match"
        };
        format!(
            "{} {relation} \"if\", so it must match \"{}\"",
            wording::subject(site.instance),
            site.keyword.name()
        )
    }
}
