//! The built-in keywords. Each family's file holds its definitions, its rule and its messages.

mod annotation;
mod bounds;
mod complaint;
mod conditional;
mod contains;
mod content;
mod dependencies;
mod enumeration;
mod format;

mod implementations;
mod items;
mod logic;
mod op;
mod pattern;
mod properties;
mod reference;
mod refusal;
mod required;
mod size;
mod types;
mod unevaluated;

pub(crate) use annotation::Annotation;
pub(crate) use bounds::{Bound, Side};
pub(crate) use complaint::Complaint;
pub use complaint::{Defect, NearMiss};
pub(crate) use conditional::Branch;
pub(crate) use dependencies::Dependency;
pub(crate) use implementations::{Implementations, LAST_RANK, built_in_catalog};
pub(crate) use items::Items;
pub(crate) use logic::{any_of, one_of, one_of_message};
pub(crate) use op::{CustomRule, Op};
pub(crate) use pattern::matches;
pub(crate) use properties::{Properties, declared_names};
pub(crate) use reference::{DynamicRef, Ref};
pub(crate) use refusal::refusal;
pub(crate) use required::missing_statement;
pub(crate) use size::{Measure, Size};
pub(crate) use types::{Type, Types};
pub(crate) use unevaluated::Children;

use crate::dialect::ids;
use crate::document::Value;
use crate::kernel::keyword::{Compiled, Compiler, Keyword, KeywordError, Layout, Role, Target};

type Compile = fn(Value<'_>, &mut Compiler<'_, '_>) -> Result<Op, KeywordError>;

/// A built-in keyword's definition.
#[derive(Clone, Copy)]
pub(crate) struct BuiltIn {
    id: &'static str,
    role: Role,
    layout: Layout,
    target: Target,
    compile: Compile,
}

impl BuiltIn {
    const fn assertion(id: &'static str, compile: Compile) -> Self {
        Self {
            id,
            role: Role::Assertion,
            layout: Layout::None,
            target: Target::Nothing,
            compile,
        }
    }

    const fn applicator(
        id: &'static str,
        layout: Layout,
        target: Target,
        compile: Compile,
    ) -> Self {
        Self {
            id,
            role: Role::Applicator,
            layout,
            target,
            compile,
        }
    }

    const fn combinator(
        id: &'static str,
        layout: Layout,
        target: Target,
        compile: Compile,
    ) -> Self {
        Self {
            id,
            role: Role::Combinator,
            layout,
            target,
            compile,
        }
    }
}

impl Keyword for BuiltIn {
    fn id(&self) -> &str {
        self.id
    }

    fn role(&self) -> Role {
        self.role
    }

    fn layout(&self) -> Layout {
        self.layout
    }

    fn target(&self) -> Target {
        self.target
    }

    fn reads_evaluated(&self) -> bool {
        matches!(
            self.id,
            ids::UNEVALUATED_ITEMS | ids::UNEVALUATED_PROPERTIES
        )
    }

    fn compile(
        &self,
        value: Value<'_>,
        compiler: &mut Compiler<'_, '_>,
    ) -> Result<Compiled, KeywordError> {
        (self.compile)(value, compiler).map(Compiled)
    }

    fn help(&self) -> Option<&str> {
        ids::help(self.id)
    }
}

const FAMILIES: [&[BuiltIn]; 17] = [
    annotation::KEYWORDS,
    bounds::KEYWORDS,
    conditional::KEYWORDS,
    contains::KEYWORDS,
    content::KEYWORDS,
    dependencies::KEYWORDS,
    enumeration::KEYWORDS,
    format::KEYWORDS,
    items::KEYWORDS,
    logic::KEYWORDS,
    pattern::KEYWORDS,
    properties::KEYWORDS,
    reference::KEYWORDS,
    required::KEYWORDS,
    size::KEYWORDS,
    types::KEYWORDS,
    unevaluated::KEYWORDS,
];

fn all() -> impl Iterator<Item = BuiltIn> {
    FAMILIES.into_iter().flatten().copied()
}

/// For a keyword that has no effect where it stands.
const IGNORED: Op = Op::Annotation(Annotation::Never);

fn expect_object(value: Value<'_>, expected: &str) -> Result<(), KeywordError> {
    if value.is_object() {
        Ok(())
    } else {
        Err(KeywordError::expected(expected))
    }
}

fn expect_string(value: Value<'_>) -> Result<&str, KeywordError> {
    value
        .as_str()
        .ok_or_else(|| KeywordError::expected("a string"))
}

/// A count too large for `usize` behaves as the largest one.
fn expect_count(value: Value<'_>) -> Result<usize, KeywordError> {
    let number = value
        .as_number()
        .filter(|number| number.is_integer() && *number >= 0.into());
    let count = number.map(|number| {
        number
            .to_i64()
            .and_then(|count| count.try_into().ok())
            .unwrap_or(usize::MAX)
    });
    count.ok_or_else(|| KeywordError::expected("a whole number that is not negative"))
}
