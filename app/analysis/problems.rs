//! Syntax, meta-schema, reference and lint problems.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use schemascope_engine::document::Position;
use schemascope_engine::lint::Fix;
use schemascope_engine::{Cancel, Cause, Diagnostic, Place, Reach, Severity, Subject, uri};

use super::{Snapshot, passed_over};
use crate::project::course::{self, Course};
use crate::project::{FileId, Kind, Project, Projects, Target, test_file};

/// The most broken lines and warnings that are listed for one instance file.
const MAX_FOR_INSTANCE: usize = 100;

#[derive(Clone)]
pub(crate) struct Problem {
    pub(crate) diagnostic: Diagnostic,
    pub(crate) fix: Option<Fix>,
}

impl From<Diagnostic> for Problem {
    fn from(diagnostic: Diagnostic) -> Self {
        Self {
            diagnostic,
            fix: None,
        }
    }
}

pub(crate) enum Checked {
    /// Its own problems, and those of the files that it refers to.
    Found(Vec<Problem>),
    /// It could not be read as a schema at all.
    Unreadable(Vec<Diagnostic>),
}

/// Checks schemas in the light of the other files.
pub(crate) struct Checker<'a> {
    projects: &'a Projects,
    /// The JSON Pointers that other files have into each.
    uses: HashMap<FileId, Vec<String>>,
    /// Lint rules that are off, besides those of the workspace file.
    disabled: &'a [String],
    cancel: &'a Cancel,
    /// The problems of each description that was checked, by the file that they are in.
    descriptions: RefCell<HashMap<FileId, HashMap<FileId, Vec<Problem>>>>,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(projects: &'a Projects, disabled: &'a [String], cancel: &'a Cancel) -> Self {
        let mut uses = HashMap::<FileId, Vec<String>>::new();
        for reference in projects.references() {
            let pointer = uri::decode(&reference.link.target.fragment);
            if reference.is_from_the_top && pointer.starts_with('/') {
                uses.entry(reference.to)
                    .or_default()
                    .push(pointer.into_owned());
            }
        }
        for pointers in uses.values_mut() {
            pointers.sort();
            pointers.dedup();
        }
        Self {
            projects,
            uses,
            disabled,
            cancel,
            descriptions: RefCell::default(),
        }
    }

    pub(crate) fn check(&self, target: &Target) -> Checked {
        let (file, project) = (&target.file, self.projects.of(&target.file));
        let is_readable = || project.reader.facts(file).fault.is_none();
        if target.fragment.is_empty() && project.descriptions().is_part(file) && is_readable() {
            return self.check_part(project, file);
        }
        self.check_alone(target)
    }

    /// A file of a description means nothing by itself, so it gets what the description finds in
    /// it.
    fn check_part(&self, project: &Project, part: &FileId) -> Checked {
        let mut known = self.descriptions.borrow_mut();
        let mut found = Vec::new();
        for owner in project.descriptions().owners_of(part) {
            if !known.contains_key(owner) {
                let Checked::Found(problems) = self.check_alone(&Target::whole(owner.clone()))
                else {
                    let message = format!(
                        "this is not checked, because {} cannot be read",
                        owner.name()
                    );
                    let top = Place::at(part.uri(), Position { line: 1, column: 1 });
                    found.push(
                        Diagnostic::warning(Cause::Reference, message)
                            .at(top)
                            .into(),
                    );
                    continue;
                };
                let by_file = known.entry(owner.clone()).or_default();
                for problem in problems {
                    if let Some(place) = &problem.diagnostic.place {
                        by_file
                            .entry(FileId::new(&place.uri))
                            .or_default()
                            .push(problem);
                    }
                }
            }
            found.extend(known[owner].get(part).into_iter().flatten().cloned());
        }
        Checked::Found(found)
    }

    fn check_alone(&self, target: &Target) -> Checked {
        let (file, project) = (&target.file, self.projects.of(&target.file));
        let uses = self.uses.get(file).map_or(&[][..], Vec::as_slice);
        let inspection = project.inspect(target, uses, self.cancel);
        let whole_file = Subject::Document(file.uri().to_owned());
        let is_no_schema =
            |it: &Diagnostic| it.cause == Cause::NotASchema && it.is_about(&whole_file);
        let stops_everything = |it: &Diagnostic| {
            let is_unread =
                inspection.linted.is_none() && (it.cause == Cause::Syntax || it.place.is_none());
            it.is_error() && (is_unread || is_no_schema(it))
        };
        if inspection.diagnostics.iter().any(stops_everything) {
            return Checked::Unreadable(inspection.diagnostics.clone());
        }

        let mut problems: Vec<Problem> = Vec::new();
        for diagnostic in &inspection.diagnostics {
            // A file that others point into may be no more than a store of schemas.
            if uses.is_empty() || !is_no_schema(diagnostic) {
                problems.push(diagnostic.clone().into());
            }
        }
        problems.extend(
            project
                .identifier_conflict(file)
                .cloned()
                .map(Problem::from),
        );
        if let Some(linted) = &inspection.linted {
            let disabled = || {
                project
                    .contents
                    .config
                    .disabled_rules
                    .iter()
                    .chain(self.disabled)
            };
            // The other files that it refers to may be somebody else's, so their style is not
            // judged.
            let parts = project.descriptions().parts_of(file);
            let own: HashSet<&str> = parts.iter().chain([file]).map(FileId::uri).collect();
            for lint in &linted.lints {
                if own.contains(&*lint.place.uri)
                    && !disabled().any(|name| name == lint.rule.name())
                {
                    problems.push(Problem {
                        diagnostic: lint.into(),
                        fix: lint.fix.clone(),
                    });
                }
            }
            problems.extend(linted.unfinished.clone().map(Problem::from));
        }
        Checked::Found(problems)
    }
}

