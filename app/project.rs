//! The workspace file: the choices that a team commits beside its schemas. It never holds allowed hosts.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use schemascope_engine::lint::{Lint, Linted};
use schemascope_engine::{Cancel, Checked, Diagnostic, Engine, FormatAssertion};
use serde::{Deserialize, Serialize};

use crate::files::{self, Unreadable};

const VERSION: i64 = 1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Project {
    version: i64,
    /// The schema that the window starts with: a relative path, with an optional fragment.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) entry: Option<String>,
    /// For schemas with no `$schema`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) dialect: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) format_assertion: Option<FormatAssertion>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) legacy_dependencies: bool,
    /// URI prefixes, each with a folder that is relative to the file.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) maps: BTreeMap<String, String>,
    /// Lint rules that are turned off.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) disabled_rules: Vec<String>,
    /// Fields that this release does not know are written back as they were.
    #[serde(flatten)]
    others: BTreeMap<String, serde_json::Value>,
}

impl Project {
    /// What the lint rules find in one document, apart from those that are turned off here or in `also_disabled`.
    /// The files that it refers to may be somebody else's, so their style is not judged.
    pub(crate) fn lint(
        &self,
        checked: &Checked,
        uri: &str,
        also_disabled: &[String],
        cancel: &Cancel,
    ) -> Linted {
        let is_on = |lint: &Lint| {
            !self
                .disabled_rules
                .iter()
                .chain(also_disabled)
                .any(|name| name == lint.rule.name())
        };
        let mut linted = checked
            .schema
            .as_ref()
            .map(|schema| schema.lint(cancel))
            .unwrap_or_default();
        linted
            .lints
            .retain(|lint| lint.place.uri == uri && is_on(lint));
        linted
    }

    /// The folder's workspace file, if it has one.
    pub(crate) fn load(folder: &Path) -> Result<Option<Self>, Diagnostic> {
        match files::read_versioned(&folder.join(files::PROJECT_FILE), VERSION) {
            Ok(project) => Ok(Some(project)),
            Err(Unreadable::Missing) => Ok(None),
            Err(Unreadable::Unusable(diagnostic)) => Err(diagnostic),
        }
    }

    /// The nearest folder, from `start` upwards, that has a workspace file.
    pub(crate) fn folder_above(start: &Path) -> Option<PathBuf> {
        files::normalised(start)
            .ancestors()
            .find(|folder| folder.join(files::PROJECT_FILE).is_file())
            .map(Path::to_owned)
    }

    pub(crate) fn to_text(&self) -> String {
        serde_json::to_string_pretty(&Self {
            version: VERSION,
            ..self.clone()
        })
        .unwrap_or_default()
            + "\n"
    }

    pub(crate) fn configure(&self, engine: &mut Engine, folder: &Path) {
        let options = engine.options_mut();
        options.default_dialect = self
            .dialect
            .clone()
            .unwrap_or_else(|| options.default_dialect.clone());
        options.format_assertion = self.format_assertion.unwrap_or(options.format_assertion);
        options.legacy_dependencies |= self.legacy_dependencies;
        self.maps
            .iter()
            .for_each(|(prefix, mapped)| engine.map(prefix, folder.join(mapped)));
    }
}

/// The choices of the command line, which win over the workspace file and are never written to it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Overrides {
    pub(crate) dialect: Option<String>,
    pub(crate) read_as: Option<String>,
    pub(crate) format_assertion: Option<FormatAssertion>,
}

impl Overrides {
    pub(crate) fn over(&self, project: &Project) -> Project {
        Project {
            dialect: self.dialect.clone().or_else(|| project.dialect.clone()),
            format_assertion: self.format_assertion.or(project.format_assertion),
            ..project.clone()
        }
    }
}
