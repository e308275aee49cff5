//! `schemascope test COURSE --answer PATH`.

use std::path::{Path, PathBuf};

use schemascope_engine::Cancel;

use super::Stop;
use super::terminal::Terminal;
use crate::analysis::lessons::Trial;
use crate::analysis::problems::Seen;
use crate::analysis::tests::{Outcome, TestRun};
use crate::project::course::{Course, Files, Lesson};
use crate::project::{FileId, Projects, Reader, Target};
use crate::wording::harmless;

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
        let given = if is_whole_copy { &own } else { answer };
        // A student may not have opened every lesson.
        let files = if is_whole_copy && !own.is_dir() {
            Files::new()
        } else {
            answered(&projects.reader, lesson, given)?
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
        for case in &mut own_cases {
            if let Outcome::Broken(fault) = &mut case.outcome
                && let Some(place) = &mut fault.place
                && let Some(name) = files.keys().find(|it| trial.file(it).uri() == place.uri)
            {
                place.uri = FileId::of(&path_of(name, given)).uri().to_owned();
            }
        }
        if is_whole_copy {
            let passed = own_cases.iter().filter(|it| it.has_passed()).count();
            terminal.print_error(&format!(
                "{}: {passed} of {}\n",
                harmless(&lesson.name),
                own_cases.len()
            ));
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
        files.insert(
            name.clone(),
            reader.text(&FileId::of(&path_of(name, answer)))?,
        );
    }
    Ok(files)
}

/// Where the student's version of one of a lesson's files is.
fn path_of(name: &str, answer: &Path) -> PathBuf {
    if answer.is_dir() {
        answer.join(name)
    } else {
        answer.to_owned()
    }
}
