//! The evaluation of the current value, step by step.

use std::sync::{Arc, Mutex};

use schemascope_engine::trace::{Stride, Trace};
use schemascope_engine::{KeywordId, Reach};

use super::{Blocker, CurrentValue, Snapshot};
use crate::project::{FileId, locked};

/// A trace is recorded once for each edit, however many steps are taken.
#[derive(Clone, Default)]
pub(crate) struct LastTrace(Arc<Mutex<Option<Arc<Trace>>>>);

/// A step, named by a move from an earlier one.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Position {
    pub(crate) from: usize,
    pub(crate) movement: Movement,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Movement {
    #[default]
    Stay,
    By(Stride),
    /// To the keyword at this offset.
    ToCaret(FileId, usize),
}

pub(crate) struct Traced {
    pub(crate) current: CurrentValue,
    pub(crate) trace: Arc<Trace>,
    pub(crate) step: usize,
    /// Whether the movement led nowhere, so that the step is the one it started from.
    pub(crate) is_stuck: bool,
}

pub(crate) fn at(snapshot: &Snapshot, position: &Position) -> Result<Traced, Blocker> {
    let (current, trace) = record(snapshot)?;
    let from = trace
        .step(position.from)
        .or(trace.step(0))
        .ok_or(Blocker::NoInstance)?;
    let reached = match &position.movement {
        Movement::Stay => Some(from),
        Movement::By(stride) => trace.go(from, *stride),
        Movement::ToCaret(file, offset) => {
            let keyword = keyword_at(snapshot, &trace, file, *offset);
            keyword.and_then(|keyword| trace.go(from, Stride::ToKeyword(keyword)))
        }
    };
    let (step, is_stuck) = (reached.unwrap_or(from).index(), reached.is_none());
    Ok(Traced {
        current,
        trace,
        step,
        is_stuck,
    })
}

/// Why the keyword at this place was not evaluated for the current value, as a sentence.
pub(super) fn why_not_evaluated(
    snapshot: &Snapshot,
    file: &FileId,
    offset: usize,
) -> Option<String> {
    let (current, trace) = record(snapshot).ok()?;
    let loaded = snapshot.load(file);
    let reason = trace.why_not_evaluated(loaded.value_at(offset)?.1)?;
    Some(format!(
        "Not evaluated for {}, because {reason}.",
        current.name
    ))
}

fn record(snapshot: &Snapshot) -> Result<(CurrentValue, Arc<Trace>), Blocker> {
    let (schema, current) = snapshot.current(Reach::Definitions)?;
    let document = &current.value.document;
    if let Some(known) = locked(&snapshot.last_trace.0).clone()
        && known.schema().is_same(&schema)
        && Arc::ptr_eq(known.instance(), document)
    {
        return Ok((current, known));
    }
    let trace = Arc::new(schema.trace(document.clone(), &snapshot.cancel)?);
    *locked(&snapshot.last_trace.0) = Some(trace.clone());
    Ok((current, trace))
}

fn keyword_at(
    snapshot: &Snapshot,
    trace: &Trace,
    file: &FileId,
    offset: usize,
) -> Option<KeywordId> {
    let loaded = snapshot.load(file);
    loaded.value_at(offset)?.1.ancestors().find_map(|value| {
        let holder = trace.schema().subschema_at(value.parent()?)?;
        Some(holder.keyword(value.as_member()?.name())?.id())
    })
}
