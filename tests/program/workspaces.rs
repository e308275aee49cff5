//! How the command line finds and follows a workspace file.

use crate::{Scratch, assert_holds};

const EMAIL: &str = r#"{"format": "email"}"#;

#[test]
fn a_schema_that_two_workspaces_test_follows_the_choices_of_each() {
    let tests = |valid| {
        format!(r#"{{"target": "../s.json", "tests": [{{"valid": {valid}, "data": "x"}}]}}"#)
    };
    let scratch = Scratch::with(&[
        ("s.json", EMAIL),
        (
            "strict/schemascope.json",
            r#"{"version": 1, "formatAssertion": "on"}"#,
        ),
        ("strict/s.test.json", &tests(false)),
        ("loose/s.test.json", &tests(true)),
    ]);
    assert_holds(
        &scratch.run("test strict loose").exits(0).out,
        "2 tests: 2 passed",
    );
}

#[test]
fn a_path_through_the_parent_is_the_same_file() {
    let scratch = Scratch::with(&[
        ("in/s.json", r#"{"type": "number"}"#),
        ("in/a.json", "1"),
        ("in/b.json", "2"),
    ]);
    assert_holds(
        &scratch.run("validate in/s.json in/../in").exits(0).out,
        "2 instances: 2 valid",
    );
}

#[test]
fn a_saved_bundle_does_not_hide_the_files_that_it_was_made_from() {
    let scratch = Scratch::with(&[
        ("schemascope.json", r#"{"version": 1}"#),
        ("order.schema.json", r#"{"$ref": "urn:example:count"}"#),
        (
            "count.schema.json",
            r#"{"$id": "urn:example:count", "minimum": 1}"#,
        ),
        ("i.json", "1"),
    ]);
    scratch.write(
        "all.bundle.json",
        scratch.run("bundle order.schema.json").exits(0).out,
    );
    scratch.write(
        "count.schema.json",
        r#"{"$id": "urn:example:count", "minimum": 2}"#,
    );
    scratch.run("validate order.schema.json i.json").exits(1);
}

#[test]
fn a_faulty_field_of_the_workspace_file_is_named() {
    let scratch = Scratch::with(&[
        (
            "schemascope.json",
            "{\"version\": 1.0,\n\"formatAssertion\": \"On\"}",
        ),
        ("s.json", "{}"),
    ]);
    assert_holds(
        &scratch.run("check s.json").exits(2).err,
        "schemascope.json:2:20: error: \"formatAssertion\" cannot",
    );
    scratch.write("schemascope.json", r#"{"version": 1.0}"#);
    scratch.write("broken.json", "{");
    assert_holds(
        &scratch.run("check s.json broken.json").exits(2).out,
        "2 files: 0 errors, 0 warnings, 1 not checked",
    );
}
