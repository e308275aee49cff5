//! From recorded steps to findings. Plain applicators vanish, since their children say it all.

use super::alternatives::Union;
use super::{Finding, FindingKind, condition, phrasing};
use crate::document::first_duplicate;
use crate::kernel::keyword::{Role, Target};
use crate::kernel::keywords::{Complaint, Defect, Op};
use crate::kernel::schema::SchemaKeyword;
use crate::record::{CONSEQUENCE, Step};
use crate::stack::deep;
use crate::wording;

#[derive(Clone, Copy)]
pub(super) struct Builder {
    pub(super) lists_passes: bool,
}

/// A finding, followed by those inside it.
type Group = Vec<Finding>;

fn finding(step: Step<'_>, depth: usize, kind: FindingKind, said: impl Into<Complaint>) -> Finding {
    let complaint = said.into();
    let instance = step.instance();
    let (schema, keyword) = (step.schema().id(), step.keyword().map(SchemaKeyword::id));
    Finding {
        depth,
        kind,
        message: complaint.message(),
        label: None,
        instance: instance.id(),
        span: instance.focus_span(),
        schema,
        keyword,
        is_folded: false,
        complaint,
    }
}

fn mark_as_consequence(head: &mut Finding, step: Step<'_>) {
    if head.kind != FindingKind::Error {
        return;
    }
    if step.schema().is_false()
        && let Some(member) = step.instance().as_member()
    {
        let name = wording::quoted(member.name());
        head.reword(|complaint| {
            *complaint = format!("the property {name} is left unevaluated").into()
        });
    }
    head.message += CONSEQUENCE;
    head.kind = FindingKind::Consequence;
}

impl Builder {
    /// The findings of a schema, in the order of the instance's text and each once.
    pub(super) fn level(
        self,
        schema: Step<'_>,
        applied_by: Option<SchemaKeyword<'_>>,
        depth: usize,
    ) -> Vec<Finding> {
        let mut groups = Vec::new();
        self.schema(schema, applied_by, depth, &mut groups);
        groups.sort_by_key(|group| {
            (
                group[0].kind == FindingKind::Consequence,
                group[0].span.start,
            )
        });
        let mut seen = foldhash::HashSet::default();
        let is_new: Vec<bool> = groups
            .iter()
            .map(|group| group.len() > 1 || seen.insert((group[0].instance, &group[0].message)))
            .collect();
        groups
            .into_iter()
            .zip(is_new)
            .filter(|&(_, is_new)| is_new)
            .flat_map(|(group, _)| group)
            .collect()
    }

    fn schema(
        self,
        step: Step<'_>,
        applied_by: Option<SchemaKeyword<'_>>,
        depth: usize,
        groups: &mut Vec<Group>,
    ) {
        let first = groups.len();
        if !step.is_valid() && step.children().all(Step::is_valid) {
            let mut error = finding(step, depth, FindingKind::Error, step.complaint(applied_by));
            if let Some(keyword) = applied_by.filter(|keyword| keyword.target() == Target::Children)
            {
                error.span = step
                    .instance()
                    .as_member()
                    .map_or(error.span, |member| member.key().span());
                let is_the_schema = keyword.value().id() == step.schema().value().id();
                error.keyword = is_the_schema.then_some(keyword.id());
            }
            groups.push(vec![error]);
        }
        for keyword in step
            .children()
            .filter(|keyword| self.lists_passes || !keyword.is_valid())
        {
            deep(|| self.keyword(keyword, depth, groups));
        }
        if step.is_consequence() {
            for group in &mut groups[first..] {
                mark_as_consequence(&mut group[0], step);
            }
        }
    }

