//! Opening files, and following them when they change on disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ropey::Rope;
use schemascope_engine::document::{Encoding, Strictness};
use schemascope_engine::{Cause, Diagnostic};

use super::file::Content;
use super::{DiskProblem, File, Home, Open, Workspace};
use crate::files;
use crate::project::{Disk, FileId, Kind, Library, Nature, Reader, Target};
use crate::text::{Buffer, Language};

/// For a job that reads a file or two.
pub(super) fn disk_reader() -> Reader {
    Reader::new(
        Arc::new(Disk::default()),
        Arc::new(Library::new(Strictness::Lenient)),
    )
}

pub(super) fn opened(id: &FileId, read: Result<Content, Diagnostic>) -> Result<Open, Diagnostic> {
    let mut open = Open {
        buffer: Buffer::new(Rope::new(), id.language()),
        encoding: Encoding::UTF_8,
        on_disk: None,
        disk_problem: None,
    };
    match read {
        Ok(Content { file, fingerprint }) => {
            open.buffer = Buffer::new(Rope::from(file.text), id.language());
            open.encoding = file.encoding;
            open.on_disk = Some(fingerprint);
        }
        Err(fault) if fault.cause == Cause::Syntax => {
            let line = fault.place.map_or(1, |place| place.position.line);
            open.disk_problem = Some(DiskProblem::Undecodable(format!(
                "Line {line}: {}.",
                fault.message
            )));
        }
        Err(unreadable) => return Err(unreadable),
    }
    Ok(open)
}

impl Workspace {
    /// Opens a file and brings it to the front. With no kind, its content decides.
    pub(crate) fn show(&mut self, id: &FileId, kind: Option<Kind>) {
        self.show_then(id, kind, |_, _| {});
    }

    /// Like [`Self::show`], and goes on once the file is open.
    pub(crate) fn show_then(
        &mut self,
        id: &FileId,
        kind: Option<Kind>,
        then: impl FnOnce(&mut Self, &FileId) + Send + 'static,
    ) {
        if self.open(id).is_some() {
            self.activate(id);
            return then(self, id);
        }
        let Some(path) = id.path() else { return };
        let kind = kind.or(self.kind_of(id));
        let (id, own) = (id.clone(), id.clone());
        let read = move || {
            let open = opened(&own, Content::read(&path, Encoding::UTF_8))?;
            Ok::<_, Diagnostic>((open, kind.unwrap_or_else(|| disk_reader().facts(&own).kind)))
        };
        self.files_being_opened += 1;
        self.background.on_disk(read, move |workspace, read| {
            workspace.files_being_opened -= 1;
            let (mut open, kind) = match read {
                Ok(read) => read,
                Err(failure) => return workspace.fail(failure.message),
            };
            open.buffer.set_language(workspace.language_of(&id));
            let file = workspace.files.entry(id.clone()).or_insert(File {
                kind,
                home: Home::Elsewhere,
                open: None,
            });
            if file.open.is_none() {
                file.kind = kind;
                file.open = Some(open);
            }
            workspace.activate(&id);
            then(workspace, &id);
        });
    }

    /// Opens what was dropped on the window, or chosen in a dialog. For a file it goes on once that
    /// is open, with any fragment.
    pub(crate) fn open_path(
        &mut self,
        path: PathBuf,
        then: impl FnOnce(&mut Self, Target) + Send + 'static,
    ) {
        let inspect = move || {
            let is_course =
                path.is_file() && disk_reader().facts(&FileId::of(&path)).nature == Nature::Course;
            (path.is_dir(), is_course, files::split_target(&path))
        };
        self.background.on_disk(
            inspect,
            |workspace, (is_folder, is_course, (path, fragment))| {
                if is_course {
                    return workspace.open_course(path);
                }
                if is_folder {
                    return workspace.open_folder(path, None);
                }
                workspace.show_then(&FileId::of(&path), None, move |workspace, id| {
                    workspace.settings.remember(&path);
                    then(
                        workspace,
                        Target {
                            file: id.clone(),
                            fragment,
                        },
                    );
                });
            },
        );
    }

    /// Shows text that is not a file.
    pub(crate) fn show_remote(&mut self, id: &FileId, text: &str, language: Language) {
        let open = Open {
            buffer: Buffer::new(Rope::from(text), language),
            ..Open::unsaved(Rope::new(), language)
        };
        self.files.entry(id.clone()).or_insert(File {
            kind: Kind::Schema,
            home: Home::Remote,
            open: Some(open),
        });
        self.activate(id);
    }

