//! Starting the script of a new keyword or format.

use super::Workspace;
use crate::files;
use crate::project::{CONFIG_FILE, FileId, Kind, Scripted};

impl Workspace {
    /// Writes it, names it in the workspace file and opens it. A file that is there already is used
    /// as it is.
    pub(crate) fn add_script(&mut self, what: Scripted, name: String) {
        if self.folder.is_none() {
            return self.fail(format!(
                "Open a folder first, since its {CONFIG_FILE} names the script."
            ));
        }
        let is_plain = |it: char| it.is_alphanumeric() || "-_$".contains(it);
        if name.is_empty() || !name.chars().all(is_plain) {
            return self.fail("The name may have letters, digits, -, _ and $.".to_owned());
        }
        let dialect = schemascope_engine::Engine::new().dialect("2020-12");
        if what == Scripted::Keyword && dialect.is_ok_and(|it| it.keyword(&name).is_some()) {
            return self.fail(format!(
                "{name} is a keyword already, and a script cannot replace one."
            ));
        }
        let relative = format!("{}/{name}.rhai", what.field());
        let path = self.contents[0].folder.join(&relative);
        let file = FileId::of(&path);
        let write = move || {
            if path.exists() {
                return Ok(());
            }
            files::write_with_folders(&path, what.template().as_bytes())
        };
        self.background
            .on_disk(write, move |workspace, written| match written {
                Ok(()) => {
                    workspace.change_config(|config| config.add_script(what, name, relative));
                    workspace.searches.is_due = true;
                    workspace.show(&file, Some(Kind::Script));
                }
                Err(error) => workspace.fail(format!(
                    "{relative} could not be written: {}.",
                    files::reason(&error)
                )),
            });
    }
}
