//! Finds the misspelt name or value that other errors only follow from. Each guess is put right in a
//! copy of the instance, and counts only if the evaluator then has less against it.

use foldhash::HashSet;

use super::{Defect, Fault, Finding, FindingKind, NearMiss};
use crate::document::{Json, Value, ValueId};
use crate::kernel::evaluate::{Cancel, Evaluation};
use crate::kernel::keywords::{Complaint, Op};
use crate::kernel::schema::{SchemaKeyword, Subschema};
use crate::record::Step;
use crate::wording;

const MAX_TRIALS: usize = 12;
/// The bytes of instance that all trials together may evaluate.
const MAX_BYTES: usize = 2 << 20;
/// The failed steps that are searched for guesses.
const MAX_STEPS: usize = 5000;

/// A guess at what was meant.
struct Slip<'a> {
    /// A string, or a property's name.
    written: Value<'a>,
    near_miss: NearMiss,
    /// The keyword that has what was meant.
    keyword: SchemaKeyword<'a>,
}

impl Slip<'_> {
    fn put_right(&self, root: Value<'_>) -> Option<Json> {
        let mut copy = Json::from(root);
        let meant = self.near_miss.meant.as_str();
        if !self.written.is_name() {
            *copy.at_mut(&self.written.pointer_from(root))? = meant.into();
        } else if let Json::Object(members) =
            copy.at_mut(&self.written.parent()?.pointer_from(root))?
        {
            let old = self.written.as_str()?;
            members.iter_mut().find(|(name, _)| name == old)?.0 = meant.to_owned();
        }
        Some(copy)
    }

    fn value(&self) -> Value<'_> {
        self.written
            .as_member()
            .map_or(self.written, |it| it.value())
    }

    fn finding(&self) -> Finding {
        let text = self.written.as_str().unwrap_or_default();
        let (defect, statement) = if self.written.is_name() {
            (
                Defect::Forbidden(text.to_owned()),
                format!(
                    "the property {} is not one that the schema knows",
                    wording::quoted(text)
                ),
            )
        } else {
            (
                Defect::NotListed,
                format!(
                    "{} is not a value that the schema knows",
                    wording::quoted(text)
                ),
            )
        };
        let complaint = Complaint::new(defect, statement, Some(self.near_miss.clone()));
        Finding {
            depth: 0,
            kind: FindingKind::Error,
            message: complaint.message(),
            label: None,
            instance: self.value().id(),
            span: self.written.span(),
            schema: self.keyword.schema().id(),
            keyword: Some(self.keyword.id()),
            is_folded: false,
            complaint,
        }
    }
}

/// Puts each slip that is proved in place of the faults that follow from it. `top` is the failed
/// evaluation's first step.
pub(super) fn lead_with_slips(faults: &mut Vec<Fault>, top: Step<'_>, cancel: Option<&Cancel>) {
    let root = top.instance();
    let size = root.document().node_count() * 16;
    let trials = MAX_TRIALS.min(MAX_BYTES / size);
    if trials == 0 || faults.len() == 1 && faults[0].cause.near_miss().is_some() {
        return;
    }
    let mut proved = Vec::new();
    for slip in guesses(top).into_iter().take(trials) {
        let Some(remaining) = remaining_after(&slip, top, cancel) else {
            continue;
        };
        let follows = |it: &Fault| !remaining.contains(&key_of(it, root));
        let gone = faults.iter().filter(|it| follows(it)).count();
        let own = faults
            .iter()
            .position(|it| it.cause.span == slip.written.span());
        let brings_new = remaining.len() + gone > faults.len() + proved.len();
        if gone <= usize::from(own.is_some()) || brings_new {
            continue;
        }
        let mut fault = match own {
            Some(index) if faults[index].cause.near_miss().is_some() => faults.remove(index),
            _ => slip.finding().into(),
        };
        for Fault { mut cause, .. } in faults.extract_if(.., |it| follows(it)) {
            cause.kind = FindingKind::Consequence;
            cause.depth = 1;
            fault.details.push(cause);
        }
        proved.push(fault);
    }
    faults.splice(0..0, proved);
}

/// Tells a fault from the others, in a copy of the instance too.
fn key_of(fault: &Fault, root: Value<'_>) -> (String, String) {
    let value = root.document().value(fault.cause.instance);
    (
        value.pointer_from(root),
        fault.cause.complaint.statement.clone(),
    )
}

