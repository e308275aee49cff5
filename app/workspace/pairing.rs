//! Which instances go with which schema, judging by their names and folders.

use std::collections::HashSet;

use schemascope_engine::uri;

use super::{Entry, FileId, Home, Session, Workspace};
use crate::files::Kind;

impl Workspace {
    /// The entry that the workspace file names, or else the schema whose name an instance's path shares.
    pub(super) fn first_sight(&self) -> Session {
        let of_kind = |kind| {
            self.files
                .iter()
                .filter(move |(_, file)| file.kind == kind && file.home == Home::Folder)
                .map(|(id, _)| id)
        };
        let base = FileId::of(&self.project_file().unwrap_or_default());
        let named = self
            .project
            .entry
            .as_ref()
            .and_then(|entry| {
                Some((
                    FileId::new(&uri::resolve(base.uri(), entry)?),
                    uri::split_fragment(entry).1,
                ))
            })
            // The entry of a workspace file further up may lie outside this folder.
            .filter(|(id, _)| self.project_folder == self.folder || self.files.contains_key(id));
        let schemas = || {
            named
                .iter()
                .map(|(id, _)| id)
                .chain(of_kind(Kind::Schema).filter(|_| named.is_none()))
        };
        let paired = schemas().take(50).find_map(|schema| {
            Some((
                schema,
                of_kind(Kind::Instance).find(|instance| goes_with(instance, schema))?,
            ))
        });
        let (schema, instance) = paired.map_or(
            (schemas().next(), of_kind(Kind::Instance).next()),
            |(schema, instance)| (Some(schema), Some(instance)),
        );
        let tabs = [(schema, Kind::Schema), (instance, Kind::Instance)]
            .into_iter()
            .filter_map(|(id, kind)| Some((id?.path()?, kind)));
        let entry = schema
            .and_then(FileId::path)
            .map(|path| (path, named.as_ref().map_or("", |named| named.1).to_owned()));
        Session {
            entry,
            tabs: tabs.collect(),
            ..Session::default()
        }
    }

    /// The instances that the entry schema judges. If the folder sorts them by schema, as `valid/order/a.json`
    /// beside `order.json` does, those of other schemas are left out.
    pub(crate) fn judged_instances(&self) -> Vec<FileId> {
        let of_kind = |kind| {
            self.files
                .iter()
                .filter(move |(_, file)| file.kind == kind)
                .map(|(id, _)| id)
        };
        let stems: HashSet<String> = of_kind(Kind::Schema).map(stem).collect();
        let own = self.entry.as_ref().map(|entry| stem(&entry.file));
        let is_anothers = |id: &FileId| {
            Some(folder_name(id))
                .is_some_and(|folder| stems.contains(&folder) && Some(&folder) != own.as_ref())
        };
        of_kind(Kind::Instance)
            .filter(|id| !is_anothers(id) || self.instance.as_ref() == Some(id))
            .cloned()
            .collect()
    }

    /// The schema that the folder's layout gives an instance, if any.
    fn schema_for(&self, instance: &FileId) -> Option<FileId> {
        let folder = folder_name(instance);
        self.files
            .iter()
            .find(|(id, file)| file.kind == Kind::Schema && stem(id) == folder)
            .map(|(id, _)| id.clone())
    }

    /// Makes the entry the schema that an instance belongs to, if it belongs to one.
    pub(crate) fn bring_schema_for(&mut self, instance: &FileId) {
        if let Some(schema) = self
            .schema_for(instance)
            .filter(|schema| !self.is_entry(schema))
        {
            self.show_entry(Entry::whole(schema));
        }
    }

    /// Shows one of a schema's own instances, unless the one in front could be its own.
    pub(crate) fn bring_instance_for(&mut self, schema: &FileId) {
        let fits = self
            .instance
            .as_ref()
            .is_some_and(|id| self.schema_for(id).is_none_or(|owner| owner == *schema));
        let own = self
            .files
            .iter()
            .find(|(id, file)| !fits && file.kind == Kind::Instance && goes_with(id, schema));
        own.map(|(id, _)| id.clone())
            .into_iter()
            .for_each(|id| self.show(&id, None));
    }
}

/// A file's name without `.json` or `.schema.json`.
fn stem(id: &FileId) -> String {
    let name = id.name();
    name.rsplit_once('.')
        .map_or(&*name, |(stem, _)| stem)
        .trim_end_matches(".schema")
        .to_owned()
}

fn folder_name(id: &FileId) -> String {
    uri::short_name(
        id.uri()
            .rsplit_once('/')
            .map_or("", |(folder, _)| folder.trim_end_matches(".schema")),
    )
}

fn goes_with(instance: &FileId, schema: &FileId) -> bool {
    folder_name(instance) == stem(schema) || stem(instance) == stem(schema)
}
