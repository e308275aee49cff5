//! Lessons of one's own, exercises, and keywords in scripts.

use egui::accesskit::Role;
use egui_kittest::kittest::Queryable;

use super::{INSTANCE, SCHEMA, Window, example};
use crate::{Scratch, assert_holds};

impl Window {
    /// Types into the field of a form that has this label.
    fn fill(&mut self, label: &str, text: &str) -> &mut Self {
        let fields = [Role::TextInput, Role::MultilineTextInput];
        fields
            .into_iter()
            .find_map(|role| self.0.query_by_role_and_label(role, label))
            .unwrap()
            .focus();
        self.settle().press("ctrl+A").write(text)
    }
}

#[test]
fn a_course_is_made_and_then_opened_by_someone_else() {
    let teacher = Scratch::with(&[
        ("s.schema.json", r#"{"$ref": "lib/small.json"}"#),
        ("lib/small.json", r#"{"maximum": 9}"#),
        ("s/ten.json", "10"),
        (
            "s.test.json",
            r#"{"target": "s.schema.json", "tests": [{"valid": false, "data": 10}]}"#,
        ),
    ]);
    let mut window = Window::open(&teacher, ".");
    window
        .is_titled("ten.json: invalid")
        .command("Make a lesson");
    window
        .fill("Title", "Bounds")
        .fill("Something to try", "Make it 9")
        .fill("Course", "Numbers");
    window
        .click("Add to the course…")
        .shows("Path of the course")
        .press("Enter")
        .shows("Saved numbers.course.yaml");
    window
        .command("Make a lesson")
        .fill("Title", "Your turn")
        .click("An exercise")
        .fill("Task", "Refuse 10");
    window
        .fill("Hints, one on each line", "Look in lib")
        .fill("The schema that students start from", "false");
    window
        .click("Add to the course…")
        .shows("every test passes before the student starts");
    window
        .fill("The schema that students start from", "{")
        .click("Add to the course…")
        .shows("the schema to start from cannot be read");
    window
        .fill("The schema that students start from", "{}")
        .click("Add to the course…")
        .shows("Path of the course")
        .press("Enter");
    window.wait_until("the second lesson", |_| {
        teacher.read("numbers.course.yaml").contains("Refuse 10")
    });
    teacher.run("test numbers.course.yaml").exits(0);

    let handout = teacher.read("numbers.course.yaml");
    let student = Scratch::with(&[("handout.yaml", &handout)]);
    let mut window = Window::open(&student, "handout.yaml");
    window
        .shows("1 of 2")
        .shows("Make it 9")
        .is_titled("ten.json: invalid");
    window
        .click("Next lesson")
        .shows("Refuse 10")
        .shows("0 of 1 tests pass")
        .lacks("Look in lib");
    window
        .click("Hint")
        .shows("Look in lib")
        .replace_text(SCHEMA, r#"{"maximum": 5}"#)
        .shows("Done: all 1 tests pass");
    window
        .press("ctrl+S")
        .click("Solution")
        .shows(r#"+ {"$ref": "lib/small.json"}"#);
    window.0.state_mut().shut_down();
    assert_eq!(student.read("handout.yaml"), handout);
    assert_eq!(student.path("").read_dir().unwrap().count(), 1);

    Window::open(&student, "")
        .shows("2 of 2")
        .holds(SCHEMA, r#"{"maximum": 5}"#)
        .click("Previous lesson")
        .click("Lessons")
        .click("Your turn · done")
        .click("Reset")
        .click("Reset the lesson")
        .holds(SCHEMA, "{}\n")
        .click("Lessons")
        .shows("Your turn")
        .lacks("· done");
}

#[test]
fn a_damaged_course_says_where() {
    let damaged = crate::lessons::SAMPLE.replace("small.test.json", "../escape.json");
    let scratch = Scratch::with(&[("c.yaml", &damaged)]);
    Window::open(&scratch, "c.yaml")
        .shows("c.yaml, line 21")
        .shows("not a plain path");
    assert!(!scratch.home().join("data/courses").exists());
}

#[test]
fn a_keyword_is_written_in_the_window_and_takes_effect_as_it_is_typed() {
    let scratch = Scratch::with(&[
        ("s.schema.json", r#"{"begins": "A"}"#),
        ("s/i.json", r#""B""#),
    ]);
    let mut window = Window::open(&scratch, ".");
    window
        .is_titled("i.json: valid")
        .command("New keyword")
        .answer("begins");
    window
        .is_titled("i.json: invalid")
        .shows(r#""B" does not start with "A""#)
        .shows("begins.rhai, script");
    assert_holds(&scratch.read("schemascope.json"), "keywords/begins.rhai");
    window
        .click("Trace")
        .shows("begins: ")
        .click("Coverage")
        .shows("/begins never passed");
    window
        .replace_text(SCHEMA, "fn validate(value, instance) {")
        .shows("Error in begins.rhai");
    window
        .replace_text(SCHEMA, "fn validate(value, instance) { true }")
        .is_titled("i.json: valid")
        .press("ctrl+S");
    window.click("Problems").shows("No problems");
    scratch.replace_by_rename(
        "keywords/begins.rhai",
        "fn validate(value, instance) { false }",
    );
    window.is_titled("i.json: invalid");
    window
        .click("s.schema.json")
        .replace_text(SCHEMA, r#"{"begi"}"#)
        .go(SCHEMA, "1:7")
        .press("ctrl+Space")
        .shows("begins");
}

#[test]
fn the_first_course_starts_with_an_exercise() {
    let (_scratch, mut window) = example();
    window
        .command("Lesson: Types")
        .shows("3 of 6 tests pass")
        .holds(INSTANCE, "4.5\n");
    window
        .click("Solution")
        .click("Apply")
        .shows("Done: all 6 tests pass");
}
