//! Applying a schema keyword by keyword while plugins watch.

use super::mode::{Observed, Quiet, Tracking};
use super::state::State;
use super::{Context, Interest, Outcome};
use crate::document::Value;
use crate::kernel::keyword::Role;
use crate::kernel::schema::{KeywordId, SchemaId, SchemaKeyword, SchemaNode, Subschema};

impl Context<'_, Observed> {
    pub(super) fn observe(&mut self, id: SchemaId, instance: Value<'_>) -> bool {
        let schema = Subschema {
            program: self.state.program,
            id,
        };
        self.state
            .notify(|plugin, _| plugin.before_schema(schema, instance));
        let was_trying = self.state.is_trying;
        let valid = self
            .unseen_verdict(id, instance)
            .unwrap_or_else(|| self.walk(id, instance));
        self.state.is_trying = was_trying;
        self.state
            .notify(|plugin, _| plugin.after_schema(schema, instance, valid));
        valid
    }

    /// The verdict, if no plugin wants to see how it comes about.
    #[inline]
    fn unseen_verdict(&mut self, schema: SchemaId, instance: Value<'_>) -> Option<bool> {
        let State {
            is_trying,
            is_tracking,
            ..
        } = self.state;
        let interest = self.state.extra().interest;
        match interest {
            Interest::Everything => self.is_skipped(schema, instance).then_some(true),
            Interest::Successes => {
                (is_trying && !self.as_mode::<Quiet>().judge(schema, instance)).then_some(false)
            }
            Interest::Failures
                if is_tracking && self.as_mode::<Tracking>().enter(schema, instance) =>
            {
                Some(true)
            }
            Interest::Failures
                if !is_tracking && self.as_mode::<Quiet>().judge(schema, instance) =>
            {
                Some(true)
            }
            Interest::Failures => self.was_shown_failing(schema, instance).then_some(false),
        }
    }

    /// `false` forbids a property or an item whatever its value, so it still applies.
    #[inline]
    fn is_skipped(&mut self, schema: SchemaId, instance: Value<'_>) -> bool {
        let program = self.state.program;
        self.state.extra().skips_tagged_values
            && !program.node(schema).is_false
            && instance
                .dropped_tag()
                .is_some_and(|tag| program.options.skips_tag(tag))
    }

    pub(super) fn observe_keywords(&mut self, node: &SchemaNode, instance: Value<'_>) -> bool {
        let (program, first_mark) = (self.state.program, self.state.extra().marks.len());
        let valid = self.all(node.keywords.clone(), |context, index| {
            let keyword = SchemaKeyword {
                program,
                id: KeywordId(index),
            };
            keyword.op().is_passed_over(context.state.carry)
                || context.observe_keyword(keyword, instance, first_mark)
        });
        if self.state.is_tracking && !valid {
            for mark in self.state.extra().marks[first_mark..].iter_mut() {
                mark.is_lost = true;
            }
        }
        valid
    }

    #[inline]
    fn observe_keyword(
        &mut self,
        keyword: SchemaKeyword<'_>,
        instance: Value<'_>,
        first_mark: usize,
    ) -> bool {
        self.state.extra().first_mark = first_mark;
        self.state
            .notify(|plugin, _| plugin.before_keyword(keyword, instance));
        self.state.is_trying = keyword.role() == Role::Combinator;
        let own_marks = self.state.extra().marks.len();
        let valid = keyword.op().evaluate(instance, self);
        let extra = self.state.extra();
        extra.first_mark = first_mark;
        // A failed branch of a keyword that passed is no failure that anything follows from.
        if valid && extra.marks.len() > own_marks {
            extra
                .marks
                .extract_if(own_marks.., |mark| mark.is_lost)
                .for_each(drop);
        }
        let carry = self.state.carry;
        self.state.notify(|plugin, marks| {
            plugin.after_keyword(
                keyword,
                instance,
                Outcome {
                    valid,
                    carry,
                    marks,
                },
            )
        });
        valid
    }
}
