//! What a dialect knows about a keyword, short of how to evaluate it.

use crate::document::Value;

/// The facts that a keyword states about itself.
#[derive(Clone, Debug)]
pub struct Definition {
    pub(crate) id: String,
    pub(crate) role: Role,
    pub(crate) layout: Layout,
    pub(crate) target: Target,
    pub(crate) help: Option<String>,
    /// Keywords of a schema run in rising rank, and otherwise in source order.
    pub(crate) rank: u8,
    pub(crate) has_plugin: bool,
    /// The place of its code among the engine's implementations.
    pub(crate) implementation: usize,
}

impl Definition {
    /// The URI that identifies the keyword.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// What it does.
    pub fn role(&self) -> Role {
        self.role
    }

    /// Where its value holds schemas.
    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// What its subschemas are applied to.
    pub fn target(&self) -> Target {
        self.target
    }

    /// A sentence for an editor's hover help.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }
}

/// What a keyword does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// Passes or fails by itself, as `minimum` does.
    Assertion,
    /// Fails exactly when one of its subschemas does, as `properties` does. Basic output leaves it
    /// out.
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
    pub fn schemas<'d>(
        self,
        value: Value<'d>,
    ) -> impl DoubleEndedIterator<Item = Value<'d>> + use<'d> {
        let is_collection = match self {
            Self::List | Self::SchemaOrList => value.is_array(),
            Self::Map => value.is_object(),
            Self::None | Self::Schema => false,
        };
        let itself = matches!(self, Self::Schema | Self::SchemaOrList).then_some(value);
        let children = is_collection
            .then(|| value.children())
            .into_iter()
            .flatten();
        itself
            .into_iter()
            .chain(children)
            .filter(|schema| schema.can_be_schema())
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
