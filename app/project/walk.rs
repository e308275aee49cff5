//! Finding the documents below a folder.

use std::path::{Path, PathBuf};

use schemascope_engine::document::Syntax;
use schemascope_engine::{Cause, Diagnostic};

use super::globs::{Rules, glob, split_at_wildcard};
use super::{CONFIG_FILE, Contents, Disk, Storage};
use crate::files;

const BUILD_FOLDERS: [&str; 2] = ["node_modules", "target"];
/// Hidden folders that hold a project's own configuration, for which there are schemas.
const CONFIGURATION_FOLDERS: [&str; 5] = [
    ".circleci",
    ".devcontainer",
    ".github",
    ".gitlab",
    ".vscode",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Visibility {
    Plain,
    /// Only pairing looks for it: it is in a hidden folder, or has no known extension.
    Hidden,
}

#[derive(Default)]
pub(super) struct Walk {
    /// By name, with a folder's own files before its subfolders.
    pub(super) files: Vec<(PathBuf, Visibility)>,
    pub(super) folders: Vec<PathBuf>,
    /// The folders that have a workspace file.
    pub(super) project_folders: Vec<PathBuf>,
    pub(super) unreadable: Vec<Diagnostic>,
    /// Whether it stopped at the limit.
    pub(super) is_cut_short: bool,
}

/// Links to folders are not entered.
pub(super) fn walk(storage: &dyn Storage, start: &Path, rules: &Rules, limit: usize) -> Walk {
    let mut walk = Walk::default();
    let mut pending = vec![(start.to_owned(), Visibility::Plain)];
    while let Some((folder, visibility)) = pending.pop() {
        let mut entries = storage.list(&folder).unwrap_or_else(|error| {
            walk.unreadable.push(files::unreadable(&folder, &error));
            Vec::new()
        });
        entries.sort_by(|left, right| left.path.cmp(&right.path));
        let mut subfolders = Vec::new();
        for entry in entries {
            let name = entry.path.file_name().unwrap_or_default().to_string_lossy();
            let own = if entry.is_folder {
                visibility_of_folder(&entry.path, &name, rules)
            } else if name == CONFIG_FILE {
                if visibility == Visibility::Plain {
                    walk.project_folders.push(folder.clone());
                }
                None
            } else {
                visibility_of_file(&entry.path, &name, rules)
            };
            let Some(own) = own else { continue };
            let found = (
                entry.path,
                if own == Visibility::Plain {
                    visibility
                } else {
                    own
                },
            );
            if entry.is_folder {
                subfolders.push(found);
            } else if walk.files.len() < limit {
                walk.files.push(found);
            } else {
                walk.is_cut_short = true;
            }
        }
        walk.folders.push(folder);
        if walk.is_cut_short {
            break;
        }
        pending.extend(subfolders.into_iter().rev());
    }
    walk
}

fn visibility_of_folder(path: &Path, name: &str, rules: &Rules) -> Option<Visibility> {
    if rules.excludes_folder(path) {
        None
    } else if !name.starts_with('.') && !BUILD_FOLDERS.contains(&name) {
        Some(Visibility::Plain)
    } else if CONFIGURATION_FOLDERS.contains(&name) || rules.names_folder(name) {
        Some(Visibility::Hidden)
    } else {
        None
    }
}

fn visibility_of_file(path: &Path, name: &str, rules: &Rules) -> Option<Visibility> {
    if is_debris(name) || rules.excludes_file(path) {
        None
    } else if Syntax::of_path(name)
        .or_else(|| rules.syntaxes.of(path))
        .is_some()
    {
        Some(Visibility::Plain)
    } else if rules.asks_for(path) {
        Some(Visibility::Hidden)
    } else {
        None
    }
}

/// Every file of a known syntax below a folder that the project does not exclude, whatever
/// it is for, after each folder that could not be read.
pub(crate) fn documents_under(
    storage: &dyn Storage,
    folder: &Path,
    project: &Contents,
) -> Vec<Result<PathBuf, Diagnostic>> {
    let walk = walk(
        storage,
        &files::normalised(folder),
        &project.rules,
        usize::MAX,
    );
    let mut found: Vec<_> = walk.unreadable.into_iter().map(Err).collect();
    for (path, visibility) in walk.files {
        if visibility == Visibility::Plain {
            found.push(Ok(path));
        }
    }
    found
}

/// Names that start with `._` hold macOS's metadata, and those with `.#` are editors' locks.
fn is_debris(name: &str) -> bool {
    name.starts_with("._") || name.starts_with(".#")
}

/// The files that a glob matches, and the folders that could not be read. Hidden and build folders
/// are entered only if it spells out their names. As in a shell, `**` follows no links.
pub(crate) fn files_matching(pattern: &Path) -> Vec<Result<PathBuf, Diagnostic>> {
    let (start, rest) = split_at_wildcard(pattern);
    let start = files::normalised(&start);
    let rest = crate::files::with_slashes(&rest);
    let matcher = match glob(&rest) {
        Ok(glob) => glob.compile_matcher(),
        Err(error) => {
            let message = format!(
                "{} is not a usable pattern: {}",
                pattern.display(),
                error.kind()
            );
            return vec![Err(Diagnostic::error(Cause::Malformed, message))];
        }
    };
    let before_any_depth = rest.split("**").next().unwrap_or_default();
    let deepest_link = before_any_depth.matches('/').count();
    let deepest = if rest.contains("**") {
        usize::MAX
    } else {
        rest.matches('/').count()
    };
    let mut found = Vec::new();
    let mut pending = vec![(start.clone(), 0)];
    while let Some((folder, depth)) = pending.pop() {
        let mut entries = Disk::default().list(&folder).unwrap_or_else(|error| {
            found.push(Err(files::unreadable(&folder, &error)));
            Vec::new()
        });
        entries.sort_by(|left, right| left.path.cmp(&right.path));
        let mut subfolders = Vec::new();
        for entry in entries {
            let name = entry.path.file_name().unwrap_or_default().to_string_lossy();
            let is_aside = name.starts_with('.') || BUILD_FOLDERS.contains(&&*name);
            let is_folder = entry.is_folder || depth < deepest_link && entry.path.is_dir();
            if !is_folder {
                let relative = entry.path.strip_prefix(&start).unwrap_or(&entry.path);
                if matcher.is_match(relative) && !is_debris(&name) && name != CONFIG_FILE {
                    found.push(Ok(entry.path));
                }
            } else if depth < deepest && (!is_aside || rest.split('/').any(|it| it == name)) {
                subfolders.push((entry.path, depth + 1));
            }
        }
        pending.extend(subfolders.into_iter().rev());
    }
    found
}
