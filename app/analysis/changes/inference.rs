//! A new schema for the instances at hand.

use schemascope_engine::infer::{InferOptions, Samples};

use super::Plan;
use crate::analysis::{Blocker, Snapshot};
use crate::project::{FileId, Kind, Reason, Target};
use crate::wording::counted;

const FILES_NAMED: usize = 6;

pub(super) fn plan(snapshot: &Snapshot, options: &InferOptions) -> Result<Plan, Blocker> {
    let Some(front) = snapshot.focus.instance.as_ref().map(|caret| &caret.file) else {
        return Err(Blocker::because(
            "there is no instance to infer a schema from; open one or more",
        ));
    };
    let files = instances_like(snapshot, front);
    let mut samples = Samples::new();
    for file in &files {
        let loaded = snapshot.load(file);
        if let Some(fault) = loaded.faults().next() {
            return Err(fault.clone().into());
        }
        for value in loaded.values() {
            samples.add(value.document.clone());
        }
    }
    let inferred = snapshot
        .projects
        .of(front)
        .engine()
        .infer(samples, options)?;

    let schema = free_name(snapshot, front);
    let mut plan = Plan::of([(schema.clone(), format!("{:#}\n", inferred.schema))].into());
    plan.notes.push(format!(
        "It accepts {} in {}",
        all_of(inferred.samples),
        counted(files.len(), "file")
    ));
    let mut names: Vec<String> = files.iter().take(FILES_NAMED).map(FileId::name).collect();
    if files.len() > FILES_NAMED {
        names.push("…".to_owned());
    }
    plan.notes.push(names.join(", "));
    plan.warnings = inferred.warnings;
    plan.paired = Some((files, Target::whole(schema.clone())));
    plan.created = Some(schema);
    Ok(plan)
}

fn all_of(samples: usize) -> String {
    match samples {
        1 => "the one sample".to_owned(),
        _ => format!("all {}", counted(samples, "sample")),
    }
}

/// Those that have its schema. If it has none: the open ones that have none either, or else its
/// neighbours that have none.
fn instances_like(snapshot: &Snapshot, front: &FileId) -> Vec<FileId> {
    let schema_of = |file: &FileId| {
        let pairing = snapshot.pairing(file)?;
        (!matches!(pairing.reason, Reason::Guess | Reason::OnShow)).then_some(pairing.schema)
    };
    let own = schema_of(front);
    let mut files = snapshot.files_of(Kind::Instance);
    files.retain(|file| schema_of(file) == own && file.name() != crate::project::CONFIG_FILE);
    if own.is_some() {
        return files;
    }
    let is_open = |file: &FileId| snapshot.texts.contains_key(file);
    if files.iter().filter(|file| is_open(file)).count() > 1 {
        files.retain(is_open);
    } else {
        files.retain(|file| file.listing_order().0 == front.listing_order().0);
    }
    files
}

/// `order.schema.json` for `order-1.json`, beside it.
fn free_name(snapshot: &Snapshot, instance: &FileId) -> FileId {
    let own = instance.stem();
    let stem = own.trim_end_matches(|it: char| it.is_ascii_digit() || "-_. ".contains(it));
    let stem = if stem.is_empty() { "inferred" } else { stem };
    let beside =
        |name: String| FileId::of(&instance.path().unwrap_or_default().with_file_name(name));
    let mut file = beside(format!("{stem}.schema.json"));
    let mut number = 1;
    while snapshot.projects.reader.exists(&file) {
        number += 1;
        file = beside(format!("{stem}-{number}.schema.json"));
    }
    file
}
