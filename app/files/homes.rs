//! The folders that belong to the user rather than to a workspace.

use std::path::{Path, PathBuf};

#[derive(Clone, Debug)]
pub(crate) struct Homes {
    /// Settings.
    pub(crate) config: PathBuf,
    /// Unsaved work, and the user's copies of the lessons.
    pub(crate) data: PathBuf,
    /// Downloads.
    pub(crate) cache: PathBuf,
}

impl Homes {
    /// The folder that `SCHEMASCOPE_HOME` names, or else the system's usual places.
    pub(crate) fn find() -> Self {
        let usual = directories::ProjectDirs::from("", "", "schemascope");
        match (std::env::var_os("SCHEMASCOPE_HOME"), usual) {
            (Some(home), _) => Self::under(home.as_ref()),
            (None, Some(usual)) => Self {
                config: usual.config_dir().into(),
                data: usual.data_local_dir().into(),
                cache: usual.cache_dir().into(),
            },
            (None, None) => Self::under(&std::env::temp_dir().join("schemascope")),
        }
    }

    pub(crate) fn under(home: &Path) -> Self {
        Self {
            config: home.join("config"),
            data: home.join("data"),
            cache: home.join("cache"),
        }
    }
}