    /// Adds a buffer that has no file yet, under a free name like the wanted one.
    pub(crate) fn add_untitled(&mut self, wanted: &str, kind: Kind, text: &str) -> FileId {
        let beside_entry = self
            .entry
            .as_ref()
            .and_then(|entry| entry.file.path()?.parent().map(Path::to_owned));
        let folder = beside_entry
            .or_else(|| self.folder.clone())
            .unwrap_or_default();
        let (stem, extension) = wanted.split_once('.').unwrap_or((wanted, "json"));
        let names = std::iter::once(wanted.to_owned())
            .chain((2..).map(|number| format!("{stem}-{number}.{extension}")));
        let id = names
            .map(|name| FileId::of(&folder.join(name)))
            .find(|id| !self.files.contains_key(id))
            .unwrap_or_else(|| FileId::new(wanted));
        self.add_unsaved(id.clone(), kind, text);
        id
    }

    /// Adds a buffer that has no file yet, unless one of that name is open.
    pub(crate) fn add_unsaved(&mut self, id: FileId, kind: Kind, text: &str) {
        if self.open(&id).is_none() {
            let open = Some(Open::unsaved(Rope::from(text), id.language()));
            self.files.insert(
                id.clone(),
                File {
                    kind,
                    home: Home::Untitled,
                    open,
                },
            );
            self.touch();
        }
        self.activate(&id);
    }

    /// Reads an open file again. Unsaved edits stay, and the user is asked.
    pub(super) fn follow(&mut self, id: &FileId) {
        let is_on_disk = self
            .files
            .get(id)
            .is_some_and(|file| matches!(file.home, Home::Folder | Home::Elsewhere));
        if !is_on_disk {
            return;
        }
        let (Some(path), Some(open)) = (id.path(), self.open(id)) else {
            return;
        };
        let encoding = open.encoding;
        let language = match self.named_syntax(id) {
            Some(syntax) => Language::of(syntax),
            None => open.buffer.language(),
        };
        let id = id.clone();
        self.background.on_disk(
            move || path.exists().then(|| Content::read(&path, encoding)),
            move |workspace, read| {
                let Some(open) = workspace.open_mut(&id) else {
                    return;
                };
                match read {
                    None => {
                        open.disk_problem = Some(DiskProblem::Deleted);
                        open.buffer.set_saved(None);
                    }
                    Some(Ok(content)) if Some(content.fingerprint) == open.on_disk => {
                        open.disk_problem.take_if(|disk_problem| {
                            matches!(disk_problem, DiskProblem::Changed | DiskProblem::Deleted)
                        });
                        if open.buffer.is_modified() && *open.buffer.rope() == content.file.text {
                            open.take(content, open.buffer.language());
                        }
                    }
                    Some(Ok(content))
                        if !open.buffer.is_modified()
                            || *open.buffer.rope() == content.file.text =>
                    {
                        open.take(content, language)
                    }
                    Some(Err(_))
                        if matches!(open.disk_problem, Some(DiskProblem::Undecodable(_))) => {}
                    Some(_) => open.disk_problem = Some(DiskProblem::Changed),
                }
            },
        );
    }

    /// Replaces the buffer by the file, read in an encoding if it shows none. Undo brings the
    /// buffer back.
    pub(crate) fn reload(&mut self, id: &FileId, encoding: Encoding) {
        let (Some(path), id) = (id.path(), id.clone()) else {
            return;
        };
        self.background.on_disk(
            move || Content::read(&path, encoding),
            move |workspace, read| {
                let language = workspace.language_of(&id);
                match (read, workspace.open_mut(&id)) {
                    (Ok(content), Some(open)) => open.take(content, language),
                    (Err(failure), _) => {
                        workspace.fail(format!("{}: {}", id.name(), failure.message))
                    }
                    (Ok(_), None) => {}
                }
            },
        );
    }

    /// Keeps the buffer, and accepts that saving it replaces what is on disk now.
    pub(crate) fn keep_buffer(&mut self, id: &FileId) {
        let (Some(path), Some(open), id) = (id.path(), self.open_mut(id), id.clone()) else {
            return;
        };
        let encoding = open.encoding;
        open.disk_problem = None;
        open.buffer.set_saved(None);
        self.background.on_disk(
            move || Content::read(&path, encoding).ok(),
            move |workspace, content| {
                if let Some(open) = workspace.open_mut(&id) {
                    open.on_disk = content.as_ref().map(|content| content.fingerprint)
                }
            },
        );
    }
}

impl Open {
    fn take(&mut self, content: Content, language: Language) {
        self.buffer.replace_all(&content.file.text, language);
        let checkpoint = self.buffer.checkpoint();
        self.buffer.set_saved(Some(checkpoint));
        self.encoding = content.file.encoding;
        self.on_disk = Some(content.fingerprint);
        self.disk_problem = None;
    }
}
