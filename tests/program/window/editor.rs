//! Editing, completion, hover help and navigation, in JSON and in YAML.

use egui::{Event, ImeEvent, PointerButton, Pos2, vec2};
use egui_kittest::kittest::Queryable;

use super::{INSTANCE, SCHEMA, Window, example};
use crate::{Scratch, assert_holds};

impl Window {
    /// The middle of a character in a short file, where the text starts 56 points in and a
    /// character is 7.8 wide.
    fn point(&self, editor: &str, line: usize, column: usize) -> Pos2 {
        self.0.get_by_label(editor).rect().min
            + vec2(
                55.6 + (column as f32 - 0.5) * 7.8,
                4.0 + (line as f32 - 0.5) * 20.0,
            )
    }

    fn hover(&mut self, editor: &str, line: usize, column: usize) -> &mut Self {
        let point = self.point(editor, line, column);
        self.send([Event::PointerGone])
            .send((0..4).map(|step| Event::PointerMoved(point - vec2(0.0, 3.0 - step as f32))))
    }
}

fn blank(name: &str) -> (Scratch, Window) {
    let scratch = Scratch::with(&[("s.json", "{}"), (name, "")]);
    let window = Window::open(&scratch, &format!("s.json {name}"));
    (scratch, window)
}

#[test]
fn typing_pairs_indents_and_undoes_in_groups() {
    let (_scratch, mut window) = blank("i.json");
    window
        .write("{")
        .press("Enter")
        .write("\"a\": [1]")
        .holds(INSTANCE, "{\n  \"a\": [1]\n}");
    window
        .press("ctrl+Z")
        .holds(INSTANCE, "{\n  \"a\":\n}")
        .press("ctrl+shift+Z ctrl+A Tab")
        .holds(INSTANCE, "  {\n    \"a\": [1]\n  }");
    window
        .press("shift+Tab ctrl+End ArrowUp End ctrl+shift+ArrowLeft ctrl+shift+ArrowLeft")
        .write("2")
        .holds(INSTANCE, "{\n  \"a\": [2\n}");
}

#[test]
fn the_caret_moves_by_grapheme_and_an_input_method_composes() {
    let (_scratch, mut window) = blank("i.json");
    window
        .replace_text(INSTANCE, "\"e\u{301}👩‍👩‍👧日\"")
        .press("Home ArrowRight ArrowRight ArrowRight");
    assert_eq!(window.after_caret(INSTANCE), "日\"");
    window
        .press("Backspace")
        .send([Event::Ime(ImeEvent::Preedit {
            text: "ほん".into(),
            active_range_chars: None,
        })])
        .holds(INSTANCE, "\"e\u{301}日\"");
    window
        .send([Event::Ime(ImeEvent::Commit("本".into()))])
        .holds(INSTANCE, "\"e\u{301}本日\"");
}

#[test]
fn the_mouse_places_the_caret_and_drags_a_selection() {
    let (_scratch, mut window) = example();
    let button = |pos, pressed| Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Default::default(),
    };
    let [from, to] = [14, 20].map(|column| window.point(INSTANCE, 3, column) - vec2(2.0, 0.0));
    window
        .send([
            Event::PointerMoved(from),
            button(from, true),
            Event::PointerMoved(to),
            button(to, false),
        ])
        .write("paid");
    assert_holds(&window.text(INSTANCE), "\"status\": \"paid\",");
}

#[test]
fn find_replace_fold_and_go_to_work() {
    let (_scratch, mut window) = example();
    window
        .press("ctrl+2 ctrl+H")
        .write("SKU")
        .shows("1 of 2")
        .press("Enter")
        .shows("2 of 2")
        .click("Replace with")
        .write("code")
        .click("Replace all");
    assert_eq!(window.text(INSTANCE).matches("\"code\"").count(), 2);
    window
        .press("ctrl+2 ctrl+Z")
        .go(INSTANCE, "5")
        .command("Fold")
        .press("ArrowDown Home");
    assert_eq!(window.after_caret(INSTANCE), "],");
    window.press("ctrl+shift+G").answer("/lines/1/sku");
    assert_eq!(
        window.after_caret(INSTANCE),
        "\"MUG-07\", \"quantity\": 0 }"
    );
    assert_eq!(window.press("F8").after_caret(INSTANCE), "0 }");
    assert_eq!(
        window.press("shift+F8").after_caret(INSTANCE),
        "\"shiped\","
    );
}

