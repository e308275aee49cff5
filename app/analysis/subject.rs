//! The one current value, and the one schema that judges it.

use std::fmt;
use std::sync::Arc;

use schemascope_engine::document::Syntax;

use schemascope_engine::{Cause, Diagnostic, Document, Engine, Error, Reach, Schema, uri};

use super::{Blocker, Caret, Snapshot, Verdict, tests};
use crate::project::{FileId, FileValue, Loaded, Pairing, Project, Reason, Target, test_file};
use crate::wording::grouped;

/// A schema, with the project that it is read in.
pub(crate) struct Judge<'p> {
    pub(crate) project: &'p Project,
    pub(crate) target: Target,
    /// The schema itself, if a test file holds it.
    pub(crate) inline: Option<Arc<Document>>,
    /// The instance, if that names the schema itself.
    pub(super) named_by: Option<FileId>,
}

impl Judge<'_> {
    pub(crate) fn compile(&self, reach: Reach) -> Result<Schema, Error> {
        let Some(document) = &self.inline else {
            return match &self.named_by {
                Some(file) => self.project.compile_for(file, &self.target, reach),
                None => self.project.compile(&self.target, reach),
            };
        };
        let mut engine = self.project.engine();
        engine.options_mut().reach = reach;
        engine.compile_document(&self.target.uri(), document.clone())
    }

    /// An engine that finds the schema at its target.
    pub(crate) fn engine(&self) -> Result<Engine, Error> {
        let mut engine = self.project.engine();
        if let Some(document) = &self.inline {
            engine.register_at(self.target.file.uri(), document.clone())?;
        }
        Ok(engine)
    }

    /// An engine for jobs that would take a broken file's last good text for the present one.
    pub(super) fn engine_on_present_texts(&self) -> Result<Engine, Error> {
        match self.compile(Reach::Entry) {
            Err(error) if *error.cause() == Cause::Syntax => Err(error),
            _ => self.engine(),
        }
    }
}

/// What people call a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ValueName {
    File(FileId),
    Line(FileId, usize),
    /// A YAML document, counted from 1.
    Document(FileId, usize),
    Case(String),
}

impl ValueName {
    /// The name of one part of a file.
    pub(super) fn of(file: &FileId, loaded: &Loaded, index: usize) -> Self {
        let line = match &loaded.parts[index].content {
            Ok(value) => value.line_of(value.root().span()),
            Err(fault) => fault.place.as_ref().map_or(1, |place| place.position.line),
        };
        match loaded.syntax {
            _ if loaded.parts.len() == 1 => Self::File(file.clone()),
            Syntax::JsonLines => Self::Line(file.clone(), line),
            _ => Self::Document(file.clone(), index + 1),
        }
    }
}

impl fmt::Display for ValueName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(file) => formatter.write_str(&file.name()),
            Self::Line(file, line) => {
                write!(formatter, "line {} of {}", grouped(*line), file.name())
            }
            Self::Document(file, number) => {
                write!(formatter, "document {number} of {}", file.name())
            }
            Self::Case(name) => write!(formatter, "test \"{name}\""),
        }
    }
}

/// The line of JSON Lines or the YAML document at the caret, the test case there, or the whole
/// file.
#[derive(Clone)]
pub(crate) struct CurrentValue {
    pub(crate) name: ValueName,
    /// The file that its text is in.
    pub(crate) file: FileId,
    pub(crate) value: FileValue,
}

/// What the results are about.
pub(crate) struct Subject<'s> {
    pub(crate) judge: Result<Judge<'s>, Blocker>,
    /// Why that schema judges the value. `None` if it judges none.
    pub(crate) pairing: Option<Pairing>,
    pub(crate) value: Result<CurrentValue, Blocker>,
    /// The instance whose values are all judged. `None` for a test case.
    pub(crate) instance: Option<FileId>,
    /// The verdict that a test case expects.
    pub(crate) expected: Option<Verdict>,
}

impl Snapshot {
    pub(crate) fn subject(&self) -> Subject<'_> {
        if let Some(subject) = self
            .focus
            .test_file
            .as_ref()
            .and_then(|caret| self.case_at(caret))
        {
            return subject;
        }

