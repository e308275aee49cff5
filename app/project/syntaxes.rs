//! The syntax of a file, where its name does not say or is wrong.

use std::path::{Path, PathBuf};

use schemascope_engine::document::Syntax;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::config::Unknown;
use super::globs::Lists;

/// Names the syntax of some files.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SyntaxRule {
    #[serde(serialize_with = "write_name", deserialize_with = "read_name")]
    pub(super) syntax: Syntax,
    pub(super) files: Vec<String>,
    #[serde(flatten)]
    pub(super) unknown: Unknown,
}

fn write_name<S: Serializer>(syntax: &Syntax, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(syntax.name())
}

fn read_name<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Syntax, D::Error> {
    let name = String::deserialize(deserializer)?;
    Syntax::named(&name).ok_or_else(|| {
        let names: Vec<&str> = Syntax::all().map(Syntax::name).collect();
        de::Error::custom(format!(
            "the syntax \"{name}\" is none of {}",
            names.join(", ")
        ))
    })
}

/// The rules of one workspace file.
#[derive(Clone, Default)]
pub(super) struct SyntaxRules {
    folder: PathBuf,
    lists: Lists,
    syntaxes: Vec<Syntax>,
}

impl SyntaxRules {
    pub(super) fn new(rules: &[SyntaxRule], folder: &Path) -> Self {
        Self {
            folder: folder.to_owned(),
            lists: Lists::new(rules.iter().map(|rule| &rule.files[..])),
            syntaxes: rules.iter().map(|rule| rule.syntax).collect(),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.syntaxes.is_empty()
    }

    pub(super) fn of(&self, file: &Path) -> Option<Syntax> {
        let index = self
            .lists
            .first_match(file.strip_prefix(&self.folder).ok()?)?;
        Some(self.syntaxes[index])
    }
}

/// Whether a file in this syntax may be a schema or a test file, and is judged by a subcommand that
/// is given its folder and one schema. A `Cargo.toml` is not.
pub(crate) fn is_general(syntax: Syntax) -> bool {
    syntax != Syntax::Toml
}
