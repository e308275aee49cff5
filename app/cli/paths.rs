//! Path arguments, with their globs expanded and `--exclude` applied.

use std::cell::Cell;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

use clap::Args;
use schemascope_engine::document::Syntax;
use schemascope_engine::{Cause, Diagnostic, uri};

use super::Stop;
use super::terminal::Terminal;
use crate::files;
use crate::project::{Exclusions, FileId, Kind, files_matching, glob, split_at_wildcard};
use crate::wording::{counted, harmless};

#[derive(Args)]
pub(super) struct PathOptions {
    /// Leave out the files that match (repeatable). A path argument with * is a glob too
    #[arg(long, value_name = "GLOB", value_parser = parse_glob)]
    exclude: Vec<String>,
}

fn parse_glob(pattern: &str) -> Result<String, String> {
    match glob(&files::with_slashes(Path::new(pattern))) {
        Ok(_) => Ok(pattern.to_owned()),
        Err(error) => Err(error.kind().to_string()),
    }
}

pub(super) struct Paths {
    /// Files and folders, in the order of the arguments.
    pub(super) all: Vec<PathBuf>,
    /// Those that only a glob found.
    matched: HashSet<FileId>,
    exclusions: Exclusions,
    excluded: Cell<usize>,
}

impl Paths {
    /// A glob that does not spell out how names end takes only the files of a known syntax, unless
    /// the user has named one.
    pub(super) fn new(
        arguments: &[PathBuf],
        options: &PathOptions,
        syntax: Option<Syntax>,
    ) -> Result<Self, Stop> {
        let mut folders = vec![files::normalised(Path::new("."))];
        for argument in arguments {
            let start = files::normalised(&split_at_wildcard(argument).0);
            if start.is_dir() {
                folders.push(start);
            } else {
                folders.extend(start.parent().map(Path::to_owned));
            }
        }
        let mut paths = Self {
            all: Vec::new(),
            matched: HashSet::new(),
            exclusions: Exclusions::new(&options.exclude, folders),
            excluded: Cell::new(0),
        };
        let mut named = Vec::new();
        for argument in arguments {
            let mut found = Vec::new();
            if is_glob(argument) && split_at_wildcard(argument).0.is_dir() {
                let takes_any = syntax.is_some() || !argument.to_string_lossy().ends_with('*');
                for path in files_matching(&files::past_links(argument)) {
                    let path = path?;
                    if takes_any || Syntax::of_path(&path).is_some() {
                        found.push(path);
                    }
                }
                paths
                    .matched
                    .extend(found.iter().map(|path| FileId::of(path)));
            }
            // A glob with no match stays, to be reported in its turn.
            if found.is_empty() {
                found.push(files::as_stored(argument));
                named.push(FileId::of(&found[0]));
            }
            found.retain(|path| path.is_dir() || !paths.exclude_and_count(path));
            paths.all.append(&mut found);
        }
        for file in &named {
            paths.matched.remove(file);
        }
        if paths.all.is_empty() && !arguments.is_empty() {
            let message = "--exclude leaves no file, so nothing was judged";
            return Err(Diagnostic::error(Cause::Malformed, message).into());
        }
        Ok(paths)
    }

    pub(super) fn was_matched(&self, path: &Path) -> bool {
        !self.matched.is_empty() && self.matched.contains(&FileId::of(path))
    }

    /// A glob may find data beside the schemas, which must not be rewritten as one. Says so if it
    /// has.
    pub(super) fn spares(&self, file: &FileId, kind: Kind, terminal: &mut Terminal) -> bool {
        let is_spared = kind != Kind::Schema && self.matched.contains(file);
        if is_spared {
            let name = terminal.error_style.name(file.uri());
            terminal.print_error(&format!(
                "{}: not rewritten, because it does not look like a schema; name it if it is one\n",
                harmless(&name)
            ));
        }
        is_spared
    }

    /// Returns whether it is excluded. [`Self::account`] says how many were.
    pub(super) fn exclude_and_count(&self, file: &Path) -> bool {
        let is_excluded = self.exclusions.takes(&files::normalised(file));
        self.excluded
            .set(self.excluded.get() + usize::from(is_excluded));
        is_excluded
    }

    pub(super) fn account(&self, terminal: &mut Terminal) {
        if self.excluded.get() > 0 {
            terminal.print_error(&format!(
                "Excluded: {}\n",
                counted(self.excluded.get(), "file")
            ));
        }
    }
}

fn is_glob(argument: &Path) -> bool {
    let text = argument.to_string_lossy();
    text.contains('*') && uri::scheme(&text).is_none() && !files::split_target(argument).0.exists()
}
