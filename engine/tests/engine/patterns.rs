//! Look-aheads, back-references and the exact grammar of ECMA-262.

use schemascope_engine::{FormatAssertion, Validator};
use serde_json::json;

fn matches(pattern: &str, text: &str) -> bool {
    let validator = Validator::new(&json!({"pattern": pattern})).unwrap();
    validator.is_valid(&json!(text)).unwrap()
}

#[test]
fn back_references_see_what_ecma_262_shows_them() {
    for (pattern, matching, other) in [
        (r"^(?:(a)|b)*\1$", "ab", "aba"),
        (r"^(?i:(a)\1)$", "aA", "ab"),
        (r"^(é)(?i:\1)$", "éÉ", "Éé"),
        (r"(?<=\1(a))b", "aab", "cab"),
        (r"^(?:(?<x>a)|(?<x>b))\k<x>$", "bb", "b"),
        (r"^(a*)*\1b$", "aab", "aa"),
        (r"^(?=(a+))\1b$", "aab", "b"),
        (r"^(?!(a))\1b$", "b", "ab"),
        (r"^(\w+?)\1$", "abab", "aba"),
        (r"^\1(a)$", "a", "aa"),
        (r"\b(\w+) \1\b", "so so good", "so soon"),
    ] {
        assert!(matches(pattern, matching), "{pattern} on {matching}");
        assert!(!matches(pattern, other), "{pattern} on {other}");
    }
}

#[test]
fn a_back_reference_takes_a_long_text_and_gives_up_on_endless_work() {
    assert!(matches(r"^(a).*\1$", &"a".repeat(2_000_000)));
    assert!(matches(
        r"^(a)(?:b|c)*\1$",
        &format!("a{}a", "bc".repeat(5_000))
    ));
    let endless = Validator::new(&json!({"pattern": r"^(a|a)*\1b"})).unwrap();
    assert!(endless.is_valid(&json!("a".repeat(60))).is_err());
}

#[test]
fn leading_look_aheads_need_no_backtracking() {
    let pattern = r"^(?=[^,;]+$)(?=.*\w)(?!x).+$";
    for (text, wanted) in [
        ("a b", true),
        ("é a", true),
        ("a,b", false),
        ("é;", false),
        ("--", false),
        ("xa", false),
        ("", false),
    ] {
        assert_eq!(matches(pattern, text), wanted, "{text}");
    }
    for letter in ["a", "é"] {
        assert!(!matches(r"^(?=(.+)+b)(.|.)*$", &letter.repeat(5_000)));
    }
}

#[test]
fn the_regex_format_takes_only_exact_names() {
    let options = Validator::options().format_assertion(FormatAssertion::On);
    let validator = options.build(&json!({"format": "regex"})).unwrap();
    let exact = [
        r"\p{Letter}",
        r"\p{Lu}",
        r"\p{Script=Greek}",
        r"\p{scx=Grek}",
        r"\p{gc=digit}",
        r"\p{ASCII}",
        r"\p{White_Space}",
        "(?<a>x)|(?<a>y)",
    ];
    for pattern in exact {
        assert_eq!(validator.is_valid(&json!(pattern)), Ok(true), "{pattern}");
    }
    for pattern in [
        r"\p{Greek}",
        r"\p{letter}",
        r"\p{Script=greek}",
        "(?<a>x)(?<a>y)",
        "(?:(?<a>x)|z)(?<a>y)",
    ] {
        assert_eq!(validator.is_valid(&json!(pattern)), Ok(false), "{pattern}");
    }
    // A schema that has one still compiles, as with any needless escape.
    assert!(matches(r"^\p{Greek}$", "λ"));
}

#[test]
fn look_aheads_that_scan_a_long_text_again_and_again_are_stopped() {
    let long = "a".repeat(300_000);
    assert!(matches(r"(?=.*\d)(?=.*[A-Z]).{8,}", &format!("{long}1A")));
    assert!(matches("^(?:(?!ab).)*$", &long));
    let schema = crate::compile(r"pattern: '(?=.*\d)(?=.*[A-Z]).{8,}'");
    let error = schema.is_valid(&crate::yaml(&long)).unwrap_err();
    assert_eq!(*error.cause(), schemascope_engine::Cause::Limit);
}
