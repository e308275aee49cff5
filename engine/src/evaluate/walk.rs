//! Applying one schema: by its optimised plan, or keyword by keyword.

use super::context::{Observed, Quiet, Tracking};
use super::state::Extra;
use super::{Context, Interest, Mode, Outcome};
use crate::compile::describe_loop;
use crate::document::Value;
use crate::keyword::Role;
use crate::keywords::Op;
use crate::optimise::Plan;
use crate::schema::{KeywordId, SchemaId, SchemaKeyword, SchemaNode, Subschema};

impl Context<'_, Quiet> {
    /// Most applications end here, inlined in their caller, on the value's type alone.
    #[inline(always)]
    pub(super) fn judge(&mut self, schema: SchemaId, instance: Value<'_>) -> bool {
        let plan = &self.state.plans[schema.index()];
        let bit = instance.tag().bit();
        plan.accepted & bit != 0 || plan.rejected & bit == 0 && self.examine(schema, plan, instance)
    }

    #[inline(never)]
    fn examine(&mut self, schema: SchemaId, plan: &Plan, instance: Value<'_>) -> bool {
        self.state.fuel -= 1;
        // Each arm is a tail call, so this saves no registers. A lone step examines whatever the plan leaves open.
        match plan.only_op {
            _ if self.state.fuel < 0 => self.checkpoint(schema, instance),
            Some(op) => self.state.program.ops[op as usize].evaluate_apart(instance, self),
            None => self.follow(plan, instance),
        }
    }

    /// Like [`Self::judge`] for many values, with the plan looked up once.
    #[inline(always)]
    pub(super) fn judge_all<'d>(&mut self, schema: SchemaId, mut values: impl Iterator<Item = Value<'d>>) -> bool {
        let plan = &self.state.plans[schema.index()];
        let (accepted, rejected) = (plan.accepted, plan.rejected);
        values.all(|value| {
            let bit = value.tag().bit();
            accepted & bit != 0 || rejected & bit == 0 && self.examine(schema, plan, value)
        })
    }

    #[inline(never)]
    fn follow(&mut self, plan: &Plan, instance: Value<'_>) -> bool {
        let program = self.state.program;
        let bit = instance.tag().bit();
        for step in &program.steps[plan.steps()] {
            if step.examined & bit != 0 && !program.ops[step.op as usize].evaluate(instance, self) {
                return false;
            }
        }
        true
    }
}

impl Context<'_, Observed> {
    fn observe(&mut self, id: SchemaId, instance: Value<'_>) -> bool {
        let schema = Subschema { program: self.state.program, id };
        self.state.notify(|plugin, _| plugin.before_schema(schema, instance));
        let was_trying = self.state.extra().is_trying;
        let valid = self.unseen_verdict(id, instance).unwrap_or_else(|| self.walk(id, instance));
        self.state.extra().is_trying = was_trying;
        self.state.notify(|plugin, _| plugin.after_schema(schema, instance, valid));
        valid
    }

    /// The verdict, if no plugin wants to see how it comes about.
    #[inline]
    fn unseen_verdict(&mut self, schema: SchemaId, instance: Value<'_>) -> Option<bool> {
        let &mut Extra { interest, is_trying, is_tracking, .. } = self.state.extra();
        match interest {
            Interest::Everything => None,
            Interest::Successes => (is_trying && !self.as_mode::<Quiet>().judge(schema, instance)).then_some(false),
            Interest::Failures if is_tracking && self.as_mode::<Tracking>().enter(schema, instance) => Some(true),
            Interest::Failures if !is_tracking && self.as_mode::<Quiet>().judge(schema, instance) => Some(true),
            Interest::Failures => self.was_shown_failing(schema, instance).then_some(false),
        }
    }
}

