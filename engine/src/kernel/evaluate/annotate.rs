//! Applying a schema that is known to pass, for one plugin that wants only what gives annotations.

use super::mode::{Annotating, Quiet};
use super::{Context, Outcome, Plugin};
use crate::document::Value;
use crate::kernel::keyword::Role;
use crate::kernel::keywords::Op;
use crate::kernel::schema::{KeywordId, SchemaId, SchemaKeyword, SchemaNode, Subschema};

impl<P: Plugin + 'static> Context<'_, Annotating<P>> {
    #[inline(always)]
    pub(super) fn annotate(&mut self, schema: SchemaId, instance: Value<'_>) -> bool {
        // Only an alternative can fail.
        (!self.state.is_trying || self.as_mode::<Quiet>().judge(schema, instance))
            && self.show(schema, instance)
    }

    #[inline(never)]
    fn show(&mut self, id: SchemaId, instance: Value<'_>) -> bool {
        let (schema, was_trying) = (
            Subschema {
                program: self.state.program,
                id,
            },
            self.state.is_trying,
        );
        self.mode.0.before_schema(schema, instance);
        let valid = self.walk(id, instance);
        self.mode.0.after_schema(schema, instance, valid);
        self.state.is_trying = was_trying;
        valid
    }

    #[inline(always)]
    pub(super) fn annotate_keywords(&mut self, node: &SchemaNode, instance: Value<'_>) -> bool {
        let (program, bit) = (self.state.program, instance.tag().bit());
        let first_mark = self
            .state
            .extra
            .as_ref()
            .map_or(0, |extra| extra.marks.len());
        for keyword in node.keywords.clone().map(|index| SchemaKeyword {
            program,
            id: KeywordId(index),
        }) {
            if keyword.node().annotated & bit == 0 {
                continue;
            }
            self.mode.0.before_keyword(keyword, instance);
            if !matches!(keyword.op(), Op::Annotation(_)) {
                self.state.is_trying = keyword.role() == Role::Combinator;
                if self.state.is_tracking {
                    self.state.extra().first_mark = first_mark;
                }
                keyword.op().evaluate(instance, self);
            }
            self.mode.0.after_keyword(
                keyword,
                instance,
                Outcome {
                    valid: true,
                    carry: self.state.carry,
                    marks: &[],
                },
            );
        }
        true
    }
}
