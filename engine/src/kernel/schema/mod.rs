//! A compiled schema, and cursors on its subschemas and keywords.

mod applicable;
mod discriminator;
mod keyword;
mod loops;
mod plan;
mod program;
mod spelling;
mod subschema;

use std::fmt;
use std::sync::Arc;

pub(crate) use discriminator::Discriminator;
pub use keyword::SchemaKeyword;
pub(crate) use loops::{describe_loop, in_place_order, mark_cycles, possible_loops};
pub(crate) use plan::{Plan, Step};
pub(crate) use program::{Bookkeeping, KeywordNode, Program, Reference, SchemaNode};
pub use program::{KeywordId, SchemaId};
pub(crate) use spelling::Uris;
pub use subschema::Subschema;

use crate::diagnostic::{Diagnostic, Error};
use crate::document::Value;
use crate::kernel::evaluate::Evaluation;
use crate::options::Direction;
use crate::source::Source;

/// A schema that is ready to judge any number of instances, from any number of threads. Clones
/// share it.
#[derive(Clone)]
pub struct Schema(pub(crate) Arc<Program>);

impl Schema {
    /// The verdict, by the fastest path.
    ///
    /// # Errors
    /// An evaluation that meets a reference loop or a limit has no verdict.
    #[inline]
    pub fn is_valid<'d>(&self, instance: impl Into<Value<'d>>) -> Result<bool, Error> {
        self.root().is_valid(instance.into())
    }

    /// An evaluation that plugins can watch and another thread can cancel.
    pub fn evaluation<'a>(&'a self, instance: impl Into<Value<'a>>) -> Evaluation<'a> {
        Evaluation::new(self.root(), instance.into())
    }

    /// The schema that evaluation starts at.
    #[inline]
    pub fn root(&self) -> Subschema<'_> {
        self.subschema(SchemaId::ROOT)
    }

    /// The subschema with this identity, which must come from this schema.
    #[inline]
    pub fn subschema(&self, id: SchemaId) -> Subschema<'_> {
        Subschema {
            program: &self.0,
            id,
        }
    }

    /// The keyword with this identity, which must come from this schema.
    pub fn keyword(&self, id: KeywordId) -> SchemaKeyword<'_> {
        SchemaKeyword {
            program: &self.0,
            id,
        }
    }

    /// Every compiled subschema, through references too. [`Options::reach`](crate::Options::reach)
    /// says which.
    pub fn subschemas(&self) -> impl ExactSizeIterator<Item = Subschema<'_>> {
        (0..self.0.nodes.len() as u32).map(|index| self.subschema(SchemaId(index)))
    }

    /// Every keyword of every compiled subschema.
    pub fn keywords(&self) -> impl ExactSizeIterator<Item = SchemaKeyword<'_>> {
        (0..self.0.keywords.len() as u32).map(|index| self.keyword(KeywordId(index)))
    }

    /// The subschema that was compiled from a value of one of the [`Self::sources`].
    pub fn subschema_at(&self, value: Value<'_>) -> Option<Subschema<'_>> {
        self.0.compiled_from(value).map(|id| self.subschema(id))
    }

    /// Every document that was loaded, the entry's first.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.0.sources.indexed.iter().map(|indexed| &indexed.source)
    }

    /// The way that it takes instances to travel.
    pub fn direction(&self) -> Option<Direction> {
        self.0.options.direction
    }

    /// What was odd about the sources, but did not stop compilation.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// The reference loops that no instance which reaches them can leave.
    pub fn loops(&self) -> Vec<Diagnostic> {
        loops::certain_loops(&self.0)
    }

    /// Whether both are clones of one compilation, so that their identities mean the same.
    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_tuple("Schema")
            .field(&self.root().location())
            .finish()
    }
}
