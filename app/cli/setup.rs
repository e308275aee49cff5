//! From the options to what every project starts with, and from arguments to projects.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use schemascope_engine::document::{Strictness, Syntax};
use schemascope_engine::{Diagnostic, Engine, Reach, Schema, uri};

use super::inputs::{InputOptions, Inputs};
use super::options::CommonOptions;
use super::terminal::Terminal;
use super::{Stop, piped};
use crate::files::{self, Homes};
use crate::project::{
    Choices, Contents, Disk, Environment, FileId, Finder, Kind, Network, Overlay, Overrides,
    Projects, Reader, Revision, Target, Texts, Web,
};

/// What a `SCHEMA` argument names.
pub(super) fn target_of(argument: &Path) -> Target {
    if let Some(address) = argument.to_str()
        && uri::scheme(address).is_some()
        && !argument.exists()
    {
        return Target::of_uri(address);
    }
    let (path, fragment) = files::split_target(argument);
    Target {
        file: piped::name_of(&path).unwrap_or_else(|| FileId::of(&files::as_stored(&path))),
        fragment,
    }
}

pub(super) struct Setup {
    environment: Arc<Environment>,
    reader: Reader,
    pub(super) choices: Choices,
    ignores_workspace_files: bool,
}

/// A `SCHEMA` argument, compiled in its project.
pub(super) struct Compiled {
    pub(super) schema: Schema,
    target: Target,
    /// What the project holds and excludes.
    contents: Contents,
}

impl Compiled {
    pub(super) fn instances(
        &self,
        arguments: &[PathBuf],
        options: &InputOptions,
        terminal: &mut Terminal,
    ) -> Result<Inputs, Stop> {
        Inputs::find(
            arguments,
            options,
            Some(&self.target),
            &self.contents,
            terminal,
        )
    }
}

impl Setup {
    pub(super) fn new(base: Engine, options: &CommonOptions, homes: &Homes) -> Result<Self, Stop> {
        let overrides = options.overrides();
        // An unknown name is a mistake even if every schema has its own `$schema`.
        for name in overrides.dialect.iter().chain(&overrides.read_as) {
            if uri::scheme(name).is_none() {
                base.dialect(name)?;
            }
        }
        let mut environment = Environment::new(configured(base, options)?);
        environment.http = options.http()?;
        let web = Web::new(&environment.http, &homes.cache);
        let reader = environment.reader(Arc::new(Disk::default()));
        for path in &options.resolve {
            environment.resolved.add(&reader, files::past_links(path))?;
        }
        Ok(Self {
            environment: Arc::new(environment),
            reader,
            choices: Choices {
                overrides,
                web,
                network: Network::Direct,
            },
            ignores_workspace_files: options.no_workspace,
        })
    }

    /// Reads the schemas among these arguments that come through a pipe.
    pub(super) fn with_piped(mut self, schemas: &[PathBuf]) -> Result<Self, Stop> {
        let mut texts = Texts::new();
        for argument in schemas {
            let (path, _) = files::split_target(argument);
            if let Some(name) = piped::name_of(&path)
                && !texts.contains_key(&name)
            {
                let text = piped::read(&path, &name)?;
                texts.insert(name, text);
            }
        }
        if !texts.is_empty() {
            self.reader.storage = Arc::new(Overlay {
                texts: Arc::new(texts),
                under: self.reader.storage,
            });
        }
        Ok(self)
    }

    /// The same, reading the files around this one as they are in a revision.
    pub(super) fn at_revision(&self, file: &FileId, revision: &str) -> Result<Self, Stop> {
        let path = file
            .path()
            .ok_or_else(|| Stop::because("--git needs a schema that is a local file"))?;
        let name = path.display();
        if path.is_dir() {
            return Err(Stop::because(format!(
                "{name} is a folder, and diff takes one schema"
            )));
        }
        let storage = Revision::open(&path, revision).map_err(Stop::because)?;
        let (environment, reader) = self.environment.on(Arc::new(storage));
        if path.exists() && !reader.exists(file) {
            return Err(Stop::because(format!(
                "{name} is not in the revision {revision}, so there is nothing to compare it with"
            )));
        }
        Ok(Self {
            environment: Arc::new(environment),
            reader,
            choices: self.choices.clone(),
            ignores_workspace_files: self.ignores_workspace_files,
        })
    }

