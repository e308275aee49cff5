//! Tests that would reach what coverage shows as unreached.

use schemascope_engine::suggest::Suggestions;
use schemascope_engine::{Json, Outcome, Place, Plugin, Reach, Schema, SchemaKeyword, Value};

use super::coverage::Scope;
use super::{Blocker, Snapshot, samples};
use crate::project::{FileValue, Target};

pub(crate) struct Found {
    pub(crate) target: Target,
    pub(crate) schema: Schema,
    pub(crate) suggestions: Suggestions,
}

/// For the schema on show.
pub(crate) fn find(snapshot: &Snapshot, scope: Scope) -> Result<Found, Blocker> {
    let judge = snapshot.judge()?;
    let schema = judge.compile(Reach::Definitions)?;
    let samples = samples::gather(snapshot, &judge, &schema, scope)?;
    let values = samples.iter().flat_map(|sample| &sample.values);
    let given: Vec<Value<'_>> = values.map(FileValue::root).collect();
    Ok(Found {
        target: judge.target,
        suggestions: schema.suggest(&given, &snapshot.cancel)?,
        schema,
    })
}

/// The pointer of the part of an instance that a keyword refuses, or else of the first it judges.
pub(crate) fn part_under_test(schema: &Schema, keyword: &Place, instance: &Json) -> String {
    let mut watcher = Watcher {
        keyword,
        passed: None,
        failed: None,
    };
    if let Ok(document) = instance.to_document() {
        // An evaluation that is stopped may still have come to the keyword.
        let _ = schema.evaluation(&document).plugin(&mut watcher).run();
    }
    watcher.failed.or(watcher.passed).unwrap_or_default()
}

struct Watcher<'a> {
    keyword: &'a Place,
    passed: Option<String>,
    failed: Option<String>,
}

impl Plugin for Watcher<'_> {
    fn after_keyword(
        &mut self,
        keyword: SchemaKeyword<'_>,
        value: Value<'_>,
        outcome: Outcome<'_>,
    ) {
        if keyword.key().span() == self.keyword.span
            && keyword.schema().source().location() == self.keyword.uri
        {
            let first = if outcome.is_valid() {
                &mut self.passed
            } else {
                &mut self.failed
            };
            first.get_or_insert_with(|| value.pointer());
        }
    }
}
