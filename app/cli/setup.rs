//! From the common options and the workspace file to an engine, and from an argument to a schema.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use schemascope_engine::document::Strictness;
use schemascope_engine::retrieve::HttpRetriever;
use schemascope_engine::{Cause, Diagnostic, Engine, FormatAssertion, Reach, Schema, uri};

use super::Stop;
use super::terminal::Terminal;
use crate::files::{self, Homes, Kind};
use crate::project::Project;

#[derive(Args, Clone)]
#[command(next_help_heading = "Options of every subcommand")]
pub(super) struct CommonOptions {
    /// For schemas with no $schema: draft-04, draft-06, draft-07, 2019-09, 2020-12 (default), openapi-3.0,
    /// openapi-3.1, openapi-3.2, or a meta-schema's URI
    #[arg(long, global = true, value_name = "NAME")]
    dialect: Option<String>,
    /// Read every schema in this dialect, whatever its $schema
    #[arg(long, global = true, value_name = "NAME")]
    read_as: Option<String>,
    /// Whether format asserts; auto does up to draft-07 and in OpenAPI 3.0
    #[arg(long, global = true, value_name = "WHEN")]
    format_assertion: Option<Assertion>,
    /// Register a schema, or a folder of them, by $id (repeatable)
    #[arg(long, global = true, value_name = "PATH")]
    resolve: Vec<PathBuf>,
    /// Read URIs that start with the prefix from the folder (repeatable)
    #[arg(long, global = true, value_name = "PREFIX=FOLDER", value_parser = parse_map)]
    map: Vec<(String, PathBuf)>,
    /// Never touch the network
    #[arg(long, global = true)]
    offline: bool,
    /// Skip checking schemas against their meta-schema
    #[arg(long, global = true)]
    no_meta_validation: bool,
    /// Keep dependencies working in 2019-09 and 2020-12
    #[arg(long, global = true)]
    legacy_dependencies: bool,
    /// Make errors of comments, trailing commas and duplicate keys
    #[arg(long, global = true)]
    strict_json: bool,
    /// Refuse downloads that are served as application/json or text/plain
    #[arg(long, global = true)]
    strict_media_types: bool,
    /// Ignore any schemascope.json above the schema
    #[arg(long, global = true)]
    no_workspace: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Assertion {
    Auto,
    On,
    Off,
}

fn parse_map(argument: &str) -> Result<(String, PathBuf), String> {
    match argument.split_once('=').filter(|(prefix, _)| uri::scheme(prefix).is_some()) {
        Some((prefix, folder)) => Ok((prefix.to_owned(), folder.into())),
        None => Err("expected a URI prefix, = and a folder, as in https://example.com/=schemas".to_owned()),
    }
}

/// The URI that a `SCHEMA` argument names.
pub(super) fn target_uri(target: &Path) -> String {
    match target.to_str().filter(|text| uri::scheme(text).is_some() && !target.exists()) {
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
    last: Option<(Option<PathBuf>, Configured)>,
}

/// An engine with the options applied.
#[derive(Clone)]
pub(super) struct Configured {
    pub(super) engine: Engine,
    pub(super) project: Project,
}

impl Setup {
    pub(super) fn new(base: Engine, options: CommonOptions) -> Self {
        Self { base, options, last: None }
    }

    pub(super) fn strictness(&self) -> Strictness {
        if self.options.strict_json { Strictness::Strict } else { Strictness::Lenient }
    }

    /// Makes the next engine read the workspace's schemas again.
    pub(super) fn forget_files(&mut self) {
        self.last = None;
    }

    pub(super) fn for_window(&self) -> Result<Engine, Stop> {
        Ok(self.configure(None)?.engine)
    }

    /// The engine for a file or a URI, which follows the nearest workspace file above it or the current folder.
    pub(super) fn engine_for(&mut self, target: &str) -> Result<Configured, Stop> {
        let start = uri::to_path(target).unwrap_or_else(|| ".".into());
        let folder = Project::folder_above(&start).filter(|_| !self.options.no_workspace);
        match &self.last {
            Some((known, configured)) if *known == folder => Ok(configured.clone()),
            _ => Ok(self.last.insert((folder.clone(), self.configure(folder.as_deref())?)).1.clone()),
        }
    }

    /// Compiles a `SCHEMA` argument, and reports its warnings.
    pub(super) fn schema(&mut self, target: &Path, reach: Reach, terminal: &mut Terminal) -> Result<Schema, Stop> {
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
            let (address, document) = (uri::from_path(&path), files::read_document(&path, Strictness::Lenient).ok());
            let is_wanted = files::classify(&uri::short_name(&address), document.as_ref().map(|it| it.root())) == kind;
            found.extend(is_wanted.then_some(address));
        }
        let wanted = if kind == Kind::Tests { "test file" } else { "schema" };
        Some(found)
            .filter(|found| !found.is_empty())
            .ok_or_else(|| Stop::because(format!("{} holds no {wanted}", folder.display())))
    }

    fn configure(&self, workspace: Option<&Path>) -> Result<Configured, Stop> {
        let (flags, mut engine) = (&self.options, self.base.clone());
        let project = workspace.map(Project::load).transpose()?.flatten().unwrap_or_default();
        // Of two maps with one prefix the first is tried first, so those of the command line win.
        for (prefix, folder) in &flags.map {
            folder.metadata().map_err(|error| files::unreadable(folder, &error))?;
            engine.map(prefix, folder);
        }
        workspace.into_iter().for_each(|folder| project.configure(&mut engine, folder));
        let options = engine.options_mut();
        options.default_dialect = flags.dialect.clone().unwrap_or_else(|| options.default_dialect.clone());
        options.read_as = flags.read_as.clone().or(options.read_as.take());
        options.format_assertion = match flags.format_assertion {
            Some(Assertion::Auto) => FormatAssertion::Auto,
            Some(Assertion::On) => FormatAssertion::On,
            Some(Assertion::Off) => FormatAssertion::Off,
            None => options.format_assertion,
        };
        options.offline |= flags.offline;
        options.meta_validation &= !flags.no_meta_validation;
        options.legacy_dependencies |= flags.legacy_dependencies;
        options.json = self.strictness();
        options.media_types = if flags.strict_media_types { Strictness::Strict } else { options.media_types };
        let web = HttpRetriever::new().with_cache(Homes::find().cache);
        engine.add_retriever("http", web.clone());
        engine.add_retriever("https", web);
        flags.resolve.iter().try_for_each(|path| self.resolve(&mut engine, path))?;
        // What the workspace holds is found by `$id` as in the window, but its faults concern only those who use it.
        for path in workspace.into_iter().flat_map(files::documents_under).flatten() {
            let _ = self.register(&mut engine, &path, Need::IfIdentifiedSchema);
        }
        // An unknown name is a mistake even if every schema has its own `$schema`.
        for name in flags.dialect.iter().chain(&flags.read_as).filter(|name| uri::scheme(name).is_none()) {
            engine.dialect(name)?;
        }
        Ok(Configured { engine, project })
    }

    fn resolve(&self, engine: &mut Engine, path: &Path) -> Result<(), Stop> {
        if !path.is_dir() {
            return self.register(engine, path, Need::Always);
        }
        files::documents_under(path).try_for_each(|found| {
            self.register(
                engine,
                &found.map_err(|(folder, error)| files::unreadable(&folder, &error))?,
                Need::IfIdentified,
            )
        })
    }

    fn register(&self, engine: &mut Engine, path: &Path, need: Need) -> Result<(), Stop> {
        let address = uri::from_path(path);
        let document = match files::read_document(path, self.strictness()) {
            _ if engine.has(&address) => return Ok(()),
            // A folder may hold instances too, and broken ones.
            Err(Diagnostic { cause: Cause::Syntax, .. })
                if need != Need::Always && files::classify(&address, None) != Kind::Schema =>
            {
                return Ok(());
            }
            read => read?,
        };
        let root = document.root();
        let is_schema = files::classify(&uri::short_name(&address), Some(root)) == Kind::Schema;
        let is_identified =
            root.get("$id").is_some() || is_schema && (root.get("id").is_some() || document.text().contains("$id"));
        if need == Need::Always || is_identified && (is_schema || need == Need::IfIdentified) {
            engine.register_at(&address, document)?;
        }
        Ok(())
    }
}

/// Which files are registered.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Always,
    IfIdentified,
    IfIdentifiedSchema,
}