        let Some(Caret { file, offset }) = &self.focus.instance else {
            return Subject {
                judge: self.judge_on_show(),
                pairing: None,
                value: Err(Blocker::NoInstance),
                instance: None,
                expected: None,
            };
        };
        let Some(pairing) = self.pairing(file) else {
            return Subject {
                judge: self.judge_on_show(),
                pairing: None,
                value: Err(Blocker::Unpaired(file.clone())),
                instance: Some(file.clone()),
                expected: None,
            };
        };
        let loaded = self.load(file);
        let index = loaded.part_at(*offset);
        let value = match &loaded.parts[index].content {
            Ok(value) => Ok(CurrentValue {
                name: ValueName::of(file, &loaded, index),
                file: file.clone(),
                value: value.clone(),
            }),
            Err(fault) => Err(fault.clone().into()),
        };
        Subject {
            judge: Ok(self.judge_of(file, &pairing)),
            pairing: Some(pairing),
            value,
            instance: Some(file.clone()),
            expected: None,
        }
    }

    /// The schema that the results are about.
    pub(crate) fn judge(&self) -> Result<Judge<'_>, Blocker> {
        self.subject().judge
    }

    /// The current value with its compiled schema.
    pub(crate) fn current(&self, reach: Reach) -> Result<(Schema, CurrentValue), Blocker> {
        let subject = self.subject();
        Ok((subject.judge?.compile(reach)?, subject.value?))
    }

    fn judge_on_show(&self) -> Result<Judge<'_>, Blocker> {
        let entry = self.focus.entry.as_ref().ok_or(Blocker::NoSchema)?;
        Ok(self.judge_at(entry))
    }

    pub(super) fn judge_of(&self, file: &FileId, pairing: &Pairing) -> Judge<'_> {
        match pairing.reason {
            Reason::Chosen | Reason::OnShow | Reason::Guess => self.judge_at(&pairing.schema),
            _ => Judge {
                project: self.projects.of(file),
                target: pairing.schema.clone(),
                inline: None,
                named_by: (pairing.reason == Reason::OwnWord).then(|| file.clone()),
            },
        }
    }

    fn judge_at(&self, target: &Target) -> Judge<'_> {
        let project = self.projects.of(&target.file);
        Judge {
            project,
            target: stand_in(project, target).unwrap_or_else(|| target.clone()),
            inline: None,
            named_by: None,
        }
    }

    /// A case with several targets is shown under the one that is on show, or else its first.
    fn case_at(&self, Caret { file, offset }: &Caret) -> Option<Subject<'_>> {
        let project = self.projects.of(file);
        let broken = |fault: Diagnostic| Subject {
            judge: self.judge_on_show(),
            pairing: None,
            value: Err(fault.into()),
            instance: None,
            expected: None,
        };
        let document = match project.reader.document(file) {
            Ok(document) => document,
            Err(fault) => return Some(broken(fault)),
        };
        let wanted = test_file::case_around(document.value_at(*offset))?;
        let groups = match test_file::parse(&project.reader, file, document.root()) {
            Ok(groups) => groups,
            Err(fault) => return Some(broken(fault)),
        };
        for group in groups {
            let Some(case) = group
                .cases
                .iter()
                .find(|case| case.value.id() == wanted.id())
            else {
                continue;
            };
            let mut schemas = group.schemas.iter();
            let on_show = schemas.find(|it| Some(&it.target) == self.focus.entry.as_ref());
            let tested = on_show.unwrap_or(&group.schemas[0]);
            let name = ValueName::Case(group.name_of(case, tested));
            let value = tests::data_of(project, file, case);
            return Some(Subject {
                judge: tests::judge_of(project, tested).map_err(Blocker::from),
                pairing: Some(Pairing {
                    schema: tested.target.clone(),
                    reason: Reason::TestTarget,
                }),
                value: value
                    .map(|(file, value)| CurrentValue { name, file, value })
                    .map_err(Blocker::from),
                instance: None,
                expected: Some(case.is_valid.into()),
            });
        }
        None
    }
}

/// For a whole OpenAPI file, which is no schema, the one to use until the user chooses another.
fn stand_in(project: &Project, target: &Target) -> Option<Target> {
    let (file, descriptions) = (&target.file, project.descriptions());
    if !target.fragment.is_empty() || !file.is_local() {
        return None;
    }
    let document = project.reader.document(file).ok()?;
    let (_, schemas) = descriptions.schemas_in(file, &document)?;
    let at = |pointer: &String| Target::of_uri(&uri::with_fragment(file.uri(), pointer));
    let pointers: Vec<String> = schemas.iter().map(|schema| schema.pointer()).collect();
    let first_with = |text| {
        pointers
            .iter()
            .find(|pointer| pointer.contains(text))
            .map(at)
    };
    let first_body = |description: &FileId| {
        let body = descriptions.outlines.get(description)?.bodies().first()?;
        Some(Target::of_body(description, body))
    };
    first_with("/components/schemas/")
        .or_else(|| first_body(file))
        .or_else(|| first_with("/content/"))
        .or_else(|| pointers.first().map(at))
        .or_else(|| first_body(descriptions.around(file)?))
}
