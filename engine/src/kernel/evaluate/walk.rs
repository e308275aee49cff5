//! Applying one schema: what every mode does alike.

use super::mode::Tracking;
use super::{Context, Mode};
use crate::document::Value;
use crate::kernel::schema::{SchemaId, SchemaNode, describe_loop};

impl<M: Mode> Context<'_, M> {
    /// Applies a schema in a mode that has no plans.
    #[inline(always)]
    pub(super) fn enter(&mut self, schema: SchemaId, instance: Value<'_>) -> bool {
        self.state.fuel -= 1;
        if self.state.fuel < 0 {
            self.checkpoint(schema, instance)
        } else {
            M::run(self, schema, instance)
        }
    }

    /// Evaluates a schema's own keywords, with the bookkeeping that it needs.
    #[inline(always)]
    pub(crate) fn walk(&mut self, id: SchemaId, instance: Value<'_>) -> bool {
        match self.state.program.node(id) {
            node if node.bookkeeping.is_needed() => self.walk_with_bookkeeping(id, node, instance),
            node => !node.is_false && M::keywords(self, node, instance),
        }
    }

    #[inline(never)]
    fn walk_with_bookkeeping(
        &mut self,
        id: SchemaId,
        node: &SchemaNode,
        instance: Value<'_>,
    ) -> bool {
        let extra = self.state.extra();
        let (scopes, loops, marks) = (extra.scope.len(), extra.open_loops.len(), extra.marks.len());
        if node.bookkeeping.may_loop {
            let mut at_this_value = extra
                .open_loops
                .iter()
                .rev()
                .take_while(|&&(_, value)| value == instance.id());
            if at_this_value.any(|&(open, _)| open == id) {
                self.state.stop(describe_loop(self.state.program, id));
                return false;
            }
            extra.open_loops.push((id, instance.id()));
        }
        if node.bookkeeping.opens_scope && !extra.scope.contains(&node.at.resource) {
            extra.scope.push(node.at.resource);
        }
        let starts_tracking = node.bookkeeping.tracks && !self.is_tracking();
        let valid = if starts_tracking && M::QUIET {
            self.as_mode::<Tracking>().track_keywords(node, instance)
        } else {
            self.state.is_tracking |= starts_tracking;
            M::keywords(self, node, instance)
        };
        self.state.is_tracking &= !(starts_tracking && M::OBSERVED);
        let extra = self.state.extra();
        if starts_tracking {
            extra.marks.truncate(marks);
        }
        extra.scope.truncate(scopes);
        extra.open_loops.truncate(loops);
        valid
    }
}
