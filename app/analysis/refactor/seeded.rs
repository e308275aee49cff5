//! Refactorings at places that a seed chooses, one after another, on SchemaStore's schemas.

use std::collections::BTreeMap;

use schemascope_engine::{Document, Reach};

use super::index::Index;
use super::{Data, Location, Operation, Refactoring};
use crate::analysis::Verdict;
use crate::project::fixtures::{self, public_files};
use crate::project::{Kind, Projects};

const STEPS: usize = 12;

struct Random(u64);

impl Random {
    fn among<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        items
            .get((self.0 >> 33) as usize % items.len().max(1))
            .cloned()
    }
}

/// A schema with the files that it is meant to accept and to refuse.
fn files_of(schema: &str, text: String) -> BTreeMap<String, String> {
    let config = format!(
        r#"{{"version": 1, "schemas": [{{"schema": "{schema}", "files": ["*valid/*"]}}]}}"#
    );
    let mut files = BTreeMap::from([
        ("schemascope.json".to_owned(), config),
        (schema.to_owned(), text),
    ]);
    for folder in ["valid", "invalid"] {
        for (name, text) in public_files(&format!(
            "schemastore/{folder}/{}",
            schema.trim_end_matches(".json")
        )) {
            // Some name their schema by a path that only the whole store has.
            let mut text = text
                .replace("yaml-language-server", "")
                .replace("#:schema", "#");
            if let Ok(document) = Document::parse_yaml(text.clone())
                && let Some(named) = document.root().get("$schema")
            {
                text.replace_range(named.span().range(), &format!("\"../{schema}\""));
            }
            files.insert(format!("{folder}/{name}"), text);
        }
    }
    files
}

fn verdicts(projects: &Projects) -> Vec<Verdict> {
    let mut verdicts = Vec::new();
    for (file, _) in projects
        .files()
        .into_iter()
        .filter(|it| it.1 == Kind::Instance)
    {
        let project = projects.of(&file);
        let Some(pairing) = project.pairing(&file) else {
            continue;
        };
        let schema = project.compile(&pairing.schema, Reach::Documents);
        for value in project.reader.load(&file).values() {
            verdicts.push(
                schema
                    .as_ref()
                    .map_or(Verdict::Error, |it| Verdict::of(&it.is_valid(value.root()))),
            );
        }
    }
    verdicts
}

fn choose(projects: &Projects, step: usize, random: &mut Random) -> Option<Refactoring> {
    let index = Index::new(projects);
    let mut schemas = Vec::new();
    for file in index.documents.keys() {
        let compiled = projects
            .of(file)
            .compile(
                &crate::project::Target::whole(file.clone()),
                Reach::Documents,
            )
            .ok()?;
        let own = compiled
            .subschemas()
            .filter(|it| it.source().location() == file.uri() && it.value().is_object());
        schemas.extend(own.map(|it| Location::of(file, it.value())));
    }
    let mut name = format!("n{step} ~/é");
    let operation = match step % 6 {
        0 => {
            schemas.retain(Location::is_definition);
            Operation::RenameDefinition
        }
        1 => {
            schemas.retain(|it| !it.is_definition() && !it.pointer.is_empty());
            Operation::ExtractDefinition
        }
        2 => {
            schemas.retain(|it| !it.pointer.is_empty());
            name = format!("part{step}.schema.json");
            Operation::ExtractFile
        }
        3 => {
            schemas.retain(|it| it.parent().name() == "properties" && !it.is_definition());
            let property = random.among(&schemas)?;
            let operation = Operation::RenameProperty {
                old: property.name(),
                data: Data::Follows,
            };
            return Some(Refactoring {
                operation,
                at: property.parent().parent(),
                name: format!("{}2", property.name()),
            });
        }
        _ => {
            schemas.retain(|it| index.value(&it.child("$ref")).is_ok());
            Operation::Inline
        }
    };
    Some(Refactoring {
        operation,
        at: random.among(&schemas)?,
        name,
    })
}

#[test]
#[ignore = "needs the public test data"]
fn no_verdict_changes_on_schemastore() {
    let (mut made, mut compared, mut refusals, mut faults) = (0, 0, Vec::new(), Vec::new());
    let mut random = Random(17);
    for (schema, text) in public_files("schemastore/schemas") {
        let mut files = files_of(&schema, text);
        let project = |files: &BTreeMap<String, String>| {
            fixtures::projects(&Vec::from_iter(
                files.iter().map(|(name, text)| (&**name, &**text)),
            ))
        };
        let mut projects = project(&files);
        let expected = verdicts(&projects);
        for step in 0..STEPS {
            let Some(refactoring) = choose(&projects, step, &mut random) else {
                continue;
            };
            let plan = match refactoring.plan(&projects, &BTreeMap::new()) {
                Ok(plan) => plan,
                Err(refusal) => {
                    refusals.push(refusal.0.message);
                    continue;
                }
            };
            for (file, text) in plan.texts {
                let path = file.path().unwrap();
                files.insert(
                    path.strip_prefix(fixtures::folder())
                        .unwrap()
                        .to_string_lossy()
                        .into_owned(),
                    text,
                );
            }
            projects = project(&files);
            made += 1;
            compared += expected.iter().filter(|&&it| it != Verdict::Error).count();
            if verdicts(&projects) != expected {
                faults.push(format!("{schema}: {refactoring:?}"));
                break;
            }
        }
    }
    println!(
        "{made} refactorings kept {compared} verdicts; {} were refused: {refusals:#?}",
        refusals.len()
    );
    assert_eq!(faults, Vec::<String>::new());
    assert!(
        made > 2000 && compared > 7000 && refusals.len() * 20 < made,
        "{made} made, {} refused",
        refusals.len()
    );
}
