//! Applying a schema that is known to fail, for one plugin that wants only the way to each error.
//!
//! The plugin is shown no schema that passes, and nothing inside a combinator such as `anyOf`.

use super::mode::{Blaming, Quiet};
use super::{Context, Outcome, Plugin};
use crate::document::Value;
use crate::kernel::keyword::Role;
use crate::kernel::schema::{KeywordId, SchemaId, SchemaKeyword, SchemaNode, Subschema};

impl<P: Plugin + 'static> Context<'_, Blaming<P>> {
    #[inline(always)]
    pub(super) fn blame(&mut self, schema: SchemaId, instance: Value<'_>) -> bool {
        self.as_mode::<Quiet>().judge(schema, instance) || self.show_failure(schema, instance)
    }

    #[inline(never)]
    pub(super) fn show_failure(&mut self, id: SchemaId, instance: Value<'_>) -> bool {
        let program = self.state.program;
        let schema = Subschema { program, id };
        self.mode.0.before_schema(schema, instance);
        let valid = !self.was_shown_failing(id, instance) && self.walk(id, instance);
        self.mode.0.after_schema(schema, instance, valid);
        valid
    }

    #[inline(always)]
    pub(super) fn blame_keywords(&mut self, node: &SchemaNode, instance: Value<'_>) -> bool {
        let program = self.state.program;
        let mut are_all_valid = true;
        for id in node.keywords.clone().map(KeywordId) {
            let keyword = SchemaKeyword { program, id };
            let valid = match keyword.role() {
                Role::Applicator => {
                    self.mode.0.before_keyword(keyword, instance);
                    keyword.op().evaluate(instance, self)
                }
                role if role.judges() => {
                    if keyword.op().evaluate(instance, self.as_mode::<Quiet>()) {
                        continue;
                    }
                    self.mode.0.before_keyword(keyword, instance);
                    false
                }
                _ => continue,
            };
            let outcome = Outcome {
                valid,
                carry: self.state.carry,
                marks: &[],
            };
            self.mode.0.after_keyword(keyword, instance, outcome);
            are_all_valid &= valid;
        }
        are_all_valid
    }
}
