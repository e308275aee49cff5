//! Questions about the text at a place, and the jobs that rewrite a text. Each runs as a task of its own.

mod completion;
mod hover;
mod navigation;
mod position;

use std::sync::Arc;

use schemascope_engine::document::Span;
use schemascope_engine::{Json, Reach, Schema, uri};

use super::Row;
use super::session::Session;
use crate::files::Kind;
use crate::testing::{NewCase, new_test_file, with_cases};
use crate::text::{self, Language, Version};
use crate::ui::editor::{Completions, Hover};
use crate::workspace::{Entry, FileId, FileSpan};

pub(crate) struct Question {
    pub(crate) file: FileId,
    pub(crate) offset: usize,
    pub(crate) topic: Topic,
}

pub(crate) enum Topic {
    Completion,
    Hover,
    Definition,
    References,
    Pointer(String),
    /// The subschemas that could be the entry.
    Entries,
    EntryHere,
    /// With the indentation to use.
    Format(String),
    Convert,
    /// Adds the instance to the entry schema's tests.
    KeepAsTest,
    AddTests(Arc<[NewCase]>),
    WhyNotEvaluated,
}

pub(crate) enum Answer {
    Completions(FileId, Completions),
    Hover(FileId, Hover),
    Jump(FileSpan),
    /// Places to choose from, under a title.
    Places(String, Vec<Row>),
    Entries(Vec<Entry>),
    Entry(Entry),
    Rewrite(Rewrite),
    /// A test file that does not exist yet, by its name and its text.
    NewTests(String, String),
    Edit(FileSpan, String),
    Message(String),
}

/// A new text for one version of a file.
pub(crate) struct Rewrite {
    pub(crate) file: FileId,
    pub(crate) version: Version,
    pub(crate) text: String,
    pub(crate) language: Language,
    pub(crate) loses_comments: bool,
}

/// A question, with what answering it needs.
struct Asked<'a> {
    session: &'a Session,
    file: &'a FileId,
    kind: Kind,
    offset: usize,
    text: &'a super::snapshot::Text,
    /// The last entry schema that compiled, which still helps while its text is broken.
    entry: Option<Schema>,
}

impl Question {
    pub(super) fn answer(self, session: &Session, entry: Option<Schema>) -> Option<Answer> {
        let kind = session
            .snapshot
            .files
            .iter()
            .find(|(id, _)| *id == self.file)
            .map_or(Kind::Schema, |&(_, kind)| kind);
        let asked = Asked {
            session,
            file: &self.file,
            kind,
            offset: self.offset,
            text: session.snapshot.texts.get(&self.file)?,
            entry,
        };
        let unusable = |error: schemascope_engine::document::SyntaxError| {
            Answer::Message(format!("Line {}: {}.", error.position.line, error.message))
        };
        Some(match self.topic {
            Topic::Completion => Answer::Completions(self.file.clone(), completion::at(&asked)?),
            Topic::Hover => Answer::Hover(
                self.file.clone(),
                Hover {
                    version: asked.text.version,
                    offset: self.offset,
                    sections: hover::at(&asked)?,
                },
            ),
            Topic::Definition => navigation::definition(&asked),
            Topic::References => navigation::references(&asked),
            Topic::Pointer(pointer) => navigation::pointer(&asked, &pointer),
            Topic::Entries => Answer::Entries(navigation::entries(&asked)),
            Topic::EntryHere => navigation::entry_here(&asked),
            Topic::Format(_) if asked.text.language == Language::Yaml => {
                Answer::Message("Only JSON is formatted. YAML keeps the layout it has.".to_owned())
            }
            Topic::Format(unit) => text::format_json(&asked.text.rope.to_string(), &unit)
                .map_or_else(unusable, |text| asked.rewrite(text, Language::Json, false)),
            Topic::Convert => text::convert(&asked.text.rope.to_string(), asked.text.language)
                .map_or_else(unusable, |it| {
                    asked.rewrite(it.text, it.language, it.loses_comments)
                }),
            Topic::KeepAsTest => asked
                .own_cases()
                .map_or_else(Answer::Message, |cases| asked.add_tests(&cases)),
            Topic::WhyNotEvaluated if session.snapshot.instance.is_none() => {
                Answer::Message("Nothing was evaluated, because no instance is open.".to_owned())
            }
            Topic::WhyNotEvaluated => Answer::Message(
                session
                    .why_not_evaluated(&self.file, self.offset)
                    .unwrap_or_else(|| {
                        "No keyword that was left unevaluated is at the caret.".to_owned()
                    }),
            ),
            Topic::AddTests(cases) => asked.add_tests(&cases),
        })
    }
}

impl Asked<'_> {
    fn rewrite(&self, text: String, language: Language, loses_comments: bool) -> Answer {
        Answer::Rewrite(Rewrite {
            file: self.file.clone(),
            version: self.text.version,
            text,
            language,
            loses_comments,
        })
    }

    /// The instance as it is now, labelled with the verdict that it gets.
    fn own_cases(&self) -> Result<Vec<NewCase>, String> {
        let (schema, (file, values)) = self
            .session
            .entry(Reach::Entry)
            .ok()
            .zip(self.session.instance().ok())
            .ok_or("Only an instance that has a verdict can be kept as a test.")?;
        let case = |value: &super::library::Value| {
            let explanation = schema
                .evaluation(&*value.document)
                .explain()
                .map_err(|error| error.to_string())?;
            let description = explanation.causes().next().map_or_else(
                || file.name(),
                |cause| format!("{}: {}", file.name(), cause.message),
            );
            Ok(NewCase {
                description,
                is_valid: explanation.valid,
                data: Json::from(value.document.root()),
            })
        };
        values.iter().map(case).collect()
    }

    /// Adds to the first test file that targets the entry schema, or else starts one.
    fn add_tests(&self, cases: &[NewCase]) -> Answer {
        let Ok(target) = self.session.entry_target() else {
            return Answer::Message("There is no schema to test.".to_owned());
        };
        let (entry, fragment) = uri::split_fragment(&target);
        let identifier = self.entry.as_ref().map(|schema| schema.root().base_uri());
        let extended = self.session.snapshot.of_kind(Kind::Tests).find_map(|id| {
            let document = self.session.load(id).only(id).ok()?;
            let written = document.root().get("target")?.as_str()?;
            let named = uri::resolve(id.uri(), written)
                .filter(|_| uri::split_fragment(written).1 == fragment)?;
            let (span, text): (Span, String) = with_cases(&document, cases)
                .filter(|_| named == entry || Some(&*named) == identifier)?;
            Some(Answer::Edit(self.session.spot(id, span), text))
        });
        extended.unwrap_or_else(|| {
            let name = uri::short_name(entry);
            let written = if entry.starts_with("file:") {
                &name
            } else {
                entry
            };
            let stem = name.split('.').next().unwrap_or("schema");
            Answer::NewTests(
                format!("{stem}.test.json"),
                new_test_file(format!("{written}#{fragment}").trim_end_matches('#'), cases),
            )
        })
    }
}
