//! Analysis on files in memory.

use schemascope_engine::{Cancel, Reach};

use super::assist::{Answer, Question, Topic};
use super::coverage::{self, Extent, Scope};
use super::problems::{self, Breadth};
use super::{
    Blocker, Caret, Focus, Snapshot, Verdict, annotations, dialects, trace, upgrade, verdict,
};
use crate::project::fixtures::{file, folder, projects, target};
use crate::project::{FileId, Kind, Text};

/// The files, with one in front whose caret is at its `|`.
pub(super) fn snapshot(files: &[(&str, &str)], front: &str) -> Snapshot {
    let mut focus = Focus {
        folder: Some(FileId::of(&folder())),
        entry: Some(target(files[0].0)),
        ..Focus::default()
    };
    let plain: Vec<String> = files
        .iter()
        .map(|(_, text)| text.replace('|', ""))
        .collect();
    let projects = projects(&Vec::from_iter(
        files.iter().zip(&plain).map(|(it, text)| (it.0, &**text)),
    ));
    let mut texts = crate::project::Texts::new();
    if let Some(index) = files.iter().position(|&(name, _)| name == front) {
        let caret = Some(Caret {
            file: file(front),
            offset: files[index].1.find('|').unwrap_or(0),
        });
        match projects.kind_of(&file(front)) {
            Some(Kind::Tests) => focus.test_file = caret,
            _ => focus.instance = caret,
        }
        texts.insert(
            file(front),
            Text::new(&plain[index], file(front).language()),
        );
    }
    Snapshot {
        saved: projects.reader.storage.clone(),
        projects,
        texts: texts.into(),
        focus,
        cancel: Cancel::new(),
        last_trace: Default::default(),
    }
}

/// Each problem as its file's name and its rule.
#[track_caller]
fn check_problems(files: &[(&str, &str)], wanted: &[&str]) {
    let found = problems::find(&snapshot(files, ""), Breadth::All);
    let named = found
        .iter()
        .map(|(file, it)| format!("{} {}", file.name(), it.diagnostic.cause.name()));
    assert_eq!(Vec::from_iter(named), wanted);
}

