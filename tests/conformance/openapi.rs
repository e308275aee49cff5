//! The OpenAPI Initiative's sample documents, and agreement of our document schemas with the
//! official ones.

use std::path::Path;

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use schemascope_engine::{Document, Json, Schema, Value};

use crate::agreement::every_path;
use crate::{Tally, expect, files, offline_engine, read};

/// How many changed copies are made of each sample.
pub const MUTATIONS: usize = 1000;

const VERSIONS: [(&str, &[&str]); 3] = [
    ("3.0", &["schema"]),
    ("3.1", &["schema", "schema-base"]),
    ("3.2", &["schema", "schema-base"]),
];

fn ours(version: &str, name: &str) -> Schema {
    offline_engine()
        .compile(&format!("https://spec.openapis.org/oas/{version}/{name}"))
        .unwrap()
}

fn samples(folder: &Path) -> impl Iterator<Item = (String, Document, bool)> {
    let labelled = [("pass", true), ("fail", false)].into_iter();
    labelled.flat_map(|(part, valid)| {
        files(folder.join(part))
            .into_iter()
            .map(move |path| (path.display().to_string(), read(path), valid))
    })
}

pub fn documents(suite: &Path, tally: &mut Tally) {
    for (version, names) in VERSIONS {
        let schema = ours(version, names[names.len() - 1]);
        for (name, document, valid) in samples(&suite.join(version)) {
            tally.check(|| name, || every_path(&schema, document.root(), valid));
        }
    }
}

pub fn mutations(suite: &Path, tally: &mut Tally) {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    for (version, names) in VERSIONS {
        let mut engine = offline_engine();
        let official: Vec<Document> = files(suite.join(version).join("official"))
            .iter()
            .map(read)
            .collect();
        for schema in official.iter() {
            engine.register(schema.clone()).unwrap();
        }
        let theirs = |name| {
            engine
                .compile(&format!(
                    "https://spec.openapis.org/oas/{version}/{name}/WORK-IN-PROGRESS"
                ))
                .unwrap()
        };
        let pairs: Vec<(Schema, Schema)> = names
            .iter()
            .map(|&name| (ours(version, name), theirs(name)))
            .collect();
        let samples: Vec<_> = samples(&suite.join(version)).collect();
        // Fields and values from all the samples and from the official schemas' enums make changes
        // that nearly fit.
        let pool: Vec<Value<'_>> = samples
            .iter()
            .flat_map(|(_, document, _)| all_values(document.root()))
            .collect();
        let listed = official.iter().flat_map(|schema| all_values(schema.root()));
        let words: Vec<Value<'_>> = listed
            .filter(|it| it.as_str().is_some() && it.pointer().contains("/enum/"))
            .collect();
        for (name, document, _) in &samples {
            let targets = all_values(document.root());
            for _ in 0..MUTATIONS {
                let mut changed = Json::from(document.root());
                let changes: Vec<String> = (0..1 + random.next_u32() % 2)
                    .map(|_| mutate(&mut changed, &targets, &pool, &words, &mut random))
                    .collect();
                let changed = changed.to_document().unwrap();
                let agrees = |(ours, theirs): &(Schema, Schema)| {
                    expect(
                        "our verdict",
                        ours.is_valid(&changed)?,
                        theirs.is_valid(&changed)?,
                    )
                };
                tally.check(
                    || format!("{name} {changes:?}"),
                    || pairs.iter().try_for_each(agrees),
                );
            }
        }
    }
}

fn all_values(value: Value<'_>) -> Vec<Value<'_>> {
    std::iter::once(value)
        .chain(value.children().flat_map(all_values))
        .collect()
}

/// Changes one place, and says how.
fn mutate(
    document: &mut Json,
    targets: &[Value<'_>],
    pool: &[Value<'_>],
    words: &[Value<'_>],
    random: &mut TestRng,
) -> String {
    let mut below = |count: usize| random.next_u32() as usize % count.max(1);
    let (target, donor) = (targets[below(targets.len())], pool[below(pool.len())]);
    let Some(slot) = document.at_mut(&target.pointer()) else {
        return String::new();
    };
    let shares_a_field = |other: &&Value<'_>| {
        other
            .members()
            .any(|member| target.get(member.name()).is_some())
    };
    let start = below(pool.len());
    let relative = pool[start..]
        .iter()
        .chain(&pool[..start])
        .find(shares_a_field)
        .unwrap_or(&donor);
    let (field, own) = (
        relative.members().nth(below(relative.len())),
        target.members().nth(below(target.len())),
    );
    let change = match (below(8), field, own) {
        (0..=2, Some(field), _) if target.is_object() => (field.name(), Some(field.value().into())),
        (3, ..) if target.is_object() => (
            ["x-a", "unknown", "$ref", "a b", "200"][below(5)],
            Some(donor.into()),
        ),
        (4 | 5, _, Some(own)) => (own.name(), None),
        (kind, ..) => {
            let plain = [
                Json::Null,
                true.into(),
                false.into(),
                0.into(),
                "{a}".into(),
                Json::Array(Vec::new()),
                Json::object([]),
            ];
            *slot = match kind % 3 {
                0 => words[below(words.len())].into(),
                1 => plain[below(plain.len())].clone(),
                _ => donor.into(),
            };
            return format!("{} = {:.80}", target.pointer(), slot.to_string());
        }
    };
    match change.1.clone() {
        Some(value) => slot.set(change.0, value),
        None => {
            slot.remove(change.0);
        }
    }
    format!(
        "{}/{} = {:.80}",
        target.pointer(),
        change.0,
        change
            .1
            .map_or("nothing".to_owned(), |value: Json| value.to_string())
    )
}
