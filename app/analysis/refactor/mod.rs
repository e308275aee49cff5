//! Edits that change how schemas are written and not what they mean, with the references to them.
//!
//! Each has two steps. References and names are respelled where they stand. Then, if a value moves,
//! the text that results is patched.

mod at_caret;
mod extract;
mod index;
mod inline;
mod json_edit;
mod location;
mod move_file;
mod property;
mod property_data;
mod rename;
mod respell;
#[cfg(test)]
mod seeded;
#[cfg(test)]
mod tests;
mod toml;

use std::collections::BTreeMap;

use schemascope_engine::document::{Strictness, Syntax};
use schemascope_engine::{Cause, Diagnostic, Document};

pub(crate) use self::at_caret::{Intent, at_caret};
use self::index::Index;
pub(crate) use self::location::Location;
use crate::analysis::changes::Plan;
use crate::project::{FileId, Projects, Target};
use crate::text;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Refactoring {
    pub(crate) operation: Operation,
    pub(crate) at: Location,
    /// The new name, or a path from the file's folder.
    pub(crate) name: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Operation {
    RenameDefinition,
    /// At the string that declares it.
    RenameAnchor,
    /// At a schema that names the property.
    RenameProperty {
        old: String,
        data: Data,
    },
    ExtractDefinition,
    ExtractFile,
    /// At the object that holds the reference.
    Inline,
    MoveFile,
}

/// What becomes of a renamed property in instances and tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Data {
    Follows,
    Stays,
}

/// Why a refactoring cannot be made.
#[derive(Debug)]
pub(crate) struct Refusal(pub(crate) Diagnostic);

impl Refusal {
    fn because(message: impl Into<String>) -> Self {
        Self(Diagnostic::error(Cause::Malformed, message))
    }

    fn of_layout(file: &FileId) -> Self {
        Self::because(format!(
            "this part of {} cannot be rewritten in place, as happens around YAML merge keys",
            file.name()
        ))
    }
}

impl Refactoring {
    /// Moves a file, once it has another name than its own.
    pub(crate) fn of_file(file: &FileId) -> Self {
        Self {
            operation: Operation::MoveFile,
            at: Location::new(file, ""),
            name: file.name(),
        }
    }

    pub(crate) fn title(&self) -> String {
        let (old, new) = (self.at.name(), &self.name);
        match &self.operation {
            Operation::RenameDefinition => format!("Rename the definition {old} to {new}"),
            Operation::RenameAnchor => format!("Rename the anchor to {new}"),
            Operation::RenameProperty { old, .. } => format!("Rename the property {old} to {new}"),
            Operation::ExtractDefinition => format!("Extract the definition {new}"),
            Operation::ExtractFile => format!("Extract to {new}"),
            Operation::Inline => format!("Inline the reference at #{}", self.at.pointer),
            Operation::MoveFile => format!("Move {} to {new}", self.at.file.name()),
        }
    }

    /// `paired` has the instances whose schemas are not the ones that the projects give them.
    pub(crate) fn plan(
        &self,
        projects: &Projects,
        paired: &BTreeMap<FileId, Target>,
    ) -> Result<Plan, Refusal> {
        let (index, at, name) = (&Index::new(projects), &self.at, &*self.name);
        if name.is_empty() && self.operation != Operation::Inline {
            return Err(Refusal::because("the new name is empty"));
        }
        let mut plan = match &self.operation {
            Operation::RenameDefinition => rename::definition(index, at, name),
            Operation::RenameAnchor => rename::anchor(index, at, name),
            Operation::RenameProperty { old, data } => {
                let names = property::Names { old, new: name };
                property::rename(index, at, names, *data, paired)
            }
            Operation::ExtractDefinition => extract::to_definition(index, at, name),
            Operation::ExtractFile => extract::to_file(index, at, name),
            Operation::Inline => inline::reference(index, at),
            Operation::MoveFile => move_file::plan(index, &at.file, name),
        }?;
        plan.warnings.extend(projects.unread_referrers());
        Ok(plan)
    }
}

/// A file as it is after the first step.
fn respelled_document(
    index: &Index<'_>,
    file: &FileId,
    texts: &BTreeMap<FileId, String>,
) -> Result<Document, Refusal> {
    let old = index.value(&Location::new(file, ""))?.document();
    match texts.get(file) {
        Some(text) => old
            .syntax()
            .parse(text.clone(), Strictness::Lenient)
            .map_err(|_| Refusal::of_layout(file)),
        None => Ok(old.clone()),
    }
}

/// Puts the comments that were beside a moved value above the place that it has now.
fn keep_comments(plan: &mut Plan, old: &Document, home: &Location) {
    let texts: Vec<&str> = plan.texts.values().map(String::as_str).collect();
    let lost = text::lost_comments(old, &texts);
    if lost.is_empty() {
        return;
    }
    let syntax = Syntax::of_path(home.file.uri()).unwrap_or(old.syntax());
    if let Some(text) = plan.texts.get_mut(&home.file)
        && syntax == old.syntax()
        && let Ok(new) = syntax.parse(text.clone(), Strictness::Lenient)
    {
        let value = new.root().at(&home.pointer).unwrap_or(new.root());
        let placed: Vec<_> = lost.iter().map(|comment| (value, comment.text)).collect();
        if let Some(restored) = text::with_comments_above(&new, &placed) {
            *text = restored;
            return;
        }
    }
    for comment in lost {
        plan.warnings.push(Diagnostic::warning(
            Cause::Syntax,
            format!("this comment is lost: {}", comment.text),
        ));
    }
}

/// The file at a path from another's folder, which must not exist yet.
fn new_file(projects: &Projects, beside: &FileId, path: &str) -> Result<FileId, Refusal> {
    let Some(own) = beside.path() else {
        return Err(Refusal::because(format!(
            "{} is not a local file",
            beside.name()
        )));
    };
    let file = FileId::of(&crate::files::normalised(&own.with_file_name(path)));
    if projects.reader.exists(&file) {
        return Err(Refusal::because(format!("{path} exists already")));
    }
    Ok(file)
}
