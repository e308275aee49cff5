//! Keeping the project's choices in its workspace file.

use std::path::Path;

use schemascope_engine::Document;
use schemascope_engine::document::Strictness;

use super::Workspace;
use crate::project::{CONFIG_FILE, Config};
use crate::{files, text};

/// Keeps the layout and the comments of a file that is there. One that cannot be read stays as it
/// is.
fn store(config: &Config, path: &Path) -> Result<(), String> {
    let mut text = config.to_text();
    if path.exists() {
        let old = files::read_document(path, Strictness::Lenient).map_err(|fault| fault.message)?;
        if let Ok(new) = Document::parse_json(text.clone())
            && let Some(patched) = text::patched(&old, &new.root().into())
        {
            text = patched;
        }
    }
    files::write_atomically(path, text.as_bytes()).map_err(|error| files::reason(&error))
}

impl Workspace {
    /// Changes the workspace's choices, and keeps them in its file if a folder is open.
    pub(crate) fn change_config(&mut self, change: impl FnOnce(&mut Config)) {
        let mut config = self.config().clone();
        change(&mut config);
        self.with_syntaxes_followed(|workspace| workspace.contents[0].set_config(config.clone()));
        self.searches.config_changes += 1;
        self.touch();
        if self.folder.is_none() || self.lesson.is_some() {
            return;
        }
        if let Some(fault) = self.contents[0].config_fault() {
            return self.fail_to_store(&fault.message.clone());
        }
        let path = self.contents[0].folder.join(CONFIG_FILE);
        self.background.on_disk(
            move || store(&config, &path),
            |workspace, stored| {
                if let Err(cause) = stored {
                    workspace.fail_to_store(&cause);
                }
            },
        );
    }

    fn fail_to_store(&mut self, cause: &str) {
        self.fail(format!(
            "The choice holds for now, but {CONFIG_FILE} could not be saved: {cause}."
        ));
    }
}
