//! Each panel, driven as a user would.

#[path = "../../../examples/custom_keyword/sorted.rs"]
mod sorted;

use super::{INSTANCE, SCHEMA, Window, example};
use crate::{Scratch, assert_holds};

#[test]
fn annotations_are_browsed_searched_and_shown_when_dropped() {
    let (_scratch, mut window) = example();
    window
        .click("Annotations")
        .shows("dropped, because at /status")
        .click("Show dropped")
        .shows("An invalid instance has no annotations");
    window
        .click("gift-order.yaml, valid")
        .shows("/payment/holder deprecated")
        .shows("/lines/0/price read-only");
    window
        .click("By keyword")
        .click("Search")
        .write("euros")
        .lacks("Order line")
        .click("/lines/0/price \"In euros");
    assert_eq!(
        [window.after_caret(SCHEMA), window.after_caret(INSTANCE)],
        ["description: In euros, to the cent.", "19.99"]
    );
}

#[test]
fn coverage_finds_an_untested_keyword_which_a_kept_test_then_reaches() {
    let (scratch, mut window) = example();
    window
        .click("Coverage")
        .shows("from 3 instance files and 4 tests")
        .click("/properties/coupon/maxLength never evaluated");
    assert_eq!(window.after_caret(SCHEMA), "\"maxLength\": 12 },");
    window
        .press("ctrl+N")
        .replace_text(INSTANCE, r#"{"coupon": "far too long a code"}"#)
        .shows("/properties/coupon/maxLength never passed");
    window
        .press("ctrl+K")
        .click("Tests")
        .shows("order.test.json 5 of 5 pass");
    assert_holds(
        &window.text(INSTANCE),
        r#""valid": false, "data": {"coupon":"far too long a code"} }"#,
    );
    window
        .click("Coverage")
        .click("Unfold /properties/coupon/maxLength")
        .shows("failed on test \"untitled.json");
    window
        .click("Count: ")
        .click("This instance")
        .shows("from test \"untitled.json")
        .click("Export")
        .click("LCOV…")
        .answer(scratch.path("lcov.info").to_str().unwrap());
    assert_holds(&scratch.read("lcov.info"), "order.schema.json");
}

#[test]
fn a_failing_test_leads_to_its_case_and_a_first_test_starts_a_file() {
    let (_scratch, mut window) = example();
    window
        .replace_text(SCHEMA, "true")
        .click("Tests")
        .shows("2 of 4 pass")
        .click("not an object: expected invalid, but it is valid");
    assert!(
        window
            .after_caret(INSTANCE)
            .starts_with("\"not an object\"")
    );

    let scratch = Scratch::with(&[("s.json", "{}"), ("i.json", "1")]);
    Window::open(&scratch, "s.json i.json")
        .click("Tests")
        .click("Keep this instance as a test")
        .shows("s.test.json 1 of 1 pass")
        .press("ctrl+2 ctrl+S Enter");
    scratch.run("test s.test.json").exits(0);
}

#[test]
fn the_bundle_is_live_checked_copied_and_saved() {
    let (scratch, mut window) = example();
    window
        .click("Bundle")
        .shows("All 7 instances and tests get the same results from the bundle alone")
        .shows("money.schema.yaml from disk");
    window.go(SCHEMA, "3:18").write("s");
    assert_holds(&window.copied_by("Copy"), "\"title\": \"Orders\"");
    window
        .click("Name by UUID")
        .click("Always include the dialect")
        .click("Save…")
        .answer(scratch.path("b.json").to_str().unwrap())
        .shows("Saved b.json");
    assert_eq!(
        (
            scratch.read("b.json").matches("$schema").count(),
            scratch.read("b.json").contains("\"line.schema.json\": {")
        ),
        (3, false)
    );
    window
        .click("External")
        .click("Leave out money.schema.yaml")
        .lacks("money.schema.yaml from")
        .shows("same results");
}

#[test]
fn a_lesson_shows_how_dialects_differ_and_why() {
    let (_scratch, mut window) = example();
    window
        .click("Lessons")
        .click("$ref and its siblings")
        .shows("draft-07: valid")
        .shows("2019-09: invalid")
        .shows("replaces the whole object, so the maxLength");
    window.click("/properties/code/maxLength: ignored, ignored, ignored, failed, failed");
    assert_eq!(
        [window.after_caret(SCHEMA), window.after_caret(INSTANCE)],
        ["\"maxLength\": 3", "\"ABCDEF\""]
    );
    window
        .click("2020-12: invalid")
        .is_titled("instance.json: invalid")
        .replace_text(INSTANCE, r#"{"code": "AB"}"#)
        .shows("2019-09: valid");
    window
        .click("Reset")
        .click("Reset the lesson")
        .shows("2019-09: invalid")
        .click("Next lesson")
        .shows("draft-06: error")
        .press("ctrl+Equals");
    assert!(window.0.ctx.zoom_factor() > 1.05);
}

#[test]
fn problems_are_found_across_the_workspace() {
    let scratch = Scratch::with(&[
        ("a.schema.json", "{}"),
        ("b.schema.json", "{\n  \"type\": \"strng\"\n}"),
        ("c.schema.json", r#"{"$ref": "absent.json"}"#),
        ("a.json", "1"),
        ("z.yaml", "a: [1"),
    ]);
    let mut window = Window::open(&scratch, ".");
    window
        .click("Problems")
        .shows("cannot read absent.json")
        .shows("z.yaml")
        .click("Did you mean \"string\"?");
    assert_eq!(window.after_caret(SCHEMA), "\"strng\"");
    window.replace_text(SCHEMA, "{}").lacks("strng");
}

#[test]
fn a_custom_keyword_shows_in_every_panel() {
    let files = [
        (
            "laps.schema.json",
            include_str!("../../../examples/custom_keyword/laps.schema.json"),
        ),
        (
            "laps.json",
            include_str!("../../../examples/custom_keyword/laps.json"),
        ),
    ];
    let scratch = Scratch::with(&files);
    let mut window = Window::on(sorted::engine().unwrap(), &scratch, ".");
    window
        .shows("61.7 must not come after 62.1")
        .click("Annotations")
        .shows("sorted true")
        .click("Coverage")
        .shows("/properties/race/sorted never passed");
    window
        .click("Bundle")
        .shows("same result from the bundle alone")
        .click("Dialects")
        .shows("/properties/race/sorted: unknown");
    window
        .press("ctrl+K")
        .shows("61.7 must not come after 62.1")
        .replace_text(SCHEMA, &files[0].1.replace("true", "1"));
    window
        .click("Problems")
        .shows("1 is a number, not a boolean");
}
