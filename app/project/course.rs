//! The file that holds a lesson, or a course of them, with all their files.

use std::collections::{BTreeMap, BTreeSet};

use schemascope_engine::document::Span;
use schemascope_engine::{Cause, Diagnostic, Document, Json, Place, Value};
use serde::{Deserialize, Serialize};

use super::{CONFIG_FILE, Config, FileId, Target};
use crate::files;

const FORMAT: &str = "schemascope-course";
const VERSION: i64 = 1;
/// Windows takes these for devices, whatever their extension.
const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "conin$", "conout$"];
/// In a claim, it stands for the dialect that the schema names.
pub(crate) const AS_WRITTEN: &str = "as written";

/// Texts by their relative paths.
pub(crate) type Files = BTreeMap<String, String>;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Course {
    format: String,
    version: i64,
    pub(crate) title: String,
    /// Never empty.
    pub(crate) lessons: Vec<Lesson>,
}

/// The result panels, of which a lesson names one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Panel {
    #[default]
    Output,
    Annotations,
    Coverage,
    Tests,
    Trace,
    Bundle,
    Dialects,
    Changes,
    Map,
    Problems,
}

/// In its texts, back quotes mark code.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Lesson {
    /// Of its folder in a student's copy.
    pub(crate) name: String,
    pub(crate) title: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) text: String,
    #[serde(default, rename = "try", skip_serializing_if = "String::is_empty")]
    pub(crate) thing_to_try: String,
    /// The panel that shows its point.
    #[serde(default)]
    pub(crate) panel: Panel,
    /// One of its files, with an optional fragment.
    pub(crate) schema: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) instance: Option<String>,
    pub(crate) files: Files,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) claims: Vec<Claim>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) exercise: Option<Exercise>,
    /// Where it is in the course's text.
    #[serde(skip)]
    pub(crate) span: Span,
}

/// The instance's verdicts, after this edit and those of the claims before it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Claim {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) edit: Option<Edit>,
    /// Each of these lists dialects by name, or [`AS_WRITTEN`].
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) valid: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) invalid: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) error: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Edit {
    pub(crate) file: String,
    pub(crate) from: String,
    pub(crate) to: String,
}

/// It is done when the lesson's test files pass.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Exercise {
    pub(crate) task: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) hints: Vec<String>,
    /// The files that the student is to change, as they may be in the end.
    pub(crate) solution: Files,
}

pub(crate) fn has_the_shape(root: Value<'_>) -> bool {
    root.get("format").and_then(Value::as_str) == Some(FORMAT)
}

pub(crate) fn is_named_so(name: &str) -> bool {
    name.contains(".course.") || name.contains(".lesson.")
}

/// A title as the name of a file or a folder.
pub(crate) fn slug(title: &str) -> String {
    let lower = title.to_lowercase();
    let words: Vec<&str> = lower
        .split(|it: char| !it.is_alphanumeric())
        .filter(|it| !it.is_empty())
        .collect();
    let slug: String = words.join("-").chars().take(40).collect();
    if is_plain_name(&slug) {
        slug
    } else {
        format!("lesson-{slug}")
    }
}