const ENTRY: (&str, &str) = ("schemascope.json", r#"{"version": 1, "entry": "s.json"}"#);
const SMALL: (&str, &str) = (
    "s.json",
    r#"{"properties": {"n": {"title": "N", "maximum": 9}}}"#,
);

#[test]
fn a_definition_is_used_if_any_file_of_the_project_uses_it() {
    let library = (
        "lib.schema.json",
        r##"{"$id": "urn:x:lib", "items": true,
            "$defs": {"a": {"$ref": "#/$defs/b"}, "b": {}, "c": {}, "d": {}, "spare": {}}}"##,
    );
    check_problems(
        &[
            library,
            ("user.schema.json", r#"{"$ref": "urn:x:lib#/$defs/a"}"#),
            (
                "c.test.json",
                r#"{"target": "lib.schema.json#/$defs/c", "tests": []}"#,
            ),
            ("d.json", r#"{"$schema": "lib.schema.json#/$defs/d"}"#),
        ],
        &["lib.schema.json unused-definition"],
    );
}

#[test]
fn faults_between_files_are_listed_once_under_the_file_to_mend() {
    let old =
        r#"{"$schema": "http://json-schema.org/draft-07/schema#", "$id": "urn:x:a", "not": {}}"#;
    check_problems(&[("a.json", old), ("b.json", old)], &["b.json identifier"]);
    let referring = r#"{"$schema": "http://json-schema.org/draft-07/schema#",
        "allOf": [{"$ref": "part.json"}]}"#;
    check_problems(
        &[
            ("a.json", referring),
            ("part.json", r#"{"format": "email"}"#),
        ],
        &["part.json dialect"],
    );
    check_problems(
        &[
            ("a.json", referring),
            ("b.json", referring),
            ("part.json", "{"),
        ],
        &["part.json syntax"],
    );
    check_problems(
        &[(
            "schemascope.json",
            r#"{"version": 1, "exlude": [], "schemas": [{"schema": "gone.json", "files": []}]}"#,
        )],
        &[
            "schemascope.json malformed-keyword",
            "schemascope.json reference",
        ],
    );
}

#[test]
fn every_job_takes_the_value_at_the_caret() {
    let tests = "target: s.json\ntests:\n- {valid: true, data: {n: 1}}\n- description: \
        big\n  valid: \
         fa|lse\n  data:\n    m: 0\n    n: 10\n";
    for (front, text, name) in [
        (
            "a.jsonl",
            "{\"n\": 1}\n{\n\n{\"n\": |10}\n{\"n\": 2}\n",
            "line 4 of a.jsonl",
        ),
        (
            "a.yaml",
            "n: 1\n---\n# |note\nn: 10\n---\nn: 2\n",
            "document 2 of a.yaml",
        ),
        ("a.test.yaml", tests, "test \"big\""),
    ] {
        let snapshot = snapshot(&[SMALL, ENTRY, (front, text)], front);
        let compared = dialects::compare(&snapshot).unwrap();
        assert!(
            compared
                .comparison
                .columns
                .iter()
                .all(|it| it.verdict == Ok(false))
        );
        let traced = trace::at(&snapshot, &Default::default()).unwrap();
        assert!(!traced.trace.step(0).unwrap().is_valid());
        let listed = annotations::list(&snapshot, annotations::Dropped::Listed).unwrap();
        assert!(listed.listed[0].dropped.is_some());
        for current in [compared.current, traced.current, listed.current] {
            assert_eq!(current.name.to_string(), name);
            let span = current
                .value
                .in_file(current.value.root().get("n").unwrap().span());
            assert_eq!(&text.replace('|', "")[span.range()], "10");
        }
    }
}

#[test]
fn only_the_current_value_is_kept_as_a_test() {
    let snapshot = snapshot(
        &[SMALL, ENTRY, ("a.jsonl", "{\"n\": 1}\n{\"n\": |10}\n")],
        "a.jsonl",
    );
    let question = Question {
        file: file("a.jsonl"),
        offset: 0,
        topic: Topic::KeepAsTest,
    };
    let Some(Answer::NewTests(_, text)) = question.answer(&snapshot, None) else {
        panic!("no test file was made");
    };
    let tests: serde_json::Value = serde_json::from_str(&text).unwrap();
    let description = "line 2 of a.jsonl: 10 is greater than the maximum of 9";
    let wanted =
        serde_json::json!([{"description": description, "valid": false, "data": {"n": 10}}]);
    assert_eq!(tests["tests"], wanted);
}

#[test]
fn a_broken_line_costs_only_that_line() {
    let snapshot = snapshot(
        &[SMALL, ENTRY, ("a.jsonl", "{\"n\": 10}\n{\"n|\n{}\n")],
        "a.jsonl",
    );
    let counts = verdict::judge(&snapshot).unwrap().counts;
    assert_eq!((counts.values, counts.invalid, counts.unjudged), (3, 1, 1));
    assert_eq!(counts.verdict(), Verdict::Error);
    let Err(Blocker::Faults(faults)) = snapshot.current(Reach::Entry) else {
        panic!("the broken line has a result");
    };
    assert_eq!(faults[0].place.as_ref().unwrap().position.line, 2);
}

#[test]
fn a_file_that_nothing_pairs_gets_no_verdict_from_the_schema_on_show() {
    let snapshot = snapshot(&[SMALL, ("ci.yml", "on: push")], "ci.yml");
    assert!(matches!(
        verdict::judge(&snapshot),
        Err(Blocker::Unpaired(_))
    ));
}

#[test]
fn coverage_spans_the_project_or_only_what_the_tests_lead_to() {
    let snapshot = snapshot(
        &[
            ("s.json", r#"{"maximum": 9}"#),
            ("other.schema.json", r#"{"minimum": 1}"#),
            ("broken.schema.json", "{"),
            ENTRY,
            ("big.json", "10"),
            (
                "s.test.json",
                r#"{"target": "s.json", "tests": [{"valid": true, "data": 1}]}"#,
            ),
        ],
        "big.json",
    );
    let measure = |scope| {
        let found = coverage::measure(&snapshot, scope, Extent::Project).unwrap();
        let branches = found.report.totals().branches;
        (
            branches.covered,
            branches.total,
            found.skipped.len(),
            found.untested.len(),
        )
    };
    assert_eq!(measure(Scope::All), (2, 4, 1, 0));
    assert_eq!(measure(Scope::Tests), (1, 2, 0, 2));
    assert_eq!(measure(Scope::Current), (1, 2, 0, 0));
}

#[test]
fn files_are_upgraded_with_the_references_between_them() {
    let old = r#""$schema": "http://json-schema.org/draft-07/schema#""#;
    let common =
        format!(r#"{{{old}, "$id": "urn:x:c", "definitions": {{"a b": {{"format": "email"}}}}}}"#);
    let user = format!(r#"{{{old}, "items": {{"$ref": "urn:x:c#/definitions/a%20b"}}}}"#);
    let projects = projects(&[
        ("common.json", &common),
        ("user.json", &user),
        (
            "new.schema.yaml",
            "$ref: 'common.json#/definitions/a%20b' # why\n",
        ),
        (
            "other.schema.json",
            r#"{"$ref": "common.json#/definitions/a%20b"}"#,
        ),
        (
            "a.test.json",
            r#"{"target": "common.json#/definitions/a%20b",
                "tests": [{"valid": false, "data": "x"}]}"#,
        ),
    ]);
    let schemas = ["common.json", "user.json"].map(file);
    let may_write = |other: &FileId| other.name() != "other.schema.json";
    let rewrites = upgrade::together(
        &projects,
        &schemas,
        may_write,
        "2020-12",
        &Default::default(),
    )
    .unwrap();

    assert_eq!(
        rewrites.texts[&file("new.schema.yaml")],
        "$ref: 'common.json#/$defs/a%20b' # why\n"
    );
    assert!(rewrites.texts[&file("user.json")].contains(r#"{"$ref": "urn:x:c#/$defs/a%20b"}"#));
    assert!(rewrites.texts[&file("a.test.json")].contains("common.json#/$defs/a%20b"));
    assert_eq!((rewrites.texts.len(), rewrites.upgraded.len()), (4, 2));
    let warnings: Vec<String> = rewrites.warnings.iter().map(ToString::to_string).collect();
    assert_eq!(warnings.len(), 3, "{warnings:#?}");
    assert!(warnings[0].contains("is only an annotation"));
    assert!(warnings[1].contains("other.schema.json:1:10: this reference will miss"));
    assert!(warnings[2].contains("from passing to failing"));
}
