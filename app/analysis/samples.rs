//! The values that a project holds for one schema: its instances, and the data of its tests.

use schemascope_engine::{Diagnostic, Schema};

use super::coverage::Scope;
use super::subject::Judge;
use super::{Blocker, Snapshot, ValueName, Verdict, tests};
use crate::project::{FileId, FileValue, Kind, Target, test_file};

/// An instance file or a test case.
pub(super) struct Sample {
    pub(super) name: ValueName,
    pub(super) file: FileId,
    pub(super) values: Vec<FileValue>,
    /// Why some of its values are missing.
    pub(super) fault: Option<Diagnostic>,
    /// The verdict that a test expects.
    pub(super) expected: Option<Verdict>,
}

/// `schema` is what `judge` compiles to.
pub(super) fn gather(
    snapshot: &Snapshot,
    judge: &Judge<'_>,
    schema: &Schema,
    scope: Scope,
) -> Result<Vec<Sample>, Blocker> {
    if scope == Scope::Current {
        let subject = snapshot.subject();
        return match (subject.instance, subject.value) {
            (Some(file), Ok(_) | Err(Blocker::Faults(_))) => Ok(vec![of_file(snapshot, file)]),
            (None, Ok(case)) => Ok(vec![Sample {
                name: case.name,
                file: case.file,
                values: vec![case.value],
                fault: None,
                expected: None,
            }]),
            (_, Err(blocker)) => Err(blocker),
        };
    }
    let is_it = |other: &Target| is_same_schema(other, &judge.target, schema);
    let mut samples = Vec::new();
    if scope == Scope::All {
        for file in snapshot.files_of(Kind::Instance) {
            let pairing = snapshot.pairing(&file);
            if pairing.is_some_and(|pairing| is_it(&snapshot.judge_of(&file, &pairing).target)) {
                samples.push(of_file(snapshot, file));
            }
        }
    }
    for file in snapshot.files_of(Kind::Tests) {
        samples.extend(of_tests(snapshot, &file, is_it).unwrap_or_default());
    }
    Ok(samples)
}

/// Whether `other` names the schema that was compiled from `own`, by its file or by its identifier.
pub(super) fn is_same_schema(other: &Target, own: &Target, schema: &Schema) -> bool {
    let is_its_file =
        other.file == own.file || other.file.uri() == schema.root().source().location();
    other.fragment == own.fragment && (is_its_file || other.file.uri() == schema.root().base_uri())
}

fn of_file(snapshot: &Snapshot, file: FileId) -> Sample {
    let loaded = snapshot.load(&file);
    Sample {
        name: ValueName::File(file.clone()),
        file,
        values: loaded.values().cloned().collect(),
        fault: loaded.faults().next().cloned(),
        expected: None,
    }
}

/// A test file that cannot be run is the tests' to report.
fn of_tests(
    snapshot: &Snapshot,
    file: &FileId,
    is_wanted: impl Fn(&Target) -> bool,
) -> Option<Vec<Sample>> {
    let project = snapshot.projects.of(file);
    let document = project.reader.document(file).ok()?;
    let mut samples = Vec::new();
    for group in test_file::parse(&project.reader, file, document.root()).ok()? {
        let Some(tested) = group.schemas.iter().find(|it| is_wanted(&it.target)) else {
            continue;
        };
        for case in &group.cases {
            if let Ok((file, value)) = tests::data_of(project, file, case) {
                let name = ValueName::Case(group.name_of(case, tested));
                samples.push(Sample {
                    name,
                    file,
                    values: vec![value],
                    fault: None,
                    expected: Some(case.is_valid.into()),
                });
            }
        }
    }
    Some(samples)
}
