//! Questions about the text at a place, and the jobs that rewrite a text.

mod completion;
mod empty_values;
mod fixes;
mod hover;
mod navigation;
mod new_tests;
mod outline;
mod seen_names;

use std::sync::Arc;

use schemascope_engine::dialect::Dialect;
use schemascope_engine::document::SyntaxError;
use schemascope_engine::{Engine, Reach, Schema, Value};

pub(crate) use self::completion::{Completions, Suggestion};
pub(crate) use self::fixes::{Deed, Offer, create_target, offer_of};
pub(crate) use self::hover::{Hover, origin_in_words};
pub(crate) use self::navigation::Destination;
pub(crate) use self::outline::Symbol;
use super::lessons::{self, Draft};
use super::refactor::{self, Intent, Refactoring};
use super::{FileSpan, Snapshot, position, trace};
use crate::project::course::Lesson;
use crate::project::test_file::NewCase;
use crate::project::{Descriptions, FileId, Kind, Target, Text};
use crate::text::{self, Language, Version};

pub(crate) struct Question {
    pub(crate) file: FileId,
    pub(crate) offset: usize,
    pub(crate) topic: Topic,
}

pub(crate) enum Topic {
    Completion,
    Hover,
    Fixes,
    Definition,
    References,
    Pointer(String),
    /// The pointers that could be gone to.
    Pointers,
    Outline,
    /// The definitions and properties of every schema.
    Names,
    /// The subschemas that could be the entry.
    Entries,
    EntryHere,
    /// With the indentation to use.
    Format(String),
    Convert,
    /// Adds the current value to its schema's tests.
    KeepAsTest,
    AddTests(Target, Arc<[NewCase]>),
    WhyNotEvaluated,
    Refactor(Intent),
    /// A valid instance of the schema on show.
    Example,
    /// A lesson of the workspace.
    Lesson(Draft),
}

impl Topic {
    /// Whether its answer is a field to type in.
    pub(crate) fn opens_prompt(&self) -> bool {
        matches!(
            self,
            Self::Pointers | Self::Outline | Self::Names | Self::Entries | Self::Refactor(_)
        )
    }
}

pub(crate) enum Answer {
    Pointers(Vec<String>),
    /// With the offset of the caret.
    Outline(Vec<Symbol>, usize),
    Names(Vec<Symbol>),
    Completions(FileId, Completions),
    Hover(FileId, Hover),
    Jump(FileSpan),
    Offers(Vec<Offer>),
    /// Places to choose from, under a title.
    Places(String, Vec<Destination>),
    Entries(Vec<Target>),
    Entry(Target),
    Rewrite(Rewrite),
    /// A test file that does not exist yet, by its name and its text.
    NewTests(String, String),
    Edit(FileSpan, String),
    Refactoring(Refactoring),
    /// By its name and its text, with the schema that it is for.
    NewInstance(String, String, Target),
    /// Why a keyword was not evaluated.
    Reason(String),
    Lesson(Result<Arc<Lesson>, String>),
    Message(String),
}

/// A new text for one version of a file.
pub(crate) struct Rewrite {
    pub(crate) file: FileId,
    pub(crate) version: Version,
    pub(crate) text: String,
    pub(crate) language: Language,
    /// What the new text lacks, such as "comments".
    pub(crate) loss: Option<&'static str>,
}

/// A question, with what answering it needs.
struct Asked<'a> {
    snapshot: &'a Snapshot,
    engine: Engine,
    file: &'a FileId,
    kind: Kind,
    offset: usize,
    text: &'a Text,
    /// The last schema on show that compiled, which still helps while its text is broken.
    entry: Option<Schema>,
}

