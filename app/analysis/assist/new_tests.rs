//! Adding cases to the tests of a schema.

use schemascope_engine::{Json, Reach, Schema};

use super::Answer;
use crate::analysis::samples::is_same_schema;
use crate::analysis::{Snapshot, ValueName, tests};
use crate::project::test_file::{self, Case, NewCase};
use crate::project::{FileId, FileValue, Kind, Target};

/// The current value, labelled with the verdict that it gets.
pub(super) fn keep_current_value(snapshot: &Snapshot) -> Answer {
    let explained = snapshot
        .current(Reach::Entry)
        .and_then(|(schema, current)| {
            let explanation = schema
                .evaluation(current.value.root())
                .cancel(&snapshot.cancel)
                .explain()?;
            Ok((current, explanation))
        });
    let Ok((current, explanation)) = explained else {
        return Answer::Message(
            "Only a value that has a verdict can be kept as a test.".to_owned(),
        );
    };
    if let ValueName::Case(_) = current.name {
        return Answer::Message(format!(
            "The current value is the {} already.",
            current.name
        ));
    }
    let description = match explanation.causes().next() {
        Some(cause) => format!("{}: {}", current.name, cause.message),
        None => current.name.to_string(),
    };
    let case = NewCase {
        description,
        is_valid: explanation.valid,
        data: Json::from(current.value.root()),
    };
    match snapshot.judge() {
        Ok(judge) => add(snapshot, &judge.target, &[case]),
        Err(_) => Answer::Message("There is no schema to test.".to_owned()),
    }
}

/// Adds to the first test file that targets the schema, or else starts one.
pub(super) fn add(snapshot: &Snapshot, target: &Target, cases: &[NewCase]) -> Answer {
    // A schema inside a test file has that file's URI with a query.
    if target.file.uri().starts_with("file:") && target.file.uri().contains('?') {
        return Answer::Message(
            "Cases can only be added for a schema that has a file of its own.".to_owned(),
        );
    }
    let schema = snapshot
        .projects
        .of(&target.file)
        .compile(target, Reach::Entry)
        .ok();
    for file in snapshot.files_of(Kind::Tests) {
        if let Some(edit) = extended(snapshot, &file, target, schema.as_ref(), cases) {
            return edit;
        }
    }
    let name = target.file.name();
    let stem = name.split('.').next().unwrap_or("schema");
    let written = if target.file.is_local() {
        target.name()
    } else {
        target.uri()
    };
    Answer::NewTests(
        format!("{stem}.test.json"),
        test_file::new_test_file(written.trim_end_matches('#'), cases),
    )
}

fn extended(
    snapshot: &Snapshot,
    file: &FileId,
    target: &Target,
    schema: Option<&Schema>,
    cases: &[NewCase],
) -> Option<Answer> {
    let document = snapshot.projects.reader.document(file).ok()?;
    let groups = test_file::parse(&snapshot.projects.reader, file, document.root()).ok()?;
    let [tested] = &groups.first()?.schemas[..] else {
        return None;
    };
    if tested.target != *target && !is_same_schema(&tested.target, target, schema?) {
        return None;
    }
    let project = snapshot.projects.of(file);
    let mut present = Vec::new();
    for case in &groups[0].cases {
        if let Ok((_, data)) = tests::data_of(project, file, case) {
            present.push((case, data));
        }
    }
    let mut new_cases = Vec::new();
    let mut twin = None;
    for new in cases {
        let data = new.data.to_document().ok()?;
        let is_it = |(old, value): &&(&Case<'_>, FileValue)| {
            old.is_valid == new.is_valid && value.root() == data.root()
        };
        match present.iter().find(is_it) {
            Some((old, _)) => twin = Some(&old.description),
            None => new_cases.push(new.clone()),
        }
    }
    if let (Some(description), []) = (twin, &new_cases[..]) {
        let message = format!(
            "{} has this case already, as \"{description}\".",
            file.name()
        );
        return Some(Answer::Message(message));
    }
    let (span, text) = test_file::with_cases(&document, &new_cases)?;
    Some(Answer::Edit(snapshot.span(file, span), text))
}
