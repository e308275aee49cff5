//! A change that is proposed or was made, and what it does to verdicts.

mod baseline;
pub(super) mod consequences;
mod difference;
mod inference;
mod loosen;
mod proof;
#[cfg(test)]
mod tests;
mod widening;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use schemascope_engine::document::Span;
use schemascope_engine::infer::InferOptions;
use schemascope_engine::{Diagnostic, uri};

pub(crate) use self::baseline::{Baseline, against};
pub(crate) use self::consequences::{Outcome, Verdicts};
pub(crate) use self::difference::DiffLine;
pub(crate) use self::proof::Proof;
use super::refactor::{Location, Refactoring};
use super::{Blocker, Snapshot, upgrade};
use crate::project::{CONFIG_FILE, FileId, Kind, Projects, Target, Text, Texts};
use crate::text::Version;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Proposal {
    /// To the dialect with this name.
    Upgrade(&'static str),
    Refactor(Refactoring),
    /// A schema for the instance in front and those like it.
    Infer(InferOptions),
    /// The least that makes the schema accept the current value.
    Widen,
    Fix(Fix),
    /// The texts that an exercise's files may have in the end.
    Solution(BTreeMap<FileId, String>),
}

/// A lint fix: one replacement in one version of a file.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fix {
    pub(crate) label: String,
    pub(crate) file: FileId,
    pub(crate) version: Version,
    pub(crate) bytes: Span,
    pub(crate) text: String,
}

impl Fix {
    fn plan(&self, snapshot: &Snapshot) -> Result<Plan, Blocker> {
        let mut text = snapshot.projects.reader.text(&self.file)?;
        // A closed file has no version, and may have changed on disk.
        if snapshot.version(&self.file) != self.version || text.get(self.bytes.range()).is_none() {
            return Err(Blocker::because(format!(
                "{} has changed since the fix was offered",
                self.file.name()
            )));
        }
        text.replace_range(self.bytes.range(), &self.text);
        Ok(Plan::of([(self.file.clone(), text)].into()))
    }
}

/// What becomes of the files.
#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    /// The new texts, by the names that the files have now.
    pub(crate) texts: BTreeMap<FileId, String>,
    /// The one among them that does not exist yet.
    pub(crate) created: Option<FileId>,
    /// The present text, if the one file is on the web or inside a test file, and so only shown.
    pub(crate) read_only: Option<String>,
    /// From where, and to where.
    pub(crate) moved_file: Option<[FileId; 2]>,
    pub(crate) moved_value: Option<[Location; 2]>,
    /// Instances, and the schema that is to judge them.
    pub(crate) paired: Option<(Vec<FileId>, Target)>,
    /// What is done, in words.
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Plan {
    pub(crate) fn of(texts: BTreeMap<FileId, String>) -> Self {
        Self {
            texts,
            ..Self::default()
        }
    }

    fn touched(&self) -> Vec<&FileId> {
        let moved = self.moved_file.iter().map(|[from, _]| from);
        self.texts.keys().chain(moved).collect()
    }

    fn file_afterwards<'a>(&'a self, file: &'a FileId) -> &'a FileId {
        match &self.moved_file {
            Some([from, to]) if from == file => to,
            _ => file,
        }
    }

    /// The projects as they would be.
    pub(crate) fn applied_to(&self, projects: &Projects) -> Projects {
        let mut texts = Texts::new();
        let mut set = |file: &FileId, text: &str, like: &FileId| {
            texts.insert(
                file.clone(),
                Text::new(
                    text,
                    crate::text::Language::of(projects.reader.syntax(like)),
                ),
            );
        };
        if let Some([from, to]) = &self.moved_file {
            set(to, &projects.reader.text(from).unwrap_or_default(), from);
            // Nothing can be read from an empty file, as from one that is gone.
            set(from, "", from);
        }
        for (file, text) in &self.texts {
            set(self.file_afterwards(file), text, file);
        }
        let mut after = projects.with_texts(texts);
        if let Some(file) = &self.created {
            after = after.with_file(file, Kind::Schema);
        }
        if let Some([from, to]) = &self.moved_file {
            let kind = projects.kind_of(from).unwrap_or(Kind::Instance);
            after = after.without_file(from).with_file(to, kind);
        }
        after
    }
}

/// What a schema is called once a value has moved.
pub(crate) fn followed(target: &Target, [from, to]: &[Location; 2]) -> Target {
    let pointer = uri::decode(&target.fragment);
    let (before, is_by_pointer) = (
        Location::new(&target.file, &*pointer),
        pointer.is_empty() || pointer.starts_with('/'),
    );
    if !is_by_pointer && from.pointer.is_empty() && from.file == target.file {
        return Target {
            file: to.file.clone(),
            fragment: target.fragment.clone(),
        };
    }
    let after = before.after_move(from, to);
    if after == before {
        target.clone()
    } else {
        after.target()
    }
}

