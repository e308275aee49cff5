//! The file of the schema on show in a later dialect, and whether every verdict stays.

use schemascope_engine::document::Strictness;
use schemascope_engine::upgrade::Upgraded;
use schemascope_engine::{Cause, Diagnostic, Error, Reach, Schema, uri};

use crate::analysis::changes::{Consequences, Plan, Proof, Verdicts, consequences};
use crate::analysis::subject::Judge;
use crate::analysis::{Blocker, Snapshot};
use crate::project::FileId;

pub(crate) fn plan(snapshot: &Snapshot, dialect: &str) -> Result<(Plan, Consequences), Blocker> {
    let judge = snapshot.judge()?;
    let before = judge.compile(Reach::Entry)?;
    if let Some(description) = judge.project.descriptions().around(&judge.target.file) {
        return of_description(snapshot, &judge, &before, description, dialect);
    }
    let source = before.root().source();
    let (file, old) = (FileId::new(source.location()), source.document());
    let upgraded = judge.engine()?.upgrade(judge.target.file.uri(), dialect)?;
    let mut warnings = upgraded.losses.clone();
    let text = super::rewritten(&file, old, &upgraded, &mut warnings);

    let after = compile_upgraded(&judge, &upgraded, &file, &text);
    let consequences = compare(snapshot, &judge, &before, after)?;
    let mut plan = Plan::of([(file.clone(), text)].into());
    plan.warnings = warnings;
    if !file.is_local() || judge.inline.is_some() {
        plan.read_only = Some(old.text().to_owned());
    }
    Ok((plan, consequences))
}

/// A description changes with all of its files.
fn of_description(
    snapshot: &Snapshot,
    judge: &Judge<'_>,
    before: &Schema,
    description: &FileId,
    dialect: &str,
) -> Result<(Plan, Consequences), Blocker> {
    let projects = &snapshot.projects;
    let rewrites = super::together(
        projects,
        std::slice::from_ref(description),
        |_| false,
        dialect,
        &snapshot.cancel,
    )
    .map_err(Blocker::Faults)?;
    let mut plan = Plan::of(rewrites.texts);
    plan.warnings = rewrites.warnings;
    let afterwards = plan.applied_to(projects);
    let after = afterwards
        .of(description)
        .compile(&judge.target, Reach::Entry);
    let consequences = compare(snapshot, judge, before, after)?;
    Ok((plan, consequences))
}

fn compile_upgraded(
    judge: &Judge<'_>,
    upgraded: &Upgraded,
    file: &FileId,
    text: &str,
) -> Result<Schema, Error> {
    let parsed = judge
        .project
        .reader
        .syntax(file)
        .parse(text, Strictness::Lenient);
    let document = parsed.or_else(|_| upgraded.schema.to_document());
    let document = document.map_err(|error| Diagnostic::error(Cause::Limit, error.message))?;
    let address = judge.target.file.uri();
    let mut engine = judge.engine()?;
    engine.unregister(address);
    engine.options_mut().read_as = None;
    engine.register_at(address, document)?;
    let fragment = uri::decode(&judge.target.fragment);
    let moved = upgraded.moved(address, &fragment);
    engine.compile(&uri::with_fragment(
        address,
        moved.as_deref().unwrap_or(&fragment),
    ))
}

fn compare(
    snapshot: &Snapshot,
    judge: &Judge<'_>,
    before: &Schema,
    after: Result<Schema, Error>,
) -> Result<Consequences, Blocker> {
    Ok(match after {
        Ok(after) => Consequences {
            verdicts: Some(consequences::of_samples(
                snapshot,
                judge,
                before,
                [before, &after],
            )?),
            proof: Some(Proof::of_schemas(snapshot, &judge.target, [before, &after])),
        },
        Err(error) => Consequences {
            verdicts: Some(Verdicts::Unusable(error.diagnostics()[0].clone())),
            proof: None,
        },
    })
}
