//! `properties`, `patternProperties`, `additionalProperties` and `required` in one pass over an
//! object.

use std::sync::Arc;

use super::Company;
use crate::document::{KeyTable, Member, Value};
use crate::kernel::keyword::{Context, Mode, Rule};
use crate::kernel::keywords::{Op, Types, matches};
use crate::kernel::schema::{Program, SchemaId};
use crate::pattern::Pattern;

/// Where a schema is one of several for a value, this many required names are sought before the
/// pass. An alternative then fails sooner, and the `properties` of an `allOf` can be merged.
const FEW_REQUIRED: usize = 2;

pub(crate) struct Members {
    named: Option<Arc<KeyTable<SchemaId>>>,
    patterns: Box<[(Arc<Pattern>, SchemaId)]>,
    additional: Option<SchemaId>,
    /// For each entry of `named`, whether it is required. Empty if `required` runs by itself.
    is_required: Box<[bool]>,
    required_count: usize,
}

impl Members {
    /// `None` if one pass would do no more than a single keyword does already.
    pub(super) fn fuse(program: &Program, id: SchemaId, company: Company) -> Option<Self> {
        let mut members = Self {
            named: None,
            patterns: Box::default(),
            additional: None,
            is_required: Box::default(),
            required_count: 0,
        };
        let mut required = None;
        // A dialect could give one keyword two names; such a schema is left as it is.
        let mut is_repeated = false;
        for op in &program.ops[program.keyword_range(id)] {
            is_repeated |= match op {
                Op::Properties(rule) => members.named.replace(rule.0.clone()).is_some(),
                Op::PatternProperties(rule) => {
                    !std::mem::replace(&mut members.patterns, rule.0.clone()).is_empty()
                }
                Op::AdditionalProperties(rule) => members.additional.replace(rule.schema).is_some(),
                Op::Required(rule) => required.replace(&rule.0).is_some(),
                _ => false,
            };
        }
        members
            .additional
            .take_if(|schema| program.plans[schema.index()].accepted == Types::ALL);
        if let (Some(named), Some(required)) = (
            &members.named,
            required.filter(|names| company == Company::Alone || names.len() > FEW_REQUIRED),
        ) {
            let entries = required.iter().map(|key| named.find_name(key.name()));
            if let Some(entries) = entries.collect::<Option<Vec<_>>>() {
                let mut is_required = vec![false; named.entries().len()];
                for (index, _) in entries {
                    is_required[index] = true;
                }
                members.required_count = is_required.iter().filter(|&&flag| flag).count();
                members.is_required = is_required.into();
            }
        }
        let is_useful = members.additional.is_some()
            || members.required_count > 0
            || !members.patterns.is_empty() && members.named.is_some();
        (is_useful && !is_repeated).then_some(members)
    }

    pub(super) fn covers(&self, op: &Op) -> bool {
        matches!(
            op,
            Op::Properties(_) | Op::PatternProperties(_) | Op::AdditionalProperties(_)
        ) || matches!(op, Op::Required(_)) && self.required_count > 0
    }
}

/// Gives `additionalProperties` the table of the `properties` beside it, for when they run apart.
pub(super) fn share_names(program: &mut Program, id: SchemaId) {
    let range = program.keyword_range(id);
    let ops = &mut program.ops[range];
    let is_additional = |op: &Op| matches!(op, Op::AdditionalProperties(_));
    let Some(additional) = ops.iter().position(is_additional) else {
        return;
    };
    let table = ops.iter().find_map(|op| match op {
        Op::Properties(rule) => Some(rule.0.clone()),
        _ => None,
    });
    if let (Some(table), Op::AdditionalProperties(rule)) = (table, &mut ops[additional]) {
        // A dialect could give `properties` two names, and then this may be the other's.
        let own = table.entries().iter().map(|(key, _)| key.name());
        if rule.names().eq(own) {
            rule.table = Some(table);
        }
    }
}

impl Rule for Members {
    #[inline(always)]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        match (&self.named, self.additional) {
            _ if !self.patterns.is_empty() => self.in_general(instance, context),
            (Some(named), _) => self.by_name(named, instance, context),
            (None, Some(schema)) => {
                context.apply_to_children(schema, instance.members().map(Member::value))
            }
            (None, None) => true,
        }
    }
}

impl Members {
    /// [`Self::in_general`] where there are no patterns.
    #[inline(always)]
    fn by_name<M: Mode>(
        &self,
        named: &KeyTable<SchemaId>,
        instance: Value<'_>,
        context: &mut Context<'_, M>,
    ) -> bool {
        if instance.len() < self.required_count {
            return false;
        }
        let mut required_seen = 0;
        for member in instance.members() {
            let schema = match (named.find_member(member), self.additional) {
                (Some((entry, &schema)), _) => {
                    required_seen += usize::from(self.is_required.get(entry) == Some(&true));
                    schema
                }
                (None, Some(additional)) => additional,
                (None, None) => continue,
            };
            if !context.apply_to_child(schema, member.value()) {
                return false;
            }
        }
        required_seen == self.required_count
    }

    #[inline(never)]
    fn in_general<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        // Names are unique within an object, so counting the required ones is enough.
        let mut required_seen = 0;
        instance.len() >= self.required_count
            && context.all(instance.members(), |context, member| {
                let named = self
                    .named
                    .as_ref()
                    .and_then(|named| named.find_member(member));
                let mut is_covered = named.is_some();
                if let Some((entry, &schema)) = named {
                    required_seen += usize::from(self.is_required.get(entry) == Some(&true));
                    if !context.apply_to_child(schema, member.value()) {
                        return false;
                    }
                }
                for (pattern, schema) in &self.patterns {
                    if matches(pattern, member.name(), context) {
                        is_covered = true;
                        if !context.apply_to_child(*schema, member.value()) {
                            return false;
                        }
                    }
                }
                is_covered
                    || self
                        .additional
                        .is_none_or(|schema| context.apply_to_child(schema, member.value()))
            })
            && required_seen == self.required_count
    }
}