/// A plan, in the form that buffers take.
#[derive(Debug, Default)]
pub(crate) struct Edits {
    pub(crate) files: Vec<FileEdit>,
    /// A new schema, and its text.
    pub(crate) created: Option<(FileId, String)>,
    pub(crate) moved_file: Option<[FileId; 2]>,
    pub(crate) moved_value: Option<[Location; 2]>,
    pub(crate) paired: Option<(Vec<FileId>, Target)>,
}

#[derive(Debug)]
pub(crate) struct FileEdit {
    pub(crate) file: FileId,
    /// The text that the ranges are in.
    pub(crate) old: String,
    pub(crate) new: String,
    pub(crate) replacements: Vec<(Range<usize>, String)>,
}

impl Edits {
    pub(crate) fn file_count(&self) -> usize {
        let is_only_moved = |[from, _]: &[FileId; 2]| self.files.iter().all(|it| it.file != *from);
        self.files.len()
            + self.created.iter().count()
            + self
                .moved_file
                .iter()
                .filter(|it| is_only_moved(it))
                .count()
    }

    /// Whether a part of it takes effect only on disk, where the rest must then be too.
    pub(crate) fn must_be_saved(&self) -> bool {
        let is_referred_to = self.created.is_some() && !self.files.is_empty();
        is_referred_to
            || self.moved_file.is_some()
            || self.files.iter().any(|it| it.file.name() == CONFIG_FILE)
    }
}

/// A new schema has none, since no value had a verdict from it.
#[derive(Default)]
pub(crate) struct Consequences {
    /// For the project's instances and tests.
    pub(crate) verdicts: Option<Verdicts>,
    /// For all values.
    pub(crate) proof: Option<Proof>,
}

#[derive(Default)]
pub(crate) struct Preview {
    pub(crate) lines: Vec<DiffLine>,
    pub(crate) notes: Vec<String>,
    pub(crate) consequences: Consequences,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) edits: Arc<Edits>,
}

fn pairings(snapshot: &Snapshot) -> BTreeMap<FileId, Target> {
    let instances = snapshot.files_of(Kind::Instance).into_iter();
    instances
        .filter_map(|file| Some((file.clone(), snapshot.pairing(&file)?.schema)))
        .collect()
}

pub(crate) fn preview(snapshot: &Snapshot, proposal: &Proposal) -> Result<Preview, Blocker> {
    let checked = |plan: Plan| {
        let verdicts = Some(consequences::of(snapshot, &plan));
        let proof = Proof::of_plan(snapshot, &plan);
        (plan, Consequences { verdicts, proof })
    };
    let (plan, consequences) = match proposal {
        Proposal::Upgrade(dialect) => upgrade::plan(snapshot, dialect)?,
        Proposal::Refactor(refactoring) => checked(
            refactoring
                .plan(&snapshot.projects, &pairings(snapshot))
                .map_err(|it| it.0)?,
        ),
        Proposal::Widen => checked(widening::plan(snapshot)?),
        Proposal::Infer(options) => (inference::plan(snapshot, options)?, Consequences::default()),
        Proposal::Fix(fix) => checked(fix.plan(snapshot)?),
        Proposal::Solution(texts) => {
            let plan = Plan::of(texts.clone());
            let verdicts = Some(consequences::of(snapshot, &plan));
            (
                plan,
                Consequences {
                    verdicts,
                    proof: None,
                },
            )
        }
    };

    let mut edits = Edits {
        files: Vec::new(),
        created: None,
        moved_file: plan.moved_file,
        moved_value: plan.moved_value,
        paired: plan.paired,
    };
    let mut lines = Vec::new();
    if let Some([from, to]) = &edits.moved_file {
        let path = uri::relative(from.uri(), to.uri()).unwrap_or_else(|| to.name());
        lines.push(DiffLine::File(format!(
            "{} becomes {}",
            from.name(),
            uri::decode(&path)
        )));
    }
    for (file, new) in plan.texts {
        if plan.created.as_ref() == Some(&file) {
            lines.push(DiffLine::File(format!("{} (new)", snapshot.name_of(&file))));
            lines.extend(new.lines().map(|line| DiffLine::Added(line.to_owned())));
            edits.created = Some((file, new));
            continue;
        }
        let old = match &plan.read_only {
            Some(text) => text.clone(),
            None => snapshot.projects.reader.text(&file)?,
        };
        let difference = difference::between(&old, &new);
        if !difference.lines.is_empty() {
            lines.push(DiffLine::File(snapshot.name_of(&file)));
            lines.extend(difference.lines);
            if plan.read_only.is_none() {
                edits.files.push(FileEdit {
                    file,
                    old,
                    new,
                    replacements: difference.replacements,
                });
            }
        }
    }
    Ok(Preview {
        lines,
        notes: plan.notes,
        consequences,
        warnings: plan.warnings,
        edits: Arc::new(edits),
    })
}
