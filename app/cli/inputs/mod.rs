//! From `INSTANCE` arguments to batches of instances. JSON Lines is streamed, so its size does not
//! matter.

mod batch;
mod lines;
mod stream;

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use schemascope_engine::document::{Strictness, Syntax};
use schemascope_engine::{Cause, Diagnostic, Document, uri};

pub(super) use self::batch::{Batch, Instance};
use self::stream::Stream;
use super::paths::{PathOptions, Paths};
use super::terminal::Terminal;
use super::{Stop, piped};
use crate::files;
use crate::project::{
    Contents, Disk, FileId, Target, documents_under, is_general, is_named_as_schema,
};
use crate::wording::counted;

#[derive(Args)]
pub(super) struct InputOptions {
    /// The syntax of instances, whatever their names
    #[arg(long, value_name = "SYNTAX", value_parser = syntax_parser())]
    pub(super) syntax: Option<Syntax>,
    /// How to read `-`; by default JSON, or JSON Lines if the first line is a whole value
    #[arg(long, value_name = "SYNTAX", value_parser = syntax_parser())]
    stdin_syntax: Option<Syntax>,
    #[command(flatten)]
    pub(super) paths: PathOptions,
}

fn syntax_parser() -> impl TypedValueParser<Value = Syntax> {
    PossibleValuesParser::new(Syntax::all().map(Syntax::name))
        .map(|name| Syntax::named(&name).unwrap_or_default())
}

type Batches = Box<dyn Iterator<Item = Batch>>;

enum Input {
    Piped(PathBuf),
    File(PathBuf, Syntax),
    Unreadable(Diagnostic),
}

/// What the arguments lead to, in order. Nothing is read yet.
pub(super) struct Inputs {
    list: Vec<Input>,
    piped_syntax: Option<Syntax>,
}

impl Inputs {
    /// Folders and globs leave out what the project excludes, and the schema. If there is none yet,
    /// they leave out whatever is named as one.
    pub(super) fn find(
        arguments: &[PathBuf],
        options: &InputOptions,
        schema: Option<&Target>,
        project: &Contents,
        terminal: &mut Terminal,
    ) -> Result<Self, Stop> {
        let paths = Paths::new(arguments, &options.paths, options.syntax)?;
        let finder = Finder {
            paths: &paths,
            syntax: options.syntax,
            project,
            schema: schema.map(|it| &it.file),
        };
        let mut list = Vec::new();
        for path in &paths.all {
            if piped::is_standard_input(path) && piped::name_of(path).as_ref() == finder.schema {
                return Err(Stop::because(
                    "standard input cannot hold both the schema and an instance",
                ));
            } else if piped::name_of(path).is_some() {
                list.push(Input::Piped(path.clone()));
            } else if path.is_dir() {
                list.extend(finder.in_folder(path, terminal));
            } else if !paths.was_matched(path) || !finder.is_left_out(path) {
                list.push(finder.file(path.clone()));
            }
        }
        paths.account(terminal);
        if list.is_empty() && !arguments.is_empty() {
            return Err(Stop::because(
                "only the schema and excluded files match, so nothing was judged",
            ));
        }
        Ok(Self {
            list,
            piped_syntax: options.stdin_syntax.or(options.syntax),
        })
    }

    /// The files among them, each with its syntax.
    pub(super) fn files(&self) -> impl Iterator<Item = (&Path, Syntax)> {
        self.list.iter().filter_map(|input| match input {
            Input::File(path, syntax) => Some((&**path, *syntax)),
            _ => None,
        })
    }

    pub(super) fn batches(self) -> impl Iterator<Item = Batch> {
        self.list.into_iter().flat_map(move |input| match input {
            Input::Piped(path) if piped::is_standard_input(&path) => {
                let name = piped::STANDARD_INPUT.into();
                Box::new(Stream::new(name, Box::new(io::stdin()), self.piped_syntax))
            }
            Input::Piped(path) => streamed(&path, self.piped_syntax),
            Input::File(path, syntax) => of_file(path, syntax),
            Input::Unreadable(fault) => Box::new(std::iter::once(Batch::Unreadable(fault))),
        })
    }

