//! An engine that knows a project's schemas by their identifiers.

use std::collections::HashMap;
use std::sync::Arc;

use schemascope_engine::{Cause, Diagnostic, Document, Engine, Place, Severity, Subject};

use super::facts::Nature;
use super::storage::Stamp;
use super::{Basis, Choices, Config, FileId, Network, Project};
use crate::text::Version;

/// What a registry is made anew for, when it changes.
#[derive(PartialEq)]
struct Inputs {
    config: Config,
    choices: Choices,
    basis: Basis,
    scripts: Vec<Stamp>,
}

impl Inputs {
    fn of(project: &Project) -> Self {
        Self {
            config: project.config(),
            choices: project.choices.clone(),
            basis: project.contents.basis,
            scripts: project.script_stamps(),
        }
    }
}

pub(super) struct Registry {
    made_for: Inputs,
    pub(super) engine: Engine,
    /// Why a schema that the user gave could not be registered.
    pub(super) fault: Option<Diagnostic>,
    pub(super) script_faults: Vec<Diagnostic>,
    /// Each identified schema's last text that parsed, in the order of their claims.
    offered: Vec<Offer>,
    registered: HashMap<FileId, Arc<Document>>,
    /// The schemas whose identifiers are another's.
    pub(super) conflicts: Arc<HashMap<FileId, Diagnostic>>,
    /// Changes when the choices do, or the set of identifiers.
    pub(super) generation: Version,
}

impl Registry {
    pub(super) fn new(project: &Project) -> Self {
        let made_for = Inputs::of(project);
        let Inputs {
            config, choices, ..
        } = &made_for;
        let mut engine = project.environment.engine.clone();
        config.configure(&mut engine, &project.contents.folder);

        let script_faults = project.add_scripts(&mut engine);
        if choices.overrides.read_as.is_some() {
            engine.options_mut().read_as = choices.overrides.read_as.clone();
        }
        if choices.overrides.direction.is_some() {
            engine.options_mut().direction = choices.overrides.direction;
        }
        engine.options_mut().offline |= choices.network != Network::Direct;
        engine.add_retriever("http", choices.web.retriever(choices.network));
        engine.add_retriever("https", choices.web.retriever(choices.network));
        let mut fault = None;
        for (file, document) in &project.environment.resolved.schemas {
            if !engine.has(file.uri())
                && let Err(error) = engine.register_at(file.uri(), document.clone())
            {
                fault.get_or_insert(error.diagnostics()[0].clone());
            }
        }
        Self {
            made_for,
            engine,
            fault,
            script_faults,
            offered: Vec::new(),
            registered: HashMap::new(),
            conflicts: Arc::default(),
            generation: Version::fresh(),
        }
    }

    pub(super) fn fits(&self, project: &Project) -> bool {
        self.made_for == Inputs::of(project)
    }

    pub(super) fn files(&self) -> impl Iterator<Item = &FileId> {
        self.offered.iter().map(|(file, _)| file)
    }

    /// Registers what has changed.
    pub(super) fn update(&mut self, project: &Project) {
        let offered = self.identified_schemas(project);
        let is_same =
            |(left, right): (&Offer, &Offer)| left.0 == right.0 && Arc::ptr_eq(&left.1, &right.1);
        if offered.len() == self.offered.len() && offered.iter().zip(&self.offered).all(is_same) {
            return;
        }
        let names_before: Vec<String> = self.engine.registered().map(str::to_owned).collect();
        let conflicts_before = std::mem::take(&mut self.conflicts);
        let (mut conflicts, wanted) = settle_claims(project, &offered);
        self.unregister_outdated(project, &wanted);
        for (file, document) in wanted {
            if self.registered.contains_key(file) || self.engine.has(file.uri()) {
                continue;
            }
            match self.engine.register_at(file.uri(), document.clone()) {
                Ok(_) => {
                    self.registered.insert(file.clone(), document.clone());
                }
                // A bundle is expected to repeat the identifiers of the files that it was made
                // from.
                Err(_) if is_compound(project, file) => {}
                Err(error) if *error.cause() == Cause::Identifier => {
                    let mut warning = error.diagnostics()[0].clone();
                    warning.severity = Severity::Warning;
                    conflicts.insert(file.clone(), warning);
                }
                // Compiling it meets the same fault.
                Err(_) => {}
            }
        }
        let has_same_names = self
            .engine
            .registered()
            .eq(names_before.iter().map(String::as_str));
        if !has_same_names || *conflicts_before != conflicts {
            self.generation = Version::fresh();
        }
        self.conflicts = Arc::new(conflicts);
        self.offered = offered;
    }

