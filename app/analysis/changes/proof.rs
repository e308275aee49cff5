//! What the solver says of a change: that it breaks no value, or which it breaks.

use schemascope_engine::diff::DiffOptions;
use schemascope_engine::{Diagnostic, Error, Reach, Schema};

use super::{Plan, followed};
use crate::analysis::Snapshot;
use crate::analysis::comparison::{self, Comparison};
use crate::project::{FileId, Kind, Nature, Target};

pub(crate) struct Proof {
    /// The schema that it is about, as that is called in the buffers.
    pub(crate) target: Target,
    /// The error says why one of the two cannot be used.
    pub(crate) comparison: Result<Comparison, Diagnostic>,
}

impl Proof {
    pub(super) fn new(target: &Target, comparison: Result<Comparison, Error>) -> Self {
        Self {
            target: target.clone(),
            comparison: comparison.map_err(|error| error.diagnostics()[0].clone()),
        }
    }

    pub(in crate::analysis) fn of_schemas(
        snapshot: &Snapshot,
        target: &Target,
        schemas: [&Schema; 2],
    ) -> Self {
        Self::new(
            target,
            Comparison::of(schemas, &DiffOptions::default(), &snapshot.cancel),
        )
    }

    /// About the schema on show if the plan touches that, and otherwise about one that it does.
    pub(super) fn of_plan(snapshot: &Snapshot, plan: &Plan) -> Option<Self> {
        let (before, touched) = (&snapshot.projects, plan.touched());
        let is_touched = |target: &Target| {
            let schema = before.of(&target.file).compile(target, Reach::Entry);
            let mut sources = schema.iter().flat_map(Schema::sources);
            touched.contains(&&target.file)
                || sources.any(|it| touched.contains(&&FileId::new(it.location())))
        };
        let old = match on_show(snapshot) {
            Some(target) if is_touched(&target) => target,
            _ => {
                let is_schema = |file: &&&FileId| before.kind_of(file) == Some(Kind::Schema);
                Target::whole((*touched.iter().find(is_schema)?).clone())
            }
        };
        let mut new = plan
            .moved_value
            .as_ref()
            .map_or(old.clone(), |it| followed(&old, it));
        new.file = plan.file_afterwards(&new.file).clone();
        let after = plan.applied_to(before);
        let sides = [(before.of(&old.file), &old), (after.of(&new.file), &new)];
        Some(Self::new(
            &old,
            comparison::compare(sides, &DiffOptions::default(), &snapshot.cancel),
        ))
    }
}

/// A description that is on show as a whole stands for all of its components.
pub(super) fn on_show(snapshot: &Snapshot) -> Option<Target> {
    let judge = snapshot.judge().ok().filter(|it| it.inline.is_none())?;
    if let Some(entry) = &snapshot.focus.entry
        && entry.fragment.is_empty()
        && entry.file == judge.target.file
        && entry.file.is_local()
        && judge.project.reader.facts(&entry.file).nature == Nature::OpenApi
        && judge.target.fragment.starts_with("/components/schemas/")
    {
        return Some(entry.clone());
    }
    Some(judge.target)
}
