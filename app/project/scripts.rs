//! The keywords and formats that a workspace file gives in scripts.

use schemascope_engine::script::Script;
use schemascope_engine::{Cause, Diagnostic, Engine, Place};

use super::storage::Stamp;
use super::{Config, Contents, FileId, Project};
use crate::files;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scripted {
    Keyword,
    Format,
}

impl Scripted {
    /// The field of the workspace file that lists them.
    pub(crate) fn field(self) -> &'static str {
        match self {
            Self::Keyword => "keywords",
            Self::Format => "formats",
        }
    }

    /// What a new one starts as.
    pub(crate) fn template(self) -> &'static str {
        match self {
            Self::Keyword => include_str!("../../assets/templates/keyword.rhai"),
            Self::Format => include_str!("../../assets/templates/format.rhai"),
        }
    }
}

impl Config {
    pub(crate) fn add_script(&mut self, what: Scripted, name: String, path: String) {
        match what {
            Scripted::Keyword => self.keywords.insert(name, path),
            Scripted::Format => self.formats.insert(name, path),
        };
    }
}

impl Contents {
    pub(crate) fn scripts(&self) -> Vec<(Scripted, &str, FileId)> {
        let mut scripts = Vec::new();
        for (what, listed) in [
            (Scripted::Keyword, &self.config.keywords),
            (Scripted::Format, &self.config.formats),
        ] {
            for (name, path) in listed {
                let path = files::normalised(&self.folder.join(path.replace('\\', "/")));
                scripts.push((what, name.as_str(), FileId::of(&path)));
            }
        }
        scripts
    }

    pub(crate) fn script_files(&self) -> Vec<FileId> {
        self.scripts().into_iter().map(|(.., file)| file).collect()
    }
}

impl Project {
    pub(super) fn script_stamps(&self) -> Vec<Stamp> {
        self.contents
            .script_files()
            .iter()
            .map(|file| self.reader.storage.stamp(file))
            .collect()
    }

    /// Returns what is wrong with them.
    pub(super) fn add_scripts(&self, engine: &mut Engine) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        for (what, name, file) in self.contents.scripts() {
            let script = match self.reader.text(&file) {
                Ok(text) => Script::new(file.uri(), &text),
                Err(fault) => Script::unavailable(self.at_declaration(fault, what, name)),
            };
            if what == Scripted::Keyword
                && engine
                    .dialect("2020-12")
                    .is_ok_and(|it| it.keyword(name).is_some())
            {
                let message = format!(
                    "the script has no effect in the dialects that have a \"{name}\" of their own"
                );
                faults.push(self.at_declaration(
                    Diagnostic::warning(Cause::Script, message),
                    what,
                    name,
                ));
            }
            faults.extend(match what {
                Scripted::Keyword => engine.add_scripted_keyword(name, script),
                Scripted::Format => engine.add_scripted_format(name, script),
            });
        }
        faults
    }

    fn at_declaration(&self, fault: Diagnostic, what: Scripted, name: &str) -> Diagnostic {
        let file = self.contents.config_file();
        if let Ok(document) = self.reader.document(&file)
            && let Some(path) = document
                .root()
                .get(what.field())
                .and_then(|it| it.get(name))
        {
            return fault.at(Place::new(file.uri(), &document, path.span()));
        }
        fault
    }

    pub(crate) fn script_faults(&self) -> &[Diagnostic] {
        &self.prepared().script_faults
    }
}
