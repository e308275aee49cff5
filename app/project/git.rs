//! The files as they are in a revision of a git repository.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Mutex, OnceLock};

use super::storage::{FolderEntry, Stamp, entries_among};
use super::{Disk, FileId, Storage, locked};
use crate::files;
use crate::text::Version;

/// Files outside the repository are read from the disk.
pub(crate) struct Revision {
    name: String,
    /// The repository's top, in the words of the path that it was found from where that can be.
    top: PathBuf,
    /// Each file, with git's name for its content.
    files: BTreeMap<PathBuf, String>,
    submodules: BTreeMap<PathBuf, Submodule>,
    version: Version,
    /// One `git cat-file` serves every read.
    reader: Mutex<(Child, BufReader<ChildStdout>)>,
}

struct Submodule {
    commit: String,
    /// Opened when it is first read. `None` if it is not checked out, or lacks the commit.
    revision: OnceLock<Option<Revision>>,
}

/// Where a path's content is.
enum Home<'r> {
    /// With the path as that revision spells it.
    Revision(&'r Revision, PathBuf),
    AbsentSubmodule,
    Disk,
}

fn git(folder: &Path) -> Command {
    let mut command = Command::new("git");
    command.arg("-C").arg(folder).stdin(Stdio::null());
    // A partial clone would otherwise fetch what it lacks.
    command
        .env("GIT_NO_LAZY_FETCH", "1")
        .env("GIT_TERMINAL_PROMPT", "0");
    #[cfg(windows)]
    {
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
    }
    command
}

