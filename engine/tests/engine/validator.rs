//! The short way in.

use schemascope_engine::{Cause, Document, FormatAssertion, Json, OutputFormat, Validator, uri};
use serde_json::{Value, json};

use crate::{assert_holds, folder};

#[test]
fn values_texts_and_documents_get_the_same_verdicts() {
    let validator = Validator::new(r#"{"required": ["a"]}"#).unwrap();
    for (text, wanted) in [(r#"{"a": 1}"#, true), (r#"{"a\"": 1}"#, false)] {
        let value: Value = serde_json::from_str(text).unwrap();
        assert_eq!(validator.is_valid(text), Ok(wanted));
        assert_eq!(validator.is_valid(&value), Ok(wanted));
        assert_eq!(
            validator.is_valid(&Document::parse_yaml(text).unwrap()),
            Ok(wanted)
        );
        assert_eq!(validator.validate(&value).is_ok(), wanted);
    }
}

#[test]
fn a_value_becomes_the_document_that_its_text_would() {
    let value = json!({
        "": [[], {}, null, true, false, 0, -99_999_999, 100_000_000, u64::MAX, 1.5e300],
        "a\"b\n": ["é", "\u{85}", "a name that is longer than one block", "\\"],
    });
    let (converted, parsed) = (
        Document::try_from(&value).unwrap(),
        Json::from(&value).to_document().unwrap(),
    );
    assert_eq!(converted.text(), parsed.text());
    let mut pairs = vec![(converted.root(), parsed.root())];
    while let Some((left, right)) = pairs.pop() {
        assert_eq!(
            (left, left.span_with_name(), left.pointer()),
            (right, right.span_with_name(), right.pointer())
        );
        pairs.extend(left.children().zip(right.children()));
    }
}

#[test]
fn a_value_that_nests_too_deeply_has_no_verdict() {
    let nested = |depth| (0..depth).fold(Value::Null, |inner, _| Value::Array(vec![inner]));
    let validator = Validator::new("true").unwrap();
    assert_eq!(validator.is_valid(&nested(1024)), Ok(true));
    assert_eq!(
        validator.is_valid(&nested(1025)).unwrap_err().cause(),
        &Cause::Limit
    );
}

#[test]
fn errors_know_their_paths_and_their_causes() {
    let schema = r##"{
        "$id": "https://example.com/order",
        "properties": {"a/b": {"$ref": "#/$defs/size"}},
        "additionalProperties": false,
        "$defs": {"size": {"anyOf": [{"type": "string"}, {"minimum": 1}]}}
    }"##;
    let validator = Validator::new(schema).unwrap();
    let errors = validator.validate(r#"{"a/b": 0, "c": 1}"#).unwrap_err();
    assert_eq!(
        errors.to_string(),
        "/a~1b: 0 matches neither alternative\n/c: the property \"c\" is not allowed"
    );
    let all: Vec<_> = errors.into_iter().collect();
    assert_eq!(all[0].schema_path(), "/properties/a~1b/$ref/anyOf");
    assert_eq!(
        all[0].schema_location(),
        "https://example.com/order#/$defs/size/anyOf"
    );
    assert_eq!(all[1].keyword().unwrap().name(), "additionalProperties");
    assert_eq!(all[1].instance().span().start, 16);
    let causes = all[0].causes();
    assert_eq!(causes.len(), 2);
    assert_eq!(
        causes[1].schema_path(),
        "/properties/a~1b/$ref/anyOf/1/minimum"
    );
    let boxed: Box<dyn std::error::Error + Send + Sync> = Box::new(causes[1].clone());
    assert_eq!(boxed.to_string(), "0 is less than the minimum of 1");
}

#[test]
fn what_cannot_be_judged_is_never_valid() {
    let anything = Validator::new("true").unwrap();
    for text in ["{", "[1,]", "1 // one"] {
        let errors = anything.validate(text).unwrap_err();
        assert_eq!(
            errors.no_verdict().unwrap().cause(),
            &Cause::Syntax,
            "{text}"
        );
    }
    let looping = Validator::new(&json!({"$ref": "#"})).unwrap();
    assert_holds(looping.validate("1").unwrap_err(), "there is no verdict");
}

#[test]
fn nothing_is_read_unless_it_is_asked_for() {
    let folder = folder(&[("even.json", r#"{"multipleOf": 2}"#)]);
    let relative = json!({"$ref": "even.json"});
    assert_holds(Validator::new(&relative).unwrap_err(), "`base_uri`");
    let absolute = json!({"$ref": uri::from_path(folder.path().join("even.json"))});
    assert_eq!(
        Validator::new(&absolute).unwrap_err().cause(),
        &Cause::Reference
    );

    let beside = Validator::options().base_uri(&uri::from_path(folder.path().join("main.json")));
    assert_holds(beside.build(&relative).unwrap_err(), "`allow_files`");
    assert_eq!(
        beside.allow_files().build(&relative).unwrap().is_valid("3"),
        Ok(false)
    );

    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let web = json!({"$ref": format!("http://{}/even.json", listener.local_addr().unwrap())});
    assert_holds(Validator::new(&web).unwrap_err(), "`allow_downloads`");
    assert!(listener.accept().is_err());
}

#[test]
fn options_give_resources_and_formats() {
    let validator = Validator::options()
        .resource("word.json", &json!({"format": "lower"}))
        .format("lower", |text| text == text.to_lowercase())
        .format_assertion(FormatAssertion::On)
        .build(&json!({"items": {"$ref": "word.json"}}))
        .unwrap();
    assert_eq!(validator.is_valid(&json!(["a", 1])), Ok(true));
    assert_eq!(validator.is_valid(&json!(["A"])), Ok(false));
}

#[test]
fn output_serialises_to_what_it_displays() {
    let validator = Validator::new(&json!({
        "title": "A \"pair\"",
        "properties": {"a\"": {"prefixItems": [{"default": 1.5}], "contains": {"const": 2}}},
    }))
    .unwrap();
    for instance in [json!({"a\"": [1, 2]}), json!({"a\"": [1]})] {
        for format in [
            OutputFormat::Flag,
            OutputFormat::Basic,
            OutputFormat::Detailed,
            OutputFormat::Verbose,
        ] {
            let output = validator.output(&instance, format).unwrap();
            assert_eq!(serde_json::to_string(&output).unwrap(), output.to_string());
        }
    }
}
