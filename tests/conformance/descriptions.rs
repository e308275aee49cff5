//! Whole descriptions: the OpenAPI Initiative's samples, and one that is spread over 40 files.

use std::path::{Path, PathBuf};

use schemascope_engine::bundle::BundleOptions;
use schemascope_engine::{Diagnostic, Json, uri};

use crate::{Outcome, Tally, entries, expect, files, offline_engine, read};

/// The `pass` documents that the specification's text is against, each with its errors.
const AGAINST_THE_TEXT: [(&str, &[&str]); 6] = [
    (
        "link-object-examples",
        &[
            "getUserAddressByUUID",
            "has nothing at #/paths/~12.0",
            "queryUserWithBody",
        ],
    ),
    (
        "operation-object-example",
        &[
            "the path parameter \"id\"",
            "\"petId\" is no variable",
            "\"petstore_auth\" is not declared",
        ],
    ),
    (
        "parameter-object-examples",
        &["\"usernames\" is no variable"],
    ),
    (
        "path_item_servers_parameters",
        &["the operationId \"getThing\""],
    ),
    ("3.1/pass/style-defaults", &["\"required\": true"]),
    ("3.2/pass/mega", &["is called \"Bar\""]),
];

/// Some samples are excerpts, whose references lead nowhere. Those errors are not counted.
pub fn samples(suite: &Path, tally: &mut Tally) {
    for version in ["3.0", "3.1", "3.2"] {
        for path in files(suite.join(version).join("pass")) {
            let address = uri::from_path(&path);
            tally.check(
                || address.clone(),
                || {
                    let mut errors = offline_engine().check(&address).diagnostics;
                    errors.retain(|it| it.is_error() && !is_dangling(it, &path));
                    let listed = AGAINST_THE_TEXT
                        .iter()
                        .find(|(name, _)| address.ends_with(&format!("/{name}.yaml")));
                    let expected = listed.map_or(&[][..], |(_, errors)| errors);
                    let are_those = errors.len() == expected.len()
                        && errors
                            .iter()
                            .zip(expected)
                            .all(|(error, part)| error.message.contains(part));
                    expect(
                        &format!("whether {errors:#?} are expected"),
                        are_those,
                        true,
                    )
                },
            );
        }
    }
}

/// Whether an error is at a `$ref` or a dialect that leads out of the sample, or to nothing in it.
fn is_dangling(error: &Diagnostic, path: &Path) -> bool {
    let document = read(path);
    let offset = error.place.as_ref().map_or(0, |place| place.span.start);
    let Some(member) = document.value_at(offset).as_member() else {
        return false;
    };
    let pointer = member
        .value()
        .as_str()
        .and_then(|text| text.strip_prefix('#'));
    matches!(member.name(), "$ref" | "jsonSchemaDialect" | "$schema")
        && pointer.is_none_or(|pointer| document.root().at(pointer).is_none())
}

fn passes_official_3_1(official: &Path, description: &Json) -> Outcome {
    let mut engine = offline_engine();
    for schema in files(official) {
        engine.register(read(schema))?;
    }
    let schema =
        engine.compile("https://spec.openapis.org/oas/3.1/schema-base/WORK-IN-PROGRESS")?;
    expect(
        "the official verdict",
        schema.is_valid(&description.to_document()?)?,
        true,
    )
}

pub fn upgrades(suite: &Path, tally: &mut Tally) {
    for path in files(suite.join("3.0/pass")) {
        tally.check(
            || path.display().to_string(),
            || {
                let upgraded = offline_engine().upgrade(&uri::from_path(&path), "openapi-3.1")?;
                passes_official_3_1(&suite.join("3.1/official"), &upgraded.schema)
            },
        );
    }
}

/// Its bundle, and each of its files removed, cut off and given a wrong value.
pub fn split(suite: &Path, tally: &mut Tally) {
    let copy = tempfile::tempdir().unwrap();
    let all = copy_folder(&suite.join("openapi"), copy.path());
    let top = uri::from_path(copy.path().join("openapi.yaml"));
    tally.check(
        || "the bundle".to_owned(),
        || {
            expect(
                "the problems",
                offline_engine().check(&top).diagnostics,
                Vec::new(),
            )?;
            let bundle = offline_engine().bundle(&top, &BundleOptions::default())?;
            expect("the warnings", bundle.warnings, Vec::new())?;
            passes_official_3_1(&suite.join("../openapi/3.1/official"), &bundle.schema)
        },
    );
    for path in all
        .iter()
        .filter(|path| path.extension().is_some_and(|it| it == "yaml"))
    {
        let text = std::fs::read_to_string(path).unwrap();
        let wrong = format!("{text}\nmaxItems: many\n");
        for (damage, content) in [
            ("removed", None),
            ("cut off", Some(format!("{text}\nbroken: [\n"))),
            ("wrong", Some(wrong)),
        ] {
            match content {
                Some(content) => std::fs::write(path, content).unwrap(),
                None => std::fs::remove_file(path).unwrap(),
            }
            let name = uri::short_name(&uri::from_path(path));
            tally.check(
                || format!("{name} {damage}"),
                || {
                    let errors = offline_engine().check(&top).diagnostics;
                    let is_about_it = |error: &Diagnostic| match &error.place {
                        Some(place) => {
                            place.uri == uri::from_path(path) || place.excerpt.contains(&name)
                        }
                        None => error.message.contains(&name),
                    };
                    let is_reported =
                        errors.iter().any(Diagnostic::is_error) && errors.iter().all(is_about_it);
                    expect(
                        &format!("whether {errors:#?} are about it"),
                        is_reported,
                        true,
                    )
                },
            );
        }
        std::fs::write(path, text).unwrap();
    }
}

fn copy_folder(from: &Path, to: &Path) -> Vec<PathBuf> {
    std::fs::create_dir_all(to).unwrap();
    let mut copies = Vec::new();
    for entry in entries(from) {
        let copy = to.join(entry.file_name().unwrap());
        if entry.is_dir() {
            copies.extend(copy_folder(&entry, &copy));
        } else {
            std::fs::write(&copy, std::fs::read(&entry).unwrap()).unwrap();
            copies.push(copy);
        }
    }
    copies
}
