//! A program that was written against the first release, with the results that it got there.

use schemascope::engine::bundle::BundleOptions;
use schemascope::engine::coverage::Coverage;
use schemascope::engine::dialect::{DRAFT_07, UnknownKeywords};
use schemascope::engine::keyword::{
    Compiled, Compiler, Context, Keyword, KeywordError, Mode, Rule,
};
use schemascope::engine::retrieve::{
    Body, MediaType, Request, RetrieveError, Retrieved, Retriever,
};
use schemascope::engine::{
    Cancel, Cause, Document, Engine, FormatAssertion, Outcome, OutputFormat, Plugin, SchemaKeyword,
    Value,
};

/// A keyword, its rule, a retriever and a media type, each with only the methods that it must have.
pub struct Own;

impl Keyword for Own {
    fn id(&self) -> &str {
        "urn:own:even"
    }

    fn compile(&self, _: Value<'_>, _: &mut Compiler<'_, '_>) -> Result<Compiled, KeywordError> {
        Ok(Compiled::rule(Own))
    }
}

impl Rule for Own {
    fn evaluate<M: Mode>(&self, instance: Value<'_>, _: &mut Context<'_, M>) -> bool {
        instance.len().is_multiple_of(2)
    }
}

impl Retriever for Own {
    fn retrieve(&self, request: &Request<'_>) -> Result<Retrieved, RetrieveError> {
        match request.uri {
            "own:small.limit" => Ok(Retrieved::new(Body::Bytes(b"9".to_vec()))),
            _ => Err(RetrieveError::NotFound),
        }
    }
}

impl MediaType for Own {
    fn matches_name(&self, name: &str) -> bool {
        name.ends_with(".limit")
    }

    fn parse(&self, text: &str) -> Result<Document, String> {
        Document::parse_yaml(format!("maximum: {text}")).map_err(|error| error.to_string())
    }
}

struct Failures(Vec<String>);

impl Plugin for Failures {
    fn after_keyword(&mut self, keyword: SchemaKeyword<'_>, _: Value<'_>, outcome: Outcome<'_>) {
        if !outcome.is_valid() {
            self.0.push(keyword.name().to_owned());
        }
    }
}

fn json(text: &str) -> Document {
    Document::parse_json(text).unwrap()
}

#[test]
fn it_compiles_judges_and_reports() -> Result<(), Box<dyn std::error::Error>> {
    let mut engine = Engine::new();
    engine.add_retriever("own", Own);
    engine.add_media_type("text/limit", Own);
    let list = r#"{"title": "List", "items": {"$ref": "own:small.limit"}}"#;
    engine.register_at("urn:own:list", json(list))?;
    let schema = engine.compile("urn:own:list")?;
    let (good, bad) = (json("[1]"), json("[1, 10]"));
    assert!(schema.is_valid(&good)? && !schema.is_valid(&bad)?);

    let (mut failures, mut coverage) = (Failures(Vec::new()), Coverage::new(&schema));
    let evaluation = schema.evaluation(&bad).plugin(&mut failures);
    assert!(!evaluation.plugin(&mut coverage).run()?);
    assert_eq!(failures.0, ["maximum", "$ref", "items"]);
    let branches = coverage.report().totals().branches;
    assert_eq!((branches.covered, branches.total), (5, 6));

    let explanation = schema.evaluation(&bad).explain()?;
    let cause = explanation.causes().next().unwrap();
    assert_eq!(bad.value(cause.instance).pointer(), "/1");
    let output = schema.evaluation(&bad).output(OutputFormat::Basic)?;
    let output: serde_json::Value = serde_json::from_str(&output.to_string())?;
    assert_eq!(
        output["errors"][0]["keywordLocation"],
        "/items/$ref/maximum"
    );
    let annotated = schema.evaluation(&good).annotate()?;
    assert_eq!(annotated.at(good.root(), "title"), ["List".into()]);

    let bundle = engine.bundle("urn:own:list", &BundleOptions::default())?;
    let bundled = Engine::new().compile_document("urn:own:all", bundle.schema.to_document()?)?;
    let restored = Engine::new().restore(&schema.save())?;
    assert!(!bundled.is_valid(&bad)? && !restored.is_valid(&bad)?);
    let comparison = engine.compare("urn:own:list", bad.root(), &Cancel::new())?;
    assert_eq!(comparison.columns.len(), 8);
    let missing = engine.compile("own:large.limit").unwrap_err();
    assert!(matches!(missing.cause(), Cause::Unavailable(_)));
    Ok(())
}

#[test]
fn it_adds_a_keyword_and_a_format() -> Result<(), Box<dyn std::error::Error>> {
    let mut engine = Engine::new();
    engine.options_mut().format_assertion = FormatAssertion::On;
    engine.add_keyword(Own);
    engine.add_format("urn:own:dialect", "empty", |value| {
        value.as_str() == Some("")
    });
    engine.define_vocabulary("urn:own:vocabulary", [("even", "urn:own:even")])?;
    let vocabularies = [DRAFT_07, "urn:own:vocabulary"];
    engine.define_dialect("urn:own:dialect", vocabularies, UnknownKeywords::Annotate)?;
    let text = r#"{"$schema": "urn:own:dialect", "even": true, "items": {"format": "empty"}}"#;
    let schema = engine.compile_document("urn:own:pairs", json(text))?;
    for (instance, is_valid) in [
        (r#"["", ""]"#, true),
        (r#"[""]"#, false),
        (r#"["", "a"]"#, false),
    ] {
        assert_eq!(schema.is_valid(&json(instance))?, is_valid, "{instance}");
    }
    Ok(())
}

#[test]
fn it_embeds_the_workbench() {
    let _: fn(Engine) -> std::process::ExitCode = schemascope::run;
    let (context, home) = (egui::Context::default(), tempfile::tempdir().unwrap());
    let mut launch = schemascope::Launch::default();
    launch.engine = Engine::new();
    launch.paths = Vec::new();
    launch.home = Some(home.path().to_owned());
    launch.typed_paths = true;
    let mut workbench = schemascope::Workbench::new(&context, launch);
    let mut output = context.run_ui(egui::RawInput::default(), |ui| workbench.show(ui));
    output.textures_delta.clear();
    let _: [bool; 2] = [workbench.is_idle(), workbench.has_current_verdict()];
    assert!(workbench.title().contains("Schemascope"));
}
