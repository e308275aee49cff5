//! The file of the schema on show in a later dialect, and whether every verdict stays.

use schemascope_engine::document::Strictness;
use schemascope_engine::upgrade::Upgraded;
use schemascope_engine::{Cause, Diagnostic, Error, Reach, Schema, uri};

use crate::analysis::changes::{Outcome, Plan, Verdicts};
use crate::analysis::coverage::Scope;
use crate::analysis::subject::Judge;
use crate::analysis::{Blocker, Snapshot, ValueName, Verdict, samples};
use crate::project::FileId;

pub(crate) fn plan(snapshot: &Snapshot, dialect: &str) -> Result<(Plan, Verdicts), Blocker> {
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

    let verdicts = match compile_upgraded(&judge, &upgraded, &file, &text) {
        Ok(after) => compare(snapshot, &judge, [&before, &after])?,
        Err(error) => Verdicts::Unusable(error.diagnostics()[0].clone()),
    };
    let mut plan = Plan::of([(file.clone(), text)].into());
    plan.warnings = warnings;
    if !file.is_local() || judge.inline.is_some() {
        plan.read_only = Some(old.text().to_owned());
    }
    Ok((plan, verdicts))
}

/// A description changes with all of its files.
fn of_description(
    snapshot: &Snapshot,
    judge: &Judge<'_>,
    before: &Schema,
    description: &FileId,
    dialect: &str,
) -> Result<(Plan, Verdicts), Blocker> {
    let projects = &snapshot.projects;
    let rewrites = super::together(
        projects,
        std::slice::from_ref(description),
        |_| false,
        dialect,
    )
    .map_err(Blocker::Faults)?;
    let mut plan = Plan::of(rewrites.texts);
    plan.warnings = rewrites.warnings;
    let afterwards = plan.applied_to(projects);
    let verdicts = match afterwards
        .of(description)
        .compile(&judge.target, Reach::Entry)
    {
        Ok(after) => compare(snapshot, judge, [before, &after])?,
        Err(error) => Verdicts::Unusable(error.diagnostics()[0].clone()),
    };
    Ok((plan, verdicts))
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
    schemas: [&Schema; 2],
) -> Result<Verdicts, Blocker> {
    let (mut count, mut changed) = (0, Vec::new());
    for sample in samples::gather(snapshot, judge, schemas[0], Scope::All)? {
        for value in &sample.values {
            let verdicts = schemas.map(|schema| {
                Verdict::of(
                    &schema
                        .evaluation(value.root())
                        .cancel(&snapshot.cancel)
                        .run(),
                )
            });
            count += 1;
            if verdicts[0] != verdicts[1] {
                let name = match sample.values.len() {
                    1 => sample.name.clone(),
                    _ => ValueName::Line(sample.file.clone(), value.line_of(value.root().span())),
                };
                changed.push((name, verdicts.map(Outcome::Verdict)));
            }
        }
    }
    Ok(Verdicts::Compared { count, changed })
}
