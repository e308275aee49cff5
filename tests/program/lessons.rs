//! `test` on lessons and courses.

use crate::{Scratch, assert_holds};

pub const SAMPLE: &str = include_str!("../samples/course-1.yaml");

#[test]
fn every_built_in_lesson_is_right() {
    let scratch = Scratch::with(&[
        (
            "first.yaml",
            include_str!("../../assets/courses/first.course.yaml"),
        ),
        (
            "dialects.yaml",
            include_str!("../../assets/courses/dialects.course.yaml"),
        ),
    ]);
    let printed = scratch.run("test .").exits(0).out;
    assert_holds(&printed, "first.yaml: 36 of 36 passed");
    assert_holds(&printed, "dialects.yaml: 31 of 31 passed");
}

#[test]
fn what_is_untrue_in_a_course_fails_its_test() {
    let scratch = Scratch::with(&[("c.yaml", SAMPLE)]);
    assert_holds(&scratch.run("test c.yaml").exits(0).out, "5 of 5 passed");
    for (from, to, said) in [
        (
            "[draft-04]",
            "[draft-07]",
            "c.yaml:5:11: failed: bounds: claim 1: expected valid (draft-07)",
        ),
        ("[draft-04]", "[draft-4]", "draft-4 is not a dialect"),
        (r#"from: "2""#, r#"from: "3""#, "0 times"),
        (
            r#""maximum": 9"#,
            r#""maximum": 8"#,
            "expected valid, but it is invalid",
        ),
        (
            r#""{}""#,
            r#"'{"maximum": 9}'"#,
            "every test passes before the student starts",
        ),
    ] {
        scratch.write("c.yaml", SAMPLE.replace(from, to));
        assert_holds(&scratch.run("test c.yaml").exits(1).out, said);
    }
}

#[test]
fn a_course_cannot_name_a_file_outside_its_folder() {
    let scratch = Scratch::with(&[]);
    for name in [
        "../x",
        "/x",
        "a/../../x",
        r"..\x",
        "C:x",
        "a//b",
        "NUL.json",
        ".git/config",
        "a.",
    ] {
        scratch.write(
            "c.yaml",
            SAMPLE.replace("small.test.json", &format!("'{name}'")),
        );
        assert_holds(
            &scratch.run("test c.yaml").exits(2).err,
            "is not a plain path",
        );
    }
    for (from, to, said) in [
        ("name: small", "name: ..", "cannot be the name of a folder"),
        ("name: small", "name: BOUNDS", "is called BOUNDS too"),
        ("version: 1", "version: 2", "a later release wrote this"),
        ("hints:", "hint:", "unknown field `hint`"),
        (
            "        schema.json: '{\"maximum",
            "        ../other.json: '{\"maximum",
            "is not among its files",
        ),
    ] {
        scratch.write("c.yaml", SAMPLE.replace(from, to));
        assert_holds(&scratch.run("test c.yaml").exits(2).err, said);
    }
}

#[test]
fn an_answer_is_marked_by_the_tests_of_the_course() {
    let scratch = Scratch::with(&[
        ("c.yaml", SAMPLE),
        ("right.json", r#"{"exclusiveMaximum": 10}"#),
        ("copy/small/schema.json", r#"{"maximum": 10}"#),
        (
            "copy/small/small.test.json",
            r#"{"target": "schema.json", "tests": []}"#,
        ),
    ]);
    assert_holds(
        &scratch.run("test c.yaml --answer right.json").exits(0).out,
        "2 of 2 passed",
    );
    for answer in [
        "copy",
        "copy/small",
        "copy/small/schema.json --lesson small",
    ] {
        assert_holds(
            &scratch
                .run(&format!("test c.yaml --answer {answer}"))
                .exits(1)
                .out,
            "1 of 2 passed",
        );
    }
    scratch
        .run("test c.yaml --answer right.json --lesson bounds")
        .exits(2);
    scratch.run("test c.yaml --answer gone.json").exits(2);
    assert_holds(
        &scratch.run("test c.yaml --answer copy").err,
        "small: 1 of 2",
    );
    scratch.write("broken.json", "{");
    assert_holds(
        &scratch.run("test c.yaml --answer broken.json").exits(2).err,
        "broken.json:1:1",
    );
}
