//! The OpenAPI descriptions of a project, and the files that each of them uses.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use schemascope_engine::description::Outline;
use schemascope_engine::openapi::Description;
use schemascope_engine::retrieve::Request;
use schemascope_engine::{Document, Engine, Value};

use super::compile::retrieve;
use super::{FileId, Kind, Nature, Project, Reader, locked};
use crate::text::Version;

pub(super) type Outlines = BTreeMap<FileId, Arc<Outline>>;

pub(crate) struct Descriptions {
    pub(crate) outlines: Outlines,
    /// For each file, the descriptions that use it.
    users: HashMap<FileId, Vec<FileId>>,
    /// The project's engine, which knows the outlines.
    pub(super) engine: Engine,
    /// Changes when the outlines do.
    pub(super) version: Version,
}

impl Descriptions {
    fn new(project: &Project) -> Self {
        let (before, mut version) = locked(&project.cache.outlines).clone();
        let mut outlines = Outlines::new();
        for file in project.contents.of_kind(Kind::Schema) {
            if project.reader.facts(file).nature == Nature::OpenApi {
                // While a description does not parse, its files stay what they were.
                let outline = project.outline(file).or_else(|| before.get(file).cloned());
                outlines.extend(outline.map(|outline| (file.clone(), outline)));
            }
        }
        if outlines != before {
            version = Version::fresh();
            *locked(&project.cache.outlines) = (outlines.clone(), version);
        }
        let mut engine = project.prepared().engine.clone();
        let mut users = HashMap::<FileId, Vec<FileId>>::new();
        for (description, outline) in &outlines {
            engine.add_outline(outline);
            for document in outline.documents() {
                users
                    .entry(FileId::new(document))
                    .or_default()
                    .push(description.clone());
            }
        }
        Self {
            outlines,
            users,
            engine,
            version,
        }
    }

    /// The descriptions that give a file its meaning. One with its own `$schema` has none.
    pub(crate) fn owners_of<'a>(&'a self, file: &'a FileId) -> impl Iterator<Item = &'a FileId> {
        let users = self.users.get(file).into_iter().flatten();
        users.filter(|user| self.outlines[*user].dialect_of(file.uri()).is_some())
    }

    pub(crate) fn is_part(&self, file: &FileId) -> bool {
        self.owners_of(file).next().is_some()
    }

    /// The description that a file is, or else the first that it is a part of.
    pub(crate) fn around<'a>(&'a self, file: &'a FileId) -> Option<&'a FileId> {
        if self.outlines.contains_key(file) {
            return Some(file);
        }
        self.owners_of(file).next()
    }

    /// The local files that take their meaning from a description.
    pub(crate) fn parts_of(&self, description: &FileId) -> Vec<FileId> {
        let Some(outline) = self.outlines.get(description) else {
            return Vec::new();
        };
        let parts = outline
            .documents()
            .filter(|it| outline.dialect_of(it).is_some());
        parts.map(FileId::new).filter(FileId::is_local).collect()
    }

    /// The dialect and the outermost Schema Objects of a description or a part of one.
    pub(crate) fn schemas_in<'a, 'd: 'a>(
        &'a self,
        file: &'a FileId,
        document: &'d Document,
    ) -> Option<(&'a str, Vec<Value<'d>>)> {
        if let Some(description) = Description::of(document.root()) {
            return Some((description.dialect(), description.schema_objects()));
        }
        let outline = &self.outlines[self.owners_of(file).next()?];
        let schemas = outline.schema_objects(file.uri(), document.root());
        Some((outline.dialect_of(file.uri())?, schemas))
    }
}

impl Project {
    pub(crate) fn descriptions(&self) -> &Descriptions {
        self.descriptions.get_or_init(|| Descriptions::new(self))
    }
}

/// The local files that a description uses, before there is a project to ask.
pub(super) fn files_used_by(description: &FileId, reader: &Reader) -> Vec<FileId> {
    let mut engine = Engine::new();
    engine.remove_retriever("http");
    engine.remove_retriever("https");
    let reader = reader.clone();
    engine.add_retriever("file", move |request: &Request<'_>| {
        retrieve(&reader, &FileId::new(request.uri))
    });
    let outline = engine.outline(description.uri()).unwrap_or_default();
    let used = outline.documents().chain(outline.descriptions());
    used.map(FileId::new).filter(FileId::is_local).collect()
}
