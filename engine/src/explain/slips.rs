//! Finds the name or the value that other errors only follow from. Each guess is put right in a
//! copy of the instance, and counts only if the evaluator then has less against it, and nothing
//! new.

use foldhash::HashSet;

use super::guesses::{Guess, guesses};
use super::{Defect, Fault, Finding, FindingKind};
use crate::document::{Json, Span, Value, pointer};
use crate::kernel::evaluate::{Cancel, Evaluation};
use crate::kernel::keywords::Complaint;
use crate::kernel::schema::SchemaKeyword;
use crate::record::Step;
use crate::wording::{literal, quoted, subject};

const MAX_TRIALS: usize = 32;
/// The values of instance that all trials together may evaluate.
const MAX_VALUES: usize = 16_000;
/// The recorded steps that trials may take to explain copies that still fail. A verdict costs far
/// less.
const MAX_STEPS: usize = 2000;

/// Tells a fault from the others, in a copy of the instance too.
type Key = (String, String);

fn key_of(fault: &Fault, root: Value<'_>) -> Key {
    let value = root.document().value(fault.cause.instance);
    (
        value.pointer_from(root),
        fault.cause.complaint.statement.clone(),
    )
}

/// How many changes it would take.
fn weight(fault: &Fault) -> usize {
    match fault.cause.defect() {
        Defect::Missing(names) => names.len(),
        _ => 1,
    }
}

/// Puts each slip that is proved in place of the faults that follow from it. `top` is the failed
/// evaluation's first step.
pub(super) fn lead_with_slips(faults: &mut Vec<Fault>, top: Step<'_>, cancel: Option<&Cancel>) {
    let root = top.instance();
    let trials = MAX_TRIALS.min(MAX_VALUES / root.document().node_count());
    if trials == 0 || faults.len() == 1 && faults[0].cause.near_miss().is_some() {
        return;
    }
    let before: HashSet<Key> = faults.iter().map(|it| key_of(it, root)).collect();
    let mut proved = Vec::new();
    let mut explanations = MAX_STEPS / top.end();
    for (guess, keyword) in guesses(top).into_iter().take(trials) {
        let own = faults.iter().position(|it| guess.is_said_by(&it.cause));
        let others = faults.iter().map(weight).sum::<usize>() - usize::from(own.is_some());
        // Any error under a condition goes away with another position of its switch.
        let needed = if own.is_some() || matches!(guess, Guess::Misspelt { .. }) {
            1
        } else {
            2
        };
        if others < needed {
            continue;
        }
        let Some(remaining) = guess.remaining(top, cancel, &mut explanations) else {
            continue;
        };
        let follows = |it: &Fault| !remaining.contains(&key_of(it, root));
        let gone: usize = faults.iter().filter(|it| follows(it)).map(weight).sum();
        if gone < needed + usize::from(own.is_some()) || !remaining.is_subset(&before) {
            continue;
        }
        let is_said_well = |it: &Finding| {
            it.near_miss().is_some()
                || matches!(guess, Guess::Switch { .. }) && it.complaint.condition.is_none()
        };
        let mut fault = match own {
            Some(index) if is_said_well(&faults[index].cause) && weight(&faults[index]) == 1 => {
                faults.remove(index)
            }
            _ => guess.finding(keyword).into(),
        };
        for Fault { mut cause, .. } in faults.extract_if(.., |it| follows(it)) {
            if !guess.is_said_by(&cause) {
                cause.kind = FindingKind::Consequence;
                cause.depth = 1;
                fault.details.push(cause);
            }
        }
        proved.push(fault);
    }
    faults.splice(0..0, proved);
}

impl<'a> Guess<'a> {
    /// The value that it blames, and what to mark.
    fn place(&self) -> (Value<'a>, Span) {
        match *self {
            Self::Misspelt { written, .. } => (
                written.as_member().map_or(written, |it| it.value()),
                written.span(),
            ),
            Self::Switch { object, name, .. } => {
                let value = object.get(name).unwrap_or(object);
                (value, value.focus_span())
            }
        }
    }

