//! The subcommands on whole folders.

use crate::{Scratch, assert_holds};

const OLD: &str = r#""$schema": "http://json-schema.org/draft-07/schema#""#;

#[test]
fn auto_accounts_for_every_file() {
    let catalog =
        r#"{"schemas": [{"url": "word.json", "fileMatch": [".github/workflows/*.yml"]}]}"#;
    let scratch = Scratch::with(&[
        (
            "schemascope.json",
            include_str!("../samples/workspace-1-pairing.json"),
        ),
        ("catalog.json", catalog),
        ("order.schema.json", r#"{"type": "integer"}"#),
        ("word.json", r#"{"type": "string"}"#),
        ("orders/a/1.json", "1"),
        (".github/workflows/ci.yml", "1"),
        ("notes.json", "{}"),
        ("vendor/broken.schema.json", "{"),
    ]);
    let ran = scratch.run("validate --auto .").exits(1);
    assert_holds(&ran.out, "orders/a/1.json: valid (by order.schema.json)");
    assert_holds(
        &ran.out,
        ".github/workflows/ci.yml: invalid, with 1 error (by word.json)",
    );
    assert_holds(
        &ran.out,
        "4 instances: 1 valid, 1 invalid, 2 not judged\nLeft to check and test: 2 schemas\n",
    );
    assert_holds(&ran.err, "notes.json: not judged, because it has no schema");
    assert_eq!(
        scratch
            .run("validate --auto orders --output flag")
            .exits(0)
            .out,
        "{\"valid\":true}\n"
    );
    assert_holds(
        &scratch.run("check .").exits(0).out,
        "2 files: 0 errors, 0 warnings\nNot checked: 4 instances\n",
    );

    scratch.write(
        "other.json",
        r#"{"schemas": [{"url": "order.schema.json", "fileMatch": ["ci.yml"]}]}"#,
    );
    scratch
        .run("validate --auto .github --catalog other.json")
        .exits(0);
    assert_holds(
        &scratch
            .run("validate --auto . --catalog notes.json")
            .exits(2)
            .err,
        "this is not a catalog",
    );
}

#[test]
fn auto_is_no_pass_when_nothing_was_judged() {
    let scratch = Scratch::with(&[("s.schema.json", "{}"), ("i.json", "1")]);
    assert_holds(
        &scratch.run("validate --auto .").exits(2).err,
        "nothing was judged",
    );
    scratch.write("s/i.json", "1");
    scratch.run("validate --auto s/i.json").exits(0);
    scratch.write("s.schema.json", r#"{"type": 1}"#);
    assert_holds(
        &scratch.run("validate --auto .").exits(2).err,
        "s/i.json: not judged, because its schema",
    );
}

#[test]
fn a_document_of_another_kind_is_no_schema_and_may_hold_some() {
    let swagger = r#"{"swagger": "2.0", "definitions": {"Pet": {"type": "object"}}}"#;
    let scratch = Scratch::with(&[
        ("api.json", swagger),
        ("s.schema.json", "{}"),
        ("i.json", "1"),
    ]);
    for command in ["validate api.json i.json", "check api.json"] {
        assert_holds(&scratch.run(command).exits(2).err, "Swagger 2.0");
    }
    scratch
        .run("validate api.json#/definitions/Pet i.json")
        .exits(1);
    assert_holds(
        &scratch.run("check .").exits(0).err,
        "api.json:1:1: warning: this is not checked",
    );
}

#[test]
fn coverage_says_which_schemas_no_test_leads_to() {
    let scratch = Scratch::with(&[
        ("a.schema.json", "{}"),
        ("b.schema.json", r#"{"minimum": 1}"#),
        (
            "a.test.json",
            r#"{"target": "a.schema.json", "tests": [{"valid": true, "data": 1}]}"#,
        ),
        ("tsconfig.test.json", r#"{"compilerOptions": {}}"#),
    ]);
    let said = scratch.run("test . --fail-under 100").exits(0).err;
    assert_holds(
        &said,
        "leaves out 1 schema that no test leads to: b.schema.json",
    );
    assert_holds(&said, "tsconfig.test.json:1:1: warning: this is not run");
}

#[test]
fn a_folder_is_upgraded_in_place_or_not_at_all() {
    let common = format!(
        "{{\r\n  {OLD},\r\n  // shared\r\n  \"definitions\": {{\"n\": {{\"minimum\": 1}}}}\r\n\
         }}\r\n"
    );
    let scratch = Scratch::with(&[
        (
            "schemascope.json",
            r#"{"version": 1, "entry": "common.jsonc#/definitions/n"}"#,
        ),
        ("common.jsonc", &common),
        (
            "user.json",
            &format!(r#"{{{OLD}, "items": {{"$ref": "common.jsonc#/definitions/n"}}}}"#),
        ),
        ("z.json", &format!(r#"{{{OLD}, "type": "strng"}}"#)),
        ("zero.json", "0"),
    ]);
    assert_holds(
        &scratch.run("upgrade . --write").exits(2).err,
        "No file was changed",
    );
    assert_eq!(scratch.read("common.jsonc"), common);

    std::fs::remove_file(scratch.path("z.json")).unwrap();
    let ran = scratch.run("upgrade . --write").exits(0);
    assert_eq!(ran.err, "");
    assert_holds(&ran.out, "schemascope.json: references mended");
    let new = r#""$schema": "https://json-schema.org/draft/2020-12/schema""#;
    assert_eq!(
        scratch.read("common.jsonc"),
        common.replace(OLD, new).replace("definitions", "$defs")
    );
    assert_holds(&scratch.run("check .").exits(0).out, "0 errors, 0 warnings");
    scratch.run("validate --auto .").exits(1);
    assert_holds(
        &scratch.run("upgrade common.jsonc user.json").exits(2).err,
        "--write",
    );
}
