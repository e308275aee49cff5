//! What an edit breaks, and which slips the tests would miss.

use super::{INSTANCE, SCHEMA, Window};
use crate::{Scratch, assert_holds};

const OLD: &str = r#"{"properties": {"n": {"maximum": 999}}}"#;
const NEW: &str = r#"{"properties": {"n": {"maximum": 99}}}"#;

fn project() -> Scratch {
    Scratch::with(&[("s.schema.json", OLD), ("s/big.json", r#"{"n": 500}"#)])
}

#[test]
fn an_edit_is_compared_with_the_saved_file_as_it_is_typed() {
    let scratch = project();
    let mut window = Window::open(&scratch, ".");
    window
        .click("Changes")
        .shows("as it was saved")
        .replace_text(SCHEMA, NEW);
    window
        .shows("Breaks old data")
        .shows("Old readers are safe")
        .shows("/n the maximum fell from 999 to 99");
    window.shows("big.json was valid, and becomes invalid");
    window
        .click("Open the example")
        .is_titled("s-witness.json: invalid");
    assert_holds(&window.text(INSTANCE), "100");
    window
        .click("Keep as a test")
        .click("Expect valid")
        .shows("s.test.json")
        .shows("Breaks old data");
    assert_holds(
        &window.text(INSTANCE),
        r#""valid": true, "data": {"n":100}"#,
    );
}

#[test]
fn a_saved_edit_is_compared_with_a_commit_from_git_or_another_file() {
    let scratch = project();
    scratch.write(
        ".versions/strict.json",
        r#"{"properties": {"n": {"maximum": 9}}}"#,
    );
    scratch.commit();
    scratch.write("s.schema.json", NEW);
    let mut window = Window::open(&scratch, ".");
    window
        .click("Changes")
        .click("Last commit")
        .shows("fell from 999 to 99");
    window
        .click("Another file…")
        .answer("../.versions/strict.json")
        .shows("Breaks old readers")
        .shows("Old data is safe");
}

#[test]
fn a_lint_fix_is_previewed_with_what_it_breaks() {
    let scratch = Scratch::with(&[("s.schema.json", r#"{"minimun": 1}"#)]);
    let mut window = Window::open(&scratch, ".");
    window
        .click("Problems")
        .click("Preview")
        .shows("Breaks old data")
        .click("Apply")
        .holds(SCHEMA, r#"{"minimum": 1}"#);
}

#[test]
fn a_conflict_with_the_disk_shows_its_difference() {
    let scratch = project();
    let mut window = Window::open(&scratch, ".");
    window.replace_text(INSTANCE, "[1]");
    scratch.replace_by_rename("s/big.json", "[2]");
    window
        .click("Show the difference")
        .shows("- [2]")
        .shows("+ [1]");
}

#[test]
fn missed_mutants_are_caught_click_by_click() {
    let scratch = Scratch::with(&[
        ("s.schema.json", r#"{"maximum": 9}"#),
        (
            "s.test.json",
            r#"{"target": "s.schema.json", "tests": [{"valid": true, "data": 1}]}"#,
        ),
    ]);
    let mut window = Window::open(&scratch, ".");
    window
        .command("Try the tests on mutants")
        .shows("0 of 3 mutants caught");
    window
        .click("Add as invalid")
        .shows("2 of 3 mutants caught")
        .click("Add as valid")
        .shows("3 of 3 mutants caught");
}

#[test]
fn the_lines_of_a_log_that_change_alike_are_counted() {
    let scratch = Scratch::with(&[("s.schema.json", "{}"), ("s.jsonl", &"5\n".repeat(2000))]);
    let mut window = Window::open(&scratch, ".");
    window
        .replace_text(SCHEMA, r#"{"maximum": 1}"#)
        .command("Show changes");
    window
        .shows("2,000 of 2,000")
        .shows("like 1,995 more of its lines");
}