    pub(super) fn syntax_of(&self, file: &FileId) -> Syntax {
        self.reader.syntax(file)
    }

    pub(super) fn strictness(&self) -> Strictness {
        self.environment.engine.options().json
    }

    /// The window applies the overrides itself, since its menus can take them back.
    pub(super) fn for_window(&self) -> Result<(Environment, Overrides), Stop> {
        self.projects(&[], None)?;
        Ok((self.environment.afresh(), self.choices.overrides.clone()))
    }

    /// The projects that hold these files and folders. `named` is what the files among them are
    /// taken for.
    pub(super) fn projects(
        &self,
        arguments: &[PathBuf],
        named: Option<Kind>,
    ) -> Result<Projects, Stop> {
        let mut finder = self.finder();
        if arguments
            .iter()
            .any(|argument| !target_of(argument).file.is_local())
        {
            finder.add_project_above(Path::new("."));
        }
        for argument in arguments {
            if argument.is_dir() {
                finder.add_folder(argument);
            } else if let Some(path) = target_of(argument).file.path() {
                finder.add_file(&path, named);
            }
        }
        self.usable(finder)
    }

    /// The project of one schema: the nearest above it, or for one on the web, above the current
    /// folder.
    pub(super) fn project_above(&self, target: &Target) -> Result<Projects, Stop> {
        let mut finder = self.finder();
        finder.add_project_above(&target.file.path().unwrap_or_else(|| ".".into()));
        self.usable(finder)
    }

    pub(super) fn engine_for(&self, target: &Target) -> Result<Engine, Stop> {
        Ok(self.project_above(target)?.of(&target.file).engine())
    }

    /// Compiles a `SCHEMA` argument, and reports its warnings.
    pub(super) fn schema(
        &self,
        argument: &Path,
        reach: Reach,
        terminal: &mut Terminal,
    ) -> Result<Compiled, Stop> {
        let target = target_of(argument);
        if let (Some(body), Some(direction)) = (target.body(), self.choices.overrides.direction)
            && body.direction() != direction
        {
            let (own, other) = (body.direction().name(), direction.name());
            return Err(Stop::because(format!(
                "{body} is a {own}, so --direction {other} cannot apply"
            )));
        }
        let projects = self.project_above(&target)?;
        let project = projects.of(&target.file);
        terminal.report(&project.contents.config_remarks);
        let schema = project.compile(&target, reach)?;
        terminal.report(schema.warnings());
        Ok(Compiled {
            schema,
            contents: project.contents.clone(),
            target,
        })
    }

    fn finder(&self) -> Finder<'_> {
        let mut finder = Finder::new(&self.reader);
        if self.ignores_workspace_files {
            finder.ignore_workspace_files();
        }
        finder
    }

    fn usable(&self, finder: Finder<'_>) -> Result<Projects, Stop> {
        let (environment, reader) = (self.environment.clone(), self.reader.clone());
        let projects = Projects::new(environment, reader, finder.finish(), self.choices.clone());
        let faults: Vec<Diagnostic> = projects.iter().filter_map(|it| it.fault()).collect();
        if faults.is_empty() {
            Ok(projects)
        } else {
            Err(Stop::Problems(faults))
        }
    }
}

fn configured(mut engine: Engine, flags: &CommonOptions) -> Result<Engine, Stop> {
    // Of two maps with one prefix the first is tried first, so these win over a workspace file's.
    for (prefix, folder) in &flags.map {
        folder
            .metadata()
            .map_err(|error| files::unreadable(folder, &error))?;
        engine.map(prefix, files::past_links(folder));
    }
    let options = engine.options_mut();
    options.offline |= flags.offline;
    options.skipped_tags.extend(flags.skip_tag.iter().cloned());
    options.meta_validation &= !flags.no_meta_validation;
    options.legacy_dependencies |= flags.legacy_dependencies;
    options.json = if flags.strict_json {
        Strictness::Strict
    } else {
        Strictness::Lenient
    };
    if flags.strict_media_types {
        options.media_types = Strictness::Strict;
    }
    Ok(engine)
}