#[test]
fn formatting_keeps_comments_and_converting_warns_of_losing_them() {
    let (_scratch, mut window) = blank("i.json");
    let formatted = "{\n  \"b\": 1.50, // why\n  \"a\": [\n    {}\n  ]\n}\n";
    window
        .replace_text(INSTANCE, "{\"b\":1.50, // why\n\"a\":[{ }]}")
        .press("ctrl+shift+I")
        .holds(INSTANCE, formatted);
    window
        .command("Convert")
        .shows("loses its comments")
        .click("Convert")
        .holds(INSTANCE, "b: 1.50\na:\n  - {}\n")
        .is_titled("i.json: valid");
    window
        .press("ctrl+Z")
        .holds(INSTANCE, formatted)
        .is_titled("i.json: valid");
}

#[test]
fn a_schema_completes_keywords_values_and_references() {
    let scratch = Scratch::with(&[
        ("s.json", "{\"$defs\": {\"name\": {}},\n\n}"),
        (
            "s.yaml",
            "$schema: http://json-schema.org/draft-04/schema#\nitems:\n  ",
        ),
    ]);
    let mut window = Window::open(&scratch, "s.json");
    window
        .go(SCHEMA, "2")
        .write("\"pre")
        .shows("prefixItems")
        .press("ctrl+Z ctrl+Z")
        .replace_text(SCHEMA, "{\"$defs\": {\"name\": {}},\n\n}");
    window
        .go(SCHEMA, "2")
        .write("\"typ")
        .press("Enter")
        .write("int")
        .press("Enter")
        .write(", \"$re")
        .press("Tab")
        .write("#/")
        .press("Enter");
    window.holds(
        SCHEMA,
        "{\"$defs\": {\"name\": {}},\n\"type\": \"integer\", \"$ref\": \"#/$defs/name\"\n}",
    );

    let mut window = Window::open(&scratch, "s.yaml");
    window
        .press("ctrl+1 ctrl+End")
        .write("pr")
        .shows("maxProperties")
        .lacks("prefixItems")
        .press("Enter");
    assert_holds(&window.text(SCHEMA), "items:\n  properties:\n    ");
}

#[test]
fn an_unfinished_instance_completes_through_references_and_alternatives() {
    let (_scratch, mut window) = example();
    window
        .replace_text(INSTANCE, "{\"payment\": {\"kind\": \"bank\", ")
        .write("\"")
        .shows("iban");
    assert!(!window.labels().iter().any(|label| label == "last4"));
    window.press("Enter");
    window.holds(INSTANCE, "{\"payment\": {\"kind\": \"bank\", \"iban\": ");
    window
        .replace_text(INSTANCE, "{\"status\": , \"lines\": [")
        .go(INSTANCE, "1:12")
        .press("ctrl+Space")
        .shows("\"shipped\"")
        .press("ArrowDown Enter");
    window.holds(INSTANCE, "{\"status\": \"paid\", \"lines\": [");

    window
        .click("gift-order.yaml, valid")
        .replace_text(INSTANCE, "lines:\n  - sku: a\n    ")
        .write("qu")
        .press("Enter")
        .write("1")
        .press("Enter ctrl+Backspace");
    window
        .write("sta")
        .press("Enter")
        .write("sh")
        .press("Enter")
        .holds(
            INSTANCE,
            "lines:\n  - sku: a\n    quantity: 1\nstatus: shipped",
        );
}

