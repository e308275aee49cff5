//! `schemascope validate --auto`: each file by its own schema.

use std::path::{Path, PathBuf};

use schemascope_engine::{Cause, Diagnostic, Reach, Schema, Severity};

use super::judging::{self, Job};
use super::{Arguments, Output};
use crate::analysis::problems::{self, Seen};
use crate::cli::paths::Paths;
use crate::cli::search::Search;
use crate::cli::setup::{Setup, target_of};
use crate::cli::terminal::Terminal;
use crate::cli::{Ending, Status, Stop, inputs};
use crate::project::{FileId, Kind, Project, Projects, Target};
use crate::wording::harmless;

const UNPAIRED_NAMED: usize = 50;
const WAYS_OUT: &str = "name one in the file with $schema, list it under \"schemas\" in \
    schemascope.json, or pass --catalog";

/// What becomes of the files before any is judged.
#[derive(Default)]
struct Plan {
    /// Each with its schema, and what that is called.
    paired: Vec<(PathBuf, Schema, String)>,
    unpaired: Vec<FileId>,
    /// How many were meant to be judged, and cannot be.
    broken: usize,
    /// What keeps files from being judged, for a report to CI.
    faults: Vec<Diagnostic>,
    seen: Seen,
}

pub(super) fn run(arguments: &Arguments, mut setup: Setup, terminal: &mut Terminal) -> Ending {
    let paths = [
        std::slice::from_ref(&arguments.schema),
        &arguments.instances,
    ]
    .concat();
    if paths.iter().any(|path| path == Path::new("-")) {
        return Err(Stop::because(
            "standard input has no name to find a schema by; leave out --auto and name the schema",
        ));
    }
    let catalog = arguments.catalog.as_deref().map(target_of);
    setup.choices.overrides.catalog = catalog.map(|catalog| catalog.file.uri().to_owned());
    let paths = Paths::new(&paths, &arguments.inputs.paths, arguments.inputs.syntax)?;
    let mut projects = setup.projects(&paths.all, None)?;
    if let Some(syntax) = arguments.inputs.syntax {
        projects = projects.with_instances_in(syntax);
    }
    if let Some(fault) = projects.iter().find_map(|project| project.catalog_fault()) {
        return Err(fault.into());
    }
    let search = Search::of(&projects, &paths, Kind::Instance, terminal);
    let mut status = search.report(terminal);
    let mut plan = Plan {
        faults: search.faults.clone(),
        ..Plan::default()
    };
    for project in search.whole_projects(&projects) {
        let found = problems::of_workspace_file(project);
        status = status.max(terminal.report(&found));
        plan.faults
            .extend(found.into_iter().filter(Diagnostic::is_error));
    }

    let named = paths.all.iter().filter(|path| !paths.was_matched(path));
    let named: Vec<FileId> = named.map(|path| FileId::of(path)).collect();

    for file in search.targets.iter().map(|target| &target.file) {
        let project = projects.of(file);
        match project.pairing(file) {
            Some(pairing) => plan.add(project, file, &pairing.schema, terminal),
            None if named.contains(file) => {
                let fault = no_schema(&projects, file);
                terminal.report(std::slice::from_ref(&fault));
                plan.faults.push(fault);
                plan.broken += 1;
            }
            None => {
                if let Some(fault) = &projects.reader.facts(file).fault {
                    let mut doubt = fault.clone();
                    doubt.severity = Severity::Warning;
                    plan.faults.push(doubt);
                }
                plan.unpaired.push(file.clone());
            }
        }
    }
    if arguments.fix {
        for (path, schema, _) in &plan.paired {
            let syntax = projects.reader.syntax(&FileId::of(path));
            status = status.max(super::fix::mend(
                path,
                syntax,
                schema,
                setup.strictness(),
                terminal,
            ));
        }
    }
    let jobs = plan.paired.iter().flat_map(|(path, schema, name)| {
        let batches = inputs::of_file(path.clone(), projects.reader.syntax(&FileId::of(path)));
        batches.map(move |batch| Job {
            batch,
            schema,
            schema_name: Some(name),
        })
    });
    let mut tally = judging::run(jobs, &plan.faults, arguments, setup.strictness(), terminal)?;
    tally.broken += plan.broken;
    tally.unpaired = plan.unpaired.len();
    name_unpaired(&projects, &plan.unpaired, terminal);

    let others = search.account("Left to check and test");
    if arguments.output == Output::Text {
        terminal.print(tally.summary() + &others)?;
    } else {
        terminal.print_error(&others);
    }
    if plan.paired.is_empty() && plan.broken == 0 && status == Status::Done {
        return Err(Stop::because(format!(
            "no file has a schema, so nothing was judged; {WAYS_OUT}"
        )));
    }
    Ok(status.max(tally.status()))
}

impl Plan {
    fn add(&mut self, project: &Project, file: &FileId, target: &Target, terminal: &mut Terminal) {
        let mut name = terminal.out_style.name(target.file.uri());
        if !target.fragment.is_empty() {
            name += &format!("#{}", target.fragment);
        }
        let compiled = project.compile_for(file, target, Reach::Entry);
        let mut said = compiled
            .as_ref()
            .map_or_else(|it| it.diagnostics(), Schema::warnings)
            .to_vec();
        said.retain(|diagnostic| self.seen.is_new(diagnostic));
        terminal.report(&said);
        self.faults
            .extend(said.into_iter().filter(Diagnostic::is_error));
        match compiled {
            Ok(schema) => self
                .paired
                .push((file.path().unwrap_or_default(), schema, name)),
            Err(_) => {
                let own = terminal.error_style.name(file.uri());
                let line = format!("{own}: not judged, because its schema {name} cannot be used");
                terminal.print_error(&format!("{}\n", harmless(&line)));
                self.broken += 1;
            }
        }
    }
}

fn no_schema(projects: &Projects, file: &FileId) -> Diagnostic {
    if let Some(fault) = &projects.reader.facts(file).fault {
        return fault.clone();
    }
    let path = file.path().unwrap_or_default();
    let message = format!("no schema is known for {}; {WAYS_OUT}", path.display());
    Diagnostic::error(Cause::Reference, message)
}

fn name_unpaired(projects: &Projects, files: &[FileId], terminal: &mut Terminal) {
    for (index, file) in files.iter().enumerate() {
        let name = terminal.error_style.name(file.uri());
        let line = match &projects.reader.facts(file).fault {
            Some(fault) => format!(
                "{name}: not judged, because it has no schema, and cannot be read: {}",
                fault.message
            ),
            None if index < UNPAIRED_NAMED => {
                format!("{name}: not judged, because it has no schema")
            }
            None => continue,
        };
        terminal.print_error(&format!("{}\n", harmless(&line)));
    }
    if files.len() > UNPAIRED_NAMED {
        terminal.print_error(&format!("In all, {} files have no schema.\n", files.len()));
    }
}
