//! The URIs that resources have in a bundle. Only those of files change, since they name the
//! author's folders.

use foldhash::HashMap;

use crate::uri;
use crate::wording::free_name;

/// Stands for wherever the bundle is put. It is never written: identifiers below it are written as
/// relative ones.
const ANYWHERE: &str = "file:///bundle/";
/// For files that a schema with a web identifier refers to, since no relative reference leads from
/// there.
const NOWHERE: &str = "https://bundle.invalid/";

/// How much of the files' arrangement can be kept.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Arrangement {
    /// All references between files are relative, so the folders below their common one stay.
    Folders,
    /// Some are absolute, so only file names stay.
    Names,
    /// Something that is not a file refers to one.
    Absolute,
}

pub(super) struct Identities {
    files: HashMap<String, String>,
    base: &'static str,
}

impl Identities {
    pub(super) fn new(files: &[&str], arrangement: Arrangement) -> Self {
        let folder_of = |file: &str| file.rfind('/').map_or(0, |slash| slash + 1);
        let common = files
            .iter()
            .map(|file| &file[..folder_of(file)])
            .reduce(|common, folder| {
                let shared = common
                    .bytes()
                    .zip(folder.bytes())
                    .take_while(|(left, right)| left == right)
                    .count();
                &common[..folder_of(&common[..shared])]
            });
        // Below the root of the file system, the folders would spell out an absolute path.
        let common = common.filter(|common| {
            arrangement == Arrangement::Folders && common.len() > "file:///".len()
        });
        let base = if arrangement == Arrangement::Absolute {
            NOWHERE
        } else {
            ANYWHERE
        };
        let mut identities = Self {
            files: HashMap::default(),
            base,
        };
        for file in files {
            if !identities.files.contains_key(*file) {
                let fresh =
                    identities.fresh(&file[common.map_or_else(|| folder_of(file), str::len)..]);
                identities.files.insert((*file).to_owned(), fresh);
            }
        }
        identities
    }

    /// A URI in the bundle's folder that no file has.
    pub(super) fn fresh(&self, path: &str) -> String {
        free_name(&format!("{}{path}", self.base), |candidate| {
            self.files.values().any(|taken| taken == candidate)
        })
    }

    pub(super) fn of<'a>(&'a self, original: &'a str) -> &'a str {
        self.files.get(original).map_or(original, String::as_str)
    }

    /// How to write a new URI where `base` is in force, or at the root if there is none.
    pub(super) fn spell(&self, base: Option<&str>, target: &str) -> String {
        let relative = || uri::relative(base.unwrap_or(ANYWHERE), target);
        target
            .starts_with(ANYWHERE)
            .then(relative)
            .flatten()
            .unwrap_or_else(|| target.to_owned())
    }
}
