//! The buffers against an earlier state of the schema on show.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use schemascope_engine::diff::DiffOptions;
use schemascope_engine::{Reach, Schema};

use super::proof::{Proof, on_show};
use super::{Consequences, DiffLine, Plan, Preview, Verdicts, consequences, difference};
use crate::analysis::{Blocker, Snapshot, comparison};
use crate::project::{FileId, Kind, Projects, Revision, Target};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Baseline {
    #[default]
    Saved,
    LastCommit,
    File(FileId),
}

pub(crate) fn against(
    snapshot: &Snapshot,
    baseline: &Baseline,
    options: &DiffOptions,
) -> Result<Preview, Blocker> {
    let target = on_show(snapshot);
    let earlier = match (baseline, &target) {
        (Baseline::Saved, _) => snapshot.projects.read_again_from(snapshot.saved.clone()),
        (_, None) => return Err(Blocker::NoSchema),
        (Baseline::File(file), Some(target)) => {
            return against_file(snapshot, file, target, options);
        }
        (Baseline::LastCommit, Some(target)) => {
            let path = target.file.path();
            let path = path.ok_or_else(|| Blocker::because("the schema is not a local file"))?;
            let revision = Revision::open(&path, "HEAD").map_err(Blocker::because)?;
            snapshot.projects.read_again_from(Arc::new(revision))
        }
    };

    let mut files = BTreeSet::new();
    if *baseline == Baseline::Saved {
        files.extend(snapshot.focus.in_front.iter().cloned());
    }
    if let Some(target) = &target {
        files.extend(files_of(&earlier, target));
        files.extend(files_of(&snapshot.projects, target));
    }
    let mut preview = Preview::default();
    let mut old_schemas = BTreeMap::new();
    for file in files.into_iter().filter(FileId::is_local) {
        let [old, new] = [&earlier, &snapshot.projects].map(|it| it.reader.text(&file).ok());
        if old == new {
            continue;
        }
        let [old_text, new_text] = [&old, &new].map(|it| it.as_deref().unwrap_or_default());
        preview.lines.push(DiffLine::File(snapshot.name_of(&file)));
        preview
            .lines
            .extend(difference::between(old_text, new_text).lines);
        if let Some(old) = old
            && matches!(
                snapshot.projects.kind_of(&file),
                Some(Kind::Schema | Kind::Script)
            )
        {
            old_schemas.insert(file, old);
        }
    }
    let Some(target) = target else {
        return Ok(preview);
    };
    if target.file.is_local() && !earlier.reader.exists(&target.file) {
        preview.notes.push(format!(
            "{} is new, so nothing can have broken.",
            target.file.name()
        ));
    } else if !preview.lines.is_empty() {
        let sides = [&earlier, &snapshot.projects].map(|it| (it.of(&target.file), &target));
        let proof = Proof::new(
            &target,
            comparison::compare(sides, options, &snapshot.cancel),
        );
        let way_back = Plan::of(old_schemas);
        let verdicts = proof.comparison.is_ok().then(|| {
            reversed(consequences::of_values(
                snapshot,
                &way_back,
                &way_back.applied_to(&snapshot.projects),
            ))
        });
        preview.consequences = Consequences {
            verdicts,
            proof: Some(proof),
        };
    }
    Ok(preview)
}

fn against_file(
    snapshot: &Snapshot,
    file: &FileId,
    target: &Target,
    options: &DiffOptions,
) -> Result<Preview, Blocker> {
    let projects = &snapshot.projects;
    let old = Target {
        file: file.clone(),
        fragment: target.fragment.clone(),
    };
    let mut preview = Preview::default();
    let lines = difference::between(
        &projects.reader.text(file)?,
        &projects.reader.text(&target.file)?,
    )
    .lines;
    preview.lines.push(DiffLine::File(format!(
        "From {} to {}",
        file.name(),
        target.file.name()
    )));
    preview.lines.extend(lines);
    let sides = [&old, target].map(|it| (projects.of(&it.file), it));
    preview.consequences.proof = Some(Proof::new(
        target,
        comparison::compare(sides, options, &snapshot.cancel),
    ));

    let judge = snapshot.judge()?;
    let stand_in = Target {
        file: file.clone(),
        fragment: judge.target.fragment.clone(),
    };
    if let (Ok(old), Ok(new)) = (
        projects.of(file).compile(&stand_in, Reach::Entry),
        judge.compile(Reach::Entry),
    ) {
        preview.consequences.verdicts = Some(consequences::of_samples(
            snapshot,
            &judge,
            &new,
            [&old, &new],
        )?);
    }
    Ok(preview)
}

/// Those that a schema is made of, as far as they are known.
fn files_of(projects: &Projects, target: &Target) -> Vec<FileId> {
    let project = projects.of(&target.file);
    let mut files = project.descriptions().parts_of(&target.file);
    files.push(target.file.clone());
    files.extend(project.contents.script_files());
    let schema = project.compile(target, Reach::Entry);
    files.extend(
        schema
            .iter()
            .flat_map(Schema::sources)
            .map(|it| FileId::new(it.location())),
    );
    files
}

fn reversed(mut verdicts: Verdicts) -> Verdicts {
    if let Verdicts::Compared { changed, .. } = &mut verdicts {
        for (_, outcomes) in changed {
            outcomes.reverse();
        }
    }
    verdicts
}