    fn is_said_by(&self, finding: &Finding) -> bool {
        let is_here = finding.span == self.place().1;
        match (self, finding.defect()) {
            (Self::Switch { object, name, .. }, defect) if object.get(name).is_none() => {
                is_here
                    && matches!(defect, Defect::Missing(names) if names.iter().any(|it| it == name))
            }
            _ => is_here,
        }
    }

    /// The instance as it was meant, and the pointer of what has changed.
    fn put_right(&self, root: Value<'_>) -> Option<(Json, String)> {
        let mut copy = Json::from(root);
        let (object, name, value) = match self {
            Self::Misspelt { written, near_miss } if written.is_name() => {
                let (object, member) = (written.parent()?, written.as_member()?);
                let value = copy
                    .at_mut(&object.pointer_from(root))?
                    .remove(member.name())?;
                (object, near_miss.meant.as_str(), value)
            }
            Self::Misspelt { written, near_miss } => (
                written.parent()?,
                written.as_member()?.name(),
                near_miss.meant.as_str().into(),
            ),
            Self::Switch {
                object,
                name,
                position,
            } => (*object, *name, (*position).into()),
        };
        let mut place = object.pointer_from(root);
        copy.at_mut(&place)?.set(name, value);
        pointer::push(&mut place, name);
        Some((copy, place))
    }

    /// The faults that are left once it is put right. If there are any, it takes one of
    /// `explanations`.
    fn remaining(
        &self,
        top: Step<'_>,
        cancel: Option<&Cancel>,
        explanations: &mut usize,
    ) -> Option<HashSet<Key>> {
        let (copy, changed) = self.put_right(top.instance())?;
        let copy = copy.to_document().ok()?;
        let mut evaluation = Evaluation::new(top.schema(), copy.root());
        evaluation.cancel = cancel;
        if evaluation.peek().ok()? {
            return Some(HashSet::default());
        }
        *explanations = explanations.checked_sub(1)?;
        let is_renamed = matches!(self, Self::Misspelt { written, .. } if written.is_name());
        let mut keys = HashSet::default();
        for fault in evaluation.faults_as_they_stand().ok()? {
            let key = key_of(&fault, copy.root());
            let rest = key.0.strip_prefix(&changed);
            let is_inside = rest.is_some_and(|it| it.is_empty() || it.starts_with('/'));
            // What the right name brings to light inside its value is no argument against it.
            if is_inside && !is_renamed {
                return None;
            } else if !is_inside {
                keys.insert(key);
            }
        }
        Some(keys)
    }

    fn finding(&self, keyword: SchemaKeyword<'_>) -> Finding {
        let (value, span) = self.place();
        let complaint = match self {
            Self::Misspelt { written, near_miss } if written.is_name() => {
                let name = written.as_str().unwrap_or_default();
                let statement = format!(
                    "the property {} is not one that the schema knows",
                    quoted(name)
                );
                Complaint::new(
                    Defect::Forbidden(name.to_owned()),
                    statement,
                    Some(near_miss.clone()),
                )
            }
            Self::Misspelt { near_miss, .. } => {
                let statement = format!("{} is not a value that the schema knows", subject(value));
                Complaint::new(Defect::NotListed, statement, Some(near_miss.clone()))
            }
            Self::Switch {
                object,
                name,
                position,
            } if object.get(name).is_none() => {
                let statement = format!(
                    "the property {} is missing; the rest fits {}",
                    quoted(name),
                    literal(*position)
                );
                Complaint::new(Defect::Missing(vec![(*name).to_owned()]), statement, None)
            }
            Self::Switch { position, .. } => {
                let statement = format!(
                    "{} is not {}, which the rest of the object fits",
                    subject(value),
                    literal(*position)
                );
                Complaint::new(Defect::NotListed, statement, None)
            }
        };
        Finding {
            depth: 0,
            kind: FindingKind::Error,
            message: complaint.message(),
            label: None,
            instance: value.id(),
            span,
            schema: keyword.schema().id(),
            keyword: Some(keyword.id()),
            is_folded: false,
            complaint,
        }
    }
}