impl<M: Mode> Context<'_, M> {
    /// Applies a schema in a mode that has no plans.
    pub(super) fn enter(&mut self, schema: SchemaId, instance: Value<'_>) -> bool {
        self.state.fuel -= 1;
        if self.state.fuel < 0 { self.checkpoint(schema, instance) } else { self.run(schema, instance) }
    }

    /// Applies a schema whose fuel has been paid.
    pub(super) fn run(&mut self, schema: SchemaId, instance: Value<'_>) -> bool {
        let plan = &self.state.plans[schema.index()];
        if M::OBSERVED {
            self.as_mode::<Observed>().observe(schema, instance)
        } else if M::QUIET {
            self.as_mode::<Quiet>().follow(plan, instance)
        } else if instance.is_empty() {
            // With no children there is nothing to track.
            self.as_mode::<Quiet>().judge(schema, instance)
        } else {
            plan.rejected & instance.tag().bit() == 0 && self.walk(schema, instance)
        }
    }

    /// Evaluates a schema's own keywords, with the bookkeeping that it needs.
    pub(crate) fn walk(&mut self, id: SchemaId, instance: Value<'_>) -> bool {
        let node = self.state.program.node(id);
        if !node.care.is_needed() {
            return !node.is_false && self.keywords(node, instance);
        }
        let extra = self.state.extra();
        let (scopes, loops, marks) = (extra.scope.len(), extra.open_loops.len(), extra.marks.len());
        if node.care.may_loop {
            let mut at_this_value = extra.open_loops.iter().rev().take_while(|&&(_, value)| value == instance.id());
            if at_this_value.any(|&(open, _)| open == id) {
                self.state.stop(describe_loop(self.state.program, id));
                return false;
            }
            extra.open_loops.push((id, instance.id()));
        }
        if node.care.opens_scope && !extra.scope.contains(&node.at.resource) {
            extra.scope.push(node.at.resource);
        }
        let starts_tracking = node.care.tracks && !self.is_tracking();
        let valid = if starts_tracking && M::QUIET {
            self.as_mode::<Tracking>().keywords(node, instance)
        } else {
            self.state.extra().is_tracking |= starts_tracking;
            self.keywords(node, instance)
        };
        let extra = self.state.extra();
        if starts_tracking {
            extra.marks.truncate(marks);
            extra.is_tracking &= !M::OBSERVED;
        }
        extra.scope.truncate(scopes);
        extra.open_loops.truncate(loops);
        valid
    }

    fn keywords(&mut self, node: &SchemaNode, instance: Value<'_>) -> bool {
        let program = self.state.program;
        let is_tracking = self.is_tracking();
        let first_mark = if M::QUIET { 0 } else { self.state.extra().marks.len() };
        let valid = self.all(node.keywords.clone(), |context, index| {
            let keyword = SchemaKeyword { program, id: KeywordId(index) };
            if !M::QUIET {
                context.state.extra().first_mark = first_mark;
            }
            match M::OBSERVED {
                true => context.observe_keyword(keyword, instance, first_mark),
                false => matches!(keyword.op(), Op::Annotation(_)) || keyword.op().evaluate_apart(instance, context),
            }
        });
        if is_tracking && !valid {
            let marks = &mut self.state.extra().marks;
            match M::OBSERVED {
                true => marks[first_mark..].iter_mut().for_each(|mark| mark.is_lost = true),
                false => marks.truncate(first_mark),
            }
        }
        valid
    }

    #[inline]
    fn observe_keyword(&mut self, keyword: SchemaKeyword<'_>, instance: Value<'_>, first_mark: usize) -> bool {
        if keyword.op().is_passed_over(self.state.carry) {
            return true;
        }
        if let Op::Annotation(_) = keyword.op() {
            self.state.notify(|plugin, _| plugin.before_keyword(keyword, instance));
            self.state.notify(|plugin, marks| plugin.after_keyword(keyword, instance, Outcome { valid: true, marks }));
            return true;
        }
        let is_custom = matches!(keyword.op(), Op::Custom(_));
        let skips_assertions = self.state.extra().skips_assertions;
        if skips_assertions && !is_custom && keyword.node().edges.is_empty() && !keyword.annotates(instance) {
            return true;
        }
        self.state.notify(|plugin, _| plugin.before_keyword(keyword, instance));
        let extra = self.state.extra();
        extra.is_trying = keyword.role() == Role::Combinator || skips_assertions && is_custom;
        let own_marks = extra.marks.len();
        let valid = keyword.op().evaluate_apart(instance, self);
        let extra = self.state.extra();
        extra.first_mark = first_mark;
        // A failed branch of a keyword that passed is no failure that anything follows from.
        if valid && extra.marks.len() > own_marks {
            extra.marks.extract_if(own_marks.., |mark| mark.is_lost).for_each(drop);
        }
        self.state.notify(|plugin, marks| plugin.after_keyword(keyword, instance, Outcome { valid, marks }));
        valid
    }
}
