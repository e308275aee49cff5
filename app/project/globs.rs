//! Patterns for paths. `*` stays within a folder, `**` crosses any number, and `!` takes files out
//! again.

use std::path::{Path, PathBuf};

use globset::{Glob, GlobBuilder, GlobSet, GlobSetBuilder};

use super::Config;
use super::syntaxes::SyntaxRules;
use crate::files::{normalised, with_slashes};

pub(crate) fn glob(pattern: &str) -> Result<Glob, globset::Error> {
    let pattern = pattern
        .trim_start_matches('!')
        .trim_start_matches("./")
        .trim_matches('/');
    // A project's patterns must mean the same on every system.
    GlobBuilder::new(pattern)
        .literal_separator(true)
        .backslash_escape(true)
        .build()
}

/// Several lists of patterns, matched in one pass.
#[derive(Clone, Default)]
pub(super) struct Lists {
    set: GlobSet,
    /// For each pattern, the list that it is in.
    owners: Vec<(usize, Effect)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    Includes,
    TakesOut,
}

impl Lists {
    /// Patterns that are not valid match nothing.
    pub(super) fn new<'a>(lists: impl IntoIterator<Item = &'a [String]>) -> Self {
        let (mut set, mut owners) = (GlobSetBuilder::new(), Vec::new());
        for (list, patterns) in lists.into_iter().enumerate() {
            for pattern in patterns {
                if let Ok(glob) = glob(pattern) {
                    set.add(glob);
                    let is_negated = pattern.starts_with('!');
                    owners.push((
                        list,
                        if is_negated {
                            Effect::TakesOut
                        } else {
                            Effect::Includes
                        },
                    ));
                }
            }
        }
        Self {
            set: set.build().unwrap_or_default(),
            owners,
        }
    }

    /// The first list that takes the path.
    pub(super) fn first_match(&self, path: &Path) -> Option<usize> {
        let matched: Vec<_> = self
            .set
            .matches(path)
            .into_iter()
            .map(|index| self.owners[index])
            .collect();
        let mut lists = matched.iter().map(|&(list, _)| list);
        lists.find(|&list| !matched.contains(&(list, Effect::TakesOut)))
    }
}

/// The patterns of a workspace file.
#[derive(Clone, Default)]
pub(crate) struct Rules {
    folder: PathBuf,
    schemas: Lists,
    /// The patterns of `schemas` that spell out how a name ends.
    by_ending: Lists,
    /// The segments of those patterns that hold no wildcard.
    literal_names: Vec<String>,
    excluded: Lists,
    /// The folders that are excluded with all that is in them.
    pruned: Lists,
    pub(super) syntaxes: SyntaxRules,
}

impl Rules {
    pub(super) fn new(config: &Config, folder: &Path) -> Self {
        let patterns = || config.schemas.iter().flat_map(|rule| &rule.files);
        let by_ending: Vec<String> = patterns()
            .filter(|it| !it.ends_with('*'))
            .cloned()
            .collect();
        let segments = patterns().flat_map(|pattern| pattern.split('/'));
        let excluded = with_their_contents(&config.exclude);
        let mut pruned = Vec::new();
        if !config
            .exclude
            .iter()
            .any(|pattern| pattern.starts_with('!'))
        {
            pruned.extend(
                config
                    .exclude
                    .iter()
                    .map(|it| it.trim_end_matches("/**").to_owned()),
            );
        }
        Self {
            folder: folder.to_owned(),
            schemas: Lists::new(config.schemas.iter().map(|rule| &rule.files[..])),
            by_ending: Lists::new([&by_ending[..]]),
            literal_names: segments
                .filter(|it| !it.contains('*'))
                .map(str::to_owned)
                .collect(),
            excluded: Lists::new([&excluded[..]]),
            pruned: Lists::new([&pruned[..]]),
            syntaxes: SyntaxRules::new(&config.syntaxes, folder),
        }
    }

    fn first_match(&self, lists: &Lists, path: &Path) -> Option<usize> {
        lists.first_match(path.strip_prefix(&self.folder).ok()?)
    }

    /// The index in `schemas` of the rule for a file.
    pub(super) fn rule_for(&self, file: &Path) -> Option<usize> {
        self.first_match(&self.schemas, file)
    }

    /// Whether a rule asks for a file whose extension does not say that it is a document.
    pub(super) fn asks_for(&self, file: &Path) -> bool {
        self.first_match(&self.by_ending, file).is_some()
    }

    pub(super) fn names_folder(&self, name: &str) -> bool {
        self.literal_names.iter().any(|literal| literal == name)
    }

    pub(super) fn excludes_file(&self, file: &Path) -> bool {
        self.first_match(&self.excluded, file).is_some()
    }

    pub(super) fn excludes_folder(&self, folder: &Path) -> bool {
        self.first_match(&self.pruned, folder).is_some()
    }
}

/// A pattern that names a folder takes what is in it.
fn with_their_contents(patterns: &[String]) -> Vec<String> {
    let contents = patterns
        .iter()
        .map(|it| format!("{}/**", it.trim_end_matches('/')));
    patterns.iter().cloned().chain(contents).collect()
}

/// Patterns that are typed for one run. Each may start at any of some folders, and one with no `/`
/// matches at any depth.
pub(crate) struct Exclusions {
    folders: Vec<PathBuf>,
    relative: Lists,
    absolute: Lists,
}

impl Exclusions {
    pub(crate) fn new(patterns: &[String], folders: Vec<PathBuf>) -> Self {
        let mut relative = Vec::new();
        let mut absolute = Vec::new();
        for pattern in patterns {
            let pattern = &with_slashes(Path::new(pattern));
            if pattern.starts_with("../") || Path::new(pattern).is_absolute() {
                let (start, rest) = split_at_wildcard(Path::new(pattern));
                let start = globset::escape(&with_slashes(&normalised(&start)));
                absolute.push(format!("{start}/{}", with_slashes(&rest)));
            } else if pattern.trim_end_matches('/').contains('/') {
                relative.push(pattern.clone());
            } else if let Some(kept) = pattern.strip_prefix('!') {
                relative.push(format!("!**/{kept}"));
            } else {
                relative.push(format!("**/{pattern}"));
            }
        }
        let lists = |patterns: &[String]| Lists::new([&with_their_contents(patterns)[..]]);
        Self {
            folders,
            relative: lists(&relative),
            absolute: lists(&absolute),
        }
    }

    /// `file` is absolute.
    pub(crate) fn takes(&self, file: &Path) -> bool {
        let mut relative_paths = self
            .folders
            .iter()
            .filter_map(|it| file.strip_prefix(it).ok());
        let whole = with_slashes(file);
        let rootless = Path::new(whole.trim_start_matches('/'));
        self.absolute.first_match(rootless).is_some()
            || relative_paths.any(|path| self.relative.first_match(path).is_some())
    }
}

/// The folder that a pattern starts with, and the rest of it.
pub(crate) fn split_at_wildcard(pattern: &Path) -> (PathBuf, PathBuf) {
    let has_wildcard = |path: &&Path| path.to_string_lossy().contains(['*', '?', '[', '{']);
    // A folder's own name may have brackets.
    let is_literal = |path: &&Path| !has_wildcard(path) || path.is_dir();
    let start = pattern
        .ancestors()
        .find(is_literal)
        .unwrap_or(Path::new(""));
    let rest = pattern.strip_prefix(start).unwrap_or(pattern).to_owned();
    (Path::new(".").join(start), rest)
}