    /// The one instance that they must hold, with the URI it came from.
    pub(super) fn single(
        self,
        strictness: Strictness,
        terminal: &mut Terminal,
    ) -> Result<(String, Document), Diagnostic> {
        let mut found: Option<(String, Document)> = None;
        for batch in self.batches() {
            let mut read = Vec::new();
            batch.for_each(strictness, |instance| {
                read.push(instance.map(|it| {
                    (
                        it.warnings().collect::<Vec<_>>(),
                        it.uri.to_owned(),
                        it.document,
                    )
                }));
            });
            for instance in read {
                let (warnings, address, document) = instance?;
                if found.is_some() {
                    let name = uri::short_name(&address);
                    let message =
                        format!("{name} brings several instances, and this subcommand takes one");
                    return Err(Diagnostic::error(Cause::Syntax, message));
                }
                terminal.report(&warnings);
                found = Some((address, document));
            }
        }
        found.ok_or_else(|| Diagnostic::error(Cause::Syntax, "the instance is empty"))
    }
}

struct Finder<'a> {
    paths: &'a Paths,
    syntax: Option<Syntax>,
    project: &'a Contents,
    schema: Option<&'a FileId>,
}

impl Finder<'_> {
    fn is_left_out(&self, file: &Path) -> bool {
        let id = FileId::of(file);
        let is_schema = match self.schema {
            Some(schema) => *schema == id,
            None => is_named_as_schema(&id.name()),
        };
        is_schema || self.project.excludes(file)
    }

    fn file(&self, path: PathBuf) -> Input {
        let by_name = || self.project.syntax_of(&files::normalised(&path));
        let syntax = self.syntax.or_else(by_name).unwrap_or_default();
        Input::File(path, syntax)
    }

    /// TOML files are taken only if `--syntax` asks for them, and then no others are.
    fn in_folder(&self, folder: &Path, terminal: &mut Terminal) -> Vec<Input> {
        let wants_general = self.syntax.is_none_or(is_general);
        let mut inputs = Vec::new();
        let mut passed_over = 0;
        for found in documents_under(&Disk::default(), folder, self.project) {
            match found {
                Ok(path) if self.is_left_out(&path) || self.paths.exclude_and_count(&path) => {}
                Ok(path)
                    if self.project.syntax_of(&path).is_none_or(is_general) != wants_general =>
                {
                    passed_over += 1
                }
                Ok(path) => inputs.push(self.file(path)),
                Err(fault) => inputs.push(Input::Unreadable(fault)),
            }
        }
        if passed_over > 0 {
            let what = if wants_general {
                "in TOML; pass --syntax toml or a glob"
            } else {
                "not in TOML"
            };
            terminal.print_error(&format!(
                "Not judged: {} {what}\n",
                counted(passed_over, "file")
            ));
        }
        if inputs.is_empty() {
            let kind = if wants_general {
                "JSON or YAML"
            } else {
                "TOML"
            };
            let error = io::Error::other(format!("the folder holds no {kind} file to judge"));
            inputs.push(Input::Unreadable(files::unreadable(folder, &error)));
        }
        inputs
    }
}

pub(super) fn of_file(path: PathBuf, syntax: Syntax) -> Batches {
    if syntax == Syntax::JsonLines && path.is_file() {
        streamed(&path, Some(syntax))
    } else {
        Box::new(std::iter::once(Batch::File(path, syntax)))
    }
}

fn streamed(path: &Path, syntax: Option<Syntax>) -> Batches {
    match File::open(path) {
        Ok(file) => Box::new(Stream::new(
            uri::from_path(path).into(),
            Box::new(file),
            syntax,
        )),
        Err(error) => Box::new(std::iter::once(Batch::Unreadable(files::unreadable(
            path, &error,
        )))),
    }
}
