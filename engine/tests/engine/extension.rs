//! Keywords, dialects, retrievers and media types from outside the engine.

use schemascope_engine::dialect::UnknownKeywords;
use schemascope_engine::keyword::{
    Compiled, Compiler, Context, Keyword, KeywordError, KeywordPlugin, Layout, Mode, Role, Rule,
    Site, Target,
};
use schemascope_engine::retrieve::{Body, MediaType, Request, Retrieved};
use schemascope_engine::{Document, Engine, Json, Plugin, SchemaId, Subschema, Value, uri};

use crate::{URI, assert_holds, check, engine, folder, yaml};

const BUILT_IN: &str = "https://json-schema.org/keyword";

/// Applies its subschema to the last item that `prefixItems` leaves, and annotates with that index.
struct Last;
struct LastRule(SchemaId, usize);

impl Keyword for Last {
    fn id(&self) -> &str {
        "urn:test:last"
    }

    fn role(&self) -> Role {
        Role::Applicator
    }

    fn layout(&self) -> Layout {
        Layout::Schema
    }

    fn target(&self) -> Target {
        Target::Children
    }

    fn compile(
        &self,
        value: Value<'_>,
        compiler: &mut Compiler<'_, '_>,
    ) -> Result<Compiled, KeywordError> {
        let skipped = compiler
            .neighbour(&format!("{BUILT_IN}/prefixItems"))
            .map_or(0, Value::len);
        Ok(Compiled::rule(LastRule(
            compiler.subschema(value)?,
            skipped,
        )))
    }
}

impl Rule for LastRule {
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        instance
            .items()
            .skip(self.1)
            .next_back()
            .is_none_or(|last| context.apply_to_child(self.0, last))
    }

    fn annotates(&self, instance: Value<'_>) -> bool {
        instance.items().len() > self.1
    }

    fn annotation(&self, site: Site<'_>) -> Json {
        (site.instance.len() - 1).into()
    }
}

/// Passes while no more than its value of schemas are open, which only its plugin knows.
struct MaxDepth(usize);

impl Plugin for MaxDepth {
    fn before_schema(&mut self, _: Subschema<'_>, _: Value<'_>) {
        self.0 += 1;
    }

    fn after_schema(&mut self, _: Subschema<'_>, _: Value<'_>, _: bool) {
        self.0 -= 1;
    }
}

impl Keyword for MaxDepth {
    fn id(&self) -> &str {
        "urn:test:maxDepth"
    }

    fn compile(
        &self,
        value: Value<'_>,
        _: &mut Compiler<'_, '_>,
    ) -> Result<Compiled, KeywordError> {
        let limit = value
            .as_number()
            .and_then(|number| number.to_i64())
            .ok_or_else(|| KeywordError::expected("an integer"))?;
        Ok(Compiled::rule(Self(limit as usize)))
    }

    fn plugin(&self) -> Option<Box<dyn KeywordPlugin>> {
        Some(Box::new(Self(0)))
    }
}

impl Rule for MaxDepth {
    fn evaluate<M: Mode>(&self, _: Value<'_>, context: &mut Context<'_, M>) -> bool {
        context
            .plugin::<Self>()
            .is_some_and(|depth| depth.0 <= self.0)
    }
}

/// A dialect by hand, in which `name` identifies, `label` anchors and `use` refers.
fn by_hand() -> Engine {
    let mut engine = engine("urn:test:dialect");
    engine.add_keyword(Last);
    engine.add_keyword(MaxDepth(0));
    let renamed = [
        ("name", "id"),
        ("label", "anchor"),
        ("use", "ref"),
        ("parts", "definitions"),
        ("first", "prefixItems"),
        ("rest", "unevaluatedItems"),
        ("is", "type"),
    ];
    let renamed = renamed.map(|(name, id)| (name, format!("{BUILT_IN}/{id}")));
    engine
        .define_vocabulary(
            "urn:test:renamed",
            renamed.iter().map(|(name, id)| (*name, id.as_str())),
        )
        .unwrap();
    engine
        .define_vocabulary(
            "urn:test:own",
            [("last", Last.id()), ("maxDepth", "urn:test:maxDepth")],
        )
        .unwrap();
    engine
        .define_dialect(
            "urn:test:dialect",
            ["urn:test:renamed", "urn:test:own"],
            UnknownKeywords::Refuse,
        )
        .unwrap();
    engine
}

#[test]
fn a_custom_keyword_sees_neighbours_annotates_and_takes_part_in_unevaluated() {
    let schema = by_hand()
        .compile_document(
            URI,
            yaml(
                "{rest: false, first: [true], last: {use: 'other#n'}, parts: {a: {name: other, \
                 label: n, is: number}}}",
            ),
        )
        .unwrap();
    check(&schema, "[a], [a, 1]", "[a, a], [a, 1, 1]");
    let instance = yaml("[a, 1]");
    assert_eq!(
        schema
            .evaluation(&instance)
            .annotate()
            .unwrap()
            .at(instance.root(), "urn:test:last"),
        [1.into()]
    );
}

