//! From the tree of findings to one entry for each thing that is wrong.

use foldhash::HashMap;

use super::{Defect, Finding, FindingKind};
use crate::document::{Document, ValueId};
use crate::kernel::keywords::Op;
use crate::kernel::schema::{Program, SchemaKeyword};
use crate::wording;

/// Details are copied from the tree, which takes much memory for very many faults.
const MAX_DETAILED: usize = 10_000;

/// One thing that is wrong with an instance, however many routes through the schema reach it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// What is wrong, and where. Its depth is 0.
    pub cause: Finding,
    /// What other keywords have against the same value.
    pub also: Vec<Finding>,
    /// The findings inside the cause, such as the alternatives that it sums up, from depth 1.
    /// Only the first 10,000 faults have them.
    pub details: Vec<Finding>,
    /// For each `anyOf` or `oneOf` on the way here, outermost first: which alternative was taken,
    /// and why.
    pub route: Vec<String>,
}

impl From<Finding> for Fault {
    fn from(cause: Finding) -> Self {
        Self {
            cause,
            also: Vec::new(),
            details: Vec::new(),
            route: Vec::new(),
        }
    }
}

/// The innermost errors along the likeliest alternatives, each once.
pub(super) fn gather(findings: &[Finding], program: &Program, document: &Document) -> Vec<Fault> {
    let mut faults = innermost(findings, FindingKind::Error);
    if faults.is_empty() {
        faults = innermost(findings, FindingKind::Consequence);
    }
    // Of the errors at one place, one that holds whatever else the instance says comes first.
    faults.sort_by_key(|it| {
        (
            it.cause.span.start,
            it.cause.complaint.condition.is_some(),
            precedence(&it.cause, program),
        )
    });
    let mut faults = join_renamed(merged(faults, program, document), document);
    faults.sort_by_key(|it| is_doubtful(&it.cause, program));
    faults
}

fn innermost(findings: &[Finding], kind: FindingKind) -> Vec<Fault> {
    let mut faults = Vec::new();
    // Each with the depth of its union.
    let mut route: Vec<(usize, String)> = Vec::new();
    let mut index = 0;
    while let Some(finding) = findings.get(index) {
        route.truncate(route.partition_point(|&(depth, _)| depth < finding.depth));
        let inside = findings[index + 1..]
            .iter()
            .take_while(|it| it.depth > finding.depth);
        let inside = &findings[index + 1..][..inside.count()];
        let leads_on = !finding.is_folded
            && inside
                .first()
                .is_some_and(|it| it.kind == FindingKind::Closest);
        if finding.kind == FindingKind::Error && leads_on {
            route.push((finding.depth, choice(inside)));
            index += 2;
            continue;
        }
        if finding.kind == kind {
            let details = if faults.len() < MAX_DETAILED {
                inside
            } else {
                &[]
            };
            let raised = |it: &Finding| Finding {
                depth: it.depth - finding.depth,
                ..it.clone()
            };
            faults.push(Fault {
                details: details.iter().map(raised).collect(),
                route: route.iter().map(|(_, choice)| choice.clone()).collect(),
                ..raised(finding).into()
            });
        }
        index += 1 + inside.len();
    }
    faults
}

/// `inside` starts with the alternative that was taken.
fn choice(inside: &[Finding]) -> String {
    let taken = &inside[0];
    let others = inside[1..].iter().filter(|it| it.depth == taken.depth);
    let others = wording::list(others.filter_map(|it| it.label.clone()), "or");
    let name = taken.label.as_deref().unwrap_or_default();
    if others.is_empty() {
        format!("Judged as {name}, {}", taken.message)
    } else {
        format!("Judged as {name}, not as {others}: {}", taken.message)
    }
}

/// Whether it may well go away once another fault is mended.
fn is_doubtful(finding: &Finding, program: &Program) -> bool {
    let op = finding.keyword.map(|id| SchemaKeyword { program, id }.op());
    let is_ambiguous = matches!(op, Some(Op::OneOf(_))) && !finding.is_folded;
    let depends = finding.complaint.condition.is_some() || matches!(op, Some(Op::Dependencies(_)));
    (is_ambiguous || depends) && finding.near_miss().is_none()
}

fn is_about_type(finding: &Finding, program: &Program) -> bool {
    finding
        .keyword
        .is_some_and(|id| matches!(SchemaKeyword { program, id }.op(), Op::Type(_)))
}

/// Among the errors of one value, the most telling has the least.
fn precedence(finding: &Finding, program: &Program) -> u8 {
    let op = finding.keyword.map(|id| SchemaKeyword { program, id }.op());
    match (finding.defect(), op) {
        _ if finding.near_miss().is_some() => 0,
        (Defect::Forbidden(_), _) => 1,
        (Defect::NotListed, _) => 2,
        (_, Some(Op::Type(_))) => 3,
        (Defect::Missing(_), _) => 4,
        (_, Some(Op::Pattern(_) | Op::Not(_))) => 6,
        _ => 5,
    }
}

/// A scalar is one thing to change. An array or an object can be wrong in several ways.
fn merged(faults: Vec<Fault>, program: &Program, document: &Document) -> Vec<Fault> {
    let mut kept: Vec<Fault> = Vec::with_capacity(faults.len());
    let mut by_place: HashMap<(ValueId, usize), Vec<usize>> = HashMap::default();
    for fault in faults {
        let new = &fault.cause;
        let value = document.value(new.instance);
        let is_scalar = !value.is_array() && !value.is_object();
        let earlier = by_place.entry((new.instance, new.span.start)).or_default();
        let is_same = |old: &Finding| match (old.defect(), new.defect()) {
            (Defect::Missing(old), Defect::Missing(new)) => new.iter().all(|it| old.contains(it)),
            _ => {
                is_scalar
                    || old.complaint.statement == new.complaint.statement
                    || is_about_type(old, program)
                    || is_about_type(new, program)
            }
        };
        let Some(&index) = earlier.iter().find(|&&index| is_same(&kept[index].cause)) else {
            earlier.push(kept.len());
            kept.push(fault);
            continue;
        };
        let first = &mut kept[index];
        let is_repeat = |old: &Finding| old.complaint.statement == new.complaint.statement;
        if !is_repeat(&first.cause) && !first.also.iter().any(is_repeat) {
            first.also.push(fault.cause);
        }
    }
    kept
}

/// A missing name with a near miss beside it is one error, at that near miss.
fn join_renamed(faults: Vec<Fault>, document: &Document) -> Vec<Fault> {
    let mut renamed: foldhash::HashSet<ValueId> = Default::default();
    let mut joined = Vec::with_capacity(faults.len());
    for mut fault in faults {
        let object = document.value(fault.cause.instance);
        let written = fault
            .cause
            .near_miss()
            .and_then(|it| object.member(it.instead_of.as_ref()?));
        if let (Some(member), Defect::Missing(names)) = (written, fault.cause.defect()) {
            renamed.insert(member.value().id());
            if names.len() == 1 {
                fault.cause.span = member.key().span();
            }
        }
        joined.push(fault);
    }
    if !renamed.is_empty() {
        let is_forbidden = |it: &Finding| matches!(it.defect(), Defect::Forbidden(_));
        joined.retain(|it| !(is_forbidden(&it.cause) && renamed.contains(&it.cause.instance)));
        joined.sort_by_key(|it| it.cause.span.start);
    }
    joined
}
