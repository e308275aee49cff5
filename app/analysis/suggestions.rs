//! Tests that would reach what coverage shows as unreached.

use schemascope_engine::suggest::Suggestions;
use schemascope_engine::{Reach, Value};

use super::coverage::Scope;
use super::{Blocker, Snapshot, samples};
use crate::project::{FileValue, Target};

/// For the schema on show, which is returned with them.
pub(crate) fn find(snapshot: &Snapshot, scope: Scope) -> Result<(Target, Suggestions), Blocker> {
    let judge = snapshot.judge()?;
    let schema = judge.compile(Reach::Definitions)?;
    let samples = samples::gather(snapshot, &judge, &schema, scope)?;
    let values = samples.iter().flat_map(|sample| &sample.values);
    let given: Vec<Value<'_>> = values.map(FileValue::root).collect();
    Ok((judge.target, schema.suggest(&given, &snapshot.cancel)?))
}
