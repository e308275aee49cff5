//! Finding one's way in a schema, and writing one.

use super::{INSTANCE, SCHEMA, Window, example};
use crate::{Scratch, assert_holds};

#[test]
fn names_pointers_and_breadcrumbs_lead_to_their_places() {
    let (_scratch, mut window) = example();
    window
        .press("ctrl+T")
        .answer("quantity")
        .shows("Up to properties");
    assert_holds(&window.after_caret(SCHEMA), "\"quantity\":");
    window.click("Up to properties");
    assert_holds(&window.after_caret(SCHEMA), "\"properties\":");
    window.press("ctrl+alt+O").answer("sk");
    assert_holds(&window.after_caret(SCHEMA), "\"sku\":");

    window
        .press("ctrl+2 ctrl+shift+G")
        .write("/li")
        .press("Tab")
        .write("/0/sk")
        .press("Enter");
    assert_holds(&window.after_caret(INSTANCE), "\"sku\"");
}

#[test]
fn a_keyword_brings_its_empty_value_and_properties_the_names_of_the_instances() {
    let scratch = Scratch::with(&[
        ("s.schema.json", "{}"),
        ("i.json", r#"{"box": {"width": 1}}"#),
        ("s.schema.yaml", ""),
    ]);
    let mut window = Window::open(&scratch, "s.schema.json i.json");
    window
        .go(SCHEMA, "1:2")
        .write("\"prop")
        .press("Enter")
        .holds(SCHEMA, r#"{"properties": {}}"#);
    window
        .write("\"b")
        .shows("box")
        .press("Enter")
        .write("{\"prop")
        .press("Enter");
    window
        .write("\"w")
        .shows("width")
        .press("Enter")
        .write("{\"ty")
        .press("Enter")
        .write("int")
        .press("Enter");
    window.holds(
        SCHEMA,
        r#"{"properties": {"box": {"properties": {"width": {"type": "integer"}}}}}"#,
    );

    let scratch = Scratch::with(&[("s.schema.yaml", "type: object\n")]);
    let mut window = Window::open(&scratch, "s.schema.yaml");
    window
        .go(SCHEMA, "2")
        .write("req")
        .press("Enter")
        .write("a")
        .holds(SCHEMA, "type: object\nrequired:\n  - a");
}

#[test]
fn the_caret_moves_by_rows_when_lines_wrap_and_over_what_is_folded() {
    let long = "word ".repeat(60);
    let text = format!(
        "{{\n  \"a\": {{\n    \"b\": {{\n      \"c\": 1\n    }}\n  }},\n  \"long\": \
         \"{long}end\",\n  \"last\": 1\n}}"
    );
    let scratch = Scratch::with(&[("s.schema.json", "{}"), ("i.json", &text)]);
    let mut window = Window::open(&scratch, "s.schema.json i.json");
    window
        .press("alt+Z")
        .go(INSTANCE, "7:3")
        .press("ArrowDown")
        .shows("Ln 7,");
    assert!(window.after_caret(INSTANCE).len() < long.len());
    window
        .go(INSTANCE, "1:2")
        .press("Enter")
        .go(INSTANCE, "9:3")
        .press("ArrowUp")
        .shows("Ln 8,");
    assert!(window.after_caret(INSTANCE).len() < long.len() / 2);

    window
        .press("ctrl+alt+1")
        .go(INSTANCE, "3")
        .press("ArrowDown")
        .shows("Ln 7,");
    window
        .press("ctrl+alt+2")
        .go(INSTANCE, "3")
        .press("ArrowDown ArrowDown")
        .shows("Ln 6,");
}
