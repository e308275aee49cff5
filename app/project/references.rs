//! Which files of a project name which schemas.

use std::collections::HashMap;

use schemascope_engine::uri;

use super::facts::Facts;
use super::links::Link;
use super::{Basis, Contents, FileId, Kind, Reader};

pub(crate) struct Reference {
    pub(crate) from: FileId,
    /// `None` for the workspace file.
    pub(crate) from_kind: Option<Kind>,
    pub(crate) link: Link,
    /// The file that the link leads into, whatever it calls that.
    pub(crate) to: FileId,
    /// Whether its fragment starts at the top of that file, and not at a resource embedded there.
    pub(crate) is_from_the_top: bool,
}

/// Finds the file behind a URI.
pub(super) struct Resolver<'a> {
    contents: &'a Contents,
    own: HashMap<FileId, FileId>,
    embedded: HashMap<FileId, FileId>,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(contents: &'a Contents, reader: &Reader) -> Self {
        let (mut own, mut embedded) = (HashMap::new(), HashMap::new());
        for file in contents.in_order_of_claim(reader) {
            let facts = reader.facts(file);
            if let Some(identifier) = &facts.names.own {
                own.entry(identifier.clone())
                    .or_insert_with(|| file.clone());
            }
            for identifier in &facts.names.embedded {
                embedded
                    .entry(identifier.clone())
                    .or_insert_with(|| file.clone());
            }
        }
        Self {
            contents,
            own,
            embedded,
        }
    }

    /// The references of one file that lead to another.
    pub(super) fn references(&self, from: &FileId, kind: Kind, facts: &Facts) -> Vec<Reference> {
        let links = match kind {
            Kind::Schema => &facts.names.links[..],
            Kind::Tests => &facts.test_targets[..],
            Kind::Instance => facts.own_schema.as_slice(),
            Kind::Script => &[],
        };
        links
            .iter()
            .filter_map(|link| self.reference(from, Some(kind), link))
            .collect()
    }

    fn reference(&self, from: &FileId, from_kind: Option<Kind>, link: &Link) -> Option<Reference> {
        let named = &link.target.file;
        let whole = self.file_named(named, from);
        let to = whole
            .clone()
            .or_else(|| self.embedded.get(named).cloned())?;
        (to != *from).then(|| Reference {
            from: from.clone(),
            from_kind,
            link: link.clone(),
            to,
            is_from_the_top: whole.is_some(),
        })
    }

    fn file_named(&self, named: &FileId, from: &FileId) -> Option<FileId> {
        let listed = |file: FileId| self.contents.files.contains_key(&file).then_some(file);
        let mapped = || {
            self.contents
                .config
                .maps
                .iter()
                .find_map(|(prefix, folder)| {
                    let rest = named.uri().strip_prefix(prefix)?.trim_start_matches('/');
                    let rest = uri::decode(rest);
                    listed(FileId::of(&self.contents.folder.join(folder).join(&*rest)))
                })
        };
        // Of several files with one identifier, such as two versions, the one beside the referrer
        // is meant.
        let beside = || listed(FileId::of(&from.path()?.with_file_name(named.name())));
        match self.own.get(named) {
            Some(holder) if self.contents.basis == Basis::WorkspaceFile => Some(holder.clone()),
            Some(holder) if holder.name() == named.name() => beside().or(Some(holder.clone())),
            Some(holder) => Some(holder.clone()),
            None if named.is_local() => Some(named.clone()),
            None => mapped(),
        }
    }
}

impl Contents {
    /// Every reference between its files, and those of the workspace file.
    pub(super) fn references(&self, reader: &Reader) -> Vec<Reference> {
        let resolver = Resolver::new(self, reader);
        let mut references = Vec::new();
        for link in &self.config_links {
            references.extend(resolver.reference(&self.config_file(), None, link));
        }
        for (file, &kind) in &self.files {
            references.extend(resolver.references(file, kind, &reader.facts(file)));
        }
        references
    }
}
