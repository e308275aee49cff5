//! Changes that are previewed, applied to several files, and undone as one step.

use super::{INSTANCE, SCHEMA, Window};
use crate::{Scratch, assert_holds};

const LIBRARY: &str = r#"{"$defs": {"count": {"type": "integer"}}}"#;
const USER: &str = r#"{"items": {"$ref": "lib.schema.json#/$defs/count"}}"#;

fn project() -> Scratch {
    Scratch::with(&[
        ("lib.schema.json", LIBRARY),
        ("list.schema.json", USER),
        ("i.json", "[1]"),
        (
            "schemascope.json",
            r#"{"version": 1, "entry": "list.schema.json"}"#,
        ),
    ])
}

#[test]
fn a_rename_reaches_closed_files_and_is_undone_as_one_step() {
    let scratch = project();
    let mut window = Window::open(&scratch, ".");
    window.go(SCHEMA, "1:30").press("F2").answer("total");
    window
        .shows("keeps its verdict (1 checked)")
        .shows(r#"+ {"$defs": {"total""#)
        .holds(SCHEMA, USER);
    window
        .press("Enter")
        .holds(SCHEMA, &USER.replace("count", "total"))
        .is_titled("i.json: valid");
    assert_eq!(scratch.read("lib.schema.json"), LIBRARY);

    window
        .press("ctrl+Z")
        .holds(SCHEMA, USER)
        .is_titled("i.json: valid");
    window.press("ctrl+shift+Z").command("Save all");
    window.wait_until("the save", |_| {
        scratch.read("lib.schema.json").contains("total")
    });
}

#[test]
fn a_moved_file_is_followed_on_disk_and_comes_back() {
    let scratch = project();
    let mut window = Window::open(&scratch, ".");
    window
        .press("ctrl+1")
        .command("Rename or move")
        .answer("sub/all.schema.json")
        .click("Apply and save 2 files");
    window.wait_until("the move", |_| {
        scratch
            .read("schemascope.json")
            .contains("sub/all.schema.json")
    });
    assert_holds(&scratch.read("sub/all.schema.json"), "../lib.schema.json#");
    assert!(!scratch.path("list.schema.json").exists());
    window.is_titled("i.json: valid").press("ctrl+Z");
    window.wait_until("the way back", |_| {
        scratch
            .read("schemascope.json")
            .contains("list.schema.json")
    });
    assert_eq!(scratch.read("list.schema.json"), USER);
    window.is_titled("i.json: valid");
}

#[test]
fn samples_lead_to_a_schema_that_can_be_widened() {
    let scratch = Scratch::with(&[
        ("a1.json", r#"{"n": 1}"#),
        ("a2.json", r#"{"n": 2}"#),
        ("a3.json", r#"{"n": 3}"#),
    ]);
    let mut window = Window::open(&scratch, "a2.json a1.json a3.json");
    window
        .click("a1.json")
        .click("Start a schema from these instances")
        .shows("all 3 samples")
        .lacks("additionalProperties");
    window
        .click("Strict")
        .shows("additionalProperties")
        .click("Create the schema")
        .is_titled("a1.json: valid");
    window
        .replace_text(INSTANCE, r#"{"n": 1, "m": true}"#)
        .is_titled("a1.json: invalid");
    window
        .command("Widen")
        .shows("allow the property m")
        .click("Apply")
        .is_titled("a1.json: valid");
    window
        .command("New instance from")
        .is_titled("a-example.json: valid");
    assert_holds(&window.text(INSTANCE), r#""m": true"#);
}

#[test]
fn a_joint_step_is_undone_in_a_file_that_was_closed_meanwhile() {
    let scratch = project();
    let mut window = Window::open(&scratch, ".");
    window
        .go(SCHEMA, "1:30")
        .press("F2")
        .answer("total")
        .click("Apply to 2 files")
        .command("Save all");
    window.wait_until("the save", |_| {
        scratch.read("lib.schema.json").contains("total")
    });
    window
        .click("Close lib.schema.json")
        .press("ctrl+1")
        .press("ctrl+Z")
        .holds(SCHEMA, USER)
        .is_titled("i.json: valid")
        .command("Save all");
    window.wait_until("the save", |_| scratch.read("lib.schema.json") == LIBRARY);
}

#[test]
fn an_extracted_file_is_saved_in_a_new_folder_and_removed_by_undo() {
    let scratch = project();
    let mut window = Window::open(&scratch, ".");
    window
        .go(SCHEMA, "1:12")
        .command("Extract to a file")
        .answer("parts/item.schema.json")
        .click("Apply and save 2 files");
    window.wait_until("the save", |_| {
        scratch.read("list.schema.json").contains("parts/item")
    });
    assert_holds(
        &scratch.read("parts/item.schema.json"),
        "../lib.schema.json#",
    );
    window.is_titled("i.json: valid").press("ctrl+Z");
    window.wait_until("the way back", |_| {
        !scratch.path("parts/item.schema.json").exists() && scratch.read("list.schema.json") == USER
    });
    window.is_titled("i.json: valid");
}

#[test]
fn saving_an_inferred_schema_lets_ci_judge_its_samples() {
    let scratch = Scratch::with(&[("a1.json", r#"{"n": 1}"#), ("a2.json", r#"{"n": 2}"#)]);
    let mut window = Window::open(&scratch, ".");
    window
        .command("Schema from these")
        .click("Create the schema");
    window
        .press("ctrl+S")
        .shows("Path to save to")
        .press("Enter");
    window.wait_until("the pairing", |_| scratch.path("schemascope.json").exists());
    assert_holds(
        &scratch.run("validate --auto .").exits(0).out,
        "a2.json: valid",
    );
}
