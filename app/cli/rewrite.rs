//! Replacing the texts of users' files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use schemascope_engine::document::{self, Encoding};
use schemascope_engine::{Cause, Diagnostic};

use crate::files;
use crate::project::FileId;

/// Writes each text in its file's own encoding. If one cannot be written, those before it are put
/// back.
pub(super) fn all_or_none(texts: &BTreeMap<FileId, String>) -> Result<(), Diagnostic> {
    let mut planned = Vec::new();
    for (file, text) in texts {
        let path = file
            .path()
            .ok_or_else(|| refusal(Path::new(file.uri()), "it is not a local file"))?;
        let old = document::read_file(&path).map_err(|error| files::unreadable(&path, &error))?;
        let encoded = Encoding::detect(&old).encode(text);
        let new = encoded
            .map_err(|character| refusal(&path, &format!("its encoding has no {character:?}")))?;
        planned.push((path, old, new));
    }
    for (index, (path, _, new)) in planned.iter().enumerate() {
        let Err(error) = files::write_atomically(path, new) else {
            continue;
        };
        let mut cause = files::reason(&error);
        for (written, old, _) in &planned[..index] {
            if files::write_atomically(written, old).is_err() {
                cause += &format!(
                    "; {} is rewritten and could not be put back",
                    written.display()
                );
            }
        }
        return Err(refusal(path, &cause));
    }
    Ok(())
}

fn refusal(path: &Path, cause: &str) -> Diagnostic {
    Diagnostic::error(
        Cause::Limit,
        format!("cannot write {}: {cause}", path.display()),
    )
}

pub(super) fn refuse_pipes(arguments: &[PathBuf]) -> Result<(), Diagnostic> {
    match arguments
        .iter()
        .find(|it| super::piped::name_of(it).is_some())
    {
        Some(pipe) => Err(refusal(
            pipe,
            "it is a pipe, and only a file can be rewritten",
        )),
        None => Ok(()),
    }
}
