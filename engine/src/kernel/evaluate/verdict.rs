//! Applying a schema when only the verdict matters: by its optimised plan, or tracking what is
//! evaluated.

use super::Context;
use super::mode::{Quiet, Tracking};
use crate::document::Value;
use crate::kernel::keyword::Rule;
use crate::kernel::keywords::Op;
use crate::kernel::schema::{Plan, SchemaId, SchemaNode};

impl Context<'_, Quiet> {
    /// Most applications end here, inlined in their caller, on the value's type alone.
    #[inline(always)]
    pub(super) fn judge(&mut self, schema: SchemaId, instance: Value<'_>) -> bool {
        let plan = &self.state.plans[schema.index()];
        plan.accepts(instance) || !plan.rejects(instance) && self.examine(schema, plan, instance)
    }

    #[inline(never)]
    fn examine(&mut self, schema: SchemaId, plan: &Plan, instance: Value<'_>) -> bool {
        self.state.fuel -= 1;
        // Each arm is a tail call, so this saves no registers.
        if self.state.fuel < 0 {
            self.checkpoint(schema, instance)
        } else if plan.is_simple_for(instance) {
            self.state.program.ops[plan.simple_op as usize].evaluate(instance, self)
        } else {
            self.follow(plan.first_step as usize, instance)
        }
    }

    #[inline(never)]
    fn follow(&mut self, first: usize, instance: Value<'_>) -> bool {
        let program = self.state.program;
        for step in program.steps[first..]
            .iter()
            .filter(|step| step.examines(instance))
        {
            let valid = program.ops[step.op as usize].evaluate(instance, self);
            if !valid || step.is_last_for(instance) {
                return valid;
            }
        }
        true
    }

    /// Like [`Self::judge`] for many values, with the plan looked up once.
    #[inline(always)]
    pub(super) fn judge_all<'d>(
        &mut self,
        schema: SchemaId,
        values: impl Iterator<Item = Value<'d>> + Clone,
    ) -> bool {
        let plan = &self.state.plans[schema.index()];
        values.clone().all(|value| plan.accepts(value)) || self.examine_all(schema, plan, values)
    }

    #[inline(never)]
    fn examine_all<'d>(
        &mut self,
        schema: SchemaId,
        plan: &Plan,
        values: impl Iterator<Item = Value<'d>>,
    ) -> bool {
        // The items of a long array are mostly alike, so their rule is chosen once and inlined.
        match self.state.program.ops.get(plan.simple_op as usize) {
            Some(Op::Members(rule)) => self.examine_all_by(&**rule, schema, plan, values),
            Some(Op::Elements(rule)) => self.examine_all_by(&**rule, schema, plan, values),
            Some(Op::Properties(rule)) => self.examine_all_by(rule, schema, plan, values),
            _ => {
                let mut values = values;
                values.all(|value| self.judge(schema, value))
            }
        }
    }

    #[inline(never)]
    fn examine_all_by<'d>(
        &mut self,
        simple_rule: &impl Rule,
        schema: SchemaId,
        plan: &Plan,
        values: impl Iterator<Item = Value<'d>>,
    ) -> bool {
        for value in values {
            let valid = if plan.is_simple_for(value) && self.state.fuel > 0 {
                self.state.fuel -= 1;
                simple_rule.evaluate(value, self)
            } else {
                self.judge(schema, value)
            };
            if !valid {
                return false;
            }
        }
        true
    }

    pub(super) fn follow_plan(&mut self, schema: SchemaId, instance: Value<'_>) -> bool {
        self.follow(
            self.state.plans[schema.index()].first_step as usize,
            instance,
        )
    }

    pub(super) fn judge_keywords(&mut self, node: &SchemaNode, instance: Value<'_>) -> bool {
        self.state
            .program
            .ops_of(node)
            .iter()
            .all(|op| op.evaluate(instance, self))
    }
}

impl Context<'_, Tracking> {
    pub(super) fn track(&mut self, schema: SchemaId, instance: Value<'_>) -> bool {
        // With no children there is nothing to track.
        if instance.is_empty() {
            return self.as_mode::<Quiet>().judge(schema, instance);
        }
        !self.state.plans[schema.index()].rejects(instance) && self.walk(schema, instance)
    }

    pub(super) fn track_keywords(&mut self, node: &SchemaNode, instance: Value<'_>) -> bool {
        let first_mark = self.state.extra().marks.len();
        let valid = self.state.program.ops_of(node).iter().all(|op| {
            self.state.extra().first_mark = first_mark;
            op.evaluate(instance, self)
        });
        if !valid {
            self.state.extra().marks.truncate(first_mark);
        }
        valid
    }
}
