//! From the options and the workspace file to an engine, and from an argument to a schema.

use std::path::{Path, PathBuf};

use schemascope_engine::document::Strictness;
use schemascope_engine::retrieve::HttpRetriever;
use schemascope_engine::{Cause, Diagnostic, Document, Engine, Reach, Schema, uri};

use super::Stop;
use super::options::CommonOptions;
use super::terminal::Terminal;
use crate::files::{self, Homes, Kind};
use crate::project::{Overrides, Project};

/// The URI that a `SCHEMA` argument names.
pub(super) fn target_uri(target: &Path) -> String {
    match target
        .to_str()
        .filter(|text| uri::scheme(text).is_some() && !target.exists())
    {
        Some(address) => address.to_owned(),
        None => {
            let (path, fragment) = files::split_target(target);
            format!("{}#{fragment}", uri::from_path(path))
        }
    }
}

pub(super) struct Setup {
    base: Engine,
    options: CommonOptions,
    /// The engine for the workspace that was last asked for.
    last: Option<Configured>,
}

/// An engine with the options applied.
#[derive(Clone)]
pub(super) struct Configured {
    pub(super) engine: Engine,
    pub(super) project: Project,
    /// The folder of the workspace file that it follows.
    pub(super) workspace: Option<PathBuf>,
}

impl Setup {
    pub(super) fn new(base: Engine, options: CommonOptions) -> Self {
        Self {
            base,
            options,
            last: None,
        }
    }

    pub(super) fn strictness(&self) -> Strictness {
        if self.options.strict_json {
            Strictness::Strict
        } else {
            Strictness::Lenient
        }
    }

    /// Makes the next engine read the workspace's schemas again.
    pub(super) fn forget_files(&mut self) {
        self.last = None;
    }

    /// The window applies the overrides itself, since its menus can take them back.
    pub(super) fn for_window(&self) -> Result<(Engine, Overrides), Stop> {
        let mut engine = self.configure(None)?.engine;
        engine.options_mut().read_as = self.base.options().read_as.clone();
        Ok((engine, self.options.overrides()))
    }

    /// The engine for a file or a URI, which follows the nearest workspace file above it or the current folder.
    pub(super) fn engine_for(&mut self, target: &str) -> Result<Configured, Stop> {
        let start = uri::to_path(target).unwrap_or_else(|| ".".into());
        let folder = Project::folder_above(&start).filter(|_| !self.options.no_workspace);
        match &self.last {
            Some(known) if known.workspace == folder => Ok(known.clone()),
            _ => Ok(self.last.insert(self.configure(folder.as_deref())?).clone()),
        }
    }

    /// Compiles a `SCHEMA` argument, and reports its warnings.
    pub(super) fn schema(
        &mut self,
        target: &Path,
        reach: Reach,
        terminal: &mut Terminal,
    ) -> Result<Schema, Stop> {
        let target = target_uri(target);
        let mut engine = self.engine_for(&target)?.engine;
        engine.options_mut().reach = reach;
        let schema = engine.compile(&target)?;
        terminal.report(schema.warnings());
        Ok(schema)
    }

    /// The URIs of the files below a folder that look like schemas, or like tests. Finding none is an error.
    pub(super) fn files_of_kind(&self, folder: &Path, kind: Kind) -> Result<Vec<String>, Stop> {
        let mut found = Vec::new();
        for path in files::documents_under(folder) {
            let path = path.map_err(|(folder, error)| files::unreadable(&folder, &error))?;
            let (address, document) = (
                uri::from_path(&path),
                files::read_document(&path, Strictness::Lenient).ok(),
            );
            let is_wanted = files::classify(
                &uri::short_name(&address),
                document.as_ref().map(|it| it.root()),
            ) == kind;
            found.extend(is_wanted.then_some(address));
        }
        let wanted = if kind == Kind::Tests {
            "test file"
        } else {
            "schema"
        };
        Some(found)
            .filter(|found| !found.is_empty())
            .ok_or_else(|| Stop::because(format!("{} holds no {wanted}", folder.display())))
    }

