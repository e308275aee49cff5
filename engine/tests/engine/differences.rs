//! What a change to a schema breaks.

use schemascope_engine::diff::{Compatibility, Diff, DiffOptions, Verdict};
use schemascope_engine::{Cancel, Schema};

use super::{assert_holds, compile, try_compile};

fn diff_of(old: &Schema, new: &Schema) -> Diff {
    old.diff(new, &DiffOptions::default(), &Cancel::new())
        .unwrap()
}

fn diff(old: &str, new: &str) -> Diff {
    diff_of(&compile(old), &compile(new))
}

fn in_words(answer: &Compatibility) -> Vec<String> {
    assert!(answer.undecided.is_none(), "{answer:?}");
    answer
        .breaks
        .iter()
        .map(|it| format!("{} {}: {}", it.witness, it.instance_location, it.message))
        .collect()
}

#[test]
fn each_independent_break_has_its_own_sentence_and_place() {
    let old = "properties:\n  status: {enum: [open, paid, lost]}\n  lines: {items: \
        {properties: {n: {type: integer, maximum: 999}}}}\n  note: {}\nadditionalProperties: false";
    let new = "properties:\n  status: {enum: [paid, new]}\n  lines: {items: {properties: \
        {n: {type: integer, maximum: 99}}}}\nadditionalProperties: false";
    let found = diff(old, new);
    let mut backward = in_words(&found.backward);
    backward.sort();
    assert_eq!(
        backward,
        [
            r#"{"lines":[{"n":100}]} /lines/0/n: the maximum fell from 999 to 99"#,
            r#"{"note":"a"} /note: the property "note" is no longer allowed"#,
            r#"{"status":"lost"} /status: "lost" is no longer allowed"#,
            r#"{"status":"open"} /status: "open" is no longer allowed"#,
        ]
    );
    assert_eq!(
        in_words(&found.forward),
        [r#"{"status":"new"} /status: "new" is now allowed"#]
    );
    let fell = found
        .backward
        .breaks
        .iter()
        .find(|it| it.message.contains("fell"))
        .unwrap();
    assert_eq!(
        [&old[fell.old.span.range()], &new[fell.new.span.range()]],
        ["maximum"; 2]
    );
}

#[test]
fn an_alternative_that_goes_is_one_break() {
    let branch = |kind| {
        format!(
            "{{type: object, required: [kind, {kind}], properties: {{kind: {{const: \
             {kind}}}}}, title: {kind}}}"
        )
    };
    let (card, bank) = (branch("card"), branch("bank"));
    let found = diff(
        &format!("oneOf: [{card}, {bank}]"),
        &format!("oneOf: [{card}]"),
    );
    assert_eq!(
        in_words(&found.backward),
        [r#"{"kind":"bank","bank":"a"} : the alternative bank is gone"#]
    );
    assert_eq!(found.forward.verdict, Verdict::Compatible);
}

#[test]
fn a_new_optional_property_breaks_only_undeclared_values() {
    let (old, new) = (
        compile("{required: [id]}"),
        compile("{required: [id], properties: {tags: {type: array, items: {type: string}}}}"),
    );
    let breaks = diff_of(&old, &new).backward.breaks;
    assert!(
        matches!(&breaks[..], [only] if only.is_undeclared),
        "{breaks:?}"
    );
    let mut options = DiffOptions::default();
    options.declared_only = true;
    assert_eq!(
        old.diff(&new, &options, &Cancel::new())
            .unwrap()
            .backward
            .verdict,
        Verdict::Compatible
    );
    let stricter = compile("{required: [id, tags]}");
    assert_eq!(
        old.diff(&stricter, &options, &Cancel::new())
            .unwrap()
            .backward
            .verdict,
        Verdict::Breaking
    );
}

#[test]
fn what_sampling_would_miss_is_found() {
    for (old, new, witness) in [
        (
            "{type: integer}",
            "{type: integer, not: {const: 7340033}}",
            "7340033",
        ),
        (
            "{type: string, pattern: '^[a-z]{8}$'}",
            "{type: string, not: {pattern: '^zyxwvuts$'}}",
            r#""zyxwvuts""#,
        ),
        (
            "{type: integer, multipleOf: 1009, minimum: 1}",
            "{not: {multipleOf: 1013}}",
            "1022117",
        ),
        (
            "{type: number, exclusiveMinimum: 0.1, maximum: 0.10001}",
            "{not: {multipleOf: 0.00001}}",
            "0.10001",
        ),
        (
            "{type: array, contains: {const: 1}, minContains: 2, items: {const: 1}}",
            "{maxItems: 2}",
            "[1,1,1]",
        ),
    ] {
        assert_eq!(
            diff(old, new).backward.breaks[0].witness.to_string(),
            witness
        );
    }
}

#[test]
fn what_is_written_differently_is_proved_the_same() {
    let tree = "{type: object, properties: {next: {$ref: '#'}, n: {type: integer, minimum: 1}}}";
    let unrolled = "{$ref: '#/$defs/a', $defs: {a: {type: object, properties: {next: \
        {$ref: '#/$defs/b'}, n: {type: integer, exclusiveMinimum: 0}}}, b: {allOf: \
        [{$ref: '#/$defs/a'}, {type: object}]}}}";
    for (one, other) in [
        (tree, unrolled),
        (r"{pattern: '^(a|b)*$'}", r"{pattern: '^(b*a*)*$'}"),
        (
            r"{pattern: '^(?!x)\w+$'}",
            r"{pattern: '^[0-9A-Z_a-wyz]\w*$'}",
        ),
        (
            "{type: integer, minimum: 1, maximum: 3}",
            "{enum: [1, 2, 3]}",
        ),
        (
            "{multipleOf: 6}",
            "{allOf: [{multipleOf: 2}, {multipleOf: 3}]}",
        ),
        (
            "{type: array, items: {type: boolean}, uniqueItems: true}",
            "{type: array, items: {type: boolean}, uniqueItems: true, maxItems: 2}",
        ),
        (
            "{allOf: [{properties: {a: true}}], unevaluatedProperties: false}",
            "{propertyNames: {const: a}}",
        ),
        (
            "{if: {required: [a]}, then: {required: [b]}}",
            "{dependentRequired: {a: [b]}}",
        ),
    ] {
        let found = diff(one, other);
        assert_eq!(
            [found.backward.verdict, found.forward.verdict],
            [Verdict::Compatible; 2],
            "{one} {found:?}"
        );
    }
}

#[test]
fn dialects_and_dynamic_scopes_are_respected() {
    let old = try_compile("draft-04", "{type: integer}").unwrap();
    let found = diff_of(&old, &compile("{type: integer}"));
    assert_eq!(found.backward.verdict, Verdict::Compatible);
    assert_eq!(found.forward.breaks[0].witness.to_string(), "1.0");

    let lists = |least: u8| {
        format!(
            "{{properties: {{a: {{$ref: strings}}, b: {{$ref: numbers}}}}, $defs: {{\
         list: {{$id: list, items: {{$dynamicRef: '#item'}}, $defs: {{d: \
         {{$dynamicAnchor: item}}}}}},\
         strings: {{$id: strings, $ref: list, $defs: {{d: {{$dynamicAnchor: item, type: \
         string}}}}}},\
         numbers: {{$id: numbers, $ref: list, $defs: {{d: {{$dynamicAnchor: item, type: \
         integer, minimum: {least}}}}}}}}}}}"
        )
    };
    assert_eq!(
        in_words(&diff(&lists(1), &lists(2)).backward),
        [r#"{"b":[1]} /b/0: the minimum rose from 1 to 2"#]
    );
}

#[test]
fn what_is_opaque_is_unknown_unless_it_is_equal_or_a_value_settles_it() {
    let verdicts = |old, new| {
        let [old, new] = [old, new].map(|text| try_compile("draft-07", text).unwrap());
        diff_of(&old, &new)
    };
    assert_eq!(
        verdicts("{format: uri, maxLength: 50}", "{format: uri}")
            .backward
            .verdict,
        Verdict::Compatible
    );
    let found = verdicts("{format: uri}", "{format: uri-reference}");
    assert_eq!(
        [found.backward.verdict, found.forward.verdict],
        [Verdict::Unknown, Verdict::Breaking]
    );
    assert_holds(
        &found.backward.undecided.unwrap().reason,
        "format \"uri-reference\"",
    );
    let twice = verdicts(r"{pattern: '^(a+)\1$'}", r"{pattern: '^(aa)+$'}");
    assert_eq!(twice.forward.verdict, Verdict::Unknown);
}

#[test]
fn a_cancelled_comparison_has_no_answer() {
    let cancel = Cancel::new();
    cancel.cancel();
    assert!(
        compile("{}")
            .diff(&compile("{maximum: 1}"), &DiffOptions::default(), &cancel)
            .is_err()
    );
}

#[test]
fn each_witness_shows_its_own_break_alone() {
    let with = |quantity: &str, sku: &str, required: &str| {
        format!(
            r#"{{"type": "object", "required": ["n", "sku"{required}], "properties": {{
                "n": {{"type": "integer"{quantity}}}, "sku": {{"type": "string"{sku}}},
                "id": {{}}}}}}"#
        )
    };
    let edits = [r#", "minimum": 1"#, r#", "minLength": 2"#, r#", "id""#];
    let compiled = |edits: [&str; 3]| {
        let text = with(edits[0], edits[1], edits[2]);
        schemascope_engine::Validator::new(&text)
            .unwrap()
            .schema()
            .clone()
    };
    let diff = compiled([""; 3]).diff(&compiled(edits), &Default::default(), &Default::default());
    let breaks = diff.unwrap().backward.breaks;
    assert_eq!(breaks.len(), 3);
    for found in breaks {
        let witness = found.witness.to_document().unwrap();
        let mut edits_that_refuse = 0;
        for index in 0..edits.len() {
            let mut one = [""; 3];
            one[index] = edits[index];
            edits_that_refuse += usize::from(!compiled(one).is_valid(&witness).unwrap());
        }
        assert_eq!(edits_that_refuse, 1, "{}: {}", found.message, found.witness);
    }
}

