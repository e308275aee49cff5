//! Formats, and patterns with ECMA-262's meaning.

use schemascope_engine::{FormatAssertion, Json};

use crate::{URI, assert_holds, check, compile, engine, try_compile, yaml};

/// A format, the first draft that has it, a valid string and an invalid one.
const FORMATS: &[(&str, usize, &str, &str)] = &[
    (
        "date-time",
        0,
        "1998-12-31T15:59:60-08:00",
        "1998-12-31T23:58:60Z",
    ),
    ("email", 0, "\"a b\"@[IPv6:::1]", "a..b@example.com"),
    ("hostname", 0, "a-b.example", "a_b.example"),
    ("ipv4", 0, "192.0.2.1", "192.0.2.01"),
    ("ipv6", 0, "::ffff:192.0.2.1", "fe80::1%eth0"),
    ("uri", 0, "urn:a:b", "/relative"),
    ("uri-reference", 1, "../a?b#c", "a b"),
    ("uri-template", 1, "/a{?b,c*}", "/a{b"),
    ("json-pointer", 1, "/a~1b", "/a~2"),
    ("date", 2, "2000-02-29", "1900-02-29"),
    ("time", 2, "08:30:06.28z", "08:30:06"),
    ("idn-email", 2, "δοκιμή@例え.jp", "δοκιμή"),
    ("idn-hostname", 2, "bücher.example", "a·b.example"),
    ("iri", 2, "https://例え.jp/パス", "パス"),
    ("iri-reference", 2, "パス#ü", "\\\\share"),
    ("relative-json-pointer", 2, "10/a", "01/a"),
    ("regex", 2, "(?<year>\\d{4})\\k<year>", "(?P<year>x)"),
    ("duration", 3, "P1Y2MT3S", "P1Y2D"),
    (
        "uuid",
        3,
        "123E4567-e89b-12d3-a456-426614174000",
        "123e4567e89b12d3a456426614174000",
    ),
];

#[test]
fn each_format_is_checked_only_in_the_drafts_that_define_it() {
    for (index, draft) in ["draft-04", "draft-06", "draft-07", "2019-09", "2020-12"]
        .into_iter()
        .enumerate()
    {
        let mut engine = engine(draft);
        engine.options_mut().format_assertion = FormatAssertion::On;
        for &(format, since, valid, invalid) in FORMATS {
            let (schema, [valid, invalid]) = (
                engine
                    .compile_document(URI, yaml(&format!("format: {format}")))
                    .unwrap(),
                [valid, invalid].map(|it| Json::from(it).to_string()),
            );
            if index >= since {
                check(&schema, &valid, &invalid)
            } else {
                check(&schema, &invalid, "")
            }
        }
    }
}

#[test]
fn custom_formats_are_added_and_removed_for_one_dialect_and_its_heirs() {
    let mut engine = engine("2020-12");
    engine.options_mut().format_assertion = FormatAssertion::On;
    engine.add_format("2020-12", "even", |value| {
        value
            .as_number()
            .is_none_or(|number| number.is_multiple_of(2.into()))
    });
    engine.remove_format("2020-12", "date");
    let in_dialect = |dialect: &str| {
        let mut engine = engine.clone();
        engine.options_mut().default_dialect = dialect.to_owned();
        engine
            .compile_document(URI, yaml("allOf: [{format: even}, {format: date}]"))
            .unwrap()
    };
    check(&in_dialect("2020-12"), "2, x", "3");
    check(&in_dialect("openapi-3.1"), "2, x", "3");
    check(&in_dialect("2019-09"), "3", "x");
}

#[test]
fn the_format_assertion_vocabulary_asserts_whatever_the_switch_says() {
    let mut engine = engine("https://example.com/asserting");
    engine.options_mut().format_assertion = FormatAssertion::Off;
    let meta = "{$schema: 'https://json-schema.org/draft/2020-12/schema', $vocabulary: \
         {'https://json-schema.org/draft/2020-12/vocab/format-assertion': true}}";
    engine
        .register_at("https://example.com/asserting", yaml(meta))
        .unwrap();
    check(
        &engine.compile_document(URI, yaml("format: date")).unwrap(),
        "2030-01-01",
        "x",
    );
    assert_holds(
        engine
            .compile_document(URI, yaml("format: colour"))
            .unwrap_err(),
        "\"colour\" is unknown",
    );
}

#[test]
fn patterns_mean_what_they_mean_in_ecma_262() {
    for (pattern, matching, other) in [
        (r"^\d\w\s$", "1_\u{FEFF}", "١a "),
        (r"^a.b$", "aéb", "a\u{2028}b"),
        (r"^.$", "😀", "ab"),
        (r"^\ud83d\ude00\u{1F600}$", "😀😀", "😀"),
        (r"\bé", "aé", " é"),
        (r"^\cJ\x41\0$", "\nA\0", "JA0"),
        (r"^\p{Lu}\P{L}$", "É1", "é1"),
        (r"^[^]+[]?$", "\n", ""),
        (r"^(?!-)[a-z-]+(?<!-)$", "a-b", "a-"),
        (r"^(a)?(b|c)\1\2$", "bb", "abb"),
        (r"^(?<q>['x]).*\k<q>$", "'a'", "'ax"),
        (r"^(?i:ab)c$", "ABc", "ABC"),
        (r"^a\-b\_\&\ $", "a-b_& ", "ab"),
        (r"^[\w-.]+$", "a-b.c", "a/b"),
        (r"^{{a}}]$", "{{a}}]", "a"),
        (r"^[a&&b[]$", "[", "c"),
        (r"^a{,2}\8$", "a{,2}8", "aa8"),
        (r"^[a-z]*z$", "azz", "aza"),
        (r"(x|yy)\d{2,}$", "ayy123", "y12"),
        (r"^\p{L}\-$", "é-", "p{L}-"),
    ] {
        let [pattern, matching, other] =
            [pattern, matching, other].map(|text| Json::from(text).to_string());
        check(&compile(&format!("pattern: {pattern}")), &matching, &other);
    }
}

#[test]
fn a_pattern_that_is_not_ecma_262_is_refused_with_the_reason() {
    for (pattern, reason) in [
        ("(a", "not closed"),
        ("[b-a]", "out of order"),
        ("*a", "nothing to repeat"),
        ("(?i)a", "(?i:…)"),
        (r"\p{Nope}", "no Unicode property"),
    ] {
        assert_holds(
            try_compile("2020-12", &format!("pattern: '{pattern}'")).unwrap_err(),
            reason,
        );
    }
}
