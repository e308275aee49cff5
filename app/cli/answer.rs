//! `schemascope test COURSE --answer PATH`.

use std::path::Path;

use schemascope_engine::Cancel;

use super::Stop;
use super::terminal::Terminal;
use crate::analysis::lessons::Trial;
use crate::analysis::problems::Seen;
use crate::analysis::tests::{Outcome, TestRun};
use crate::project::course::{Course, Files, Lesson};
use crate::project::{FileId, Projects, Reader, Target};

/// The tests are the course's own, so that editing those in a copy gains nothing.
pub(super) fn mark(
    projects: &Projects,
    courses: &[Target],
    answer: &Path,
    name: Option<&str>,
    terminal: &mut Terminal,
) -> Result<TestRun, Stop> {
    let [Target { file, .. }] = courses else {
        return Err(Stop::because("--answer needs one lesson or course"));
    };
    let document = projects.reader.document(file)?;
    let course = Course::read(file, &document)?;
    let mut exercises: Vec<&Lesson> = course
        .lessons
        .iter()
        .filter(|it| it.exercise.is_some())
        .collect();
    let names = Vec::from_iter(exercises.iter().map(|it| it.name.as_str())).join(", ");
    if exercises.is_empty() {
        return Err(Stop::because(format!("{} has no exercise", file.name())));
    }
    exercises.retain(|it| name.is_none_or(|name| it.name == name));
    let is_whole_copy = exercises.iter().any(|it| answer.join(&it.name).is_dir());
    if exercises.is_empty() || exercises.len() > 1 && !is_whole_copy {
        return Err(Stop::because(format!(
            "name the exercise with --lesson: {names}"
        )));
    }

    let (mut cases, cancel) = (Vec::new(), Cancel::new());
    for lesson in exercises {
        let own = answer.join(&lesson.name);
        let files = if !is_whole_copy {
            answered(&projects.reader, lesson, answer)?
        } else if own.is_dir() {
            answered(&projects.reader, lesson, &own)?
        } else {
            // The student has not opened it.
            Files::new()
        };
        let trial = Trial {
            project: projects.of(file),
            course: file,
            lesson,
            cancel: &cancel,
        };
        let mut own_cases = trial.run_tests(&files);
        if own_cases.is_empty() {
            return Err(Stop::because(format!(
                "the exercise {} has no test",
                lesson.name
            )));
        }
        cases.append(&mut own_cases);
    }
    let mut seen = Seen::default();
    for case in &cases {
        if let Outcome::Broken(fault) = &case.outcome
            && seen.is_new(fault)
        {
            terminal.report(std::slice::from_ref(fault));
        }
    }
    Ok(TestRun {
        file: file.clone(),
        document: Some(document),
        cases: Ok(cases),
        warnings: Vec::new(),
    })
}

/// The student's versions of the files that the solution changes.
fn answered(reader: &Reader, lesson: &Lesson, answer: &Path) -> Result<Files, Stop> {
    let names: Vec<&String> = lesson
        .exercise
        .iter()
        .flat_map(|it| it.solution.keys())
        .collect();
    if names.len() > 1 && !answer.is_dir() {
        return Err(Stop::because(format!(
            "the answer to {} has several files, so give their folder",
            lesson.name
        )));
    }
    let mut files = Files::new();
    for name in names {
        let path = if answer.is_dir() {
            answer.join(name)
        } else {
            answer.to_owned()
        };
        files.insert(name.clone(), reader.text(&FileId::of(&path))?);
    }
    Ok(files)
}