impl Question {
    pub(crate) fn answer(self, snapshot: &Snapshot, entry: Option<Schema>) -> Option<Answer> {
        let asked = Asked {
            snapshot,
            engine: snapshot.projects.of(&self.file).engine(),
            file: &self.file,
            kind: snapshot
                .projects
                .kind_of(&self.file)
                .unwrap_or(Kind::Schema),
            offset: self.offset,
            text: snapshot.texts.get(&self.file)?,
            entry,
        };
        Some(match self.topic {
            Topic::Completion => Answer::Completions(self.file.clone(), completion::at(&asked)?),
            Topic::Hover => Answer::Hover(self.file.clone(), hover::at(&asked)?),
            Topic::Fixes => fixes::at(&asked),
            Topic::Definition => navigation::definition(&asked),
            Topic::References => navigation::references(&asked),
            Topic::Pointer(pointer) => navigation::pointer(&asked, &pointer),
            Topic::Pointers => Answer::Pointers(outline::pointers(&asked)),
            Topic::Outline => Answer::Outline(outline::of_file(&asked), self.offset),
            Topic::Names => Answer::Names(outline::of_project(&asked)),
            Topic::Entries => Answer::Entries(navigation::entries(&asked)),
            Topic::EntryHere => navigation::entry_here(&asked),
            Topic::Format(unit) => asked.format(&unit).unwrap_or_else(unusable),
            Topic::Convert => asked.convert().unwrap_or_else(unusable),
            Topic::KeepAsTest => new_tests::keep_current_value(snapshot),
            Topic::AddTests(target, cases) => new_tests::add(snapshot, &target, &cases),
            Topic::WhyNotEvaluated => Answer::Reason(asked.why_not_evaluated()),
            Topic::Lesson(draft) => Answer::Lesson(lessons::make(snapshot, &draft).map(Arc::new)),
            Topic::Refactor(intent) => {
                refactor::at_caret(&snapshot.projects, &self.file, self.offset, intent)
                    .map_or_else(Answer::Message, Answer::Refactoring)
            }
            Topic::Example => example(snapshot),
        })
    }
}

fn example(snapshot: &Snapshot) -> Answer {
    let compiled = snapshot
        .judge()
        .ok()
        .and_then(|judge| Some((judge.compile(Reach::Entry).ok()?, judge.target)));
    let Some((schema, target)) = compiled else {
        return Answer::Message("An instance can be made once the schema is usable.".to_owned());
    };
    match schema.example() {
        Some(value) => Answer::NewInstance(
            format!("{}-example.json", target.file.stem()),
            format!("{value:#}\n"),
            target,
        ),
        None => Answer::Message(
            "No instance was found that the schema accepts. There may be none.".to_owned(),
        ),
    }
}

fn unusable(error: SyntaxError) -> Answer {
    Answer::Message(format!("Line {}: {}.", error.position.line, error.message))
}

impl Asked<'_> {
    fn unchanged(&self) -> Rewrite {
        Rewrite {
            file: self.file.clone(),
            version: self.text.version,
            text: self.text.rope.to_string(),
            language: self.text.language,
            loss: None,
        }
    }

    fn format(&self, unit: &str) -> Result<Answer, SyntaxError> {
        if self.text.language != Language::Json {
            let title = self.text.language.title();
            return Ok(Answer::Message(format!(
                "Only JSON is formatted. {title} keeps the layout it has."
            )));
        }
        let old = self.unchanged();
        Ok(Answer::Rewrite(Rewrite {
            text: text::format_json(&old.text, unit)?,
            ..old
        }))
    }

    fn convert(&self) -> Result<Answer, SyntaxError> {
        let old = self.unchanged();
        let converted = text::convert(&old.text, old.language)?;
        Ok(Answer::Rewrite(Rewrite {
            text: converted.text,
            language: converted.language,
            loss: converted.loss,
            ..old
        }))
    }

    fn why_not_evaluated(&self) -> String {
        if self.snapshot.subject().value.is_err() {
            return "Nothing was evaluated, because no value is being judged.".to_owned();
        }
        trace::why_not_evaluated(self.snapshot, self.file, self.offset)
            .unwrap_or_else(|| "No keyword that was left unevaluated is at the caret.".to_owned())
    }

    /// The dialect that an object of the file is read in, if it is a schema.
    fn dialect_of(&self, object: Value<'_>) -> Option<Arc<Dialect>> {
        position::dialect_of(self.snapshot.projects.of(self.file), self.file, object)
    }

    fn descriptions(&self) -> &Descriptions {
        self.snapshot.projects.of(self.file).descriptions()
    }

    /// The project's other schemas, with each description standing for its parts.
    fn other_schemas(&self) -> Vec<FileId> {
        let mut schemas = self.snapshot.files_of(Kind::Schema);
        schemas.retain(|schema| schema != self.file && !self.descriptions().is_part(schema));
        schemas
    }
}
