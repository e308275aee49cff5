//! The files of one kind that arguments lead to, and an account of the others.

use std::path::{Path, PathBuf};

use schemascope_engine::{Cause, Diagnostic};

use super::paths::{PathOptions, Paths};
use super::setup::{Setup, target_of};
use super::terminal::Terminal;
use super::{Status, Stop};
use crate::analysis::passed_over;
use crate::project::{FileId, Kind, Project, Projects, Target};
use crate::wording::counted;

#[derive(Default)]
pub(super) struct Search {
    /// In the order of the arguments.
    pub(super) targets: Vec<Target>,
    /// The other files in the folders.
    pub(super) others: Vec<(FileId, Kind)>,
    /// Folders that cannot be read or hold nothing of the kind.
    pub(super) faults: Vec<Diagnostic>,
    /// Files that may have been meant, and what is odd in the workspace files above the paths.
    doubts: Vec<Diagnostic>,
    folders: Vec<FileId>,
}

impl Search {
    /// A named file is taken for what is sought, whatever it looks like. Among instances, one that
    /// a glob found is not.
    pub(super) fn of(
        projects: &Projects,
        paths: &Paths,
        sought: Kind,
        terminal: &mut Terminal,
    ) -> Self {
        let mut search = Self::default();
        let files = projects.files();
        for argument in &paths.all {
            let file = FileId::of(argument);
            if argument.is_dir() {
                let inside = files.iter().filter(|(it, _)| {
                    it.is_within(&file)
                        && !it.path().is_some_and(|path| paths.exclude_and_count(&path))
                });
                search.add_folder(projects, inside, argument, sought);
            } else if paths.was_matched(argument) && projects.of(&file).contents.excludes(argument)
            {
                continue;
            } else if paths.was_matched(argument)
                && sought == Kind::Instance
                && let Some(kind @ (Kind::Schema | Kind::Tests | Kind::Script)) =
                    projects.kind_of(&file)
            {
                search.others.push((file, kind));
            } else if sought == Kind::Schema {
                search.targets.push(target_of(argument));
            } else {
                search.targets.push(Target::whole(file));
            }
        }
        paths.account(terminal);
        if search.targets.is_empty() && search.faults.is_empty() {
            search.faults.push(Diagnostic::error(
                Cause::Malformed,
                format!("no {} matches", noun(sought)),
            ));
        }
        for project in projects.iter() {
            if !search.covers(&project.contents.config_file()) {
                search
                    .doubts
                    .extend_from_slice(&project.contents.config_remarks);
            }
            for fault in &project.contents.unreadable_folders {
                let is_searched = matches!(&fault.cause, Cause::Unavailable(folder)
                        if search.covers(&FileId::new(folder)));
                if is_searched && !search.faults.contains(fault) {
                    search.faults.push(fault.clone());
                }
            }
        }
        search
    }

    /// The test files that the arguments of `test` or `mutate` lead to.
    pub(super) fn for_tests(
        arguments: &[PathBuf],
        options: &PathOptions,
        setup: &Setup,
        terminal: &mut Terminal,
    ) -> Result<(Projects, Self), Stop> {
        let paths = Paths::new(arguments, options, None)?;
        let projects = setup.projects(&paths.all, Some(Kind::Tests))?;
        let search = Self::of(&projects, &paths, Kind::Tests, terminal);
        for project in search.whole_projects(&projects) {
            terminal.report(&project.contents.config_remarks);
        }
        Ok((projects, search))
    }

    fn add_folder<'f>(
        &mut self,
        projects: &Projects,
        files: impl Iterator<Item = &'f (FileId, Kind)>,
        path: &Path,
        sought: Kind,
    ) {
        let (folder, count_before) = (FileId::of(path), self.targets.len());
        for (file, kind) in files {
            if *kind == sought {
                self.targets.push(Target::whole(file.clone()));
                continue;
            }
            if *kind == Kind::Instance {
                self.doubts
                    .extend(passed_over::doubt(projects.of(file), file, sought));
            }
            self.others.push((file.clone(), *kind));
        }
        if self.targets.len() == count_before {
            let message = format!("{} holds no {}", path.display(), noun(sought));
            self.faults
                .push(Diagnostic::error(Cause::Malformed, message));
        }
        self.folders.push(folder);
    }

    /// Whether a file is in one of the folders.
    pub(super) fn covers(&self, file: &FileId) -> bool {
        self.folders.iter().any(|folder| file.is_within(folder))
    }

    /// The projects whose workspace files are in the folders.
    pub(super) fn whole_projects<'p>(
        &self,
        projects: &'p Projects,
    ) -> impl Iterator<Item = &'p Project> {
        projects
            .iter()
            .filter(|project| self.covers(&project.contents.config_file()))
    }

    pub(super) fn report(&self, terminal: &mut Terminal) -> Status {
        terminal.report(&self.doubts);
        terminal.report(&self.faults)
    }

    /// A line that counts the other files, such as "Not checked: 3 instances, 1 test file". Empty
    /// if there are none.
    pub(super) fn account(&self, lead: &str) -> String {
        let mut counts = Vec::new();
        for kind in [Kind::Schema, Kind::Instance, Kind::Tests] {
            let count = self.others.iter().filter(|&&(_, own)| own == kind).count();
            if count > 0 {
                counts.push(counted(count, noun(kind)));
            }
        }
        if counts.is_empty() {
            String::new()
        } else {
            format!("{lead}: {}\n", counts.join(", "))
        }
    }
}

fn noun(kind: Kind) -> &'static str {
    match kind {
        Kind::Schema => "schema",
        Kind::Instance => "instance",
        Kind::Tests => "test file",
        Kind::Script => "script",
    }
}