#[test]
fn a_keyword_carries_its_plugin() {
    check(
        &by_hand()
            .compile_document(URI, yaml("{maxDepth: 3, last: {use: '#'}}"))
            .unwrap(),
        "[1]",
        "[[1]]",
    );
    assert_holds(
        by_hand()
            .compile_document(URI, yaml("maxDepth: deep"))
            .unwrap_err(),
        "1:11: \"maxDepth\" must be an integer",
    );
}

#[test]
fn keywords_are_looked_up_by_name_and_by_uri() {
    let mut engine = by_hand();
    let dialect = engine.dialect("urn:test:dialect").unwrap();
    assert_eq!(
        (
            dialect.keyword("last").unwrap().id(),
            dialect.keyword_name(&format!("{BUILT_IN}/ref"))
        ),
        ("urn:test:last", Some("use"))
    );
    assert_eq!(
        engine.keyword("urn:test:last").unwrap().role(),
        Role::Applicator
    );
    assert_holds(
        engine
            .compile_document(URI, yaml("lsat: true"))
            .unwrap_err(),
        "has no keyword \"lsat\". Did you mean \"last\"?",
    );
    assert_holds(
        engine
            .define_vocabulary("urn:v", [("a", "urn:nothing")])
            .unwrap_err(),
        "urn:nothing",
    );
    assert!(
        engine.remove_dialect("urn:test:dialect") && engine.dialect("urn:test:dialect").is_err()
    );
}

#[test]
fn an_unknown_vocabulary_is_an_error_only_if_it_is_required() {
    for required in [true, false] {
        let mut engine = engine("2020-12");
        engine
            .register_at(
                "urn:meta",
                yaml(&format!(
                    "$vocabulary: \
                {{'https://json-schema.org/draft/2020-12/vocab/applicator': true, \
                'urn:strange': {required}}}"
                )),
            )
            .unwrap();
        match engine.compile_document(
            URI,
            yaml("{$schema: 'urn:meta', items: false, type: string}"),
        ) {
            Ok(schema) if !required => check(&schema, "[]", "[1]"),
            refused => assert_holds(
                refused.unwrap_err(),
                "requires the unknown vocabulary urn:strange",
            ),
        }
    }
}

struct Lines;

impl MediaType for Lines {
    fn matches_name(&self, name: &str) -> bool {
        name.ends_with(".words")
    }

    fn parse(&self, text: &str) -> Result<Document, String> {
        Json::object([("enum", text.lines().collect())])
            .to_document()
            .map_err(|error| error.message)
    }
}

#[test]
fn schemes_and_media_types_are_added_and_removed() {
    let (mut engine, files) = (
        engine("2020-12"),
        folder(&[("colours.WORDS", "red\ngreen")]),
    );
    let file = uri::from_path(files.path().join("colours.WORDS"));
    engine.add_media_type("text/x-words", Lines);
    engine.add_retriever("store", |request: &Request<'_>| {
        let mut retrieved = Retrieved::new(Body::Bytes(request.uri["store:".len()..].into()));
        retrieved.media_type = Some("Text/X-Words; charset=utf-8".to_owned());
        Ok(retrieved)
    });
    check(&engine.compile("store:red").unwrap(), "red", "green");
    check(&engine.compile(&file).unwrap(), "green", "blue");
    engine.remove_media_type("text/x-words");
    assert_holds(
        engine.compile("store:red").unwrap_err(),
        "text/x-words, which is not accepted",
    );
    engine.remove_retriever("file");
    assert_holds(
        engine.compile(&file).unwrap_err(),
        "file: URIs cannot be retrieved",
    );
}

#[test]
fn a_schema_is_walked_through_its_references() {
    let schema = engine("2020-12")
        .compile_document(
            URI,
            yaml("{properties: {a: {$ref: '#/$defs/a'}}, $defs: {a: {title: Inner}}}"),
        )
        .unwrap();
    let property = schema
        .root()
        .keyword("properties")
        .unwrap()
        .subschemas()
        .next()
        .unwrap();
    let target = property.keyword("$ref").unwrap().reference().unwrap();
    assert_eq!(
        (target.location(), target.label()),
        (format!("{URI}#/$defs/a"), Some("Inner".to_owned()))
    );
    assert_eq!(
        schema
            .root()
            .describing(yaml("{a: 1}").root().get("a").unwrap())
            .iter()
            .map(|it| it.id())
            .collect::<Vec<_>>(),
        [property.id(), target.id()]
    );
}
