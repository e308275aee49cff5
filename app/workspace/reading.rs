//! The user's say in how files are read: their syntax, whether at all, and from which folder.

use std::path::Path;

use schemascope_engine::document::Syntax;
use schemascope_engine::uri;

use super::{Home, Workspace};
use crate::project::{CONFIG_FILE, FileId, Kind};
use crate::text::Language;

impl Workspace {
    /// The syntax that the project or its name gives a file.
    pub(crate) fn named_syntax(&self, id: &FileId) -> Option<Syntax> {
        let path = id.path()?;
        let projects = self
            .contents
            .iter()
            .filter(|it| path.starts_with(&it.folder));
        let nearest = projects.max_by_key(|it| it.folder.as_os_str().len());
        nearest.unwrap_or(&self.contents[0]).syntax_of(&path)
    }

    pub(crate) fn language_of(&self, id: &FileId) -> Language {
        if self.kind_of(id) == Some(Kind::Script) {
            return Language::Rhai;
        }
        self.named_syntax(id)
            .map_or_else(|| id.language(), Language::of)
    }

    /// Makes a change to the rules, and has the open files follow it. One that was converted keeps
    /// its language.
    pub(super) fn with_syntaxes_followed(&mut self, change: impl FnOnce(&mut Self)) {
        let as_named = |workspace: &Self| -> Vec<(FileId, Language)> {
            let open = workspace.open_files();
            open.map(|(id, ..)| (id.clone(), workspace.language_of(id)))
                .collect()
        };
        let before = as_named(self);
        change(self);
        for (id, old) in before {
            let new = self.language_of(&id);
            if new != old
                && let Some(open) = self.open_mut(&id)
                && open.buffer.language() == old
            {
                open.buffer.set_language(new);
            }
        }
    }

    /// Whether a file belongs to a project within the folder, which has its own workspace file.
    pub(super) fn is_in_inner_project(&self, id: &FileId) -> bool {
        self.contents[1..]
            .iter()
            .any(|it| id.is_within(&FileId::of(&it.folder)))
    }

    /// A file's path as the workspace file would write it, if it is that project's.
    fn path_in_config(&self, id: &FileId) -> Option<String> {
        let path = id.path()?;
        let relative = path.strip_prefix(&self.contents[0].folder).ok()?;
        (!self.is_in_inner_project(id)).then(|| crate::files::with_slashes(relative))
    }

    /// The choice goes into the workspace file if that can say it, so that CI agrees.
    pub(crate) fn read_in_syntax(&mut self, id: &FileId, syntax: Syntax) {
        let is_saved = self
            .files
            .get(id)
            .is_some_and(|it| it.home != Home::Untitled);
        match self.path_in_config(id) {
            Some(path) if is_saved => self.change_config(|config| config.set_syntax(&path, syntax)),
            _ if Language::of(syntax).syntax() == syntax => self.touch(),
            _ => {
                let (title, extension) = (syntax.title(), syntax.name());
                return self.fail(format!(
                    "Save it as a .{extension} file to have it read as {title}."
                ));
            }
        }
        if let Some(open) = self.open_mut(id) {
            open.buffer.set_language(Language::of(syntax));
        }
    }

    pub(crate) fn exclude(&mut self, id: &FileId) {
        match self.path_in_config(id) {
            Some(path) if self.folder.is_some() => {
                self.change_config(|config| config.exclude_file(&path));
                self.searches.is_due = true;
            }
            _ => self.fail(format!(
                "{} is not a file of this folder's {CONFIG_FILE}.",
                id.name()
            )),
        }
    }

    /// With no folder, the map is removed.
    pub(crate) fn map(&mut self, prefix: String, mut folder: Option<String>) {
        // With no folder open, a relative one is taken from the entry schema's.
        if self.folder.is_none()
            && let Some(written) = &mut folder
            && let Some(schema) = self.entry.as_ref().and_then(|entry| entry.file.path())
        {
            *written = schema.with_file_name(&*written).display().to_string();
        }
        self.change_config(|config| match folder {
            Some(folder) => {
                config.maps.insert(prefix, folder);
            }
            None => {
                config.maps.remove(&prefix);
            }
        });
    }

    pub(crate) fn as_the_config_names(&self, folder: &Path) -> String {
        let inside = format!("{}/", uri::from_path(folder).trim_end_matches('/'));
        match uri::relative(self.contents[0].config_file().uri(), &inside) {
            Some(relative) if self.folder.is_some() => {
                uri::decode(relative.trim_end_matches('/')).into_owned()
            }
            _ => folder.display().to_string(),
        }
    }
}