    /// A schema that does not parse at present keeps the text that it had, and so its identifier.
    fn identified_schemas(&self, project: &Project) -> Vec<Offer> {
        if project.contents.basis == Basis::Nothing {
            return Vec::new();
        }
        let mut schemas = Vec::new();
        for file in project.contents.in_order_of_claim(&project.reader) {
            let document = match project.reader.document(file) {
                Ok(document) => is_identified(project, file, &document).then_some(document),
                Err(_) if project.reader.exists(file) => self.registered.get(file).cloned(),
                Err(_) => None,
            };
            schemas.extend(document.map(|document| (file.clone(), document)));
        }
        schemas
    }

    /// A compound document goes too, since it must yield any name that it only borrows.
    fn unregister_outdated(&mut self, project: &Project, wanted: &[&Offer]) {
        let wanted: HashMap<&FileId, &Arc<Document>> = wanted
            .iter()
            .map(|(file, document)| (file, document))
            .collect();
        let is_outdated = |file: &FileId, known: &mut Arc<Document>| {
            is_compound(project, file)
                || wanted.get(file).is_none_or(|now| !Arc::ptr_eq(now, known))
        };
        for (file, _) in self.registered.extract_if(is_outdated) {
            self.engine.unregister(file.uri());
        }
    }
}

fn is_identified(project: &Project, file: &FileId, document: &Document) -> bool {
    let root = document.root();
    root.get("$id").or(root.get("id")).is_some()
        || !project.reader.facts(file).names.embedded.is_empty()
}

fn is_compound(project: &Project, file: &FileId) -> bool {
    project.reader.facts(file).nature == Nature::Compound
}

/// A schema that has an identifier, and its file.
type Offer = (FileId, Arc<Document>);

/// Warns of each schema that has an earlier one's identifier, and returns those to register.
///
/// Under a workspace file the first keeps the identifier. Files that only lie together may be two
/// versions that each refer to their own neighbours, so there neither does.
fn settle_claims<'a>(
    project: &Project,
    offered: &'a [Offer],
) -> (HashMap<FileId, Diagnostic>, Vec<&'a Offer>) {
    let mut holders: HashMap<FileId, &FileId> = HashMap::new();
    let mut conflicts = HashMap::new();
    let mut left_out = Vec::new();
    for (file, document) in offered {
        let Some(identifier) = project.reader.facts(file).names.own.clone() else {
            continue;
        };
        let holder = *holders.entry(identifier.clone()).or_insert(file);
        if holder == file {
            continue;
        }
        left_out.push(file);
        if is_compound(project, file) != is_compound(project, holder) {
            continue;
        }
        let consequence = if project.contents.basis == Basis::WorkspaceFile {
            "references to it go there"
        } else {
            left_out.push(holder);
            "neither is found by it"
        };
        let other = holder.path().unwrap_or_default();
        let message = format!(
            "{} is also the identifier of {}, so {consequence}",
            identifier.uri(),
            other.display()
        );
        let root = document.root();
        let declaration = root.get("$id").or(root.get("id")).unwrap_or(root);
        let warning = Diagnostic::warning(Cause::Identifier, message)
            .at(Place::new(file.uri(), document, declaration.span()))
            .about(Subject::Document(holder.uri().to_owned()));
        conflicts.insert(file.clone(), warning);
    }
    let wanted = offered.iter().filter(|(file, _)| !left_out.contains(&file));
    (conflicts, wanted.collect())
}
