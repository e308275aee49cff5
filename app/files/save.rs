//! Writing a file so that a failure leaves the old one whole.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

const MAX_LINKS: usize = 40;
/// On Windows, virus scanners and indexers hold a file for a moment after each change.
const ATTEMPTS: usize = 10;
const BETWEEN_ATTEMPTS: Duration = Duration::from_millis(50);

/// Like [`write_atomically`], and first makes the folders on the way.
pub(crate) fn write_with_folders(path: &Path, bytes: &[u8]) -> io::Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    write_atomically(path, bytes)
}

/// Replaces the file in one step, keeping its permissions, its owner where that is allowed, and any
/// symbolic links to it.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = behind_links(&std::path::absolute(path)?)?;
    let old = fs::metadata(&target).ok();
    // Renaming would succeed on a read-only file, and on a device it would do harm.
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "it is read-only",
            ));
        }
        Some(_) => {
            fs::OpenOptions::new().write(true).open(&target)?;
        }
        None => {}
    }
    let create = |path: &Path| {
        fs::OpenOptions::new()
            .write(true)
            .create_new(true)
            .open(path)
    };
    let folder = target.parent().unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(io::Error::other("its folder does not exist"));
    }
    let mut temporary = tempfile::Builder::new()
        .prefix(".schemascope-")
        .suffix(".tmp")
        .make_in(folder, create)?;
    if let Some(old) = &old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let _ = fchown(temporary.as_file(), Some(old.uid()), Some(old.gid()));
        }
        temporary.as_file().set_permissions(old.permissions())?;
    }
    temporary.as_file_mut().write_all(bytes)?;
    temporary.as_file().sync_all()?;
    let mut temporary = temporary.into_temp_path();
    replace(&target, &temporary)?;
    temporary.disable_cleanup(true);
    Ok(())
}

fn replace(target: &Path, replacement: &Path) -> io::Result<()> {
    for _ in 0..ATTEMPTS {
        match fs::rename(replacement, target) {
            Err(error) if cfg!(windows) && error.kind() == io::ErrorKind::PermissionDenied => {
                std::thread::sleep(BETWEEN_ATTEMPTS);
            }
            result => return result,
        }
    }
    Err(io::Error::other(
        "another program has it open, or it is protected",
    ))
}

/// Unlike `canonicalize`, this also follows a link whose target does not exist yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(next) => {
                path = path
                    .parent()
                    .map_or(next.clone(), |folder| folder.join(next))
            }
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}