fn output_of(command: &mut Command) -> Result<String, String> {
    let output = command
        .output()
        .map_err(|error| format!("git cannot be run: {}", files::reason(&error)))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(said
            .lines()
            .next()
            .unwrap_or_default()
            .trim_start_matches("fatal: ")
            .to_owned());
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

impl Revision {
    /// The error says why there is no such revision around the file.
    pub(crate) fn open(file: &Path, name: &str) -> Result<Self, String> {
        let file = files::normalised(file);
        let folder = file
            .ancestors()
            .skip(1)
            .find(|it| it.is_dir())
            .unwrap_or(&file);
        let opened = output_of(git(folder).args(["rev-parse", "--show-cdup"])).and_then(|way_up| {
            let top = files::past_links(&folder.join(way_up.trim_end()));
            Self::at(files::normalised(&top), name)
        });
        opened.map_err(|why| {
            format!(
                "cannot read the revision {name} of {}: {why}",
                file.display()
            )
        })
    }

    fn at(top: PathBuf, name: &str) -> Result<Self, String> {
        let mut find_tree = git(&top);
        find_tree.args(["rev-parse", "--verify", "--quiet", "--end-of-options"]);
        let tree = output_of(find_tree.arg(format!("{name}^{{tree}}")))
            .map_err(|_| "the repository has no such revision")?;
        let tree = tree.trim();

        let (mut files, mut submodules) = (BTreeMap::new(), BTreeMap::new());
        let listing = output_of(git(&top).args(["ls-tree", "-r", "-z", tree]))?;
        for (about, path) in listing.split('\0').filter_map(|it| it.split_once('\t')) {
            if let Some((_, commit)) = about.split_once(" commit ") {
                let submodule = Submodule {
                    commit: commit.to_owned(),
                    revision: OnceLock::new(),
                };
                submodules.insert(top.join(path), submodule);
            } else if !path.contains('\n') {
                files.insert(top.join(path), format!("{tree}:{path}"));
            }
        }
        let mut batch = git(&top);
        batch
            .args(["cat-file", "--batch", "--follow-symlinks"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut child = batch.spawn().map_err(|error| files::reason(&error))?;
        let output = child.stdout.take().ok_or("git gives no output")?;
        Ok(Self {
            name: name.to_owned(),
            top,
            files,
            submodules,
            version: Version::fresh(),
            reader: Mutex::new((child, BufReader::new(output))),
        })
    }

    /// The path below the top, if it leads into the repository, perhaps through a link.
    fn inside(&self, path: &Path) -> Option<PathBuf> {
        if path.starts_with(&self.top) {
            return Some(path.to_owned());
        }
        let existing = path.ancestors().find(|it| it.exists())?;
        let real = existing
            .canonicalize()
            .ok()?
            .join(path.strip_prefix(existing).ok()?);
        let below = real.strip_prefix(self.top.canonicalize().ok()?).ok()?;
        Some(self.top.components().chain(below.components()).collect())
    }

    fn home_of(&self, path: &Path) -> Home<'_> {
        let Some(path) = self.inside(path) else {
            return Home::Disk;
        };
        let mut submodules = self.submodules.iter();
        let Some((top, submodule)) = submodules.find(|(top, _)| path.starts_with(top)) else {
            return Home::Revision(self, path);
        };
        let open = || Self::at(top.clone(), &submodule.commit).ok();
        match submodule.revision.get_or_init(open) {
            Some(revision) => revision.home_of(&path),
            None => Home::AbsentSubmodule,
        }
    }

    /// A path may go on past a link to a folder, which git then follows.
    fn read_file(&self, path: &Path) -> io::Result<Vec<u8>> {
        // It would end the request.
        if path.to_string_lossy().contains('\n') {
            return Err(self.absent());
        }
        for known in path.ancestors() {
            if let (Some(object), Ok(rest)) = (self.files.get(known), path.strip_prefix(known)) {
                let whole = format!("{object}/{}", files::with_slashes(rest));
                return self.read_object(whole.trim_end_matches('/'));
            }
        }
        Err(self.absent())
    }

    fn has(&self, path: &Path) -> bool {
        self.files.contains_key(path) || self.read_file(path).is_ok()
    }

    fn absent(&self) -> io::Error {
        io::Error::new(
            io::ErrorKind::NotFound,
            format!("it is not in the revision {}", self.name),
        )
    }

    fn read_object(&self, object: &str) -> io::Result<Vec<u8>> {
        let (child, output) = &mut *locked(&self.reader);
        writeln!(
            child.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?,
            "{object}"
        )?;
        let mut heading = String::new();
        output.read_line(&mut heading)?;
        let size = heading
            .trim_end()
            .rsplit(' ')
            .next()
            .and_then(|it| it.parse::<u64>().ok())
            .ok_or_else(|| self.absent())?;
        let mut content = Vec::new();
        output.take(size + 1).read_to_end(&mut content)?;
        content.pop();
        if heading.contains(" blob ") {
            Ok(content)
        } else {
            Err(self.absent())
        }
    }
}

impl Drop for Revision {
    fn drop(&mut self) {
        let (child, _) = &mut *locked(&self.reader);
        // It ends when its input does, which waiting closes.
        let _ = child.wait();
    }
}

impl Storage for Revision {
    fn stamp(&self, id: &FileId) -> Stamp {
        match id.path().map(|path| self.home_of(&path)) {
            Some(Home::Revision(home, path)) if home.has(&path) => Stamp::Buffer(home.version),
            Some(Home::Disk) => Disk::default().stamp(id),
            _ => Stamp::Missing,
        }
    }

    fn read(&self, id: &FileId) -> io::Result<Vec<u8>> {
        match id.path().map(|path| self.home_of(&path)) {
            Some(Home::Revision(home, path)) => home.read_file(&path),
            Some(Home::AbsentSubmodule) => Err(io::Error::other(format!(
                "its submodule is not checked out with the commit that {} names",
                self.name
            ))),
            Some(Home::Disk) | None => Disk::default().read(id),
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        let (home, inside) = match self.home_of(folder) {
            Home::Revision(home, inside) => (home, inside),
            Home::AbsentSubmodule => return Ok(Vec::new()),
            Home::Disk => return Disk::default().list(folder),
        };
        let mut entries = entries_among(&home.files, &inside);
        for entry in entries_among(&home.submodules, &inside) {
            if entries.iter().all(|known| known.path != entry.path) {
                entries.push(FolderEntry {
                    is_folder: true,
                    ..entry
                });
            }
        }
        for entry in &mut entries {
            entry.path = folder.join(entry.path.file_name().unwrap_or_default());
        }
        Ok(entries)
    }
}
