//! The files as they are in a revision of a git repository.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::Mutex;

use super::storage::{FolderEntry, Stamp};
use super::{Disk, FileId, Storage, locked};
use crate::files;
use crate::text::Version;

/// Files outside the repository, and those of its submodules, are read from the disk.
pub(crate) struct Revision {
    name: String,
    /// The repository's top, in the words of the path that it was found from.
    top: PathBuf,
    /// Each file's path from the top.
    files: BTreeMap<PathBuf, String>,
    submodules: Vec<PathBuf>,
    version: Version,
    /// One `git cat-file` serves every read.
    reader: Mutex<(Child, BufReader<ChildStdout>)>,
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
        let in_context = |why: String| {
            format!(
                "cannot read the revision {name} of {}: {why}",
                file.display()
            )
        };
        let way_up =
            output_of(git(folder).args(["rev-parse", "--show-cdup"])).map_err(in_context)?;
        let top = files::normalised(&folder.join(way_up.trim_end()));
        let tree = output_of(git(&top).args([
            "rev-parse",
            "--verify",
            "--quiet",
            "--end-of-options",
            &format!("{name}^{{tree}}"),
        ]));
        let tree = tree
            .map_err(|_| in_context("the repository has no such revision".to_owned()))?
            .trim()
            .to_owned();

        let (mut files, mut submodules) = (BTreeMap::new(), Vec::new());
        for entry in output_of(git(&top).args(["ls-tree", "-r", "-z", &tree]))
            .map_err(in_context)?
            .split('\0')
        {
            match entry.split_once('\t') {
                Some((about, path)) if about.contains(" commit ") => {
                    submodules.push(top.join(path))
                }
                Some((_, path)) if !path.contains('\n') => {
                    _ = files.insert(top.join(path), format!("{tree}:{path}"))
                }
                _ => {}
            }
        }
        let mut batch = git(&top);
        batch
            .args(["cat-file", "--batch", "--follow-symlinks"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut child = batch
            .spawn()
            .map_err(|error| in_context(files::reason(&error)))?;
        let output = child
            .stdout
            .take()
            .ok_or_else(|| in_context("git gives no output".to_owned()))?;
        let reader = Mutex::new((child, BufReader::new(output)));
        Ok(Self {
            name: name.to_owned(),
            top,
            files,
            submodules,
            version: Version::fresh(),
            reader,
        })
    }

    fn is_on_disk(&self, path: &Path) -> bool {
        !path.starts_with(&self.top) || self.submodules.iter().any(|it| path.starts_with(it))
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
        match id.path() {
            Some(path) if self.files.contains_key(&path) => Stamp::Buffer(self.version),
            Some(path) if self.is_on_disk(&path) => Disk::default().stamp(id),
            _ => Stamp::Missing,
        }
    }

    fn read(&self, id: &FileId) -> io::Result<Vec<u8>> {
        match id.path() {
            Some(path) if !self.is_on_disk(&path) => {
                self.read_object(self.files.get(&path).ok_or_else(|| self.absent())?)
            }
            _ => Disk::default().read(id),
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        if self.is_on_disk(folder) {
            return Disk::default().list(folder);
        }
        let below = self
            .files
            .range(folder.to_owned()..)
            .map_while(|(path, _)| path.strip_prefix(folder).ok());
        let names: BTreeSet<_> = below.filter_map(|path| path.iter().next()).collect();
        let entry = |name| {
            let path = folder.join(name);
            FolderEntry {
                is_folder: !self.files.contains_key(&path),
                path,
            }
        };
        Ok(names.into_iter().map(entry).collect())
    }
}
