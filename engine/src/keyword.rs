//! The one interface that every keyword goes through, built in or not.
//!
//! A [`Keyword`] says what shape its value has and compiles it to a [`Rule`], which judges instances.
//! `examples/implication.rs` defines one, with its vocabulary and dialect.

use std::any::Any;

pub use crate::compile::{Compiler, KeywordError};
use crate::document::{Json, Value};
use crate::evaluate::Plugin;
pub use crate::evaluate::{Context, Evaluated, Mode};
use crate::keywords::{CustomRule, Op};
use crate::schema::SchemaKeyword;

/// The definition of a keyword. Vocabularies give it its names.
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
    fn compile(&self, value: Value<'_>, compiler: &mut Compiler<'_, '_>) -> Result<Compiled, KeywordError>;

    /// A plugin that runs in each evaluation of a schema that uses the keyword. Its rule finds it through
    /// [`Context::plugin`].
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

/// What a keyword does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// Passes or fails by itself, as `minimum` does.
    Assertion,
    /// Fails exactly when one of its subschemas does, as `properties` does. Basic output leaves it out.
    Applicator,
    /// Applies subschemas and judges their results, as `oneOf` does.
    Combinator,
    /// Never fails, and says something about the instance, as `title` does.
    Annotation,
    /// Has no effect on an instance, as `$id` and `$defs` have none.
    Structure,
}

impl Role {
    /// Whether keywords of this role take part in the verdict.
    pub fn judges(self) -> bool {
        matches!(self, Self::Assertion | Self::Applicator | Self::Combinator)
    }
}

/// Where a keyword's value holds schemas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Nowhere.
    None,
    /// The value is a schema.
    Schema,
    /// The value is an array of schemas.
    List,
    /// The value is an object of schemas.
    Map,
    /// The value is a schema or an array of schemas.
    SchemaOrList,
}

impl Layout {
    /// The schemas in a keyword's value.
    pub fn schemas<'d>(self, value: Value<'d>) -> impl DoubleEndedIterator<Item = Value<'d>> + use<'d> {
        let is_collection = match self {
            Self::List | Self::SchemaOrList => value.is_array(),
            Self::Map => value.is_object(),
            Self::None | Self::Schema => false,
        };
        let itself = Some(value).filter(|_| matches!(self, Self::Schema | Self::SchemaOrList));
        let children = is_collection.then(|| value.children()).into_iter().flatten();
        itself.into_iter().chain(children).filter(|schema| schema.is_object() || schema.as_bool().is_some())
    }
}

/// What a keyword applies its subschemas to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// The instance itself, as `allOf` does.
    Instance,
    /// Its items, properties or property names, as `items` does.
    Children,
    /// Nothing: they are kept for references, as in `$defs`.
    Nothing,
}

/// A compiled keyword: judges instances, and explains or annotates on request.
pub trait Rule: Send + Sync + 'static {
    /// Whether the instance passes. This is the keyword's whole meaning, for verdicts and plugins alike.
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool;

    /// Why the instance failed, for people. It is called only when a message is shown.
    fn message(&self, site: Site<'_>) -> String {
        format!("{} does not satisfy {}", crate::wording::subject(site.instance), site.keyword.name())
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
        Self(Op::Annotation(crate::keywords::Annotation::Always))
    }

    /// A keyword that has no effect.
    pub fn nothing() -> Self {
        Self(Op::Annotation(crate::keywords::Annotation::Never))
    }
}
