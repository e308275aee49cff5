//! Folders that hold several schemas, each with its own instances.

use super::{SCHEMA, Window};
use crate::Scratch;

pub(super) fn sorted_by_schema() -> Scratch {
    Scratch::with(&[
        ("age.schema.json", r#"{"type": "number"}"#),
        ("name.schema.json", r#"{"type": "string"}"#),
        ("age/seven.json", "7"),
        ("name/rex.json", r#""Rex""#),
    ])
}

#[test]
fn an_instance_brings_its_schema_however_it_is_opened() {
    let scratch = sorted_by_schema();
    let mut window = Window::open(&scratch, ".");
    window
        .is_titled("seven.json: valid")
        .press("ctrl+L")
        .answer(&scratch.path("name/rex.json").display().to_string());
    window
        .is_titled("rex.json: valid")
        .shows("name.schema.json, entry");
    window
        .press("ctrl+2 ctrl+Tab")
        .is_titled("seven.json: valid")
        .shows("age.schema.json, entry");
}

#[test]
fn a_schema_brings_one_of_its_instances() {
    let scratch = sorted_by_schema();
    Window::open(&scratch, ".")
        .click("name.schema.json, schema")
        .is_titled("rex.json: valid");
}

#[test]
fn a_folder_follows_the_workspace_file_above_it() {
    let scratch = Scratch::with(&[
        (
            "schemascope.json",
            r#"{"version": 1, "formatAssertion": "on"}"#,
        ),
        ("inner/mail.schema.json", r#"{"format": "email"}"#),
        ("inner/mail.json", r#""x""#),
    ]);
    let mut window = Window::open(&scratch, "inner");
    window
        .is_titled("mail.json: invalid")
        .command("Formats: annotate only")
        .is_titled("mail.json: valid");
    assert!(
        scratch.read("schemascope.json").contains(r#""off""#)
            && !scratch.path("inner/schemascope.json").exists()
    );
    scratch.replace_by_rename(
        "schemascope.json",
        r#"{"version": 1, "formatAssertion": "on"}"#,
    );
    window.is_titled("mail.json: invalid");
}

#[test]
fn exports_in_the_folder_neither_are_judged_nor_hide_their_sources() {
    let scratch = Scratch::with(&[
        ("order.schema.json", r#"{"$ref": "urn:example:count"}"#),
        (
            "part.schema.json",
            r#"{"$id": "urn:example:count", "minimum": 1}"#,
        ),
        ("order.json", "1"),
    ]);
    let flags = "--resolve part.schema.json";
    scratch.write(
        "all.bundle.json",
        scratch
            .run(&format!("bundle order.schema.json {flags}"))
            .exits(0)
            .out,
    );
    scratch.write(
        "coverage.json",
        scratch
            .run("coverage part.schema.json order.json --output json")
            .exits(0)
            .out,
    );
    let mut window = Window::open(&scratch, ".");
    window
        .is_titled("order.json: valid")
        .lacks("coverage.json")
        .click("part.schema.json, schema");
    window
        .replace_text(SCHEMA, r#"{"$id": "urn:example:count", "minimum": 2}"#)
        .is_titled("order.json: invalid");
    window.command("Show problems").shows("No problems");
}

#[test]
fn save_all_asks_for_every_name() {
    let scratch = sorted_by_schema();
    let mut window = Window::open(&scratch, ".");
    window.press("ctrl+N ctrl+N ctrl+alt+S");
    for name in ["one.json", "two.json"] {
        window
            .shows("Path to save to")
            .answer(&scratch.path(name).display().to_string())
            .settle();
    }
    window.lacks("(unsaved)");
    assert_eq!(
        [scratch.read("one.json"), scratch.read("two.json")],
        ["{}\n", "{}\n"]
    );
}

#[test]
fn keywords_at_one_pointer_in_two_files_are_two_rows_of_the_dialect_table() {
    let scratch = Scratch::with(&[
        (
            "s.json",
            r#"{"const": 1, "allOf": [{"$ref": "other.json"}]}"#,
        ),
        ("other.json", r#"{"const": 2}"#),
        ("i.json", "1"),
    ]);
    let mut window = Window::open(&scratch, "s.json i.json");
    window
        .command("Show dialects")
        .click("other.json#/const: unknown, failed")
        .holds(SCHEMA, r#"{"const": 2}"#);
    window
        .shows("/allOf/0/$ref: ")
        .click("Only differences")
        .shows("/const: unknown, passed");
}

#[test]
fn closing_the_entry_hands_over_to_the_schema_behind_it() {
    let scratch = sorted_by_schema();
    let mut window = Window::open(&scratch, ".");
    window
        .click("name.schema.json, schema")
        .is_titled("rex.json: valid")
        .press("ctrl+1 ctrl+W");
    window
        .is_titled("seven.json: valid")
        .shows("age.schema.json, entry");
}

#[test]
fn a_folder_may_keep_the_schema_in_its_name() {
    let scratch = sorted_by_schema();
    scratch.write("name.schema/tom.json", r#""Tom""#);
    Window::open(&scratch, ".")
        .click("tom.json, valid by name.schema.json")
        .is_titled("tom.json: valid");
}
