//! Checking what a course claims, marking an answer, and making a lesson.

mod making;

use std::path::PathBuf;

use schemascope_engine::{Cancel, Reach};

pub(crate) use self::making::{Draft, make};
use super::Verdict;
use super::tests::{self, CaseResult, Outcome};
use crate::project::course::{AS_WRITTEN, Claim, Course, Files, Lesson};
use crate::project::{FileId, Kind, Project, Projects};

/// Runs one lesson with some texts, which are never written anywhere.
pub(crate) struct Trial<'a> {
    /// The one that the course's file is in.
    pub(crate) project: &'a Project,
    pub(crate) course: &'a FileId,
    pub(crate) lesson: &'a Lesson,
    pub(crate) cancel: &'a Cancel,
}

/// A case for each claim, test and exercise of each lesson.
pub(crate) fn check(
    project: &Project,
    file: &FileId,
    course: &Course,
    cancel: &Cancel,
) -> Vec<CaseResult> {
    let mut cases = Vec::new();
    for lesson in &course.lessons {
        let trial = Trial {
            project,
            course: file,
            lesson,
            cancel,
        };
        cases.extend(trial.of_claims());
        cases.extend(trial.of_tests());
    }
    cases
}

impl Trial<'_> {
    /// Below the course's own path, so that a message names both.
    fn folder(&self) -> PathBuf {
        self.course
            .path()
            .unwrap_or_default()
            .join(&self.lesson.name)
    }

    /// What one of the lesson's files is called in messages.
    pub(crate) fn file(&self, name: &str) -> FileId {
        FileId::of(&self.folder().join(name))
    }

    fn projects(&self, changed: &Files) -> Projects {
        let mut files = self.lesson.all_files();
        files.extend(changed.clone());
        self.project.apart(&self.folder(), &files)
    }

    fn case(&self, name: &str, outcome: Outcome) -> CaseResult {
        CaseResult {
            name: format!("{}: {name}", self.lesson.name),
            span: self.lesson.span,
            outcome,
        }
    }

    fn of_claims(&self) -> Vec<CaseResult> {
        let mut files = self.lesson.files.clone();
        let mut cases = Vec::new();
        for (index, claim) in self.lesson.claims.iter().enumerate() {
            let outcome = match self.refute(claim, &mut files) {
                Some(why) => Outcome::Untrue(why),
                None => Outcome::Passed,
            };
            cases.push(self.case(&format!("claim {}", index + 1), outcome));
        }
        cases
    }

    /// Makes the claim's edit, and says why the claim does not hold.
    fn refute(&self, claim: &Claim, files: &mut Files) -> Option<String> {
        if let Some(edit) = &claim.edit {
            let text = files.entry(edit.file.clone()).or_default();
            let count = text.matches(&edit.from).count();
            if count != 1 {
                return Some(format!(
                    "{} has {:?} {count} times, and not once",
                    edit.file, edit.from
                ));
            }
            *text = text.replace(&edit.from, &edit.to);
        }
        let lists = [
            (Verdict::Valid, &claim.valid),
            (Verdict::Invalid, &claim.invalid),
            (Verdict::Error, &claim.error),
        ];
        if lists.iter().all(|(_, dialects)| dialects.is_empty()) {
            return Some("it names no verdict".to_owned());
        }
        let projects = self.projects(files);
        for (claimed, dialects) in lists {
            for dialect in dialects {
                match self.verdict(&projects, dialect) {
                    Ok(found) if found == claimed => {}
                    Ok(found) => {
                        return Some(format!(
                            "expected {} ({dialect}), but the verdict is {}",
                            claimed.word(),
                            found.word()
                        ));
                    }
                    Err(why) => return Some(why),
                }
            }
        }
        None
    }

    fn verdict(&self, projects: &Projects, dialect: &str) -> Result<Verdict, String> {
        let instance = self
            .lesson
            .instance
            .as_ref()
            .ok_or("the lesson has no instance")?;
        let instance = self.file(instance);
        let schema = self.lesson.schema_in(&self.folder());
        let project = projects.of(&schema.file);
        let compiled = if dialect == AS_WRITTEN {
            project.compile(&schema, Reach::Entry)
        } else {
            let mut engine = project.engine();
            engine
                .dialect(dialect)
                .map_err(|_| format!("{dialect} is not a dialect"))?;
            engine.options_mut().read_as = Some(dialect.to_owned());
            engine.compile(&schema.uri())
        };
        let mut worst = Verdict::Valid;
        for part in &project.reader.load(&instance).parts {
            worst = worst.max(match (&compiled, &part.content) {
                (Ok(schema), Ok(value)) => {
                    Verdict::of(&schema.evaluation(value.root()).cancel(self.cancel).run())
                }
                _ => Verdict::Error,
            });
        }
        Ok(worst)
    }

    /// The cases of the lesson's own test files, with some of its other files changed.
    pub(crate) fn run_tests(&self, changed: &Files) -> Vec<CaseResult> {
        let (original, projects) = (self.projects(&Files::new()), self.projects(changed));
        let mut cases = Vec::new();
        for (file, _) in original
            .files()
            .into_iter()
            .filter(|&(_, kind)| kind == Kind::Tests)
        {
            match tests::run(projects.of(&file), &file, None, self.cancel).cases {
                Ok(own) => cases.extend(own.into_iter().map(|it| self.case(&it.name, it.outcome))),
                Err(fault) => cases.push(self.case(&file.name(), Outcome::Broken(fault))),
            }
        }
        cases
    }

    /// An exercise's tests must pass with its solution, and not without.
    fn of_tests(&self) -> Vec<CaseResult> {
        let at_the_start = self.run_tests(&Files::new());
        let Some(exercise) = &self.lesson.exercise else {
            return at_the_start;
        };
        let outcome = if at_the_start.is_empty() {
            Outcome::Untrue("it has no test".to_owned())
        } else if at_the_start.iter().all(CaseResult::has_passed) {
            Outcome::Untrue("every test passes before the student starts".to_owned())
        } else {
            Outcome::Passed
        };
        let mut cases = vec![self.case("the exercise", outcome)];
        cases.extend(self.run_tests(&exercise.solution));
        cases
    }
}
