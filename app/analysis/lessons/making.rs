//! A lesson from the files of the workspace, as they are in the editors.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use schemascope_engine::dialect::BUILT_IN;
use schemascope_engine::document::Strictness;
use schemascope_engine::{Reach, Schema};

use super::Trial;
use crate::analysis::subject::Judge;
use crate::analysis::{Snapshot, Verdict};
use crate::project::course::{self, AS_WRITTEN, Claim, Exercise, Files, Lesson, Panel};
use crate::project::{CONFIG_FILE, FileId, Nature};

const MOST_FILES: usize = 200;
const MOST_BYTES: usize = 8 << 20;

/// What the form asks for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Draft {
    pub(crate) title: String,
    pub(crate) text: String,
    /// The thing to try, or an exercise's task.
    pub(crate) task: String,
    pub(crate) panel: Panel,
    pub(crate) is_exercise: bool,
    /// One on each line.
    pub(crate) hints: String,
    /// What the schema's file holds when a student opens the exercise.
    pub(crate) start: String,
}

/// The error says why there can be none.
pub(crate) fn make(snapshot: &Snapshot, draft: &Draft) -> Result<Lesson, String> {
    let judge = snapshot
        .judge()
        .ok()
        .filter(|it| it.inline.is_none() && it.target.file.is_local());
    let judge = judge.ok_or("a lesson needs a schema that is a local file")?;
    let mut lesson = Lesson {
        name: course::slug(&draft.title),
        title: draft.title.trim().to_owned(),
        text: draft.text.trim().to_owned(),
        panel: draft.panel,
        ..with_files(snapshot, &judge)?
    };
    if draft.is_exercise {
        set_exercise(&mut lesson, draft);
    } else {
        lesson.thing_to_try = draft.task.trim().to_owned();
    }
    lesson.check()?;
    let trial = Trial {
        project: judge.project,
        course: &judge.target.file,
        lesson: &lesson,
        cancel: &snapshot.cancel,
    };
    if draft.is_exercise {
        let syntax = snapshot.projects.reader.syntax(&judge.target.file);
        if let Err(error) = syntax.parse(draft.start.as_str(), Strictness::Lenient) {
            return Err(format!(
                "the schema to start from cannot be read, at {error}"
            ));
        }
        if let Some(failed) = trial.of_tests().iter().find(|it| !it.has_passed()) {
            let name = failed
                .name
                .strip_prefix(&format!("{}: ", lesson.name))
                .unwrap_or(&failed.name);
            return Err(format!("{name}: {}", failed.failure().unwrap_or_default()));
        }
    }
    let claim = trial.present_verdicts();
    lesson.claims.extend(claim);
    Ok(lesson)
}

/// Those of the workspace, and the local ones that the schema needs.
fn wanted_files(snapshot: &Snapshot, judge: &Judge<'_>) -> BTreeSet<FileId> {
    let mut wanted = BTreeSet::from([judge.target.file.clone()]);
    wanted.extend(snapshot.files().into_iter().map(|(file, _)| file));
    wanted.extend(judge.project.contents.script_files());
    let compiled = judge.compile(Reach::Definitions);
    wanted.extend(
        compiled
            .iter()
            .flat_map(Schema::sources)
            .map(|it| FileId::new(it.location())),
    );
    let is_course = |file: &FileId| snapshot.projects.reader.facts(file).nature == Nature::Course;
    wanted.retain(|file| file.is_local() && !is_course(file) && file.name() != CONFIG_FILE);
    wanted
}

/// A lesson that has only its files, its schema and its instance.
fn with_files(snapshot: &Snapshot, judge: &Judge<'_>) -> Result<Lesson, String> {
    let wanted = wanted_files(snapshot, judge);
    if wanted.len() > MOST_FILES {
        return Err(format!(
            "the workspace has {} files, and a lesson may have {MOST_FILES}",
            wanted.len()
        ));
    }
    let config_folder = snapshot
        .focus
        .folder
        .as_ref()
        .map(|_| judge.project.contents.folder.clone());
    let folders = wanted
        .iter()
        .filter_map(|it| Some(it.path()?.parent()?.to_owned()));
    let top = common_folder(folders.chain(config_folder.clone()));
    let name_of = |file: &FileId| relative(&file.path().unwrap_or_default(), &top);
    let mut files = Files::new();
    for file in &wanted {
        files.insert(
            name_of(file),
            snapshot
                .projects
                .reader
                .text(file)
                .map_err(|fault| fault.message)?,
        );
    }
    if files.values().map(String::len).sum::<usize>() > MOST_BYTES {
        return Err(format!(
            "the files hold more than the {} MiB that a lesson may",
            MOST_BYTES >> 20
        ));
    }
    let schema = format!("{}#{}", name_of(&judge.target.file), judge.target.fragment)
        .trim_end_matches('#')
        .to_owned();
    let instance = snapshot
        .focus
        .instance
        .as_ref()
        .map(|caret| name_of(&caret.file));

    let mut config = judge.project.config();
    // Its paths start at its own folder, which a file from elsewhere may have put below the top.
    config.move_up(
        &config_folder
            .map(|folder| relative(&folder, &top))
            .unwrap_or_default(),
    );
    let entry = config.entry.get_or_insert_with(|| schema.clone());
    if let Some(instance) = &instance
        && (*entry != schema || !config.schemas.is_empty())
    {
        config.pair(instance, Some(schema.clone()));
    }
    files.insert(CONFIG_FILE.to_owned(), config.to_text());
    Ok(Lesson {
        schema,
        instance,
        files,
        ..Lesson::default()
    })
}

/// The schema as it is becomes the solution.
fn set_exercise(lesson: &mut Lesson, draft: &Draft) {
    lesson.panel = Panel::Tests;
    let file = lesson.schema_file().to_owned();
    let solution = lesson
        .files
        .insert(file.clone(), format!("{}\n", draft.start.trim_end()));
    let hints = draft
        .hints
        .lines()
        .map(str::trim)
        .filter(|it| !it.is_empty());
    lesson.exercise = Some(Exercise {
        task: draft.task.trim().to_owned(),
        hints: hints.map(str::to_owned).collect(),
        solution: [(file, solution.unwrap_or_default())].into(),
    });
}

impl Trial<'_> {
    /// What a student will see at first, as a claim.
    fn present_verdicts(&self) -> Option<Claim> {
        let projects = self.projects(&Files::new());
        let mut dialects = vec![AS_WRITTEN];
        if self.lesson.panel == Panel::Dialects {
            dialects.extend(BUILT_IN.iter().map(|(name, _)| *name));
        }
        let mut claim = Claim::default();
        for dialect in dialects {
            let list = match self.verdict(&projects, dialect).ok()? {
                Verdict::Valid => &mut claim.valid,
                Verdict::Invalid => &mut claim.invalid,
                Verdict::Error => &mut claim.error,
            };
            list.push(dialect.to_owned());
        }
        Some(claim)
    }
}

fn common_folder(mut folders: impl Iterator<Item = PathBuf>) -> PathBuf {
    let mut common = folders.next().unwrap_or_default();
    for folder in folders {
        while !folder.starts_with(&common) && common.pop() {}
    }
    common
}

fn relative(path: &Path, top: &Path) -> String {
    let inside = path.strip_prefix(top).unwrap_or(path);
    crate::files::with_slashes(inside)
}
