//! Small inputs with their right results, kept as data.

use schemascope::engine::document::Encoding;
use serde_json::{Value, json};

use crate::Scratch;

/// In any letter case, a case's `mentions` are in the output and its `omits` are not.
fn check(list: &str, count: usize) {
    let cases: Vec<Value> = serde_json::from_str(list).unwrap();
    assert_eq!(cases.len(), count);
    for case in cases {
        let strings = |field: &str| {
            case[field]
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(Value::as_str)
        };
        let ran = folder_of(&case["files"]).run_with(strings("args"), "");
        let said = (ran.out + &ran.err).to_lowercase();
        let context = format!("{} exits with {}: {said}", case["name"], ran.code);
        assert!(
            case["exit"].as_array().unwrap().contains(&json!(ran.code)),
            "{context}"
        );
        for word in strings("mentions") {
            assert!(
                said.contains(&word.to_lowercase()),
                "no {word:?}: {context}"
            );
        }
        let first_line = said.lines().next().unwrap_or_default();
        for word in strings("leads") {
            assert!(
                first_line.contains(&word.to_lowercase()),
                "{word:?} does not lead: {context}"
            );
        }
        for word in strings("omits") {
            assert!(!said.contains(&word.to_lowercase()), "{word:?}: {context}");
        }
    }
}

fn folder_of(files: &Value) -> Scratch {
    let scratch = Scratch::with(&[]);
    for (name, content) in files.as_object().unwrap() {
        let encoding = match content["encoding"].as_str() {
            Some("utf-8-sig") => "UTF-8 with BOM",
            Some("utf-16") => "UTF-16LE with BOM",
            other => other.unwrap_or("UTF-8"),
        };
        let text = content.as_str().or(content["text"].as_str()).unwrap();
        scratch.write(
            name,
            Encoding::named(encoding).unwrap().encode(text).unwrap(),
        );
    }
    scratch
}

#[test]
fn the_everyday_cases_hold() {
    check(include_str!("../samples/everyday-cases.json"), 36);
}

#[test]
fn the_cases_about_projects_hold() {
    check(include_str!("../samples/project-cases.json"), 16);
}

#[test]
fn the_cases_about_syntaxes_and_paths_hold() {
    check(include_str!("../samples/file-cases.json"), 15);
}

#[test]
fn the_cases_about_messages_hold() {
    check(include_str!("../samples/message-cases.json"), 9);
}

#[test]
fn the_cases_about_openapi_hold() {
    check(include_str!("../samples/openapi-cases.json"), 13);
}

#[test]
fn scripted_keywords() {
    check(include_str!("../samples/keyword-cases.json"), 3);
}
