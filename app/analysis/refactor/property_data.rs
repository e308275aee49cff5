//! Renaming a property in examples, instances and tests.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use schemascope_engine::document::Span;
use schemascope_engine::{Cause, Diagnostic, Place, Reach, Subschema, Value};

use super::index::Index;
use super::respell::Respellings;
use crate::analysis::tests;
use crate::project::{FileId, FileValue, Kind, Target, test_file};

/// Renames the key in the objects that the renamed schemas describe.
pub(super) struct Renamer<'a> {
    pub(super) index: &'a Index<'a>,
    pub(super) old: &'a str,
    pub(super) new: &'a str,
    pub(super) schemas: HashSet<(FileId, Span)>,
    pub(super) respellings: Respellings,
    pub(super) warnings: Vec<Diagnostic>,
}

impl Renamer<'_> {
    fn is_renamed(&self, schema: &Subschema<'_>) -> bool {
        let file = FileId::new(schema.source().location());
        self.schemas.contains(&(file, schema.value().span()))
    }

    fn in_value(&mut self, schema: Subschema<'_>, file: &FileId, data: &FileValue) {
        let mut pending = vec![data.root()];
        while let Some(value) = pending.pop() {
            if let Some(member) = value.member(self.old)
                && schema
                    .describing(value)
                    .iter()
                    .any(|it| self.is_renamed(it))
                && let Some(span) = data.written_at(member.key().span())
            {
                if value.get(self.new).is_none() {
                    self.respellings.add(file, span, self.new);
                } else {
                    self.warn_of_collision(file, span);
                }
            }
            pending.extend(value.children());
        }
    }

    fn warn_of_collision(&mut self, file: &FileId, name: Span) {
        let (old, new) = (self.old, self.new);
        let message = format!("{old} keeps its name here, since the object has {new} already");
        let text = self.index.projects.reader.text(file).unwrap_or_default();
        let warning = Diagnostic::warning(Cause::Malformed, message);
        self.warnings
            .push(warning.at(Place::in_text(file.uri(), &text, name)));
    }

    fn in_example(&mut self, schema: Subschema<'_>, file: &FileId, example: Value<'_>) {
        if (example.is_object() || example.is_array())
            && self.index.documents.contains_key(file)
            && let Some(data) = FileValue::cut_out(example)
        {
            self.in_value(schema, file, &data);
        }
    }

    pub(super) fn in_examples(&mut self) {
        let projects = self.index.projects;
        // A part of an OpenAPI description can only be read with the rest.
        let mut wholes = BTreeSet::new();
        for (file, document) in &self.index.documents {
            if document.text().contains(self.old) {
                wholes.insert(
                    projects
                        .of(file)
                        .descriptions()
                        .around(file)
                        .unwrap_or(file),
                );
            }
        }
        let mut seen = HashSet::new();
        for whole in wholes {
            let checked = projects.of(whole).engine().check(whole.uri());
            for (schema, source, example) in checked.examples() {
                self.in_example(schema, &FileId::new(source.location()), example);
            }
            for schema in checked.schema.iter().flat_map(|it| it.subschemas()) {
                let file = FileId::new(schema.source().location());
                if seen.insert((file.clone(), schema.value().span())) {
                    for example in examples_in(schema.value()) {
                        self.in_example(schema, &file, example);
                    }
                }
            }
        }
    }

    pub(super) fn in_instances_and_tests(&mut self, paired: &BTreeMap<FileId, Target>) {
        let projects = self.index.projects;
        for (file, kind) in projects.files() {
            let project = projects.of(&file);
            if kind == Kind::Instance
                && let Some(target) = paired
                    .get(&file)
                    .cloned()
                    .or_else(|| Some(project.pairing(&file)?.schema))
                && let Ok(schema) = project.compile_for(&file, &target, Reach::Entry)
            {
                for value in project.reader.load(&file).values() {
                    self.in_value(schema.root(), &file, value);
                }
            } else if kind == Kind::Tests {
                self.in_test_file(&file);
            }
        }
    }

    fn in_test_file(&mut self, file: &FileId) {
        let project = self.index.projects.of(file);
        let Ok(document) = project.reader.document(file) else {
            return;
        };
        for group in test_file::parse(&project.reader, file, document.root()).unwrap_or_default() {
            let judges = group
                .schemas
                .iter()
                .filter_map(|it| tests::judge_of(project, it).ok());
            for schema in judges.filter_map(|judge| judge.compile(Reach::Entry).ok()) {
                for (home, data) in group
                    .cases
                    .iter()
                    .filter_map(|it| tests::data_of(project, file, it).ok())
                {
                    self.in_value(schema.root(), &home, &data);
                }
            }
        }
    }
}

/// The values that a schema holds which are instances of it.
fn examples_in(schema: Value<'_>) -> Vec<Value<'_>> {
    let mut examples = Vec::new();
    for single in ["const", "default", "example"] {
        examples.extend(schema.get(single));
    }
    for list in ["enum", "examples"] {
        examples.extend(schema.get(list).into_iter().flat_map(Value::items));
    }
    examples
}
