//! The files of a project, with their roles.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use schemascope_engine::Diagnostic;
use schemascope_engine::document::Syntax;

use super::config::ConfigFile;
use super::descriptions::files_used_by;
use super::facts::Nature;
use super::globs::Rules;
use super::links::Link;
use super::references::Resolver;
use super::role::{Evidence, is_named_as_tests};
use super::walk::{Visibility, walk};
use super::{CONFIG_FILE, Config, FileId, Kind, Reader};

/// What makes some files a project.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Basis {
    WorkspaceFile,
    /// They were opened or named together, and have no workspace file above them.
    #[default]
    Company,
    /// Nothing does, so they do not find each other by identifier.
    Nothing,
}

#[derive(Clone, Default)]
pub(crate) struct Contents {
    pub(crate) basis: Basis,
    /// Where the workspace file is, or would go.
    pub(crate) folder: PathBuf,
    pub(crate) config: Config,
    /// What is wrong or odd in the workspace file.
    pub(crate) config_remarks: Vec<Diagnostic>,
    pub(crate) config_links: Vec<Link>,
    pub(super) rules: Rules,
    pub(crate) files: BTreeMap<FileId, Kind>,
    /// The files that only pairing looks for. `entry` does not take them.
    pub(super) hidden: BTreeSet<FileId>,
    /// The folders that were searched.
    pub(crate) folders: BTreeSet<PathBuf>,
    /// Those among them that have a workspace file.
    pub(super) inner_projects: BTreeSet<PathBuf>,
    pub(crate) unreadable_folders: Vec<Diagnostic>,
    /// Whether there are more files than were listed.
    pub(crate) is_cut_short: bool,
}

impl Contents {
    pub(crate) fn config_file(&self) -> FileId {
        FileId::of(&self.folder.join(CONFIG_FILE))
    }

    /// The syntax that a rule or its name gives a file.
    pub(crate) fn syntax_of(&self, file: &Path) -> Option<Syntax> {
        self.rules
            .syntaxes
            .of(file)
            .or_else(|| Syntax::of_path(file))
    }

    pub(crate) fn excludes(&self, file: &Path) -> bool {
        self.rules.excludes_file(file)
    }

    pub(crate) fn config_fault(&self) -> Option<&Diagnostic> {
        self.config_remarks.iter().find(|remark| remark.is_error())
    }

    /// Whether a search has found the same again.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        (self.basis, &self.config, &self.config_remarks)
            == (other.basis, &other.config, &other.config_remarks)
            && (&self.files, &self.unreadable_folders) == (&other.files, &other.unreadable_folders)
    }

    pub(crate) fn set_config(&mut self, config: Config) {
        self.rules = Rules::new(&config, &self.folder);
        self.config = config;
    }

    pub(super) fn read_config(&mut self, reader: &Reader) {
        let file = ConfigFile::read(reader, &self.config_file());
        self.config_links = file.links;
        self.config_remarks = file.remarks;
        self.set_config(file.config);
        for script in self
            .script_files()
            .into_iter()
            .filter(|it| reader.exists(it))
        {
            self.files.insert(script, Kind::Script);
        }
    }

    pub(crate) fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &FileId> {
        self.files
            .iter()
            .filter(move |&(_, &own)| own == kind)
            .map(|(file, _)| file)
    }

    /// The schemas, with the one that keeps a contested identifier first.
    pub(super) fn in_order_of_claim(&self, reader: &Reader) -> Vec<&FileId> {
        let mut schemas: Vec<&FileId> = self.of_kind(Kind::Schema).collect();
        schemas.sort_by_cached_key(|file| {
            (
                reader.facts(file).nature == Nature::Compound,
                file.listing_order(),
            )
        });
        schemas
    }

    pub(super) fn search(&mut self, reader: &Reader, folder: &Path, limit: usize) {
        let reader = &reader.within([&*self]);
        let found = walk(&*reader.storage, folder, &self.rules, limit);
        for (path, visibility) in found.files {
            self.add(reader, &path, visibility);
        }
        for fault in found.unreadable {
            if !self.unreadable_folders.contains(&fault) {
                self.unreadable_folders.push(fault);
            }
        }
        self.folders.extend(found.folders);
        self.is_cut_short |= found.is_cut_short;
        self.inner_projects.extend(found.project_folders);
    }

    pub(super) fn add(&mut self, reader: &Reader, path: &Path, visibility: Visibility) {
        let file = FileId::of(path);
        if visibility == Visibility::Hidden {
            if !self.files.contains_key(&file) {
                self.hidden.insert(file.clone());
                self.files.insert(file, Kind::Instance);
            }
            return;
        }
        let facts = reader.facts(&file);
        let is_paired = || self.rules.rule_for(path).is_some();
        if facts.nature == Nature::CoverageReport && !is_paired() {
            return;
        }
        // A test file with a slip in it is better reported as that.
        let is_named_so = facts.kind == Kind::Tests && is_named_as_tests(&file.name());
        let kind = if facts.evidence == Evidence::Weak && !is_named_so && is_paired() {
            Kind::Instance
        } else {
            facts.kind
        };
        self.hidden.remove(&file);
        self.files.insert(file, kind);
    }

    /// The files of a description belong with the schemas, wherever they lie and however they look.
    fn add_parts_of_descriptions(&mut self, reader: &Reader) -> BTreeSet<FileId> {
        let mut parts = BTreeSet::new();
        let mut pending: Vec<FileId> = self.of_kind(Kind::Schema).cloned().collect();
        while let Some(file) = pending.pop() {
            if reader.facts(&file).nature == Nature::OpenApi {
                for used in files_used_by(&file, reader) {
                    if parts.insert(used.clone()) && !self.files.contains_key(&used) {
                        pending.push(used);
                    }
                }
            }
        }
        for part in &parts {
            if !part.path().is_some_and(|path| self.excludes(&path)) {
                self.hidden.remove(part);
                self.files.insert(part.clone(), Kind::Schema);
            }
        }
        parts
    }

    /// A file that is used as a schema is one, however it looks.
    pub(super) fn promote_used_files(&mut self, reader: &Reader) {
        let reader = &reader.within([&*self]);
        let parts = self.add_parts_of_descriptions(reader);
        let mut kinds = self.files.clone();
        let resolver = Resolver::new(self, reader);
        let mut used: Vec<FileId> = self
            .config_links
            .iter()
            .map(|it| it.target.file.clone())
            .collect();
        let used_by = |file: &FileId, kind: Kind| {
            let facts = reader.facts(file);
            // These may refer to plain data too, in an example or an extension.
            let references = if facts.nature == Nature::OpenApi || parts.contains(file) {
                Vec::new()
            } else {
                resolver.references(file, kind, &facts)
            };
            references.into_iter().map(|reference| reference.to)
        };
        for (file, &kind) in &self.files {
            used.extend(used_by(file, kind));
        }
        while let Some(file) = used.pop() {
            if kinds.get(&file) == Some(&Kind::Instance)
                && !matches!(reader.facts(&file).nature, Nature::Foreign(_))
            {
                used.extend(used_by(&file, Kind::Schema));
                kinds.insert(file, Kind::Schema);
            }
        }
        self.files = kinds;
    }
}
