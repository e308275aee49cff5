//! From `INSTANCE` arguments to batches of instances. JSON Lines is streamed, so its size does not
//! matter.

mod batch;
mod stream;

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use schemascope_engine::document::{Strictness, Syntax};
use schemascope_engine::{Cause, Diagnostic, Document, uri};

pub(super) use self::batch::{Batch, Instance};
use self::stream::Stream;
use super::setup::Compiled;
use crate::files;
use crate::project::{Contents, Disk, documents_under};

const STANDARD_INPUT: &str = "<stdin>";

#[derive(Args)]
pub(super) struct StreamOptions {
    /// How to read `-`; by default JSON, or JSON Lines if the first line is a whole value
    #[arg(long, value_name = "SYNTAX")]
    stdin_syntax: Option<StreamSyntax>,
}

#[derive(Clone, Copy, ValueEnum)]
enum StreamSyntax {
    Json,
    Jsonl,
    Yaml,
}

type Batches = Box<dyn Iterator<Item = Batch>>;

/// The batches of all arguments, in order. Folders leave out the schema, and what its project
/// excludes.
pub(super) fn batches<'a>(
    arguments: &'a [PathBuf],
    options: &StreamOptions,
    schema: Option<&'a Compiled>,
) -> impl Iterator<Item = Batch> + 'a {
    let piped = options.stdin_syntax.map(|syntax| match syntax {
        StreamSyntax::Json => Syntax::Json,
        StreamSyntax::Jsonl => Syntax::JsonLines,
        StreamSyntax::Yaml => Syntax::Yaml,
    });
    arguments.iter().flat_map(move |argument| -> Batches {
        if argument == Path::new("-") || argument == Path::new("/dev/stdin") {
            Box::new(Stream::new(
                STANDARD_INPUT.into(),
                Box::new(io::stdin()),
                piped,
            ))
        } else if argument.is_dir() {
            of_folder(argument, schema)
        } else {
            of_file(argument.clone(), piped)
        }
    })
}

fn of_folder(folder: &Path, schema: Option<&Compiled>) -> Batches {
    let no_project = Contents::default();
    let project = schema.map_or(&no_project, |compiled| &compiled.contents);
    let own_file = schema.and_then(|it| uri::to_path(it.schema.root().source().location()));
    let mut found = documents_under(&Disk::default(), folder, project);
    found.retain(|path| {
        path.as_ref()
            .ok()
            .is_none_or(|path| Some(path) != own_file.as_ref())
    });
    if found.is_empty() {
        return unreadable(
            folder,
            &io::Error::other("the folder holds no JSON or YAML file"),
        );
    }
    Box::new(found.into_iter().flat_map(|found| match found {
        Ok(path) => of_file(path, None),
        Err(fault) => Box::new(std::iter::once(Batch::Unreadable(fault))),
    }))
}

fn unreadable(path: &Path, error: &io::Error) -> Batches {
    Box::new(std::iter::once(Batch::Unreadable(files::unreadable(
        path, error,
    ))))
}

pub(super) fn of_file(path: PathBuf, piped: Option<Syntax>) -> Batches {
    // A shell's `<(command)` is a pipe that the user asked for.
    let is_inherited = path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd");
    let is_lines = Syntax::of_path(&path) == Some(Syntax::JsonLines) && path.is_file();
    if !is_inherited && !is_lines {
        return Box::new(std::iter::once(Batch::File(path)));
    }
    match File::open(&path) {
        Ok(file) => Box::new(Stream::new(
            uri::from_path(&path).into(),
            Box::new(file),
            Syntax::of_path(&path).or(piped),
        )),
        Err(error) => unreadable(&path, &error),
    }
}

/// The one instance that an argument must hold, with the URI it came from. Its warnings are added
/// to the list.
pub(super) fn single(
    argument: &Path,
    options: &StreamOptions,
    strictness: Strictness,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(String, Document), Diagnostic> {
    let mut found = Vec::new();
    for batch in batches(&[argument.to_owned()], options, None) {
        batch.for_each(strictness, |instance| {
            warnings.extend(instance.iter().flat_map(Instance::warnings));
            found.push(instance.map(|instance| (instance.uri.to_owned(), instance.document)));
        });
        if found.len() > 1 {
            return Err(Diagnostic::error(
                Cause::Syntax,
                format!(
                    "{} holds several instances, and this subcommand takes one",
                    argument.display()
                ),
            ));
        }
    }
    found.pop().unwrap_or_else(|| {
        Err(Diagnostic::error(
            Cause::Syntax,
            format!("{} is empty", argument.display()),
        ))
    })
}
