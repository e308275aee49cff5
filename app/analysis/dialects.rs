//! The schema and the current value under every dialect.

use schemascope_engine::compare::Comparison;

use super::{Blocker, CurrentValue, Snapshot};
use crate::project::Target;

pub(crate) struct Compared {
    pub(crate) schema: Target,
    pub(crate) current: CurrentValue,
    pub(crate) comparison: Comparison,
}

pub(crate) fn compare(snapshot: &Snapshot) -> Result<Compared, Blocker> {
    let subject = snapshot.subject();
    let (judge, current) = (subject.judge?, subject.value?);
    let engine = judge.engine_on_present_texts()?;
    let comparison = engine.compare(&judge.target.uri(), current.value.root(), &snapshot.cancel)?;
    Ok(Compared {
        schema: judge.target,
        current,
        comparison,
    })
}