#[test]
fn hover_explains_keywords_values_and_errors() {
    let (_scratch, mut window) = example();
    window
        .hover(SCHEMA, 21, 8)
        .shows("no other keyword evaluated")
        .shows("In 2019-09, 2020-12, openapi-3.1, openapi-3.2.");
    window.hover(INSTANCE, 5, 16).shows("The product's code.");
    window
        .click("Tests")
        .hover(INSTANCE, 3, 16)
        .shows("Did you mean \"shipped\"?");
    window
        .click("gift-order.yaml, valid")
        .hover(INSTANCE, 6, 13)
        .shows("Amount of money")
        .click("money.schema.yaml, schema")
        .hover(SCHEMA, 5, 3)
        .shows("must give a whole number");
}

#[test]
fn definitions_references_and_the_way_back() {
    let (_scratch, mut window) = example();
    window.go(SCHEMA, "12:30").press("F12");
    assert_holds(&window.text(SCHEMA), "Order line");
    assert_holds(
        &window.go(SCHEMA, "8:30").press("F12").text(SCHEMA),
        "Amount of money",
    );
    assert_eq!(
        window.press("shift+F12 Enter").after_caret(SCHEMA),
        "\"$ref\": \"money.schema.yaml\" }"
    );
    assert_eq!(
        window
            .press("alt+ArrowLeft alt+ArrowLeft alt+ArrowLeft alt+ArrowLeft")
            .after_caret(SCHEMA),
        "e.schema.json\" }"
    );
    assert_eq!(
        window.go(INSTANCE, "6:36").press("F12").after_caret(SCHEMA),
        "\"quantity\": { \"type\": \"integer\", \"minimum\": 1 },"
    );
}

#[test]
fn text_that_arrives_in_one_frame_with_a_shortcut_follows_the_focus() {
    let (_scratch, mut window) = blank("i.json");
    let key = |key| Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: Default::default(),
    };
    window.0.input_mut().events.extend([
        key(egui::Key::F1),
        Event::Text("Show trace".to_owned()),
        key(egui::Key::Enter),
    ]);
    window.settle().shows("Next failure");
    assert_eq!([window.text(SCHEMA), window.text(INSTANCE)], ["{}", ""]);
}

fn with_a_slip() -> (Scratch, Window) {
    let scratch = Scratch::with(&[
        (
            "s.json",
            r#"{"properties": {"colour": {"enum": ["green"]}}}"#,
        ),
        (
            "i.json",
            "{\n  \"colour\": \"gren\",\n  \"Note\": 1,\n  \"note\": 2\n}",
        ),
    ]);
    let window = Window::open(&scratch, "s.json i.json");
    (scratch, window)
}

#[test]
fn a_fix_from_before_an_edit_leaves_the_new_text_alone() {
    let (_scratch, mut window) = with_a_slip();
    window
        .go(INSTANCE, "2")
        .press("shift+End")
        .write("zz")
        .shows("Out of date");
    let text = window.text(INSTANCE);
    window
        .click("Change to \"green\"")
        .shows("was edited since")
        .holds(INSTANCE, &text);
}

#[test]
fn the_way_to_the_caret_holds_while_the_text_does_not_parse() {
    let (_scratch, mut window) = with_a_slip();
    window
        .go(INSTANCE, "1:2")
        .write(&"x".repeat(27))
        .lacks("At /");
    window.go(INSTANCE, "2:14").shows("At /colour");
}

#[test]
fn a_pointer_is_taken_in_its_own_case() {
    let (_scratch, mut window) = with_a_slip();
    window
        .press("ctrl+2 ctrl+shift+G")
        .answer("/note")
        .shows("At /note");
}

#[test]
fn what_comes_in_one_frame_is_done_in_its_order() {
    let (_scratch, mut window) = with_a_slip();
    let shortcut = |key| egui::Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: egui::Modifiers::COMMAND | egui::Modifiers::CTRL,
    };
    let text = window.press("ctrl+2").text(INSTANCE);
    window
        .0
        .input_mut()
        .events
        .extend([egui::Event::Text(" ".into()), shortcut(egui::Key::A)]);
    window.settle().holds(INSTANCE, &format!(" {text}"));
    window
        .0
        .input_mut()
        .events
        .extend([shortcut(egui::Key::G), egui::Event::Paste("3".into())]);
    window
        .settle()
        .press("Enter")
        .shows("Ln 3")
        .holds(INSTANCE, &format!(" {text}"));
}
