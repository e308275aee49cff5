//! TOML, other syntaxes under other names, YAML tags, and schemas that are missing.

use super::{INSTANCE, Window};
use crate::{Scratch, assert_holds};

const SCHEMA: (&str, &str) = (
    "s.schema.json",
    r#"{"properties": {"port": {"type": "integer"},
        "server": {"properties": {"mode": {"enum": ["fast", "safe", null]}}}}}"#,
);

#[test]
fn toml_is_judged_and_completed() {
    let scratch = Scratch::with(&[
        SCHEMA,
        ("other.schema.json", "{}"),
        ("a.toml", "#:schema s.schema.json\nport = '80'\n"),
    ]);
    let mut window = Window::open(&scratch, ".");
    window
        .click("a.toml, invalid by s.schema.json")
        .shows("TOML")
        .shows("/port");
    window
        .replace_text(INSTANCE, "#:schema s.schema.json\n[]\n")
        .go(INSTANCE, "2:2")
        .write("se")
        .shows("server")
        .press("Enter ctrl+End");
    window
        .write("mo")
        .shows("mode")
        .press("Enter")
        .shows("\"safe\"")
        .lacks("null")
        .press("ArrowDown Enter");
    window
        .holds(
            INSTANCE,
            "#:schema s.schema.json\n[server]\nmode = \"safe\"",
        )
        .is_titled("a.toml: valid");
}

#[test]
fn a_syntax_and_a_tag_go_into_the_workspace_file() {
    let scratch = Scratch::with(&[SCHEMA, ("s/a.json", "port: !Ref Port\n")]);
    let mut window = Window::open(&scratch, ".");
    window
        .click("Read it as YAML")
        .is_titled("a.json: invalid")
        .shows("its tag !Ref was dropped");
    window
        .click("Let !Ref pass")
        .is_titled("a.json: valid")
        .settle();
    scratch.run("validate --auto .").exits(0);
    window
        .command("another syntax")
        .answer("TOML")
        .is_titled("a.json: error")
        .settle();
    assert_holds(&scratch.read("schemascope.json"), "\"syntax\": \"toml\"");
}

#[test]
fn a_missing_schema_holds_back_only_the_verdicts_that_reach_it() {
    let scratch = Scratch::with(&[
        (
            "s.schema.json",
            r#"{"properties": {"a": {"$ref": "https://example.invalid/a.json"}}}"#,
        ),
        ("s/i.json", "{}"),
        (".copies/a.json", "false"),
    ]);
    let mut window = Window::open(&scratch, ".");
    window
        .is_titled("i.json: valid")
        .shows("The verdict does not depend on it");
    window
        .replace_text(INSTANCE, r#"{"a": 1}"#)
        .is_titled("i.json: error")
        .shows("until you allow its host");
    window
        .click("Map to a folder…")
        .click("Choose…")
        .answer(".copies")
        .click("Use this folder")
        .is_titled("i.json: invalid")
        .settle();
    assert_holds(
        &scratch.read("schemascope.json"),
        "\"https://example.invalid/\": \".copies\"",
    );
    window
        .command("Map a URI")
        .click("Remove the map")
        .is_titled("i.json: error");
}

#[test]
fn a_chosen_syntax_outlasts_a_save_and_leaves_the_workspace_files_comments() {
    let config =
        "{\n  // Ours\n  \"version\": 1,\n  \"entry\": \"s.schema.json\" // The main one\n}\n";
    let scratch = Scratch::with(&[
        SCHEMA,
        ("schemascope.json", config),
        ("a.json", "port: 80\n"),
    ]);
    let mut window = Window::open(&scratch, ".");
    window.click("Read it as YAML").is_titled("a.json: valid");
    window.replace_text(INSTANCE, "port: 81\n").press("ctrl+S");
    window.wait_until("the save", |_| scratch.read("a.json") == "port: 81\n");
    window.settle().is_titled("a.json: valid");
    for kept in ["// Ours", "// The main one", "\"syntaxes\""] {
        assert_holds(&scratch.read("schemascope.json"), kept);
    }
}