fn remaining_after(
    slip: &Slip<'_>,
    top: Step<'_>,
    cancel: Option<&Cancel>,
) -> Option<HashSet<(String, String)>> {
    let root = top.instance();
    let copy = slip.put_right(root)?.to_document().ok()?;
    let mut evaluation = Evaluation::new(top.schema(), copy.root());
    evaluation.cancel = cancel;
    let faults = evaluation.faults_as_they_stand().ok()?;
    let mut keys = HashSet::default();
    let old = slip.value().pointer_from(root);
    let mut new = old.clone();
    if slip.written.is_name() {
        new.truncate(old.rfind('/')?);
        crate::document::pointer::push(&mut new, &slip.near_miss.meant);
    }
    for fault in &faults {
        let (pointer, statement) = key_of(fault, copy.root());
        match pointer.strip_prefix(&new) {
            // The slip itself is still wrong.
            Some("") if !slip.written.is_name() => return None,
            // What the right name brings to light inside its value is no argument against it.
            Some(rest) if rest.is_empty() || rest.starts_with('/') => {}
            _ => {
                keys.insert((pointer, statement));
            }
        }
    }
    Some(keys)
}

/// Names and strings that are nearly what a failed schema, or a condition in it, looks for.
fn guesses(top: Step<'_>) -> Vec<Slip<'_>> {
    let mut slips: Vec<Slip<'_>> = Vec::new();
    let mut searched: HashSet<ValueId> = HashSet::default();
    let mut pending = std::collections::VecDeque::from([top]);
    for _ in 0..MAX_STEPS {
        let Some(step) = pending.pop_front() else {
            break;
        };
        pending.extend(
            step.children()
                .filter(|it| !it.is_valid())
                .take(MAX_STEPS - pending.len().min(MAX_STEPS)),
        );
        let object = step.instance();
        if step.keyword().is_none() && object.is_object() && searched.insert(object.id()) {
            slips.extend(in_object(step.schema(), object));
        }
        if slips.len() >= MAX_TRIALS {
            break;
        }
    }
    slips
}

fn in_object<'a>(schema: Subschema<'a>, object: Value<'a>) -> Vec<Slip<'a>> {
    let mut schemas = schema.in_place();
    let conditions: Vec<_> = schemas.iter().filter_map(|it| it.condition()).collect();
    schemas.extend(conditions.into_iter().flat_map(Subschema::in_place));
    // Each declared name with its keyword, and each string that a present property could be.
    let mut names: Vec<(&str, SchemaKeyword<'a>)> = Vec::new();
    let mut strings: Vec<(&str, &str, SchemaKeyword<'a>)> = Vec::new();
    for keyword in schemas.iter().flat_map(|it| it.keywords()) {
        match keyword.op() {
            Op::Required(_) => names.extend(
                keyword
                    .value()
                    .items()
                    .filter_map(|it| Some((it.as_str()?, keyword))),
            ),
            Op::Properties(_) => {
                for property in keyword.subschemas() {
                    let Some(name) = property.value().as_member().map(|it| it.name()) else {
                        continue;
                    };
                    names.push((name, keyword));
                    if object.get(name).is_some_and(|it| it.as_str().is_some()) {
                        strings.extend(
                            listed_strings(property)
                                .into_iter()
                                .map(|(text, by)| (name, text, by)),
                        );
                    }
                }
            }
            _ => {}
        }
    }
    let mut slips = Vec::new();
    for member in object.members().take(200) {
        let (written, candidates): (_, Vec<_>) =
            if names.iter().any(|&(name, _)| name == member.name()) {
                let own = strings.iter().filter(|it| it.0 == member.name());
                (
                    member.value(),
                    own.map(|&(_, text, by)| (text, by)).collect(),
                )
            } else {
                (
                    member.key(),
                    names
                        .iter()
                        .copied()
                        .filter(|it| object.get(it.0).is_none())
                        .collect(),
                )
            };
        if let Some(text) = written.as_str()
            && candidates.iter().all(|it| it.0 != text)
            && let Some(near_miss) = NearMiss::among(text, candidates.iter().map(|it| it.0))
            && let Some(&(_, keyword)) = candidates.iter().find(|it| it.0 == near_miss.meant)
        {
            slips.push(Slip {
                written,
                near_miss,
                keyword,
            });
        }
    }
    slips
}

fn listed_strings(schema: Subschema<'_>) -> Vec<(&str, SchemaKeyword<'_>)> {
    let mut strings = Vec::new();
    for keyword in schema.in_place().into_iter().flat_map(Subschema::keywords) {
        if matches!(keyword.op(), Op::Const(_) | Op::Enum(_)) {
            let values = keyword.value().items().take(1000).chain([keyword.value()]);
            strings.extend(values.filter_map(|it| Some((it.as_str()?, keyword))));
        }
    }
    strings
}