/// What is wrong with a workspace file, and with the local schemas that it names.
pub(crate) fn of_workspace_file(project: &Project) -> Vec<Diagnostic> {
    let mut found = project.contents.config_remarks.clone();
    found.extend_from_slice(project.script_faults());
    let file = project.contents.config_file();
    for link in &project.contents.config_links {
        if !link.target.file.is_local() {
            continue;
        }
        // A fault with a place is inside the schema, and is that file's.
        let Err(error) = project.compile(&link.target, Reach::Entry) else {
            continue;
        };
        let mut fault = error.diagnostics()[0].clone();
        if fault.place.is_none()
            && let Ok(document) = project.reader.document(&file)
        {
            if project.entry().as_ref() == Some(&link.target) {
                fault.severity = Severity::Warning;
            }
            found.push(fault.at(Place::new(file.uri(), &document, link.span)));
        }
    }
    found
}

/// Lets each problem through once, however many schemas lead to it.
#[derive(Default)]
pub(crate) struct Seen(HashSet<(String, Option<(String, usize)>)>);

impl Seen {
    pub(crate) fn is_new(&mut self, diagnostic: &Diagnostic) -> bool {
        let place = diagnostic
            .place
            .as_ref()
            .map(|at| (at.uri.clone(), at.span.start));
        self.0.insert((diagnostic.message.clone(), place))
    }
}

/// Which files are looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Breadth {
    InFront,
    All,
}

/// The problems of the window's files, each with the file that it is listed under.
pub(crate) fn find(snapshot: &Snapshot, breadth: Breadth) -> Vec<(FileId, Problem)> {
    let checker = Checker::new(&snapshot.projects, &[], &snapshot.cancel);
    let mut found = Vec::new();
    let mut seen = Seen::default();
    let mut add = |file: &FileId, problem: Problem| {
        let place = problem.diagnostic.place.as_ref();
        let file = place.map_or_else(|| file.clone(), |place| FileId::new(&place.uri));
        if seen.is_new(&problem.diagnostic) {
            found.push((file, problem));
        }
    };
    for project in snapshot.projects.iter() {
        let contents = &project.contents;
        let faults = of_workspace_file(project)
            .into_iter()
            .chain(project.catalog_fault());
        for fault in faults {
            add(&contents.config_file(), fault.into());
        }
        for fault in &contents.unreadable_folders {
            add(&FileId::of(&contents.folder), fault.clone().into());
        }
    }
    for (file, kind) in snapshot.files() {
        if snapshot.cancel.is_cancelled() {
            break;
        }
        if breadth == Breadth::InFront && !snapshot.focus.in_front.contains(&file) {
            continue;
        }
        let project = snapshot.projects.of(&file);
        let diagnostics = match kind {
            Kind::Instance => of_instance(project, &file),
            Kind::Tests => of_test_file(project, &file),
            // Its faults came with the workspace file.
            Kind::Script => continue,
            Kind::Schema => match checker.check(&Target::whole(file.clone())) {
                Checked::Unreadable(faults) => faults,
                Checked::Found(problems) => {
                    for problem in problems {
                        add(&file, problem);
                    }
                    continue;
                }
            },
        };
        for diagnostic in diagnostics {
            add(&file, diagnostic.into());
        }
    }
    found
}

fn of_instance(project: &Project, file: &FileId) -> Vec<Diagnostic> {
    let loaded = project.reader.load(file);
    let notices = loaded.values().flat_map(|value| value.notices(file));
    let mut all = loaded.faults().cloned().chain(notices);
    let mut found: Vec<Diagnostic> = all.by_ref().take(MAX_FOR_INSTANCE).collect();
    if let Some(mut next) = all.next() {
        next.message += &format!(" (and {} more in this file)", all.count());
        found.push(next);
    }
    if loaded.faults().next().is_none() {
        found.extend(passed_over::doubt(project, file, Kind::Schema));
        found.extend(passed_over::doubt(project, file, Kind::Tests));
    }
    found
}

fn of_test_file(project: &Project, file: &FileId) -> Vec<Diagnostic> {
    match project.reader.document(file) {
        Ok(document) if course::has_the_shape(document.root()) => {
            Course::read(file, &document).err().into_iter().collect()
        }
        Ok(document) => {
            let mut found = crate::files::notices(file.uri(), &document);
            match test_file::parse(&project.reader, file, document.root()) {
                Ok(groups) => found.extend(test_file::ignored_fields(file, &groups)),
                Err(fault) => found.push(fault),
            }
            found
        }
        Err(fault) => vec![fault],
    }
}