    fn keyword(self, step: Step<'_>, depth: usize, groups: &mut Vec<Group>) {
        let (Some(keyword), instance) = (step.keyword(), step.instance()) else {
            return;
        };
        let error = |complaint: Complaint| {
            finding(
                step,
                depth,
                FindingKind::Error,
                phrasing::for_people(step, complaint),
            )
        };
        match (keyword.role(), keyword.op()) {
            (Role::Annotation | Role::Structure, _) => {}
            (Role::Applicator, _) | (_, Op::Dependencies(_)) => {
                let lacks_names = matches!(keyword.op(), Op::Dependencies(rule)
                        if !rule.unmet_names(instance).is_empty());
                if lacks_names || !step.is_valid() && step.children().all(Step::is_valid) {
                    groups.push(vec![error(step.complaint(None))]);
                }
                for child in step.children() {
                    let first = groups.len();
                    self.schema(child, Some(keyword), depth, groups);
                    condition::note(
                        keyword,
                        child,
                        groups[first..].iter_mut().map(|group| &mut group[0]),
                    );
                }
            }
            _ if step.is_valid() => self.pass(step, keyword, depth, groups),
            (_, Op::AnyOf(_) | Op::OneOf(_)) if !step.children().any(Step::is_valid) => {
                let union = Union::of(step);
                let mut group = vec![error(
                    union
                        .summary
                        .clone()
                        .unwrap_or_else(|| step.complaint(None)),
                )];
                if let Some(culprit) = union.culprit() {
                    group[0].instance = culprit.id();
                    group[0].span = culprit.focus_span();
                }
                group[0].is_folded = union.summary.is_some();
                for (branch, index, kind, reason) in union.ranked() {
                    group.extend(self.branch(branch, keyword, index, (kind, reason), depth + 1));
                }
                groups.push(group);
            }
            (_, op) => {
                let mut group = vec![Finding {
                    is_folded: !matches!(op, Op::OneOf(_)),
                    ..error(step.complaint(None))
                }];
                if let Some((_, later)) = matches!(op, Op::UniqueItems(_))
                    .then(|| first_duplicate(instance))
                    .flatten()
                {
                    group[0].span = instance
                        .item(later)
                        .map_or(group[0].span, |item| item.focus_span());
                }
                if let (Op::Not(_), Defect::Forbidden(name)) = (op, group[0].defect())
                    && let Some(member) = instance.member(name)
                {
                    group[0].span = member.key().span();
                }
                for (index, child) in step.children().enumerate() {
                    match op {
                        Op::OneOf(_) if child.is_valid() => {
                            group.extend(self.branch(
                                child,
                                keyword,
                                index,
                                (FindingKind::Passed, "matches".to_owned()),
                                depth + 1,
                            ));
                        }
                        Op::OneOf(_) => {}
                        _ => group.extend(self.level(child, Some(keyword), depth + 1)),
                    }
                }
                groups.push(group);
            }
        }
    }

    fn pass(
        self,
        step: Step<'_>,
        keyword: SchemaKeyword<'_>,
        depth: usize,
        groups: &mut Vec<Group>,
    ) {
        let subject = wording::subject(step.instance());
        let message = match (keyword.op(), keyword.role()) {
            (Op::If(_), _) if step.children().all(Step::is_valid) => {
                format!("{subject} matches \"if\"")
            }
            (Op::If(_), _) => format!("{subject} does not match \"if\""),
            (_, Role::Assertion) => {
                format!(
                    "{subject} satisfies {} {}",
                    keyword.name(),
                    wording::literal(keyword.value())
                )
            }
            _ => format!("{subject} satisfies {}", keyword.name()),
        };
        let mut group = vec![finding(step, depth, FindingKind::Passed, message)];
        if matches!(keyword.op(), Op::AnyOf(_) | Op::OneOf(_)) {
            for (index, child) in step.children().enumerate() {
                let verdict = if child.is_valid() {
                    (FindingKind::Passed, "matches".to_owned())
                } else {
                    (FindingKind::Alternative, "does not match".to_owned())
                };
                group.extend(self.branch(child, keyword, index, verdict, depth + 1));
            }
        }
        groups.push(group);
    }

    fn branch(
        self,
        step: Step<'_>,
        holder: SchemaKeyword<'_>,
        index: usize,
        (kind, reason): (FindingKind, String),
        depth: usize,
    ) -> Group {
        let label = Some(step.schema().name_as_alternative(index));
        let head = Finding {
            label,
            is_folded: kind == FindingKind::Alternative,
            ..finding(step, depth, kind, reason)
        };
        [vec![head], self.level(step, Some(holder), depth + 1)].concat()
    }
}