    fn configure(&self, workspace: Option<&Path>) -> Result<Configured, Stop> {
        let (flags, mut engine) = (&self.options, self.base.clone());
        let project = workspace
            .map(Project::load)
            .transpose()?
            .flatten()
            .unwrap_or_default();
        // Of two maps with one prefix the first is tried first, so those of the command line win.
        for (prefix, folder) in &flags.map {
            folder
                .metadata()
                .map_err(|error| files::unreadable(folder, &error))?;
            engine.map(prefix, folder);
        }
        let overrides = flags.overrides();
        overrides
            .over(&project)
            .configure(&mut engine, workspace.unwrap_or(Path::new("")));
        let options = engine.options_mut();
        options.read_as = overrides.read_as.clone().or(options.read_as.take());
        options.offline |= flags.offline;
        options.meta_validation &= !flags.no_meta_validation;
        options.legacy_dependencies |= flags.legacy_dependencies;
        options.json = self.strictness();
        options.media_types = if flags.strict_media_types {
            Strictness::Strict
        } else {
            options.media_types
        };
        let web = HttpRetriever::new().with_cache(Homes::find().cache);
        engine.add_retriever("http", web.clone());
        engine.add_retriever("https", web);
        flags
            .resolve
            .iter()
            .try_for_each(|path| self.resolve(&mut engine, path))?;
        // What the workspace holds is found by `$id` as in the window, but its faults concern only those who use it.
        let paths = workspace
            .into_iter()
            .flat_map(files::documents_under)
            .flatten();
        let mut found: Vec<_> = paths
            .filter_map(|path| self.read(&path, Need::IfIdentifiedSchema).ok()?)
            .collect();
        found.sort_by_cached_key(|(_, document)| files::is_compound(document.root()));
        found
            .into_iter()
            .for_each(|schema| drop(register(&mut engine, Some(schema))));
        // An unknown name is a mistake even if every schema has its own `$schema`.
        for name in overrides
            .dialect
            .iter()
            .chain(&overrides.read_as)
            .filter(|name| uri::scheme(name).is_none())
        {
            engine.dialect(name)?;
        }
        Ok(Configured {
            engine,
            project,
            workspace: workspace.map(Path::to_owned),
        })
    }

    fn resolve(&self, engine: &mut Engine, path: &Path) -> Result<(), Stop> {
        if !path.is_dir() {
            return register(engine, self.read(path, Need::Always)?);
        }
        files::documents_under(path).try_for_each(|found| {
            let path = found.map_err(|(folder, error)| files::unreadable(&folder, &error))?;
            register(engine, self.read(&path, Need::IfIdentified)?)
        })
    }

    /// The file's URI and its document, if it is to be registered.
    fn read(&self, path: &Path, need: Need) -> Result<Option<(String, Document)>, Stop> {
        let address = uri::from_path(path);
        let document = match files::read_document(path, self.strictness()) {
            // A folder may hold instances too, and broken ones.
            Err(Diagnostic {
                cause: Cause::Syntax,
                ..
            }) if need != Need::Always && files::classify(&address, None) != Kind::Schema => {
                return Ok(None);
            }
            read => read?,
        };
        let root = document.root();
        let is_schema = files::classify(&uri::short_name(&address), Some(root)) == Kind::Schema;
        let is_identified = root.get("$id").is_some()
            || is_schema && (root.get("id").is_some() || document.text().contains("$id"));
        let is_wanted =
            need == Need::Always || is_identified && (is_schema || need == Need::IfIdentified);
        Ok(is_wanted.then_some((address, document)))
    }
}

/// A file that was named twice is registered once.
fn register(engine: &mut Engine, schema: Option<(String, Document)>) -> Result<(), Stop> {
    if let Some((address, document)) = schema.filter(|(address, _)| !engine.has(address)) {
        engine.register_at(&address, document)?;
    }
    Ok(())
}

/// Which files are registered.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Always,
    IfIdentified,
    IfIdentifiedSchema,
}
