//! The least change to a schema's files that makes it accept the current value.

use schemascope_engine::{Json, Reach};

use super::Plan;
use crate::analysis::{Blocker, Snapshot};
use crate::project::FileId;
use crate::text;

/// One fault can hide another, so the edited schema is tried again.
const MOST_ROUNDS: usize = 40;

pub(super) fn plan(snapshot: &Snapshot) -> Result<Plan, Blocker> {
    let judge = snapshot.judge()?;
    let (mut schema, current) = snapshot.current(Reach::Entry)?;
    let instance = &current.value.document;
    let mut plan = Plan::default();
    for _ in 0..MOST_ROUNDS {
        let explanation = schema
            .evaluation(instance.root())
            .cancel(&snapshot.cancel)
            .explain()?;
        if explanation.valid {
            return Ok(plan);
        }
        let widenings =
            super::loosen::for_faults(&schema, instance, &explanation, &judge.project.engine());
        if widenings.is_empty() {
            break;
        }
        for source in schema.sources() {
            let file = FileId::new(source.location());
            let own: Vec<_> = widenings
                .iter()
                .filter(|it| it.source == source.location())
                .collect();
            if own.is_empty() {
                continue;
            }
            if !file.is_local() || judge.inline.is_some() {
                let message = format!(
                    "the fault is against {}, which cannot be edited here",
                    file.name()
                );
                return Err(Blocker::because(message));
            }
            let mut new = Json::from(source.document().root());
            for widening in own {
                if let Some(subschema) = new.at_mut(&widening.pointer) {
                    *subschema = widening.schema.clone();
                    plan.notes.push(widening.note.clone());
                }
            }
            let Some(text) = text::patched(source.document(), &new) else {
                return Err(Blocker::because(format!(
                    "{} cannot be rewritten in place",
                    file.name()
                )));
            };
            plan.texts.insert(file, text);
        }
        let after = plan.applied_to(&snapshot.projects);
        schema = after
            .of(&judge.target.file)
            .compile(&judge.target, Reach::Entry)?;
    }
    Err(Blocker::because(format!(
        "no small edit was found that makes the schema accept {}",
        current.name
    )))
}