#[test]
fn names_may_be_judged_by_the_schema_around_them() {
    let found = diff(
        "{propertyNames: {$ref: '#'}}",
        "{propertyNames: {$ref: '#'}, maxLength: 3}",
    );
    assert_eq!(found.backward.verdict, Verdict::Breaking);
    assert_eq!(found.forward.verdict, Verdict::Compatible);
}

#[test]
fn equal_numbers_are_equal_however_they_are_spelled() {
    for (one, other) in [
        ("0", "0e5000"),
        ("-0.0", "0"),
        ("12e5000", "0.120E+5002"),
        ("100", "1e2"),
    ] {
        let compile = |text: String| {
            let document = schemascope_engine::Document::parse_json(text).unwrap();
            super::engine("2020-12")
                .compile_document(super::URI, document)
                .unwrap()
        };
        let old = compile(format!(r#"{{"const": {one}}}"#));
        let new = compile(format!(r#"{{"not": {{"const": {other}}}}}"#));
        assert_eq!(
            diff_of(&old, &new).backward.verdict,
            Verdict::Breaking,
            "{one}"
        );
    }

    // `[1, 1.0]` passes the old one alone.
    let pair = "items: [{type: integer}, {not: {type: integer}}], maxItems: 2";
    let old = try_compile("draft-04", &format!("{{{pair}}}")).unwrap();
    let new = try_compile("draft-04", &format!("{{{pair}, uniqueItems: true}}")).unwrap();
    assert_ne!(diff_of(&old, &new).backward.verdict, Verdict::Compatible);
}

#[test]
fn dynamic_scopes_are_told_apart_only_as_far_as_they_matter_and_up_to_a_limit() {
    // Resources that all lead to each other, each with an anchor that `last` also declares.
    let web = |used: usize| {
        let (mut resources, mut anchors, mut uses) = (String::new(), String::new(), String::new());
        let ways: String = (0..16)
            .map(|to| format!("p{to}: {{$ref: r{to}}}, "))
            .collect();
        for own in 0..16 {
            resources += &format!(
                "r{own}: {{$id: r{own}, $dynamicAnchor: a{own}, properties: {{{ways} z: \
                 {{$ref: last}}}}}}, "
            );
            anchors += &format!("a{own}: {{$dynamicAnchor: a{own}, type: string}}, ");
            if own < used {
                uses += &format!("u{own}: {{$dynamicRef: '#a{own}'}}, ");
            }
        }
        format!(
            "{{$id: 'https://example.com/web', $ref: r0, $defs: {{{resources} last: {{$id: last, \
             properties: {{{uses}}}, $defs: {{{anchors}}}}}}}}}"
        )
    };
    assert_eq!(diff(&web(3), &web(3)).backward.verdict, Verdict::Compatible);
    assert_eq!(diff(&web(2), &web(3)).backward.verdict, Verdict::Breaking);
    let undecided = diff(&web(15), &web(16)).backward.undecided.unwrap();
    assert_holds(undecided.reason, "too many ways");
}
