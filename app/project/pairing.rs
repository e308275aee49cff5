//! Which schema judges a file.

use std::collections::HashMap;
use std::path::Path;

use schemascope_engine::{Error, Place, Reach, Schema};

use super::facts::Nature;
use super::{FileId, Kind, Project, Target};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pairing {
    pub(crate) schema: Target,
    pub(crate) reason: Reason,
}

/// Why a schema judges a value. The first that applies counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// A test case has its file's target.
    TestTarget,
    /// The user chose it for this file in the window.
    Chosen,
    /// The file names it, in a comment or as `$schema`.
    OwnWord,
    /// A pattern under `schemas` in the workspace file.
    Rule,
    /// The file's folder is named after it.
    Folder,
    Catalog,
    /// The workspace file's `entry`.
    Entry,
    /// The file is not part of the open folder, and follows the schema on show.
    OnShow,
    /// Nothing pairs the file. The window tries the likeliest schema on it, and CI does not judge
    /// it.
    Guess,
}

pub(super) type Stems = HashMap<String, Vec<FileId>>;

impl Project {
    /// The schema that the project gives a file, which is the same in the window and in CI.
    pub(crate) fn pairing(&self, file: &FileId) -> Option<Pairing> {
        let paired = |schema, reason| Some(Pairing { schema, reason });
        if let Some(link) = &self.reader.facts(file).own_schema {
            return paired(link.target.clone(), Reason::OwnWord);
        }
        // What follows would pair the file otherwise than the broken workspace file means to.
        if self.contents.config_fault().is_some() || Some(file) == self.catalog_file().as_ref() {
            return None;
        }
        let (path, config) = (file.path()?, &self.contents.config);
        if let Some(index) = self.contents.rules.rule_for(&path) {
            return paired(self.named(&config.schemas[index].schema)?, Reason::Rule);
        }
        if let Some(schema) = self.schema_named_as_folder(&path) {
            return paired(Target::whole(schema), Reason::Folder);
        }
        if let Some(catalog) = self.catalog()
            && let Some(schema) = catalog.schema_for(&path).ok()?
        {
            return paired(schema, Reason::Catalog);
        }
        if self.contents.hidden.contains(file) || !path.starts_with(&self.contents.folder) {
            return None;
        }
        paired(
            self.entry().filter(|entry| self.can_judge(entry))?,
            Reason::Entry,
        )
    }

    /// Compiles a file's schema. If the file names one that is not there, the error points at the
    /// name.
    pub(crate) fn compile_for(
        &self,
        file: &FileId,
        schema: &Target,
        reach: Reach,
    ) -> Result<Schema, Error> {
        self.compile(schema, reach).map_err(|error| {
            let (first, facts) = (&error.diagnostics()[0], self.reader.facts(file));
            if first.place.is_none()
                && let Some(link) = facts
                    .own_schema
                    .as_ref()
                    .filter(|link| link.target == *schema)
                && let Ok(text) = self.reader.text(file)
            {
                return first
                    .clone()
                    .at(Place::in_text(file.uri(), &text, link.span))
                    .into();
            }
            error
        })
    }

    /// Whether the file or a rule says that it is an instance, where `entry` would take anything.
    pub(crate) fn is_paired_on_purpose(&self, file: &FileId) -> bool {
        let has_rule = file
            .path()
            .is_some_and(|path| self.contents.rules.rule_for(&path).is_some());
        has_rule
            || self.reader.facts(file).own_schema.is_some()
            || self.contents.hidden.contains(file)
    }

    pub(crate) fn entry(&self) -> Option<Target> {
        self.named(self.contents.config.entry.as_ref()?)
    }

    fn named(&self, written: &str) -> Option<Target> {
        Target::resolved(self.contents.config_file().uri(), written)
    }

    /// A whole OpenAPI document cannot.
    fn can_judge(&self, target: &Target) -> bool {
        !target.fragment.is_empty() || self.reader.facts(&target.file).nature != Nature::OpenApi
    }

    /// For a file that nothing pairs: the schema with its name, as `order.schema.json` has that of
    /// `order.json`, or else the likeliest.
    pub(crate) fn guess(&self, file: &FileId, likeliest: Option<&Target>) -> Option<Pairing> {
        if self.contents.hidden.contains(file) || Some(file) == self.catalog_file().as_ref() {
            return None;
        }
        let namesake = self
            .schemas_with_stem(&file.stem(), &file.path()?)
            .into_iter()
            .next();
        let schema = match (namesake, likeliest) {
            (Some(namesake), Some(likeliest)) if likeliest.file == namesake => likeliest.clone(),
            (Some(namesake), _) => Target::whole(namesake),
            (None, likeliest) => likeliest?.clone(),
        };
        Some(Pairing {
            schema,
            reason: Reason::Guess,
        })
    }

    /// The schemas of the project with this stem, the nearest to a path first.
    fn schemas_with_stem(&self, stem: &str, near: &Path) -> Vec<FileId> {
        let stems = self.schemas_by_stem.get_or_init(|| {
            let mut stems = Stems::new();
            for schema in self.contents.of_kind(Kind::Schema) {
                stems.entry(schema.stem()).or_default().push(schema.clone());
            }
            stems
        });
        let mut schemas = stems.get(stem).cloned().unwrap_or_default();
        schemas.sort_by_cached_key(|schema| {
            let path = schema.path().unwrap_or_default();
            let shared = path
                .iter()
                .zip(near)
                .take_while(|(left, right)| left == right)
                .count();
            (std::cmp::Reverse(shared), path.iter().count())
        });
        schemas
    }

    fn schema_named_as_folder(&self, file: &Path) -> Option<FileId> {
        const ENDINGS: [&str; 6] = [
            "schema.json",
            "schema.yaml",
            "schema.yml",
            "json",
            "yaml",
            "yml",
        ];
        let folder = file.parent()?;
        let stem = folder.file_name()?.to_str()?.trim_end_matches(".schema");
        let mut candidates = self.schemas_with_stem(stem, file);
        // The schema beside the folder is outside the project when only the folder was named.
        let outer = folder.parent()?;
        if candidates.is_empty() && !self.contents.folders.contains(outer) {
            for ending in ENDINGS {
                let beside = FileId::of(&outer.join(format!("{stem}.{ending}")));
                if self.reader.exists(&beside) && self.reader.facts(&beside).kind == Kind::Schema {
                    candidates.push(beside);
                }
            }
        }
        candidates
            .into_iter()
            .find(|schema| self.can_judge(&Target::whole(schema.clone())))
    }
}
