//! Causes, summaries and fixes in the window.

use super::{INSTANCE, SCHEMA, Window};
use crate::Scratch;

const KINDS: (&str, &str) = (
    "s.json",
    r#"{"properties": {"kind": {"enum": ["click", "buy"]}}, "required": ["kind"]}"#,
);

#[test]
fn a_fix_is_one_click_or_key_and_one_undo() {
    let scratch = Scratch::with(&[KINDS, ("i.yaml", "kind: clik # why\n")]);
    let mut window = Window::open(&scratch, "s.json i.yaml");
    window
        .click("Change to \"click\"")
        .holds(INSTANCE, "kind: click # why\n")
        .is_titled("i.yaml: valid");
    window
        .press("ctrl+2 ctrl+Z")
        .holds(INSTANCE, "kind: clik # why\n");
    window
        .replace_text(INSTANCE, "a: 1")
        .is_titled("i.yaml: invalid")
        .press("ctrl+Period")
        .shows("Choose a fix")
        .answer("Add");
    window.holds(INSTANCE, "a: 1\nkind: click");
}

#[test]
fn a_missing_definition_or_file_can_be_created() {
    let schema = "{\"allOf\": [\n{\"$ref\": \"#/$defs/a\"},\n{\"$ref\": \"b.json\"}]}";
    let scratch = Scratch::with(&[("s.json", schema), ("i.json", "1")]);
    let mut window = Window::open(&scratch, "s.json i.json");
    window
        .is_titled("i.json: error")
        .go(SCHEMA, "2:1")
        .press("ctrl+Period")
        .shows("Choose a fix")
        .answer("definition");
    window.wait_until("the definition", |it| it.text(SCHEMA).contains("\"$defs\""));
    window
        .go(SCHEMA, "3:1")
        .press("ctrl+Period")
        .shows("Choose a fix")
        .answer("Create b.json")
        .is_titled("i.json: valid");
}

#[test]
fn many_values_are_grouped() {
    let lines = format!("{}{{}}\n", "{\"kind\": \"clik\"}\n".repeat(9));
    let scratch = Scratch::with(&[KINDS, ("i.jsonl", &lines)]);
    let mut window = Window::open(&scratch, "s.json i.jsonl");
    window
        .shows("/kind not an allowed value: \"clik\" (9)")
        .shows("line 10 (root)")
        .lacks("line 9 /kind");
    window
        .click("Unfold /kind")
        .shows("line 9 /kind")
        .shows("Invalid · 10 errors");
}