/// Whether it names an entry of a folder on every system, and nothing else.
fn is_plain_name(name: &str) -> bool {
    let stem = name
        .split('.')
        .next()
        .unwrap_or_default()
        .trim_end()
        .to_lowercase();
    let is_port = (stem.starts_with("com") || stem.starts_with("lpt"))
        && stem.chars().count() == 4
        && stem.ends_with(char::is_numeric);
    !name.is_empty()
        && name.len() <= 200
        && !name.ends_with(['.', ' '])
        && !name.contains(|it: char| it.is_control() || r#"/\:*?"<>|"#.contains(it))
        && !name.eq_ignore_ascii_case(".git")
        && !DEVICES.contains(&&*stem)
        && !is_port
}

impl Course {
    pub(crate) fn new(title: String, lesson: Lesson) -> Self {
        Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            title,
            lessons: vec![lesson],
        }
    }

    /// No path in what this returns can lead out of a lesson's folder.
    pub(crate) fn read(file: &FileId, document: &Document) -> Result<Self, Diagnostic> {
        let root = document.root();
        let fault = |at: Value<'_>, message: String| {
            Diagnostic::error(Cause::Malformed, message).at(Place::new(
                file.uri(),
                document,
                at.focus_span(),
            ))
        };
        if !has_the_shape(root) {
            return Err(fault(
                root,
                format!("this is not a lesson or a course, which has \"format\": \"{FORMAT}\""),
            ));
        }
        let _: serde::de::IgnoredAny = files::parse_versioned(file.uri(), document, VERSION)?;
        let written: Vec<Value<'_>> = root
            .get("lessons")
            .into_iter()
            .flat_map(Value::items)
            .collect();
        let mut names = BTreeSet::new();
        for &value in &written {
            let unusable = |why: String| fault(value, format!("this lesson cannot be used: {why}"));
            let lesson: Lesson = serde_json::from_value(value.into())
                .map_err(|error| unusable(error.to_string()))?;
            lesson.check().map_err(unusable)?;
            if !names.insert(lesson.name.to_lowercase()) {
                return Err(unusable(format!(
                    "an earlier one is called {} too",
                    lesson.name
                )));
            }
        }
        let mut course: Self = serde_json::from_value(root.into())
            .map_err(|error| fault(root, format!("this course cannot be used: {error}")))?;
        if course.lessons.is_empty() {
            return Err(fault(root, "this course has no lesson".to_owned()));
        }
        for (lesson, value) in course.lessons.iter_mut().zip(written) {
            lesson.span = value.get("name").unwrap_or(value).focus_span();
        }
        Ok(course)
    }

    pub(crate) fn to_json(&self) -> Json {
        // By way of the text, which keeps the fields in order.
        let text = serde_json::to_string(self).unwrap_or_default();
        Document::parse_json(text).map_or(Json::Null, |it| it.root().into())
    }

    /// It takes the place of one with the same name, or else comes last.
    pub(crate) fn add(&mut self, lesson: Lesson) {
        match self.lessons.iter_mut().find(|it| it.name == lesson.name) {
            Some(old) => *old = lesson,
            None => self.lessons.push(lesson),
        }
    }
}

impl Lesson {
    pub(crate) fn plain_title(&self) -> String {
        self.title.replace('`', "")
    }

    pub(crate) fn schema_file(&self) -> &str {
        self.schema.split('#').next().unwrap_or_default()
    }

    /// Its schema, in a copy in this folder.
    pub(crate) fn schema_in(&self, folder: &std::path::Path) -> Target {
        Target {
            file: FileId::of(&folder.join(self.schema_file())),
            fragment: Target::of_uri(&self.schema).fragment,
        }
    }

    /// With no workspace file of its own, it gets one in which its schema judges every instance.
    pub(crate) fn all_files(&self) -> Files {
        let mut files = self.files.clone();
        files
            .entry(CONFIG_FILE.to_owned())
            .or_insert_with(|| self.config().to_text());
        files
    }

    pub(crate) fn config(&self) -> Config {
        let own = self
            .files
            .get(CONFIG_FILE)
            .and_then(|text| Config::from_text(&FileId::new(CONFIG_FILE), text).ok());
        own.unwrap_or_else(|| Config::with_entry(&self.schema))
    }

    /// The error says why it cannot be used.
    pub(crate) fn check(&self) -> Result<(), String> {
        if !is_plain_name(&self.name) {
            return Err(format!("{:?} cannot be the name of a folder", self.name));
        }
        let mut seen = BTreeSet::new();
        for path in self.files.keys() {
            if !path.split('/').all(is_plain_name) {
                return Err(format!(
                    "{path:?} is not a plain path inside the lesson's folder"
                ));
            }
            if !seen.insert(path.to_lowercase()) {
                return Err(format!(
                    "{path} differs from another file only in its capitals"
                ));
            }
        }
        let edited = self
            .claims
            .iter()
            .flat_map(|it| &it.edit)
            .map(|it| &it.file);
        let solved = self.exercise.iter().flat_map(|it| it.solution.keys());
        let named = self
            .instance
            .iter()
            .chain(edited)
            .chain(solved)
            .map(String::as_str);
        if let Some(missing) = named
            .chain([self.schema_file()])
            .find(|it| !self.files.contains_key(*it))
        {
            return Err(format!("{missing} is not among its files"));
        }
        if let Some(text) = self.files.get(CONFIG_FILE) {
            Config::from_text(&FileId::new(CONFIG_FILE), text)
                .map_err(|fault| format!("in {CONFIG_FILE}, {}", fault.message))?;
        }
        Ok(())
    }
}
