//! What a rule can do while it is evaluated.

use std::any::Any;

use smallvec::SmallVec;

use super::mode::{ErasedRule, Quiet};
use super::state::{Mark, State};
use super::{Cancel, Mode};
use crate::diagnostic::{Cause, Diagnostic};
use crate::document::Value;
use crate::kernel::schema::{Program, SchemaId};
use crate::registry::ResourceId;

/// Lets a rule apply subschemas and take part in `unevaluatedProperties` and `unevaluatedItems`.
#[repr(C)]
pub struct Context<'a, M> {
    pub(super) state: State<'a>,
    pub(super) mode: M,
}

impl<'a, M: Mode> Context<'a, M> {
    #[inline]
    pub(super) fn new(
        mode: M,
        program: &'a Program,
        instance: Value<'_>,
        cancel: Option<&'a Cancel>,
    ) -> Self {
        Self {
            state: State::new(program, instance.document().node_count(), cancel),
            mode,
        }
    }

    #[inline(always)]
    pub(super) fn as_mode<N: Mode>(&mut self) -> &mut Context<'a, N> {
        const { assert!(size_of::<N>() == 0 && align_of::<N>() == 1) };
        // SAFETY: both types start with the same `State`, and the other holds nothing else.
        unsafe { &mut *std::ptr::from_mut(self).cast() }
    }

    /// Applies a subschema to the instance itself. If it passes, what it evaluated counts as
    /// evaluated here.
    #[inline(always)]
    pub fn apply(&mut self, schema: SchemaId, instance: Value<'_>) -> bool {
        if M::QUIET {
            self.as_mode::<Quiet>().judge(schema, instance)
        } else {
            self.enter(schema, instance)
        }
    }

    /// Applies a subschema to any value of the instance's document, and keeps nothing of what it
    /// evaluated.
    #[inline(always)]
    pub fn apply_aside(&mut self, schema: SchemaId, value: Value<'_>) -> bool {
        if !M::OBSERVED {
            return self.as_mode::<Quiet>().judge(schema, value);
        }
        let was_tracking = std::mem::take(&mut self.state.is_tracking);
        let valid = self.enter(schema, value);
        self.state.is_tracking = was_tracking;
        valid
    }

    /// Applies a subschema to an item or a property's value, which then counts as evaluated.
    #[inline(always)]
    pub fn apply_to_child(&mut self, schema: SchemaId, child: Value<'_>) -> bool {
        self.mark_evaluated(child);
        self.apply_aside(schema, child)
    }

    /// [`Self::apply_to_child`] for each of many children.
    #[inline(always)]
    pub(crate) fn apply_to_children<'d>(
        &mut self,
        schema: SchemaId,
        children: impl Iterator<Item = Value<'d>> + Clone,
    ) -> bool {
        if M::QUIET {
            self.as_mode::<Quiet>().judge_all(schema, children)
        } else {
            self.all(children, |context, child| {
                context.apply_to_child(schema, child)
            })
        }
    }

    /// Counts an item or a property's value as evaluated.
    #[inline(always)]
    pub fn mark_evaluated(&mut self, child: Value<'_>) {
        if self.is_tracking() {
            self.state.extra().marks.push(Mark {
                child: child.id(),
                is_lost: false,
            });
        }
    }

    /// Which children of the instance have been evaluated. Only for keywords that say they
    /// [read this](crate::keyword::Keyword::reads_evaluated).
    pub fn evaluated<'d>(&mut self, instance: Value<'d>) -> Evaluated<'d> {
        let mut bits = SmallVec::from_elem(0, instance.len().div_ceil(64));
        let extra = self.state.extra();
        for mark in extra
            .marks
            .iter()
            .skip(extra.first_mark)
            .filter(|mark| !mark.is_lost)
        {
            let index = instance.index_of(mark.child);
            if let Some(word) = bits.get_mut(index / 64) {
                *word |= 1 << (index % 64);
            }
        }
        Evaluated { instance, bits }
    }

    /// Whether every check passes. It stops at the first failure unless plugins are watching.
    #[inline(always)]
    pub fn all<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut check: impl FnMut(&mut Self, T) -> bool,
    ) -> bool {
        let mut valid = true;
        for item in items {
            if !check(self, item) {
                if !M::OBSERVED {
                    return false;
                }
                valid = false;
            }
        }
        valid
    }

    /// How many checks pass. It stops at `enough` unless plugins or `unevaluated*` need the rest.
    #[inline(always)]
    pub fn count<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        enough: usize,
        mut check: impl FnMut(&mut Self, T) -> bool,
    ) -> usize {
        let mut count = 0;
        for item in items {
            if M::QUIET && count >= enough {
                break;
            }
            count += usize::from(check(self, item));
        }
        count
    }

    /// The plugin that a keyword of this schema [carries](crate::keyword::Keyword::plugin).
    pub fn plugin<P: Any>(&mut self) -> Option<&mut P> {
        self.state
            .extra()
            .keyword_plugins
            .iter_mut()
            .find_map(|plugin| (&mut **plugin as &mut dyn Any).downcast_mut())
    }

    /// Ends the evaluation with an error instead of a verdict, because a limit was reached.
    pub fn stop(&mut self, message: impl Into<String>) {
        self.state.stop(Diagnostic::error(Cause::Limit, message));
    }

    /// Whether plugins are watching, and so may ask for annotations.
    #[cfg(feature = "scripts")]
    pub(crate) fn is_observed(&self) -> bool {
        M::OBSERVED
    }

    pub(crate) fn stop_with(&mut self, reason: Diagnostic) {
        self.state.stop(reason);
    }

    #[inline(always)]
    pub(super) fn is_tracking(&mut self) -> bool {
        if M::OBSERVED {
            self.state.is_tracking
        } else {
            !M::QUIET
        }
    }

    #[inline(always)]
    pub(crate) fn carry(&mut self) -> &mut usize {
        &mut self.state.carry
    }

    pub(crate) fn dynamic_scope(&mut self) -> &[ResourceId] {
        &self.state.extra().scope
    }

    pub(crate) fn call(&mut self, rule: &dyn ErasedRule, instance: Value<'_>) -> bool {
        M::call(self, rule, instance)
    }
}

/// The children of one instance that count as evaluated.
#[derive(Debug)]
pub struct Evaluated<'d> {
    instance: Value<'d>,
    bits: SmallVec<[u64; 2]>,
}

impl Evaluated<'_> {
    /// Whether this item or property value is among them.
    #[inline]
    pub fn contains(&self, child: Value<'_>) -> bool {
        let index = self.instance.index_of(child.id());
        self.bits
            .get(index / 64)
            .is_some_and(|word| word >> (index % 64) & 1 == 1)
    }
}
