//! The example and the lessons: small workspaces that are built into the program.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};
use serde::Deserialize;

use crate::files;
use crate::project::{CONFIG_FILE, Config};

static EXAMPLE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/example");
static LESSONS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/lessons");

const DESCRIPTION: &str = "lesson.json";

/// The result panels, of which a lesson names one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Panel {
    #[default]
    Output,
    Annotations,
    Coverage,
    Tests,
    Trace,
    Bundle,
    Dialects,
    Changes,
    Map,
    Problems,
}

#[derive(Debug, Deserialize)]
pub(crate) struct Lesson {
    #[serde(skip)]
    pub(crate) name: String,
    /// Back quotes mark code, here and in the two texts.
    pub(crate) title: String,
    #[serde(default)]
    pub(crate) text: String,
    #[serde(default, rename = "try")]
    pub(crate) thing_to_try: String,
    /// The panel that shows its point.
    #[serde(default)]
    pub(crate) panel: Panel,
    pub(super) schema: String,
    pub(super) instance: String,
    #[serde(skip)]
    folder: Option<&'static Dir<'static>>,
}

/// The example, and then the lessons in order.
static ALL: LazyLock<Vec<Lesson>> = LazyLock::new(|| {
    let read = |folder: &'static Dir<'static>| {
        let lesson: Lesson =
            serde_json::from_slice(folder.get_file(folder.path().join(DESCRIPTION))?.contents())
                .ok()?;
        let name = folder
            .path()
            .to_str()
            .filter(|name| !name.is_empty())
            .unwrap_or("example")
            .to_owned();
        Some(Lesson {
            name,
            folder: Some(folder),
            ..lesson
        })
    };
    std::iter::once(&EXAMPLE)
        .chain(LESSONS.dirs())
        .map(|folder| read(folder).expect("each lesson has a valid description"))
        .collect()
});

pub(crate) fn example() -> &'static Lesson {
    &ALL[0]
}

pub(crate) fn all() -> &'static [Lesson] {
    &ALL[1..]
}

pub(super) fn named(name: &str) -> Option<&'static Lesson> {
    ALL.iter().find(|lesson| lesson.name == name)
}

impl Lesson {
    pub(crate) fn plain_title(&self) -> String {
        self.title.replace('`', "")
    }

    /// Each file's name and text.
    pub(super) fn files(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        let files = self
            .folder
            .into_iter()
            .flat_map(Dir::files)
            .filter_map(|file| Some((file.path().file_name()?.to_str()?, file.contents_utf8()?)));
        files.filter(|&(name, _)| name != DESCRIPTION && name != CONFIG_FILE)
    }

    /// Its schema judges every instance in its folder.
    pub(super) fn config(&self) -> Config {
        Config::with_entry(&self.schema)
    }

    /// Writes the files that the user's copy lacks. If that folder cannot be written, a temporary
    /// one serves.
    pub(super) fn install(&self, data: &Path) -> io::Result<PathBuf> {
        let fill = |folder: PathBuf| {
            std::fs::create_dir_all(&folder)?;
            let config = self.config().to_text();
            let mut all: Vec<(&str, &str)> = self.files().collect();
            all.push((CONFIG_FILE, &config));
            for (name, text) in all {
                let path = folder.join(name);
                if !path.exists() {
                    files::write_atomically(&path, text.as_bytes())?;
                }
            }
            Ok(folder)
        };
        fill(data.join("lessons").join(&self.name))
            .or_else(|_: io::Error| fill(tempfile::tempdir()?.keep().join(&self.name)))
    }
}
