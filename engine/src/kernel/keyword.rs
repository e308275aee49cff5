//! The one interface that every keyword goes through, built in or not.
//!
//! A [`Keyword`] says what shape its value has and compiles it to a [`Rule`], which judges
//! instances. `examples/implication.rs` defines one, with its vocabulary and dialect.

use std::any::Any;

pub use crate::dialect::definition::{Definition, Layout, Role, Target};
use crate::document::{Json, Value};
pub use crate::kernel::compile::{Compiler, KeywordError};
use crate::kernel::evaluate::Plugin;
pub use crate::kernel::evaluate::{Context, Evaluated, Mode};
use crate::kernel::keywords::{CustomRule, Op};
use crate::kernel::schema::SchemaKeyword;

/// The code of a keyword. Vocabularies give it its names.
pub trait Keyword: Send + Sync + 'static {
    /// The URI that identifies the keyword, in a domain that its author owns.
    fn id(&self) -> &str;

    /// What the keyword does, which decides how output and coverage treat it.
    fn role(&self) -> Role {
        Role::Assertion
    }

    /// Where its value holds schemas, so that their identifiers and anchors are found.
    fn layout(&self) -> Layout {
        Layout::None
    }

    /// What its subschemas are applied to.
    fn target(&self) -> Target {
        Target::Instance
    }

    /// Whether its rule calls [`Context::evaluated`], and so must run after its neighbours.
    fn reads_evaluated(&self) -> bool {
        false
    }

    /// Prepares one occurrence of the keyword.
    fn compile(
        &self,
        value: Value<'_>,
        compiler: &mut Compiler<'_, '_>,
    ) -> Result<Compiled, KeywordError>;

    /// A plugin that runs in each evaluation of a schema that uses the keyword. Its rule finds it
    /// through [`Context::plugin`].
    fn plugin(&self) -> Option<Box<dyn KeywordPlugin>> {
        None
    }

    /// A sentence for an editor's hover help.
    fn help(&self) -> Option<&str> {
        None
    }
}

/// A [`Plugin`] that a keyword can carry: any that borrows nothing.
pub trait KeywordPlugin: Plugin + Any {}

impl<P: Plugin + Any> KeywordPlugin for P {}

/// A compiled keyword: judges instances, and explains or annotates on request.
pub trait Rule: Send + Sync + 'static {
    /// Whether the instance passes. This is the keyword's whole meaning, for verdicts and plugins
    /// alike.
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool;

    /// Why the instance failed, for people. It is called only when a message is shown.
    fn message(&self, site: Site<'_>) -> String {
        format!(
            "{} does not satisfy {}",
            crate::wording::subject(site.instance),
            site.keyword.name()
        )
    }

    /// Whether the keyword gives an annotation when this instance passes.
    fn annotates(&self, _instance: Value<'_>) -> bool {
        false
    }

    /// That annotation, which is the keyword's own value unless this is overridden.
    fn annotation(&self, site: Site<'_>) -> Json {
        site.keyword.value().into()
    }
}

/// A keyword and the value it was applied to.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Site<'a> {
    /// The keyword.
    pub keyword: SchemaKeyword<'a>,
    /// The value.
    pub instance: Value<'a>,
}

/// What [`Keyword::compile`] returns.
pub struct Compiled(pub(crate) Op);

impl Compiled {
    /// A keyword that is evaluated by this rule.
    pub fn rule(rule: impl Rule) -> Self {
        Self(Op::Custom(CustomRule::new(rule)))
    }

    /// A keyword that always passes, with its value as the annotation.
    pub fn annotation() -> Self {
        Self(Op::Annotation(crate::kernel::keywords::Annotation::Always))
    }

    /// A keyword that has no effect.
    pub fn nothing() -> Self {
        Self(Op::Annotation(crate::kernel::keywords::Annotation::Never))
    }
}
