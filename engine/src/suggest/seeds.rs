//! The given instances that new ones start from.

use super::route::Hop;
use crate::document::Value;
use crate::kernel::evaluate::Plugin;
use crate::kernel::schema::{Schema, SchemaId, Subschema};

/// A larger instance would not make a readable test.
const MAX_BYTES: usize = 32 << 10;

/// For each subschema, the smallest valid instance in which it passes.
pub(super) struct Seeds<'d>(Vec<Option<Value<'d>>>);

/// Lists the subschemas that pass in one evaluation.
#[derive(Default)]
pub(super) struct Passed(foldhash::HashSet<SchemaId>);

impl Plugin for Passed {
    fn after_schema(&mut self, schema: Subschema<'_>, _: Value<'_>, valid: bool) {
        if valid {
            self.0.insert(schema.id());
        }
    }
}

impl<'d> Seeds<'d> {
    pub(super) fn new(schema: &Schema) -> Self {
        Self(vec![None; schema.subschemas().len()])
    }

    pub(super) fn add(&mut self, instance: Value<'d>, passed: Passed) {
        let size = |value: Value<'_>| value.span().range().len();
        if size(instance) > MAX_BYTES {
            return;
        }
        for id in passed.0 {
            let known = &mut self.0[id.index()];
            if known.is_none_or(|known| size(instance) < size(known)) {
                *known = Some(instance);
            }
        }
    }

    /// The one that gets furthest along a route.
    pub(super) fn for_route(&self, route: &[Hop<'_>]) -> Option<Value<'d>> {
        route
            .iter()
            .rev()
            .map(|hop| hop.child)
            .chain([SchemaId::ROOT])
            .find_map(|id| self.0[id.index()])
    }
}
