//! The schema and the instance that a folder opens on.

use std::collections::HashSet;

use super::settings::FolderMemory;
use crate::project::{FileId, Kind, Nature, Projects, Target};

pub(super) struct Opening {
    pub(super) entry: Option<Target>,
    pub(super) instance: Option<FileId>,
    /// The schema to try on the files that nothing pairs.
    pub(super) likeliest: Option<Target>,
}

impl Opening {
    /// The schema is the one that was on show last time, or the workspace file's `entry`, or one
    /// that nothing else refers to.
    pub(super) fn of(projects: &Projects, folder: &FileId, memory: &FolderMemory) -> Self {
        let mut files = projects.files();
        files.retain(|(file, _)| file.is_within(folder));
        let of_kind = |kind| {
            files
                .iter()
                .filter(move |&&(_, own)| own == kind)
                .map(|(file, _)| file)
        };
        let remembered = |address: &Option<String>| {
            let target = Target::of_uri(address.as_ref()?);
            projects.reader.exists(&target.file).then_some(target)
        };
        let roots = roots(projects, of_kind(Kind::Schema).collect());
        let sole_root = match &roots[..] {
            [only] => Some(only.clone()),
            _ => None,
        };
        let likeliest = remembered(&memory.likeliest).or(sole_root);

        let mut judged = Vec::new();
        for file in of_kind(Kind::Instance) {
            let project = projects.of(file);
            let pairing = project
                .pairing(file)
                .or_else(|| project.guess(file, likeliest.as_ref()));
            judged.extend(pairing.map(|pairing| (file, pairing.schema)));
        }
        let project = projects.of(folder);
        // The entry of a workspace file further up may lie outside this folder.
        let is_here = |entry: &Target| {
            entry.file.is_within(folder) || FileId::of(&project.contents.folder) == *folder
        };
        let with_instance = || {
            roots
                .iter()
                .find(|root| judged.iter().any(|(_, schema)| schema.file == root.file))
        };
        let entry = remembered(&memory.entry)
            .or_else(|| project.entry().filter(is_here))
            .or_else(|| with_instance().or(roots.first()).cloned());

        let instance = match &entry {
            Some(entry) => instance_for(entry, judged.iter().map(|(file, schema)| (*file, schema))),
            None => of_kind(Kind::Instance).next().cloned(),
        };
        Self {
            entry,
            instance,
            likeliest,
        }
    }
}

/// The best instance to show with a schema, among some with their own schemas.
pub(crate) fn instance_for<'a>(
    schema: &Target,
    judged: impl Iterator<Item = (&'a FileId, &'a Target)>,
) -> Option<FileId> {
    let own = judged.filter(|(_, its)| its.file == schema.file);
    let best = own.min_by_key(|&(file, its)| (its != schema, file.stem() != schema.file.stem()));
    best.map(|(file, _)| file.clone())
}

/// The schemas that no other refers to. A bundle only counts if nothing else does.
fn roots(projects: &Projects, mut schemas: Vec<&FileId>) -> Vec<Target> {
    let mut referred = HashSet::new();
    for reference in projects.references() {
        if reference.from_kind == Some(Kind::Schema) {
            referred.insert(reference.to);
        }
    }
    let is_root = |file: &&FileId| !referred.contains(*file);
    if schemas.iter().any(is_root) {
        schemas.retain(is_root);
    }
    let is_plain = |file: &&FileId| projects.reader.facts(file).nature != Nature::Compound;
    if schemas.iter().any(is_plain) {
        schemas.retain(is_plain);
    }
    schemas.into_iter().cloned().map(Target::whole).collect()
}
